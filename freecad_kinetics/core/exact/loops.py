"""The loops of four joints in a linkage. A slot counts as two."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from .figure import Figure, Guide, Hinge


class ShortLoop(NamedTuple):
    links: frozenset[int]
    joints: tuple[Hinge | Guide, ...]  # in order round the loop


def short_loops(figure: Figure) -> Iterator[ShortLoop]:
    neighbours: dict[int, list[tuple[Hinge | Guide, int]]] = {}
    for joint in [*figure.hinges, *figure.guides]:
        assert isinstance(joint, Hinge | Guide)
        for a, b in combinations(joint.links if isinstance(joint, Hinge) else (joint.rail, joint.runner), 2):
            neighbours.setdefault(a, []).append((joint, b))
            neighbours.setdefault(b, []).append((joint, a))
    # Each loop is found once, as two ways from its lowest link to the one opposite.
    for start in sorted(neighbours):
        ways: dict[int, list[tuple[Hinge | Guide, int, Hinge | Guide]]] = {}
        for first, middle in neighbours[start]:
            for second, end in neighbours[middle] if middle > start else ():
                if end > start and second is not first:
                    ways.setdefault(end, []).append((first, middle, second))
        for end, routes in ways.items():
            for (out, left, onward), (home, right, back) in combinations(routes, 2):
                joints = (out, onward, back, home)
                if left != right and len(set(joints)) == 4:
                    yield ShortLoop(frozenset((start, left, end, right)), joints)
