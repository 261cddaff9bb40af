"""Counts the teeth of a gear, or of a sector of one, from the corners of its outline. Lengths are in millimetres."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.vectors import Array, Rows

_FEWEST_TEETH, _FEWEST_SHOWN = 6, 3  # of a whole turn, and of a sector or a rack
_DEPTHS = (1.0, 3.5)  # of a tooth, in modules: 2.25 is usual


class Toothing(NamedTuple):
    teeth: int  # of a whole turn
    inner: float  # the radii that its teeth lie between
    outer: float
    low: float  # along its axis
    high: float

    @property
    def pitch_radius(self) -> float:
        """Of standard teeth, whose tips stand one module above it."""
        return self.outer * self.teeth / (self.teeth + 2)


def _levels(values: Array, within: float) -> Iterator[NDArray[np.intp]]:
    """The indices of each run of nearly equal values."""
    order = np.argsort(values)
    yield from np.split(order, np.flatnonzero(np.diff(values[order]) > within) + 1)


def pitch_of(places: Array, within: float) -> float | None:
    """The least shift that takes nearly all of some places along a line onto others."""
    places = np.sort(places)
    places = places[np.diff(places, prepend=-np.inf) > within]
    if len(places) < _FEWEST_SHOWN:
        return None
    middle = len(places) // 2
    for per_tooth in range(1, min(4, len(places) // _FEWEST_SHOWN) + 1):
        steps = places[per_tooth:] - places[:-per_tooth]
        usual = np.sort(steps)[min(middle, len(steps) // 2)]
        regular = np.abs(steps - usual) <= max(within, 0.01 * usual)
        # The ends of a sector are irregular, and so is the gap between them.
        if regular.sum() >= max(0.7 * len(steps), (_FEWEST_SHOWN - 1) * per_tooth):
            return float(steps[regular].mean())
    return None


def _count(angles: Array) -> int | None:
    pitch = pitch_of(angles, 1e-3)
    if pitch is None or abs(math.tau / pitch - (count := round(math.tau / pitch))) > 0.15 or count < _FEWEST_TEETH:
        return None
    return count


def toothings(spots: Rows, depths: Array) -> list[Toothing]:
    """`spots` are a part's vertices about an axis, as complex numbers, and `depths` how far along it they are."""
    radii = np.abs(spots)
    if len(spots) < 4 * _FEWEST_SHOWN:
        return []
    within = 2e-4 * radii.max()
    rings: dict[int, list[tuple[float, float]]] = {}  # the radius and depth of each, by its count
    for ring in _levels(radii, within):
        for layer in _levels(depths[ring], within) if len(ring) >= _FEWEST_SHOWN else ():
            if count := _count(np.angle(spots[ring[layer]])):
                rings.setdefault(count, []).append((float(radii[ring[0]]), float(depths[ring[layer[0]]])))
    found = []
    for count, own in rings.items():
        outer = max(radius for radius, _ in own)
        module = 2 * outer / (count + 2)
        near = [(radius, depth) for radius, depth in own if outer - radius <= _DEPTHS[1] * module]
        (inner, low), (_, high) = np.min(near, axis=0), np.max(near, axis=0)
        if outer - inner >= _DEPTHS[0] * module:
            found.append(Toothing(count, float(inner), outer, float(low), float(high)))
    return sorted(found, key=lambda toothing: -toothing.outer)


def meshing(first: Toothing, second: Toothing, distance: float) -> str | None:
    """Gives "external" or "internal" if two wheels on the same scale of depth are in mesh at this centre distance."""
    middles = [(toothing.inner + toothing.outer) / 2 for toothing in (first, second)]
    depth = max(toothing.outer - toothing.inner for toothing in (first, second))
    are_level = min(first.high, second.high) >= max(first.low, second.low) - 1e-6
    if not are_level or not math.isclose(middles[0] / first.teeth, middles[1] / second.teeth, rel_tol=0.2):
        return None
    if abs(sum(middles) - distance) < 0.7 * depth:
        return "external"
    return "internal" if abs(abs(middles[0] - middles[1]) - distance) < 0.7 * depth < distance else None


def rack_of(spots: Rows, pinion: Toothing) -> tuple[int, float] | None:
    """On which side of a pinion a rack's teeth lie, as 1 or -1, and the pitch radius that their pitch gives it.

    `spots` are the rack's vertices about the pinion's centre, with the rack running along the real axis.
    """
    depth = pinion.outer - pinion.inner
    for side in (1, -1):
        heights = side * spots.imag
        near = np.flatnonzero((heights > pinion.inner - 0.3 * depth) & (heights < pinion.outer + 0.5 * depth))
        for level in _levels(heights[near], 0.01 * depth) if len(near) else ():
            pitch = pitch_of(spots.real[near[level]], 0.01 * depth)
            if pitch and math.isclose(radius := pitch * pinion.teeth / math.tau, pinion.pitch_radius, rel_tol=0.15):
                return side, radius
    return None
