"""A curved slide's offset as a function of its coordinate: quintic pieces that match in value, slope and bend."""

import math
from functools import cached_property

import numpy as np

from ..vectors import Array, Jet, Rows

_AT_A_BREAK = 1e-10  # of the length
_PAST_AN_END = 1e-7


def quintics(lengths: Array, start: Jet, end: Jet) -> Rows:
    """The coefficients of each piece, the highest power first, from the jets at its two ends."""
    value = (end.value - start.value - lengths * (start.rate + lengths / 2 * start.acceleration)) / lengths**2
    slope = (end.rate - start.rate) / lengths - start.acceleration
    bend = end.acceleration - start.acceleration
    return np.array(
        [
            (6 * value - 3 * slope + bend / 2) / lengths**3,
            (7 * slope - 15 * value - bend) / lengths**2,
            (10 * value - 4 * slope + bend / 2) / lengths,
            start.acceleration / 2,
            start.rate,
            start.value,
        ]
    )


class OnTrack:
    """The offset at some values of the coordinate, and its derivatives by that."""

    def __init__(self, coefficients: Rows, within: Rows) -> None:
        self._coefficients, self._within = coefficients, within + 0j
        self.tangent = +coefficients[0]
        self.offset = self.tangent * self._within
        self.offset += coefficients[1]
        for coefficient in coefficients[2:]:  # Horner's rule, in place
            self.tangent *= self._within
            self.tangent += self.offset
            self.offset *= self._within
            self.offset += coefficient

    @cached_property
    def bend(self) -> Rows:
        fifth, fourth, third, second = self._coefficients[:4]
        return ((20 * fifth * self._within + 12 * fourth) * self._within + 6 * third) * self._within + 2 * second

    @property
    def twist(self) -> Rows:
        """The third derivative."""
        fifth, fourth, third = self._coefficients[:3]
        return (60 * fifth * self._within + 24 * fourth) * self._within + 6 * third


class Track:
    """The pieces run between `breaks`. One that is not closed goes straight on past its ends.

    The bend may jump at a break, and so may the slope. A value on a break belongs to the piece after it,
    or with `backward` to the one before.
    """

    def __init__(self, breaks: Array, coefficients: Rows, is_closed: bool, backward: bool = False) -> None:
        self.breaks, self.is_closed = breaks, is_closed
        self.low, self.high = float(breaks[0]), float(breaks[-1])
        self.length = self.high - self.low
        self._nudge = _AT_A_BREAK * (-self.length if backward else self.length)
        self._starts, self._coefficients, self._switches = breaks[:-1], coefficients, breaks[1:-1] - self._nudge
        if not is_closed:
            first, last = OnTrack(coefficients[:, 0], 0.0), OnTrack(coefficients[:, -1], breaks[-1] - breaks[-2])
            before, after = ([0, 0, 0, 0, end.tangent, end.offset] for end in (first, last))
            margin = _PAST_AN_END * self.length
            self._starts = np.append(self.low, breaks)
            self._coefficients = np.column_stack([before, coefficients, after])
            self._switches = np.concatenate([[self.low - margin], self._switches, [self.high + margin]])

    def wrapped(self, value: Rows) -> Rows:
        """The same place, on the first time round."""
        if not self.is_closed:
            return value
        return value - self.length * np.floor((value + (self._nudge - self.low)) / self.length)

    def at(self, value: Rows) -> OnTrack:
        value = self.wrapped(value)
        piece = self._switches.searchsorted(value)
        return OnTrack(self._coefficients.take(piece, axis=1), value - self._starts[piece])

    def passes(self, value: float, least: float, greatest: float) -> Array:
        """That value, and on a closed track the same place in every round, as far as they lie in a range."""
        if not self.is_closed:
            return np.array([value] if least <= value <= greatest else [])
        first, last = math.ceil((least - value) / self.length), math.floor((greatest - value) / self.length)
        return value + self.length * np.arange(first, last + 1)
