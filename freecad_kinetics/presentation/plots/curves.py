"""Curves over the motion. Each function fills a figure that it is given, so that panels and files look alike."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator

from ...core.beams.bar import QUANTITIES
from ...core.beams.internal import InternalForces
from ...core.design.bearings import bearing_loads
from ...core.design.drive import DriveSizing
from ...core.design.sweep import Sweep
from ...core.errors import InputError
from ...core.inner import linkage_of
from ...core.results.peaks import figures
from ...core.results.result import Result
from ...formats.files import IMAGE_SUFFIXES, replacing
from ..blocks import Value, cell_text, for_people
from ..positions import abscissa
from .ticks import use_decimal_mark

_PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#8A929B")
_MOST_CURVES = 14
_MOST_POINTS = 20_000

Plot: TypeAlias = Callable[[Figure, Result, Result | None], list[Axes]]


def literal(text: str) -> str:
    """matplotlib reads $...$ as mathematics, and hides a legend entry that starts with an underscore."""
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def _style(index: int) -> dict[str, Any]:
    return {
        "color": _PALETTE[index % len(_PALETTE)],
        "linestyle": "-." if index // len(_PALETTE) % 2 else "-",
        "linewidth": 1.4,
    }


def _finish(axes: Axes, title: str, unit: str) -> None:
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


def _stack(
    figure: Figure | SubFigure, result: Result, previous: Result | None, panels: Sequence[tuple[str, Sequence[str]]]
) -> list[Axes]:
    """A panel for each title and unit among the columns."""
    units, along = result.units, abscissa(result)
    split = [
        (title, unit, [column for column in columns if units[column] == unit])
        for title, columns in panels
        for unit in dict.fromkeys(units[column] for column in columns)
    ]
    stack = list(figure.subplots(max(len(split), 1), 1, sharex=True, squeeze=False)[:, 0])
    earlier = abscissa(previous) if previous is not None else None
    every = slice(None, None, max(1, len(along.values) // _MOST_POINTS))
    for axes, (title, unit, columns) in zip(stack, split, strict=False):
        factor, sign = for_people(unit)
        shown = sorted(columns, key=lambda column: -np.nan_to_num(np.abs(result[column])).max())[:_MOST_CURVES]
        for index, column in enumerate(column for column in columns if column in shown):
            marker = "o" if len(along.values) < 20 else ""
            axes.plot(
                along.values[every],
                factor * result[column][every],
                marker=marker,
                markersize=3,
                label=literal(column.rpartition(".")[0]),
                **_style(index),
            )
            if previous is not None and earlier is not None and earlier.unit == along.unit and column in previous:
                axes.plot(earlier.values, factor * previous[column], **_style(index) | {"linestyle": ":", "alpha": 0.7})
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
        _finish(axes, title + (f", largest {len(shown)}" if len(shown) < len(columns) else ""), sign)
    stack[-1].set_xlabel(
        literal(f"{along.name} ({along.unit})") + ("; dotted: the run before" if previous is not None else ""),
        fontsize=9,
    )
    if len(along.values) > 1:
        stack[-1].set_xlim(along.values[0], along.values[-1])
    return stack


def _columns(result: Result, quantity: str) -> list[str]:
    return [f"{summary.owner}.{quantity}" for summary in figures(result) if summary.quantity == quantity]


def effort_and_power(figure: Figure, result: Result, previous: Result | None = None) -> list[Axes]:
    return _stack(
        figure, result, previous, [("Effort", _columns(result, "effort")), ("Power", _columns(result, "power"))]
    )


def joint_forces(figure: Figure, result: Result, previous: Result | None = None) -> list[Axes]:
    return _stack(
        figure, result, previous, [("Force", _columns(result, "force")), ("Moment", _columns(result, "moment"))]
    )


def overview(figure: Figure | SubFigure, result: Result, previous: Result | None = None) -> list[Axes]:
    return _stack(
        figure,
        result,
        previous,
        [
            (title, _columns(result, quantity))
            for title, quantity in (("Effort", "effort"), ("Power", "power"), ("Joint force", "force"))
        ],
    )


def motion(figure: Figure, result: Result, previous: Result | None = None) -> list[Axes]:
    """The slides, if there are any, and otherwise the links' rotations."""
    linkage = linkage_of(result.mechanism)
    driven = [drive.pair for drive in linkage.drives]
    slides = [pair.name for pair in linkage.pairs if not pair.rotary and pair not in driven]
    owners = slides or [body.name for body in linkage.bodies[1:]]
    quantities = ("position", "velocity", "acceleration") if slides else ("rotation", "omega", "alpha")
    titles = ("Travel" if slides else "Rotation", "Speed", "Accel.")
    return _stack(
        figure,
        result,
        previous,
        [
            (title, [f"{owner}.{quantity}" for owner in owners])
            for title, quantity in zip(titles, quantities, strict=True)
        ],
    )


def polar_bearing_loads(figure: Figure, result: Result, previous: Result | None = None) -> list[Axes]:
    """The force of each pin on each of its links, in that link's axes. There is no cursor along these."""
    loads = sorted(bearing_loads(result).values(), key=lambda load: -np.nan_to_num(load.peak))[:8]
    earlier = bearing_loads(previous) if previous is not None else {}
    factor, sign = for_people("N")
    width, height = figure.get_size_inches()
    rows = max(1, round(math.sqrt(len(loads) * height / width)))
    for place, load in enumerate(loads, 1):
        axes = figure.add_subplot(rows, math.ceil(len(loads) / rows), place, projection="polar")
        column = f"{load.joint}.force"
        for index, (link, angles) in enumerate(load.directions.items()):
            axes.plot(
                angles,
                factor * result[column],
                ".",
                markersize=2.5,
                color=_PALETTE[index],
                label=literal(f"on {link}"),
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
        axes.set_title(literal(f"{load.joint} ({sign})"), fontsize=9)
        axes.set_xticks(np.radians([0, 90, 180, 270]))
        # From zero, and out to the run before as well. Left alone, a steady load would be drawn at the centre.
        reach = max(np.nan_to_num(line.get_ydata()).max() for line in axes.lines) or 1.0
        rings = np.asarray(MaxNLocator(3).tick_values(0, 1.02 * reach))
        axes.set_yticks(rings[1:])
        axes.set_ylim(0, rings[-1])
        use_decimal_mark(axes.yaxis)
        axes.tick_params(labelsize=7, pad=0)
        axes.legend(fontsize=7, loc="upper center", bbox_to_anchor=(0.5, -0.1), frameon=False, markerscale=3)
    return []


def internal_envelopes(figure: Figure | SubFigure, internal: InternalForces) -> list[Axes]:
    """The band that N, Q and M sweep along each bar."""
    stack = list(figure.subplots(3, 1, sharex=True))
    along, length_sign = for_people("m")
    for axes, quantity in zip(stack, "NQM", strict=True):
        factor, sign = for_people(QUANTITIES[quantity][1])
        for index, (name, bar) in enumerate(list(internal.items())[:_MOST_CURVES]):
            x = np.linspace(0, bar.length, 97)
            values = factor * bar.values(quantity, x)
            low, high = np.fmin.reduce(values, axis=0), np.fmax.reduce(values, axis=0)
            axes.fill_between(along * x, low, high, color=_style(index)["color"], alpha=0.12, linewidth=0)
            axes.plot(along * x, low, **_style(index))
            axes.plot(along * x, high, label=literal(name) if quantity == "N" else None, **_style(index))
        _finish(axes, quantity, sign)
    stack[-1].set_xlabel(f"Distance along the bar ({length_sign}); least and greatest over the motion", fontsize=9)
    return []


def flywheel_speed(figure: Figure, sizing: DriveSizing) -> None:
    assert sizing.angle is not None and sizing.speed is not None
    effort, speed = figure.subplots(2, 1, sharex=True)
    angle = np.degrees(sizing.angle)
    factor, sign = for_people("N*m")
    effort.plot(angle, factor * sizing.result[f"{sizing.driver}.effort"], label="at constant speed", **_style(0))
    effort.axhline(factor * sizing.joint.mean_effort, label="steady torque", **_style(1))
    speed.plot(angle, sizing.speed * 60 / math.tau, label="with the flywheel", **_style(2))
    speed.ticklabel_format(axis="y", useOffset=False)
    _finish(effort, "Torque", sign)
    _finish(speed, "True speed", "rpm")
    speed.set_xlabel(literal(f"{sizing.driver} position (°)"), fontsize=9)


def before_and_after(figure: Figure, before: Result, after: Result, shaking: bool) -> None:
    panels = [("Shaking force", ["shaking_force"]), ("Shaking moment", ["shaking_moment"])] if shaking else []
    _stack(figure, after, before, [*panels, ("Effort", _columns(after, "effort"))])[-1].set_xlabel(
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
            style = _style(index) | ({} if joined else {"linestyle": ""})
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
        _finish(axes, sign, "")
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
