"""Seats a follower on a given profile: which side it is on, and whether it is drawn touching."""

import cmath
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..equations.contacts import Course
from ..errors import InputError
from ..vectors import dot
from .fitting import course_of
from .followers import Flat, Follower, Round
from .stretches import Boundary, Shape
from .trimming import touched, with_corners


class Tip(NamedTuple):
    """The end of a follower, as it is given. A flat one has the direction of its `face`."""

    at: complex
    radius: float
    face: complex | None
    groove: bool
    inside: bool


class Seat(NamedTuple):
    boundary: Boundary  # with the follower on its right
    follower: Follower
    gap: float  # by which the follower is drawn clear of it, or into it


class Seated(NamedTuple):
    boundary: Boundary
    follower: Follower
    course: Course


def _best(boundary: Boundary, cost: Callable[[Shape], np.ndarray], slope: Callable[[Shape], np.ndarray]) -> Shape:
    """Where `cost` is least. That is at an end, or where `slope`, which has the sign of its derivative, is zero."""
    from scipy.optimize import brentq  # noqa: PLC0415 - slow to import

    found = []
    for stretch in boundary.stretches:
        samples = stretch.samples(boundary.size)
        nearest = int(cost(stretch.shape(samples)).argmin())
        low, high = samples[max(nearest - 1, 0)], samples[min(nearest + 1, len(samples) - 1)]
        parameter = samples[nearest]
        if slope(stretch.at(low)) < 0 < slope(stretch.at(high)):
            parameter = brentq(lambda value, own=stretch: slope(own.at(value)), low, high, xtol=1e-15)
        found.append(stretch.at(parameter))
    return min(found, key=lambda shape: float(cost(shape)))


def _round_seat(boundary: Boundary, tip: Tip) -> Seat:
    nearest = _best(
        boundary, lambda shape: np.abs(shape.point - tip.at), lambda shape: dot(shape.tangent, shape.point - tip.at)
    )
    away = tip.at - nearest.point
    if tip.groove or not tip.radius:
        return Seat(boundary.reversed() if tip.inside else boundary, Round(tip.at, 0.0), abs(away))
    normal = nearest.normal
    for stretch in with_corners(boundary):  # at a corner, neither side's own normal tells
        if stretch.is_corner and abs(stretch.at(0.0).point - nearest.point) < 1e-9 * boundary.size:
            normal = stretch.at(stretch.knots[-1] / 2).normal
    return Seat(
        boundary if dot(normal, away) > 0 else boundary.reversed(), Round(tip.at, abs(away)), abs(away) - tip.radius
    )


def _flat_seat(boundary: Boundary, tip: Tip) -> Seat:
    assert tip.face is not None
    normal, shape = 1j * tip.face, boundary.sampled()
    heights = dot(normal, shape.point - tip.at)
    if heights.max() > -heights.min():
        normal = -normal
    top = _best(boundary, lambda shape: dot(normal, tip.at - shape.point), lambda shape: -dot(normal, shape.tangent))
    if not boundary.is_closed and dot(normal, top.normal) < 0:
        boundary = boundary.reversed()
    return Seat(boundary, Flat(tip.at, normal, boundary.size / 2), float(dot(normal, tip.at - top.point)))


@lru_cache(64)
def seat(boundary: Boundary, tip: Tip) -> Seat:
    return _round_seat(boundary, tip) if tip.face is None else _flat_seat(boundary, tip)


@lru_cache(64)
def seated(boundary: Boundary, tip: Tip) -> Seated:
    """A sweep builds the same cam again and again, so these are kept."""
    boundary, follower, _ = seat(boundary, tip)
    if (parts := touched(boundary, follower)) is None:
        raise InputError("its follower cannot move along its profile. Give a profile that is curved, or a roller")
    return Seated(boundary, follower, course_of(parts, follower, boundary.size, tip.radius if tip.groove else None))


def touching_place(boundary: Boundary, tip: Tip, axis: complex | None, pivot: complex | None) -> complex:
    """Where the follower's point has to be, if it moves along its guide, about its pivot, or else the shortest way."""
    place = tip.at
    for _ in range(20):
        if tip.face is not None:
            _, flat, gap = _flat_seat(boundary, tip._replace(at=place))
            assert isinstance(flat, Flat)
            return place - gap * flat.normal
        nearest = _best(
            boundary,
            lambda shape, at=place: np.abs(shape.point - at),  # type: ignore[misc]
            lambda shape, at=place: dot(shape.tangent, shape.point - at),  # type: ignore[misc]
        )
        away = complex(place - nearest.point)
        gap = abs(away) - (0.0 if tip.groove else tip.radius)
        if abs(gap) < 1e-9 * boundary.size:
            break
        normal = away / abs(away) if away else complex(nearest.normal)
        way = axis or (1j * (place - pivot) / abs(place - pivot) if pivot is not None and place != pivot else normal)
        if abs(dot(normal, way)) < 0.2:
            way, axis, pivot = normal, None, None
        step = -gap / dot(normal, way)
        if axis or pivot is None or place == pivot:
            place += step * way
        else:
            place = pivot + (place - pivot) * cmath.rect(1, step / abs(place - pivot))
    return place
