"""Decides how long the drivers run, and where they start when the mechanism cannot make a full turn."""

import math

import numpy as np

from ..errors import InputError, refusal
from ..findings import Remedy
from ..kinematics.solving_order import SolvingOrder
from ..laws.drivers import Driver, Settings
from ..laws.formula import Formula
from ..laws.formula_features import bare_variables, phases
from ..model.mechanism import Mechanism
from .reach import LONGEST_SLIDE, endless_stroke, reachable_range, require_some_distance, until_stopped
from .runs import Span, direction_of, first_stop, limits_of, surveyed, time_to_cover
from .whole_cycles import as_given, own_motion, speeding_cycle, whole_cycle


def choose_time_span(mechanism: Mechanism, solving_order: SolvingOrder, fit_range: bool = True) -> Span:
    """Without `fit_range`, a crank that cannot get through its cycle runs into its stop."""
    settings, drivers, lead = mechanism.settings, mechanism.drivers, mechanism._lead
    if settings.positions == 1:
        return Span(surveyed(solving_order, drivers, 0.0))
    if lead is None:
        if settings.travel is not None:
            raise InputError("Analysis: a travel is given, but no driver moves. Give a driver a speed, or remove it.")
        return Span(surveyed(solving_order, drivers, settings.duration or 0.0), whole_cycles=True)
    if settings.duration is not None:
        return as_given(mechanism, lead, surveyed(solving_order, drivers, settings.duration))
    if lead.motion is not None:
        return own_motion(mechanism, lead, surveyed(solving_order, drivers, own_duration(mechanism, settings)))
    if settings.travel is not None:
        return as_given(mechanism, lead, surveyed(solving_order, drivers, time_to_cover(lead, settings.travel)))
    return _as_far_as_it_goes(mechanism, solving_order, drivers.index(lead), fit_range)


def own_duration(mechanism: Mechanism, settings: Settings) -> float:
    laws = [driver for driver in mechanism.drivers if driver.motion is not None]
    end = max(float(np.max(driver.motion._knots(), initial=0.0)) for driver in laws if driver.motion)
    if settings.travel is not None or end <= 0:
        raise refusal(
            "needs_duration",
            f"Driver '{laws[0].name}' follows a motion of its own, so the analysis needs a duration. "
            "Give one, and no travel.",
            [laws[0].name],
            [Remedy("duration", end if end > 0 else _likely_duration(laws[0]))],
        )
    return end


def _likely_duration(driver: Driver) -> float:
    """The period of a formula's slowest wave, if it has waves alone."""
    if not isinstance(driver.motion, Formula):
        return 1.0
    rates = [abs(turns[1] - turns[0]) for turns in phases(driver.motion, np.arange(2.0), None)]
    slowest = min((rate for rate in rates if rate > 1e-9), default=0.0)
    return 1.0 if bare_variables(driver.motion) or not slowest else float(1 / slowest)


def _as_far_as_it_goes(mechanism: Mechanism, solving_order: SolvingOrder, index: int, fit_range: bool) -> Span:
    """A whole cycle or stroke of the driver at `index`, or as much of one as the mechanism allows."""
    drivers = mechanism.drivers
    driver, pair = drivers[index], solving_order.linkage.drives[index].pair
    several = sum(other._moves or bool(other.start) for other in drivers) > 1
    if not (pair.rotary or several):
        return reachable_range(solving_order, drivers, index)
    lowest, highest = limits_of(pair)
    room = (highest if direction_of(driver) > 0 else lowest) - driver.start
    stroke = abs(room) if math.isfinite(room) else LONGEST_SLIDE * solving_order.linkage.size
    travel = math.tau if pair.rotary else stroke
    whole = surveyed(solving_order, drivers, time_to_cover(driver, travel))
    stop = first_stop(whole)
    if stop is None and not pair.rotary and not math.isfinite(room):
        raise endless_stroke(driver, solving_order.linkage.size)
    span = Span(whole)
    if stop is None and pair.rotary:
        span = (speeding_cycle if driver.acceleration else whole_cycle)(mechanism, driver, whole)
        stop = None if span.survey is whole else first_stop(span.survey)
    if stop is None:
        if several:
            require_some_distance(solving_order, drivers, span.survey.driver_path.duration)
        return span
    if pair.rotary and not (fit_range or pair.limits):
        return Span(span.survey)
    if several:
        return until_stopped(span.survey, stop)
    return reachable_range(solving_order, drivers, index, float(np.ptp(span.survey.driver_path.visited)))
