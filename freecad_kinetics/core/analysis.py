"""The entry point: order the groups, survey their branches, and then fill the result in batches of rows."""

from collections.abc import Callable

import numpy as np

from .errors import InputError
from .kinematics.solving_order import find_solving_order
from .limits import MAX_RESULT_VALUES
from .model.mechanism import Mechanism
from .results.filling import ResultTable
from .results.jolts import about_jolts
from .results.result import UNREACHABLE, Result
from .results.run_findings import about_rows, about_survey, stopped
from .span.time_span import choose_time_span
from .vectors import Array


class CancelledError(Exception):
    """The caller's `progress` returned False."""


def analyze(mechanism: Mechanism) -> Result:
    """The motion of every link, the force in every joint, and the effort of every driver.

    Input that cannot be analysed raises `InputError`. Positions that jam, lock or are singular
    do not: they are reported in the result's `status` and `warnings`.
    """
    return solve(mechanism, whole=False)


def solve(
    mechanism: Mechanism, whole: bool, progress: Callable[[int, int], bool | None] | None = None, brief: bool = False
) -> Result:
    """With `whole`, forces come from the one large system even where groups would do.

    `brief` is for one design among many, which has no use for the range that is in reach if it jams.
    """
    if not isinstance(mechanism, Mechanism):
        raise InputError(f"analyze was given {mechanism!r}. Give a Mechanism, such as `load` returns for a file.")
    linkage, positions = mechanism._linkage, mechanism.settings.positions
    width = 9 * len(linkage.bodies) + 7 * len(linkage.pairs)
    if positions * width > MAX_RESULT_VALUES:
        raise InputError(
            f"Analysis: {positions:,} positions of this mechanism would be over {MAX_RESULT_VALUES:,} values. "
            f"Ask for {MAX_RESULT_VALUES // width:,} or fewer."
        )
    # Singular rows divide by zero. They are found by their clearance, and reported by their status.
    with np.errstate(all="ignore"):
        solving_order = find_solving_order(linkage)
        span = choose_time_span(mechanism, solving_order, fit_range=not brief)
        survey, findings, duration = span.survey, list(span.findings), span.survey.driver_path.duration
        time = _instants(duration, positions) if duration else np.zeros(1)
        reached, stop = survey.reach(time)
        table = ResultTable(mechanism, survey, time, whole or bool(solving_order.relaxed))
        for start in table.fill(reached):
            if progress is not None and progress(start, reached) is False:
                raise CancelledError
        if stop is not None:
            findings.append(stopped(survey, stop, table.codes == UNREACHABLE))
        findings += [
            *about_rows(table.singular, table.links_by_cause, table.locked, table.wedges),
            *about_survey(mechanism, survey),
        ]
        if mechanism.settings.mode == "dynamic":
            findings += about_jolts(survey.driver_path, time)
    columns, drivers = table.finish(), survey.driver_path.drivers
    return Result(mechanism, columns, table.units, table.codes, findings, drivers, span.cut_short, span.whole_cycles)


def _instants(duration: float, positions: int) -> Array:
    """The numbers of `np.linspace`, without its overhead."""
    time = np.arange(positions, dtype=np.float64)
    time *= duration / (positions - 1)
    time[-1] = duration
    return time
