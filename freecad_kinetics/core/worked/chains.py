"""The transmission matrices of each chain at one position, written out as 3×3 arrays (Do Sanh and Do Dang Khoa)."""

import cmath
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..equations.scope import Point
from ..vectors import Array, Rows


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


def first_row(value: Rows) -> complex:
    return complex(np.ravel(value)[0])


def _paths(linkage: Linkage) -> Iterator[list[tuple[Pair, int]]]:
    """Each joint to pass, with the link that it leads to: a path for each loop, and for each branch outside them."""
    routes: dict[int, list[tuple[Pair, int]]] = {0: []}
    waiting = [pair for pair in linkage.pairs if pair.is_lower]
    queue = [0]
    for link in queue:
        for pair in [pair for pair in waiting if link in (pair.first, pair.second)]:
            if (other := pair.first + pair.second - link) not in routes:
                routes[other] = [*routes[link], (pair, other)]
                waiting.remove(pair)
                queue.append(other)
    covered = {0}
    for chord in waiting:
        if chord.first in routes:
            back = [(pair, pair.first + pair.second - link) for pair, link in reversed(routes[chord.second])]
            yield (path := [*routes[chord.first], (chord, chord.second), *back])
            covered |= {link for _, link in path}
    for link in reversed(queue):
        if link not in covered:
            yield routes[link]
            covered |= {passed for _, passed in routes[link]}


def _frame(origin: complex, axis: complex) -> Array:
    return np.array([[axis.real, -axis.imag, origin.real], [axis.imag, axis.real, origin.imag], [0, 0, 1]])


_TURNING = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 0]])


def _steps(motion: Motion, path: list[tuple[Pair, int]]) -> Iterator[ChainStep]:
    linkage = motion.linkage
    product, velocity, acceleration = np.eye(3), np.zeros((3, 3)), np.zeros((3, 3))
    omega = alpha = 0.0
    for index, (pair, link) in enumerate(path):
        previous, sign = pair.first + pair.second - link, 1.0 if link == pair.second else -1.0
        # As in the paper, a link's frame starts at the joint that leads to it, and points at the next.
        onward = (
            path[index + 1][0].at if index + 1 < len(path) else linkage.bodies[link].center if link else pair.at
        ) - pair.at
        origin, axis = (
            first_row(motion.position(link, pair.at)),
            first_row(motion.turned(link, onward / abs(onward) if onward else 1)),
        )
        kinds = (["slide"] * bool(pair.slides) + ["rotation"] * (not pair.relations))[:: int(sign)]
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
            (vx, vy, _), (ax, ay, _) = (velocity @ local).tolist(), (acceleration @ local).tolist()
            name = linkage.bodies[link].name if last else None
            yield ChainStep(
                pair.name, kind, value, rate, gain, matrix, first, second, name, omega, alpha, (vx, vy), (ax, ay)
            )


def chains(motion: Motion) -> list[Chain]:
    """`motion` has one row."""
    found = []
    for path in _paths(motion.linkage):
        guided = path[0][0].slides or path[-1][0].slides
        found.append(
            Chain("open" if path[-1][1] else "half-closed" if guided else "closed", tuple(_steps(motion, path)))
        )
    return found
