"""Finds the worst rows while solving few of them.

The margin changes smoothly with the pose, and in proportion to the loads. So the run is cut into stretches in which
both change by as much. The ends of each are solved, and the rows in it where any load peaks. Then the search closes in.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...vectors import Array
from .shapes import Indices

_STRETCHES = 24
_SETTLED = 2e-4  # a peak that is this little above both its neighbours is found
_RIVAL = 0.9  # a peak that is lower than this much of the highest will not overtake it
_NEGLIGIBLE = 1e-6


def first_rows(demands: Array, poses: Array) -> Indices:
    """Each line of `demands` is a load, and each of `poses` a place over the mechanism's size, with a value by row."""
    count = demands.shape[1]
    if count <= 2 * _STRETCHES:
        return np.arange(count)
    peaks = demands.max(axis=1)
    demands = demands[peaks > 0] / peaks[peaks > 0, None]
    progress = np.linspace(0, 1e-3, count)
    for values in (demands, poses):
        change = np.cumsum(np.abs(np.diff(values)).max(axis=0, initial=0.0))
        if change[-1] > _NEGLIGIBLE:
            progress[1:] += change / change[-1]
    ends = np.unique(np.searchsorted(progress, np.linspace(0, progress[-1], _STRETCHES + 1)).clip(0, count - 1))
    highest = [start + demands[:, start : end + 1].round(9).argmax(axis=1) for start, end in pairwise(ends)]
    return np.unique(np.concatenate([ends, *highest]))


def worst(usage: Callable[[Indices], Array], rows: Indices) -> Array:
    """The greatest of `usage`, which is by row, case and column. The search follows each column's worst case."""
    values = usage(rows)
    while len(more := _between(rows, values.max(axis=1))):
        order = np.argsort(rows := np.concatenate([rows, more]))
        rows, values = rows[order], np.concatenate([values, usage(more)])[order]
    return np.asarray(values.max(axis=0))


def _between(rows: Indices, values: Array) -> Indices:
    """Rows halfway to the neighbours of each peak that may yet be the highest."""
    before, after = np.vstack([values[:1], values[:-1]]), np.vstack([values[1:], values[-1:]])
    is_peak = (values >= np.maximum(before, after)) & (values > _RIVAL * values.max(axis=0))
    is_open = (is_peak & (np.minimum(before, after) < (1 - _SETTLED) * values)).any(axis=1)
    halved = (is_open[:-1] | is_open[1:]) & (np.diff(rows) > 1)
    return np.asarray((rows[:-1] + rows[1:])[halved] // 2)
