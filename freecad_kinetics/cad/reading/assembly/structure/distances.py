"""What a Distance joint asks for, which depends on the shapes of the two elements that it is on."""

import math
from typing import NamedTuple

from ....host.geometry import length
from ....host.types import AssemblyJoint
from ....host.versions import joint_value
from .frames import Side, broken_reference
from .mates import Apart, AtAngle, Coincident, FromAxis, FromPlane, Mate, ParallelAxes

_MEETING_MILLIMETRES = 1e-3
_MEETING_RADIANS = 1e-4
# Of the two elements of a Distance joint, the one earlier here holds the axis or the plane.
_ELEMENTS = ("Plane", "Cylinder", "Cone", "Toroid", "Sphere", "Face", "Line", "Circle", "Edge", "Vertex")
_FROM_AXIS = {
    "Line": ("Line", "Circle", "Vertex"),
    "Circle": ("Circle",),
    "Cylinder": ("Cylinder", "Toroid", "Sphere", "Vertex"),
    "Toroid": ("Sphere",),
}


class Conditions(NamedTuple):
    mates: list[Mate]
    swapped: bool  # the joint's second reference comes first in them


class _Element(NamedTuple):
    kind: str
    radius: float = 0.0


def distance_conditions(joint: AssemblyJoint, sides: tuple[Side, Side]) -> Conditions:
    """As picked; or if an element is lost or has moved, as the saved frames show that it must have been."""
    if not all(side.element_type for side in sides):
        return Conditions(_planar_mates(joint), False)  # as FreeCAD solves it, whatever the datum is
    first_side, second_side = sides
    as_picked = None
    if not any(side.is_stale for side in sides):
        as_picked = _conditions(joint, _element_of(first_side), _element_of(second_side))
        if not any(side.strays for side in sides) or _holds(as_picked, sides):
            return as_picked
    possible = [
        _conditions(joint, first, second)
        for first in _could_have_been(joint, first_side, second_side)
        for second in _could_have_been(joint, second_side, first_side)
    ]
    holding = [conditions for conditions in possible if _holds(conditions, sides)]
    if len(holding) == 1:
        return holding[0]
    if as_picked is None:
        raise broken_reference(joint, [side.picked for side in sides if side.is_stale])
    return as_picked


def _element_of(side: Side) -> _Element:
    shape = side.shape
    assert shape is not None  # or the side would be stale
    if shape.ShapeType not in ("Face", "Edge"):
        return _Element("Vertex")
    geometry = shape.Surface if shape.ShapeType == "Face" else shape.Curve
    kind = type(geometry).__name__.removesuffix("Segment")
    if kind not in _ELEMENTS:
        return _Element(shape.ShapeType)
    return _Element(kind, 0.0 if kind == "Cone" else getattr(geometry, "Radius", 0.0))


def _could_have_been(joint: AssemblyJoint, side: Side, other: Side) -> list[_Element]:
    """Of an element that is lost, only some shapes can be made out."""
    if not (side.is_stale or side.strays):
        return [_element_of(side)]
    if side.element_type == "Vertex":
        return [_Element("Vertex")]
    if other.is_stale or other.strays or _element_of(other).kind != "Plane":
        return []
    # Against a plane, the saved frames tell what lies flat on it from what lies along it.
    if side.element_type == "Edge":
        return [_Element("Line"), _Element("Circle")]
    height = abs(float((side.frame[:3, 3] - other.frame[:3, 3]) @ other.frame[:3, 2]))
    return [_Element("Plane"), _Element("Cylinder", max(height - joint_value(joint, "Distance"), 0.0))]


def _holds(conditions: Conditions, sides: tuple[Side, Side]) -> bool:
    first, second = sides[::-1] if conditions.swapped else sides
    misfits = [mate.misfit(first.frame, second.frame) for mate in conditions.mates]
    return all(length(misfit.gap) < _MEETING_MILLIMETRES and misfit.angle < _MEETING_RADIANS for misfit in misfits)


def _conditions(joint: AssemblyJoint, first: _Element, second: _Element) -> Conditions:
    if _ELEMENTS.index(second.kind) < _ELEMENTS.index(first.kind):
        return Conditions(_mates(joint, second, first), True)
    return Conditions(_mates(joint, first, second), False)


def _mates(joint: AssemblyJoint, first: _Element, second: _Element) -> list[Mate]:
    distance = joint_value(joint, "Distance")
    between_centers = abs(distance + first.radius + second.radius)
    if between_centers <= 1e-7:
        between_centers = 0.0
    if first.kind in ("Sphere", "Vertex") and second.kind in ("Sphere", "Vertex"):
        return [Apart(between_centers) if between_centers else Coincident()]
    if second.kind in _FROM_AXIS.get(first.kind, ()):
        return [FromAxis(between_centers)]
    if first.kind == "Plane" and second.kind in ("Cylinder", "Line"):
        return [FromPlane(between_centers), AtAngle(math.pi / 2)]
    if first.kind == "Plane" and second.kind == "Sphere":
        return [FromPlane(between_centers)]
    if second.kind == "Vertex" and first.kind in ("Plane", "Circle", "Edge"):
        return [FromPlane(abs(distance))]
    return _planar_mates(joint)


def _planar_mates(joint: AssemblyJoint) -> list[Mate]:
    """Between any two things that FreeCAD has no other rule for."""
    return [FromPlane(abs(joint_value(joint, "Distance"))), ParallelAxes()]
