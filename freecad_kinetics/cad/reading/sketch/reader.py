"""From sketches to links and joints."""

import cmath
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ....core.equations.outward import depths
from ....core.equations.scope import GROUND, Place, Point
from ....core.errors import InputError, listing
from ....core.findings import Finding
from ....core.model.joints import Joint, Parallel, Pin, Slider, Slot
from ....core.vectors import Array
from ...host.geometry import MM, xy
from ..linkage_found import Control, Located, Member, Names, Reading, ReadJoint, ReadLink, Reference, left_out
from .bodies import Body, Figure, Segment
from .contacts import Contact, find_contacts
from .elements import CENTER, WHOLE, Element, from_key, from_name, key_of, name_of
from .parameters import Parameter
from .sampling import family, plane_of, sample

SOLVER_TOLERANCE = 1e-9  # of the size


def read_sketch(source: Any, parameters: Sequence[Parameter], blocks: Collection[Element] = ()) -> Reading:
    """`blocks` are points where the user wants a sliding block, to give it a mass."""
    sketches = family(source, parameters)
    figure = Figure(sample(sketches, parameters))
    contacts = find_contacts(figure)
    findings = []
    if not any(one.first is figure.ground and one.kind != "parallel" for one in contacts) and (
        frame := _level_line(figure)
    ):
        figure = Figure(sample(sketches, parameters, held=frame))
        contacts = find_contacts(figure)
        line = name_of(source.Document.getObject(frame.sketch), frame.number)
        findings.append(
            Finding("guessed_ground", f"Nothing fixes the sketch in place, so '{line}' is taken as the ground.", [line])
        )
    if len(figure.bodies) == 1:
        what = f"Changing {listing(one.text for one in parameters)} moves no line" if parameters else "No line can move"
        raise InputError(
            f"{what} of constant length in '{source.Label}'. "
            "Give each link a length, and drive the dimension that sets the position."
        )
    reading = _Builder(source, figure, _without_helpers(figure, contacts), blocks).reading(parameters)
    reading.findings[:0] = findings
    return reading


def _level_line(figure: Figure) -> Element | None:
    level = {elements[0] for one, elements in figure.constraints if one.Type in ("Horizontal", "Vertical")}
    return next(
        (s.element for body in figure.bodies[1:] for s in body.segments if s.element in level and s.drawn), None
    )


def _without_helpers(figure: Figure, contacts: list[Contact]) -> list[Contact]:
    """Drop construction lines that hang from one point, such as the reference line of an angle."""
    for body in figure.bodies[1:]:
        own = [one for one in contacts if body in (one.first, one.second) and one.kind != "parallel"]
        if (
            len(own) == 1
            and len(figure.bodies) > 2
            and not any(s.drawn and not s.construction for s in (*body.segments, *body.guides))
        ):
            contacts = [one for one in contacts if body not in (one.first, one.second)]
    return contacts


class _Builder:
    def __init__(self, source: Any, figure: Figure, contacts: list[Contact], blocks: Collection[Element]) -> None:
        self._source, self._figure = source, figure
        self._depth = depths(figure.ground, [(one.first, one.second) for one in contacts if one.kind != "parallel"])
        if len(self._depth) == 1:
            raise InputError(
                f"Nothing grounds the linkage in '{source.Label}'. "
                "Constrain its fixed pivots to the origin, an axis or a position."
            )
        self._contacts = [
            self._ordered(one) for one in contacts if one.first in self._depth and one.second in self._depth
        ]
        self._block_nodes = {figure.node_of.get(element) for element in blocks}
        self._link_names, self._joint_names = Names(), Names()
        self._points: dict[str, Point] = {}
        self._places: dict[int, Place] = {}
        self._blocks: dict[int, ReadLink] = {}
        self._links = {body: self._link(body) for body in figure.bodies[1:] if body in self._depth}

    def _ordered(self, contact: Contact) -> Contact:
        if contact.kind != "slot" and self._depth[contact.first] > self._depth[contact.second]:
            return contact._replace(first=contact.second, second=contact.first)
        return contact

    def _sketch(self, element: Element) -> Any:
        return self._source.Document.getObject(element.sketch)

    def _line_name(self, segment: Segment) -> str:
        sketch = self._sketch(segment.element)
        return ("" if sketch is self._source else f"{sketch.Label}_") + name_of(sketch, segment.element.number)

    def _member(self, segment: Segment) -> Member:
        return Member(self._line_name(segment), self._sketch(segment.element), "")

    def _link(self, body: Body) -> ReadLink:
        own = [segment for segment in (*body.segments, *body.guides) if segment.element.number >= 0]
        lines = {segment.element for segment in own}
        named = (
            one.Name
            for one, elements in self._figure.constraints
            if one.Name and one.Type == "Distance" and elements[0] in lines
        )
        name = next(named, self._line_name(own[0])) + (f"_{body.role}" if body.role in ("barrel", "ram") else "")
        key = key_of(self._sketch(own[0].element), own[0].element.number) + (body.role == "ram") * " ram"
        return ReadLink(self._link_names.claim(name), key, (), [self._member(s) for s in own if s.drawn])

    def _place(self, node: int) -> Place:
        return self._places.get(node) or xy(self._figure.nodes[node][0])

    def _bars(self, body: Body) -> tuple[tuple[Place, Place], ...]:
        drawn = [segment for segment in body.segments if segment.drawn]
        if body.role and body.guides[0].drawn:
            guide, nodes = body.guides[0], self._figure.nodes
            pivot, other = (guide.a, guide.b) if self._figure.holds(body, guide.a) else (guide.b, guide.a)
            reach = 1.0 if body.role == "lever" else 0.5
            return ((self._place(pivot), xy(nodes[pivot][0] + reach * (nodes[other][0] - nodes[pivot][0]))),)
        solid = [segment for segment in drawn if not segment.construction] or drawn
        return tuple((self._place(a), self._place(b)) for a, b in {frozenset(s[1:3]): s[1:3] for s in solid}.values())

    def _joints(self, contact: Contact) -> list[ReadJoint]:
        figure, node = self._figure, contact.node
        ends = [self._links.get(body) for body in (contact.first, contact.second)]
        first, second = (GROUND if link is None else link.name for link in ends)
        key = "|".join(GROUND if link is None else link.key for link in ends)
        wanted = ("Coincident", "PointOnObject") if contact.kind == "pin" else ("PointOnObject",)
        named = (
            c.Name
            for c, elements in figure.constraints
            if c.Name
            and c.Type in wanted
            and figure.node_of.get(elements[0]) == node
            and (
                contact.kind != "pin"
                or c.Type == "Coincident"
                or all(one.axis is None for one in self._contacts if one.node == node)
            )
        )
        name = self._joint_names.claim(next(named, f"{first}_{second}"))
        at = xy(figure.nodes[node][0])
        if node not in self._places:
            self._places[node], self._points[name] = name, at
        values: dict[str, Any] = {"name": name, "links": (first, second), "at": self._places[node]}
        if contact.axis is not None:
            values["angle"] = cmath.phase(contact.axis[0])
        aliases = [name, f"{first}_{second}"]
        members = [member for link in ends if link for member in link.members]
        if contact.kind == "slot" and node in self._block_nodes:
            block = self._blocks[node] = ReadLink(
                self._link_names.claim(f"{name}_block"), f"{key} block", (values["at"],)
            )
            pin = Pin(name=self._joint_names.claim(f"{name}_pin"), links=(second, block.name), at=values["at"])
            values["links"] = (first, block.name)
            slider = Slider(**values)
            return [
                ReadJoint(slider, f"{key} slide", aliases, members),
                ReadJoint(pin, f"{key} pin", [pin.name], members),
            ]
        joint: Joint = {"pin": Pin, "slider": Slider, "slot": Slot, "parallel": Parallel}[contact.kind](**values)
        return [ReadJoint(joint, key if contact.axis is None else f"{key} slide", aliases, members)]

    def reading(self, parameters: Sequence[Parameter]) -> Reading:
        figure = self._figure
        made = [self._joints(contact) for contact in self._contacts]
        for body, link in self._links.items():
            link.bars, link.points = self._bars(body), tuple(map(self._place, figure.ends(body)))
        names = [joints[0].joint.name for joints in made]
        controls: dict[str, Control] = {}
        for index, one in enumerate(parameters):
            taken = {control.joint for control in controls.values()}
            controls[one.text] = self._control(
                parameters, index, [pair for pair in zip(self._contacts, names, strict=True) if pair[1] not in taken]
            )
        levers = [link.name for body, link in self._links.items() if body.role == "lever"]
        loose = [
            self._line_name(s)
            for body in figure.bodies
            if body not in self._depth
            for s in body.segments
            if s.drawn and not s.construction
        ]
        findings = [
            *left_out(
                "filler_lines", [self._line_name(segment) for segment in figure.fillers], "having no fixed length"
            ),
            *left_out("parts_left_out", loose, "as nothing joins them to the ground"),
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
        return Reading(
            plane=plane_of(self._source),
            points=self._points,
            links=[*self._links.values(), *self._blocks.values()],
            joints=[joint for joints in made for joint in joints],
            locate=self._locate,
            tolerance=SOLVER_TOLERANCE * figure.size,
            findings=findings,
            inputs=[*figure.samples.sketches, *(one.owner for one in parameters)],
            ground=[self._member(segment) for segment in figure.ground.segments if segment.drawn],
            controls=controls,
            fillers=len(figure.fillers) + len(levers) // 2,
        )

    def _control(self, parameters: Sequence[Parameter], index: int, joints: list[tuple[Contact, str]]) -> Control:
        """The joint that moves in step with a parameter, on the geometry that the parameter dimensions."""
        figure, own = self._figure, parameters[index]
        touched = figure.samples.touched[index]
        lines, nodes = (
            {element.whole for element in touched},
            {node for element in touched for node in figure.nodes_of(element)},
        )
        found = []
        for contact, name in joints:
            rotary = contact.axis is None
            scale = figure.size if rotary else 1.0
            slopes = figure.slopes(contact.position(figure) * scale)
            if own.kind == "geometric":
                slopes = (
                    None
                    if figure.is_still(contact.position(figure) * scale)
                    else np.eye(len(parameters))[index] * scale
                )
            if slopes is None or contact.kind == "parallel" or abs(slopes[index]) < 1e-6 * np.abs(slopes).max():
                continue
            bodies = [body for body in (contact.first, contact.second) if body is not figure.ground]
            on_it = [any(s.element in lines for s in (*body.segments, *body.guides)) for body in bodies]
            # A plain number has no unit of its own, so its speed is taken as the joint's.
            per_unit = {
                one.text: float(np.sign(slope) if one.kind == "number" else slope / scale / one.unit)
                for one, slope in zip(parameters, slopes, strict=True)
                if abs(slope) > 1e-6 * np.abs(slopes).max()
            }
            score = (
                own.kind != ("length" if rotary else "angle"),
                all(on_it),
                any(on_it),
                contact.node in nodes,
                -self._depth[contact.first],
            )
            if score[0] and (own.kind != "geometric" or any(on_it)):
                found.append((score, Control(name, {text: round(slope, 6) for text, slope in per_unit.items()})))
        if not found:
            raise InputError(
                f"'{own.text}' does not set the position of any one joint, so no motor or cylinder could drive it. "
                "Drive a crank's angle or a slider's position, or a joint by name: "
                f"{listing((name for _, name in joints), 'or')}."
            )
        return max(found, key=lambda entry: entry[0])[1]

    def _locate(self, reference: Reference, offset: Array) -> Located:
        figure = self._figure
        if reference.target is None:
            raise InputError("is on a sketch that no longer exists. Pick its place again.")
        by_name = [link.name for link in self._links.values() if link.name == reference.name and not reference.key]
        if by_name and not offset.any():
            return Located(by_name[0], None)
        element = (
            from_key(self._source.Document, reference.key)
            if reference.key
            else from_name(reference.target, reference.name)
        )
        if element is None:
            raise InputError(f"was on '{reference.name}', which has been deleted. Pick its place again.")
        nodes = figure.nodes_of(element) or figure.nodes_of(element._replace(position=CENTER))
        if element.position != WHOLE and nodes and nodes[0] in self._blocks:
            return Located(self._blocks[nodes[0]].name, self._place(nodes[0]))
        holders = [body for body in self._depth if nodes and all(figure.holds(body, node) for node in nodes)]
        owners = [
            body for body in self._depth if any(s.element == element.whole for s in (*body.segments, *body.guides))
        ]
        found = [body for body in owners if body in holders or element.position == WHOLE] or holders
        if not found:
            raise InputError(
                f"is on '{reference.name}', which is not part of any link. Pick a line or a point that is."
            )
        link = self._links[found[0]].name if found[0] in self._links else GROUND
        if (
            element.position == WHOLE
            and link != GROUND
            and not offset.any()
            and len(self._links[found[0]].members) == 1
        ):
            return Located(link, None)
        if len(nodes) == 1 and not offset.any():
            return Located(link, self._place(nodes[0]))
        line = [figure.nodes[node][0] for node in figure.nodes_of(element.whole)]
        along = (line[1] - line[0]) / abs(line[1] - line[0]) if len(line) == 2 else 1.0
        return Located(link, xy(np.mean([figure.nodes[node][0] for node in nodes]) + along * complex(*offset[:2]) * MM))
