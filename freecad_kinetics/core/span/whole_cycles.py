"""Runs a mechanism through its whole cycle, and tells whether a given run is one."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..kinematics.branch_survey import BranchSurvey
from ..laws.drivers import Driver
from ..model.loads import Load
from ..model.mechanism import Mechanism
from .cycle import Cycle, find_cycle, repeats_every_turn
from .cycle_findings import long_cycle, no_cycle, not_whole_cycles
from .drift import drift_of, is_whole
from .runs import Span, direction_of, first_stop, surveyed, time_to_cover

_MANY_CYCLES = 200  # beyond which one more or less changes no mean by 0.5%


def _is_whole_cycles(survey: BranchSurvey, loads: Sequence[Load]) -> bool:
    if first_stop(survey) is not None:
        return False
    if repeats_every_turn(survey, loads):
        return bool(is_whole(survey.driver_path.pace * survey.driver_path.duration / math.tau))
    return not drift_of(survey, loads).culprits


def _round(mechanism: Mechanism, lead: Driver) -> float:
    """The time of one turn of a steady crank, or of a motion that repeats. Infinite for any other driver."""
    if lead.motion is None:
        return math.tau / abs(lead.speed) if mechanism._lead_is_rotary and not lead.acceleration else math.inf
    return float(np.ptp(lead.motion._knots())) if getattr(lead.motion, "repeat", False) else math.inf


def as_given(mechanism: Mechanism, lead: Driver, given: BranchSurvey) -> Span:
    """Less than a turn is plainly a part. A turn or more would pass for whole cycles."""
    if _is_whole_cycles(given, mechanism.loads):
        return Span(given, whole_cycles=True)
    duration, one_round = given.driver_path.duration, _round(mechanism, lead)
    if duration < one_round * (1 - 1e-3) or first_stop(given) is not None:
        return Span(given)
    first = surveyed(given.solving_order, mechanism.drivers, one_round)
    cycle = find_cycle(first, mechanism.loads)
    if cycle.culprits or first_stop(cycle.survey) is not None:
        return Span(given)
    if duration > _MANY_CYCLES * cycle.survey.driver_path.duration:
        return Span(given, whole_cycles=True)
    return Span(given, [not_whole_cycles(given, cycle.survey, lead)])


def own_motion(mechanism: Mechanism, lead: Driver, first: BranchSurvey) -> Span:
    """To its end; and again, if it repeats, until the links are back as well."""
    if math.isinf(_round(mechanism, lead)) or first_stop(first) is not None:
        return Span(first, whole_cycles=_is_whole_cycles(first, mechanism.loads))
    return whole_cycle(mechanism, lead, first)


def whole_cycle(mechanism: Mechanism, lead: Driver, first: BranchSurvey) -> Span:
    """If something stops it after `first`, the span that comes back has that stop."""
    cycle = find_cycle(first, mechanism.loads)
    survey = cycle.survey
    if survey is not first and first_stop(survey) is not None:
        return Span(survey) if lead.motion is None else Span(first, [no_cycle(Cycle(first, [lead.name]), lead)])
    if cycle.culprits:
        return Span(survey, [no_cycle(cycle, lead)])
    return Span(survey, [] if survey is first else [long_cycle(survey, lead)], whole_cycles=True)


def speeding_cycle(mechanism: Mechanism, lead: Driver, first: BranchSurvey) -> Span:
    """A crank that changes its speed never repeats, but it can take the links through all their positions."""
    drivers, solving_order = mechanism.drivers, first.solving_order
    if sum(driver._moves for driver in drivers) > 1:
        return Span(first)
    steady = [
        replace(driver, speed=math.tau * direction_of(lead), acceleration=0.0) if driver is lead else driver
        for driver in drivers
    ]
    cycle = find_cycle(surveyed(solving_order, steady, 1.0), mechanism.loads, with_time=False)
    travel = math.tau * cycle.survey.driver_path.duration
    if lead.speed * lead.acceleration < 0:
        travel = min(travel, lead.speed**2 / (2 * abs(lead.acceleration)))
    survey = first if travel == math.tau else surveyed(solving_order, drivers, time_to_cover(lead, travel))
    if cycle.culprits:
        return Span(survey, [no_cycle(cycle._replace(survey=survey), lead)])
    if travel < math.tau * cycle.survey.driver_path.duration:
        return Span(survey, [no_cycle(Cycle(survey, [lead.name]), lead)])
    return Span(survey, [] if survey is first else [long_cycle(survey, lead)])
