"""Solves friction, and other side loads, together with the reactions that cause them.

The reactions are linear in the side loads' magnitudes m, so these obey m = max(floor, k·|g + G·m|),
where g holds the gauges with no side load and G their response to each. Where no solution continues
the frictionless one, the mechanism is self-locking.
"""

from typing import NamedTuple

import numpy as np

from ..vectors import Array, Mask, Rows

_MOST_ITERATIONS = 25
_STAGES = 12


class SideLoads(NamedTuple):
    """A line for each side load, and a column for each row."""

    magnitudes: Array
    locked: Mask  # marks the joint most to blame, on rows with no solution
    wedges: Mask  # there is a solution, but pushing harder could jam this joint too


def solve_side_loads(gauges: Rows, responses: Rows, factors: Array, floors: Array, together: Mask) -> SideLoads:
    """`gauges` is g with shape (loads, rows), and `responses` is G with shape (loads, loads, rows).

    `together` marks each two side loads that are of one joint.
    """
    plain, response = gauges * factors[:, None], responses * factors[:, None, None]
    magnitudes, solved = _newton(plain, response, floors[:, None], np.zeros(plain.shape))
    retry = np.flatnonzero(~solved & np.isfinite(plain).all(axis=0))
    if len(retry) and len(plain) > 1:
        # Newton's method can cycle where a solution exists. Raising friction by stages follows it.
        guess = np.zeros((len(plain), len(retry)))
        for share in np.linspace(0, 1, _STAGES + 1)[1:]:
            guess, solved[retry] = _newton(
                share * plain[:, retry], share * response[..., retry], floors[:, None], guess
            )
        magnitudes[:, retry] = guess
    feedback = together @ np.nan_to_num(np.abs(np.einsum("iin->in", response)))
    strongest = np.arange(len(plain))[:, None] == np.argmax(feedback, axis=0)
    locked = strongest & ~solved & np.isfinite(plain).all(axis=0)
    return SideLoads(np.where(solved, magnitudes, np.nan), locked, solved & (feedback > 1) & (magnitudes > 0))


def _newton(plain: Rows, response: Rows, floors: Array, guess: Array) -> tuple[Array, Mask]:
    magnitudes = guess
    for _ in range(_MOST_ITERATIONS):
        gauge = plain + np.einsum("ijn,jn->in", response, magnitudes)
        size = np.abs(gauge)
        error = np.maximum(size, floors) - magnitudes
        solved = np.abs(error).max(axis=0) <= 1e-13 * np.abs(magnitudes).max(axis=0)
        if (solved | np.isnan(error).any(axis=0)).all():
            break
        direction = np.where(size > floors, gauge.conjugate() / size, 0.0)
        slopes = np.eye(len(plain))[..., None] - (direction[:, None] * response).real
        magnitudes = magnitudes + np.where(solved, 0.0, _solve(slopes, error))
    return magnitudes, solved


def _solve(matrix: Array, right: Array) -> Rows:
    """Newton's step; but a plain substitution where the slopes have turned over and would lead backwards."""
    if len(right) == 1:
        return np.where(matrix[0] > 0, right / matrix[0], right)
    by_row = np.moveaxis(matrix, 2, 0)
    usable = (np.linalg.det(by_row) > 0)[:, None, None]
    return np.linalg.solve(np.where(usable, by_row, np.eye(len(right))), right.T[..., None])[..., 0].T
