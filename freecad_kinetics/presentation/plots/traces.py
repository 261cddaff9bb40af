"""The values that the plots over the motion show, in SI and with round-off taken out."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...core.beams.bar import QUANTITIES
from ...core.beams.internal import InternalForces
from ...core.design.bearings import bearing_loads
from ...core.inner import linkage_of, range_along
from ...core.results.peaks import figures, peak_size
from ...core.results.result import Result
from ...core.vectors import Array
from ..cams.figures import cam_columns
from ..free.figures import free_joints, frequency_columns, is_free, stopped_joints
from ..guides import push_of
from ..names import in_listed_order, short_name
from .round_off import round_off

ADVANTAGE = "Advantage"  # a title whose curves run off to infinity at a toggle
CURVATURE = "Curvature radius"  # and one whose curves change sign through infinity
CONTACT_STRESS = "Contact stress"
ENERGY = "Energy"
_PUSH = "Push +, pull \N{MINUS SIGN}"


class Trace(NamedTuple):
    """Those with one title and unit share a panel, and those of one owner a colour."""

    owner: str  # as people read it
    title: str
    unit: str
    values: Array


def cleaned(values: Array, noise: float) -> Array:
    """Or the axis would be scaled to the round-off of a zero or of a constant."""
    known = values[np.isfinite(values)]
    if len(known) and np.ptp(known) <= noise:
        values = np.where(np.isfinite(values), known[0], values)
    return np.where(np.abs(values) <= noise, 0.0, values)


def of_columns(result: Result, panels: Iterable[tuple[str, Iterable[str]]]) -> list[Trace]:
    """For each title, its columns. A cylinder's effort is shown as its push, whichever way its joint's axis points."""
    noise, units = round_off(result), result.units

    def trace(title: str, column: str) -> Trace:
        (owner, _, quantity), values, unit = column.rpartition("."), result[column], units[column]
        if quantity == "effort" and (push := push_of(result, owner)) is not None:
            title, values = _PUSH, push
        return Trace(short_name(result.mechanism, owner), title, unit, cleaned(values, noise.get(unit, 0.0)))

    return [trace(title, column) for title, columns in panels for column in in_listed_order(result.mechanism, columns)]


def of_figures(result: Result, **titles: str) -> list[Trace]:
    """As in `of_figures(result, effort="Effort")`."""
    listed = figures(result)
    panels = [
        (title, [f"{figure.owner}.{quantity}" for figure in listed if figure.quantity == quantity])
        for quantity, title in titles.items()
    ]
    return of_columns(result, panels)


def effort_and_power(result: Result) -> list[Trace]:
    return of_figures(result, effort="Effort", pressure="Pressure", power="Power")


def joint_forces(result: Result) -> list[Trace]:
    return of_figures(result, force="Force", moment="Moment")


def bearing_forces(result: Result) -> list[Trace]:
    return of_columns(result, [("Force", [f"{joint}.force" for joint in bearing_loads(result)])])


def cams(result: Result) -> list[Trace]:
    titles = {
        "normal_force": "Contact force",
        "pressure_angle": "Pressure angle",
        "curvature_radius": CURVATURE,
        "contact_stress": CONTACT_STRESS,
    }
    return of_columns(result, [(title, cam_columns(result, [quantity])) for quantity, title in titles.items()])


def varying_loads(result: Result) -> list[Trace]:
    """A steady one has nothing to show that its value does not say."""
    loads = of_columns(result, [("Load", [f"{load.name}.load" for load in result.mechanism.loads])])
    return [trace for trace in loads if len(np.unique(trace.values[np.isfinite(trace.values)])) > 1]


def motion(result: Result) -> list[Trace]:
    """The slides, if there are any, and otherwise the links' rotations. The way round a cam would dwarf its lift."""
    linkage = linkage_of(result.mechanism)
    driven = [drive.pair for drive in linkage.drives]
    slides = [pair.name for pair in linkage.pairs if not (pair.rotary or pair.contact or pair in driven)]
    owners = slides or [body.name for body in linkage.bodies[1:]]
    quantities = ("position", "velocity", "acceleration") if slides else ("rotation", "omega", "alpha")
    titles = ("Travel" if slides else "Rotation", "Speed", "Accel.")
    columns = ([f"{owner}.{quantity}" for owner in owners] for quantity in quantities)
    return of_columns(result, zip(titles, columns, strict=True))


def energies(result: Result) -> list[Trace]:
    """The potential energy counts from the start, since its zero would otherwise depend on the origin."""
    kinetic, potential = result["kinetic_energy"], result["potential_energy"] - result["potential_energy"][0]
    parts = {"kinetic energy": kinetic, "potential energy": potential, "their sum": kinetic + potential}
    return [Trace(owner, ENERGY, "J", cleaned(values, round_off(result)["N*m"])) for owner, values in parts.items()]


def energy_balance(result: Result) -> list[Trace]:
    if not is_free(result):
        return []
    return [*energies(result), Trace("energy error", "Error", "J", result["energy_error"])]


def frequencies(result: Result) -> list[Trace]:
    columns = [column for column in frequency_columns(result) if not np.isnan(result[column]).all()]
    return [
        Trace(column.replace("_", " "), "Frequency", "Hz", cleaned(result[column], 1e-5 * peak_size(result[column])))
        for column in columns
    ]


def stops(result: Result) -> list[Trace]:
    """Of those that are rested on."""
    loads = of_columns(result, [("On stop", [f"{joint}.stop" for joint in stopped_joints(result)])])
    return [trace for trace in loads if peak_size(trace.values)]


def free_motion(result: Result) -> list[Trace]:
    """The joints with no driver: with their speeds and the energies, or in a rest with the frequencies."""
    joints = [pair.name for pair in free_joints(result)]
    positions = of_columns(result, [("Position", [f"{joint}.position" for joint in joints])])
    if not is_free(result):
        return [*positions, *frequencies(result)]
    return [*positions, *of_columns(result, [("Speed", [f"{joint}.velocity" for joint in joints])]), *energies(result)]


def free_overview(result: Result) -> list[Trace]:
    return [*of_figures(result, effort="Effort"), *free_motion(result)]


def inside_bars(result: Result, internal: InternalForces) -> list[Trace]:
    """The least and the greatest N, Q and M anywhere along each bar."""
    noise = round_off(result)
    return [
        Trace(short_name(result.mechanism, name), quantity, unit, cleaned(values, noise[unit]))
        for quantity, unit in ((quantity, QUANTITIES[quantity][1]) for quantity in "NQM")
        for name, bar in internal.items()
        for values in range_along(bar, quantity)
    ]


def owners_of(traces: Iterable[Trace]) -> list[str]:
    return list(dict.fromkeys(trace.owner for trace in traces))


def panels_of(traces: Iterable[Trace]) -> list[tuple[str, str]]:
    """The title and unit of each."""
    return list(dict.fromkeys((trace.title, trace.unit) for trace in traces))


def largest(traces: Sequence[Trace], count: int, lever: float = 0.0) -> list[str]:
    """The owners that come nearest to filling a panel. Moments are weighed against the largest force at `lever`."""
    peaks = [float(np.nan_to_num(np.abs(trace.values), posinf=0.0).max()) for trace in traces]
    tops: dict[tuple[str, str], float] = {}
    shares: dict[str, float] = {}
    for trace, peak in zip(traces, peaks, strict=True):
        tops[trace.title, trace.unit] = max(tops.get((trace.title, trace.unit), 0.0), peak)
    force = max((top for (_, unit), top in tops.items() if unit == "N"), default=0.0)
    for trace, peak in zip(traces, peaks, strict=True):
        top = max(tops[trace.title, trace.unit], lever * force if trace.unit == "N*m" else 0.0)
        shares[trace.owner] = max(shares.get(trace.owner, 0.0), peak / (top or 1.0))
    return sorted(shares, key=lambda owner: -shares[owner])[:count]
