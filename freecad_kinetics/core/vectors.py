"""Plane vectors as complex numbers, a value for each row."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
# An array with a real or complex value for each row, or one Python number that holds on all rows.
# The ground and whatever does not turn stay numbers, which saves most of their arithmetic.
Rows: TypeAlias = Any
# A weighted sum of coordinates: coordinate -> weight.
Linear: TypeAlias = dict[int, float]

_ARRAY = np.ndarray  # these helpers run so often that looking it up in numpy each time shows


class Jet(NamedTuple):
    """A value with its first and second derivatives."""

    value: Rows
    rate: Rows = 0.0
    acceleration: Rows = 0.0


def is_zero(value: Rows) -> bool:
    """True for the number zero, never for an array."""
    return type(value) is not _ARRAY and not value


def cross(a: Rows, b: Rows) -> Rows:
    return (a.conjugate() * b).imag


def dot(a: Rows, b: Rows) -> Rows:
    return (a.conjugate() * b).real


def add(a: Rows, b: Rows, weight: float = 1.0) -> Rows:
    """a + weight·b, without the work that zeros and unit weights would cost."""
    if type(b) is not _ARRAY and not b:
        return a
    if type(a) is not _ARRAY and not a:
        return b if weight == 1.0 else weight * b
    if weight == 1.0:
        return a + b
    return a - b if weight == -1.0 else a + weight * b


def times(a: Rows, b: Rows) -> Rows:
    """a·b, without the work that a factor of zero or one would cost."""
    if type(a) is not _ARRAY and a in (0.0, 1.0):
        return b if a else 0.0
    if type(b) is not _ARRAY and b in (0.0, 1.0):
        return a if b else 0.0
    return a * b


def least(values: Array) -> float:
    """As `min`, NaN included, in a third of its time on a short array."""
    return float(values[values.argmin()])


def greatest(values: Array) -> float:
    return float(values[values.argmax()])


def total(values: Iterable[Rows]) -> Rows:
    result: Rows = 0.0
    for value in values:
        result = add(result, value)
    return result


def weighted(weights: Linear, values: Sequence[Rows] | Mapping[int, Rows]) -> Rows:
    result: Rows = 0.0
    for index, weight in weights.items():
        value = values[index]
        if type(value) is _ARRAY or value:
            result = add(result, value, weight)
    return result


def vector(x: Rows, y: Rows) -> Rows:
    """x + iy, in one pass over each part."""
    shaped = x if type(x) is _ARRAY else y
    if type(shaped) is not _ARRAY:
        return complex(x, y)
    result = np.empty(shaped.shape, complex)
    result.real, result.imag = x, y
    return result


def xy(point: complex) -> tuple[float, float]:
    """One vector as users give and get it."""
    return float(point.real), float(point.imag)


def first_row(value: Rows) -> complex:
    return complex(np.ravel(value)[0])


def rotor(angle: Rows) -> Rows:
    """The unit complex number that turns a vector by `angle`."""
    return 1.0 if is_zero(angle) else vector(np.cos(angle), np.sin(angle))


def spread(value: Rows, rows: int) -> Rows:
    """`value` as an array, whether or not it is the same on all rows."""
    return value if type(value) is _ARRAY and value.ndim else np.full(rows, value)
