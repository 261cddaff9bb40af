"""A link as loaded members: what buckling needs to know of its internal forces."""

from dataclasses import dataclass
from statistics import median

import numpy as np

from ..model.links import Link
from ..model.sections import Slice
from ..vectors import cross
from .elements import Element, PointLoad
from .members import Member

STUBBY = 3.0  # a bar shorter than this many heights is no beam
_THIN = 10.0  # widths: a plate that is longer may buckle before it yields
_IN_LINE = 0.02  # radians


def is_parallel(axis: complex, other: complex) -> bool:
    return bool(abs(cross(axis, other)) <= _IN_LINE)


def material_ends(member: Member) -> tuple[complex, complex]:
    """As drawn. A profile may overhang its bar."""
    return member.start + member.axis * member.strips[0].start, member.start + member.axis * member.strips[-1].end


def straight_run(member: Member, members: list[Member]) -> list[Member]:
    """The member, and those that carry on from it in a straight line."""
    run, rest = [member], [other for other in members if other is not member and is_parallel(member.axis, other.axis)]
    for reached in run:
        run += [other for other in rest if set(other.nodes) & set(reached.nodes)]
        rest = [other for other in rest if not set(other.nodes) & set(reached.nodes)]
    return run


def sections_of(member: Member) -> list[Slice]:
    return [strip.section for strip in member.strips if strip.section]


def height_of(member: Member) -> float:
    """The median, or zero with no section."""
    heights = [section.left + section.right for section in sections_of(member)]
    return float(np.median(heights)) if heights else 0.0


def is_stubby(member: Member, members: list[Member]) -> bool:
    """A lug that cuts a bar in two makes neither part stubby."""
    reach = sum(other.strips[-1].end - other.strips[0].start for other in straight_run(member, members))
    return reach < STUBBY * height_of(member)


@dataclass(frozen=True, eq=False)
class Beam:
    """`elements` and `loads` are listed by member."""

    link: Link
    members: list[Member]
    elements: list[list[Element]]
    loads: list[list[PointLoad]]

    @property
    def modulus(self) -> float:
        """Zero if it is not known."""
        return (self.link.material and self.link.material.modulus) or 0.0

    @property
    def is_stubby(self) -> bool:
        return all(is_stubby(member, self.members) for member in self.members)

    @property
    def is_thin(self) -> bool:
        """Slender out of the plane, however deep it is in it."""
        return any(
            member.length
            > _THIN * median((12 * part.lateral_inertia / part.area) ** 0.5 for part in sections_of(member))
            for member in self.members
        )

    @property
    def bends(self) -> bool:
        """Otherwise buckling takes it as rigid."""
        return bool(self.link.section and self.modulus) and (not self.is_stubby or self.is_thin)
