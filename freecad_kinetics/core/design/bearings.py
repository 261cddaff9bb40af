"""The load on each pin, as its bearing feels it."""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..equations.scope import GROUND
from ..results.peaks import figure, time_average
from ..results.result import Result
from ..vectors import Array


@dataclass(frozen=True, eq=False)
class BearingLoad:
    """`peak` is on `row`. `cubic_mean` is over time; `life_load` is over the angle turned, as bearing life is.

    `directions` has, for each of the pin's two links, the angle of the force on that link, by row. It
    is measured from the link's first point towards its second, or else from +x as drawn.
    """

    joint: str
    peak: float
    row: int | None
    cubic_mean: float
    life_load: float
    directions: Mapping[str, Array]


def bearing_loads(result: Result) -> dict[str, BearingLoad]:
    linkage = result.mechanism._linkage
    ends = {
        link.name: [linkage.scope.place(p, "") for p in link.points[:2]]
        for link in result.mechanism.links
        if link.name != GROUND
    }
    found = {}
    for pair in (pair for pair in linkage.pairs if pair.slides == ()):
        force = result[f"{pair.name}.fx"] + 1j * result[f"{pair.name}.fy"]
        cube = np.abs(force) ** 3
        turning = np.where(np.isnan(cube), np.nan, np.abs(result[f"{pair.name}.velocity"]))
        weighted = (
            time_average(cube * turning) / time_average(turning)
            if time_average(turning) > 1e-12
            else time_average(cube)
        )
        directions = {}
        for link, sign in ((pair.first, -1), (pair.second, 1)):
            name = linkage.bodies[link].name
            drawn = cmath.phase(ends[name][1] - ends[name][0]) if len(ends.get(name, ())) == 2 else 0.0
            directions[name] = np.angle(
                sign * force * np.exp(-1j * (drawn + (result[f"{name}.rotation"] if link else 0.0)))
            )
        peak = figure(result, pair.name, "force")
        found[pair.name] = BearingLoad(
            pair.name, peak.peak, peak.row, time_average(cube) ** (1 / 3), weighted ** (1 / 3), directions
        )
    return found
