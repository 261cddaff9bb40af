"""The loads of a free motion that go by a joint's speed: what they give, and how long they take to run up."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ..model.loads import Force, Load, Resistance, Torque
from ..vectors import Array, dot
from .actions import motion_of
from .peaks import peak_size
from .result import OK, Result

_BAND, _STEADY = 0.05, 0.005  # of the speed
_FEWEST_ROWS, _SAMPLES = 21, 4001

RunUp: TypeAlias = float | Literal["not settled", "ends at rest", "ends early", "too few rows"]


class Motor(NamedTuple):
    name: str
    joint: str
    unit: str
    peak: float  # like the power, the value of greatest size, with its sign
    final: float
    power: float
    run_up: RunUp
    may_peak_between_rows: bool


def _greatest(values: Array) -> float:
    return float(values[np.nanargmax(np.abs(values))]) if np.isfinite(values).any() else np.nan


def _steady_speed(speed: Array) -> float | None:
    """Changes count against the range too, or a slow drift from a high first speed would pass."""
    quarter = len(speed) // 4
    before, last = speed[-2 * quarter - 1 : -quarter], speed[-quarter - 1 :]
    mean = float(np.average(last, weights=np.hanning(len(last))))  # tapered, as it has no whole number of ripples
    size = abs(mean)
    slack = max(_STEADY * min(size, float(np.ptp(speed))), 1e-7 * size)
    if np.ptp(last) <= slack:
        return float(speed[-1])
    ripples_alike = max(abs(last.min() - before.min()), abs(last.max() - before.max())) <= slack
    is_in_band = peak_size(speed[-2 * quarter - 1 :] - mean) <= _BAND * size
    return mean if ripples_alike and is_in_band else None


def _run_up(result: Result, joint: str) -> RunUp:
    time, speed, gain = result["time"], result[f"{joint}.velocity"], result[f"{joint}.acceleration"]
    if not np.isfinite(speed).all():
        return "ends early"
    if len(time) < _FEWEST_ROWS:
        return "too few rows"
    if peak_size(speed[-2:]) <= 1e-6 * peak_size(speed):
        return "ends at rest"
    if (steady := _steady_speed(speed)) is None:
        return "not settled"
    outside = np.flatnonzero(np.abs(speed - steady) > _BAND * abs(steady))
    if not len(outside):
        return 0.0
    row = outside[-1]
    step, rise = time[row + 1] - time[row], speed[row + 1] - speed[row]
    first, second = step * gain[row : row + 2]
    if not abs(first - second) <= 2 * _BAND * abs(steady):  # too sharp a bend for a cubic to follow
        return "too few rows"
    s = np.linspace(0, 1, _SAMPLES)
    between = speed[row] + s * rise + s * (1 - s) * ((1 - s) * (first - rise) - s * (second - rise))
    return float(time[row] + step * s[np.abs(between - steady) > _BAND * abs(steady)][-1])


def _power(result: Result, load: Load) -> Array:
    motion, power = motion_of(result), np.zeros(len(result.status))
    for link, drawn, _, force, moment in load._pushes(motion, result[f"{load.name}.load"]):
        if link and drawn is not None:
            power = power + dot(force, motion.rates(link, drawn).velocity) + moment * motion.rate[link]
    return power


def _along_its_curve(result: Result, load: Load, speed: Array, power: Array) -> tuple[Array, Array] | None:
    """Its value and power at every speed that the joint passes through, where that speed alone decides both."""
    if load._variables != {"velocity"} or not isinstance(load, Force | Torque) or load.one_way or result.impacts:
        return None
    known = result._codes == OK
    speed, power, product = speed[known], power[known], (speed * result[f"{load.name}.load"])[known]
    if not product.any():
        return None
    row = np.argmax(np.abs(product))
    ratio = power[row] / product[row]
    if not peak_size(power - ratio * product) <= 1e-6 * peak_size(power):
        return None
    corners: Array = np.clip(getattr(load.magnitude, "x", ()), speed.min(), speed.max())
    speeds = np.concatenate([np.linspace(speed.min(), speed.max(), _SAMPLES), corners])
    values = np.asarray(load._curve_at(result.mechanism._linkage, 0 * speeds, 0 * speeds, speeds))
    return values, ratio * values * speeds


def _motor(result: Result, load: Load, joint: str) -> Motor:
    values, speed, power = result[f"{load.name}.load"], result[f"{joint}.velocity"], _power(result, load)
    final = float(values[np.flatnonzero(np.isfinite(speed)).max(initial=0)])
    if abs(final) <= 1e-7 * peak_size(values):  # at its no-load speed
        final = 0.0
    passed = _along_its_curve(result, load, speed, power)
    if passed is not None:
        values, power = np.append(values, passed[0]), np.append(power, passed[1])
    is_coarse = passed is None and peak_size(np.diff(speed)) > _BAND * peak_size(speed)
    unit = result._units[f"{load.name}.load"]
    return Motor(load.name, joint, unit, _greatest(values), final, _greatest(power), _run_up(result, joint), is_coarse)


def motors(result: Result) -> list[Motor]:
    """A resistance never drives, and a spring's own length is no joint."""
    scope = result.mechanism._linkage.scope
    return [
        _motor(result, load, joint)
        for load in result.mechanism.loads
        if "velocity" in load._variables and not isinstance(load, Resistance) and not load._goes_by_own_length(scope)
        if (joint := getattr(load.magnitude, "of", None)) is not None
    ]
