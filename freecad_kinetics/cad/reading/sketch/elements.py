"""Names for a sketch's geometry.

A name such as Line3.end uses the number that the Sketcher shows, which shifts when geometry is
deleted. A key uses the geometry's Id, which does not.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeGuard, cast

from ....core.errors import InputError, refusal
from ...host.shape_types import Constraint, Geometry, Vector
from ...host.types import Document, DocumentObject, Sketch

WHOLE, START, END, CENTER, MARK = range(5)  # from MARK on, points that show a curve's shape
ROUND = ("Part::GeomCircle", "Part::GeomArcOfCircle")
_FEWEST_MARKS = 7
_POSITIONS = ("", "start", "end", "center")
_WORDS = {
    "Part::GeomLineSegment": "Line",
    "Part::GeomCircle": "Circle",
    "Part::GeomArcOfCircle": "Arc",
    "Part::GeomPoint": "Point",
}
_NO_OPERAND = -2000


class Element(NamedTuple):
    """A piece of geometry or one of its points. Negative indices are the axes and external geometry."""

    sketch: str
    number: int
    position: int = WHOLE

    @property
    def whole(self) -> "Element":
        return Element(self.sketch, self.number)


def is_sketch(obj: DocumentObject | None) -> TypeGuard[Sketch]:
    return obj is not None and bool(obj.isDerivedFrom("Sketcher::SketchObject"))


def sketch_named(document: Document, name: str) -> Sketch:
    """For a name that is known to be a sketch's."""
    return cast(Sketch, document.getObject(name))


def numbered_geometry(sketch: Sketch) -> list[tuple[int, Geometry]]:
    """Its own, and then its axes and external geometry."""
    external = [(-1 - index, geometry) for index, geometry in enumerate(sketch.ExternalGeo)]
    return [*enumerate(sketch.Geometry), *external]


def points_of(geometry: Geometry) -> dict[int, Vector]:
    if geometry.TypeId == "Part::GeomPoint":
        return {START: geometry.toShape().Point}
    names = {START: "StartPoint", END: "EndPoint", CENTER: "Center"}
    return {position: getattr(geometry, name) for position, name in names.items() if hasattr(geometry, name)}


def marks_of(geometry: Geometry) -> dict[int, Vector]:
    """Enough points to tell whether a curve keeps its shape. A circle's one tells only its radius."""
    if geometry.TypeId in ("Part::GeomPoint", "Part::GeomLineSegment"):
        return {}
    count = 1 if geometry.TypeId in ROUND else _FEWEST_MARKS + getattr(geometry, "NbPoles", 0)
    first, last = geometry.FirstParameter, geometry.LastParameter
    return {MARK + index: geometry.value(first + (last - first) * (index + 0.5) / count) for index in range(count)}


def key_of(sketch: Sketch, number: int, position: int = WHOLE) -> str:
    return f"{sketch.Name}:{sketch.getGeometryId(number) if number >= 0 else number}:{position}"


def name_of(sketch: Sketch, number: int, position: int = WHOLE, word: str | None = None) -> str:
    if number == -1 and position:
        return "Origin"
    word = word or _WORDS.get(sketch.Geometry[number].TypeId, "Curve")
    if position == WHOLE or word == "Point":
        return f"{word}{number + 1}"
    return f"{word}{number + 1}.{_POSITIONS[position]}"


def from_key(document: Document, key: str) -> Element | None:
    name, identity, position = [*key.split(":"), "", ""][:3]
    sketch = document.getObject(name)
    if not is_sketch(sketch) or not position.isdigit():
        return None
    numbers = [number for number in range(-1, sketch.GeometryCount) if key == key_of(sketch, number, int(position))]
    return Element(name, numbers[0], int(position)) if numbers and identity else None


def from_name(sketch: Sketch, name: str) -> Element:
    """By our own names, by the name of a constraint on it, or as a click selects it: Edge3 or Vertex2."""
    if name in ("Origin", "RootPoint"):
        return Element(sketch.Name, -1, START)
    geometry = sketch.Geometry
    for constraint in sketch.Constraints:
        if constraint.Name == name and constraint.First >= 0:
            position = constraint.FirstPos if constraint.Type in ("Coincident", "PointOnObject") else WHOLE
            return Element(sketch.Name, constraint.First, position)
    if spelt := re.fullmatch(r"(line|circle|arc|point|curve)(\d+)(?:\.(start|end|center))?", name, re.IGNORECASE):
        word, digits, end = spelt.groups("")
        if word.lower() == "point" and not end:
            end = "start"
        number, position = int(digits) - 1, _POSITIONS.index(end.lower())
        if 0 <= number < len(geometry) and position in (WHOLE, *points_of(geometry[number])):
            return Element(sketch.Name, number, position)
    elif (picked := _picked(sketch, geometry, name)) is not None:
        return picked
    raise refusal(
        "broken_reference",
        f"'{sketch.Label}' has no '{name}'. Name a line or one of its ends, such as Line2 or Line2.end.",
        [sketch.Label],
    )


def element_named(sketch: Sketch, name: str) -> Element | None:
    try:
        return from_name(sketch, name)
    except InputError:
        return None


def _picked(sketch: Sketch, geometry: Sequence[Geometry], name: str) -> Element | None:
    """The edges and vertices of a sketch's shape have numbers of their own, so they are matched by where they are."""
    spelt = re.fullmatch(r"(?:.*\.)?(Edge|Vertex)(\d+)", name)
    if spelt is None:
        return None
    is_vertex, index = spelt[1] == "Vertex", int(spelt[2]) - 1
    shapes = sketch.Shape.Vertexes if is_vertex else sketch.Shape.Edges
    if not 0 <= index < len(shapes):
        return None
    spots: dict[Element, Vector] = {}
    for number, curve in enumerate(geometry):
        if sketch.getConstruction(number):
            continue
        if is_vertex:
            for position, point in points_of(curve).items():
                if position != CENTER:
                    spots[Element(sketch.Name, number, position)] = point
        elif curve.TypeId != "Part::GeomPoint":
            spots[Element(sketch.Name, number)] = curve.toShape().CenterOfMass
    target = sketch.Placement.inverse().multVec(shapes[index].Point if is_vertex else shapes[index].CenterOfMass)
    return min(spots, key=lambda element: round((spots[element] - target).Length, 6))


def operands(sketch_name: str, constraint: Constraint) -> list[Element]:
    slots = (
        (constraint.First, constraint.FirstPos),
        (constraint.Second, constraint.SecondPos),
        (constraint.Third, constraint.ThirdPos),
    )
    return [Element(sketch_name, number, position) for number, position in slots if number > _NO_OPERAND]
