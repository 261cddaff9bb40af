"""Which way each joint moves, for friction and resistances. At rest, it is the motion about to begin."""

import numpy as np

from ..equations.linkage import Pair
from ..equations.motion import Motion
from ..errors import InputError
from ..vectors import Array, Rows, spread
from .branch_survey import BranchSurvey

_GLANCES = (1e-3, 1e-2)  # how far to look ahead, in radians of the fastest driver


class Senses:
    def __init__(self, survey: BranchSurvey, time: Array, motion: Motion) -> None:
        self._survey, self._time, self._motion = survey, time, motion
        self._known: dict[str, Rows] = {}

    def __call__(self, pair: Pair) -> Rows:
        if pair.name not in self._known:
            self._known[pair.name] = self._find(pair)
        return self._known[pair.name]

    def _sign(self, motion: Motion, pair: Pair) -> Rows:
        linkage, driver_path = motion.linkage, self._survey.driver_path
        noise = 2 * linkage.tolerance * (1.0 if pair.rotary else linkage.size)
        jet = motion.joint_jet(pair)
        speed, gain = spread(jet.rate, motion.rows), spread(jet.acceleration, motion.rows)
        sense = np.sign(speed)
        resting = np.abs(speed) <= noise * driver_path.pace
        if resting.any():
            # Near a change point, accelerations carry far more round-off than speeds.
            gaining = np.abs(gain[resting]) > 1e3 * noise * (driver_path.pace**2 + driver_path.surge)
            sense[resting] = np.sign(gain[resting]) * gaining
        return sense

    def _find(self, pair: Pair) -> Rows:
        sense, driver_path = self._sign(self._motion, pair), self._survey.driver_path
        if not (driver_path.duration and driver_path.pace):
            return sense
        # A smooth start has no acceleration either, so only a later instant shows where it leads.
        for glance in _GLANCES:
            resting = sense == 0
            if not resting.any():
                break
            try:
                ahead = glance * min(driver_path.duration, 1 / driver_path.pace)
                later = self._survey.at_times(self._time[resting] + ahead).motion
            except InputError:  # the motion is not defined past its end
                break
            sense[resting] = np.nan_to_num(self._sign(later, pair))
        return sense
