"""The shapes that the two picks of a cam stand for. The text of a refusal goes on from the item's label."""

from typing import NamedTuple

import FreeCAD  # noqa: F401 - importing Part before it crashes

import numpy as np
import Part

from ....core.errors import InputError, refusal
from ....core.vectors import Array
from ...host.geometry import Plane, array, as_matrix, matrix
from ...host.types import Shape, Sketch
from ...objects.lookup import source_of
from ...objects.references import tree_of
from ...objects.types import Analysis
from ...reading.linkage_found import Reading, Reference
from ...reading.parts.posed import PosedTree
from ...reading.sketch.asked import element_of, is_whole_sketch
from ...reading.sketch.elements import WHOLE, is_sketch, key_of, name_of, points_of
from ...reading.sketch.links.picked_solids import picked_solid


class Pick(NamedTuple):
    """In the document's axes, and in the pose that is analysed."""

    link: str
    element: Shape | None  # None for a whole part or sketch
    whole: Shape  # all that it is a piece of


def depths_of(shape: Shape, plane: Plane) -> tuple[float, float]:
    """The least and the greatest, in millimetres."""
    edges = (edge for edge in shape.Edges if not edge.Degenerated)
    points = [
        *(vertex.Point for vertex in shape.Vertexes),
        *(point for edge in edges for point in edge.discretize(Number=9)),
    ]
    depths = [plane.depth(array(point)) for point in points] or [0.0]
    return min(depths), max(depths)


def _placed(shape: Shape, transform: Array) -> Shape:
    if np.array_equal(transform, np.eye(4)):
        return shape
    placed = shape.copy()
    placed.transformShape(as_matrix(transform))
    return placed


def _link_of(reading: Reading, sketch: Sketch, number: int) -> str | None:
    try:
        return reading.locate(Reference(sketch, "", name_of(sketch, number), key_of(sketch, number)), np.zeros(3)).link
    except InputError:
        return None


def _in_sketch(reading: Reading, sketch: Sketch, picked: Reference) -> Pick:
    geometry, placement = sketch.Geometry, matrix(sketch.getGlobalPlacement())
    curves = [number for number, each in enumerate(geometry) if each.TypeId != "Part::GeomPoint"]
    drawn, shape = [number for number in curves if not sketch.getConstruction(number)], None
    if is_whole_sketch(picked):
        links = {_link_of(reading, sketch, number) for number in drawn}
        if len(links) != 1 or (link := links.pop()) is None:
            raise refusal("bad_place", f"is on the whole of '{sketch.Label}'. Pick one of its curves or points.")
    else:
        link, element = reading.locate(picked, np.zeros(3)).link, element_of(picked)
        if element is not None and element.number >= 0:
            own = geometry[element.number]
            shape = own.toShape() if element.position == WHOLE else Part.Vertex(points_of(own)[element.position])
            drawn = drawn if element.number in drawn else [number for number in curves if number not in drawn]
    edges = [geometry[number].toShape() for number in drawn if _link_of(reading, sketch, number) == link]
    return Pick(link, None if shape is None else _placed(shape, placement), _placed(Part.Compound(edges), placement))


def pick_of(analysis: Analysis, reading: Reading, picked: Reference) -> Pick:
    if is_sketch(analysis.Source) and is_sketch(picked.target):
        return _in_sketch(reading, picked.target, picked)
    link = reading.locate(picked, np.zeros(3)).link
    solid = picked_solid(picked) if is_sketch(analysis.Source) else None
    tree = tree_of(source_of(analysis)) if solid is None else PosedTree([solid], may_split=False)
    spot = None if tree is None or picked.target is None else tree.find(picked.target, picked.subname)
    if tree is None or spot is None or (whole := tree.element(spot.subname, "")) is None:
        raise refusal("bad_place", "is on something that has no shape. Pick a face, an edge or a vertex.")
    element = tree.element(spot.subname, spot.element) if spot.element else None
    if element is not None and element.ShapeType not in ("Vertex", "Edge", "Face"):
        whole, element = element, None
    placement = reading.closing.get(spot.part, np.eye(4)) @ tree.above
    return Pick(link, None if element is None else _placed(element, placement), _placed(whole, placement))
