"""From parts that have no assembly of FreeCAD's own to links and joints in a plane."""

from collections.abc import Iterator
from dataclasses import replace

from ....core.errors import InputError, listing, refusal
from ....core.findings import Finding
from ....core.vectors import Array
from ...host.geometry import Plane
from ...host.types import DocumentObject
from ..assembly.joined import Asked, JoinedParts, finish, reached_from_ground
from ..assembly.planar.reduction import out_of_plane
from ..assembly.structure.bodies import AXIAL_TYPES
from ..assembly.structure.connections import Connection
from ..assembly.structure.parts import PartSolids
from ..correcting.between_parts import PartCorrections
from ..linkage_found import Reading, Weld, left_out
from ..parts.posed import PosedTree, path_to
from ..parts.tree import FRAME
from .addons.a2plus import read_a2plus
from .addons.assembly3 import read_assembly3
from .addons.constraints import Stated, grounded_in_assemblies
from .grounding import not_grounded
from .left_over import copies, not_listed, unjoined
from .plane import best_proposal
from .proposing import Proposal
from .stating import about_pose, held_rigid, hinges_across, setting_the_pose, stopping_sliders, welded_by
from .survey import Survey
from .unweighed import overlapping, unseen
from .welding import Wishes


class PosedParts:
    """The parts of an analysis, with what their addon and the user have said of them."""

    def __init__(self, objects: list[DocumentObject], asked: Asked, still: set[str] | None = None) -> None:
        """`still` are the parts that a variable does not move, if one moves the others."""
        self.objects, self.asked = objects, asked
        self.tree = tree = PosedTree(objects)
        self.solids, self.stated = PartSolids(tree), Stated()
        read_a2plus(tree.document, tree, self.stated)
        read_assembly3(tree.document, tree, self.stated)
        self.stated.fixed.update(tree.parts_among(grounded_in_assemblies(tree.document)))
        # A2plus fixes whichever part came first, so a ground that the user names takes its place.
        tree.grounded = set() if asked.corrections.ground else set(self.stated.fixed)
        if still is not None:
            tree.grounded = still
        self.corrections = PartCorrections(tree, self.solids, asked.corrections)
        forms = {part: self.solids.form(part) for part in tree.parts if part not in self.corrections.left_out}
        named = tree.grounded.union(*self.corrections.apart, *self.corrections.together)
        self._copies = copies(dict(sorted(forms.items(), key=lambda item: item[0] not in named)))
        self.survey = Survey(tree, self.solids, (part for part in forms if part not in self._copies))

    def wishes(self, stated: list[Connection]) -> Wishes:
        corrections, known = self.corrections, {FRAME, *self.tree.parts}
        keys = [key.partition("|") for key in self.asked.driven]
        driven = [(first, second) for first, bar, second in keys if bar and {first, second} <= known]
        hinged = [each.parts for each in stated if each.kind in AXIAL_TYPES]
        return Wishes(
            apart=corrections.apart,
            together=corrections.together,
            driven=driven,
            paired=[*driven, *hinged],
            hinged=hinged,
            links={part for pair in (*corrections.apart, *corrections.together) for part in pair},
        )

    def reading(self, joined: list[Connection], normal: Array | None, welds: list[Weld]) -> Reading:
        """`joined` has the corrections in it."""
        tree = self.tree
        reached = reached_from_ground(tree, joined)
        parts = JoinedParts(tree, self.solids, [each for each in joined if each.parts[0] in reached], self.asked)
        containers = [step for obj in self.objects for step in path_to(obj)]
        try:
            reduction = parts.reduced(normal)
            reading = parts.reading(reduction, self.corrections, [*containers, *self.stated.objects])
        except InputError as error:
            if error.finding.kind == "nothing_can_move":
                raise self._nothing_moves([weld for weld in welds if weld.members[0].key in reached], reached) from None
            raise
        reading.is_proposed = True
        reading.welds = [weld for weld in welds if weld.members[0].key in reached]
        moving = [self.solids.form(member.key) for link in reading.links for member in link.members]
        reading.left_over = [*unjoined(self.survey, reading, joined), *not_listed(tree, self.objects, moving)]
        reading.findings += [*unseen(tree, self.objects, moving), *overlapping(self.survey, reading)]
        reading.findings += [
            *self.stated.findings(),
            *left_out("weighed_twice", list(map(tree.label_of, self._copies)), "each lying exactly on its twin"),
        ]
        if tree.split:
            text = f"The solids that {listing(tree.split)} is made of are taken as the parts."
            reading.findings.append(Finding("taken_apart", text, tree.split))
        return reading

    def _nothing_moves(self, welds: list[Weld], reached: dict[str, int]) -> InputError:
        ground = listing(self.tree.label_of(part) for part in sorted(self.tree.grounded))
        welds = sorted((weld for weld in welds if weld.loosening), key=lambda weld: not weld.is_doubtful)
        if welds and welds[0].loosening:
            labels = [member.label for member in welds[0].members]
            text = (
                f"Nothing can move: all that is joined to {ground} is taken as welded to it. For {listing(labels)} "
                f"the evidence is that {welds[0].evidence}. If they should move, give them a joint."
            )
            return refusal("nothing_can_move", text, labels, [welds[0].loosening])
        if items := [join.given.item for join in self.corrections.joins if join.given.kind == "weld"]:
            text = f"Nothing can move: with {listing(items)}, all that is joined to {ground} is welded to it."
            return refusal("nothing_can_move", f"{text} Take a weld away.", items)
        others = [self.tree.label_of(part) for part in self.survey.forms if part not in reached]
        fix = f"Join {listing(others[:12], 'or')} to it, or choose another ground." if others else "Ground fewer parts."
        return refusal("nothing_can_move", f"Nothing can move: the shapes show no joint on {ground}. {fix}", others)


def _proposal(parts: PosedParts, wishes: Wishes, stated: list[Connection]) -> Proposal:
    if (normal := parts.corrections.normal()) is not None:
        return Proposal(parts.survey, normal, wishes)
    return best_proposal(parts.survey, wishes, stated, parts.asked.gravity)


def _about_evidence(parts: PosedParts, reading: Reading) -> Iterator[Finding]:
    if names := [
        read.joint.name for read in reading.joints if not read.evidence.startswith(("given", "the constraint"))
    ]:
        yield Finding("from_shapes", f"Proposed from the shapes, so check the evidence: {listing(names)}.", names)
    if not parts.corrections.ground and (fixed := [parts.tree.label_of(part) for part in sorted(parts.tree.grounded)]):
        text = f"The ground is what the document has fixed: {listing(fixed)}. A ground that you name replaces it."
        yield Finding("from_shapes", text, fixed)


def read_posed(objects: list[DocumentObject], asked: Asked) -> Reading:
    parts = PosedParts(objects, asked)
    tree, survey, corrections = parts.tree, parts.survey, parts.corrections
    if not survey.forms:
        raise refusal("no_linkage", "All the parts are left out. Keep those of the mechanism.")
    stated = [each for each in parts.stated.connections if survey.forms.keys() >= {*each.parts} - {FRAME}]
    stated = corrections.without_replaced(stated)
    wishes = parts.wishes(stated)
    proposal, welds, posing = _proposal(parts, wishes, stated), [], []
    if wheels := {part for pair in wishes.driven if proposal.welder.are_one(*pair) for part in pair}:
        wishes.links |= wheels  # what looked like a loose bush is to be driven
        proposal = _proposal(parts, wishes, stated)
    if stated:
        plane = Plane.facing(proposal.normal)
        posing = setting_the_pose(survey, stated, plane)
        stated = [each for each in stated if not any(each is other for other in posing)]
        rigid = dict(welded_by(survey, stated, plane))
        proposal = Proposal(survey, proposal.normal, replace(wishes, together=[*wishes.together, *rigid]))
        welds = list(rigid.values())
        posing += (stops := stopping_sliders(stated, proposal))
        stated = [each for each in stated if not any(each is other for other in stops)]
    if not tree.grounded and not any(
        FRAME in pair for pair in (*(each.parts for each in stated), *wishes.apart, *wishes.together)
    ):
        raise not_grounded(survey, proposal)
    shows_no_plane = not stated and not proposal.joints
    given = corrections.connections(None if shows_no_plane else proposal.normal, asked.gravity)
    found = corrections.without_replaced([*stated, *proposal.welder.connections, *proposal.joints])
    reached = reached_from_ground(tree, [*found, *given])
    if hinges := [each for each in hinges_across(survey, stated, proposal, given) if each.parts[0] in reached]:
        raise out_of_plane(hinges, stated, Plane.facing(proposal.normal))
    normal = None if shows_no_plane and any(each.mates for each in given) else proposal.normal
    reading = parts.reading([*given, *found], normal, [*welds, *proposal.welder.welds])
    reading.welds += held_rigid(
        survey, reading, [each for each in found if any(each is own for own in proposal.joints)]
    )
    reading.findings += [*about_pose(posing), *_about_evidence(parts, reading)]
    finish(reading, asked.driven)
    return reading
