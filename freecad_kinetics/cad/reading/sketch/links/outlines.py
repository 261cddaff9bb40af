"""What a link is drawn as, beside straight bars: arcs, and plates with their holes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import FreeCAD  # noqa: F401 - importing Part before it crashes

import Part

from .....core.errors import listing
from .....core.findings import Finding
from ....host.geometry import MM, as_matrix
from ....host.types import Shape
from ...linkage_found import left_out
from ..elements import Element
from ..motion.bodies import Body, Stroke, in_loops
from ..motion.tracing import Traced

_MOST_LOOPS = 200  # that are tried, of all the ways round a figure with lines across it
_SYMBOL = 0.25  # of a link's reach: a smaller circle round its fixed pivot only marks that


@dataclass
class Drawn:
    """Of one link, in the document's axes and millimetres."""

    plates: list[Shape] = field(default_factory=list)
    curves: list[Shape] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)  # that those are made of, and that so are no bars


class _Loop(NamedTuple):
    strokes: list[Stroke]
    face: Shape
    body: Body | None  # None for a circle or an ellipse, which shows only where its centre goes


def _ways_round(strokes: list[Stroke]) -> Iterator[list[Stroke]]:
    def onward(path: list[Stroke], nodes: list[int], rest: list[Stroke]) -> Iterator[list[Stroke]]:
        for stroke in rest:
            if nodes[-1] in stroke.nodes and all(stroke is not taken for taken in path):
                following = sum(stroke.nodes) - nodes[-1]
                if following == nodes[0]:
                    yield [*path, stroke]
                elif following not in nodes:
                    yield from onward([*path, stroke], [*nodes, following], rest)

    while strokes := in_loops(strokes):
        first, *strokes = strokes
        yield from onward([first], list(first.nodes), strokes)


def _lies_within(inner: Shape, outer: Shape) -> bool:
    return inner.BoundBox.intersect(outer.BoundBox) and inner.common(outer).Area > 0.999 * inner.Area


class Outlines:
    def __init__(self, traced: Traced) -> None:
        self._traced, self._figure = traced, traced.figure
        self.of = {body: Drawn() for body in traced.links}
        self._paths: list[str] = []
        self._on_pivots: list[str] = []
        strokes = {body: self._strokes_of(body) for body in traced.links}
        closed = [
            stroke
            for stroke in self._figure.strokes
            if len(stroke.nodes) == 1 and self._holders(stroke.nodes) and not self._is_a_path(stroke)
        ]
        loops = [_Loop([stroke], face, None) for stroke in closed if (face := self._face([stroke])) is not None]
        for body, own in strokes.items():
            if loops or not all(stroke.is_straight for stroke in own):
                loops += self._loops(body, own)
        loops.sort(key=lambda loop: -loop.face.Area)
        for index, loop in enumerate(loops):
            self._add(loop, loops[index + 1 :])
        for body, drawn in self.of.items():
            for stroke in strokes[body]:
                if not stroke.is_straight and stroke.element not in drawn.elements:
                    drawn.curves.append(self._edge(stroke))
                    drawn.elements.append(stroke.element)

    def _holders(self, nodes: tuple[int, ...]) -> list[Body]:
        return [body for body in self.of if all(self._figure.holds(body, node) for node in nodes)]

    def _strokes_of(self, body: Body) -> list[Stroke]:
        """Those with two ends, each once however often it was drawn."""
        distinct = {}
        for stroke in self._figure.strokes:
            is_still = all(self._figure.holds(self._figure.ground, node) for node in stroke.nodes)
            if len(stroke.nodes) == 2 and not is_still and self._holders(stroke.nodes)[:1] == [body]:
                middle = () if stroke.is_straight else self._edge(stroke).CenterOfMass
                distinct[frozenset(stroke.nodes), *(round(value, 5) for value in middle)] = stroke
        return list(distinct.values())

    def _is_a_path(self, circle: Stroke) -> bool:
        """One with a joint on its rim was drawn to give that its distance."""
        joints = {contact.node for contact in self._traced.contacts}
        for constraint, elements in self._figure.constraints:
            is_on_it = constraint.Type == "PointOnObject" and elements[1] == circle.element
            if is_on_it and self._figure.node_of.get(elements[0]) in joints:
                self._paths.append(self._traced.name(circle.element))
                return True
        return False

    def _edge(self, stroke: Stroke) -> Shape:
        drawing = self._figure.samples.drawings[stroke.element.sketch]
        edge = drawing.geometry[stroke.element.number].toShape()
        edge.transformShape(as_matrix(drawing.frame))
        return edge

    def _face(self, strokes: list[Stroke]) -> Shape | None:
        """None if they cross each other, or enclose nothing."""
        try:
            face: Shape = Part.Face(Part.Wire([self._edge(stroke) for stroke in strokes]))
        except Part.OCCError:
            return None
        return face if face.isValid() and face.Area > 0 else None

    def _loops(self, body: Body, strokes: list[Stroke]) -> Iterator[_Loop]:
        """The largest first, so that a line across an outline is left over."""
        while True:
            ways = islice(_ways_round(strokes), _MOST_LOOPS)
            loops = [_Loop(way, face, body) for way in ways if (face := self._face(way)) is not None]
            if not loops:
                return
            yield (largest := max(loops, key=lambda loop: loop.face.Area))
            strokes = [stroke for stroke in strokes if all(stroke is not taken for taken in largest.strokes)]

    def _add(self, loop: _Loop, smaller: list[_Loop]) -> None:
        """As a hole, in each plate that it lies within and moves with; or else as a plate."""
        elements, is_hole = [stroke.element for stroke in loop.strokes], False
        for body in [loop.body] if loop.body else self._holders(loop.strokes[0].nodes):
            drawn = self.of[body]
            for index, plate in enumerate(drawn.plates):
                if not self._joins_joints(loop) and _lies_within(loop.face, plate):
                    drawn.plates[index], is_hole = plate.cut(loop.face), True
                    drawn.elements += elements
        if is_hole or (owner := loop.body or self._carrier(loop)) is None:
            return
        if all(stroke.is_straight for stroke in loop.strokes):
            holes = (other for other in smaller if owner in self._holders(other.strokes[0].nodes))
            if self._joins_joints(loop) or not any(_lies_within(hole.face, loop.face) for hole in holes):
                return
        self.of[owner].plates.append(loop.face)
        self.of[owner].elements += elements

    def _joins_joints(self, loop: _Loop) -> bool:
        """Whether it is a frame of bars."""
        joints = {contact.node for contact in self._traced.contacts}
        return all(stroke.is_straight for stroke in loop.strokes) and any(
            joints.issuperset(stroke.nodes) for stroke in loop.strokes
        )

    def _carrier(self, loop: _Loop) -> Body | None:
        """Of the links that meet at a circle's centre, the one that it was constrained to."""
        figure, circle = self._figure, loop.strokes[0]
        holders, center = self._holders(circle.nodes), circle.nodes[0]
        if figure.holds(figure.ground, center):
            reach = max(
                abs(figure.nodes[end][0] - figure.nodes[center][0]) for body in holders for end in figure.ends(body)
            )
            if loop.face.Area**0.5 * MM > 2 * _SYMBOL * reach:
                self._on_pivots.append(self._traced.name(circle.element))
            return None
        partners = {circle.element}
        for constraint, elements in figure.constraints:
            lines = {element.whole for element in elements}
            if constraint.Type in ("Coincident", "PointOnObject") and circle.element in lines:
                partners |= lines
        return max(holders, key=lambda body: any(line.element in partners for line in body.lines))

    def findings(self) -> list[Finding]:
        findings = left_out("filler_lines", self._paths, "as only the path of a joint")
        if self._on_pivots:
            text = (
                f"Not weighed, as a circle round a fixed pivot cannot be seen to turn: {listing(self._on_pivots)}. "
                "For a wheel, give its link the mass and inertia. Or else make the circle construction geometry."
            )
            findings.append(Finding("ignored_geometry", text, self._on_pivots))
        return findings
