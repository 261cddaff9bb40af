"""Names for a sketch's geometry.

A name such as Line3.end uses the number that the Sketcher shows, which shifts when geometry is
deleted. A key uses the geometry's Id, which does not.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeGuard

from ....core.errors import InputError
from ...host.types import DocumentObject, Sketch

WHOLE, START, END, CENTER = range(4)
_POSITIONS = ("", "start", "end", "center")
_WORDS = {
    "Part::GeomLineSegment": "Line",
    "Part::GeomCircle": "Circle",
    "Part::GeomArcOfCircle": "Arc",
    "Part::GeomPoint": "Point",
}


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


def points_of(geometry: Any) -> dict[int, Any]:
    if geometry.TypeId == "Part::GeomPoint":
        return {START: geometry.toShape().Point}
    names = {START: "StartPoint", END: "EndPoint", CENTER: "Center"}
    return {position: getattr(geometry, name) for position, name in names.items() if hasattr(geometry, name)}


def key_of(sketch: Any, number: int, position: int = WHOLE) -> str:
    return f"{sketch.Name}:{sketch.getGeometryId(number) if number >= 0 else number}:{position}"


def name_of(sketch: Any, number: int, position: int = WHOLE, word: str | None = None) -> str:
    if number == -1 and position:
        return "Origin"
    word = word or _WORDS.get(sketch.Geometry[number].TypeId, "Curve")
    return f"{word}{number + 1}" + (f".{_POSITIONS[position]}" if position and word != "Point" else "")


def from_key(document: Any, key: str) -> Element | None:
    name, identity, position = [*key.split(":"), "", ""][:3]
    sketch = document.getObject(name)
    if not is_sketch(sketch) or not position.isdigit():
        return None
    numbers = [number for number in range(-1, sketch.GeometryCount) if key == key_of(sketch, number, int(position))]
    return Element(name, numbers[0], int(position)) if numbers and identity else None


def from_name(sketch: Any, name: str) -> Element:
    """By our own names, by the name of a constraint on it, or as a click selects it: Edge3 or Vertex2."""
    if name in ("Origin", "RootPoint"):
        return Element(sketch.Name, -1, START)
    geometry = sketch.Geometry
    for constraint in sketch.Constraints:
        if constraint.Name == name and constraint.First >= 0:
            return Element(
                sketch.Name,
                constraint.First,
                constraint.FirstPos if constraint.Type in ("Coincident", "PointOnObject") else WHOLE,
            )
    if found := re.fullmatch(r"(?i)(line|circle|arc|point|curve)(\d+)(?:\.(start|end|center))?", name):
        number = int(found[2]) - 1
        position = _POSITIONS.index((found[3] or ("start" if found[1].lower() == "point" else "")).lower())
        if 0 <= number < len(geometry) and position in (WHOLE, *points_of(geometry[number])):
            return Element(sketch.Name, number, position)
    elif (picked := _picked(sketch, geometry, name)) is not None:
        return picked
    raise InputError(f"'{sketch.Label}' has no '{name}'. Name a line or one of its ends, such as Line2 or Line2.end.")


def _picked(sketch: Any, geometry: Sequence[Any], name: str) -> Element | None:
    found = re.fullmatch(r"(?:.*\.)?(Edge|Vertex)(\d+)", name)
    shapes = [] if found is None else sketch.Shape.Edges if found[1] == "Edge" else sketch.Shape.Vertexes
    if found is None or not 1 <= int(found[2]) <= len(shapes):
        return None
    shape, to_local = shapes[int(found[2]) - 1], sketch.Placement.inverse()
    drawn = [(number, one) for number, one in enumerate(geometry) if not sketch.getConstruction(number)]
    if found[1] == "Vertex":
        spots = [
            (number, position, point)
            for number, one in drawn
            for position, point in points_of(one).items()
            if position != CENTER
        ]
    else:
        spots = [
            (number, WHOLE, one.toShape().CenterOfMass) for number, one in drawn if one.TypeId != "Part::GeomPoint"
        ]
    target = to_local.multVec(shape.Point if found[1] == "Vertex" else shape.CenterOfMass)
    number, position, _ = min(spots, key=lambda spot: round((spot[2] - target).Length, 6))
    return Element(sketch.Name, number, position)


def operands(sketch_name: str, constraint: Any) -> list[Element]:
    slots = (
        (constraint.First, constraint.FirstPos),
        (constraint.Second, constraint.SecondPos),
        (constraint.Third, constraint.ThirdPos),
    )
    return [Element(sketch_name, number, position) for number, position in slots if number > -2000]
