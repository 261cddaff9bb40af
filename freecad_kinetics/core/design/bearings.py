"""The load on each pin, as its bearing feels it."""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..equations.linkage import Pair
from ..equations.scope import GROUND
from ..findings import Finding
from ..model.cases.load_case import about_other_cases
from ..model.mechanism import Mechanism
from ..results.peaks import figure, time_average
from ..results.result import Result
from ..vectors import Array
from .bearing_life import bearing_findings, fitted_pins, pin_figures


@dataclass(frozen=True, eq=False)
class BearingLoad:
    """`peak` is on `row`. `cubic_mean` is over time; `life_load` is over the angle turned, as bearing life is.

    `directions` has, for each of the pin's two links, the angle of the force on that link, by row. It
    is measured from the link's first point towards its second, or else from +x as drawn. Without
    `whole_cycles`, the means are over a part of the machine's duty only.

    The rest is None unless the pin has the keys for it. A `rating` gives the basic rating life, in seconds of this
    duty and in revolutions, and a `life` the `required_rating`: both from the `equivalent_load`, and NaN for a pin
    that does not turn. A bush has its peak pressure, its peak sliding speed, and the peak and mean of their product.
    """

    joint: str
    peak: float
    row: int | None
    cubic_mean: float
    life_load: float
    directions: Mapping[str, Array]
    whole_cycles: bool = True
    equivalent_load: float | None = None
    rating_life: float | None = None
    rating_revolutions: float | None = None
    required_rating: float | None = None
    bush_pressure: float | None = None
    sliding_speed: float | None = None
    peak_pv: float | None = None
    mean_pv: float | None = None
    findings: tuple[Finding, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the figures assume, and where they do not hold."""
        return tuple(map(str, self.findings))


def bearing_loads(result: Result) -> dict[str, BearingLoad]:
    axes = _axes(result.mechanism)
    pins = [pair for pair in result.mechanism._linkage.pairs if pair.slides == ()]
    loads = {pin.name: _bearing_load(result, pin, axes) for pin in pins}
    for pin in fitted_pins(result.mechanism):
        found: dict[str, Any] = pin_figures(result, pin)
        loads[pin.name] = replace(loads[pin.name], **found, findings=tuple(bearing_findings(result, [pin.name])))
    of_cases = about_other_cases(result.mechanism.cases)
    blows = [finding for finding in result.findings if finding.kind in ("impact", "snap_through")]  # in no row
    return {name: replace(load, findings=(*blows, *load.findings, *of_cases)) for name, load in loads.items()}


def _axes(mechanism: Mechanism) -> dict[str, float]:
    """The drawn angle from its first point to its second, of each moving link that has two."""
    axes = {}
    for link in mechanism.links:
        if link.name != GROUND and len(link.points) >= 2:
            start, end = (mechanism._linkage.scope.place(point, "") for point in link.points[:2])
            axes[link.name] = cmath.phase(end - start)
    return axes


def _bearing_load(result: Result, pin: Pair, axes: Mapping[str, float]) -> BearingLoad:
    force = result[f"{pin.name}.fx"] + 1j * result[f"{pin.name}.fy"]
    cube = np.abs(force) ** 3
    turning = np.where(np.isnan(cube), np.nan, np.abs(result[f"{pin.name}.velocity"]))
    by_time, mean_speed = time_average(cube), time_average(turning)
    by_angle = time_average(cube * turning) / mean_speed if mean_speed > 1e-12 else by_time
    directions = {}
    for link, sign in ((pin.first, -1), (pin.second, 1)):
        name = result.mechanism._linkage.bodies[link].name
        rotation = result[f"{name}.rotation"] if link else 0.0
        directions[name] = np.angle(sign * force * np.exp(-1j * (axes.get(name, 0.0) + rotation)))
    greatest = figure(result, pin.name, "force")
    means = by_time ** (1 / 3), by_angle ** (1 / 3)
    return BearingLoad(pin.name, greatest.peak, greatest.row, *means, directions, result.whole_cycles)
