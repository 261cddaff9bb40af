"""Reads an analysis's sketch, with the drivers and blocks that its items ask for."""

from dataclasses import replace

from ...core.errors import InputError, refusal
from ..host.types import Sketch
from ..objects.lookup import items_of
from ..objects.properties import get
from ..objects.references import as_parameter, is_assembly, reference
from ..objects.types import Analysis, is_cam, is_driver, is_link_properties, is_ours
from ..reading.corrections import Corrections
from ..reading.linkage_found import Reading
from ..reading.sketch.asked import Asked, require_valid_picks
from ..reading.sketch.declared import read_declared
from ..reading.sketch.elements import Element, from_key, is_sketch
from ..reading.sketch.families import are_parallel
from ..reading.sketch.guessing import guess_driver
from ..reading.sketch.parameters import Parameter
from ..reading.sketch.reader import corrected_import, read_sketch
from ..reading.sketch.short_names import give_short_names
from .resolver import blaming


def read_own_sketch(analysis: Analysis, source: Sketch, corrections: Corrections) -> tuple[Reading, list[str]]:
    """With what could drive it, if it has no driver yet."""
    asked = Asked(
        blocks=_blocks(analysis),
        sketches=_further_sketches(analysis, source),
        corrections=corrections,
        weighs_shapes=analysis.WeighShapes,
        finds_cams=analysis.FindCams or bool(items_of(analysis, is_cam)),
        pressure_angle=get(analysis, "PressureAngle"),
    )
    require_valid_picks(source, asked)
    if analysis.Declared:
        return corrected_import(read_declared(source, analysis.Declared), asked), []
    try:
        reading, suggestions = _read(analysis, source, asked)
    except InputError as error:
        if asked.finds_cams or error.finding.kind != "unmodelled_tie":
            raise
        # What cannot be read without cams has no earlier joints to keep.
        reading, suggestions = _read(analysis, source, replace(asked, finds_cams=True))
    titles = [getattr(item, "Title", "") or item.Label for item in items_of(analysis, is_ours)]
    give_short_names(reading, analysis.ShortNames, titles)
    return reading, suggestions


def _read(analysis: Analysis, source: Sketch, asked: Asked) -> tuple[Reading, list[str]]:
    if parameters := driven_parameters(analysis):
        return read_sketch(source, list(parameters.values()), asked), []
    return guess_driver(source, asked)


def _further_sketches(analysis: Analysis, source: Sketch) -> list[Sketch]:
    sketches = []
    for part in analysis.Parts:
        if not is_sketch(part):
            text = f"'{part.Label}' is no sketch. To weigh it with a link of '{source.Label}', weld it to that link."
            raise refusal("bad_input", text, [part.Label])
        if not are_parallel(source, part):
            text = f"'{part.Label}' is not parallel to '{source.Label}'. Name only sketches that are."
            raise refusal("out_of_plane", text, [part.Label])
        sketches.append(part)
    return sketches


def driven_parameters(analysis: Analysis) -> dict[str, Parameter]:
    """Of a sketch or of parts, by the name of the driver that is on each."""
    parameters: dict[str, Parameter] = {}
    if is_assembly(analysis.Source) or analysis.Declared:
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
