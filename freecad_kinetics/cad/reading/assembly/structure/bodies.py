"""Parts gathered into rigid bodies, with the small corrections that bring them into a closed planar pose."""

import math
from collections.abc import Iterable

import numpy as np

from .....core.equations.outward import depths
from .....core.vectors import Array
from ....host.geometry import Plane, cross3, length, line_angle, rotation_about
from ...parts.tree import FRAME, PartTree
from .connections import Connection
from .mates import MOST_TILT

AXIAL_TYPES = ("Revolute", "Cylindrical", "Gears", "Belt")


class Bodies:
    """Each body goes by the key of one of its parts; the ground's is `FRAME`."""

    def __init__(self, parts: Iterable[str]) -> None:
        self._body = {part: part for part in (FRAME, *parts)}
        self.members = {part: [part] for part in self._body}
        self.correction = dict.fromkeys(self._body, np.eye(4))

    def copy(self) -> "Bodies":
        other = Bodies(())
        other._body, other.correction = dict(self._body), dict(self.correction)
        other.members = {body: list(parts) for body, parts in self.members.items()}
        return other

    def of(self, connection: Connection) -> tuple[str, str]:
        return self._body[connection.parts[0]], self._body[connection.parts[1]]

    def moves(self, connection: Connection) -> bool:
        """Whether it joins two different bodies."""
        first, second = self.of(connection)
        return first != second

    def body(self, part: str) -> str:
        return self._body[part]

    def frames(self, connection: Connection) -> tuple[Array, Array]:
        first, second = (
            self.correction[part] @ frame for part, frame in zip(connection.parts, connection.frames, strict=True)
        )
        return first, second

    def precedence(self, body: str) -> tuple[bool, int]:
        """Sorts the ground first, and then the bodies with most parts."""
        return body != FRAME, -len(self.members[body])

    def merge(self, a: str, b: str) -> None:
        kept, gone = sorted((self._body[a], self._body[b]), key=self.precedence)
        if kept != gone:
            self._body |= dict.fromkeys(self.members[gone], kept)
            self.members[kept] += self.members.pop(gone)

    def move(self, body: str, transform: Array) -> None:
        for part in self.members[body]:
            self.correction[part] = transform @ self.correction[part]


def rigid_bodies(tree: PartTree, joined: list[Connection]) -> Bodies:
    """Merge what is grounded, fixed or locked. Fixed joints are closed exactly, from the ground outwards."""
    bodies = Bodies(tree.parts)
    for part in tree.grounded:
        bodies.merge(FRAME, part)
    depth = depths(FRAME, [bodies.of(connection) for connection in joined])
    rigid = [connection for connection in joined if connection.locked or connection.kind == "Fixed"]
    rigid.sort(key=lambda connection: max(depth.get(body, 0) for body in bodies.of(connection)))
    for connection in rigid:
        if bodies.moves(connection) and not connection.locked:
            _close_fixed_joint(bodies, connection)
        bodies.merge(*connection.parts)
    return bodies


def _close_fixed_joint(bodies: Bodies, connection: Connection) -> None:
    """Bring the lesser body's frame onto the other's, if the two are nearly aligned but for axes that point away."""
    ends, frames = bodies.of(connection), bodies.frames(connection)
    if bodies.precedence(ends[1]) < bodies.precedence(ends[0]):
        moving, loose, target = ends[0], frames[0], frames[1]
    else:
        moving, loose, target = ends[1], frames[1], frames[0]
    agreement = np.einsum("ij,ij->j", target[:3, :3], loose[:3, :3])
    flips = np.diag([*np.where(agreement < 0, -1.0, 1.0), 1.0])
    if np.abs(target @ flips - loose)[:3, :3].max() <= MOST_TILT:
        bodies.move(moving, target @ flips @ np.linalg.inv(loose))


def straighten(bodies: Bodies, joined: list[Connection], plane: Plane) -> None:
    """Turn each moving body so that its own pin axes are normal to the plane, which keeps its lengths true."""
    done = {FRAME}
    for connection in joined:
        if connection.kind not in AXIAL_TYPES:
            continue
        for side, body in enumerate(bodies.of(connection)):
            if body in done:
                continue
            frame = bodies.frames(connection)[side]
            axis = frame[:3, 2] * math.copysign(1.0, frame[:3, 2] @ plane.normal)
            tilt = line_angle(axis, plane.normal)
            if tilt <= MOST_TILT:
                done.add(body)
                if tilt > 1e-14:
                    hinge = cross3(axis, plane.normal)
                    bodies.move(body, rotation_about(hinge / length(hinge), tilt, frame[:3, 3]))
