"""Tables and programmes of moves. Like a `Formula`, each gives its `_motion` at any time."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..equations.scope import Frozen, number
from ..errors import InputError, choices
from ..vectors import Array, Jet, Rows
from ..wording import amount, amounts

_ROUND_OFF = 1e-9
_ROUNDED_STROKE = 1e-3  # of a table's span: its end value holds that far past it
INTERPOLATIONS = ("spline", "monotone")
AGAINST = ("position", "velocity")


@dataclass(frozen=True)
class Table(Frozen):
    """Values `y` at rising `x`: a time, or in a load the position of the joint `of`.

    With `against` "velocity" they are that joint's speeds, as on a motor's curve.

    A load follows straight lines between the rows, and steps where an `x` is repeated. A motion
    follows a cubic spline, or with the `interpolation` "monotone" cubics that never overshoot the
    rows, from rest to rest. With `repeat`, the table starts again after its last row. Without it, reading outside the
    table is an error.
    """

    x: tuple[float, ...]
    y: tuple[float, ...]
    of: str | None = None
    repeat: bool = False
    interpolation: str = "spline"
    against: str = "position"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.against not in AGAINST:
            raise InputError(f"A table is against {self.against!r}. {choices(self.against, AGAINST)}")
        if self.against == "velocity" and (self.repeat or not self.of):
            raise InputError("A table against a velocity needs the joint that it is 'of', and cannot repeat.")
        if self.interpolation not in INTERPOLATIONS:
            raise InputError(
                f"A table's interpolation is {self.interpolation!r}. {choices(self.interpolation, INTERPOLATIONS)}"
            )
        if not (isinstance(self.x, tuple) and isinstance(self.y, tuple) and len(self.x) == len(self.y) >= 2):
            raise InputError("A table needs two rows or more, each with two values.")
        for row, (x, y) in enumerate(zip(self.x, self.y, strict=True), 1):
            number(x, f"Row {row} of a table")
            number(y, f"Row {row} of a table")
            if row > 1 and x < self.x[row - 2]:
                raise InputError(f"The first column of a table falls at row {row}. Sort the rows so that it rises.")
        if self.x[0] == self.x[-1]:
            raise InputError("The first column of a table never changes. Make it rise.")

    @cached_property
    def _columns(self) -> tuple[Array, Array]:
        return np.array(self.x, float), np.array(self.y, float)

    def _inside(self, x: Array, unit: str = "s", is_length: bool = False) -> Rows:
        start, span = self.x[0], self.x[-1] - self.x[0]
        if self.repeat:
            return start + (x - start) % span
        slack = span * (_ROUNDED_STROKE if self.of else _ROUND_OFF)
        outside = (x < start - slack) | (x > self.x[-1] + slack)
        if outside.any():
            ends = amounts((start, self.x[-1]), unit, " to ")
            if self.against == "velocity":
                raise InputError(
                    f"its table runs from {ends}, but '{self.of}' gets to {amount(x[outside][0], unit)}. Add rows. "
                    "A speed has its sign, and is positive counter-clockwise."
                )
            if is_length:
                lengths = amounts((x.min(), x.max()), unit, " to ")
                raise InputError(
                    f"its table runs from {ends}, but its length goes from {lengths}. "
                    "Give the length between its eyes, not its stroke, and check where those are."
                )
            what = f" of '{self.of}', from the drawn pose" if self.of else ""
            fix = "Add rows, or set 'repeat' (Repeats, in the workbench) if it is to start again."
            if self.of and start >= 0 > x[outside][0]:
                fix = (
                    f"'{self.of}' moves the negative way. If the table counts that way, set 'backward' "
                    f"(Counts clockwise, for a crank in the workbench). Or else: {fix}"
                )
            raise InputError(f"its table runs from {ends}, but is needed at {amount(x[outside][0], unit)}{what}. {fix}")
        return x

    def _values(self, time: Array, position: Array | None, unit: str = "", is_length: bool = False) -> Rows:
        """For a refusal, `unit` is that of the position, and `is_length` says that it is a spring's length."""
        return np.interp(
            self._inside(time) if position is None else self._inside(position, unit, is_length), *self._columns
        )

    @cached_property
    def _spline(self) -> tuple[Any, float]:
        """The spline, and the steady drift taken out of a repeating table so that its ends meet."""
        from scipy.interpolate import CubicHermiteSpline, CubicSpline, PchipInterpolator  # noqa: PLC0415 - slow

        x, y = self._columns
        if not (np.diff(x) > 0).all():
            raise InputError("its table has one time twice, and a motion cannot jump. Remove one of the rows.")
        is_monotone = self.interpolation == "monotone"
        if is_monotone and not self.repeat:
            speeds = PchipInterpolator(x, y)(x, 1)
            speeds[[0, -1]] = 0.0  # starting at speed would leave out the force that it takes to get there
            return CubicHermiteSpline(x, y, speeds), 0.0
        if not self.repeat:
            return CubicSpline(x, y), 0.0
        drift = (y[-1] - y[0]) / (x[-1] - x[0])
        if is_monotone:
            # With a row of the rounds before and after, the speeds at its two ends agree.
            x, y = (
                np.array([part[-2] - (part[-1] - part[0]), *part, part[1] + (part[-1] - part[0])]) for part in (x, y)
            )
            cubics = PchipInterpolator(x, y)
            cubics.c[2] -= drift
            cubics.c[3] -= drift * x[:-1]
            return cubics, drift
        level = y - drift * x
        level[-1] = level[0]
        return CubicSpline(x, level, bc_type="periodic"), drift

    def _motion(self, time: Array) -> Jet:
        spline, drift = self._spline
        inside = self._inside(time)
        return Jet(spline(inside) + drift * time, spline(inside, 1) + drift, spline(inside, 2))

    def _scaled(self, factor: float) -> "Table":
        return replace(self, y=tuple(factor * value for value in self.y))

    def _knots(self) -> Array:
        return np.array(self.x, float)


def _trapezoidal(s: Array, ramp: float) -> Jet:
    top = 1 / (1 - ramp)
    rise = top / ramp
    phases = [s < ramp - _ROUND_OFF, s < 1 - ramp - _ROUND_OFF]
    return Jet(
        np.select(phases, [rise * s * s / 2, top * (s - ramp / 2)], 1 - rise * (1 - s) ** 2 / 2),
        np.select(phases, [rise * s, np.full_like(s, top)], rise * (1 - s)),
        np.select(phases, [rise, 0.0], -rise),
    )


# Each rises from 0 to 1 as its first argument does.
_SHAPES: dict[str, Callable[[Array, float], Jet]] = {
    "dwell": lambda s, _: Jet(0 * s, 0 * s, 0 * s),
    "harmonic": lambda s, _: Jet(
        (1 - np.cos(math.pi * s)) / 2,
        math.pi / 2 * np.sin(math.pi * s),
        math.pi**2 / 2 * np.cos(math.pi * s),
    ),
    "cycloidal": lambda s, _: Jet(
        s - np.sin(math.tau * s) / math.tau,
        1 - np.cos(math.tau * s),
        math.tau * np.sin(math.tau * s),
    ),
    "polynomial": lambda s, _: Jet(
        s**3 * (10 - 15 * s + 6 * s * s),
        30 * (s * (1 - s)) ** 2,
        60 * s * (1 - s) * (1 - 2 * s),
    ),
    "trapezoidal": _trapezoidal,
}


@dataclass(frozen=True, kw_only=True)
class Move:
    """From rest to rest over `travel`, in `duration`.

    `shape` is "harmonic", "cycloidal", "polynomial" (3-4-5), "trapezoidal" or "dwell". A trapezoidal
    move speeds up evenly for the fraction `ramp` of its time, and slows down for as long.
    """

    shape: str
    duration: float
    travel: float = 0.0
    ramp: float = 1 / 3

    def __post_init__(self) -> None:
        if self.shape not in _SHAPES:
            raise InputError(f"A move has the unknown shape {self.shape!r}. {choices(self.shape, _SHAPES)}")
        what = f"A {self.shape} move"
        number(self.duration, f"{what}: duration", above=0)
        if bool(number(self.travel, f"{what}: travel")) == (self.shape == "dwell"):
            raise InputError(f"{what} has a travel of {self.travel:g}. Give a travel to every move but a dwell.")
        if number(self.ramp, f"{what}: ramp", above=0) > 0.5:
            raise InputError(f"{what}: ramp is {self.ramp:g}. Give 0.5 or less, to leave time to slow down.")


@dataclass(frozen=True)
class Moves(Frozen):
    """One `Move` after another from the drawn pose. Afterwards the joint rests, or with `repeat` they start again."""

    moves: tuple[Move, ...]
    repeat: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (isinstance(self.moves, tuple) and self.moves and all(isinstance(move, Move) for move in self.moves)):
            raise InputError("A list of moves is empty, or holds something else. Give one move or more.")

    def _scaled(self, factor: float) -> "Moves":
        return replace(self, moves=tuple(replace(move, travel=factor * move.travel) for move in self.moves))

    def _knots(self) -> Array:
        return np.cumsum([0.0, *(move.duration for move in self.moves)])

    def _motion(self, time: Array) -> Jet:
        starts = self._knots()
        reached = np.cumsum([0.0, *(move.travel for move in self.moves)])
        period, nudge = starts[-1], _ROUND_OFF * starts[-1]
        cycles = np.floor((time + nudge) / period) if self.repeat else 0.0
        local = time - cycles * period
        # A row on a boundary belongs to the move that begins there; the very end, to the last move.
        current = np.searchsorted(starts[:-1], local + nudge, side="right") - 1
        current[local > period + nudge] = len(self.moves)
        position = reached[current] + cycles * reached[-1]
        speed, acceleration = np.zeros_like(time), np.zeros_like(time)
        for index in np.unique(current[current < len(self.moves)]):
            move, rows = self.moves[index], current == index
            rise = _SHAPES[move.shape](np.clip((local[rows] - starts[index]) / move.duration, 0, 1), move.ramp)
            position[rows] += move.travel * rise.value
            speed[rows] = move.travel * rise.rate / move.duration
            acceleration[rows] = move.travel * rise.acceleration / move.duration**2
        return Jet(position, speed, acceleration)
