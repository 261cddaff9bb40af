"""Finds the plane of motion, and reduces all the joints between two bodies to the freedom they leave in it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from .....core.errors import InputError, listing, refusal
from .....core.vectors import Array, cross
from ....host.geometry import MM, Plane, cross3, length, line_angle
from ...parts.tree import FRAME
from ..structure.bodies import Bodies, straighten
from ..structure.connections import Connection, making_rigid
from ..structure.mates import MOST_TILT, Tie

TRANSMISSIONS = ("Gears", "Belt", "RackPinion")
_SAME_PLACE = 2e-3  # of the size
_MOST_CANDIDATES = 12
# Whether a body's centre of mass lies on the axis through a point.
_IsBalanced = Callable[[Bodies, str, Array, Array], bool]


class Held(NamedTuple):
    """A tie, the joint that it comes from, and the bodies that carry its points a and b."""

    tie: Tie
    connection: Connection
    bodies: tuple[str, str]


@dataclass
class Reduction:
    plane: Plane
    bodies: Bodies
    pairs: list[list[Held]] = field(default_factory=list)  # the ties between each two bodies that still move
    transmissions: list[Connection] = field(default_factory=list)
    refused: list[Connection] = field(default_factory=list)
    spinning: list[Connection] = field(default_factory=list)  # of parts that only spin, about an axis out of the normal


def tie_rows(tie: Tie, about: complex, size: float) -> list[list[float]]:
    """The planar wrenches that a tie can carry."""
    if tie.kind == "lock":
        return [[0.0, 0.0, 1.0]]
    along = {"pin": [1 + 0j, 1j], "slot": [1j * tie.value], "rod": [(tie.b - tie.a) / (abs(tie.b - tie.a) or 1.0)]}
    return [[force.real, force.imag, cross(tie.b - about, force) / size] for force in along[tie.kind]]


def planar_rank(ties: Sequence[Tie], size: float) -> int:
    rows = [row for tie in ties for row in tie_rows(tie, ties[0].b, size)]
    return len(rows) if len(ties) < 2 else int(np.linalg.matrix_rank(np.array(rows), tol=_SAME_PLACE / 2))


def ties_of(bodies: Bodies, between: Sequence[Connection], plane: Plane) -> list[Held]:
    return [
        Held(tie, connection, bodies.of(connection))
        for connection in between
        for mate in connection.mates
        for tie in mate.ties(*bodies.frames(connection), plane)
    ]


class _Freedoms(NamedTuple):
    """The motions in space that some joints allow."""

    twists: Array  # each a velocity, and then a rotation
    origin: Array
    unit: float  # of length

    def tip(self, plane: Plane) -> bool:
        """Whether any turns about an axis in the plane."""
        return _is_large(self.twists[:, 3:] @ np.column_stack([plane.x, plane.y]))

    def lift(self, plane: Plane, on_slider: bool) -> bool:
        """Whether they leave the plane on a slider or at a slant, and do not just float along its normal."""
        velocities = self.twists[:, :3]
        slants = _is_large(velocities @ np.column_stack([plane.x, plane.y]))
        return (on_slider or slants) and _is_large(velocities @ plane.normal)

    def only_spin(self, balanced: Callable[[Array, Array], bool]) -> bool:
        """Whether the one rotation among them is about an axis that the part is balanced on."""
        left, values, _ = np.linalg.svd(self.twists[:, 3:])
        if (values > 0.1).sum() != 1:
            return False
        twist = left[:, 0] @ self.twists
        velocity, rotation = twist[:3], twist[3:]
        speed = length(rotation)
        return balanced(self.origin + self.unit * cross3(rotation, velocity) / speed**2, rotation / speed)


def _is_large(components: Array) -> bool:
    return bool(np.abs(components).max(initial=0.0) > 0.2)


def _spatial_freedoms(bodies: Bodies, between: Sequence[Connection]) -> _Freedoms:
    frames = [bodies.frames(connection) for connection in between]
    origins = np.array([frame[:3, 3] for pair in frames for frame in pair])
    middle, reach = origins.mean(axis=0), max(length(np.ptp(origins, axis=0)), 1.0)
    local = np.eye(4)
    local[:3, 3] = -middle
    wrenches = []
    for connection, (first, second) in zip(between, frames, strict=True):
        for mate in connection.mates:
            wrenches += mate.wrenches(local @ first, local @ second)
    rows = np.array(wrenches)
    forces = np.abs(rows[:, :3]).any(axis=1)
    rows[forces, 3:] /= reach
    _, values, twists = np.linalg.svd(rows)
    return _Freedoms(twists[int((values > 0.05).sum()) :], middle, reach)


def reduce_to(plane: Plane, rigid: Bodies, joined: list[Connection], size: float, balanced: _IsBalanced) -> Reduction:
    reduction = Reduction(plane, rigid.copy())
    bodies = reduction.bodies
    straighten(bodies, joined, plane)
    while _merge_rigid_pairs(reduction, joined, size, balanced):
        pass
    for connection in joined:
        if bodies.moves(connection) and not connection.mates:
            if _turns_in(plane, bodies, connection):
                reduction.transmissions.append(connection)
            else:
                reduction.refused.append(connection)
    return reduction


def _merge_rigid_pairs(reduction: Reduction, joined: list[Connection], size: float, balanced: _IsBalanced) -> bool:
    """One round over all pairs of bodies. Returns whether any were merged, which calls for another."""
    plane, bodies = reduction.plane, reduction.bodies
    merged, reduction.pairs, reduction.refused = False, [], []
    groups: dict[frozenset[str], list[Connection]] = {}
    for connection in filter(bodies.moves, joined):
        groups.setdefault(frozenset(bodies.of(connection)), []).append(connection)
    neighbours = Counter(body for ends in groups for body in ends)
    for ends, between in groups.items():
        if any(bodies.body(body) != body for body in ends):
            continue  # merged in this round: its joints are gathered anew in the next
        ties = ties_of(bodies, between, plane)
        if planar_rank([held.tie for held in ties], size * MM) < 3:
            if ties:
                reduction.pairs.append(ties)
            continue
        mated = [connection for connection in between if connection.mates]
        freedoms = _spatial_freedoms(bodies, mated)
        tips = freedoms.tip(plane)
        leaf = next((body for body in ends if body != FRAME and neighbours[body] == 1), None)
        if (
            tips
            and leaf is not None
            and len(mated) == len(between)
            and len(groups) > 1
            and freedoms.only_spin(partial(balanced, bodies, leaf))
        ):
            reduction.spinning += mated
        elif tips or freedoms.lift(plane, any(connection.kind == "Slider" for connection in mated)):
            reduction.refused += mated
            continue
        bodies.merge(*ends)
        merged = True
    return merged


def _turns_in(plane: Plane, bodies: Bodies, connection: Connection) -> bool:
    tilts = sorted(line_angle(frame[:3, 2], plane.normal) for frame in bodies.frames(connection))
    if connection.kind == "RackPinion":
        return tilts[0] <= MOST_TILT and tilts[1] >= np.pi / 2 - MOST_TILT
    return connection.kind in TRANSMISSIONS and tilts[1] <= MOST_TILT


def reduce(
    rigid: Bodies, joined: list[Connection], size: float, normals: Iterable[Array], balanced: _IsBalanced
) -> Reduction:
    """In the first of the planes that has room for all the joints."""
    tried: list[Reduction] = []
    for normal in normals:
        if all(line_angle(normal, reduction.plane.normal) > MOST_TILT for reduction in tried):
            tried.append(reduce_to(Plane.facing(normal), rigid, joined, size, balanced))
            if not tried[-1].refused:
                return tried[-1]
            if len(tried) == _MOST_CANDIDATES:
                break
    best = min(tried, key=lambda reduction: len(reduction.refused))
    raise out_of_plane(best.refused, joined, best.plane)


def out_of_plane(refused: list[Connection], joined: list[Connection], plane: Plane) -> InputError:
    labels = [connection.label for connection in refused]
    listed = listing(labels, complete=True)
    culprits, them = (f"joints {listed} move", "them") if len(refused) > 1 else (f"joint {listed} moves", "it")
    normal_text = ", ".join(f"{part:.3g}" for part in plane.normal.round(4) + 0.0)
    fix = "weld the parts" if all(connection.origin for connection in refused) else f"lock {them}"
    return refusal(
        "out_of_plane",
        f"The {culprits} out of the plane of the others, whose normal is ({normal_text}), and only planar "
        f"mechanisms can be analysed. To treat {them} as rigid, {fix}.",
        labels,
        making_rigid(refused, joined),
    )
