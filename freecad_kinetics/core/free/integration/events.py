"""What ends one leg of a free motion: margins that fall through zero, in the form that scipy watches."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ...findings import Finding
from ...vectors import Array
from ..endings import Barrier, ending
from ..equations.sites import Stop
from ..equations.terms import System, Terms
from .rates import Rates
from .regimes import LEAST_GAIN, SLOWEST, TOUCHING, Regimes

NEAR_CHANGE_POINT = 0.01  # a clearance
_HAIR = 1e-13


_Measure: TypeAlias = Callable[[float, Terms], float]


class Margin(NamedTuple):
    """With a `finding`, which is made for the time, it ends the whole run.

    One long step may take it below zero and back. So it is also looked at wherever it stops `falling`.
    """

    of: _Measure
    finding: Callable[[float], Finding] | None = None
    falling: _Measure | None = None


class Event:
    """One that is not `terminal` is only noted."""

    direction = -1

    def __init__(self, measure: _Measure, rates: Rates, offset: float = 0.0, terminal: bool = True) -> None:
        self._measure, self._rates, self._offset, self.terminal = measure, rates, offset, terminal

    def __call__(self, time: float, state: Array) -> float:
        return self._measure(time, self._rates.terms(time, state)) + self._offset


class Watch:
    """The margins of one leg."""

    def __init__(self, margins: Sequence[Margin], rates: Rates, time: float, now: Terms) -> None:
        self._margins = margins
        # One that starts at zero, as after its own last time, has to move before it happens.
        self._ends = [Event(margin.of, rates, max(_HAIR - margin.of(time, now), 0.0)) for margin in margins]
        self._dips = [
            (Event(margin.falling, rates, terminal=False), end)
            for margin, end in zip(margins, self._ends, strict=True)
            if margin.falling
        ]
        self.events = [*self._ends, *(dip for dip, _ in self._dips)]

    def missed(self, solved: Any) -> float | None:
        """In scipy's result, the first time that a margin fell through zero within a step and came back."""
        from scipy.optimize import brentq  # noqa: PLC0415 - slow to import

        def margin(time: float, end: Event) -> float:
            return end(time, solved.sol(time))

        found = []
        for (_, end), times in zip(self._dips, (solved.t_events or [])[len(self._ends) :], strict=True):
            for time in (*times, solved.t[-1]):  # another event may have ended the leg within a dip
                before = solved.t[max(solved.t.searchsorted(time) - 1, 0)]
                if margin(time, end) < -100 * _HAIR and margin(before, end) > 0:
                    found.append(float(brentq(margin, before, time, (end,), xtol=1e-15)))
        return min(found, default=None)

    def finding(self, solved: Any) -> Finding | None:
        for margin, times in zip(self._margins, solved.t_events or (), strict=False):
            if margin.finding and len(times):
                return margin.finding(float(times[0]))
        return None


def site_margins(system: System, regimes: Regimes, rates: Rates) -> Iterator[Margin]:
    """A site stops or sets off, and a stop is met or left."""
    regime = rates.regime

    def speed(site: int, way: float, more: float) -> _Measure:
        return lambda _, terms: float(way * regimes.speeds(terms)[site] + more)

    def slowing(site: int, way: float) -> _Measure:
        return lambda time, terms: float(LEAST_GAIN - way * regimes.gains(terms, rates.balance(time, terms))[site])

    def gap(stop: Stop, way: float, more: float) -> _Measure:
        return lambda _, terms: way * regimes.gap(terms, stop) + more

    for site in system.sites.rubbing:
        if site in regime.resting:
            yield from (Margin(speed(site, way, 2 * SLOWEST)) for way in (1.0, -1.0))
        else:
            yield Margin(speed(site, regime.senses[site], SLOWEST / 10), falling=slowing(site, regime.senses[site]))
    for stop in system.sites.stops:
        if stop in regime.closed:
            yield from (Margin(speed(stop.site, way, 2 * SLOWEST)) for way in (1.0, -1.0))
            yield Margin(gap(stop, -1.0, 2 * TOUCHING))
        else:
            yield Margin(gap(stop, 1.0, 0.0), falling=speed(stop.site, -stop.way, 3 * SLOWEST))


def is_near_change_point(terms: Terms) -> bool:
    return bool(np.abs(terms.clearances).min() <= 1.01 * NEAR_CHANGE_POINT)


def change_point_margin(now: Terms) -> Margin:
    """It comes near to one, or gets away."""
    if is_near_change_point(now):
        return Margin(lambda _, terms: 1.1 * NEAR_CHANGE_POINT - float(np.abs(terms.clearances).min()))
    signs = np.sign(now.clearances)
    return Margin(lambda _, terms: float((signs * terms.clearances).min()) - NEAR_CHANGE_POINT)


def barrier_margin(barrier: Barrier, size: float) -> Margin:
    own, way, value, joint, cause = barrier
    finding = partial(ending, "unreachable", cause=cause, fix="", about=[joint])
    return Margin(lambda _, terms: float(way * (terms.pose[own] - value) / size + TOUCHING), finding)
