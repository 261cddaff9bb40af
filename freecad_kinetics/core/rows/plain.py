"""Tells from the rows alone that they are enough, in the usual case of steady drivers and plain loads."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..kinematics.branch_survey import BranchSurvey
from ..laws.curves import Table
from ..laws.formula import Formula
from ..model.loads import Resistance
from ..model.mechanism import Mechanism
from ..vectors import Array
from .converged import Watched, is_more_than_round_off, rough_intervals
from .samples import has_joins

# With this many rows to a node of the survey, even the sharpest peak that it lets pass is within 0.2%.
_AMPLE = 12
_CLEARANCE_CHANGE = 0.29  # from one row to the next, as between the nodes of a plain branch
_SURVEY_MARGIN = 9  # nodes that lie past the ends
_ALLOWED = 0.009  # of a square
_MOST_SCREENED = 8192  # rows with jumps in them: for more, samples of its own are quicker


def _has_curves(mechanism: Mechanism) -> bool:
    if any(map(has_joins, mechanism._linkage.contacts)):
        return True
    return any(driver.motion is not None for driver in mechanism.drivers) or any(
        isinstance(load.magnitude, Table | Formula) for load in mechanism.loads
    )


def _can_jump(mechanism: Mechanism) -> bool:
    rubs = any(pair.side_load and pair.side_load.is_friction for pair in mechanism._linkage.pairs)
    return rubs or any(load.one_way or isinstance(load, Resistance) for load in mechanism.loads)


def _rows_to_a_node(survey: BranchSurvey, rows: int) -> float:
    """Where they are fewest, counting a tight pose as the nodes that it needs."""
    path = survey.driver_path
    if survey.nodes is None:
        return 0.0
    # A driver that speeds up from rest takes its last step at twice the mean speed.
    share = 0.5 if path.surge else 1.0
    density = share * rows / max(len(survey.nodes) - _SURVEY_MARGIN, 64)
    step = (path.high - path.low) / (share * rows)
    for branch in survey.branches:
        if branch is not None and branch.slopes is not None:
            changes = np.abs(np.diff(np.log(np.abs(branch.clearance)))) / np.diff(branch.nodes)
            density = min(density, 0.0 if branch.bridges else _CLEARANCE_CHANGE / (step * changes.max(initial=1e-9)))
    return density


def plainly_enough(
    mechanism: Mechanism, survey: BranchSurvey, columns: Mapping[str, Array], watched: Sequence[Watched]
) -> bool:
    """False is no verdict."""
    times, can_jump = columns["time"], _can_jump(mechanism)
    density = 0.0 if _has_curves(mechanism) else _rows_to_a_node(survey, len(times) - 1)
    if not density >= 1 or mechanism._linkage.has_effort_elsewhere or (can_jump and len(times) > _MOST_SCREENED):
        return False
    if density >= _AMPLE and not can_jump:
        return True
    squares = np.array([columns[column.name] for column in watched])
    squares *= squares
    if not can_jump:
        return _is_near_enough(squares)
    if np.isnan(squares).any():
        return False
    real = squares[is_more_than_round_off(watched, times, squares)]
    return not rough_intervals(times, real, _ALLOWED, _ALLOWED).any()


def _is_near_enough(squares: Array) -> bool:
    """Of smooth curves, each on a line. Most are gentle, so the few numbers of each are judged first."""
    # Sliced as one long line, which is several times quicker. What spans two curves is never read.
    rises, bends = np.empty(squares.shape), np.empty(squares.shape)
    flat, flat_rises = squares.ravel(), rises.ravel()[:-1]
    np.subtract(flat[1:], flat[:-1], out=flat_rises)
    np.subtract(flat_rises[:-1], flat_rises[1:], out=bends.ravel()[:-2])
    tops, sums = squares.max(axis=1).tolist(), squares.sum(axis=1).tolist()
    sharpest = bends[:, :-2].max(axis=1).tolist()
    noise = 1e-20 * max(tops)
    for line, (top, bend, total) in enumerate(zip(tops, sharpest, sums, strict=True)):
        # The error of the trapezoidal rule lies in the slopes at the two ends.
        if not abs(rises.item(line, 0) - rises.item(line, -2)) <= 6 * _ALLOWED * total + noise:
            return False
        # The parabola through three rows tops them by at most an eighth of its bend.
        if bend / 6 > _ALLOWED * top + noise and _highest(squares[line], rises[line, :-1]) > (1 + _ALLOWED) * top:
            return False
    return True


def _highest(values: Array, rises: Array) -> float:
    """Of the parabolas through each crest."""
    rising = rises > 0.0
    (crests,) = (rising[:-1] > rising[1:]).nonzero()
    highest = 0.0
    for crest in crests.tolist():
        up, down = rises.item(crest), -rises.item(crest + 1)
        # With a margin, since a peak is not quite a parabola.
        above = 1.2 * (up - down) ** 2 / (8 * (up + down)) + (up + down) / 100
        highest = max(highest, values.item(crest + 1) + above)
    return highest
