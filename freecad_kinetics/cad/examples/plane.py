"""Finds the points of a linkage, as complex numbers."""

import cmath
import math


def polar(length: float, degrees: float) -> complex:
    return cmath.rect(length, math.radians(degrees))


def apex(a: complex, from_a: float, b: complex, from_b: float) -> complex:
    """The point at two distances from two others, to the left of the line from a to b."""
    along = (from_a**2 - from_b**2 + abs(b - a) ** 2) / (2 * abs(b - a))
    return a + (b - a) / abs(b - a) * complex(along, math.sqrt(from_a**2 - along**2))
