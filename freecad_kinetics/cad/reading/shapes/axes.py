"""Finds the axes that parts share: a shaft in a hole, two holes in line, or two shafts end to end."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....core.equations.outward import depths
from ....core.vectors import Array
from ...host.geometry import cross3, length, line_angle
from .faces import MOSTLY, Round
from .form import PARALLEL, Form
from .touching import slot_around

# People draw a pin at anything from a fraction of its hole's size to well over it.
_PIN_SIZES, _SNUG = (0.3, 2.0), (0.8, 1.25)
_MOST_OFFSET = 0.15  # of the smaller radius


class Seat(NamedTuple):
    part: str
    round: Round


@dataclass(frozen=True, eq=False)  # it holds arrays, which do not compare
class Fit:
    """A hole and the shaft in it; or else two holes, or two shafts."""

    outer: Seat
    inner: Seat
    overlap: float  # along the axis. Negative for a gap

    @property
    def parts(self) -> tuple[str, str]:
        return self.outer.part, self.inner.part

    @property
    def has_shaft(self) -> bool:
        return self.outer.round.is_hole and not self.inner.round.is_hole

    @property
    def is_snug(self) -> bool:
        return _SNUG[0] <= self.inner.round.radius / self.outer.round.radius <= _SNUG[1]


@dataclass(eq=False)
class SharedAxis:
    fits: list[Fit]

    @property
    def direction(self) -> Array:
        return self.fits[0].outer.round.axis

    @property
    def point(self) -> Array:
        return self.fits[0].outer.round.middle

    @cached_property
    def parts(self) -> list[str]:
        return list(dict.fromkeys(part for fit in self.fits for part in fit.parts))

    def round_of(self, part: str) -> Round:
        return next(seat.round for fit in self.fits for seat in (fit.outer, fit.inner) if seat.part == part)


def offset_between(first: Round, second: Round) -> float:
    """From the axis of the longer to the middle of the shorter."""
    longer, shorter = sorted((first, second), key=lambda each: -each.length)
    return length(cross3(shorter.middle - longer.middle, longer.axis))


def overlap_of(first: Round, second: Round) -> float:
    (low, high), (other_low, other_high) = (each.extent(first.axis) for each in (first, second))
    return min(high, other_high) - max(low, other_low)


def _fit(first: Seat, second: Seat) -> Fit | None:
    outer, inner = (first, second) if first.round.is_hole else (second, first)
    outside, inside = outer.round, inner.round
    fit = Fit(outer, inner, overlap_of(outside, inside))
    least, ratio = min(outside.radius, inside.radius), inside.radius / outside.radius
    offset, is_half = offset_between(outside, inside), min(outside.span, inside.span) < MOSTLY
    if not outside.is_hole:
        is_butted = max(abs(fit.overlap), offset, abs(outside.radius - inside.radius)) <= 0.02 * least
        return fit if is_butted and not is_half else None
    if inside.is_hole:  # the pin is not drawn, and perhaps nor is a spacer
        is_near = -fit.overlap <= max(4 * least, outside.length + inside.length)
        is_alike = _PIN_SIZES[0] <= ratio <= 1 / _PIN_SIZES[0]
        return fit if is_near and is_alike and not is_half and offset <= _MOST_OFFSET * least else None
    play = min(max(outside.radius - inside.radius, 0.0), 0.5 * least)
    is_inside = fit.overlap > 0.05 * min(outside.length, inside.length) and offset <= _MOST_OFFSET * least + play
    is_fitting = abs(ratio - 1) < 0.1 if is_half else _PIN_SIZES[0] <= ratio <= _PIN_SIZES[1]
    return fit if is_inside and is_fitting else None


def _by_direction(seats: list[Seat]) -> Iterator[list[Seat]]:
    axes = np.reshape([seat.round.axis for seat in seats], (-1, 3))
    left = np.ones(len(seats), bool)
    while left.any():
        axis = axes[np.argmax(left)]
        along = left & (np.abs(axes @ axis) >= np.cos(PARALLEL))
        left &= ~along
        yield [seats[index] for index in np.flatnonzero(along)]


def _fits(seats: list[Seat]) -> Iterator[tuple[int, int, Fit]]:
    middles = np.array([seat.round.middle for seat in seats])
    reach = np.array([seat.round.radius * (1 + _MOST_OFFSET) for seat in seats])
    for index, seat in enumerate(seats):
        offsets = middles[:index] - middles[index]
        distances = np.linalg.norm(offsets - np.outer(offsets @ seat.round.axis, seat.round.axis), axis=1)
        for other in np.flatnonzero(distances <= np.minimum(reach[:index], reach[index])):
            if seats[other].part != seat.part and (fit := _fit(seats[other], seat)):
                yield int(other), index, fit


def _is_end_of_slot(fit: Fit, forms: Mapping[str, Form]) -> bool:
    is_half = fit.outer.round.span < MOSTLY
    return fit.has_shaft and is_half and slot_around(fit.inner.round, forms[fit.outer.part]) is not None


def shared_axes(forms: Mapping[str, Form]) -> list[SharedAxis]:
    """Each holds all the parts that are threaded on one line and reach each other along it."""
    seats = [Seat(part, each) for part, form in forms.items() for each in form.faces.rounds]
    shared = []
    for parallel in _by_direction(seats):
        fits = [entry for entry in _fits(parallel) if not _is_end_of_slot(entry[2], forms)]
        links = [(first, second) for first, second, _ in fits]
        fitted: dict[str, list[int]] = {}
        for index in dict.fromkeys(end for link in links for end in link):
            own = fitted.setdefault(parallel[index].part, [])
            links += [(index, other) for other in own if are_in_line(parallel[index].round, parallel[other].round)]
            own.append(index)
        while fits:
            reached = depths(fits[0][0], links)
            own_fits = [fit for first, _, fit in fits if first in reached]
            shared.append(SharedAxis(sorted(own_fits, key=lambda fit: (not fit.has_shaft, not fit.is_snug))))
            fits = [entry for entry in fits if entry[0] not in reached]
            links = [link for link in links if link[0] not in reached]
    return shared


def are_in_line(first: Round, second: Round) -> bool:
    least = min(first.radius, second.radius)
    return line_angle(first.axis, second.axis) <= PARALLEL and offset_between(first, second) <= _MOST_OFFSET * least
