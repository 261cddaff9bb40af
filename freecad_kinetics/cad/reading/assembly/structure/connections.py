"""Each joint and rigid group of an assembly as a connection between two parts."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .....core.errors import listing
from .....core.findings import Finding
from .....core.vectors import Array
from ....host.geometry import line_angle, rotation_about
from ....host.types import AssemblyJoint, DocumentObject
from ....host.versions import clamped_values, is_switched_on
from .distances import distance_conditions
from .frames import Side, broken_reference, side_of
from .mates import MOST_TILT, Mate, mates_of
from .tree import AssemblyTree


@dataclass
class Connection:
    """One FreeCAD joint: its two parts, its frames on them as saved, and its conditions."""

    obj: DocumentObject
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


def _connection(tree: AssemblyTree, joint: AssemblyJoint, locked: bool) -> Connection:
    kind, sides = str(joint.JointType), (side_of(tree, joint, 1), side_of(tree, joint, 2))
    if locked:
        return Connection(joint, kind, (sides[0].part, sides[1].part), (sides[0].frame, sides[1].frame), [], True)
    if kind != "Fixed" and any(side.is_reset for side in sides) and not _is_confirmed(kind, sides):
        raise broken_reference(joint, [side.picked for side in sides if side.is_stale])
    mates, swapped = distance_conditions(joint, sides) if kind == "Distance" else (mates_of(joint), False)
    first, second = sides[::-1] if swapped else sides
    frame, twist = _untwisted(first.frame, second.frame) if kind == "Slider" else (second.frame, 0.0)
    return Connection(joint, kind, (first.part, second.part), (first.frame, frame), mates, False, sides, twist)


def _is_confirmed(kind: str, sides: tuple[Side, Side]) -> bool:
    """Whether the other side of a joint shows that a frame which may have been reset is still right."""
    return kind in ("Revolute", "Cylindrical", "Slider", "Ball") and not all(side.is_reset for side in sides)


def _untwisted(first: Array, second: Array) -> tuple[Array, float]:
    """A slider slides just as well however it is turned about its axis, and what the user sees is that pose."""
    if line_angle(first[:3, 0], second[:3, 0]) <= MOST_TILT or line_angle(first[:3, 2], second[:3, 2]) > MOST_TILT:
        return second, 0.0
    twist = math.remainder(math.atan2(first[:3, 0] @ second[:3, 1], first[:3, 0] @ second[:3, 0]), math.pi)
    return rotation_about(second[:3, 2], twist, second[:3, 3]) @ second, abs(twist)


def doubts_about(joined: list[Connection]) -> Iterator[Finding]:
    """Warnings of joints that are not taken at their word."""
    if stale := [connection.obj.Label for connection in joined if connection.stale]:
        yield Finding(
            "stale_element",
            f"Picked on an element that has been renamed or removed, and taken as saved: {listing(stale)}. "
            "Edit such a joint and pick it again, before the model changes.",
            stale,
        )
    if astray := [connection.obj.Label for connection in joined if any(side.strays for side in connection.sides)]:
        yield Finding(
            "stray_frame",
            f"No longer on the element that it was picked on, and taken as saved: {listing(astray)}. "
            "The parts have changed since. Choose Mark to recompute on the document, recompute, and "
            "check those joints.",
            astray,
        )
    if skewed := [connection.obj.Label for connection in joined if any(side.is_skewed for side in connection.sides)]:
        yield Finding(
            "skewed_frame",
            f"Not along the origin plane or axis that it was picked on: {listing(skewed)}. FreeCAD "
            "1.0 turns such a joint on a Part or an assembly, and it is taken as FreeCAD solves it. "
            "Check its axis, or pick an edge.",
            skewed,
        )
    clamped = [
        f"{name} of '{connection.obj.Label}' is {value:g}"
        for connection in joined
        for name, value in clamped_values(connection.obj).items()
    ]
    if clamped:
        yield Finding(
            "clamped_values",
            "FreeCAD 1.1 cuts negative lengths to zero, and angles to ±360°, as it opens a file in the older format. "
            f"The saved values are used: {', '.join(clamped)}. Before you save it from FreeCAD, type them in again.",
            [connection.obj.Label for connection in joined if clamped_values(connection.obj)],
        )
