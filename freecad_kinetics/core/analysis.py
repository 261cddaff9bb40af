"""The entry point: order the groups, survey their branches, and then fill the result in batches of rows."""

from functools import partial

import numpy as np

from .errors import InputError
from .free.analysis import free_mobility, let_go
from .kinematics.branch_survey import BranchSurvey
from .kinematics.solving_order import find_solving_order
from .laws.drivers import is_automatic
from .limits import MAX_RESULT_VALUES
from .model.mechanism import Mechanism
from .progress import Progress, checkpoint, watched
from .results.filling import ResultTable, table_width
from .results.letting_go import without_jitter
from .results.ratios import ratio_columns
from .results.result import UNREACHABLE, Result
from .results.run_findings import about_rows, about_survey, stopped
from .rows.choosing import Filled, enough_rows, first_count
from .slips.checks import about_slips
from .slips.efforts import about_leverage
from .span.time_span import choose_time_span
from .touching.checks import about_cams
from .vectors import Array


def analyze(mechanism: Mechanism, *, progress: Progress | None = None) -> Result:
    """The motion of every link, the force in every joint, and the effort of every driver.

    Input that cannot be analysed raises `InputError`. Positions that jam, lock or are singular
    do not: they are reported in the result's `status` and `warnings`.

    A long run calls `progress(done, planned)` now and then: for each stage from the start, and with 0 and 0 where
    that is not known. If that returns False, the run stops with `CancelledError`.
    """
    if progress is None:
        return solve(mechanism, whole=False)
    with watched(progress):
        return solve(mechanism, whole=False)


def solve(mechanism: Mechanism, whole: bool, brief: bool = False, fineness: int = 1) -> Result:
    """With `whole`, forces come from the one large system even where groups would do.

    `brief` is for one design among many, which has no use for remedies, nor for its range if it jams.
    Where the positions are ours to choose, there are at least `fineness` of them to a degree.
    """
    if not isinstance(mechanism, Mechanism):
        raise InputError(f"analyze was given {mechanism!r}. Give a Mechanism, such as `load` returns for a file.")
    linkage, positions = mechanism._linkage, mechanism.settings.positions
    width = table_width(linkage)
    if positions * width > MAX_RESULT_VALUES:
        raise InputError(
            f"Analysis: {positions:,} positions of this mechanism would be over {MAX_RESULT_VALUES:,} values. "
            f"Ask for {MAX_RESULT_VALUES // width:,} or fewer."
        )
    # Singular rows divide by zero. They are found by their clearance, and reported by their status.
    with np.errstate(all="ignore"):
        if (state := free_mobility(mechanism)) is not None:
            return without_jitter(let_go(mechanism, state, brief))
        solving_order = find_solving_order(linkage)
        span = choose_time_span(mechanism, solving_order, fit_range=not brief)
        survey, whole = span.survey, whole or bool(solving_order.relaxed)
        fill = partial(_fill, mechanism, survey, whole)
        filled = fill(first_count(mechanism, survey, fineness) if is_automatic(positions) else positions)
        (table, columns, stop), about_count = enough_rows(mechanism, survey, filled, fill, whole, brief)
        findings = list(span.findings)
        if stop is not None:
            findings.append(stopped(survey, stop, table.codes == UNREACHABLE))
        if linkage.contacts:
            findings += about_cams(mechanism, survey, whole, columns, table.separated, brief)
        findings += [
            *about_rows(table.singular, table.links_by_cause, table.locked, table.wedges),
            *about_survey(mechanism, survey),
        ]
        ran = (survey.driver_path.drivers, span.cut_short, span.whole_cycles)
        result = Result(
            mechanism, columns, table.units, table.codes, [*findings, *about_count], *ran, ratios=ratio_columns
        )
        slips = list(about_slips(result, survey.driver_path))
        if len(table.leverage) and (lost := list(about_leverage(result, table.leverage))):
            slips, about_count = [*lost, *slips], []  # more rows would only find a higher peak
    if not slips:
        return result
    # A slip may be why the rows are too few, so it comes before that.
    return Result(
        mechanism, columns, table.units, table.codes, [*findings, *slips, *about_count], *ran, ratios=ratio_columns
    )


def _fill(mechanism: Mechanism, survey: BranchSurvey, whole: bool, positions: int) -> Filled:
    duration = survey.driver_path.duration
    time = _instants(duration, positions) if duration else np.zeros(1)
    reached, stop = survey.reach(time)
    table = ResultTable(mechanism, survey, time, whole)
    for start in table.fill(reached):
        checkpoint(start, reached)
    return Filled(table, table.finish(), stop)


def _instants(duration: float, positions: int) -> Array:
    """The numbers of `np.linspace`, without its overhead."""
    time = np.arange(positions, dtype=np.float64)
    time *= duration / (positions - 1)
    time[-1] = duration
    return time
