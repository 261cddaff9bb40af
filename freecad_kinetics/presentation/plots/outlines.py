"""The real parts as they are seen square to the plane of motion, for the report and animations."""

import cmath
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ...core.equations.scope import GROUND
from ...core.vectors import Array
from .scene import Stage


class Outline(NamedTuple):
    """Of one part as drawn, in metres. The part is wherever its lines wind around a point, which leaves holes open."""

    lines: Sequence[Array]
    filled: bool = True


class Look(NamedTuple):
    fill: str
    edge: str


Outlines: TypeAlias = Mapping[str, Sequence[Outline]]  # by link, and of the ground
OPACITY = 0.55  # of the fill, so that a part shows through another
_MOVING, _STILL = Look("#C9D6E2", "#66788A"), Look("#ECECEC", "#BBBBBB")


def look_of(link: str) -> Look:
    return _STILL if link == GROUND else _MOVING


def silhouette(triangles: Array, step: float) -> Outline:
    """Of the triangles that run counter-clockwise, each a row of three points. Detail under `step` is dropped.

    An edge that two of them share runs both ways and cancels. What is left closes into loops.
    """
    a, b, c = triangles.T
    facing = triangles[((b - a).conjugate() * (c - a)).imag > 0]
    corners = np.round(facing.real / step) + 1j * np.round(facing.imag / step)
    exact = dict(zip(corners.ravel().tolist(), facing.ravel().tolist(), strict=True))
    edges = Counter(zip(corners.ravel().tolist(), np.roll(corners, -1, axis=1).ravel().tolist(), strict=True))
    onward: dict[complex, list[complex]] = defaultdict(list)
    for (start, end), count in edges.items():
        onward[start] += [end] * (count - edges[end, start])
    loops = []
    for start in list(onward):
        while onward[start]:
            loop = [start, onward[start].pop()]
            while loop[-1] != start:
                loop.append(onward[loop[-1]].pop())
            loops.append(np.array([exact[corner] for corner in loop]))
    return Outline(loops)


def pose_of(stage: Stage, link: str, row: int) -> tuple[complex, complex]:
    """The turn and the shift that take a point as drawn to where it is on a row. They are NaN if it is out of reach."""
    if link == GROUND:
        return 1, 0
    drawn, center, angle = stage.pose(link, row)
    turn = cmath.rect(1, angle)
    return turn, center - turn * drawn


def posed(stage: Stage, outlines: Outlines, row: int, only: str | None = None) -> Iterator[tuple[str, Outline]]:
    for link, parts in outlines.items():
        turn, shift = pose_of(stage, link, row)
        if only in (None, link) and cmath.isfinite(shift):
            for part in parts:
                yield link, part._replace(lines=[turn * line + shift for line in part.lines])


def swept_bounds(stage: Stage, outlines: Outlines, rows: Sequence[int], margin: float) -> tuple[complex, complex]:
    """The corners of what the moving parts sweep, and of the links with `margin` around them for their arrows."""
    low, high = stage.bounds()
    corners = [low - margin * (1 + 1j), high + margin * (1 + 1j)]
    for link, parts in outlines.items():
        if link != GROUND and parts:
            drawn = np.concatenate([line for part in parts for line in part.lines])
            for turn, shift in (pose_of(stage, link, row) for row in rows):
                corners += _corners((turn * drawn + shift).tolist(), 0.03 * stage.extent)
    return _corners(corners, 0.0)


def _corners(points: Sequence[complex], margin: float) -> tuple[complex, complex]:
    x, y = np.real(points), np.imag(points)
    return complex(x.min() - margin, y.min() - margin), complex(x.max() + margin, y.max() + margin)
