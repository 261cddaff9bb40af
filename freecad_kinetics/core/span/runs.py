"""A run of the drivers: how long it takes, and what stops it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Pair
from ..errors import refusal
from ..findings import Finding
from ..kinematics.branch_survey import BranchSurvey, Stop
from ..kinematics.driver_path import DriverPath
from ..kinematics.solving_order import SolvingOrder
from ..laws.drivers import Driver
from ..wording import numeral


class Span(NamedTuple):
    """The survey of what is to be analysed, and what the user should know about how it was chosen."""

    survey: BranchSurvey
    findings: Sequence[Finding] = ()
    whole_cycles: bool = False
    cut_short: bool = False  # a whole cycle or stroke was meant, and only a part is in reach


def surveyed(solving_order: SolvingOrder, drivers: Sequence[Driver], duration: float) -> BranchSurvey:
    return BranchSurvey(solving_order, DriverPath(solving_order.linkage, drivers, duration))


def first_stop(survey: BranchSurvey) -> Stop | None:
    return survey.reach(np.array([0.0, survey.driver_path.duration])).stop


def limits_of(pair: Pair) -> tuple[float, float]:
    return pair.limits or (-math.inf, math.inf)


def direction_of(driver: Driver) -> float:
    return math.copysign(1.0, driver.speed or driver.acceleration)


def time_to_cover(driver: Driver, travel: float) -> float:
    if travel < 0 < direction_of(driver):
        raise refusal(
            "bad_input",
            f"Analysis: travel is negative, but driver '{driver.name}' runs forward. Make its speed negative.",
            [driver.name],
        )
    speed, gain = abs(driver.speed), driver.acceleration * direction_of(driver)
    final_square = speed**2 + 2 * gain * abs(travel)
    if final_square < -1e-12 * speed**2:
        raise refusal(
            "bad_input",
            f"Driver '{driver.name}' slows to a stop at {numeral(speed / -gain)} s, before it covers its travel. "
            "Give a shorter travel, or a duration.",
            [driver.name],
        )
    if travel == 0:  # from rest, the formula would divide by zero
        return 0.0
    return 2 * abs(travel) / (speed + math.sqrt(max(final_square, 0.0)))
