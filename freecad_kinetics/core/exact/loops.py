"""The loops of a linkage that move as four-bars or their sliding kin do."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from ..equations.outward import depths
from .figure import Figure, Guide, Hinge

_MOST_SIDES = 6
_MOST_LINKS = 40


class ShortLoop(NamedTuple):
    """Of four joints. A slot counts as two."""

    links: tuple[int, ...]  # both in order round the loop
    joints: tuple[Hinge | Guide, ...]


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
                    yield ShortLoop((start, left, end, right), joints)


class LongLoop(NamedTuple):
    """Of more than four links, which turn as four: the sides of those that turn together add up to one side."""

    links: tuple[int, ...]
    corners: tuple[int, ...]  # each link runs from its own to the next
    turns_with: tuple[int, ...]  # for each link, from 0 to 3


def long_loops(figure: Figure, parallelograms: Iterable[ShortLoop]) -> Iterator[LongLoop]:
    """Links turn together across a parallelogram, a held pin, a slider or a parallel joint."""
    drawing = figure.drawing
    corners = [(hinge.value, hinge.links) for hinge in figure.hinges]
    together: list[tuple[int, int]] = []
    for tie in drawing.ties:
        is_held = tie.name in drawing.held and tie.is_lower
        keeps_parallel = [dict(relation) for relation in tie.relations] == [{tie.second: 1.0, tie.first: -1.0}]
        if keeps_parallel or (is_held and not tie.slides):
            together.append((tie.first, tie.second))
        if keeps_parallel and is_held:
            corners.append((figure.index[tie.at], frozenset((tie.first, tie.second))))
    together += [(loop.links[side], loop.links[side + 2]) for loop in parallelograms for side in (0, 1)]
    if not together or len(drawing.links) > _MOST_LINKS:
        return
    leader = [min(depths(link, together)) for link in range(len(drawing.links))]
    corners_of = [[corner for corner in corners if link in corner[1]] for link in range(len(drawing.links))]

    def closing(links: tuple[int, ...], passed: tuple[tuple[int, frozenset[int]], ...]) -> Iterator[LongLoop]:
        leaders = list(dict.fromkeys(leader[link] for link in links))
        for corner in corners_of[links[-1]] if len(leaders) <= 4 else ():
            for link in corner[1] if corner not in passed else ():
                if link == links[0] and len(links) > 4 == len(leaders) and links[1] < links[-1]:
                    places = tuple(value for value, _ in (corner, *passed))
                    yield LongLoop(links, places, tuple(leaders.index(leader[own]) for own in links))
                elif links[0] < link < len(leader) and link not in links and len(links) < _MOST_SIDES:
                    yield from closing((*links, link), (*passed, corner))

    for start in range(len(leader)):
        yield from closing((start,), ())
