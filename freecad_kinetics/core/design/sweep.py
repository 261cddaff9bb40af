"""Analyses a grid of designs."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import TypeAlias

import numpy as np

from ..analysis import solve
from ..equations.scope import number
from ..errors import InputError, choices
from ..findings import DOUBT, Finding, gravest
from ..limits import MAX_DESIGNS
from ..model.cases.load_case import about_other_cases
from ..model.mechanism import Mechanism
from ..progress import CancelledError, Progress
from ..results.letting_go import early_end
from ..results.peaks import figures as summary_figures
from ..results.result import LOCKED, SINGULAR, UNREACHABLE, Result
from ..slips.efforts import lost_leverage
from ..vectors import Array
from .bearing_life import PIN_FIGURES, bearing_findings
from .following import about_cams, about_lengths
from .impacts import about_missed_stops, joints_with_stops
from .values import figure_unit, figure_value, split_path, vary

Builder: TypeAlias = Callable[[Mapping[str, float]], Mechanism]
_DESIGNS_A_TASK = 16


@dataclass(frozen=True)
class Design:
    """`status` is "ok", "singular" (some rows have no forces), "jams", "locked", "separated" or "invalid";
    or "unfinished", for a free motion that reached the limit on its steps.

    `message` says why. A design that does not get through its motion has no figures. One that is "ok" has a
    message if they are in doubt.
    """

    values: Mapping[str, float]
    figures: Mapping[str, float]
    units: Mapping[str, str]
    status: str
    message: str = ""


@dataclass(frozen=True, eq=False)
class Sweep:
    """The designs that were analysed, in the order of the grid. `sweep["name"]` is a value or a figure, by design."""

    designs: tuple[Design, ...]
    cancelled: bool = False
    findings: tuple[Finding, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """What holds for all of the designs: that load cases were left aside."""
        return tuple(map(str, self.findings))

    @property
    def units(self) -> dict[str, str]:
        """Of each figure."""
        return {name: unit for design in self.designs for name, unit in design.units.items()}

    def __getitem__(self, name: str) -> Array:
        known = [*(self.designs[0].values if self.designs else ()), *self.units]
        if name not in known:
            raise KeyError(f"There is no value or figure {name!r}. {choices(name, known)}")
        return np.array([design.values.get(name, design.figures.get(name, np.nan)) for design in self.designs])


def builder(design: Mechanism | Builder, names: Iterable[str]) -> Builder:
    if not isinstance(design, Mechanism):
        return design
    for name in names:
        split_path(design, name)
    return partial(vary, design)


def about_design(design: Mechanism | Builder) -> tuple[Finding, ...]:
    return tuple(about_other_cases(design.cases)) if isinstance(design, Mechanism) else ()


def _usual_figures(result: Result) -> list[str]:
    names = []
    for figure in summary_figures(result):
        if figure.quantity == "effort":
            names += [f"{figure.owner}.effort.peak", f"{figure.owner}.effort.rms"]
        elif figure.quantity == "force":
            names.append(f"{figure.owner}.force.peak")
    names += [f"{joint}.impact_speed" for joint in joints_with_stops(result)]
    return [*names, "frequency_1.min"] if "frequency_1" in result._columns else names


def evaluate(build: Builder, figures: Sequence[str] | None, values: Mapping[str, float]) -> Design:
    try:
        result = solve(build(values), whole=False, brief=True)
    except InputError as error:
        return Design(values, {}, {}, "invalid", error.finding.text)
    if figures is None:
        figures = _usual_figures(result)
    units = {name: figure_unit(result, name) for name in figures}
    worst = result._codes.max()
    if ended := early_end(result):
        return Design(values, {}, units, ended[0], ended[1].text)
    for finding in result.findings:
        if finding.kind in ("separated", "undercut"):
            return Design(values, {}, units, "separated" if finding.kind == "separated" else "invalid", finding.text)
    if worst in (LOCKED, UNREACHABLE) or result._cut_short or (result._codes == SINGULAR).all():
        return Design(values, {}, units, "locked" if worst == LOCKED else "jams", gravest(result.findings).text)
    if stall := lost_leverage(result):
        return Design(values, {}, units, "jams", stall.text)
    measured = {name: figure_value(result, name) for name in figures}
    if worst == SINGULAR:
        return Design(values, measured, units, "singular", gravest(result.findings).text)
    pins = [owner for owner, _, last in (name.rpartition(".") for name in figures) if last in PIN_FIGURES]
    findings = [*result.findings, *(bearing_findings(result, pins) if pins else ())]
    doubts = [finding.text for finding in findings if finding.severity == DOUBT]
    doubts += about_missed_stops(result, figures)
    remarks = [*about_lengths(result.mechanism, values), *about_cams(result.mechanism, values)]
    return Design(values, measured, units, "ok", " ".join([*doubts, *remarks]))


def _evaluate_all(build: Builder, figures: Sequence[str] | None, batch: Sequence[Mapping[str, float]]) -> list[Design]:
    return [evaluate(build, figures, values) for values in batch]


def _finished(
    task: Callable[..., list[Design]], grid: list[dict[str, float]], executor: Executor | None
) -> Iterator[tuple[int, list[Design]]]:
    if executor is None:
        yield from ((index, task([values])) for index, values in enumerate(grid))
        return
    size = min(_DESIGNS_A_TASK, math.ceil(len(grid) / _DESIGNS_A_TASK))
    futures = {executor.submit(task, grid[start : start + size]): start for start in range(0, len(grid), size)}
    try:
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    finally:
        for future in futures:
            future.cancel()


def sweep(
    design: Mechanism | Builder,
    grid: Mapping[str, Iterable[float]],
    figures: Sequence[str] | None = None,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Analyse every combination of the values in `grid`.

    `design` is a mechanism, whose values are named as for `vary`, or a function from a mapping of values
    to a mechanism. `figures` are named like "motor.effort.peak"; by default they are the peak and RMS of
    each effort, the peak of each joint force, and of what is let go the speed at each stop or the lowest
    frequency. With an `executor`, `design` must be picklable. If
    `progress(done, planned)` returns False, or on Ctrl-C, the sweep stops and returns what is done.
    """
    axes = {name: [number(value, f"A value of '{name}'") for value in values] for name, values in grid.items()}
    count = math.prod(map(len, axes.values()))
    if not axes or not 0 < count <= MAX_DESIGNS:
        raise InputError(f"The sweep has {count if axes else 0:,} designs. Give from 1 to {MAX_DESIGNS:,}.")
    task = partial(_evaluate_all, builder(design, axes), figures)
    done: dict[int, Design] = {}
    try:
        combinations = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
        for start, designs in _finished(task, combinations, executor):
            done |= dict(enumerate(designs, start))
            if progress is not None and progress(len(done), count) is False:
                break
    except (KeyboardInterrupt, CancelledError):
        pass
    if len(done) == count and all(tried.status == "invalid" for tried in done.values()):
        raise InputError(f"No design of the sweep can be analysed. {done[0].message}")
    return Sweep(tuple(done[index] for index in sorted(done)), len(done) < count, about_design(design))
