"""What a profile is to each kind of follower: a curve that its track is made of.

Where a profile hides a part of itself from the follower, that curve has a loop.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from ..vectors import Array, Jet, Mask, Rows, dot
from .stretches import Shape

_OVERLAP = 1e-11  # of the size
_BLOCK = 512


class Round(NamedTuple):
    """A roller's centre keeps `radius` from the profile."""

    at: complex
    radius: float

    def pace(self, shape: Shape) -> Rows:
        """Of the track's coordinate. Where it is not positive, the follower cannot touch."""
        return shape.speed + self.radius * shape.turning

    def image(self, shape: Shape) -> tuple[Rows, Rows]:
        """The curve that may have loops, and its derivative."""
        return shape.point + self.radius * shape.normal - self.at, self.pace(shape) * shape.tangent

    def jet(self, shape: Shape) -> Jet:
        """The track's offset, and its derivatives by its coordinate."""
        return Jet(self.image(shape)[0], shape.tangent, 1j * shape.tangent * shape.turning / self.pace(shape))

    def overlaps(self, shape: Shape, size: float) -> Mask:
        """Where the follower, to touch, would have to cut into another of these points."""
        from scipy.spatial import KDTree  # noqa: PLC0415 - slow to import

        surface, centers = shape.point - self.at, self.image(shape)[0]
        reach = max(self.radius - _OVERLAP * size, 0.0)
        tree = KDTree(np.column_stack([surface.real, surface.imag]))
        distances = tree.query(np.column_stack([centers.real, centers.imag]), distance_upper_bound=reach)[0]
        return np.asarray(distances < reach)


class Flat(NamedTuple):
    """A face through `at`. Its track's coordinate is its turn about the cam, times `arm`."""

    at: complex
    normal: complex
    arm: float

    def pace(self, shape: Shape) -> Rows:
        return self.arm * shape.turning

    def _support(self, shape: Shape) -> tuple[Array, Array]:
        return dot(shape.normal, shape.point - self.at), dot(shape.tangent, shape.point - self.at)

    def image(self, shape: Shape) -> tuple[Rows, Rows]:
        """A polar plot of how far the cam reaches, from far enough back to stay positive."""
        reach, slope = self._support(shape)
        radius = reach + 10 * self.arm
        return radius * shape.normal, shape.turning * (slope * shape.normal + radius * shape.tangent)

    def jet(self, shape: Shape) -> Jet:
        reach, slope = self._support(shape)
        bend = shape.speed / shape.turning - reach
        return Jet(reach * self.normal, slope / self.arm * self.normal, bend / self.arm**2 * self.normal)

    def overlaps(self, shape: Shape, size: float) -> Mask:
        surface, normals = (np.column_stack([part.real, part.imag]) for part in (shape.point - self.at, shape.normal))
        blocks = (normals[start : start + _BLOCK] @ surface.T for start in range(0, len(normals), _BLOCK))
        farthest = np.concatenate([block.max(axis=1) for block in blocks])
        return np.asarray(farthest > self._support(shape)[0] + _OVERLAP * size)


Follower: TypeAlias = Round | Flat
