"""Independent coordinates: some joints' positions, from which the ordinary solver places every link.

Those joints get stand-in drivers. No choice of them serves everywhere, since each has its dead centres.
A pose is the values of all coordinates, and as a guess it picks the branch.
"""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ...equations.contacts import CamContact, FlatContact
from ...equations.indexing import Indexing
from ...equations.linkage import Drive, Linkage, Pair
from ...equations.mobility import outward, posed
from ...equations.motion import Motion
from ...equations.whole_system import assemble
from ...errors import InputError, refusal
from ...kinematics.branch_survey import Placed
from ...kinematics.elimination import DegenerateError
from ...kinematics.group_branch import solve_directly, solve_near
from ...kinematics.solving_order import SolvingOrder, find_solving_order
from ...vectors import Array, Jet, Linear, Rows

_INDEPENDENT = 1e-7


def as_matrix(sums: Iterable[Linear], count: int) -> Array:
    """A line for each sum of coordinates."""
    listed = list(sums)
    matrix = np.zeros((len(listed), count))
    for line, weights in zip(matrix, listed, strict=True):
        line[list(weights)] = list(weights.values())
    return matrix


def gathered(values: Sequence[Rows], rows: int) -> Array:
    """A line for each, whether or not it is the same on all rows."""
    array = np.empty((len(values), rows))
    for line, value in zip(array, values, strict=True):
        line[:] = value
    return array


def unit_of(pair: Pair, linkage: Linkage) -> float:
    """As much of its position as counts for a radian."""
    return 1.0 if pair.rotary else linkage.size


class Chart:
    """One choice of independent coordinates."""

    def __init__(self, pairs: tuple[Pair, ...], order: SolvingOrder, count: int) -> None:
        self.pairs, self.order = pairs, order
        self.positions = as_matrix((pair.position for pair in pairs), count)
        self.units = np.array([unit_of(pair, order.linkage) for pair in pairs])
        self._measured = [
            *order.relaxed,
            *(pair for pair in order.linkage.loose if all(pair is not drive.pair for drive in order.linkage.drives)),
        ]

    def place(self, guess: Array, drivers: Sequence[Jet], speeds: Array, gains: Array) -> Placed:
        """Each array has a column for each row. The independent coordinates are taken from `guess` as they are."""
        linkage = self.order.linkage
        motion = Motion(linkage, guess.shape[1])
        own = map(Jet, self.positions @ guess, speeds, gains)
        for drive, jet in zip(linkage.drives, chain(drivers, own), strict=True):
            motion.set_jet(drive.coordinate, jet)
        solved = []
        for step in self.order.steps:
            if step.group.loops:
                near = [guess[free] if free < len(guess) else 0 * guess[0] for free in step.group.free]
                solved.append(solve_near(step, motion, np.array(near)))
            else:
                solved.append(solve_directly(step, motion, with_rates=True))
        for pair in self._measured:
            motion.measure_slides(pair, with_rates=True)
        for pair in linkage.contacts:
            assert pair.contact is not None
            pair.contact.settle(motion, pair, True)
        return Placed(motion, solved)


def _liking(pair: Pair, linkage: Linkage) -> float:
    """A joint on the ground gives the simplest groups, and a cam's pressure angle is taken with its own link held."""
    if not pair.is_lower:
        return 0.05
    ends = {pair.first, pair.second} - {0}
    if any(other.second in ends for other in linkage.contacts if isinstance(other.contact, Indexing)):
        return 1e-3
    turns_a_cam = any(other.first in ends for other in linkage.contacts if isinstance(other.contact, CamContact))
    return (4.0 if turns_a_cam else 1.0) * (1.5 if len(ends) == 1 else 1.0)


class Freedoms:
    """The `count` freedoms that a linkage's drivers leave. A pose has `width` coordinates."""

    def __init__(self, linkage: Linkage, count: int) -> None:
        self.linkage, self.count, self.width = linkage, count, linkage.scope.coordinate_count
        self.joints = [
            pair
            for pair in outward(linkage)
            if pair.reactions and pair.slides is not None and not isinstance(pair.contact, FlatContact)
        ]
        self.units = np.where(np.arange(self.width) < linkage.scope.rotation_count, 1.0, linkage.size)
        self.units[[drive.coordinate for drive in linkage.drives if drive.pair.rotary]] = 1.0
        units = np.array([unit_of(pair, linkage) for pair in self.joints])
        self.joint_positions = as_matrix((pair.position for pair in self.joints), self.width) / units[:, None]
        self._scope = copy.copy(linkage.scope)
        self._stand_ins = [self._scope.new_coordinate() for _ in range(count)]
        self._charts: dict[tuple[Pair, ...], Chart | None] = {}
        self.drawn = posed(linkage, np.zeros((3 * len(linkage.bodies) - 3, 1)))

    def joint_speeds(self, motion: Motion, pairs: Sequence[Pair]) -> Array:
        """A line for each of those, and a column for each of some unit motions that the drivers leave free."""
        linkage, links = self.linkage, range(1, len(self.linkage.bodies))
        held = assemble(motion, links, linkage.pairs, linkage.drives)[0]
        free = np.linalg.svd(held)[0][:, -self.count :]
        return np.asarray(assemble(motion, links, [], [Drive("", pair, 0) for pair in pairs])[0].T @ free)

    def chart(self, pairs: tuple[Pair, ...]) -> Chart | None:
        """None if the solver cannot work from those."""
        if pairs not in self._charts:
            drives = [Drive(f"\0{pair.name}", pair, own) for pair, own in zip(pairs, self._stand_ins, strict=True)]
            linkage = replace(self.linkage, scope=self._scope, drives=(*self.linkage.drives, *drives))
            known = next(filter(None, self._charts.values()), None)
            try:
                order = find_solving_order(linkage) if known is None else known.order.with_drives(linkage)
                self._charts[pairs] = Chart(pairs, order, self.width)
            except (DegenerateError, InputError):
                self._charts[pairs] = None
        return self._charts[pairs]

    def best_chart(self, motion: Motion) -> Chart:
        """The joints that move most, and most unlike each other."""
        speeds = self.joint_speeds(motion, self.joints)
        likings = np.array([_liking(pair, self.linkage) for pair in self.joints]) * 0.999 ** np.arange(len(speeds))
        for _ in self.joints:
            chosen = _pivots(speeds * likings[:, None])
            if len(chosen) < self.count:
                break
            if chart := self.chart(tuple(self.joints[index] for index in sorted(chosen))):
                return chart
            likings[chosen[-1]] = 0.0
        raise refusal(
            "cannot_move",
            "The joints do not say how the links move from here. Draw the mechanism with no links in line, and give "
            "every link a joint.",
        )

    def strain(self, chart: Chart, jacobian: Array) -> float:
        """How much faster than the chart's own any joint can move. It grows without bound towards a dead centre."""
        return float(np.abs(self.joint_positions @ jacobian * chart.units).max())


def _pivots(lines: Array) -> list[int]:
    """The lines that Gram and Schmidt take, when they always take the longest that is left."""
    chosen: list[int] = []
    least = _INDEPENDENT * np.abs(lines).max()
    for _ in range(lines.shape[1]):
        lengths = np.linalg.norm(lines, axis=1)
        if not lengths.max() > least:
            break
        chosen.append(int(lengths.argmax()))
        unit = lines[chosen[-1]] / lengths.max()
        lines = lines - np.outer(lines @ unit, unit)
    return chosen
