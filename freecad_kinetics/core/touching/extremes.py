"""Says where the figures that a cam is judged by are worse between the rows than on them."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..equations.contacts import CamContact, FlatContact
from ..errors import InputError
from ..findings import Finding, Remedy
from ..limits import MAX_AUTOMATIC_POSITIONS
from ..results.contacts import pressure_angle
from ..vectors import Array, spread
from ..wording import amount, count_text, numeral
from .separation import Pressing

_ALLOWED = 0.005
_LEAST_ANGLE = math.radians(0.1)
_LEAST_FORCE = 0.002  # of the greatest, since the least may be near zero
_STRAIGHT = 1e-2  # a curvature, times the mechanism's size
_PARTS = 16
_FINER = (361, 721, 1441, 2881, 5761, 11521)

Series = Mapping[str, Array]  # by the quantity of each column


class _Figure(NamedTuple):
    value: float
    slack: float  # a difference that is too small to mention


def _series_at(pressed: Pressing, times: Array, quantities: Series) -> dict[str, Array]:
    survey, pair, contact = pressed.survey, pressed.pair, pressed.pair.contact
    assert isinstance(contact, CamContact)
    motion, solved = survey.at_times(times)
    series = {
        "pressure_angle": pressure_angle(survey.solving_order, motion, solved, pair),
        "curvature_radius": contact.curvature_radius(motion),
    }
    if isinstance(contact, FlatContact):
        series["position"] = motion.value[contact.place]
    if "normal_force" in quantities:
        force = pressed.at(times)
        series["normal_force"] = np.where(np.isfinite(force), force, np.nan)
    return {key: spread(series[key], len(times)) for key in quantities}


def _true_series(pressed: Pressing, quantities: Series) -> Series:
    """On the telling instants, and closely round each extreme."""
    times = pressed.times
    series = _series_at(pressed, times, quantities)
    lines = [1 / line if key == "curvature_radius" else line for key, line in series.items()]
    best = {int(np.nan_to_num(sign * line, nan=-np.inf).argmax()) for line in lines for sign in (1, -1)}
    near = np.array(sorted(best))[:, None] + np.linspace(-1, 1, 2 * _PARTS)
    more = _series_at(pressed, np.interp(near.ravel(), np.arange(len(times)), times), quantities)
    return {key: np.concatenate([line, more[key]]) for key, line in series.items()}


def _figures(series: Series, size: float, is_groove: bool) -> dict[str, _Figure]:
    """The greater, the worse. So a radius is given by its curvature, and the least force by its negative."""

    def most(line: Array) -> float:
        return float(np.fmax.reduce(line, initial=-np.inf))

    figures = {"greatest pressure angle": _Figure(most(series["pressure_angle"]), _LEAST_ANGLE)}
    if (place := series.get("position")) is not None:
        figures["width that the face needs"] = _Figure(most(place) + most(-place), 1e-6 * size)
    if (radius := series.get("curvature_radius")) is not None:
        for kind, sign in (("convex", 1), ("concave", -1)):
            figures[f"least {kind} radius"] = _Figure(max(most(sign / radius), 0.0), _STRAIGHT / size)
    if (force := series.get("normal_force")) is not None:
        slack = _LEAST_FORCE * most(np.abs(force)) + 1e-9
        figures["least contact force"] = _Figure(most(-force), slack)
        if is_groove:  # whose peak may be on the other wall
            figures["greatest contact force"] = _Figure(most(force), slack)
    return figures


def _text(title: str, value: float) -> str:
    if "angle" in title:
        return f"{numeral(math.degrees(value), 4)}°"
    if "radius" in title:
        return amount(1 / value, "m", 4) if value else "none"
    if "force" in title:
        return amount(-value if "least" in title else value, "N", 4)
    return amount(value, "m", 4)


def about_extremes(
    pressed: Pressing, columns: Mapping[str, Array], has_corners: bool, leaves: bool, brief: bool
) -> Iterator[Finding]:
    """A corner's radius and the least force of a follower that leaves have warnings of their own."""
    name, contact, count = pressed.pair.name, pressed.pair.contact, len(columns["time"])
    assert isinstance(contact, CamContact)
    wanted = {
        "pressure_angle": True,
        "position": isinstance(contact, FlatContact),
        "curvature_radius": not has_corners,
        "normal_force": not leaves,
    }
    shown = {key: columns[f"{name}.{key}"] for key, is_wanted in wanted.items() if is_wanted}

    def figures(series: Series) -> dict[str, _Figure]:
        return _figures(series, pressed.mechanism._linkage.size, contact.holds_both_ways)

    try:
        true = figures(_true_series(pressed, shown))
    except InputError:  # a curve with no values between the rows, which the check of the peaks tells of
        return

    def missed(series: Series) -> dict[str, float]:
        return {
            title: value
            for title, (value, _) in figures(series).items()
            if math.isfinite(value) and true[title].value - value > max(_ALLOWED * abs(value), true[title].slack)
        }

    if not (misses := missed(shown)):
        return
    remedies = []
    for finer in () if brief else (each for each in _FINER if count < each <= MAX_AUTOMATIC_POSITIONS):
        times = np.linspace(columns["time"][0], columns["time"][-1], finer)
        if not missed(_series_at(pressed, times[times <= pressed.times[-1] * (1 + 1e-12)], shown)):
            remedies.append(Remedy("positions", finer))
            break
    found = "; ".join(
        f"the {title} is {_text(title, true[title].value)}, not {_text(title, value)}"
        for title, value in misses.items()
    )
    text = f"The {count_text(count)} positions miss the worst of '{name}'. Between them, {found}."
    yield Finding("missed_peak", f"{text} Use these figures, or give more positions.", [name], remedies)
