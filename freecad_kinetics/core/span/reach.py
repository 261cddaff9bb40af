"""Fits the run to the range that is in reach, where a whole cycle or stroke is not."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError, listing, refusal
from ..findings import Finding, Remedy
from ..kinematics.branch_survey import BranchSurvey, Stop
from ..kinematics.solving_order import SolvingOrder
from ..laws.drivers import Driver
from ..wording import numeral, place_text, position_text
from .cycle import MOST_FAST_TURNS
from .drift import gear_ratios
from .runs import Span, direction_of, first_stop, limits_of, surveyed, time_to_cover

_DEAD_CENTER_MARGIN = 0.01  # of the range: forces are infinite at the dead centre itself
_NO_DISTANCE = 1e-3  # of a radian, of the size, or of a joint's range: CAD leaves a part this near its stop
LONGEST_SLIDE = 20  # sizes to search for the ends of a slider's range


def until_stopped(whole: BranchSurvey, stop: Stop) -> Span:
    """Several drivers keep their starts, and run together until something stops them."""
    solving_order, drivers = whole.solving_order, whole.driver_path.drivers
    end = stop.parameter * (1 - _DEAD_CENTER_MARGIN) if stop.dead_center else stop.parameter
    if end >= 0:
        require_some_distance(solving_order, drivers, end)
    end = max(end, 0.0)
    text = (
        f"The drivers cannot run past {numeral(stop.parameter, 5)} s, where {stop.cause}. "
        f"The first {numeral(end, 5)} s are analysed."
    )
    finding = Finding("cut_short", text, [driver.name for driver in drivers])
    return Span(surveyed(solving_order, drivers, end), [finding], cut_short=True)


def _farthest_turning(solving_order: SolvingOrder, index: int) -> float:
    """How far a rotary driver goes to turn the slowest wheel once, or to take a rack between its limits."""
    linkage = solving_order.linkage
    sums, driven = gear_ratios(solving_order), linkage.drives[index].coordinate
    ratios = {coordinate: abs(terms[driven]) for coordinate, terms in sums.items() if terms.get(driven)}
    turning = [ratio for coordinate, ratio in ratios.items() if coordinate < len(linkage.bodies)]
    needed = [math.tau / ratio for ratio in turning if ratio > 1e-9]
    for pair in linkage.pairs:
        stroke = float(np.ptp(limits_of(pair)))
        if not pair.rotary and math.isfinite(stroke):
            needed += [1.01 * stroke / ratios[slide] for slide in pair.position if slide in ratios]
    within_reason = math.tau * MOST_FAST_TURNS / 2 / max([1.0, *turning])
    return max(math.tau, min(max(needed, default=0.0), within_reason))


def reachable_range(solving_order: SolvingOrder, drivers: Sequence[Driver], index: int, cycle: float = 0.0) -> Span:
    """One driver runs to the end of its range: from its start if it has one there, or else from the other end.

    `cycle` is the angle that it would have turned if nothing had stopped it.
    """
    driver, pair, size = drivers[index], solving_order.linkage.drives[index].pair, solving_order.linkage.size

    def run(instead: Driver, duration: float) -> BranchSurvey:
        return surveyed(solving_order, (*drivers[:index], instead, *drivers[index + 1 :]), duration)

    farthest = max(cycle, _farthest_turning(solving_order, index)) if pair.rotary else LONGEST_SLIDE * size
    low, high = limits_of(pair)
    if pair.rotary or not math.isfinite(low):
        low = max(low, -farthest)
    if pair.rotary or not math.isfinite(high):
        high = min(high, farthest)
    if low == high:
        raise _cannot_move(driver, f"the limits of '{pair.name}' leave it no room")
    trial = run(replace(driver, start=low, speed=1.0, acceleration=0.0), high - low)
    if not pair.rotary and not (trial.low.cause and trial.high.cause):
        raise endless_stroke(driver, size)
    low, high = max(low, trial.low.parameter), min(high, trial.high.parameter)
    if high - low <= 1e-9 * farthest:
        raise _cannot_move(driver, trial.high.cause)
    margin, forward = _DEAD_CENTER_MARGIN * (high - low), direction_of(driver) > 0
    first = low + margin if trial.low.dead_center else low
    last = high - margin if trial.high.dead_center else high
    if pair.rotary and last - first > farthest:
        if forward:
            first = last - farthest
        else:
            last = first + farthest
    has_start = not pair.rotary and bool(driver.start) and first <= driver.start <= last
    if has_start and driver.start != (last if forward else first):
        first, last = (driver.start, last) if forward else (first, driver.start)
    start = first if forward else last
    chosen = run(driver if start == driver.start else replace(driver, start=start), time_to_cover(driver, last - first))
    is_between_limits = np.allclose((low, high), limits_of(pair), rtol=0, atol=1e-9 * (1.0 if pair.rotary else size))
    if is_between_limits and not pair.rotary and driver.start in (0, start):
        return Span(chosen)
    finding = _about_range(driver, pair.rotary, low, high, (trial.low, trial.high), start)
    return Span(chosen, [finding], cut_short=not is_between_limits)


def _cannot_move(driver: Driver, cause: str) -> InputError:
    text = f"Driver '{driver.name}' cannot move either way: {cause}. Free the mechanism, or set positions to 1."
    return refusal("cannot_move", text, [driver.name], [Remedy("positions", 1)])


def _about_range(driver: Driver, rotary: bool, low: float, high: float, stops: Sequence[Stop], start: float) -> Finding:
    causes = " or ".join(dict.fromkeys(stop.cause for stop in stops if stop.cause))
    first, last = (place_text(driver._subject, end, rotary) for end in (low, high))
    text = (
        f"Driver '{driver.name}' can only {'swing' if rotary else 'move'} through {position_text(high - low, rotary)}, "
        f"from {first} to {last}, until {causes}. That range is analysed"
    )
    if driver.start and not rotary:
        text += f" from {place_text(driver._subject, start, rotary)}"
    if any(stop.dead_center for stop in stops):
        text += (
            ", less 1% at each dead centre. Forces grow without bound there, so give a travel to get meaningful peaks"
        )
    return Finding("cut_short", text + ".", [driver.name])


def endless_stroke(driver: Driver, size: float) -> InputError:
    limits = f", or give '{driver.joint}' limits" if driver.joint else ""
    return refusal(
        "endless_stroke",
        f"Driver '{driver.name}' is linear and nothing ends its stroke. "
        f"Give the analysis a travel or a duration{limits}.",
        [driver.name],
        [Remedy("travel", float(f"{size:.1g}"))],
    )


def _least_distance(solving_order: SolvingOrder, index: int) -> float:
    pair = solving_order.linkage.drives[index].pair
    low, high = limits_of(pair)
    return _NO_DISTANCE * min(1.0 if pair.rotary else solving_order.linkage.size, high - low)


def _stop_ahead(solving_order: SolvingOrder, drivers: Sequence[Driver], index: int) -> str:
    """What keeps one driver from setting off while the others wait, if anything does."""
    held = [replace(driver._held(), start=driver.start) for driver in drivers]
    held[index] = replace(held[index], speed=direction_of(drivers[index]))
    duration = 2 * _least_distance(solving_order, index)
    stop = first_stop(surveyed(solving_order, held, duration))
    return "" if stop is None else stop.cause


def _new_speeds(drivers: Sequence[Driver], factor: float) -> list[Remedy]:
    remedies = []
    for driver in drivers:
        if speed := factor * driver.speed:
            remedies.append(Remedy("speed", speed, driver.name))
        else:  # a speed of zero would not hold one that accelerates
            remedies.append(Remedy("stop" if driver.acceleration else "speed", 0.0, driver.name))
    return remedies


def require_some_distance(solving_order: SolvingOrder, drivers: Sequence[Driver], duration: float) -> None:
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
