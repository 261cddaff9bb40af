"""From sketches to links and joints."""

from collections.abc import Sequence

from ....core.errors import listing
from ....core.findings import Finding, Remedy
from ...host.types import Sketch
from ..linkage_found import Reading
from .asked import Asked
from .links.building import Builder
from .links.filling import fill_links
from .links.following import followers_of
from .links.tying import Tying
from .motion.expressions import require_even_expressions
from .motion.judging import why_no_linkage
from .motion.resting import resting_mechanisms
from .motion.tracing import Traced, trace
from .parameters import Parameter


def read_sketch(source: Sketch, parameters: Sequence[Parameter], asked: Asked) -> Reading:
    return read_traced(trace(source, parameters, asked), asked)


def read_traced(traced: Traced, asked: Asked) -> Reading:
    """All that is too slow to do for each guess at a driver."""
    require_even_expressions(traced)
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
    _set_apart_resting_mechanisms(reading, traced, asked)
    if why := why_no_linkage(traced):
        label = traced.source.Label
        text = f"'{label}' may be the outline of a part and no linkage, since {why}. Check the links that were found."
        reading.findings.append(Finding("maybe_outline", text, [label]))
    return reading


def _set_apart_resting_mechanisms(reading: Reading, traced: Traced, asked: Asked) -> None:
    for lines, driver in resting_mechanisms(traced, asked):
        names = [traced.name(line) for line in lines]
        reading.ground = [member for member in reading.ground if member.label not in names]
        text = (
            f"Left out, as a second mechanism that '{driver.text}' holds still: {listing(names)}. "
            "Drive that too, or leave its lines out."
        )
        reading.findings.append(Finding("second_mechanism", text, names, [Remedy("drive", subject=driver.text)]))
