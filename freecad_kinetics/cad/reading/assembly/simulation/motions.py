"""FreeCAD 1.1's simulations: each Motion prescribes a joint by a formula in time."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from .....core.errors import InputError
from .....core.findings import Finding
from .....core.inner import motion_at
from .....core.laws.drivers import Driver
from .....core.laws.formula import Formula
from .....core.vectors import Array
from .....core.wording import numeral
from ....host.types import AssemblyJoint, DocumentObject, Group, Motion, is_motion, is_simulation
from ....host.versions import joint_value
from ...linkage_found import Reading
from ..planar.joints import Gauge
from .formula import translate

_LONGEST_STEP = 1.0  # seconds: FreeCAD's solver takes steps of its own between frames that are further apart
_MOST_STEPS = 100_000  # to check


def _joint_of(motion: Motion) -> DocumentObject | None:
    linked = getattr(motion, "Joint", None)
    joint: DocumentObject | None = linked[0] if isinstance(linked, tuple) else linked
    return joint


def _motions_in(simulation: Group, names: set[str]) -> dict[Motion, DocumentObject]:
    """Those that move a joint of one of these names, each with its joint."""
    motions = {}
    for motion in filter(is_motion, simulation.Group):
        joint = _joint_of(motion)
        if joint is not None and joint.Name in names and motion.Formula.strip():
            motions[motion] = joint
    return motions


def add_motions(reading: Reading, joints: list[AssemblyJoint], gauges: Mapping[str, Gauge]) -> None:
    names = {joint.Name for joint in joints}
    simulations = [obj for obj in joints[0].Document.Objects if is_simulation(obj) and _motions_in(obj, names)]
    if not simulations:
        return
    simulation = simulations[0]
    motions = _motions_in(simulation, names)
    start, end, step = (joint_value(simulation, name) for name in ("aTimeStart", "bTimeEnd", "cTimeStepOutput"))
    if end > start:
        reading.motion_span = (end - start, round((end - start) / step) + 1 if 0 < step <= end - start else 361)
    reading.inputs += [simulation, *motions]
    if len(simulations) > 1:
        reading.findings.append(
            Finding(
                "several_simulations",
                f"The assembly has several simulations. Only the first, '{simulation.Label}', is read.",
                [simulation.Label],
            )
        )
    solver_step = min(step, _LONGEST_STEP) if step > 0 else _LONGEST_STEP
    steps = solver_step * np.arange(min(max(end - start, 0.0) / solver_step + 1e-9, _MOST_STEPS) // 1 + 1)
    for motion, joint in motions.items():
        gauge = gauges.get(joint.Name)
        try:
            if gauge is None or gauge.rotary != (motion.MotionType == "Angular"):
                raise InputError(f"'{joint.Label}' does not move that way in the plane.")
            if any(driver.joint == gauge.joint for driver in reading.motions):
                raise InputError(f"An earlier motion moves '{joint.Label}' already. Delete one of them.")
            driver, remarks = _driver(motion.Formula, gauge, start, steps)
        except InputError as error:
            reading.unused_motions.append(
                Finding("unused_motion", f"The motion '{motion.Label}' is not used. {error}", [motion.Label])
            )
            reading.findings.append(reading.unused_motions[-1])
        else:
            reading.motions.append(driver)
            reading.findings += [
                Finding("motion_differs", f"The motion '{motion.Label}': {remark}", [motion.Label, driver.joint])
                for remark in remarks
            ]


def _driver(text: str, gauge: Gauge, start_time: float, steps: Array) -> tuple[Driver, list[str]]:
    """With what the user should know of it. `steps` are the times since the start at which FreeCAD solves."""
    try:
        translation = translate(text, gauge.drawn, start_time)
    except InputError as error:
        raise InputError(f"Its formula is '{text}'. {error}") from None
    values, _, _ = motion_at(Formula(translation.text), steps)
    if not np.isfinite(values).all():
        raise InputError(
            f"Its formula '{text}' has no value at {numeral(start_time + steps[~np.isfinite(values)][0])} s. "
            "Change it, or the simulation's start and end."
        )
    drawn, remarks = gauge.drawn, translation.assumptions
    if gauge.rotary:  # get to the formula's first angle the short way round
        drawn += math.tau * round((values[0] - drawn) / math.tau)
        remarks += _half_turns(values - drawn)
    motion = Formula(translation.text, gauge.scale)
    return Driver(name=gauge.joint, joint=gauge.joint, start=-drawn * gauge.scale, motion=motion), remarks


def _half_turns(angles: Array) -> Iterator[str]:
    """FreeCAD's solver cannot tell an angle from its opposite, and takes the one nearer to the pose before."""
    if abs(angles[0]) > math.pi / 2:
        yield (
            f"it starts {numeral(abs(math.degrees(angles[0])), 4)}° from the saved pose, so FreeCAD animates it half a "
            "turn away from its formula. Kinetics follows the formula. To make them agree, turn the joint to within "
            f"90° of that start, or add {-angles[0]:.6f} to the formula to start as saved."
        )
    turns = np.diff(angles)
    if (np.cos(turns) < 0).any():
        yield (
            f"it turns up to {numeral(math.degrees(np.abs(turns).max()), 4)}° in one time step, so FreeCAD's animation "
            "can slip half a turn away from its formula. Kinetics follows the formula. To make them agree, give the "
            "simulation a step that turns it less than 90°."
        )
