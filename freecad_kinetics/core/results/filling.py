"""Fills the columns of a result in batches of rows, and gives each row its status."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ..equations.linkage import Linkage
from ..equations.motion import Motion
from ..errors import listing
from ..forces.joint_forces import Forces, solve_forces
from ..kinematics.branch_survey import BranchSurvey, lining_up
from ..kinematics.group_branch import Solved
from ..kinematics.sense import Senses
from ..kinematics.solving_order import SolvingOrder
from ..model.loads import Instant
from ..model.mechanism import Mechanism
from ..vectors import Array, Mask, Rows, least, spread
from .columns import FORCES, POSE, RATES, Column, force_columns, motion_columns
from .contacts import cams_of, least_pull, pressing
from .result import LOCKED, OK, SEPARATED, SINGULAR, UNREACHABLE

# Large enough to hide the cost of each numpy call, small enough to stay in the cache.
_BATCH_ROWS = 4096
_BATCH_MATRIX_VALUES = 2_000_000
_NO_LEVERAGE = 1e-7  # an effort would be ten million times the loads


def _as_arrays(columns: Sequence[Rows], count: int) -> list[Array]:
    """Each as a float for each row, copied only if it is not that already."""
    zeros, arrays = np.zeros(count), []
    array, floats = np.ndarray, zeros.dtype
    for values in columns:
        if type(values) is array:
            arrays.append(values if values.ndim and values.dtype is floats else zeros + values)
        else:
            arrays.append(zeros + values if values else zeros)
    return arrays


def batches(start: int, stop: int, links: int) -> Iterator[slice]:
    """`links` is the most that are solved as one system."""
    size = max(1, min(_BATCH_ROWS, _BATCH_MATRIX_VALUES // (3 * links) ** 2))
    return (slice(first, min(first + size, stop)) for first in range(start, stop, size))


def table_width(linkage: Linkage) -> int:
    """Roughly, the number of columns."""
    return 9 * len(linkage.bodies) + 7 * len(linkage.pairs)


class RowTable(ABC):
    """The result while it is being filled."""

    def __init__(self, mechanism: Mechanism, time: Array) -> None:
        self._mechanism, self._time = mechanism, time
        self.units = {"time": "s"}
        self.codes = np.zeros(len(time), np.uint8)
        self.leverage = np.full(len(time) if mechanism._linkage.has_effort_elsewhere else 0, np.nan)
        self._needs: list[int] = []
        self._values: list[Array] = []
        self._no_rates = self._no_rows()
        self.singular: dict[str, Mask] = defaultdict(self._no_rows)
        self.links_by_cause: dict[str, Sequence[str]] = {}
        self.locked: dict[str, Mask] = defaultdict(self._no_rows)
        self.wedges: dict[str, Mask] = defaultdict(self._no_rows)
        self.separated: dict[str, Mask] = defaultdict(self._no_rows)

    def _no_rows(self) -> Mask:
        return np.zeros(len(self._time), bool)

    def fill(self, reached: int) -> Iterator[int]:
        """Work out the rows that are in reach. Yields the first row of each batch once it is done."""
        # Even with no row in reach, one is worked out, to learn the columns.
        for rows in self._batches(max(reached, 1)):
            self._fill(rows)
            yield rows.start
        self.codes[reached:] = UNREACHABLE
        if not reached:
            for rows_by_cause in (self.singular, self.locked, self.wedges, self.separated):
                rows_by_cause.clear()

    @abstractmethod
    def _batches(self, count: int) -> Iterator[slice]: ...

    @abstractmethod
    def _fill(self, rows: slice) -> None:
        """Store and grade those rows."""

    def _store(self, rows: slice, columns: list[Column]) -> None:
        count = len(self._time)
        batch = [values for _, _, _, values in columns]
        if not self._needs:
            for name, unit, need, _ in columns:
                self.units[name] = unit
                self._needs.append(need)
            if rows.stop == count:  # copying the only batch would be a tenth of all the work
                self._values = _as_arrays(batch, count)
                return
            self._values = list(np.zeros((len(columns), count)))
        for stored, values in zip(self._values, batch, strict=True):
            if type(values) is np.ndarray or values:  # the table starts as zeros
                stored[rows] = values

    def _grade(
        self,
        rows: slice,
        solving_order: SolvingOrder,
        pace: float,
        motion: Motion,
        solved: list[Solved],
        forces: Forces,
    ) -> None:
        """Give each row its status."""
        codes = self.codes[rows]
        threshold = solving_order.linkage.singular_clearance

        def flag(rows_by_cause: dict[str, Mask], key: str, affected: Rows, code: int) -> None:
            if np.count_nonzero(affected) and (fresh := affected & (codes == OK)).any():
                rows_by_cause[key][rows] |= fresh
                codes[fresh] = code

        for step, (closure, clearance, bridged) in zip(solving_order.steps, solved, strict=True):
            if closure is None or least(np.abs(spread(clearance, 1))) > threshold:
                continue
            singular = spread(~(np.abs(clearance) > threshold), len(codes))
            stuck = singular if bridged is None else singular & ~bridged
            self._no_rates[rows] |= stuck
            cause = lining_up(solving_order, step)
            self.links_by_cause[cause] = solving_order.linkage.names(step.group.links)
            # A redundant joint can carry a group through a change point.
            flag(self.singular, cause, stuck if solving_order.relaxed else singular, SINGULAR)
        if solving_order.relaxed and forces.clearance is not None:
            flag(self.singular, "links line up", forces.clearance < threshold / 10, SINGULAR)
        if forces.leverage is not None:
            moved = [drive.name for drive in solving_order.linkage.drives if drive.by]
            self.leverage[rows] = np.where(codes == OK, forces.leverage, np.nan)
            self.links_by_cause[cause := f"the effort of {listing(moved, 'or')} has no leverage"] = moved
            flag(self.singular, cause, np.abs(forces.leverage) < _NO_LEVERAGE, SINGULAR)
        for joint, locked in forces.locked.items():
            flag(self.locked, joint, locked, LOCKED)
        # The power residual, which is the last column, takes in every effort and every load.
        finite = np.isfinite(self._values[-1][rows])
        if np.count_nonzero(finite) < len(finite):
            flag(self.singular, "a spring's ends meet, or a force is not finite", ~finite, SINGULAR)
        is_solved = codes == OK if solving_order.linkage.contacts else None
        for pair, contact in cams_of(solving_order.linkage):
            normal_force = spread(pressing(motion, forces, pair), len(codes))
            if not (contact.holds_both_ways or least(normal_force) >= 0):
                pulls = is_solved & (normal_force < -least_pull(motion, forces, pace))
                self.separated[pair.name][rows] |= pulls
                codes[pulls] = SEPARATED
        for joint, wedges in forces.wedges.items():
            flag(self.wedges, joint, wedges, OK)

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


class ResultTable(RowTable):
    """Of a motion that the drivers prescribe."""

    def __init__(self, mechanism: Mechanism, survey: BranchSurvey, time: Array, whole: bool) -> None:
        super().__init__(mechanism, time)
        self._survey, self._whole = survey, whole

    def _batches(self, count: int) -> Iterator[slice]:
        linkage, steps = self._survey.solving_order.linkage, self._survey.solving_order.steps
        is_whole = self._whole or linkage.has_effort_elsewhere
        return batches(0, count, len(linkage.bodies) if is_whole else max(len(step.group.links) for step in steps))

    def _fill(self, rows: slice) -> None:
        mechanism, survey, time = self._mechanism, self._survey, self._time[rows]
        motion, solved = survey.at_times(time)
        solving_order, instant = survey.solving_order, Instant(time, motion, Senses(survey, time, motion))
        forces = solve_forces(mechanism, solving_order, instant, solved, self._whole)
        self._store(rows, [*motion_columns(solving_order, motion, solved), *force_columns(mechanism, motion, forces)])
        self._grade(rows, solving_order, survey.driver_path.pace, motion, solved, forces)
