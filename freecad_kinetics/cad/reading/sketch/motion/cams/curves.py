"""A sketch's lines and curves as drawn, and the profiles that they make end to end."""

import cmath
import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ......core.model.cams.profiles import CamEdges, Edge, boundary_of
from ......core.vectors import Rows
from ....shapes.profile_edges import MEETING, chains, plane_edges
from ...elements import CENTER, END, MARK, ROUND, START, Element, sketch_named
from ...families import plane_of
from ..bodies import Body, Figure

_SHARP = math.radians(75)  # an open profile ends at such a corner: what goes on from there is its link's arm
_BACK = math.radians(179)


def _leaving(points: tuple[tuple[float, float], ...], is_spline: bool) -> complex:
    first, second, *rest = (complex(*point) for point in dict.fromkeys(points))
    return second - first if is_spline or not rest else (second - first) * (rest[0] - first) / (rest[0] - second)


class Curve:
    """One line or curve. Places are in the plane, in metres."""

    def __init__(self, figure: Figure, element: Element) -> None:
        self._figure, self.element = figure, element
        self._drawing = figure.samples.drawings[element.sketch]
        number = element.number
        self._geometry = self._drawing.geometry[number] if number >= 0 else self._drawing.external[-1 - number]
        self.is_straight = self._geometry.TypeId == "Part::GeomLineSegment"
        self.is_round = self._geometry.TypeId in ROUND
        self.is_point = self._geometry.TypeId == "Part::GeomPoint"
        self.ends = [figure.nodes[node] for node in figure.nodes_of(element)]

    @property
    def is_construction(self) -> bool:
        sketch = sketch_named(self._figure.samples.sketches[0].Document, self.element.sketch)
        return self.element.number >= 0 and sketch.getConstruction(self.element.number)

    @property
    def center(self) -> int:
        return self._figure.node_of[self.element._replace(position=CENTER)]

    @property
    def radii(self) -> Rows:
        return np.abs(
            self._figure.samples.tracks[self.element._replace(position=MARK)] - self._figure.nodes[self.center]
        )

    @property
    def is_closed(self) -> bool:
        return not self.ends or abs(self.ends[0][0] - self.ends[-1][0]) <= MEETING

    def is_rigid_in(self, body: Body) -> bool:
        figure = self._figure
        if self.is_round and not figure.is_still(self.radii):
            return False
        inner = [figure.nodes[self.center]] if self.is_round else figure.marks(self.element)
        return all(figure.is_still(body.local(track)) for track in (*self.ends, *inner))

    @cached_property
    def edges(self) -> list[Edge]:
        return plane_edges(self._geometry.toShape(), plane_of(self._figure.samples.sketches[0]), self._drawing.frame)

    @cached_property
    def points(self) -> Rows:
        """Close together."""
        if self.is_straight:
            return np.linspace(self.ends[0][0], self.ends[1][0], 50)
        return boundary_of(CamEdges(edges=tuple(self.edges))).sampled().point

    def leaving(self, point: complex) -> complex:
        """Its direction, from the end that is there."""
        first, last = self.edges[0], self.edges[-1]
        if abs(complex(*first.points[0]) - point) <= MEETING:
            return _leaving(first.points, bool(first.knots))
        return _leaving(last.points[::-1], bool(last.knots))

    def other_end(self, point: complex) -> complex:
        return complex(max((end[0] for end in self.ends), key=lambda end: abs(end - point)))

    def reaches(self, point: complex) -> bool:
        """Of a line or an arc, for a point on its whole line or circle, which is all that the Sketcher asks."""
        if self.is_closed:
            return True
        if min(abs(end[0] - point) for end in self.ends) <= MEETING:
            return True
        start, end = self.ends[0][0], self.ends[1][0]
        if self.is_straight:
            return bool(0 < ((point - start) / (end - start)).real < 1)
        middle = complex(*self.edges[0].points[1])
        return bool(((point - start) / (end - start)).imag * ((middle - start) / (end - start)).imag > 0)


class Profile(NamedTuple):
    curves: list[Curve]  # the one that is touched as drawn comes first
    is_closed: bool
    goes_on: bool  # from the first curve, without a sharp corner

    @property
    def points(self) -> Rows:
        return np.concatenate([curve.points for curve in self.curves])

    def edges(self, figure: Figure) -> tuple[Edge, ...]:
        edges = (edge for curve in self.curves for edge in curve.edges)
        return tuple(chains(edges, plane_of(figure.samples.sketches[0]))[0])


class Curves:
    def __init__(self, figure: Figure) -> None:
        self._figure, self._made = figure, dict[Element, Curve]()

    def __getitem__(self, element: Element) -> Curve:
        if element.whole not in self._made:
            self._made[element.whole] = Curve(self._figure, element.whole)
        return self._made[element.whole]

    @cached_property
    def open(self) -> list[Curve]:
        """Those with two ends, but for the axes and what is left out. A sketch's own come first."""
        ended = [
            point.whole for point in self._figure.node_of if point.position == END and point.number not in (-1, -2)
        ]
        curves = [self[element] for element in ended if element not in self._figure.unwanted]
        return sorted((curve for curve in curves if not curve.is_closed), key=lambda curve: curve.element.number < 0)

    def _onward(self, first: Curve, body: Body, position: int) -> tuple[list[tuple[Curve, float]], bool]:
        """From one end, with the turn into each curve, and whether they come back. At a fork, the straightest way."""
        tail, found = complex(first.ends[position - START][0]), list[tuple[Curve, float]]()
        head, taken = first.other_end(tail), [first]
        while abs(tail - head) > MEETING:
            turns = {
                curve: abs(cmath.phase(-curve.leaving(tail) / taken[-1].leaving(tail)))
                for curve in self.open
                if min(abs(end[0] - tail) for end in curve.ends) <= MEETING
                and curve not in taken
                and curve.is_construction == first.is_construction
                and curve.is_rigid_in(body)
            }
            following = min(turns, key=lambda curve: round(turns[curve], 6), default=None)
            if following is None or turns[following] > _BACK:
                return found, False
            found.append((following, turns[following]))
            taken.append(following)
            tail = following.other_end(tail)
            if any(abs(end[0] - tail) <= MEETING for curve in taken[1:-1] for end in curve.ends):
                return found[:-1], False  # a loop that the first curve is no part of
        return found, True

    def profile(self, first: Curve, body: Body) -> Profile:
        """All that goes on from a curve, and moves with it."""
        if first.is_closed or first.element.number in (-1, -2):
            return Profile([first], first.is_closed, False)
        ways = [self._onward(first, body, position) for position in (START, END)]
        goes_on = any(way[0][1] < _SHARP for way, _ in ways if way)
        for way, is_closed in ways:
            if is_closed:
                return Profile([first, *(curve for curve, _ in way)], True, goes_on)
        curves = [first]
        for way, _ in ways:
            for curve, turn in way:
                if turn >= _SHARP or curve in curves:
                    break
                curves.append(curve)
        return Profile(curves, False, goes_on)
