"""From an assembly to links and joints in a plane."""

from collections.abc import Collection
from typing import Any

import numpy as np

from ....core.equations.outward import depths
from ....core.equations.scope import GROUND
from ....core.errors import InputError, listing, refusal
from ....core.findings import Finding
from ....core.vectors import Array
from ...host.geometry import MM, length, xy
from ...host.versions import is_switched_on, renamed_objects
from ..linkage_found import Member, Names, Reading, ReadJoint, ReadLink, left_out
from .planar.closure import check_saved_pose, close
from .planar.joints import JointMaker
from .planar.places import Places
from .planar.reduction import reduce
from .planar.spinners import hold_spinners, is_balanced, pivots
from .simulation.motions import add_motions
from .structure.bodies import rigid_bodies
from .structure.connections import Connection, connections, doubts_about
from .structure.parts import PartSolids
from .structure.tree import FRAME, AssemblyTree

_CAD_TOLERANCE = 1e-9


def read_assembly(
    assembly: Any, locked: Collection[str], driven: Collection[str], gravity: Array, pressure_angle: float
) -> Reading:
    """`locked` and `driven` hold names of joints."""
    tree = AssemblyTree(assembly)
    joined, findings = _connected(tree, connections(tree, locked))
    findings += doubts_about(joined)
    solids, rigid = PartSolids(tree), rigid_bodies(tree, joined)
    used = dict.fromkeys(part for one in joined for part in one.parts)
    spots = [frame[:3, 3] for one in joined for frame in one.frames if len(set(rigid.of(one))) == 2]
    spots += [solid.middle for part in used if rigid.body(part) != FRAME for solid in solids.of(part)]
    size = max(length(np.ptp(spots, axis=0)), 1.0) if spots else 1.0
    found = reduce(
        rigid, joined, size, gravity, lambda bodies, body, *axis: is_balanced(solids.pieces(bodies, body), *axis)
    )
    findings += check_saved_pose(found, joined, tree.grounded | {FRAME}, size)
    bodies = found.bodies
    depth = depths(FRAME, [bodies.of(one) for one in joined])
    if len(depth) == 1:
        raise refusal(
            "nothing_can_move",
            f"Nothing in '{assembly.Label}' can move: all its parts are grounded, fixed or locked. Free a joint.",
            [assembly.Label],
        )
    gap = close(found, size)

    def members(body: str) -> list[Member]:
        parts = [part for part in tree.parts if bodies.body(part) == body] if body == FRAME else bodies.members[body]
        return [
            Member(tree.parts[part].label, assembly, tree.parts[part].subname, bodies.correction[part])
            for part in parts
        ]

    names, links = Names(), {}
    for body in list(depth)[1:]:
        main = max(bodies.members[body], key=lambda part: round(solids.volume(part), 6))
        hollow = [tree.parts[part].label for part in bodies.members[body] if not solids.volume(part)]
        links[body] = ReadLink(
            names.claim(tree.parts[main].label), main, (), members(body), solids.pieces(bodies, body), hollow
        )
    findings += solids.findings(part for body in links for part in bodies.members[body])
    link_names = {FRAME: GROUND} | {body: link.name for body, link in links.items()}
    maker = JointMaker(found, link_names, depth, names, size * MM, pressure_angle)
    for held in found.pairs:
        maker.add_pair(held)
    for one in found.transmissions:
        maker.add_transmission(one)
    if not any(GROUND in read.joint.links for read in maker.joints):
        raise InputError(
            f"The joints of '{assembly.Label}' leave {listing(link.name for link in links.values())} free to move "
            "anywhere in the plane. Add a joint to a grounded part, such as a Revolute or a Slider."
        )
    corners = [
        piece.corner(index) for link in links.values() for piece in link.pieces or () for index in range(8)
    ] or spots
    reading = Reading(
        plane=found.plane,
        points=maker.points,
        links=[*links.values(), *maker.rods],
        joints=maker.joints,
        locate=Places(tree, bodies, link_names, found.plane, solids).locate,
        tolerance=max(2 * gap, _CAD_TOLERANCE * size * MM),
        findings=findings + maker.findings,
        inputs=[assembly],
        ground=members(FRAME),
        front=max(found.plane.depth(point) for point in corners),
        extent=abs(complex(*np.ptp([xy(found.plane.flat(point)) for point in corners], axis=0))) * 0.8,
    )
    add_motions(reading, tree.joints, maker.gauges)
    joints_of = _give_links_their_points(reading)
    hold_spinners(reading, joints_of, {*driven, *(motion.joint for motion in reading.motions)})
    if found.spinning:
        spinning = [connection.obj.Label for connection in found.spinning]
        reading.findings.append(
            Finding(
                "spinning",
                f"Taken as rigid, since they only let a part spin on its own axis: {listing(spinning)}.",
                spinning,
            )
        )
    reading.idle_joints = {
        joint.Name: "is locked"
        if joint.Name in locked
        else "does not move in the plane"
        if is_switched_on(joint)
        else "is switched off"
        for joint in tree.joints
    }
    return reading


def _connected(tree: AssemblyTree, joined: list[Connection]) -> tuple[list[Connection], list[Finding]]:
    """The joints that reach the ground, and warnings about the rest."""
    label = tree.assembly.Label
    if not tree.grounded and not any(FRAME in one.parts for one in joined):
        raise InputError(
            f"No part of '{label}' is grounded. In the Assembly workbench, select the frame and press Toggle grounded."
        )
    reached = depths(FRAME, [*((FRAME, part) for part in tree.grounded), *(one.parts for one in joined)])
    held = [one for one in joined if one.parts[0] in reached]
    if not held:
        raise InputError(f"No joint in '{label}' is attached to a grounded part. Add a joint, or ground another part.")
    jointed = {part for one in joined for part in one.parts}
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
        places = {reading.points.get(place, place): place for place in pivots(link.name, joints_of.get(link.name, []))}
        link.points = link.points or tuple(places.values())
    return joints_of
