"""The round and the flat faces of solids, in millimetres."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....core.vectors import Array
from ...host.geometry import array, cross3, length, moved
from ...host.shape_types import Shape
from ..solids.finding import MOST_REMEMBERED, Solid

HALF, MOSTLY = math.radians(170), math.radians(200)  # less than half is a fillet
_FREE_FORM = ("BSplineSurface", "SurfaceOfExtrusion", "SurfaceOfRevolution")
_SAMPLED = [(u, v) for u in (0.03, 0.37, 0.61, 0.97) for v in (0.03, 0.41, 0.97)]


class Round(NamedTuple):
    """A hole, or the outside of a shaft."""

    start: Array  # on its axis
    end: Array
    radius: float
    is_hole: bool
    span: float  # of a full turn, in radians

    @property
    def length(self) -> float:
        return length(self.end - self.start)

    @property
    def axis(self) -> Array:
        return (self.end - self.start) / self.length

    @property
    def middle(self) -> Array:
        return (self.start + self.end) / 2

    def extent(self, axis: Array) -> tuple[float, float]:
        low, high = sorted((float(self.start @ axis), float(self.end @ axis)))
        return low, high

    def transformed(self, transform: Array) -> "Round":
        scale = length(transform[:3, :3] @ across(self.axis))
        return self._replace(
            start=moved(transform, self.start), end=moved(transform, self.end), radius=scale * self.radius
        )


class Faces(NamedTuple):
    rounds: list[Round]
    normals: Array  # outwards, of each flat face
    corners: Array  # of a rectangle around each flat face


def across(axis: Array) -> Array:
    """Any unit vector that is square to an axis, and the same one for its opposite."""
    nearest_to_square = np.eye(3)[int(np.argmin(np.abs(axis).round(3)))]
    square = nearest_to_square - (nearest_to_square @ axis) * axis
    return np.asarray(square / length(square))


def _fitted_round(face: Shape) -> Round | None:
    """Some programs export a cylinder as a free-form surface."""
    u0, u1, v0, v1 = face.ParameterRange
    places = [(u0 + (u1 - u0) * u, v0 + (v1 - v0) * v) for u, v in _SAMPLED]
    try:
        points = np.array([array(face.valueAt(*place)) for place in places])
        normals = np.array([array(face.normalAt(*place)) for place in places])
    except RuntimeError:  # where a surface has no normal
        return None
    _, spreads, directions = np.linalg.svd(normals, full_matrices=False)
    if spreads[2] > 1e-3 or spreads[1] < 0.5:
        return None
    axis, plane = directions[2], directions[:2]
    flat_points, flat_normals = (vectors @ plane.T @ [1, 1j] for vectors in (points, normals))
    equations = np.column_stack([np.ones(len(places)), flat_normals])
    center, radius = np.linalg.lstsq(equations, flat_points, rcond=None)[0]
    if np.abs(center + radius.real * flat_normals - flat_points).max() > 2e-3 * abs(radius):
        return None
    foot = center.real * plane[0] + center.imag * plane[1]
    depths = [float(array(vertex.Point) @ axis) for vertex in face.Vertexes] or points @ axis
    low, high = min(depths), max(depths)
    span = face.Area / (abs(radius) * (high - low)) if high > low else 0.0
    return Round(foot + low * axis, foot + high * axis, float(abs(radius)), bool(radius.real < 0), float(span))


def round_of(face: Shape) -> Round | None:
    surface = face.Surface
    kind = type(surface).__name__
    if kind != "Cylinder":
        return _fitted_round(face) if kind in _FREE_FORM else None
    u0, u1, v0, v1 = face.ParameterRange
    center, axis = array(surface.Center), array(surface.Axis)
    is_hole = float(array(face.normalAt(u0, v0)) @ (array(face.valueAt(u0, v0)) - center)) < 0
    return Round(center + v0 * axis, center + v1 * axis, surface.Radius, is_hole, u1 - u0)


def _joined(rounds: list[Round]) -> list[Round]:
    """Faces on one cylinder, such as the two halves that many programs cut it into."""
    groups: dict[bytes, list[Round]] = {}
    for each in rounds:
        axis = each.axis * math.copysign(1.0, each.axis @ [0.31, 0.57, 0.76])
        traits = np.array([*axis, *cross3(each.start, axis), each.radius, each.is_hole])
        # Shifted, so that round numbers do not lie where rounding could go either way.
        groups.setdefault(((traits + 1.37e-4).round(3) + 0.0).tobytes(), []).append(each)
    joined = []
    for group in groups.values():
        axis = group[0].axis
        foot = group[0].start - (group[0].start @ axis) * axis
        stretches: list[list[float]] = []
        for low, high, span in sorted((*each.extent(axis), each.span) for each in group):
            if not stretches or low > stretches[-1][1] + 1e-4:
                stretches.append([low, high, span])
                continue
            last = stretches[-1]
            is_beside = low < last[1] - 1e-4
            last[1:] = max(last[1], high), min(last[2] + span, math.tau) if is_beside else max(last[2], span)
        joined += [
            group[0]._replace(start=foot + low * axis, end=foot + high * axis, span=span)
            for low, high, span in stretches
        ]
    return joined


@lru_cache(maxsize=MOST_REMEMBERED)
def _own_faces(solid: Shape) -> Faces:
    rounds, normals, corners = [], [], []
    for face in solid.Faces:
        try:
            is_flat = type(face.Surface).__name__ == "Plane"
        except TypeError:  # a kind of surface that FreeCAD does not know
            continue
        if is_flat:
            u0, u1, v0, v1 = face.ParameterRange
            normals.append(tuple(face.normalAt(u0, v0)))
            corners.append([tuple(face.valueAt(u, v)) for u, v in ((u0, v0), (u1, v0), (u1, v1), (u0, v1))])
        elif (found := round_of(face)) is not None and found.length > 1e-6:
            rounds.append(found)
    whole = [each for each in _joined(rounds) if each.span >= HALF]
    return Faces(whole, np.reshape(normals, (-1, 3)), np.reshape(corners, (-1, 4, 3)))


@lru_cache(maxsize=MOST_REMEMBERED)
def _own_vertices(solid: Shape) -> Array:
    return np.reshape([tuple(vertex.Point) for vertex in solid.Vertexes], (-1, 3))


def _placed(points: Array, transform: Array) -> Array:
    return np.asarray(points @ transform[:3, :3].T + transform[:3, 3])


def faces_of(solids: Iterable[Solid]) -> Faces:
    rounds, normals, corners = [], [np.zeros((0, 3))], [np.zeros((0, 4, 3))]
    for solid in solids:
        own = _own_faces(solid.shape)
        rounds += [each.transformed(solid.transform) for each in own.rounds]
        turned = own.normals @ np.linalg.inv(solid.transform[:3, :3])
        normals.append(turned / np.linalg.norm(turned, axis=1, keepdims=True))
        corners.append(_placed(own.corners, solid.transform))
    return Faces(rounds, np.concatenate(normals), np.concatenate(corners))


def vertices_of(solids: Iterable[Solid]) -> Array:
    placed = [_placed(_own_vertices(solid.shape), solid.transform) for solid in solids]
    return np.concatenate([np.zeros((0, 3)), *placed])
