"""Which joint a driving parameter of a sketch moves, and how far."""

from collections.abc import Mapping, Sequence

import numpy as np

from .....core.errors import listing, refusal
from .....core.vectors import Rows
from ...linkage_found import Control, Reading
from ..motion.bodies import Body, Figure
from ..motion.contacts import Contact
from ..parameters import Parameter

_NEGLIGIBLE = 1e-6  # of the steepest slope


def controls_of(
    figure: Figure, parameters: Sequence[Parameter], joints: Mapping[str, Contact], depth: Mapping[Body, int]
) -> dict[str, Control]:
    """By the text of each parameter that has one. No two take the same joint."""
    controls: dict[str, Control] = {}
    for index, parameter in enumerate(parameters):
        taken = {control.joint for control in controls.values()}
        free = {name: contact for name, contact in joints.items() if name not in taken}
        if (control := _control(figure, parameters, index, free, depth)) is not None:
            controls[parameter.text] = control
    return controls


def _control(
    figure: Figure,
    parameters: Sequence[Parameter],
    index: int,
    joints: Mapping[str, Contact],
    depth: Mapping[Body, int],
) -> Control | None:
    """The joint that moves in step with a parameter, on the geometry that the parameter dimensions."""
    own, touched = parameters[index], figure.samples.touched[index]
    lines = {element.whole for element in touched}
    nodes = {node for element in touched for node in figure.nodes_of(element)}
    scores, controls = {}, {}
    for name, contact in joints.items():
        rotary = contact.axis is None
        if contact.kind in ("parallel", "rod", "cam") or own.kind == ("length" if rotary else "angle"):
            continue
        scale = figure.size if rotary else 1.0
        position = contact.position(figure) * scale
        if own.kind != "geometric":
            slopes = figure.slopes(position)
        else:
            slopes = None if figure.is_still(position) else np.eye(len(parameters))[index] * scale
        if slopes is None or abs(slopes[index]) < _NEGLIGIBLE * np.abs(slopes).max():
            continue
        bodies = [body for body in (contact.first, contact.second) if body is not figure.ground]
        dimensioned = [any(segment.element in lines for segment in body.lines) for body in bodies]
        if own.kind != "geometric" or any(dimensioned):
            scores[name] = (all(dimensioned), any(dimensioned), contact.node in nodes, -depth[contact.first])
            controls[name] = Control(name, _per_unit(parameters, slopes, scale))
    return controls[max(scores, key=lambda name: scores[name])] if controls else None


def require_controls(reading: Reading, parameters: Sequence[Parameter]) -> None:
    for parameter in parameters:
        if parameter.text not in reading.controls:
            names = listing((read.joint.name for read in reading.joints), "or")
            which = " that the corrections leave" if reading.idle_joints else ""
            raise refusal(
                "bad_input",
                f"'{parameter.text}' does not set the position of any one joint{which}, so no motor or cylinder "
                f"could drive it. Drive a crank's angle or a slider's position, or a joint by name: {names}.",
                [parameter.owner.Label],
            )


def _per_unit(parameters: Sequence[Parameter], slopes: Rows, scale: float) -> dict[str, float]:
    per_unit = {}
    for parameter, slope in zip(parameters, slopes, strict=True):
        if abs(slope) > _NEGLIGIBLE * np.abs(slopes).max():
            # A plain number has no unit of its own, so its speed is taken as the joint's.
            ratio = np.sign(slope) if parameter.kind == "number" else slope / scale / parameter.unit
            per_unit[parameter.text] = round(float(ratio), 6)
    return per_unit
