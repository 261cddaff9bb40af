"""The Jacobian of a group's loops. One factorisation serves velocities, accelerations and forces."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..vectors import Array, Rows, is_zero, vector


class Jacobian(Protocol):
    @property
    def clearance(self) -> Rows:
        """About 1 far from a singular pose and 0 at one. Its sign tells the branches apart."""

    def close(self, gaps: Sequence[Rows]) -> list[Rows]:
        """The change of each free coordinate that cancels a gap in each loop."""

    def balance(self, unbalanced: Sequence[Rows]) -> list[Rows]:
        """The force in each loop's cut joint that cancels a generalised force on each free coordinate."""


class OneLoop:
    """Two complex columns, solved by Cramer's rule."""

    def __init__(self, columns: Sequence[Rows], scales: Sequence[float]) -> None:
        self._first, self._second = columns
        self._first_conjugate = self._first.conjugate()
        self.product = self._first_conjugate * self._second  # its angle is that between the columns
        self._determinant = self.product.imag
        self.clearance = self._determinant * (1 / (scales[0] * scales[1]))
        self._inverse: tuple[Rows, Rows] | None = None

    def _inverted(self) -> tuple[Rows, Rows]:
        """One over the determinant, and the second column's conjugate. A survey has no use for them."""
        if self._inverse is None:
            self._inverse = np.reciprocal(self._determinant), self._second.conjugate()
        return self._inverse

    def close(self, gaps: Sequence[Rows]) -> list[Rows]:
        reciprocal, second_conjugate = self._inverted()
        gap = gaps[0] * reciprocal
        return [(second_conjugate * gap).imag, -(self._first_conjugate * gap).imag]

    def balance(self, unbalanced: Sequence[Rows]) -> list[Rows]:
        reciprocal, _ = self._inverted()
        first, second = 1j * (unbalanced[0] * reciprocal), 1j * (unbalanced[1] * reciprocal)
        return [first * self._second - second * self._first]


class ManyLoops:
    """Any number of loops, by inverting a small matrix on each row."""

    def __init__(self, columns: Sequence[Sequence[Rows]], scales: Sequence[float], rows: int) -> None:
        self._scales = np.array(scales)[:, None]
        matrix = np.zeros((len(scales), len(scales), rows))
        for loop, entries in enumerate(columns):
            for column, entry in enumerate(entries):
                if not is_zero(entry):
                    matrix[2 * loop, column], matrix[2 * loop + 1, column] = entry.real, entry.imag
        matrix /= self._scales
        self._inverse, determinant = _invert_four(matrix) if len(scales) == 4 else _invert(matrix)
        size = np.sqrt(np.einsum("ijn,ijn->n", self._inverse, self._inverse))
        self.clearance = np.sign(determinant) / size
        if not np.isfinite(self.clearance).all():
            self.clearance = np.nan_to_num(self.clearance)

    def close(self, gaps: Sequence[Rows]) -> list[Rows]:
        parts = self._stacked([part for gap in gaps for part in (gap.real, gap.imag)])
        return list(np.einsum("ijn,jn->in", self._inverse, parts) / -self._scales)

    def balance(self, unbalanced: Sequence[Rows]) -> list[Rows]:
        parts = np.einsum("jin,jn->in", self._inverse, self._stacked(unbalanced) / -self._scales)
        return [vector(x, y) for x, y in zip(parts[::2], parts[1::2], strict=True)]

    def _stacked(self, values: Sequence[Rows]) -> Array:
        stacked = np.empty(self._inverse.shape[1:])
        for index, value in enumerate(values):
            stacked[index] = value
        return stacked


def _invert(matrix: Array) -> tuple[Array, Array]:
    by_row = np.moveaxis(matrix, 2, 0)
    determinant = np.linalg.det(by_row)
    usable = (np.abs(determinant) > 0)[:, None, None]
    inverse = np.where(usable, np.linalg.inv(np.where(usable, by_row, np.eye(len(matrix)))), np.nan)
    return np.moveaxis(inverse, 0, 2), determinant


_COLUMN_PAIRS = np.array([[0, 0, 0, 1, 1, 2], [1, 2, 3, 2, 3, 3]])
# For each column: the other three columns, and the pairs that they leave in turn.
_OTHER_COLUMNS = np.array([[1, 0, 0, 0], [2, 2, 1, 1], [3, 3, 3, 2]])
_OTHER_PAIRS = np.array([[5, 5, 4, 3], [4, 2, 2, 1], [3, 1, 0, 0]])
_CHECKERBOARD = np.array([[1.0, -1.0, 1.0, -1.0], [-1.0, 1.0, -1.0, 1.0]])[..., None]


def _minors(first: Array, second: Array) -> Array:
    """Of two lines of the matrix, for each pair of columns."""
    products = first.take(_COLUMN_PAIRS, axis=0)
    products *= second.take(_COLUMN_PAIRS[::-1], axis=0)
    return np.asarray(products[0] - products[1])


def _invert_four(matrix: Array) -> tuple[Array, Array]:
    """Two loops, as in groups of class III and IV: by cofactors, several times faster than LAPACK row by row."""
    upper, lower = _minors(matrix[0], matrix[1]), _minors(matrix[2], matrix[3])
    inverse = np.empty_like(matrix)
    for row, (partner, minors) in enumerate(((1, lower), (0, lower), (3, upper), (2, upper))):
        terms = matrix[partner].take(_OTHER_COLUMNS, axis=0)
        terms *= minors.take(_OTHER_PAIRS, axis=0)
        cofactors = terms[0]
        cofactors -= terms[1]
        cofactors += terms[2]
        np.multiply(cofactors, _CHECKERBOARD[row % 2], out=inverse[:, row])
    determinant = np.einsum("jn,jn->n", matrix[0], inverse[:, 0])
    inverse /= determinant
    return inverse, determinant
