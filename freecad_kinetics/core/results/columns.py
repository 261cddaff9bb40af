"""Names every column of a result, with its unit and its values on a batch of rows."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from ..equations.motion import Motion
from ..forces.joint_forces import Forces
from ..kinematics.group_branch import Solved
from ..kinematics.jacobian import OneLoop
from ..kinematics.solving_order import Plan
from ..model.loads import Resistance, Torque, TorsionSpring
from ..model.mechanism import Mechanism
from ..vectors import Rows, add, dot, is_zero, times

# What a column needs in order to exist on a row.
POSE, RATES, FORCES = range(3)
# Owner, quantity, unit, need, values.
Column: TypeAlias = tuple[str, str, str, int, Rows]


def motion_columns(plan: Plan, motion: Motion, solved: Sequence[Solved]) -> Iterator[Column]:
    for link, (name, _, center, _) in list(enumerate(plan.linkage.bodies))[1:]:
        position, (velocity, acceleration) = motion.center(link), motion.rates(link, center)
        yield name, "x", "m", POSE, position.real
        yield name, "y", "m", POSE, position.imag
        yield name, "vx", "m/s", RATES, velocity.real
        yield name, "vy", "m/s", RATES, velocity.imag
        yield name, "ax", "m/s^2", RATES, acceleration.real
        yield name, "ay", "m/s^2", RATES, acceleration.imag
        yield name, "rotation", "rad", POSE, motion.value[link]
        yield name, "omega", "rad/s", RATES, motion.rate[link]
        yield name, "alpha", "rad/s^2", RATES, motion.acceleration[link]
    for pair in plan.linkage.pairs:
        position, velocity, acceleration = motion.joint_jet(pair)
        units = ("rad", "rad/s", "rad/s^2") if pair.rotary else ("m", "m/s", "m/s^2")
        yield pair.name, "position", units[0], POSE, position
        yield pair.name, "velocity", units[1], RATES, velocity
        yield pair.name, "acceleration", units[2], RATES, acceleration
    for (group, dyad, _), (closure, _, _) in zip(plan.steps, solved, strict=True):
        driven = [drive.pair for drive in group.drives]
        inner = [p for p in group.pairs if p.first in group.links and p.second in group.links and p not in driven]
        if dyad and len(inner) == 1 and inner[0].slides == () and closure and isinstance(closure.jacobian, OneLoop):
            product = closure.jacobian.product
            yield (
                inner[0].name,
                "transmission_angle",
                "rad",
                POSE,
                np.arctan2(np.abs(product.imag), np.abs(product.real)),
            )


def force_columns(mechanism: Mechanism, motion: Motion, forces: Forces) -> Iterator[Column]:
    linkage = motion.linkage
    residual = forces.applied_power
    for pair in linkage.pairs:
        force, moment = forces.wrenches[pair.name]
        yield pair.name, "fx", "N", FORCES, force.real
        yield pair.name, "fy", "N", FORCES, force.imag
        yield pair.name, "force", "N", FORCES, abs(force)
        yield pair.name, "moment", "N*m", FORCES, moment
        if pair.name in forces.friction_power:
            residual = add(residual, forces.friction_power[pair.name], -1.0)
            yield pair.name, "friction_power", "W", FORCES, forces.friction_power[pair.name]
    for name, pair, coordinate in linkage.drives:
        power = forces.efforts[name] * motion.rate[coordinate]
        residual = add(residual, power)
        yield name, "effort", "N*m" if pair.rotary else "N", FORCES, forces.efforts[name]
        yield name, "power", "W", FORCES, power
    kinetic, potential, gravity = 0.0, 0.0, complex(*mechanism.gravity)
    for load in mechanism.loads:
        turns = isinstance(load, Torque | TorsionSpring) or (
            isinstance(load, Resistance) and linkage.pair(load.joint).rotary
        )
        potential = add(potential, forces.loads[load.name].energy)
        yield load.name, "load", "N*m" if turns else "N", RATES, forces.loads[load.name].value
    mass_moment: Rows = 0j
    for link, (_, mass, center, inertia) in list(enumerate(linkage.bodies))[1:]:
        velocity, omega = motion.rates(link, center)[0], motion.rate[link]
        if mass and not is_zero(velocity):
            kinetic = add(kinetic, dot(velocity, velocity), mass / 2)
        if mass and gravity:
            mass_moment = add(mass_moment, motion.center(link) - center, mass)
        kinetic = add(kinetic, times(inertia / 2, times(omega, omega)))
    yield "", "shaking_fx", "N", RATES, forces.shaking_force.real
    yield "", "shaking_fy", "N", RATES, forces.shaking_force.imag
    yield "", "shaking_force", "N", RATES, abs(forces.shaking_force)
    yield "", "shaking_moment", "N*m", RATES, forces.shaking_moment
    yield "", "kinetic_energy", "J", RATES, kinetic
    yield "", "potential_energy", "J", POSE, add(potential, dot(gravity, mass_moment), -1.0)
    yield "", "power_residual", "W", FORCES, residual
