"""Plots the efforts of all load cases together."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from ...core.cases.results import CaseResults, failures, results_with_forces
from ...core.results.result import Result
from ..blocks import for_people
from ..plots import traces
from ..plots.curves import finish_axes, line_style, literal
from ..positions import abscissa
from .tables import Comparison, case_title

_MOST_POINTS = 20_000


def _compared(result: Result) -> list[traces.Trace]:
    """With no driver there is no effort, so it is the position of the first joint."""
    return traces.of_figures(result, effort="Effort") or traces.free_motion(result)[:1]


def plot_efforts(figure: Figure | SubFigure, cases: CaseResults, across: bool = False) -> list[Axes]:
    """A panel for each driver. A case whose rows go by something else, such as time, gets a panel of its own."""
    results, failed = results_with_forces(cases), failures(cases)
    panels: dict[tuple[str, str, str, str], list[tuple[str, traces.Trace]]] = {}
    for name, result in results.items():
        along = abscissa(result)
        for trace in _compared(result):
            key = (trace.owner, trace.title, trace.unit, f"{along.name} ({along.unit})")
            panels.setdefault(key, []).append((name, trace))
    count = max(len(panels), 1)
    stack = list(figure.subplots(1 if across else count, count if across else 1, squeeze=False).flat)
    for axes, ((owner, title, unit, caption), curves) in zip(stack, panels.items(), strict=False):
        factor, sign = for_people(unit)
        for name, trace in curves:
            x = abscissa(results[name]).values
            every = slice(None, None, max(1, len(x) // _MOST_POINTS))
            label = literal(f"{name} ({failed[name]})" if name in failed else name)
            style = line_style(list(cases).index(name)) | ({"marker": "o", "markersize": 3} if len(x) < 20 else {})
            axes.plot(x[every], factor * trace.values[every], label=label, **style)
        for name in (name for name in failed if name not in results):
            axes.plot([], [], " ", label=literal(f"{name} ({failed[name]})"))
        axes.set_title(literal(f"{owner}, in each load case"), fontsize=9, loc="left")
        axes.set_xlabel(literal(caption), fontsize=9)
        finish_axes(axes, title, sign)
    return stack


def plot_above(figure: Figure, comparison: Comparison) -> SubFigure:
    """Makes the figure taller for the efforts. Returns the room that it had, for the case that is shown."""
    (width, height), more = figure.get_size_inches(), 2.8 * max(len(comparison.written.drivers), 1)
    figure.set_size_inches(width, height + more)
    grid = figure.add_gridspec(2, 1, height_ratios=[more, height])
    plot_efforts(figure.add_subfigure(grid[0]), comparison.cases)
    rest = figure.add_subfigure(grid[1])
    rest.suptitle(literal(case_title(comparison.shown)), fontsize=10)
    return rest
