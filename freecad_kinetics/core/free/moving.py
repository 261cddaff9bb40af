"""A free motion at any time, from its integration, and what there is to say of it."""

from collections.abc import Iterator

import numpy as np

from ..findings import Finding
from ..results.columns import RATES
from ..results.peaks import peak_size
from ..results.result import Impact
from ..results.run_findings import about_change_points
from ..rows.samples import divided
from ..vectors import Array
from ..wording import amount, numeral
from .equations.charts import Chart, unit_of
from .equations.dynamics import JammedError
from .equations.terms import System, Terms
from .filling import States
from .integration.legs import Integration
from .starting import Start, first_speeds, without_inertia

_STILL = 1e-8  # radians, or of the size: ten times the integrator's tolerance
_MOST_DRIFT = 1e-4  # of the energy that changes hands
_SAMPLES_A_STEP, _LEAST_SAMPLES = 6, 360


def _pace(system: System, start: Start, speeds: Array, duration: float) -> float:
    """How fast things can be expected to happen, in radians a second."""
    gravity = abs(complex(*system.mechanism.gravity))
    driven = np.abs(start.terms.rates / system.freedoms.units).max()
    return float(
        max(
            1 / (duration or 1.0),
            (gravity / system.linkage.size) ** 0.5,
            np.abs(speeds / start.chart.units).max(),
            driven,
        )
    )


class FreeMotion:
    def __init__(self, system: System, start: Start, duration: float) -> None:
        if error := without_inertia(system, start.chart, start.terms):
            raise error
        self.system, self.duration = system, duration
        speeds, self._notes = first_speeds(system, start)
        self.pace = _pace(system, start, speeds, duration)
        self._run = run = Integration(system, start, speeds, duration, self.pace)
        run.run()
        self._legs = run.legs
        self._starts = np.array([leg.start for leg in self._legs])
        self._is_plain = np.array([run.dynamics.is_plain(leg.regime) for leg in self._legs])
        self.end = self._legs[-1].end
        self.has_unbounded_forces = bool(run.change_points)
        self.impacts: list[Impact] = run.impacts

    def charts(self, times: Array) -> list[Chart]:
        return [self._legs[index].chart for index in self._starts.searchsorted(times, "right") - 1]

    def samples(self) -> Array:
        """Instants within every step, and to either side of every event."""
        nodes = np.concatenate(
            [*(np.append(leg.steps, leg.end - 1e-9 * (leg.end - leg.start)) for leg in self._legs), [self.end]]
        )
        nodes = np.unique(nodes)
        return divided(nodes, np.maximum(_SAMPLES_A_STEP, _LEAST_SAMPLES * np.diff(nodes) / (self.end or 1.0)))

    def states(self, chart: Chart, times: Array) -> States:
        system, dynamics, width = self.system, self._run.dynamics, self.system.freedoms.width
        legs = self._starts.searchsorted(times, "right") - 1
        found = np.hstack([self._legs[leg].solution(times[legs == leg]) for leg in np.unique(legs)])
        speeds = found[width:-1]
        terms = system.split(system.evaluate(chart, system.drivers_at(times), found[:width], speeds))
        gains, (senses, stops, forces) = (
            np.full(speeds.shape, np.nan),
            np.zeros((3, len(system.sites.pairs), len(times))),
        )
        errors = dynamics.energy(terms) - self._run.first_energy - found[-1]
        is_placed = np.isfinite(errors)
        is_plain = is_placed & self._is_plain[legs]
        if is_plain.any():
            gains[:, is_plain] = dynamics.plain_gains(times[is_plain], Terms(*(part[is_plain] for part in terms)))
        for row in np.flatnonzero(is_placed & ~is_plain):
            own = Terms(*(part[row] for part in terms))
            try:
                balance = dynamics.solve(times[row], own, self._legs[legs[row]].regime, chart.units)
            except (JammedError, np.linalg.LinAlgError):
                continue
            gains[:, row], senses[:, row], stops[:, row] = balance.gains, balance.senses, balance.stops
            forces[:, row] = balance.inputs[system.of_sites]
        poses = np.where(np.isfinite(terms.pose.T), terms.pose.T, found[:width])
        return States(poses, speeds, gains, senses, stops, forces - stops, [("energy_error", "J", RATES, errors)])

    def _stays(self, columns: dict[str, Array]) -> bool:
        linkage = self.system.linkage
        return all(
            peak_size(columns[f"{pair.name}.position"]) < _STILL * unit_of(pair, linkage)
            for pair in self.system.freedoms.joints
        )

    def findings(self, columns: dict[str, Array]) -> Iterator[Finding]:
        """`columns` are on its own samples."""
        run = self._run
        if run.ending:
            yield run.ending
        yield from self._notes
        if self.duration and not run.ending and not self.system.moving and self._stays(columns):
            text = "Nothing moves: as drawn, it is in balance, or friction or a stop holds it."
            if not any(self.system.mechanism.gravity):
                text += " There is no gravity in its plane."
            yield Finding("nothing_moves", text)
        if run.change_points:
            links = list(dict.fromkeys(link for _, links in run.change_points for link in links))
            places = list(dict.fromkeys(f"{numeral(time, 4)} s" for time, _ in run.change_points))
            yield about_change_points(links, places)
        if run.impacts:
            yield _about_impacts(self.system, run.impacts)
        yield from _about_energy(columns)


def _about_impacts(system: System, impacts: list[Impact]) -> Finding:
    first, joints = impacts[0], list(dict.fromkeys(impact.joint for impact in impacts))
    speed = amount(first.speed, "rad/s" if system.linkage.pair(first.joint).rotary else "m/s", 4)
    more = (
        f", and there {'is 1 more impact' if len(impacts) == 2 else f'are {len(impacts) - 1} more impacts'}"
        if len(impacts) > 1
        else ""
    )
    text = (
        f"'{first.joint}' hits its stop at {numeral(first.time, 4)} s with {speed}{more}. "
        "The force of a blow depends on how stiff the stop is, and is not in the rows or their peaks."
    )
    return Finding("impact", text, joints)


def exchanged_energy(columns: dict[str, Array]) -> float:
    potential = columns["potential_energy"]
    return max(peak_size(columns["kinetic_energy"]), peak_size(potential - potential[0]))


def _about_energy(columns: dict[str, Array]) -> Iterator[Finding]:
    error, exchanged = peak_size(columns["energy_error"]), exchanged_energy(columns)
    if error > _MOST_DRIFT * exchanged + 1e-12 * (1 + peak_size(columns["potential_energy"])):
        text = (
            f"The energy balance is off by up to {amount(error, 'J', 3)}, of {amount(exchanged, 'J', 3)} that change "
            "hands. Do not trust the motion from there on: see the column energy_error, and give a shorter duration."
        )
        yield Finding("energy_drift", text)
