"""Each joint and rigid group of an assembly as a connection between two parts."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from .....core.errors import InputError, listing
from .....core.findings import Finding
from .....core.vectors import Array
from ....host.geometry import length, line_angle, rotation_about
from ....host.versions import clamped_values, is_switched_on, joint_value
from .frames import Side, side_of
from .mates import MOST_TILT, Element, Mate, distance_mates, element_of, mates_of, planar_mates
from .tree import AssemblyTree

_MEETING_MILLIMETRES = 1e-3
_MEETING_RADIANS = 1e-4


@dataclass
class Connection:
    """One FreeCAD joint: its two parts, its frames on them as saved, and its conditions."""

    obj: Any
    kind: str
    parts: tuple[str, str]
    frames: tuple[Array, Array]
    mates: list[Mate]
    locked: bool
    sides: tuple[Side, ...] = ()
    twist: float = 0.0  # by which a slider was saved turned about its own axis

    @property
    def stale(self) -> list[str]:
        return [side.picked for side in self.sides if side.is_stale]


def connections(tree: AssemblyTree, locked: Collection[str]) -> list[Connection]:
    joined = [_connection(tree, joint, joint.Name in locked) for joint in tree.joints if is_switched_on(joint)]
    for group in filter(is_switched_on, tree.rigid_groups):
        for parts in pairwise(tree.parts_among(group.ObjectsToRigidGroup)):
            joined.append(Connection(group, "RigidGroup", parts, (np.eye(4), np.eye(4)), [], locked=True))
    return joined


def _connection(tree: AssemblyTree, joint: Any, locked: bool) -> Connection:
    kind, sides = str(joint.JointType), (side_of(tree, joint, 1), side_of(tree, joint, 2))
    if locked:
        return Connection(joint, kind, (sides[0].part, sides[1].part), (sides[0].frame, sides[1].frame), [], True)
    if kind != "Fixed" and any(side.is_reset for side in sides) and not _is_confirmed(kind, sides):
        raise broken_reference(joint, [side.picked for side in sides if side.is_stale])
    mates, swapped = _distance_mates(joint, sides) if kind == "Distance" else (mates_of(joint), False)
    first, second = sides[::-1] if swapped else sides
    frame, twist = _untwisted(first.frame, second.frame) if kind == "Slider" else (second.frame, 0.0)
    return Connection(joint, kind, (first.part, second.part), (first.frame, frame), mates, False, sides, twist)


def _is_confirmed(kind: str, sides: tuple[Side, Side]) -> bool:
    """Whether the other side of a joint shows that a frame which may have been reset is still right."""
    return kind in ("Revolute", "Cylindrical", "Slider", "Ball") and not all(side.is_reset for side in sides)


def broken_reference(joint: Any, picked: list[str]) -> InputError:
    return InputError(
        f"Joint '{joint.Label}' has a broken reference, {listing(picked)}. "
        "Edit the joint and pick it again, or switch it off."
    )


def _distance_mates(joint: Any, sides: tuple[Side, Side]) -> tuple[list[Mate], bool]:
    if not all(side.element_type for side in sides):
        return planar_mates(joint), False  # as FreeCAD solves it, whatever the datum is
    as_picked = None
    if not any(side.is_stale for side in sides):
        as_picked = distance_mates(joint, *(element_of(side.shape) for side in sides))
        if not any(side.strays for side in sides) or _holds(as_picked, sides):
            return as_picked
    readings = [
        reading
        for first in _could_have_been(joint, *sides)
        for second in _could_have_been(joint, *sides[::-1])
        if _holds(reading := distance_mates(joint, first, second), sides)
    ]
    if len(readings) == 1:
        return readings[0]
    if as_picked is None:
        raise broken_reference(joint, [side.picked for side in sides if side.is_stale])
    return as_picked


def _could_have_been(joint: Any, side: Side, other: Side) -> list[Element]:
    """What a Distance means depends on its elements' shapes. Of one that is lost, only some can be made out."""
    if not (side.is_stale or side.strays):
        return [element_of(side.shape)]
    if side.element_type == "Vertex":
        return [Element("Vertex")]
    if other.is_stale or other.strays or element_of(other.shape).kind != "Plane":
        return []
    # Against a plane, the saved frames tell what lies flat on it from what lies along it.
    if side.element_type == "Edge":
        return [Element("Line"), Element("Circle")]
    height = abs(float((side.frame[:3, 3] - other.frame[:3, 3]) @ other.frame[:3, 2]))
    return [Element("Plane"), Element("Cylinder", max(height - joint_value(joint, "Distance"), 0.0))]


def _holds(reading: tuple[list[Mate], bool], sides: tuple[Side, Side]) -> bool:
    mates, swapped = reading
    first, second = sides[::-1] if swapped else sides
    misfits = [mate.misfit(first.frame, second.frame) for mate in mates]
    return all(length(gap) < _MEETING_MILLIMETRES and angle < _MEETING_RADIANS for gap, angle in misfits)


def _untwisted(first: Array, second: Array) -> tuple[Array, float]:
    """A slider slides just as well however it is turned about its axis, and what the user sees is that pose."""
    if line_angle(first[:3, 0], second[:3, 0]) <= MOST_TILT or line_angle(first[:3, 2], second[:3, 2]) > MOST_TILT:
        return second, 0.0
    twist = math.remainder(math.atan2(first[:3, 0] @ second[:3, 1], first[:3, 0] @ second[:3, 0]), math.pi)
    return rotation_about(second[:3, 2], twist, second[:3, 3]) @ second, abs(twist)


def doubts_about(joined: list[Connection]) -> Iterator[Finding]:
    """Warnings of joints that are not taken at their word."""
    if stale := [connection.obj.Label for connection in joined if connection.stale]:
        yield (
            Finding(
                "stale_element",
                f"Picked on an element that has been renamed or removed, and taken as saved: {listing(stale)}. "
                "Edit such a joint and pick it again, before the model changes.",
                stale,
            )
        )
    if astray := [connection.obj.Label for connection in joined if any(side.strays for side in connection.sides)]:
        yield (
            Finding(
                "stray_frame",
                f"No longer on the element that it was picked on, and taken as saved: {listing(astray)}. "
                "The parts have changed since. Choose Mark to recompute on the document, recompute, and "
                "check those joints.",
                astray,
            )
        )
    if skewed := [connection.obj.Label for connection in joined if any(side.is_skewed for side in connection.sides)]:
        yield (
            Finding(
                "skewed_frame",
                f"Not along the origin plane or axis that it was picked on: {listing(skewed)}. FreeCAD "
                "1.0 turns such a "
                "joint on a Part or an assembly, and it is taken as FreeCAD solves it. Check its axis, "
                "or pick an edge.",
                skewed,
            )
        )
    clamped = [
        f"{name} of '{connection.obj.Label}' is {value:g}"
        for connection in joined
        for name, value in clamped_values(connection.obj).items()
    ]
    if clamped:
        yield (
            Finding(
                "clamped_values",
                "FreeCAD 1.1 cuts negative lengths to zero, and angles to ±360°, as it opens a file in "
                "the older format. "
                f"The saved values are used: {', '.join(clamped)}. Before you save it from FreeCAD, type "
                "them in again.",
                [connection.obj.Label for connection in joined if clamped_values(connection.obj)],
            )
        )
