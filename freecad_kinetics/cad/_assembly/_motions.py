"""FreeCAD 1.1's simulations: each Motion prescribes a joint by a formula in time."""

import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core._drivers import Driver
from ...core._errors import InputError
from ...core._formula import Formula
from .._reading import Reading
from ._mates import value_of
from ._planar_joints import Gauge


def _joint_of(motion: Any) -> Any:
    joint = getattr(motion, "Joint", None) if hasattr(motion, "MotionType") else None
    return joint[0] if isinstance(joint, tuple) else joint


def add_motions(reading: Reading, joints: list[Any], gauges: Mapping[str, Gauge]) -> None:
    names = {joint.Name for joint in joints}
    simulations = [
        (obj, motions)
        for obj in joints[0].Document.Objects
        if hasattr(obj, "bTimeEnd")
        and (motions := [m for m in obj.Group if getattr(_joint_of(m), "Name", None) in names and m.Formula.strip()])
    ]
    if not simulations:
        return
    simulation, motions = simulations[0]
    start, end, step = (value_of(simulation, name) for name in ("aTimeStart", "bTimeEnd", "cTimeStepOutput"))
    if end > start:
        reading.motion_span = (end - start, round((end - start) / step) + 1 if 0 < step <= end - start else 361)
    reading.inputs += [simulation, *motions]
    if len(simulations) > 1:
        reading.warnings.append(f"The assembly has several simulations. Only the first, '{simulation.Label}', is read.")
    for motion in motions:
        joint = _joint_of(motion)
        gauge = gauges.get(joint.Name)
        try:
            if gauge is None or gauge.rotary != (motion.MotionType == "Angular"):
                raise InputError(f"'{joint.Label}' does not move that way in the plane.")
            reading.motions.append(_driver(motion.Formula, gauge, start))
        except InputError as error:
            reading.warnings.append(f"The motion '{motion.Label}' is not used. {error}")


def _driver(text: str, gauge: Gauge, start_time: float) -> Driver:
    text = re.sub(r"(?i)\binitialValue\b", f"({gauge.drawn!r})", text)
    text = re.sub(r"(?i)\barc(sin|cos|tan)\b", r"a\1", text)
    if start_time:
        text = re.sub(r"(?i)\btime\b", f"(time + {start_time!r})", text)
    drawn = gauge.drawn
    if gauge.rotary:  # get to the formula's first angle the short way round
        first = float(Formula(text)._motion(np.zeros(1))[0][0])
        drawn += math.tau * round((first - drawn) / math.tau) if math.isfinite(first) else 0.0
    return Driver(name=gauge.joint, joint=gauge.joint, start=-drawn * gauge.scale, motion=Formula(text, gauge.scale))
