"""All that the equations of motion need of a state, from one batch of the ordinary solver.

Everything that acts on the links is linear in some inputs: 1, for weight and the inertia of the present speeds; the
independent accelerations; each load's value; a force at each site; and each side load that is no friction.
For each state, one row has its speeds, and one more for each independent coordinate has a unit acceleration of
that alone. The latter are the virtual motions, which turn every input into generalised forces.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import prod
from typing import NamedTuple

import numpy as np

from ...equations.contacts import CamContact
from ...equations.linkage import Linkage, Pair, Wrench
from ...equations.motion import Loading, Motion
from ...equations.whole_system import assemble, column_scale
from ...forces.joint_forces import side_unit
from ...laws.curves import Table
from ...laws.formula import Formula
from ...model.loads import Instant, Load
from ...model.mechanism import Mechanism
from ...vectors import Array, Jet, Rows, dot, spread
from .charts import Chart, Freedoms, gathered
from .sites import Sites

_SINGULAR = 1e-9


class Terms(NamedTuple):
    """Of one state, or with a first axis for several."""

    pose: Array
    rates: Array  # of all coordinates
    jacobian: Array  # of those, by the independent ones
    forces: Array  # generalised, for a unit of each input. Those of the accelerations are minus the mass matrix
    powers: Array  # for a unit of each load or force at a site. The latter are the sites' speeds
    loads: Array  # for each: its stretch, the rate of that, and the position and velocity that its curve is of
    sites: Array  # their positions, and their accelerations while the independent ones are zero
    gauges: Array  # for a unit of each input, with real and imaginary parts: see `System`
    clearances: Array  # padded with ones to the number of links
    energy: Array  # kinetic, and of the weight


class System:
    """The gauges are those of the bearings, then the normal forces of `cams`, then the efforts of moving drivers."""

    def __init__(self, mechanism: Mechanism, freedoms: Freedoms) -> None:
        self.mechanism, self.freedoms, self.linkage = mechanism, freedoms, mechanism._linkage
        self.laws = [LoadLaw(load, self.linkage) for load in mechanism.loads]
        self.sites = sites = Sites(mechanism)
        self.sides = [bearing for bearing in sites.bearings if bearing.site < 0]
        count, width, loads = freedoms.count, freedoms.width, len(mechanism.loads)
        ends = list(accumulate((1, count, loads, len(sites.pairs), len(self.sides))))
        self.of_gains, self.of_loads, self.of_sites, self.of_sides = (slice(*both) for both in pairwise(ends))
        self.inputs = ends[-1]
        self.cams = [
            pair
            for pair in self.linkage.contacts
            if isinstance(pair.contact, CamContact) and not pair.contact.holds_both_ways
        ]
        self.moving = [index for index, driver in enumerate(mechanism.drivers) if driver._moves]
        self._readings = self._gauge_readings()
        places, gauges, links = len(sites.pairs), len(self._readings), len(self.linkage.bodies) - 1
        shapes: list[tuple[int, ...]] = [
            (width,),
            (width,),
            (width, count),
            (self.inputs, count),
            (self.inputs,),
            (loads, 4),
        ]
        shapes += [(2, places), (gauges, self.inputs, 2), (links,), (1,)]
        self.fields = [slice(*both) for both in pairwise(accumulate(map(prod, shapes), initial=0))]
        self._shapes = shapes
        bodies = self.linkage.bodies[1:]
        self._masses = np.array([body.mass for body in bodies])
        self._inertias = np.ravel([(body.mass, body.mass, body.inertia) for body in bodies])
        self._weights = np.outer(self._masses, [*mechanism.gravity, 0.0]).ravel()

    def _gauge_readings(self) -> Rows:
        """Each gauge as a sum of the unknowns of the whole system."""
        linkage = self.linkage
        units = [(pair, unit) for pair in linkage.pairs for unit in pair.reactions]
        units += [(drive.pair, drive.actuators[0].effort) for drive in linkage.drives]
        scales = [column_scale(unit, linkage.size) for _, unit in units]
        reactions = len(units) - len(linkage.drives)

        def reading(own: Pair, gauge: Wrench | None) -> list[complex]:
            return [
                0.0
                if pair is not own or index >= reactions
                else scale
                * (unit.force if gauge is None else dot(gauge.force, unit.force) + gauge.moment * unit.moment)
                for index, ((pair, unit), scale) in enumerate(zip(units, scales, strict=True))
            ]

        lines = [reading(bearing.pair, bearing.side.gauge) for bearing in self.sites.bearings]
        lines += [reading(pair, pair.reactions[0]) for pair in self.cams]
        lines += [list(np.eye(len(units))[reactions + index] * scales) for index in self.moving]
        return np.array(lines, complex).reshape(len(lines), len(units))

    def split(self, flat: Array) -> Terms:
        lead = flat.shape[:-1]
        return Terms(*[flat[..., field].reshape(lead + shape) for field, shape in zip(self.fields, self._shapes)])  # noqa: B905 - made together

    def drivers_at(self, time: Array) -> list[Jet]:
        return [driver._at(time) for driver in self.mechanism.drivers]

    def evaluate(self, chart: Chart, drivers: Sequence[Jet], guess: Array, speeds: Array) -> Array:
        """The terms of each state, in one line. `guess` and `speeds` have a column for each."""
        count, states = speeds.shape
        each = 1 + count
        is_own = np.arange(states * each) % each == 0

        def repeated(values: Rows) -> Rows:
            return np.repeat(values, each, axis=-1) if np.ndim(values) else values

        jets = [Jet(repeated(value), repeated(rate) * is_own, repeated(gain) * is_own) for value, rate, gain in drivers]
        gains = np.tile(np.eye(each)[1:], states)
        motion, solved = chart.place(repeated(guess), jets, repeated(speeds) * is_own, gains)

        def by_state(values: Sequence[Rows]) -> Array:
            """With the axes state, value and row."""
            return gathered(values, motion.rows).reshape(len(values), states, each).swapaxes(0, 1)

        width = self.freedoms.width
        pose, rates, gained = (by_state(series[:width]) for series in (motion.value, motion.rate, motion.acceleration))
        velocities, accelerations, heights = map(by_state, self._link_motions(motion))
        velocities = velocities[..., 0]
        actions = self._actions(motion, accelerations, by_state)
        powers = np.einsum("sil,sl->si", actions, velocities)
        powers[:, :each] = 0.0
        of_loads = [part for load in self.mechanism.loads for part in (*load._stretch(motion), *load._gauge(motion))]
        clearances = by_state([each.clearance for each in solved] + [1.0] * (len(self._masses) - len(solved)))[..., 0]
        parts = Terms(
            pose[..., 0],
            rates[..., 0],
            gained[..., 1:],
            actions @ accelerations[..., 1:],
            powers,
            by_state(of_loads)[..., 0],
            np.hstack([pose[..., 0] @ self.sites.positions.T, gained[..., 0] @ self.sites.positions.T]),
            self._gauges(motion, actions, each),
            clearances,
            velocities**2 @ self._inertias / 2 + heights[..., 0] @ self._masses,
        )
        flat = np.hstack([part.reshape(states, -1) for part in parts])
        flat[~(clearances != 0).all(axis=1)] = np.nan  # it cannot be assembled
        return flat

    def _link_motions(self, motion: Motion) -> tuple[list[Rows], list[Rows], list[Rows]]:
        """Along x, along y and turning, of each link. And the energy of a unit of its mass."""
        velocities, accelerations, heights = [], [], []
        gravity = complex(*self.mechanism.gravity)
        for link, body in self.linkage.moving_bodies:
            velocity, acceleration = motion.rates(link, body.center)
            velocities += [velocity.real, velocity.imag, motion.rate[link]]
            accelerations += [acceleration.real, acceleration.imag, motion.acceleration[link]]
            heights.append(dot(gravity, body.center - motion.center(link)) if gravity else 0.0)
        return velocities, accelerations, heights

    def _actions(self, motion: Motion, accelerations: Array, by_state: Callable[[Sequence[Rows]], Array]) -> Array:
        """For each state and input, the forces on each link and the moment about its centre."""
        inertia = -accelerations.swapaxes(1, 2) * self._inertias
        if not self.mechanism.settings._has_inertia:
            inertia[:, 0] = 0.0
        inertia[:, 0] += self._weights
        loadings = [_loading_of(motion, load) for load in self.mechanism.loads]
        units = [
            (pair, Wrench(motion.turned(pair.frame, pair.effort.force), pair.effort.moment))
            for pair in self.sites.pairs
        ]
        instant = Instant(np.zeros(0), motion, lambda _: 0.0)
        units += [(pair, side_unit(instant, pair, side, 0j)[0]) for pair, side, _, _ in self.sides]
        for pair, unit in units:
            loadings.append(loading := Loading(motion))
            loading.apply_across(pair, *unit)
        values = []
        for loading in loadings:
            for link, _ in self.linkage.moving_bodies:
                force = loading.force.get(link, 0j)
                values += [force.real, force.imag, loading.moment.get(link, 0.0)]
        others = by_state(values)[..., 0].reshape(len(inertia), len(loadings), len(self._weights))
        return np.concatenate([inertia, others], axis=1)

    def _gauges(self, motion: Motion, actions: Array, each: int) -> Array:
        """With no stand-in drivers there are too few unknowns for one input, but enough for the balanced sum of all."""
        if not len(self._readings):
            return np.zeros((len(actions), 0))
        linkage = self.linkage
        matrix = assemble(motion, range(1, len(linkage.bodies)), linkage.pairs, linkage.drives, at_effort=True)[::each]
        loads = actions * np.tile([1.0, 1.0, 1 / linkage.size], len(self._masses))
        gauges = (
            -self._readings
            @ np.linalg.pinv(np.nan_to_num(matrix, posinf=0, neginf=0), _SINGULAR)
            @ loads.swapaxes(1, 2)
        )
        return np.stack([gauges.real, gauges.imag], axis=-1)


def _loading_of(motion: Motion, load: Load) -> Loading:
    """For a unit value. A spring whose ends meet has no direction, and there counts for nothing."""
    loading = Loading(motion)
    for push in load._pushes(motion, 1.0):
        force = np.nan_to_num(push.force) if isinstance(push.force, np.ndarray) else push.force
        loading.apply(push.link, force, push.moment, push.at)
    return loading


class LoadLaw:
    """A load's value, whichever way the joints move."""

    def __init__(self, load: Load, linkage: Linkage) -> None:
        self._load, self._linkage = load, linkage
        self._constant = None if isinstance(load.magnitude, Table | Formula) else float(load.magnitude)
        self.stiffness: float = getattr(load, "stiffness", 0.0)
        self._damping: float = getattr(load, "damping", 0.0)

    def at(self, time: Rows, stretch: Rows, rate: Rows, position: Rows, velocity: Rows) -> Rows:
        """With its line of `Terms.loads`: four numbers, or four arrays."""
        value: Rows = self._constant
        if value is None:
            rows = np.size(stretch)
            value = self._load._curve_at(
                self._linkage, spread(time, rows), spread(position, rows), spread(velocity, rows)
            )
            value = value if np.ndim(stretch) else float(value[0])
        return value + self.stiffness * stretch + self._damping * rate
