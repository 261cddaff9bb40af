"""How a Geneva drive's crank turns its wheel, and holds it in between."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..vectors import Jet, Rows, rotor
from .linkage import Pair, Wrench
from .motion import Motion

_AT_THE_MOUTH = 1e-9  # radians: a row on which the pin enters or leaves counts as in the slot


@dataclass(frozen=True, eq=False)
class Indexing:
    """Angles are relative to the `carrier`, which holds both axes. The crank's is from the line of centres."""

    crank: int
    wheel: int
    carrier: int
    coordinate: int  # the turn that the wheel has to make
    center: complex  # the crank's
    span: complex  # from there to the wheel's
    drawn: float  # the crank's angle
    slots: int
    internal: bool

    @property
    def links(self) -> set[int]:
        return {self.crank, self.wheel, self.carrier}

    @property
    def mouth(self) -> float:
        """The crank's angle to either side of the line of centres at which the pin is at the mouth of a slot."""
        return math.pi / 2 - math.pi / self.slots

    @property
    def _reach(self) -> float:
        """The crank's radius, over the distance between the centres."""
        return math.sin(math.pi / self.slots)

    def angle(self, motion: Motion) -> Rows:
        return self.drawn + motion.value[self.crank] - motion.value[self.carrier]

    def _phase(self, angle: Rows) -> tuple[Rows, Rows, Rows]:
        """The rounds made, the angle from the middle of the nearest step, and the most that this has in a slot."""
        middle, half = (math.pi, math.pi - self.mouth) if self.internal else (0.0, self.mouth)
        rounds = np.rint((angle - middle) / math.tau)
        return rounds, angle - middle - math.tau * rounds, half

    def is_in_slot(self, angle: Rows) -> Rows:
        _, within, half = self._phase(angle)
        return np.abs(within) <= half + _AT_THE_MOUTH

    def _turn(self, angle: Rows) -> Jet:
        """The wheel's, with its derivatives by the crank's."""
        rounds, within, half = self._phase(angle)
        reach, way = (-self._reach, 1) if self.internal else (self._reach, -1)
        cosine, sine = (function(np.clip(within, -half, half)) for function in (np.cos, np.sin))
        square, is_in_slot = 1 - 2 * reach * cosine + reach**2, self.is_in_slot(angle)
        return Jet(
            way * rounds * math.tau / self.slots - np.arctan2(reach * sine, 1 - reach * cosine),
            is_in_slot * reach * (reach - cosine) / square,
            is_in_slot * reach * (1 - reach**2) * sine / square**2,
        )

    def prepare(self, motion: Motion, pair: Pair) -> None:
        turn, slope, bend = self._turn(self.angle(motion))
        omega, alpha = (series[self.crank] - series[self.carrier] for series in (motion.rate, motion.acceleration))
        jet = Jet(turn - self._turn(self.drawn).value, slope * omega, slope * alpha + bend * omega**2)
        motion.set_jet(self.coordinate, jet)

    def measure(self, motion: Motion, pair: Pair, with_rates: bool) -> None:
        self.prepare(motion, pair)

    def settle(self, motion: Motion, pair: Pair, with_rates: bool) -> None:
        """The force is square to the slot, at the pin. The lock's goes through the crank's axis."""
        angle, turn = self.angle(motion), motion.turn[self.carrier]
        arm = self._reach * rotor(angle) * self.is_in_slot(angle)
        motion.touching[pair.name] = motion.position(self.carrier, self.center) + turn * self.span * arm
        motion.set_turn(pair.frame, turn * (1 - arm) / np.abs(1 - arm))

    def misfits(self, motion: Motion, pair: Pair) -> list[Rows]:
        return [motion.value[self.wheel] - motion.value[self.carrier] - motion.value[self.coordinate]]

    def side_unit(self, motion: Motion, pair: Pair, force: Rows, sense: Callable[[Pair], Rows]) -> tuple[Wrench, Rows]:
        """The lock bears on one tip of its arc, and so pushes the wheel away."""
        assert pair.side_load is not None
        is_held = ~self.is_in_slot(self.angle(motion))
        return Wrench(is_held * motion.turned(self.carrier, pair.side_load.unit.force), 0.0), 0.0
