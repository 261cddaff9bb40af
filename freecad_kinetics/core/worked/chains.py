"""The transmission matrices of each chain at one position, written out as 3×3 arrays (Do Sanh and Do Dang Khoa)."""

import cmath
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..equations.outward import depths
from ..equations.scope import Point
from ..vectors import Array, first_row
from .guides import Guide, guide_of


@dataclass(frozen=True, eq=False)
class ChainStep:
    """One coordinate q of a chain: a "rotation" or a "slide" at `joint`.

    `matrix` is T, which takes coordinates in this step's frame to the one before. `first` and
    `second` are its derivatives T′ and T″ by q. The rest follows from the product of all matrices so
    far, for the centre of mass of `link`; that is None for the first of a slot's two steps.
    A cam or a Geneva drive is passed as a pin in a slot, which under a roller is curved.
    """

    joint: str
    kind: str
    value: float
    rate: float
    acceleration: float
    matrix: Array
    first: Array
    second: Array
    link: str | None
    omega: float
    alpha: float
    center_velocity: Point
    center_acceleration: Point


@dataclass(frozen=True, eq=False)
class Chain:
    """From the ground: "open", or back to it through a pin ("closed") or a guide ("half-closed")."""

    kind: str
    steps: tuple[ChainStep, ...]


class _Crossing(NamedTuple):
    """A joint of a chain, and the link that it leads to."""

    pair: Pair
    link: int

    @property
    def previous(self) -> int:
        return self.pair.other_end(self.link)


def _routes(linkage: Linkage) -> Iterator[list[_Crossing]]:
    """One for each loop, and one for each branch outside the loops."""
    chords, cams = [pair for pair in linkage.pairs if pair.is_lower], list(linkage.contacts)
    outward: list[int] = []
    to_link: dict[int, list[_Crossing]] = {0: []}

    def cross(among: list[Pair], pair: Pair, link: int) -> None:
        to_link[link] = [*to_link[pair.other_end(link)], _Crossing(pair, link)]
        among.remove(pair)

    def branch_out(root: int) -> None:
        for link in depths(root, [(pair.first, pair.second) for pair in chords]):
            outward.append(link)
            for pair in [pair for pair in chords if link in (pair.first, pair.second)]:
                if pair.other_end(link) not in to_link:
                    cross(chords, pair, pair.other_end(link))

    branch_out(0)
    # A cam closes a loop, unless it is the only way to a link.
    while cam := next((pair for pair in cams if (pair.first in to_link) != (pair.second in to_link)), None):
        beyond = cam.second if cam.first in to_link else cam.first
        cross(cams, cam, beyond)
        branch_out(beyond)
    covered = {0}
    for chord in (*chords, *cams):
        if chord.first in to_link:
            back = [_Crossing(crossing.pair, crossing.previous) for crossing in reversed(to_link[chord.second])]
            route = [*to_link[chord.first], _Crossing(chord, chord.second), *back]
            yield route
            covered |= {crossing.link for crossing in route}
    for link in reversed(outward):
        if link not in covered:
            yield to_link[link]
            covered |= {crossing.link for crossing in to_link[link]}


def _place(guides: Mapping[Pair, Guide], pair: Pair, link: int) -> complex:
    """Of a joint on one of its links, as drawn."""
    return guides[pair].point_on(link) if pair in guides else pair.at


def _direction(linkage: Linkage, guides: Mapping[Pair, Guide], route: list[_Crossing], index: int) -> complex:
    """As in the paper, a link's frame starts at the joint that leads to it, and points at the next."""
    pair, link = route[index]
    if index + 1 < len(route):
        onward = _place(guides, route[index + 1].pair, link) - _place(guides, pair, link)
    elif link:
        onward = linkage.bodies[link].center - _place(guides, pair, link)
    else:
        onward = 0j
    return onward / abs(onward) if abs(onward) > 1e-12 * linkage.size else 1


def _kinds(pair: Pair, forward: bool) -> list[str]:
    """A joint's coordinates, in the order that a chain passes them."""
    kinds = []
    if pair.slides or pair.contact:
        kinds.append("slide")
    if pair.contact or not pair.relations:
        kinds.append("rotation")
    return kinds if forward else kinds[::-1]


def _frame(origin: complex, axis: complex) -> Array:
    return np.array([[axis.real, -axis.imag, origin.real], [axis.imag, axis.real, origin.imag], [0, 0, 1]])


def _shift(by: complex) -> Array:
    return np.array([[0, 0, by.real + 0.0], [0, 0, by.imag + 0.0], [0, 0, 0]])  # with no negative zero


_TURNING = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])


def _steps(motion: Motion, guides: Mapping[Pair, Guide], route: list[_Crossing]) -> Iterator[ChainStep]:
    linkage = motion.linkage
    product, velocity, acceleration = np.eye(3), np.zeros((3, 3)), np.zeros((3, 3))
    omega = alpha = 0.0
    for index, (pair, link) in enumerate(route):
        previous, guide = pair.other_end(link), guides.get(pair)
        sign = -1.0 if guide and guide.link == link else 1.0
        origin = first_row(motion.position(link, _place(guides, pair, link)))
        pin = first_row(motion.position(pair.other_end(guide.link), guide.pin)) if guide else origin
        axis = first_row(motion.turned(link, _direction(linkage, guides, route, index)))
        kinds = _kinds(pair, forward=sign > 0)
        for kind in kinds:
            last = kind == kinds[-1]
            before = complex(product[0, 0], product[1, 0])
            frame = _frame(origin if last else pin, axis if last or kind == "rotation" else before)
            matrix = np.linalg.inv(product) @ frame
            if kind == "rotation":
                value = cmath.phase(complex(matrix[0, 0], matrix[1, 0]))
                rate, gain = (
                    first_row(series[link] - series[previous]).real for series in (motion.rate, motion.acceleration)
                )
                first, second = matrix @ _TURNING, matrix @ _TURNING @ _TURNING
                omega, alpha = omega + rate, alpha + gain
            else:
                assert guide is not None
                value, rate, gain = (first_row(part).real for part in guide.travel)
                first, second = (_shift(sign * part / before) for part in (guide.tangent, guide.bend))
            acceleration = (
                acceleration @ matrix + 2 * rate * velocity @ first + product @ (gain * first + rate**2 * second)
            )
            velocity = velocity @ matrix + rate * product @ first
            product = product @ matrix
            center = first_row(motion.center(link))
            local = np.linalg.solve(product, [center.real, center.imag, 1.0])
            (vx, vy), (ax, ay) = (velocity @ local)[:2].tolist(), (acceleration @ local)[:2].tolist()
            name = linkage.bodies[link].name if last else None
            yield ChainStep(
                pair.name, kind, value, rate, gain, matrix, first, second, name, omega, alpha, (vx, vy), (ax, ay)
            )


def _kind(guides: Mapping[Pair, Guide], route: list[_Crossing]) -> str:
    if route[-1].link:
        return "open"
    return "half-closed" if route[0].pair in guides or route[-1].pair in guides else "closed"


def chains(motion: Motion) -> list[Chain]:
    """`motion` has one row."""
    linkage = motion.linkage
    guides = {pair: guide_of(motion, pair) for pair in linkage.pairs if pair.contact or (pair.is_lower and pair.slides)}
    return [Chain(_kind(guides, route), tuple(_steps(motion, guides, route))) for route in _routes(linkage)]
