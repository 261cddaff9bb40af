"""Draws the solids of parts that FreeCAD shows only as pieces of a larger object."""

from functools import lru_cache

from pivy import coin

from ...cad.interface import Shape, Solid, rgb
from ...core.vectors import Array

_FINENESS = 2e-3  # of a solid's size
_CREASE = 0.5  # radians between triangles, above which they meet in an edge


@lru_cache(maxsize=256)
def _triangles(shape: Shape) -> tuple[list[tuple[float, ...]], list[int]]:
    """Of a copy, since meshing a shape stores the mesh in it."""
    points, triangles = shape.copy().tessellate(_FINENESS * shape.BoundBox.DiagonalLength)
    return [tuple(point) for point in points], [index for triangle in triangles for index in (*triangle, -1)]


def _solid_node(solid: Solid) -> coin.SoSeparator:
    node, place = coin.SoSeparator(), coin.SoMatrixTransform()
    coordinates, faces = coin.SoCoordinate3(), coin.SoIndexedFaceSet()
    points, indices = _triangles(solid.shape)
    place.matrix.setValue(coin.SbMatrix(solid.transform.T.tolist()))
    coordinates.point.setValues(0, len(points), points)
    faces.coordIndex.setValues(0, len(indices), indices)
    for child in (place, coordinates, faces):
        node.addChild(child)
    return node


class StandIn:
    """The solids of one link."""

    def __init__(self, solids: list[Solid], colour: str, transparency: float) -> None:
        self.switch, self._motion = coin.SoSwitch(), coin.SoMatrixTransform()
        node, material = coin.SoSeparator(), coin.SoMaterial()
        material.diffuseColor.setValue(*rgb(colour))
        material.transparency.setValue(transparency)
        for child in (self._motion, material, *map(_solid_node, solids)):
            node.addChild(child)
        self.switch.addChild(node)
        self.set_hidden(False)

    def set_hidden(self, hidden: bool) -> None:
        self.switch.whichChild = -1 if hidden else 0

    def move(self, transform: Array) -> None:
        self._motion.matrix.setValue(coin.SbMatrix(transform.T.tolist()))


class StandIns:
    """Clicks go through them, and they lie just in front of the faces that they copy."""

    def __init__(self) -> None:
        self.root, self.shown = coin.SoSeparator(), coin.SoGroup()
        unpickable, hints, offset = coin.SoPickStyle(), coin.SoShapeHints(), coin.SoPolygonOffset()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, _CREASE
        offset.factor, offset.units = -1.0, -4.0
        for node in (unpickable, hints, offset, self.shown):
            self.root.addChild(node)

    def add(self, solids: list[Solid], colour: str, transparency: float = 0.0) -> StandIn:
        stand_in = StandIn(solids, colour, transparency)
        self.shown.addChild(stand_in.switch)
        return stand_in

    def clear(self) -> None:
        self.shown.removeAllChildren()
