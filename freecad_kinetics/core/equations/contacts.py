"""How a follower touches its cam. The cam is a joint's first link.

A normal points from the cam to the follower, and the tangent is a quarter turn counter-clockwise from it.
So a track runs with the cam on its left.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..vectors import Jet, Rows, cross, dot, times
from .linkage import Pair, Slide, Wrench
from .motion import Motion
from .track import Track

_PROJECTIONS = 8
_STRAIGHT = 1e-7  # a curvature, times the length of the track


class Feature(NamedTuple):
    """A place on a cam that has to be named, and the track's coordinate from where it is met to where it is left."""

    # "edge": a corner that the follower rides round. "corner", "hollow" or "straight": its speed jumps there.
    # "undercut": the cam cannot be made. `size` is then by how much its radius of curvature is too small.
    kind: str
    place: complex
    start: float
    end: float
    size: float = 0.0
    deepest: float | None = None  # the coordinate at an undercut's `place`


class Course(NamedTuple):
    """The way that a follower takes along its cam."""

    track: Track
    joins: Sequence[float]  # where the curvature may jump
    features: Sequence[Feature]
    ends: tuple[Feature, Feature] | None  # each of the kind "end", or "hollow" if it cannot be passed


@dataclass(frozen=True, eq=False)
class CamContact(ABC):
    first: int
    second: int
    course: Course
    slide: Slide  # the curved one
    normal: complex  # as drawn
    holds_both_ways: bool

    @property
    def links(self) -> set[int]:
        return {self.first, self.second}

    def prepare(self, motion: Motion, pair: Pair) -> None:  # noqa: B027 - a cam needs nothing of earlier links
        pass

    def normal_now(self, motion: Motion, pair: Pair) -> Rows:
        return motion.turned(pair.frame, self.normal)

    def misfits(self, motion: Motion, pair: Pair) -> list[Rows]:
        gap = motion.parting(pair, 0, with_rates=False).value - motion.slide_offset(self.slide)
        return [dot(self.normal_now(motion, pair), gap) / motion.linkage.size]

    @abstractmethod
    def measure(self, motion: Motion, pair: Pair, with_rates: bool) -> None: ...

    @abstractmethod
    def settle(self, motion: Motion, pair: Pair, with_rates: bool) -> None: ...

    @abstractmethod
    def side_unit(
        self, motion: Motion, pair: Pair, force: Rows, sense: Callable[[Pair], Rows]
    ) -> tuple[Wrench, Rows]: ...

    @abstractmethod
    def slips(self, pair: Pair) -> list[Pair]:
        """The sliding at the contact, as if it were a joint's position. A groove may have one for each wall."""

    @abstractmethod
    def passing(self, motion: Motion, changes: Callable[[int], Rows]) -> Rows:
        """How far the follower moves along the cam, for small `changes` of the coordinates."""

    @abstractmethod
    def curvature_radius(self, motion: Motion) -> Rows:
        """Of the profile: positive where it bulges towards the follower."""

    @abstractmethod
    def conformity(self, motion: Motion, pressing: Rows) -> Rows:
        """The sum of the curvatures of the two surfaces that are pressed together."""


def _rubbing(motion: Motion, slip: Pair, sense: Callable[[Pair], Rows]) -> tuple[Rows, Rows, Rows]:
    """The force and the moment of a unit of friction, and the speed that it works against."""
    way = -sense(slip)
    return (
        way * motion.turned(slip.frame, slip.effort.force),
        way * slip.effort.moment,
        way * motion.joint_jet(slip).rate,
    )


@dataclass(frozen=True, eq=False)
class RoundContact(CamContact):
    """A roller, a round nose or a knife edge. Its centre runs on the track, whose coordinate is the length along it."""

    radius: float

    def measure(self, motion: Motion, pair: Pair, with_rates: bool) -> None:
        """The nearest place to the one that its coordinate has now."""
        gap, velocity, acceleration = motion.parting(pair, self.first, with_rates)
        own = self.slide.coordinate
        for _ in range(_PROJECTIONS):
            place = motion.on_track(self.slide)
            step = dot(place.tangent, gap - place.offset)
            if not np.any(np.abs(step) > 1e-12 * self.course.track.length):
                break
            motion.value[own] = motion.value[own] + step
        if with_rates:
            tangent = motion.on_track(self.slide).tangent
            motion.rate[own], motion.acceleration[own] = dot(tangent, velocity), dot(tangent, acceleration)

    def settle(self, motion: Motion, pair: Pair, with_rates: bool) -> None:
        along = motion.on_track(self.slide).tangent * self.slide.direction.conjugate()
        motion.set_turn(pair.frame, times(motion.turn[self.first], along))

    def side_unit(self, motion: Motion, pair: Pair, force: Rows, sense: Callable[[Pair], Rows]) -> tuple[Wrench, Rows]:
        near, *far = (_rubbing(motion, slip, sense) for slip in self.slips(pair))
        along, moment, speed = near
        if far:
            is_near = dot(self.normal_now(motion, pair), force) >= 0
            along, moment, speed = (np.where(is_near, *both) for both in zip(near, far[0], strict=True))
        return Wrench(along, moment), speed

    def slips(self, pair: Pair) -> list[Pair]:
        arms = [self.radius, -self.radius] if self.holds_both_ways and self.radius else [self.radius]
        return [
            replace(
                pair,
                name=f"{pair.name}\n{arm}",
                position={self.slide.coordinate: 1.0, self.second: -arm, self.first: arm},
                effort=Wrench(self.slide.direction, -arm),
            )
            for arm in arms
        ]

    def passing(self, motion: Motion, changes: Callable[[int], Rows]) -> Rows:
        return changes(self.slide.coordinate)

    def _curvature(self, motion: Motion) -> Rows:
        place = motion.on_track(self.slide)
        return cross(place.tangent, place.bend)

    def curvature_radius(self, motion: Motion) -> Rows:
        curvature = self._curvature(motion)
        of_track = np.where(np.abs(curvature) < _STRAIGHT / self.course.track.length, np.inf, np.reciprocal(curvature))
        return of_track if self.holds_both_ways else of_track - self.radius

    def conformity(self, motion: Motion, pressing: Rows) -> Rows:
        room = 1 - self.radius * self._curvature(motion) * np.where(pressing < 0, -1, 1)
        return 1 / (self.radius * np.where(room < 1e-6, 0.0, room))


@dataclass(frozen=True, eq=False)
class FlatContact(CamContact):
    """A flat face. The track is the cam's support function: how far the cam reaches along the face's normal.

    That is measured from the joint's point on the cam. Its coordinate is the turn of the face about the cam, times
    `arm`. The straight slide `along` goes from the foot of that normal to the joint's point on the follower.
    """

    arm: float
    along: Slide
    place: int  # the coordinate for where the cam touches the face
    slip: int  # one that only has rates

    def _support(self, motion: Motion) -> Jet:
        """With its derivatives by the angle."""
        place = motion.on_track(self.slide)
        reach, slope, bend = (dot(self.normal, part) for part in (place.offset, place.tangent, place.bend))
        return Jet(reach, self.arm * slope, self.arm**2 * bend)

    def measure(self, motion: Motion, pair: Pair, with_rates: bool) -> None:
        gap = motion.parting(pair, self.second, with_rates, self.along.direction)
        motion.set_jet(self.along.coordinate, Jet(*(part.real for part in gap)))
        for series in (motion.value, motion.rate, motion.acceleration):
            series[self.slide.coordinate] = self.arm * (series[self.second] - series[self.first])

    def settle(self, motion: Motion, pair: Pair, with_rates: bool) -> None:
        reach, slope, bend = self._support(motion)
        along, own = self.along.coordinate, self.slide.coordinate
        from_point = slope - motion.value[along]
        direction = motion.turned(self.second, self.along.direction)
        motion.touching[pair.name] = motion.position(self.second, pair.at) + from_point * direction
        motion.value[self.place] = from_point - self.arm * dot(self.normal, self.course.track.at(0.0).tangent)
        if with_rates:
            omega, alpha = motion.rate[own] / self.arm, motion.acceleration[own] / self.arm
            third = self.arm**3 * dot(self.normal, motion.on_track(self.slide).twist)
            motion.rate[self.place] = bend * omega - motion.rate[along]
            motion.acceleration[self.place] = third * omega**2 + bend * alpha - motion.acceleration[along]
            motion.rate[self.slip] = reach * omega + motion.rate[along]
            motion.acceleration[self.slip] = slope * omega**2 + reach * alpha + motion.acceleration[along]

    def side_unit(self, motion: Motion, pair: Pair, force: Rows, sense: Callable[[Pair], Rows]) -> tuple[Wrench, Rows]:
        along, moment, speed = _rubbing(motion, self.slips(pair)[0], sense)
        return Wrench(along, moment), speed

    def slips(self, pair: Pair) -> list[Pair]:
        return [replace(pair, name=f"{pair.name}\nface", position={self.slip: 1.0})]

    def passing(self, motion: Motion, changes: Callable[[int], Rows]) -> Rows:
        return changes(self.along.coordinate) + self._support(motion).value / self.arm * changes(self.slide.coordinate)

    def curvature_radius(self, motion: Motion) -> Rows:
        reach, _, bend = self._support(motion)
        return reach + bend

    def conformity(self, motion: Motion, pressing: Rows) -> Rows:
        radius = self.curvature_radius(motion)
        return 1 / np.where(radius < 1e-6 * self.arm, 0.0, radius)
