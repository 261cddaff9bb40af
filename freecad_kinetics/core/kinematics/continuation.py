"""Follows one group along the drivers' path by continuity, with steps that shrink where it nears a singular pose.

Nodes are predicted and corrected in batches, and a batch is kept as far as each node agrees with the
one before. Close to a singular pose, three things can happen. At a true change point the motion stays
smooth, and a bridge is laid across. At a near miss it turns sharply, and small steps follow the turn.
At a dead centre the steps vanish, and the branch ends.

In the formulas here, u is the parameter of the drivers' path, and x holds the group's free coordinates.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Linkage
from ..equations.motion import Motion
from ..errors import listing, refusal
from ..vectors import Array, Mask, spread
from .closing import newton
from .driver_path import GRID_STEP
from .group_branch import Bridge, GroupBranch
from .solving_order import Step

_BATCH = 48
_LARGEST_MOVE = 0.15
_CLEARANCE_RATIO = 0.6
_BRIDGE_CLEARANCE = 0.012  # from here in, round-off in accelerations outgrows a bridge's error
_FARTHEST_SLIDE = 1e6


class _Nodes(NamedTuple):
    """Solved poses; the last axis runs over them. Slides are in units of the mechanism's size."""

    u: Array
    x: Array
    slope: Array
    curvature: Array
    clearance: Array

    def take(self, which: slice | Mask | list[int]) -> "_Nodes":
        return _Nodes(*(part[..., which] for part in self))

    def predict(self, u: Array) -> Array:
        """From the last node."""
        step = u - self.u[-1]
        return np.asarray(self.x[:, -1:] + step * (self.slope[:, -1:] + step / 2 * self.curvature[:, -1:]))


def _joined(*parts: _Nodes) -> _Nodes:
    return _Nodes(*(np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True)))


def _largest(values: Array) -> Array:
    return np.asarray(np.abs(values).max(axis=0))


class Follower:
    """`upstream` gives the motion of the links that the group needs at any u, with rates by u."""

    def __init__(
        self, linkage: Linkage, step: Step, upstream: Callable[[Array], Motion], grid: Array, base: Array
    ) -> None:
        self._linkage, self._step, self._upstream = linkage, step, upstream
        self._grid, self._base = grid, base
        self._units = np.array(step.group.units)[:, None]
        self._near = 2 * linkage.singular_clearance
        self._wide = min(max(_BRIDGE_CLEARANCE, 20 * self._near), 0.2)
        self._bridges: list[Bridge] = []
        self._has_cam = any(loop.curved for loop in step.group.loops)

    def follow(self, origin: float) -> GroupBranch:
        if abs(self._step.clearance) > self._linkage.singular_clearance:
            start = self._solve(np.array([origin]), np.zeros((len(self._units), 1)))
        else:
            start = self._leave_singular_pose(origin)
        backward, forward = (self._march(start, direction) for direction in (-1, 1))
        nodes = _joined(backward.take(slice(None, 0, -1)), forward)
        return GroupBranch(nodes.u, nodes.x * self._units, nodes.clearance, nodes.slope * self._units, self._bridges)

    def _solve(self, u: Array, guess: Array, after: _Nodes | None = None) -> _Nodes:
        """Nodes from guesses, or in closed form on the branch of the node `after`. Failures have a clearance of NaN."""
        group, dyad, motion = self._step.group, self._step.dyad, self._upstream(u)
        if dyad is None or after is None:
            values, converged = newton(group, motion, guess * self._units)
        else:
            roots, turns = dyad.solve(group, motion, np.sign(after.clearance[0]))
            values = np.array(roots)
            steps = np.nan_to_num(np.diff(values[: len(turns)], prepend=after.x[: len(turns)]))
            values[: len(turns)] -= math.tau * np.cumsum(np.rint(steps / math.tau), axis=1)
            converged = np.asarray(np.isfinite(values).all(axis=0))
        group.set_coordinates(motion, list(values))
        group.place(motion)
        closure = group.closure(motion)
        group.differentiate(motion, closure)
        slope, curvature = (
            np.array([spread(series[free], len(u)) for free in group.free]) / self._units
            for series in (motion.rate, motion.acceleration)
        )
        return _Nodes(
            u, values / self._units, slope, curvature, np.where(converged, closure.jacobian.clearance, np.nan)
        )

    def _spacing(self, u: Array | float) -> Array:
        """The path's own node spacing near u: the yardstick for slopes."""
        after = np.minimum(np.maximum(self._base.searchsorted(u), 2), len(self._base) - 2)
        return np.asarray((self._base[after + 1] - self._base[after - 2]) / 3)

    def _agreeing(self, nodes: _Nodes) -> int:
        """How many nodes after the first continue its branch."""
        step, moved = np.diff(nodes.u), np.diff(nodes.x)
        ratio = nodes.clearance[1:] / nodes.clearance[:-1]
        distance = _largest(moved / np.maximum(1.0, np.abs(nodes.x[:, 1:]) * (self._units != 1)))
        drift = _largest(moved - step * (nodes.slope[:, 1:] + nodes.slope[:, :-1]) / 2)
        kink = _largest(np.diff(nodes.slope) - step * (nodes.curvature[:, 1:] + nodes.curvature[:, :-1]) / 2)
        speed = _largest(nodes.slope)
        smooth = kink < 0.03 * (speed[1:] + speed[:-1]) + 1e-3 * GRID_STEP / self._spacing(nodes.u[1:])
        smooth |= distance < 1e-7 * np.abs(nodes.clearance[1:])  # a kink in a driver's own motion
        is_steady = (ratio > _CLEARANCE_RATIO) & (ratio < 1 / _CLEARANCE_RATIO)
        if self._has_cam:  # at a corner of its profile, the clearance jumps too
            is_steady |= (ratio > 0) & (
                distance < 1e-7 * np.minimum(*np.abs([nodes.clearance[1:], nodes.clearance[:-1]]))
            )
        good = smooth & is_steady & (distance < _LARGEST_MOVE)
        good &= drift < 2e-3 * np.maximum(1.0, _largest(moved) / _LARGEST_MOVE)
        good &= np.abs(nodes.clearance[1:]) > 1e-13
        good &= _largest(nodes.x[:, 1:]) < _FARTHEST_SLIDE
        return int(np.argmin(np.append(good, False)))

    def _ahead(self, here: float, direction: int, step: float) -> Array:
        """The next nodes to try: those of the grid, and more where `step` is finer."""
        if direction > 0:
            grid = self._grid[np.searchsorted(self._grid, here, side="right") :][:_BATCH]
        else:
            grid = self._grid[: np.searchsorted(self._grid, here)][::-1][:_BATCH]
        if not len(grid) or step >= self._spacing(here) / 2:
            return grid
        fine = here + direction * step * np.arange(1, _BATCH + 1)
        merged = np.union1d(grid, fine[direction * fine < direction * grid[-1]])[::direction]
        return np.asarray(merged[merged != here][:_BATCH])

    def _march(self, start: _Nodes, direction: int) -> _Nodes:
        done: list[_Nodes] = [start]
        step, examined = np.inf, False
        while True:
            last = done[-1].take([-1])
            u = self._ahead(last.u[0], direction, step)
            if not len(u) or step < 1e-12 * self._spacing(last.u[0]) + np.spacing(abs(last.u[0])):
                return _joined(*done)
            batch = self._solve(u, last.predict(u), last)
            count = self._agreeing(_joined(last, batch))
            near = np.abs(batch.clearance[:count]) < self._near
            arrived = bool(near.any()) and not examined
            if arrived:
                count = int(np.argmax(near)) + 1
            if count:
                done.append(batch.take(slice(count)))
                examined = bool(near[count - 1])
            if arrived and (crossed := self._cross(_joined(*done))) is not None:
                done, step, examined = [crossed], np.inf, False
            elif count == len(u):
                step *= 8
            elif count < _BATCH // 8 or self._step.dyad is not None:  # a closed form does not fail for a poor guess
                step = min(step, abs(u[count] - (u[count - 1] if count else last.u[0]))) / 12

    def _cross(self, nodes: _Nodes) -> _Nodes | None:
        """If the motion is still smooth this close to a singular pose, continue it on the far side."""
        from scipy.interpolate import BPoly  # noqa: PLC0415 - slow to import, and seldom needed

        size = np.abs(nodes.clearance)
        # Back to where the clearance is wide, or stops growing.
        settled = np.flatnonzero(
            (size[1:] >= self._wide) | (size[:-1] <= size[1:]) | (nodes.clearance[1:] * nodes.clearance[:-1] < 0)
        )
        kept = nodes.take(slice(settled[-1] + 2 if len(settled) else 1))
        shore, here = kept.take([-1]), nodes.take([-1])
        span = here.u[0] - shore.u[0]
        if not span:
            return None
        expected = shore.slope + span * shore.curvature
        allowed = 0.1 * _largest(shore.slope) + np.abs(span) * _largest(shore.curvature)
        if not _largest(here.slope - expected) <= np.minimum(allowed, 0.3 * _largest(shore.slope)):
            return None
        change_point = here.u[0] + (here.u[0] - nodes.u[-2]) * size[-1] / (size[-2] - size[-1])
        u = np.array([2 * change_point - shore.u[0]])
        far = self._solve(u, shore.predict(u))
        landed = _largest(far.x - shore.predict(u)) < 0.1 * _largest(far.x - shore.x)
        if not (landed[0] and abs(far.clearance[0]) > self._near):
            return None
        ends = sorted((shore, far), key=lambda node: node.u[0])
        jets = [[(part * self._units)[:, 0] for part in (end.x, end.slope, end.curvature)] for end in ends]
        bounds = [float(end.u[0]) for end in ends]
        self._bridges.append(Bridge(bounds[0], bounds[1], float(change_point), BPoly.from_derivatives(bounds, jets)))
        return _joined(kept, far)

    def _leave_singular_pose(self, origin: float) -> _Nodes:
        """A regular pose close to a drawn pose that lies on two branches at once."""
        count = len(self._units)
        guesses = np.random.default_rng(0).normal(size=(count, _BATCH)) * np.geomspace(1e-3, 0.3, _BATCH)
        for offset in (0.8, -0.8, 0.05, -0.05, 3.0, -3.0):
            u = origin + offset * self._spacing(origin)
            if not self._grid[0] <= u <= self._grid[-1]:
                continue
            poses = self._solve(np.full(_BATCH, u), guesses)
            poses = poses.take((np.abs(poses.clearance) > 10 * self._near) & (_largest(poses.x) < 0.6))
            if len(poses.u):
                # A parallelogram keeps one link still. Failing that, prefer the calmer branch, then counter-clockwise.
                moves = np.round(poses.x, 7)
                keeps_none_still = np.abs(moves).min(axis=0) > 0
                ranking = np.lexsort((-moves[0], np.abs(moves).sum(axis=0), keeps_none_still))
                return poses.take([int(ranking[0])])
        names = self._linkage.names(self._step.group.links)
        raise refusal(
            "cannot_move",
            f"The mechanism cannot leave its drawn pose, in which {listing(names)} line up. "
            "Draw it at another position, or check the lengths.",
            names,
        )
