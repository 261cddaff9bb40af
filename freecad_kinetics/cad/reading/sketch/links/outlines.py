"""What a link is drawn as, beside straight bars: arcs, and plates with their holes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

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
from .plates import Loop, Nest

_MOST_LOOPS = 200  # that are tried, of all the ways round a figure with lines across it
_SYMBOL = 0.25  # of a link's reach: a smaller circle round its fixed pivot only marks that
_TOUCHING = 1e-5  # millimetres


@dataclass
class Drawn:
    """Of one link, in the document's axes and millimetres."""

    plates: list[Shape] = field(default_factory=list)
    curves: list[Shape] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)  # that those are made of, and that so are no bars
    covered: list[Shape] = field(default_factory=list)  # the plates before their holes were cut
    guesses: dict[tuple[str, str], None] = field(default_factory=dict)  # an element's name, and how it was taken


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


class Outlines:
    def __init__(self, traced: Traced) -> None:
        self._traced, self._figure = traced, traced.figure
        self.of = {body: Drawn() for body in traced.links}
        self._paths: list[str] = []
        self._on_pivots: list[str] = []
        self._joints = {contact.node for contact in traced.contacts}
        self._twins: dict[Element, list[Element]] = {}  # all that are drawn in the same place, itself among them
        self._strokes = {body: self._strokes_of(body) for body in traced.links}
        circles = self._circles()
        self._loops = {body: list(self._outlines_of(body, circles)) for body in self.of}
        for center in dict.fromkeys(circle.strokes[0].nodes for circle in circles):
            if holders := self._holders(center):
                self._deal([circle for circle in circles if circle.strokes[0].nodes == center], holders)
        nests = {body: Nest(loops) for body, loops in self._loops.items()}
        for body, nest in nests.items():
            self._take(body, nest)
        for body, nest in nests.items():
            self._note_unweighed(body, nest, circles)

    def _holders(self, nodes: tuple[int, ...]) -> list[Body]:
        return [body for body in self.of if all(self._figure.holds(body, node) for node in nodes)]

    def _strokes_of(self, body: Body) -> list[Stroke]:
        """Those with two ends, each once however often it was drawn."""
        alike: dict[tuple[object, ...], list[Stroke]] = {}
        for stroke in self._figure.strokes:
            is_still = all(self._figure.holds(self._figure.ground, node) for node in stroke.nodes)
            if len(stroke.nodes) == 2 and not is_still and self._holders(stroke.nodes)[:1] == [body]:
                middle = () if stroke.is_straight else self._edge(stroke).CenterOfMass
                place = frozenset(stroke.nodes), *(round(value, 5) for value in middle)
                alike.setdefault(place, []).append(stroke)
        for twins in alike.values():
            self._twins[twins[-1].element] = [twin.element for twin in twins]
        return [twins[-1] for twins in alike.values()]

    def _circles(self) -> list[Loop]:
        """And other closed curves, the largest first."""
        figure, circles = self._figure, []
        touches = [contact.touch for contact in self._traced.contacts if contact.touch is not None]
        cams = {touch.curve.element: touch.cam for touch in touches}
        for stroke in figure.strokes:
            if cams.get(stroke.element) is figure.ground:
                continue
            if len(stroke.nodes) > 1:
                continue
            if stroke.element not in cams and self._holders(stroke.nodes) and self._is_a_path(stroke):
                continue
            if (face := self._face([stroke])) is not None:
                is_on_pivot = figure.holds(figure.ground, stroke.nodes[0]) and stroke.element not in cams
                circles.append(Loop([stroke], face, is_on_pivot=is_on_pivot))
        return sorted(circles, key=lambda circle: -circle.face.Area)

    def _is_a_path(self, circle: Stroke) -> bool:
        """One with a joint on its rim was drawn to give that its distance."""
        for constraint, elements in self._figure.constraints:
            is_on_it = constraint.Type == "PointOnObject" and elements[1] == circle.element
            if is_on_it and self._figure.node_of.get(elements[0]) in self._joints:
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

    def _outlines_of(self, body: Body, circles: list[Loop]) -> Iterator[Loop]:
        """The largest first, so that a line across an outline is left over."""
        strokes = self._strokes[body]
        if not circles and all(stroke.is_straight for stroke in strokes) and len(in_loops(strokes)) < 6:
            return  # too few for one outline within another
        while True:
            ways = islice(_ways_round(strokes), _MOST_LOOPS)
            loops = [Loop(way, face) for way in ways if (face := self._face(way)) is not None]
            if not loops:
                return
            largest = max(loops, key=lambda loop: loop.face.Area)
            largest.is_frame = largest.is_straight and self._is_a_frame(largest, body)
            yield largest
            strokes = [stroke for stroke in strokes if all(stroke is not taken for taken in largest.strokes)]

    def _is_a_frame(self, loop: Loop, body: Body) -> bool:
        """Whether a side runs from joint to joint, or another line meets a corner, as in a truss."""
        if any(self._joints.issuperset(stroke.nodes) for stroke in loop.strokes):
            return True
        others = [self._edge(other) for other in self._strokes[body] if all(other is not own for own in loop.strokes)]
        return any(corner.distToShape(edge)[0] < _TOUCHING for edge in others for corner in loop.face.Vertexes)

    def _owners(self, circle: Loop, holders: list[Body]) -> list[Body]:
        """Of the links that meet at its centre, those that it is constrained to by the fewest steps, or else all."""
        ties = [
            {element.whole for element in elements}
            for constraint, elements in self._figure.constraints
            if constraint.Type in ("Coincident", "PointOnObject", "Symmetric")
            and any(self._figure.node_of.get(element) == circle.center for element in elements)
        ]
        own = {
            body: {line.element for line in body.lines if line.drawn} | {each.element for each in self._strokes[body]}
            for body in holders
        }
        reached = {circle.strokes[0].element}
        while further := {element for tie in ties if tie & reached for element in tie if element.number >= 0} - reached:
            reached |= further
            if owners := [body for body in holders if own[body] & reached]:
                return owners
        return holders

    def _surrounds(self, body: Body, circle: Loop) -> bool:
        return any(circle.lies_within(loop) for loop in self._loops[body] if not loop.is_on_pivot)

    def _holes(self, body: Body, circles: list[Loop]) -> list[Loop]:
        return [circle for circle in circles if circle in self._loops[body] and self._surrounds(body, circle)]

    def _deal(self, circles: list[Loop], holders: list[Body]) -> None:
        """Gives the circles round one point to the links that meet there."""
        owners = {circle: self._owners(circle, holders) for circle in circles}
        for circle in circles:
            if len(owners[circle]) == 1:
                self._loops[owners[circle][0]].append(circle)
        bored = [body for body in holders if self._holes(body, circles)]
        for circle in circles:
            if len(owners[circle]) > 1:
                around = [body for body in owners[circle] if self._surrounds(body, circle)]
                takers = [body for body in around if body not in bored]
                if not takers:
                    takers = [body for body in owners[circle] if body not in bored][:1] or around or owners[circle][:1]
                    if around or not circle.is_on_pivot:
                        self._guess(takers[0], circle, "could belong to another link at its pin")
                for body in takers:
                    self._loops[body].append(circle)
        self._share(circles, holders)

    def _share(self, circles: list[Loop], holders: list[Body]) -> None:
        """A pin goes through every plate, so one with no hole of its own there takes another link's circle."""
        holes = {body: self._holes(body, circles) for body in holders}
        bores = [circle for circle in circles if any(circle in own[-1:] for own in holes.values())]
        for body in holders:
            if holes[body]:
                continue
            inside = [circle for circle in circles if self._surrounds(body, circle)]
            if fitting := [circle for circle in inside if circle in bores]:
                self._loops[body].append(fitting[-1])
                if not fitting[-1].repeats(fitting[0]):
                    self._guess(body, fitting[-1], "is taken as its hole too, being the smallest at that pin")
            elif inside:
                for other in holders:
                    if inside[-1] in self._loops[other] and not self._surrounds(other, inside[-1]):
                        self._loops[other].remove(inside[-1])
                self._loops[body].append(inside[-1])
                if not inside[-1].is_on_pivot:
                    self._guess(body, inside[-1], "is taken as its hole, though it is constrained to another link")

    def _guess(self, body: Body, loop: Loop, how: str) -> None:
        first = min(stroke.element for stroke in loop.strokes)
        self.of[body].guesses[self._traced.name(first), how] = None

    def _take(self, body: Body, nest: Nest) -> None:
        drawn = self.of[body]
        drawn.plates, drawn.covered = nest.plates(), [loop.face for loop in nest.outer]
        for loop, how in nest.guesses:
            self._guess(body, loop, how)
        for loop in nest.used:
            for stroke in loop.strokes:
                drawn.elements += self._twins.get(stroke.element, [stroke.element])
        for stroke in self._strokes[body]:
            if stroke.element in drawn.elements:
                continue
            edge = self._edge(stroke)
            if not stroke.is_straight:
                drawn.curves.append(edge)
                drawn.elements += self._twins[stroke.element]
            for loop in nest.outer:
                if loop.is_straight and edge.common(loop.face).Length > _TOUCHING:
                    self._guess(body, loop, "is taken as a plate's edge, and the lines across that plate as bars on it")

    def _note_unweighed(self, body: Body, nest: Nest, circles: list[Loop]) -> None:
        figure = self._figure
        for circle in nest.on_pivots:
            element, center = circle.strokes[0].element, circle.strokes[0].nodes[0]
            ends = [end for holder in self._holders((center,)) for end in figure.ends(holder)]
            reach = max(abs(figure.nodes[end][0] - figure.nodes[center][0]) for end in ends)
            matters = circle.face.Area**0.5 * MM > 2 * _SYMBOL * reach or any(map(circle.overlaps, nest.outer))
            if matters and all(element not in drawn.elements for drawn in self.of.values()):
                self._on_pivots.append(self._traced.name(element))
        for circle in circles:
            if not self._holders(circle.strokes[0].nodes) and self._surrounds(body, circle):
                self._guess(body, circle, "is not taken as its hole, since it does not move with it")

    def findings(self) -> list[Finding]:
        findings = left_out("filler_lines", self._paths, "as only the path of a joint")
        if self._on_pivots:
            text = (
                f"Not weighed, as a circle round a fixed pivot cannot be seen to turn: {listing(self._on_pivots)}. "
                "For a wheel, give its link the mass and inertia. Or else make the circle construction geometry."
            )
            findings.append(Finding("ignored_geometry", text, self._on_pivots))
        return findings
