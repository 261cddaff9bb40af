"""Which objects of a document are its parts, where no assembly of FreeCAD's own says so."""

from collections.abc import Iterable, Iterator
from typing import cast

from ....core.equations.outward import depths
from ....core.errors import InputError
from ...host.geometry import containers_of
from ...host.types import Document, DocumentObject, Group
from ...host.versions import is_switched_on, is_visible
from ..shapes.axes import Fit, shared_axes
from ..shapes.form import Form
from ..solids.finding import SolidFinder, is_replacing
from .posed import is_assembly3, path_to
from .tree import is_datum


def is_assembly4(obj: DocumentObject) -> bool:
    """FreeCAD's own assembly has that type too."""
    return obj.TypeId == "App::Part" and getattr(obj, "Type", "") in ("Assembly", "Assembly4 Model")


def _is_model(obj: DocumentObject) -> bool:
    return is_assembly3(obj) or is_assembly4(obj) or (obj.Name == "Model" and obj.TypeId == "App::Part")


def is_folder(obj: DocumentObject) -> bool:
    return obj.isDerivedFrom("App::DocumentObjectGroup") or obj.isDerivedFrom("App::Part") or is_assembly3(obj)


def _is_written_by_us(obj: DocumentObject) -> bool:
    return hasattr(obj, "KineticsType") or hasattr(obj, "KineticsKey")


def _contents(folder: DocumentObject) -> list[DocumentObject]:
    members = cast(Group, folder).Group
    return list(cast(Group, members[2]).Group if is_assembly3(folder) else members)


class _Gatherer:
    def __init__(self) -> None:
        self._finder, self._forms = SolidFinder(), dict[DocumentObject, Form]()

    def form(self, obj: DocumentObject) -> Form:
        if obj not in self._forms:
            try:
                solids = self._finder.contents(obj).solids
            except InputError:  # a broken link, which reading it will name
                solids = []
            self._forms[obj] = Form([solid.transformed(containers_of(obj)) for solid in solids])
        return self._forms[obj]

    def leaves(self, obj: DocumentObject) -> Iterator[DocumentObject]:
        """The object itself, or the visible parts in it."""
        if _is_written_by_us(obj) or is_datum(obj):
            return
        if is_folder(obj):
            for member in filter(_shows, _contents(obj)):
                yield from self.leaves(member)
        elif self.form(obj).solids or getattr(obj, "LinkedObject", obj) is None:
            yield obj

    def is_one_part(self, members: list[DocumentObject]) -> bool:
        """Whether the solids in a Part container hang together, and none seems to turn or slide on another."""
        forms = {member.Name: self.form(member) for member in members}
        near = [(a, b) for a in forms for b in forms if a < b and forms[a].is_near(forms[b])]
        if len(depths(members[0].Name, near)) < len(forms):
            return False
        return not any(_may_move(fit, forms) for axis in shared_axes(forms) for fit in axis.fits)


def _may_move(fit: Fit, forms: dict[str, Form]) -> bool:
    """Unlike a pin or a screw that fills its hole: two parts that are more than that, or a piston in its bore."""
    hole, shaft = fit.outer.round, fit.inner.round
    has_room = fit.has_shaft and fit.is_snug and hole.length - fit.overlap > 2 * shaft.radius
    return has_room or not any(forms[part].is_round(hole.middle, hole.axis) for part in fit.parts)


def with_containers_opened(parts: list[DocumentObject]) -> list[DocumentObject]:
    """A container gives way to its solids once one of those is a part too, which would otherwise count twice."""
    around = {container for part in parts for container in path_to(part)[:-1]}
    gatherer = _Gatherer()
    return list(dict.fromkeys(leaf for part in parts for leaf in (gatherer.leaves(part) if part in around else [part])))


def _shows(obj: DocumentObject) -> bool:
    """One that a visible fusion, cut or compound is made from would count twice."""
    users = (user for user in obj.InList if is_replacing(user) or user.isDerivedFrom("Part::Compound"))
    return is_visible(obj) and not any(map(is_visible, users))


def parts_in(picked: Iterable[DocumentObject]) -> list[DocumentObject]:
    """The picked objects, with groups and assemblies opened up. A small Part container stays one part."""
    gatherer = _Gatherer()
    leaves = list(dict.fromkeys(leaf for obj in picked for leaf in gatherer.leaves(obj)))
    inside: dict[DocumentObject, list[DocumentObject]] = {}
    for leaf in leaves:
        for container in path_to(leaf)[:-1]:
            if container.TypeId == "App::Part" and not _is_model(container):
                inside.setdefault(container, []).append(leaf)
    whole: dict[DocumentObject, DocumentObject] = {}
    for container, members in sorted(inside.items(), key=lambda entry: -len(entry[1])):
        is_small = len(members) <= max(1, len(leaves) - 2) and 2 * len(members) <= len(leaves) + 1
        is_all_picked = len(members) == len(set(gatherer.leaves(container)))
        if members[0] not in whole and is_small and is_all_picked and gatherer.is_one_part(members):
            whole |= dict.fromkeys(members, container)
    return list(dict.fromkeys(whole.get(leaf, leaf) for leaf in leaves))


def _is_at_the_top(obj: DocumentObject) -> bool:
    held = any(obj in getattr(user, name, ()) for user in obj.InList for name in ("Group", "ElementList"))
    return not held and len(path_to(obj)) == 1


def is_addon_constraint(obj: DocumentObject) -> bool:
    """Of A2plus or Assembly2. Each is stored twice, so that it shows under both of its parts."""
    is_twin = "_mirror" in obj.Name
    has_ends = all(hasattr(obj, name) for name in ("Type", "Object1", "Object2", "SubElement1"))
    return has_ends and not is_twin and is_switched_on(obj)


def is_of_an_addon(document: Document) -> bool:
    return any(is_assembly3(obj) or is_addon_constraint(obj) for obj in document.Objects)


def _constrained_parts(document: Document) -> list[DocumentObject]:
    """They belong to the mechanism even where they are hidden."""
    constraints = filter(is_addon_constraint, document.Objects)
    names = [str(getattr(obj, f"Object{side}")) for obj in constraints for side in (1, 2)]
    return [part for name in dict.fromkeys(names) if (part := document.getObject(name)) is not None]


def spare_objects(document: Document) -> list[DocumentObject]:
    """Those with a shape or a mesh, shown or not, from which nothing else is made."""

    def is_used(obj: DocumentObject) -> bool:
        return any(not (is_folder(user) or _is_written_by_us(user) or is_datum(user)) for user in obj.InList)

    shaped = (obj for obj in document.Objects if hasattr(obj, "Shape") or hasattr(obj, "Mesh"))
    return [obj for obj in shaped if not (is_folder(obj) or is_datum(obj) or _is_written_by_us(obj) or is_used(obj))]


def shown_parts(document: Document) -> list[DocumentObject]:
    """All that are visible. An addon's assembly stands for all, since the originals of its parts may be beside it."""
    models = [obj for obj in document.Objects if _is_model(obj) and len(path_to(obj)) == 1]
    in_models = parts_in(filter(is_visible, models)) or parts_in(models)
    constrained = _constrained_parts(document)
    return in_models or parts_in(
        obj for obj in document.Objects if obj in constrained or (_shows(obj) and _is_at_the_top(obj))
    )
