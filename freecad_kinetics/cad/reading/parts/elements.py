"""The point and the direction that a picked vertex, edge or face stands for."""

from typing import NamedTuple

import FreeCAD  # noqa: F401 - importing Part before it crashes

import numpy as np
import Part

from ....core.vectors import Array
from ...host.geometry import array, length, moved
from ...host.types import Shape
from ..shapes.faces import round_of
from .tree import PartTree, Spot, is_datum

_MOST_EDGES = 4  # of a picked face, to tell which part it lies on


class Mark(NamedTuple):
    """In the document's axes and millimetres."""

    kind: str  # "point", "line", "plane" or "round"
    point: Array
    direction: Array  # along a line or an axis, or normal to a plane; zero for a point
    radius: float = 0.0


def middle_of(shape: Shape) -> Array:
    """For anything round, its centre or a point on its axis."""
    if shape.ShapeType == "Vertex":
        return array(shape.Point)
    if shape.ShapeType not in ("Edge", "Face"):
        return array(shape.CenterOfGravity)
    geometry = shape.Curve if shape.ShapeType == "Edge" else shape.Surface
    kind, center = type(geometry).__name__, array(shape.CenterOfMass)
    if kind in ("Cylinder", "Cone"):
        origin, axis = array(geometry.Center), array(geometry.Axis)
        return np.asarray(origin + ((center - origin) @ axis) * axis)
    return array(geometry.Center) if kind in ("Circle", "Sphere", "Toroid") else center


def mark_of(shape: Shape) -> Mark:
    if shape.ShapeType in ("Edge", "Face"):
        geometry = shape.Curve if shape.ShapeType == "Edge" else shape.Surface
        kind = type(geometry).__name__.removesuffix("Segment")
        if kind in ("Circle", "Cylinder", "Cone", "Toroid"):
            return Mark("round", middle_of(shape), array(geometry.Axis), getattr(geometry, "Radius", 0.0))
        if kind == "Plane":
            return Mark("plane", middle_of(shape), array(geometry.Axis))
        if kind == "Line":
            return Mark("line", middle_of(shape), array(geometry.Direction))
        if shape.ShapeType == "Face" and (fitted := round_of(shape)) is not None:
            return Mark("round", fitted.middle, fitted.axis, fitted.radius)
    return Mark("point", middle_of(shape), np.zeros(3))


def part_under(tree: PartTree, picked: Shape, parts: list[str]) -> str:
    """The one on whose surface a vertex, an edge or a face lies."""
    points = [point for edge in picked.Edges[:_MOST_EDGES] for point in edge.discretize(Number=3)]
    vertices = list(map(Part.Vertex, points)) or picked.Vertexes

    def distance(part: str) -> float:
        shape = Part.getShape(*tree.pick_of(part), needSubElement=True)
        skin = Part.Compound(shape.Faces)  # a point inside a solid would be at no distance from it
        return float(sum(vertex.distToShape(skin)[0] for vertex in vertices))

    return min(parts, key=distance)


def _mark_of_datum(tree: PartTree, subname: str) -> Mark:
    frame, type_id = tree.placement(subname), tree.placed_at(subname).TypeId
    if "Line" in type_id:  # an origin's axis runs along its own x, and a datum line along its z
        return Mark("line", frame[:3, 3], frame[:3, 0 if type_id == "App::Line" else 2])
    if "Plane" in type_id:
        return Mark("plane", frame[:3, 3], frame[:3, 2])
    return Mark("point", frame[:3, 3], np.zeros(3))


def mark_at(tree: PartTree, spot: Spot) -> Mark | None:
    """None for a whole part. Raises `LookupError` if what was picked is gone."""
    obj = tree.object_at(spot.subname)
    if obj is not None and is_datum(obj):
        return _mark_of_datum(tree, spot.subname)
    if obj is not None and (not spot.element or spot.element.startswith("Solid")):
        return None
    if obj is None or (shape := tree.element(spot.subname, spot.element)) is None:
        raise LookupError(spot.element)
    mark = mark_of(shape)
    direction = tree.above[:3, :3] @ mark.direction
    return mark._replace(point=moved(tree.above, mark.point), direction=direction / (length(direction) or 1.0))
