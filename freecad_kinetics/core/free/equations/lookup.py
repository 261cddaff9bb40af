"""The terms of a mechanism with one freedom and no moving driver, as polynomials that are worked out once.

They depend on its one coordinate, and at most on the square of its speed. Cells in which no polynomial has them to
ten digits are left out, as at a dead centre or a corner, and there the solver itself is asked.
"""

import math
from bisect import bisect_right
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...kinematics.branch_survey import BranchSurvey
from ...kinematics.driver_path import DriverPath
from ...laws.drivers import Driver
from ...progress import checkpoint
from ...vectors import Array, Jet
from .charts import Chart, gathered
from .terms import System

_DEGREE = 13
_CELL = math.tau / 16  # in radians, or sizes
_HALVINGS = 3
_ERROR, _ROUND_OFF = 1e-10, 1e-13
_REACH = 2 * math.tau  # to either side, where it does not come round
_MOST_TURNS, _MOST_CHARTS = 2, 4
_MOST_VALUES = 600  # of the terms: beyond that, to make the table costs more than most runs
_POWERS = np.arange(_DEGREE + 1)
_NODES = np.cos(math.pi * (_POWERS + 0.5) / (_DEGREE + 1))
_TO_CHEBYSHEV = np.linalg.inv(np.polynomial.chebyshev.chebvander(_NODES, _DEGREE))
_TO_POWERS = np.array(
    [
        np.pad(np.polynomial.chebyshev.cheb2poly(line[: power + 1]), (0, _DEGREE - power))
        for power, line in enumerate(np.eye(_DEGREE + 1))
    ]
).T


class _Sampler:
    def __init__(self, system: System, chart: Chart, low: float, high: float, speed: float) -> None:
        self._system, self._chart, self.speed = system, chart, speed
        (pair,) = chart.pairs
        linkage = chart.order.linkage
        unlimited = replace(
            linkage, pairs=tuple(replace(each, limits=None) if each.limits else each for each in linkage.pairs)
        )
        drivers = [*system.mechanism.drivers, Driver(name=pair.name, joint=pair.name, speed=1.0, start=low)]
        self._survey = BranchSurvey(chart.order._replace(linkage=unlimited), DriverPath(linkage, drivers, high - low))
        self._low = low
        self.low, self.high = max(low, self._survey.low.parameter), min(high, self._survey.high.parameter)

    def at(self, places: Array) -> Array:
        """For the speeds -1, 0 and 1 times `speed`."""
        motion = self._survey.at_times(places - self._low).motion
        guess = np.tile(gathered(motion.value[: self._system.freedoms.width], len(places)), 3)
        speeds = np.repeat([-self.speed, 0.0, self.speed], len(places))[None]
        held = [Jet(0.0)] * len(self._system.mechanism.drivers)
        return self._system.evaluate(self._chart, held, guess, speeds).reshape(3, len(places), -1)

    def allowed(self, sizes: Array) -> Array:
        """The error of each term, from its size and that of the others of its kind."""
        allowed = _ERROR * sizes
        for field in self._system.fields:
            allowed[..., field] += _ROUND_OFF * sizes[..., field].max(axis=-1, keepdims=True, initial=0.0)
        return allowed

    def drift(self, period: float) -> Array | None:
        """What each term gains in that period, if that is the same everywhere and at every speed."""
        if self.high < period + math.tau:
            return None
        places = np.array([0.3, 1.4, 2.6, 4.1, 5.3])
        before, after = np.split(self.at(np.concatenate([places, places + period])), 2, axis=1)
        drift = after[1, 0] - before[1, 0]
        allowed = 10 * self.allowed(np.maximum(np.abs(before), np.abs(after)).max(axis=1, keepdims=True))
        return drift if (np.abs(after - before - drift) <= allowed).all() else None


class Lookup:
    def __init__(self, chart: Chart, sampler: _Sampler, low: float, high: float, drift: Array | None) -> None:
        self.chart, self._drift, self._period, self._speed = chart, drift, high - low, sampler.speed
        edges = np.linspace(low, high, max(round((high - low) / (_CELL * chart.units[0])), 1) + 1)
        middles, half = (edges[1:] + edges[:-1]) / 2, (edges[1] - edges[0]) / 2
        cells, usual = [], None
        for _ in range(_HALVINGS + 1):
            checkpoint()
            values = sampler.at((middles[:, None] + half * _NODES).ravel()).reshape(3, len(middles), len(_NODES), -1)
            series, sizes = _TO_CHEBYSHEV @ values, np.abs(values).max(axis=2)
            usual = np.median(np.nan_to_num(sizes), axis=1, keepdims=True) if usual is None else usual
            fits = (np.abs(series[:, :, -2:]).max(axis=2) <= sampler.allowed(np.maximum(sizes, usual))).all(axis=(0, 2))
            back, still, forward = _TO_POWERS @ series[:, fits]
            by_speed = np.stack([still, (forward - back) / 2, (forward + back) / 2 - still], axis=1)
            cells += [
                (middle - half, middle, half, own) for middle, own in zip(middles[fits].tolist(), by_speed, strict=True)
            ]
            half /= 2
            middles = np.concatenate([middles[~fits] - half, middles[~fits] + half])
            if not len(middles):
                break
        self._cells = sorted(cells, key=lambda cell: cell[0])
        self._starts = [cell[0] for cell in self._cells]

    def at(self, place: float, speed: float) -> Array | None:
        """As a line of `System.evaluate`."""
        if not (self._cells and math.isfinite(place)):
            return None
        rounds, place = (0.0, place) if self._drift is None else divmod(place, self._period)
        _, middle, half, coefficients = self._cells[bisect_right(self._starts, place) - 1]
        within, speed = (place - middle) / half, speed / self._speed
        if abs(within) > 1 + 1e-9:
            return None
        flat: Array = np.array([1.0, speed, speed * speed]) @ (within**_POWERS @ coefficients)
        return flat + rounds * self._drift if rounds else flat  # type: ignore[operator]


def lookup_for(system: System, first: Chart, pace: float) -> Lookup | None:
    """On a crank that comes round, if there is one. Else on the `first` chart, as far as that goes."""
    freedoms, drivers = system.freedoms, system.mechanism.drivers
    if (
        freedoms.count > 1
        or any(driver._moves or driver.start for driver in drivers)
        or system.fields[-1].stop > _MOST_VALUES
    ):
        return None
    speeds = np.abs(freedoms.joint_speeds(freedoms.drawn, freedoms.joints)[:, 0])
    cranks = [
        pair
        for pair, speed in zip(freedoms.joints, speeds, strict=True)
        if pair.rotary and 0 in (pair.first, pair.second) and speed > 1e-3 * speeds.max()
    ]
    cranks.sort(key=lambda pair: pair is not first.pairs[0])
    try:
        for chart in filter(None, (freedoms.chart((pair,)) for pair in cranks[:_MOST_CHARTS])):
            sampler = _Sampler(system, chart, 0.0, (_MOST_TURNS + 1) * math.tau, 1e3 * pace)
            for turns in range(1, _MOST_TURNS + 1):
                if (drift := sampler.drift(turns * math.tau)) is not None:
                    return Lookup(chart, sampler, 0.0, turns * math.tau, drift)
        reach = _REACH * first.units[0]
        sampler = _Sampler(system, first, -reach, reach, 1e3 * pace * first.units[0])
        return Lookup(first, sampler, sampler.low, sampler.high, None) if sampler.low < sampler.high else None
    except InputError:  # it cannot be surveyed, as a driven mechanism could not
        return None
