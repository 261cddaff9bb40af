"""Connections between two parts, and those that the joints and rigid groups of an assembly make."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .....core.errors import listing
from .....core.findings import Finding, Join, Remedy
from .....core.vectors import Array
from ....host.geometry import line_angle, rotation_about
from ....host.types import AssemblyJoint, DocumentObject
from ....host.versions import clamped_values, is_switched_on, joint_value
from .distances import distance_conditions
from .frames import Side, broken_reference, side_of
from .mates import MOST_TILT, Mate, mates_of
from .tree import AssemblyTree


@dataclass
class Connection:
    """One joint: its two parts, its frames on them as saved, and its conditions."""

    name: str
    label: str
    kind: str  # as FreeCAD's own joints have it
    parts: tuple[str, str]
    frames: tuple[Array, Array]
    mates: list[Mate]
    locked: bool
    obj: DocumentObject | None = None  # FreeCAD's joint, if it is one
    sides: tuple[Side, ...] = ()
    twist: float = 0.0  # by which a slider was saved turned about its own axis
    # Only where it is no joint of FreeCAD's:
    origin: str = ""  # "stated" by an addon's constraint, "proposed" from shapes or motion, or "given" by the user
    part_labels: tuple[str, str] = ("", "")
    evidence: str = ""
    is_weak: bool = False
    title: str = ""

    @property
    def stale(self) -> list[str]:
        return [side.picked for side in self.sides if side.is_stale]


def is_tangency(connection: Connection) -> bool:
    """Whether it is a Distance of zero from a cylinder to a plane or another cylinder."""
    if connection.kind != "Distance" or connection.obj is None or joint_value(connection.obj, "Distance"):
        return False
    faces = [side.shape for side in connection.sides if side.shape is not None and side.shape.ShapeType == "Face"]
    return sorted(type(face.Surface).__name__ for face in faces) in (["Cylinder", "Cylinder"], ["Cylinder", "Plane"])


def making_rigid(culprits: list[Connection], joined: list[Connection]) -> list[Remedy]:
    """FreeCAD's own joints are locked, each by its label unless another has the same. Other parts are welded."""
    labels = Counter(connection.label for connection in joined)
    remedies = [
        Remedy("join", Join(culprit.part_labels[1], "weld"), culprit.part_labels[0])
        if culprit.origin
        else Remedy("lock", subject=culprit.label if labels[culprit.label] == 1 else culprit.name)
        for culprit in culprits
    ]
    return list(dict.fromkeys(remedies))


def connections(tree: AssemblyTree, locked: Collection[str]) -> list[Connection]:
    joined = [_connection(tree, joint, joint.Name in locked) for joint in tree.joints if is_switched_on(joint)]
    for group in filter(is_switched_on, tree.rigid_groups):
        for parts in pairwise(tree.parts_among(group.ObjectsToRigidGroup)):
            frames = np.eye(4), np.eye(4)
            joined.append(Connection(group.Name, group.Label, "RigidGroup", parts, frames, [], True, group))
    return joined


def _connection(tree: AssemblyTree, joint: AssemblyJoint, locked: bool) -> Connection:
    kind, sides = str(joint.JointType), (side_of(tree, joint, 1), side_of(tree, joint, 2))
    if locked:
        parts, frames = (sides[0].part, sides[1].part), (sides[0].frame, sides[1].frame)
        return Connection(joint.Name, joint.Label, kind, parts, frames, [], True, joint)
    if kind != "Fixed" and any(side.is_reset for side in sides) and not _is_confirmed(kind, sides):
        raise broken_reference(joint, [side.picked for side in sides if side.is_stale])
    mates, swapped = distance_conditions(joint, sides) if kind == "Distance" else (mates_of(joint), False)
    first, second = sides[::-1] if swapped else sides
    frame, twist = _untwisted(first.frame, second.frame) if kind == "Slider" else (second.frame, 0.0)
    parts, frames = (first.part, second.part), (first.frame, frame)
    return Connection(joint.Name, joint.Label, kind, parts, frames, mates, False, joint, sides, twist)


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
    if stale := [connection.label for connection in joined if connection.stale]:
        yield Finding(
            "stale_element",
            f"Picked on an element that has been renamed or removed, and taken as saved: {listing(stale)}. "
            "Edit such a joint and pick it again, before the model changes.",
            stale,
        )
    if astray := [connection.label for connection in joined if any(side.strays for side in connection.sides)]:
        yield Finding(
            "stray_frame",
            f"No longer on the element that it was picked on, and taken as saved: {listing(astray)}. "
            "The parts have changed since. Choose Mark to recompute on the document, recompute, and "
            "check those joints.",
            astray,
        )
    if skewed := [connection.label for connection in joined if any(side.is_skewed for side in connection.sides)]:
        yield Finding(
            "skewed_frame",
            f"Not along the origin plane or axis that it was picked on: {listing(skewed)}. FreeCAD "
            "1.0 turns such a joint on a Part or an assembly, and it is taken as FreeCAD solves it. "
            "Check its axis, or pick an edge.",
            skewed,
        )
    joints = [connection.obj for connection in joined if connection.obj is not None]
    clamped = [
        f"{name} of '{joint.Label}' is {value:g}" for joint in joints for name, value in clamped_values(joint).items()
    ]
    if clamped:
        yield Finding(
            "clamped_values",
            "FreeCAD 1.1 cuts negative lengths to zero, and angles to ±360°, as it opens a file in the older format. "
            f"The saved values are used: {', '.join(clamped)}. Before you save it from FreeCAD, type them in again.",
            [joint.Label for joint in joints if clamped_values(joint)],
        )
