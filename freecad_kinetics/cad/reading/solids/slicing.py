"""Slices a link's solids along its axis, for the mass distribution and section of a beam.

Sections are integrated over a fine mesh by Green's theorem, which never fails as a boolean cut can.
"""

from collections import OrderedDict
from itertools import combinations, pairwise
from typing import NamedTuple

import FreeCAD  # noqa: F401 - must come before its modules

import MeshPart
import numpy as np

from ....core.beams.beam import STUBBY
from ....core.model.sections import Profile
from ....core.vectors import Array, cross
from ...host.geometry import MM, Plane
from .pieces import Piece

_SLICES = 64
_REMEMBERED = 64
_sliced: OrderedDict[bytes, Array] = OrderedDict()


class _Slices(NamedTuple):
    """The columns of a profile, each with a value for every slice."""

    start: Array
    end: Array
    mass: Array
    area: Array
    offset: Array  # of the centroid from the axis
    inertia: Array  # second moments of area
    lateral_inertia: Array
    left: Array  # from the centroid to the outermost fibres
    right: Array


class NoBeamError(Exception):
    """Says why a part is not a beam."""


def as_beam(
    pieces: list[Piece], densities: Array, plane: Plane, pins: list[complex]
) -> tuple[tuple[complex, complex], Profile]:
    densities = densities / densities.max()  # only their ratios count, so a new material needs no new slices
    start, end = _axis(pieces, densities, plane, pins)
    axis = (end - start) / abs(end - start)
    along = axis.real * plane.x + axis.imag * plane.y
    frame = Plane(
        plane.point(start, plane.depth(pieces[0].center)), along, np.cross(plane.normal, along), plane.normal
    ).frame
    local = [piece.transformed(np.asarray(np.linalg.inv(frame), float)) for piece in pieces]
    rows = _remembered_slices(local, densities)
    slices = _Slices(*rows.T)
    first, last, area, depths = slices.start, slices.end, slices.area, slices.left + slices.right
    depth = float(np.median(depths))
    if not (area > 1e-6 * area.max()).all():
        raise NoBeamError("its solids have a gap along it")
    if last[-1] - first[0] < STUBBY * depth:
        raise NoBeamError(f"it is less than {STUBBY:g} times as long as it is deep")
    for pin in ((pin - start) / axis for pin in pins):
        if not first[0] - depth <= pin.real <= last[-1] + depth or abs(pin.imag) > depths.max():
            raise NoBeamError("its joints are not in line with its material")
    if np.abs(slices.offset).max() > 0.25 * (last[-1] - first[0]):
        raise NoBeamError("it is too bent")
    return (start, end), Profile(tuple(map(tuple, rows.tolist())))


def _remembered_slices(pieces: list[Piece], densities: Array) -> Array:
    """A shape in the same place on its bar slices the same, whichever link shows it and however that is posed."""
    key = b""
    for piece, density in zip(pieces, densities, strict=True):
        traits = [piece.shape.hashCode(), piece.volume, piece.shape.Area, density * 1e3, *piece.transform.ravel()]
        key += (np.array(traits).round(5) + 0.0).tobytes()  # adding zero turns -0.0 into 0.0
    if key not in _sliced:
        _sliced[key] = _slices(pieces, densities)
    _sliced.move_to_end(key)
    if len(_sliced) > _REMEMBERED:
        _sliced.popitem(last=False)
    return _sliced[key]


def _axis(pieces: list[Piece], densities: Array, plane: Plane, pins: list[complex]) -> tuple[complex, complex]:
    """Between the two pins farthest apart; or with fewer, the long way of the material."""
    if len(pins) > 1:
        start, end = max(combinations(pins, 2), key=lambda ends: abs(ends[1] - ends[0]))
        if abs(end - start) > 1e-9:
            return start, end
    masses = densities * [piece.volume for piece in pieces]
    center = masses @ np.array([piece.center for piece in pieces]) / masses.sum()
    spread = sum(
        density * piece.spread + mass * np.outer(piece.center - center, piece.center - center)
        for piece, density, mass in zip(pieces, densities, masses, strict=True)
    )
    basis = np.column_stack([plane.x, plane.y])
    axis = complex(*np.linalg.eigh(basis.T @ spread @ basis)[1][:, -1])  # the direction of most spread
    start = pins[0] if pins else plane.flat(center)
    corners = [(_triangles(piece).reshape(-1, 3) - plane.origin) @ basis @ [1, 1j] * MM for piece in pieces]
    reach = ((np.concatenate(corners) - start) / axis).real
    if not pins:
        return start + axis * reach.min(), start + axis * reach.max()
    return start, start + axis * max(reach.min(), reach.max(), key=abs)


def _triangles(piece: Piece) -> Array:
    # On a copy, since meshing replaces the mesh that the 3D view keeps in the user's shape.
    shape = piece.shape.copy()
    size = piece.box.DiagonalLength
    # Only MeshPart lets the angle be chosen, but it rounds to single precision. tessellate reuses its mesh in double.
    MeshPart.meshFromShape(Shape=shape, LinearDeflection=1e-3 * size, AngularDeflection=0.2)
    points, faces = shape.tessellate(size)
    corners = np.array([tuple(point) for point in points]) @ piece.transform[:3, :3].T + piece.transform[:3, 3]
    triangles = corners[np.array(faces)]
    faces_out = np.linalg.det(triangles - corners[0]).sum() > 0
    return np.asarray(triangles if faces_out else triangles[:, ::-1])


def _section(triangles: Array, x: float) -> Array:
    """∫1, y, y², z and z² over the cut at x, and its least and greatest y."""
    beyond = triangles[:, :, 0] > x
    cut = beyond.any(axis=1) & ~beyond.all(axis=1)
    a, b, beyond = triangles[cut], np.roll(triangles[cut], -1, axis=1), beyond[cut]
    ends = []
    for edges in (beyond & ~np.roll(beyond, -1, axis=1), ~beyond & np.roll(beyond, -1, axis=1)):
        p, q = a[edges], b[edges]
        ends.append((p + (q - p) * ((x - p[:, :1]) / (q[:, :1] - p[:, :1])))[:, 1:].T)
    (y0, z0), (y1, z1) = ends
    twice = cross(y0 + 1j * z0, y1 + 1j * z1)
    weights = (
        np.full_like(y0, 1 / 2),
        (y0 + y1) / 6,
        (y0 * y0 + y0 * y1 + y1 * y1) / 12,
        (z0 + z1) / 6,
        (z0 * z0 + z0 * z1 + z1 * z1) / 12,
    )
    return np.array([*(twice @ weight for weight in weights), y0.min(initial=np.inf), y0.max(initial=-np.inf)])


def _slices(pieces: list[Piece], densities: Array) -> Array:
    meshes = [_triangles(piece) * MM for piece in pieces]
    # Chords cut a little off every curve. The true volume says how much.
    restored = np.array(
        [
            piece.volume * MM**3 * 6 / np.linalg.det(mesh - mesh[0, 0]).sum()
            for piece, mesh in zip(pieces, meshes, strict=True)
        ]
    )
    xs = np.concatenate(meshes)[:, :, 0]
    low, span = xs.min(), np.ptp(xs)
    # A slice must not straddle a shoulder, where the section jumps.
    flat = xs[np.ptp(xs, axis=1) < 1e-7 * span, 0]
    shoulders = np.unique(((np.append(flat, [low, low + span]) - low) / span).round(6))
    shoulders = shoulders if len(shoulders) <= _SLICES else np.array([0.0, 1.0])
    edges = [
        low + span * share
        for a, b in pairwise(shoulders)
        for share in np.linspace(a, b, int(np.ceil((b - a) * _SLICES)), endpoint=False)
    ]
    rows = []
    for start, end in pairwise([*edges, low + span]):
        gauss = (start + end) / 2 + (end - start) / 2 * np.array([-1, 1]) / 3**0.5
        cuts = np.array([[_section(mesh, x) for x in gauss] for mesh in meshes])
        cuts[:, :, :5] *= restored[:, None, None]
        area, y, yy, z, zz = cuts[:, :, :5].mean(axis=1).sum(axis=0)
        if area <= 0:
            rows.append([start, end, *[0.0] * 7])
            continue
        mass = (end - start) * densities @ cuts[:, :, 0].mean(axis=1)
        bottom, top = (
            float(np.mean(side[np.isfinite(side)])) for side in (cuts[:, :, 5].min(axis=0), cuts[:, :, 6].max(axis=0))
        )
        rows.append(
            [start, end, mass, area, y / area, yy - y * y / area, zz - z * z / area, top - y / area, y / area - bottom]
        )
    return np.array(rows)
