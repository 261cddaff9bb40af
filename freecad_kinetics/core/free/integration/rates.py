"""The rates of a state, in the chart and the regime of the present leg."""

import math

import numpy as np

from ...errors import InputError
from ...vectors import Array, Jet
from ..equations.charts import Chart
from ..equations.dynamics import Balance, Dynamics, JammedError, Regime
from ..equations.lookup import Lookup
from ..equations.terms import Terms

_BEFORE_A_BREAK = 2e-9  # of the duration
_MOST_KEPT = 40
_SAME_POSE = 1e-6


class Rates:
    """`trouble` is what last kept it from giving any."""

    def __init__(self, dynamics: Dynamics, chart: Chart, lookup: Lookup | None, duration: float) -> None:
        self._dynamics, self._system, self._width = dynamics, dynamics.system, dynamics.system.freedoms.width
        self.chart, self._lookup, self._duration = chart, lookup, duration
        self._lookup_in_use: Lookup | None = None
        self._known: dict[tuple[float, bytes], Terms] = {}
        self.regime = Regime(np.zeros(len(self._system.sites.pairs)))
        self.trouble: Exception | None = None
        self._start, self._end = 0.0, duration

    def begin_leg(self, start: float, end: float) -> None:
        self._start, self._end, self.trouble = start, end, None
        self._known.clear()

    def change_chart(self, chart: Chart, time: float, state: Array) -> Array:
        """Returns the same state in that chart."""
        terms = self.terms(time, state)
        self.chart, self._lookup_in_use = chart, None
        self._known.clear()
        if self._lookup and self._lookup.chart is chart:
            flat = self._lookup.at(float(chart.positions[0] @ terms.pose), 0.0)
            miss = np.inf if flat is None else self._system.split(flat).pose - terms.pose
            # Back from other charts, it may be on another branch.
            if not time or np.abs(miss / self._system.freedoms.units).max() < _SAME_POSE:
                self._lookup_in_use = self._lookup
        return np.concatenate([terms.pose, chart.positions @ terms.rates, state[-1:]])

    def terms(self, time: float, state: Array) -> Terms:
        """Every event asks for those of the state that a step has just reached, so the last few are kept."""
        key = time, state.tobytes()
        if (terms := self._known.get(key)) is None:
            if len(self._known) > _MOST_KEPT:
                self._known.clear()
            flat = self._looked_up(state)
            terms = self._known[key] = self._system.split(self._solved(time, state) if flat is None else flat)
        return terms

    def _looked_up(self, state: Array) -> Array | None:
        if self._lookup_in_use is None:
            return None
        return self._lookup_in_use.at(float(self.chart.positions[0] @ state[: self._width]), state.item(-2))

    def _solved(self, time: float, state: Array) -> Array:
        # A driver has its next piece from a hair before a break, so its present one is carried on over that.
        known = min(time, max(self._end - _BEFORE_A_BREAK * self._duration, self._start))
        drivers = [
            Jet(value + (time - known) * rate, rate + (time - known) * gain, gain)
            for value, rate, gain in self._system.drivers_at(np.array([known]))
        ]
        pose, speeds = state[: self._width, None], state[self._width : -1, None]
        return np.asarray(self._system.evaluate(self.chart, drivers, pose, speeds)[0])

    def balance(self, time: float, terms: Terms) -> Balance:
        return self._dynamics.solve(self._inside(time), terms, self.regime, self.chart.units)

    def _inside(self, time: float) -> float:
        """At a break itself, a load has its next piece."""
        return min(time, self._end * (1 - 1e-15))

    def __call__(self, time: float, state: Array) -> Array:
        """Where there are none, NaN has scipy try a shorter step."""
        dynamics = self._dynamics
        try:
            if dynamics.is_plain(self.regime) and (flat := self._looked_up(state)) is not None:
                return np.array(dynamics.lone_rates(self._inside(time), flat))
            if math.isfinite((terms := self.terms(time, state)).energy[0]):
                balance = self.balance(time, terms)
                return np.concatenate([terms.rates, balance.gains, [dynamics.power(terms, balance)]])
        except (InputError, JammedError, np.linalg.LinAlgError) as trouble:
            self.trouble = trouble
        return np.full(len(state), np.nan)

    def fastest_mode(self, time: float, state: Array, pace: float) -> float:
        """In radians a second, of the motion near that state."""
        count, units, now = len(self.chart.pairs), self.chart.units, self(time, state)
        nudges = np.zeros((2 * count, len(state)))
        nudges[:count, : self._width] = self.terms(time, state).jacobian.T
        nudges[count:, self._width : -1] = np.eye(count)
        sizes = 1e-7 * np.concatenate([units, units * pace])
        slopes = [(self(time, state + size * nudge) - now) / size for size, nudge in zip(sizes, nudges, strict=True)]
        of_gains = np.nan_to_num(np.array(slopes).T[self._width : -1])
        return float(np.abs(np.linalg.eigvals(np.vstack([np.eye(2 * count)[count:], of_gains]))).max())
