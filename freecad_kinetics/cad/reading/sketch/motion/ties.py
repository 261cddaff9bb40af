"""Where a sketch moves in fewer ways than the joints that were found allow, something ties its links."""

from collections.abc import Iterator
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from .....core.vectors import Rows
from ..elements import Element
from .bodies import Body, Figure
from .contacts import Contact, owners_first, rank_of
from .sampling import sample
from .tracing import Traced

_SHOWN = 3e-3  # of the largest probing movement. Curvature gives far less, and any real freedom far more


class Side(NamedTuple):
    """A joint that takes part in a coupling, as seen from the link that carries both."""

    contact: Contact
    carrier: Body

    @property
    def mover(self) -> Body:
        return self.contact.first if self.carrier is self.contact.second else self.contact.second

    @property
    def sign(self) -> int:
        return 1 if self.carrier is self.contact.first else -1


class Coupling(NamedTuple):
    """The second joint moves `ratio` times as far as the first, in radians and metres."""

    first: Side
    second: Side
    ratio: float

    @property
    def bodies(self) -> tuple[Body, Body]:
        return self.first.mover, self.second.mover


class Ties(NamedTuple):
    couplings: list[Coupling]
    contacts: list[Contact]  # rods and slots that nothing drew
    missing: int  # freedoms that are still too many


def _shown_freedoms(traced: Traced, most: int) -> int:
    """Counted up to `most`, from the movement alone."""
    figure, samples = traced.figure, traced.figure.samples
    driven = sum(parameter.kind != "geometric" for parameter in traced.trial.parameters)
    if not samples.is_free or most <= max(driven, 1):
        return max(driven, int(samples.is_free))
    probes = sample(traced.trial, probes=most - driven + 4).probes
    moves = {element: track[1::2] - track[2::2] for element, track in probes.items()}
    points = {node: element for element, node in figure.node_of.items()}
    on_links = np.array([moves[points[node]] for body in traced.links for node in figure.ends(body)])
    if on_links.shape[1] < most - driven:  # too few were solved to tell
        return most
    sizes = np.linalg.svd(np.vstack([on_links.real, on_links.imag]), compute_uv=False)
    # A probe turns a very short link by enough for the curve of its path to show.
    turn = max(float(np.abs(np.angle(figure.replayed(body, probes).turn)).max()) for body in traced.links)
    return driven + int((sizes > max(_SHOWN, 2 * turn) * np.abs(list(moves.values())).max()).sum())


def _surplus(traced: Traced) -> int:
    allowed = 3 * len(traced.links) - rank_of(traced.figure, traced.contacts).taken
    return max(allowed - _shown_freedoms(traced, allowed), 0)


def _scaled_position(figure: Figure, side: Side) -> Rows:
    return side.sign * side.contact.position(figure) * (figure.size if side.contact.axis is None else 1.0)


def _couplings(traced: Traced) -> Iterator[Coupling]:
    """Pairs of joints on one link that move in proportion. The likeliest to have teeth come first."""
    figure = traced.figure
    sides = [
        Side(contact, carrier)
        for contact in traced.contacts
        for carrier in {"pin": contact.bodies, "slider": contact.bodies, "slot": [contact.first]}.get(contact.kind, ())
        if not figure.is_still(_scaled_position(figure, Side(contact, carrier)))
    ]

    def remoteness(pair: tuple[Side, Side]) -> tuple[int, int, bool, float]:
        gap = abs(figure.nodes[pair[0].contact.node][0] - figure.nodes[pair[1].contact.node][0])
        slots = sum(side.contact.kind == "slot" for side in pair)
        return slots, traced.depth[pair[0].carrier], gap <= figure.tolerance, round(gap / figure.size, 6)

    pairs = [(a, b) for a, b in combinations(sides, 2) if a.carrier is b.carrier and a.contact is not b.contact]
    for first, second in sorted(pairs, key=remoteness):
        leading, following = _scaled_position(figure, first), _scaled_position(figure, second)
        if figure.is_still(following - leading * (leading @ following) / (leading @ leading)):
            leading, following = (side.sign * side.contact.position(figure) for side in (first, second))
            yield Coupling(first, second, float(f"{(leading @ following) / (leading @ leading):.7g}"))


def _undrawn_contacts(traced: Traced, elements: list[Element]) -> Iterator[Contact]:
    """Among the points of these: two that stay as far apart, or one that goes straight."""
    figure = traced.figure
    holders = {
        node: held[0]
        for element in elements
        for node in figure.nodes_of(element)
        if (held := [body for body in owners_first(figure, node) if body in traced.depth])
    }
    gone = [set(line.ends) for line in figure.unwanted_lines]
    for (far, first), (node, second) in permutations(holders.items(), 2):
        span = figure.nodes[node] - figure.nodes[far]
        is_new = {far, node} not in gone and traced.depth[first] <= traced.depth[second]
        if is_new and abs(span[0]) > figure.tolerance and not figure.stretches(far, node):
            yield Contact("rod", first, second, node, 1j * span / abs(span), far)
    for guide, (node, runner) in product(traced.depth, holders.items()):
        moves = guide.local(figure.nodes[node]) - guide.local(figure.nodes[node])[0]
        farthest = moves[np.argmax(np.abs(moves))]
        if not figure.is_still(moves) and figure.is_still((moves * farthest.conjugate()).imag / abs(farthest)):
            yield Contact("slot", guide, runner, node, guide.turn * farthest / abs(farthest))


def find_ties(traced: Traced, whole: Traced, constrained: list[Element]) -> Ties:
    """`whole` has the lines that the user left out, whose freedoms are meant. `constrained` is what may be tied."""
    figure, surplus = traced.figure, _surplus(traced)
    if surplus and whole is not traced:
        surplus = min(surplus, _surplus(whole))
    ties = Ties([], [], surplus)
    if not surplus:
        return ties
    rank = rank_of(figure, traced.contacts)
    # Where several would do, the one that a join of the user's will replace.
    given = [set(join.bodies) for join in traced.joined]
    for coupling in sorted(_couplings(traced), key=lambda each: set(each.bodies) not in given):
        first, second = (side.sign * rank.effort(side.contact) for side in (coupling.first, coupling.second))
        if len(ties.couplings) < surplus and rank.take(second - coupling.ratio * first):
            ties.couplings.append(coupling)
    for contact in sorted(_undrawn_contacts(traced, constrained), key=lambda each: set(each.bodies) not in given):
        if len(ties.couplings) + len(ties.contacts) < surplus and rank.gain(contact, keep=True):
            ties.contacts.append(contact)
    return ties._replace(missing=surplus - len(ties.couplings) - len(ties.contacts))
