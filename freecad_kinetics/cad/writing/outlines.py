"""Flattens each link's solids, plates and curves into the plane of motion, for pictures."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...core.equations.scope import GROUND
from ...core.vectors import Array
from ...presentation.plots.outlines import Outline, Outlines, silhouette
from ..host.geometry import MM, Plane
from ..host.shape_types import Shape
from ..reading.linkage_found import Reading, ReadLink
from ..reading.solids.finding import Solid
from ..reading.solids.pieces import Piece

_FINENESS = 2e-3  # of a shape's size
_STEP = 5e-4  # likewise


@lru_cache(maxsize=256)
def _mesh(shape: Shape) -> tuple[Array, NDArray[np.intp]]:
    """Of a copy, since meshing a shape stores the mesh in it."""
    points, triangles = shape.copy().tessellate(_FINENESS * shape.BoundBox.DiagonalLength)
    return np.array([tuple(point) for point in points]).reshape(-1, 3), np.array(triangles, int).reshape(-1, 3)


def _flat(points: Array, plane: Plane) -> Array:
    flat: Array = (points - plane.origin) @ (plane.x + 1j * plane.y) * MM
    return flat


def _seen(shape: Shape, transform: Array, plane: Plane) -> Iterator[Outline]:
    points, triangles = _mesh(shape)
    if not len(triangles):
        return
    flat = _flat(points @ transform[:3, :3].T + transform[:3, 3], plane)
    step = _STEP * float(np.abs(flat - flat[0]).max())
    for corners in (triangles, triangles[:, ::-1]):  # a plate may face away
        if (outline := silhouette(flat[corners], step)).lines:
            yield outline
            return


def _of_solids(solids: Iterable[Solid | Piece], plane: Plane) -> list[Outline]:
    return [outline for solid in solids for outline in _seen(solid.shape, solid.transform, plane)]


def _of_link(link: ReadLink, plane: Plane) -> list[Outline]:
    outlines = _of_solids(link.pieces or (), plane)
    for plate in link.outlines.plates:
        outlines += _seen(plate, np.eye(4), plane)
    for curve in link.outlines.curves:
        points = np.array([tuple(point) for point in curve.discretize(Deflection=_STEP * curve.Length)])
        outlines.append(Outline([_flat(points, plane)], filled=False))
    return outlines


def outlines_of(reading: Reading) -> Outlines:
    """The ground comes first, so that it is drawn under the rest."""
    moving = {link.name: _of_link(link, reading.plane) for link in reading.links}
    return {GROUND: _of_solids(reading.ground_solids(), reading.plane)} | moving
