"""The cam that gives a lift: the mechanism is moved without it, and the follower is watched from the cam."""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..equations.linkage import Drive, Linkage, Pair
from ..equations.mobility import mobility
from ..equations.motion import Motion
from ..errors import InputError
from ..kinematics.branch_survey import BranchSurvey
from ..kinematics.driver_path import DriverPath
from ..kinematics.solving_order import SolvingOrder, find_solving_order
from ..laws.curves import Move, Moves
from ..laws.drivers import Driver
from ..vectors import Array, Jet, cross, dot, rotor, spread
from ..wording import position_text
from .fitting import course_of
from .followers import Flat, Follower, Round
from .seating import Seated, Tip
from .stretches import Boundary, Shape, Stretch, shape_of
from .trimming import whole

_ROUNDED = 1e-4  # of a turn, or of the greatest lift: 6.283 rad is a turn
_INSIDE = 4e-9  # of all the moves: enough to be in one of them
_KEPT = 32


class Programme(NamedTuple):
    """The joint `lifts` makes its `moves` while the joint `of` goes one `way`, by as much as they take time."""

    cam: str
    of: str
    lifts: str
    moves: Moves
    way: float


class Made(NamedTuple):
    seated: Seated
    dwell: float  # added to the moves, to make a turn
    programme: Programme  # as it is made: with that dwell, and without its rounding


def _jet(moves: Moves, time: Array, start: float, end: float) -> Jet:
    """With the acceleration that it has between `start` and `end`, even at those."""
    position, speed, gain = moves._motion(time)
    hair = _INSIDE * moves._knots()[-1]
    for edge, inward in ((start, hair), (end, -hair)):
        if (there := np.abs(time - edge) < hair).any():
            near, farther = moves._motion(edge + inward * np.array([1.0, 2.0])).acceleration
            gain[there] = 2 * near - farther
    return Jet(position, speed, gain)


def _breaks(moves: Moves) -> list[float]:
    """Where the acceleration may jump."""
    starts = moves._knots()
    ramps = [
        start + share * move.duration
        for start, move in zip(starts, moves.moves, strict=False)
        if move.shape == "trapezoidal"
        for share in (move.ramp, 1 - move.ramp)
    ]
    return [*starts, *ramps]


class _Rig:
    """The mechanism without its lift cams, with a driver for the cam and for each lift, and all else held."""

    def __init__(
        self, bare: Linkage, cam: Pair, own: Programme, others: Sequence[Programme], held: Sequence[str]
    ) -> None:
        self._cam, self._own = cam, own
        self._lifts = {other.lifts: other for other in (own, *others) if (other.of, other.way) == (own.of, own.way)}
        self._lifts[own.lifts] = own
        strangers = {other.lifts: other.cam for other in others if other.lifts not in self._lifts}
        pairs = {pair.name: replace(pair, limits=None) for pair in bare.pairs}
        self._bare = replace(bare, pairs=tuple(pairs.values()))
        self._bare = replace(self._bare, loose=tuple(pair for pair in pairs.values() if not pair.reactions))
        self._bare = replace(self._bare, contacts=tuple(pair for pair in pairs.values() if pair.contact))
        joints = [name for name in dict.fromkeys([own.of, *self._lifts, *strangers, *held]) if name in pairs]
        state = mobility(self._driven([pairs[name] for name in joints]))
        if {own.of, own.lifts} & set(state.surplus):
            raise InputError(
                f"without the cam, '{own.of}' and '{own.lifts}' cannot each move on their own. "
                "Name the joint that turns the cam, and one that the follower moves"
            )
        joints = [name for name in joints if name not in state.surplus]
        while state.undriven and state.drivable:
            joints.append(state.drivable[0])
            state = mobility(self._driven([pairs[name] for name in joints]))
        self._order = _as_far_as(find_solving_order(self._driven([pairs[name] for name in joints])), cam.links)
        used = [drive.name for step in self._order.steps for drive in step.group.drives]
        if tied := [strangers[name] for name in used if name in strangers]:
            raise InputError(f"its follower is also moved by '{tied[0]}'. Give both lifts over the same joint, one way")
        if missing := [name for name in (own.of, own.lifts) if name not in used]:
            raise InputError(f"'{missing[0]}' moves neither the cam nor its follower. Name a joint that does")
        self.survey = self._surveyed(0.0)

    def _driven(self, pairs: Sequence[Pair]) -> Linkage:
        scope = copy.copy(self._bare.scope)
        drives = tuple(Drive(pair.name, pair, scope.new_coordinate()) for pair in pairs)
        return replace(self._bare, scope=scope, drives=drives)

    def _surveyed(self, duration: float) -> BranchSurvey:
        drivers = []
        for drive in self._order.linkage.drives:
            driver = Driver(
                name=drive.name, joint=drive.name, speed=self._own.way if drive.name == self._own.of else 0.0
            )
            drivers.append(
                replace(driver, motion=self._lifts[drive.name].moves) if drive.name in self._lifts else driver
            )
        return BranchSurvey(self._order, DriverPath(self._order.linkage, drivers, duration))

    def run(self, moves: Moves) -> str:
        """Returns what stops it, if anything does."""
        self.programme = self._lifts[self._own.lifts] = self._own._replace(moves=moves)
        duration = float(moves._knots()[-1])
        self.survey = self._surveyed(duration)
        stop = self.survey.reach(np.array([0.0, duration])).stop
        return "" if stop is None else stop.cause

    def at(self, time: Array, start: float = -math.inf, end: float = math.inf) -> Motion:
        drivers = self.survey.driver_path.drivers
        jets = [
            _jet(each.motion, time, start, end) if isinstance(each.motion, Moves) else each._at(time)
            for each in drivers
        ]
        return self.survey.evaluate(Jet(time, 1.0), jets, True, range(len(self._order.steps))).motion

    def turn(self, motion: Motion) -> Jet:
        """The follower's, about the cam."""
        series = (motion.value, motion.rate, motion.acceleration)
        return Jet(*(spread(part[self._cam.second] - part[self._cam.first], motion.rows) for part in series))

    def center(self, motion: Motion) -> Jet:
        """How far the follower's point has gone, in the cam's drawn axes."""
        return Jet(*(spread(part + 0j, motion.rows) for part in motion.parting(self._cam, self._cam.first, True)))

    def breaks(self) -> Array:
        end = self.survey.driver_path.duration
        used = [drive.name for step in self._order.steps for drive in step.group.drives]
        times = np.unique(
            [0.0, *(time for name in used if name in self._lifts for time in _breaks(self._lifts[name].moves))]
        )
        times = times[np.append(True, np.diff(times) > _ROUNDED * end / 100) & (times < end * (1 - _ROUNDED / 100))]
        return np.append(times, end)


def _as_far_as(order: SolvingOrder, links: set[int]) -> SolvingOrder:
    """What the follower drives has no say in the cam, even if it jams."""
    needed, steps = set(links), []
    for step in reversed(order.steps):
        if needed.intersection(step.group.links):
            needed |= step.group.needs
            steps.append(step)
    placed = needed | {0, *(link for step in steps for link in step.group.links)}
    linkage = order.linkage
    pairs, contacts = (
        tuple(pair for pair in some if pair.links <= placed) for some in (linkage.pairs, linkage.contacts)
    )
    return SolvingOrder(replace(linkage, pairs=pairs, contacts=contacts, loose=()), steps[::-1])


def _round_shape(rig: _Rig, tip: Tip, side: float, motion: Motion) -> Shape:
    """`side` is -1 where the follower is on the left."""
    offset, velocity, acceleration = rig.center(motion)
    path, radius = shape_of(tip.at + offset, velocity, acceleration), 0.0 if tip.groove else side * tip.radius
    return path._replace(point=path.point - radius * path.normal, speed=path.speed - radius * path.turning)


def _flat_shape(rig: _Rig, flat: Flat, side: float, motion: Motion) -> Shape:
    offset, velocity, acceleration = rig.center(motion)
    angle, omega, alpha = rig.turn(motion)
    normal = flat.normal * rotor(angle)
    tangent = 1j * normal
    reach, beside = dot(normal, offset), dot(tangent, offset)
    slope = beside + dot(normal, velocity) / omega
    gain = dot(normal, acceleration) + 2 * omega * dot(tangent, velocity) + alpha * beside - omega**2 * reach
    radius = reach + (gain - slope * alpha) / omega**2
    return Shape(flat.at + reach * normal + slope * tangent, side * tangent, side * radius * omega, omega)


def _as_a_turn(rig: _Rig, own: Programme, tip: Tip, units: tuple[bool, bool]) -> tuple[bool, float]:
    """Runs the rig through a whole turn if the moves are meant as one. Returns whether so, and the dwell added."""
    omega = abs(float(rig.turn(rig.at(np.zeros(1))).rate[0]))
    moves, heights = own.moves.moves, np.cumsum([move.travel for move in own.moves.moves])
    given, turn = float(own.moves._knots()[-1]), math.tau / omega if omega > 1e-9 else math.inf
    comes_back = abs(heights[-1]) <= _ROUNDED * np.abs(heights).max()
    if given > turn * (1 - _ROUNDED) and not comes_back and not tip.groove:
        raise InputError(
            f"its moves end {position_text(heights[-1], units[1])} from where they start, so the cam would have a "
            "step. Make their travels add up to zero"
        )
    if given > turn * (1 + _ROUNDED) and comes_back:
        raise InputError(
            f"its moves take {position_text(given, units[0])}, and one turn of the cam is "
            f"{position_text(turn, units[0])}. Shorten them"
        )
    if comes_back and math.isfinite(turn):
        dwell = turn - given if given < turn * (1 - _ROUNDED) else 0.0
        last = max((index for index, move in enumerate(moves) if move.travel), default=None)
        exact = [
            replace(
                move,
                duration=move.duration * (turn - dwell) / given,
                travel=move.travel - heights[-1] * (index == last),
            )
            for index, move in enumerate(moves)
        ]
        if not rig.run(Moves((*exact, Move(shape="dwell", duration=dwell)) if dwell else tuple(exact))):
            end = rig.at(np.array([turn]))
            gap = abs(rig.center(end).value[0]) / end.linkage.size
            if gap < 1e-7 and abs(abs(rig.turn(end).value[0]) - math.tau) < 1e-7:
                return True, dwell
    if cause := rig.run(own.moves):
        raise InputError(f"its lift is out of reach, since {cause}. Give less travel")
    return False, 0.0


def _side(rig: _Rig, tip: Tip, motion: Motion) -> float:
    """The follower is outside a cam that turns. One that slides pushes it the way of its greatest lift."""
    (offset, velocity, _), omega = rig.center(motion), rig.turn(motion).rate
    if tip.face is not None and not ((omega > 1e-9).all() or (omega < -1e-9).all()):
        raise InputError("a flat face needs a cam that keeps turning past it. Give the follower a radius, and no face")
    if tip.face is None and not (dot(velocity[1:], velocity[:-1]) > 1e-12 * np.abs(velocity).max() ** 2).all():
        raise InputError("its follower would stop on the cam, or go back. Draw it farther from the cam's axis")
    heights = cross(offset, velocity[0])
    side = omega[0] if abs(omega[0]) > 1e-9 else heights[np.abs(heights).argmax()] or 1.0
    return math.copysign(1.0, -side if tip.inside else side)


def _made(bare: Linkage, cam: Pair, tip: Tip, own: Programme, others: Sequence[Programme], held: Sequence[str]) -> Made:
    rig = _Rig(bare, cam, own, others, held)
    rotary = {pair.name: pair.rotary for pair in bare.pairs}
    is_closed, dwell = _as_a_turn(rig, own, tip, (rotary[own.of], rotary[own.lifts]))
    breaks = rig.breaks()
    motion = rig.at(np.interp(np.linspace(0, len(breaks) - 1, 64 * len(breaks)), np.arange(len(breaks)), breaks))
    side = _side(rig, tip, motion)
    follower: Follower = Round(tip.at, 0.0 if tip.groove else tip.radius)
    if tip.face is not None:
        outward = -1j * side * rig.center(motion).rate[0]
        normal = 1j * tip.face * math.copysign(1.0, dot(1j * tip.face, outward))
        follower = Flat(tip.at, normal, abs(outward / rig.turn(motion).rate[0]) or bare.size)

    def stretch(start: float, end: float) -> Stretch:
        def shape(time: Array) -> Shape:
            with np.errstate(all="ignore"):
                moved = rig.at(time, start, end)
                if isinstance(follower, Flat):
                    return _flat_shape(rig, follower, side, moved)
                return _round_shape(rig, tip, side, moved)

        return Stretch(shape, np.array([start, end]))

    boundary = Boundary([stretch(*ends) for ends in pairwise(breaks)], is_closed)
    boundary = boundary if side > 0 else boundary.reversed()
    course = course_of(whole(boundary), follower, boundary.size, tip.radius if tip.groove else None, side < 0)
    return Made(Seated(boundary, follower, course), dwell, rig.programme)


_known: dict[object, Made] = {}


def cam_for_lift(
    bare: Linkage, cam: Pair, tip: Tip, own: Programme, others: Sequence[Programme], held: Sequence[str]
) -> Made:
    """`bare` has all joints but the lift cams, and `cam` only needs its links and its point.

    `others` are the lifts of the other cams, and `held` the joints that have drivers.
    """
    ties = tuple(
        (pair.name, pair.first, pair.second, pair.at, pair.base, pair.slides, repr(pair.relations), pair.contact)
        for pair in bare.pairs
    )
    key = (ties, cam.first, cam.second, tip, own, tuple(others), tuple(held))
    if (made := _known.get(key)) is None:  # a sweep builds the same cam again and again
        if len(_known) >= _KEPT:
            _known.clear()
        with np.errstate(all="ignore"):
            made = _known[key] = _made(bare, cam, tip, own, others, held)
    return made
