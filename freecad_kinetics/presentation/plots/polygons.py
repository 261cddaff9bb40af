"""The outlines of arrows, arcs and diagrams, as points in the complex plane."""

import math
from collections.abc import Iterator

import numpy as np

from ...core.vectors import Rows

_HEAD = 0.05  # of the extent
_SHAFT = 0.006


def arrow(tail: complex, span: complex, extent: float) -> Rows:
    length = abs(span)
    head = min(_HEAD * extent, 0.6 * length)
    shaft, barb = min(_SHAFT * extent, head / 5), 0.42 * head
    side = np.array([1j * shaft, length - head + 1j * shaft, length - head + 1j * barb])
    return tail + span / length * np.concatenate([side, [length], side[::-1].conjugate()])


def arc(center: complex, sweep: float, radius: float, extent: float) -> Rows:
    """Counter-clockwise for a positive sweep, and symmetric about the top."""
    head = min(_HEAD * extent / radius, 0.6 * abs(sweep))
    shaft, barb = min(_SHAFT * extent, head * radius / 5), 0.42 * head * radius
    from_tail = np.append(np.linspace(0, abs(sweep) - head, 24), abs(sweep))
    turns = np.exp(1j * (math.pi / 2 + math.copysign(1, sweep) * from_tail - sweep / 2))
    tip = [(radius + barb) * turns[-2], radius * turns[-1], (radius - barb) * turns[-2]]
    return center + np.concatenate([(radius + shaft) * turns[:-1], tip, (radius - shaft) * turns[-2::-1]])


def lobes(x: Rows, heights: Rows, least: float) -> Iterator[Rows]:
    """The parts of a curve on either side of its axis, each as a polygon."""
    lobe = [complex(x[0])]
    for x0, h0, x1, h1 in zip(x, heights, [*x[1:], x[-1]], [*heights[1:], 0.0], strict=True):
        lobe.append(complex(x0, h0))
        if h0 * h1 <= 0:
            crossing = complex(x0 + (x1 - x0) * (h0 / (h0 - h1) if h0 != h1 else 1))
            points = np.array([*lobe, crossing])
            points = points[np.append(True, np.abs(np.diff(points)) > least / 100)]
            if np.abs(points.imag).max() > least and np.ptp(points.real) > least:
                yield points
            lobe = [crossing]
