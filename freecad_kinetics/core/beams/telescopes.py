"""Barrels and rams: links that slide along each other's axis, and so make one column."""

from typing import NamedTuple

from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..model.loads import Push
from ..vectors import cross, dot
from .beam import height_of, is_parallel, material_ends, straight_run
from .members import Member

_COAXIAL = 0.02  # of the length, by which two axes may lie apart beyond the height of their sections


class Telescope(NamedTuple):
    """Places are as drawn. The ram is the thinner of the two, or the only one with a section."""

    pair: Pair
    barrel: int
    ram: int
    base: complex  # the barrel's closed end
    mouth: complex
    piston: complex  # the ram's inner end
    outward: complex  # the direction from the barrel to the ram

    def at_piston(self, motion: Motion, push: Push) -> Push:
        """The same wrench, passed on where the ram ends: the slider's own point may be anywhere on the axis."""
        at = motion.position(self.ram, self.piston)
        drawn = self.piston if push.link == self.ram else None
        return Push(push.link, drawn, at, push.force, push.moment + cross(push.at - at, push.force))


class _Tube(NamedTuple):
    """A link's longest straight run in some direction."""

    link: int
    near: complex
    far: complex
    height: float


def _tube(link: int, members: list[Member], direction: complex) -> _Tube | None:
    runs = [straight_run(member, members) for member in members if is_parallel(member.axis, direction)]
    if not runs:
        return None
    run = max(runs, key=lambda run: sum(member.length for member in run))
    ends = sorted((end for member in run for end in material_ends(member)), key=lambda end: dot(direction, end))
    return _Tube(link, ends[0], ends[-1], height_of(run[0]))


def _telescope(pair: Pair, members: dict[int, list[Member]]) -> Telescope | None:
    direction = pair.effort.force
    barrel, ram = (_tube(link, members[link], direction) for link in (pair.first, pair.second))
    if barrel is None or ram is None or not (barrel.height or ram.height):
        return None
    if not ram.height or 0 < barrel.height < ram.height:
        barrel, ram = ram, barrel
    length = abs(barrel.far - barrel.near) + abs(ram.far - ram.near)
    if abs(cross(direction, ram.near - barrel.near)) > max(barrel.height, ram.height) + _COAXIAL * length:
        return None
    near, far = (dot(direction, step) / length for step in (ram.near - barrel.near, ram.far - barrel.far))
    if near > -1e-6 and far > 1e-6:
        return Telescope(pair, barrel.link, ram.link, barrel.near, barrel.far, ram.near, direction)
    if far < 1e-6 and near < -1e-6:
        return Telescope(pair, barrel.link, ram.link, barrel.far, barrel.near, ram.far, -direction)
    return None  # a sleeve on a rod


def find_telescopes(linkage: Linkage, members: dict[int, list[Member]]) -> list[Telescope]:
    """`members` are by link, with their strips filled in."""
    sliders = [pair for pair in linkage.pairs if pair.relations and pair.is_lower]
    found = (_telescope(pair, members) for pair in sliders if pair.first in members and pair.second in members)
    return [telescope for telescope in found if telescope is not None]
