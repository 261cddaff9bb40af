"""Which constraints make a follower touch a cam, and which of the two links is the cam."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ......core.vectors import Rows, cross
from ....shapes.profile_edges import MEETING
from ...elements import WHOLE
from ..bodies import Body, Figure, Stated
from .curves import Curve, Curves, Profile


class Touch(NamedTuple):
    stated: list[Stated]  # the constraint, and then those that hold its point of tangency
    cam: Body
    follower: Body
    profile: Profile | None  # or else it is the whole circle of `curve`
    curve: Curve  # that is touched as drawn
    tip: Curve | None  # the follower's line or circle. None for a point, which runs in a groove
    node: int  # that point, the circle's centre, or an end of the line

    @property
    def is_flat(self) -> bool:
        return self.tip is not None and self.tip.is_straight

    @property
    def is_plain(self) -> bool:
        """A point on a line or an arc, which would be a slot or a rod if the profile did not go on."""
        return self.tip is None and (self.curve.is_straight or self.curve.is_round)

    def push(self, figure: Figure) -> tuple[complex, complex]:
        """A point on the line of its force, and the direction of that, at the last sample."""
        cam, at = self.cam, complex(figure.nodes[self.node][-1])
        center = complex(figure.nodes[self.curve.center][-1]) if self.curve.is_round else None
        points = (
            np.zeros(0) if center is not None else cam.origin[-1] + cam.turn[-1] * (self.curve.points - cam.origin[0])
        )
        if self.tip is not None and self.tip.is_straight:
            along = _unit(self.tip.ends[1][-1] - self.tip.ends[0][-1])
            if center is None:
                center = complex(points[np.abs(cross(along, points - at)).argmin()])
            return center, 1j * along
        if center is not None:
            return at, _unit(at - center)
        return at, 1j * _unit(np.gradient(points)[np.abs(points - at).argmin()])


def _unit(vector: complex) -> complex:
    return complex(vector / (abs(vector) or 1.0))


class _Side(NamedTuple):
    curve: Curve
    body: Body
    profile: Profile | None  # None where only its line or its circle is fixed in the body, and not its ends


class Touches:
    """`found` are those that a cam can stand for. `loose` have a curve that is fixed in no link."""

    def __init__(self, figure: Figure) -> None:
        self._figure, self._curves = figure, Curves(figure)
        self.found: list[Touch] = []
        self.loose: list[tuple[Stated, Curve]] = []
        for stated in figure.stated:
            kind, sides = stated.constraint.Type, stated.elements[:2]
            if kind not in ("Tangent", "PointOnObject") or any(side.whole in figure.unwanted for side in sides):
                continue
            if touch := self._tangency(stated) if kind == "Tangent" else self._groove(stated):
                self.found.append(touch)

    def _holders(self, curve: Curve) -> list[Body]:
        figure = self._figure
        if curve.is_straight:
            return [body for body in figure.bodies if any(line.element == curve.element for line in body.lines)]
        holders = [body for body in figure.bodies if curve.is_rigid_in(body)]
        if not holders and curve.is_round and figure.is_still(curve.radii):
            holders = [body for body in figure.bodies if figure.holds(body, curve.center)]
        return self._likeliest_first(holders)

    def _likeliest_first(self, bodies: list[Body]) -> list[Body]:
        """A circle on a pin could be on either link. A spoke that only shows a roller's spin is the last choice."""
        figure = self._figure

        def doubt(body: Body) -> tuple[bool, bool, bool]:
            is_hanging = len(self._pins(body)) < 2 and figure.turns(body)
            is_hanging &= not any(figure.holds(figure.ground, node) for node in self._pins(body))
            return body is not figure.ground, not any(line.drawn for line in body.lines), is_hanging

        return sorted(bodies, key=doubt) if len(bodies) > 1 else bodies

    def _pins(self, body: Body) -> list[int]:
        figure = self._figure
        held = (node for node in range(len(figure.nodes)) if figure.holds(body, node))
        return [
            node for node in held if any(other is not body and figure.holds(other, node) for other in figure.bodies)
        ]

    def _side(self, curve: Curve, body: Body) -> _Side:
        return _Side(curve, body, self._curves.profile(curve, body) if curve.is_rigid_in(body) else None)

    def _note_if_loose(self, stated: Stated, curve: Curve) -> None:
        if not (curve.is_straight or curve.is_round or self._holders(curve)):
            self.loose.append((stated, curve))

    def _groove(self, stated: Stated) -> Touch | None:
        figure, (point, on) = self._figure, stated.elements[:2]
        if on.number in (-1, -2) or point not in figure.node_of or point in figure.points_of_tangency:
            return None
        node, curve = figure.node_of[point], self._curves[on]
        followers = [body for body in figure.bodies if figure.holds(body, node)]
        if not followers:
            return None
        self._note_if_loose(stated, curve)
        cams = [body for body in self._holders(curve) if curve.is_rigid_in(body)]
        if not cams or cams[0] in followers:
            return None
        profile = self._curves.profile(curve, cams[0])
        if curve.is_straight or curve.is_round:
            is_curved = not all(each.is_straight for each in profile.curves)
            if not (profile.goes_on and is_curved and curve.reaches(figure.nodes[node][0])):
                return None
        return Touch([stated], cams[0], self._likeliest_first(followers)[0], profile, curve, None, node)

    def _tangency(self, stated: Stated) -> Touch | None:
        figure, picks = self._figure, stated.elements[:2]
        curves = [self._curves[pick] for pick in picks]
        if len(curves) < 2 or all(curve.is_straight for curve in curves) or any(curve.is_point for curve in curves):
            return None
        if any(all(curve.is_rigid_in(body) for curve in curves) for body in figure.bodies):
            return None
        holders = [self._holders(curve) for curve in curves]
        for curve, others in zip(curves, holders[::-1], strict=True):
            if others:
                self._note_if_loose(stated, curve)
            is_roller = (
                curve.is_round and curve.is_closed and not curve.is_construction and figure.is_still(curve.radii)
            )
            if is_roller and others and others[0] is not figure.ground and not self._holders(curve):
                self.loose.append((stated, curve))
        if not all(holders) or holders[0][0] is holders[1][0]:
            return None
        for pick, (body, *_) in zip(picks, holders, strict=True):
            # An end that is fixed in its link takes two freedoms. One that is still may only be on a dwell.
            if pick.position != WHOLE and body is not figure.ground and figure.holds(body, figure.node_of[pick]):
                return None
        sides = [self._side(curve, body) for curve, (body, *_) in zip(curves, holders, strict=True)]
        if (chosen := self._cam_and_follower(*sides)) is None:
            return None
        cam, follower = chosen
        tip, via = follower.curve, stated.elements[2:]
        holding = [
            other
            for other in figure.stated
            if other.constraint.Type == "PointOnObject" and other.elements[:1] == via and other.elements[1] in picks
        ]
        if tip.is_round:
            node = tip.center
        else:
            node = max(figure.nodes_of(tip.element), key=lambda end: figure.holds(follower.body, end))
        is_circle = cam.profile is None or (cam.curve.is_round and cam.curve.is_closed)
        profile = None if is_circle else cam.profile
        return Touch([stated, *holding], cam.body, follower.body, profile, cam.curve, tip, node)

    def _cam_and_follower(self, first: _Side, second: _Side) -> tuple[_Side, _Side] | None:
        """None where a slot or a rod is as near the truth, and for two curves of which neither can be a follower."""
        simple = [side for side in (first, second) if side.curve.is_straight or side.curve.is_round]
        if len(simple) < 2:
            return None if not simple else (second, first) if simple[0] is first else (first, second)
        wheel, other = sorted(simple, key=lambda side: np.inf if side.curve.is_straight else side.curve.radii[0])
        center, radius = complex(self._figure.nodes[wheel.curve.center][0]), float(wheel.curve.radii[0])
        away, is_inside = self._from(other.curve, center), False
        if abs(away) <= MEETING:
            return None
        if other.curve.is_round and (is_inside := abs(away) < other.curve.radii[0]):
            away = -away
        at = center - radius * _unit(away)
        if self._has_wall(other.body, 2 * center - at, center, radius):
            return None
        wheel, other = (side if side.curve.reaches(at) else side._replace(profile=None) for side in (wheel, other))
        if is_inside:
            return other, wheel
        is_rail = other.curve.is_straight and not (other.profile and other.profile.goes_on)
        if is_rail:
            is_a_wheel = not (wheel.profile and wheel.profile.goes_on) and not self._roundness(wheel)
            return None if is_a_wheel and other.body is self._figure.ground else (wheel, other)
        cam, follower = sorted((other, wheel), key=self._merit, reverse=True)
        return cam, follower

    def _from(self, curve: Curve, point: complex) -> complex:
        """To a point, from a circle's centre or from the nearest place on a line."""
        if curve.is_round:
            return point - complex(self._figure.nodes[curve.center][0])
        along = _unit(curve.ends[1][0] - curve.ends[0][0])
        return complex(1j * along * cross(along, point - curve.ends[0][0]))

    def _has_wall(self, body: Body, at: complex, center: complex, radius: float) -> bool:
        """Whether the link touches a circle there too, and so holds it both ways."""
        for curve in self._walls():
            away = self._from(curve, center)
            gap = abs(abs(away) - curve.radii[0]) if curve.is_round else abs(away)
            beyond = abs(abs(self._from(curve, at)) - (curve.radii[0] if curve.is_round else 0.0))
            is_there = abs(gap - radius) <= MEETING and beyond <= MEETING and abs(away) > MEETING
            if is_there and body in self._holders(curve) and curve.reaches(at):
                return True
        return False

    def _walls(self) -> Iterator[Curve]:
        for stroke in self._figure.strokes:
            if (curve := self._curves[stroke.element]).is_straight or curve.is_round:
                yield curve

    def _roundness(self, side: _Side) -> float:
        """Of a closed profile about a pin within it, from 0 to 1. A cam has more than a rocker, and a roller none."""
        if side.profile is None or not side.profile.is_closed:
            return 0.0
        points, best = side.profile.points, 0.0
        is_circle = len(side.profile.curves) == 1
        for node in self._pins(side.body):
            arms: Rows = points - self._figure.nodes[node][0]
            bearings = np.sort(np.angle(arms))
            is_within = np.diff(bearings, append=bearings[0] + 2 * np.pi).max() < np.pi / 2
            if is_within and not (is_circle and node == side.curve.center):
                best = max(best, float(np.abs(arms).min() / np.abs(arms).max()))
        return best

    def _merit(self, side: _Side) -> tuple[float, bool, bool]:
        """As a cam. Between equals, it is the larger circle."""
        goes_on = side.profile is not None and side.profile.goes_on
        is_fixed = side.body is self._figure.ground and side.curve.is_closed
        return round(self._roundness(side), 6), goes_on, is_fixed
