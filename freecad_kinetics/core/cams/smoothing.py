"""A smooth profile through measured points, which leaves their rounding out of its curvature.

It is a quintic spline with a penalty on its fourth derivative. The penalty is as high as the rounding allows
(Morozov's discrepancy principle). Where many points scatter more than that, cross-validation chooses it.
"""

import math
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..vectors import Array, Rows, cross
from .stretches import Boundary, Shape, Stretch, line, shape_of

_DEGREE = 5
_MOST_KNOTS = 360
_MANY_POINTS = 48  # enough to tell scatter from shape
_CAUTION = 1.4  # plain cross-validation smooths too little now and then
_CORNER = math.radians(3)
_CORNER_RATIO = 5  # of the turn at a corner to that at the points beside it
_COARSE = math.radians(50)
_INCH = 0.0254


class Smoothed(NamedTuple):
    boundary: Boundary
    rounding: float
    scatter: float  # the RMS distance of the points from it
    coarse_at: complex | None  # a point at which it turns too far for the points to say how


def rounding_of(points: Rows) -> float:
    """The greatest decimal step in millimetres or inches that all coordinates are multiples of, within reason."""
    values = np.concatenate([points.real, points.imag])
    most = 0.011 * max(np.ptp(points.real), np.ptp(points.imag))
    steps = sorted((unit * 10.0**-digits for unit in (1e-3, _INCH / 100) for digits in range(7)), reverse=True)
    fitting = (step for step in steps if step <= most and np.abs(values / step - np.rint(values / step)).max() < 1e-4)
    return next(fitting, 0.0)


def _penalty_weight(squares: Array, parts: Array, rest: float, count: int, rounding: float) -> float:
    """`parts` are the data's squares along the modes that have those `squares` of roughness. `rest` is in none."""
    weights = np.geomspace(1e-4, 1e24, 400) / squares.max()
    kept = 1 / (1 + weights[:, None] * squares)
    misses = rest + (1 - kept) ** 2 @ parts
    allowed = count * rounding**2 / 12  # only the error square to the curve shows
    by_rounding = max(int(np.searchsorted(misses, allowed)) - 1, 0)
    if count >= _MANY_POINTS:
        spare = count - _CAUTION * kept.sum(axis=1)
        by_scatter = int(np.argmin(np.where(spare > 2, misses / np.maximum(spare, 2) ** 2, np.inf)))
        if misses[by_scatter] > allowed:
            return float(weights[by_scatter])
    return float(weights[by_rounding]) if misses[0] < allowed else 0.0


def _basis(along: Array, is_closed: bool) -> tuple[Any, Array]:
    """Splines with knots among the points, and those knots."""
    from scipy.interpolate import BSpline  # noqa: PLC0415 - slow to import

    if is_closed:
        count = min(len(along) - 1, _MOST_KNOTS)
        knots = np.interp(np.linspace(0, len(along) - 1, count + 1), np.arange(len(along)), along)
        rounds, within = np.divmod(np.arange(-_DEGREE, count + _DEGREE + 1), count)
        return BSpline(
            knots[within] + rounds * along[-1], np.eye(count)[np.arange(count + _DEGREE) % count], _DEGREE
        ), knots
    count = min(len(along), _MOST_KNOTS)
    degree = min(_DEGREE, count - 1)
    sites = np.interp(np.linspace(0, len(along) - 1, count), np.arange(len(along)), along)
    knots = np.array([0.0, *sites[3:-3], along[-1]])
    return BSpline(np.pad(knots, degree, mode="edge"), np.eye(count), degree), knots


def _spline_shape(curve: Any, parameter: Array) -> Shape:
    return shape_of(*(curve(parameter, order) @ np.array([1, 1j]) for order in range(3)))


def _smooth(points: Rows, is_closed: bool, rounding: float) -> tuple[Stretch, float]:
    """With the sum of the squares by which it misses them."""
    from scipy.interpolate import BSpline  # noqa: PLC0415 - slow to import

    if len(points) == 2:
        return line(*points), 0.0
    along = np.append(0.0, np.cumsum(np.abs(np.diff(np.append(points, points[0]) if is_closed else points))))
    basis, knots = _basis(along / along[-1], is_closed)
    middle, at_points = points.mean(), basis(along[: len(points)] / along[-1])
    places, weights = np.polynomial.legendre.leggauss(2)
    steps = np.diff(knots)[:, None]
    roughness = basis((knots[:-1, None] + steps * (1 + places) / 2).ravel(), min(4, basis.k))
    roughness *= np.sqrt(steps * weights / 2).reshape(-1, 1)
    # In this basis both the misses and the penalty are sums of squares, so every weight is tried at little cost.
    orthonormal, triangle = np.linalg.qr(at_points)
    inverse = np.linalg.inv(triangle)
    _, values, modes = np.linalg.svd(roughness @ inverse, full_matrices=len(roughness) < len(inverse))
    squares = np.pad(values**2, (0, len(modes) - len(values)))
    projected = orthonormal.T @ (points - middle)
    rest, parts = float(np.sum(np.abs(points - middle - orthonormal @ projected) ** 2)), modes @ projected
    weight = _penalty_weight(squares, np.abs(parts) ** 2, rest, len(points), rounding) if len(points) > 5 else 0.0
    poles = middle + inverse @ (modes.T @ (parts / (1 + weight * squares)))
    curve = BSpline(
        basis.t, basis.c @ np.column_stack([poles.real, poles.imag]), basis.k, "periodic" if is_closed else True
    )
    misses = float(np.sum(np.abs(at_points @ poles - points) ** 2))
    return Stretch(partial(_spline_shape, curve), knots), misses


def _turns(points: Rows, is_closed: bool) -> tuple[Array, Array]:
    """At each point, with the length of the shorter chord beside it."""
    after = np.roll(points, -1) - points
    before = np.roll(after, 1)
    turns = np.angle(after / before)
    if not is_closed:
        turns[[0, -1]] = 0.0
    return turns, np.minimum(np.abs(after), np.abs(before))


def _with_corners(points: Rows, is_closed: bool, rounding: float) -> tuple[Rows, list[int]]:
    """A corner that lies between two points is added to them."""
    turns, chords = _turns(points, is_closed)
    size = np.abs(turns)
    least = _CORNER + 6 * rounding / chords
    # Beside another corner there is no judging, so both sides count. A polygon is smoothed, and said to be coarse.
    near = [np.maximum(np.roll(size, shift), np.roll(size, 2 * shift) * (len(points) > 12)) for shift in (1, -1)]
    single = (size > least) & (size > _CORNER_RATIO * np.maximum(*near))
    both = np.abs(turns + np.roll(turns, -1))
    double = (both > least) & (both > (1 + _CORNER_RATIO) * np.maximum(near[0], np.roll(near[1], -1)))
    double &= ~single & ~np.roll(single, -1) & (turns * np.roll(turns, -1) > 0) & (both < 3)
    every: list[complex] = []
    corners = []
    for index, point in enumerate(points):
        if single[index]:
            corners.append(len(every))
        every.append(point)
        if double[index]:
            following, beyond = points[(index + 1) % len(points)], points[(index + 2) % len(points)]
            arriving, leaving = point - points[index - 1], beyond - following
            corners.append(len(every))
            every.append(point + arriving * cross(following - point, leaving) / cross(arriving, leaving))
    return np.array(every), corners


def _is_closed(points: Rows) -> bool:
    """If the way from the last point back to the first is like any other step."""
    chords = np.abs(np.diff(points))
    gap = abs(points[-1] - points[0])
    return len(points) > 3 and bool(
        gap <= max(2.5 * max(chords[0], chords[-1]), 1.01 * chords.max()) and gap < chords.sum() / 2.5
    )


def _meeting(stretches: list[Stretch], corners: Rows) -> list[Stretch]:
    """Each is sheared by a hair, so that it ends at the corners themselves."""

    def moved(stretch: Stretch, start: complex, end: complex) -> Stretch:
        first, last = (stretch.at(knot).point for knot in stretch.knots[[0, -1]])
        slope = (end - last - start + first) / np.ptp(stretch.knots)

        def shape(parameter: Array) -> Shape:
            point, tangent, speed, turning = stretch.shape(parameter)
            shifted = point + (start - first) + slope * (parameter - stretch.knots[0])
            return shape_of(shifted, speed * tangent + slope, 1j * speed * turning * tangent)

        return stretch._replace(shape=shape)

    return [moved(stretch, *ends) for stretch, ends in zip(stretches, pairwise(corners), strict=True)]


@lru_cache(32)
def smoothed(given: tuple[complex, ...], rounding: float | None) -> Smoothed:
    points = np.array(given)
    rounding = rounding_of(points) if rounding is None else rounding
    apart = max(rounding / 2, 1e-9 * np.abs(points - points[0]).max())
    points = points[np.append(True, np.abs(np.diff(points)) > apart)]
    comes_back = len(points) > 3 and abs(points[-1] - points[0]) <= max(apart, 2 * rounding)
    points, is_closed = points[:-1] if comes_back else points, comes_back or _is_closed(points)
    if len(points) < 2:
        raise InputError("its points are all at one place. Give two or more, in order along the profile")
    points, corners = _with_corners(points, is_closed, rounding)
    turns = np.abs(_turns(points, is_closed)[0])
    turns[corners] = 0.0
    coarse_at = complex(points[turns.argmax()]) if turns.max() > _COARSE else None
    if not corners:
        stretch, misses = _smooth(points, is_closed, rounding)
        stretches = [stretch]
    else:
        ends = [*corners, corners[0] + len(points)] if is_closed else [0, *corners, len(points) - 1]
        sides = [
            _smooth(points.take(range(start, end + 1), mode="wrap"), False, rounding) for start, end in pairwise(ends)
        ]
        stretches, misses = (
            _meeting([side for side, _ in sides], points.take(ends, mode="wrap")),
            sum(miss for _, miss in sides),
        )
    scatter = math.sqrt(misses / len(points))
    boundary = Boundary(stretches, is_closed, max(rounding, 3 * scatter)).counter_clockwise()
    return Smoothed(boundary, rounding, scatter, coarse_at)
