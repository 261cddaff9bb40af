"""Makes connections that are no joints of FreeCAD's."""

from dataclasses import dataclass

import numpy as np

from .....core.vectors import Array
from ....host.geometry import cross3, length
from ...parts.tree import PartTree
from ...shapes.faces import across
from .connections import Connection
from .mates import MATES, FromPlane, Mate, ParallelAxes


def frames_at(points: tuple[Array, Array], axes: tuple[Array, Array]) -> tuple[Array, Array]:
    """With their Z along the axes, pointing the same way, and not twisted against each other."""
    frames, sideways = [], across(axes[0])
    for point, axis in zip(points, axes, strict=True):
        z = axis if axis @ axes[0] >= 0 else -axis
        x = sideways - (sideways @ z) * z
        x = x / length(x) if length(x) > 1e-6 else across(z)
        frames.append(np.vstack([np.column_stack([x, cross3(z, x), z, point]), [0, 0, 0, 1]]))
    return frames[0], frames[1]


@dataclass(frozen=True)
class Connector:
    """Of two parts. Where two points or axes are asked for, each is that part's own, so that it keeps its lengths."""

    tree: PartTree
    origin: str
    parts: tuple[str, str]
    evidence: str = ""
    label: str = ""
    title: str = ""

    def of_mates(
        self, kind: str, mates: list[Mate], points: tuple[Array, Array], axes: tuple[Array, Array]
    ) -> Connection:
        labels = self.tree.label_of(self.parts[0]), self.tree.label_of(self.parts[1])
        label = self.label or ":".join(labels)
        return Connection(
            name=label,
            label=label,
            kind=kind,
            parts=self.parts,
            frames=frames_at(points, axes),
            mates=mates,
            locked=not mates,
            origin=self.origin,
            part_labels=labels,
            evidence=self.evidence,
            title=self.title,
        )

    def weld(self) -> Connection:
        zero, up = np.zeros(3), np.eye(3)[2]
        return self.of_mates("RigidGroup", [], (zero, zero), (up, up))

    def pin(self, points: tuple[Array, Array], axes: tuple[Array, Array]) -> Connection:
        return self.of_mates("Cylindrical", MATES["Cylindrical"], points, axes)

    def slider(self, points: tuple[Array, Array], axes: tuple[Array, Array]) -> Connection:
        return self.of_mates("Slider", MATES["Slider"], points, axes)

    def slot(self, point: Array, along: Array, normal: Array) -> Connection:
        """In the first part, with the second's pin at the point."""
        side = cross3(normal, along)
        return self.of_mates("Distance", [FromPlane(0.0)], (point, point), (side / length(side),) * 2)

    def parallel(self, point: Array, normal: Array) -> Connection:
        return self.of_mates("Parallel", [ParallelAxes()], (point, point), (across(normal),) * 2)
