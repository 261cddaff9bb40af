"""The transmission matrices of each chain at one position, written out as 3×3 arrays (Do Sanh and Do Dang Khoa)."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..equations.outward import depths
from ..equations.scope import Point
from ..vectors import Array, first_row


@dataclass(frozen=True, eq=False)
class ChainStep:
    """One coordinate q of a chain: a "rotation" or a "slide" at `joint`.

    `matrix` is T, which takes coordinates in this step's frame to the one before. `first` and
    `second` are its derivatives T′ and T″ by q. The rest follows from the product of all matrices so
    far, for the centre of mass of `link`; that is None for the first of a slot's two steps.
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
    chords = [pair for pair in linkage.pairs if pair.is_lower]
    outward = depths(0, [(pair.first, pair.second) for pair in chords])
    to_link: dict[int, list[_Crossing]] = {0: []}
    for link in outward:
        for pair in [pair for pair in chords if link in (pair.first, pair.second)]:
            if (other := pair.other_end(link)) not in to_link:
                to_link[other] = [*to_link[link], _Crossing(pair, other)]
                chords.remove(pair)
    covered = {0}
    for chord in chords:
        if chord.first in to_link:
            back = [_Crossing(crossing.pair, crossing.previous) for crossing in reversed(to_link[chord.second])]
            route = [*to_link[chord.first], _Crossing(chord, chord.second), *back]
            yield route
            covered |= {crossing.link for crossing in route}
    for link in reversed(outward):
        if link not in covered:
            yield to_link[link]
            covered |= {crossing.link for crossing in to_link[link]}


def _direction(linkage: Linkage, route: list[_Crossing], index: int) -> complex:
    """As in the paper, a link's frame starts at the joint that leads to it, and points at the next."""
    pair, link = route[index]
    if index + 1 < len(route):
        onward = route[index + 1].pair.at - pair.at
    elif link:
        onward = linkage.bodies[link].center - pair.at
    else:
        onward = 0j
    return onward / abs(onward) if onward else 1


def _kinds(pair: Pair, forward: bool) -> list[str]:
    """A joint's coordinates, in the order that a chain passes them."""
    kinds = []
    if pair.slides:
        kinds.append("slide")
    if not pair.relations:
        kinds.append("rotation")
    return kinds if forward else kinds[::-1]


def _frame(origin: complex, axis: complex) -> Array:
    return np.array([[axis.real, -axis.imag, origin.real], [axis.imag, axis.real, origin.imag], [0, 0, 1]])


_TURNING = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])


def _steps(motion: Motion, route: list[_Crossing]) -> Iterator[ChainStep]:
    linkage = motion.linkage
    product, velocity, acceleration = np.eye(3), np.zeros((3, 3)), np.zeros((3, 3))
    omega = alpha = 0.0
    for index, (pair, link) in enumerate(route):
        previous, sign = pair.other_end(link), 1.0 if link == pair.second else -1.0
        origin = first_row(motion.position(link, pair.at))
        axis = first_row(motion.turned(link, _direction(linkage, route, index)))
        kinds = _kinds(pair, forward=sign > 0)
        if pair.slides:
            motion.measure_slides(pair, with_rates=True)
        for kind in kinds:
            last = kind == kinds[-1]
            before = complex(product[0, 0], product[1, 0])
            frame = _frame(
                origin if last else first_row(motion.contact(pair)), axis if last or kind == "rotation" else before
            )
            matrix = np.linalg.inv(product) @ frame
            if kind == "rotation":
                value = cmath.phase(complex(matrix[0, 0], matrix[1, 0]))
                rate, gain = (
                    first_row(series[link] - series[previous]).real for series in (motion.rate, motion.acceleration)
                )
                first, second = matrix @ _TURNING, matrix @ _TURNING @ _TURNING
                omega, alpha = omega + rate, alpha + gain
            else:
                value, rate, gain = (first_row(part).real for part in motion.joint_jet(pair))
                along = sign * first_row(motion.turned(pair.frame, pair.effort.force)) / before
                first, second = np.array([[0, 0, along.real], [0, 0, along.imag], [0, 0, 0]]), np.zeros((3, 3))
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


def _kind(route: list[_Crossing]) -> str:
    if route[-1].link:
        return "open"
    return "half-closed" if route[0].pair.slides or route[-1].pair.slides else "closed"


def chains(motion: Motion) -> list[Chain]:
    """`motion` has one row."""
    return [Chain(_kind(route), tuple(_steps(motion, route))) for route in _routes(motion.linkage)]
