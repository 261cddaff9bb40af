"""The peaks and RMS values that ever more rows would tend to, from samples that crowd where they matter.

It works on squares, which stay smooth where a force passes through zero.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..kinematics.branch_survey import BranchSurvey
from ..model.mechanism import Mechanism
from ..results.filling import ResultTable
from ..vectors import Array, Mask
from .samples import MOST_SAMPLES, telling_times

_UNCERTAINTY = 1e-3  # of a square, so half of that in the figure
_ROUNDS, _PARTS = 5, 6
_ROUND_OFF = 1e-6  # of the largest force's mean


class Watched(NamedTuple):
    """A column that has to converge. `size` is what a unit force would make of it, or zero if it is no force."""

    name: str
    size: float


class Converged(NamedTuple):
    """Each array has a line for each watched column. A figure that has no limit, or is round-off, is NaN."""

    times: Array
    squares: Array
    peaks: Array
    rms: Array
    is_growing: Mask  # still with the finest samples, or up to a place that has no forces
    locks: dict[str, float]  # an instant at which each joint's friction locks the mechanism


def converge(mechanism: Mechanism, survey: BranchSurvey, watched: Sequence[Watched], whole: bool) -> Converged:
    locks: dict[str, float] = {}

    def squares_at(instants: Array) -> Array:
        table = ResultTable(mechanism, survey, instants, whole)
        for _ in table.fill(survey.reach(instants).rows):
            pass
        for joint, rows in table.locked.items():
            locks.setdefault(joint, float(instants[rows.argmax()]))
        columns = table.finish()
        return np.array([columns[column.name] for column in watched]) ** 2

    return converge_on(squares_at, telling_times(mechanism, survey), watched, locks)


def converge_on(
    squares_at: Callable[[Array], Array],
    times: Array,
    watched: Sequence[Watched],
    locks: dict[str, float],
    rounds: int = _ROUNDS,
) -> Converged:
    """`squares_at` gives a line for each watched column, at any instants. It begins with those `times`."""
    squares = squares_at(times)
    counts = is_more_than_round_off(watched, times, squares)
    history = [_greatest(squares)]
    for _ in range(rounds):
        rough = rough_intervals(times, squares[counts], _UNCERTAINTY, 2 * _UNCERTAINTY)
        if not rough.any() or len(times) + _PARTS * rough.sum() > 2 * MOST_SAMPLES:
            break
        added = (times[:-1][rough, None] + np.diff(times)[rough, None] * np.arange(1, _PARTS) / _PARTS).ravel()
        order = np.argsort(np.concatenate([times, added]))
        times, squares = np.concatenate([times, added])[order], np.hstack([squares, squares_at(added)])[:, order]
        history.append(_greatest(squares))
    # Over two rounds, since one may come no nearer to a pole than the round before.
    is_growing = (history[-1] > 1.5 * history[max(len(history) - 3, 0)]) & (len(history) > _ROUNDS)
    is_growing |= _peaks_at_a_gap(squares)
    has_limit = counts & ~is_growing
    known = np.isfinite(squares[:, :-1] + squares[:, 1:])
    is_complete = known @ np.diff(times) > (1 - _UNCERTAINTY) * times[-1]
    peaks = np.where(has_limit, np.sqrt(_greatest(squares)), np.nan)
    rms = np.where(has_limit & is_complete, np.sqrt(_means(times, squares)), np.nan)
    return Converged(times, squares, peaks, rms, counts & is_growing, locks)


def _greatest(squares: Array) -> Array:
    return np.asarray(np.fmax.reduce(squares, axis=1, initial=0.0))


def _means(times: Array, values: Array) -> Array:
    return np.asarray(np.nan_to_num(values[:, :-1] + values[:, 1:]) @ np.diff(times) / (2 * times[-1]))


def is_more_than_round_off(watched: Sequence[Watched], times: Array, squares: Array) -> Mask:
    sizes = np.array([column.size for column in watched])
    forces = _means(times, np.sqrt(squares))[sizes > 0] / sizes[sizes > 0]
    return np.asarray(np.sqrt(_greatest(squares)) > sizes * max(_ROUND_OFF * forces.max(initial=0.0), 1e-12))


def _peaks_at_a_gap(squares: Array) -> Mask:
    """Next to rows with no forces, of which there is a warning, a force grows for as long as one looks."""
    gaps = np.pad(np.isnan(squares), ((0, 0), (1, 1)))
    lines, at = np.arange(len(squares)), np.nan_to_num(squares).argmax(axis=1)
    return np.asarray(gaps[lines, at] | gaps[lines, at + 2])


def _gentler(first: Array, second: Array) -> Array:
    """Of two slopes, the one that no jump has spoilt."""
    return np.asarray(np.where(first * second > 0, np.where(np.abs(first) < np.abs(second), first, second), 0.0))


def rough_intervals(times: Array, squares: Array, in_peak: float, in_mean: float) -> Mask:
    """Those that may hold a higher peak, or that leave a mean uncertain, by more than those shares."""
    steps, rises = np.diff(times), np.diff(squares)
    slopes = np.pad(rises / steps, ((0, 0), (2, 2)), mode="edge")
    two_before, before, after, two_after = slopes[:, :-4], slopes[:, 1:-3], slopes[:, 3:-1], slopes[:, 4:]
    greatest = _greatest(squares)[:, None]
    from_the_left = squares[:, :-1] + steps * _gentler(two_before, before)
    from_the_right = squares[:, 1:] - steps * _gentler(after, two_after)
    rough = np.asarray((np.fmax(from_the_left, from_the_right) > greatest * (1 + in_peak)).any(axis=0))
    # One sample that stands well above both of its neighbours may be on the flank of a spike.
    spikes = (np.minimum(rises[:, :-1], -rises[:, 1:]) > 0.2 * squares[:, 1:-1]) & (squares[:, 1:-1] > greatest / 8)
    rough[:-1] |= spikes.any(axis=0)
    rough[1:] |= spikes.any(axis=0)
    expected = _gentler(before, after)
    expected[:, 0], expected[:, -1] = after[:, 0], before[:, -1]  # its own slope would hide any bend at an end
    errors = np.nan_to_num(steps * np.abs(rises - steps * expected) / 2)
    allowed = in_mean * times[-1] * _means(times, squares)
    too_large = errors[errors.sum(axis=1) > allowed]
    rough |= (too_large > too_large.mean(axis=1, keepdims=True)).any(axis=0)
    return np.asarray(rough & (steps > 1e-11 * times[-1]))
