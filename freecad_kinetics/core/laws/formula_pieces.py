"""The functions of a formula that are made of pieces. Each takes the jets of its arguments."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ..errors import InputError
from ..vectors import Jet

_ROUND_OFF = 1e-9
_SPLINE_DEGREES = (1, 3, 5)


def piecewise(arguments: Sequence[Jet]) -> Jet:
    """Of `x, f0, x1, f1, x2, f2, ...`: the first piece whose end `x` has not reached, or else the last."""
    if len(arguments) < 4 or len(arguments) % 2:
        raise InputError("'piecewise' takes a variable, then pieces with a transition between each two of them.")
    variable, pieces, transitions = arguments[0].value, arguments[1::2], arguments[2::2]
    value, rate, acceleration = pieces[-1]
    for piece, transition in zip(pieces[-2::-1], transitions[::-1], strict=True):
        before = variable < transition.value
        value = np.where(np.isnan(variable - transition.value), np.nan, np.where(before, piece.value, value))
        rate, acceleration = np.where(before, piece.rate, rate), np.where(before, piece.acceleration, acceleration)
    return Jet(value, rate, acceleration)


def rampstep(arguments: Sequence[Jet]) -> Jet:
    """Of `x, x0, y0, x1, y1`: level, then a straight line from the first point to the second, then level."""
    if len(arguments) != 5:
        raise InputError("'rampstep' takes five values: a variable, and the x and y of each end of the ramp.")
    x0, y0, x1, y1 = _numbers("rampstep", arguments[1:])
    variable, start, start_level, end, end_level = arguments
    slope = (y1 - y0) / (x1 - x0) if x1 > x0 else 0.0
    ramp = Jet(y0 + slope * (variable.value - x0), slope * variable.rate, slope * variable.acceleration)
    return piecewise([variable, start_level, start, ramp, end, end_level])


def spline(arguments: Sequence[Jet]) -> Jet:
    """Of `x, degree, x0, y0, x1, y1, ...`. It has no value before its points, nor after them unless it repeats."""
    if len(arguments) < 6 or len(arguments) % 2:
        raise InputError("'spline' takes a variable, a degree, and the x and y of two points or more.")
    degree, *points = _numbers("spline", arguments[1:])
    xs, ys = tuple(points[::2]), tuple(points[1::2])
    curve, (x, rate, acceleration) = _fit(degree, xs, ys), arguments[0]
    span = xs[-1] - xs[0]
    known = x >= xs[0] - _ROUND_OFF * span
    if spline_repeats(ys):
        x = xs[0] + np.maximum(x - xs[0], 0.0) % span
    else:
        known = known & (x <= xs[-1] + _ROUND_OFF * span)
    slope = curve(x, 1)
    return Jet(np.where(known, curve(x), np.nan), slope * rate, curve(x, 2) * rate**2 + slope * acceleration)


def spline_repeats(ys: Sequence[float]) -> bool:
    return len(ys) > 3 and ys[0] == ys[-1]


@lru_cache(maxsize=64)
def _fit(degree: float, xs: tuple[float, ...], ys: tuple[float, ...]) -> Any:
    from scipy.interpolate import make_interp_spline  # noqa: PLC0415 - slow to import, and seldom needed

    if degree not in _SPLINE_DEGREES:
        raise InputError(f"'spline' has the degree {degree:g}. Give 1, 3 or 5.")
    if not (np.diff(xs) > 0).all():
        raise InputError("the points of 'spline' are out of order. Make their x rise.")
    if degree == 1:
        return make_interp_spline(xs, ys, 1)
    if degree == 5 and len(xs) < 3:
        raise InputError("'spline' has too few points for the degree 5. Give three or more.")
    natural = [(order, 0.0) for order in range(int(degree + 1) // 2, int(degree))]
    return make_interp_spline(xs, ys, int(degree), bc_type="periodic" if spline_repeats(ys) else (natural, natural))


def _numbers(function: str, arguments: Sequence[Jet]) -> list[float]:
    if any(np.ndim(jet.value) or not np.isfinite(jet.value) for jet in arguments):
        raise InputError(f"only the first value of '{function}' may vary. Give finite numbers for the others.")
    return [float(jet.value) for jet in arguments]
