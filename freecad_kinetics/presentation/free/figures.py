"""The figures of a free motion or a rest: how far and how fast each joint goes, its stops, and the frequencies."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.equations.linkage import Pair
from ...core.inner import is_moving, linkage_of
from ...core.model.transmissions import Belt, Gear, Rack
from ...core.results.peaks import figure
from ...core.results.result import Impact, Result
from ...core.vectors import Array

_NOISE = 1e-9


class FreeFigure(NamedTuple):
    owner: str
    key: str  # for programs and aliases
    title: str  # for people
    unit: str
    value: float
    row: int | None = None
    time: float | None = None  # of an impact, which falls between rows


def is_free(result: Result) -> bool:
    """Not just by its mode: where every freedom is driven, there is nothing to let go."""
    return result.mechanism.settings.mode == "free" and "energy_error" in result


def is_rest(result: Result) -> bool:
    return result.mechanism.settings.mode == "rest" and "frequency_1" in result


def is_let_go(result: Result) -> bool:
    return is_free(result) or is_rest(result)


def has_inertia(result: Result) -> bool:
    return result.mechanism.settings.mode in ("dynamic", "free")


def has_moving_driver(result: Result) -> bool:
    return any(map(is_moving, result.mechanism.drivers))


def free_joints(result: Result) -> list[Pair]:
    """Those with no driver, even if they happen to stick. A mesh or a cam only repeats what the others do."""
    if not is_let_go(result):
        return []
    linkage = linkage_of(result.mechanism)
    driven = {drive.pair.name for drive in linkage.drives}
    return [
        pair
        for joint, pair in zip(result.mechanism.joints, linkage.pairs, strict=True)
        if pair.position and pair.name not in driven and not (pair.contact or isinstance(joint, Gear | Rack | Belt))
    ]


def stopped_joints(result: Result) -> list[str]:
    return [joint.name for joint in result.mechanism.joints if is_let_go(result) and f"{joint.name}.stop" in result]


def frequency_columns(result: Result) -> list[str]:
    return [name for name in result if name.startswith("frequency_") and "." not in name] if is_rest(result) else []


def impulse_unit(result: Result, joint: str) -> str:
    return f"{result.units[f'{joint}.stop']}*s"


def row_before(result: Result, time: float) -> int:
    return max(int(result["time"].searchsorted(time)) - 1, 0)


def last_row(result: Result) -> int:
    """That the run gets to."""
    return int(np.flatnonzero(result.status != "unreachable").max(initial=0))


def _limit_met(result: Result, pair: Pair, impact: Impact) -> float | None:
    """None if the rows are too far apart to tell which of two it is."""
    limits = [limit for limit in pair.limits or () if math.isfinite(limit)]
    if len(limits) > 1:
        row = row_before(result, impact.time)
        speed = max(impact.speed, abs(result[f"{pair.name}.velocity"][row]))
        reach = 2 * speed * (impact.time - result["time"][row]) + _NOISE * (limits[1] - limits[0])
        limits = [limit for limit in limits if abs(limit - result[f"{pair.name}.position"][row]) <= reach]
    return limits[0] if len(limits) == 1 else None


def _without_noise(values: Array, scale: float) -> Array:
    return np.where(np.abs(values) <= _NOISE * scale, 0.0, values)


def joint_figures(result: Result, pair: Pair) -> list[FreeFigure]:
    """From the rows, and from the joint's own impacts, where it is at its fastest and its farthest."""
    name, last = pair.name, last_row(result)
    scale = 1.0 if pair.rotary else linkage_of(result.mechanism).size
    position, unit = _without_noise(result[f"{name}.position"], scale), result.units[f"{name}.position"]
    if np.isnan(position).all():
        return []
    if is_rest(result) and len(position) == 1:
        return [FreeFigure(name, "position_final", "position at rest", unit, float(position[0]), 0)]
    impacts = [impact for impact in result.impacts if impact.joint == name]
    places: list[tuple[float, int, float | None]] = [
        (limit, row_before(result, impact.time), impact.time)
        for impact in impacts
        if (limit := _limit_met(result, pair, impact)) is not None
    ]
    places += [(float(position[row]), int(row), None) for row in (np.nanargmin(position), np.nanargmax(position))]
    found = [
        FreeFigure(name, "position_min", "least position", unit, *min(places, key=lambda place: place[0])),
        FreeFigure(name, "position_max", "greatest position", unit, *max(places, key=lambda place: place[0])),
        FreeFigure(name, "position_final", "final position", unit, float(position[last]), last),
    ]
    if is_rest(result):
        return found
    on_rows = figure(result, name, "velocity")
    peak = FreeFigure(name, "speed_peak", "peak speed", on_rows.unit, abs(on_rows.peak), on_rows.row)
    for impact in impacts:
        if (speed := max(impact.speed, impact.rebound)) > peak.value:
            peak = peak._replace(value=speed, row=row_before(result, impact.time), time=impact.time)
    final = float(_without_noise(result[f"{name}.velocity"], peak.value)[last])
    return [*found, peak, FreeFigure(name, "speed_final", "final speed", on_rows.unit, final, last)]


def stop_figures(result: Result, joint: str) -> list[FreeFigure]:
    """They are zero where the stop is never met, so that their aliases last."""
    load = figure(result, joint, "stop")
    resting = FreeFigure(joint, "stop_peak", "load on its stop", load.unit, abs(load.peak), load.row)
    found = [resting if resting.value else resting._replace(row=None)]
    if is_rest(result):
        return found
    impacts = [impact for impact in result.impacts if impact.joint == joint]
    for part, unit in (("speed", result.units[f"{joint}.velocity"]), ("impulse", impulse_unit(result, joint))):
        hardest = FreeFigure(joint, f"impact_{part}", f"impact {part}", unit, 0.0)
        for impact in impacts:
            if (value := getattr(impact, part)) > hardest.value * (1 + 1e-6):  # the first of equal ones
                hardest = hardest._replace(value=value, row=row_before(result, impact.time), time=impact.time)
        found.append(hardest)
    return found


def frequency_figures(result: Result, column: str) -> list[FreeFigure]:
    """The least and the greatest. There are none of a mode that a stop holds, or that has no inertia."""
    values = result[column]
    if np.isnan(values).all():
        return []
    rows = {"min": ("least", int(np.nanargmin(values))), "max": ("greatest", int(np.nanargmax(values)))}
    return [FreeFigure(column, key, title, "Hz", float(values[row]), row) for key, (title, row) in rows.items()]


def free_figures(result: Result) -> Iterator[FreeFigure]:
    for pair in free_joints(result):
        yield from joint_figures(result, pair)
    for joint in stopped_joints(result):
        yield from stop_figures(result, joint)
    for column in frequency_columns(result):
        found = frequency_figures(result, column)
        yield from found if len(result.status) > 1 else (each._replace(title="natural frequency") for each in found[:1])
