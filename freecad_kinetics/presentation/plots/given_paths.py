"""The path that two tables give to one point, whether or not the mechanism can follow it."""

import cmath
import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ...core.inner import linkage_of
from ...core.laws.curves import Table
from ...core.model.mechanism import Mechanism
from ...core.vectors import Array

_TURN = 0.05  # radians from one drawn point to the next


def given_paths(mechanism: Mechanism) -> Iterator[tuple[str, Array]]:
    """Each with the name of its first driver."""
    for first, second in combinations([driver for driver in mechanism.drivers if not driver.joint], 2):
        x, y = first.motion, second.motion
        if not (isinstance(x, Table) and isinstance(y, Table) and x.x == y.x):
            continue
        one, other = (cmath.rect(1, driver.angle or 0.0) for driver in (first, second))
        sine = (other / one).imag
        if (first.link, first.at) == (second.link, second.at) and not math.isclose(sine, 0, abs_tol=1e-9):
            moved = 1j * (one * (second.start + np.array(y.y)) - other * (first.start + np.array(x.y))) / sine
            yield first.name, _thinned(linkage_of(mechanism).pair(first.name).at + moved)


def _thinned(points: Array) -> Array:
    steps = np.diff(points)
    turned = np.cumsum(np.abs(np.angle(steps[1:] * steps[:-1].conj())))
    return np.asarray(points[np.concatenate([[True], np.diff(turned // _TURN, prepend=0) > 0, [True]])])
