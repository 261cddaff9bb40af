"""The solids that are in no link, and what could put each in one."""

from collections.abc import Collection, Iterator

from ....core.findings import Join, Remedy
from ...host.types import DocumentObject
from ..assembly.structure.connections import Connection
from ..assembly.structure.parts import PartSolids
from ..linkage_found import LeftOver, Reading
from ..parts.posed import PosedTree
from ..parts.shown import shown_parts
from ..shapes.form import Form
from .survey import Survey


def _neighbour(survey: Survey, part: str, among: Collection[str]) -> str | None:
    """The one that it lies on most, or else whose box it shares most of."""
    form = survey.forms[part]
    near = [other for other in among if form.is_near(survey.forms[other])]

    def closeness(other: str) -> tuple[float, float]:
        return sum(touch.area for touch in survey.touches(part, other)), form.shared_room(survey.forms[other])

    return max(near, key=closeness, default=None)


def unjoined(survey: Survey, reading: Reading, joined: list[Connection]) -> Iterator[LeftOver]:
    """`joined` has all the connections, whether or not they lead to the ground."""
    hinged = {part for each in joined if not each.locked for part in each.parts}
    moving = {member.key for link in reading.links for member in link.members}
    placed = [part for part in survey.forms if part in moving or any(member.key == part for member in reading.ground)]
    for part, form in survey.forms.items():
        if part in placed:
            continue
        neighbour, member = _neighbour(survey, part, placed), survey.solids.member(part)
        remedy = (
            None if neighbour is None else Remedy("join", Join(survey.tree.label_of(neighbour), "weld"), member.label)
        )
        is_near_a_link = any(form.is_near(survey.forms[other]) for other in moving)
        is_weldable = is_near_a_link and part not in hinged
        yield LeftOver(member, form.pieces, remedy if is_weldable else None, is_near_a_link or part in hinged)


def not_listed(tree: PosedTree, listed: list[DocumentObject], moving: list[Form]) -> Iterator[LeftOver]:
    """Visible solids that the analysis does not have among its parts: not picked, or added since."""
    known = {name for part in tree.parts.values() for name in part.subname.split(".")} | {obj.Name for obj in listed}
    holders = {obj for listed_obj in listed for obj in listed_obj.OutListRecursive}
    others = [obj for obj in shown_parts(tree.document) if obj.Name not in known and obj not in holders]
    others = [obj for obj in others if tree.find(obj, "") is None and getattr(obj, "LinkedObject", obj) is not None]
    if not others:
        return
    other_tree = PosedTree(others, may_split=False)
    solids = PartSolids(other_tree)
    for key, part in other_tree.parts.items():
        form = solids.form(key)
        is_near = any(map(form.is_near, moving))
        owner = tree.document.getObject(key.partition(".")[0]) or part.obj
        yield LeftOver(solids.member(key), form.pieces, Remedy("part", subject=owner.Label), is_near)


def copies(survey_forms: dict[str, Form]) -> list[str]:
    """The parts that lie exactly where an earlier one of the same shape does, and would count twice."""
    seen: set[tuple[float, ...]] = set()
    doubled = []
    for part, form in survey_forms.items():
        traits = tuple((form.box.ravel().round(4) + 0.0).tolist())
        if form.solids and traits in seen and _has_twin(part, survey_forms):
            doubled.append(part)
        seen.add(traits)
    return doubled


def _has_twin(part: str, forms: dict[str, Form]) -> bool:
    form = forms[part]
    earlier = list(forms.values())[: list(forms).index(part)]
    return any(
        abs(other.box - form.box).max() < 1e-3
        and abs(other.volume - form.volume) <= 1e-6 * form.volume
        and abs(other.center - form.center).max() < 1e-4
        for other in earlier
    )
