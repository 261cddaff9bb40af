"""Which further sketches are part of a linkage. Polygons of velocity follow it too, but are tied by direction."""

from ....host.types import Sketch
from ..asked import Asked
from .bodies import Body, Figure, Segment
from .contacts import find_contacts, without_helpers
from .sampling import Samples


def counted(samples: Samples, certain: list[Sketch], asked: Asked) -> list[Sketch]:
    """In the order of the samples."""
    kept = list(certain)
    for touched in samples.touched:  # each driver must be left something to move
        driven = [sketch for sketch in samples.sketches if any(element.sketch == sketch.Name for element in touched)]
        if not any(sketch in kept for sketch in driven):
            kept += driven[:1]
    while True:
        before = len(kept)
        for sketch in samples.sketches:
            if sketch not in kept and _belongs(
                Figure(samples.only([*kept, sketch]), asked.unwanted_lines), sketch, asked
            ):
                kept.append(sketch)
        if len(kept) == before:
            return [sketch for sketch in samples.sketches if sketch in kept]


def _copies_a_direction(figure: Figure, sketch: Sketch) -> bool:
    """Of a line that turns, in another sketch."""
    turning = {
        line.element
        for line in figure.segments
        if line.element.number < -2 and not figure.turn_together(figure.direction(line), figure.ground.turn)
    }
    return any(
        stated.sketch is sketch
        and stated.constraint.Type in ("Parallel", "Perpendicular", "Angle")
        and any(element.whole in turning for element in stated.elements)
        for stated in figure.stated
    )


def _belongs(figure: Figure, sketch: Sketch, asked: Asked) -> bool:
    def is_own(line: Segment) -> bool:
        return line.element.sketch == sketch.Name and line.element.number >= 0

    def is_new(body: Body) -> bool:
        return all(is_own(line) for line in body.lines if line.element.number >= 0)

    contacts = without_helpers(figure, find_contacts(figure))
    links = [body for body in figure.bodies[1:] if any(body in contact.bodies for contact in contacts)]
    new, old = [body for body in links if is_new(body)], [body for body in links if not is_new(body)]
    guides = [line for body in figure.bodies[1:] if body.role in ("", "lever") for line in body.guides]
    stretching = [line for line in (*figure.fillers, *guides) if is_own(line) and line.is_solid]
    is_aimed = _copies_a_direction(figure, sketch)
    if not new:  # it is still, or adds lines to links
        return not stretching and not (is_aimed and asked.weighs_shapes)
    own = [contact for contact in contacts if contact.first in new or contact.second in new]
    if any(contact.kind == "parallel" for contact in own):
        return False
    if old and asked.weighs_shapes and not any(body in old for contact in own for body in contact.bodies):
        return False
    if stretching and (is_aimed or any(map(is_own, figure.fillers))):
        return sum(body.role != "lever" for body in new) > len(stretching)
    return True
