"""Draws the curve that is being edited."""

import math
import re

import numpy as np
from matplotlib.figure import Figure

from ...core.inner import motion_at, values_at, values_at_speeds
from ...core.laws.curves import Moves, Table
from ...core.laws.formula import Formula
from ..common import tr
from .pages import Setting, UnitChoice

_SAMPLES = 400


def is_formula_of_speed(curve: Formula | Table | Moves) -> bool:
    """One that has the position too is drawn against that, at a standstill."""
    names = re.findall(r"\w+", curve.text) if isinstance(curve, Formula) and curve.of else []
    return "velocity" in names and "position" not in names


def _span(curve: Formula | Table | Moves, setting: Setting, joint: str) -> tuple[float, float]:
    """A formula has none of its own, so it is shown over the last run, or else a second, a turn or 100 mm."""
    if isinstance(curve, Table):
        return curve.x[0], curve.x[-1]
    if isinstance(curve, Moves):
        return 0.0, sum(move.duration for move in curve.moves)
    if is_formula_of_speed(curve):
        return 0.0, 100 * math.pi if setting.joints.get(joint, True) else 1.0  # 3000 rpm
    usual = (math.tau if setting.joints.get(joint, True) else 0.1) if joint else 1.0
    low, high = setting.spans.get(joint, (0.0, 0.0))
    return (low, high) if high > low else (0.0, usual)


def draw_curve(
    figure: Figure, curve: Formula | Table | Moves, setting: Setting, joint: str, unit: UnitChoice, first: UnitChoice
) -> None:
    """`first` is the unit along the horizontal axis. Raises `InputError` where the curve has no value."""
    x = np.linspace(*_span(curve, setting, joint), _SAMPLES)
    if isinstance(curve, Table) and not setting.is_motion:
        x, y = np.array(curve.x), np.array(curve.y)
    elif isinstance(curve, Moves) or setting.is_motion:
        y = np.asarray(motion_at(curve, x).value + 0 * x)
    elif isinstance(curve, Formula) and is_formula_of_speed(curve):
        y = np.asarray(values_at_speeds(curve, x) + 0 * x)
    else:
        y = np.asarray(values_at(curve, x) + 0 * x)
    axes = figure.subplots()
    axes.plot(x / first.size_of(), y / unit.size_of())
    if isinstance(curve, Table) and len(curve.x) < _SAMPLES / 8:
        axes.plot(
            np.divide(curve.x, first.size_of()), np.divide(curve.y, unit.size_of()), "o", markersize=3, color="C0"
        )
    along = setting.short_names.get(joint, joint) or tr("time")
    axes.set_xlabel(f"{along} ({first.currentText()})", fontsize=8, parse_math=False)
    axes.set_ylabel(unit.currentText(), fontsize=8)
    axes.tick_params(labelsize=8)
    axes.grid(alpha=0.3)


def mark_modelled_pose(figure: Figure, at: float) -> None:
    (axes,) = figure.axes
    axes.axvline(at, color="C1", linestyle="--", linewidth=1, label=tr("modelled pose"))
    axes.legend(fontsize=7, loc="best")
