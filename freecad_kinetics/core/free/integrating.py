"""Integrates a free motion from event to event, with scipy.

The state has the whole pose, the independent speeds and the work done. Only the independent coordinates count:
the solver places the links from them at every call, so no joint drifts apart. The others say which branch to take.
"""

import contextlib
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, in_context, listing
from ..findings import Finding
from ..kinematics.branch_survey import lining_up
from ..limits import MAX_STEPS
from ..progress import checkpoint
from ..results.result import Impact
from ..vectors import Array, Jet
from ..wording import count_text, numeral
from .breaks import breaks_of
from .endings import barriers_of, ending, separation
from .equations.charts import Chart
from .equations.dynamics import Balance, Dynamics, JammedError, Regime
from .equations.lookup import lookup_for
from .equations.terms import System, Terms
from .events import (
    NEAR_CHANGE_POINT,
    Event,
    Margin,
    barrier_margin,
    change_point_margin,
    is_near_change_point,
    site_margins,
)
from .regimes import TOUCHING, BlockedError, Regimes
from .starting import Start, without_inertia

TOLERANCE = 1e-9
_LOOSE = 1e-7  # across a change point, where accelerations have no more digits; and for the implicit method
_STEPS_AT_ONCE = 60
_STIFF, _SUPPLE = 1.5, 0.1  # steps, in radians of the fastest mode
_STRAIN = 3.0  # times that at which a chart was chosen
_BEFORE_A_BREAK = 2e-9  # of the duration
_SMALLEST = 1e-3  # of a radian, or of the size: less motion than that is held no finer
_WORK_SLACK = 10  # the work is only a check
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


def _pausing(method: Any) -> Any:
    """The same method, which hands back now and then."""

    class Pausing(method):  # type: ignore[misc]
        steps = 0

        def step(self) -> Any:
            message = super().step()
            self.steps += 1
            if self.steps >= _STEPS_AT_ONCE and self.status == "running":  # type: ignore[has-type]
                self.status = "finished"
            return message

    return Pausing


class Integration:
    """After `run`, it has the `legs`, the `impacts`, the `change_points` passed, and any `ending`."""

    def __init__(self, system: System, start: Start, speeds: Array, duration: float, pace: float) -> None:
        from scipy.integrate import DOP853, Radau  # noqa: PLC0415 - slow to import

        self.system, self.duration, self.dynamics = system, duration, Dynamics(system)
        self._regimes, self._width = Regimes(self.dynamics, pace), system.freedoms.width
        self._explicit, self._implicit = _pausing(DOP853), _pausing(Radau)
        self._method = self._explicit
        self._next_step: float | None = None
        self.time, self.state, self._chart = 0.0, np.concatenate([start.pose, speeds, [0.0]]), start.chart
        self._end, self._fastest = duration, 0.0  # of the present leg
        self._known: dict[tuple[float, bytes], Terms] = {}
        self._lookup = self._table = None
        if lookup := lookup_for(system, start.chart, pace):
            self._change_chart(lookup.chart)
            self._lookup = self._table = lookup
        self._most_strain = _STRAIN * system.freedoms.strain(self._chart, self._terms(0.0, self.state).jacobian)
        self.first_energy = self.dynamics.energy(self._terms(0.0, self.state))
        self._barriers, self._breaks = list(barriers_of(system.linkage)), breaks_of(system.mechanism, duration)
        self._regime = Regime(np.zeros(len(system.sites.pairs)))
        self._trouble: Exception | None = None
        self._first_pose, self._farthest, self._exchanged = start.pose, 0.0, 0.0
        self.legs: list[Leg] = []
        self.impacts: list[Impact] = []
        self.change_points: list[tuple[float, list[str]]] = []
        self.ending: Finding | None = None
        self.steps = 0

    def _terms(self, time: float, state: Array) -> Terms:
        key = time, state.tobytes()
        if (terms := self._known.get(key)) is None:
            if len(self._known) > 40:
                self._known.clear()
            terms = self._known[key] = self.system.split(self._flat(time, state))
        return terms

    def _looked_up(self, state: Array) -> Array | None:
        if self._table is None:
            return None
        return self._table.at(float(self._chart.positions[0] @ state[: self._width]), state.item(-2))

    def _flat(self, time: float, state: Array) -> Array:
        pose, speeds = state[: self._width], state[self._width : -1]
        if (flat := self._looked_up(state)) is not None:
            return flat
        # A driver has its next piece from a hair before a break, so its present one is carried on over that.
        known = min(time, max(self._end - _BEFORE_A_BREAK * self.duration, self.time))
        drivers = [
            Jet(value + (time - known) * rate, rate + (time - known) * gain, gain)
            for value, rate, gain in self.system.drivers_at(np.array([known]))
        ]
        return np.asarray(self.system.evaluate(self._chart, drivers, pose[:, None], speeds[:, None])[0])

    def _balance(self, time: float, terms: Terms) -> Balance:
        return self.dynamics.solve(time, terms, self._regime, self._chart.units)

    def _rates(self, time: float, state: Array) -> Array:
        """Where there are none, NaN has scipy try a shorter step."""
        time = min(time, self._end * (1 - 1e-15))  # at a break itself, a load has its next piece
        try:
            if self._table and self.dynamics.is_plain(self._regime) and (flat := self._looked_up(state)) is not None:
                return np.array(self.dynamics.lone_rates(time, flat))
            if math.isfinite((terms := self._terms(time, state)).energy[0]):
                balance = self._balance(time, terms)
                return np.concatenate([terms.rates, balance.gains, [self.dynamics.power(terms, balance)]])
        except (InputError, JammedError, np.linalg.LinAlgError) as trouble:
            self._trouble = trouble
        return np.full(len(state), np.nan)

    def _set_speeds(self, speeds: Array) -> Terms:
        before = self._terms(self.time, self.state)
        self.state = np.concatenate([before.pose, speeds, self.state[-1:]])
        after = self._terms(self.time, self.state)
        self.state[-1] += after.energy[0] - before.energy[0]
        return after

    def _change_chart(self, chart: Chart) -> None:
        terms = self._terms(self.time, self.state)
        self.state = np.concatenate([terms.pose, chart.positions @ terms.rates, self.state[-1:]])
        self._chart, self._table = chart, None
        self._known.clear()
        if self._lookup and self._lookup.chart is chart:  # but it may be back on another branch
            flat = self._lookup.at(float(chart.positions[0] @ terms.pose), 0.0)
            if (
                flat is not None
                and np.abs((self.system.split(flat).pose - terms.pose) / self.system.freedoms.units).max() < 1e-6
            ):
                self._table = self._lookup

    def _choose_chart(self, terms: Terms) -> None:
        freedoms = self.system.freedoms
        if freedoms.strain(self._chart, terms.jacobian) > 0.9 * self._most_strain:
            drivers, still = self.system.drivers_at(np.array([self.time])), np.zeros((freedoms.count, 1))
            self._change_chart(
                freedoms.best_chart(self._chart.place(terms.pose[:, None], drivers, still, still).motion)
            )
            self._most_strain = _STRAIN * freedoms.strain(self._chart, self._terms(self.time, self.state).jacobian)

    def _prepare(self) -> Terms:
        """Whatever event has just happened shows in the state, so all are dealt with alike."""
        regimes = self._regimes
        self._choose_chart(self._terms(self.time, self.state))
        speeds, units = self.state[self._width : -1], self._chart.units
        regimes.pace = max(regimes.pace, float(np.abs(speeds / units).max()))
        terms = self._set_speeds(speeds)
        if impact := regimes.impact(self.time, terms, units):
            speeds, self._next_step = speeds + impact[0], None
            terms = self._set_speeds(speeds)
            self.impacts += impact[1]
        self._regime = regimes.regime(self.time, terms, units)
        if self._regime.resting or self._regime.closed:
            terms = self._set_speeds(speeds + regimes.stilling(terms, self._regime, units))
        return terms

    def _margins(self, now: Terms) -> Iterator[Margin]:
        system = self.system
        yield from site_margins(system, self._regimes, self._regime)
        if any(step.group.loops for step in self._chart.order.steps):
            yield Margin(lambda _, terms: self._most_strain - system.freedoms.strain(self._chart, terms.jacobian))
            yield change_point_margin(now)
        yield from (barrier_margin(barrier, system.linkage.size) for barrier in self._barriers)
        for index, pair in enumerate(system.cams):
            yield Margin(partial(self._pressing, index), partial(separation, pair.name))

    def _pressing(self, cam: int, time: float, terms: Terms) -> float:
        """As a share of what inertia could make, with a margin for round-off."""
        linkage = self.system.linkage
        usual = sum(body.mass * linkage.size + body.inertia / linkage.size for body in linkage.bodies)
        force = self.dynamics.pressing(terms, self._balance(time, terms))[cam]
        return float(force / (usual * self._regimes.pace**2) + 1e-8)

    def _scales(self) -> Array:
        """Of the state. Once a motion is seen to be small, it is held to as many digits as a large one."""
        pace, linkage = self._regimes.pace, self.system.linkage
        energy = sum(body.mass * linkage.size**2 + body.inertia for body in linkage.bodies) * pace**2
        reach = 1.0
        if self.steps >= _STEPS_AT_ONCE:
            reach = float(np.clip(10 * self._farthest, _SMALLEST, 1.0))
            energy = max(_WORK_SLACK * self._exchanged, _SMALLEST**2 * energy)
        if self._method is self._implicit:  # a fast mode's speed matters no more than its position, nor does its power
            haste = max(1.0, self._fastest / pace)
            pace, energy = haste * pace, min(haste, _WORK_SLACK) * energy
        return np.concatenate([reach * self.system.freedoms.units, reach * pace * self._chart.units, [energy]])

    def _note_extent(self, states: Array) -> None:
        moved = (states[: self._width].T - self._first_pose) / self.system.freedoms.units
        self._farthest = max(self._farthest, float(np.abs(moved).max()))
        kinetic = (
            np.einsum(
                "in,ij,jn->n",
                states[self._width : -1],
                self.dynamics.mass(self._terms(self.time, self.state)),
                states[self._width : -1],
            )
            / 2
        )
        self._exchanged = float(np.fmax.reduce([self._exchanged, *np.abs(states[-1]), *kinetic]))

    def _options(self, terms: Terms, end: float) -> dict[str, Any]:
        pace, scales = self._regimes.pace, self._scales()
        tolerance, first, most = TOLERANCE if self._method is self._explicit else _LOOSE, self._next_step, np.inf
        if is_near_change_point(terms):
            nearest = np.abs(terms.clearances).argmin()
            # One step with the change point in its middle, which none of its stages comes near.
            glance = 1e-5 / pace
            later = self._terms(self.time + glance, self.state + glance * self._rates(self.time, self.state))
            rate = abs(later.clearances[nearest] - terms.clearances[nearest]) / glance
            tolerance, most = _LOOSE, 2 * NEAR_CHANGE_POINT / max(np.nan_to_num(rate), 0.2 * pace)
            first = most
        # An angle is no less exact for having gone round many times, so the relative part counts for little.
        options = {"rtol": tolerance / 100, "atol": tolerance * scales, "max_step": most}
        return options | {"first_step": first and min(first, end - self.time)}

    def _leg(self) -> None:
        from scipy.integrate import solve_ivp  # noqa: PLC0415 - slow to import

        self._known.clear()
        terms = self._prepare()
        for index, pair in enumerate(self.system.cams):
            if self._pressing(index, self.time, terms) < 0:
                self.ending = separation(pair.name, self.time)
                return
        self._balance(self.time, terms)  # here its refusals are raised
        end = float(self._breaks[self._breaks.searchsorted(self.time, "right")])
        self._end = end
        events = [Event(margin, self._terms, self.time, terms) for margin in self._margins(terms)]
        self._trouble = None
        options = self._options(terms, end)
        solved = solve_ivp(
            self._rates, (self.time, end), self.state, self._method, dense_output=True, events=events or None, **options
        )
        steps, start = np.diff(solved.t), self.time
        self.steps += len(steps)
        self.time, self.state = float(solved.t[-1]), solved.y[:, -1]
        happened = [(event, times) for event, times in zip(events, solved.t_events or (), strict=True) if len(times)]
        if grazed := self._first_graze(
            solved, [time for event, times in happened if not event.terminal for time in times]
        ):
            self.time, self.state = grazed, solved.sol(grazed)
        elif solved.status < 0:
            self._fail()
        else:
            self.ending = next((event.finding(self.time) for event, _ in happened if event.finding), None)
        if self.time > start:
            self.legs.append(
                Leg(start, self.time, self._chart, self._regime, solved.t[solved.t < self.time], solved.sol)
            )
            self._note_change_points(terms, start)
            self._note_extent(solved.y)
        self._next_step = float(steps[-2:].max()) or None if len(steps) else None
        if len(steps) == _STEPS_AT_ONCE and self.ending is None:
            self._choose_method(float(np.median(steps)))

    def _first_graze(self, solved: Any, turning_points: list[float]) -> float | None:
        """Where a stop was first passed, if a step went past it and back."""
        from scipy.optimize import brentq  # noqa: PLC0415 - slow to import

        def least_gap(time: float, allowed: float) -> float:
            terms = self._terms(time, solved.sol(time))
            return min(self._regimes.gap(terms, stop) for stop in self.system.sites.stops) + allowed

        for time in sorted(turning_points):
            before = solved.t[max(solved.t.searchsorted(time) - 1, 0)]
            allowed = max(-least_gap(before, 0.0), 0.0) + TOUCHING / 10
            if least_gap(time, allowed) < 0:
                return float(brentq(least_gap, before, time, (allowed,), xtol=1e-15))
        return None

    def _note_change_points(self, before: Terms, start: float) -> None:
        flipped = np.flatnonzero(before.clearances * self._terms(self.time, self.state).clearances < 0).tolist()
        links = [link for index in flipped for link in self._chart.order.steps[index].group.links]
        if links:
            self.change_points.append(((start + self.time) / 2, self.system.linkage.names(links)))

    def fastest_mode(self) -> float:
        """In radians a second, of the motion near the present state."""
        count, jacobian = self.system.freedoms.count, self._terms(self.time, self.state).jacobian
        rates, units = self._rates(self.time, self.state), self._chart.units
        nudges = np.zeros((2 * count, len(self.state)))
        nudges[:count, : self._width], nudges[count:, self._width : -1] = jacobian.T, np.eye(count)
        sizes = 1e-7 * np.concatenate([units, units * self._regimes.pace])
        slopes = [
            (self._rates(self.time, self.state + size * nudge) - rates)[self._width : -1] / size
            for size, nudge in zip(sizes, nudges, strict=True)
        ]
        matrix = np.vstack([np.eye(2 * count)[count:], np.nan_to_num(np.array(slopes).T)])
        return float(np.abs(np.linalg.eigvals(matrix)).max())

    def _choose_method(self, step: float) -> None:
        """An explicit method is held back by a fast mode even after that has died away."""
        self._fastest = self.fastest_mode()
        phase = step * self._fastest
        if phase > _STIFF or phase < _SUPPLE:
            self._method = self._implicit if phase > _STIFF else self._explicit

    def _fail(self) -> None:
        """No step was short enough."""
        if isinstance(self._trouble, InputError | JammedError):
            raise self._trouble
        terms, order = self._terms(self.time, self.state), self._chart.order
        nearest = int(np.abs(np.nan_to_num(terms.clearances)).argmin())
        if abs(terms.clearances[nearest]) > NEAR_CHANGE_POINT and (
            error := without_inertia(self.system, self._chart, terms, 1e-7)
        ):
            raise error
        drivers = [self.system.mechanism.drivers[index].name for index in self.system.moving]
        cause, fix = "a speed or a force grows without bound", "Check the loads there."
        if not abs(terms.clearances[nearest]) > NEAR_CHANGE_POINT:
            cause = lining_up(order, order.steps[nearest])
            fix = f"The mechanism cannot follow {listing(drivers)} any farther." if drivers else "Check the lengths."
        self.ending = ending("unreachable", self.time, cause, fix, drivers)

    def run(self) -> None:
        stalls = 0
        while self.time < self.duration and self.ending is None:
            checkpoint(int(_TICKS * self.time / self.duration), _TICKS)
            before = self.time
            with self._explaining():
                self._leg()
            stalls = stalls + 1 if self.time - before < 1e-12 * self.duration else 0
            if self.ending is None and self.time < self.duration and (self.steps >= MAX_STEPS or stalls > _MOST_STALLS):
                self.ending = self._given_up(stalls > _MOST_STALLS)
        if not self.legs:
            with self._explaining():
                self._prepare()
            self.legs.append(Leg(0.0, 0.0, self._chart, self._regime, np.zeros(1), lambda _: self.state[:, None]))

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
            joints = [self.system.sites.owners[site] for site in self._regime.resting] or self.system.sites.owners
            cause = f"{listing(dict.fromkeys(joints), 'or')} can neither stick nor slide"
            return ending("unreachable", self.time, cause, "Check the friction and the one-way loads there.", joints)
        cause = f"it has taken the {count_text(MAX_STEPS)} steps that are allowed"
        fix = (
            f"Its fastest motion is at {numeral(self.fastest_mode() / math.tau, 3)} Hz. "
            "Give a shorter duration, or damp or soften the stiffest spring."
        )
        return ending("step_limit", self.time, cause, fix, [])
