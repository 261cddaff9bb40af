"""The equilibrium on each row: followed along the drivers' motion on steps of its own, so that a snap is not missed."""

import math
from collections.abc import Iterator
from itertools import compress

import numpy as np

from ..errors import listing, refusal
from ..findings import Finding
from ..kinematics.driver_path import DriverPath
from ..progress import checkpoint
from ..results.columns import POSE, Column
from ..results.result import Impact
from ..rows.samples import divided
from ..vectors import Array, Jet, Rows, spread
from ..wording import first_few, numeral, place_text
from .breaks import breaks_of
from .endings import barriers_of
from .equations.charts import Chart
from .equations.terms import System
from .filling import States
from .settling import Moment, Rest, Settler, Statics
from .starting import Start

_FARTHEST = 0.15  # that any joint goes from one node to the next, in radians or of the size
_LEAST_NODES = 48
_FINEST = 1e-7  # of the duration: what moves far within that is a snap
_GLANCE = 0.01  # of the step between two nodes: for the speeds
_THROUGH = 1e-9


def _moved_links(system: System, start: Start) -> list[bool]:
    """Whether the freedoms move each link, but for the ground."""
    count, now = system.freedoms.count, np.zeros(system.freedoms.count)
    held = [Jet(jet.value) for jet in system.drivers_at(now)]
    poses = np.repeat(start.pose[:, None], count, axis=1)
    motion = start.chart.place(poses, held, np.diag(start.chart.units), np.zeros((count, count))).motion
    return [
        bool(
            np.max(np.abs(motion.rates(link, body.center).velocity) / system.linkage.size + np.abs(motion.rate[link]))
            > _THROUGH
        )
        for link, body in system.linkage.moving_bodies
    ]


class Resting:
    def __init__(self, system: System, start: Start, duration: float) -> None:
        self.system, self.duration, self._settler = system, duration, Settler(system, duration)
        self._path = DriverPath(system.linkage, system.mechanism.drivers, duration)
        self.pace, self.impacts = self._path.pace, list[Impact]()
        self.has_unbounded_forces = False
        bodies, moved = system.linkage.bodies[1:], _moved_links(system, start)
        is_weighed = any(body.mass for body, is_moved in zip(bodies, moved, strict=True) if is_moved)
        self._weightless = [] if is_weighed else [body.name for body in compress(bodies, moved)]
        self._snaps: list[float] = []
        self._cause, self._flutters = "", False
        first = self._settler.settle(0.0, Rest(0.0, start.chart, start.pose, np.zeros(len(system.sites.stops))))
        if cause := "its links line up" if first is None else self._in_the_way(first):
            raise refusal(
                "no_rest", f"It comes to no rest, since on the way {cause}. Draw it nearer to where it rests."
            )
        assert first is not None
        self._nodes = [first]
        self._march()
        self._times = np.array([node.time for node in self._nodes])
        self.end = float(self._times[-1])

    def _in_the_way(self, rest: Rest) -> str:
        linkage, sites = self.system.linkage, self.system.sites
        for stop in sites.stops:
            if stop.way * (sites.positions[stop.site] @ rest.pose - stop.limit) < -_THROUGH * sites.units[stop.site]:
                return f"'{sites.owners[stop.site]}' reaches its limit"
        passed = (
            each
            for each in barriers_of(linkage, with_kinks=False)
            if each.way * (rest.pose[each.coordinate] - each.value) < -_THROUGH * linkage.size
        )
        return next((barrier.cause for barrier in passed), "")

    def _march(self) -> None:
        breaks = np.union1d(breaks_of(self.system.mechanism, self.duration), self._path.times)
        step = longest = self.duration / _LEAST_NODES
        while (last := self._nodes[-1]).time < self.duration:
            checkpoint(int(1000 * last.time / self.duration), 1000)
            time = min(last.time + step, float(breaks[breaks.searchsorted(last.time, "right")]))
            rest = self._settler.settle(time, last, _FARTHEST)
            if rest is None or self._in_the_way(rest):
                if time - last.time > _FINEST * self.duration:
                    step = (time - last.time) / 3
                    continue
                rest = self._settler.settle(time, last)
                if cause := "its links line up" if rest is None else self._in_the_way(rest):
                    self._cause = cause
                    return
                self._snaps.append(time)
            assert rest is not None
            self._nodes.append(rest)
            moved = np.abs(self.system.freedoms.joint_positions @ (rest.pose - last.pose)).max()
            step = min(2 * step, longest) if moved < _FARTHEST / 2.5 else longest if time in self._snaps else step

    def _before(self, times: Array) -> Rows:
        return self._times.searchsorted(times, "right") - 1

    def charts(self, times: Array) -> list[Chart]:
        return [self._nodes[index].chart for index in self._before(times)]

    def samples(self) -> Array:
        return divided(self._times, np.full(len(self._times) - 1, 5))

    def _balanced(self, chart: Chart, moment: Moment) -> tuple[Statics, Array]:
        """From between the nodes; or one by one, where a stop opens or closes."""
        settler, nodes = self._settler, [self._nodes[index] for index in self._before(moment.time)]
        every = np.array([node.pose for node in self._nodes])
        guesses = np.column_stack([np.interp(moment.time, self._times, line) for line in every.T])
        pressing = np.array([node.pressing for node in nodes])
        statics, pressing, is_good = settler.polish(chart, moment, guesses, pressing, pressing > 0)
        is_good &= ~(pressing < 0).any(axis=1) & ~(statics.gaps < -_THROUGH).any(axis=1)
        is_good &= (
            np.abs((statics.terms.pose - guesses) @ self.system.freedoms.joint_positions.T).max(axis=1) < _FARTHEST / 20
        )
        if is_good.all():
            return statics, pressing
        poses = statics.terms.pose.copy()
        for row in np.flatnonzero(~is_good):
            rest = settler.settle(moment.time[row], nodes[row]) or nodes[row]
            poses[row], pressing[row] = rest.pose, rest.pressing
        return settler.statics(chart, moment, poses, pressing), pressing

    def states(self, chart: Chart, times: Array) -> States:
        moment = self._settler.moment(times)
        statics, pressing = self._balanced(chart, moment)
        poses = statics.terms.pose
        speeds, gains = np.zeros((2, len(chart.pairs), len(times)))
        if len(self._times) > 1:
            glance = _GLANCE * np.diff(self._times)[np.minimum(self._before(times), len(self._times) - 2)]
            glance = np.maximum(glance, 1e-6 * self.duration)
            before, after = (self._nearby(chart, moment, way * glance, poses, pressing) for way in (-1, 1))
            speeds, gains = (after - before) / (2 * glance), (after + before) / glance**2
        columns = self._frequencies(chart, statics, pressing)
        return States(poses.T, speeds, gains, statics.senses.T, self._settler.stop_forces(pressing), None, columns)

    def _nearby(self, chart: Chart, moment: Moment, later: Array, poses: Array, pressing: Array) -> Array:
        """How far the independent coordinates go in that time, if the drivers keep their accelerations."""
        jets = [
            Jet(value + later * (rate + later * gain / 2), spread(rate, len(later)))
            for value, rate, gain in moment.drivers
        ]
        statics, _, is_balanced = self._settler.polish(
            chart, Moment(moment.time + later, jets), poses, pressing, pressing > 0
        )
        return np.where(is_balanced, chart.positions @ (statics.terms.pose - poses).T, np.nan)

    def _frequencies(self, chart: Chart, statics: Statics, pressing: Array) -> list[Column]:
        """With the drivers held. A mode that a stop holds, or that has no inertia, has none."""
        from scipy.linalg import eigvals, null_space  # noqa: PLC0415 - slow to import

        count = len(chart.pairs)
        found = np.full((count, len(pressing)), np.nan)
        masses = -statics.terms.forces[:, self.system.of_gains] * np.outer(chart.units, chart.units)
        for row in np.flatnonzero(np.isfinite(statics.stiffness).all(axis=(1, 2)) & masses.any(axis=(1, 2))):
            held = statics.lines[row, pressing[row] > 0]
            free = null_space(held) if len(held) else np.eye(count)
            if free.size:
                usual = statics.scale[row] / np.abs(masses[row]).max()
                squares = eigvals(free.T @ statics.stiffness[row] @ free, free.T @ masses[row] @ free)
                squares = squares[np.abs(squares) < 1e13 * usual]
                self._flutters |= bool((np.abs(squares.imag) > 1e-4 * np.abs(squares) + 1e-8 * usual).any())
                squares = np.sort(np.where(squares.real > 1e-8 * usual, squares.real, 0.0))
                found[: len(squares), row] = np.sqrt(squares) / math.tau
        return [(f"frequency_{number}", "Hz", POSE, line) for number, line in enumerate(found, 1)]

    def _place(self, time: float) -> str:
        path = self._path
        if path.lead is None or not path.pace:
            return f"{numeral(time, 5)} s"
        pair = self.system.linkage.drives[path.lead].pair
        return place_text(pair.name, float(path.drivers[path.lead]._at(np.array([time])).value[0]), pair.rotary)

    def findings(self, columns: dict[str, Array]) -> Iterator[Finding]:
        """`columns` are on its own samples."""
        if self._cause:
            text = (
                f"It cannot follow past {self._place(self.end)}, where {self._cause}. "
                "Later rows are unreachable. Shorten the travel."
            )
            yield Finding("unreachable", text, [driver.name for driver in self._path.drivers if driver._moves])
        if self._snaps:
            text = (
                f"It snaps through at {first_few(list(map(self._place, self._snaps)))}, to another equilibrium. "
                'The leap and its forces are not in the rows: for those, let it go in the mode "free".'
            )
            yield Finding("snap_through", text)
        if nudged := [node.time for node in self._nodes if node.was_nudged and node.time not in self._snaps]:
            where = "As drawn" if not nudged[0] else f"Near {self._place(nudged[0])}"
            text = (
                f"{where}, it could fall to either side, and one was assumed. For the other, draw it leaning that way."
            )
            yield Finding("assumed_branch", text)
        if self._flutters:
            text = (
                "Loads that turn with their links make it flutter about this pose, unless it is damped. "
                'Let it go in the mode "free" to see.'
            )
            yield Finding("unsure_rest", text)
        if (columns["frequency_1"] == 0).any():
            yield Finding("unsure_rest", "It is in balance in other poses nearby too, and so stays where it was.")
        if any(self.system.mechanism.gravity) and self._weightless:
            text = (
                f"There is gravity, but no mass in {listing(self._weightless)}, so no weight counts. Give the masses."
            )
            yield Finding("massless", text, self._weightless)
        yield from self._about_friction()

    def _about_friction(self) -> Iterator[Finding]:
        sites, first = self.system.sites, self._nodes[0]
        if not sites.rubbing:
            return
        moved = np.zeros(len(sites.pairs), bool)
        for node in (first, self._nodes[len(self._nodes) // 3]):
            statics = self._settler.statics(
                node.chart, self._settler.moment(np.array([node.time])), node.pose[None], node.pressing[None]
            )
            moved |= np.abs(statics.terms.forces[0, self.system.of_sites]).max(axis=1) > 1e-9
        if joints := list(dict.fromkeys(sites.owners[site] for site in sites.rubbing if moved[site])):
            text = (
                f"Friction, resistances and one-way loads at {listing(joints)} are left out, and could hold it "
                'short of this rest. To see where it really stops, let it go in the mode "free".'
            )
            yield Finding("unsure_rest", text, joints)
