"""Which way each joint moves, for friction and resistances.

At rest, it is the motion about to begin; or where a driver's motion ends, the one that has just ended.
"""

import math
from functools import cached_property

import numpy as np

from ..equations.linkage import Pair
from ..equations.motion import Motion
from ..errors import InputError
from ..laws.curves import Moves
from ..laws.drivers import Driver
from ..vectors import Array, Mask, Rows, spread
from .branch_survey import BranchSurvey

_GLANCES = (1e-3, 1e-2)  # how far to look ahead or back, in radians of the fastest driver
_AT_ONCE = 1e-3  # of a glance
_ROUND_OFF = 1e-10  # of that driver's speed
_CAD_NOISE = 1e-6  # of the size: a pin that should not turn at all does, by this much of its neighbours' speed


def _end_of(driver: Driver, duration: float) -> float:
    """Moves that repeat have none, since a row between two moves has the acceleration of the later one."""
    if isinstance(driver.motion, Moves):
        return math.inf if driver.motion.repeat else float(driver.motion._knots()[-1])
    return duration


class Senses:
    def __init__(self, survey: BranchSurvey, time: Array, motion: Motion) -> None:
        self._survey, self._time, self._motion = survey, time, motion
        self._known: dict[str, Rows] = {}

    def __call__(self, pair: Pair) -> Rows:
        if pair.name not in self._known:
            self._known[pair.name] = self._find(pair)
        return self._known[pair.name]

    @cached_property
    def _outlook(self) -> Array:
        """+1 on rows that look ahead, and -1 on those that look back."""
        path, outlook = self._survey.driver_path, np.ones(len(self._time))
        if not (path.surge and path.duration):
            return outlook
        for driver in path.drivers:
            rows = np.flatnonzero(np.abs(self._time - _end_of(driver, path.duration)) <= 1e-9 * path.duration)
            if len(rows):
                speeds = np.abs(spread(driver._at(np.append(self._time[rows[0]], path.times)).rate, 1))
                if speeds[0] < 1e-9 * speeds.max():
                    outlook[rows] = -1.0
        return outlook

    def _blur(self, motion: Motion, pair: Pair) -> tuple[Rows, Rows]:
        """The speed and the acceleration that cannot be told from none."""
        linkage, path = motion.linkage, self._survey.driver_path
        noise = max(_ROUND_OFF, 8 * linkage.round_off)
        speed: Rows = noise * path.pace
        gain: Rows = noise * (path.pace**2 + path.surge)
        if (inexact := 2 * min(linkage.tolerance, _CAD_NOISE)) > noise:
            # Only loops are inexact, so a fast motor or spindle elsewhere must not hide a slow joint's motion.
            groups = [step.group for step in self._survey.solving_order.steps if step.group.loops]
            for link in {link for group in groups for link in (*group.links, *group.needs)}:
                omega = np.abs(motion.rate[link])
                speed = np.fmax(speed, inexact * omega)
                gain = np.fmax(gain, inexact * (omega**2 + np.abs(motion.acceleration[link])))
        unit = 1.0 if pair.rotary else linkage.size
        # Near a change point, accelerations carry far more round-off than speeds.
        return unit * speed, 1e3 * unit * gain

    def _sign(self, motion: Motion, pair: Pair, outlook: Array) -> Rows:
        least_speed, least_gain = self._blur(motion, pair)
        jet = motion.joint_jet(pair)
        speed, gain = spread(jet.rate, motion.rows), spread(jet.acceleration, motion.rows)
        sense = np.sign(speed)
        resting = np.abs(speed) <= least_speed
        if resting.any():
            sense[resting] = (outlook * np.sign(gain) * (np.abs(gain) > least_gain))[resting]
        return sense

    def _ends_a_dwell(self, time: Array, ahead: Array) -> Mask:
        """Where a glance would see a driver move that has yet to stir."""
        path, found = self._survey.driver_path, np.zeros(len(time), bool)
        for driver in path.drivers:
            if driver.motion is not None:
                soon, later = (driver._at(time + share * ahead) for share in (_AT_ONCE, 1.0))
                found |= np.abs(soon.acceleration) + np.abs(soon.rate / ahead) < 1e-12 * np.abs(later.acceleration)
        return found

    def _find(self, pair: Pair) -> Rows:
        path, outlook = self._survey.driver_path, self._outlook
        # Looking back, the row's own acceleration may be that of a piece that only begins there.
        sense = self._sign(self._motion, pair, np.maximum(outlook, 0.0))
        if not (path.duration and path.pace):
            return sense
        # A smooth start or stop has no acceleration either, so only another instant shows the way.
        for glance in _GLANCES:
            resting = sense == 0
            if not resting.any():
                break
            try:
                ahead = outlook[resting] * glance * min(path.duration, 1 / path.pace)
                ahead[self._ends_a_dwell(self._time[resting], ahead)] = 0.0
                other = self._survey.at_times(self._time[resting] + ahead).motion
            except InputError:  # the motion is not defined past its end
                break
            sense[resting] = np.nan_to_num(self._sign(other, pair, outlook[resting]))
        return sense
