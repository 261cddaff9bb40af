"""Where a sketch's bodies meet.

A contact must agree with every sample. Those that the drawing or a constraint states come first.
Others are added only where they take away a freedom that the sketch did not show.
"""

from collections.abc import Iterator
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from .....core.equations.outward import depths
from .....core.vectors import Array, Rows, cross, dot
from ..elements import CENTER, WHOLE, Element
from .bodies import Body, Figure, Segment, Stated
from .cams.touches import Touch, Touches

# How far a contact's reaction must be from those of the others, to take a freedom. A parallelogram whose lengths
# are rounded keeps its sides parallel to five digits, and that is no joint.
_INDEPENDENT, _INDEPENDENT_IF_PARALLEL = 1e-5, 3e-3


class Contact(NamedTuple):
    kind: str  # "pin", "slider", "slot", "parallel", "cam", or "rod" between the centres of circles that touch
    first: Body
    second: Body
    node: int
    axis: Rows = None  # of a slider or slot, by sample. For a rod, it is across the rod
    far: int = 0  # a rod's node on the first body
    touch: Touch | None = None  # of a cam, which is the first body

    @property
    def bodies(self) -> tuple[Body, Body]:
        return self.first, self.second

    def position(self, figure: Figure) -> Rows:
        if self.axis is None:
            return np.angle(self.second.turn * self.first.turn.conjugate())
        # A slider's node may be on either body.
        track = self.second.origin if self.kind == "slider" else figure.nodes[self.node]
        along = dot(self.axis[0], self.first.local(track))
        return along - along[0]


class Rank:
    """The constraints so far, at the last sample, where no chance alignment of the drawing remains."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._basis = np.zeros((3 * len(figure.bodies), 0))

    @property
    def taken(self) -> int:
        return int(self._basis.shape[1])

    def _columns(self, contact: Contact, forces: list[complex], has_couple: bool) -> Array:
        figure = self._figure
        point = figure.nodes[contact.node][-1] if contact.touch is None else contact.touch.push(figure)[0]
        at = (point - figure.nodes[0][-1]) / figure.size
        wrenches = [[force.real, force.imag, cross(at, force)] for force in forces]
        if has_couple:
            wrenches.append([0.0, 0.0, 1.0])
        columns = np.zeros((len(self._basis), len(wrenches)))
        for body, sign in ((contact.second, 1.0), (contact.first, -1.0)):
            if row := 3 * figure.bodies.index(body):
                columns[row : row + 3] += sign * np.array(wrenches).T
        return columns

    def _gain(self, columns: Array, least: float, keep: bool) -> int:
        left, values, _ = np.linalg.svd(columns - self._basis @ (self._basis.T @ columns), full_matrices=False)
        gained = int((values > least).sum())
        if keep:
            self._basis = np.hstack([self._basis, left[:, :gained]])
        return gained

    def gain(self, contact: Contact, keep: bool = False) -> int:
        forces = []
        if contact.kind == "pin":
            forces = [1 + 0j, 1j]
        elif contact.touch is not None:
            forces = [contact.touch.push(self._figure)[1]]
        elif contact.axis is not None:
            forces = [1j * contact.axis[-1]]
        columns = self._columns(contact, forces, has_couple=contact.kind in ("slider", "parallel"))
        return self._gain(columns, _INDEPENDENT_IF_PARALLEL if contact.kind == "parallel" else _INDEPENDENT, keep)

    def effort(self, contact: Contact) -> Array:
        """How a contact's position, in radians or metres, changes with each body's."""
        if contact.axis is None:
            return self._columns(contact, [], has_couple=True)
        return self._columns(contact, [contact.axis[-1]], has_couple=False) * self._figure.size

    def take(self, relation: Array) -> bool:
        """Keep a sum of efforts, and say whether it takes a freedom."""
        return bool(self._gain(relation / np.linalg.norm(relation), _INDEPENDENT_IF_PARALLEL, keep=True))


def rank_of(figure: Figure, contacts: list[Contact]) -> Rank:
    rank = Rank(figure)
    for contact in contacts:
        rank.gain(contact, keep=True)
    return rank


def _hubs(figure: Figure) -> dict[int, list[Body]]:
    """The bodies that the drawing pins together at each node."""
    hubs: dict[int, dict[Body, None]] = {}
    owners = {segment.element: body for body in figure.bodies[1:] for segment in body.lines if segment.drawn}
    for body in figure.bodies[1:]:
        for node in figure.ends(body):
            hubs.setdefault(node, {})[body] = None
    for constraint, elements in figure.constraints:
        if constraint.Type in ("PointOnObject", "Symmetric"):
            for node in (figure.node_of[element] for element in elements if element in figure.node_of):
                for body in (owners[element.whole] for element in elements if element.whole in owners):
                    if figure.holds(body, node):
                        hubs.setdefault(node, {})[body] = None
    return {
        node: [figure.ground, *bodies] if figure.holds(figure.ground, node) else list(bodies)
        for node, bodies in hubs.items()
    }


class _Runner(NamedTuple):
    """A node that runs along a line of another body."""

    body: Body
    guide: Segment
    node: int
    is_stated: bool  # by a constraint, or by being an end of the line
    is_offset: bool  # from the line


def _runners(figure: Figure, hubs: dict[int, list[Body]]) -> list[_Runner]:
    """The most evident first."""
    stated: set[tuple[Element, int]] = set()
    for constraint, elements in figure.constraints:
        if constraint.Type not in ("Equal", "Angle", "Parallel", "Perpendicular"):
            for line, other in permutations(set(elements), 2):
                stated.update((line, node) for node in figure.nodes_of(other))
    runners = []
    for body in figure.bodies:
        if body.role == "ram":
            continue
        for guide, node in product((*body.guides, *body.segments), hubs):
            if not figure.holds(body, node) and figure.runs_along(node, guide):
                offset = abs(cross(figure.direction(guide)[0], (figure.nodes[node] - figure.nodes[guide.a])[0]))
                is_stated = (guide.element, node) in stated or node in guide.ends
                runners.append(_Runner(body, guide, node, is_stated, offset > figure.tolerance))
    return sorted(runners, key=lambda runner: (not runner.is_stated, runner.is_offset, len(hubs[runner.node]) < 2))


def owners_first(figure: Figure, node: int) -> list[Body]:
    """The bodies that hold a node: the ground, then those that are drawn, then the others."""
    holders = [body for body in figure.bodies if figure.holds(body, node)]
    return sorted(holders, key=lambda body: body is not figure.ground and not any(line.drawn for line in body.lines))


def touching(figure: Figure) -> Iterator[tuple[Stated, Contact]]:
    """A circle that touches another keeps their centres apart, and one that touches a line runs along it."""
    for stated in figure.stated:
        sides = stated.elements[:2]
        if stated.constraint.Type not in ("Tangent", "Distance") or len(sides) < 2:
            continue
        if any(side.position != WHOLE or side in figure.unwanted for side in sides):
            continue
        centers = [node for side in sides for node in figure.nodes_of(side._replace(position=CENTER))]
        holders = [owners_first(figure, node)[:1] for node in centers]
        if not all(holders):
            continue
        if len(centers) == 2 and holders[0] != holders[1] and not figure.stretches(*centers):
            span = figure.nodes[centers[1]] - figure.nodes[centers[0]]
            if abs(span[0]) > figure.tolerance:
                yield (
                    stated,
                    Contact("rod", holders[0][0], holders[1][0], centers[1], 1j * span / abs(span), centers[0]),
                )
        elif len(centers) == 1:
            lines = [(owner, line) for owner in figure.bodies for line in owner.lines if line.element in sides]
            for body, line in lines:
                if not figure.holds(body, centers[0]) and figure.runs_along(centers[0], line):
                    yield stated, Contact("slot", body, holders[0][0], centers[0], figure.direction(line))


def without_helpers(figure: Figure, contacts: list[Contact]) -> list[Contact]:
    """Drop construction lines that hang from one point, such as the reference line of an angle."""
    for body in figure.bodies[1:]:
        own = [contact for contact in contacts if body in contact.bodies and contact.kind != "parallel"]
        if len(own) == 1 and len(figure.bodies) > 2 and not any(segment.is_solid for segment in body.lines):
            contacts = [contact for contact in contacts if body not in contact.bodies]
    return contacts


def find_contacts(figure: Figure) -> list[Contact]:
    hubs = _hubs(figure)
    rank = Rank(figure)
    depth = depths(figure.ground, [(a, b) for bodies in hubs.values() for a in bodies for b in bodies])
    contacts: list[Contact] = []

    def nearness(body: Body) -> int:
        return depth.get(body, len(figure.bodies))

    def offer(contact: Contact, needed: int = 1) -> bool:
        if rank.gain(contact) < needed:
            return False
        rank.gain(contact, keep=True)
        contacts.append(contact)
        return True

    def slide(guide_body: Body, guide: Segment, node: int) -> None:
        axis = figure.direction(guide)
        # A body that keeps its angle to the guide is a block; with none, the pin itself runs in a slot.
        blocks = [body for body in hubs[node] if figure.turn_together(body.turn, guide_body.turn)]
        if not any(offer(Contact("slider", guide_body, block, node, axis), 2) for block in blocks):
            offer(Contact("slot", guide_body, min(hubs[node], key=nearness), node, axis))

    for node, bodies in hubs.items():
        center, *others = sorted(bodies, key=nearness)
        for other in others:
            offer(Contact("pin", center, other, node), needed=0)
    runners = _runners(figure, hubs)
    for runner in runners:
        if runner.is_stated:
            slide(runner.body, runner.guide, runner.node)
    for node in range(len(figure.nodes)):
        holders = sorted((body for body in figure.bodies if figure.holds(body, node)), key=nearness)
        for other in holders[1:]:
            offer(Contact("pin", holders[0], other, node), needed=2)
    for touch in Touches(figure).found if figure.samples.finds_cams else ():
        if not touch.is_plain or (touch.stated[0].sketch.Name, touch.stated[0].number) in figure.samples.lifted:
            offer(Contact("cam", touch.cam, touch.follower, touch.node, touch=touch))
    for runner in runners:
        if not runner.is_stated:
            slide(runner.body, runner.guide, runner.node)
    for _, contact in touching(figure):
        offer(contact)
    for index, first in enumerate(figure.bodies):
        for second in figure.bodies[index + 1 :]:
            if figure.turn_together(first.turn, second.turn) and figure.ends(second):
                offer(Contact("parallel", first, second, figure.ends(second)[0]))
    return contacts
