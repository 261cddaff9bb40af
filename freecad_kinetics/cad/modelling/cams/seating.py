"""Moves a follower that is modelled off its cam onto it, in the analysis only."""

import cmath
from dataclasses import replace
from typing import NamedTuple

from ....core.cams.seating import Tip, seat, touching_place
from ....core.cams.stretches import Boundary
from ....core.equations.scope import GROUND, Place
from ....core.model.joints import Parallel, Pin, Slider
from ....core.vectors import Array, dot, xy
from ...reading.linkage_found import Located, Member, Reading, ReadJoint, ReadLink, Reference


class Move(NamedTuple):
    """Of some links, on the one joint that holds them."""

    links: set[str]
    joint: Pin | Slider
    pivot: complex
    travel: float

    @property
    def turn(self) -> complex:
        return cmath.rect(1, self.travel) if isinstance(self.joint, Pin) else 1 + 0j

    def point(self, point: complex) -> complex:
        if isinstance(self.joint, Slider):
            return point + cmath.rect(self.travel, self.joint.angle)
        return self.pivot + (point - self.pivot) * self.turn

    def tip(self, tip: Tip) -> Tip:
        return tip._replace(at=self.point(tip.at), face=tip.face and tip.face * self.turn)


def _freedom(reading: Reading, follower: str, cam: str) -> Move | None:
    """None unless one pin or slider alone holds the follower, with its roller."""
    links, spinning = {follower}, {link.name for link in reading.links if link.spins}
    for _ in reading.links:
        ties = [{*read.joint.links} for read in reading.joints]
        links |= {link for tie in ties if tie & links and tie & spinning for link in tie}
    outer = [read.joint for read in reading.joints if len({*read.joint.links} & links) == 1]
    if len(outer) != 1 or not isinstance(outer[0], Pin | Slider) or links & {GROUND, cam}:
        return None
    return Move(links, outer[0], complex(*reading.point(outer[0].at)), 0.0)


def seating_move(reading: Reading, links: tuple[str, str], boundary: Boundary, tip: Tip) -> Move | None:
    if (move := _freedom(reading, links[1], links[0])) is None or (
        isinstance(move.joint, Pin) and tip.at == move.pivot
    ):
        return None

    def gap(travel: float) -> float:
        return seat(boundary, move._replace(travel=travel).tip(tip)).gap

    if tip.face is not None:
        travel, step = 0.0, 1e-6 * (1.0 if isinstance(move.joint, Pin) else boundary.size)
        for _ in range(12):
            if slope := (gap(travel + step) - gap(travel)) / step:
                travel -= gap(travel) / slope
    elif isinstance(move.joint, Slider):
        axis = cmath.rect(1, move.joint.angle)
        travel = float(dot(axis, touching_place(boundary, tip, axis, None) - tip.at))
    else:
        travel = cmath.phase((touching_place(boundary, tip, None, move.pivot) - move.pivot) / (tip.at - move.pivot))
    far = abs(move._replace(travel=travel).point(tip.at) - tip.at)
    is_plain = abs(gap(travel)) < 1e-7 * boundary.size and far < 5 * abs(gap(0.0))
    low, high = move.joint.limits or (-cmath.inf, cmath.inf)
    is_allowed = low <= (travel if move.joint.links[1] in move.links else -travel) <= high
    return move._replace(travel=travel) if is_plain and is_allowed else None


def _member(member: Member, transform: Array) -> Member:
    if member.stand_in is not None:
        solids = [solid.transformed(transform) for solid in member.stand_in.solids]
        return member._replace(stand_in=member.stand_in._replace(solids=solids))
    return member._replace(correction=transform if member.correction is None else transform @ member.correction)


def moved_reading(reading: Reading, move: Move) -> Reading:
    """Of parts. A sketch has its own constraints to move it."""
    transform = reading.plane.motion(move.pivot, move.point(move.pivot), cmath.phase(move.turn))
    points = dict(reading.points)

    def place(at: Place) -> Place:
        moved = xy(move.point(complex(*reading.point(at))))
        if isinstance(at, str):
            points[at] = moved
        return at if isinstance(at, str) else moved

    def link(read: ReadLink) -> ReadLink:
        pieces = read.pieces and [piece.transformed(transform) for piece in read.pieces]
        members = [_member(member, transform) for member in read.members]
        return replace(read, points=tuple(map(place, read.points)), pieces=pieces, members=members)

    def joint(read: ReadJoint) -> ReadJoint:
        own = read.joint
        if own is move.joint and own.limits is not None:
            travel = move.travel if own.links[1] in move.links else -move.travel
            own = replace(own, limits=(own.limits[0] - travel, own.limits[1] - travel))
        if own.links[1] in move.links and isinstance(own, Pin | Slider | Parallel):
            own = replace(own, at=place(own.at))
        return replace(read, joint=own)

    def locate(reference: Reference, offset: Array) -> Located:
        found = reading.locate(reference, offset)
        if found.link not in move.links or found.at is None:
            return found
        return found._replace(at=xy(move.point(complex(*reading.point(found.at)))))

    parts = {member.key for name in move.links for member in reading.members_of(name)}
    return replace(
        reading,
        links=[link(read) if read.name in move.links else read for read in reading.links],
        joints=list(map(joint, reading.joints)),
        points=points,
        locate=locate,
        closing={part: transform @ own if part in parts else own for part, own in reading.closing.items()},
    )
