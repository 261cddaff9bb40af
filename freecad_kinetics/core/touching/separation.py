"""Where a follower leaves its cam, from which speed on, and what preload would keep it there."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..equations.linkage import Pair
from ..findings import Finding, Remedy
from ..forces.joint_forces import solve_forces
from ..kinematics.branch_survey import BranchSurvey
from ..kinematics.sense import Senses
from ..model.loads import Instant, Load, Spring, TorsionSpring
from ..model.mechanism import Mechanism
from ..results.contacts import least_pull, pressing, pressure_angle
from ..vectors import Array, Mask, spread
from ..wording import amount, at_least, numeral, rounded_down, rows_text
from .profile_findings import place_in_run

_CLEAR = 0.1  # of the range of the force: no dip between two samples is as deep
_CRAWL = 1e-3  # of the speed
_DIPS, _ROUNDS, _PARTS = 8, 3, 8
_MOST_DOUBLINGS = 12


class Pressing:
    """The force that presses a follower to its cam, as it is and as it would be at other speeds or with more loads."""

    def __init__(self, mechanism: Mechanism, survey: BranchSurvey, whole: bool, pair: Pair, times: Array) -> None:
        self.mechanism, self.survey, self.pair, self.times, self._whole = mechanism, survey, pair, times, whole

    def at(self, times: Array, haste: float = 1.0, more: Sequence[Load] = ()) -> Array:
        """Positive where it is too small to tell, and infinite where there is no force."""
        survey = self.survey
        motion, solved = survey.at_times(times, haste)
        instant = Instant(times, motion, Senses(survey, times, motion))
        forces = solve_forces(self.mechanism, survey.solving_order, instant, solved, self._whole, more)
        force = pressing(motion, forces, self.pair) + least_pull(motion, forces, survey.driver_path.pace)
        for _, clearance, _ in solved:
            force = np.where(np.abs(clearance) > motion.linkage.singular_clearance, force, np.nan)
        return np.where(np.isfinite(force), force, np.inf)

    def along_follower(self, times: Array) -> Array:
        """Its part along the way that the follower moves."""
        motion, solved = self.survey.at_times(times)
        angle = pressure_angle(self.survey.solving_order, motion, solved, self.pair)
        return np.asarray(self.at(times) * np.cos(np.nan_to_num(spread(angle, len(times)))))

    def least(self, force_at: Callable[[Array], Array]) -> tuple[float, float]:
        """With its time. Its deepest dips are looked into."""
        times = self.times
        values = force_at(times)
        known = values[np.isfinite(values)]
        for _ in range(_ROUNDS if len(known) > 1 and known.min() <= _CLEAR * np.ptp(known) else 0):
            padded = np.pad(values, 1, constant_values=np.inf)
            dips = np.flatnonzero((values <= padded[:-2]) & (values <= padded[2:]))
            dips = dips[np.argsort(values[dips])[:_DIPS]]
            added = np.interp(dips[:, None] + np.linspace(-1, 1, 2 * _PARTS), np.arange(len(times)), times).ravel()
            times, kept = np.unique(np.concatenate([times, added]), return_index=True)
            values = np.concatenate([values, force_at(added)])[kept]
        return float(values.min()), float(times[values.argmin()])


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq  # noqa: PLC0415 - slow to import

    return float(brentq(lambda value: min(function(value), 1e30), low, high, rtol=1e-5, xtol=1e-9 * abs(high - low)))


def _critical_haste(pressed: Pressing) -> float | None:
    """The share of the speed at which the follower starts to leave. None if it leaves however slowly it runs."""

    def least(haste: float) -> float:
        return pressed.least(lambda times: pressed.at(times, haste))[0]

    return None if least(_CRAWL) < 0 else _root(least, _CRAWL, 1.0)


def _about_speed(pressed: Pressing) -> tuple[str, list[Remedy]]:
    moving = [driver for driver in pressed.mechanism.drivers if driver._moves]
    if not moving or (haste := _critical_haste(pressed)) is None:
        return "It does so however slowly it runs.", []
    if len(moving) > 1 or moving[0].motion is not None or moving[0].acceleration:
        return f"That starts at {numeral(rounded_down(100 * haste, 3))}% of the speed.", []
    (driver,) = moving
    unit = "rad/s" if pressed.mechanism._lead_is_rotary else "m/s"
    speed, typed = haste * abs(driver.speed), 30 / np.pi if unit == "rad/s" else 1.0  # advice is in rpm
    safe = float(np.copysign(rounded_down(0.995 * speed * typed, 3) / typed, driver.speed))
    in_rpm = f" ({numeral(speed * 30 / np.pi, 4)} rpm)" if unit == "rad/s" else ""
    text = f"That starts when '{driver.name}' passes {amount(speed, unit, 4)}{in_rpm}."
    return text, [Remedy("speed", safe, driver.name)]


def _more_of(spring: Spring | TorsionSpring, magnitude: float) -> Load:
    if isinstance(spring, Spring):
        return Spring(name="\0more", links=spring.links, at=spring.at, magnitude=magnitude)
    return TorsionSpring(name="\0more", links=spring.links, magnitude=magnitude)


def _preload(pressed: Pressing, spring: Spring | TorsionSpring, pull: float, time: float) -> float | None:
    """What has to be added to its magnitude, if that can help. `pull` is the worst, at that time."""
    instant, probe = np.array([time]), pull * (1.0 if isinstance(spring, Spring) else pressed.mechanism._linkage.size)
    gain = (pressed.at(instant, more=[_more_of(spring, probe)])[0] + pull) / probe
    if not 1e-6 < abs(gain * probe / pull) < np.inf:
        return None

    def least(magnitude: float) -> float:
        return pressed.least(lambda times: pressed.at(times, more=[_more_of(spring, magnitude)]))[0]

    enough = 1.1 * pull / gain
    for _ in range(_MOST_DOUBLINGS):
        if least(enough) >= 0:
            return _root(least, 0.0, enough)
        enough *= 2
    return None


def _about_preload(pressed: Pressing, pull: float, time: float) -> str:
    for spring in pressed.mechanism.loads:
        if isinstance(spring, Spring | TorsionSpring) and (more := _preload(pressed, spring, pull, time)) is not None:
            needed = at_least(1.0001 * abs(more), "N" if isinstance(spring, Spring) else "N*m", 3)
            way = ("pull" if more > 0 else "push") if isinstance(spring, Spring) else "turn"
            if isinstance(spring, TorsionSpring):
                way += f" '{spring.links[1]}' {'clockwise' if more > 0 else 'counter-clockwise'}"
            return f"To prevent it, '{spring.name}' has to {way} with {needed} more preload."
    needed = at_least(-pressed.least(pressed.along_follower)[0], "N", 3)
    # Where the follower is driven, its driver would take that force.
    group = next(step.group for step in pressed.survey.solving_order.steps if pressed.pair in step.group.pairs)
    if pressed.pair.second not in group.links:
        cam = pressed.mechanism._linkage.bodies[pressed.pair.first].name
        return f"Here the follower drives the cam. If that is meant, press '{cam}' against it with {needed} more."
    return f"To prevent it, press the follower on with {needed} more along its way, or make the cam a groove."


def about_separation(pressed: Pressing, rows: Mask | None, brief: bool) -> Iterator[Finding]:
    name, has_rows = pressed.pair.name, rows is not None and rows.any()
    force, time = pressed.least(pressed.at)
    if force >= 0 and not has_rows:
        return
    which = f": {rows_text(rows)}" if rows is not None and has_rows else ", between two rows"
    text = f"The follower leaves '{name}'{which}."
    remedies: list[Remedy] = []
    if force < 0:
        place = place_in_run(pressed.survey, time, is_rough=True)  # the bottom of a dip is flat
        text += f" The cam would have to pull with {amount(-force, 'N', 4)} at {place}."
    if force < 0 and not brief:
        about_speed, remedies = _about_speed(pressed)
        text += f" {about_speed} {_about_preload(pressed, -force, time)}"
        if pressed.at(pressed.times, _CRAWL).max() < 0:
            text += " It is pulled off all the way: check its side of the profile, and the sign of its load."
    yield Finding("separated", f"{text} Its flight and its landing are not in the other rows.", [name], remedies)
