"""The pace at which a free motion is played, since how fast it goes is the answer."""

import math
from typing import NamedTuple

from ...core.results.result import Result
from ..blocks import number_text
from .figures import is_free, last_row

_SHORTEST, _LONGEST = 1.0, 30.0  # seconds that are good to watch


class Pace(NamedTuple):
    seconds: float  # that it takes to play, up to the last row that is reached
    rate: float  # seconds of the motion in each of those

    @property
    def text(self) -> str:
        if self.rate == 1:
            return "real time"
        return f"{number_text(max(self.rate, 1 / self.rate))} times {'faster' if self.rate > 1 else 'slower'}"


def pace_of(result: Result) -> Pace | None:
    """Real time, or the nearest power of ten that can be watched. None if it is no free motion."""
    if not is_free(result) or not (duration := float(result["time"][last_row(result)])):
        return None
    power = 0
    if duration < _SHORTEST:
        power = math.floor(math.log10(duration / _SHORTEST) + 1e-9)
    elif duration > _LONGEST:
        power = math.ceil(math.log10(duration / _LONGEST) - 1e-9)
    return Pace(duration / 10.0**power, 10.0**power)
