"""Finds likely cams: parts that turn on one pin, are not round, and touch another moving part."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import FreeCAD

import numpy as np
import Part

from .....core.findings import Finding
from .....core.model.joints import Pin
from .....core.vectors import Array
from ....host.geometry import Plane, array
from ....host.shape_types import Shape
from ...linkage_found import Reading, ReadJoint, ReadLink
from ...shapes.form import Form
from ...solids.finding import MOST_REMEMBERED, Solid
from ...solids.pieces import Piece

_UNEVEN, _TOUCHING = 0.02, 0.1  # of its greatest radius
_POINTS = 400


class Lobe(NamedTuple):
    link: str
    follower: str
    radius: float

    @property
    def finding(self) -> Finding:
        text = (
            f"'{self.link}' is not round, and touches '{self.follower}'. If they are a cam and its follower, drive "
            f"the pin of '{self.link}', and add a Cam on the two faces. Until then, neither pushes the other."
        )
        return Finding("possible_cam", text, [self.link, self.follower])


@lru_cache(maxsize=MOST_REMEMBERED)
def _sliced(shape: Shape, normal: tuple[float, ...], height: float) -> list[Array]:
    try:
        wires = shape.slice(FreeCAD.Vector(*normal), height)
        return [np.array([array(point) for point in wire.discretize(Number=_POINTS)]) for wire in wires if wire.Length]
    except Part.OCCError:  # a faulty solid can still be weighed
        return []


def _loops(piece: Piece, plane: Plane, depth: float) -> Iterator[Array]:
    """Its outlines at that depth, in metres."""
    linear, shift = piece.transform[:3, :3], piece.transform[:3, 3]
    normal = plane.normal @ linear
    scale = float(np.linalg.norm(normal))
    for points in _sliced(piece.shape, tuple(normal / scale), (depth - float(shift @ plane.normal)) / scale):
        yield np.array([plane.flat(point) for point in points @ linear.T + shift])


def _box(piece: Piece, plane: Plane) -> Array:
    corners = np.array([piece.corner(index) for index in range(8)]) @ np.array([plane.x, plane.y, plane.normal]).T
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _has_teeth(piece: Piece, plane: Plane, pivot: complex) -> bool:
    solid = Solid(piece.label, piece.shape, piece.transform, piece.material, piece.material_name)
    return bool(Form([solid]).toothings(plane.point(pivot), plane.normal))


def _touching_radius(piece: Piece, other: Piece, plane: Plane, pivot: complex) -> float:
    """Of an outline that is not round and touches the other piece. Zero if there is none."""
    own, others = _box(piece, plane), _box(other, plane)
    low, high = np.maximum(own[0], others[0]), np.minimum(own[1], others[1])
    if high[2] - low[2] < 1e-3 or (low - high).max() > _TOUCHING * (own[1] - own[0])[:2].max():
        return 0.0
    for share in (0.499, 0.13, 0.87):  # off any face that halves it
        depth = low[2] + share * (high[2] - low[2])
        rim = max(_loops(piece, plane, depth), key=lambda loop: np.abs(loop - pivot).max(), default=None)
        if rim is None or np.ptp(radii := np.abs(rim - pivot)) <= _UNEVEN * radii.max():
            continue
        if any(np.abs(rim[:, None] - loop).min() <= _TOUCHING * radii.max() for loop in _loops(other, plane, depth)):
            return 0.0 if _has_teeth(piece, plane, pivot) else float(radii.max())
    return 0.0


def _lobes_of(reading: Reading, link: ReadLink, pin: Pin) -> Iterator[Lobe]:
    pivot = complex(*reading.point(pin.at))
    for other in (other for other in reading.links if other.name not in pin.links):
        pairs = ((piece, near) for piece in link.pieces or () for near in other.pieces or ())
        if radius := next(filter(None, (_touching_radius(*pair, reading.plane, pivot) for pair in pairs)), 0.0):
            yield Lobe(link.name, other.name, radius)


def likely_cams(reading: Reading, joints_of: dict[str, list[ReadJoint]]) -> list[Lobe]:
    """But for those that have their Cam. Of a cam and a rocker, the cam is the one that reaches less far."""
    known = {name for name, _ in reading.touched}
    lobes: list[Lobe] = []
    for link in reading.links:
        joints = [read.joint for read in joints_of.get(link.name, [])]
        if link.name not in known and len(joints) == 1 and isinstance(joints[0], Pin):
            lobes += _lobes_of(reading, link, joints[0])
    by_pair = {frozenset(lobe[:2]): lobe for lobe in sorted(lobes, key=lambda lobe: -lobe.radius)}
    return list(by_pair.values())
