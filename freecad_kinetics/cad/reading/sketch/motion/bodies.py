"""Which lines move together. A line that keeps its length is in a link; one that stretches is a guide or filler."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, takewhile
from typing import NamedTuple

import numpy as np

from .....core.vectors import Rows
from ....host.shape_types import Constraint, Geometry
from ....host.types import Sketch
from ..elements import CENTER, END, MARK, START, WHOLE, Element, numbered_geometry, operands
from .sampling import Samples

_STILL = 2e-7  # of the size: far above the solver's error, and far below the smallest real movement
_TOUCHING = ("Tangent", "PointOnObject")


class Segment(NamedTuple):
    """A line between two nodes. One that is not `drawn` is an axis, external, or only implied by a constraint."""

    element: Element
    a: int
    b: int
    drawn: bool = False
    construction: bool = False

    @property
    def ends(self) -> tuple[int, int]:
        return self.a, self.b

    @property
    def is_solid(self) -> bool:
        return self.drawn and not self.construction


class Stroke(NamedTuple):
    """A line or a curve that is no construction geometry."""

    element: Element
    sketch: Sketch
    geometry: Geometry
    nodes: tuple[int, ...]  # its two ends, or one point of a closed curve

    @property
    def is_straight(self) -> bool:
        return self.geometry.TypeId == "Part::GeomLineSegment"


class Stated(NamedTuple):
    """An active constraint."""

    sketch: Sketch
    number: int
    constraint: Constraint
    elements: list[Element]


@dataclass(eq=False)
class Body:
    origin: Rows
    turn: Rows  # 1 as drawn
    segments: list[Segment] = field(default_factory=list)  # rigid in it
    guides: list[Segment] = field(default_factory=list)  # their line is fixed in it, but not both their ends
    role: str = ""  # "lever", "barrel" or "ram" for one made from a line that stretches
    anchor: int = 0  # the node at its origin

    @property
    def lines(self) -> list[Segment]:
        return [*self.segments, *self.guides]

    def local(self, track: Rows) -> Rows:
        return (track - self.origin) * self.turn.conjugate()


class Figure:
    """The sampled sketches as nodes, where points coincide in every sample, and bodies."""

    def __init__(self, samples: Samples, unwanted: Collection[Element] = ()) -> None:
        self.samples, self.unwanted = samples, unwanted
        self._points = {element: track for element, track in samples.tracks.items() if element.position < MARK}
        drawn = np.array([track[0] for element, track in self._points.items() if element.number >= 0] or [0j])
        self.size = float(np.hypot(np.ptp(drawn.real), np.ptp(drawn.imag))) or 1.0
        self.tolerance = _STILL * self.size
        self.nodes: list[Rows] = []
        self.node_of: dict[Element, int] = {}
        self._gather_nodes()
        self.stated = [
            Stated(sketch, number, constraint, operands(sketch.Name, constraint))
            for sketch in samples.sketches
            for number, constraint in enumerate(sketch.Constraints)
            if constraint.Driving and constraint.IsActive
        ]
        self.constraints = [(stated.constraint, stated.elements) for stated in self.stated]
        tangencies = [elements for constraint, elements in self.constraints if constraint.Type == "Tangent"]
        tangencies = tangencies if samples.finds_cams else []
        self._tangent_ends = {end for elements in tangencies for end in elements[:2] if end.position != WHOLE}
        # The Sketcher adds a point of its own where it cannot make two curves tangent without one.
        self.points_of_tangency = {
            point for elements in tangencies for point in elements[2:] if len(self.nodes_of(point.whole)) == 1
        }
        ones = np.ones(len(samples.changes), complex)
        self.ground = Body(0 * ones, ones)
        self.bodies = [self.ground]
        self.fillers: list[Segment] = []
        segments = self.segments = self._segments()
        for segment in segments:
            if self.is_still(np.abs(self._span(segment))):
                self._add_rigid(segment)
        if samples.finds_cams:
            self._add_turning_curves()
        for segment in segments:
            if not self.is_still(np.abs(self._span(segment))):
                self._add_stretching(segment)

    def _gather_nodes(self) -> None:
        elements, tracks = list(self._points), np.array(list(self._points.values()))
        for index, element in enumerate(elements):
            twin = int(np.argmax(np.abs(tracks[: index + 1] - tracks[index]).max(axis=1) <= self.tolerance))
            if twin == index:
                self.nodes.append(tracks[index])
            self.node_of[element] = len(self.nodes) - 1 if twin == index else self.node_of[elements[twin]]

    def _segments(self) -> list[Segment]:
        lines = list(self._lines())
        self.unwanted_lines = [line for line in lines if line.element in self.unwanted]
        gone = [set(line.ends) for line in self.unwanted_lines]
        implied = [bar for bar in self._implied_bars() if set(bar.ends) not in gone]
        segments = [*(line for line in lines if line.element not in self.unwanted), *implied]
        usable = [segment for segment in segments if np.abs(self._span(segment)).min() > self.tolerance]
        return sorted(usable, key=lambda segment: (not segment.drawn, segment.construction))

    def _lines(self) -> Iterator[Segment]:
        for sketch in self.samples.sketches:
            for number, geometry in numbered_geometry(sketch):
                if geometry.TypeId not in ("Part::GeomLineSegment", "Part::GeomArcOfCircle"):
                    continue
                start, end = (self.node_of.get(Element(sketch.Name, number, position)) for position in (START, END))
                if start is not None and end is not None:
                    drawn = number >= 0
                    yield Segment(
                        Element(sketch.Name, number), start, end, drawn, drawn and sketch.getConstruction(number)
                    )

    def _implied_bars(self) -> Iterator[Segment]:
        """A point on a circle, or at a distance from another point, is on a bar that nobody drew."""
        for sketch, number, constraint, elements in self.stated:
            if constraint.Type not in ("PointOnObject", "Distance") or len(elements) < 2:
                continue
            if elements[0] in self.points_of_tangency or (sketch.Name, number) in self.samples.lifted:
                continue
            point, other = elements[:2]
            center = other._replace(position=CENTER) if constraint.Type == "PointOnObject" else other
            if point.position != WHOLE and center in self.node_of and point in self.node_of:
                owner = other if other.number >= 0 else point
                yield Segment(owner.whole, self.node_of[center], self.node_of[point])

    def marks(self, curve: Element) -> list[Rows]:
        points = (curve._replace(position=position) for position in count(MARK))
        return [self.samples.tracks[point] for point in takewhile(self.samples.tracks.__contains__, points)]

    def _add_turning_curves(self) -> None:
        """A cam may be an ellipse or a spline alone, with no line to show its link."""
        touching = (elements for constraint, elements in self.constraints if constraint.Type in _TOUCHING)
        if not any(len(self.marks(element)) > 1 for elements in touching for element in elements):
            return
        for curve in [point.whole for point in self.samples.tracks if point.position == MARK + 1 and point.number >= 0]:
            marks = np.array(self.marks(curve))
            far = int(np.abs(marks[:, 0] - marks[0, 0]).argmax())
            turn = np.exp(1j * np.angle((marks[far] - marks[0]) / (marks[far, 0] - marks[0, 0])))
            holders = [
                body
                for body in (*self.bodies, Body(marks[0], turn))
                if all(self.is_still(body.local(mark)) for mark in marks)
            ]
            if holders and holders[0] not in self.bodies and self.turns(holders[0]) and curve not in self.unwanted:
                for index in (0, far):
                    self.node_of[curve._replace(position=MARK + index)] = len(self.nodes)
                    self.nodes.append(marks[index])
                self._add_rigid(Segment(curve, len(self.nodes) - 2, len(self.nodes) - 1))

    @cached_property
    def strokes(self) -> list[Stroke]:
        strokes = []
        for sketch in self.samples.sketches:
            for number, geometry in enumerate(sketch.Geometry):
                element = Element(sketch.Name, number)
                if geometry.TypeId == "Part::GeomPoint" or sketch.getConstruction(number) or element in self.unwanted:
                    continue
                nodes = self.nodes_of(element) or self.nodes_of(element._replace(position=CENTER))
                stroke = Stroke(element, sketch, geometry, tuple(dict.fromkeys(nodes)))
                if len(stroke.nodes) > (1 if stroke.is_straight else 0):
                    strokes.append(stroke)
        return strokes

    def stretches(self, a: int, b: int) -> bool:
        return not self.is_still(np.abs(self.nodes[b] - self.nodes[a]))

    def turns(self, body: Body) -> bool:
        return not self.turn_together(body.turn, self.ground.turn)

    def replayed(self, body: Body, tracks: Mapping[Element, Rows]) -> Body:
        """Where a moving body is in other samples of the same sketches."""
        points = {node: element for element, node in reversed(self.node_of.items())}
        start, end = (tracks[points[node]] for node in body.lines[0].ends)
        direction = (end - start) / np.abs(end - start)
        return Body(tracks[points[body.anchor]], direction / direction[0])

    def _span(self, segment: Segment) -> Rows:
        return self.nodes[segment.b] - self.nodes[segment.a]

    def direction(self, segment: Segment) -> Rows:
        span = self._span(segment)
        return span / np.abs(span)

    def is_still(self, series: Rows) -> bool:
        return bool(np.abs(series - series[0]).max() <= self.tolerance)

    def holds(self, body: Body, node: int) -> bool:
        return self.is_still(body.local(self.nodes[node]))

    def turn_together(self, a: Rows, b: Rows) -> bool:
        return self.is_still(a * b.conjugate() * self.size / 10)

    def runs_along(self, node: int, guide: Segment) -> bool:
        return self.is_still(((self.nodes[node] - self.nodes[guide.a]) * self.direction(guide).conjugate()).imag)

    def _new_body(self, segment: Segment, anchor: int, role: str = "") -> Body:
        direction = self.direction(segment)
        self.bodies.append(Body(self.nodes[anchor], direction / direction[0], role=role, anchor=anchor))
        return self.bodies[-1]

    def _add_rigid(self, segment: Segment) -> None:
        body = next((body for body in self.bodies if self.holds(body, segment.a) and self.holds(body, segment.b)), None)
        if body is not None or segment.element.number >= 0:
            (body or self._new_body(segment, segment.a)).segments.append(segment)

    def _add_stretching(self, segment: Segment) -> None:
        direction, ends = self.direction(segment), segment.ends
        for body in self.bodies:
            sideways = (body.local(self.nodes[segment.a]) * direction[0].conjugate()).imag
            if self.turn_together(direction, body.turn) and self.is_still(sideways):
                body.guides.append(segment)
                return
        carried = [[body for body in self.bodies if self.holds(body, end)] for end in ends]
        pivot = max((0, 1), key=lambda side: (self.ground in carried[side], bool(carried[side])))
        dimensioned = any(
            segment.element in touched or set(ends) <= {self.node_of.get(element) for element in touched}
            for touched in self.samples.touched
        )
        guiding = any(
            constraint.Type == "PointOnObject"
            and elements[1] == segment.element
            and self.node_of.get(elements[0]) not in ends
            for constraint, elements in self.constraints
        )
        free_end = segment.element._replace(position=(END, START)[pivot])
        is_a_face = free_end in self._tangent_ends and not carried[1 - pivot] and self._is_straight(segment)
        guiding |= is_a_face and not segment.construction
        swings_on_ground = not segment.construction and self.ground in carried[pivot] and all(carried)
        if all(carried) and dimensioned and self._follows_a_parameter(np.abs(self._span(segment))):
            self._new_body(segment, ends[pivot], "barrel").guides.append(segment)
            self._new_body(segment, ends[1 - pivot], "ram").guides.append(segment)
        elif segment.drawn and carried[pivot] and (guiding or swings_on_ground):
            self._new_body(segment, ends[pivot], "lever").guides.append(segment)
        elif segment.is_solid:
            self.fillers.append(segment)

    def _is_straight(self, segment: Segment) -> bool:
        return not self.marks(segment.element)

    def _follows_a_parameter(self, series: Rows) -> bool:
        return self.slopes(series) is not None

    def slopes(self, series: Rows) -> Rows | None:
        """How a length changes with each parameter, if it changes in proportion to them and with nothing else."""
        changes, moved = self.samples.changes, series - series[0]
        slopes = np.linalg.lstsq(changes, moved, rcond=None)[0]
        return slopes if not self.is_still(series) and self.is_still(changes @ slopes - moved) else None

    def ends(self, body: Body) -> list[int]:
        """The nodes that a body's own lines end in."""
        nodes = [end for segment in body.lines if segment.element.number >= 0 for end in segment.ends]
        return [node for node in dict.fromkeys(nodes) if self.holds(body, node)]

    def nodes_of(self, element: Element) -> list[int]:
        positions = (START, END) if element.position == WHOLE else (element.position,)
        points = [element._replace(position=position) for position in positions]
        return [self.node_of[point] for point in points if point in self.node_of]


def in_loops(strokes: list[Stroke]) -> list[Stroke]:
    """Those with two ends that are left when every loose end has been pruned."""
    strokes = [stroke for stroke in strokes if len(stroke.nodes) == 2]
    while True:
        meeting = Counter(node for stroke in strokes for node in stroke.nodes)
        joined = [stroke for stroke in strokes if all(meeting[node] > 1 for node in stroke.nodes)]
        if len(joined) == len(strokes):
            return joined
        strokes = joined
