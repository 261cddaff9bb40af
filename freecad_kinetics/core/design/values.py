"""Any value of a mechanism by its path in a mechanism file, and any figure of a result by its name."""

import cmath
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..beams.bar import Bar
from ..beams.internal import internal_forces
from ..errors import InputError, choices, refusal
from ..laws.curves import Moves, Table
from ..laws.formula import Formula
from ..model.mechanism import Mechanism
from ..model.points.dimensioned import Dimensioned
from ..results.peaks import time_average
from ..results.ratios import passes_a_toggle
from ..results.result import Result
from ..vectors import Array, xy
from .bearing_life import PIN_FIGURES, PinFigure, pin_figures, pin_with_figure
from .following import with_cylinders_aimed, with_guides_aimed, with_lift_closed
from .impacts import IMPACT_FIGURES, impact_figure, impact_unit
from .redrawing.reseating import reseated, with_tips_touching
from .redrawing.stretching import stretched
from .worse import Worse

_TABLES = ("points", "links", "joints", "drivers", "loads", "gravity", "analysis")
_PARTS = {"x": 0, "y": 1}


class Statistic(NamedTuple):
    of: Callable[[Array], Any]
    worse: Worse
    is_extreme: bool = True


class _LinkFigure(NamedTuple):
    unit: str
    worse: Worse


def _least(values: Array) -> float:
    """Zero if they change sign, or it would depend on how near a row comes to that place."""
    return 0.0 if (values[:-1] * values[1:] < 0).any() else float(np.nanmin(np.abs(values)))


STATISTICS = {
    "peak": Statistic(lambda values: np.nanmax(np.abs(values)), Worse.HIGHER),
    "least": Statistic(_least, Worse.LOWER),
    "rms": Statistic(lambda values: time_average(values**2) ** 0.5, Worse.HIGHER, is_extreme=False),
    "mean": Statistic(time_average, Worse.LARGER, is_extreme=False),
    "min": Statistic(np.nanmin, Worse.LOWER),
    "max": Statistic(np.nanmax, Worse.HIGHER),
    "range": Statistic(lambda values: np.nanmax(values) - np.nanmin(values), Worse.HIGHER),
    "final": Statistic(lambda values: values[-1], Worse.LARGER, is_extreme=False),
}
_MASS = _LinkFigure("kg", Worse.HIGHER)
_STRENGTHS = {
    "stress": _LinkFigure("Pa", Worse.HIGHER),
    "safety_factor": _LinkFigure("", Worse.LOWER),
    "buckling_factor": _LinkFigure("", Worse.LOWER),
}
# The columns of which more is better. None is ever negative.
_MERITS = ("advantage", "path_advantage", "transmission_angle")


def split_path(mechanism: Mechanism, path: str) -> tuple[str, str, list[str]]:
    """The table, the entry's name (which may hold dots), and the keys within it."""
    table, _, rest = path.partition(".")
    if table not in _TABLES:
        raise InputError(
            f"'{path}' is no value of the mechanism: '{table}' is not one of its tables. {choices(table, _TABLES)}"
        )
    if table in ("gravity", "analysis"):
        return table, "", rest.split(".")
    names = list(mechanism.points) if table == "points" else [item.name for item in getattr(mechanism, table)]
    name = max((name for name in names if rest.startswith(f"{name}.")), key=len, default=None)
    if name is None:
        raise InputError(
            f"'{path}' is no value of the mechanism. Write {table}.NAME.KEY. {choices(rest.split('.')[0], names)}"
        )
    keys = rest[len(name) + 1 :].split(".")
    if table == "points" and name in mechanism._points.dimensions:
        _require_dimension(mechanism._points.dimensions[name], name, keys, path)
    return table, name, keys


def _require_dimension(point: Dimensioned, name: str, keys: list[str], path: str) -> None:
    known = ["distance.0", "distance.1"] if isinstance(point.distance, tuple) else ["distance"]
    if point.side is None:
        known.append("angle")
    known += [
        f"on.{end}.{part}" for end, place in enumerate(point.on or ()) if not isinstance(place, str) for part in "xy"
    ]
    if ".".join(keys) not in known:
        raise InputError(
            f"'{path}' is no value of the mechanism, since '{name}' is given by dimensions. "
            f"Vary {' or '.join(f'points.{name}.{key}' for key in known)}."
        )


def _parts_of(holder: Any, path: str) -> str:
    if isinstance(holder, Table):
        return f"Name one of its values, such as '{path}.y.0'. In a load case, replace the load under 'loads'."
    if isinstance(holder, Formula | Moves):
        return f"Name '{path}.{'scale' if isinstance(holder, Formula) else 'moves.0.duration'}', for example."
    if isinstance(holder, bool) or path == "analysis.mode":
        return "It cannot be varied."
    return f"Name one of its parts, such as '{path}.{'0' if isinstance(holder, tuple) and len(holder) != 2 else 'x'}'."


def _set(holder: Any, keys: list[str], value: float, path: str, mechanism: Mechanism) -> Any:
    if not keys:
        if holder is not None and (isinstance(holder, bool) or not isinstance(holder, int | float)):
            raise InputError(f"'{path}' is not a single number. {_parts_of(holder, path)}")
        return round(value) if path == "analysis.positions" else value
    key = keys[0]
    holder = mechanism.points.get(holder, holder) if isinstance(holder, str) else holder
    known: list[str] = []
    if is_dataclass(holder):
        known = [field.name for field in fields(holder)]
    elif isinstance(holder, tuple):
        known = [*(["x", "y"] if len(holder) == 2 else []), *map(str, range(len(holder)))]
    if key not in known:
        raise InputError(
            f"'{path}' is no value of the mechanism. {choices(key, known) if known else 'Give that key a value first.'}"
        )
    if isinstance(holder, tuple):
        return tuple(
            _set(part, keys[1:], value, path, mechanism) if index == int(_PARTS.get(key, key)) else part
            for index, part in enumerate(holder)
        )
    return replace(holder, **{key: _set(getattr(holder, key), keys[1:], value, path, mechanism)})


def vary(mechanism: Mechanism, values: Mapping[str, float]) -> Mechanism:
    """A copy with other values, in SI, each named by its path in a mechanism file.

    Examples are "links.rod.mass", "points.A.x" and "drivers.motor.speed". "links.NAME.length" changes a
    bar's length and assembles the mechanism again on the same branch. A cylinder turns with a pin that is moved.
    A dimensioned point has "points.B.distance.0" or "points.A.angle", and follows the points that it is measured from.
    A follower whose tip has changed comes to touch its cam again, and a lift that came back to its start still does.
    """
    changes: dict[str, Any] = {}
    lengths = {}
    for path, value in values.items():
        table, name, keys = split_path(mechanism, path)
        key = "settings" if table == "analysis" else table
        current = changes.get(key, getattr(mechanism, key))
        if table == "links" and keys == ["length"]:
            lengths[name] = value
        elif table == "gravity":
            polar = dict(zip(("magnitude", "angle"), cmath.polar(complex(*current)), strict=True))
            if ".".join(keys) not in polar or not (polar["magnitude"] or "gravity.angle" in values):
                raise InputError(
                    f"'{path}' is no value of the mechanism. "
                    "Give it gravity, and vary 'gravity.magnitude' or 'gravity.angle'."
                )
            pull = cmath.rect(*(polar | {keys[0]: value}).values())
            changes[key] = xy(pull)
        elif table == "analysis" and keys[0] == "speeds" and len(keys) > 1:
            changes[key] = replace(current, speeds={**current.speeds, ".".join(keys[1:]): value})
        elif table == "analysis":
            changes[key] = _set(current, keys, value, path, mechanism)
        elif table == "points":
            given = changes.get(key) or mechanism._points.given()
            changes[key] = {**given, name: _set(given[name], keys, value, path, mechanism)}
        else:
            changes[key] = [_set(item, keys, value, path, mechanism) if item.name == name else item for item in current]
    if "joints" in changes:
        changes["joints"] = [
            with_lift_closed(*both, values) for both in zip(mechanism.joints, changes["joints"], strict=True)
        ]
    varied, tips = with_tips_touching(mechanism, changes) if changes else (mechanism, {})
    if "points" in changes:
        varied = with_cylinders_aimed(mechanism, with_guides_aimed(mechanism, varied, values), values)
    if tips:
        varied = reseated(varied, tips)
    for name, length in lengths.items():
        varied = stretched(varied, next(link for link in varied.links if link.name == name), length)
    return varied


def figure_unit(result: Result, name: str) -> str:
    """Also checks the name: COLUMN.STATISTIC, a bar's or a joint's own figure, LINK.mass or mass."""
    owner, _, last = name.rpartition(".")
    if last == "mass" and (not owner or owner in result.mechanism._linkage.scope.links):
        return _MASS.unit
    if last in _STRENGTHS:
        return _STRENGTHS[last].unit
    if last in PIN_FIGURES:
        pin_with_figure(result.mechanism, owner, last)
        return PIN_FIGURES[last].unit
    if last in IMPACT_FIGURES:
        return impact_unit(result, owner, last)
    if last not in STATISTICS:
        raise InputError(
            f"'{name}' is no figure. Write a column and a statistic, such as 'motor.effort.peak'. "
            f"{choices(last, STATISTICS)}"
        )
    if owner not in result and (of_point := owner.removesuffix("advantage") + "path_advantage") in result:
        raise InputError(f"'{name}' is no figure, since that is a point. Use '{of_point}.{last}'.")
    if owner not in result:
        raise InputError(
            f"'{name}' is no figure: there is no column '{owner}'. {choices(owner, [*result, *result._ratios])}"
        )
    return result._units.get(owner) or result.units[owner]


def which_is_worse(name: str) -> Worse:
    """Of a figure whose name `figure_unit` has checked."""
    column, _, last = name.rpartition(".")
    if last in IMPACT_FIGURES:
        return IMPACT_FIGURES[last]
    is_merit = column.rpartition(".")[2] in _MERITS or re.fullmatch(r"frequency_\d+", column)
    if is_merit and last in STATISTICS and last != "range":
        return Worse.LOWER
    figures: dict[str, Statistic | PinFigure | _LinkFigure] = {"mass": _MASS, **_STRENGTHS, **PIN_FIGURES, **STATISTICS}
    return figures[last].worse


def _strength_figure(bar: Bar, name: str) -> Any:
    """Only the one that is asked for, since buckling takes time."""
    if name == "stress":
        return abs(bar._stress.value)
    return bar._safety_factor if name == "safety_factor" else bar._buckling_factor


def _statistic(result: Result, column: str, statistic: Statistic) -> float:
    values = result[column]
    if statistic.is_extreme and (sides := result._at_impacts) is not None:
        order = np.argsort(np.concatenate([result["time"], sides["time"]]), kind="stable")
        values = np.concatenate([values, sides[column]])[order]
    if np.isnan(values).all():  # as the frequency of what a stop holds
        return math.nan
    with np.errstate(invalid="ignore"):  # an advantage may be infinite
        return float(statistic.of(values))


def figure_value(result: Result, name: str) -> float:
    owner, _, last = name.rpartition(".")
    if last == "mass":
        return sum(body.mass for body in result.mechanism._linkage.bodies if owner in ("", body.name))
    if last in PIN_FIGURES:
        return pin_figures(result, pin_with_figure(result.mechanism, owner, last))[last]
    if last in IMPACT_FIGURES:
        return impact_figure(result, owner, last)
    if last not in _STRENGTHS:
        is_low_end = last in ("min", "least")
        if owner.endswith("advantage") and not is_low_end and passes_a_toggle(result, owner):
            return math.inf
        if owner.endswith(".speed_ratio") and is_low_end and passes_a_toggle(result, owner):
            return 0.0
        if owner.endswith(".curvature_radius") and last == "least":  # it changes sign through infinity
            return float(np.nanmin(np.abs(result[owner])))
        return _statistic(result, owner, STATISTICS[last])
    bars = [bar for key, bar in internal_forces(result).items() if owner in (key, bar.link)]
    # A frame's stubby bar may be its most loaded one, and a rough stress there is safer than none.
    values = [_strength_figure(bar, last) for bar in bars] if any(bar._has_strength for bar in bars) else []
    if not values or None in values:
        raise refusal(
            "bad_input",
            f"'{name}' has no value. "
            f"Give the link '{owner}' a slender section, and a material with a strength and a modulus.",
            [owner],
        )
    return float(max(values) if last == "stress" else min(values))
