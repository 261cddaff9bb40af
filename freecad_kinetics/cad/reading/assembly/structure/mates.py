"""Every joint type as a few elementary conditions between two frames, and what each leaves in a plane.

A frame is a 4×4 matrix in millimetres whose Z is the joint's axis. The types mean what FreeCAD's
solver takes them to mean.
"""

import cmath
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .....core.errors import refusal
from .....core.vectors import Array
from ....host.geometry import MM, Plane, cross3, length, line_angle
from ....host.types import AssemblyJoint
from ....host.versions import joint_value

MOST_TILT = math.radians(2.5)
_IN_PLANE = math.sin(MOST_TILT)
_X, _Y, _Z = range(3)


class Tie(NamedTuple):
    """A condition in the plane, between a point `a` on one body and `b` on another.

    "pin": they coincide. "slot": b is on the line through a along `value`. "rod": they are `value`
    apart. "lock": the bodies do not turn, once the second has turned by `value`.
    """

    kind: str
    a: complex
    b: complex
    value: complex = 0j


# A condition that no planar motion keeps.
_WELD = [Tie("pin", 0j, 0j), Tie("lock", 0j, 0j)]


def _origin(frame: Array) -> Array:
    return frame[:3, 3]


def _along_normal(axis: Array, plane: Plane) -> bool:
    return abs(plane.direction(axis)) <= _IN_PLANE


def _in_plane(axis: Array, plane: Plane) -> bool:
    return bool(abs(axis @ plane.normal) <= _IN_PLANE)


def _force(direction: Array, at: Array) -> Array:
    return np.concatenate([direction, cross3(at, direction)])


def _couple(axis: Array) -> Array:
    return np.concatenate([np.zeros(3), axis])


class Misfit(NamedTuple):
    gap: Array = np.zeros(3)
    angle: float = 0.0


class Mate(ABC):
    @abstractmethod
    def misfit(self, a: Array, b: Array) -> Misfit:
        """How far the condition is from holding."""

    @abstractmethod
    def wrenches(self, a: Array, b: Array) -> list[Array]:
        """The forces and couples in space that it can carry."""

    @abstractmethod
    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        """What it demands of motion in the plane."""


class Coincident(Mate):
    def misfit(self, a: Array, b: Array) -> Misfit:
        return Misfit(_origin(b) - _origin(a))

    def wrenches(self, a: Array, b: Array) -> list[Array]:
        return [_force(axis, _origin(b)) for axis in np.eye(3)]

    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        return [Tie("pin", plane.flat(_origin(a)), plane.flat(_origin(b)))]


@dataclass
class Apart(Mate):
    """The second origin keeps a distance from the first."""

    distance: float

    def _radius(self, a: Array, b: Array) -> Array:
        return _origin(b) - _origin(a)

    def misfit(self, a: Array, b: Array) -> Misfit:
        radius = self._radius(a, b)
        return Misfit(radius * (1 - self.distance / length(radius)) if length(radius) else self.distance * a[:3, _X])

    def wrenches(self, a: Array, b: Array) -> list[Array]:
        radius = self._radius(a, b)
        return [_force(radius / (length(radius) or 1.0), _origin(b))]

    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        rod = math.sqrt(max(self.distance**2 - float(self._radius(a, b) @ plane.normal) ** 2, 0.0))
        kind = "rod" if rod > _IN_PLANE * self.distance else "pin"
        return [Tie(kind, plane.flat(_origin(a)), plane.flat(_origin(b)), rod * MM)]


class FromAxis(Apart):
    """The second origin keeps a distance, which may be zero, from the first axis."""

    def _radius(self, a: Array, b: Array) -> Array:
        offset = _origin(b) - _origin(a)
        return np.asarray(offset - (offset @ a[:3, _Z]) * a[:3, _Z])

    def wrenches(self, a: Array, b: Array) -> list[Array]:
        return super().wrenches(a, b) if self.distance else [_force(a[:3, axis], _origin(b)) for axis in (_X, _Y)]

    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        if _along_normal(a[:3, _Z], plane):
            kind = "rod" if self.distance else "pin"
            return [Tie(kind, plane.flat(_origin(a)), plane.flat(_origin(b)), self.distance * MM)]
        if not _in_plane(a[:3, _Z], plane):
            return _WELD
        direction = plane.direction(a[:3, _Z])
        through = _origin(b) - self.misfit(a, b).gap
        return [Tie("slot", plane.flat(through), plane.flat(_origin(b)), direction / abs(direction))]


@dataclass
class FromPlane(Mate):
    """The second origin keeps a distance from the first XY plane."""

    distance: float

    def misfit(self, a: Array, b: Array) -> Misfit:
        height = (_origin(b) - _origin(a)) @ a[:3, _Z]
        return Misfit((height - math.copysign(self.distance, height)) * a[:3, _Z])

    def wrenches(self, a: Array, b: Array) -> list[Array]:
        return [_force(a[:3, _Z], _origin(b))]

    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        if _along_normal(a[:3, _Z], plane):
            return []
        across = plane.direction(a[:3, _Z])
        through = _origin(b) - self.misfit(a, b).gap / abs(across) ** 2
        along = 1j * across / abs(across)
        along *= math.copysign(1.0, along.real if abs(along.real) > 1e-6 else along.imag)
        return [Tie("slot", plane.flat(through), plane.flat(_origin(b)), along)]


class ParallelAxes(Mate):
    def misfit(self, a: Array, b: Array) -> Misfit:
        return Misfit(angle=line_angle(a[:3, _Z], b[:3, _Z]))

    def wrenches(self, a: Array, b: Array) -> list[Array]:
        return [_couple(a[:3, _X]), _couple(a[:3, _Y])]

    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        if _along_normal(a[:3, _Z], plane) or _along_normal(b[:3, _Z], plane):
            return []
        turn = cmath.phase((plane.direction(a[:3, _Z]) / plane.direction(b[:3, _Z])) ** 2) / 2
        return [Tie("lock", plane.flat(_origin(a)), plane.flat(_origin(b)), turn)]


@dataclass
class AtAngle(Mate):
    """An axis of each frame keeps an angle to the other."""

    angle: float
    axes: tuple[int, int] = (_Z, _Z)

    def _hinge(self, a: Array, b: Array) -> Array:
        hinge = cross3(a[:3, self.axes[0]], b[:3, self.axes[1]])
        return hinge / (length(hinge) or 1.0)

    def _excess(self, a: Array, b: Array) -> float:
        return math.acos(min(max(float(a[:3, self.axes[0]] @ b[:3, self.axes[1]]), -1.0), 1.0)) - self.angle

    def misfit(self, a: Array, b: Array) -> Misfit:
        return Misfit(angle=abs(self._excess(a, b)))

    def wrenches(self, a: Array, b: Array) -> list[Array]:
        return [_couple(self._hinge(a, b))]

    def ties(self, a: Array, b: Array, plane: Plane) -> list[Tie]:
        share = float(self._hinge(a, b) @ plane.normal)
        if abs(share) <= 2 * _IN_PLANE:
            return []
        return [Tie("lock", plane.flat(_origin(a)), plane.flat(_origin(b)), -self._excess(a, b) / share)]


NO_TWIST = AtAngle(math.pi / 2, (_X, _Y))
MATES: dict[str, list[Mate]] = {
    "Fixed": [Coincident(), ParallelAxes(), NO_TWIST],
    "Revolute": [Coincident(), ParallelAxes()],
    "Cylindrical": [FromAxis(0.0), ParallelAxes()],
    "Slider": [FromAxis(0.0), ParallelAxes(), NO_TWIST],
    "Ball": [Coincident()],
    "Parallel": [ParallelAxes()],
    "Perpendicular": [AtAngle(math.pi / 2)],
    "Gears": [],
    "Belt": [],
    "RackPinion": [],
    "Screw": [],
}


def mates_of(joint: AssemblyJoint) -> list[Mate]:
    if joint.JointType == "Angle":
        degrees = joint_value(joint, "Angle" if hasattr(joint, "Angle") else "Distance")
        angle = math.acos(math.cos(math.radians(degrees)))
        return [AtAngle(angle) if math.sin(angle) > 1e-6 else ParallelAxes()]
    if joint.JointType not in MATES:
        raise refusal(
            "bad_joint",
            f"Joint '{joint.Label}' has the unknown type '{joint.JointType}'. Lock it, or switch it off.",
            [joint.Label],
        )
    return MATES[joint.JointType]
