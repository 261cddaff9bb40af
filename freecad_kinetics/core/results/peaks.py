"""The figures that a designer reads first: the peak and RMS of each effort and joint force."""

from typing import NamedTuple

import numpy as np

from ..datum import Datum
from ..equations.linkage import Pair
from ..vectors import Array
from .result import Result


class Figure(NamedTuple):
    """One column over the rows where it exists. All is NaN, and `row` is None, if there are none."""

    owner: str
    quantity: str
    unit: str
    peak: float  # the value of greatest magnitude, with its sign
    rms: float
    row: int | None


def time_average(values: Array) -> float:
    """By the trapezoidal rule, so that a cycle's first and last rows count as the one instant they are."""
    weights = np.isfinite(values).astype(float)
    weights[[0, -1]] /= 2
    return float(np.nansum(weights * values) / weights.sum()) if weights.any() else np.nan


def peak_size(values: Array) -> float:
    """The greatest magnitude among those that exist, or zero."""
    return float(np.fmax.reduce(np.abs(values), initial=0.0))


def figure(result: Result, owner: str, quantity: str) -> Figure:
    name = f"{owner}.{quantity}" if owner else quantity
    values, unit = result[name], result._units[name]
    size = np.abs(values)
    if not np.isfinite(size).all():
        if np.isnan(size).all():
            return Figure(owner, quantity, unit, np.nan, np.nan, None)
        size = np.nan_to_num(size, nan=-1.0)
    row = int(np.argmax(size >= size.max() * (1 - 1e-9)))  # the first of equal peaks, whatever the round-off
    return Figure(owner, quantity, unit, float(values[row]), time_average(values**2) ** 0.5, row)


def carries_force(pair: Pair) -> bool:
    """A belt on equal pulleys does too, though only as the pull of its strands."""
    return pair.side_load is not None or any(unit.force for unit in pair.reactions)


def figures(result: Result) -> list[Figure]:
    linkage = result.mechanism._linkage
    summary = [figure(result, drive.name, quantity) for drive in linkage.drives for quantity in ("effort", "power")]
    summary += [
        figure(result, drive.name, "pressure")
        for drive in linkage.drives
        if f"{drive.name}.pressure" in result._columns
    ]
    for pair in linkage.pairs:
        force, moment = figure(result, pair.name, "force"), figure(result, pair.name, "moment")
        if carries_force(pair):
            summary.append(force)
        if abs(moment.peak) > 1e-9 * (force.peak * linkage.size + 1e-3):
            summary.append(moment)
    return summary


class Abscissa(NamedTuple):
    """What rows are told apart by: the first moving driver's position if it never turns back, or else time."""

    name: str
    unit: str
    values: Array
    datum: Datum | None = None  # where it is not the plain travel


def abscissa(result: Result) -> Abscissa:
    mechanism, time = result.mechanism, result["time"]
    if (lead := mechanism._lead) is not None and mechanism.settings.mode != "free":
        # From the driver's law, so that unreachable rows have their place too.
        position = result._drivers[lead.name]._at(time).value
        steps = np.diff(position)
        if (steps > 0).all() or (steps < 0).all():
            scale, unit = (180 / np.pi, "°") if mechanism._lead_is_rotary else (1000.0, "mm")
            if (datum := result._datum) is not None and datum.joint == lead._subject:
                return Abscissa(f"{lead.name} {datum.measure}", unit, datum.reading(position) * scale, datum)
            return Abscissa(f"{lead.name} position", unit, position * scale)
    return Abscissa("time", "s", time)
