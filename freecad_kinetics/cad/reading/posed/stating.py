"""Weighs what an addon's constraints say in the plane. People add only enough of them to place the parts."""

from collections.abc import Iterator

from ....core.equations.outward import depths
from ....core.errors import listing
from ....core.findings import Finding, Join, Remedy
from ...host.geometry import Plane, line_angle
from ..assembly.planar.reduction import reduce_to, ties_of
from ..assembly.structure.bodies import AXIAL_TYPES, Bodies, rigid_bodies
from ..assembly.structure.connections import Connection
from ..assembly.structure.mates import MOST_TILT
from ..linkage_found import Reading, Weld
from .proposing import Proposal
from .survey import Survey


def setting_the_pose(survey: Survey, stated: list[Connection], plane: Plane) -> list[Connection]:
    """Angles that would stop two parts from turning. Beside a guide they belong to it, and are kept."""
    bodies = Bodies(survey.tree.parts)
    kinds = [{held.tie.kind for held in ties_of(bodies, [each], plane)} for each in stated]
    guided = [{*each.parts} for each, own in zip(stated, kinds, strict=True) if "slot" in own]
    return [
        each
        for each, own in zip(stated, kinds, strict=True)
        if own == {"lock"} and each.kind in ("Angle", "Parallel") and {*each.parts} not in guided
    ]


def stopping_sliders(stated: list[Connection], proposal: Proposal) -> list[Connection]:
    """Planes that only say how far along its guide a part was put."""
    ends, sliders = proposal.welder.ends, [joint for joint in proposal.joints if joint.kind == "Slider"]
    return [
        each
        for each in stated
        for slider in sliders
        if each.kind == "Distance"
        and ends(each.parts) == ends(slider.parts)
        and line_angle(each.frames[0][:3, 2], slider.frames[0][:3, 2]) <= MOST_TILT
    ]


def held_rigid(survey: Survey, reading: Reading, proposed: list[Connection]) -> Iterator[Weld]:
    """Joints that the shapes show, but that others between the same parts leave no motion."""
    for joint in proposed:
        first, second = map(survey.solids.member, joint.parts)
        if (link := reading.holder(first.key)) is not None and link == reading.holder(second.key):
            kind = {"Cylindrical": "pin", "Slider": "slider"}.get(joint.kind, "slot")
            evidence = f"their joints together leave no motion, though they have {joint.evidence}"
            yield Weld((first, second), evidence, True, loosening=Remedy("join", Join(second.label, kind), first.label))


def about_pose(posing: list[Connection]) -> list[Finding]:
    labels = [each.label for each in posing]
    text = f"Taken only to set the pose, so that the parts can still move: {listing(labels)}. Weld any that should not."
    return [Finding("pose_constraint", text, labels)] if labels else []


def welded_by(survey: Survey, stated: list[Connection], plane: Plane) -> Iterator[tuple[tuple[str, str], Weld]]:
    """The pairs of parts that the constraints alone leave no motion."""
    start = rigid_bodies(survey.tree, [])
    bodies = reduce_to(plane, rigid_bodies(survey.tree, stated), stated, survey.size, lambda *_: False).bodies
    for each in stated:
        if bodies.moves(each) or not start.moves(each):
            continue
        start.merge(*each.parts)
        own = [other for other in stated if {*other.parts} == {*each.parts}]
        first, second = map(survey.solids.member, (part for part in each.parts))
        could_turn = any(
            other.kind in AXIAL_TYPES and line_angle(other.frames[0][:3, 2], plane.normal) <= MOST_TILT for other in own
        )
        loosening = Remedy("join", Join(second.label, "pin"), first.label) if could_turn else None
        evidence = f"the constraint{'s' if len(own) > 1 else ''} {listing(other.label for other in own)}"
        yield each.parts, Weld((first, second), evidence, loosening=loosening)


def hinges_across(
    survey: Survey, stated: list[Connection], proposal: Proposal, given: list[Connection]
) -> list[Connection]:
    """Shared axes that lie across the plane, about which nothing keeps a part from turning."""
    welder, plane_normal = proposal.welder, proposal.normal
    round_parts = {part for axis in survey.axes for part in survey.loose_parts(axis)}
    guides = [each for each in proposal.joints if not round_parts.issuperset(each.parts)]
    holding = [each for each in (*stated, *guides, *given) if each.kind != "Parallel"]
    hinges = []
    for each in stated:
        ends = welder.ends(each.parts)
        if each.kind != "Cylindrical" or len(ends) == 1 or line_angle(each.frames[0][:3, 2], plane_normal) <= MOST_TILT:
            continue
        beside = [other for other in holding if other is not each and welder.ends(other.parts) == ends]
        elsewhere = [welder.bodies.of(other) for other in holding if welder.ends(other.parts) != ends]
        first, second = welder.bodies.of(each)
        if not beside and second not in depths(first, elsewhere):
            hinges.append(each)
    return hinges
