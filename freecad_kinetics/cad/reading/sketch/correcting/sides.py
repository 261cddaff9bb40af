"""What one side of a correction stands for: a link, and the point, line or circle that was picked on it."""

from typing import NamedTuple

import numpy as np

from .....core.equations.outward import depths
from .....core.equations.scope import GROUND, Place
from .....core.errors import InputError, in_context, refusal
from .....core.model.joints import Pin
from .....core.vectors import xy
from ....host.geometry import MM, array, cross3, line_angle, matrix, moved
from ...linkage_found import Reading, Reference
from ...parts.elements import Mark
from ..asked import element_of, is_whole_sketch
from ..elements import CENTER, END, START, WHOLE, Element, points_of, sketch_named
from ..links.picked_solids import mark_on, picked_solid

SAME_PLACE = 2e-3 * MM  # the Sketcher leaves a drawing alone that misses its constraints by less
MOST_TILT = 1e-3


class Side(NamedTuple):
    """In the plane, and in metres."""

    link: str
    point: complex | None = None  # a vertex, or the centre of something round
    along: complex | None = None  # a line, an edge or a flat face
    ends: tuple[complex, ...] = ()  # of a line of the sketch; for an edge or a face, its middle
    radius: float = 0.0  # of a circle or an arc of the sketch


def place_at(reading: Reading, point: complex) -> Place:
    """That of a joint or of a link's end, if one is there, so that the two are exactly the same."""
    pins = [read.joint.at for read in reading.joints if isinstance(read.joint, Pin)]
    known = [*pins, *reading.points, *(place for link in reading.links for place in link.points)]
    return next((place for place in known if abs(point_of(reading, place) - point) <= SAME_PLACE), xy(point))


def point_of(reading: Reading, place: Place) -> complex:
    return complex(*reading.point(place))


def pins_at(reading: Reading, point: complex) -> list[Pin]:
    pins = (read.joint for read in reading.joints if isinstance(read.joint, Pin))
    return [pin for pin in pins if abs(point_of(reading, pin.at) - point) <= SAME_PLACE]


def pinned_together(reading: Reading, link: str, point: complex) -> list[str]:
    """The link itself, and then all that share the point with it."""
    return list(depths(link, [pin.links for pin in pins_at(reading, point)]))


def _on_sketch(reading: Reading, link: str, element: Element, reference: Reference) -> Side:
    assert reference.target is not None
    sketch = sketch_named(reference.target.Document, element.sketch)
    frame = matrix(sketch.getGlobalPlacement())
    if element.number < 0:
        return Side(link, reading.plane.flat(frame[:3, 3]))
    geometry = sketch.Geometry[element.number]
    points = {key: reading.plane.flat(moved(frame, array(point))) for key, point in points_of(geometry).items()}
    if element.position != WHOLE:
        return Side(link, points[element.position])
    if CENTER in points:
        return Side(link, points[CENTER], radius=getattr(geometry, "Radius", 0.0) * MM)
    if geometry.TypeId != "Part::GeomLineSegment":
        return Side(link)
    span = points[END] - points[START]
    return Side(link, along=span / abs(span), ends=(points[START], points[END]))


def _on_solid(reading: Reading, link: str, mark: Mark | None) -> Side:
    if mark is None:
        return Side(link)
    plane, point = reading.plane, reading.plane.flat(mark.point)
    if mark.kind == "point" or line_angle(mark.direction, plane.normal) <= MOST_TILT:
        return Side(link, None if mark.kind == "plane" else point)
    if mark.kind != "plane" and abs(mark.direction @ plane.normal) > MOST_TILT:
        return Side(link)
    along = plane.direction(cross3(plane.normal, mark.direction) if mark.kind == "plane" else mark.direction)
    along *= np.sign(max(along.real, along.imag, key=abs))
    return Side(link, along=along / abs(along), ends=(point,))


def side_of(reading: Reading, item: str, reference: Reference | None) -> Side:
    if reference is None:
        return Side(GROUND)
    if reference.target is None:
        raise refusal("broken_reference", f"'{item}' is on something that no longer exists. Pick it again.", [item])
    if is_whole_sketch(reference):
        text = f"'{item}' is on the whole of '{reference.target.Label}'. Pick one of its lines or points."
        raise refusal("bad_place", text, [item])
    try:
        link = reading.locate(reference, np.zeros(3)).link
        if (solid := picked_solid(reference)) is not None:
            return _on_solid(reading, link, mark_on(solid, reference)[0])
    except InputError as error:
        if error.finding.kind == "bad_place":
            raise refusal("bad_place", f"'{item}' {error.finding.text}", [item, *error.finding.about]) from None
        raise in_context(error, f"'{item}'", [item]) from None
    element = element_of(reference)
    return Side(link) if element is None else _on_sketch(reading, link, element, reference)
