"""The figures that load cases are compared by, each with its worst."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...core.beams.bar import QUANTITIES
from ...core.beams.internal import InternalForces
from ...core.cases.results import CaseResults, failures, internal_of, results_with_forces, worst_of
from ...core.model.cams.cam import Cam
from ...core.results.peaks import figure, figures
from ...core.results.result import Result
from ..blocks import ROUND_OFF
from ..cams.figures import cam_figures
from ..free.figures import free_figures
from ..guides import push_of, quantity_text


class Reading(NamedTuple):
    value: float
    row: int | None = None


@dataclass
class Compared:
    owner: str
    key: str  # for programs and aliases
    title: str  # for people
    unit: str
    readings: dict[str, Reading] = field(default_factory=dict)  # by case

    @property
    def worst(self) -> tuple[float, str]:
        """The least factor, or the least or greatest of what is called so; and of all else, the greatest magnitude."""
        values = {case: reading.value for case, reading in self.readings.items()}
        if self.key.endswith("max"):
            return worst_of(values, lambda value: value)
        return worst_of(values, lambda value: -value if self.key.endswith(("_factor", "min")) else abs(value))


def compared_peaks(cases: CaseResults) -> list[Compared]:
    """Of what is let go, the drivers, and then the joints. A moment that one case has is listed for all."""
    results = results_with_forces(cases)
    listed = {(each.owner, each.quantity): each for result in results.values() for each in figures(result)}
    rows = []
    for (owner, quantity), first in listed.items():
        own = {name: result for name, result in results.items() if f"{owner}.{quantity}" in result}
        peaks = {name: figure(result, owner, quantity) for name, result in own.items()}
        title = quantity_text(next(iter(own.values())).mechanism, first)
        readings = {name: Reading(abs(peak.peak), peak.row) for name, peak in peaks.items()}
        rows.append(Compared(owner, quantity, title, first.unit, readings))
        if quantity == "effort":
            rows += _push_and_pull(own, owner)
    return _of_free_joints(results) + rows + _of_cams(results)


def _of_free_joints(results: dict[str, Result]) -> list[Compared]:
    rows: dict[tuple[str, str], Compared] = {}
    for case, result in results.items():
        for owner, key, title, unit, value, row, _ in free_figures(result):
            rows.setdefault((owner, key), Compared(owner, key, title, unit)).readings[case] = Reading(value, row)
    return list(rows.values())


def _of_cams(results: dict[str, Result]) -> list[Compared]:
    """What loads change. A groove needs no least force to hold its follower."""
    rows: dict[tuple[str, str], Compared] = {}
    for case, result in results.items():
        grooves = {joint.name for joint in result.mechanism.joints if isinstance(joint, Cam) and joint.groove}
        for owner, key, title, unit, value, row, *_ in cam_figures(result):
            if key == "contact_stress_max" or (key == "normal_force_min" and owner not in grooves):
                rows.setdefault((owner, key), Compared(owner, key, title, unit)).readings[case] = Reading(value, row)
    return list(rows.values())


def _push_and_pull(results: dict[str, Result], driver: str) -> Iterator[Compared]:
    """Of a cylinder, whose worst pull is often in another case than its worst push."""
    pushes = {name: push for name, result in results.items() if (push := push_of(result, driver)) is not None}
    for key, sign in (("push", 1), ("pull", -1)) if pushes else ():
        row = Compared(driver, key, key, "N")
        for name, push in pushes.items():
            most = float(np.nanmax(sign * push))
            is_real = most > max(1e-9 * np.nanmax(np.abs(push)), ROUND_OFF)
            row.readings[name] = Reading(most, int(np.nanargmax(sign * push))) if is_real else Reading(0.0)
        yield row


def _inside(internal: InternalForces) -> Iterator[tuple[str, str, str, str, Reading]]:
    for name, bar in internal.items():
        least, greatest = bar.extremes("N")
        noise = 1e-9 * max(abs(least.value), abs(greatest.value))
        for key, sign, extreme in (("tension", 1, greatest), ("compression", -1, least)):
            size = sign * extreme.value
            yield name, key, f"N, {key}", "N", Reading(0.0) if size <= noise else Reading(size, extreme.row)
        for quantity in "QM":
            peak = max(bar.extremes(quantity), key=lambda extreme: abs(extreme.value))
            yield name, quantity, quantity, QUANTITIES[quantity][1], Reading(abs(peak.value), peak.row)
        if (strength := bar.strength()) is not None:
            yield name, "stress", "stress", "Pa", Reading(abs(strength.stress.value), strength.stress.row)
            if strength.safety_factor is not None:
                yield name, "safety_factor", "factor on yield", "", Reading(strength.safety_factor, strength.stress.row)
            if strength.buckling_factor is not None:
                yield name, "buckling_factor", "factor on buckling", "", Reading(strength.buckling_factor)


def compared_bars(cases: CaseResults) -> list[Compared]:
    rows: dict[tuple[str, str], Compared] = {}
    for case in results_with_forces(cases):
        for owner, key, title, unit, reading in _inside(internal_of(cases, case)):
            rows.setdefault((owner, key), Compared(owner, key, title, unit)).readings[case] = reading
    return list(rows.values())


def cases_as_json(cases: CaseResults, with_internal: bool) -> dict[str, Any]:
    def plain(value: float) -> float | None:
        return value if math.isfinite(value) else None

    def table(rows: list[Compared]) -> dict[str, Any]:
        return {
            f"{row.owner}.{row.key}": {
                "unit": row.unit,
                "values": {name: plain(row.readings.get(name, Reading(math.nan)).value) for name in cases},
                "worst": plain(row.worst[0]),
                "case": row.worst[1] or None,
            }
            for row in rows
        }

    data = {"status": cases.status, "complete": not failures(cases), "peaks": table(compared_peaks(cases))}
    return data | ({"internal": table(compared_bars(cases))} if with_internal else {})
