"""Draws a mechanism as a sketch that can be dragged and re-dimensioned."""

import cmath
from collections.abc import Iterable
from typing import TypeAlias, cast

import FreeCAD

import Part
import Sketcher

from ...core.equations.linkage import Pair
from ...core.inner import bars_of, linkage_of
from ...core.model.cams.cam import Cam
from ...core.model.cams.profiles import CamCircle, CamLift
from ...core.model.mechanism import Mechanism
from ..host.geometry import MM
from ..host.shape_types import Constraint, Geometry
from ..host.types import Sketch, Vector
from ..reading.sketch.elements import CENTER, END, START

Vertex: TypeAlias = tuple[int, int]  # a piece of geometry, and one of its points


def _vector(point: complex) -> Vector:
    return cast(Vector, FreeCAD.Vector(point.real / MM, point.imag / MM, 0))


class Drafter:
    """Each link gets its own rigid set of lines, and joints become constraints between those."""

    def __init__(self, sketch: Sketch, mechanism: Mechanism) -> None:
        self._sketch, self._linkage = sketch, linkage_of(mechanism)
        self._constraints: list[Constraint] = []
        self._vertices: dict[int, dict[complex, Vertex]] = {}
        self._bases: dict[int, tuple[int, complex]] = {0: (-1, 1 + 0j)}
        self.lines: dict[int, list[int]] = {link: [] for link in range(len(self._linkage.bodies))}
        self.guides: dict[str, int] = {}
        self.followers: dict[str, int] = {}  # the roller or the flat face of each cam
        scope = self._linkage.scope
        for link in mechanism.links:
            if index := scope.links[link.name]:  # not the ground
                first = scope.place(link.points[0], "") if link.points else self._linkage.bodies[index].center
                self._draw_link(index, bars_of(link, scope), first)
        for pair in self._linkage.pairs:
            if not (pair.is_cylinder or pair.contact):  # a cylinder holds nothing
                self._draw_joint(pair)
        for joint in mechanism.joints:
            if isinstance(joint, Cam):
                self._draw_cam(joint)

    def _draw_link(self, link: int, bars: Iterable[tuple[complex, complex]], first: complex) -> None:
        for start, end in bars:
            self._line(link, start, end, construction=False)
        if link not in self._bases:  # a block: a short line gives it an angle
            sliding = (pair for pair in self._linkage.pairs if pair.slides and not pair.contact)
            axis = next((pair.effort.force for pair in sliding if pair.second == link), 1)
            self._line(link, first, first + axis * self._linkage.size / 6, construction=False)

    def _constrain(self, *arguments: str | float, name: str = "") -> None:
        self._constraints.append(Sketcher.Constraint(*arguments))
        self._constraints[-1].Name = name

    def _add(self, link: int, geometry: Geometry, construction: bool) -> int:
        self.lines[link].append(self._sketch.addGeometry(geometry, construction))
        return self.lines[link][-1]

    def _line(self, link: int, start: complex, end: complex, construction: bool = True) -> int:
        known = self._vertices.setdefault(link, {})
        if known and start not in known and end not in known:
            self.vertex(link, start)
        line = self._add(link, Part.LineSegment(_vector(start), _vector(end)), construction)
        if start not in known or end not in known:
            name = self._linkage.bodies[link].name
            names_the_link = link not in self._bases and name.isidentifier()
            self._constrain("Distance", line, abs(end - start) / MM, name=name if names_the_link else "")
            base, direction = self._bases.setdefault(link, (line, end - start))
            if base != line:
                self._constrain("Angle", base, line, cmath.phase((end - start) / direction))
        for point, position in ((start, START), (end, END)):
            if known.setdefault(point, (line, position)) != (line, position):
                self._constrain("Coincident", line, position, *known[point])
        return line

    def vertex(self, link: int, point: complex) -> Vertex:
        known = self._vertices.setdefault(link, {})
        if point not in known and link:
            self._line(link, min(known, key=lambda other: abs(other - point)), point)
        elif point not in known:
            known[point] = (self._add(0, Part.Point(_vector(point)), construction=True), START)
            self._constrain("DistanceX", *known[point], point.real / MM)
            self._constrain("DistanceY", *known[point], point.imag / MM)
        return known[point]

    def _draw_joint(self, pair: Pair) -> None:
        if pair.slides == ():
            self._constrain("Coincident", *self.vertex(pair.first, pair.at), *self.vertex(pair.second, pair.at))
        elif pair.slides:
            self.vertex(pair.first, pair.at)
            guide = self.guides[pair.name] = self._line(
                pair.first, pair.at, pair.at + 0.77 * self._linkage.size * pair.effort.force
            )
            if pair.is_lower:
                self._constrain("PointOnObject", *self.vertex(pair.second, pair.at), guide)
        if any(unit == (0, 1) for unit in pair.reactions):
            (first, along_first), (second, along_second) = self._bases[pair.first], self._bases[pair.second]
            self._constrain("Angle", first, second, cmath.phase(along_second / along_first))

    def _circle(self, link: int, center: complex, radius: float) -> int:
        vertex = self.vertex(link, center)
        circle = self._add(link, Part.Circle(_vector(center), FreeCAD.Vector(0, 0, 1), radius / MM), construction=False)
        self._constrain("Coincident", circle, CENTER, *vertex)
        self._constrain("Radius", circle, radius / MM)
        return circle

    def _draw_cam(self, cam: Cam) -> None:
        """The Sketcher can keep a follower on a circle. Any other profile is drawn in a sketch of its own."""
        scope, pair = self._linkage.scope, self._linkage.pair(cam.name)
        point, size = self.vertex(pair.second, pair.at), scope.profiles[cam.name].size
        if cam.face is not None:
            end = pair.at + cmath.rect(0.31 * size, cam.face)
            self.followers[cam.name] = self._line(pair.second, pair.at, end, construction=False)
        elif cam.radius:
            self.followers[cam.name] = self._circle(pair.second, pair.at, cam.radius)
        if isinstance(cam.profile, CamCircle):
            center = scope.place(cam.profile.center, "")
            circle = self._circle(pair.first, center, abs(scope.profiles[cam.name].sampled().point[0] - center))
            if cam.face is None and (cam.groove or not cam.radius):
                self._constrain("PointOnObject", *point, circle)
            else:
                self._constrain("Tangent", self.followers[cam.name], circle)
        elif not isinstance(cam.profile, CamLift):  # its points go where this line goes
            self.vertex(pair.first, pair.at)
            self.guides[cam.name] = self._line(pair.first, pair.at, pair.at + 0.23 * size)

    def finish(self) -> None:
        self._sketch.addConstraint(self._constraints)
        if self._sketch.solve():  # redundant joints make redundant constraints, which the Sketcher refuses
            self._sketch.autoRemoveRedundants(True)
        self._sketch.recompute()
