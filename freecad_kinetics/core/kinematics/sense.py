"""Which way each joint moves, for friction and resistances. At rest, it is the motion about to begin."""

import numpy as np

from ..equations.linkage import Pair
from ..equations.motion import Motion
from ..errors import InputError
from ..vectors import Array, Rows, spread
from .branch_survey import Course

_GLANCES = (1e-3, 1e-2)  # how far to look ahead, in radians of the fastest driver


class Senses:
    def __init__(self, course: Course, time: Array, motion: Motion) -> None:
        self._course, self._time, self._motion = course, time, motion
        self._known: dict[str, Rows] = {}

    def __call__(self, pair: Pair) -> Rows:
        if pair.name not in self._known:
            self._known[pair.name] = self._find(pair)
        return self._known[pair.name]

    def _sign(self, motion: Motion, pair: Pair) -> Rows:
        linkage, path = motion.linkage, self._course.path
        noise = 2 * linkage.tolerance * (1.0 if pair.rotary else linkage.size)
        jet = motion.joint_jet(pair)
        speed, gain = spread(jet.rate, motion.rows), spread(jet.acceleration, motion.rows)
        sense = np.sign(speed)
        resting = np.abs(speed) <= noise * path.pace
        if resting.any():
            # Near a change point, accelerations carry far more round-off than speeds.
            gaining = np.abs(gain[resting]) > 1e3 * noise * (path.pace**2 + path.surge)
            sense[resting] = np.sign(gain[resting]) * gaining
        return sense

    def _find(self, pair: Pair) -> Rows:
        sense, path = self._sign(self._motion, pair), self._course.path
        if not (path.duration and path.pace):
            return sense
        # A smooth start has no acceleration either, so only a later instant shows where it leads.
        for glance in _GLANCES:
            resting = sense == 0
            if not resting.any():
                break
            try:
                ahead = glance * min(path.duration, 1 / path.pace)
                later = self._course.at_times(self._time[resting] + ahead).motion
            except InputError:  # the motion is not defined past its end
                break
            sense[resting] = np.nan_to_num(self._sign(later, pair))
        return sense
