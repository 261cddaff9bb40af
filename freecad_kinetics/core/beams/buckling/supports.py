"""How the joints hold the links out of the plane, of which a planar model says little.

Sliders and driven pins clamp. Any other joint is a ball joint, unless a link could not be held without its clamping.
A cam holds nothing, unless a link has nothing else to hold it: it is then taken as a slot is.
Links are taken outwards from the ground, so none is held by one that only hangs on it.
"""

from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

from ...equations.linkage import Linkage, Pair
from ...equations.outward import depths
from ...vectors import cross, dot
from ..beam import Beam, material_ends

Group = frozenset[int]  # links that clamp each other

_END = 0.15  # of a link's length: a joint further in is in its middle
_IN_LINE = 0.1  # of their span: joints nearer to one line cannot keep a link from rolling about it


class Fork(NamedTuple):
    """Ball joints that lie in a line, and so must also keep `group` from rolling about it."""

    group: Group
    pairs: list[Pair]
    ends: tuple[Pair, Pair]


class Supports(NamedTuple):
    balls: list[Pair]
    clamps: list[Pair]
    forks: list[Fork]


def connected(links: Iterable[int], ties: Collection[tuple[int, int]]) -> list[Group]:
    groups: list[Group] = []
    for link in links:
        if not any(link in group for group in groups):
            groups.append(frozenset(depths(link, ties)))
    return groups


def clamping_pairs(linkage: Linkage) -> list[Pair]:
    driven = {pair for drive in linkage.drives for pair in drive.actuators}
    return [pair for pair in linkage.pairs if pair.is_lower and (pair.relations or (pair.rotary and pair in driven))]


def clamped_groups(linkage: Linkage, links: Collection[int]) -> list[Group]:
    ties = [(pair.first, pair.second) for pair in clamping_pairs(linkage)]
    return connected(links, [tie for tie in ties if tie[0] in links and tie[1] in links])


def lateral_supports(linkage: Linkage, links: Collection[int], flexible: Mapping[int, Beam]) -> Supports:
    """Of `links`, with all others as firm as the ground."""
    return _Walk(linkage, links, flexible).supports()


def _farthest(pairs: list[Pair]) -> tuple[Pair, Pair]:
    return max(combinations(pairs, 2), key=lambda ends: abs(ends[1].at - ends[0].at))


class _Walk:
    def __init__(self, linkage: Linkage, links: Collection[int], flexible: Mapping[int, Beam]) -> None:
        self._flexible, self._same_place = flexible, 1e-6 * linkage.size
        self._pairs = [
            pair for pair in linkage.pairs if pair.is_lower and (pair.first in links or pair.second in links)
        ]
        self._cams = linkage.contacts
        self._clamps = [pair for pair in clamping_pairs(linkage) if pair in self._pairs]
        self._waiting = clamped_groups(linkage, links)
        # For each link that is held, how many flexible groups lie between it and the ground, its own included.
        self._depth = {link: 0 for link in range(len(linkage.bodies)) if link not in links}

    def supports(self) -> Supports:
        forks: list[Fork] = []
        while reached := self._reached() or self._reached_by_cams():
            if held := [group for group, pairs in reached.items() if any(pair in self._clamps for pair in pairs)]:
                pass
            elif held := [group for group, pairs in reached.items() if self._places(pairs) > 1]:
                forks += [fork for group in held if (fork := _fork(group, reached[group]))]
            else:
                held = self._to_clamp(reached)
                self._clamps += [pair for group in held for pair in reached[group]]
            for group in held:
                depth = self._depth_under(reached[group]) + self._bends(group)
                self._depth |= dict.fromkeys(group, depth)
                self._waiting.remove(group)
        return Supports([pair for pair in self._pairs if pair not in self._clamps], self._clamps, forks)

    def _reached(self) -> dict[Group, list[Pair]]:
        return {group: pairs for group in self._waiting if (pairs := self._holding(group))}

    def _reached_by_cams(self) -> dict[Group, list[Pair]]:
        """As a carriage on a curved rail is."""
        self._pairs += [pair for pair in self._cams if (pair.first in self._depth) != (pair.second in self._depth)]
        return self._reached()

    def _joints(self, group: Group) -> list[Pair]:
        return [pair for pair in self._pairs if (pair.first in group) != (pair.second in group)]

    def _holding(self, group: Group) -> list[Pair]:
        return [pair for pair in self._joints(group) if pair.first in self._depth or pair.second in self._depth]

    def _depth_under(self, pairs: list[Pair]) -> int:
        return min(self._depth[link] for pair in pairs for link in (pair.first, pair.second) if link in self._depth)

    def _places(self, pairs: list[Pair]) -> int:
        return sum(
            all(abs(pair.at - other.at) > self._same_place for other in pairs[:index])
            for index, pair in enumerate(pairs)
        )

    def _bends(self, group: Group) -> bool:
        return any(link in self._flexible for link in group)

    def _to_clamp(self, reached: dict[Group, list[Pair]]) -> list[Group]:
        """Of groups that each hang on one joint, those that the rest are to lean on."""

        def nearest(groups: list[Group]) -> list[Group]:
            least = min(self._depth_under(reached[group]) for group in groups)
            return [group for group in groups if self._depth_under(reached[group]) == least]

        flexible = [group for group in reached if self._bends(group)]
        if rigid := [group for group in reached if group not in flexible and not self._is_brace(group)]:
            return nearest(rigid)
        if not flexible:
            return nearest(list(reached))
        return [group for group in nearest(flexible) if not self._is_strut(group)] or flexible

    def _is_in_the_middle(self, pair: Pair, link: int) -> bool:
        if link not in self._flexible:
            return False
        ends = [end for member in self._flexible[link].members for end in material_ends(member)]
        start, end = max(combinations(ends, 2), key=lambda ends: abs(ends[1] - ends[0]))
        return bool(_END < dot(end - start, pair.at - start) / abs(end - start) ** 2 < 1 - _END)

    def _is_strut(self, group: Group) -> bool:
        joints = self._joints(group)
        in_the_middle = any(self._is_in_the_middle(pair, link) for pair in joints for link in pair.links & group)
        return self._places(joints) == 2 and not in_the_middle

    def _is_brace(self, group: Group) -> bool:
        """Whether it meets a flexible link in its middle, or a knee of two. It is not trusted to hold those."""
        for joint in self._joints(group):
            here = [pair for pair in self._pairs if abs(pair.at - joint.at) <= self._same_place]
            pinned = depths(joint.first, [(pair.first, pair.second) for pair in here])
            loose = [link for link in pinned if link in self._flexible and link not in self._depth]
            if len(loose) > 1 or any(self._is_in_the_middle(joint, link) for link in loose):
                return True
        return False


def _fork(group: Group, pairs: list[Pair]) -> Fork | None:
    start, end = _farthest(pairs)
    span = end.at - start.at
    if any(abs(cross(span, pair.at - start.at)) > _IN_LINE * abs(span) ** 2 for pair in pairs):
        return None
    return Fork(group, pairs, (start, end))
