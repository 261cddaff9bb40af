"""Where a joint's frames are, as FreeCAD's solver has them, and a check of each against what was picked for it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .....core.errors import InputError, listing, refusal
from .....core.vectors import Array
from ....host.geometry import array, cross3, length, line_angle, matrix
from ....host.types import AssemblyJoint, DocumentObject, Shape, Vector
from ....host.versions import saved_file
from ...parts.tree import Spot, is_datum, parent_of
from ...solids.finding import is_array
from .tree import AssemblyTree

_ELEMENT = re.compile(r"\??(Vertex|Edge|Face)\d+")
_NOTICEABLE_MILLIMETRES = 1e-3
_NOTICEABLE_RADIANS = 1e-3


class Side(NamedTuple):
    """One end of a joint."""

    part: str
    frame: Array  # global
    picked: str  # as a message shows it
    element_type: str  # "Vertex", "Edge" or "Face"; empty for a datum or a whole object
    shape: Shape | None  # of that element, if it still exists
    is_stale: bool  # what was picked is gone, and only the saved frame is left
    is_reset: bool  # and FreeCAD has since put the frame back to the object's origin
    strays: bool  # the frame is not on the element that was picked
    is_skewed: bool  # its axis is not that of the origin's plane or axis that was picked


def broken_reference(joint: DocumentObject, picked: list[str]) -> InputError:
    return refusal(
        "broken_reference",
        f"Joint '{joint.Label}' has a broken reference, {listing(picked)}. "
        "Edit the joint and pick it again, or switch it off.",
        [joint.Label],
    )


def _carrier(tree: AssemblyTree, spot: Spot) -> str | None:
    """The object that a joint's placement is relative to. A shape stands for all that it is made from.

    None if that object is gone.
    """
    names = spot.subname.split(".")[:-1]
    for count in range(1, len(names) + 1):
        subname = "".join(f"{name}." for name in names[:count])
        if (obj := tree.object_at(subname)) is None:
            return None
        target = obj.getLinkedObject(True)
        if count == len(names) or (is_array(obj) and not obj.isDerivedFrom("Part::Feature")):
            continue
        if target.isDerivedFrom("PartDesign::Body"):
            inner = tree.object_at(f"{subname}{names[count]}.")
            if inner is None or not (is_datum(inner) or inner.isDerivedFrom("Sketcher::SketchObject")):
                return subname
        elif target.isDerivedFrom("Part::Feature"):
            return subname
    return spot.subname


def _origin_direction(tree: AssemblyTree, subname: str) -> int | None:
    """Which of its own axes an origin's plane or axis stands for. None for any other object."""
    axis = {"App::Plane": 2, "App::Line": 0}.get(tree.placed_at(subname).TypeId)
    return axis if axis is not None and tree.placed_at(parent_of(subname)).isDerivedFrom("App::Origin") else None


def _without_origin_feature(tree: AssemblyTree, subname: str, joint: AssemblyJoint, side: int) -> str:
    """On a Body's origin plane or axis, 1.0 saves a placement relative to the Body, and 1.1 one relative to the plane.

    Either version may hold the other's until it recomputes the joint, so the placement itself has to tell.
    """
    axis, body = _origin_direction(tree, subname), parent_of(parent_of(subname))
    if axis is None or not tree.placed_at(body).getLinkedObject(True).isDerivedFrom("PartDesign::Body"):
        return subname
    if getattr(joint, f"Detach{side}"):
        from_1_0 = saved_file(joint.Document).version < (1, 1)
    else:
        direction = matrix(tree.placed_at(subname).Placement)[:3, axis]
        from_1_0 = line_angle(_before_offset(joint, side)[:3, 2], direction) < _NOTICEABLE_RADIANS
    return body if from_1_0 else subname


def _before_offset(joint: AssemblyJoint, side: int) -> Array:
    saved, offset = getattr(joint, f"Placement{side}"), getattr(joint, f"Offset{side}", None)
    return matrix(saved if offset is None else saved * offset.inverse())


def side_of(tree: AssemblyTree, joint: AssemblyJoint, side: int) -> Side:
    spot = tree.spot(joint, side)
    picked, carrier = (spot.subname + spot.element).rstrip("."), _carrier(tree, spot)
    lost = tree.lost_on_opening(spot.subname) if tree.object_at(spot.subname) is None else ""
    if carrier is None or lost:
        fix = lost or "Edit the joint and pick it again, or switch it off."
        raise refusal(
            "broken_reference", f"Joint '{joint.Label}' has a broken reference, '{picked}'. {fix}", [joint.Label]
        )
    placed = tree.placement(_without_origin_feature(tree, carrier, joint, side))
    named = None if is_datum(tree.placed_at(carrier)) else _ELEMENT.fullmatch(spot.element)
    # An element of a Body goes by its number in the feature that it was picked on, or by that in the last feature.
    owners = dict.fromkeys([spot.subname, carrier]) if named else {}
    shapes = [shape for owner in owners if (shape := tree.element(owner, spot.element)) is not None]
    is_gone = "?" in spot.element or tree.object_at(spot.subname) is None
    is_stale = not shapes if named else is_gone
    follows, plain = not getattr(joint, f"Detach{side}"), _before_offset(joint, side)
    fitting = shapes
    if follows and hasattr(joint, f"Offset{side}"):
        frame = np.asarray(np.linalg.inv(tree.above) @ placed @ plain, float)
        fitting = [shape for shape in shapes if _lies_on(frame, shape, joint.JointType)]
    axis = _origin_direction(tree, carrier) if follows else None
    skew = 0.0 if axis is None else line_angle((placed @ plain)[:3, 2], tree.placement(carrier)[:3, axis])
    return Side(
        part=spot.part,
        frame=placed @ matrix(getattr(joint, f"Placement{side}")),
        picked=picked,
        element_type=named[1] if named else "",
        shape=next(iter(fitting or shapes), None),
        is_stale=is_stale,
        is_reset=is_stale and follows and bool(np.allclose(plain, np.eye(4))),
        strays=bool(shapes) and not fitting,
        is_skewed=skew > _NOTICEABLE_RADIANS,
    )


def _lies_on(frame: Array, shape: Shape, joint_type: str) -> bool:
    """Whether this frame is as good, for its joint, as one that FreeCAD would make from the element as it is now."""
    origin, axis = frame[:3, 3], frame[:3, 2]
    at_a_corner = any(length(array(vertex.Point) - origin) < _NOTICEABLE_MILLIMETRES for vertex in shape.Vertexes)
    if shape.ShapeType == "Vertex":
        return at_a_corner
    try:
        geometry = shape.Curve if shape.ShapeType == "Edge" else shape.Surface
    except TypeError:  # a degenerate edge has no curve
        return True
    kind = type(geometry).__name__
    if kind not in ("Line", "Circle", "Plane", "Cylinder", "Cone", "Toroid"):
        return True
    direction = array(geometry.Direction if kind == "Line" else geometry.Axis)
    if line_angle(axis, direction) > _NOTICEABLE_RADIANS:
        return False
    if joint_type in ("Parallel", "Perpendicular", "Angle"):
        return True
    if joint_type == "Distance" and kind in ("Plane", "Line"):
        offset = origin - array(shape.CenterOfMass)
        away = abs(float(offset @ direction)) if kind == "Plane" else length(cross3(offset, direction))
        return away < _NOTICEABLE_MILLIMETRES
    if kind in ("Cylinder", "Cone", "Toroid"):  # how far along the axis plays no part in the plane of motion
        return at_a_corner or length(cross3(origin - array(geometry.Center), direction)) < _NOTICEABLE_MILLIMETRES
    return at_a_corner or any(length(array(middle) - origin) < _NOTICEABLE_MILLIMETRES for middle in _middles(shape))


def _middles(shape: Shape) -> Iterator[Vector]:
    """Of a flat face or an edge, and of its round edges."""
    yield shape.CenterOfMass
    for edge in shape.Edges:
        if not edge.Degenerated and type(edge.Curve).__name__ == "Circle":
            yield edge.Curve.Center
