"""A group: the fewest links that can be placed once those before them are known.

Its coordinates are its links' rotations and its joints' slides. Sliders, gears and drivers relate
them linearly, and those relations are eliminated when the group is built. A tree of joints carries
poses out from the known links; each joint left over closes a loop, which is one complex equation.
That leaves two free coordinates for each loop.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..equations.linkage import Drive, Linkage, Pair, Slide
from ..equations.motion import Motion
from ..vectors import Linear, Mask, Rows, add, is_zero, rotor, times, vector, weighted
from .elimination import DegenerateError, eliminate
from .jacobian import Jacobian, ManyLoops, OneLoop


class Limb(NamedTuple):
    """`link` hangs from `parent` by `pair`. `sign` is +1 if it is the pair's second link."""

    link: int
    parent: int
    pair: Pair
    sign: float


class Term(NamedTuple):
    """A side of a loop: `vector` fixed in `link`, times the coordinate `slide` if there is one."""

    link: int
    vector: complex
    slide: int | None


class CurvedTerm(NamedTuple):
    """A side of a loop that is a cam's curved slide."""

    slide: Slide
    sign: float

    def value(self, motion: Motion) -> Rows:
        return times(self.sign, motion.slide_offset(self.slide))


class KnownPoint(NamedTuple):
    """Where a loop starts or ends: on a link that is placed already."""

    link: int
    point: complex
    sign: float


class Loop(NamedTuple):
    """The gap across the cut joint `chord` is the sum of the known points and the terms."""

    chord: Pair
    known: list[KnownPoint]
    terms: list[Term]
    crossed: dict[int, float]  # link -> the sign with which the loop passes its limb
    curved: list[CurvedTerm]


class Given(NamedTuple):
    """Rates of the free coordinates that are already known on some rows."""

    rows: Mask
    rate: Rows
    acceleration: Rows


class Closure(NamedTuple):
    """The loops at one pose. A loop's gap changes by i·swing with a rotation, and by axis with a slide."""

    swings: list[dict[int, Rows]]
    axes: list[dict[int, Rows]]
    jacobian: Jacobian


class Group:
    def __init__(self, linkage: Linkage, links: Sequence[int], pairs: Sequence[Pair], drives: Sequence[Drive]) -> None:
        self.links, self.pairs, self.drives = tuple(links), tuple(pairs), tuple(drives)
        self._link_count = linkage.scope.rotation_count
        self.tree, chords = _span(self.links, [pair for pair in pairs if pair.slides is not None])
        limbs = {limb.link: limb for limb in self.tree}
        self.loops = [_loop(chord, limbs) for chord in chords]
        self._all_pairs = list(pairs)
        self._slide_links: dict[int, int] = {}
        relations: list[Linear] = []
        for pair in pairs:
            relations += pair.relations
            for slide in pair.slides or ():
                self._slide_links[slide.coordinate] = slide.link
        for drive in drives:
            relations.append({**drive.pair.position, drive.coordinate: -1.0})
            self._all_pairs.append(drive.pair)
        unknowns = [*self._slide_links, *self.links, *(pair.frame for pair in pairs if pair.is_cylinder)]
        self.dependent, self.multipliers = eliminate(relations, unknowns)
        self.free = sorted(set(unknowns).difference(self.dependent))  # so rotations come before slides
        self.follows: list[Linear] = []  # how far each coordinate moves with each free one
        self.units: list[float] = []
        self.scales: list[float] = []
        for free in self.free:
            follows = {free: 1.0} | {other: sum_[free] for other, sum_ in self.dependent.items() if free in sum_}
            self.follows.append(follows)
            self.units.append(1.0 if self.is_rotation(free) else linkage.size)
            self.scales.append(self._scale(follows, linkage.size))
        if len(self.free) != 2 * len(self.loops) or 0 in self.scales:
            raise DegenerateError
        self.has_only_lower_pairs = all(pair.is_lower for pair in self._all_pairs)
        self._contacts = [pair for pair in pairs if pair.contact]

    @property
    def hangs_on_lower_pairs(self) -> bool:
        """Whether its only other joints are cams that close its loops."""
        cams = [loop.chord for loop in self.loops if loop.chord.contact]
        return all(pair.is_lower or pair in cams for pair in self._all_pairs)

    @property
    def needs(self) -> set[int]:
        """The moving links that must be placed first."""
        return {link for pair in self._all_pairs for link in pair.links} - {0, *self.links}

    def is_rotation(self, coordinate: int) -> bool:
        return coordinate < self._link_count

    def _scale(self, follows: Linear, size: float) -> float:
        """The usual size of a free coordinate's column in the Jacobian."""
        scale = 0.0
        for loop in self.loops:
            fixed: dict[float, complex] = {}  # sides that turn together may cancel
            reach = 0.0
            for link, side, slide in loop.terms:
                weight = follows.get(link, 0.0)
                if slide is None:
                    fixed[weight] = fixed.get(weight, 0j) + weight * side
                else:
                    reach += abs(weight) * size + abs(follows.get(slide, 0.0))
            for curve, _ in loop.curved:
                reach += abs(follows.get(curve.link, 0.0)) * size + abs(follows.get(curve.coordinate, 0.0))
            scale = max(scale, reach + sum(map(abs, fixed.values())))
        return scale

    def set_coordinates(self, motion: Motion, free: Sequence[Rows], turns: Mapping[int, Rows] | None = None) -> None:
        """Set every coordinate from the free ones. `turns` spares the sines of those already known."""
        link_count = self._link_count
        for pair in self._contacts:
            assert pair.contact is not None
            pair.contact.prepare(motion, pair)
        for coordinate, value in zip(self.free, free, strict=True):
            motion.value[coordinate] = value
            if coordinate < link_count:
                motion.set_turn(coordinate, turns[coordinate] if turns else rotor(value))
        for coordinate, sum_ in self.dependent.items():
            value = motion.value[coordinate] = weighted(sum_, motion.value)
            if coordinate < link_count:
                source, weight = next(iter(sum_.items()), (0, 1.0))
                same = len(sum_) <= 1 and weight == 1 and source < link_count
                motion.set_turn(coordinate, motion.turn[source] if same else rotor(value))

    def closure(self, motion: Motion) -> Closure:
        swings: list[dict[int, Rows]] = []
        axes: list[dict[int, Rows]] = []
        columns = []
        for loop in self.loops:
            swing: dict[int, Rows] = {}
            axis: dict[int, Rows] = {}
            for link, side, slide in loop.terms:
                value = motion.turned(link, side)
                if slide is not None:
                    axis[slide] = value
                    value = times(value, motion.value[slide])
                swing[link] = add(swing[link], value) if link in swing else value
            for term in loop.curved:
                link, tangent = term.slide.link, motion.on_track(term.slide).tangent
                axis[term.slide.coordinate] = times(term.sign, times(motion.turn[link], tangent))
                swing[link] = add(swing.get(link, 0j), term.value(motion))
            swings.append(swing)
            axes.append(axis)
            columns.append([_column(follows, swing, axis) for follows in self.follows])
        if len(columns) == 1:
            return Closure(swings, axes, OneLoop(columns[0], self.scales))
        return Closure(swings, axes, ManyLoops(columns, self.scales, motion.rows))

    def known_gap(self, motion: Motion, loop: Loop) -> Rows:
        gap: Rows = 0j
        for link, point, sign in loop.known:
            gap = add(gap, motion.position(link, point), sign)
        return gap

    def place(self, motion: Motion) -> None:
        """Carry positions out along the tree, once the coordinates are set."""
        for link, parent, pair, sign in self.tree:
            position = motion.position(parent, pair.point_on(parent))
            for slide in pair.slides or ():
                position = add(position, motion.slide_offset(slide), sign)
            motion.set_anchor(link, pair.point_on(link), position)

    def differentiate(self, motion: Motion, closure: Closure | None, given: Given | None = None) -> None:
        """Velocities and accelerations: each loop's gap must keep both of its derivatives at zero."""
        for order, series in enumerate((motion.rate, motion.acceleration)):
            for coordinate in self.free:
                series[coordinate] = 0.0
            self._set_dependent(series)
            if closure is not None:
                gaps = [self._gap_rate(motion, closure, index, order) for index in range(len(self.loops))]
                free = closure.jacobian.close(gaps)
                if given is not None:
                    for values, known in zip(free, given.rate if order == 0 else given.acceleration, strict=True):
                        values[given.rows] = known
                for coordinate, value in zip(self.free, free, strict=True):
                    series[coordinate] = value
                self._set_dependent(series)
        for link, parent, pair, sign in self.tree:
            velocity, acceleration = motion.rates(parent, pair.point_on(parent))
            for slide in pair.slides or ():
                slide_velocity, slide_acceleration = motion.slide_rates(slide)
                velocity, acceleration = (
                    add(velocity, slide_velocity, sign),
                    add(acceleration, slide_acceleration, sign),
                )
            motion.set_anchor_rates(link, velocity, acceleration)

    def _set_dependent(self, series: list[Rows]) -> None:
        for coordinate, sum_ in self.dependent.items():
            series[coordinate] = weighted(sum_, series)

    def _gap_rate(self, motion: Motion, closure: Closure, index: int, order: int) -> Rows:
        """A gap's first (order 0) or second derivative, while those of the free coordinates are zero."""
        gap: Rows = 0j
        for link, point, sign in self.loops[index].known:
            if link:  # the ground is at rest
                gap = add(gap, motion.rates(link, point)[order], sign)
        for link, swing in closure.swings[index].items():
            omega, alpha = motion.rate[link], motion.acceleration[link]
            if order == 0:
                if not is_zero(omega):
                    gap = add(gap, times(times(1j, omega), swing))
            else:
                inward = times(omega, omega)
                gap = add(gap, times(inward if is_zero(alpha) else vector(inward, -alpha), swing), -1.0)
        for slide, axis in closure.axes[index].items():
            factor = motion.rate[slide]
            if order == 1:
                coriolis = times(motion.rate[self._slide_links[slide]], factor)
                factor = add(motion.acceleration[slide], times(2j, coriolis))
            gap = add(gap, times(factor, axis))
        for curve, sign in self.loops[index].curved if order else ():
            bend = times(motion.turn[curve.link], motion.on_track(curve).bend)
            gap = add(gap, motion.rate[curve.coordinate] ** 2 * bend, sign)
        return gap


def _column(follows: Linear, swing: Mapping[int, Rows], axis: Mapping[int, Rows]) -> Rows:
    """How a loop's gap changes with one free coordinate."""
    turning = times(1j, _sum(follows, swing))
    return add(turning, _sum(follows, axis)) if axis else turning


def _sum(weights: Linear, values: Mapping[int, Rows]) -> Rows:
    result: Rows = 0j
    for coordinate, weight in weights.items():
        if coordinate in values:
            result = add(result, values[coordinate], weight)
    return result


def _span(links: Sequence[int], pairs: Sequence[Pair]) -> tuple[list[Limb], list[Pair]]:
    """A breadth-first tree from the known links, and the joints that it leaves over."""
    waiting, tree, chords = set(links), [], list(pairs)
    while waiting:
        layer = [pair for pair in chords if (pair.first in waiting) != (pair.second in waiting)]
        layer = [pair for pair in layer if pair.reactions and not pair.contact] or layer  # on a plain joint, if it can
        if not layer:
            raise DegenerateError
        for pair in layer:
            for link, parent, sign in ((pair.second, pair.first, 1.0), (pair.first, pair.second, -1.0)):
                if link in waiting:
                    waiting.remove(link)
                    chords.remove(pair)
                    tree.append(Limb(link, parent, pair, sign))
    return tree, chords


def _loop(chord: Pair, limbs: Mapping[int, Limb]) -> Loop:
    known = []
    crossed: dict[int, float] = {}
    sides: dict[tuple[int, int], complex] = {}
    arms: dict[int, complex] = {}
    curves: dict[Slide, float] = {}

    def cross_slides(pair: Pair, sign: float) -> None:
        for slide in pair.slides or ():
            coordinate, direction, link, length, track = slide
            if track:
                curves[slide] = curves.get(slide, 0.0) + sign
                continue
            sides[link, coordinate] = sides.get((link, coordinate), 0j) + sign * direction
            if length:
                arms[link] = arms.get(link, 0j) + sign * length * direction

    cross_slides(chord, -1.0)
    for start, sign in ((chord.second, 1.0), (chord.first, -1.0)):
        link, point = start, chord.point_on(start)
        while link in limbs:
            limb = limbs[link]
            crossed[link] = crossed.get(link, 0.0) + sign
            arms[link] = arms.get(link, 0j) + sign * (point - limb.pair.point_on(link))
            cross_slides(limb.pair, sign * limb.sign)
            link, point = limb.parent, limb.pair.point_on(limb.parent)
        known.append(KnownPoint(link, point, sign))
    terms = [Term(link, arm, None) for link, arm in arms.items() if arm]
    terms += [Term(link, side, slide) for (link, slide), side in sides.items() if side]
    curved = [CurvedTerm(slide, sign) for slide, sign in curves.items() if sign]
    return Loop(chord, known, terms, {link: sign for link, sign in crossed.items() if sign}, curved)
