"""Draws a linkage as a person would: lines with lengths, joined at their ends."""

import cmath
from collections.abc import Mapping

import FreeCAD

import Part
import Sketcher

from ..host.shape_types import Constraint
from ..host.types import Document


class LinkageSketch:
    """Points are named, in millimetres. A link is named by its length, and a pin by its point."""

    def __init__(self, document: Document, points: Mapping[str, complex]) -> None:
        self.sketch = document.addObject("Sketcher::SketchObject", "Sketch")
        self._points = points
        self._vertices: dict[str, tuple[int, int]] = {}
        self._directions: dict[int, complex] = {-1: 1}

    def constrain(self, *arguments: str | float, name: str = "") -> int:
        constraint: Constraint = Sketcher.Constraint(*arguments)
        index = self.sketch.addConstraint(constraint)
        if name and name not in {other.Name for other in self.sketch.Constraints}:
            self.sketch.renameConstraint(index, name)
        return index

    def line(self, start: str, end: str, name: str = "", length: bool = True, construction: bool = False) -> int:
        a, b = self._points[start], self._points[end]
        segment = Part.LineSegment(FreeCAD.Vector(a.real, a.imag), FreeCAD.Vector(b.real, b.imag))
        line = self.sketch.addGeometry(segment, construction)
        self._directions[line] = b - a
        for point, position in ((start, 1), (end, 2)):
            if self._vertices.setdefault(point, (line, position)) != (line, position):
                self.constrain("Coincident", line, position, *self._vertices[point], name=point)
        if length:
            self.constrain("Distance", line, abs(b - a), name=name)
        return line

    def ground(self, *points: str) -> None:
        for point in points:
            place = complex(self._points[point])
            if place:
                self.constrain("DistanceX", *self._vertices[point], place.real, name=f"{point}_x")
                self.constrain("DistanceY", *self._vertices[point], place.imag, name=f"{point}_y")
            else:
                self.constrain("Coincident", *self._vertices[point], -1, 1, name=point)

    def on_line(self, point: str, line: int, name: str = "", at_distance_from: str = "") -> None:
        self.constrain("PointOnObject", *self._vertices[point], line, name=name)
        if at_distance_from:
            distance = abs(self._points[point] - self._points[at_distance_from])
            self.constrain("Distance", *self._vertices[at_distance_from], *self._vertices[point], distance)

    def angle(self, line: int, name: str, against: int = -1) -> str:
        """Returns the constraint as an expression spells it."""
        self.constrain(
            "Angle", against, line, cmath.phase(self._directions[line] / self._directions[against]), name=name
        )
        self.sketch.Document.recompute()
        return f"{self.sketch.Name}.Constraints.{name}"
