"""Splits a mechanism into its smallest groups, in an order in which they can be solved."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..equations.indexing import Indexing
from ..equations.linkage import Drive, Linkage, Pair
from ..equations.mobility import Mobility, mobility, require_one_driver_for_each_freedom
from ..equations.motion import Motion
from ..errors import InputError, listing, refusal
from ..exact.suspicion import with_advice
from .closing import Dyad, as_dyad
from .elimination import DegenerateError
from .group import Group


class Step(NamedTuple):
    group: Group
    dyad: Dyad | None
    clearance: float  # as drawn


class SolvingOrder(NamedTuple):
    """The groups of a linkage, each after those that it needs."""

    linkage: Linkage
    steps: list[Step]
    relaxed: Sequence[Pair] = ()  # redundant joints: some of their equations are checked, not solved
    indeterminate: Sequence[str] = ()

    def with_drives(self, linkage: Linkage) -> "SolvingOrder":
        """Of the same joints, with as many other drives. They need not place the links in the drawn pose."""
        pairs = {pair.name: pair for step in self.steps for pair in step.group.pairs if pair.reactions}
        return self._replace(linkage=linkage, steps=_steps(linkage, list(pairs.values())))


def find_solving_order(linkage: Linkage) -> SolvingOrder:
    try:
        steps = _steps(linkage, linkage.pairs)
        if all(abs(step.clearance) > linkage.singular_clearance for step in steps):
            return SolvingOrder(linkage, steps)
    except DegenerateError:
        pass
    state = mobility(linkage)
    try:
        require_one_driver_for_each_freedom(linkage, state)
    except InputError as error:
        raise with_advice(error, linkage) from None
    require_needed_cams(state)
    try:
        return SolvingOrder(linkage, _steps(linkage, state.independent), state.relaxed, state.indeterminate)
    except DegenerateError:
        raise InputError(
            "The joints do not determine where the links are near the drawn pose. "
            "Draw the mechanism at another position, with no links in line."
        ) from None


def require_needed_cams(state: Mobility) -> None:
    """Sharing the force as between stiff joints would have one of two cams pull."""
    if spare := [pair.name for pair in state.relaxed if pair.contact]:
        text = (
            f"Other joints already decide the motion that {listing(spare)} would give. Remove it, or one of "
            f"{listing(state.indeterminate, 'or')}. Where two cams hold one follower both ways, keep one, as a groove."
        )
        raise refusal("overconstrained", text, spare)


def _require_driving_crank(linkage: Linkage, links: Sequence[int], pair: Pair) -> None:
    if isinstance(pair.contact, Indexing) and pair.links.intersection(links) != {pair.second}:
        crank, wheel = (linkage.bodies[link].name for link in (pair.first, pair.second))
        text = f"The Geneva drive '{pair.name}' can only be driven from its crank. Drive '{crank}', and not '{wheel}'."
        raise refusal("bad_joint", text, [pair.name])


def _steps(linkage: Linkage, pairs: Sequence[Pair]) -> list[Step]:
    sources: list[Pair | Drive] = []
    touched: list[list[int]] = []  # the moving links in each equation
    for pair in pairs:
        count = len(pair.reactions)
        sources += [pair] * count
        touched += [[link for link in pair.links if link]] * count
    sources += linkage.drives
    touched += [[link for link in drive.pair.links if link] for drive in linkage.drives]
    held = _assign(touched, len(linkage.bodies))
    needs = [[link for equation in equations for link in touched[equation]] for equations in held]
    drawn = Motion(linkage, 1)
    steps = []
    for links in _components(needs):
        equations = sorted([equation for link in links for equation in held[link]])
        own_pairs, own_drives = [], []
        for source in dict.fromkeys([sources[equation] for equation in equations]):
            if isinstance(source, Pair):
                own_pairs.append(source)
                if source.contact:
                    _require_driving_crank(linkage, links, source)
            else:
                own_drives.append(source)
                if not source.pair.reactions:  # it ties its links only while it is driven
                    own_pairs.append(source.pair)
        group = Group(linkage, links, own_pairs, own_drives)
        clearance = np.asarray(group.closure(drawn).jacobian.clearance).item() if group.loops else 1.0
        steps.append(Step(group, as_dyad(group), clearance))
    return steps


def _assign(touched: Sequence[Sequence[int]], link_count: int) -> list[list[int]]:
    """Give each link three of the equations that touch it."""
    if len(touched) != 3 * (link_count - 1):
        raise DegenerateError
    held: list[list[int]] = [[] for _ in range(link_count)]
    for equation, links in enumerate(touched):
        for link in links:
            if len(held[link]) < 3:
                held[link].append(equation)
                break
        else:
            _make_room(equation, touched, held)
    return held


def _make_room(equation: int, touched: Sequence[Sequence[int]], held: list[list[int]]) -> None:
    """Place an equation whose links are all full, by passing others along to the nearest link that is not."""
    came_from = dict.fromkeys(touched[equation], (0, equation))
    queue = deque(came_from)
    while queue and len(held[queue[0]]) == 3:
        full = queue.popleft()
        for other in held[full]:
            for link in touched[other]:
                if link not in came_from:
                    came_from[link] = (full, other)
                    queue.append(link)
    if not queue:
        raise DegenerateError
    link = queue[0]
    while link:
        previous, moved = came_from[link]
        held[link].append(moved)
        if previous:
            held[previous].remove(moved)
        link = previous


def _components(needs: Sequence[Sequence[int]]) -> list[list[int]]:
    """Sets of links that need each other, each after those it needs (Tarjan's algorithm).

    scipy.sparse has this too, but building its matrix takes as long as a whole small analysis.
    """
    order: dict[int, int] = {}
    lowest: dict[int, int] = {}
    open_links: list[int] = []
    components = []
    for root in range(1, len(needs)):
        if root in order:
            continue
        stack = [(root, iter(needs[root]))]
        while stack:
            link, rest = stack[-1]
            if link not in order:
                order[link] = lowest[link] = len(order)
                open_links.append(link)
            for other in rest:
                if other not in order:
                    stack.append((other, iter(needs[other])))
                    break
            else:
                stack.pop()
                lowest[link] = min(map(lowest.__getitem__, (link, *needs[link])))
                if lowest[link] == order[link]:
                    start = open_links.index(link)
                    components.append(sorted(open_links[start:]))
                    lowest |= dict.fromkeys(open_links[start:], len(needs))
                    del open_links[start:]
    return components
