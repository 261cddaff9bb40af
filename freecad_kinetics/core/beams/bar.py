"""One straight bar's internal forces over the whole motion, and its strength."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, choices, refusal
from ..model.sections import Material
from ..vectors import Array, Rows, spread
from .beam import Beam, is_stubby
from .buckling.factors import Buckling
from .elements import COEFFICIENTS, Element, candidates, evaluate

QUANTITIES = {
    "N": ("Normal force", "N"),
    "Q": ("Shear force", "N"),
    "M": ("Bending moment", "N*m"),
    "qx": ("Longitudinal load", "N/m"),
    "qy": ("Transverse load", "N/m"),
}


@dataclass(frozen=True)
class Extreme:
    """A value, how far along the bar it occurs, and on which row. With no row that has forces, `row` is None."""

    value: float = math.nan
    x: float = math.nan
    row: int | None = None


@dataclass(frozen=True)
class Strength:
    """The greatest normal stress, and the margins against yield and elastic buckling.

    A margin is None where the material lacks what it needs, and infinite where there is no such load.
    `buckling_load` is `buckling_factor` times the bar's greatest compression.
    """

    stress: Extreme
    safety_factor: float | None
    buckling_load: float | None
    buckling_factor: float | None


def _quantity(name: str) -> slice:
    if name not in COEFFICIENTS:
        raise InputError(f"There is no internal quantity {name!r}. {choices(name, COEFFICIENTS)}")
    return COEFFICIENTS[name]


def _polynomial(element: Element, quantity: str) -> Array:
    """An element's moment is about the bar's axis, but what bends a section is that about its centroid."""
    coefficients = element.coefficients[_quantity(quantity)]
    if quantity != "M" or element.section is None or not element.section.offset:
        return coefficients
    about_centroid = coefficients.copy()
    about_centroid[:3] += element.coefficients[COEFFICIENTS["N"]] * element.section.offset
    return about_centroid


class Bar:
    """x runs from the bar's first point, and y to the left of that. `internal_forces` makes bars.

    "N" is positive in tension, "Q" is the sum of the y forces before the cut, and "M" grows with Q.
    It is about the centroid of the section, so in a bent part N adds to it.
    "qx" and "qy" are the loads for each length, from weight and inertia.
    """

    def __init__(self, beam: Beam, index: int, buckling: Buckling) -> None:
        self._beam, self._index, self._buckling = beam, index, buckling
        self._link, self._member, self._elements = beam.link.name, beam.members[index], beam.elements[index]
        self._known: dict[str, tuple[Extreme, Extreme]] = {}

    @property
    def link(self) -> str:
        return self._link

    @property
    def length(self) -> float:
        return self._member.length

    def values(self, quantity: str, x: ArrayLike) -> Array:
        """With a line for each row, and a column for each distance. At the ends, values are from just inside."""
        _quantity(quantity)
        places = np.atleast_1d(np.asarray(x, float))
        first, last = self._elements[0], self._elements[-1]
        nudge = 1e-9 * self.length
        if not ((places >= first.start - nudge) & (places <= last.start + last.length + nudge)).all():
            raise refusal(
                "bad_input",
                f"A section lies off the bar of '{self._link}'. Give distances from 0 to {self.length:.12g} m.",
                [self._link],
            )
        # Which side of a jump to take: the one before it, except at the start.
        probes = places + np.where(places <= nudge, 2 * nudge, -2 * nudge)
        table = np.full((first.coefficients.shape[1], len(places)), np.nan)
        for element in self._elements:
            s, probe = (places - element.start) / element.length, (probes - element.start) / element.length
            if (columns := (probe >= 0) & (probe <= 1)).any():
                low, high = np.reshape(element.low, (-1, 1)), np.reshape(element.high, (-1, 1))
                inside = (probe[columns] >= low) & (probe[columns] <= high)
                values = evaluate(_polynomial(element, quantity)[:, :, None], s[columns])
                table[:, columns] = np.where(inside, values, table[:, columns])
        return table

    def extremes(self, quantity: str) -> tuple[Extreme, Extreme]:
        """The least and the greatest value anywhere along the bar, on any row."""
        if quantity not in self._known:
            self._known[quantity] = self._extremes(
                np.stack([_polynomial(element, quantity) for element in self._elements], axis=1)
            )
        return self._known[quantity]

    def _spans(self, rows: int) -> tuple[Rows, Rows]:
        """From where to where each element holds, by element and row."""
        if not np.ndim(self._elements[0].low):  # only a sliding load cuts the elements
            return 0.0, 1.0
        return (
            np.array([spread(element.low, rows) for element in self._elements]),
            np.array([spread(element.high, rows) for element in self._elements]),
        )

    def _range_along(self, quantity: str) -> tuple[Array, Array]:
        polynomials = np.stack([_polynomial(element, quantity) for element in self._elements], axis=1)
        with np.errstate(all="ignore"):
            values = np.concatenate([found for found, _ in candidates(polynomials, *self._spans(polynomials.shape[2]))])
        return np.fmin.reduce(values), np.fmax.reduce(values)

    def _extremes(self, polynomials: Array) -> tuple[Extreme, Extreme]:
        """`polynomials` has coefficients by power, element and row."""
        elements, shape = self._elements, polynomials.shape[1:]
        low, high = self._spans(shape[1])
        best = [Extreme(), Extreme()]
        with np.errstate(all="ignore"):
            for values, s in candidates(polynomials, low, high):
                for side, (reduce, sign) in enumerate(((np.fmin.reduce, -1), (np.fmax.reduce, 1))):
                    value = float(reduce(values, axis=None))
                    if not math.isnan(value) and not sign * value <= sign * best[side].value:
                        index, row = divmod(int(np.argmax(values == value)), shape[1])
                        along = float(s[index, row] if np.ndim(s) else s)
                        best[side] = Extreme(value, elements[index].start + elements[index].length * along, row)
        return best[0], best[1]

    def _outline(self, quantity: str, row: int, points: int = 9) -> tuple[Array, Array]:
        """A curve to draw, with both sides of every jump."""
        xs, fractions, coefficients = [], [], []
        for element in self._elements:
            low, high = (float(end[row] if isinstance(end, np.ndarray) else end) for end in (element.low, element.high))
            if high > low:
                count = max(2, round(2 * points * (high - low) * element.length / self.length))
                own = [low + (high - low) * index / (count - 1) for index in range(count)]
                xs += [element.start + element.length * s for s in own]
                fractions += own
                coefficients += [
                    _polynomial(element._replace(coefficients=element.coefficients[:, row]), quantity)
                ] * count
        return np.array(xs), evaluate(np.array(coefficients).T, np.array(fractions))

    @property
    def _has_strength(self) -> bool:
        return self._elements[0].section is not None and not is_stubby(self._member, self._beam.members)

    def strength(self) -> Strength | None:
        """None without a section, or where the bar is too stubby for beam theory."""
        if not self._has_strength:
            return None
        load = self._buckling.load(self._link, self._index) if self._beam.modulus else None
        return Strength(self._stress, self._safety_factor, load, self._buckling_factor)

    @cached_property
    def _stress(self) -> Extreme:
        fibres = np.stack([_fibre_stresses(element) for element in self._elements], axis=2)
        return max(
            (extreme for fibre in fibres for extreme in self._extremes(fibre)), key=lambda extreme: abs(extreme.value)
        )

    @property
    def _safety_factor(self) -> float | None:
        return _margin((self._beam.link.material or Material()).yield_strength, abs(self._stress.value))

    @property
    def _buckling_factor(self) -> float | None:
        return self._buckling.factor(self._link, self._index) if self._beam.modulus else None


def _margin(capacity: float | None, demand: float) -> float | None:
    if capacity is None:
        return None
    return math.inf if demand <= 1e-12 * capacity else capacity / demand


def _fibre_stresses(element: Element) -> list[Array]:
    section = element.section
    assert section is not None
    normal: Rows = np.vstack([element.coefficients[COEFFICIENTS["N"]], np.zeros(element.coefficients.shape[1])])
    about_centroid = _polynomial(element, "M")
    return [
        normal / section.area - about_centroid * (fibre / section.inertia) for fibre in (section.left, -section.right)
    ]
