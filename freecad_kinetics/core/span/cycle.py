"""Finds how long it takes for every link, load and motion to be back at its start."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kinematics.branch_survey import BranchSurvey
from ..kinematics.group_branch import GroupBranch
from ..kinematics.solving_order import Step
from ..laws.curves import Table
from ..laws.formula import Formula
from ..model.loads import Load, TorsionSpring
from .drift import Drift, Phase, drift_of, is_whole
from .runs import first_stop, surveyed

# What is within reason: this many turns of the fastest thing, and of the slowest.
MOST_FAST_TURNS = 1000
_MOST_SLOW_TURNS = 100
_MOST_IDLE_TURNS = 20  # of the slowest, for the sake of balanced wheels that change no figure
_MOST_ATTEMPTS = 3


class Cycle(NamedTuple):
    """If there are `culprits`, they never repeat within reason, and `survey` only takes in each thing once."""

    survey: BranchSurvey
    culprits: Sequence[str] = ()
    ran_out: Sequence[str] = ()  # tables that end where the survey does
    slips: bool = False  # the culprits are all but in step with the rest


def _keeps_branch(step: Step, branch: GroupBranch, start: float) -> bool:
    """A dyad does, short of a change point. A larger group may come back in another of its assemblies."""
    if branch.bridges or step.dyad is not None:
        return not branch.bridges
    end = start + math.tau if branch.nodes[-1] >= start + math.tau else start - math.tau
    for free, unit, values in zip(step.group.free, step.group.units, branch.values, strict=True):
        before, after = np.interp([start, end], branch.nodes, values, left=np.nan)
        gap = math.remainder(after - before, math.tau) if step.group.is_rotation(free) else (after - before) / unit
        if not abs(gap) < 1e-3:
            return False
    return True


def repeats_every_turn(survey: BranchSurvey, loads: Sequence[Load]) -> bool:
    """The usual case, known without any work: one steady crank, loops that keep their branch, and plain loads."""
    path = survey.driver_path
    if path.lead is None or path.drivers[path.lead].motion is not None or path.surge:
        return False
    for step, branch in zip(survey.solving_order.steps, survey.branches, strict=True):
        if not (step.group.has_only_lower_pairs and (branch is None or _keeps_branch(step, branch, path.visited[0]))):
            return False
    varies = any(isinstance(load, TorsionSpring) or isinstance(load.magnitude, Table | Formula) for load in loads)
    return not varies and survey.solving_order.linkage.drives[path.lead].pair.rotary


def find_cycle(first: BranchSurvey, loads: Sequence[Load], with_time: bool = True) -> Cycle:
    """`first` is of one turn of the leading driver, or of one round of its motion, and nothing stops it."""
    if repeats_every_turn(first, loads):
        return Cycle(first)
    search = _Search(first, loads, with_time)
    # Once a motion is through its round, the links that it moves are seen to advance steadily too.
    follows_a_motion = any(driver.motion for driver in first.driver_path.drivers)
    for _ in range(2 if follows_a_motion else 1):
        search.close_steady_phases(with_idle_wheels=not follows_a_motion)
        if first_stop(search.survey) is not None:
            return Cycle(search.survey)
    search.close_loops()
    search.finish_tables()
    return Cycle(search.survey, search.drift.culprits, search.ran_out, bool(search.drift.slipping))


class _Search:
    def __init__(self, first: BranchSurvey, loads: Sequence[Load], with_time: bool) -> None:
        self._loads, self._with_time = loads, with_time
        self.survey, self.drift = first, drift_of(first, loads, with_time)
        self.ran_out: list[str] = []

    def _lengthen(self, factor: float) -> None:
        """As far as the tables go."""
        for table in self.drift.finite:
            if table.is_last and max(table.runs, 1) < factor * (1 - 1e-9):
                factor, self.ran_out = max(table.runs, 1), [table.name]
        if factor != 1:
            path = self.survey.driver_path
            self.survey = surveyed(self.survey.solving_order, path.drivers, factor * path.duration)
            if first_stop(self.survey) is None:
                self.drift = drift_of(self.survey, self._loads, self._with_time)

    def _most(self) -> float:
        """The factor by which the run may grow."""
        return MOST_FAST_TURNS / max(1.0, *(abs(phase.turns) for phase in self.drift.phases))

    def close_steady_phases(self, with_idle_wheels: bool) -> None:
        steady = [phase for phase in self.drift.phases if phase.is_steady]
        needed = [phase for phase in steady if phase.matters]
        factor = _common_multiple(steady, _MOST_IDLE_TURNS, self._most()) if with_idle_wheels else None
        factor = factor or _common_multiple(needed, _MOST_SLOW_TURNS, self._most())
        if factor is None:
            once_each = math.ceil(1 / min(_turns(needed)) - 1e-9)
            factor = once_each if once_each <= self._most() else 1
        self._lengthen(factor)

    def close_loops(self) -> None:
        """A loop may come back on its other branch, or turn a gear of its own."""
        before = self.survey, self.drift, self.ran_out
        for _ in range(_MOST_ATTEMPTS):
            if not _only_loops_are_open(self.drift) or self.ran_out or self.drift.endless:
                break
            factor = _whole_multiple(self.drift.unfinished) or 2
            if factor > self._most():
                break
            self._lengthen(factor)
            if first_stop(self.survey) is not None:
                break
        if first_stop(self.survey) is not None or (_only_loops_are_open(self.drift) and not self.ran_out):
            self.survey, self.drift, self.ran_out = before

    def finish_tables(self) -> None:
        """One that does not repeat is run to its end: in whole cycles of the rest, as far as it has values."""
        left = [item for item in self.drift.finite if item.varies]
        if not left or self.ran_out:
            return
        # A table that goes a little past the cycle has a margin, and no second cycle.
        factor = max(round(item.runs) if item.is_last else math.ceil(item.runs - 1e-6) for item in left)
        before = self.survey, self.drift, self.ran_out
        if factor <= self._most():
            self._lengthen(factor)
        if first_stop(self.survey) is not None:
            self.survey, self.drift, self.ran_out = before


def _only_loops_are_open(drift: Drift) -> bool:
    return bool(drift.unfinished or drift.away) and all(phase.is_in_loop for phase in drift.unfinished)


def _turns(phases: Sequence[Phase]) -> list[float]:
    return [abs(phase.turns) for phase in phases if abs(phase.turns) > 1e-7]


def _common_multiple(phases: Sequence[Phase], most_turns: int, most: float) -> float | None:
    """The least factor, of 1 or more, that makes them all whole, within `most_turns` of the slowest."""
    turns = np.array(_turns(phases))
    if is_whole(turns).all():
        return 1.0
    factors = (math.ceil(turns.min() - 1e-9) + np.arange(most_turns)) / turns.min()
    fitting = factors[is_whole(factors[:, None] * turns).all(axis=1) & (factors <= most)]
    if not len(fitting):
        return None
    # Where the driver is back all but exactly, a rounded frequency in a load should not decide.
    whole_turns = round(fitting[0])
    return float(whole_turns if whole_turns and is_whole(whole_turns * turns).all() else fitting[0])


def _whole_multiple(phases: Sequence[Phase]) -> int | None:
    """The same for links in and behind loops, which count only if they are an exact fraction of a turn on."""
    factors = np.arange(2, MOST_FAST_TURNS)
    multiples = factors[:, None] * np.array([phase.turns for phase in phases])
    exact = (np.abs(multiples - np.rint(multiples)) < 1e-9 * factors[:, None]) & (np.rint(multiples) != 0)
    geared = exact[:, exact.any(axis=0)]
    fitting = factors[geared.all(axis=1)]
    return int(fitting[0]) if geared.size and len(fitting) else None
