"""The way that the drivers take, as a function of one parameter.

With one moving driver, the parameter is its position, so that reversals and dwells retrace the same poses.
With several, it is time. Nothing here depends on the rows that were asked for.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..equations.linkage import Linkage
from ..errors import InputError, refusal
from ..laws.curves import Moves, Table
from ..laws.drivers import Driver
from ..laws.formula import Formula
from ..limits import MAX_TURNS
from ..vectors import Array, Jet, Rows, greatest, least, spread
from ..wording import numeral

GRID_STEP = math.tau / 256  # between survey nodes, in radians or as a fraction of the size
MAX_NODES = 256 * MAX_TURNS + 64
_MARGIN = 3  # nodes past each end, so that an event on the last row is seen from both sides


class DriverPath:
    def __init__(self, linkage: Linkage, drivers: Sequence[Driver], duration: float) -> None:
        self.drivers, self.duration = drivers, duration
        self._units = [1.0 if drive.pair.rotary else linkage.size for drive in linkage.drives]
        self.lead = _lead(drivers)
        self.times, jets = self._sample()
        # How fast things happen, in radians a second: the yardstick for "at rest".
        self.pace = self.surge = 0.0
        for jet, unit in zip(jets, self._units, strict=True):
            self.pace = max(self.pace, _largest(jet.rate) / unit)
            self.surge = max(self.surge, _largest(jet.acceleration) / unit)
        self._lead_in = (duration or 1 / (self.pace or 1.0)) / 64
        self.origin = -self._lead_in if self.lead is None and any(jet.value[0] for jet in jets) else 0.0
        self.visited: Array = self.times if self.lead is None else jets[self.lead].value
        self.low = min(self.origin, least(self.visited))
        self.high = max(self.origin, greatest(self.visited))

    def _sample(self) -> tuple[Array, list[Jet]]:
        """Times that include every extreme of every driver, and the drivers there."""
        times = [0.0, self.duration]
        for driver in self.drivers:
            if driver.acceleration and 0 < -driver.speed / driver.acceleration < self.duration:
                times.append(-driver.speed / driver.acceleration)
        samples = np.array(sorted(times))
        for driver in self.drivers:
            if driver.motion is not None and self.duration:
                samples = np.union1d(samples, _resolving_times(driver, self.duration))
        return samples, [driver._at(samples) for driver in self.drivers]

    def parameter_at(self, time: Array, drivers: Sequence[Jet]) -> Jet:
        """With its derivatives by time. `drivers` are their jets at those times."""
        return Jet(time, 1.0) if self.lead is None else drivers[self.lead]

    def along(self, parameter: Array) -> list[Jet]:
        """The drivers at these values of the parameter, with their derivatives by it."""
        if self.lead is not None:
            return [Jet(parameter, 1.0) if index == self.lead else Jet(0.0) for index in range(len(self.drivers))]
        inside = np.clip(parameter, 0, self.duration)
        jets = []
        for driver in self.drivers:
            position, speed, acceleration = driver._at(inside)
            jet = Jet(
                position + speed * (parameter - inside),
                spread(speed, len(parameter)),
                acceleration * (parameter == inside),
            )
            jets.append(self._led_in(parameter, jet, position) if self.origin else jet)
        return jets

    def _led_in(self, parameter: Array, jet: Jet, start: Rows) -> Jet:
        """Before time zero, a cubic carries the driver from the drawn pose to where its motion starts."""
        span = self._lead_in
        s = np.clip(1 + parameter / span, 0, 1)
        square, cube = 3 * start - jet.rate * span, jet.rate * span - 2 * start
        early = (
            s * s * (square + cube * s),
            s * (2 * square + 3 * cube * s) / span,
            (2 * square + 6 * cube * s) / span**2,
        )
        return Jet(*(np.where(parameter < 0, before, after) for before, after in zip(early, jet, strict=True)))

    def grid(self) -> Array:
        """Survey nodes, the origin among them, between which no driver moves more than `GRID_STEP`."""
        if self.lead is not None:
            step = GRID_STEP * self._units[self.lead]
            require_node_count((self.high - self.low) / step)
            return step * np.arange(math.floor(self.low / step) - _MARGIN, math.ceil(self.high / step) + _MARGIN + 1.0)
        step = self._lead_in
        nodes = np.union1d(self.times, step * np.arange(-1 if self.origin else -_MARGIN, 65.0 + _MARGIN))
        if self.origin:
            nodes = np.union1d(nodes, np.linspace(self.origin, 0, 33))
        moved = np.max(
            [np.abs(np.diff(jet.value)) / unit for jet, unit in zip(self.along(nodes), self._units, strict=True)],
            axis=0,
        )
        return subdivided(nodes, moved / GRID_STEP)


def _lead(drivers: Sequence[Driver]) -> int | None:
    """The driver whose position is the parameter, or None where time is."""
    active = [index for index, driver in enumerate(drivers) if driver._moves or driver.start]
    if len(active) > 1 or not drivers:
        return None
    return active[0] if active else 0


def _largest(values: Rows) -> float:
    return abs(values) if type(values) is float else greatest(np.abs(values))


def require_node_count(count: float) -> None:
    if count > MAX_NODES:
        raise InputError(
            f"The motion is as long as {count / 256:,.0f} turns of a crank, and the limit is {MAX_TURNS:,}. "
            "Give a shorter duration or travel."
        )


def subdivided(nodes: Array, parts: Array) -> Array:
    """`nodes`, with each interval cut into at least its number of `parts`."""
    require_node_count(float(parts.sum()))
    counts = np.maximum(np.ceil(parts - 1e-9), 1).astype(int)
    ends = np.concatenate([[0], np.cumsum(counts)])
    return np.interp(np.arange(ends[-1] + 1), ends, nodes)


def knots_within(motion: Moves | Table, duration: float) -> Array:
    """Those of every round, since a short move there and back could lie between any even samples."""
    knots = motion._knots()
    if not motion.repeat:
        return knots
    period = knots[-1] - knots[0]
    rounds = min(math.ceil(duration / period), MAX_NODES // len(knots))
    return np.asarray(((knots[:-1] % period) + period * np.arange(rounds + 1)[:, None]).ravel())


def _resolving_times(driver: Driver, duration: float) -> Array:
    """Times close enough that a driver's position follows from its speed, with its turning points added."""
    assert driver.motion is not None
    times = np.linspace(0, duration, 510)
    knots = (
        driver.motion._within_pieces(times)
        if isinstance(driver.motion, Formula)
        else knots_within(driver.motion, duration)
    )
    times = np.union1d(times, knots[(knots > 0) & (knots < duration)])
    for _ in range(40):
        position, speed, acceleration = driver._at(times)
        step = np.diff(times)
        expected = step * (speed[:-1] + speed[1:]) / 2
        bend = step * np.abs(np.diff(speed) - step * (acceleration[:-1] + acceleration[1:]) / 2)
        allowed = 1e-4 * np.ptp(position) + 1e-13 * np.abs(position).max()
        rough = np.abs(np.diff(position) - expected) + bend > allowed
        if not rough.any():
            return np.union1d(times, _turning_points(driver, times, speed))
        if len(times) > MAX_NODES:
            break
        culprit = times[:-1][rough]
        times = np.union1d(times, culprit + step[rough] / 2)
    raise refusal(
        "bad_input",
        f"Driver '{driver.name}' jumps, or changes too fast to follow, near {numeral(culprit[0])} s. "
        "Give a smooth motion.",
        [driver.name],
    )


def _turning_points(driver: Driver, times: Array, speed: Array) -> Array:
    turns = np.flatnonzero(speed[:-1] * speed[1:] < 0)
    before, after, sign = times[turns], times[turns + 1], np.sign(speed[turns])
    if not len(turns):
        return before
    for _ in range(20):
        middle = (before + after) / 2
        early = np.sign(driver._at(middle).rate) == sign
        before, after = np.where(early, middle, before), np.where(early, after, middle)
    return before
