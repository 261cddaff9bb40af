"""From parts and their connections, wherever those came from, to links and joints in a plane."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from ....core.equations.outward import depths
from ....core.equations.scope import GROUND
from ....core.errors import listing, refusal
from ....core.findings import Finding
from ....core.vectors import Array, xy
from ...host.geometry import MM, length, moved
from ...host.types import DocumentObject
from ..correcting.between_parts import PartCorrections
from ..correcting.wheels import add_wheels
from ..corrections import Corrections
from ..linkage_found import Names, Reading, ReadJoint, ReadLink
from ..parts.posed import PosedTree
from ..parts.tree import FRAME, PartTree
from .planar.closure import close
from .planar.joints import Gauge, JointMaker
from .planar.normals import candidate_normals
from .planar.places import Places
from .planar.reduction import Reduction, reduce
from .planar.saved_pose import check_saved_pose
from .planar.spinners import hold_spinners, is_balanced, pivots
from .structure.bodies import Bodies, rigid_bodies
from .structure.connections import Connection
from .structure.parts import PartSolids

_CAD_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Asked:
    """What an analysis asks of the reading of its parts."""

    gravity: Array
    pressure_angle: float
    locked: Collection[str] = ()  # the names of FreeCAD's joints
    driven: Collection[str] = ()  # the names or keys of joints
    corrections: Corrections = field(default_factory=Corrections)


def reached_from_ground(
    tree: PartTree, joined: Iterable[Connection], more: Iterable[tuple[str, str]] = ()
) -> dict[str, int]:
    grounded = [(FRAME, part) for part in tree.grounded]
    return depths(FRAME, [*grounded, *(connection.parts for connection in joined), *more])


class JoinedParts:
    """All of `joined` must reach the ground."""

    def __init__(self, tree: PartTree, solids: PartSolids, joined: list[Connection], asked: Asked) -> None:
        self._tree, self._solids, self._joined, self._asked = tree, solids, joined, asked
        self._rigid = rigid_bodies(tree, joined)
        self._spots = _moving_spots(joined, self._rigid, solids)
        self.size = max(length(np.ptp(self._spots, axis=0)), 1.0) if self._spots else 1.0
        self.gauges: dict[str, Gauge] = {}
        moving = filter(self._rigid.moves, joined if isinstance(tree, PosedTree) else ())
        self._jointed = {part for connection in moving for part in connection.parts}

    def reduced(self, normal: Array | None = None) -> Reduction:
        """In the plane that has this normal, or else in the likeliest that suits the joints."""

        def balanced(bodies: Bodies, body: str, point: Array, axis: Array) -> bool:
            return is_balanced(self._solids.pieces(bodies, body), point, axis)

        normals = candidate_normals(self._rigid, self._joined, self._asked.gravity) if normal is None else [normal]
        return reduce(self._rigid, self._joined, self.size, normals, balanced)

    def reading(self, reduction: Reduction, corrections: PartCorrections, inputs: list[DocumentObject]) -> Reading:
        tree, solids, bodies, size = self._tree, self._solids, reduction.bodies, self.size
        findings = [*corrections.findings, *check_saved_pose(reduction, self._joined, tree.grounded | {FRAME}, size)]
        corrections.require_apart(bodies, self._joined)
        depth = depths(FRAME, [bodies.of(connection) for connection in self._joined])
        if len(depth) == 1:
            raise refusal(
                "nothing_can_move",
                f"Nothing in '{tree.label}' can move: all its parts are grounded, fixed or locked. Free a joint.",
                [tree.label],
            )
        gap = close(reduction, size)
        names = Names()
        members = {part: solids.member(part, bodies.correction[part]) for part in tree.parts}
        links = {body: self._link(bodies, body, names) for body in depth if body != FRAME}
        for body, link in links.items():
            link.members = [members[part] for part in bodies.members[body]]
        findings += solids.findings(part for body in links for part in bodies.members[body])
        link_names = {FRAME: GROUND} | {body: link.name for body, link in links.items()}
        keys = {link.name: link.key for link in links.values()}
        maker = JointMaker(reduction, link_names, depth, names, size * MM, self._asked.pressure_angle, members, keys)
        for held in reduction.pairs:
            maker.add_pair(held)
        for connection in reduction.transmissions:
            maker.add_transmission(connection)
        if not any(GROUND in read.joint.links for read in maker.joints):
            raise refusal(
                "not_grounded",
                f"The joints of '{tree.label}' leave {listing(link.name for link in links.values())} free to move "
                "anywhere in the plane. Add a joint to a grounded part, such as a Revolute or a Slider.",
                [link.name for link in links.values()],
            )
        self.gauges = maker.gauges
        pieces = [piece for link in links.values() for piece in link.pieces or ()]
        corners = [piece.corner(index) for piece in pieces for index in range(8)] or self._spots
        grounded = [part for part in tree.parts if bodies.body(part) == FRAME]
        reading = Reading(
            plane=reduction.plane,
            points=maker.points,
            links=[*links.values(), *maker.rods],
            joints=maker.joints,
            locate=Places(tree, bodies, link_names, reduction.plane, solids).locate,
            tolerance=max(2 * gap, _CAD_TOLERANCE * size * MM),
            findings=[*findings, *maker.findings, *_about_spinning(reduction)],
            inputs=inputs,
            ground=[members[part] for part in grounded],
            ground_solids=lambda: [solid for part in grounded for solid in solids.of(part)],
            front=max(reduction.plane.depth(point) for point in corners),
            extent=abs(complex(*np.ptp([xy(reduction.plane.flat(point)) for point in corners], axis=0))) * 0.8,
        )
        reading.closing = {part: bodies.correction[part] for part in tree.parts}
        for part, mark in corrections.touched:
            is_round = mark is not None and mark.kind == "round" and part != FRAME
            center = reduction.plane.flat(moved(bodies.correction[part], mark.point)) if mark and is_round else None
            reading.touched.append((link_names.get(bodies.body(part), GROUND), center))
        add_wheels(reading, corrections.wheels, self._asked.pressure_angle)
        return reading

    def _link(self, bodies: Bodies, body: str, names: Names) -> ReadLink:
        """Named after its largest part. Of plain solids, after the largest with a joint: a weight may be resized."""
        parts, solids, labels = bodies.members[body], self._solids, self._tree.label_of
        largest = max(parts, key=lambda part: (part in self._jointed, round(solids.volume(part), 6)))
        return ReadLink(
            name=names.claim(labels(largest)),
            key=largest,
            points=(),
            pieces=solids.pieces(bodies, body),
            hollow=[labels(part) for part in parts if not solids.volume(part)],
        )


def _moving_spots(joined: list[Connection], bodies: Bodies, solids: PartSolids) -> list[Array]:
    """The joints and the solids that move, which give the mechanism's size."""
    spots = [frame[:3, 3] for connection in filter(bodies.moves, joined) for frame in connection.frames]
    for part in dict.fromkeys(part for connection in joined for part in connection.parts):
        if bodies.body(part) != FRAME:
            spots += [solid.middle for solid in solids.of(part)]
    return spots


def _about_spinning(reduction: Reduction) -> list[Finding]:
    labels = [connection.label for connection in reduction.spinning]
    text = f"Taken as rigid, since they only let a part spin on its own axis: {listing(labels)}."
    return [Finding("spinning", text, labels)] if labels else []


def finish(reading: Reading, driven: Collection[str]) -> None:
    """Once it has all its joints: each link gets their points, and those that only spin are held."""
    joints_of: dict[str, list[ReadJoint]] = {}
    for read in reading.joints:
        for name in read.joint.links:
            joints_of.setdefault(name, []).append(read)
    for link in reading.links:
        places = {reading.point(place): place for place in pivots(link.name, joints_of.get(link.name, []))}
        link.points = link.points or tuple(places.values())
    by_parts = [read.key for key in driven for read in reading.between_keys(key)[:1]]
    hold_spinners(reading, joints_of, {*driven, *by_parts, *(motion.joint for motion in reading.motions)})
