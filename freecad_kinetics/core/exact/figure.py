"""The typed geometry of a linkage, as one vector of values that may be adjusted."""

import cmath
import math
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Slide, Typed
from ..equations.outward import depths


class Tie(NamedTuple):
    """A joint's equations, as in `Pair`, in a form that can be hashed."""

    name: str
    first: int
    second: int
    at: complex
    slides: tuple[Slide, ...] | None
    relations: tuple[tuple[tuple[int, float], ...], ...]
    is_lower: bool


class Drawing(NamedTuple):
    """All that decides what is made exact."""

    links: tuple[str, ...]
    ties: tuple[Tie, ...]
    outlines: tuple[tuple[int, tuple[complex, ...]], ...]
    held: tuple[str, ...]
    size: float
    unrounded: frozenset[complex]


def drawing_of(typed: Typed, links: Iterable[str]) -> Drawing:
    ties = (
        Tie(p.name, p.first, p.second, p.at, p.slides, tuple(tuple(sum_.items()) for sum_ in p.relations), p.is_lower)
        for p in typed.pairs
        if p.reactions and not p.contact
    )
    return Drawing(tuple(links), tuple(ties), typed.outlines, typed.held, typed.size, typed.unrounded)


class Hinge(NamedTuple):
    """Links that turn about one place."""

    value: int
    links: frozenset[int]


class Guide(NamedTuple):
    """A slider. In a slot, `runner` is a block of no size that is hinged to the joint's second link."""

    name: str
    value: int  # its direction
    at: int
    rail: int
    runner: int


class Figure:
    """`values` has each place, from the middle and over the size, and then each guide's direction.

    A direction is half its angle, as a real number: the same allowance then turns a guide as far as it would turn
    a line between two places that are a size apart.
    """

    def __init__(self, drawing: Drawing) -> None:
        self.drawing, self.size = drawing, drawing.size
        places = [*(tie.at for tie in drawing.ties), *(place for _, outline in drawing.outlines for place in outline)]
        self.index = {place: index for index, place in enumerate(dict.fromkeys(places))}
        middle = sum(self.index) / len(self.index)
        values = [(place - middle) / self.size for place in self.index]
        free = [float(place not in drawing.unrounded) for place in self.index for _ in "xy"]
        # A rack states its direction apart from its guide's, and the two must go on agreeing.
        may_turn = all(tie.is_lower or tie.slides is None for tie in drawing.ties)
        pins = [(tie.first, tie.second, tie.at) for tie in drawing.ties if tie.is_lower and not tie.slides]
        self.guides: list[Guide] = []
        for tie in drawing.ties:
            if tie.is_lower and tie.slides:
                runner = tie.second if tie.relations else len(drawing.links) + len(self.guides)
                if runner != tie.second:
                    pins.append((tie.second, runner, tie.at))
                self.guides.append(Guide(tie.name, len(values), self.index[tie.at], tie.first, runner))
                angle = cmath.phase(tie.slides[0].direction)
                values.append(complex(angle / 2))
                is_square = abs(math.remainder(angle, math.pi / 2)) < 1e-14  # level or upright, as it was meant
                free += [float(may_turn and not is_square), 0.0]
        self.values, self.free = np.array(values), np.array(free)  # `free` is by real and imaginary part
        self.hinges = self._hinges(pins)

    def _hinges(self, pins: list[tuple[int, int, complex]]) -> list[Hinge]:
        by_place: dict[complex, list[tuple[int, int]]] = {}
        for first, second, at in pins:
            by_place.setdefault(at, []).append((first, second))
        hinges = (
            Hinge(self.index[at], frozenset(depths(first, here))) for at, here in by_place.items() for first, _ in here
        )
        return list(dict.fromkeys(hinges))

    def hinged_places(self) -> dict[int, list[int]]:
        """By link."""
        places: dict[int, list[int]] = {}
        for hinge in self.hinges:
            for link in hinge.links:
                places.setdefault(link, []).append(hinge.value)
        return places

    def shortest_link(self) -> float:
        """In metres, between the pins of a moving link that are farthest apart."""
        values = self.values.tolist()
        spans = (
            max(abs(values[a] - values[b]) for a, b in combinations(places, 2))
            for link, places in self.hinged_places().items()
            if link and len(places) > 1
        )
        return self.size * float(min(spans, default=1.0))

    def names(self, links: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.drawing.links[link] for link in sorted(links) if link < len(self.drawing.links))


def axis_of(direction: complex) -> complex:
    return cmath.rect(1, 2 * direction.real)
