"""Whether a pin's bearing or bush will do: the basic rating life of ISO 281, or pressure and sliding speed."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from ..errors import listing, refusal
from ..findings import Finding
from ..model.joints import Pin
from ..model.mechanism import Mechanism
from ..results.letting_go import way_to_whole_cycles
from ..results.peaks import time_average
from ..results.result import Result
from ..vectors import Array
from ..wording import amount, at_least, numeral
from .worse import Worse

_RATED_TURNS = 1e6  # that a bearing lasts under its dynamic load rating
_AT_REST = 1e-9  # rad/s
# A raceway is rolled over evenly only by a swing of twice the angle between two balls. Few bearings have under eight.
_FEWEST_BALLS = 8


class PinFigure(NamedTuple):
    unit: str
    key: str  # of the pin, without which there is no such figure
    worse: Worse


# "sec" is the second of a life, which people read in hours.
PIN_FIGURES = {
    "rating_life": PinFigure("sec", "rating", Worse.LOWER),
    "rating_revolutions": PinFigure("", "rating", Worse.LOWER),
    "required_rating": PinFigure("N", "life", Worse.HIGHER),
    "bush_pressure": PinFigure("Pa", "width", Worse.HIGHER),
    "sliding_speed": PinFigure("m/s", "width", Worse.HIGHER),
    "peak_pv": PinFigure("Pa*m/s", "width", Worse.HIGHER),
    "mean_pv": PinFigure("Pa*m/s", "width", Worse.HIGHER),
}


def fitted_pins(mechanism: Mechanism) -> list[Pin]:
    """Those that say what their bearing or bush is."""
    return [pin for pin in mechanism.joints if isinstance(pin, Pin) and (pin.rating or pin.life or pin.width)]


def _duty(result: Result, pin: str) -> tuple[Array, Array]:
    """The sizes of its load and its speed, on the rows that have both."""
    load, turning = result[f"{pin}.force"], np.abs(result[f"{pin}.velocity"])
    missing = np.isnan(load + turning)
    return np.where(missing, np.nan, load), np.where(missing, np.nan, turning)


def _peak(values: Array) -> float:
    return float(np.fmax.reduce(values))


def _rolling_figures(pin: Pin, load: Array, turning: Array) -> dict[str, float]:
    exponent, speed = 10 / 3 if pin.rollers else 3.0, time_average(turning)
    if not speed > _AT_REST:
        return dict.fromkeys(("equivalent_load", "rating_life", "rating_revolutions", "required_rating"), math.nan)
    equivalent = (time_average(load**exponent * turning) / speed) ** (1 / exponent)
    turns_a_second = speed / math.tau
    is_loaded = equivalent > 1e-12 * max(pin.rating, 1.0)
    revolutions = _RATED_TURNS * (pin.rating / equivalent) ** exponent if is_loaded else math.inf
    return {
        "equivalent_load": equivalent,
        "rating_life": revolutions / turns_a_second,
        "rating_revolutions": revolutions,
        "required_rating": equivalent * (pin.life * turns_a_second / _RATED_TURNS) ** (1 / exponent),
    }


def pin_figures(result: Result, pin: Pin) -> dict[str, float]:
    """Those that its keys allow. NaN where there is no force to go by, and for the life of a pin that does not turn."""
    load, turning = _duty(result, pin.name)
    found = _rolling_figures(pin, load, turning) if pin.rating or pin.life else {}
    if pin.width:
        pressure, sliding = load / (2 * pin.radius * pin.width), turning * pin.radius
        found |= {
            "bush_pressure": _peak(pressure),
            "sliding_speed": _peak(np.abs(result[f"{pin.name}.velocity"])) * pin.radius,
            "peak_pv": _peak(pressure * sliding),
            "mean_pv": time_average(pressure * sliding),
        }
    return {
        name: value for name, value in found.items() if name not in PIN_FIGURES or getattr(pin, PIN_FIGURES[name].key)
    }


def pin_with_figure(mechanism: Mechanism, owner: str, figure: str) -> Pin:
    key = PIN_FIGURES[figure].key
    pin = next((pin for pin in fitted_pins(mechanism) if pin.name == owner and getattr(pin, key)), None)
    if pin is None:
        needs = "a bush's radius and width" if key == "width" else f"a {key}"
        raise refusal("bad_input", f"'{owner}.{figure}' has no value. It needs a pin '{owner}' with {needs}.", [owner])
    return pin


def _about_swing(result: Result, pin: Pin) -> Iterator[Finding]:
    load, turning = _duty(result, pin.name)
    if not time_average(turning) > _AT_REST:
        text = (
            f"The pin '{pin.name}' does not turn, so its bearing has no rating life. "
            f"Compare its peak load, {amount(_peak(load), 'N', 5)}, with the static load rating."
        )
        yield Finding("small_swing", text, [pin.name])
    elif len(load) > 1:
        position = result[f"{pin.name}.position"]
        swing = _peak(position) + _peak(-position)
        needed = math.ceil(2 * math.tau / max(swing, _AT_REST) - 1e-6)
        if needed > _FEWEST_BALLS:
            text = (
                f"The pin '{pin.name}' turns through only {numeral(math.degrees(swing), 3)}°. Its rating life holds "
                f"only with {needed} or more {'rollers' if pin.rollers else 'balls'} in a row: with fewer, each wears "
                "its own patch of the raceway. Ask the bearing's maker, or use a bush."
            )
            yield Finding("small_swing", text, [pin.name])


def _about_rolling(result: Result, pin: Pin) -> Iterator[Finding]:
    peak, found = _peak(result[f"{pin.name}.force"]), pin_figures(result, pin)
    if math.isnan(peak):  # the result says why
        return
    yield from _about_swing(result, pin)
    rating = pin.rating or found["required_rating"]
    if peak > rating / 2 * (1 + 1e-9) and peak > 1e-9:
        text = (
            f"The peak load on '{pin.name}', {amount(peak, 'N', 5)}, is more than half of "
            f"{'its rating' if pin.rating else 'the rating needed'}, {amount(rating, 'N', 5)}. The rating life does "
            f"not hold there. Take a rating of {at_least(2 * peak, 'N', 5)} or more, and check the static load rating."
        )
        yield Finding("near_rating", text, [pin.name])
    if pin.rating and pin.life and found["rating_life"] < pin.life * (1 - 1e-9):
        reached, wanted = (numeral(life / 3600, 5) for life in (found["rating_life"], pin.life))
        text = (
            f"The bearing of '{pin.name}' has a rating life of {reached} h, short of the {wanted} h wanted. "
            f"That needs a rating of {at_least(found['required_rating'], 'N', 5)}."
        )
        yield Finding("short_life", text, [pin.name])


def bearing_findings(result: Result, only: Collection[str] | None = None) -> list[Finding]:
    """What the figures of the pins assume, and where they do not hold."""
    pins = [pin for pin in fitted_pins(result.mechanism) if only is None or pin.name in only]
    if not pins:
        return []
    rolling, bushes = [pin for pin in pins if pin.rating or pin.life], [pin.name for pin in pins if pin.width]
    findings = [finding for pin in rolling for finding in _about_rolling(result, pin)]
    if not result.whole_cycles:
        names = [pin.name for pin in pins]
        what = " and ".join([*(["life"] if rolling else []), *(["mean p·v"] if bushes else [])])
        span = "one position is analysed" if len(result.status) == 1 else "the motion analysed is not a whole cycle"
        text = (
            f"For the {what} of {listing(names)}, {span}, and that is taken as the whole duty. "
            f"Include the way back and any rest, {way_to_whole_cycles(result)}"
        )
        findings.append(Finding("part_cycle", text, names))
    static = "" if result.mechanism.settings._has_inertia else " The analysis is static, so the load has no inertia."
    if names := [pin.name for pin in rolling]:
        text = (
            f"The life of {listing(names)} is the basic rating life of ISO 281, which 90% of bearings reach, in hours "
            "of this duty. One bearing takes the pin's whole load, with no axial load, shock or misalignment, "
            f"and is clean and lubricated.{static}"
        )
        findings.append(Finding("assumed_bearing", text, names))
    if bushes:
        text = (
            f"The pressure in {listing(bushes)} is the pin's whole load over diameter × width, with no edge loading. "
            f"Compare it, the sliding speed and p·v with the limits of the bush's material.{static}"
        )
        findings.append(Finding("assumed_bearing", text, bushes))
    return findings
