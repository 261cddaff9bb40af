"""From parts that expressions place to links and joints in a plane."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....core.errors import InputError, listing, refusal
from ....core.findings import Finding
from ...host.types import DocumentObject
from ..assembly.joined import Asked, finish
from ..linkage_found import MissingTie, Reading
from ..parts.posed import path_to
from ..parts.shown import is_assembly4
from ..parts.tree import FRAME
from ..posed.proposing import Proposal
from ..posed.reader import PosedParts
from ..sketch.parameters import Parameter
from .joining import broken_pin, joints_shown, welded
from .planar import PlanarMotion
from .sampling import Samples, sample
from .tying import Travels
from .variables import has_conditions, posing_variables


def _samples(parts: PosedParts, variables: Sequence[Parameter]) -> Samples:
    """As seen from the ground, where the user has named one."""
    samples = sample(parts.objects, parts.survey, variables)
    if ground := sorted(parts.corrections.ground):
        back = np.linalg.inv(samples.motions[ground[0]])
        samples.motions = {part: back @ motions for part, motions in samples.motions.items()}
    return samples


def _moving_variables(samples: Samples, variables: Sequence[Parameter]) -> int:
    """How many of them move anything."""
    alone = np.count_nonzero(samples.changes, axis=1) == 1
    moves = np.any(
        [np.abs(motions - np.eye(4)).max(axis=(1, 2)) > 1e-7 for motions in samples.motions.values()], axis=0
    )
    return sum(bool((alone & moves & (samples.changes[:, index] != 0)).any()) for index in range(len(variables)))


def _untied(reading: Reading, freedoms: int, cause: str) -> MissingTie:
    text = (
        f"The expressions on {cause} tie the links in a way that no pin, slider, gear or rack does, so "
        "the forces in that tie are unknown. Add the joint that does it, or give each freedom a driver of its own: "
        f"{listing(reading.mobility().drivable, 'or')}."
    )
    return MissingTie(freedoms, Finding("unmodelled_tie", text, [link.name for link in reading.links]))


def _read(objects: list[DocumentObject], asked: Asked, variables: Sequence[Parameter]) -> Reading:
    shown = [variable.shown for variable in variables]
    cause, unmoved = listing(shown), PosedParts(objects, asked)
    samples = _samples(unmoved, variables)
    motion = PlanarMotion(samples, unmoved.survey, asked.gravity)
    motion.require_planar(shown)
    if len(motion.bodies) == 1:
        raise refusal("nothing_can_move", f"No part moves with {cause}. Drive another variable, or a joint.")
    parts = PosedParts(objects, asked, still={*motion.bodies[0]} - {FRAME})
    survey, corrections, wishes = parts.survey, parts.corrections, parts.wishes([])
    shaped = Proposal(unmoved.survey, motion.plane.normal, wishes)
    if (fault := broken_pin(motion, shaped, wishes, cause)) is not None:
        raise fault
    welder = welded(survey, motion, wishes, cause)
    found = corrections.without_replaced([*welder.connections, *joints_shown(survey, motion, shaped, wishes, cause)])
    given = corrections.connections(motion.plane.normal, asked.gravity)
    reading = parts.reading([*given, *found], motion.plane.normal, welder.welds)
    reading.inputs += [variable.owner for variable in variables]
    # A joint that the user adds between parts that move as one is a freedom that no variable has.
    added = sum(motion.are_one(*join.parts) for join in corrections.joins if join.given.kind != "weld")
    freedoms, travels = _moving_variables(samples, variables) + added, Travels(reading, motion)
    travels.add_ties(freedoms, cause, asked.pressure_angle)
    reading.controls = travels.controls(variables, samples.changes)
    rotary = {read.joint.name: read.rotary for read in reading.joints}
    reading.rotary_parameters = {text: rotary[control.joint] for text, control in reading.controls.items()}
    finish(reading, [*asked.driven, *(control.joint for control in reading.controls.values())])
    reading.missing_tie = _untied(reading, max(freedoms, len(asked.driven)), cause)
    if freedoms < len(asked.driven) and reading.mobility().freedoms > freedoms:
        text = (
            f"The expressions on {cause} tie links that now have a driver each, so the forces in that tie are left "
            "out. If a joint does the tying, add it, and take a driver away."
        )
        reading.findings.append(Finding("assumed_tie", text))
    reading.findings.append(Finding("from_motion", f"The links and joints are those that changing {cause} shows."))
    if has_conditions(objects, list(variables)):
        text = (
            f"An expression on {cause} has cases, and only the one of the saved pose was read. "
            "Parts that move only in another are taken as fixed."
        )
        reading.findings.append(Finding("assumed_tie", text))
    return reading


def _is_a_motion(objects: list[DocumentObject], asked: Asked, variable: Parameter) -> bool:
    """Whether it moves the parts as joints would. A crank's radius shifts the rod away from the crank instead."""
    with contextlib.suppress(InputError):
        return _read(objects, replace(asked, driven=()), [variable]).mobility().freedoms == 1
    return False


def _without_sizes(objects: list[DocumentObject], asked: Asked, variables: list[Parameter]) -> list[Parameter]:
    """All of them, if none is a motion by itself."""
    motions = [each for each in variables if _is_a_motion(objects, asked, each)] if len(variables) > 1 else []
    return motions or variables


def read_moved(
    objects: list[DocumentObject], asked: Asked, driven: Sequence[Parameter]
) -> tuple[Reading, list[str]] | None:
    """With the variable to drive, if none is driven yet. None if no variable poses the parts as a mechanism."""
    if driven:
        has_other_drivers = len(asked.driven) > len(driven)
        others = _without_sizes(objects, asked, posing_variables(objects)) if has_other_drivers else []
        reading = _read(objects, asked, list({each.text: each for each in (*others, *driven)}.values()))
        for variable in (variable for variable in driven if variable.text not in reading.controls):
            raise refusal(
                "bad_input",
                f"'{variable.shown}' does not set the position of any one joint, so no motor or cylinder could drive "
                f"it. Drive a joint by name: {listing((read.joint.name for read in reading.joints), 'or')}.",
                [variable.owner.Label],
            )
        return reading, []
    if not (variables := _without_sizes(objects, asked, posing_variables(objects))):
        return None
    try:
        reading = _read(objects, asked, variables)
    except InputError as error:
        # Such a variable only poses a part or two. And once the user names a ground, the shapes may do better.
        is_no_motion = error.finding.kind in ("nothing_can_move", "not_recomputed", "bad_input")
        is_partial = error.finding.kind == "open_joint" and not any(map(is_assembly4, path_to(objects[0])))
        if is_no_motion or is_partial or asked.corrections.ground:
            return None
        raise
    return reading, list(reading.controls) if len(variables) == 1 and not asked.driven else []
