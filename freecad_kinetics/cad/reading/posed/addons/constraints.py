"""The constraints of addons as connections. Each addon's own names for them map onto the few kinds here."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .....core.errors import listing
from .....core.findings import Finding
from ....host.geometry import length
from ....host.types import Document, DocumentObject
from ...assembly.structure.connections import Connection
from ...assembly.structure.making import Connector
from ...assembly.structure.mates import (
    NO_TWIST,
    Apart,
    AtAngle,
    Coincident,
    FromAxis,
    FromPlane,
    Mate,
    ParallelAxes,
)
from ...parts.elements import Mark, mark_at
from ...parts.tree import PartTree
from ...shapes.faces import across


class End(NamedTuple):
    part: str
    mark: Mark


class Meaning(NamedTuple):
    # "axial", "hinge", "plane", "parallel", "angle", "ball", "on_line", "on_plane", "distance" or "rigid"
    kind: str
    distance: float = 0.0
    locks_turning: bool = False


@dataclass
class Stated:
    """What an addon has stored."""

    connections: list[Connection] = field(default_factory=list)
    fixed: set[str] = field(default_factory=set)
    objects: list[DocumentObject] = field(default_factory=list)  # that it was read from
    unread: list[str] = field(default_factory=list)  # the labels of constraints that are broken, or of unknown kinds

    def add(self, tree: PartTree, obj: DocumentObject, meaning: Meaning, first: End, second: End) -> None:
        if first.part != second.part:
            self.connections.append(_connection(tree, obj, meaning, first, second))

    def findings(self) -> list[Finding]:
        text = (
            f"Not used, being broken or of an unknown kind: {listing(self.unread)}. "
            "Check that the joints that were found are all there are."
        )
        return [Finding("unread_constraint", text, self.unread)] if self.unread else []


def grounded_in_assemblies(document: Document) -> list[DocumentObject]:
    """Those that FreeCAD's own Assembly workbench has grounded, though it may have given them no joints."""
    return [part for obj in document.Objects if (part := getattr(obj, "ObjectToGround", None)) is not None]


def end_at(tree: PartTree, root: DocumentObject, subname: str) -> End | None:
    """None if the object is not among the parts. Raises `LookupError` if its element is gone."""
    spot = tree.find(root, subname)
    if spot is None:
        return None
    mark = mark_at(tree, spot)
    if mark is None:
        frame = tree.placement(spot.subname)
        mark = Mark("plane", frame[:3, 3], frame[:3, 2])
    return End(spot.part, mark)


def _mates(meaning: Meaning, angle: float) -> tuple[str, list[Mate]]:
    """With the kind of FreeCAD's own joint that is nearest."""
    distance = abs(meaning.distance)
    twist: list[Mate] = [NO_TWIST] if meaning.locks_turning else []
    match meaning.kind:
        case "axial":
            return "Slider" if twist else "Cylindrical", [FromAxis(0.0), ParallelAxes(), *twist]
        case "hinge" if not twist:
            return "Revolute", [FromAxis(0.0), ParallelAxes(), FromPlane(distance)]
        case "plane":
            return "Distance", [FromPlane(distance), ParallelAxes(), *twist]
        case "parallel":
            return "Parallel", [ParallelAxes(), *twist]
        case "angle":
            return "Angle", [AtAngle(angle) if math.sin(angle) > 1e-6 else ParallelAxes()]
        case "ball":
            return "Ball", [Coincident()]
        case "on_line":
            return "Distance", [FromAxis(0.0)]
        case "on_plane":
            return "Distance", [FromPlane(distance)]
        case "distance":
            return "Distance", [Apart(distance) if distance else Coincident()]
    return "RigidGroup", []


def _connection(tree: PartTree, obj: DocumentObject, meaning: Meaning, first: End, second: End) -> Connection:
    if meaning.kind in ("on_line", "on_plane"):  # the point comes first in the addons, and second in a mate
        first, second = second, first
    # A face that is no plane or cylinder has no axis of its own, and takes the other's.
    known = next((end.mark.direction for end in (first, second) if end.mark.direction.any()), across(np.eye(3)[0]))
    axes = [end.mark.direction if end.mark.direction.any() else known for end in (first, second)]
    angle = math.acos(min(abs(float(axes[0] @ axes[1])) / length(axes[0]) / length(axes[1]), 1.0))
    kind, mates = _mates(meaning, angle)
    connector = Connector(tree, "stated", (first.part, second.part), f"the constraint '{obj.Label}'", obj.Label)
    return connector.of_mates(kind, mates, (first.mark.point, second.mark.point), (axes[0], axes[1]))
