"""Redundant joints of any kind: the linkage must go together in a spread of poses, and not only as drawn.

A pose has a shift, over the size, and a rotation for each moving link. Where the joints' equations are nearly
dependent, the links are walked along the motion that this nearly allows. What no pose can then close is the miss.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np

from ..vectors import Array, Rows, cross, dot
from .figure import Figure

_MOST_LINKS = 100
_STRIDE, _STRIDES = 0.17, 5
_WALKERS = 4
_LEAST_POSES = 8  # a walker that meets a change point may leave the motion there


class _Row(NamedTuple):
    """One equation: the gap between two links' copies of a place along `normal`, plus a sum of rotations."""

    first: int
    second: int
    place: int
    normal: complex
    frame: int = 0  # the link that the normal turns with
    direction: int = -1  # the value that turns it as well, if any


class _Linearised(NamedTuple):
    """On each pose."""

    errors: Array
    by_pose: Array
    by_value: Array


class Equations:
    def __init__(self, figure: Figure) -> None:
        self.figure, self._links = figure, len(figure.drawing.links)
        directions = {guide.name: guide.value for guide in figure.guides}
        rows: list[_Row] = []
        sums: list[dict[int, float]] = []
        for tie in figure.drawing.ties:
            ends = (tie.first, tie.second, figure.index[tie.at])
            if tie.slides == ():
                rows += [_Row(*ends, 1 + 0j), _Row(*ends, 1j)]
            elif tie.slides is not None and len(tie.slides) == 1:
                rows.append(_Row(*ends, 1j * tie.slides[0].direction, tie.slides[0].link, directions.get(tie.name, -1)))
            sums += [{}] * (len(rows) - len(sums))
            for relation in map(dict, tie.relations):
                slide = next((slide for slide in tie.slides or () if slide.coordinate in relation), None)
                if slide is None:
                    rows.append(_Row(*ends, 0j))
                    sums.append(relation)
                else:  # it rolls
                    length = relation.pop(slide.coordinate) * figure.size
                    rows.append(_Row(*ends, slide.direction, slide.link))
                    sums.append({link: weight / length for link, weight in relation.items()})
        self._first, self._second, self._place, self._normal, self._frame, self._direction = (
            np.array(column) for column in zip(*rows, strict=True)
        )
        self._sums = np.zeros((len(rows), self._links))
        for row, sum_ in enumerate(sums):
            self._sums[row, list(sum_)] = list(sum_.values())
        # Each link turns about the middle of its joints, which keeps its rotation apart from its shift.
        ends_of_rows, places = np.append(self._first, self._second), np.tile(figure.values[self._place], 2)
        self._centers = np.zeros(self._links, complex)
        np.add.at(self._centers, ends_of_rows, places)
        self._centers /= np.maximum(np.bincount(ends_of_rows, minlength=self._links), 1)
        self.count, self.unknowns = len(rows), 3 * (self._links - 1)

    def at(self, poses: Array, values: Rows) -> _Linearised:
        """`poses` has one in each row."""
        pose = np.zeros((len(poses), self._links, 3))
        pose[:, 1:] = poses.reshape(len(poses), -1, 3)
        origin, turn = self._centers + pose[..., 0] + 1j * pose[..., 1], np.exp(1j * pose[..., 2])
        first, second, rows, is_guide = self._first, self._second, np.arange(self.count), self._direction >= 0
        near, far = (turn[:, link] * (values[self._place] - self._centers[link]) for link in (first, second))
        gap = origin[:, second] + far - origin[:, first] - near
        swing = 2 * is_guide * (values - self.figure.values).real[self._direction]
        normal = self._normal * np.exp(1j * swing) * turn[:, self._frame]
        by_pose = np.zeros((len(poses), self.count, self._links, 3))
        by_pose[..., 2] = self._sums
        for link, arm, sign in ((first, near, -1.0), (second, far, 1.0)):
            by_pose[:, rows, link] += sign * np.stack([normal.real, normal.imag, cross(arm, normal)], axis=-1)
        by_pose[:, rows, self._frame, 2] += cross(normal, gap)
        by_value = np.zeros((len(poses), self.count, len(values)), complex)
        by_value[:, rows, self._place] = normal * (turn[:, second] - turn[:, first]).conjugate()
        by_value[:, rows, self._direction] += 2 * is_guide * cross(normal, gap)
        return _Linearised(
            dot(normal, gap) + pose[..., 2] @ self._sums.T,
            by_pose[:, :, 1:].reshape(len(poses), self.count, -1),
            by_value.view(float),
        )


class _Closed(NamedTuple):
    poses: Array
    misses: Array
    slopes: Array  # of the misses, by the figure's values
    moves: Array  # the motions that are left
    firmness: Array  # the least singular value that counts


def _closed(equations: Equations, poses: Array, values: Rows, rank: int) -> _Closed:
    """Newton's method, on as many of the equations as are taken to be independent."""
    for _ in range(8):
        errors, by_pose, by_value = equations.at(poses, values)
        left, singular, right = np.linalg.svd(by_pose)
        parts = np.einsum("kij,ki->kj", left, errors)
        step = np.einsum("kj,kji->ki", parts[:, :rank] / np.maximum(singular[:, :rank], 1e-9), right[:, :rank])
        longest = np.abs(step).max(axis=1, keepdims=True)
        poses = poses - step * (_STRIDE / np.maximum(longest, _STRIDE))
        if longest.max() < 1e-8:
            break
    slopes = np.einsum("kij,kil->kjl", left[..., rank:], by_value)
    firmness = np.where(longest[:, 0] < 1e-6, singular[:, rank - 1], 0.0)
    return _Closed(poses, parts[:, rank:], slopes, right[:, rank:], firmness)


class Redundancy(NamedTuple):
    """Poses in which all joints nearly hold, although only `rank` of their equations are independent."""

    equations: Equations
    poses: Array
    rank: int

    def linearised(self, values: Rows) -> tuple[Array, Array]:
        """The misses, and their slopes by the figure's values."""
        closed = _closed(self.equations, self.poses, values, self.rank)
        return closed.misses.ravel(), closed.slopes.reshape(closed.misses.size, -1)


def _walk(equations: Equations, values: Rows, rank: int, moves: Array, step: float) -> Array | None:
    """Poses along the motion. None if rounding does not explain how far they are from closing."""
    heading = np.random.default_rng(0).normal(size=(_WALKERS // 2, len(moves))) @ moves
    heading = np.vstack([heading, -heading])
    strides = _STRIDE * np.linspace(1.0, 0.6, _WALKERS)[:, None]
    poses, is_closing = np.zeros_like(heading), np.ones(_WALKERS, bool)
    kept, firmness = [], []
    for _ in range(_STRIDES):
        heading /= np.maximum(np.abs(heading).max(axis=1, keepdims=True), 1e-12)
        closed = _closed(equations, poses + strides * heading, values, rank)
        poses, heading = closed.poses, np.einsum("kji,kjl,kl->ki", closed.moves, closed.moves, heading)
        # Near a change point, one more equation is nearly dependent, and would be mistaken for a redundant one.
        is_firm = (closed.firmness > 3 * step + 1e-3) & (np.abs(poses).max(axis=1) > _STRIDE / 4)
        reach = np.abs(closed.slopes) @ equations.figure.free * step + step**2
        is_closing &= (np.abs(closed.misses) <= reach + 1e-12).all(axis=1) | ~is_firm
        if not is_closing.any():
            break
        kept += list(poses[is_firm & is_closing])
        firmness += list(closed.firmness[is_firm & is_closing])
    if len(kept) < _LEAST_POSES:
        return None
    return np.array(list(compress(kept, np.array(firmness) >= np.median(firmness) / 3)))


def near_redundancy(figure: Figure, values: Rows, step: float) -> Redundancy | None:
    """If the linkage would move with redundant joints, but for rounding to `step`."""
    if len(figure.drawing.links) > _MOST_LINKS:
        return None
    equations = Equations(figure)
    _, singular, right = np.linalg.svd(equations.at(np.zeros((1, equations.unknowns)), values).by_pose[0])
    least_rank = max(int((singular > 4 * step + 1e-9).sum()), 1)
    # The drawn pose may be a singular one, where the rank is lower than elsewhere.
    for rank in range(least_rank, min(equations.count, equations.unknowns)):
        poses = _walk(equations, values, rank, right[least_rank:], step)
        if poses is not None:
            return Redundancy(equations, poses, rank)
    return None
