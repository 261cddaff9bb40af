"""The ways to give a cam's profile. Each is in the drawn pose."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np

from ...cams.lifting import Programme
from ...cams.stretches import Boundary, Stretch, arc_through, line, spline
from ...equations.scope import Frozen, Place, Point, Scope, coordinates, number
from ...errors import InputError, in_context
from ...laws.curves import Move, Moves
from ...limits import MAX_CAM_EDGES, MAX_CAM_POINTS
from ...wording import amount, point_text

_MEETING = 1e-6  # of the size
_MOST_DEGREE = 25


@dataclass(frozen=True, kw_only=True)
class CamCircle(Frozen):
    """A circle about `center`, as large as the drawn pose makes it."""

    center: Place


@dataclass(frozen=True, kw_only=True)
class CamPoints(Frozen):
    """Measured points, in order. The profile is closed if the last is one step from the first.

    It is smoothed by as much as the points are rounded: to the step `rounding`, or else to their last digit.
    """

    points: tuple[Point, ...]
    rounding: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.points, tuple) or not 2 <= len(self.points) <= MAX_CAM_POINTS:
            raise InputError(f"A profile needs from 2 to {MAX_CAM_POINTS:,} points, each as [x, y].")
        if self.rounding is not None:
            number(self.rounding, "A profile's rounding", least=0)

    @cached_property
    def _places(self) -> tuple[complex, ...]:
        return tuple(coordinates(point, f"Point {index} of a profile") for index, point in enumerate(self.points, 1))


@dataclass(frozen=True)
class Edge(Frozen):
    """A line between two `points`, or an arc through three. With `knots`, they are the poles of a B-spline.

    That has all its knots, as many times as each counts, and `weights` if it is rational.
    """

    points: tuple[Point, ...]
    knots: tuple[float, ...] = ()
    weights: tuple[float, ...] = ()

    def _stretches(self) -> Iterator[Stretch]:
        if not all(isinstance(part, tuple) for part in (self.points, self.knots, self.weights)):
            raise InputError("it is not made of lists. Give its points as [[x, y], ...]")
        points = [coordinates(point, "a point") for point in self.points]
        if len(set(points)) < 2:
            raise InputError("it has no length. Remove it")
        if not self.knots:
            if len(points) > 3 or self.weights:
                raise InputError("it has no knots. Give two points for a line, three for an arc, or a spline's knots")
            yield line(*points) if len(points) == 2 else arc_through(*points)
            return
        knots = np.array([number(knot, "a knot") for knot in self.knots])
        weights = np.array([number(weight, "a weight", above=0) for weight in self.weights or [1.0] * len(points)])
        degree = len(knots) - len(points) - 1
        if (
            not 1 <= degree < min(len(points), _MOST_DEGREE + 1)
            or (np.diff(knots) < 0).any()
            or knots[degree] == knots[-degree - 1]
        ):
            raise InputError(
                "its knots do not fit. Give them rising, as many as its points and its degree and one more"
            )
        if len(weights) != len(points):
            raise InputError("its weights do not fit. Give one for each point")
        for stretch in spline(np.array(points), knots, weights):
            with np.errstate(all="ignore"):
                speeds = stretch.shape(stretch.knots).speed
            if not speeds.min() > 1e-9 * speeds.max():
                raise InputError("it has no direction where two of its poles coincide. Move them apart")
            yield stretch


def _ends(stretches: list[Stretch]) -> tuple[complex, complex]:
    return stretches[0].at(stretches[0].knots[0]).point, stretches[-1].at(stretches[-1].knots[-1]).point


def _reversed(stretches: list[Stretch]) -> list[Stretch]:
    return [stretch.reversed() for stretch in reversed(stretches)]


@dataclass(frozen=True, kw_only=True)
class CamEdges(Frozen):
    """Lines, arcs and splines, end to end. Each may run either way."""

    edges: tuple[Edge, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        is_listed = isinstance(self.edges, tuple) and all(isinstance(edge, Edge) for edge in self.edges)
        if not is_listed or not 1 <= len(self.edges) <= MAX_CAM_EDGES:
            raise InputError(f"A profile needs from 1 to {MAX_CAM_EDGES:,} edges.")


@lru_cache(32)
def boundary_of(profile: CamEdges) -> Boundary:
    edges = []
    for index, edge in enumerate(profile.edges, 1):
        try:
            edges.append(list(edge._stretches()))
        except InputError as error:
            raise in_context(error, f"edge {index}") from None
    within = _MEETING * Boundary([stretch for edge in edges for stretch in edge], False).size
    chain = edges[0]
    if len(edges) > 1:
        from_start, from_end = (min(abs(own - end) for end in _ends(edges[1])) for own in _ends(chain))
        chain = _reversed(chain) if from_end > max(from_start, within) else chain
    for index, stretches in enumerate(edges[1:], 2):
        tail = _ends(chain)[1]
        to_start, to_end = (abs(tail - end) for end in _ends(stretches))
        if min(to_start, to_end) > within:
            raise InputError(
                f"edge {index} is {amount(min(to_start, to_end), 'm', 3)} from the end of the one before, at "
                f"{point_text(tail)}. Give the edges in order, with the same numbers for the ends that they share"
            )
        chain = [*chain, *(stretches if to_start <= to_end else _reversed(stretches))]
    start, end = _ends(chain)
    return Boundary(chain, bool(abs(end - start) <= within)).counter_clockwise()


@dataclass(frozen=True, kw_only=True)
class CamMove:
    """As a `Move`, but `over` a travel of the cam's joint. That is negative for a cam that goes the negative way."""

    shape: str
    over: float
    travel: float = 0.0
    ramp: float = 1 / 3

    def __post_init__(self) -> None:
        if not number(self.over, f"A {self.shape} move: over"):
            raise InputError(f"A {self.shape} move is over no travel of the cam. Give it some, or remove it.")
        self._move()

    def _move(self) -> Move:
        return Move(shape=self.shape, duration=abs(self.over), travel=self.travel, ramp=self.ramp)


@dataclass(frozen=True, kw_only=True)
class CamLift(Frozen):
    """The profile with which the joint `lifts` makes its `moves` as the joint `of` goes on from the drawn pose."""

    of: str
    lifts: str
    moves: tuple[CamMove, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (isinstance(self.moves, tuple) and self.moves and all(isinstance(move, CamMove) for move in self.moves)):
            raise InputError("A lift has no moves, or holds something else. Give one move or more.")
        if len({move.over > 0 for move in self.moves}) > 1:
            raise InputError("A lift has moves over both ways of its cam. Give every 'over' the same sign.")

    def _programme(self, cam: str, scope: Scope) -> Programme:
        for joint in (self.of, self.lifts):
            scope.joint(joint, f"The lift of '{cam}'")
        if len({cam, self.of, self.lifts}) < 3:
            raise InputError(
                f"The lift of '{cam}' needs two other joints: one that moves the cam, and one that it lifts."
            )
        moves = Moves(tuple(move._move() for move in self.moves))
        return Programme(cam, self.of, self.lifts, moves, math.copysign(1.0, self.moves[0].over))


CamProfile: TypeAlias = CamCircle | CamPoints | CamEdges | CamLift
