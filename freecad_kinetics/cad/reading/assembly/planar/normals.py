"""Which planes an assembly might move in, the likeliest first."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .....core.vectors import Array
from ....host.geometry import cross3, length, line_angle
from ...parts.tree import FRAME
from ..structure.bodies import AXIAL_TYPES, Bodies
from ..structure.connections import Connection
from ..structure.mates import MOST_TILT

_MOST_OF_A_KIND = 8


class _End(NamedTuple):
    """Of a joint that moves."""

    kind: str
    body: str
    origin: Array
    axis: Array


def candidate_normals(bodies: Bodies, joined: list[Connection], gravity: Array) -> Iterator[Array]:
    """Axes of rotation, the commonest first and as the ground has them; then planes that slides and balls span."""
    ends = []
    for connection in filter(bodies.moves, joined):
        for body, frame in zip(bodies.of(connection), bodies.frames(connection), strict=True):
            ends.append(_End(connection.kind, body, frame[:3, 3], frame[:3, 2]))
    ends.sort(key=lambda end: end.body != FRAME)
    yield from _commonest_axes([end for end in ends if end.kind in AXIAL_TYPES])
    spans = _directions_in_the_plane(ends)
    yield from _normals_to_pairs(spans, least=0.1)
    if faces := [end.axis for end in ends if end.kind in ("Distance", "Parallel")]:
        # These say little of the plane, so locking the last hinge must not turn it.
        hinges = [connection for connection in joined if connection.locked and connection.kind in AXIAL_TYPES]
        yield from (hinge.frames[0][:3, 2] for hinge in hinges)
        yield from faces
    # With one direction or none, the plane that holds gravity loses none of it.
    yield from _normals_to_pairs([*spans[:1], gravity, *np.eye(3)], least=1e-3)


def commonest_axis(joined: list[Connection]) -> Array | None:
    """Of the joints that turn, if there are any."""
    turning = [each for each in joined if each.kind in AXIAL_TYPES and not each.locked]
    ends = [_End(each.kind, each.parts[0], each.frames[0][:3, 3], each.frames[0][:3, 2]) for each in turning]
    return next(iter(_commonest_axes(ends)), None)


def _commonest_axes(ends: list[_End]) -> list[Array]:
    axes: list[Array] = []
    votes: list[float] = []
    for end in ends:
        index = next((i for i, axis in enumerate(axes) if line_angle(axis, end.axis) <= MOST_TILT), len(axes))
        if index == len(axes):
            axes.append(end.axis)
            votes.append(0.0)
        votes[index] += 1.0 if end.kind == "Cylindrical" else 1.01  # which may be a guide, so it loses a tie
    return [axes[index] for index in np.argsort(votes, kind="stable")[::-1]]


def _directions_in_the_plane(ends: list[_End]) -> list[Array]:
    slides = [end.axis for end in ends if end.kind == "Slider"][:_MOST_OF_A_KIND]
    balls = [end.origin for end in ends if end.kind == "Ball"][:_MOST_OF_A_KIND]
    between_balls = [ball - balls[0] for ball in balls]
    return [*slides, *(span / length(span) for span in between_balls if length(span) > 1e-3)]


def _normals_to_pairs(directions: list[Array], least: float) -> Iterator[Array]:
    for a, b in combinations(directions, 2):
        if length(normal := cross3(a, b)) > least:
            yield normal
