"""Names every column of a result, with its unit and its values on a batch of rows."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from ..equations.motion import Motion
from ..forces.elsewhere import actuator_speed
from ..forces.joint_forces import Forces
from ..kinematics.group_branch import Solved
from ..kinematics.jacobian import OneLoop
from ..kinematics.solving_order import SolvingOrder, Step
from ..model.cams.cam import Cam
from ..model.joints import Slider
from ..model.loads import Resistance, Spring, Torque, TorsionSpring
from ..model.mechanism import Mechanism
from ..vectors import Rows, add, dot, is_zero, times, total
from .contacts import cams_of, contact_modulus, contact_stress, pressing, pressure_angle
from .cylinders import drawn_span, outward, pistons_of, pressure

# What a column needs in order to exist on a row.
POSE, RATES, FORCES = range(3)

# Its name, unit, need and values. Building an object for each would show in a small analysis.
Column: TypeAlias = tuple[str, str, int, Rows]


def motion_columns(solving_order: SolvingOrder, motion: Motion, solved: Sequence[Solved]) -> Iterator[Column]:
    for link, body in solving_order.linkage.moving_bodies:
        name, position = body.name, motion.center(link)
        velocity, acceleration = motion.rates(link, body.center)
        yield f"{name}.x", "m", POSE, position.real
        yield f"{name}.y", "m", POSE, position.imag
        yield f"{name}.vx", "m/s", RATES, velocity.real
        yield f"{name}.vy", "m/s", RATES, velocity.imag
        yield f"{name}.ax", "m/s^2", RATES, acceleration.real
        yield f"{name}.ay", "m/s^2", RATES, acceleration.imag
        yield f"{name}.rotation", "rad", POSE, motion.value[link]
        yield f"{name}.omega", "rad/s", RATES, motion.rate[link]
        yield f"{name}.alpha", "rad/s^2", RATES, motion.acceleration[link]
    linkage = solving_order.linkage
    for pair in (
        *linkage.pairs,
        *(drive.pair for drive in linkage.drives if drive.pair.name not in linkage.scope.joints),
    ):
        position, velocity, acceleration = motion.joint_jet(pair)
        unit = "rad" if pair.rotary else "m"
        yield f"{pair.name}.position", unit, POSE, position
        yield f"{pair.name}.velocity", f"{unit}/s", RATES, velocity
        yield f"{pair.name}.acceleration", f"{unit}/s^2", RATES, acceleration
    for step, solution in zip(solving_order.steps, solved, strict=True):
        pin, closure = _middle_pin(step), solution.closure
        if pin is not None and closure and isinstance(closure.jacobian, OneLoop):
            product = closure.jacobian.product
            angle = np.arctan2(np.abs(product.imag), np.abs(product.real))
            yield f"{pin}.transmission_angle", "rad", POSE, angle
    for pair, contact in cams_of(linkage):
        yield f"{pair.name}.pressure_angle", "rad", POSE, pressure_angle(solving_order, motion, solved, pair)
        yield f"{pair.name}.curvature_radius", "m", POSE, contact.curvature_radius(motion)


def _middle_pin(step: Step) -> str | None:
    """The pin between the two links of a dyad."""
    if step.dyad is None:
        return None
    links, driven = step.group.links, [drive.pair for drive in step.group.drives]
    inner = [pair for pair in step.group.pairs if pair.first in links and pair.second in links and pair not in driven]
    if not all(pair.reactions for pair in step.group.pairs):
        return None
    return inner[0].name if len(inner) == 1 and inner[0].slides == () else None


def force_columns(mechanism: Mechanism, motion: Motion, forces: Forces) -> Iterator[Column]:
    linkage = motion.linkage
    residual = forces.applied_power
    for pair in linkage.pairs:
        name = pair.name
        force, moment = forces.wrenches[name]
        yield f"{name}.fx", "N", FORCES, force.real
        yield f"{name}.fy", "N", FORCES, force.imag
        yield f"{name}.force", "N", FORCES, abs(force)
        yield f"{name}.moment", "N*m", FORCES, moment
        if name in forces.friction_power:
            residual = add(residual, forces.friction_power[name], -1.0)
            yield f"{name}.friction_power", "W", FORCES, forces.friction_power[name]
    for drive in linkage.drives:
        effort = forces.efforts[drive.name]
        speed = total(actuator_speed(motion, pair) for pair in drive.by) if drive.by else motion.rate[drive.coordinate]
        power = effort * speed
        residual = add(residual, power)
        yield f"{drive.name}.effort", "N*m" if drive.actuators[0].rotary else "N", FORCES, effort
        yield f"{drive.name}.power", "W", FORCES, power
    for load in mechanism.loads:
        turns = isinstance(load, Torque | TorsionSpring) or (
            isinstance(load, Resistance) and linkage.pair(load.joint).rotary
        )
        yield f"{load.name}.load", "N*m" if turns else "N", RATES, forces.loads[load.name].value
    kinetic, potential = _energies(mechanism, motion, forces)
    yield "shaking_fx", "N", RATES, forces.shaking_force.real
    yield "shaking_fy", "N", RATES, forces.shaking_force.imag
    yield "shaking_force", "N", RATES, abs(forces.shaking_force)
    yield "shaking_moment", "N*m", RATES, forces.shaking_moment
    yield "kinetic_energy", "J", RATES, kinetic
    yield "potential_energy", "J", POSE, potential
    yield from _length_columns(mechanism, motion, forces)
    yield from _cam_columns(mechanism, motion, forces)
    yield "power_residual", "W", FORCES, residual


def _cam_columns(mechanism: Mechanism, motion: Motion, forces: Forces) -> Iterator[Column]:
    for pair, contact in cams_of(motion.linkage):
        cam, normal_force = mechanism.joints[motion.linkage.scope.joints[pair.name]], pressing(motion, forces, pair)
        assert isinstance(cam, Cam)
        yield f"{pair.name}.normal_force", "N", FORCES, normal_force
        if modulus := contact_modulus(mechanism, cam):
            stress = contact_stress(motion, contact, normal_force, modulus, cam.width)
            yield f"{pair.name}.contact_stress", "Pa", FORCES, stress


def _length_columns(mechanism: Mechanism, motion: Motion, forces: Forces) -> Iterator[Column]:
    """Of springs and cylinders, and the pressures of those."""
    linkage = motion.linkage
    for load in mechanism.loads:
        if isinstance(load, Spring):
            yield f"{load.name}.length", "m", POSE, load._line(motion)[0]
    has_bores = False
    for joint, pair in zip(mechanism.joints, linkage.pairs, strict=True):
        if pair.slides and (pair.is_cylinder or (isinstance(joint, Slider) and joint.bore)):
            has_bores = True
            if (span := drawn_span(linkage, pair)) is not None:
                yield f"{pair.name}.length", "m", POSE, abs(span + motion.joint_jet(pair).value * pair.effort.force)
    for drive in linkage.drives if has_bores else ():
        pressures = [
            pressure(piston, forces.efforts[drive.name] * outward(linkage, pair, motion.joint_jet(pair).value))
            for piston, pair in zip(pistons_of(mechanism, drive), drive.actuators, strict=False)
        ]
        if pressures:
            yield f"{drive.name}.pressure", "Pa", FORCES, np.max(pressures, axis=0)


def _energies(mechanism: Mechanism, motion: Motion, forces: Forces) -> tuple[Rows, Rows]:
    """Kinetic, and potential: that of the springs, and of the weight from the drawn pose."""
    kinetic, stored, gravity = 0.0, 0.0, complex(*mechanism.gravity)
    for applied in forces.loads.values():
        stored = add(stored, applied.energy)
    mass_moment: Rows = 0j
    for link, body in motion.linkage.moving_bodies:
        velocity, omega = motion.rates(link, body.center).velocity, motion.rate[link]
        if body.mass and not is_zero(velocity):
            kinetic = add(kinetic, dot(velocity, velocity), body.mass / 2)
        if body.mass and gravity:
            mass_moment = add(mass_moment, motion.center(link) - body.center, body.mass)
        kinetic = add(kinetic, times(body.inertia / 2, times(omega, omega)))
    return kinetic, add(stored, dot(gravity, mass_moment), -1.0)
