"""The two drivers that take a point along a path, each with its effort at one motor."""

import math
from typing import NamedTuple

from ....core.equations.scope import Place
from ....core.errors import listing, refusal
from ....core.findings import Finding
from ....core.laws.curves import Table
from ....core.laws.drivers import Driver
from ....core.wording import amount, at_least
from ...objects.lookup import items_of
from ...objects.properties import get
from ...objects.types import Analysis, PathItem, is_path
from ..resolver import Resolver, blaming
from .edges import route_of
from .efforts import effort_joints
from .points import moving_point
from .routes import GAP, Stretch, as_travelled, is_closed, is_corner
from .timing import duration_at, legs_of, length_of, rows_along, speed_for


class _Journey(NamedTuple):
    item: PathItem
    link: str
    at: Place
    drawn: complex
    legs: list[list[Stretch]]
    speed: float
    acceleration: float

    @property
    def duration(self) -> float:
        return duration_at(self.speed, list(map(length_of, self.legs)), self.acceleration)


def with_paths(
    analysis: Analysis, resolver: Resolver, drivers: dict[str, Driver]
) -> tuple[dict[str, Driver], dict[str, list[str]], float]:
    """Also the names of the drivers that each item makes, and how long the paths take.

    A driver whose effort is at a path's motor gives its place and title to that.
    """
    made = {key: [driver.name] for key, driver in drivers.items()}
    journeys = []
    for item in items_of(analysis, is_path):
        with blaming(item):
            journeys.append(_journey(item, resolver))
    duration, drivers = max((journey.duration for journey in journeys), default=0.0), dict(drivers)
    ends: list[float] = []
    slots = {driver.by or driver.joint: key for key, driver in drivers.items() if driver.joint}
    for journey in journeys:
        item, replaced = journey.item, []
        with blaming(item):
            motors = _motors(item, resolver)
        times, points = rows_along(
            journey.legs, journey.speed, journey.acceleration, max(duration, get(analysis, "Duration"))
        )
        ends.append(float(times[-1]))
        moved = points - journey.drawn
        for axis, angle, values, motor in zip("xy", (0.0, math.pi / 2), (moved.real, moved.imag), motors, strict=True):
            key, name = (
                f"{item.Name} {axis}",
                f"{item.Title or item.Label} {resolver.reading.short_name(motor or axis)}",
            )
            if motor is not None and motor in slots:
                key = slots.pop(motor)
                replaced.append(getattr(analysis.Document.getObject(key), "Label", key))
                if all(drivers[key].name != read.joint.name for read in resolver.reading.joints):
                    name = drivers[key].name
            motion = Table(tuple(times.tolist()), tuple(values.tolist()))
            drivers[key] = Driver(name=name, link=journey.link, at=journey.at, angle=angle, motion=motion, by=motor)
            made.setdefault(item.Name, []).append(name)
        resolver.findings += _remarks(journey, replaced, analysis.Mode in ("static", "rest"))
    return drivers, made, min(ends, default=0.0)


def _motors(item: PathItem, resolver: Resolver) -> tuple[str | None, ...]:
    motors = effort_joints(item, resolver)
    if len(motors) not in (0, 2) or len(set(motors)) < len(motors):
        text = f"'{item.Label}' sets two freedoms. Choose two motors; or none, for the force on the point itself."
        raise refusal("bad_input", text, [item.Label])
    return motors or (None, None)


def _journey(item: PathItem, resolver: Resolver) -> _Journey:
    link, at = moving_point(item, resolver)
    drawn = complex(*resolver.reading.point(at))
    route = as_travelled(route_of(item, resolver.reading.plane), drawn, item.Begin == "nearest", item.Backward)
    if not route:
        text = f"'{item.Label}' would begin at the end of its path. Turn it round, or let it begin at the start."
        raise refusal("bad_input", text, [item.Label])
    legs, acceleration = legs_of(route), get(item, "Acceleration")
    if acceleration < 0 or (len(legs) > 1 and not acceleration):
        why = "must stop at the corners of its path" if len(legs) > 1 else "has a negative acceleration"
        raise refusal("bad_input", f"'{item.Label}' {why}. Give it an acceleration above zero.", [item.Label])
    return _Journey(item, link, at, drawn, legs, _speed(item, list(map(length_of, legs)), acceleration), acceleration)


def _speed(item: PathItem, lengths: list[float], acceleration: float) -> float:
    speed, duration = float(get(item, "Speed")), get(item, "Duration")
    if not duration:
        if speed <= 0:
            raise refusal("bad_input", f"'{item.Label}' needs a speed above zero, or a duration.", [item.Label])
        return speed
    if acceleration and duration < (least := duration_at(math.inf, lengths, acceleration)) * (1 - 1e-12):
        text = (
            f"'{item.Label}' needs {at_least(least, 's')} at least. Give it that long, or an acceleration above "
            f"{at_least(acceleration * (least / duration) ** 2, 'm/s^2')}."
        )
        raise refusal("bad_input", text, [item.Label])
    return speed_for(duration, lengths, acceleration)


def _remarks(journey: _Journey, replaced: list[str], is_static: bool) -> list[Finding]:
    label, legs = journey.item.Label, journey.legs
    lengths, route = list(map(length_of, legs)), [stretch for leg in legs for stretch in leg]
    top = min(journey.speed, math.sqrt(journey.acceleration * max(lengths)) or math.inf)
    text = f"'{label}' covers {amount(sum(lengths), 'm')} in {amount(journey.duration, 's')}"
    if journey.acceleration:
        text += (
            f", from rest to rest, at up to {amount(top, 'm/s')}. "
            f"It speeds up and slows down at {amount(journey.acceleration, 'm/s^2')}"
        )
    if len(legs) > 1:
        text += ", and stops at its corner" if len(legs) == 2 else f", and stops at its {len(legs) - 1} corners"
    if (away := abs(route[0].start - journey.drawn)) > GAP:
        text += f". It begins {amount(away, 'm')} from where the point is modelled, and the way there is not analysed"
    if replaced:
        text += f". It takes the place of the motion of {listing(replaced)}"
    findings = [Finding("path_timing", f"{text}.", [label])]
    goes_round = is_closed(route) and not is_corner(route[-1], route[0])
    if not (journey.acceleration or goes_round or is_static):
        text = (
            f"'{label}' starts and ends at full speed, so the efforts to start and to stop it are missing. "
            "Give it an acceleration to include them."
        )
        findings.append(Finding("jump", text, [label]))
    return findings
