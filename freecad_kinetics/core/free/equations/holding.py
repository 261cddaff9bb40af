"""Forces that hold some speeds still, as far as their bounds allow: static friction, stops, and impacts on those.

By Gauss's principle of least constraint this is a least square within bounds. Where several could hold one motion,
a stop takes all that it can, and frictions are each used to the same share.
"""

import numpy as np

from ...vectors import Array, Mask

_SHARING = 1e-10  # the weight that decides between forces which do the same
_FIRMER = 1e-3  # of that, for a force with no bound


def holding_forces(mass: Array, force: Array, lines: Array, offsets: Array, low: Array, high: Array) -> Array:
    """With M·a = force + linesᵀ·f, each of lines·a + offsets is zero, or else its f is at the bound that opposes it.

    A line of zeros gets no force.
    """
    root = np.linalg.cholesky(mass)
    columns, free = np.linalg.solve(root, lines.T), np.linalg.solve(root, force)
    lengths = np.sqrt((columns * columns).sum(axis=0))
    used = (lengths > 0) & (high > low)
    forces = np.zeros(len(lines))
    if used.any():
        lengths = lengths[used]
        bounds = low[used] * lengths, high[used] * lengths
        forces[used] = _scaled(columns[:, used] / lengths, free, offsets[used] / lengths, *bounds) / lengths
    return forces


def _least_within(matrix: Array, slope: Array, low: Array, high: Array) -> Array:
    """Of f·matrix·f/2 + slope·f, by the active set method. The bounds have zero between them.

    scipy's bounded least squares stop by the change of the cost, to which a stop that is far off adds a huge constant.
    """
    forces, is_free = np.zeros(len(slope)), (low < 0) & (high > 0)
    for _ in range(10 * len(slope)):
        step = np.zeros(len(slope))
        step[is_free] = -np.linalg.solve(matrix[np.ix_(is_free, is_free)], (matrix @ forces + slope)[is_free])
        bounds = np.where(step > 0, high, low)
        room = np.where(step != 0, (bounds - forces) / np.where(step, step, 1.0), np.inf)
        if room[first := room.argmin()] < 1:
            forces += room[first] * step
            forces[first], is_free[first] = bounds[first], False
            continue
        forces += step
        gradient = matrix @ forces + slope
        pull = np.where(is_free, 0.0, np.where(forces >= high, gradient, -gradient))
        if not pull.max() > 1e-15 * (np.abs(forces).max() + abs(slope[pull.argmax()])):
            break
        is_free[pull.argmax()] = True
    return forces


def _scaled(columns: Array, free: Array, offsets: Array, low: Array, high: Array) -> Array:
    """The least of |free + columns·f|²/2 + offsets·f, for columns of unit length."""
    drift = columns.T @ free + offsets
    if len(drift) == 1:
        return np.clip(-drift, low, high)
    if not (scale := np.abs(drift).max()):
        return np.zeros(len(drift))
    room = np.where(drift > 0, -low, high)
    is_bounded = np.isfinite(high - low)
    room = np.where(is_bounded, np.maximum(room, 1e-3 * (high - low)), 1.0)
    weights = _SHARING * np.where(is_bounded, room[is_bounded].min(initial=np.inf) / room, _FIRMER)
    weights[~is_bounded] *= weights[is_bounded].min(initial=_SHARING) / _SHARING
    coupling = columns.T @ columns
    forces = _least_within(coupling + np.diag(weights), drift, low, high)
    # The weights let what is held creep a little. That is taken out again.
    inside = (forces > low + 1e-12 * scale) & (forces < high - 1e-12 * scale)
    if inside.any():
        creep = (coupling @ forces + drift)[inside]
        forces[inside] -= np.linalg.lstsq(coupling[np.ix_(inside, inside)], creep, rcond=1e-12)[0]
    if (inside & is_bounded).any() and (inside & ~is_bounded).any():
        forces = _onto_stops(columns, forces, inside, np.sqrt(weights) * is_bounded, low, high)
    return np.asarray(np.clip(forces, low, high))


def _onto_stops(columns: Array, forces: Array, inside: Mask, weights: Array, low: Array, high: Array) -> Array:
    """The weights also leave friction a thousandth of what a stop could take. This moves that over."""
    _, values, directions = np.linalg.svd(columns[:, inside])
    idle = directions[(values > 1e-9).sum() :].T  # the mixes of forces that cancel
    if not idle.size:
        return forces
    moved, weights = forces.copy(), weights[inside] / weights.max()
    felt = weights[:, None] * idle
    felt[np.abs(felt) < 1e-12] = 0.0  # a mix of stops alone
    moved[inside] -= idle @ np.linalg.lstsq(felt, weights * forces[inside], rcond=1e-9)[0]
    return moved if ((low <= moved) & (moved <= high))[inside].all() else forces
