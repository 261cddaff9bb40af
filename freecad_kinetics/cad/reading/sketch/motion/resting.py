"""Finds a second mechanism among the lines that stayed still, where only its own driving dimension holds it."""

import contextlib
from typing import NamedTuple

from .....core.errors import InputError
from ..asked import Asked
from ..elements import Element, operands
from ..parameters import Parameter, lengths, suspects
from .judging import turning_links
from .tracing import Traced, trace

_MOST_TRIED = 8


class Resting(NamedTuple):
    lines: list[Element]
    driver: Parameter


def resting_mechanisms(traced: Traced, asked: Asked) -> list[Resting]:
    still = {line.element for line in traced.figure.ground.segments if line.drawn}
    if not any(line.is_solid for line in traced.figure.ground.segments):
        return []
    found = []
    for candidate in holding_parameters(traced, still):
        with contextlib.suppress(InputError):
            if lines := _set_free(traced, trace(traced.source, [*traced.trial.parameters, candidate], asked), still):
                found.append(Resting(lines, candidate))
                still = still - set(lines)
    return found


def holding_parameters(traced: Traced, lines: set[Element]) -> list[Parameter]:
    """Those that may be what keeps the lines still, the likeliest first."""
    sketches, driven = traced.trial.sketches, {parameter.text for parameter in traced.trial.parameters}
    strokes = [length for length in lengths(sketches) if length.is_named_as_stroke]
    turns = [suspect for suspect in suspects(sketches) if suspect.kind != "length" or suspect.is_named_as_stroke]
    return [other for other in (*strokes, *turns) if other.text not in driven and may_hold(other, lines)][:_MOST_TRIED]


def may_hold(candidate: Parameter, still: set[Element]) -> bool:
    if candidate.constraint is None:
        return True
    constraint = candidate.sketch.Constraints[candidate.constraint]
    return any(element.whole in still for element in operands(candidate.owner.Name, constraint))


def _set_free(before: Traced, after: Traced, still: set[Element]) -> list[Element]:
    """The lines that now move as a linkage of their own. A frame that tilts takes the first linkage with it."""
    freed = [body for body in after.links if any(line.element in still for line in body.lines)]
    contacts = [contact for contact in after.contacts if contact.first in freed or contact.second in freed]
    is_apart = all(body in freed or body is after.figure.ground for contact in contacts for body in contact.bodies)
    if not is_apart or len(after.links) - len(freed) != len(before.links):
        return []
    if len(after.figure.fillers) > len(before.figure.fillers) or any(each.kind == "parallel" for each in contacts):
        return []
    turning = [body for body in turning_links(after) if body in freed and any(line.is_solid for line in body.lines)]
    # A level line that could swing from its end is more likely a piece of the frame.
    if len(turning) < (2 if after.trial.parameters[-1].kind == "geometric" else 1):
        return []
    return list(dict.fromkeys(line.element for body in freed for line in body.lines if line.element in still))
