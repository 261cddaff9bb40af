"""Finds the stable equilibrium that a pose leads down to, by short steps of Newton's method that never go uphill."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError, listing, refusal
from ..progress import checkpoint
from ..vectors import Array, Jet, Mask, Rows, spread
from .equations.charts import Chart
from .equations.holding import holding_forces
from .equations.terms import System, Terms

_LONGEST_STEP = 0.1  # radians, or of the size
_MOST_STEPS = 1500
_PROBE = 1e-5  # for the stiffness
_NUDGE = 0.01
_BALANCED, _NEUTRAL = 1e-12, 1e-8  # of the forces that act
_STILL = 1e-9
_STRAIN = 4.0


class Moment(NamedTuple):
    """The drivers, at some times. A little past the ends of the run, loads go on as they were going."""

    time: Array
    drivers: Sequence[Jet]


class Statics(NamedTuple):
    """By state, in units of the chart and of the stops' sites."""

    terms: Terms
    force: Array
    stiffness: Array
    gaps: Array
    lines: Array  # how the gaps change with the independent coordinates
    scale: Array  # of the forces
    senses: Array


class Rest(NamedTuple):
    time: float
    chart: Chart
    pose: Array
    pressing: Array  # on each stop
    was_nudged: bool = False


class Settler:
    def __init__(self, system: System, duration: float) -> None:
        self.system, self._duration, self._stops = system, duration, system.sites.stops
        self._sites = np.array([stop.site for stop in self._stops], int)
        self._ways = np.array([stop.way for stop in self._stops]) / system.sites.units[self._sites]
        self._limits = np.array([stop.limit for stop in self._stops])

    def moment(self, time: Array) -> Moment:
        return Moment(time, self.system.drivers_at(time))

    def _forces(self, chart: Chart, moment: Moment, poses: Array) -> tuple[Terms, Array, Array, Array]:
        """With the size of their parts, and the way that each site moves if the drivers alone decide that."""
        system = self.system
        still = np.zeros((system.freedoms.count, len(poses)))
        terms = system.split(system.evaluate(chart, moment.drivers, poses.T, still))
        is_driven = np.abs(terms.forces[:, system.of_sites] * chart.units).max(axis=2) <= _STILL * system.sites.units
        speeds = terms.powers[:, system.of_sites] / system.sites.units
        senses = np.sign(speeds) * (
            is_driven
            & (np.abs(speeds) > _STILL * np.abs(terms.rates / system.freedoms.units).max(axis=1, keepdims=True))
        )
        force = terms.forces[:, 0] * chart.units
        scale = np.full(
            len(poses),
            abs(complex(*system.mechanism.gravity))
            * system.linkage.size
            * sum(body.mass for body in system.linkage.bodies),
        )
        inside = np.clip(moment.time, 0, self._duration)
        for index, load in enumerate(system.mechanism.loads):
            measures = list(np.nan_to_num(terms.loads[:, index].T) * np.array([1, 0, 1, 0])[:, None])
            value = system.laws[index].at(inside, *measures)
            if (inside != moment.time).any():
                value = 2 * value - system.laws[index].at(2 * inside - moment.time, *measures)
            value = value * load._share(system.linkage, lambda pair: senses[:, system.sites.numbers[pair.name]])
            part = value[:, None] * terms.forces[:, system.of_loads.start + index] * chart.units
            force, scale = force + part, scale + np.abs(part).max(axis=1)
        return terms, force, scale, senses

    def statics(self, chart: Chart, moment: Moment, poses: Array, pressing: Array) -> Statics:
        """`poses` and `pressing` have a line for each state. A stop that is pressed adds to the stiffness."""
        count, states = len(chart.pairs), len(poses)
        each = 1 + 2 * count
        steps = _PROBE * (np.linalg.pinv(chart.positions) * chart.units).T
        probed = (poses[:, None] + np.vstack([0 * steps[0], steps, -steps])).reshape(states * each, -1)

        def repeated(values: Rows) -> Rows:
            return np.repeat(spread(values, states), each)

        many = Moment(repeated(moment.time), [Jet(*map(repeated, jet)) for jet in moment.drivers])
        terms, force, scale, senses = self._forces(chart, many, probed)
        lines = terms.forces[:, self.system.of_sites][:, self._sites] * self._ways[:, None] * chart.units
        lines *= np.abs(lines).max(axis=2, keepdims=True) > _STILL
        total = (force + np.einsum("sk,skn->sn", np.repeat(pressing, each, axis=0), lines)).reshape(states, each, count)
        stiffness = (total[:, 1 + count :] - total[:, 1 : 1 + count]).swapaxes(1, 2) / (2 * _PROBE)
        own = Terms(*(part[::each] for part in terms))
        gaps = (own.sites[:, 0, self._sites] - self._limits) * self._ways
        scale = scale[::each] + np.abs(stiffness).max(axis=(1, 2)) / 100
        return Statics(own, force[::each], stiffness, gaps, lines[::each], np.where(scale, scale, 1.0), senses[::each])

    def settle(self, time: float, near: Rest, farthest: float = np.inf) -> Rest | None:
        """None if it cannot be assembled there, or would have to move more than `farthest`."""
        from scipy.linalg import eigh  # noqa: PLC0415 - slow to import

        freedoms, moment = self.system.freedoms, self.moment(np.array([time]))
        _, chart, pose, pressing, _ = near
        longest, before, nudges, strain, was_nudged = _LONGEST_STEP, None, [1.0, -1.0], _STRAIN, False
        last: Array | None = None
        for count in range(_MOST_STEPS):
            checkpoint()
            terms, force, stiffness, gaps, lines, scale, _ = _first(
                self.statics(chart, moment, pose[None], pressing[None])
            )
            if not np.isfinite(stiffness).all():
                if last is None or np.abs(pose - last).max() < _BALANCED:
                    return None
                pose = (pose + last) / 2  # the step went past a dead centre of its chart
                continue
            last = pose = terms.pose
            speeds = freedoms.joint_positions @ terms.jacobian * chart.units
            if np.abs(freedoms.joint_positions @ (pose - near.pose)).max() > farthest:
                return None
            if np.abs(speeds).max() > strain:
                still = np.zeros((freedoms.count, 1))
                other = freedoms.best_chart(chart.place(pose[:, None], moment.drivers, still, still).motion)
                chart, strain, before = other, _STRAIN if other is not chart else 2 * strain, None
                continue
            # A stop that is pressed holds its own direction, however unstable that would be.
            firm = 1e3 * (np.abs(stiffness).max() + scale) * lines[pressing > 0].T @ lines[pressing > 0]
            metric, even = speeds.T @ speeds, (stiffness + stiffness.T) / 2
            values, modes = eigh(even + firm, metric)
            left = float(np.linalg.norm((force + pressing @ lines) @ modes))
            if count == 0 and left < 1e-6 * scale:  # round-off may choose the side
                was_nudged = _downhill(even, metric, lines[pressing > 0], 1e3 * scale) is not None
            matrix = even + firm + (max(-values[0], 0.0) + left / longest + _NEUTRAL * scale / 100) * metric
            # What a follower load adds is no gradient, and is taken at the step that it would cause.
            twist = stiffness - even
            skewed = force - twist @ np.linalg.solve(matrix + twist, force + pressing @ lines)
            pressing = holding_forces(matrix, skewed, lines, gaps, 0 * gaps, np.full(len(gaps), np.inf))
            step = np.linalg.solve(matrix, skewed + pressing @ lines)
            length = float(np.sqrt(step @ metric @ step))
            is_seated = not (gaps < -_BALANCED).any() and not (gaps[pressing > 0] > _BALANCED).any()
            if length < _BALANCED or (left < _BALANCED * scale and is_seated):
                if (downhill := _downhill(even, metric, lines[pressing > 0], scale)) is None or not nudges:
                    return Rest(time, chart, pose, pressing, was_nudged)
                step, was_nudged = _NUDGE * nudges.pop(0) * downhill, True
            elif before is not None and step @ metric @ before < 0:  # it may be hopping over a corner in a table
                longest = max(min(longest, length) / 2, _BALANCED)
            else:
                longest = min(1.3 * longest, _LONGEST_STEP)
            before = step = step * min(1.0, _LONGEST_STEP / (length or 1.0))
            pose = pose + terms.jacobian @ (step * chart.units)
        raise self._restless(np.abs(freedoms.joint_positions @ (pose - near.pose)))

    def _restless(self, moved: Array) -> InputError:
        joints = [
            pair.name for pair, far in zip(self.system.freedoms.joints, moved, strict=True) if far > moved.max() / 2
        ]
        text = (
            f"It comes to no rest: the loads keep {listing(joints)} moving, with friction left out. "
            'Add a spring or limits there, or let it go in the mode "free".'
        )
        return refusal("no_rest", text, joints)

    def polish(
        self, chart: Chart, moment: Moment, poses: Array, pressing: Array, closed: Mask
    ) -> tuple[Statics, Array, Mask]:
        """Many good guesses at once, with the stops that are `closed` kept so. Also says which are in balance."""
        count, stops = len(chart.pairs), np.arange(len(self._stops))
        for _ in range(8):
            statics = self.statics(chart, moment, poses, pressing)
            scale, lines = statics.scale[:, None], statics.lines * closed[..., None]
            matrix = np.zeros((len(poses), count + len(stops), count + len(stops)))
            matrix[:, :count, :count] = statics.stiffness / scale[..., None] + _NEUTRAL / 100 * np.eye(count)
            matrix[:, :count, count:], matrix[:, count:, :count] = -lines.swapaxes(1, 2), lines
            matrix[:, count + stops, count + stops] = np.where(closed, 1e-14, 1.0)
            left = (statics.force + np.einsum("sk,skn->sn", pressing, lines)) / scale
            right = np.hstack([left, -statics.gaps * closed])
            is_balanced = np.abs(right).max(axis=1) < _BALANCED
            if (is_balanced | np.isnan(right).any(axis=1)).all():
                break
            matrix = np.where(np.isfinite(matrix), matrix, np.eye(len(matrix[0])))
            step = np.linalg.solve(matrix, np.nan_to_num(right)[..., None])[..., 0]
            moves = np.clip(step[:, :count], -_LONGEST_STEP, _LONGEST_STEP) * chart.units
            poses, pressing = (
                statics.terms.pose + np.einsum("scn,sn->sc", statics.terms.jacobian, moves),
                pressing + scale * step[:, count:],
            )
        return statics, pressing, is_balanced

    def stop_forces(self, pressing: Array) -> Array:
        """By site and state, in SI."""
        forces = np.zeros((len(self.system.sites.pairs), len(pressing)))
        np.add.at(forces, self._sites, (pressing * self._ways).T)
        return forces


def _downhill(stiffness: Array, metric: Array, held: Array, scale: Rows) -> Array | None:
    """The way that a balance gives way, if it is unstable with the stops that hold it."""
    from scipy.linalg import eigh, null_space  # noqa: PLC0415 - slow to import

    free = null_space(held) if len(held) else np.eye(len(metric))
    if not free.size:
        return None
    values, modes = eigh(free.T @ stiffness @ free, free.T @ metric @ free)
    mode = free @ modes[:, 0]
    return mode * np.sign(mode[np.abs(mode).argmax()]) if values[0] < -_NEUTRAL * scale else None


def _first(statics: Statics) -> Statics:
    return Statics(Terms(*(part[0] for part in statics.terms)), *(part[0] for part in statics[1:]))
