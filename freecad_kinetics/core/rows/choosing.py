"""Fills as many rows as the peaks and RMS values need, or says how far off they are on the rows that were asked for."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..findings import Finding, Remedy
from ..kinematics.branch_survey import BranchSurvey, Stop
from ..laws.curves import Move, Moves
from ..laws.drivers import is_automatic
from ..limits import MAX_AUTOMATIC_POSITIONS, MAX_AUTOMATIC_VALUES
from ..model.cams.cam import Cam
from ..model.mechanism import Mechanism
from ..results.contacts import cams_of, contact_modulus
from ..results.filling import RowTable, table_width
from ..results.peaks import carries_force, time_average
from ..vectors import Array
from ..wording import amount, count_text, numeral
from .converged import Converged, Watched, converge
from .plain import plainly_enough

_ALLOWED = 0.0045  # 0.5%, less what is uncertain in the converged figures
_ROWS_A_TURN = 360
_WHEEL_STEP = 5  # times as coarse, for a link on one joint: its forces have no higher harmonics
_ROWS_A_MOVE = 36
_MOST_TRIES = 6


class Filled(NamedTuple):
    table: RowTable
    columns: dict[str, Array]
    stop: Stop | None


class _Miss(NamedTuple):
    share: float
    column: int
    figure: str
    shown: float
    true: float


def watched_columns(mechanism: Mechanism, pace: float, with_power: bool) -> list[Watched]:
    """The columns of the summary."""
    linkage, watched = mechanism._linkage, []
    for drive in linkage.drives:
        watched.append(Watched(f"{drive.name}.effort", linkage.size if drive.actuators[0].rotary else 1.0))
        if with_power:
            watched.append(Watched(f"{drive.name}.power", linkage.size * pace))
    for pair in linkage.pairs:
        if carries_force(pair):
            watched.append(Watched(f"{pair.name}.force", 1.0))
        if pair.relations or pair.side_load:
            watched.append(Watched(f"{pair.name}.moment", linkage.size))
    for pair, contact in cams_of(linkage):
        cam = mechanism.joints[linkage.scope.joints[pair.name]]
        if isinstance(cam, Cam) and contact_modulus(mechanism, cam) and not contact.course.features:  # else unbounded
            watched.append(Watched(f"{pair.name}.contact_stress", 0.0))
    return watched


def _motions(mechanism: Mechanism) -> list[Watched]:
    """Rows of our choosing should show a driver's motion even where it has no mass to move."""
    return [Watched(f"{driver._subject}.velocity", 0.0) for driver in mechanism.drivers if driver.motion is not None]


def _most_rows(mechanism: Mechanism) -> int:
    return min(MAX_AUTOMATIC_POSITIONS, MAX_AUTOMATIC_VALUES // table_width(mechanism._linkage))


def _drawn_in(move: Move) -> float:
    """Its duration; or less, so that a steep ramp gets a few of its rows."""
    return move.duration * min(1.0, 9 * move.ramp) if move.shape == "trapezoidal" else move.duration


def first_count(mechanism: Mechanism, survey: BranchSurvey, fineness: int = 1) -> int:
    """A row for each degree that a link turns, and enough to draw the shortest move."""
    path, linkage = survey.driver_path, mechanism._linkage
    turns = 1.0
    if path.pace * path.duration > 1.01 * math.tau or any(
        pair.reactions and not pair.is_lower for pair in linkage.pairs
    ):
        rotations = survey.at_times(path.times).motion.value
        for link, _ in linkage.moving_bodies:
            is_wheel = sum(pair.is_lower and link in (pair.first, pair.second) for pair in linkage.pairs) < 2
            turns = max(turns, np.ptp(rotations[link]) / math.tau / (_WHEEL_STEP if is_wheel else 1))
    rounds = fineness * math.ceil(turns - 0.02)
    for driver in mechanism.drivers:
        if isinstance(driver.motion, Moves):
            shortest = min((_drawn_in(move) for move in driver.motion.moves if move.travel), default=math.inf)
            rounds = max(rounds, math.ceil(_ROWS_A_MOVE * path.duration / shortest / _ROWS_A_TURN - 1e-9))
    return _ROWS_A_TURN * max(1, min(rounds, (_most_rows(mechanism) - 1) // _ROWS_A_TURN)) + 1


def _finer_counts(count: int, most: int) -> Iterator[int]:
    rounds = (count - 1) // _ROWS_A_TURN
    while True:
        rounds = max(rounds + 1, round(1.3 * rounds))
        if _ROWS_A_TURN * rounds + 1 > most:
            return
        yield _ROWS_A_TURN * rounds + 1


def _misses(squares: Sequence[Array], true: Converged) -> list[_Miss]:
    """The worst first."""
    misses = []
    for column, (values, peak, rms) in enumerate(zip(squares, true.peaks, true.rms, strict=True)):
        if np.isnan(peak):
            continue
        shown_peak, shown_rms = math.sqrt(np.fmax.reduce(values, initial=0.0)), math.sqrt(time_average(values))
        misses += [
            _Miss(1 - shown_peak / peak, column, "peak", shown_peak, peak),
            _Miss(abs(1 - shown_rms / rms), column, "RMS", shown_rms, rms),
        ]
    return sorted((miss for miss in misses if miss.share > _ALLOWED), reverse=True)


class _Judge:
    def __init__(self, watched: Sequence[Watched], true: Converged) -> None:
        self.watched, self.true = watched, true

    def misses(self, filled: Filled) -> list[_Miss]:
        return _misses([filled.columns[column.name] ** 2 for column in self.watched], self.true)

    def hidden_locks(self, filled: Filled) -> dict[str, float]:
        return {} if filled.table.locked else self.true.locks

    def passes(self, filled: Filled) -> bool:
        return not (self.misses(filled) or self.hidden_locks(filled))

    def may_pass(self, count: int) -> bool:
        """Judged between the samples, which is much quicker than working the rows out."""
        times = np.linspace(0, self.true.times[-1], count)
        squares = [np.interp(times, self.true.times, line) for line in self.true.squares]
        return not (_misses(squares, self.true) or (self.true.locks and not np.isnan(squares[0]).any()))


def enough_rows(
    mechanism: Mechanism, survey: BranchSurvey, filled: Filled, fill: Callable[[int], Filled], whole: bool, brief: bool
) -> tuple[Filled, list[Finding]]:
    """`fill` works out any other number of rows. With `brief`, no remedy is looked for."""
    count, is_ours = len(filled.columns["time"]), is_automatic(mechanism.settings.positions)
    # At a steady speed, the power is in proportion to the effort.
    watched = watched_columns(mechanism, survey.driver_path.pace, with_power=bool(survey.driver_path.surge))
    if count == 1 or not survey.driver_path.duration or (brief and filled.stop is not None):
        return filled, []
    if plainly_enough(mechanism, survey, filled.columns, watched):
        return filled, []
    watched += _motions(mechanism) if is_ours else []
    try:
        judge = _Judge(watched, converge(mechanism, survey, watched, whole))
    except InputError as error:  # a curve that has values on the rows, but not between them
        text = f"The peaks could not be checked between the rows. {error.finding.text}"
        return filled, [Finding("missed_peak", text, error.finding.about)]
    filled, findings = rows_to_match(mechanism, judge.true, watched, filled, fill, _most_rows(mechanism), brief)
    return filled, [*findings, *_about_no_limit(judge, filled, survey)]


def rows_to_match(
    mechanism: Mechanism,
    true: Converged,
    watched: Sequence[Watched],
    filled: Filled,
    fill: Callable[[int], Filled],
    most: int,
    brief: bool,
) -> tuple[Filled, list[Finding]]:
    """Up to `most` rows where they are ours to choose. Else the same rows, and how far off they are."""
    judge, is_ours = _Judge(watched, true), is_automatic(mechanism.settings.positions)
    if judge.passes(filled):
        return filled, []
    remedies = []
    hopeful = filter(judge.may_pass, _finer_counts(len(filled.columns["time"]), most))
    for finer in islice(hopeful, _MOST_TRIES if is_ours or not brief else 0):
        if judge.passes(other := fill(finer)):
            if is_ours:
                return other, []
            remedies.append(Remedy("positions", finer))
            break
    return filled, [_about_misses(judge, filled, remedies)]


def _about_no_limit(judge: _Judge, filled: Filled, survey: BranchSurvey) -> Iterator[Finding]:
    """Unless a change point or a row with no forces is the cause, which has its own warning."""
    passes_change_point = any(branch and branch.bridges for branch in survey.branches)
    if filled.table.codes.any() or judge.true.locks or (passes_change_point and not survey.solving_order.relaxed):
        return
    true = judge.true
    for column in np.flatnonzero(true.is_growing).tolist():
        name, squares = judge.watched[column].name, true.squares[column]
        if np.nanmax(squares) > 1.1 * np.max(filled.columns[name] ** 2):
            owner, _, quantity = name.rpartition(".")
            instant = true.times[np.nanargmax(squares)]
            cause = ", where links line up" if np.isnan(squares).any() or passes_change_point else ""
            text = (
                f"The {quantity} of '{owner}' grows without bound near {numeral(instant, 5)} s{cause}. "
                "Its peak and its RMS value depend on the rows, and mean nothing. Check the loads and the motion there."
            )
            yield Finding("missed_peak", text, [owner])
            return


def _about_misses(judge: _Judge, filled: Filled, remedies: Sequence[Remedy]) -> Finding:
    count, misses, watched = len(filled.columns["time"]), judge.misses(filled), judge.watched
    if locks := judge.hidden_locks(filled):
        joint, instant = next(iter(locks.items()))
        text = (
            f"Friction in '{joint}' locks the mechanism near {numeral(instant, 5)} s, "
            f"between two of the {count_text(count)} positions."
        )
        about = [joint]
    else:
        worst = misses[0]
        name = watched[worst.column].name
        owner, _, key = name.rpartition(".")
        quantity = key.replace("_", " ")
        unit = filled.table.units[name]
        instant = judge.true.times[np.nanargmax(judge.true.squares[worst.column])]
        when = f" at {numeral(instant)} s" if worst.figure == "peak" else ""
        text = (
            f"On {count_text(count)} positions, the {worst.figure} {quantity} of '{owner}' is "
            f"{amount(worst.shown, unit, 4)}, where finer steps find {amount(worst.true, unit, 4)}{when}."
        )
        if len(misses) > 1:
            others = "1 other figure is" if len(misses) == 2 else f"{len(misses) - 1} other figures are"
            text += f" {others} off by {numeral(0.5)}% or more."
        about = [watched[miss.column].name.rpartition(".")[0] for miss in misses]
    advice = "Give more positions." if remedies else "Give more positions, or analyse a shorter stretch."
    return Finding("missed_peak", f"{text} {advice}", about, remedies)
