"""A profile as smooth stretches, end to end. The follower is on their right."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..vectors import Array, Rows, cross, dot, rotor

_TURN_A_SAMPLE = 0.02
_SAMPLES_ACROSS = 120  # of the profile's size


class Shape(NamedTuple):
    """A stretch at some values of its parameter."""

    point: Rows
    tangent: Rows  # of unit length
    speed: Rows  # of the point along the tangent: zero round a corner, and negative in an undercut
    turning: Rows  # of the tangent

    @property
    def normal(self) -> Rows:
        return -1j * self.tangent


class Stretch(NamedTuple):
    """`shape` holds a little past the first and last of the `knots`. Its higher derivatives may jump at the others."""

    shape: Callable[[Array], Shape]
    knots: Array
    is_corner: bool = False

    def at(self, parameter: float) -> Shape:
        return Shape(*(part[0] for part in self.shape(np.array([parameter]))))

    def reversed(self) -> "Stretch":
        def shape(parameter: Array) -> Shape:
            point, tangent, speed, turning = self.shape(-parameter)
            return Shape(point, -tangent, speed, -turning)

        return Stretch(shape, -self.knots[::-1], self.is_corner)

    def between(self, start: float, end: float) -> "Stretch":
        margin = 1e-3 * np.diff(self.knots).min()
        inner = self.knots[1:-1]
        return self._replace(knots=np.array([start, *inner[(inner > start + margin) & (inner < end - margin)], end]))

    def samples(self, size: float, turn: float = _TURN_A_SAMPLE) -> Array:
        """Parameters that include the knots, between which it neither turns nor goes far."""
        parameters = _cut(self.knots, np.full(len(self.knots) - 1, 4 if len(self.knots) < 5 else 1))
        for _ in range(2):
            shape = self.shape(parameters)
            rates = np.maximum(np.abs(shape.turning), np.abs(shape.speed) * _SAMPLES_ACROSS * _TURN_A_SAMPLE / size)
            parts = np.diff(parameters) * np.maximum(rates[1:], rates[:-1]) / turn
            parameters = _cut(parameters, np.clip(np.ceil(np.nan_to_num(parts) - 0.1), 1, 400))
        return parameters


def _cut(parameters: Array, counts: Array) -> Array:
    ends = np.append(0, np.cumsum(counts))
    return np.interp(np.arange(ends[-1] + 1), ends, parameters)


class Boundary:
    """One that is closed runs counter-clockwise, unless it has been reversed."""

    def __init__(self, stretches: Sequence[Stretch], is_closed: bool, rounding: float = 0.0) -> None:
        self.stretches, self.is_closed = stretches, is_closed
        self.rounding = rounding  # how far it may be from what was meant
        rough = np.concatenate(
            [each.shape(_cut(each.knots, np.full(len(each.knots) - 1, 8))).point for each in stretches]
        )
        self.size = float(np.hypot(np.ptp(rough.real), np.ptp(rough.imag)))
        self.area = float(cross(rough - rough[0], np.roll(rough, -1) - rough[0]).sum() / 2)

    def reversed(self) -> "Boundary":
        return Boundary([each.reversed() for each in reversed(self.stretches)], self.is_closed, self.rounding)

    def counter_clockwise(self) -> "Boundary":
        return self.reversed() if self.is_closed and self.area < 0 else self

    def sampled(self) -> Shape:
        shapes = [each.shape(each.samples(self.size)) for each in self.stretches]
        return Shape(*map(np.concatenate, zip(*shapes, strict=True)))


def shape_of(point: Rows, first: Rows, second: Rows) -> Shape:
    """From a curve's points and their first two derivatives."""
    speed = np.abs(first)
    return Shape(point, first / speed, speed, cross(first, second) / speed**2)


def line(start: complex, end: complex) -> Stretch:
    def shape(share: Array) -> Shape:
        return shape_of(start + share * (end - start), np.full(len(share), end - start), 0j)

    return Stretch(shape, np.array([0.0, 1.0]))


def arc(center: complex, radius: float, start: float, sweep: float) -> Stretch:
    """With no radius, it is the turn of the tangent at a corner."""
    way = math.copysign(1.0, sweep)

    def shape(angle: Array) -> Shape:
        spoke, ones = rotor(start + way * angle), np.ones(len(angle))
        return Shape(center + radius * spoke, 1j * way * spoke, radius * ones, way * ones)

    return Stretch(shape, np.array([0.0, abs(sweep)]), is_corner=not radius)


def corner(point: complex, before: complex, after: complex) -> Stretch:
    """Between two tangents."""
    sweep = cmath.phase(after / before)
    return arc(point, 0.0, cmath.phase(before) - math.copysign(math.pi / 2, sweep), sweep)


def arc_through(start: complex, middle: complex, end: complex) -> Stretch:
    near, far = middle - start, end - start
    if abs(cross(near, far)) <= 1e-9 * abs(far) ** 2:
        if not 0 < dot(near, far) < abs(far) ** 2:
            raise InputError("its three points make no arc. Give its start, a point on it, and its end")
        return line(start, end)
    center = start + 1j * (abs(far) ** 2 * near - abs(near) ** 2 * far) / (2 * cross(near, far))
    way = math.copysign(1.0, cross(near, far))
    sweep = way * (way * cmath.phase((end - center) / (start - center)) % math.tau)
    return arc(center, abs(start - center), cmath.phase(start - center), sweep)


def _rational_shape(pieces: Any, parameter: Array) -> Shape:
    """`pieces` gives x and y times the weight, and the weight."""
    jets = [pieces(parameter, order) for order in range(3)]
    weighted, weight = [jet[:, 0] + 1j * jet[:, 1] for jet in jets], [jet[:, 2] for jet in jets]
    point = weighted[0] / weight[0]
    first = (weighted[1] - weight[1] * point) / weight[0]
    return shape_of(point, first, (weighted[2] - 2 * weight[1] * first - weight[2] * point) / weight[0])


def spline(poles: Rows, knots: Array, weights: Array) -> Iterator[Stretch]:
    """A stretch between each two knots at which the curvature may jump."""
    from scipy.interpolate import BSpline, PPoly  # noqa: PLC0415 - slow to import

    degree = len(knots) - len(poles) - 1
    whole = BSpline(knots, np.column_stack([poles.real * weights, poles.imag * weights, weights]), degree)
    breaks = np.unique(knots[degree : len(knots) - degree])
    powers = np.array([whole(breaks[:-1], order) / math.factorial(order) for order in range(degree, -1, -1)])
    counts = knots.searchsorted(breaks, "right") - knots.searchsorted(breaks, "left")
    ends = np.unique([0, *np.flatnonzero(counts > degree - 2), len(breaks) - 1])
    for start, end in pairwise(ends):
        own = breaks[start : end + 1]
        yield Stretch(partial(_rational_shape, PPoly(powers[:, start:end], own)), own)
