"""The shape of one part, each side of it worked out only when it is asked for."""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ....core.vectors import Array
from ...host.geometry import array, cross3, length, line_angle
from ..solids.finding import Solid
from ..solids.pieces import Piece, measured
from .faces import MOSTLY, Faces, across, faces_of, vertices_of
from .teeth import Toothing, toothings

PARALLEL = math.radians(1.0)  # parts that are placed by hand or by a loose solver are a little off


class Form:
    def __init__(self, solids: list[Solid]) -> None:
        self.solids = solids

    @cached_property
    def faces(self) -> Faces:
        return faces_of(self.solids)

    @cached_property
    def vertices(self) -> Array:
        return vertices_of(self.solids)

    @cached_property
    def pieces(self) -> list[Piece]:
        return measured(self.solids)

    @cached_property
    def volume(self) -> float:
        return sum(piece.volume for piece in self.pieces)

    @cached_property
    def center(self) -> Array:
        if not self.volume:
            return np.asarray(self.box.mean(axis=0))
        return np.asarray(sum(piece.volume * piece.center for piece in self.pieces) / self.volume)

    @cached_property
    def box(self) -> Array:
        """The lowest and the highest corner of one that holds it."""
        corners = [np.zeros(3)] if not self.solids else []
        for solid in self.solids:
            own = solid.shape.BoundBox
            corners += [solid.transform[:3] @ [*array(own.getPoint(index)), 1.0] for index in range(8)]
        return np.array([np.min(corners, axis=0), np.max(corners, axis=0)])

    @property
    def size(self) -> float:
        return length(self.box[1] - self.box[0])

    def is_near(self, other: "Form") -> bool:
        """Whether their boxes meet, or nearly."""
        gap = np.maximum(self.box[0] - other.box[1], other.box[0] - self.box[1]).max()
        return bool(self.solids and other.solids and gap <= 0.02 * min(self.size, other.size))

    def shared_room(self, other: "Form") -> float:
        """The volume that their boxes share, when both are a little larger."""
        slack = 0.02 * min(self.size, other.size)
        sides = np.minimum(self.box[1], other.box[1]) - np.maximum(self.box[0], other.box[0]) + slack
        return float(np.prod(np.maximum(sides, 0.0)))

    def around(self, point: Array, axis: Array) -> tuple[Array, Array]:
        """Its vertices as seen along an axis, as complex numbers about that; and how far along it each is."""
        x = across(axis)
        offsets = self.vertices - point
        return offsets @ x + 1j * (offsets @ cross3(axis, x)), offsets @ axis

    def toothings(self, point: Array, axis: Array) -> list[Toothing]:
        return toothings(*self.around(point, axis))

    def outer_radius(self, point: Array, axis: Array) -> float:
        return float(np.abs(self.around(point, axis)[0]).max(initial=0.0))

    def is_round(self, point: Array, axis: Array) -> bool:
        """Like a pin, a bush, a washer, a bolt or a nut on this axis; unlike a block, a cam or a gear."""
        spots, _ = self.around(point, axis)
        outer = float(np.abs(spots).max(initial=0.0))
        if not outer or length(cross3(self.center - point, axis)) > 0.03 * outer:
            return False
        corners = np.unique((np.angle(spots[np.abs(spots) > 0.9 * outer]) % math.tau).round(1))
        is_turned = any(
            not each.is_hole
            and each.span >= MOSTLY
            and each.radius > 0.9 * outer
            and line_angle(each.axis, axis) <= PARALLEL
            for each in self.faces.rounds
        )
        spread = sum(piece.spread for piece in self.pieces)
        plane = np.array([across(axis), cross3(axis, across(axis))])
        least, most = np.linalg.eigvalsh(plane @ spread @ plane.T)
        # A cone or a ball has one seam, and a hexagon six corners. A square has four.
        is_even = least > 0.95 * most and (len(corners) <= 2 or len(corners) >= 6)
        return bool((is_turned or is_even) and least > 0.7 * most and not self.toothings(point, axis))


def size_of(forms: Iterable[Form]) -> float:
    corners = [corner for form in forms if form.solids for corner in form.box]
    return length(np.ptp(corners, axis=0)) if corners else 1.0
