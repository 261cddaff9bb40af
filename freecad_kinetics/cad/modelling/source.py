"""Reads an analysis's assembly, sketch or parts, with the drivers, locks and corrections that its items ask for."""

import contextlib
from dataclasses import replace
from typing import NamedTuple

from ...core.errors import InputError, refusal
from ..host.types import Assembly
from ..objects.corrections import corrections_of
from ..objects.lifecycle import require_readable
from ..objects.lookup import is_of_parts, items_of
from ..objects.properties import get
from ..objects.references import is_assembly, reference, require_same_pieces
from ..objects.types import Analysis, is_analysis, is_driver, is_ours
from ..reading.assembly.joined import Asked
from ..reading.assembly.reader import read_assembly
from ..reading.linkage_found import Reading, Reference
from ..reading.moved.reader import read_moved
from ..reading.posed.reader import read_posed
from ..reading.sketch.elements import is_sketch
from .actuation.cylinders import with_cylinders
from .cams.joints import with_cams
from .gravity import gravity_vector
from .sketch_source import driven_parameters, read_own_sketch


class ReadSource(NamedTuple):
    reading: Reading
    suggestions: list[str]  # where there is no driver yet, the dimensions or variables that could be one


def read(analysis: Analysis) -> ReadSource:
    if not is_analysis(analysis):
        raise InputError(
            f"{getattr(analysis, 'Label', analysis)!r} is not a Kinetics analysis. Make one with new_analysis."
        )
    for obj in (analysis, *items_of(analysis, is_ours)):
        require_readable(obj)
        require_same_pieces(obj, analysis)
    found = _read(analysis)
    found = found._replace(reading=with_cams(analysis, found.reading, of_lifts=False))
    reading = with_cams(analysis, with_cylinders(analysis, found.reading), of_lifts=True)
    tie = reading.missing_tie
    if tie is not None and reading.mobility().freedoms > tie.freedoms:
        raise InputError(tie.refusal)
    return found._replace(reading=reading)


def _read(analysis: Analysis) -> ReadSource:
    source, asked = analysis.Source, asked_by(analysis)
    if is_assembly(source):
        return ReadSource(_read_assembly(analysis, source, asked), [])
    if is_of_parts(analysis):
        moved = read_moved(analysis.Parts, asked, list(driven_parameters(analysis).values()))
        return ReadSource(*moved) if moved else ReadSource(read_posed(analysis.Parts, asked), [])
    if not is_sketch(source):
        text = f"'{analysis.Label}' has no assembly, sketch or parts to analyse. Set its Source, or its Parts."
        raise refusal("no_linkage", text, [analysis.Label])
    return ReadSource(*read_own_sketch(analysis, source, asked.corrections))


def asked_by(analysis: Analysis) -> Asked:
    picks = [reference(item) for item in items_of(analysis, is_driver)]
    motors = [name for item in items_of(analysis, is_ours) for name in getattr(item, "By", ())]
    return Asked(
        gravity=gravity_vector(analysis),
        pressure_angle=get(analysis, "PressureAngle"),
        driven=[*(pick.key or getattr(pick.target, "Name", pick.name) for pick in picks), *analysis.Held, *motors],
        corrections=corrections_of(analysis),
    )


def _read_assembly(analysis: Analysis, assembly: Assembly, asked: Asked) -> Reading:
    locked = [joint.Name for joint in analysis.Locked]

    def with_locks(rigid: list[str], held: list[str]) -> Reading:
        return read_assembly(assembly, replace(asked, locked=rigid, driven=[*asked.driven, *held]))

    try:
        return with_locks(locked, [])
    except InputError as error:
        if error.finding.kind != "nothing_can_move":
            raise
        # With no link left there would be no force to give. Holding a joint still is as rigid, and gives its effort.
        for last in reversed(locked):
            with contextlib.suppress(InputError):
                reading = with_locks([name for name in locked if name != last], [last])
                reading.held = [reading.joint(Reference(name=last), "").joint.name]
                return reading
        raise
