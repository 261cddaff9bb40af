"""Surveys the drivers' path once, on nodes of its own, and can then give the motion at any time.

The survey decides the branch of each group, counts its turns and finds where the motion must end.
Since it never looks at the rows asked for, a row's answer does not depend on the other rows.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..equations.contacts import CamContact, Feature
from ..equations.linkage import Pair
from ..equations.mobility import misfits
from ..equations.motion import Motion
from ..errors import InputError, listing, refusal
from ..exact.suspicion import with_advice
from ..vectors import Array, Jet, Rows, greatest, least, spread, weighted
from ..wording import point_text
from .continuation import Follower
from .driver_path import GRID_STEP, DriverPath, subdivided
from .group_branch import GroupBranch, Solved, solve_directly
from .solving_order import SolvingOrder, Step

_ROUND_OFF = 1e-9


class Stop(NamedTuple):
    """An end of the reachable range, at a value of the path's parameter."""

    parameter: float
    cause: str = ""
    dead_center: bool = False


class Reach(NamedTuple):
    """How many rows the mechanism reaches, and what then stops it."""

    rows: int
    stop: Stop | None = None


class Placed(NamedTuple):
    motion: Motion
    solved: list[Solved]  # by group


class BranchSurvey:
    """`branches` has one for each group with a loop. `low` and `high` end the reachable range.

    Between two of its `nodes`, no link moves far and no group comes much nearer to a singular pose.
    """

    def __init__(self, solving_order: SolvingOrder, driver_path: DriverPath) -> None:
        self.solving_order, self.driver_path = solving_order, driver_path
        self.branches: list[GroupBranch | None] = [None] * len(solving_order.steps)
        self.low, self.high = Stop(-math.inf), Stop(math.inf)
        self.nodes: Array | None = None
        linkage = solving_order.linkage
        self._undriven = [pair for pair in linkage.loose if all(pair is not drive.pair for drive in linkage.drives)]
        if driver_path.drivers and (driver_path.low < driver_path.high or solving_order.relaxed):
            try:
                self._follow_groups()
            except InputError as error:
                raise with_advice(error, solving_order.linkage) from None

    def at_times(self, time: Array, haste: float = 1.0) -> Placed:
        """With a `haste`, the same poses are passed that many times as fast."""
        drivers = [driver._at(time) for driver in self.driver_path.drivers]
        parameter_jet = self.driver_path.parameter_at(time, drivers)
        if haste != 1:
            parameter_jet, *drivers = (
                Jet(value, haste * rate, haste**2 * gain) for value, rate, gain in (parameter_jet, *drivers)
            )
        if self.low.cause or self.high.cause:
            parameter_jet = parameter_jet._replace(
                value=np.clip(parameter_jet.value, self.low.parameter, self.high.parameter)
            )
        return self.evaluate(parameter_jet, drivers, with_rates=True)

    def _along(self, parameter: Array, steps: Sequence[int] | None, with_rates: bool) -> Motion:
        return self.evaluate(Jet(parameter, 1.0), self.driver_path.along(parameter), with_rates, steps).motion

    def evaluate(
        self, parameter_jet: Jet, drivers: Sequence[Jet], with_rates: bool, steps: Sequence[int] | None = None
    ) -> Placed:
        motion = Motion(self.solving_order.linkage, len(parameter_jet.value))
        for drive, jet in zip(self.solving_order.linkage.drives, drivers, strict=True):
            motion.set_jet(drive.coordinate, jet)
        solved = []
        for index in range(len(self.branches)) if steps is None else steps:
            step, branch = self.solving_order.steps[index], self.branches[index]
            if branch is None:
                solved.append(solve_directly(step, motion, with_rates))
            else:
                solved.append(branch.solve(step, motion, parameter_jet, with_rates))
        if steps is None:
            for pair in (*self.solving_order.relaxed, *self._undriven):
                motion.measure_slides(pair, with_rates)
            for pair in self.solving_order.linkage.contacts:
                assert pair.contact is not None
                pair.contact.settle(motion, pair, with_rates)
        return Placed(motion, solved)

    def _follow_groups(self) -> None:
        steps = self.solving_order.steps
        grid = base = self.driver_path.grid()
        motion = self._along(grid, (), with_rates=False)
        last_loop = len(steps) - 1
        while last_loop >= 0 and not steps[last_loop].group.loops:
            last_loop -= 1
        for index, step in enumerate(steps[: last_loop + 1]):
            if step.group.loops:
                self.branches[index] = _plain_branch(step, motion, grid, self.driver_path.origin)
                nodes = grid if self.branches[index] else self._follow(index, grid, base)
                if nodes is grid and index < last_loop:  # a later loop needs to know where the links are
                    step.group.place(motion)
            else:
                nodes = _resolved(step, motion, grid)
            if nodes is not grid:
                grid = nodes
                motion = self._along(grid, range(index + 1), with_rates=False)
        self.nodes = grid
        if self.solving_order.relaxed:
            self._check_redundant_joints(grid)
        for pair in self.solving_order.linkage.pairs:
            if pair.limits is not None:
                unit = 1.0 if pair.rotary else self.solving_order.linkage.size
                room = partial(self._room_in_limits, pair.position, pair.limits, unit)
                self._stop_where_negative(room, grid, f"'{pair.name}' reaches its limit")
            if isinstance(pair.contact, CamContact) and pair.contact.course.ends:
                self._stop_at_ends(pair.name, pair.contact, grid)

    def _stop_at_ends(self, name: str, contact: CamContact, grid: Array) -> None:
        assert contact.course.ends is not None
        first, last = contact.course.ends
        for end, limits in ((first, (first.start, math.inf)), (last, (-math.inf, last.start))):
            room = partial(self._room_in_limits, {contact.slide.coordinate: 1.0}, limits, contact.course.track.length)
            self._stop_where_negative(room, grid, _end_of_profile(name, end))

    def _follow(self, index: int, grid: Array, base: Array) -> Array:
        step = self.solving_order.steps[index]
        needed = set(step.group.needs)
        upstream: list[int] = []
        for earlier in reversed(range(index)):
            group = self.solving_order.steps[earlier].group
            if needed.intersection(group.links):
                needed |= group.needs
                upstream.insert(0, earlier)
        follower = Follower(
            self.solving_order.linkage, step, partial(self._along, steps=upstream, with_rates=True), grid, base
        )
        branch = self.branches[index] = follower.follow(self.driver_path.origin)
        cause = lining_up(self.solving_order, step)
        if branch.nodes[0] > grid[0]:
            self.low = Stop(min(float(branch.nodes[0]), self.driver_path.origin), cause, dead_center=True)
        if branch.nodes[-1] < grid[-1]:
            self.high = Stop(max(float(branch.nodes[-1]), self.driver_path.origin), cause, dead_center=True)
        return np.union1d(branch.nodes, grid[(grid > branch.nodes[0]) & (grid < branch.nodes[-1])])

    def _room_in_limits(
        self, position: dict[int, float], limits: tuple[float, float], unit: float, parameter: Array
    ) -> Rows:
        value = spread(weighted(position, self._along(parameter, None, with_rates=False).value), len(parameter))
        low, high = limits
        return np.minimum(value - low, high - value) / unit + _ROUND_OFF / 10

    def _check_redundant_joints(self, grid: Array) -> None:
        """Joints that were redundant as drawn must stay so, or they hold the mechanism still."""
        linkage, joints = self.solving_order.linkage, self.solving_order.indeterminate

        def room(pair: Pair, parameter: Array) -> Rows:
            motion, solved = self.evaluate(Jet(parameter, 1.0), self.driver_path.along(parameter), with_rates=False)
            clearance = np.min([spread(np.abs(solution.clearance), motion.rows) for solution in solved], axis=0)
            error = np.max([spread(np.abs(part), motion.rows) for part in misfits(motion, pair)], axis=0)
            return 200 * linkage.tolerance / np.clip(clearance, linkage.singular_clearance, 1.0) - error

        for pair in self.solving_order.relaxed:
            cause = f"'{pair.name}' would have to come apart"
            self._stop_where_negative(partial(room, pair), grid, cause)
            if self.low.cause == self.high.cause == cause:
                raise refusal(
                    "overconstrained",
                    f"The mechanism cannot move: {cause}, because {listing(joints)} hold it in more "
                    "ways than their lengths allow. Correct the lengths or remove a joint.",
                    joints,
                )

    def _stop_where_negative(self, room: Callable[[Array], Rows], grid: Array, cause: str) -> None:
        origin = self.driver_path.origin
        for direction in (-1, 1):
            bound = self.high.parameter if direction > 0 else self.low.parameter
            parameter = np.append(origin, grid[direction * grid > direction * origin][::direction])
            last_clear = None
            for _ in range(8):
                first = int(np.argmax(np.append(room(parameter)[1:] < 0, True)))
                if first == len(parameter) - 1:
                    break
                last_clear = float(parameter[first])
                parameter = np.linspace(parameter[first], parameter[first + 1], 33)
            if last_clear is not None and direction * last_clear < direction * bound:
                if direction > 0:
                    self.high = Stop(last_clear, cause)
                else:
                    self.low = Stop(last_clear, cause)

    def reach(self, time: Array) -> Reach:
        driver_path = self.driver_path
        if self.low.parameter <= driver_path.low and driver_path.high <= self.high.parameter:
            return Reach(len(time))
        slack = _ROUND_OFF * (driver_path.high - driver_path.low)
        at_rows = driver_path.parameter_at(time, [driver._at(time) for driver in driver_path.drivers]).value
        parameter, when = np.append(driver_path.visited, at_rows), np.append(driver_path.times, time)
        beyond = (parameter < self.low.parameter - slack) | (parameter > self.high.parameter + slack)
        if not beyond.any():
            return Reach(len(time))
        first = np.argmin(np.where(beyond, when, np.inf))
        stop = self.high if parameter[first] > self.high.parameter else self.low
        return Reach(int(np.searchsorted(time, when[first])), stop)


def _end_of_profile(cam: str, end: Feature) -> str:
    what = "the end of its profile" if end.kind == "end" else "a hollow that it cannot pass"
    return f"the follower of '{cam}' meets {what}, drawn at {point_text(end.place)}"


def lining_up(solving_order: SolvingOrder, step: Step) -> str:
    if cams := [pair.name for pair in step.group.pairs if pair.contact and pair.slides]:
        return f"the pressure angle of {listing(cams, 'or')} reaches 90°"
    names = solving_order.linkage.names(step.group.links)
    names += [pair.name for pair in step.group.pairs if pair.is_cylinder]
    if any(not (pair.reactions or pair.is_cylinder) for pair in step.group.pairs):
        return f"the driven point is at the edge of the reach of {listing(names)}"
    if len(names) == 2 and all(map(step.group.is_rotation, step.group.free)):
        return f"{listing(names)} line up"
    return f"{listing(names)} {'is' if len(names) == 1 else 'are'} at a dead centre"


def _plain_branch(step: Step, motion: Motion, grid: Array, origin: float) -> GroupBranch | None:
    """The usual case: a closed form that stays well clear of singular poses. Sets the coordinates in `motion`."""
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
    return GroupBranch(grid, table, clearance, may_wrap=unwrapped)


def _resolved(step: Step, motion: Motion, grid: Array) -> Array:
    """Place a group with no loop. The grid comes back finer if gears make a link turn too far between nodes."""
    solve_directly(step, motion, with_rates=False)
    if step.group.has_only_lower_pairs:
        return grid
    turned = np.max([np.abs(np.diff(spread(motion.value[link], len(grid)))) for link in step.group.links], axis=0)
    return subdivided(grid, turned / (2 * GRID_STEP)) if turned.max() > 2 * GRID_STEP else grid
