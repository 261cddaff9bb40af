"""Decides how long the drivers run, and where they start when the mechanism cannot make a full turn."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..equations.linkage import Pair
from ..errors import InputError, listing, refusal
from ..findings import Finding, Remedy
from ..kinematics.branch_survey import BranchSurvey, Stop
from ..kinematics.driver_path import DriverPath
from ..kinematics.solving_order import SolvingOrder
from ..model.drivers import Driver, Settings
from ..model.mechanism import Mechanism
from ..wording import position_text

_DEAD_CENTER_MARGIN = 0.01  # of the range: forces are infinite at the dead centre itself
_NO_DISTANCE = 1e-3  # of a radian, of the size, or of a joint's range: CAD leaves a part this near its stop
_LONGEST_SLIDE = 20  # sizes to search for the ends of a slider's range


def choose_time_span(mechanism: Mechanism, solving_order: SolvingOrder) -> tuple[BranchSurvey, list[Finding]]:
    """The survey of the span that is to be analysed, and what the user should know about how it was chosen."""
    settings, drivers = mechanism.settings, mechanism.drivers

    def over(duration: float) -> tuple[BranchSurvey, list[Finding]]:
        return _surveyed(solving_order, drivers, duration), []

    if settings.positions == 1:
        return over(0.0)
    if settings.duration is not None:
        return over(settings.duration)
    index = next((index for index, driver in enumerate(drivers) if driver._moves), None)
    if index is None:
        if settings.travel is not None:
            raise InputError("Analysis: a travel is given, but no driver moves. Give a driver a speed, or remove it.")
        return over(0.0)
    if drivers[index].motion is not None:
        return over(_own_duration(mechanism, settings))
    if settings.travel is not None:
        return over(_time_to_cover(drivers[index], settings.travel))
    return _as_far_as_it_goes(solving_order, drivers, index)


def _surveyed(solving_order: SolvingOrder, drivers: Sequence[Driver], duration: float) -> BranchSurvey:
    return BranchSurvey(solving_order, DriverPath(solving_order.linkage, drivers, duration))


def _first_stop(survey: BranchSurvey) -> Stop | None:
    return survey.reach(np.array([0.0, survey.driver_path.duration])).stop


def _limits(pair: Pair) -> tuple[float, float]:
    return pair.limits or (-math.inf, math.inf)


def _own_duration(mechanism: Mechanism, settings: Settings) -> float:
    laws = [driver for driver in mechanism.drivers if driver.motion is not None]
    end = max(float(np.max(driver.motion._knots(), initial=0.0)) for driver in laws if driver.motion)
    if settings.travel is not None or end <= 0:
        raise refusal(
            "needs_duration",
            f"Driver '{laws[0].name}' follows a motion of its own, so the analysis needs a duration. "
            "Give one, and no travel.",
            [laws[0].name],
            [Remedy("duration", end if end > 0 else 1.0)],
        )
    return end


def _direction(driver: Driver) -> float:
    return math.copysign(1.0, driver.speed or driver.acceleration)


def _time_to_cover(driver: Driver, travel: float) -> float:
    if travel < 0 < _direction(driver):
        raise refusal(
            "bad_input",
            f"Analysis: travel is negative, but driver '{driver.name}' runs forward. Make its speed negative.",
            [driver.name],
        )
    speed, gain = abs(driver.speed), driver.acceleration * _direction(driver)
    final_square = speed**2 + 2 * gain * abs(travel)
    if final_square < -1e-12 * speed**2:
        raise refusal(
            "bad_input",
            f"Driver '{driver.name}' slows to a stop at {speed / -gain:g} s, before it covers its travel. "
            "Give a shorter travel, or a duration.",
            [driver.name],
        )
    if travel == 0:  # from rest, the formula would divide by zero
        return 0.0
    return 2 * abs(travel) / (speed + math.sqrt(max(final_square, 0.0)))


def _as_far_as_it_goes(
    solving_order: SolvingOrder, drivers: Sequence[Driver], index: int
) -> tuple[BranchSurvey, list[Finding]]:
    """A full turn or stroke of the driver at `index`, or as much of one as the mechanism allows."""
    driver, pair = drivers[index], solving_order.linkage.drives[index].pair
    several = sum(other._moves or bool(other.start) for other in drivers) > 1
    if not (pair.rotary or several):
        return _reachable_range(solving_order, drivers, index)
    lowest, highest = _limits(pair)
    room = (highest if _direction(driver) > 0 else lowest) - driver.start
    travel = math.tau if pair.rotary else min(abs(room), _LONGEST_SLIDE * solving_order.linkage.size)
    whole = _surveyed(solving_order, drivers, _time_to_cover(driver, travel))
    stop = _first_stop(whole)
    if stop is None and not pair.rotary and not math.isfinite(room):
        raise _endless(driver, solving_order.linkage.size)
    if several:
        return _until_stopped(whole, stop)
    if stop is None:
        return whole, []
    return _reachable_range(solving_order, drivers, index)


def _until_stopped(whole: BranchSurvey, stop: Stop | None) -> tuple[BranchSurvey, list[Finding]]:
    """Several drivers keep their starts, and run together until something stops them."""
    solving_order, drivers = whole.solving_order, whole.driver_path.drivers
    if stop is None:
        _require_some_distance(solving_order, drivers, whole.driver_path.duration)
        return whole, []
    end = stop.parameter * (1 - _DEAD_CENTER_MARGIN) if stop.dead_center else stop.parameter
    if end >= 0:
        _require_some_distance(solving_order, drivers, end)
    end = max(end, 0.0)
    text = (
        f"The drivers cannot run past {stop.parameter:.5g} s, where {stop.cause}. The first {end:.5g} s are analysed."
    )
    return _surveyed(solving_order, drivers, end), [Finding("cut_short", text, [driver.name for driver in drivers])]


def _reachable_range(
    solving_order: SolvingOrder, drivers: Sequence[Driver], index: int
) -> tuple[BranchSurvey, list[Finding]]:
    """One driver runs from one end of its range to the other, wherever it was to start."""
    driver, pair, size = drivers[index], solving_order.linkage.drives[index].pair, solving_order.linkage.size

    def run(instead: Driver, duration: float) -> BranchSurvey:
        return _surveyed(solving_order, (*drivers[:index], instead, *drivers[index + 1 :]), duration)

    farthest = math.tau if pair.rotary else _LONGEST_SLIDE * size
    low, high = _limits(pair)
    if pair.rotary or not math.isfinite(low):
        low = max(low, -farthest)
    if pair.rotary or not math.isfinite(high):
        high = min(high, farthest)
    if low == high:
        raise _cannot_move(driver, f"the limits of '{pair.name}' leave it no room")
    trial = run(replace(driver, start=low, speed=1.0, acceleration=0.0), high - low)
    if not pair.rotary and not (trial.low.cause and trial.high.cause):
        raise _endless(driver, size)
    low, high = max(low, trial.low.parameter), min(high, trial.high.parameter)
    if high - low <= 1e-9 * farthest:
        raise _cannot_move(driver, trial.high.cause)
    margin, forward = _DEAD_CENTER_MARGIN * (high - low), _direction(driver) > 0
    first = low + margin if trial.low.dead_center else low
    last = high - margin if trial.high.dead_center else high
    if pair.rotary and last - first > math.tau:
        if forward:
            first = last - math.tau
        else:
            last = first + math.tau
    start = first if forward else last
    chosen = run(
        driver if start == driver.start else replace(driver, start=start), _time_to_cover(driver, last - first)
    )
    if not pair.rotary and np.allclose((low, high), _limits(pair), rtol=0, atol=1e-9 * size):
        return chosen, []
    return chosen, [_about_range(driver, pair.rotary, low, high, (trial.low, trial.high))]


def _cannot_move(driver: Driver, cause: str) -> InputError:
    text = f"Driver '{driver.name}' cannot move either way: {cause}. Free the mechanism, or set positions to 1."
    return refusal("cannot_move", text, [driver.name], [Remedy("positions", 1)])


def _about_range(driver: Driver, rotary: bool, low: float, high: float, stops: Sequence[Stop]) -> Finding:
    causes = " or ".join(dict.fromkeys(stop.cause for stop in stops if stop.cause))
    text = (
        f"Driver '{driver.name}' can only {'swing' if rotary else 'move'} through {position_text(high - low, rotary)}, "
        f"from {position_text(low, rotary)} to {position_text(high, rotary)}, until {causes}. That range is analysed"
    )
    if any(stop.dead_center for stop in stops):
        text += (
            ", less 1% at each dead centre. Forces grow without bound there, so give a travel to get meaningful peaks"
        )
    return Finding("cut_short", text + ".", [driver.name])


def _endless(driver: Driver, size: float) -> InputError:
    return refusal(
        "endless_stroke",
        f"Driver '{driver.name}' is linear and nothing ends its stroke. "
        f"Give the analysis a travel or a duration, or give '{driver.joint}' limits.",
        [driver.name],
        [Remedy("travel", float(f"{size:.1g}"))],
    )


def _least_distance(solving_order: SolvingOrder, index: int) -> float:
    pair = solving_order.linkage.drives[index].pair
    low, high = _limits(pair)
    return _NO_DISTANCE * min(1.0 if pair.rotary else solving_order.linkage.size, high - low)


def _stop_ahead(solving_order: SolvingOrder, drivers: Sequence[Driver], index: int) -> str:
    """What keeps one driver from setting off while the others wait, if anything does."""
    held = [Driver(name=driver.name, joint=driver.joint, start=driver.start) for driver in drivers]
    held[index] = replace(held[index], speed=_direction(drivers[index]))
    duration = 2 * _least_distance(solving_order, index)
    stop = _first_stop(_surveyed(solving_order, held, duration))
    return "" if stop is None else stop.cause


def _new_speeds(drivers: Sequence[Driver], factor: float) -> list[Remedy]:
    remedies = []
    for driver in drivers:
        if speed := factor * driver.speed:
            remedies.append(Remedy("speed", speed, driver.name))
        else:  # a speed of zero would not hold one that accelerates
            remedies.append(Remedy("stop" if driver.acceleration else "speed", 0.0, driver.name))
    return remedies


def _require_some_distance(solving_order: SolvingOrder, drivers: Sequence[Driver], duration: float) -> None:
    """A run that ends where it starts would pass for a result."""
    times = np.linspace(0, duration, 9)
    moving = [index for index, driver in enumerate(drivers) if driver._moves]
    if any(np.ptp(drivers[index]._at(times).value) > _least_distance(solving_order, index) for index in moving):
        return
    causes = {index: _stop_ahead(solving_order, drivers, index) for index in moving if drivers[index].motion is None}
    blocked = [drivers[index] for index, cause in causes.items() if cause]
    if not blocked:
        raise refusal(
            "on_stop",
            f"The drivers {listing(drivers[index].name for index in moving)} jam the mechanism as soon as they "
            "start together. Reverse one, or give it a speed of zero.",
            [drivers[index].name for index in moving],
            _new_speeds([drivers[index] for index in moving[1:]], factor=0.0),
        )
    what = "speed and its acceleration" if any(driver.acceleration for driver in blocked) else "speed"
    raise refusal(
        "on_stop",
        f"Nothing can move, because {listing(driver.name for driver in blocked)} would be driven into a stop from "
        f"the start: {', and '.join(filter(None, causes.values()))}. Reverse that {what}, or make it zero.",
        [driver.name for driver in blocked],
        _new_speeds(blocked, factor=-1.0),
    )
