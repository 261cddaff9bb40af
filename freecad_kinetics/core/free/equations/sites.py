"""The places where a force depends on whether something moves: friction, resistances, one-way loads and stops."""

from typing import NamedTuple

import numpy as np

from ...equations.contacts import CamContact, FlatContact
from ...equations.linkage import Pair, SideLoad
from ...forces.joint_forces import bearings
from ...model.loads import Resistance
from ...model.mechanism import Mechanism
from .charts import as_matrix, unit_of


class Stop(NamedTuple):
    site: int
    way: float  # in which it pushes: +1 at a lower limit
    limit: float
    restitution: float


class Bearing(NamedTuple):
    """A side load, or one end of a guide's."""

    pair: Pair
    side: SideLoad
    site: int  # where it rubs, or -1 if it is no friction
    wall: float  # the sign of the normal force that it needs, or 0 for either


class Sites:
    """Each site is a `Pair`: a joint, or the sliding at a cam's contact."""

    def __init__(self, mechanism: Mechanism) -> None:
        linkage = mechanism._linkage
        self.pairs: list[Pair] = []
        self.numbers: dict[str, int] = {}
        self.owners: list[str] = []  # the joint of each
        self.bearings: list[Bearing] = []
        if any(pair.side_load and pair.side_load.is_friction for pair in linkage.pairs):
            for pair in linkage.pairs:
                self._add_bearings(pair)
        for load in mechanism.loads:
            joints = [load.joint] if isinstance(load, Resistance) else []
            for joint in (*joints, *(load.one_way or ())[:1]):
                self._number(linkage.pair(str(joint)))
        self.rubbing = list(range(len(self.pairs)))
        self.stops = [
            Stop(self._number(pair), way, limit, joint.restitution)
            for joint, pair in zip(mechanism.joints, linkage.pairs, strict=True)
            if pair.limits and not isinstance(pair.contact, FlatContact)  # a face that ends stops nothing
            for way, limit in zip((1.0, -1.0), pair.limits, strict=True)
            if np.isfinite(limit)
        ]
        self.positions = as_matrix((pair.position for pair in self.pairs), linkage.scope.coordinate_count)
        self.units = np.array([unit_of(pair, linkage) for pair in self.pairs])

    def _number(self, pair: Pair, owner: str = "") -> int:
        if pair.name not in self.numbers:
            self.numbers[pair.name] = len(self.pairs)
            self.pairs.append(pair)
            self.owners.append(owner or pair.name)
        return self.numbers[pair.name]

    def _add_bearings(self, pair: Pair) -> None:
        if (side := pair.side_load) is None:
            return
        if not side.is_friction:
            self.bearings.append(Bearing(pair, side, -1, 0.0))
            return
        slips = pair.contact.slips(pair) if isinstance(pair.contact, CamContact) else [pair]
        for slip, wall in zip(slips, (1.0, -1.0) if len(slips) > 1 else (0.0,), strict=True):
            self.bearings += [Bearing(pair, end, self._number(slip, pair.name), wall) for end in bearings(side)]
