"""Finds where a motion jumps, which takes an inertia force that no row can show."""

from collections.abc import Iterator

import numpy as np

from ..findings import Finding
from ..kinematics.driver_path import DriverPath
from ..laws.formula import Formula
from ..vectors import Array
from ..wording import first_few, numeral

_SMALLEST_JUMP = 1e-5  # of the range of the position, or of the speed
_NOISE = 1e-9  # in metres or radians, or those per second
_HALVINGS = 26  # of a sample's step: what changes within that is a jump
_MOST_SUSPECTS = 4096


def about_jolts(driver_path: DriverPath) -> Iterator[Finding]:
    """Tables and moves need no check, as their speed cannot jump."""
    for driver in driver_path.drivers:
        if isinstance(driver.motion, Formula):
            yield from _about_formula(driver.name, driver.motion, driver_path.times)


def _about_formula(driver: str, motion: Formula, samples: Array) -> Iterator[Finding]:
    jumps = {"position": _jumps(motion, samples, 0), "speed": _jumps(motion, samples, 1)}
    for quantity, instants in jumps.items():
        if instants:
            text = (
                f"The {quantity} of driver '{driver}' jumps at {first_few(instants)}. The inertia force there is "
                "unbounded, and is missing from the rows and their peaks. Give a smooth motion to include it."
            )
            yield Finding("jump", text, [driver])


def _jumps(motion: Formula, times: Array, order: int) -> list[str]:
    """The instants at which a derivative changes by more than the next one explains, however short the step."""

    def with_slope(time: Array) -> tuple[Array, Array]:
        jet = motion._motion(time)
        return (jet.value, jet.rate) if order == 0 else (jet.rate, jet.acceleration)

    values, _ = with_slope(times)
    allowed = _SMALLEST_JUMP * (np.abs(values).max() if order else np.ptp(values)) + _NOISE
    starts, ends = times[:-1], times[1:]
    for _ in range(_HALVINGS):
        middles = (starts + ends) / 2
        starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
        before, slope_before = with_slope(starts)
        after, slope_after = with_slope(ends)
        explained = (ends - starts) * (slope_before + slope_after) / 2
        unexplained = np.abs(after - before - explained)
        # Right at a corner such as that of sqrt(time^2), the speed has no value. The position still has.
        unexplained[~np.isfinite(unexplained)] = np.inf if order else 0.0
        suspects = np.argsort(-unexplained)[: min(np.count_nonzero(unexplained > allowed), _MOST_SUSPECTS)]
        starts, ends = starts[suspects], ends[suspects]
        if not len(suspects):
            return []
    # A motion that is under way from the start is no jolt, as with a steady speed.
    return list(dict.fromkeys(f"{numeral(instant, 4)} s" for instant in np.sort(ends[starts > 0])))
