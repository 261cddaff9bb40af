"""Finds the plane of motion, and reduces all the joints between two bodies to the freedom they leave in it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from .....core.errors import listing, refusal
from .....core.findings import Remedy
from .....core.vectors import Array, cross
from ....host.geometry import MM, Plane, cross3, length, line_angle
from ..structure.bodies import AXIAL_TYPES, Bodies, straighten
from ..structure.connections import Connection
from ..structure.mates import MOST_TILT, Tie
from ..structure.tree import FRAME

TRANSMISSIONS = ("Gears", "Belt", "RackPinion")
_SAME_PLACE = 2e-3  # of the size
_MOST_CANDIDATES = 12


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
        Held(tie, one, bodies.of(one))
        for one in between
        for mate in one.mates
        for tie in mate.ties(*bodies.frames(one), plane)
    ]


def _spatial_freedoms(bodies: Bodies, between: Sequence[Connection]) -> tuple[Array, Array, float]:
    """The twists (velocity, then rotation) that the joints allow, with their origin and their unit of length."""
    frames = [bodies.frames(one) for one in between]
    origins = np.array([frame[:3, 3] for pair in frames for frame in pair])
    middle, reach = origins.mean(axis=0), max(length(np.ptp(origins, axis=0)), 1.0)
    local = np.eye(4)
    local[:3, 3] = -middle
    rows = np.array(
        [
            w
            for one, pair in zip(between, frames, strict=True)
            for m in one.mates
            for w in m.wrenches(*(local @ f for f in pair))
        ]
    )
    forces = np.abs(rows[:, :3]).any(axis=1)
    rows[forces, 3:] /= reach
    _, values, twists = np.linalg.svd(rows)
    return twists[int((values > 0.05).sum()) :], middle, reach


def _only_spins(twists: Array, middle: Array, reach: float, balanced: Callable[[Array, Array], bool]) -> bool:
    """Whether the one rotation among the freedoms is about an axis that the part is balanced on."""
    left, values, _ = np.linalg.svd(twists[:, 3:])
    if (values > 0.1).sum() != 1:
        return False
    twist = left[:, 0] @ twists
    speed = length(twist[3:])
    return balanced(middle + reach * cross3(twist[3:], twist[:3]) / speed**2, twist[3:] / speed)


def reduce_to(
    plane: Plane,
    rigid: Bodies,
    joined: list[Connection],
    size: float,
    balanced: Callable[[Bodies, str, Array, Array], bool],
) -> Reduction:
    """`balanced` says whether a body's centre of mass lies on an axis."""
    found = Reduction(plane, rigid.copy())
    bodies = found.bodies
    straighten(bodies, joined, plane)
    merged = True
    while merged:
        merged, found.pairs, found.refused = False, [], []
        groups: dict[frozenset[str], list[Connection]] = {}
        for one in joined:
            if len(ends := frozenset(bodies.of(one))) == 2:
                groups.setdefault(ends, []).append(one)
        neighbours = [body for ends in groups for body in ends]
        for ends, between in groups.items():
            if any(bodies.body(body) != body for body in ends):
                continue  # merged in this round: its joints are gathered anew in the next
            held = ties_of(bodies, between, plane)
            if planar_rank([one.tie for one in held], size * MM) < 3:
                found.pairs += [held] if held else []
                continue
            mated = [one for one in between if one.mates]
            twists, middle, reach = _spatial_freedoms(bodies, mated)
            tips = len(twists) and np.abs(twists[:, 3:] @ np.column_stack([plane.x, plane.y])).max() > 0.2
            lifts = len(twists) and (
                any(one.kind == "Slider" for one in mated)
                or np.abs(twists[:, :3] @ np.column_stack([plane.x, plane.y])).max() > 0.2
            )
            leaf = (
                next((body for body in ends if body != FRAME and neighbours.count(body) == 1), None) if tips else None
            )
            if (
                leaf is not None
                and mated == between
                and len(groups) > 1
                and _only_spins(twists, middle, reach, partial(balanced, bodies, leaf))
            ):
                found.spinning += mated
            elif tips or (lifts and np.abs(twists[:, :3] @ plane.normal).max() > 0.2):
                found.refused += mated
                continue
            bodies.merge(*ends)
            merged = True
    for one in joined:
        if len(set(bodies.of(one))) == 2 and not one.mates:
            (found.transmissions if _turns_in(plane, bodies, one) else found.refused).append(one)
    return found


def _turns_in(plane: Plane, bodies: Bodies, one: Connection) -> bool:
    tilts = sorted(line_angle(frame[:3, 2], plane.normal) for frame in bodies.frames(one))
    if one.kind == "RackPinion":
        return tilts[0] <= MOST_TILT and tilts[1] >= np.pi / 2 - MOST_TILT
    return one.kind in TRANSMISSIONS and tilts[1] <= MOST_TILT


def _candidate_normals(bodies: Bodies, joined: list[Connection], gravity: Array) -> Iterator[Array]:
    """Axes of rotation, the commonest first and as the ground has them; then planes that slides and balls span."""
    moving = [one for one in joined if len(set(bodies.of(one))) == 2]
    sides = [
        (one, body, frame) for one in moving for body, frame in zip(bodies.of(one), bodies.frames(one), strict=True)
    ]
    sides.sort(key=lambda side: side[1] != FRAME)
    axes: list[Array] = []
    votes: list[float] = []
    for one, _, frame in sides:
        if one.kind in AXIAL_TYPES:
            index = next((i for i, axis in enumerate(axes) if line_angle(axis, frame[:3, 2]) <= MOST_TILT), len(axes))
            if index == len(axes):
                axes.append(frame[:3, 2])
                votes.append(0.0)
            votes[index] += 1.0 if one.kind == "Cylindrical" else 1.01
    yield from (axes[index] for index in np.argsort(votes, kind="stable")[::-1])
    slides = [frame[:3, 2] for one, _, frame in sides if one.kind == "Slider"][:8]
    balls = [frame[:3, 3] for one, _, frame in sides if one.kind == "Ball"][:8]
    spans = [
        *slides,
        *((ball - balls[0]) / length(ball - balls[0]) for ball in balls if length(ball - balls[0]) > 1e-3),
    ]
    yield from (normal for a, b in combinations(spans, 2) if length(normal := cross3(a, b)) > 0.1)
    if faces := [frame[:3, 2] for one, _, frame in sides if one.kind in ("Distance", "Parallel")]:
        # These say little of the plane, so locking the last hinge must not turn it.
        yield from (one.frames[0][:3, 2] for one in joined if one.locked and one.kind in AXIAL_TYPES)
        yield from faces
    # With one direction or none, the plane that holds gravity loses none of it.
    for a, b in combinations([*spans[:1], gravity, *np.eye(3)], 2):
        if length(normal := cross3(a, b)) > 1e-3:
            yield normal


def reduce(
    rigid: Bodies,
    joined: list[Connection],
    size: float,
    gravity: Array,
    balanced: Callable[[Bodies, str, Array, Array], bool],
) -> Reduction:
    tried: list[Reduction] = []
    for normal in _candidate_normals(rigid, joined, gravity):
        if all(line_angle(normal, one.plane.normal) > MOST_TILT for one in tried):
            tried.append(reduce_to(Plane.facing(normal), rigid, joined, size, balanced))
            if not tried[-1].refused:
                return tried[-1]
            if len(tried) == _MOST_CANDIDATES:
                break
    best = min(tried, key=lambda one: len(one.refused))
    labels = listing((one.obj.Label for one in best.refused), complete=True)
    culprits, them = (f"joints {labels} move", "them") if len(best.refused) > 1 else (f"joint {labels} moves", "it")
    normal_text = ", ".join(f"{part:.3g}" for part in best.plane.normal.round(4) + 0.0)
    joints = [connection.obj for connection in best.refused]
    raise refusal(
        "out_of_plane",
        f"The {culprits} out of the plane of the others, whose normal is ({normal_text}), and only planar "
        f"mechanisms can be analysed. To treat {them} as rigid, lock {them}.",
        [joint.Label for joint in joints],
        locks(joints, joined),
    )


def locks(joints: list[Any], joined: list[Connection]) -> list[Remedy]:
    """A joint goes by its label, unless another has the same."""
    labels = Counter(connection.obj.Label for connection in joined)
    names = [joint.Label if labels[joint.Label] == 1 else joint.Name for joint in joints]
    return [Remedy("lock", subject=name) for name in names]
