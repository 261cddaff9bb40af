"""From sketches to links and joints."""

from collections.abc import Sequence

from ....core.equations.scope import GROUND
from ....core.errors import listing
from ....core.findings import Finding, Remedy
from ...host.types import Sketch
from ..linkage_found import Reading, left_out
from .asked import Asked, element_of
from .correcting.applying import Corrector
from .correcting.sides import side_of
from .links.building import Builder
from .links.cams import passed_over, require_fixed_curves
from .links.controls import require_controls
from .links.filling import fill_links
from .links.following import followers_of
from .links.tying import Tying
from .motion.expressions import require_even_expressions
from .motion.judging import why_no_linkage
from .motion.releasing import with_joined_lines_free
from .motion.resting import resting_mechanisms
from .motion.tracing import Traced, trace
from .parameters import Parameter


def read_sketch(source: Sketch, parameters: Sequence[Parameter], asked: Asked) -> Reading:
    reading = read_traced(trace(source, parameters, asked), asked)
    require_controls(reading, parameters)
    return reading


def corrected_import(reading: Reading, asked: Asked) -> Reading:
    """An imported link is as its file gave it, so it can only be left out whole."""
    corrector = Corrector(reading, asked, {})
    links = [side_of(reading, item, reference).link for item, reference in asked.corrections.left_out]
    links = [link for link in dict.fromkeys(links) if link != GROUND]
    corrector.merger.drop(links, "is on a link that is left out")
    reading.findings += left_out("switched_off", links, "as you asked")
    corrector.correct()
    return reading


def read_traced(traced: Traced, asked: Asked) -> Reading:
    """All that is too slow to do for each guess at a driver."""
    driven = [parameter.text for parameter in traced.trial.parameters]
    traced = with_joined_lines_free(traced, asked)
    require_even_expressions(traced)
    require_fixed_curves(traced)
    about_cams = passed_over(traced, asked)
    tying = Tying(traced, asked)
    traced = tying.traced
    following = followers_of(traced, asked)
    blocks = {traced.figure.node_of.get(element) for element in asked.blocks} | tying.blocks
    if asked.weighs_shapes:
        blocks |= {carrier for carrier in following.carried if isinstance(carrier, int)}
    builder = Builder(traced, blocks)
    reading = builder.reading()
    fill_links(reading, builder, traced, following, asked.weighs_shapes)
    tying.add_to(reading, builder)
    reading.findings += about_cams
    _set_apart_resting_mechanisms(reading, traced, asked)
    massive = [traced.figure.nodes[node][0] for node in blocks if node is not None]
    Corrector(reading, asked, builder.stand_ins, massive).correct()
    reading.controls = {
        text: control for text, control in reading.controls.items() if set(control.slopes) <= set(driven)
    }
    if why := why_no_linkage(traced):
        label = traced.source.Label
        text = f"'{label}' may be the outline of a part and no linkage, since {why}. Check the links that were found."
        reading.findings.append(Finding("maybe_outline", text, [label]))
    return reading


def _set_apart_resting_mechanisms(reading: Reading, traced: Traced, asked: Asked) -> None:
    grounded = [element.whole for picked in asked.corrections.ground if (element := element_of(picked.reference))]
    for lines, driver in resting_mechanisms(traced, asked):
        if any(line in grounded for line in lines):
            continue
        names = [traced.name(line) for line in lines]
        reading.ground = [member for member in reading.ground if member.label not in names]
        text = (
            f"Left out, as a second mechanism that '{driver.text}' holds still: {listing(names)}. "
            "Drive that too, or leave its lines out."
        )
        remedy = Remedy("drive", "10mm/s" if driver.kind == "length" else "60rpm", driver.text)
        reading.findings.append(Finding("second_mechanism", text, names, [remedy]))
