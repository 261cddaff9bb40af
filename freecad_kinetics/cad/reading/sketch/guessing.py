"""Reads a sketch before it has a driver, by trying the parameters that look like one."""

import contextlib
from collections.abc import Collection

from ....core.errors import InputError, refusal
from ....core.findings import Finding
from ...host.types import Sketch
from ..linkage_found import Reading
from .elements import Element
from .families import family
from .parameters import suspects
from .reader import read_sketch

_MOST_TRIED = 16


def _can_be_driven(reading: Reading) -> bool:
    """A wrong guess can leave a freedom that no joint measures, and so no driver can take."""
    with contextlib.suppress(InputError):
        return not reading.mobility(reading.mobility().drivable).undriven
    return False


def guess_driver(source: Sketch, blocks: Collection[Element]) -> tuple[Reading, list[str]]:
    """The linkage, and what could drive it, the likeliest first. A sketch that can be dragged needs no guess."""
    readings: dict[str, Reading] = {}  # by the parameter released, or by "" with none
    failure = None
    try:
        readings[""] = read_sketch(source, [], blocks)
    except InputError as error:
        failure = error
    for suspect in suspects(family(source, []))[:_MOST_TRIED]:
        with contextlib.suppress(InputError):
            readings[suspect.text] = read_sketch(source, [suspect], blocks)
    if not readings:
        raise refusal(
            "no_linkage",
            f"'{source.Label}' holds no linkage that can be found without a driver. {failure}",
            [source.Label],
        )

    def merit(text: str) -> tuple[int, bool]:
        # Changing a size stretches lines or bends a corner; changing the position moves the most whole links.
        reading = readings[text]
        dragging_does_as_well = text != "" and "" in readings and len(reading.links) <= len(readings[""].links)
        return len(reading.links) - 2 * reading.fillers, not dragging_does_as_well

    ranked = sorted(readings, key=merit, reverse=True)
    first_drivable = next((place for place, text in enumerate(ranked) if _can_be_driven(readings[text])), 0)
    ranked = ranked[first_drivable:]
    suggestions = [text for text in ranked if merit(text) == merit(ranked[0])][:4] if ranked[0] else []
    best = readings[ranked[0]]
    for text in suggestions:
        joint = readings[text].controls[text].joint
        best.rotary_parameters[text] = next(read.rotary for read in readings[text].joints if read.joint.name == joint)
    if suggestions:
        best.findings.insert(
            0,
            Finding(
                "guessed_driver",
                f"The links were found by releasing '{ranked[0]}', which looks like the driver.",
                [ranked[0]],
            ),
        )
    return best, suggestions
