"""Curves over the motion. Each function fills a figure that it is given, so that panels and files look alike."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator

from ...core.beams.bar import QUANTITIES
from ...core.beams.internal import InternalForces
from ...core.design.bearings import bearing_loads
from ...core.design.sweep import Sweep
from ...core.errors import InputError
from ...core.results.result import Result
from ...core.vectors import Array
from ...formats.files import IMAGE_SUFFIXES, replacing
from ..blocks import Value, cell_text, for_people
from ..free.figures import is_let_go
from ..names import short_name
from ..positions import abscissa
from . import traces
from .ticks import use_decades, use_decimal_mark
from .traces import Trace

_PALETTE = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#8A929B",
    "#9467BD",
    "#A6A61F",
    "#A9714B",
)
_MOST_CURVES = 14
_MOST_POINTS = 20_000
_MOST_IMPACT_LINES = 40  # more would hide the curves, so they are only ticks
_RADII_SHOWN = 5  # times one that is usual for the cam
_CAM_PANEL = 1.3  # inches
_ROOMY_DIAL = 2.6  # inches. A smaller one has no room for numbers
_LOW_DIAL = 1.7  # inches. A lower one has its words beside it


def literal(text: str) -> str:
    """matplotlib reads $...$ as mathematics, and hides a legend entry that starts with an underscore."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def line_style(index: int) -> dict[str, Any]:
    return {
        "color": _PALETTE[index % len(_PALETTE)],
        "linestyle": "-." if index // len(_PALETTE) % 2 else "-",
        "linewidth": 1.4,
    }


def finish_axes(axes: Axes, title: str, unit: str) -> None:
    gap = "\n" if len(title) > 11 else " "
    axes.set_ylabel(literal(f"{title}{gap}({unit})" if unit else title), fontsize=9)
    axes.grid(alpha=0.25)
    use_decimal_mark(axes.xaxis, axes.yaxis)
    axes.tick_params(labelsize=8)
    entries, _ = axes.get_legend_handles_labels()
    if entries:
        axes.legend(
            fontsize=8,
            loc="upper left",
            bbox_to_anchor=(1, 1),
            frameon=False,
            ncols=2 if len(entries) > 8 else 1,
        )


def _broken_at_poles(x: Array, radii: Array) -> tuple[Array, Array]:
    """No line joins a bulge to a hollow, since the radius goes through infinity there, and not through zero."""
    sizes = np.abs(radii[np.isfinite(radii)])
    if not len(sizes):
        return x, radii
    signs, is_large = np.sign(radii), np.abs(radii) > np.median(sizes) / 2
    poles = np.flatnonzero((signs[:-1] * signs[1:] < 0) & (is_large[:-1] | is_large[1:])) + 1
    return np.insert(x, poles, x[poles]), np.insert(radii, poles, np.nan)


def _limit_to_tight_bends(axes: Axes, curves: Iterable[Array]) -> None:
    """Where a cam is nearly straight, its radius runs off the panel."""
    known = [finite for radii in curves if len(finite := radii[np.isfinite(radii)])]
    usual = [float(np.quantile(np.abs(radii[radii != 0]), 0.3)) for radii in known if radii.any()]
    if reach := _RADII_SHOWN * max(usual, default=0.0):
        shown = np.clip(np.concatenate([[0.0], *known]), -reach, reach)
        axes.set_ylim(shown.min() - 0.05 * np.ptp(shown), shown.max() + 0.05 * np.ptp(shown))


def _mark_unbounded(axes: Axes, x: Array, values: Array, color: str) -> None:
    """Or the worst place would be a gap in the curve."""
    if len(places := x[np.isposinf(values)]):
        top = np.full(len(places), 0.96)
        axes.plot(places, top, "^", markersize=4, color=color, transform=axes.get_xaxis_transform())


def _mark_impacts(axes: Axes, times: Sequence[float]) -> None:
    top = 1.0 if len(times) <= _MOST_IMPACT_LINES else 0.06
    style: dict[str, Any] = {"colors": "#8A929B", "linewidth": 0.7, "linestyles": "--", "zorder": 1}
    axes.vlines(times, 0, top, transform=axes.get_xaxis_transform(), gid="impacts", **style)


def plot_traces(
    figure: Figure | SubFigure,
    result: Result,
    shown: Sequence[Trace],
    before: tuple[Result, Sequence[Trace]] | None = None,
    chosen: Collection[str] | None = None,
    across: bool = False,
) -> list[Axes]:
    """A panel for each title and unit, one under another unless `across`. `chosen` names the owners to draw."""
    along, owners = abscissa(result), traces.owners_of(shown)
    panels = traces.panels_of(trace for trace in shown if not chosen or trace.owner in chosen)
    count = max(len(panels), 1)
    stack = list(figure.subplots(1 if across else count, count if across else 1, sharex=True, squeeze=False).flat)
    earlier = None if before is None else abscissa(before[0])
    if earlier is not None and (earlier.datum is None) != (along.datum is None):
        before = None  # its positions mean something else
    every = slice(None, None, max(1, len(along.values) // _MOST_POINTS))
    has_dotted, impacts = False, [impact.time for impact in result.impacts]
    for axes, (title, unit) in zip(stack, panels, strict=False):
        factor, sign = for_people(unit)
        own = [trace for trace in shown if (trace.title, trace.unit) == (title, unit)]
        drawn = traces.largest(own, _MOST_CURVES) if chosen is None else chosen
        line = _broken_at_poles if title == traces.CURVATURE else lambda x, y: (x, y)
        for owner in (owner for owner in traces.owners_of(own) if owner in drawn):
            style = line_style(owners.index(owner))
            marker = {"marker": "o", "markersize": 3} if len(along.values) < 20 else {}
            for index, trace in enumerate(trace for trace in own if trace.owner == owner):
                label = None if index else literal(owner)
                axes.plot(*line(along.values[every], factor * trace.values[every]), label=label, **marker, **style)
                if title == traces.CONTACT_STRESS:
                    _mark_unbounded(axes, along.values, trace.values, style["color"])
            if before is not None and earlier is not None and earlier.unit == along.unit:
                for trace in (trace for trace in before[1] if trace[:3] == (owner, title, unit)):
                    dotted = style | {"linestyle": ":", "alpha": 0.7}
                    axes.plot(*line(earlier.values, factor * trace.values), **dotted)
                    has_dotted = True
        if impacts:
            _mark_impacts(axes, impacts)
        if (trouble := result.status != "ok").any():
            axes.fill_between(
                along.values,
                0,
                1,
                where=trouble.tolist(),
                transform=axes.get_xaxis_transform(),
                color="#D55E00",
                alpha=0.12,
            )
        is_cut = chosen is None and len(drawn) < len(traces.owners_of(own))
        finish_axes(axes, title + (f", largest {len(drawn)}" if is_cut else ""), sign)
        if title == traces.ADVANTAGE:
            use_decades(axes)
        elif title == traces.CURVATURE:
            _limit_to_tight_bends(axes, (factor * trace.values for trace in own if trace.owner in drawn))
        if across:  # too low for a title that stands on end
            axes.set_title(axes.get_ylabel(), fontsize=9, loc="left", pad=3)
            axes.set_ylabel("")
    caption = literal(f"{along.name} ({along.unit})") + ("; dotted: the run before" if has_dotted else "")
    caption += "; grey dashes: impacts" if impacts else ""
    if across:
        figure.supxlabel(caption, fontsize=9)
    else:
        stack[-1].set_xlabel(caption, fontsize=9)
    if len(along.values) > 1:
        stack[-1].set_xlim(along.values[0], along.values[-1])
    return stack


def _stack(
    figure: Figure | SubFigure, result: Result, previous: Result | None, traces_of: Callable[[Result], list[Trace]]
) -> list[Axes]:
    return plot_traces(figure, result, traces_of(result), None if previous is None else (previous, traces_of(previous)))


def _overview_traces(result: Result) -> list[Trace]:
    if is_let_go(result):
        return traces.free_overview(result)
    return traces.of_figures(result, effort="Effort", power="Power", force="Joint force")


def overview(figure: Figure | SubFigure, result: Result, previous: Result | None = None) -> list[Axes]:
    return _stack(figure, result, previous, _overview_traces)


def overview_with_cams(figure: Figure | SubFigure, result: Result) -> list[Axes]:
    """Makes the picture taller for the panels of any cams, and for the many of a free motion."""
    shown, of_cams, whole = _overview_traces(result), traces.cams(result), figure.figure
    assert isinstance(whole, Figure)
    more = len(traces.panels_of(of_cams)) + (max(len(traces.panels_of(shown)) - 4, 0) if is_let_go(result) else 0)
    whole.set_figheight(whole.get_figheight() + _CAM_PANEL * more)
    return plot_traces(figure, result, [*shown, *of_cams])


def motion(figure: Figure, result: Result, previous: Result | None = None) -> list[Axes]:
    return _stack(figure, result, previous, traces.motion)


def dials_that_fit(figure: Figure) -> int:
    """In one row, with their words."""
    width, height = figure.get_size_inches()
    return max(1, int(width / (height + 1.7 if height < _LOW_DIAL else 1.9)))


def _name_dial(axes: Axes, joint: str, rim: Value, room: complex) -> None:
    legend = partial(axes.legend, fontsize=7, frameon=False, markerscale=3, handletextpad=0, borderpad=0)
    if min(room.real, room.imag) >= _ROOMY_DIAL:
        axes.set_title(literal(f"{joint} ({for_people(rim.unit)[1]})"), fontsize=9)
        legend(loc="upper center", bbox_to_anchor=(0.5, -0.1))
        return
    axes.tick_params(labelbottom=False, labelleft=False)
    if room.imag < _LOW_DIAL and room.real > room.imag + 1:
        title = literal(f"{joint}\nrim {cell_text(rim)}")
        legend(loc="center left", bbox_to_anchor=(1, 0.5), title=title, title_fontsize=8, alignment="left")
    else:
        axes.set_title(literal(f"{joint}, rim {cell_text(rim)}"), fontsize=8, pad=3)
        legend(loc="upper center", bbox_to_anchor=(0.5, 0), labelspacing=0.2)


def polar_bearing_loads(
    figure: Figure, result: Result, previous: Result | None = None, chosen: Collection[str] | None = None
) -> list[Axes]:
    """The force of each pin on each of its links, in that link's axes. There is no cursor along these."""
    loads = sorted(bearing_loads(result).values(), key=lambda load: -np.nan_to_num(load.peak))
    owners = {load.joint: short_name(result.mechanism, load.joint) for load in loads}
    loads = loads[:8] if chosen is None else [load for load in loads if owners[load.joint] in chosen]
    forces = {trace.owner: trace.values for trace in traces.bearing_forces(result)}
    earlier = bearing_loads(previous) if previous is not None else {}
    factor = for_people("N")[0]
    width, height = figure.get_size_inches()
    rows = max(1, round(math.sqrt(len(loads) * height / width)))
    columns = math.ceil(len(loads) / rows)
    for place, load in enumerate(loads, 1):
        axes = figure.add_subplot(rows, columns, place, projection="polar")
        column = f"{load.joint}.force"
        for index, (link, angles) in enumerate(load.directions.items()):
            axes.plot(
                angles,
                factor * forces[owners[load.joint]],
                ".",
                markersize=2.5,
                color=_PALETTE[index],
                label=literal(f"on {short_name(result.mechanism, link)}"),
                gid="by row",
            )
            if previous is not None and load.joint in earlier and link in earlier[load.joint].directions:
                axes.plot(
                    earlier[load.joint].directions[link],
                    factor * previous[column],
                    ".",
                    markersize=1,
                    color=_PALETTE[index],
                    alpha=0.3,
                )
        axes.set_xticks(np.radians([0, 90, 180, 270]))
        # From zero, and out to the run before as well. Left alone, a steady load would be drawn at the centre.
        reach = max(np.nan_to_num(line.get_ydata()).max() for line in axes.lines) or 1.0
        rings = np.asarray(MaxNLocator(3).tick_values(0, 1.02 * reach))
        axes.set_yticks(rings[1:])
        axes.set_ylim(0, rings[-1])
        use_decimal_mark(axes.yaxis)
        axes.tick_params(labelsize=7, pad=0)
        _name_dial(axes, owners[load.joint], Value(rings[-1] / factor, "N"), complex(width / columns, height / rows))
    return []


def internal_envelopes(figure: Figure | SubFigure, result: Result, internal: InternalForces) -> list[Axes]:
    """The band that N, Q and M sweep along each bar."""
    stack = list(figure.subplots(3, 1, sharex=True))
    along, length_sign = for_people("m")
    for axes, quantity in zip(stack, "NQM", strict=True):
        factor, sign = for_people(QUANTITIES[quantity][1])
        for index, (name, bar) in enumerate(list(internal.items())[:_MOST_CURVES]):
            x = np.linspace(0, bar.length, 97)
            values = factor * bar.values(quantity, x)
            low, high = np.fmin.reduce(values, axis=0), np.fmax.reduce(values, axis=0)
            axes.fill_between(along * x, low, high, color=line_style(index)["color"], alpha=0.12, linewidth=0)
            axes.plot(along * x, low, **line_style(index))
            label = literal(short_name(result.mechanism, name)) if quantity == "N" else None
            axes.plot(along * x, high, label=label, **line_style(index))
        finish_axes(axes, quantity, sign)
    stack[-1].set_xlabel(f"Distance along the bar ({length_sign}); least and greatest over the motion", fontsize=9)
    return []


def before_and_after(figure: Figure, before: Result, after: Result, shaking: bool) -> None:
    panels = [("Shaking force", ["shaking_force"]), ("Shaking moment", ["shaking_moment"])] if shaking else []

    def traces_of(result: Result) -> list[Trace]:
        return [*traces.of_columns(result, panels), *traces.of_figures(result, effort="Effort")]

    _stack(figure, after, before, traces_of)[-1].set_xlabel(
        literal(f"{abscissa(after).name} ({abscissa(after).unit}); dotted: unbalanced")
    )


def _value_text(name: str, value: float, unit: str) -> str:
    return f"{name} {cell_text(Value(value, unit), 4)}"


def sweep_curves(figure: Figure, sweep: Sweep, value_units: Mapping[str, str], joined: bool = True) -> None:
    """Up to four figures against the first value, with a curve for each combination of the others."""
    first, *others = value_units
    names = list(sweep.units)[:4]
    stack = figure.subplots(max(len(names), 1), 1, sharex=True, squeeze=False)[:, 0]
    x = for_people(value_units[first])[0] * sweep[first]
    groups: dict[tuple[float, ...], list[int]] = {}
    for index, design in enumerate(sweep.designs):
        groups.setdefault(tuple(design.values[name] for name in others if joined), []).append(index)
    failed = [index for index, design in enumerate(sweep.designs) if not design.figures]
    for axes, name in zip(stack, names, strict=False):
        factor, sign = for_people(sweep.units[name])
        for index, (key, members) in enumerate(groups.items()):
            label = ", ".join(
                _value_text(other, value, value_units[other]) for other, value in zip(others, key, strict=False)
            )
            labelled = axes is stack[0] and 1 < len(groups) <= _MOST_CURVES
            style = line_style(index) | ({} if joined else {"linestyle": ""})
            axes.plot(
                x[members],
                factor * sweep[name][members],
                marker="o",
                markersize=3,
                label=literal(label) if labelled else None,
                **style,
            )
        if failed:
            axes.plot(
                x[failed],
                np.full(len(failed), 0.04),
                "x",
                color="#D55E00",
                transform=axes.get_xaxis_transform(),
                label="fails" if axes is stack[0] else None,
            )
        axes.set_title(literal(name), fontsize=9, loc="left")
        quantity = name.partition(": ")[2].partition(", ")[0]  # none in a name for programs, which is too long
        finish_axes(axes, *((quantity, sign) if quantity else (sign, "")))
    stack[-1].set_xlabel(literal(f"{first} ({for_people(value_units[first])[1]})".removesuffix(" ()")), fontsize=9)


def new_figure(height: float = 7.0, width: float = 8.5) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def require_image_name(path: Path) -> None:
    if path.suffix.lower() not in IMAGE_SUFFIXES:
        raise InputError(f"'{path}' is no kind of picture that can be written. End its name in .png, .svg or .pdf.")


def save_figure(figure: Figure, path: Path) -> None:
    require_image_name(path)
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=130)
