"""The outlines of a cam that is to be made, and those as lines, arcs and splines."""

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..vectors import Array, Mask, Rows
from .fitting import fitted
from .followers import Round
from .stretches import Boundary, Shape, Stretch, arc
from .trimming import touched

_BEND_ERROR = 2e-6  # of the curvature, or of one over the size
_FIRST_TURN = 0.4  # radians a piece
_SAME = 1e-8  # of the size
_GRAZE = 1e-6  # likewise


class Curve(NamedTuple):
    """A line between two `points`, an arc through three, or with `knots` the poles of a spline."""

    points: Rows
    knots: Sequence[float] = ()


class CutAwayError(Exception):
    """To touch elsewhere, the follower needs the room that the cam has at `place`."""

    def __init__(self, place: complex) -> None:
        self.place = place


def _start(stretch: Stretch) -> Shape:
    return stretch.at(stretch.knots[0])


def _end(stretch: Stretch) -> Shape:
    return stretch.at(stretch.knots[-1])


def cuts_in(shape: Shape, radius: float, size: float) -> Mask:
    """Where a roller on the right, to touch, needs the place of another of these points."""
    return Round(0j, radius - _GRAZE * size).overlaps(shape, size)


def require_room(boundary: Boundary, radius: float) -> None:
    """A roller may cut away a part of its cam that is far from where it touches."""
    shape = boundary.sampled()
    if (cut := cuts_in(shape, radius, boundary.size)).any():
        center = (shape.point + radius * shape.normal)[cut][0]
        raise CutAwayError(complex(shape.point[np.abs(shape.point - center).argmin()]))


def _beside(stretch: Stretch, distance: float) -> Stretch:
    def shape(parameter: Array) -> Shape:
        own = stretch.shape(parameter)
        return own._replace(point=own.point + distance * own.normal, speed=own.speed + distance * own.turning)

    return Stretch(shape, stretch.knots)


def _right_wall(middle: Boundary, radius: float) -> list[Stretch]:
    """It is where the centre of that roller would go, if the groove's centre line were a cam."""
    first = _start(middle.stretches[0])
    wall = touched(middle, Round(first.point + radius * first.normal, radius))
    if wall is None:
        raise CutAwayError(complex(first.point))
    for gap in (*wall.gaps, *(wall.ends or ())):
        if gap is not None and gap.kind == "hollow":
            raise CutAwayError(gap.place)
    return [_beside(stretch, radius) for stretch in wall.stretches]


def groove_outlines(middle: Boundary, radius: float) -> list[list[Stretch]]:
    """Its two walls, or if it is open one outline with round ends."""
    right, left = _right_wall(middle, radius), _right_wall(middle.reversed(), radius)
    if middle.is_closed:
        return [right, left]
    ends = _end(middle.stretches[-1]), _end(middle.stretches[0].reversed())
    far, near = (arc(end.point, radius, cmath.phase(end.normal), math.pi) for end in ends)
    for end in (far, near):
        rim = end.shape(end.samples(middle.size)).point
        if np.abs(rim[:, None] - middle.sampled().point).min() < radius - _GRAZE * middle.size:
            raise CutAwayError(complex(end.at(math.pi / 2).point))
    return [[*right, far, *left, near]]


def _spline(shape: Shape, lengths: Array) -> Curve:
    """Quintic pieces by their length, which have these places, tangents and curvatures at their ends."""
    bend = 1j * shape.tangent * shape.turning / shape.speed
    back, on = -np.append(0.0, lengths), np.append(lengths, 0.0)
    # Each triple knot has three poles: the blossoms of the curve there, with the knots to either side.
    poles = [
        shape.point + (one + other) / 5 * shape.tangent + one * other / 20 * bend
        for one, other in ((back, back), (back, on), (on, on))
    ]
    knots = np.pad(np.repeat(np.cumsum(-back) / lengths.sum(), 3), 3, mode="edge")
    return Curve(np.column_stack(poles).ravel(), knots.tolist())


def _curves(stretch: Stretch, size: float) -> Iterator[Curve]:
    lengths, _, shape = fitted(stretch, Round(0j, 0.0), size, _BEND_ERROR, _FIRST_TURN)
    curvature, length = shape.turning / shape.speed, lengths.sum()
    if length <= _SAME * size:
        return
    if np.abs(curvature).max() * size <= _SAME:
        yield Curve(shape.point[[0, -1]])
    elif np.ptp(curvature) * size <= _SAME * (1 + abs(curvature[0]) * size):
        sweep = curvature.mean() * length
        count = math.ceil(abs(sweep) / (1.5 * math.pi))  # three points say no whole circle
        spokes = np.expm1(1j * np.linspace(0, sweep, 2 * count + 1))
        points = shape.point[0] + shape.normal[0] * spokes / curvature.mean()
        yield from (Curve(points[first : first + 3].copy()) for first in range(0, 2 * count, 2))
    else:
        yield _spline(shape, lengths)


def curves_of(stretches: Sequence[Stretch], is_closed: bool, size: float) -> list[Curve]:
    """Each ends with the very numbers that the next starts with."""
    curves = [curve for stretch in stretches for curve in _curves(stretch, size)]
    for before, after in zip(curves, [*curves[1:], *curves[: int(is_closed)]], strict=False):
        before.points[-1] = after.points[0]
    return curves


def along(stretches: Sequence[Stretch], size: float) -> Shape:
    """Places that are about a degree of turn apart, or less. Those of a closed outline end with the first."""
    shapes = [stretch.shape(stretch.samples(size)[:-1]) for stretch in stretches]
    return Shape(*map(np.concatenate, zip(*shapes, stretches[-1].shape(stretches[-1].knots[-1:]), strict=True)))
