"""The figures of a joint that hits its stop."""

import math
from collections.abc import Iterable, Iterator

from ..errors import refusal
from ..results.result import Result
from ..wording import numeral
from .worse import Worse

# The speed of the hardest impact, and the time of the first. What closes later is taken to be worse.
IMPACT_FIGURES = {"impact_speed": Worse.HIGHER, "impact_time": Worse.HIGHER}


def joints_with_stops(result: Result) -> list[str]:
    """Of a free motion."""
    names = [joint.name for joint in result.mechanism.joints] if result.mechanism.settings.mode == "free" else []
    return [name for name in names if f"{name}.stop" in result._columns]


def impact_unit(result: Result, joint: str, figure: str) -> str:
    if joint not in joints_with_stops(result):
        text = f"'{joint}.{figure}' has no value. It needs a joint '{joint}' with limits, let go in the mode \"free\"."
        raise refusal("bad_input", text, [joint])
    return "s" if figure == "impact_time" else result._units[f"{joint}.velocity"]


def impact_figure(result: Result, joint: str, figure: str) -> float:
    """With no impact, the speed is zero and there is no time."""
    own = [impact for impact in result.impacts if impact.joint == joint]
    if figure == "impact_time":
        return float(own[0].time) if own else math.nan
    return max((abs(float(impact.speed)) for impact in own), default=0.0)


def about_missed_stops(result: Result, figures: Iterable[str]) -> Iterator[str]:
    """A lid that never shuts does not slam either."""
    asked = [joint for joint, _, last in (name.rpartition(".") for name in figures) if last in IMPACT_FIGURES]
    for joint in dict.fromkeys(asked):
        if all(impact.joint != joint for impact in result.impacts):
            yield f"'{joint}' hits no stop within {numeral(result['time'][-1], 5)} s."
