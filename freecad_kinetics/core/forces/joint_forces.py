"""Joint forces and driver efforts on a batch of rows: group by group, last group first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from ..equations.contacts import RoundContact
from ..equations.linkage import Pair, SideLoad, Wrench
from ..equations.motion import Loading
from ..equations.whole_system import Reactions, WholeSystem
from ..kinematics.group_branch import Solved
from ..kinematics.solving_order import SolvingOrder
from ..model.loads import Applied, Instant, Load
from ..model.mechanism import Mechanism
from ..vectors import Mask, Rows, add, cross, dot, is_zero, spread, times, weighted
from .elsewhere import EffortsElsewhere
from .free_bodies import GroupSystem
from .friction import solve_side_loads

_System: TypeAlias = GroupSystem | WholeSystem | EffortsElsewhere


@dataclass
class Forces:
    wrenches: dict[str, Wrench] = field(default_factory=dict)
    efforts: dict[str, Rows] = field(default_factory=dict)
    loads: dict[str, Applied] = field(default_factory=dict)
    friction_power: dict[str, Rows] = field(default_factory=dict)
    locked: dict[str, Mask] = field(default_factory=dict)
    wedges: dict[str, Mask] = field(default_factory=dict)
    shaking_force: Rows = 0j
    shaking_moment: Rows = 0.0
    applied_power: Rows = 0.0  # of gravity, the loads and inertia
    clearance: Rows | None = None  # of the whole system, where that was solved as one
    leverage: Rows | None = None  # of the efforts, where they act elsewhere


def solve_forces(
    mechanism: Mechanism,
    solving_order: SolvingOrder,
    instant: Instant,
    solved: Sequence[Solved],
    whole: bool,
    more: Sequence[Load] = (),
    with_friction: bool = True,
) -> Forces:
    """With `whole`, all links are solved as one system, as redundant joints require.

    `more` loads are added. Friction that is known already can be among those.
    """
    motion, linkage, forces = instant.motion, solving_order.linkage, Forces()
    loading = _known_loads(mechanism, instant, forces, more)
    if linkage.has_effort_elsewhere:
        moved = EffortsElsewhere(motion)
        forces.clearance, forces.leverage = moved.clearance, moved.leverage
        _balance(moved, instant, loading, forces, with_friction)
        return forces
    if whole:
        system = WholeSystem(motion, range(1, len(linkage.bodies)), linkage.pairs, linkage.drives)
        forces.clearance = system.clearance
        _balance(system, instant, loading, forces, with_friction)
        return forces
    forces.wrenches = {pair.name: Wrench(0j, 0.0) for pair in linkage.loose}
    for step, solution in zip(reversed(solving_order.steps), reversed(solved), strict=True):
        group = step.group
        # A tooth or a belt pushes where the tree of joints does not reach.
        if not (group.has_only_lower_pairs or group.hangs_on_lower_pairs):
            _balance(
                WholeSystem(motion, group.links, group.pairs, group.drives), instant, loading, forces, with_friction
            )
        else:
            _balance(GroupSystem(motion, group, solution.closure), instant, loading, forces, with_friction)
    return forces


def _known_loads(mechanism: Mechanism, instant: Instant, forces: Forces, more: Sequence[Load]) -> Loading:
    """Weight, the loads, and by d'Alembert's principle the inertia forces and couples."""
    motion = instant.motion
    loading = Loading(motion)
    gravity = complex(*mechanism.gravity)
    moving, is_dynamic = list(motion.linkage.moving_bodies), mechanism.settings._has_inertia
    for link, body in moving:
        inertia_force, inertia_couple = 0j, 0.0
        if is_dynamic:
            inertia_force = times(-body.mass, motion.rates(link, body.center).acceleration)
            inertia_couple = times(-body.inertia, motion.acceleration[link])
            forces.shaking_force = add(forces.shaking_force, inertia_force)
            forces.shaking_moment = add(forces.shaking_moment, inertia_couple)
            if not is_zero(inertia_force):
                forces.shaking_moment = add(forces.shaking_moment, cross(motion.center(link), inertia_force))
        loading.apply(link, add(inertia_force, body.mass * gravity), inertia_couple)
    for load in (*mechanism.loads, *more):
        applied = forces.loads[load.name] = load._value(instant)
        for push in load._pushes(motion, applied.value):
            loading.apply(push.link, push.force, push.moment, push.at)
    for link, body in moving:
        power = times(loading.moment[link], motion.rate[link])
        if not is_zero(loading.force[link]):
            power = add(power, dot(loading.force[link], motion.rates(link, body.center).velocity))
        forces.applied_power = add(forces.applied_power, power)
    return loading


def _balance(system: _System, instant: Instant, loading: Loading, forces: Forces, with_friction: bool) -> None:
    """Solve one system, and pass its reactions on to the links before it."""
    motion, own = instant.motion, frozenset(system.links)
    reactions = system.solve(loading)
    loaded = [(pair, side) for pair in system.pairs if pair.side_load for side in bearings(pair.side_load)]
    if not with_friction:
        loaded = [(pair, side) for pair, side in loaded if not side.is_friction]
    sides = dict(_side_loads(system, loaded, instant, reactions, reactions, forces)) if loaded else {}
    if sides and any(_rubs_on_either_wall(pair) for pair in sides):
        # Friction elsewhere may press a follower to the other wall of its groove.
        trial = loading.copy()
        for pair, side in sides.items():
            trial.apply_across(pair, *side)
        sides = dict(_side_loads(system, loaded, instant, reactions, system.solve(trial), forces))
    if sides:
        for pair, side in sides.items():
            loading.apply_across(pair, *side)
        reactions = system.solve(loading)
    for pair in system.pairs:
        wrench = reactions.wrenches[pair.name]
        loading.apply_across(pair, wrench.force, wrench.moment, own)
        extra = sides.get(pair)
        forces.wrenches[pair.name] = Wrench(*map(add, wrench, extra)) if extra else wrench
    for drive in system.drives:
        pair = drive.pair
        effort = forces.efforts[drive.name] = reactions.efforts[drive.name]
        if pair.links - own - {0}:
            force = times(effort, motion.turned(pair.frame, pair.effort.force))
            loading.apply_across(pair, force, times(effort, pair.effort.moment), skip=own)


def _rubs_on_either_wall(pair: Pair) -> bool:
    return isinstance(pair.contact, RoundContact) and pair.contact.holds_both_ways and pair.contact.radius > 0


def side_unit(instant: Instant, pair: Pair, side: SideLoad, force: Rows) -> tuple[Wrench, Rows]:
    """With the speed that it works against."""
    motion = instant.motion
    if pair.contact:
        return pair.contact.side_unit(motion, pair, force, instant.sense)
    sign = -instant.sense(pair) if side.is_friction else 1.0
    speed = sign * weighted(pair.position, motion.rate) if side.is_friction else 0.0
    return Wrench(times(sign, motion.turned(pair.frame, side.unit.force)), times(sign, side.unit.moment)), speed


def bearings(side: SideLoad) -> list[SideLoad]:
    """Each end of a guide takes half of its normal force, and one force of the couple that holds its moment."""
    if not side.length:
        return [side]
    assert side.gauge is not None
    return [side._replace(gauge=Wrench(side.gauge.force / 2, end / side.length)) for end in (-1, 1)]


def _side_loads(
    system: _System,
    loaded: Sequence[tuple[Pair, SideLoad]],
    instant: Instant,
    plain: Reactions,
    likely: Reactions,
    forces: Forces,
) -> Iterator[tuple[Pair, Wrench]]:
    """`plain` are the reactions with no side loads. `likely` ones say which wall of a groove is pressed."""
    motion = instant.motion

    def gauge(pair: Pair, side: SideLoad, reactions: Reactions) -> Rows:
        force, moment = reactions.wrenches[pair.name]
        if side.gauge is not None:
            along = dot(motion.turned(pair.frame, side.gauge.force), force) if side.gauge.force else 0.0
            force = add(along, times(side.gauge.moment, moment))
        return spread(force, motion.rows)

    units, responses, speeds = [], [], {}
    for pair, side in loaded:
        unit, speeds[pair] = side_unit(instant, pair, side, likely.wrenches[pair.name].force)
        units.append(unit)
        trial = Loading(motion)
        trial.apply_across(pair, *units[-1])
        response = system.solve(trial)
        responses.append([gauge(*other, response) for other in loaded])
    solution = solve_side_loads(
        np.array([gauge(pair, side, plain) for pair, side in loaded]),
        np.array(responses).swapaxes(0, 1),
        np.array([side.factor for _, side in loaded]),
        np.array([side.floor for _, side in loaded]),
        np.array([[pair is other for other, _ in loaded] for pair, _ in loaded]),
    )
    parts: dict[Pair, list[int]] = {}
    for index, (pair, _) in enumerate(loaded):
        parts.setdefault(pair, []).append(index)
    for pair, own in parts.items():
        (_, side), unit, magnitude = loaded[own[0]], units[own[0]], solution.magnitudes[own].sum(axis=0)
        forces.locked[pair.name] = np.logical_or.reduce(solution.locked[own])
        forces.wedges[pair.name] = np.logical_or.reduce(solution.wedges[own])
        if side.is_friction:
            forces.friction_power[pair.name] = magnitude * np.abs(speeds[pair])
        yield pair, Wrench(times(magnitude, unit.force), times(magnitude, unit.moment))
