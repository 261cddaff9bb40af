"""Flat faces of two parts that lie on each other, and shafts that lie between two flat faces."""

import math
from typing import NamedTuple

import numpy as np

from ....core.vectors import Array
from ...host.geometry import cross3, length, line_angle
from .faces import MOSTLY, Round
from .form import PARALLEL, Form

_CLEARANCE = 0.2  # of the narrower side of what touches
_MOST_CLEARANCE = 0.02  # of the smaller part
_SIDEWAYS = 0.2  # a face whose normal has less than this in the plane only keeps its depth


class Touch(NamedTuple):
    normal: Array  # out of the first part
    middle: Array
    area: float


class Guide(NamedTuple):
    """What the flat faces between two parts leave of their sliding in a plane."""

    kind: str  # "held" all round; "guided" on both sides; "stopped", and also at one end; "resting" on one side
    along: Array
    middle: Array


def _overlap(first: Array, second: Array) -> tuple[Array, float, float] | None:
    """Of two rectangles that face each other: the middle, and the two sides of what they share."""
    for corners in (second, first):  # the sides of either may part them, and those of the first measure them
        sides: list[float] = []
        middle = corners[0]
        for edge in (corners[1] - corners[0], corners[3] - corners[0]):
            unit = edge / (length(edge) or 1.0)
            own, other = (first - corners[0]) @ unit, (second - corners[0]) @ unit
            low, high = max(own.min(), other.min()), min(own.max(), other.max())
            if high - low <= 1e-6:
                return None
            sides.append(float(high - low))
            middle = middle + (low + high) / 2 * unit
    return middle, sides[0], sides[1]


def touches(first: Form, second: Form) -> list[Touch]:
    ours, theirs = first.faces, second.faces
    most = _MOST_CLEARANCE * min(first.size, second.size)
    facing = ours.normals @ theirs.normals.T < -math.cos(PARALLEL)
    own_heights = np.einsum("ij,ij->i", ours.normals, ours.corners[:, 0])
    gaps = np.abs(ours.normals @ theirs.corners.mean(axis=1).T - own_heights[:, None])
    found = []
    for own, other in zip(*np.nonzero(facing & (gaps <= most)), strict=True):
        if (shared := _overlap(ours.corners[own], theirs.corners[other])) is not None:
            middle, *sides = shared
            if gaps[own, other] <= _CLEARANCE * min(sides):
                found.append(Touch(ours.normals[own], middle, sides[0] * sides[1]))
    return found


def guide_of(contacts: list[Touch], normal: Array) -> Guide | None:
    """None if they only keep the two parts level."""
    sideways = []
    for touch in contacts:
        part = touch.normal - (touch.normal @ normal) * normal
        if length(part) > _SIDEWAYS:
            sideways.append(touch._replace(normal=part / length(part)))
    if not sideways:
        return None
    sideways.sort(key=lambda touch: -touch.area)
    opposed = [touch for touch in sideways if any(touch.normal @ other.normal < -0.999 for other in sideways)]
    across = (opposed or sideways)[0].normal
    along = cross3(normal, across)
    along = along * math.copysign(1.0, along[np.argmax(np.abs(along))])
    flanks = [touch for touch in sideways if line_angle(touch.normal, across) <= 2 * PARALLEL]
    middle = np.average([touch.middle for touch in flanks], axis=0, weights=[touch.area for touch in flanks])
    ends = {touch.normal @ along > 0 for touch in sideways if line_angle(touch.normal, across) > 2 * PARALLEL}
    return Guide(("guided", "stopped", "held")[len(ends)] if opposed else "resting", along, middle)


def slot_around(shaft: Round, slotted: Form) -> Array | None:
    """The direction of a slot whose two flat sides hold a shaft, if there is one."""
    if shaft.is_hole or shaft.span < MOSTLY:
        return None
    normals, corners = slotted.faces.normals, slotted.faces.corners - shaft.middle
    heights = -np.einsum("ij,ij->i", normals, corners[:, 0])
    alongside = (np.abs(normals @ shaft.axis) < math.sin(PARALLEL)) & (np.abs(heights / shaft.radius - 1.1) < 0.25)
    sides = []
    for index in np.flatnonzero(alongside):
        lengthwise, deep = corners[index] @ cross3(shaft.axis, normals[index]), corners[index] @ shaft.axis
        is_level = min(deep.max(), shaft.length / 2) - max(deep.min(), -shaft.length / 2) > 0.02 * shaft.length
        slack = 0.15 * shaft.radius
        if is_level and lengthwise.min() <= slack and lengthwise.max() >= -slack and np.ptp(lengthwise) > 0:
            sides.append((normals[index], float(np.ptp(lengthwise))))
    held = [side for side in sides if any(side[0] @ other[0] < -0.999 for other in sides)]
    if not held:
        return None
    across = max(held, key=lambda side: side[1])[0]
    if any(line_angle(across, side[0]) > 2 * PARALLEL for side in held):  # a square or hexagonal hole
        return None
    along = cross3(shaft.axis, across)
    return np.asarray(along * math.copysign(1.0, along[np.argmax(np.abs(along))]))
