"""A fully dimensioned sketch holds a second crank still. Gearing it to the first has to set it free."""

import contextlib

from .....core.errors import InputError
from .....core.findings import Finding
from .....core.vectors import cross
from ...corrections import WHEELS, Joining
from ..asked import Asked, element_of
from ..elements import CENTER, WHOLE, Element
from ..parameters import Parameter, suspects
from .contacts import rank_of
from .judging import turning_links
from .resting import holding_parameters, may_hold, resting_mechanisms
from .tracing import Traced, trace


def _still_lines(traced: Traced, given: Joining) -> list[set[Element]]:
    """For each side that is on the ground: its line, or those that end at the centre of its circle."""
    figure, sides = traced.figure, []
    grounded = [line for line in figure.ground.segments if line.drawn]
    moving = [node for body in traced.links for node in figure.ends(body)]
    for element in filter(None, map(element_of, given.sides)):
        centers = [node for node in figure.nodes_of(element.whole._replace(position=CENTER)) if node not in moving]
        sides.append(
            {line.element for line in grounded if line.element == element.whole or set(centers) & {*line.ends}}
        )
    return [lines for lines in sides if lines]


def _is_coupling(traced: Traced, given: Joining) -> bool:
    picks = [element for element in map(element_of, given.sides) if element and element.position == WHOLE]
    centers = {node for element in picks for node in traced.figure.nodes_of(element._replace(position=CENTER))}
    return given.kind in (*WHEELS, "parallel") or (given.kind == "auto" and (bool(given.teeth) or len(centers) == 2))


def _frees(before: Traced, after: Traced, lines: set[Element]) -> bool:
    """As a wheel or a rack, and not as a frame that tilts."""
    figure, released = after.figure, after.trial.parameters[-1]
    freed = [(body, line) for body in after.links for line in body.segments if line.element in lines]
    if not freed or len(figure.fillers) > len(before.figure.fillers):
        return False
    body, line = freed[0]
    if released.kind == "length" and not figure.turns(body):
        return figure.is_still(cross(figure.direction(line), figure.nodes[line.a]))
    is_alone = all(figure.ground in contact.bodies for contact in after.contacts if body in contact.bodies)
    return figure.turns(body) and (is_alone or released.kind != "geometric")


def _holder(traced: Traced, given: Joining, lines: set[Element], asked: Asked) -> Parameter | None:
    if not _is_coupling(traced, given):
        # One still line is more likely a guide or a post.
        resting = (each for each in resting_mechanisms(traced, asked) if lines.intersection(each.lines))
        for driver in (each.driver for each in resting):
            if len(turning_links(_with(traced, driver, asked))) > len(turning_links(traced)) + 1:
                return driver
        return None
    candidates = holding_parameters(traced, lines)
    if given.kind == "rack":
        slides = (each for each in suspects(traced.trial.sketches) if each.kind == "length" and may_hold(each, lines))
        is_pinion = any(
            body in traced.links and not traced.figure.turns(body)
            for join in traced.joined
            for body in join.bodies
            if join.kind == "rack"
        )
        candidates = candidates if is_pinion else [each for each in slides if each not in traced.trial.parameters]
    for candidate in candidates:
        with contextlib.suppress(InputError):
            if _frees(traced, _with(traced, candidate, asked), lines):
                return candidate
    return None


def _with(traced: Traced, released: Parameter, asked: Asked) -> Traced:
    return trace(traced.source, [*traced.trial.parameters, released], asked)


def with_joined_lines_free(traced: Traced, asked: Asked) -> Traced:
    """Wheels need that only if they would leave the drivers no freedom. Otherwise the still one is fixed."""
    needed, findings = max(len(traced.trial.parameters), 1), []
    grounded = {element.whole for picked in asked.corrections.ground if (element := element_of(picked.reference))}
    for given in asked.corrections.joins:
        is_coupling = _is_coupling(traced, given)
        needed += is_coupling
        for lines in _still_lines(traced, given) if given.kind != "none" else ():
            freedoms = 3 * len(traced.links) - rank_of(traced.figure, traced.contacts).taken
            if lines & grounded or (is_coupling and freedoms >= needed):
                continue
            if (holder := _holder(traced, given, lines, asked)) is not None:
                traced = _with(traced, holder, asked)
                text = f"'{holder.text}' was released, as it holds still what '{given.item}' joins."
                findings.append(Finding("guessed_driver", text, [holder.text]))
    traced.findings += findings
    return traced
