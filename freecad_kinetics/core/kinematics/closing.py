"""Closing a group's loops: in closed form where there is one loop, and otherwise by Newton's method."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ..equations.motion import Motion
from ..vectors import Array, Mask, Rows, add, cross, spread, times, total, vector
from .group import Group, Term

_MOST_ITERATIONS = 10
_LONGEST_STEP = 0.5
_ZERO = np.complex128(0)  # added to a Python number, so that dividing by zero gives infinity and does not raise

# The free coordinates, and the turn of each one that is a rotation.
Roots: TypeAlias = tuple[list[Rows], list[Rows]]
_Solver: TypeAlias = Callable[[Rows, Rows, Rows, Rows], Roots]


def _square(z: Rows) -> Rows:
    x, y = z.real, z.imag
    return x * x + y * y


def _root(value: Rows) -> Rows:
    # Past a dead centre there is no root. Zero keeps the row finite, and shows as no clearance.
    return np.sqrt(np.maximum(value, 0.0))


def _angle(turn: Rows) -> Rows:
    return np.arctan2(turn.imag, turn.real)


def _two_arms(first: Rows, second: Rows, reach: Rows, sign: Rows) -> Roots:
    """first·E₁ + second·E₂ = reach: the triangle of a dyad with three pins."""
    length, first_square = _square(reach), _square(first)
    along = 0.5 * (length + (first_square - _square(second)))
    across = _root(first_square * length - along * along)
    arm = reach * vector(along / length, times(across, -sign) / length)
    turns = [arm * (1 / first), (reach - arm) * (1 / second)]
    return [_angle(turn) for turn in turns], turns


def _arm_and_guide(arm: Rows, axis: Rows, reach: Rows, sign: Rows) -> Roots:
    """arm·E + s·axis = reach: a rod whose far end runs on a guide."""
    local = times(reach, 1 / axis)
    along = times(_root(_square(arm) / _square(axis) - local.imag**2), -sign)
    turn = vector(along, local.imag) * (axis / arm)
    return [_angle(turn), local.real - along], [turn]


def _swinging_guide(arm: Rows, axis: Rows, reach: Rows, sign: Rows) -> Roots:
    """(arm + s·axis)·E = reach: a slotted lever."""
    local = arm / axis
    along = _root(_square(reach) / _square(axis) - local.imag**2) * -sign
    turn = reach / (vector(along, local.imag) * axis)
    return [_angle(turn), along - local.real], [turn]


def _two_guides(first: Rows, second: Rows, reach: Rows, _sign: Rows) -> Roots:
    """s₁·first + s₂·second = reach."""
    reciprocal = np.float64(1) / cross(first, second)
    return [cross(reach, second) * reciprocal, cross(first, reach) * reciprocal], []


class Dyad(NamedTuple):
    """One loop whose sides fall into those of each free coordinate, and those that are known."""

    solver: _Solver
    sides: list[list[tuple[Term, float]]]  # for each free coordinate: its terms and their weights
    fixed: list[Term]

    def solve(self, group: Group, motion: Motion, sign: Rows) -> tuple[list[Rows], dict[int, Rows]]:
        """The root whose clearance has `sign`. Rotations come out between -π and π."""
        group.set_coordinates(motion, [0.0, 0.0])
        gap = group.known_gap(motion, group.loops[0])
        if self.fixed:
            gap = add(gap, total(_value(motion, term) for term in self.fixed))
        for curve in group.loops[0].curved:
            gap = add(gap, curve.value(motion))
        first = _side(motion, self.sides[0], group.is_rotation(group.free[0]))
        second = _side(motion, self.sides[1], group.is_rotation(group.free[1]))
        values, turns = self.solver(first + _ZERO, second + _ZERO, -spread(gap, motion.rows), sign)
        return values, dict(zip(group.free, turns, strict=False))


def _value(motion: Motion, term: Term) -> Rows:
    side = motion.turned(term.link, term.vector)
    return side if term.slide is None else times(side, motion.value[term.slide])


def _side(motion: Motion, terms: list[tuple[Term, float]], is_rotation: bool) -> Rows:
    """The arm that a free rotation turns, or the axis that a free slide runs along."""
    side: Rows = 0.0
    for term, weight in terms:
        side = add(side, _value(motion, term) if is_rotation else times(motion.turned(term.link, term.vector), weight))
    return side


def as_dyad(group: Group) -> Dyad | None:
    """The closed form of a group, unless it has several loops or gears, racks or cams entangle its one loop."""
    if len(group.loops) != 1:
        return None
    for curve, _ in group.loops[0].curved:
        if any(curve.coordinate in follows or curve.link in follows for follows in group.follows):
            return None
    terms = group.loops[0].terms
    sides: list[list[tuple[Term, float]]] = []
    for free, follows in zip(group.free, group.follows, strict=True):
        turned = [(term, follows[term.link]) for term in terms if term.link in follows]
        slid = [(term, follows[term.slide]) for term in terms if term.slide in follows]
        if group.is_rotation(free):
            if slid or any(weight != 1 for _, weight in turned):
                return None
        elif turned:
            return None
        sides.append(turned or slid)
    rotations = sum(map(group.is_rotation, group.free))
    first, second = {term for term, _ in sides[0]}, {term for term, _ in sides[1]}
    if not rotations:
        return Dyad(_two_guides, sides, terms)
    if rotations == 2:
        if first & second:
            return None
        return Dyad(_two_arms, sides, [term for term in terms if term not in first and term not in second])
    if first & second and not second <= first:
        return None
    solver = _swinging_guide if second <= first else _arm_and_guide
    return Dyad(solver, sides, [term for term in terms if term not in first])


def newton(group: Group, motion: Motion, guess: Array, skip: Mask | None = None) -> tuple[Array, Mask]:
    """Refine a guess of the free coordinates on all rows at once. Also returns the rows that converged."""
    units = np.array(group.units)[:, None]
    known = [group.known_gap(motion, loop) for loop in group.loops]
    # Convergence is quadratic, so after a step this small only round-off remains.
    small = motion.linkage.round_off**0.5
    values = guess
    for _ in range(_MOST_ITERATIONS):
        group.set_coordinates(motion, list(values))
        closure = group.closure(motion)
        gaps = [
            spread(add(gap, total(swing.values())), motion.rows)
            for gap, swing in zip(known, closure.swings, strict=True)
        ]
        step = np.array(closure.jacobian.close(gaps))
        length = np.abs(step / units).max(axis=0)
        converged = length <= small * np.maximum(1.0, 1e-4 * np.abs(values / units).max(axis=0))
        if converged.all():
            return values + step, converged
        step *= np.minimum(1.0, _LONGEST_STEP / length)
        values = values + np.where(np.isfinite(step), step, 0.0)
        if skip is not None and (converged | skip).all():
            break
    return values, converged
