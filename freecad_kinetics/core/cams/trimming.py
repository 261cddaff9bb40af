"""Finds the parts of a profile that a follower touches: round its corners, and across its hollows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..vectors import Rows, cross
from .followers import Flat, Follower, Round
from .stretches import Boundary, Shape, Stretch, corner

_TANGENT = 1e-8  # radians
# A lesser corner comes from rounding. To ride round it would put a spike in the forces, so its sides are extended.
SLIGHT = 2e-3
_MOST_STEPS = 40


class Spot(NamedTuple):
    stretch: int
    parameter: float


class Gap(NamedTuple):
    """What the follower leaves out, or cannot pass."""

    kind: str
    place: complex


class Touched(NamedTuple):
    """The stretches in order, what lies before each, and if it is not closed what ends it."""

    stretches: list[Stretch]
    gaps: list[Gap | None]
    ends: tuple[Gap, Gap] | None


class _Run(NamedTuple):
    """Samples that the follower can touch, both ends included. One that wraps round ends before it starts."""

    first: int
    last: int


class _Passage(NamedTuple):
    to: _Run
    leaves: Spot
    arrives: Spot


def with_corners(boundary: Boundary) -> list[Stretch]:
    stretches = []
    for index, stretch in enumerate(boundary.stretches):
        before, after = boundary.stretches[index - 1], stretch.at(stretch.knots[0])
        tangent = before.at(before.knots[-1]).tangent
        if (index or boundary.is_closed) and abs(after.tangent - tangent) > _TANGENT:
            stretches.append(corner(after.point, tangent, after.tangent))
        stretches.append(stretch)
    return stretches


def whole(boundary: Boundary) -> Touched:
    """For a follower that touches all of it."""
    first, last = boundary.stretches[0], boundary.stretches[-1]
    ends = Gap("end", first.at(first.knots[0]).point), Gap("end", last.at(last.knots[-1]).point)
    gaps: list[Gap | None] = [Gap("corner", each.at(each.knots[0]).point) for each in boundary.stretches]
    return Touched(list(boundary.stretches), gaps, None if boundary.is_closed else ends)


def touched(boundary: Boundary, follower: Follower) -> Touched | None:
    """All that the follower can reach from where it is drawn. None if it can touch nothing."""
    if isinstance(follower, Round) and not follower.radius:
        return whole(boundary)
    return _Trimmer(boundary, follower).trim()


class _Trimmer:
    def __init__(self, boundary: Boundary, follower: Follower) -> None:
        self._boundary, self._follower, self._stretches = boundary, follower, with_corners(boundary)
        samples = [stretch.samples(boundary.size) for stretch in self._stretches]
        shapes = (stretch.shape(own) for stretch, own in zip(self._stretches, samples, strict=True))
        self._shape = Shape(*map(np.concatenate, zip(*shapes, strict=True)))
        self._parameters = np.concatenate(samples)
        self._owners = np.repeat(np.arange(len(samples)), list(map(len, samples)))
        self._images = follower.image(self._shape)[0]
        self._in_corner = np.array([stretch.is_corner for stretch in self._stretches])[self._owners]

    def _runs(self) -> list[_Run]:
        shape, size = self._shape, self._boundary.size
        is_slight = np.array([each.is_corner and each.knots[-1] < SLIGHT for each in self._stretches])
        moves_on = self._follower.pace(shape) > 1e-9 * (shape.speed + size * np.abs(shape.turning))
        fits = moves_on & ~is_slight[self._owners] & ~self._follower.overlaps(shape, size)
        edges = np.flatnonzero(np.diff(fits, prepend=False, append=False)).tolist()
        runs = [_Run(first, after - 1) for first, after in zip(edges[::2], edges[1::2], strict=True)]
        if self._boundary.is_closed and len(runs) > 1 and fits[0] and fits[-1]:
            runs[0] = _Run(runs.pop().first, runs[0].last)
        return runs

    def _indices(self, first: int, last: int) -> Rows:
        count = len(self._owners)
        return (first + np.arange((last - first) % count + 1)) % count

    def _spot(self, sample: int) -> Spot:
        return Spot(int(self._owners[sample]), float(self._parameters[sample]))

    def trim(self) -> Touched | None:
        if not (runs := self._runs()):
            return None
        if self._boundary.is_closed and runs == [(0, len(self._owners) - 1)]:
            return Touched(self._stretches, [None] * len(self._stretches), None)
        drawn = 0j if isinstance(self._follower, Round) else 10 * self._follower.arm * self._follower.normal
        start = min(runs, key=lambda run: np.abs(self._images[self._indices(*run)] - drawn).min())
        passages = {run: passage for run in runs if (passage := self._passage(run, runs))}
        chain = [start]
        while chain[-1] in passages and passages[chain[-1]].to not in chain:
            chain.append(passages[chain[-1]].to)
        is_closed = chain[-1] in passages and passages[chain[-1]].to == start
        came_from = {passage.to: run for run, passage in passages.items()}
        while not is_closed and chain[0] in came_from and came_from[chain[0]] not in chain:
            chain.insert(0, came_from[chain[0]])
        return self._joined(chain, passages, is_closed)

    def _joined(self, chain: Sequence[_Run], passages: dict[_Run, _Passage], is_closed: bool) -> Touched | None:
        stretches: list[Stretch] = []
        gaps: list[Gap | None] = []
        for index, run in enumerate(chain):
            before = chain[index - 1] if index or is_closed else None
            start = passages[before].arrives if before else self._spot(run.first)
            end = passages[run].leaves if is_closed or run != chain[-1] else self._spot(run.last)
            parts = list(self._between(start, end))
            stretches += parts
            gaps += [self._gap(before.last, run.first) if before else None, *[None] * len(parts)][: len(parts)]
        if not stretches:
            return None
        ends = (self._end(chain[0].first, -1), self._end(chain[-1].last, 1))
        return Touched(stretches, gaps, None if is_closed else ends)

    def _between(self, start: Spot, end: Spot) -> Iterator[Stretch]:
        count = len(self._stretches)
        steps = (end.stretch - start.stretch) % count
        if not steps and end.parameter < start.parameter and self._boundary.is_closed:
            steps = count
        for step in range(steps + 1):
            stretch = self._stretches[(start.stretch + step) % count]
            low = stretch.knots[0] if step else start.parameter
            high = end.parameter if step == steps else stretch.knots[-1]
            if high - low > 1e-9 * np.ptp(stretch.knots):
                yield stretch.between(low, high)

    def _gap(self, last: int, first: int) -> Gap:
        between = self._indices(last, first)[1:-1]
        points, turning = self._shape.point[between], self._shape.turning[between]
        backward = self._follower.pace(self._shape)[between] < 0
        corners = self._in_corner[between] & (backward | (np.abs(points - points[0]).max() == 0))
        if isinstance(self._follower, Flat):
            kind = "hollow" if (turning < -1e-9 * np.abs(self._shape.speed[between])).any() else "straight"
        elif corners.any() and np.ptp(self._owners[between][corners]) == 0 and not (backward & ~corners).any():
            return Gap("corner", complex(points[corners][0]))
        else:
            kind = "hollow"
        return Gap(kind, complex(points[np.abs(points - points.mean()).argmin()]))

    def _end(self, sample: int, way: int) -> Gap:
        """A straight end is no hollow, though a flat face cannot go on along it."""
        beyond = slice(sample + 1, None) if way > 0 else slice(sample)
        is_end = not self._boundary.is_closed and not (self._follower.pace(self._shape)[beyond] < 0).any()
        return Gap("end" if is_end else "hollow", complex(self._shape.point[sample]))

    def _passage(self, run: _Run, runs: Sequence[_Run]) -> _Passage | None:
        """To the run on which the follower comes down, at the place where it touches both."""
        later = [other for other in runs if self._boundary.is_closed or other.first > run.last]
        for other in sorted(later, key=lambda other: abs(self._images[other.first] - self._images[run.last]))[:2]:
            if spots := self._crossing(self._spot(run.last), self._spot(other.first)):
                return _Passage(other, *spots)
        return None

    def _crossing(self, leaves: Spot, arrives: Spot) -> tuple[Spot, Spot] | None:
        """By Newton's method."""
        follower, size = self._follower, self._boundary.size
        for _ in range(_MOST_STEPS):
            near, far = (self._stretches[spot.stretch].at(spot.parameter) for spot in (leaves, arrives))
            (here, ahead), (there, onward) = follower.image(near), follower.image(far)
            if min(follower.pace(near), follower.pace(far)) <= 0:
                return None
            miss, determinant = there - here, cross(ahead, onward)
            if abs(miss) < 1e-13 * (size + abs(follower.at)):
                return leaves, arrives
            if not determinant:
                break
            leaves = self._moved(leaves, cross(miss, onward) / determinant, -1)
            arrives = self._moved(arrives, cross(miss, ahead) / determinant, 1)
        return (leaves, arrives) if abs(miss) < 1e-9 * size else None

    def _moved(self, spot: Spot, step: float, inward: int) -> Spot:
        """Past the end of its stretch towards the gap, that is extended. The other way, the next one takes over."""
        knots = self._stretches[spot.stretch].knots
        parameter = spot.parameter + float(np.clip(step, -np.ptp(knots) / 8, np.ptp(knots) / 8))
        other = spot.stretch + inward
        if inward * (parameter - knots[-1 if inward > 0 else 0]) <= 0 or not (
            self._boundary.is_closed or 0 <= other < len(self._stretches)
        ):
            return Spot(spot.stretch, parameter)
        other %= len(self._stretches)
        return Spot(other, float(self._stretches[other].knots[0 if inward > 0 else -1]))
