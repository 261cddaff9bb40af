"""What kind of follower a pick is: a roller, a flat face or a knife edge."""

from typing import NamedTuple

import numpy as np

from ....core.errors import refusal
from ...host.geometry import MM, Plane, array, cross3, line_angle
from ...reading.parts.elements import mark_of
from .picks import Pick, depths_of

MOST_TILT = 1e-3
_FIX = "After the cam, pick a roller's round face or edge, a flat face or a straight edge, or a knife edge."


class Nose(NamedTuple):
    """In the plane, and in metres."""

    at: complex
    radius: float = 0.0
    face: complex | None = None
    is_domed: bool = False  # it touches at a point, and not along a line

    @property
    def kind(self) -> str:
        return "flat face" if self.face is not None else "roller" if self.radius else "knife edge"


def _unit(way: complex) -> complex:
    """The same whichever way FreeCAD has the edge or the face run."""
    return way / abs(way) * float(np.sign(max(way.real, way.imag, key=lambda part: round(abs(part), 9))))


def nose_of(pick: Pick, plane: Plane) -> Nose:
    if (shape := pick.element) is None:
        if len(pick.whole.Edges) == 1:
            return nose_of(pick._replace(element=pick.whole.Edges[0]), plane)
        raise refusal("bad_place", f"is on the whole of '{pick.link}'. {_FIX}")
    mark, surface = mark_of(shape), type(shape.Surface).__name__ if shape.ShapeType == "Face" else ""
    at = plane.flat(mark.point)
    if shape.ShapeType == "Vertex":
        return Nose(at)
    if surface == "Sphere":
        return Nose(plane.flat(array(shape.Surface.Center)), shape.Surface.Radius * MM, is_domed=True)
    if mark.kind != "point" and surface not in ("Cone", "Toroid"):
        is_axial = line_angle(mark.direction, plane.normal) <= MOST_TILT
        is_level = abs(mark.direction @ plane.normal) <= MOST_TILT
        if is_axial and mark.kind != "plane":
            return Nose(at, mark.radius * MM)
        if is_level and mark.kind == "line":
            return Nose(at, face=_unit(plane.direction(mark.direction)))
        if is_level and (mark.kind == "plane" or shape.ShapeType == "Edge"):  # or the rim of a round tappet
            return Nose(at, face=_unit(plane.direction(cross3(plane.normal, mark.direction))))
    raise refusal("bad_place", f"is on a place of '{pick.link}' that cannot follow a cam in this plane. {_FIX}")


def reach_of(pick: Pick, plane: Plane) -> tuple[float, float]:
    """The depths between which it can touch. An edge stands for the face beside it, and an end face for its part."""
    if pick.element is None:
        return depths_of(pick.whole, plane)
    low, high = depths_of(pick.element, plane)
    if high - low > MOST_TILT or not pick.whole.Faces or pick.element.ShapeType == "Vertex":
        return low, high
    middle = pick.element.Edges[0].discretize(Number=3)[1]
    beside = [
        depths_of(face, plane)
        for face in pick.whole.Faces
        if any(
            abs(edge.Length - pick.element.Edges[0].Length) < 1e-6
            and edge.discretize(Number=3)[1].distanceToPoint(middle) < 1e-6
            for edge in face.Edges
            if not edge.Degenerated
        )
    ]
    return max(beside, key=lambda ends: ends[1] - ends[0], default=(low, high))
