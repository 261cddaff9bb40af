"""The outline that a pick on a cam is part of. The text of a refusal goes on from the item's label."""

import contextlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ....core.cams.seating import Tip, seat
from ....core.cams.stretches import Boundary
from ....core.errors import InputError, refusal
from ....core.model.cams.profiles import CamEdges, Edge, boundary_of
from ...host.geometry import Plane, array, as_vector
from ...host.types import Shape
from ...reading.shapes.profile_edges import MEETING, chains, ends_of, plane_edges
from .followers import MOST_TILT, Nose
from .picks import Pick, depths_of

_LEVEL = 1e-3  # millimetres


class Outline(NamedTuple):
    edges: list[Edge]
    others: list[list[Edge]]  # of the same section
    is_solid: bool


def boundary(edges: Iterable[Edge]) -> Boundary:
    return boundary_of(CamEdges(edges=tuple(edges)))


def distance(edges: Iterable[Edge], point: complex) -> float:
    return seat(boundary(edges), Tip(point, 0.0, None, True, False)).gap


def is_closed(edges: list[Edge]) -> bool:
    return edges[0].points[0] == edges[-1].points[-1]


def _flattened(edges: Iterable[Shape], plane: Plane) -> list[Edge]:
    return [part for edge in edges for part in plane_edges(edge, plane)]


def _is_side(face: Shape, plane: Plane) -> bool:
    left, right, bottom, top = face.ParameterRange
    places = ((left + share * (right - left), bottom + share**2 * (top - bottom)) for share in (0.2, 0.5, 0.9))
    return all(abs(array(face.normalAt(*place)) @ plane.normal) <= MOST_TILT for place in places)


def _rim(face: Shape, plane: Plane) -> list[Shape]:
    """The edges at one end of a side face: the longer one, since a step or a hole may break the other."""
    edges = [(edge, depths_of(edge, plane)) for edge in face.Edges if not edge.Degenerated]
    rims = [
        [edge for edge, ends in edges if max(abs(end - level) for end in ends) < _LEVEL]
        for level in depths_of(face, plane)
    ]
    return max(rims, key=lambda rim: round(sum(edge.Length for edge in rim), 6))


def side_edges(solid: Shape, plane: Plane, depth: float) -> list[Edge]:
    spans = ((face, depths_of(face, plane)) for face in solid.Faces)
    sides = [face for face, (low, high) in spans if low < depth < high and _is_side(face, plane)]
    return _flattened((edge for face in sides for edge in _rim(face, plane)), plane)


def _sections(solid: Shape, plane: Plane, depth: float) -> Iterable[list[Edge]]:
    """By the faces' own edges first, as a cut through a spline only comes near it."""
    yield side_edges(solid, plane, depth)
    sliced: Any = solid
    wires = sliced.slice(as_vector(plane.normal), depth + float(plane.origin @ plane.normal))
    yield _flattened((edge for wire in wires for edge in wire.Edges), plane)


def _without_spokes(edges: list[Edge]) -> list[Edge]:
    """Those that lie on loops."""
    while edges:
        ends = np.array([ends_of(edge) for edge in edges])
        is_met = (np.abs(ends[:, :, None] - ends.ravel()) <= MEETING).sum(axis=2).min(axis=1) > 1
        if is_met.all():
            break
        edges = [edge for edge, is_kept in zip(edges, is_met, strict=True) if is_kept]
    return edges


def _joined_to(own: list[Edge], edges: list[Edge]) -> list[Edge]:
    found, rest = list(own), [edge for edge in edges if edge not in own]
    for edge in found:  # which grows
        met = [other for other in rest if any(abs(a - b) <= MEETING for a in ends_of(edge) for b in ends_of(other))]
        found += met
        rest = [other for other in rest if other not in met]
    return found


def _of_wires(pick: Pick, plane: Plane) -> list[list[Edge]]:
    edges = _flattened(pick.whole.Edges, plane)
    if pick.element is None or not (own := _flattened(pick.element.Edges, plane)):
        return chains(edges, plane)
    if pick.element.ShapeType == "Face" or is_closed(chains(own, plane)[0]):
        return chains(own, plane)
    joined = _joined_to(own, edges)
    looped = _without_spokes(joined)
    try:
        return chains(looped if own[0] in looped else joined, plane)
    except InputError as error:
        fix = "Make the lines that are no part of its profile construction geometry."
        raise refusal("bad_place", f"has a profile that {error.finding.text} {fix}") from None


def _marks(pick: Pick, plane: Plane) -> list[complex]:
    """Points of the outline that is meant. None if any will do."""
    if pick.element is None or (pick.element.ShapeType == "Face" and not _is_side(pick.element, plane)):
        return []
    edges = _rim(pick.element, plane) if pick.element.ShapeType == "Face" else pick.element.Edges
    points = [edge.discretize(Number=3)[1] for edge in edges[:1]] or [pick.element.Vertexes[0].Point]
    return [plane.flat(array(point)) for point in points]


def outline_of(pick: Pick, plane: Plane, nose: Nose, depth: float) -> Outline:
    """A solid is cut at that depth. Of the outlines of a whole part, it is the one that the follower is nearest to."""
    marks = _marks(pick, plane)

    def miss(edges: list[Edge]) -> float:
        if marks:
            return distance(edges, marks[0])
        return abs(seat(boundary(edges), Tip(nose.at, nose.radius, nose.face, False, False)).gap)

    if not pick.whole.Solids:
        if not (found := _of_wires(pick, plane)):
            raise refusal("bad_place", f"finds no curve on '{pick.link}'. Pick an edge of the cam's profile.")
        nearest = min(found, key=miss)
        return Outline(nearest, [edges for edges in found if edges is not nearest], False)
    for edges in _sections(pick.whole, plane, depth):
        with contextlib.suppress(InputError):
            found = chains(edges, plane)
            if found and is_closed(nearest := min(found, key=miss)) and (not marks or miss(nearest) <= 10 * MEETING):
                return Outline(nearest, [edges for edges in found if edges is not nearest], True)
    raise refusal(
        "bad_place",
        f"finds no outline of '{pick.link}' in the plane of motion there. Pick the face that the follower runs on.",
    )


def is_hole(outline: Outline) -> bool:
    """Whether a solid lies outside it."""
    point = ends_of(outline.edges[0])[0]

    def surrounds(edges: list[Edge]) -> bool:
        spokes = boundary(edges).sampled().point - point
        return is_closed(edges) and abs(np.angle(spokes[1:] / spokes[:-1]).sum()) > np.pi

    return outline.is_solid and sum(map(surrounds, outline.others)) % 2 == 1
