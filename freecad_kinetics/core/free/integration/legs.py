"""Takes a free motion from one event to the next, until its time is up or something ends it."""

import contextlib
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...errors import InputError, in_context, listing
from ...findings import Finding
from ...kinematics.branch_survey import lining_up
from ...limits import MAX_STEPS
from ...progress import checkpoint
from ...results.result import Impact
from ...vectors import Array
from ...wording import count_text, numeral
from ..breaks import breaks_of
from ..endings import barriers_of, ending, separation
from ..equations.charts import Chart
from ..equations.dynamics import Dynamics, JammedError, Regime
from ..equations.lookup import lookup_for
from ..equations.terms import System, Terms
from ..starting import Start, without_inertia
from .events import (
    NEAR_CHANGE_POINT,
    Margin,
    Watch,
    barrier_margin,
    change_point_margin,
    is_near_change_point,
    site_margins,
)
from .rates import Rates
from .regimes import BlockedError, Regimes
from .stepping import STEPS_AT_ONCE, Stepping

_STRAIN = 3.0  # times that at which a chart was chosen
_MOST_STALLS = 50
_TICKS = 1000  # of the progress


class Leg(NamedTuple):
    """From one event to the next."""

    start: float
    end: float
    chart: Chart
    regime: Regime
    steps: Array  # when each starts
    solution: Callable[[Array], Array]  # the state at any times


class Integration:
    """After `run`, it has the `legs`, the `impacts`, the `change_points` passed, and any `ending`."""

    def __init__(self, system: System, start: Start, speeds: Array, duration: float, pace: float) -> None:
        self.system, self.duration, self.dynamics = system, duration, Dynamics(system)
        self._regimes, self._stepping = Regimes(self.dynamics, pace), Stepping(system, start.pose)
        self._barriers, self._breaks = list(barriers_of(system.linkage)), breaks_of(system.mechanism, duration)
        lookup = lookup_for(system, start.chart, pace)
        self._rates = Rates(self.dynamics, start.chart, lookup, duration)
        self.time, self.state = 0.0, np.concatenate([start.pose, speeds, [0.0]])
        self._change_chart(lookup.chart if lookup else start.chart)
        self.first_energy = self.dynamics.energy(self._now)
        self.legs: list[Leg] = []
        self.impacts: list[Impact] = []
        self.change_points: list[tuple[float, list[str]]] = []
        self.ending: Finding | None = None

    @property
    def _now(self) -> Terms:
        return self._rates.terms(self.time, self.state)

    def _strain(self, terms: Terms) -> float:
        return self.system.freedoms.strain(self._rates.chart, terms.jacobian)

    def _fastest_mode(self) -> float:
        return self._rates.fastest_mode(self.time, self.state, self._regimes.pace)

    def _change_chart(self, chart: Chart) -> None:
        self.state = self._rates.change_chart(chart, self.time, self.state)
        self._most_strain = _STRAIN * self._strain(self._now)

    def _set_speeds(self, speeds: Array) -> None:
        """The energy that this takes counts as work."""
        before = self._now
        self.state = np.concatenate([before.pose, speeds, self.state[-1:]])
        self.state[-1] += self._now.energy[0] - before.energy[0]

    def _prepare(self) -> None:
        """Whatever event has just happened shows in the state, so all are dealt with alike."""
        regimes, rates, freedoms = self._regimes, self._rates, self.system.freedoms
        if self._strain(self._now) > 0.9 * self._most_strain:
            drivers, still = self.system.drivers_at(np.array([self.time])), np.zeros((freedoms.count, 1))
            placed = rates.chart.place(self._now.pose[:, None], drivers, still, still)
            self._change_chart(freedoms.best_chart(placed.motion))
        speeds, units = self.state[freedoms.width : -1], rates.chart.units
        regimes.pace = max(regimes.pace, float(np.abs(speeds / units).max()))
        self._set_speeds(speeds)
        if impact := regimes.impact(self.time, self._now, units):
            jump, impacts = impact
            speeds, self._stepping.next_step = speeds + jump, None
            self._set_speeds(speeds)
            self.impacts += impacts
        rates.regime = regimes.regime(self.time, self._now, units)
        if rates.regime.resting or rates.regime.closed:
            self._set_speeds(speeds + regimes.stilling(self._now, rates.regime, units))

    def _margins(self) -> Iterator[Margin]:
        system = self.system
        yield from site_margins(system, self._regimes, self._rates)
        if any(step.group.loops for step in self._rates.chart.order.steps):
            yield Margin(lambda _, terms: self._most_strain - self._strain(terms))
            yield change_point_margin(self._now)
        yield from (barrier_margin(barrier, system.linkage.size) for barrier in self._barriers)
        for index, pair in enumerate(system.cams):
            yield Margin(partial(self._pressing, index), partial(separation, pair.name))

    def _pressing(self, cam: int, time: float, terms: Terms) -> float:
        """As a share of what inertia could make, with a margin for round-off."""
        linkage = self.system.linkage
        usual = linkage.usual_inertia / linkage.size
        force = self.dynamics.pressing(terms, self._rates.balance(time, terms))[cam]
        return float(force / (usual * self._regimes.pace**2) + 1e-8)

    def _leap(self) -> float | None:
        """Near a change point, the step that has it in the middle, where none of its stages comes near."""
        if not is_near_change_point(now := self._now):
            return None
        nearest, glance = np.abs(now.clearances).argmin(), 1e-5 / self._regimes.pace
        later = self._rates.terms(self.time + glance, self.state + glance * self._rates(self.time, self.state))
        rate = float(np.nan_to_num(abs(later.clearances[nearest] - now.clearances[nearest]) / glance))
        return 2 * NEAR_CHANGE_POINT / max(rate, 0.2 * self._regimes.pace)

    def _leg(self) -> None:
        from scipy.integrate import solve_ivp  # noqa: PLC0415 - slow to import

        rates, start = self._rates, self.time
        end = float(self._breaks[self._breaks.searchsorted(start, "right")])
        rates.begin_leg(start, end)
        self._prepare()
        first = self._now
        rates.balance(start, first)  # here its refusals are raised
        for index, pair in enumerate(self.system.cams):
            if self._pressing(index, start, first) < 0:
                self.ending = separation(pair.name, start)
                return
        watch = Watch(list(self._margins()), rates, start, first)
        options = self._stepping.options(rates.chart.units, self._regimes.pace, end - start, self._leap())
        solved = solve_ivp(rates, (start, end), self.state, dense_output=True, events=watch.events or None, **options)
        missed = watch.missed(solved)
        self.time = float(solved.t[-1]) if missed is None else missed
        self.state = solved.y[:, -1] if missed is None else solved.sol(missed)
        steps = np.diff(solved.t)
        self._stepping.note(steps, solved.y.T, self.dynamics.mass(first))
        if self.time > start:
            self.legs.append(
                Leg(start, self.time, rates.chart, rates.regime, solved.t[solved.t < self.time], solved.sol)
            )
            self._note_change_points(first, start)
        if missed is None:
            self.ending = self._failure() if solved.status < 0 else watch.finding(solved)
        if len(steps) == STEPS_AT_ONCE and self.ending is None:
            self._stepping.choose_method(float(np.median(steps)), self._fastest_mode())

    def _note_change_points(self, before: Terms, start: float) -> None:
        flipped = np.flatnonzero(before.clearances * self._now.clearances < 0).tolist()
        if links := [link for index in flipped for link in self._rates.chart.order.steps[index].group.links]:
            self.change_points.append(((start + self.time) / 2, self.system.linkage.names(links)))

    def _failure(self) -> Finding:
        """No step was short enough."""
        if isinstance(self._rates.trouble, InputError | JammedError):
            raise self._rates.trouble
        terms, chart = self._now, self._rates.chart
        drivers = [self.system.mechanism.drivers[index].name for index in self.system.moving]
        clearances = np.abs(np.nan_to_num(terms.clearances))
        if clearances.min() <= NEAR_CHANGE_POINT:
            cause = lining_up(chart.order, chart.order.steps[int(clearances.argmin())])
            fix = f"The mechanism cannot follow {listing(drivers)} any farther." if drivers else "Check the lengths."
            return ending("unreachable", self.time, cause, fix, drivers)
        if error := without_inertia(self.system, chart, terms, 1e-7):
            raise error
        return ending("unreachable", self.time, "a speed or a force grows without bound", "Check the loads.", drivers)

    def run(self) -> None:
        stalls = 0
        while self.time < self.duration and self.ending is None:
            if self._stepping.count >= MAX_STEPS or stalls > _MOST_STALLS:
                self.ending = self._given_up(stalls > _MOST_STALLS)
                break
            checkpoint(int(_TICKS * self.time / self.duration), _TICKS)
            before = self.time
            with self._explaining():
                self._leg()
            stalls = stalls + 1 if self.time - before < 1e-12 * self.duration else 0
        if not self.legs:
            with self._explaining():
                self._prepare()
            only = self.state[:, None]
            self.legs.append(Leg(0.0, 0.0, self._rates.chart, self._rates.regime, np.zeros(1), lambda _: only))

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise in_context(error, f"At {numeral(self.time, 5)} s") if self.time else error from None
        except JammedError as jam:
            fix = "Lower the friction, or improve the transmission angle."
            self.ending = ending("locked", self.time, f"friction in '{jam.joint}' jams the mechanism", fix, [jam.joint])
        except BlockedError as block:
            cause = f"the drivers take '{block.joint}' to its limit"
            self.ending = ending("unreachable", self.time, cause, "Shorten their travel.", [block.joint])

    def _given_up(self, is_stalled: bool) -> Finding:
        if is_stalled:
            joints = [self.system.sites.owners[site] for site in self._rates.regime.resting] or self.system.sites.owners
            cause = f"{listing(dict.fromkeys(joints), 'or')} can neither stick nor slide"
            return ending("unreachable", self.time, cause, "Check the friction and the one-way loads there.", joints)
        cause = f"it has taken the {count_text(MAX_STEPS)} steps that are allowed"
        fix = (
            f"Its fastest motion is at {numeral(self._fastest_mode() / math.tau, 3)} Hz. "
            "Give a shorter duration, or damp or soften the stiffest spring."
        )
        return ending("step_limit", self.time, cause, fix, [])
