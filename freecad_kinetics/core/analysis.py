"""The entry point: plan, survey, and then fill the result in batches of rows."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from .errors import InputError
from .forces.joint_forces import Forces, solve_forces
from .kinematics.branch_survey import Course, lining_up
from .kinematics.group_branch import Solved
from .kinematics.sense import Senses
from .kinematics.solving_order import make_plan
from .kinematics.time_span import schedule
from .limits import MAX_RESULT_VALUES
from .model.loads import Instant
from .model.mechanism import Mechanism
from .results.columns import FORCES, POSE, RATES, Column, force_columns, motion_columns
from .results.jolts import about_jolts
from .results.result import LOCKED, OK, SINGULAR, UNREACHABLE, Result
from .results.run_findings import about_course, about_rows, stopped
from .vectors import Array, Mask, Rows, least, spread

# Large enough to hide the cost of each numpy call, small enough to stay in the cache.
_BATCH_ROWS = 4096
_BATCH_MATRIX_VALUES = 2_000_000


class CancelledError(Exception):
    """The caller's `progress` returned False."""


def analyze(mechanism: Mechanism) -> Result:
    """The motion of every link, the force in every joint, and the effort of every driver.

    Input that cannot be analysed raises `InputError`. Positions that jam, lock or are singular
    do not: they are reported in the result's `status` and `warnings`.
    """
    return solve(mechanism, whole=False)


def solve(mechanism: Mechanism, whole: bool, progress: Callable[[int, int], bool | None] | None = None) -> Result:
    """With `whole`, forces come from the one large system even where groups would do."""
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
        plan = make_plan(linkage)
        course, findings = schedule(mechanism, plan)
        cut_short, duration = bool(findings), course.path.duration
        time = _instants(duration, positions) if duration else np.zeros(1)
        reached, stop = course.first_stop(time)
        table = _Table(mechanism, course, time, whole or bool(plan.relaxed))
        table.fill(reached, progress)
        if stop is not None:
            findings.append(stopped(course, stop, table.codes == UNREACHABLE))
        findings += [*about_rows(table.singular, table.locked, table.wedges), *about_course(mechanism, course)]
        if mechanism.settings.mode == "dynamic":
            findings += about_jolts(course.path, time)
    return Result(mechanism, table.finish(), table.units, table.codes, findings, course.path.drivers, cut_short)


def _instants(duration: float, positions: int) -> Array:
    """The numbers of `np.linspace`, without its overhead."""
    time = np.arange(positions, dtype=np.float64)
    time *= duration / (positions - 1)
    time[-1] = duration
    return time


def _like(zeros: Array, values: Rows) -> Array:
    """`values` as a float for each row, copied only if it is not that already."""
    if type(values) is np.ndarray:
        return values if values.ndim and values.dtype is zeros.dtype else zeros + values
    return zeros + values if values else zeros


class _Table:
    """The result while it is being filled."""

    def __init__(self, mechanism: Mechanism, course: Course, time: Array, whole: bool) -> None:
        self._mechanism, self._course, self._time, self._whole = mechanism, course, time, whole
        self.units = {"time": "s"}
        self.codes = np.zeros(len(time), np.uint8)
        self._needs: list[int] = []
        self._values: list[Array] = []
        self._no_rates = self._no_rows()
        self.singular: dict[str, Mask] = defaultdict(self._no_rows)
        self.locked: dict[str, Mask] = defaultdict(self._no_rows)
        self.wedges: dict[str, Mask] = defaultdict(self._no_rows)

    def _no_rows(self) -> Mask:
        return np.zeros(len(self._time), bool)

    def fill(self, reached: int, progress: Callable[[int, int], bool | None] | None) -> None:
        plan = self._course.plan
        largest = len(plan.linkage.bodies) if self._whole else max(len(step.group.links) for step in plan.steps)
        batch = max(1, min(_BATCH_ROWS, _BATCH_MATRIX_VALUES // (3 * largest) ** 2))
        # Even with no row in reach, one is worked out, to learn the columns.
        for start in range(0, max(reached, 1), batch):
            self._fill(slice(start, min(start + batch, max(reached, 1))))
            if progress is not None and progress(start, reached) is False:
                raise CancelledError
        self.codes[reached:] = UNREACHABLE
        if not reached:
            for found in (self.singular, self.locked, self.wedges):
                found.clear()

    def _fill(self, rows: slice) -> None:
        mechanism, course, time = self._mechanism, self._course, self._time[rows]
        motion, solved = course.at_times(time)
        forces = solve_forces(
            mechanism, course.plan, Instant(time, motion, Senses(course, time, motion)), solved, self._whole
        )
        self._store(rows, [*motion_columns(course.plan, motion, solved), *force_columns(mechanism, motion, forces)])
        self._grade(rows, solved, forces)

    def _store(self, rows: slice, columns: list[Column]) -> None:
        count = len(self._time)
        if not self._needs:
            self.units |= {
                f"{owner}.{quantity}" if owner else quantity: unit for owner, quantity, unit, _, _ in columns
            }
            self._needs = [column[3] for column in columns]
            if rows.stop == count:  # copying the only batch would be a tenth of all the work
                zeros = np.zeros(count)
                self._values = [_like(zeros, column[4]) for column in columns]
                return
            self._values = list(np.zeros((len(columns), count)))
        for stored, (_, _, _, _, values) in zip(self._values, columns, strict=True):
            if type(values) is np.ndarray or values:  # the table starts as zeros
                stored[rows] = values

    def _grade(self, rows: slice, solved: list[Solved], forces: Forces) -> None:
        """Give each row its status."""
        plan, codes = self._course.plan, self.codes[rows]
        threshold = plan.linkage.singular_clearance

        def mark(found: dict[str, Mask], key: str, marked: Rows, code: int) -> None:
            if np.count_nonzero(marked) and (fresh := marked & (codes == OK)).any():
                found[key][rows] |= fresh
                codes[fresh] = code

        for step, (closure, clearance, bridged) in zip(plan.steps, solved, strict=True):
            if closure is None or least(np.abs(spread(clearance, 1))) > threshold:
                continue
            singular = spread(~(np.abs(clearance) > threshold), len(codes))
            stuck = singular if bridged is None else singular & ~bridged
            self._no_rates[rows] |= stuck
            # A redundant joint can carry a group through a change point.
            mark(self.singular, lining_up(plan, step), stuck if plan.relaxed else singular, SINGULAR)
        if plan.relaxed and forces.clearance is not None:
            mark(self.singular, "links line up", forces.clearance < threshold / 10, SINGULAR)
        for joint, locked in forces.locked.items():
            mark(self.locked, joint, locked, LOCKED)
        # The power residual, which is the last column, takes in every effort and every load.
        mark(
            self.singular,
            "a spring's ends meet, or a force is not finite",
            ~np.isfinite(self._values[-1][rows]),
            SINGULAR,
        )
        for joint, wedges in forces.wedges.items():
            mark(self.wedges, joint, wedges, OK)

    def finish(self) -> dict[str, Array]:
        """Blank what does not exist, and hand the columns over."""
        if np.count_nonzero(self.codes):
            unreachable = self.codes == UNREACHABLE
            missing = {POSE: unreachable, RATES: unreachable | self._no_rates, FORCES: self.codes != OK}
            if len(self._time) <= _BATCH_ROWS:  # the columns of a single batch may share their memory
                self._values = list(np.array(self._values))
            for values, need in zip(self._values, self._needs, strict=True):
                values[missing[need]] = np.nan
        columns = (self._time, *self._values)
        for values in columns:
            values.setflags(write=False)
        return dict(zip(self.units, columns, strict=True))
