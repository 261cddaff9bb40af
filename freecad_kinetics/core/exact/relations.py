"""The special relations that a figure may have been meant to have.

A loop has a change point where all its joints can come into line: where its sides add up to zero with some choice
of signs. That one rule covers parallelograms, kites, isosceles slider-cranks and pins that cross a lever's pivot.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from ..errors import listing
from ..vectors import Array, cross
from .figure import Figure, Guide, Hinge, axis_of
from .loops import LongLoop, ShortLoop, long_loops

_NUDGE = 1e-7
_MOST_PLACES = 16  # on one link. Among more, some are in line by chance
_SHORTEST_SIDE = 8  # steps. A shorter side has no direction to speak of


class Equation(NamedTuple):
    """`miss` is a length, and is a function of the figure's values with these numbers."""

    miss: Callable[..., float]
    values: tuple[int, ...]

    def at(self, values: Sequence[complex]) -> float:
        return self.miss(*(values[index] for index in self.values))

    def slopes(self, values: Sequence[complex]) -> Array:
        """By the real and the imaginary part of each value."""
        slopes, own = np.zeros(2 * len(values)), [values[index] for index in self.values]
        for place, index in enumerate(self.values):
            for part, nudge in enumerate((_NUDGE, 1j * _NUDGE)):
                ahead, behind = ([*own[:place], own[place] + by, *own[place + 1 :]] for by in (nudge, -nudge))
                slopes[2 * index + part] += (self.miss(*ahead) - self.miss(*behind)) / (2 * _NUDGE)
        return slopes


class Relation(NamedTuple):
    claim: str  # such as "'a', 'b', 'c' and 'ground' form a parallelogram"
    about: tuple[str, ...]
    equations: tuple[Equation, ...]
    is_of_loop: bool = False  # so it decides which way the links go on


def _x_of_diagonals(a: complex, b: complex, c: complex, d: complex) -> float:
    return (a + c - b - d).real


def _y_of_diagonals(a: complex, b: complex, c: complex, d: complex) -> float:
    return (a + c - b - d).imag


def _adjacent_sides(a: complex, b: complex, c: complex, d: complex) -> float:
    return abs(b - a) + abs(c - b) - abs(d - c) - abs(a - d)


def _opposite_sides(a: complex, b: complex, c: complex, d: complex) -> float:
    return abs(b - a) - abs(c - b) + abs(d - c) - abs(a - d)


def _summed_sides(turns_with: Sequence[int], corners: Sequence[complex]) -> list[float]:
    sides = [0j] * 4
    for side, (start, end) in zip(turns_with, pairwise([*corners, corners[0]]), strict=True):
        sides[side] += end - start
    return [abs(side) for side in sides]


def _two_sides_less_the_others(turns_with: Sequence[int], partner: int, *corners: complex) -> float:
    sides = _summed_sides(turns_with, corners)
    return 2 * (sides[0] + sides[partner]) - sum(sides)


def _along_guide(a: complex, b: complex, direction: complex) -> float:
    return float(cross(1j * axis_of(direction), b - a))


def _off_guide(a: complex, b: complex, direction: complex) -> float:
    return float(cross(axis_of(direction), b - a))


def _arms_and_offset(sign: float, a: complex, b: complex, c: complex, direction: complex) -> float:
    return abs(b - a) - abs(c - b) + sign * _off_guide(a, c, direction)


def _off_line(start: complex, end: complex, between: complex) -> float:
    return float(cross(end - start, between - start)) / abs(end - start)


def _off_square(first: complex, second: complex) -> float:
    return math.remainder((first - second).real, math.pi / 4)


class Recogniser:
    """Finds the relations that rounding to `step`, a share of the size, could have hidden."""

    def __init__(self, figure: Figure, step: float) -> None:
        self._figure, self._step = figure, step
        self._values: list[complex] = figure.values.tolist()
        self._parallelograms: list[ShortLoop] = []

    def _could_hold(self, *equations: Equation) -> bool:
        """In the worst case each coordinate is half a step out, and all the same way."""
        for equation in equations:
            miss = abs(equation.at(self._values))
            if miss > 8 * self._step:
                return False
            if miss > 1e-14:
                reach = np.abs(equation.slopes(self._values)) @ self._figure.free * self._step / 2
                if miss > 1.02 * reach + self._step**2 / self._shortest_side(equation):
                    return False
        return True

    def _shortest_side(self, equation: Equation) -> float:
        places = {self._values[index] for index in equation.values if index < len(self._figure.index)}
        return max(min((abs(a - b) for a, b in combinations(places, 2)), default=1.0), _SHORTEST_SIDE * self._step)

    def _are_apart(self, places: Sequence[int]) -> bool:
        return all(abs(self._values[a] - self._values[b]) > _SHORTEST_SIDE * self._step for a, b in pairwise(places))

    def _in_line(self, places: Sequence[int]) -> tuple[Equation, ...]:
        """None unless all of them are."""
        ends = max(combinations(places, 2), key=lambda ends: abs(self._values[ends[0]] - self._values[ends[1]]))
        equations = tuple(Equation(_off_line, (*ends, place)) for place in places if place not in ends)
        return equations if self._are_apart(ends) and self._could_hold(*equations) else ()

    def _relation(self, loop: ShortLoop | LongLoop, claim: str, equations: Sequence[Equation]) -> Relation:
        names = self._figure.names(loop.links)
        return Relation(f"{listing(names)} {claim}", names, tuple(equations), is_of_loop=True)

    def _change_points(self, candidates: Sequence[Equation], is_at_one: bool) -> list[Equation]:
        """The change point that a loop is drawn at has no slope to follow, and holds once the pose is exact."""
        held = [equation for equation in candidates if self._could_hold(equation)]
        return [equation for equation in held if not is_at_one or np.abs(equation.slopes(self._values)).max() > 0.5]

    def of_loops(self, loops: Sequence[ShortLoop]) -> Iterator[Relation]:
        for loop in loops:
            yield from self._of_short_loop(loop)
        for long in long_loops(self._figure, self._parallelograms):
            sides = _summed_sides(long.turns_with, [self._values[corner] for corner in long.corners])
            misses = (partial(_two_sides_less_the_others, long.turns_with, partner) for partner in (1, 2, 3))
            sums = [Equation(miss, long.corners) for miss in misses]
            if min(sides) > _SHORTEST_SIDE * self._step and (held := self._change_points(sums, is_at_one=False)):
                yield self._relation(long, "have a change point" if len(held) == 1 else "have change points", held)

    def _of_short_loop(self, loop: ShortLoop) -> Iterator[Relation]:
        guides = [index for index, joint in enumerate(loop.joints) if isinstance(joint, Guide)]
        values = tuple(joint.value for joint in loop.joints)
        if not guides and self._are_apart([*values, values[0]]):
            yield from self._of_four_pins(loop, values)
        elif len(guides) == 1:
            values = values[guides[0] + 1 :] + values[: guides[0] + 1]
            if self._are_apart(values[:3]):
                yield from self._of_three_pins_and_a_guide(loop, values)

    def _of_four_pins(self, loop: ShortLoop, pins: tuple[int, ...]) -> Iterator[Relation]:
        sums = [Equation(_adjacent_sides, pins), Equation(_adjacent_sides, (*pins[1:], pins[0]))]
        sums.append(Equation(_opposite_sides, pins))
        if all(abs(equation.at(self._values)) > 8 * self._step for equation in sums):
            return
        if flat := self._in_line(pins):
            yield self._relation(loop, "are drawn in line", flat)
        diagonals = Equation(_x_of_diagonals, pins), Equation(_y_of_diagonals, pins)
        if self._could_hold(*diagonals):
            self._parallelograms.append(loop)
            yield self._relation(loop, "form a parallelogram", diagonals)
            if rhombus := self._change_points(sums[2:], bool(flat)):
                yield self._relation(loop, "have four equal sides", rhombus)
        elif held := self._change_points(sums, bool(flat)):
            claim = "have a change point" if len(held) == 1 else "have two pairs of equal sides"
            yield self._relation(loop, claim, held)

    def _of_three_pins_and_a_guide(self, loop: ShortLoop, values: tuple[int, ...]) -> Iterator[Relation]:
        sums = [Equation(partial(_arms_and_offset, sign), values) for sign in (1.0, -1.0)]
        if all(abs(equation.at(self._values)) > 8 * self._step for equation in sums):
            return
        *pins, direction = values
        upright = tuple(Equation(_along_guide, (pins[1], pin, direction)) for pin in pins[::2])
        if is_upright := self._could_hold(*upright):
            yield self._relation(loop, "are drawn in line", upright)
        if held := self._change_points(sums, is_upright):
            claim = "have a change point" if len(held) == 1 else "form an isosceles triangle"
            yield self._relation(loop, claim, held)

    def of_links(self) -> Iterator[Relation]:
        figure = self._figure
        places_of = figure.hinged_places()
        for link, outline in figure.drawing.outlines:
            places_of.setdefault(link, []).extend(figure.index[place] for place in outline)
        for link, places in sorted(places_of.items()):
            distinct = list(dict.fromkeys(places))
            if link and len(distinct) <= _MOST_PLACES:
                equations = [equation for three in combinations(distinct, 3) for equation in self._in_line(three)]
                if equations:
                    names = figure.names([link])
                    yield Relation(f"points of {listing(names)} are in line", names, tuple(equations))

    def of_guides(self) -> Iterator[Relation]:
        guides = self._figure.guides
        by_angle = sorted(guides, key=lambda guide: self._values[guide.value].real % (math.pi / 4))
        for first, second in pairwise([*by_angle, *by_angle[:1]] if len(guides) > 2 else by_angle):
            equation, names = Equation(_off_square, (first.value, second.value)), (first.name, second.name)
            if self._could_hold(equation):
                yield Relation(f"{listing(names)} are parallel or square", names, (equation,))
        for guide in guides:
            pins = [hinge.value for hinge in self._figure.hinges if _is_on(hinge, guide)]
            candidates = (Equation(_off_guide, (guide.at, pin, guide.value)) for pin in pins[:_MOST_PLACES])
            if held := tuple(filter(self._could_hold, candidates)):
                yield Relation(f"the line of '{guide.name}' passes through a pin", (guide.name,), held)


def _is_on(hinge: Hinge, guide: Guide) -> bool:
    return hinge.value != guide.at and bool(hinge.links & {guide.rail, guide.runner})
