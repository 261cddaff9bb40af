"""Reads an analysis's assembly or sketch, with the drivers, locks and blocks that its items ask for."""

import contextlib
from typing import NamedTuple

from ...core.errors import InputError, refusal
from ..host.types import Assembly
from ..objects.lifecycle import require_readable
from ..objects.lookup import items_of
from ..objects.properties import get
from ..objects.references import is_assembly, reference
from ..objects.types import Analysis, is_analysis, is_driver, is_ours
from ..reading.assembly.reader import read_assembly
from ..reading.corrections import Corrections
from ..reading.linkage_found import Reading, Reference
from ..reading.sketch.elements import is_sketch
from .gravity import gravity_vector
from .sketch_source import read_own_sketch


class ReadSource(NamedTuple):
    reading: Reading
    suggestions: list[str]  # where a sketch has no driver yet, what could drive it


def read(analysis: Analysis) -> ReadSource:
    if not is_analysis(analysis):
        raise InputError(
            f"{getattr(analysis, 'Label', analysis)!r} is not a Kinetics analysis. Make one with new_analysis."
        )
    for obj in (analysis, *items_of(analysis, is_ours)):
        require_readable(obj)
    source = analysis.Source
    if is_assembly(source):
        return ReadSource(_read_assembly(analysis, source), [])
    if not is_sketch(source):
        text = f"'{analysis.Label}' has no assembly or sketch to analyse. Set its Source."
        raise refusal("no_linkage", text, [analysis.Label])
    return ReadSource(*read_own_sketch(analysis, source, Corrections()))


def _read_assembly(analysis: Analysis, assembly: Assembly) -> Reading:
    picks = [reference(item) for item in items_of(analysis, is_driver)]
    driven = {pick.key or getattr(pick.target, "Name", "") for pick in picks} | set(analysis.Held)
    locked = [joint.Name for joint in analysis.Locked]

    def with_locks(rigid: list[str], held: list[str]) -> Reading:
        gravity, pressure_angle = gravity_vector(analysis), get(analysis, "PressureAngle")
        return read_assembly(assembly, rigid, {*driven, *held}, gravity, pressure_angle)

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
