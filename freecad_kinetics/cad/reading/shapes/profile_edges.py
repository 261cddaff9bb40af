"""FreeCAD's edges as the exact edges of a cam's profile, in the plane of motion and in metres."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ....core.errors import refusal
from ....core.model.cams.profiles import Edge
from ....core.vectors import Array, cross
from ...host.geometry import MM, Plane, array, moved, point_text
from ...host.types import Shape

MEETING = 1e-3 * MM  # ends that are nearer than this are one
_MOST_TILT = 1e-3
_CONICS = ("Part::GeomEllipse", "Part::GeomParabola", "Part::GeomHyperbola")
_STEPS = 200  # along a curve that has no exact spline


def _edge(points: Iterable[complex], knots: Iterable[float] = (), weights: Iterable[float] = ()) -> Edge:
    places = tuple((float(point.real), float(point.imag)) for point in points)
    return Edge(places, tuple(map(float, knots)), tuple(map(float, weights)))


def _spline(curve: Any, first: float, last: float) -> Any:
    """With its first and last poles at its ends."""
    spline = curve.toBSpline() if curve.TypeId == "Part::GeomBezierCurve" else curve.copy()
    if spline.isPeriodic() or (first, last) != (spline.FirstParameter, spline.LastParameter):
        spline.segment(first, last)
    if spline.isPeriodic():
        spline.setNotPeriodic()
    if min(spline.getMultiplicity(1), spline.getMultiplicity(spline.NbKnots)) <= spline.Degree:
        spline.segment(spline.FirstParameter, spline.LastParameter)
    return spline


def _conic(start: complex, leaving: complex, middle: complex, arriving: complex, end: complex) -> Edge:
    """FreeCAD's own conversion only comes near it."""
    apex = start + leaving * cross(end - start, arriving) / cross(leaving, arriving)
    a, b, c = start - middle, apex - middle, end - middle
    weight = abs(cross(c, a)) / (2 * math.sqrt(cross(b, c) * cross(a, b)))
    return _edge((start, apex, end), (0, 0, 0, 1, 1, 1), (1, weight, 1))


def plane_edges(edge: Shape, plane: Plane, placement: Array | None = None) -> list[Edge]:
    """Of one edge, in order. `placement` takes it to the document's axes."""
    curved: Any = edge
    transform = np.eye(4) if placement is None else placement
    if edge.Degenerated or edge.Length * MM <= MEETING:
        return []
    curve, (first, last) = curved.Curve, curved.ParameterRange

    def at(parameter: float) -> complex:
        return plane.flat(moved(transform, array(curved.valueAt(float(parameter)))))

    def way(parameter: float) -> complex:
        return plane.direction(transform[:3, :3] @ array(curved.derivative1At(float(parameter))))

    places = [moved(transform, array(curved.valueAt(float(each)))) for each in np.linspace(first, last, 8)]
    if np.ptp([plane.depth(place) for place in places]) > _MOST_TILT * edge.Length:
        raise refusal("out_of_plane", f"has an edge at {point_text(places[0])} that leaves the plane of motion.")
    if curve.TypeId == "Part::GeomLine":
        return [_edge((at(first), at(last)))]
    if curve.TypeId == "Part::GeomCircle":
        cuts = np.linspace(first, last, 2 if last - first < 1.5 * math.pi else 3)
        return [_edge((at(a), at((a + b) / 2), at(b))) for a, b in pairwise(cuts)]
    if curve.TypeId in _CONICS:
        count = math.ceil((last - first) / 2) if curve.TypeId == _CONICS[0] else 1
        cuts = np.linspace(first, last, count + 1)
        return [_conic(at(a), way(a), at((a + b) / 2), way(b), at(b)) for a, b in pairwise(cuts)]
    if curve.TypeId in ("Part::GeomBSplineCurve", "Part::GeomBezierCurve"):
        spline = _spline(curve, first, last)
        poles = [plane.flat(moved(transform, array(pole))) for pole in spline.getPoles()]
        return [_edge(poles, spline.KnotSequence, spline.getWeights() if spline.isRational() else ())]
    from scipy.interpolate import make_interp_spline  # noqa: PLC0415 - slow to import

    parameters = np.linspace(first, last, _STEPS + 1)  # such as an offset curve
    fitted = make_interp_spline(parameters, np.array([at(each) for each in parameters]), k=5)
    return [_edge(fitted.c, fitted.t)]


def ends_of(edge: Edge) -> tuple[complex, complex]:
    return complex(*edge.points[0]), complex(*edge.points[-1])


def _reversed(edge: Edge) -> Edge:
    knots = tuple(edge.knots[0] + edge.knots[-1] - knot for knot in reversed(edge.knots))
    return Edge(edge.points[::-1], knots, edge.weights[::-1])


def chains(edges: Iterable[Edge], plane: Plane) -> list[list[Edge]]:
    """Each runs one way, and its edges share their ends exactly. The text of a refusal goes on from a name."""
    given = list(edges)
    ends = np.array([ends_of(edge) for edge in given], complex).reshape(-1, 2)
    is_free, found = np.ones(len(given), bool), []
    while is_free.any():
        index = int(is_free.argmax())
        chain, is_free[index] = [given[index]], False
        for _ in range(2):  # from each of its ends
            while True:
                tail = ends_of(chain[-1])[1]
                meeting = np.abs(ends - tail) <= MEETING
                if meeting.sum() > 2:
                    raise refusal("bad_place", f"forks at {point_text(plane.point(tail))}.")
                if not len(following := np.argwhere(meeting & is_free[:, None])):
                    break
                index, end = following[0]
                edge, is_free[index] = _reversed(given[index]) if end else given[index], False
                chain.append(replace(edge, points=(chain[-1].points[-1], *edge.points[1:])))
            chain = [_reversed(edge) for edge in reversed(chain)]
        if abs(ends_of(chain[0])[0] - ends_of(chain[-1])[1]) <= MEETING:
            chain[-1] = replace(chain[-1], points=(*chain[-1].points[:-1], chain[0].points[0]))
        found.append(chain)
    return found


def profile_edges(edges: Iterable[Shape], plane: Plane, placement: Array | None = None) -> tuple[Edge, ...]:
    """Of edges that join in one line, whatever their order. The text of a refusal goes on from a name."""
    found = chains((part for edge in edges for part in plane_edges(edge, plane, placement)), plane)
    if not found:
        raise refusal("bad_place", "has no edges.")
    if len(found) > 1:
        raise refusal("bad_place", f"has a gap: it ends at {point_text(plane.point(ends_of(found[0][-1])[1]))}.")
    return tuple(found[0])
