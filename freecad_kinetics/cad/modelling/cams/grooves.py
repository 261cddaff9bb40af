"""The centre line of a groove, from one of its walls."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ....core.cams.seating import Tip, seat
from ....core.cams.stretches import Boundary, Stretch
from ....core.errors import refusal
from ....core.model.cams.profiles import Edge
from ....core.vectors import xy
from ...host.geometry import Plane
from ...reading.shapes.profile_edges import chains
from .followers import Nose
from .outlines import Outline, boundary, distance

_LOOSEST = 0.1  # of a roller's diameter: with more play than this, it does not fill a slot
_SMOOTH = math.radians(0.1)
_FEWEST_STEPS, _MOST_SPANS, _CHECKS = 16, 200, 12


def _wall(outline: Outline, nose: Nose) -> Boundary:
    """With the roller on its right."""
    return seat(boundary(outline.edges), Tip(nose.at, nose.radius, None, False, False)).boundary


def _moved_edge(stretch: Stretch, size: float, by: float) -> Edge | None:
    """None for the round end of a slot, or a hollow that is tighter still."""
    from scipy.interpolate import make_interp_spline  # noqa: PLC0415 - slow to import

    parameters = stretch.samples(size)
    parameters = np.interp(
        np.linspace(0, len(parameters) - 1, max(len(parameters), _FEWEST_STEPS)), range(len(parameters)), parameters
    )
    shape = stretch.shape(parameters)
    curvature = shape.turning / shape.speed
    if (1 + by * curvature).min() < 1e-3:
        return None
    points = shape.point + by * shape.normal
    if np.abs(curvature).max() * size < 1e-9:
        return Edge((xy(points[0]), xy(points[-1])))
    if np.ptp(curvature) * size < 1e-9:
        return Edge((xy(points[0]), xy(points[len(points) // 2]), xy(points[-1])))
    # By its length, in which it is as smooth as the wall's curvature.
    turns = np.angle(shape.tangent[1:] / shape.tangent[:-1])
    along = np.append(0.0, np.cumsum(np.abs(np.diff(points)) / np.sinc(turns / math.tau)))
    fitted = make_interp_spline(along, points, k=5)
    return Edge(tuple(map(xy, fitted.c)), tuple(map(float, fitted.t)))


def _runs(wall: Boundary, by: float) -> Iterator[list[Edge]]:
    """Between the wall's corners and ends."""
    # One piece between each two knots of a spline, as a fit across them would ripple.
    spans = [each._replace(knots=np.array(ends)) for each in wall.stretches for ends in pairwise(each.knots)]
    stretches, runs = spans if len(spans) <= _MOST_SPANS else list(wall.stretches), [list[Edge]()]
    for before, stretch in zip([stretches[-1], *stretches], stretches, strict=False):
        turn = cmath.phase(stretch.at(stretch.knots[0]).tangent / before.at(before.knots[-1]).tangent)
        edge = _moved_edge(stretch, wall.size, by)
        if edge is None or abs(turn) > _SMOOTH:
            runs.append([])
        runs[-1] += [] if edge is None else [edge]
    if wall.is_closed and len(runs) > 1:
        runs[0] = runs.pop() + runs[0]
    for run in filter(None, runs):  # a corner that is taken for rounding leaves a small gap
        ends = [run[-1].points[-1] if wall.is_closed and len(runs) == 1 else run[0].points[0]]
        ends = ends if math.dist(ends[0], run[0].points[0]) <= 2 * _SMOOTH * by else [run[0].points[0]]
        ends += [edge.points[-1] for edge in run]
        yield [Edge((start, *edge.points[1:]), edge.knots) for start, edge in zip(ends, run, strict=False)]


def center_line(outline: Outline, nose: Nose, half_width: float, plane: Plane) -> list[Edge]:
    runs = list(_runs(_wall(outline, nose), half_width))
    if not runs or distance(nearest := min(runs, key=lambda run: distance(run, nose.at)), nose.at) > nose.radius:
        raise refusal("bad_place", "has a groove that its roller cannot run along. Pick a wall of the roller's slot.")
    return chains(nearest, plane)[0] if len(nearest) > 1 else nearest


def filled_half_width(outline: Outline, nose: Nose, plane: Plane) -> float | None:
    """Of the slot that the roller fills, if it does so all along."""
    gap = distance(outline.edges, nose.at)
    if not nose.radius or not 0.5 * nose.radius < gap < 1.5 * nose.radius:
        return None
    walls, step = [outline.edges, *outline.others], 1e-4 * nose.radius
    away = complex(*(distance(outline.edges, nose.at + step * way) - gap for way in (1, 1j)))
    beyond = nose.at + (1.5 * nose.radius - gap) * away / abs(away)  # nearer to the other wall, if there is one
    half = (1.5 * nose.radius + min(distance(wall, beyond) for wall in walls)) / 2
    if abs(half - nose.radius) > _LOOSEST * nose.radius:
        return None
    line = boundary(center_line(outline, nose, half, plane)).sampled()
    for index in np.linspace(0, len(line.point) - 1, _CHECKS + 2).astype(int)[1:-1]:
        sides = (line.point[index] + way * half * line.normal[index] for way in (1, -1))
        if any(min(distance(wall, complex(side)) for wall in walls) > _LOOSEST * half for side in sides):
            return None
    return half
