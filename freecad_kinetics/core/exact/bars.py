"""Bars that rounding has bent, or has parted from each other."""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple, TypeAlias

from ..vectors import cross, dot
from .rounding import typed_step

Ends: TypeAlias = tuple[complex, complex]

# Shares of a link's length.
EXACT = 1e-6
_ALWAYS_ROUNDING = 1e-3  # as straight as a rolled bar is
_NEVER_ROUNDING = 0.02
_STEPS_OFF_A_LINE = 1.5  # a point and the line through two others each shift by up to √2/2 of a step


class Chord(NamedTuple):
    """The two points of a link that are farthest apart, and how far the others stray from their line."""

    ends: Ends
    length: float
    offset: float


def chord_of(points: Sequence[complex]) -> Chord:
    start, end = max(combinations(points, 2), key=lambda ends: abs(ends[1] - ends[0]))
    length = abs(end - start)
    return Chord((start, end), length, max(abs(cross(end - start, point - start)) for point in points) / length)


def is_rounding(gap: float, length: float, places: Collection[complex], tolerance: float) -> bool:
    """Whether a gap in a link of this length is put down to how its places were typed."""
    if gap <= _ALWAYS_ROUNDING * length:
        return True
    return gap <= _NEVER_ROUNDING * length and gap <= _STEPS_OFF_A_LINE * max(tolerance, typed_step(places))


def _nearest_on(bar: Ends, point: complex) -> complex:
    start, end = bar
    return start + (end - start) * min(max(dot(end - start, point - start) / abs(end - start) ** 2, 0.0), 1.0)


def welded(bars: list[Ends], tolerance: float) -> list[Ends]:
    """With each end that nearly meets another bar moved onto it. The ends of short bars give way first."""
    if len(bars) < 2:
        return bars
    typed = [end for bar in sorted(bars, key=lambda bar: abs(bar[1] - bar[0])) for end in bar]
    extent = max(abs(end - typed[0]) for end in typed)
    now = {end: end for end in typed}
    # Moving an end tilts its bar, which may part that from a lug in turn.
    for _ in range(10):
        before = dict(now)
        for end in before:
            here, placed = now[end], [(now[start], now[stop]) for start, stop in bars]
            others = [bar for bar in placed if here not in bar]
            reach = min(abs(bar[1] - bar[0]) for bar in placed if here in bar) / 5  # no bar may shrink to nothing
            corners = [corner for bar in others for corner in bar]
            for targets in (corners, [_nearest_on(bar, here) for bar in others]):
                target = min(targets, key=lambda place: abs(place - here), default=here)
                gap = abs(target - here)
                if gap <= reach and is_rounding(gap, extent, typed, tolerance):
                    if gap > EXACT * extent / 10:
                        now = {key: target if place == here else place for key, place in now.items()}
                    break
        if now == before:
            break
    return [(now[start], now[end]) for start, end in bars]
