"""Fills the rows of a free motion or of a rest with the ordinary solver, which makes them like any others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, Protocol

import numpy as np

from ..equations.linkage import Pair, Wrench
from ..equations.motion import Motion
from ..forces.joint_forces import Forces, solve_forces
from ..model.loads import Applied, Instant, Load, Push, across
from ..results.columns import FORCES, Column, force_columns, motion_columns
from ..results.filling import RowTable, batches
from ..vectors import Array, Rows, add, weighted
from .equations.charts import Chart
from .equations.terms import System


class States(NamedTuple):
    """With a column for each row."""

    poses: Array
    speeds: Array
    gains: Array
    senses: Array  # of each site
    stops: Array  # their force at each site
    friction: Array | None  # the same. None if it follows from the senses, as in a driven mechanism
    columns: Sequence[Column]


class History(Protocol):
    system: System

    @property
    def end(self) -> float:
        """How far it gets."""

    @property
    def pace(self) -> float: ...

    def charts(self, times: Array) -> list[Chart]: ...

    def states(self, chart: Chart, times: Array) -> States: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class _Known(Load):
    """A force at a site that has been worked out already."""

    site: Pair
    force: Array

    def __post_init__(self) -> None:
        """Its array stays one."""

    def _value(self, instant: Instant) -> Applied:
        return Applied(self.force)

    def wrench(self, motion: Motion) -> Wrench:
        return Wrench(
            self.force * motion.turned(self.site.frame, self.site.effort.force), self.force * self.site.effort.moment
        )

    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        return across(motion, self.site, *self.wrench(motion))


class FreeTable(RowTable):
    def __init__(self, history: History, time: Array) -> None:
        super().__init__(history.system.mechanism, time)
        self._history, self._charts = history, history.charts(np.minimum(time, history.end))

    def _batches(self, count: int) -> Iterator[slice]:
        start = 0
        for _, run in groupby(self._charts[:count]):
            stop = start + len(list(run))
            yield from batches(start, stop, 3 * len(self._mechanism._linkage.bodies))
            start = stop

    def _fill(self, rows: slice) -> None:
        system, mechanism, chart, time = (
            self._history.system,
            self._mechanism,
            self._charts[rows.start],
            self._time[rows],
        )
        states, sites = self._history.states(chart, time), system.sites
        motion, solved = chart.place(states.poses, system.drivers_at(time), states.speeds, states.gains)
        haste = float(mechanism.settings._has_inertia)
        instant = Instant(time, motion, lambda pair: states.senses[sites.numbers[pair.name]], haste)
        totals = states.stops if states.friction is None else states.stops + states.friction
        known = [
            _Known(name=f"\0{pair.name}", magnitude=0.0, site=pair, force=force)
            for pair, force in zip(sites.pairs, totals, strict=True)
        ]
        whole = bool(chart.order.relaxed)
        forces = solve_forces(
            mechanism, chart.order, instant, solved, whole, known, with_friction=states.friction is None
        )
        self._add_to_joints(motion, forces, known, states)
        # A transmission angle is from a driver's side, which here changes with the chart.
        moved = [
            column
            for column in motion_columns(chart.order, motion, solved)
            if not column[0].endswith(".transmission_angle")
        ]
        motion.linkage = system.linkage
        *others, residual = force_columns(mechanism, motion, forces)
        stops: list[Column] = [
            (f"{sites.owners[site]}.stop", "N*m" if sites.pairs[site].rotary else "N", FORCES, states.stops[site])
            for site in dict.fromkeys(stop.site for stop in sites.stops)
        ]
        self._store(rows, [*moved, *others, *stops, *states.columns, residual])
        self._grade(rows, chart.order, self._history.pace, motion, solved, forces)

    def _add_to_joints(self, motion: Motion, forces: Forces, known: Sequence[_Known], states: States) -> None:
        """Friction and stops are part of what a joint carries."""
        sites = self._history.system.sites
        for owner, load in zip(sites.owners, known, strict=True):
            forces.wrenches[owner] = Wrench(*map(add, forces.wrenches[owner], load.wrench(motion)))
        if states.friction is None:
            return
        for site in dict.fromkeys(bearing.site for bearing in sites.bearings if bearing.site >= 0):
            lost = np.abs(states.friction[site] * weighted(sites.pairs[site].position, motion.rate))
            forces.friction_power[sites.owners[site]] = forces.friction_power.get(sites.owners[site], 0.0) + lost
            forces.applied_power = forces.applied_power + lost
