"""The polynomials of one member, element by element (Utenov et al., 2018).

Between two concentrated loads, weight and inertia make a trapezoidal load. N and Q are then
quadratic and M is cubic. Equilibrium gives them at three and four evenly spaced calculated sections,
and the approximation matrix turns those values into coefficients in s, which runs from 0 to 1.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..model.sections import Slice
from ..vectors import Array, Rows
from .members import Member, Strip

# Where each quantity's coefficients lie among an element's, lowest power first.
COEFFICIENTS = {"N": slice(0, 3), "Q": slice(3, 6), "M": slice(6, 10), "qx": slice(10, 12), "qy": slice(12, 14)}
_SECTIONS = {quantity: np.linspace(0, 1, where.stop - where.start) for quantity, where in COEFFICIENTS.items()}
_APPROXIMATION = np.zeros((14, 14))
for _quantity, _where in COEFFICIENTS.items():
    _APPROXIMATION[_where, _where] = np.linalg.inv(np.vander(_SECTIONS[_quantity], increasing=True))
_END_SECTIONS = [2, 5, 9]
_AT_START = np.eye(3, 7)


class PointLoad(NamedTuple):
    """In the member's axes. `x` is an array for a load that slides along it.

    The force really acts at the end of a rigid `arm`, whose moment is in `couple`.
    """

    x: Rows
    force: Rows
    couple: Rows
    arm: Rows


class Element(NamedTuple):
    """Valid from s = `low` to `high`, which differ from 0 and 1 where a sliding load cuts it."""

    start: float
    length: float
    coefficients: Array  # 14 by rows
    section: Slice | None
    low: Rows = 0.0
    high: Rows = 1.0


class Marched(NamedTuple):
    elements: list[Element]
    end: Array  # N, Q and M past the member's end


def _section_matrix(strip: Strip, start: float, length: float) -> Array:
    """The calculated sections from (N, Q, M at the start, Px, Py, Re W, Im W).

    A unit mass at z in the member's axes is loaded by P + W·z, with P = g − a(0) and W = ω² − iα.
    """
    density, moment = strip.density, strip.density * strip.offset
    rotary = strip.rotary + density * abs(strip.offset) ** 2
    arm = density * start + moment
    load = np.array([0, 0, 0, density, 1j * density, arm, 1j * arm])  # at the start
    slope = np.array([0, 0, 0, 0, 0, density, 1j * density])
    couple_slope = np.array([0, 0, 0, 0, 0, -moment.imag, moment.real])
    couple = np.array([0, 0, 0, -moment.imag, moment.real, 0, rotary]) + start * couple_slope
    normal, shear, bending = _AT_START
    x, y, z = (length * _SECTIONS[quantity][:, None] for quantity in ("N", "M", "qx"))
    resultant = load * x + slope * x**2 / 2
    return np.concatenate(
        [
            normal - resultant.real,
            shear + resultant.imag,
            bending + (shear - couple) * y + (load.imag - couple_slope) * y**2 / 2 + slope.imag * y**3 / 6,
            (load + slope * z).real,
            (load + slope * z).imag,
        ]
    )


def march(member: Member, loads: Sequence[PointLoad], field: Array) -> Marched:
    """The elements of a member that is free at its start. `field` is Px, Py, Re W, Im W."""
    sliding = [load for load in loads if np.ndim(load.x)]
    edges = [member.strips[0].start, *(strip.end for strip in member.strips)]
    jumps: dict[float, list[PointLoad]] = {}
    for load in loads:
        if not np.ndim(load.x):
            near = min([*edges, *jumps], key=lambda x: abs(x - load.x))
            jumps.setdefault(near if abs(near - load.x) <= 1e-9 * member.length else load.x, []).append(load)
    state = np.zeros((7, field.shape[1]))
    state[3:] = field

    def jump(x: float) -> None:
        for load in jumps.get(x, ()):
            state[0] -= load.force.real
            state[1] += load.force.imag
            state[2] -= load.couple

    elements: list[Element] = []
    for strip in member.strips:
        within = [x for x in jumps if strip.start < x < strip.end]
        for start, end in pairwise(sorted({strip.start, strip.end, *within})):
            jump(start)
            sections = _section_matrix(strip, start, end - start)
            whole = Element(start, end - start, (_APPROXIMATION @ sections) @ state, strip.section)
            elements += _cut(whole, sliding) if sliding else [whole]
            state[:3] = sections[_END_SECTIONS] @ state
    jump(edges[-1])
    for x, force, couple, _ in sliding:
        state[:3] += np.array([-force.real, force.imag, force.imag * (edges[-1] - x) - couple])
    return Marched(elements, state[:3])


def _cut(whole: Element, sliding: Sequence[PointLoad]) -> Iterator[Element]:
    """The stretches of an element between the sliding loads, each with the loads that lie before it."""
    places = np.array([np.clip((load.x - whole.start) / whole.length, 0, 1) for load in sliding])
    for low, high in pairwise([np.zeros(places.shape[1]), *np.sort(places, axis=0), np.ones(places.shape[1])]):
        coefficients = whole.coefficients.copy()
        for place, (x, force, couple, _) in zip(places, sliding, strict=True):
            before = place <= low
            add_state(
                coefficients, whole, -force.real * before, force.imag * before, (-force.imag * x - couple) * before
            )
        if (high > low).any():
            yield whole._replace(coefficients=coefficients, low=low, high=high)


def add_state(coefficients: Array, element: Element, normal: Rows, shear: Rows, bending: Rows) -> None:
    """Add the effect of N, Q and M at x = 0."""
    coefficients[0] += normal
    coefficients[3] += shear
    coefficients[6] += bending + shear * element.start
    coefficients[7] += shear * element.length


def evaluate(coefficients: Rows, s: Rows) -> Rows:
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * s + coefficient
    return value


def candidates(c: Array, low: Rows, high: Rows) -> Iterator[tuple[Rows, Rows]]:
    """The values of a polynomial where it may be extreme, with s there: at both ends, and where it is level."""
    places: list[Rows] = [low, high]
    if len(c) == 3:
        places.append(c[1] / (-2 * c[2]))
    elif len(c) == 4:
        # The form of the quadratic formula that stays exact when the cubic term vanishes.
        half = -(c[2] + np.copysign(np.sqrt(np.maximum(c[2] * c[2] - 3 * c[3] * c[1], 0.0)), c[2]))
        places += [half / (3 * c[3]), c[1] / half]
    for index, place in enumerate(places):
        s = place if index < 2 else np.fmin(np.fmax(place, low), high)
        value = c[0] if index == 0 and not np.ndim(s) else evaluate(c, s)
        yield (np.where(high > low, value, np.nan) if np.ndim(low) else value), s
