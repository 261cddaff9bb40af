"""Decides how long the drivers run, and where they start when the mechanism cannot make a full turn."""

import math
from dataclasses import replace

import numpy as np

from ..errors import InputError, listing, refusal
from ..findings import Finding, Remedy
from ..model.drivers import Driver, Settings
from ..model.mechanism import Mechanism
from ..wording import position_text
from .branch_survey import Course
from .driver_path import Path
from .solving_order import Plan

_DEAD_CENTER_MARGIN = 0.01  # of the range: forces are infinite at the dead centre itself
_NO_DISTANCE = 1e-3  # of a radian, of the size, or of a joint's range: CAD leaves a part this near its stop
_LONGEST_SLIDE = 20  # sizes to search for the ends of a slider's range


def schedule(mechanism: Mechanism, plan: Plan) -> tuple[Course, list[Finding]]:
    """The surveyed course, and what the user should know about how it was chosen."""
    settings, drivers = mechanism.settings, mechanism.drivers

    def course(duration: float) -> Course:
        return Course(plan, Path(plan.linkage, drivers, duration))

    if settings.positions == 1:
        return course(0.0), []
    if settings.duration is not None:
        return course(settings.duration), []
    index = next((index for index, driver in enumerate(drivers) if driver._moves), None)
    if index is None:
        if settings.travel is not None:
            raise InputError("Analysis: a travel is given, but no driver moves. Give a driver a speed, or remove it.")
        return course(0.0), []
    if drivers[index].motion is not None:
        return course(_own_duration(mechanism, settings)), []
    if settings.travel is not None:
        return course(_time_to_cover(drivers[index], settings.travel)), []
    return _as_far_as_it_goes(mechanism, plan, index)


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
        raise InputError(
            f"Analysis: travel is negative, but driver '{driver.name}' runs forward. Make its speed negative."
        )
    speed, gain = abs(driver.speed), driver.acceleration * _direction(driver)
    final_square = speed**2 + 2 * gain * abs(travel)
    if final_square < -1e-12 * speed**2:
        raise InputError(
            f"Driver '{driver.name}' slows to a stop at {speed / -gain:g} s, before it covers its travel. "
            "Give a shorter travel, or a duration."
        )
    return 2 * abs(travel) / (speed + math.sqrt(max(final_square, 0.0)))


def _as_far_as_it_goes(mechanism: Mechanism, plan: Plan, index: int) -> tuple[Course, list[Finding]]:
    linkage, drivers = plan.linkage, list(mechanism.drivers)
    driver, pair = drivers[index], linkage.drives[index].pair
    direction = _direction(driver)
    limits = pair.limits or (-math.inf, math.inf)
    several = sum(other._moves or bool(other.start) for other in drivers) > 1

    def course(start: float, travel: float) -> Course:
        drivers[index] = driver if start == driver.start else replace(driver, start=start)
        return Course(plan, Path(linkage, tuple(drivers), _time_to_cover(driver, travel)))

    if pair.rotary or several:
        room = (limits[1] if direction > 0 else limits[0]) - driver.start
        travel = math.tau if pair.rotary else min(abs(room), _LONGEST_SLIDE * linkage.size)
        whole = course(driver.start, travel)
        stop = whole.first_stop(np.array([0.0, whole.path.duration]))[1]
        if stop is None and not pair.rotary and not math.isfinite(room):
            raise _endless(driver, linkage.size)
        if several:
            end = whole.path.duration if stop is None else stop.u * (1 - _DEAD_CENTER_MARGIN * stop.dead_center)
            if end >= 0:
                _require_some_distance(plan, drivers, end)
        if stop is None:
            return whole, []
        if several:
            end = max(end, 0.0)
            note = (
                f"The drivers cannot run past {stop.u:.5g} s, where {stop.cause}. The first {end:.5g} s are analysed."
            )
            return Course(plan, Path(linkage, drivers, end)), [
                Finding("cut_short", note, [one.name for one in drivers])
            ]

    farthest = math.tau if pair.rotary else _LONGEST_SLIDE * linkage.size
    low, high = (
        (max(limits[0], -farthest), min(limits[1], farthest))
        if pair.rotary
        else (
            limits[0] if math.isfinite(limits[0]) else -farthest,
            limits[1] if math.isfinite(limits[1]) else farthest,
        )
    )
    sweep = replace(driver, start=low, speed=1.0, acceleration=0.0)
    reach = Course(plan, Path(linkage, [*drivers[:index], sweep, *drivers[index + 1 :]], high - low))
    if not pair.rotary and not (reach.low.cause and reach.high.cause):
        raise _endless(driver, linkage.size)
    low, high = max(low, reach.low.u), min(high, reach.high.u)
    if high - low <= 1e-9 * farthest:
        raise refusal(
            "cannot_move",
            f"Driver '{driver.name}' cannot move either way: {reach.high.cause}. "
            "Free the mechanism, or set positions to 1.",
            [driver.name],
            [Remedy("positions", 1)],
        )
    margin = _DEAD_CENTER_MARGIN * (high - low)
    first, last = low + margin * reach.low.dead_center, high - margin * reach.high.dead_center
    if pair.rotary and last - first > math.tau:
        first, last = (last - math.tau, last) if direction > 0 else (first, first + math.tau)
    chosen = course(first if direction > 0 else last, last - first)
    if not pair.rotary and np.allclose((low, high), limits, rtol=0, atol=1e-9 * linkage.size):
        return chosen, []
    causes = " or ".join(dict.fromkeys(stop.cause for stop in (reach.low, reach.high) if stop.cause))
    note = (
        f"Driver '{driver.name}' can only {'swing' if pair.rotary else 'move'} through "
        f"{position_text(high - low, pair.rotary)}, "
        f"from {position_text(low, pair.rotary)} to {position_text(high, pair.rotary)}, until {causes}. "
        "That range is analysed"
    )
    if reach.low.dead_center or reach.high.dead_center:
        note += (
            ", less 1% at each dead centre. Forces grow without bound there, so give a travel to get meaningful peaks"
        )
    return chosen, [Finding("cut_short", note + ".", [driver.name])]


def _endless(driver: Driver, size: float) -> InputError:
    return refusal(
        "endless_stroke",
        f"Driver '{driver.name}' is linear and nothing ends its stroke. "
        f"Give the analysis a travel or a duration, or give '{driver.joint}' limits.",
        [driver.name],
        [Remedy("travel", float(f"{size:.1g}"))],
    )


def _least_distance(plan: Plan, index: int) -> float:
    pair = plan.linkage.drives[index].pair
    low, high = pair.limits or (-math.inf, math.inf)
    return _NO_DISTANCE * min(1.0 if pair.rotary else plan.linkage.size, high - low)


def _stop_ahead(plan: Plan, drivers: list[Driver], index: int) -> str:
    """What keeps one driver from setting off while the others wait, if anything does."""
    held = [Driver(name=driver.name, joint=driver.joint, start=driver.start) for driver in drivers]
    held[index] = replace(held[index], speed=_direction(drivers[index]))
    duration = 2 * _least_distance(plan, index)
    stop = Course(plan, Path(plan.linkage, held, duration)).first_stop(np.array([0.0, duration]))[1]
    return "" if stop is None else stop.cause


def _require_some_distance(plan: Plan, drivers: list[Driver], duration: float) -> None:
    """A run that ends where it starts would pass for a result."""
    times = np.linspace(0, duration, 9)
    moving = [index for index, driver in enumerate(drivers) if driver._moves]
    if any(np.ptp(drivers[index]._at(times)[0]) > _least_distance(plan, index) for index in moving):
        return
    causes = {index: _stop_ahead(plan, drivers, index) for index in moving if drivers[index].motion is None}
    blocked = [drivers[index] for index, cause in causes.items() if cause]
    if not blocked:
        raise refusal(
            "on_stop",
            f"The drivers {listing(drivers[index].name for index in moving)} jam the mechanism as soon as they "
            "start together. Reverse one, or give it a speed of zero.",
            [drivers[index].name for index in moving],
            [Remedy("speed", 0.0, drivers[index].name) for index in moving[1:]],
        )
    raise refusal(
        "on_stop",
        f"Nothing can move, because {listing(driver.name for driver in blocked)} would be driven into a stop from "
        f"the start: {', and '.join(filter(None, causes.values()))}. Reverse that speed, or make it zero.",
        [driver.name for driver in blocked],
        [Remedy("speed", -driver.speed, driver.name) for driver in blocked],
    )
