"""Reads an assembly of FreeCAD's own."""

from collections.abc import Collection

from ....core.errors import refusal
from ....core.findings import Finding
from ...host.types import Assembly, AssemblyJoint
from ...host.versions import is_switched_on, renamed_objects
from ..correcting.between_parts import PartCorrections
from ..linkage_found import Reading, left_out
from ..parts.tree import FRAME
from .joined import Asked, JoinedParts, finish, reached_from_ground
from .planar.normals import commonest_axis
from .simulation.motions import add_motions
from .structure.connections import Connection, connections, doubts_about
from .structure.parts import PartSolids
from .structure.tree import AssemblyTree


def read_assembly(assembly: Assembly, asked: Asked) -> Reading:
    tree = AssemblyTree(assembly)
    solids = PartSolids(tree)
    corrections = PartCorrections(tree, solids, asked.corrections)
    own = connections(tree, asked.locked)
    kept = corrections.without_replaced(own)
    added = corrections.connections(commonest_axis(kept), asked.gravity)
    joined, findings = _connected(tree, [*kept, *added], corrections.left_out)
    parts = JoinedParts(tree, solids, joined, asked)
    reading = parts.reading(parts.reduced(), corrections, [assembly])
    reading.findings[:0] = [*findings, *doubts_about(joined)]
    add_motions(reading, tree.joints, parts.gauges)
    finish(reading, asked.driven)
    reading.idle_joints = {joint.Name: _why_idle(joint, asked.locked) for joint in tree.joints}
    replaced = {connection.name for connection in own} - {connection.name for connection in kept}
    reading.idle_joints |= dict.fromkeys(replaced, "a correction has taken away")
    return reading


def _why_idle(joint: AssemblyJoint, locked: Collection[str]) -> str:
    if joint.Name in locked:
        return "is locked"
    return "does not move in the plane" if is_switched_on(joint) else "is switched off"


def _connected(
    tree: AssemblyTree, joined: list[Connection], unwanted: Collection[str]
) -> tuple[list[Connection], list[Finding]]:
    """The joints that reach the ground, and warnings about the rest."""
    label = tree.assembly.Label
    if not tree.grounded and not any(FRAME in connection.parts for connection in joined):
        raise refusal(
            "not_grounded",
            f"No part of '{label}' is grounded. In the Assembly workbench, select the frame and press Toggle grounded. "
            "Or ground a part in the analysis.",
            [label],
        )
    reached = reached_from_ground(tree, joined)
    held = [connection for connection in joined if connection.parts[0] in reached]
    if not held:
        raise refusal(
            "not_grounded",
            f"No joint in '{label}' is attached to a grounded part. Add a joint, or ground another part.",
            [label],
        )
    jointed = {part for connection in joined for part in connection.parts}
    loose = {key: part for key, part in tree.parts.items() if key not in reached and key not in unwanted}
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
