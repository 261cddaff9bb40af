"""Grounds, welds and joins the links of a sketch, in that order."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from .....core.equations.scope import GROUND
from .....core.errors import InputError, listing, refusal
from .....core.findings import Finding
from .....core.model.joints import Joint, Parallel, Pin, Slider, Slot
from ....host.geometry import point_text
from ....host.types import DocumentObject
from ...corrections import CONTACTS, WHEELS, Joining
from ...linkage_found import Control, Names, Reading, ReadJoint, ReadLink, Reference
from ..asked import Asked
from ..links.picked_solids import links_holding, locate_on_solids_too, member_of, picked_solid, pieces_of
from .gearing import add_wheel, suggests_gears, turning_sides
from .merging import Merger
from .placing import Placing, measures_alike
from .sides import SAME_PLACE, Side, pinned_together, point_of, side_of


class _Join(NamedTuple):
    given: Joining
    first: Side
    second: Side

    @property
    def links(self) -> tuple[str, str]:
        return self.first.link, self.second.link

    def refusal(self, problem: str) -> InputError:
        return refusal("bad_joint", f"'{self.given.item}' {problem}", [self.given.item])


class Corrector:
    def __init__(
        self,
        reading: Reading,
        asked: Asked,
        stand_ins: Mapping[frozenset[str], list[str]],
        massive_points: Collection[complex] = (),
    ) -> None:
        """`stand_ins` has each pair of links that a constraint ties, with the rods and idlers that model the tie."""
        self._reading, self._asked, self._stand_ins, self._massive_points = reading, asked, stand_ins, massive_points
        self._given: list[str] = []
        locate_on_solids_too(reading)
        self.merger = Merger(reading)

    def correct(self) -> None:
        reading, corrections = self._reading, self._asked.corrections
        if not (corrections.ground or corrections.joins or corrections.left_out):
            return
        grounded = [picked for picked in corrections.ground if not self._grounds_a_solid(picked.reference)]
        joins = [self._resolved(given) for given in corrections.joins if not self._adds_a_solid(given)]
        links = [(item, side_of(reading, item, reference).link) for item, reference in grounded]
        for join in joins:
            self._take_away_tie(join)
        for item, link in links:
            self.merger.weld(GROUND, link, item)
        for join in joins:
            if join.given.kind == "weld":
                self.merger.weld(*join.links, join.given.item)
        self._join([self._after_welding(join) for join in joins if join.given.kind != "weld"])
        if not reading.links:
            text = "The corrections leave no link of the sketch that can move. Ground, weld or take away less."
            raise refusal("nothing_can_move", text)
        names = {read.joint.name for read in reading.joints}
        reading.controls = {text: control for text, control in reading.controls.items() if control.joint in names}

    def _grounds_a_solid(self, reference: Reference) -> bool:
        """One that is in no link, so that places can be picked on it."""
        solid = picked_solid(reference)
        if solid is None or links_holding(self._reading, solid):
            return False
        self._reading.ground.append(member_of(solid))
        self._reading.inputs.append(solid)
        return True

    def _is_spare(self, solid: DocumentObject | None) -> bool:
        grounded = [picked_solid(picked.reference) for picked in self._asked.corrections.ground]
        return solid is not None and solid not in grounded and set(links_holding(self._reading, solid)) <= {GROUND}

    def _adds_a_solid(self, given: Joining) -> bool:
        """A solid that does not follow the sketch becomes part of the link that it is welded to."""
        reading = self._reading
        spare = [self._is_spare(picked_solid(side)) for side in given.sides]
        if given.kind != "weld" or spare.count(True) != 1:
            return False
        own, other = given.sides if spare[0] else given.sides[::-1]
        solid, name = picked_solid(own), side_of(reading, given.item, other).link
        assert solid is not None and own is not None
        if name == GROUND:
            self._grounds_a_solid(own)
            return True
        link = next(link for link in reading.links if link.name == name)
        if link.declared is not None:
            text = f"'{given.item}' adds a solid to '{name}', whose mass is a file's. Use Link properties instead."
            raise refusal("bad_place", text, [given.item])
        link.pieces, link.hollow = [*(link.pieces or ()), *pieces_of(solid)], []
        link.members.append(member_of(solid))
        reading.ground = [member for member in reading.ground if member.key != solid.Name]
        reading.inputs.append(solid)
        text = f"'{solid.Label}' is weighed with '{name}' where it lies, and moves with it."
        reading.findings.append(Finding("welded", text, [solid.Label, name]))
        return True

    def _resolved(self, given: Joining) -> _Join:
        reading = self._reading
        first, second = (side_of(reading, given.item, side) for side in given.sides)
        if given.kind == "auto" and suggests_gears(given, first, second):
            given = replace(given, kind="gear")
        if given.kind in WHEELS:
            return _Join(given, *turning_sides(reading, given, first, second))
        if first.link == second.link:  # a click on a pin does not say which of its links is meant
            if second.point is not None and len(links := pinned_together(reading, first.link, second.point)) == 2:
                second = second._replace(link=links[1])
            elif first.point is not None and len(links := pinned_together(reading, first.link, first.point)) == 2:
                first = first._replace(link=links[1])
        return _Join(given, first, second)

    def _after_welding(self, join: _Join) -> _Join:
        first, second = (side._replace(link=self.merger.now(side.link)) for side in (join.first, join.second))
        if first.link != second.link:
            return _Join(join.given, first, second)
        if join.links == (GROUND, GROUND):
            raise join.refusal(
                "has the ground on both sides, as what was picked does not move. "
                "Remove the constraint that holds it in the sketch, or pick what moves."
            )
        if join.first.link != join.second.link:
            raise join.refusal(f"is between {listing(join.links)}, which are welded or grounded. Do one or the other.")
        raise join.refusal(f"has the link '{first.link}' on both sides. Pick lines of two different links.")

    def _take_away_tie(self, join: _Join) -> None:
        self.merger.drop(self._stand_ins.get(frozenset(join.links), ()), f"'{join.given.item}' replaces")
        self._reading.findings = [
            finding
            for finding in self._reading.findings
            if finding.kind != "assumed_tie" or set(finding.about[-2:]) != set(join.links)
        ]

    def _join(self, joins: list[_Join]) -> None:
        reading = self._reading
        between = [reading.between(*join.links) for join in joins]
        for join, replaced in zip(joins, between, strict=True):
            if join.given.kind == "none" and not replaced and frozenset(join.links) not in self._stand_ins:
                raise self._nothing_to_take_away(join)
        for join in joins:
            self.merger.remove_joints(reading.between(*join.links), f"'{join.given.item}' takes away")
        for join, replaced in zip(joins, between, strict=True):
            if join.given.kind not in ("none", *WHEELS, *CONTACTS):
                joint = Placing(reading, *join, [read.joint for read in replaced]).joint()
                if isinstance(joint, Slot):
                    joint = self._with_block(joint, join.given)
                self._add(joint, join.given, replaced)
        self.merger.thin_out_pins([*self._given, *(control.joint for control in reading.controls.values())])
        for join in joins:
            if join.given.kind in WHEELS:  # its pins may be new
                sides = turning_sides(reading, *join)
                add_wheel(reading, join.given, *sides, self._asked.pressure_angle)
        self.merger.drop_what_is_loose()

    def _with_block(self, slot: Slot, given: Joining) -> Slot | Slider:
        """A mass on the point that slides is a block's, as it is in a slot that the sketch shows."""
        reading, (guide, runner) = self._reading, slot.links
        link = next((link for link in reading.links if link.name == runner), None)
        if link is None or link.declared is not None:
            return slot
        if not link.key.endswith(" block"):
            point = point_of(reading, slot.at)
            if not any(abs(point - other) <= SAME_PLACE for other in self._massive_points):
                return slot
            names = Names()
            for other in reading.links:
                names.claim(other.name)
            name = names.claim(f"{given.title or '_'.join(slot.links)}_block")
            reading.links.append(ReadLink(name, f"{link.key} given block", (slot.at,), is_named=bool(given.title)))
            self._add(Pin(name="", links=(runner, name), at=slot.at), replace(given, title="", item=name), [])
            self.merger.blocks[point], runner = name, name
        return Slider(name="", links=(guide, runner), at=slot.at, angle=slot.angle)

    def _nothing_to_take_away(self, join: _Join) -> InputError:
        pairs = [" and ".join(read.joint.links) for read in self._reading.joints if {*read.joint.links} & {*join.links}]
        return join.refusal(
            f"takes away the joint between {listing(join.links)}, but they have none. "
            f"Their joints are between: {'; '.join(dict.fromkeys(pairs))}. Pick one of those pairs."
        )

    def _add(self, joint: Joint, given: Joining, replaced: list[ReadJoint]) -> None:
        """One that measures what a replaced joint did takes over its name, and so its driver and its loads."""
        assert isinstance(joint, Pin | Slider | Slot | Parallel)
        reading, names = self._reading, Names()
        for read in reading.joints:
            names.claim(read.joint.name)
        keys = {GROUND: GROUND} | {link.name: link.key for link in reading.links}
        key = "|".join(keys[link] for link in joint.links) + f" given {type(joint).__name__.lower()}"
        aliases = ["_".join(joint.links)]
        taken = {read.key for read in reading.joints}
        former = next((read for read in replaced if read.key not in taken and measures_alike(joint, read.joint)), None)
        if former is not None:
            joint, key, aliases = _measuring_like(joint, former.joint), former.key, former.aliases
        joint = replace(joint, name=names.claim(given.title or aliases[0]))
        for text, control in reading.controls.items():
            if former is not None and control.joint == former.joint.name:
                reading.controls[text] = Control(joint.name, control.slopes)
            elif control.joint == joint.name:  # it has only the name of the joint that was driven
                reading.controls[text] = Control("", control.slopes)
        for link in reading.links:
            holds_it = link.name in (joint.links if isinstance(joint, Pin) else joint.links[1:])
            if holds_it and link.declared is None and joint.at not in link.points:
                link.points = (*link.points, joint.at)
        members = [member for link in joint.links if link != GROUND for member in reading.members_of(link)]
        evidence = f"given, at ({point_text(reading.plane.point(point_of(reading, joint.at)))})"
        aliases, is_named = [joint.name, given.item, *aliases], bool(given.title or (former and former.is_named))
        reading.joints.append(ReadJoint(joint, key, aliases, members, evidence, is_named=is_named))
        reading.idle_joints.pop(joint.name, None)
        self._given.append(joint.name)


def _measuring_like(joint: Pin | Slider | Slot | Parallel, former: Joint) -> Pin | Slider | Slot | Parallel:
    if measures_alike(joint, former) > 0:
        return joint
    if isinstance(joint, Slider | Slot):
        return replace(joint, angle=math.remainder(joint.angle + math.pi, math.tau))
    return replace(joint, links=former.links)
