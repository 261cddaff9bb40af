"""What has changed between the start of a run and its end: nothing at all, if that run is a whole cycle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Linkage
from ..equations.motion import Motion
from ..kinematics.branch_survey import BranchSurvey
from ..kinematics.solving_order import SolvingOrder
from ..laws.curves import Moves, Table
from ..laws.formula import Formula
from ..laws.formula_features import bare_variables, phases
from ..model.loads import Force, Load, Spring, TorsionSpring
from ..vectors import Array, Linear, Mask, Rows, spread, weighted

_SAME_PHASE = 1e-3  # of a turn: 6.28 passes for 2π
_IN_STEP = 1e-5  # between two rates
_ALL_PHASES = 36  # turns, in which two rates that do not quite agree have met at every 10°
_SAME_POSE = 0.03  # in radians, or of the size. A loop may magnify what is left of its crank's phase
_STILL = 1e-7  # in the same units
_SAME_LOAD = 1e-3  # of its range


class Phase(NamedTuple):
    """Something that repeats: a link's rotation, or a load's or a motion's curve."""

    name: str
    turns: float  # how many of its periods the run takes
    is_steady: bool  # a run twice as long takes twice as many. Not so in a loop, or part-way through a motion
    matters: bool = True  # not so for a balanced wheel, which is the same at every angle
    is_in_loop: bool = False


class Finite(NamedTuple):
    """A table or a list of moves that does not start again."""

    name: str
    runs: float  # how many such runs it lasts
    varies: bool  # later runs differ from the first
    is_last: bool  # it has no value after its end


@dataclass
class Drift:
    phases: list[Phase] = field(default_factory=list)
    finite: list[Finite] = field(default_factory=list)
    endless: list[str] = field(default_factory=list)  # what no longer run would bring back
    away: list[str] = field(default_factory=list)  # links that end somewhere else, or at another speed

    @property
    def unfinished(self) -> list[Phase]:
        """Of those that matter."""
        return [phase for phase in self.phases if phase.matters and not _is_back(phase)]

    @property
    def slipping(self) -> list[str]:
        """Those that are back to within a rounding, but not in step, so that they pass all phases in time."""
        whole = [phase for phase in self.phases if phase.matters and phase.is_steady and abs(phase.turns) > 0.5]
        if not whole or self.unfinished or max(abs(phase.turns) for phase in whole) > _ALL_PHASES:
            return []
        rates = [phase.turns / round(phase.turns) for phase in whole]
        return [phase.name for phase, rate in zip(whole, rates, strict=True) if abs(rate - rates[0]) > _IN_STEP]

    @property
    def culprits(self) -> list[str]:
        """What keeps the run from being whole cycles: the causes, or else what they leave astray."""
        cut_off = [item.name for item in self.finite if item.varies]
        causes = [phase.name for phase in self.unfinished if phase.is_steady]
        effects = [phase.name for phase in self.unfinished]
        return list(dict.fromkeys([*self.endless, *cut_off, *causes, *self.slipping] or [*effects, *self.away]))


def is_whole(turns: Rows) -> Mask:
    """Something slow that has hardly set off is not back."""
    size = np.abs(turns)
    return np.abs(size - np.rint(size)) <= _SAME_PHASE * np.minimum(size, 1.0) + _STILL  # type: ignore[no-any-return]


def _is_back(phase: Phase) -> bool:
    if not phase.is_in_loop:
        return bool(is_whole(phase.turns))
    return abs(math.remainder(phase.turns, 1.0)) <= _SAME_POSE / math.tau


def gear_ratios(solving_order: SolvingOrder) -> dict[int, Linear]:
    """Each coordinate that is a plain sum of the drivers' positions, as that sum."""
    sums: dict[int, Linear] = {0: {}}
    sums |= {drive.coordinate: {drive.coordinate: 1.0} for drive in solving_order.linkage.drives}
    for step in solving_order.steps:
        for coordinate, terms in step.group.dependent.items():
            if terms.keys() <= sums.keys():
                total: Linear = {}
                for source, weight in terms.items():
                    for drive, ratio in sums[source].items():
                        total[drive] = total.get(drive, 0.0) + weight * ratio
                sums[coordinate] = total
    return sums


def _is_balanced_wheel(linkage: Linkage, loads: Sequence[Load], link: int) -> bool:
    body, scope = linkage.bodies[link], linkage.scope
    places = [body.center] if body.mass else []
    if any(link == pair.first for pair in linkage.contacts):
        return False
    for pair in linkage.pairs:
        if link in (pair.first, pair.second) and pair.slides is not None:
            if pair.slides and link == pair.first and not pair.is_cylinder:
                return False
            places.append(pair.point_on(link))
    places += [pair.at for pair in linkage.loose if pair.second == link]
    for load in loads:
        if isinstance(load, Force) and load.link == body.name:
            if load.follows_link:
                return False
            places.append(scope.place(load.at, ""))
        elif isinstance(load, Spring) and body.name in load.links:
            places.append(scope.place(load.at[load.links.index(body.name)], ""))
    return all(abs(place - places[0]) <= 1e-6 * linkage.size for place in places)


def drift_of(survey: BranchSurvey, loads: Sequence[Load], with_time: bool = True) -> Drift:
    """Without `with_time`, loads count only as far as they go by positions."""
    path, linkage = survey.driver_path, survey.solving_order.linkage
    motion = survey.at_times(np.array([0.0, path.duration])).motion
    # Three instants, one run apart, show whether a formula's phase is steady.
    runs = np.arange(3.0)
    drift, time, under_way = Drift(), runs * path.duration, set()
    for driver, drive in zip(path.drivers, linkage.drives, strict=True):
        if driver.motion is not None:
            _add_motion(drift, driver.name, driver.motion, time)
            if driver.name in [phase.name for phase in drift.unfinished] + [item.name for item in drift.finite]:
                under_way.add(drive.coordinate)
        elif driver.acceleration:
            drift.endless.append(driver.name)
    geared = gear_ratios(survey.solving_order)
    steady = {coordinate for coordinate, terms in geared.items() if not terms.keys() & under_way}
    _add_links(drift, motion, loads, set(geared), steady, path.pace)
    for load in loads:
        if isinstance(load, TorsionSpring) and load.stiffness:
            first, second = linkage.scope.two_links(load.links, "")
            if abs(_change(motion.value[second] - motion.value[first])) > math.pi:
                drift.endless.append(load.name)
        if isinstance(curve := load.magnitude, Table | Formula):
            position, is_steady = None, True
            if curve.of is not None:
                ends, unit = load._position(motion)
                is_steady = curve.of in linkage.scope.joints and linkage.pair(curve.of).position.keys() <= steady
                least = (_STILL if is_steady else _SAME_POSE) * (1.0 if unit == "rad" else linkage.size)
                position = ends[0] + runs * (_change(ends) if abs(_change(ends)) > least else 0.0)
            _add_curve(drift, load.name, curve, time if with_time else 0 * time, position, is_steady)
    return drift


def _change(values: Rows) -> Rows:
    return values[-1] - values[0] if np.ndim(values) else 0.0


def _add_links(
    drift: Drift, motion: Motion, loads: Sequence[Load], geared: set[int], steady: set[int], pace: float
) -> None:
    linkage = motion.linkage
    for link, body in linkage.moving_bodies:
        matters = not _is_balanced_wheel(linkage, loads, link)
        turns = float(_change(motion.value[link])) / math.tau
        drift.phases.append(Phase(body.name, turns, link in steady, matters, link not in geared))
        moved = abs(_change(motion.center(link))) / linkage.size if matters else 0.0
        # At a change point, two branches have one pose and only the speed tells them apart.
        speeds = np.abs(spread(motion.rate[link], 2))
        if moved > _SAME_POSE or abs(_change(motion.rate[link])) > 0.1 * max(pace, speeds.max()):
            drift.away.append(body.name)
    for pair in linkage.pairs:
        if not pair.rotary and not pair.contact and pair.position.keys() <= geared:
            slid = abs(_change(weighted(pair.position, motion.value)))
            if slid > _STILL * linkage.size:
                (drift.endless if pair.position.keys() <= steady else drift.away).append(pair.name)


def _add_motion(drift: Drift, name: str, curve: Moves | Table | Formula, time: Array) -> None:
    if isinstance(curve, Formula):
        # A steady rise with a ripple on it repeats too, so time outside the sines is judged by the speed.
        drift.phases += [Phase(name, float(turns[1] - turns[0]), True) for turns in phases(curve, time, None)]
        speeds = curve._motion(time).rate
        if "time" in bare_variables(curve) and abs(speeds[1] - speeds[0]) > 0.01 * np.abs(speeds[:2]).max() + _STILL:
            drift.endless.append(name)
        return
    knots = curve._knots()
    if curve.repeat:
        drift.phases.append(Phase(name, float(time[1] / np.ptp(knots)), True))
    else:
        runs = float(knots[-1] / time[1])
        drift.finite.append(Finite(name, runs, runs > 1 + _SAME_PHASE, isinstance(curve, Table)))


def _add_curve(
    drift: Drift, name: str, curve: Table | Formula, time: Array, position: Array | None, is_steady: bool
) -> None:
    if isinstance(curve, Formula):
        growing = {"time": time[1] != time[0], "position": position is not None and position[1] != position[0]}
        advances = [np.diff(turns) for turns in phases(curve, time, position)]
        is_regular = all(abs(second - first) <= _SAME_PHASE for first, second in advances)
        if is_regular and not any(growing[variable] for variable in bare_variables(curve)):
            drift.phases += [Phase(name, float(first), is_steady, is_in_loop=not is_steady) for first, _ in advances]
        else:
            drift.endless.append(name)
        return
    start, end = (time if position is None else position)[:2]
    if start == end or (min(curve.y) == max(curve.y) and curve.repeat):
        return
    if curve.repeat:
        drift.phases.append(
            Phase(name, (end - start) / (curve.x[-1] - curve.x[0]), is_steady, is_in_loop=not is_steady)
        )
    else:
        drift.finite.append(_rest_of_table(name, curve, start, end - start))


def _rest_of_table(name: str, table: Table, start: float, step: float) -> Finite:
    x, y = table._columns
    runs = float(((x[-1] if step > 0 else x[0]) - start) / step)
    # Half-way between the rows of both copies, since at a step itself either value could be read.
    places = np.unique(np.clip(np.concatenate([(x - start) / step, (x - start) / step + 1]), 1, max(runs, 1)))
    is_wide = np.diff(places) > _STILL
    later = start + step * (places[:-1] + places[1:])[is_wide] / 2
    differences = np.abs(np.interp(later, x, y) - np.interp(later - step, x, y))
    return Finite(name, runs, runs > 1 + _SAME_PHASE and bool((differences > _SAME_LOAD * np.ptp(y)).any()), True)
