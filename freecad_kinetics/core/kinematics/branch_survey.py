"""Surveys the drivers' path once, on nodes of its own, and can then give the motion at any time.

The survey decides the branch of each group, counts its turns and finds where the motion must end.
Since it never looks at the rows asked for, a row's answer does not depend on the other rows.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..equations.mobility import misfits
from ..equations.motion import Motion
from ..errors import listing, refusal
from ..vectors import Array, Jet, Rows, greatest, least, spread, weighted
from .continuation import Follower
from .driver_path import GRID_STEP, Path, subdivided
from .group_branch import Solved, Track, solve_directly
from .solving_order import Plan, Step

_ROUND_OFF = 1e-9


class Stop(NamedTuple):
    """An end of the reachable range, at a value of the path's parameter."""

    u: float
    cause: str = ""
    dead_center: bool = False


class Reach(NamedTuple):
    """How many rows the mechanism reaches, and what then stops it."""

    rows: int
    stop: Stop | None = None


class Placed(NamedTuple):
    motion: Motion
    solved: list[Solved]  # by group


class Course:
    def __init__(self, plan: Plan, path: Path) -> None:
        self.plan, self.path = plan, path
        self.tracks: list[Track | None] = [None] * len(plan.steps)
        self.low, self.high = Stop(-math.inf), Stop(math.inf)
        if path.drivers and (path.low < path.high or plan.relaxed):
            self._follow_groups()

    def at_times(self, time: Array) -> Placed:
        drivers = [driver._at(time) for driver in self.path.drivers]
        parameter_jet = self.path.parameter_at(time, drivers)
        if self.low.cause or self.high.cause:
            parameter_jet = parameter_jet._replace(value=np.clip(parameter_jet.value, self.low.u, self.high.u))
        return self._evaluate(parameter_jet, drivers, with_rates=True)

    def _along(self, u: Array, steps: Sequence[int] | None, with_rates: bool) -> Motion:
        return self._evaluate(Jet(u, 1.0), self.path.along(u), with_rates, steps).motion

    def _evaluate(
        self, parameter_jet: Jet, drivers: Sequence[Jet], with_rates: bool, steps: Sequence[int] | None = None
    ) -> Placed:
        motion = Motion(self.plan.linkage, len(parameter_jet.value))
        for drive, jet in zip(self.plan.linkage.drives, drivers, strict=True):
            motion.set_jet(drive.coordinate, jet)
        solved = []
        for index in range(len(self.tracks)) if steps is None else steps:
            step, track = self.plan.steps[index], self.tracks[index]
            if track is None:
                solved.append(solve_directly(step, motion, with_rates))
            else:
                solved.append(track.solve(step, motion, parameter_jet, with_rates))
        if steps is None:
            for pair in self.plan.relaxed:
                motion.measure_slides(pair, with_rates)
        return Placed(motion, solved)

    def _follow_groups(self) -> None:
        steps = self.plan.steps
        grid = base = self.path.grid()
        motion = self._along(grid, (), with_rates=False)
        last_loop = max((index for index, step in enumerate(steps) if step.group.loops), default=-1)
        for index, step in enumerate(steps[: last_loop + 1]):
            if step.group.loops:
                self.tracks[index] = _plain_branch(step, motion, grid, self.path.origin)
                nodes = grid if self.tracks[index] else self._follow(index, grid, base)
            else:
                nodes = _resolved(step, motion, grid)
            if nodes is not grid:
                grid = nodes
                motion = self._along(grid, range(index + 1), with_rates=False)
        if self.plan.relaxed:
            self._check_redundant_joints(grid)
        for pair in self.plan.linkage.pairs:
            if pair.limits is not None:
                unit = 1.0 if pair.rotary else self.plan.linkage.size
                room = partial(self._room_in_limits, pair.position, pair.limits, unit)
                self._stop_where_negative(room, grid, f"'{pair.name}' reaches its limit")

    def _follow(self, index: int, grid: Array, base: Array) -> Array:
        step = self.plan.steps[index]
        needed = set(step.group.needs)
        upstream: list[int] = []
        for earlier in reversed(range(index)):
            group = self.plan.steps[earlier].group
            if needed.intersection(group.links):
                needed |= group.needs
                upstream.insert(0, earlier)
        follower = Follower(self.plan.linkage, step, partial(self._along, steps=upstream, with_rates=True), grid, base)
        track = self.tracks[index] = follower.follow(self.path.origin)
        cause = lining_up(self.plan, step)
        if track.nodes[0] > grid[0]:
            self.low = Stop(min(float(track.nodes[0]), self.path.origin), cause, dead_center=True)
        if track.nodes[-1] < grid[-1]:
            self.high = Stop(max(float(track.nodes[-1]), self.path.origin), cause, dead_center=True)
        return np.union1d(track.nodes, grid[(grid > track.nodes[0]) & (grid < track.nodes[-1])])

    def _room_in_limits(self, position: dict[int, float], limits: tuple[float, float], unit: float, u: Array) -> Rows:
        value = spread(weighted(position, self._along(u, None, with_rates=False).value), len(u))
        low, high = limits
        return np.minimum(value - low, high - value) / unit + _ROUND_OFF / 10

    def _check_redundant_joints(self, grid: Array) -> None:
        """Joints that were redundant as drawn must stay so, or they hold the mechanism still."""
        linkage = self.plan.linkage

        def room(pair_index: int, u: Array) -> Rows:
            motion, solved = self._evaluate(Jet(u, 1.0), self.path.along(u), with_rates=False)
            clearance = np.min([spread(np.abs(solution.clearance), len(u)) for solution in solved], axis=0)
            error = np.max(
                [spread(np.abs(part), len(u)) for part in misfits(motion, self.plan.relaxed[pair_index])], axis=0
            )
            return 200 * linkage.tolerance / np.clip(clearance, linkage.singular_clearance, 1.0) - error

        for index, pair in enumerate(self.plan.relaxed):
            cause = f"'{pair.name}' would have to come apart"
            self._stop_where_negative(partial(room, index), grid, cause)
            if self.low.cause == self.high.cause == cause:
                raise refusal(
                    "overconstrained",
                    f"The mechanism cannot move: {cause}, because {listing(self.plan.indeterminate)} hold it in more "
                    "ways than their lengths allow. Correct the lengths or remove a joint. If the lengths differ only "
                    "by rounding, raise the tolerance.",
                    self.plan.indeterminate,
                )

    def _stop_where_negative(self, room: Callable[[Array], Rows], grid: Array, cause: str) -> None:
        origin = self.path.origin
        for direction in (-1, 1):
            bound = self.high.u if direction > 0 else self.low.u
            u = np.append(origin, grid[direction * grid > direction * origin][::direction])
            last_clear = None
            for _ in range(8):
                first = int(np.argmax(np.append(room(u)[1:] < 0, True)))
                if first == len(u) - 1:
                    break
                last_clear = float(u[first])
                u = np.linspace(u[first], u[first + 1], 33)
            if last_clear is not None and direction * last_clear < direction * bound:
                if direction > 0:
                    self.high = Stop(last_clear, cause)
                else:
                    self.low = Stop(last_clear, cause)

    def reach(self, time: Array) -> Reach:
        path = self.path
        if self.low.u <= path.low and path.high <= self.high.u:
            return Reach(len(time))
        slack = _ROUND_OFF * (path.high - path.low)
        at_rows = path.parameter_at(time, [driver._at(time) for driver in path.drivers]).value
        u, when = np.append(path.visited, at_rows), np.append(path.times, time)
        beyond = (u < self.low.u - slack) | (u > self.high.u + slack)
        if not beyond.any():
            return Reach(len(time))
        first = np.argmin(np.where(beyond, when, np.inf))
        stop = self.high if u[first] > self.high.u else self.low
        return Reach(int(np.searchsorted(time, when[first])), stop)


def lining_up(plan: Plan, step: Step) -> str:
    names = plan.linkage.names(step.group.links)
    if len(names) == 2 and all(map(step.group.is_rotation, step.group.free)):
        return f"{listing(names)} line up"
    return f"{listing(names)} {'is' if len(names) == 1 else 'are'} at a dead centre"


def _plain_branch(step: Step, motion: Motion, grid: Array, origin: float) -> Track | None:
    """The usual case: a closed form that stays well clear of singular poses all the way."""
    group = step.group
    if step.dyad is None or abs(step.clearance) < 1e-3:
        return None
    values, turns = step.dyad.solve(group, motion, math.copysign(1.0, step.clearance))
    group.set_coordinates(motion, values, turns)
    clearance = spread(group.closure(motion).jacobian.clearance, len(grid))
    ratio = clearance[1:] / clearance[:-1]
    # A dip to zero between two nodes would show in their ratio, or in that of their neighbours.
    if not (least(ratio) > 0.75 and greatest(ratio) < 1 / 0.75 and least(np.abs(clearance)) > 1e-3):
        return None
    table, unwrapped = np.array(values), False
    for index, unit in enumerate(group.units):
        if index < len(turns) and greatest(np.abs(table[index])) > 2.5:
            unwrapped = True
            table[index] = np.unwrap(table[index])
            table[index] -= math.tau * round(table[index, np.searchsorted(grid, origin)] / math.tau)
        if not greatest(np.abs(table[index, 1:] - table[index, :-1])) < 8 * GRID_STEP * unit:
            return None
    if unwrapped:
        group.set_coordinates(motion, list(table), turns)
    group.place(motion)
    return Track(grid, table, clearance)


def _resolved(step: Step, motion: Motion, grid: Array) -> Array:
    """Place a group with no loop. The grid comes back finer if gears make a link turn too far between nodes."""
    solve_directly(step, motion, with_rates=False)
    if step.group.has_only_lower_pairs:
        return grid
    turned = np.max([np.abs(np.diff(spread(motion.value[link], len(grid)))) for link in step.group.links], axis=0)
    return subdivided(grid, turned / (2 * GRID_STEP)) if turned.max() > 2 * GRID_STEP else grid
