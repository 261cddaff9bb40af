"""The shapes in which one member can bend, twist and stretch, on a batch of rows.

The member is cut into spans at its joints and loads. In each span the bending moment is a polynomial, and the curvature
is that over EI, so that steps and holes need no unknowns of their own. Each shape is scaled to make the elastic
stiffness matrix the identity. Integrals are over cells, in which the section is constant.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.sections import Profile, Section, Slice
from ...vectors import Array, Rows
from ..beam import Beam, sections_of
from ..elements import COEFFICIENTS, evaluate

Indices = NDArray[np.intp]

BENDING_TERMS = 7  # gives Euler's loads to six digits
TWISTING_TERMS = 4
_GAUSS_POINTS = BENDING_TERMS + 2  # exact for a normal force times the square of a slope
_SHEAR_MODULUS = 1 / 2.6  # of Young's, for a Poisson's ratio of 0.3
_SAME_CUT = 1e-6  # of the length


def on_rows(value: Rows, rows: Indices) -> Rows:
    return value[rows] if np.ndim(value) else np.full(len(rows), value)


@cache
def _gauss() -> tuple[Array, Array, Array]:
    """Points and weights from 0 to 1, and the matrix that integrates from 0 up to each point."""
    points, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    powers = np.arange(1, _GAUSS_POINTS + 1)
    integrals = (points[:, None] ** powers - (-1.0) ** powers) / powers
    return (points + 1) / 2, weights / 2, integrals @ np.linalg.inv(np.vander(points, increasing=True)) / 2


def torsion_constant(section: Section | Profile | None, cut: Slice) -> float:
    polar = cut.inertia + cut.lateral_inertia
    if not isinstance(section, Section):
        # Saint-Venant's estimate, which is close for solid and open sections, and far too low for hollow ones.
        return min(cut.area**4 / (4 * np.pi**2 * polar), 4 * cut.inertia * cut.lateral_inertia / polar)
    if section.diameter:
        return polar
    width, height, flange = section.width or 0.0, section.height or 0.0, section.flange or 0.0
    if not flange:
        return _rectangle_torsion(width, height)
    return 2 * _rectangle_torsion(width, flange) + _rectangle_torsion(section.web or 0.0, height - 2 * flange)


def _rectangle_torsion(*sides: float) -> float:
    short, long = sorted(sides)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


class Field(NamedTuple):
    """A quantity for a unit of each shape, which is the last index."""

    inside: Array  # by row, cell and Gauss point
    edges: Array  # by row and edge of a cell


class Bending(NamedTuple):
    curvature: Array
    slope: Field
    deflection: Field


class Twisting(NamedTuple):
    rate: Array
    angle: Field


class Shapes:
    """`bearings` are further places along the member at which it is held. It is lengthened to reach them."""

    def __init__(self, beam: Beam, index: int, rows: Indices, bearings: Sequence[Array]) -> None:
        self.beam, self.member, self.loads = beam, beam.members[index], beam.loads[index]
        self._elements, self._rows = beam.elements[index], rows
        self._start, self._end = self.member.strips[0].start, self.member.strips[-1].end
        sliding = [load.x[rows] for load in self.loads if np.ndim(load.x)]
        cuts = np.sort(np.column_stack([np.tile(self._fixed_cuts(), (len(rows), 1)), *sliding, *bearings]))
        steps = np.tile([strip.end for strip in self.member.strips[:-1]], (len(rows), 1))
        self.edges = np.sort(np.column_stack([cuts, steps]))
        self._middles = (self.edges[:, 1:] + self.edges[:, :-1]) / 2
        span = (cuts[:, None, 1:-1] <= self._middles[..., None]).sum(axis=2)
        span_start, span_length = (np.take_along_axis(values, span, axis=1) for values in (cuts, np.diff(cuts)))
        is_real = span_length > 1e-9 * self.member.length  # sliding cuts may fall on others
        self._widths = np.diff(self.edges) * is_real
        self._in_span = (span[..., None] == np.arange(cuts.shape[1] - 1)).astype(float)
        points, weights, _ = _gauss()
        self._x = self.edges[:, :-1, None] + self._widths[..., None] * points
        self.weights = self._widths[..., None] * weights
        within = (self._x - span_start[..., None]) / np.where(is_real, span_length, 1.0)[..., None]
        self._polynomials = np.polynomial.legendre.legvander(2 * within - 1, BENDING_TERMS - 1)

    def _fixed_cuts(self) -> list[float]:
        cuts = [self._start, self._end]
        for load in self.loads:
            if not np.ndim(load.x) and all(abs(load.x - cut) > _SAME_CUT * self.member.length for cut in cuts):
                cuts.append(load.x)
        return cuts

    @property
    def is_added(self) -> Array:
        """By row and cell: whether it lengthens the member."""
        return np.asarray((self._middles < self._start) | (self._middles > self._end))

    def _by_cell(self, by_strip: list[float]) -> Array:
        """What lengthens the member is as weak as its weakest part."""
        strip = np.searchsorted([strip.end for strip in self.member.strips[:-1]], self._middles)
        return np.where(self.is_added, min(by_strip), np.array(by_strip)[strip])

    def _strains(self, properties: list[float], terms: int) -> Array:
        """`properties` are the area or second moment of each strip."""
        rigidity = self.beam.modulus * self._by_cell(properties)[..., None]
        stresses = self._polynomials[..., :terms]
        by_cell = (stresses * (self.weights / rigidity)[..., None]).swapaxes(2, 3) @ stresses
        rows, cells = by_cell.shape[:2]
        energy = (self._in_span.swapaxes(1, 2) @ by_cell.reshape(rows, cells, -1)).reshape(rows, -1, terms, terms)
        size = energy[..., :1, :1]
        energy = energy + np.where(size > 0, 1e-13 * size, 1.0) * np.eye(terms)
        scaling = np.linalg.inv(np.linalg.cholesky(energy)).swapaxes(2, 3).reshape(rows, -1, terms * terms)
        strains = stresses @ (self._in_span @ scaling).reshape(rows, cells, terms, terms) / rigidity[..., None]
        by_span = strains[..., None, :] * self._in_span[:, :, None, :, None]
        return np.asarray(by_span.reshape(rows, cells, _GAUSS_POINTS, -1))

    def _integral(self, values: Array) -> Field:
        _, weights, partial = _gauss()
        edges = np.zeros((*self.edges.shape, values.shape[-1]))
        edges[:, 1:] = np.cumsum(self._widths[..., None] * (weights @ values), axis=1)
        return Field(edges[:, :-1, None] + self._widths[..., None, None] * (partial @ values), edges)

    def _bending(self, inertias: list[float]) -> Bending:
        curvature = self._strains(inertias, BENDING_TERMS)
        slope = self._integral(curvature)
        return Bending(curvature, slope, self._integral(slope.inside))

    @cached_property
    def bending(self) -> Bending:
        return self._bending([section.inertia for section in sections_of(self.member)])

    @cached_property
    def lateral_bending(self) -> Bending:
        return self._bending([section.lateral_inertia for section in sections_of(self.member)])

    @cached_property
    def stretching(self) -> Field:
        return self._integral(self._strains([section.area for section in sections_of(self.member)], 1))

    @cached_property
    def twisting(self) -> Twisting:
        constants = [torsion_constant(self.beam.link.section, section) for section in sections_of(self.member)]
        rate = self._strains([_SHEAR_MODULUS * constant for constant in constants], TWISTING_TERMS)
        return Twisting(rate, self._integral(rate))

    @cached_property
    def forces(self) -> dict[str, Array]:
        """N, Q and M at the Gauss points. Past the member's ends they stay as they are there."""
        elements, rows = self._elements, self._rows
        starts, lengths = np.array([(element.start, element.length) for element in elements]).T
        lows, highs = (
            starts + lengths * np.column_stack([on_rows(getattr(element, end), rows) for element in elements])
            for end in ("low", "high")
        )
        middles = self._middles[..., None]
        outside = np.maximum(lows[:, None] - middles, middles - highs[:, None])
        chosen = np.where((highs > lows)[:, None], outside, np.inf).argmin(axis=2)
        table = np.array([element.coefficients[:, rows] for element in elements])
        coefficients = np.moveaxis(table[chosen, :, np.arange(len(rows))[:, None]], 2, 0)[..., None]
        s = np.clip((self._x - starts[chosen, None]) / lengths[chosen, None], 0, 1)
        return {quantity: evaluate(coefficients[COEFFICIENTS[quantity]], s) for quantity in "NQM"}
