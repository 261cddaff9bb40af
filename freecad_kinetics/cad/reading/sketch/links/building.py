"""Names a sketch's bodies and contacts as links and joints, and finds what the user picked among them."""

import cmath
from collections.abc import Collection
from typing import cast

import numpy as np

from .....core.equations.scope import GROUND, Place, Point
from .....core.errors import listing, refusal
from .....core.findings import Finding
from .....core.model.joints import Parallel, Pin, Slider, Slot
from .....core.vectors import Array, xy
from ....host.geometry import MM
from ....host.types import Sketch
from ...linkage_found import Located, Member, Names, Reading, ReadJoint, ReadLink, Reference, Weighable, left_out
from ..elements import CENTER, WHOLE, Element, from_key, from_name, key_of, sketch_named
from ..families import plane_of
from ..motion.bodies import Body, Segment
from ..motion.contacts import Contact
from ..motion.tracing import Traced
from .cams import assumed, cam_of, unread
from .controls import controls_of

SOLVER_TOLERANCE = 1e-9  # of the size


class Builder:
    def __init__(self, traced: Traced, blocks: Collection[int | None] = ()) -> None:
        """`blocks` are the nodes at which a slot is to have a block."""
        self._traced, self._source, self._depth = traced, traced.source, traced.depth
        figure = self._figure = traced.figure
        self._contacts = [self._ordered(contact) for contact in traced.contacts]
        self._block_nodes = blocks
        self.link_names, self.joint_names = Names(), Names()
        self._points: dict[str, Point] = {}
        self._places: dict[int, Place] = {}
        self.blocks: dict[int, ReadLink] = {}
        self._rods: list[ReadLink] = []
        self.stand_ins: dict[frozenset[str], list[str]] = {}  # for two tied links, the rods and idlers between them
        self.links = {body: self._link(body) for body in figure.bodies[1:] if body in self._depth}

    def _ordered(self, contact: Contact) -> Contact:
        if contact.kind not in ("slot", "rod", "cam") and self._depth[contact.first] > self._depth[contact.second]:
            return contact._replace(first=contact.second, second=contact.first)
        return contact

    def name_of(self, body: Body) -> str:
        return self.links[body].name if body in self.links else GROUND

    def _sketch(self, element: Element) -> Sketch:
        return sketch_named(self._source.Document, element.sketch)

    def _line_name(self, segment: Segment) -> str:
        return self._traced.name(segment.element)

    def _member(self, segment: Segment) -> Member:
        return Member(self._line_name(segment), self._sketch(segment.element), "")

    def _link(self, body: Body) -> ReadLink:
        own = [segment for segment in body.lines if segment.element.number >= 0]
        lines = {segment.element for segment in own}
        named_lengths = (
            constraint.Name
            for constraint, elements in self._figure.constraints
            if constraint.Name and constraint.Type == "Distance" and elements[0] in lines
        )
        given = next(named_lengths, "")
        name = given or self._line_name(own[0])
        key = key_of(self._sketch(own[0].element), own[0].element.number)
        if body.role in ("barrel", "ram"):
            name += f"_{body.role}"
        if body.role == "ram":  # it shares its line with the barrel
            key += " ram"
        members = [self._member(segment) for segment in own if segment.drawn]
        return ReadLink(self.link_names.claim(name), key, (), members, is_named=bool(given))

    def place(self, node: int) -> Place:
        return self._places.get(node) or xy(self._figure.nodes[node][0])

    def bars(self, body: Body, segments: list[Segment]) -> tuple[tuple[Place, Place], ...]:
        drawn = [segment for segment in segments if segment.drawn]
        if body.role and body.guides[0].drawn:
            guide, nodes = body.guides[0], self._figure.nodes
            pivot, other = guide.ends if self._figure.holds(body, guide.a) else (guide.b, guide.a)
            reach = 1.0 if body.role == "lever" else 0.5
            return ((self.place(pivot), xy(nodes[pivot][0] + reach * (nodes[other][0] - nodes[pivot][0]))),)
        solid = [segment for segment in drawn if not segment.construction] or drawn
        distinct = {frozenset(segment.ends): segment for segment in solid}
        return tuple((self.place(segment.a), self.place(segment.b)) for segment in distinct.values())

    def _given_name(self, contact: Contact) -> str:
        """That of a constraint which makes the contact. A point on a line names a pin only where nothing slides."""
        if contact.touch is not None:
            return contact.touch.stated[0].constraint.Name
        makers = ["PointOnObject"]
        if contact.kind == "pin":
            slides = any(
                other.axis is not None or other.touch for other in self._contacts if other.node == contact.node
            )
            makers = ["Coincident"] if slides else ["Coincident", "PointOnObject"]
        for constraint, elements in self._figure.constraints:
            if constraint.Name and constraint.Type in makers and self._figure.node_of.get(elements[0]) == contact.node:
                return constraint.Name
        return ""

    def _joints(self, contact: Contact) -> list[ReadJoint]:
        """One joint; or for a slot with a block in it, a slider and a pin."""
        node, ends = contact.node, [self.links.get(body) for body in contact.bodies]
        first, second = (GROUND if link is None else link.name for link in ends)
        key = "|".join(GROUND if link is None else link.key for link in ends)
        if contact.kind == "rod":
            return self._rod(contact, first, second, key)
        given = self._given_name(contact)
        name, is_named = self.joint_names.claim(given or f"{first}_{second}"), bool(given)
        if node not in self._places:
            self._places[node], self._points[name] = name, xy(self._figure.nodes[node][0])
        at, aliases = self._places[node], [name, f"{first}_{second}"]
        members = [member for link in ends if link for member in link.members]
        if contact.touch is not None:
            cam = cam_of(self._figure, contact.touch, name, (first, second), at)
            # Items that were put on a face while it was read as a slot find it by that key.
            key = "|".join(reversed(key.split("|"))) + " slide"
            return [ReadJoint(cam, key, [*aliases, f"{second}_{first}"], members, is_named=is_named)]
        if contact.axis is None:
            turning = Pin if contact.kind == "pin" else Parallel
            turns = turning(name=name, links=(first, second), at=at)
            return [ReadJoint(turns, key, aliases, members, is_named=is_named)]
        angle = cmath.phase(contact.axis[0])
        if contact.kind == "slot" and node in self._block_nodes:
            block = self.blocks[node] = ReadLink(self.link_names.claim(f"{name}_block"), f"{key} block", (at,))
            block.is_named = is_named
            pin = Pin(name=self.joint_names.claim(f"{name}_pin"), links=(second, block.name), at=at)
            slider = Slider(name=name, links=(first, block.name), at=at, angle=angle)
            return [
                ReadJoint(slider, f"{key} slide", aliases, members, is_named=is_named),
                ReadJoint(pin, f"{key} pin", [pin.name], members, is_named=is_named),
            ]
        sliding = Slider if contact.kind == "slider" else Slot
        joint = sliding(name=name, links=(first, second), at=at, angle=angle)
        return [ReadJoint(joint, f"{key} slide", aliases, members, is_named=is_named)]

    def _rod(self, contact: Contact, first: str, second: str, key: str) -> list[ReadJoint]:
        ends = self.place(contact.far), self.place(contact.node)
        rod = ReadLink(self.link_names.claim(f"{first}_{second}_contact"), f"{key} rod", ends)
        self._rods.append(rod)
        self.stand_ins.setdefault(frozenset((first, second)), []).append(rod.name)
        joints = []
        for side, (link, at) in enumerate(zip((first, second), ends, strict=True)):
            pin = Pin(name=self.joint_names.claim(f"{link}_contact"), links=(link, rod.name), at=at)
            joints.append(
                ReadJoint(pin, f"{key} rod {side}", [pin.name], evidence="the sketch keeps two points as far apart")
            )
        return joints

    def reading(self) -> Reading:
        figure, parameters = self._figure, self._traced.trial.parameters
        joints, contacts = [], {}
        for contact in self._contacts:
            made = self._joints(contact)
            joints += made
            contacts[made[0].joint.name] = contact
        for body, link in self.links.items():
            link.bars, link.points = self.bars(body, body.segments), tuple(map(self.place, figure.ends(body)))
            link.outlines = Weighable(link.bars)
        levers = [link.name for body, link in self.links.items() if body.role == "lever"]
        return Reading(
            plane=plane_of(self._source),
            points=self._points,
            links=[*self.links.values(), *self.blocks.values(), *self._rods],
            joints=joints,
            locate=self._locate,
            tolerance=SOLVER_TOLERANCE * figure.size,
            findings=[*self._traced.findings, *self._findings(levers)],
            inputs=[*figure.samples.sketches, *(parameter.owner for parameter in parameters)],
            ground=[self._member(segment) for segment in figure.ground.segments if segment.drawn],
            controls=controls_of(figure, parameters, contacts, self._depth),
            fillers=len(figure.fillers) + len(levers) // 2,
        )

    def _findings(self, levers: list[str]) -> list[Finding]:
        fillers = [self._line_name(segment) for segment in self._figure.fillers]
        loose = [body for body in self._figure.bodies if body not in self._depth]
        loose_lines = [self._line_name(segment) for body in loose for segment in body.segments if segment.is_solid]
        findings = [
            *left_out("filler_lines", fillers, "having no fixed length, which a link needs"),
            *left_out("parts_left_out", loose_lines, "as nothing joins them to the ground"),
            *(
                assumed(self._traced, each.touch, *map(self.name_of, each.bodies))
                for each in self._contacts
                if each.touch
            ),
            *unread(self._traced),
        ]
        if levers:
            findings.append(
                Finding(
                    "slotted_lever",
                    f"With no fixed length, and so taken as a slotted lever as long as it is drawn: {listing(levers)}. "
                    "Give a line a length to make it a plain link.",
                    levers,
                )
            )
        return findings

    def _carrier(self, element: Element, nodes: list[int]) -> Body | None:
        """The body whose own line it is, or else any that moves with it."""
        holders = [body for body in self._depth if nodes and all(self._figure.holds(body, node) for node in nodes)]
        marks = self._figure.marks(element) if element.position == WHOLE and self._figure.samples.finds_cams else []
        if len(marks) > 1:  # its centre may be on a pin
            holders.sort(key=lambda body: not all(self._figure.is_still(body.local(mark)) for mark in marks))
        for body in self._depth:
            is_owner = any(segment.element == element.whole for segment in body.lines)
            if is_owner and (body in holders or element.position == WHOLE):
                return body
        return holders[0] if holders else None

    def _locate(self, reference: Reference, offset: Array) -> Located:
        figure = self._figure
        if reference.target is None:
            raise refusal("bad_place", "is on a sketch that no longer exists. Pick its place again.")
        names_a_link = not reference.key and any(link.name == reference.name for link in self.links.values())
        if names_a_link and not offset.any():
            return Located(reference.name, None)
        if reference.key:
            element = from_key(self._source.Document, reference.key)
        else:
            element = from_name(cast(Sketch, reference.target), reference.name)
        if element is None:
            raise refusal("bad_place", f"was on '{reference.name}', which has been deleted. Pick its place again.")
        nodes = figure.nodes_of(element) or figure.nodes_of(element._replace(position=CENTER))
        if element.position != WHOLE and nodes and nodes[0] in self.blocks:
            return Located(self.blocks[nodes[0]].name, self.place(nodes[0]))
        body = self._carrier(element, nodes)
        if body is None:
            raise refusal(
                "bad_place", f"is on '{reference.name}', which is not part of any link. Pick a line or a point that is."
            )
        link = self.links.get(body)
        name = GROUND if link is None else link.name
        drawn = [line.element for line in body.lines if line.drawn]
        if link is not None and drawn == [element] and not offset.any():
            return Located(name, None)
        if len(nodes) == 1 and not offset.any():
            return Located(name, self.place(nodes[0]))
        line = [figure.nodes[node][0] for node in figure.nodes_of(element.whole)]
        along = (line[1] - line[0]) / abs(line[1] - line[0]) if len(line) == 2 else 1.0
        middle = np.mean([figure.nodes[node][0] for node in nodes])
        return Located(name, xy(middle + along * complex(*offset[:2]) * MM))
