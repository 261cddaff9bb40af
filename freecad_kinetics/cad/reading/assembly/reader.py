"""From an assembly to links and joints in a plane."""

from collections.abc import Collection, Iterable

import numpy as np

from ....core.equations.outward import depths
from ....core.equations.scope import GROUND
from ....core.errors import listing, refusal
from ....core.findings import Finding
from ....core.vectors import Array, xy
from ...host.geometry import MM, length
from ...host.types import Assembly, AssemblyJoint
from ...host.versions import is_switched_on, renamed_objects
from ..linkage_found import Member, Names, Reading, ReadJoint, ReadLink, left_out
from ..parts.tree import FRAME
from .planar.closure import close
from .planar.joints import JointMaker
from .planar.places import Places
from .planar.reduction import reduce
from .planar.saved_pose import check_saved_pose
from .planar.spinners import hold_spinners, is_balanced, pivots
from .simulation.motions import add_motions
from .structure.bodies import Bodies, rigid_bodies
from .structure.connections import Connection, connections, doubts_about
from .structure.parts import PartSolids
from .structure.tree import AssemblyTree

_CAD_TOLERANCE = 1e-9


def read_assembly(
    assembly: Assembly, locked: Collection[str], driven: Collection[str], gravity: Array, pressure_angle: float
) -> Reading:
    """`locked` and `driven` hold names of joints."""
    tree = AssemblyTree(assembly)
    joined, findings = _connected(tree, connections(tree, locked))
    findings += doubts_about(joined)
    solids, rigid = PartSolids(tree), rigid_bodies(tree, joined)
    spots = _moving_spots(joined, rigid, solids)
    size = max(length(np.ptp(spots, axis=0)), 1.0) if spots else 1.0
    reduction = reduce(
        rigid, joined, size, gravity, lambda bodies, body, *axis: is_balanced(solids.pieces(bodies, body), *axis)
    )
    findings += check_saved_pose(reduction, joined, tree.grounded | {FRAME}, size)
    bodies = reduction.bodies
    depth = depths(FRAME, [bodies.of(connection) for connection in joined])
    if len(depth) == 1:
        raise refusal(
            "nothing_can_move",
            f"Nothing in '{assembly.Label}' can move: all its parts are grounded, fixed or locked. Free a joint.",
            [assembly.Label],
        )
    gap = close(reduction, size)
    names = Names()
    links = {body: _link(tree, bodies, solids, body, names) for body in depth if body != FRAME}
    findings += solids.findings(part for body in links for part in bodies.members[body])
    link_names = {FRAME: GROUND} | {body: link.name for body, link in links.items()}
    maker = JointMaker(reduction, link_names, depth, names, size * MM, pressure_angle)
    for held in reduction.pairs:
        maker.add_pair(held)
    for connection in reduction.transmissions:
        maker.add_transmission(connection)
    if not any(GROUND in read.joint.links for read in maker.joints):
        raise refusal(
            "not_grounded",
            f"The joints of '{assembly.Label}' leave {listing(link.name for link in links.values())} free to move "
            "anywhere in the plane. Add a joint to a grounded part, such as a Revolute or a Slider.",
            [link.name for link in links.values()],
        )
    pieces = [piece for link in links.values() for piece in link.pieces or ()]
    corners = [piece.corner(index) for piece in pieces for index in range(8)] or spots
    reading = Reading(
        plane=reduction.plane,
        points=maker.points,
        links=[*links.values(), *maker.rods],
        joints=maker.joints,
        locate=Places(tree, bodies, link_names, reduction.plane, solids).locate,
        tolerance=max(2 * gap, _CAD_TOLERANCE * size * MM),
        findings=findings + maker.findings,
        inputs=[assembly],
        ground=_members(tree, bodies, [part for part in tree.parts if bodies.body(part) == FRAME]),
        front=max(reduction.plane.depth(point) for point in corners),
        extent=abs(complex(*np.ptp([xy(reduction.plane.flat(point)) for point in corners], axis=0))) * 0.8,
    )
    add_motions(reading, tree.joints, maker.gauges)
    joints_of = _give_links_their_points(reading)
    hold_spinners(reading, joints_of, {*driven, *(motion.joint for motion in reading.motions)})
    if reduction.spinning:
        spinning = [connection.obj.Label for connection in reduction.spinning]
        reading.findings.append(
            Finding(
                "spinning",
                f"Taken as rigid, since they only let a part spin on its own axis: {listing(spinning)}.",
                spinning,
            )
        )
    reading.idle_joints = {joint.Name: _why_idle(joint, locked) for joint in tree.joints}
    return reading


def _moving_spots(joined: list[Connection], bodies: Bodies, solids: PartSolids) -> list[Array]:
    """The joints and the solids that move, which give the mechanism's size."""
    spots = [frame[:3, 3] for connection in filter(bodies.moves, joined) for frame in connection.frames]
    for part in dict.fromkeys(part for connection in joined for part in connection.parts):
        if bodies.body(part) != FRAME:
            spots += [solid.middle for solid in solids.of(part)]
    return spots


def _members(tree: AssemblyTree, bodies: Bodies, parts: Iterable[str]) -> list[Member]:
    return [
        Member(tree.parts[key].label, tree.assembly, tree.parts[key].subname, bodies.correction[key]) for key in parts
    ]


def _link(tree: AssemblyTree, bodies: Bodies, solids: PartSolids, body: str, names: Names) -> ReadLink:
    """Named after its largest part."""
    parts = bodies.members[body]
    largest = max(parts, key=lambda part: round(solids.volume(part), 6))
    return ReadLink(
        name=names.claim(tree.parts[largest].label),
        key=largest,
        points=(),
        members=_members(tree, bodies, parts),
        pieces=solids.pieces(bodies, body),
        hollow=[tree.parts[part].label for part in parts if not solids.volume(part)],
    )


def _why_idle(joint: AssemblyJoint, locked: Collection[str]) -> str:
    if joint.Name in locked:
        return "is locked"
    return "does not move in the plane" if is_switched_on(joint) else "is switched off"


def _connected(tree: AssemblyTree, joined: list[Connection]) -> tuple[list[Connection], list[Finding]]:
    """The joints that reach the ground, and warnings about the rest."""
    label = tree.assembly.Label
    if not tree.grounded and not any(FRAME in connection.parts for connection in joined):
        raise refusal(
            "not_grounded",
            f"No part of '{label}' is grounded. In the Assembly workbench, select the frame and press Toggle grounded.",
            [label],
        )
    reached = depths(FRAME, [*((FRAME, part) for part in tree.grounded), *(connection.parts for connection in joined)])
    held = [connection for connection in joined if connection.parts[0] in reached]
    if not held:
        raise refusal(
            "not_grounded",
            f"No joint in '{label}' is attached to a grounded part. Add a joint, or ground another part.",
            [label],
        )
    jointed = {part for connection in joined for part in connection.parts}
    loose = {key: part for key, part in tree.parts.items() if key not in reached}
    return held, [
        *left_out(
            "parts_left_out",
            [part.label for key, part in loose.items() if key not in jointed and not part.is_hidden],
            "having no joint",
        ),
        *left_out(
            "parts_left_out",
            [part.label for key, part in loose.items() if key not in jointed and part.is_hidden],
            "hidden and having no joint",
        ),
        *left_out(
            "parts_left_out",
            [part.label for key, part in loose.items() if key in jointed],
            "as no chain of joints holds them to the ground",
        ),
        *left_out(
            "switched_off",
            [joint.Label for joint in (*tree.joints, *tree.rigid_groups) if not is_switched_on(joint)],
            "being switched off",
        ),
        *_lost_parts(tree),
    ]


def _lost_parts(tree: AssemblyTree) -> list[Finding]:
    if any(map(renamed_objects, tree.assembly.Document.getDependentDocuments())):
        return [Finding("parts_lost", f"Parts may be missing. {tree.lost_on_opening()}")]
    return []


def _give_links_their_points(reading: Reading) -> dict[str, list[ReadJoint]]:
    """Those of their joints. Returns the joints of each link."""
    joints_of: dict[str, list[ReadJoint]] = {}
    for read in reading.joints:
        for name in read.joint.links:
            joints_of.setdefault(name, []).append(read)
    for link in reading.links:
        places = {reading.point(place): place for place in pivots(link.name, joints_of.get(link.name, []))}
        link.points = link.points or tuple(places.values())
    return joints_of
