"""The user's corrections, in terms of the parts of a tree and their connections."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ....core.equations.outward import depths
from ....core.errors import InputError, listing, refusal
from ....core.findings import Finding, Remedy
from ....core.vectors import Array
from ..assembly.structure.bodies import Bodies
from ..assembly.structure.connections import Connection
from ..assembly.structure.making import Connector
from ..assembly.structure.parts import PartSolids
from ..corrections import CONTACTS, WHEELS, Corrections, Joining
from ..linkage_found import Reference, left_out
from ..parts.elements import Mark, mark_at
from ..parts.posed import PosedTree
from ..parts.tree import FRAME, PartTree
from ..shapes.form import Form
from .placing import Placing, Side, are_in_mesh


class PartJoin(NamedTuple):
    given: Joining
    parts: tuple[str, str]
    marks: tuple[Mark | None, Mark | None]


class PartCorrections:
    """Making it changes which of the tree's parts are grounded."""

    def __init__(self, tree: PartTree, solids: PartSolids, corrections: Corrections) -> None:
        self._tree, self._solids = tree, solids
        self._groups: list[Connection] = []  # a container that is named in a join is one piece
        self.left_out = {part for picked in corrections.left_out for part in self._parts(*picked)}
        self.ground = {part for picked in corrections.ground for part in self._kept_parts(*picked)}
        tree.grounded = (tree.grounded | self.ground) - self.left_out - {FRAME}
        self.joins = _latest([self._resolved(given) for given in corrections.joins])
        for join in self.joins:
            if join.given.kind != "weld" and {*join.parts} <= tree.grounded | {FRAME}:
                self._set_free(join)
        labels = [tree.label_of(part) for part in tree.parts if part in self.left_out]
        self.findings: list[Finding] = left_out("not_analysed", labels, "as the analysis asks")

    def _parts(self, item: str, picked: Reference) -> list[str]:
        inner = (
            None
            if picked.target is None
            else picked.target.getSubObject(picked.subname[: picked.subname.rfind(".") + 1], retType=1)
        )
        text = f"'{item}' is on a part that no longer exists. Pick it again, or delete '{item}'."
        gone = refusal("broken_reference", text, [item])
        if picked.target is None or inner is None:
            raise gone
        if (spot := self._tree.find(picked.target, picked.subname)) is not None:
            return [spot.part]
        if parts := self._tree.parts_among([inner]):
            if picked.subname.rpartition(".")[2]:  # it was on one piece, and must not spread to all
                raise gone
            return parts
        shown = f"{picked.target.Label}.{picked.subname}".rstrip(".")
        known = listing((part.label for part in self._tree.parts.values()), "or")
        text = f"'{item}' is on '{shown}', which is not among the parts that are analysed. Pick {known}."
        adding = [Remedy("part", subject=picked.target.Label)] if isinstance(self._tree, PosedTree) else []
        raise refusal("bad_place", text, [item], adding)

    def _kept_parts(self, item: str, picked: Reference) -> list[str]:
        parts = self._parts(item, picked)
        if not (kept := [part for part in parts if part not in self.left_out]):
            label = self._tree.label_of(parts[0])
            raise refusal("bad_place", f"'{item}' is on '{label}', which is left out. Do one or the other.", [item])
        return kept

    def _side(self, item: str, picked: Reference | None) -> tuple[str, Mark | None]:
        if picked is None:
            return FRAME, None
        parts = self._kept_parts(item, picked)
        self._groups += [Connector(self._tree, "given", pair, label=item).weld() for pair in pairwise(parts)]
        assert picked.target is not None
        spot = self._tree.find(picked.target, picked.subname)
        try:
            mark = None if spot is None else mark_at(self._tree, spot)
        except LookupError:
            shown = f"{picked.target.Label}.{picked.subname}"
            text = f"'{item}' is on '{shown}', which no longer exists. Pick it again."
            raise refusal("broken_reference", text, [item]) from None
        return (max(parts, key=self._solids.volume) if len(parts) > 1 else parts[0]), mark

    def _resolved(self, given: Joining) -> PartJoin:
        (first, first_mark), (second, second_mark) = (self._side(given.item, side) for side in given.sides)
        if first == second:
            text = f"'{given.item}' has '{self._tree.label_of(first)}' on both sides. Pick two different parts."
            raise self._on_both_sides(given, text)
        join = PartJoin(given, (first, second), (first_mark, second_mark))
        if given.kind == "auto" and (given.teeth or are_in_mesh(*self._sides(join))):
            return join._replace(given=replace(given, kind="gear"))
        return join

    def _on_both_sides(self, given: Joining, text: str) -> InputError:
        """Two solids in one Part container are one part, until one of them is named as a part itself."""
        picked = [side.target.getSubObject(side.subname, retType=1) for side in given.sides if side and side.target]
        if not isinstance(self._tree, PosedTree) or len({*picked}) < 2 or picked[0] is None:
            return refusal("bad_place", text, [given.item])
        text += f" To open it up, add '{picked[0].Label}' as a part of its own."
        return refusal("bad_place", text, [given.item], [Remedy("part", subject=picked[0].Label)])

    def _set_free(self, join: PartJoin) -> None:
        """A joint between two grounded parts replaces the grounding of one."""
        free = next((part for part in reversed(join.parts) if part not in (FRAME, *self.ground)), None)
        if free is None:
            labels = listing(self._tree.label_of(part) for part in join.parts if part != FRAME)
            text = f"'{join.given.item}' has the ground on both sides. Join {labels} or ground it, but not both."
            raise refusal("bad_place", text, [join.given.item])
        self._tree.grounded.discard(free)

    def _sides(self, join: PartJoin) -> tuple[Side, Side]:
        def side(part: str, mark: Mark | None) -> Side:
            parts = sorted(self._tree.grounded) if part == FRAME else [part]
            form = Form([solid for each in parts for solid in self._solids.of(each)])
            return Side(self._tree.label_of(part), form if part == FRAME else self._solids.form(part), mark)

        return side(join.parts[0], join.marks[0]), side(join.parts[1], join.marks[1])

    @property
    def wheels(self) -> list[Joining]:
        return [join.given for join in self.joins if join.given.kind in WHEELS]

    @property
    def touched(self) -> list[tuple[str, Mark | None]]:
        """The parts of cams and Geneva drives. Only one that may be a roller has its mark."""
        return [
            (part, mark if side == (1 if join.given.kind == "cam" else 0) else None)
            for join in self.joins
            if join.given.kind in CONTACTS
            for side, (part, mark) in enumerate(zip(join.parts, join.marks, strict=True))
        ]

    @property
    def apart(self) -> list[tuple[str, str]]:
        return [join.parts for join in self.joins if join.given.kind != "weld"]

    @property
    def together(self) -> list[tuple[str, str]]:
        welded = [join.parts for join in self.joins if join.given.kind == "weld"]
        return [*welded, *(group.parts for group in self._groups)]

    def normal(self) -> Array | None:
        """The axis of a pin that the user has given, if that can be told without the plane."""
        placings = (Placing(join.given, *self._sides(join)) for join in self.joins)
        return next((axis for placing in placings if (axis := placing.own_normal()) is not None), None)

    def without_replaced(self, joined: list[Connection]) -> list[Connection]:
        """A join replaces what is between its two parts, and between all that is fixed to each."""
        kept = [connection for connection in joined if not self.left_out.intersection(connection.parts)]
        for join in self.joins:
            ends = [{FRAME, *self._tree.grounded} if part == FRAME else {part} for part in join.parts]
            kept = [connection for connection in kept if not _is_between(connection, *ends)]
        rigid = [connection.parts for connection in kept if connection.locked or connection.kind == "Fixed"]
        rigid += [*self.together, *((FRAME, part) for part in self._tree.grounded)]
        for first, second in self.apart:
            ends = [set(depths(part, rigid)) for part in (first, second)]
            if second not in ends[0]:
                kept = [connection for connection in kept if not _is_between(connection, *ends)]
        return kept

    def connections(self, normal: Array | None, gravity: Array) -> list[Connection]:
        """All but gears, belts and racks, which need the pins."""
        made = list(self._groups)
        if normal is None:
            normal = self.normal()
        for join in self.joins:
            given = join.given
            if given.kind not in ("none", *WHEELS, *CONTACTS):
                connector = Connector(self._tree, "given", join.parts, label=given.item, title=given.title)
                others = [self._solids.form(part) for part in self._tree.parts if part not in self.left_out]
                placing = Placing(given, *self._sides(join), others)
                made.append(placing.connection(connector, normal, gravity))
                self.findings += placing.doubts(made[-1])
        return made

    def require_apart(self, bodies: Bodies, joined: list[Connection]) -> None:
        for join in self.joins:
            first, second = join.parts
            if join.given.kind == "weld" or bodies.body(first) != bodies.body(second):
                continue
            inside = [each for each in joined if bodies.of(each) == (bodies.body(first),) * 2]
            on_either = [each.label for each in inside if {*each.parts} & {*join.parts}]
            raise refusal(
                "bad_joint",
                f"'{join.given.item}' is between {listing(map(self._tree.label_of, join.parts))}, but other joints "
                f"make them one link: {listing(dict.fromkeys(on_either))}. Take one of those away too.",
                [join.given.item],
            )


def _latest(joins: list[PartJoin]) -> list[PartJoin]:
    """A weld, or no joint, cannot stand beside another Join of the same two parts. The later one counts."""

    def is_replaced(earlier: PartJoin, later: PartJoin) -> bool:
        kinds = earlier.given.kind, later.given.kind
        return {*earlier.parts} == {*later.parts} and ("weld" in kinds or kinds[1] == "none")

    return [
        join for index, join in enumerate(joins) if not any(is_replaced(join, later) for later in joins[index + 1 :])
    ]


def _is_between(connection: Connection, one: set[str], other: set[str]) -> bool:
    first, second = connection.parts
    return (first in one and second in other) or (first in other and second in one)
