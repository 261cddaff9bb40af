"""The shapes of a Geneva drive as drawn. Its pin and its lock have no size in the analysis, so they get a usual one."""

import cmath
import math

import numpy as np

from ...core.equations.indexing import Indexing
from ...core.vectors import Rows

_STEP = 0.1  # radians


def arc(center: complex, radius: float, start: float = 0.0, end: float = math.tau, step: float = _STEP) -> Rows:
    return center + radius * np.exp(1j * np.linspace(start, end, 2 + int(abs(end - start) / step)))


class GenevaShapes:
    def __init__(self, drive: Indexing) -> None:
        self._drive, self._half = drive, math.pi / drive.slots
        self._distance = abs(drive.span)
        self._crank, self._rim = (self._distance * share(self._half) for share in (math.sin, math.cos))
        self._pin = min(0.1 * self._crank, 0.5 * (self._distance - self._crank) * math.sin(self._half))
        self.lock_radius = self._crank - 2 * self._pin
        self.pin_center = drive.center + drive.span * cmath.rect(math.sin(self._half), drive.drawn)

    def pin(self) -> Rows:
        return arc(self.pin_center, self._pin, step=3 * _STEP)

    def lock(self) -> Rows:
        """The disc on the crank, with the hollow that lets the wheel pass."""
        mouth, tips = self._drive.mouth, complex(self._rim, 2 * self._pin)
        hollow = self._half - cmath.phase(tips)
        disc = arc(0j, self.lock_radius, mouth, math.tau - mouth)
        points = np.concatenate([disc, arc(self._distance, abs(tips), math.pi + hollow, math.pi - hollow)])
        return self._drive.center + points * (self.pin_center - self._drive.center) / self._crank

    def _one_step(self) -> Rows:
        """A slot along x from the wheel's axis, and the edge as far as the next."""
        mouth = complex(self._rim, self._pin)
        if self._drive.internal:
            end = arc(self._distance + self._crank, self._pin, -math.pi / 2, math.pi / 2, 4 * _STEP)
            edge = arc(0j, abs(mouth), cmath.phase(mouth), 2 * self._half - cmath.phase(mouth))
        else:
            end = arc(self._distance - self._crank, self._pin, -math.pi / 2, -1.5 * math.pi, 4 * _STEP)
            center = cmath.rect(self._distance, self._half)
            edge = arc(center, self.lock_radius, -math.pi / 2, -math.pi / 2 - 2 * self._drive.mouth)
        return np.concatenate([[mouth.conjugate()], end, [mouth], edge])

    def wheel(self) -> Rows:
        drive = self._drive
        angle = drive.drawn if drive.is_in_slot(drive.drawn) else drive.mouth
        slot = cmath.phase(drive.span * (cmath.rect(math.sin(self._half), angle) - 1))
        turns = np.exp(1j * (slot + 2 * self._half * np.arange(drive.slots)))
        points = drive.center + drive.span + np.outer(turns, self._one_step()).ravel()
        return np.append(points, points[0])

    def ring(self) -> Rows:
        """The outside of an internal wheel."""
        return arc(self._drive.center + self._drive.span, self._distance + self._crank + 3 * self._pin)
