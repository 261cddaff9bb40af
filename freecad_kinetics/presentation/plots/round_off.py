"""Tells a small value from the round-off that stands for a zero, which is not worth an arrow or a curve."""

import numpy as np

from ...core.inner import linkage_of
from ...core.results.result import Result
from ...core.vectors import Array
from ..free.figures import has_inertia

_SHARE = 1e-7  # of what is usual in the mechanism. FreeCAD's solvers leave a model about that far from true


def _usual(values: Array) -> float:
    """Not the peak, which near a singular pose dwarfs all that is real."""
    sizes = np.abs(values[np.isfinite(values)])
    return float(np.quantile(sizes, 0.9)) if len(sizes) else 0.0


def round_off(result: Result) -> dict[str, float]:
    """For each SI unit, the size up to which a value of this result is round-off."""
    linkage, units = linkage_of(result.mechanism), result.units
    size = linkage.size

    def usual(unit: str) -> float:
        return max((_usual(result[column]) for column in units if units[column] == unit), default=0.0)

    rate = max(usual("rad/s"), usual("m/s") / size)
    spin_up = max(rate**2, usual("rad/s^2"), usual("m/s^2") / size)
    # In a balanced mechanism every force is round-off, so the inertia forces that cancel there count too.
    mass = sum(body.mass for body in linkage.bodies[1:]) if has_inertia(result) else 0.0
    force = max(usual("N"), usual("N*m") / size, mass * size * spin_up)
    scales = {
        "N": force,
        "N*m": force * size,
        "N/m": force / size,
        "W": force * size * rate,
        "m": size,
        "m/s": size * rate,
        "m/s^2": size * spin_up,
        "rad": 1.0,
        "rad/s": rate,
        "rad/s^2": spin_up,
    }
    return {unit: _SHARE * scale for unit, scale in scales.items()}
