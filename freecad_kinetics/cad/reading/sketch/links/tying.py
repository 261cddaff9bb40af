"""Makes joints of the ties between a sketch's links, and says which constraints they stand for."""

from dataclasses import replace
from typing import NamedTuple

from .....core.errors import InputError, listing, refusal
from .....core.findings import Finding
from .....core.model.joints import Joint, Pin
from .....core.model.transmissions import Belt, Gear, Rack
from .....core.vectors import xy
from .....core.wording import amount, numeral
from ...linkage_found import Reading, ReadJoint, ReadLink
from ..asked import Asked
from ..elements import CENTER, WHOLE, Element
from ..motion.bodies import Body, Figure, Stated
from ..motion.contacts import Contact, touching
from ..motion.ties import Coupling, Side, find_ties
from ..motion.tracing import Traced, with_all_lines
from ..parameters import of_constraint
from .building import Builder

_TYING = ("Symmetric", "Equal", "Tangent", "SnellsLaw")
_AIMING = ("Parallel", "Perpendicular", "Angle", "Horizontal", "Vertical")


class _Cause(NamedTuple):
    """A constraint that reaches from one link to another, or a value that an expression moves."""

    text: str  # as an expression spells it
    what: str
    elements: list[Element]
    is_likely: bool


def _nodes(figure: Figure, elements: list[Element]) -> list[int]:
    centers = [element._replace(position=CENTER) for element in elements if element.position == WHOLE]
    return [node for element in (*elements, *centers) for node in figure.nodes_of(element)]


def _cause(stated: Stated, is_likely: bool = True) -> _Cause:
    return _Cause(of_constraint(stated.sketch, stated.number).text, stated.constraint.Type, stated.elements, is_likely)


def _causes(traced: Traced) -> list[_Cause]:
    figure = traced.figure
    causes = [_Cause(text, "an expression", elements, True) for text, elements in figure.samples.expressed.items()]
    known = {*figure.samples.expressed, *(parameter.text for parameter in traced.trial.parameters)}
    known |= {_cause(stated).text for stated, _ in touching(figure)}
    known |= {_cause(stated).text for contact in traced.contacts if contact.touch for stated in contact.touch.stated}
    joints = {contact.node for contact in traced.contacts}
    for stated in figure.stated:
        kind, nodes = stated.constraint.Type, _nodes(figure, stated.elements)
        if any(all(figure.holds(body, node) for node in nodes) for body in figure.bodies):
            continue
        lines = [ends for element in stated.elements if len(ends := figure.nodes_of(element)) == 2]
        if kind == "Equal" and not any(figure.stretches(*ends) for ends in lines):
            continue
        is_on_curve = kind == "PointOnObject" and stated.elements[1].number >= 0
        if (
            kind == "PointOnObject"
            and nodes[0] in joints
            and any(line.element in stated.elements for line in figure.segments)
        ):
            continue
        if (cause := _cause(stated, kind in _TYING or is_on_curve)).text not in known:
            causes.append(cause)
    return causes


def _named(causes: list[_Cause]) -> tuple[str, list[str]]:
    """As running text, and each alone."""
    causes = [cause for cause in causes if cause.is_likely] or causes
    texts = [cause.text for cause in causes]
    kinds = ", ".join(dict.fromkeys(cause.what for cause in causes))
    return f"{listing(texts)} ({kinds})" if causes else "its constraints", texts


class _Wheel(NamedTuple):
    """A link that turns on the carrier of a coupling, or slides `along` it."""

    link: str
    at: complex
    along: complex | None = None


class Tying:
    def __init__(self, traced: Traced, asked: Asked) -> None:
        self._traced, self._pressure_angle = traced, asked.pressure_angle
        self._causes = _causes(traced)
        constrained = [element for cause in self._causes for element in cause.elements]
        self._ties = find_ties(traced, with_all_lines(traced, asked), constrained)
        self.traced = replace(traced, contacts=[*traced.contacts, *self._ties.contacts])
        sides = [side for coupling in self._ties.couplings for side in (coupling.first, coupling.second)]
        self.blocks = {side.contact.node for side in sides if side.contact.kind == "slot"}

    def _causes_on(self, bodies: tuple[Body, Body]) -> list[_Cause]:
        figure = self._traced.figure
        return [
            cause
            for cause in self._causes
            if any(
                figure.holds(body, node) and not figure.holds(figure.ground, node)
                for body in bodies
                for node in _nodes(figure, cause.elements)
            )
        ]

    def _settled_by_the_user(self) -> list[tuple[Body, Body]]:
        """A join of links that a constraint ties is taken as the user's word on that tie."""
        traced, ties = self._traced, self._ties
        modelled = [set(each.bodies) for each in ties.couplings] + [set(each.bodies) for each in ties.contacts]
        drawn = [set(contact.bodies) for contact in traced.contacts]
        settled = []
        for kind, bodies in traced.joined:
            moving = [body for body in bodies if body is not traced.figure.ground]
            is_new = set(bodies) not in modelled and (kind == "weld" or set(bodies) not in drawn)
            if is_new and moving and all(self._causes_on((body, body)) for body in moving):
                settled.append(bodies)
        return settled

    def add_to(self, reading: Reading, builder: Builder) -> None:
        def say(names: list[str], causes: list[_Cause], taken_as: str) -> None:
            named, texts = _named(causes)
            text = (
                f"The sketch ties {listing(names)} by {named}, which is taken as {taken_as}. The efforts hold whatever "
                "does this, but the forces in the joints depend on it. If it is something else, join the two. If one "
                "is only a drawing, such as of a velocity, leave it out."
            )
            reading.findings.append(Finding("assumed_tie", text, [*texts, *names]))

        def names_of(bodies: tuple[Body, Body]) -> list[str]:
            return [builder.name_of(body) for body in bodies]

        if self._ties.missing:
            settled = self._settled_by_the_user()
            if len(settled) < self._ties.missing:
                raise self._refusal()
            for bodies in settled:
                builder.stand_ins.setdefault(frozenset(names_of(bodies)), [])
        for coupling in self._ties.couplings:
            train = _Train(reading, builder, self._traced, coupling, self._pressure_angle)
            say(train.links, self._causes_on(coupling.bodies) or self._causes, train.add())
        for contact in self._ties.contacts:
            taken_as = "a rod with no mass" if contact.kind == "rod" else "a pin in a straight slot"
            say(names_of(contact.bodies), self._causes_on(contact.bodies) or self._causes, taken_as)
        for contact, causes, taken_as in self._plain_ties():
            say(names_of(contact.bodies), causes, taken_as)

    def _plain_ties(self) -> list[tuple[Contact, list[_Cause], str]]:
        """Those that were found along with the pins and sliders."""
        figure, ties = self._traced.figure, []
        for contact in self._traced.contacts:
            same = [stated for stated, other in touching(figure) if other[:4] == contact[:4]]
            if same:
                ties.append((contact, [_cause(same[0])], "a roller that never leaves what it touches"))
            elif contact.kind == "parallel":
                likely = [cause for cause in self._causes_on(contact.bodies) if cause.is_likely]
                ties.append((contact, self._aiming(contact) or likely, "a joint that keeps the angle between them"))
        return ties

    def _aiming(self, contact: Contact) -> list[_Cause]:
        """The constraints on the directions of both, or on that of one if the other is the ground."""
        figure, driven = self._traced.figure, {parameter.text for parameter in self._traced.trial.parameters}
        moving = [{line.element for line in body.lines} for body in contact.bodies if body is not figure.ground]
        both = {line.element for body in contact.bodies for line in body.lines}
        causes = []
        for stated in figure.stated:
            lines = {element.whole for element in stated.elements if element.number >= 0}
            is_rigid = len(lines) > 1 and any(lines <= own for own in moving)
            is_on_them = lines <= both and all(lines & own for own in moving)
            if stated.constraint.Type in _AIMING and is_on_them and not is_rigid:
                causes.append(_cause(stated))
        return [cause for cause in causes if cause.text not in driven]

    def _refusal(self) -> InputError:
        (named, texts), label = _named(self._causes), self._traced.source.Label
        text = (
            f"'{label}' moves in fewer ways than its links and joints allow, and no gear, rack, rod or slot does what "
            f"{named} would. Draw what ties the links in place of that, or join them with the joint that does."
        )
        return refusal("unmodelled_tie", text, texts or [label])


class _Train:
    """The simplest wheels that give one coupling."""

    def __init__(
        self, reading: Reading, builder: Builder, traced: Traced, coupling: Coupling, pressure_angle: float
    ) -> None:
        self._reading, self._builder, self._figure = reading, builder, traced.figure
        self._coupling, self._pressure_angle = coupling, pressure_angle
        self.links = [self._wheel(side).link for side in (coupling.first, coupling.second)]

    def _wheel(self, side: Side) -> _Wheel:
        contact = side.contact
        link = self._builder.blocks[contact.node].name if contact.kind == "slot" else self._builder.name_of(side.mover)
        along = None if contact.axis is None else complex(contact.axis[0])
        return _Wheel(link, complex(self._figure.nodes[contact.node][0]), along)

    def add(self) -> str:
        """Returns what it is, in words."""
        first, second = self._wheel(self._coupling.first), self._wheel(self._coupling.second)
        ratio, step = self._coupling.ratio, self._figure.size / 10
        if first.along is not None and second.along is not None:
            idler = self._idler(first, second, (first.at + second.at) / 2)
            self._mesh(idler, first, step)
            self._mesh(idler, second, ratio * step)
            return f"two racks on an idler, at 1:{numeral(abs(ratio), 4)}"
        if first.along is not None:
            return self._mesh(second, first, 1 / ratio)
        if second.along is None and abs(second.at - first.at) <= self._figure.tolerance:
            idler = self._idler(first, second, first.at + 2 * step)
            self._mesh(first, idler, -1.0)
            return f"{self._mesh(idler, second, -ratio)}, by way of an idler"
        return self._mesh(first, second, ratio)

    def _key(self, *links: str) -> str:
        keys = {link.name: link.key for link in self._reading.links}
        return "|".join(keys.get(link, link) for link in links)

    def _add(self, joint: Joint) -> None:
        name = self._builder.joint_names.claim(joint.name)
        members = [member for link in self._reading.links if link.name in joint.links for member in link.members]
        key = f"{self._key(*joint.links)} tie"
        self._reading.joints.append(ReadJoint(replace(joint, name=name), key, [name], members, "they move in step"))

    def _idler(self, first: _Wheel, second: _Wheel, at: complex) -> _Wheel:
        name = self._builder.link_names.claim(f"{first.link}_{second.link}_idler")
        self._reading.links.append(ReadLink(name, f"{self._key(first.link, second.link)} idler", (xy(at),)))
        self._builder.stand_ins.setdefault(frozenset(self.links), []).append(name)
        carrier = self._builder.name_of(self._coupling.first.carrier)
        self._add(Pin(name=f"{carrier}_{name}", links=(carrier, name), at=xy(at)))
        return _Wheel(name, at)

    def _mesh(self, wheel: _Wheel, other: _Wheel, ratio: float) -> str:
        """The other moves `ratio` for each radian of the wheel."""
        name, links, at = f"{wheel.link}_{other.link}", (wheel.link, other.link), (xy(wheel.at), xy(other.at))
        if other.along is not None:
            pitch_point = xy(wheel.at - 1j * ratio * other.along)
            self._add(
                Rack(
                    name=name, links=links[::-1], at=at[0], pitch_point=pitch_point, pressure_angle=self._pressure_angle
                )
            )
            return f"a rack on a pinion of radius {amount(abs(ratio), 'm', 4)}"
        if ratio < 0:
            self._add(Gear(name=name, links=links, at=at, teeth=(-ratio, 1.0), pressure_angle=self._pressure_angle))
            return f"gears of {numeral(-ratio, 4)}:1"
        radius = abs(other.at - wheel.at) / 2 / (1 + ratio)
        self._add(Belt(name=name, links=links, at=at, radii=(ratio * radius, radius)))
        return f"a belt of {numeral(ratio, 4)}:1"
