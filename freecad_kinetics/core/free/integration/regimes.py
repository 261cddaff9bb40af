"""What happens at an event: impacts on stops, and which sites then stick or slide."""

from collections.abc import Iterator

import numpy as np

from ...results.result import Impact
from ...vectors import Array
from ..equations.dynamics import Balance, Dynamics, Regime
from ..equations.holding import holding_forces
from ..equations.sites import Stop
from ..equations.terms import Terms

SLOWEST = 1e-8  # of the pace: a site is at rest below that, and on its way again at twice that
TOUCHING = 1e-9  # radians, or of the size
_LAST_BOUNCE = 1e-4  # of the greatest speed on that stop: the bounces that would follow are 1e-8 as high
LEAST_GAIN = 1e-7  # of the pace squared


class BlockedError(Exception):
    """A driver takes a joint past its limit."""

    def __init__(self, joint: str) -> None:
        self.joint = joint


class Regimes:
    """`pace` is how fast things happen, in radians a second."""

    def __init__(self, dynamics: Dynamics, pace: float) -> None:
        self._dynamics, self._system, self._sites = dynamics, dynamics.system, dynamics.system.sites
        self.pace = pace
        self._hardest: dict[Stop, float] = {}

    def speeds(self, terms: Terms) -> Array:
        """Of the sites, as shares of the pace."""
        return np.asarray(terms.powers[self._system.of_sites] / (self._sites.units * self.pace))

    def gains(self, terms: Terms, balance: Balance) -> Array:
        """The sites' accelerations, as shares of the pace squared."""
        gains = terms.forces[self._system.of_sites] @ balance.gains + terms.sites[1]
        return np.asarray(gains / (self._sites.units * self.pace**2))

    def gap(self, terms: Terms, stop: Stop) -> float:
        return float(stop.way * (terms.sites[0, stop.site] - stop.limit) / self._sites.units[stop.site])

    def _touching(self, terms: Terms) -> list[Stop]:
        return [stop for stop in self._sites.stops if self.gap(terms, stop) <= TOUCHING]

    def impact(self, time: float, terms: Terms, units: Array) -> tuple[Array, list[Impact]] | None:
        """The jump of the independent speeds, by Newton's law at each stop. Friction takes no part in it."""
        stops, shares = self._touching(terms), self.speeds(terms)
        if not any(stop.way * shares[stop.site] < -SLOWEST for stop in stops):
            return None
        sites, ways = [stop.site for stop in stops], np.array([stop.way for stop in stops])
        lines = ways[:, None] * self._dynamics.lines(terms, units)[sites]
        before, mass = ways * terms.powers[self._system.of_sites][sites], self._dynamics.mass(terms)
        wanted = np.array([self._rebound(stop, -speed) for stop, speed in zip(stops, before, strict=True)])
        bounds = np.zeros(len(stops)), np.full(len(stops), np.inf)
        impulses = holding_forces(mass, np.zeros(len(mass)), lines, before - wanted, *bounds)
        jump = np.linalg.solve(mass, impulses @ lines)
        after, scales = before + lines @ jump, self._sites.units[sites] * self.pace
        if (after < wanted - 1e-6 * np.abs(before).max() - SLOWEST * scales).any():
            if not wanted.any():
                raise BlockedError(self._sites.owners[sites[int((after / scales).argmin())]])
            self._hardest |= dict.fromkeys(stops, np.inf)  # it cannot rebound from them all at once
            return self.impact(time, terms, units)
        return jump, list(self._listed(time, sites, -before, after, impulses, scales))

    def _rebound(self, stop: Stop, speed: float) -> float:
        """Endless bounces take a finite time, and the last of them are left out."""
        hardest = self._hardest[stop] = max(self._hardest.get(stop, 0.0), speed)
        least = max(_LAST_BOUNCE * hardest, 100 * SLOWEST * self._sites.units[stop.site] * self.pace)
        return stop.restitution * speed if stop.restitution * speed > least else 0.0

    def _listed(
        self, time: float, sites: list[int], before: Array, after: Array, impulses: Array, scales: Array
    ) -> Iterator[Impact]:
        for site, speed, rebound, impulse, scale in zip(sites, before, after, impulses, scales, strict=True):
            if impulse > 0 and np.abs(before / scales).max() > 100 * SLOWEST:
                arriving, leaving = (float(part) if part > SLOWEST * scale else 0.0 for part in (speed, rebound))
                yield Impact(time, self._sites.owners[site], arriving, leaving, float(impulse))

    def regime(self, time: float, terms: Terms, units: Array) -> Regime:
        """A site that is at rest stays so, unless it is seen to accelerate even when friction tries to hold it."""
        shares = self.speeds(terms)
        resting = [site for site in self._sites.rubbing if abs(shares[site]) <= SLOWEST]
        closed = [stop for stop in self._touching(terms) if stop.way * shares[stop.site] <= SLOWEST]
        senses = np.sign(shares)
        senses[resting] = 0.0
        trial = Regime(senses, resting, closed)
        if not (resting or closed):
            return trial
        gains = self.gains(terms, self._dynamics.solve(time, terms, trial, units))
        leaving = [site for site in resting if abs(gains[site]) > LEAST_GAIN]
        senses[leaving] = np.sign(gains[leaving])
        return Regime(senses, [site for site in resting if site not in leaving], closed)

    def stilling(self, terms: Terms, regime: Regime, units: Array) -> Array:
        """The small change of the independent speeds that takes what round-off has left out of held sites."""
        held = [*regime.resting, *(stop.site for stop in regime.closed)]
        lines = self._dynamics.lines(terms, units)[held] * units / self._sites.units[held, None]
        change = -np.linalg.lstsq(lines, self.speeds(terms)[held], rcond=1e-9)[0]
        return np.asarray(change * units * self.pace * (np.abs(change).max() < 100 * SLOWEST))
