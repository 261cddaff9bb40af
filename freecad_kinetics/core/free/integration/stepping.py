"""Which of scipy's methods takes the steps, and to what tolerance."""

from typing import Any

import numpy as np

from ...vectors import Array
from ..equations.terms import System

STEPS_AT_ONCE = 60
_TOLERANCE = 1e-9
_LOOSE = 1e-7  # across a change point, where accelerations have no more digits; and for the implicit method
_STIFF, _SUPPLE = 1.5, 0.1  # steps, in radians of the fastest mode
_SMALLEST = 1e-3  # of a radian, or of the size: less motion than that is held no finer
_WORK_SLACK = 10  # the work is only a check


def _pausing(method: Any) -> Any:
    """The same method, which hands back now and then."""

    class Pausing(method):  # type: ignore[misc]
        steps = 0

        def step(self) -> Any:
            message = super().step()
            self.steps += 1
            if self.steps >= STEPS_AT_ONCE and self.status == "running":  # type: ignore[has-type]
                self.status = "finished"
            return message

    return Pausing


class Stepping:
    """`count` is of the steps so far. Without a `next_step`, scipy chooses one."""

    def __init__(self, system: System, first_pose: Array) -> None:
        from scipy.integrate import DOP853, Radau  # noqa: PLC0415 - slow to import

        self._units, self._first_pose = system.freedoms.units, first_pose
        self._inertia = system.linkage.usual_inertia
        self._explicit, self._implicit = _pausing(DOP853), _pausing(Radau)
        self._method = self._explicit
        self._farthest = self._exchanged = self._fastest = 0.0
        self.count = 0
        self.next_step: float | None = None

    def note(self, steps: Array, states: Array, mass: Array) -> None:
        """The lengths of a leg's steps, and a line for each of its states."""
        poses, speeds, work = np.split(states, [len(self._units), -1], axis=1)
        self._farthest = max(self._farthest, float(np.abs((poses - self._first_pose) / self._units).max()))
        kinetic = (speeds @ mass * speeds).sum(axis=1) / 2
        self._exchanged = float(np.fmax.reduce([self._exchanged, *np.abs(work[:, 0]), *kinetic]))
        self.count += len(steps)
        self.next_step = float(steps[-2:].max(initial=0.0)) or None

    def choose_method(self, step: float, fastest_mode: float) -> None:
        """An explicit method is held back by a fast mode even after that has died away."""
        self._fastest = fastest_mode
        if step * fastest_mode > _STIFF:
            self._method = self._implicit
        elif step * fastest_mode < _SUPPLE:
            self._method = self._explicit

    def _scales(self, units: Array, pace: float) -> Array:
        """Of the state. Once a motion is seen to be small, it is held to as many digits as a large one."""
        reach, energy = 1.0, self._inertia * pace**2
        if self.count >= STEPS_AT_ONCE:
            reach = float(np.clip(10 * self._farthest, _SMALLEST, 1.0))
            energy = max(_WORK_SLACK * self._exchanged, _SMALLEST**2 * energy)
        if self._method is self._implicit:  # a fast mode's speed matters no more than its position, nor does its power
            haste = max(1.0, self._fastest / pace)
            pace, energy = haste * pace, min(haste, _WORK_SLACK) * energy
        return np.concatenate([reach * self._units, reach * pace * units, [energy]])

    def options(self, units: Array, pace: float, time_left: float, leap: float | None) -> dict[str, Any]:
        """Those of `solve_ivp`, for a chart with those `units`. A `leap` is the one step across a change point."""
        tolerance = _TOLERANCE if self._method is self._explicit and leap is None else _LOOSE
        first = leap or self.next_step
        return {
            "method": self._method,
            "atol": tolerance * self._scales(units, pace),
            "rtol": tolerance / 100,  # an angle is no less exact for having gone round many times
            "first_step": first and min(first, time_left),
            "max_step": leap or np.inf,
        }
