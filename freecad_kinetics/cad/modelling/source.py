"""Reads an analysis's assembly or sketch, with the drivers, locks and blocks that its items ask for."""

import contextlib
from typing import NamedTuple

from ...core.errors import InputError, refusal
from ..host.types import Assembly
from ..objects.lifecycle import require_readable
from ..objects.lookup import items_of
from ..objects.properties import get
from ..objects.references import as_parameter, is_assembly, reference
from ..objects.types import Analysis, is_analysis, is_driver, is_link_properties, is_ours
from ..reading.assembly.reader import read_assembly
from ..reading.linkage_found import Reading, Reference
from ..reading.sketch.declared import read_declared
from ..reading.sketch.elements import Element, from_key, is_sketch
from ..reading.sketch.guessing import guess_driver
from ..reading.sketch.parameters import Parameter
from ..reading.sketch.reader import read_sketch
from .gravity import gravity_vector
from .resolver import blaming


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
    if analysis.Declared:
        return ReadSource(read_declared(source, analysis.Declared), [])
    blocks = _blocks(analysis)
    if parameters := driven_parameters(analysis):
        return ReadSource(read_sketch(source, list(parameters.values()), blocks), [])
    return ReadSource(*guess_driver(source, blocks))


def driven_parameters(analysis: Analysis) -> dict[str, Parameter]:
    """Of a sketch, by the name of the driver that is on each."""
    parameters: dict[str, Parameter] = {}
    if not is_sketch(analysis.Source) or analysis.Declared:
        return parameters
    for item in items_of(analysis, is_driver):
        with blaming(item):
            if (parameter := as_parameter(reference(item))) is None:
                continue
            if any(parameter.text == other.text for other in parameters.values()):
                raise refusal("surplus_driver", f"Two drivers are on '{parameter.text}'. Delete '{item.Label}'.")
            parameters[item.Name] = parameter
    return parameters


def _blocks(analysis: Analysis) -> list[Element]:
    """The points of a sketch that are given a mass."""
    blocks = []
    for item in items_of(analysis, is_link_properties):
        element = from_key(analysis.Document, item.Key)
        if element is not None and element.position and not item.CenterHere:
            blocks.append(element)
    return blocks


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
