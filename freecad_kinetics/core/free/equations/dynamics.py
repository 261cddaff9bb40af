"""The accelerations at one state, with its friction and the forces of the stops that it rests on."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.loads import Resistance
from ...vectors import Array, Rows
from .holding import holding_forces
from .sites import Stop
from .terms import System, Terms

_MOST_ROUNDS, _LEAP_AFTER = 100, 3
_SETTLED, _NOISE = 1e-12, 1e-7
_SLOWEST_RATIO = 0.999
_STILL = 1e-9  # of the chart's speed: a site that moves less is not moved by the freedoms


class Regime(NamedTuple):
    """What stays the same between two events."""

    senses: Array  # of each site: the way that it slides
    resting: Sequence[int] = ()  # sites whose friction holds them, if it can
    closed: Sequence[Stop] = ()


class Balance(NamedTuple):
    gains: Array  # the independent accelerations
    inputs: Array  # as in `Terms`
    senses: Array  # with the share of its friction that a resting site uses
    stops: Array  # the part of each site's force that is a stop's


class JammedError(Exception):
    """Friction grows faster than the force that causes it."""

    def __init__(self, joint: str) -> None:
        self.joint = joint


class Dynamics:
    def __init__(self, system: System) -> None:
        self.system, sites = system, system.sites
        self._loads = system.mechanism.loads
        self._directed = [
            index for index, load in enumerate(self._loads) if load.one_way or isinstance(load, Resistance)
        ]
        self._factors = np.array([bearing.side.factor for bearing in sites.bearings])
        self._floors = np.array([bearing.side.floor for bearing in sites.bearings])
        self._walls = np.array([bearing.wall for bearing in sites.bearings])
        places = np.array([bearing.site for bearing in sites.bearings], int)
        self._rubs_at, self._is_side = (places == np.arange(len(sites.pairs))[:, None]).astype(float), places < 0
        self._stiffnesses = [law.stiffness for law in system.laws]
        fields = dict(zip(Terms._fields, system.fields, strict=True))
        self._lone_fields = [fields[name] for name in ("rates", "forces", "powers", "loads")]
        self._no_stops = np.zeros(len(sites.pairs))
        self._rest = [0.0] * (system.inputs - system.of_loads.stop)
        self._lead = [1.0] + [0.0] * system.freedoms.count

    def mass(self, terms: Terms) -> Array:
        return -terms.forces[self.system.of_gains]

    def lines(self, terms: Terms, units: Array) -> Array:
        """How each site moves with the independent coordinates, whose `units` those are."""
        lines = terms.forces[self.system.of_sites]
        return np.where(
            np.abs(lines * units).max(axis=1, keepdims=True) > _STILL * self.system.sites.units[:, None], lines, 0.0
        )

    def is_plain(self, regime: Regime) -> bool:
        """No force depends on the accelerations."""
        return not (self.system.sites.rubbing or regime.closed)

    def solve(self, time: float, terms: Terms, regime: Regime, units: Array) -> Balance:
        system = self.system
        values = [law.at(time, *own) for law, own in zip(system.laws, terms.loads.tolist(), strict=True)]
        inputs = np.array(self._lead + values + self._rest)
        if not self.is_plain(regime):
            return self._with_sites(terms, regime, inputs, units)
        gains = inputs[system.of_gains] = _accelerations(terms.forces[system.of_gains], inputs @ terms.forces)
        return Balance(gains, inputs, regime.senses, self._no_stops)

    def plain_gains(self, times: Array, terms: Terms) -> Array:
        """Of many states in a plain regime, with a column for each."""
        system, force = self.system, terms.forces[:, 0]
        for index, law in enumerate(system.laws):
            value = law.at(times, *terms.loads[:, index].T)
            force = force + value[:, None] * terms.forces[:, system.of_loads.start + index]
        return np.asarray(np.linalg.solve(terms.forces[:, system.of_gains], -force[..., None])[..., 0].T)

    def lone_rates(self, time: float, flat: Array) -> list[float]:
        """The rates of the pose, the speed and the work: for one freedom in a plain regime, with no moving driver.

        On so few numbers, Python's own are several times as quick as arrays.
        """
        system, numbers = self.system, flat.tolist()
        rates, forces, powers, loads = map(numbers.__getitem__, self._lone_fields)
        force, power = forces[0], 0.0
        for index, law in enumerate(system.laws):
            stretch, rate, position, velocity = loads[4 * index : 4 * index + 4]
            value = law.at(time, stretch, rate, position, velocity)
            force += value * forces[2 + index]
            power += value * powers[2 + index] + law.stiffness * stretch * rate
        return [*rates, -force / forces[1] if forces[1] else math.nan, power]

    def _shares(self, senses: Array) -> Array:
        linkage, numbers, shares = self.system.linkage, self.system.sites.numbers, np.ones(len(self._loads))
        for index in self._directed:
            shares[index] = self._loads[index]._share(linkage, lambda pair: senses[numbers[pair.name]])
        return shares

    def _side_loads(self, terms: Terms, inputs: Array) -> Array:
        gauges = inputs @ terms.gauges[: len(self._factors)]
        sizes = np.where(self._walls, np.maximum(self._walls * gauges[:, 0], 0.0), np.hypot(gauges[:, 0], gauges[:, 1]))
        return np.asarray(np.maximum(self._floors, self._factors * sizes))

    def _opposing(self, terms: Terms, regime: Regime, values: Array, lines: Array) -> Array:
        """For each resting site, the force with which resistances and one-way loads meet it going forward, and back."""
        opposing = np.zeros((2, len(regime.resting)))
        for column, site in enumerate(regime.resting if self._directed else ()):
            if lines[site].any():
                moved, senses = np.linalg.solve(self.mass(terms), lines[site]), regime.senses.copy()
                for line, way in enumerate((1.0, -1.0)):
                    senses[site] = way
                    change = values * (self._shares(senses) - self._shares(regime.senses))
                    opposing[line, column] = (
                        -way * (change @ terms.forces[self.system.of_loads] @ moved) / (lines[site] @ moved)
                    )
        return opposing

    def _with_sites(self, terms: Terms, regime: Regime, inputs: Array, units: Array) -> Balance:
        """Friction is taken from the joint forces of the round before, until it no longer changes."""
        system, resting = self.system, list(regime.resting)
        values, senses, magnitudes = inputs[system.of_loads].copy(), regime.senses.copy(), self._floors
        stops, held = self._no_stops, resting + [stop.site for stop in regime.closed]
        if held:
            ways = np.array([1.0] * len(resting) + [stop.way for stop in regime.closed])
            every = self.lines(terms, units)
            lines, offsets = ways[:, None] * every[held], ways * terms.sites[1, held]
            opposing = self._opposing(terms, regime, values, every)
            low, high = np.zeros(len(held)), np.full(len(held), np.inf)
        change, steps = np.inf, 0 * magnitudes
        for count in range(_MOST_ROUNDS):
            bounds, before = self._rubs_at @ magnitudes, senses[resting]
            inputs[system.of_gains], inputs[system.of_sides] = 0.0, magnitudes[self._is_side]
            inputs[system.of_loads], inputs[system.of_sites] = values * self._shares(senses), -senses * bounds
            force = inputs @ terms.forces
            if held:
                forward, back = np.maximum(bounds[resting] + opposing, 0.0)
                low[: len(resting)], high[: len(resting)] = -forward, back
                force += (before * np.where(before > 0, forward, back)) @ lines[: len(resting)]
                holding = holding_forces(self.mass(terms), force, lines, offsets, low, high)
                force += holding @ lines
                used = holding[: len(resting)]
                senses[resting] = -np.nan_to_num(used / np.where(used < 0, forward, back))
                stops = (ways * holding)[len(resting) :] @ np.eye(len(bounds))[held[len(resting) :]]
                inputs[system.of_loads], inputs[system.of_sites] = (
                    values * self._shares(senses),
                    stops - senses * bounds,
                )
            gains = inputs[system.of_gains] = _accelerations(terms.forces[system.of_gains], force)
            earlier, magnitudes = magnitudes, self._side_loads(terms, inputs)
            changes = magnitudes - earlier
            change, before_that = float(np.abs(changes).max(initial=0.0) / (magnitudes.max(initial=0.0) or 1.0)), change
            # Where several sites hold one motion, their shares have fewer digits than the accelerations.
            is_settled = not change > _SETTLED or before_that <= change < _NOISE
            if is_settled and not (
                self._directed and resting and np.abs(senses[resting] - before).max() > _NOISE / 100
            ):
                break
            if count % _LEAP_AFTER == _LEAP_AFTER - 1 and (last := float(steps @ steps)):
                ratio = float(changes @ steps) / last
                if ratio < _SLOWEST_RATIO:  # the sum of the changes that are to come, after Aitken
                    magnitudes, change = np.maximum(magnitudes + changes * ratio / (1 - ratio), self._floors), np.inf
            steps = changes
        else:
            if np.abs(changes).max(initial=0.0) > 1e-4 * magnitudes.max(initial=0.0):
                raise JammedError(system.sites.bearings[int(np.abs(changes).argmax())].pair.name)
        return Balance(gains, inputs, senses, stops)

    def power(self, terms: Terms, balance: Balance) -> float:
        """Of all but the weight and the springs' stiffness, whose energy is known."""
        system, inputs = self.system, balance.inputs
        power = float(inputs @ terms.powers + (terms.loads[:, 0] * terms.loads[:, 1]) @ self._stiffnesses)
        for gauge, index in enumerate(system.moving, len(terms.gauges) - len(system.moving)):
            power += inputs @ terms.gauges[gauge, :, 0] * terms.rates[system.linkage.drives[index].coordinate]
        return power

    def energy(self, terms: Terms) -> Rows:
        """Of one state, or of each of several."""
        return terms.energy[..., 0] + terms.loads[..., 0] ** 2 @ self._stiffnesses / 2

    def pressing(self, terms: Terms, balance: Balance) -> Array:
        """The normal force of each of the system's cams."""
        first = len(self._factors)
        return np.asarray(terms.gauges[first : first + len(self.system.cams), :, 0] @ balance.inputs)


def _accelerations(minus_mass: Array, force: Array) -> Rows:
    return -force / minus_mass[0] if len(force) == 1 else np.linalg.solve(minus_mass, -force)
