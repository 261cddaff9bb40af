"""What ends one leg of a free motion: margins that fall through zero, in the form that scipy watches."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..findings import Finding
from ..vectors import Array
from .endings import Barrier, ending
from .equations.dynamics import Regime
from .equations.sites import Stop
from .equations.terms import System, Terms
from .regimes import SLOWEST, TOUCHING, Regimes

NEAR_CHANGE_POINT = 0.01  # a clearance
_HAIR = 1e-13


class Margin(NamedTuple):
    """With a `finding`, which is made for the time, it ends the whole run. One that is not `terminal` is only noted."""

    of: Callable[[float, Terms], float]
    finding: Callable[[float], Finding] | None = None
    terminal: bool = True


class Event:
    direction = -1

    def __init__(self, margin: Margin, terms_at: Callable[[float, Array], Terms], time: float, now: Terms) -> None:
        self._of, self.finding, self.terminal = margin
        self._terms_at = terms_at
        # One that starts at zero, as after its own last time, has to move before it happens.
        self._offset = max(_HAIR - margin.of(time, now), 0.0) if self.terminal else 0.0

    def __call__(self, time: float, state: Array) -> float:
        return self._of(time, self._terms_at(time, state)) + self._offset


def site_margins(system: System, regimes: Regimes, regime: Regime) -> Iterator[Margin]:
    """A site stops or sets off, and a stop is met or left."""

    def speed(site: int, way: float, more: float, terminal: bool = True) -> Margin:
        return Margin(lambda _, terms: float(way * regimes.speeds(terms)[site] + more), terminal=terminal)

    def gap(stop: Stop, way: float, more: float) -> Margin:
        return Margin(lambda _, terms: way * regimes.gap(terms, stop) + more)

    for site in system.sites.rubbing:
        if site in regime.resting:
            yield from (speed(site, way, 2 * SLOWEST) for way in (1.0, -1.0))
        else:
            yield speed(site, regime.senses[site], SLOWEST / 10)
    for stop in system.sites.stops:
        if stop in regime.closed:
            yield from (speed(stop.site, way, 2 * SLOWEST) for way in (1.0, -1.0))
            yield gap(stop, -1.0, 2 * TOUCHING)
        else:
            yield gap(stop, 1.0, 0.0)
            yield speed(stop.site, -stop.way, 3 * SLOWEST, terminal=False)  # a step may pass it and come back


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
