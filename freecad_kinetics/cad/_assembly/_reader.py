"""From an assembly to links and joints in a plane."""

from collections.abc import Collection
from functools import partial
from typing import Any

import numpy as np

from ...core._errors import InputError, listing
from ...core._joints import Parallel, Pin, Slot
from ...core._scope import GROUND, Place
from ...core._vectors import Array
from .._geometry import MM, Plane, array, cross3, length, moved, xy
from .._reading import Located, Member, Names, Reading, ReadJoint, ReadLink, Reference, depths, left_out
from .._solids import Piece, SolidFinder
from ._bodies import Bodies, Connection, connections, rigid_bodies
from ._closure import check_saved_pose, close
from ._motions import add_motions
from ._planar_joints import JointMaker
from ._reduction import reduce
from ._tree import FRAME, AssemblyTree, is_switched_on

_BALANCED = 2e-3  # a centre of mass this near an axis, for the body's radius, is on it
_CAD_TOLERANCE = 1e-9


def read_assembly(
    assembly: Any, locked: Collection[str], driven: Collection[str], gravity: Array, pressure_angle: float
) -> Reading:
    """`locked` and `driven` hold names of joints."""
    tree = AssemblyTree(assembly)
    joined, warnings = _connected(tree, connections(tree, locked))
    finder = SolidFinder()
    used = [part for part in dict.fromkeys(part for one in joined for part in one.parts) if part != FRAME]
    solids = {
        part: [p.transformed(tree.above) for p in finder.pieces(assembly, tree.parts[part].subname)] for part in used
    }
    rigid = rigid_bodies(tree, joined)
    spots = [frame[:3, 3] for one in joined for frame in one.frames if len(set(rigid.of(one))) == 2]
    spots += [piece.center for part in used if rigid.body(part) != FRAME for piece in solids[part]]
    size = max(length(np.ptp(spots, axis=0)), 1.0) if spots else 1.0

    def pieces_of(bodies: Bodies, body: str) -> list[Piece]:
        return [
            piece.transformed(bodies.correction[part])
            for part in bodies.members[body]
            for piece in solids.get(part, ())
        ]

    found = reduce(
        rigid, joined, size, gravity, lambda bodies, body, *axis: _is_balanced(pieces_of(bodies, body), *axis)
    )
    warnings += check_saved_pose(found, joined, tree.grounded | {FRAME}, size)
    bodies = found.bodies
    depth = depths(FRAME, [bodies.of(one) for one in joined])
    if len(depth) == 1:
        raise InputError(
            f"Nothing in '{assembly.Label}' can move: all its parts are grounded, fixed or locked. Free a joint."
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
        main = max(bodies.members[body], key=lambda part: round(sum(piece.volume for piece in solids[part]), 6))
        hollow = [tree.parts[part].label for part in bodies.members[body] if not solids[part]]
        links[body] = ReadLink(
            names.claim(tree.parts[main].label), main, (), members(body), pieces_of(bodies, body), hollow
        )
    link_names = {FRAME: GROUND} | {body: link.name for body, link in links.items()}
    maker = JointMaker(found, link_names, depth, names, size * MM, pressure_angle)
    for held in found.pairs:
        maker.add_pair(held)
    for one in found.transmissions:
        maker.add_transmission(one)
    corners = [
        piece.corner(index) for link in links.values() for piece in link.pieces or () for index in range(8)
    ] or spots
    reading = Reading(
        plane=found.plane,
        points=maker.points,
        links=[*links.values(), *maker.rods],
        joints=maker.joints,
        locate=partial(_locate, tree, bodies, link_names, found.plane, solids),
        tolerance=max(2 * gap, _CAD_TOLERANCE * size * MM),
        warnings=warnings + maker.warnings,
        inputs=[assembly],
        ground=members(FRAME),
        front=max(found.plane.depth(point) for point in corners),
        extent=abs(complex(*np.ptp([xy(found.plane.flat(point)) for point in corners], axis=0))) * 0.8,
    )
    add_motions(reading, tree.joints, maker.gauges)
    _finish_links(
        reading, {*driven, *(motion.joint for motion in reading.motions)}, [one.obj.Label for one in found.spinning]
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


def _connected(tree: AssemblyTree, joined: list[Connection]) -> tuple[list[Connection], list[str]]:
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
            [part.label for key, part in loose.items() if key not in jointed and part.obj.Visibility], "having no joint"
        ),
        *left_out(
            [part.label for key, part in loose.items() if key not in jointed and not part.obj.Visibility],
            "hidden and having no joint",
        ),
        *left_out(
            [part.label for key, part in loose.items() if key in jointed],
            "as no chain of joints holds them to the ground",
        ),
        *left_out([joint.Label for joint in tree.joints if not is_switched_on(joint)], "being switched off"),
    ]


def _is_balanced(pieces: list[Piece], point: Array, axis: Array) -> bool:
    volume = sum(piece.volume for piece in pieces)
    if not volume:
        return False
    center = sum(piece.volume * piece.center for piece in pieces) / volume
    spread = sum(np.trace(piece.spread) - axis @ piece.spread @ axis for piece in pieces) / volume
    return bool(length(cross3(center - point, axis)) <= _BALANCED * spread**0.5)


def _finish_links(reading: Reading, driven: Collection[str], spinning_joints: list[str]) -> None:
    """Give each link the points of its joints, and hold those that would only spin on their own axis."""
    attached: dict[str, list[ReadJoint]] = {}
    for one in reading.joints:
        for name in one.joint.links:
            attached.setdefault(name, []).append(one)
    spinners = []
    for link in reading.links:
        own = attached.get(link.name, [])
        places: list[Any] = [
            one.joint.at
            for one in own
            if isinstance(one.joint, Pin) or (isinstance(one.joint, Slot) and one.joint.links[1] == link.name)
        ]
        spots = {reading.points.get(place, place): place for place in places}
        first = complex(*next(iter(spots), (0.0, 0.0)))
        link.points = link.points or tuple(spots.values())
        if (
            len(places) == len(own) > 0
            and len(reading.links) > 1
            and all(abs(complex(*spot) - first) <= 1e3 * reading.tolerance for spot in spots)
            and not any(alias in driven for one in own for alias in one.aliases)
            and _is_balanced(link.pieces or [], reading.plane.point(first), reading.plane.normal)
        ):
            spinners.append((link, own[0], places[0]))
    if len(spinners) == len(reading.links):  # then they are all that there is to drive
        spinners = []
    for link, joint, place in spinners:
        link.spins = True
        holder = next(name for name in joint.joint.links if name != link.name)
        name = f"{link.name} spin"
        reading.joints.append(
            ReadJoint(Parallel(name=name, links=(holder, link.name), at=place), f"{link.key} spin", [name])
        )
    if spinners:
        reading.warnings.append(
            "Only spinning on their own axes, and so needing no driver: "
            f"{listing(link.name for link, _, _ in spinners)}. "
            "Their mass counts, but not their inertia."
        )
    if spinning_joints:
        reading.warnings.append(
            f"Taken as rigid, since they only let a part spin on its own axis: {listing(spinning_joints)}."
        )


def _locate(
    tree: AssemblyTree,
    bodies: Bodies,
    names: dict[str, str],
    plane: Plane,
    solids: dict[str, list[Piece]],
    reference: Reference,
    offset: Array,
) -> Located:
    if reference.target is None:
        raise InputError("is on a part that no longer exists. Pick its place again.")
    spot = tree.find(reference.target, reference.subname)
    shown = f"{reference.target.Label}.{reference.subname}".rstrip(".")
    if spot is None or bodies.body(spot.part) not in names:
        raise InputError(f"is on '{shown}', which is not a part of the mechanism. Pick a part that a joint holds.")
    link = names[bodies.body(spot.part)]
    if spot.element:
        shape = None if "?" in spot.element else tree.element(spot)
        if shape is None:
            raise InputError(f"is on '{shown}', which no longer exists. Pick its place again.")
        point = moved(tree.above, middle_of(shape))
    elif offset.any() or not solids.get(spot.part):
        point = tree.placement(spot.subname)[:3, 3]
    else:
        return Located(link, None)
    at: Place = xy(
        plane.flat(moved(bodies.correction[spot.part], point + tree.placement(spot.subname)[:3, :3] @ offset))
    )
    return Located(link, at)


def middle_of(shape: Any) -> Array:
    """The point that a picked element stands for: for anything round, its centre or a point on its axis."""
    if shape.ShapeType == "Vertex":
        return array(shape.Point)
    geometry, center = shape.Curve if shape.ShapeType == "Edge" else shape.Surface, array(shape.CenterOfMass)
    kind = type(geometry).__name__
    if kind in ("Cylinder", "Cone"):
        origin, axis = array(geometry.Center), array(geometry.Axis)
        return np.asarray(origin + ((center - origin) @ axis) * axis)
    return array(geometry.Center) if kind in ("Circle", "Sphere", "Toroid") else center
