"""What the survey learnt about one group, and how to solve the group anywhere along it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..equations.motion import Motion
from ..vectors import Array, Jet, Mask, Rows, greatest, spread
from .closing import newton
from .group import Closure, Given
from .solving_order import Step


class Bridge(NamedTuple):
    """A short stretch across a change point, where the loop equations lose their digits.

    `curve` is the polynomial in the path's parameter that has the free coordinates' exact values,
    slopes and curvatures at both ends.
    """

    start: float
    end: float
    change_point: float
    curve: Any


class Solved(NamedTuple):
    closure: Closure | None
    clearance: Rows
    bridged: Mask | None = None


@dataclass
class GroupBranch:
    """The assembly branch that a group takes, on `nodes` of the parameter of the drivers' path."""

    nodes: Array
    values: Array  # of each free coordinate at each node; rotations are continuous
    clearance: Array
    slopes: Array | None = None  # only where there is no closed form to use instead
    bridges: list[Bridge] = field(default_factory=list)
    may_wrap: bool = True  # False where it is known that no rotation comes near half a turn

    @cached_property
    def _guess(self) -> Any:
        from scipy.interpolate import CubicHermiteSpline  # noqa: PLC0415 - slow to import, and seldom needed

        return CubicHermiteSpline(self.nodes, self.values, self.slopes, axis=1)

    def _closed_form(self, step: Step, motion: Motion, parameter: Array) -> tuple[list[Rows], dict[int, Rows]]:
        assert step.dyad is not None
        sign: Rows = math.copysign(1.0, self.clearance[0])
        if self.bridges:
            sign = np.sign(self.clearance[np.searchsorted(self.nodes[:-1], parameter)])
        values, turns = step.dyad.solve(step.group, motion, sign)
        for index in range(len(turns)):
            if self.may_wrap and greatest(np.abs(self.values[index])) > 2.5:
                near = np.interp(parameter, self.nodes, self.values[index])
                values[index] = values[index] + math.tau * np.rint((near - values[index]) / math.tau)
        return values, turns

    def solve(self, step: Step, motion: Motion, parameter_jet: Jet, with_rates: bool) -> Solved:
        group, parameter = step.group, parameter_jet.value
        bridged = self._bridged(parameter) if self.bridges else None
        failed = turns = given = None
        if step.dyad is not None:
            values, turns = self._closed_form(step, motion, parameter)
        else:
            refined, converged = newton(group, motion, self._guess(parameter), bridged)
            values = list(refined)
            failed = ~converged if bridged is None else ~(converged | bridged)
        if bridged is not None:
            turns = None
            given = self._bridge(values, bridged, parameter_jet)
        group.set_coordinates(motion, values, turns)
        group.place(motion)
        closure = group.closure(motion)
        if with_rates:
            group.differentiate(motion, closure, given)
        clearance = closure.jacobian.clearance
        return Solved(closure, clearance if failed is None else np.where(failed, 0.0, clearance), bridged)

    def _bridged(self, parameter: Array) -> Mask | None:
        rows: Mask = np.logical_or.reduce(
            [(parameter > bridge.start) & (parameter < bridge.end) for bridge in self.bridges]
        )
        return rows if rows.any() else None

    def _bridge(self, values: list[Rows], rows: Mask, parameter_jet: Jet) -> Given:
        parameter, rate, acceleration = (spread(part, len(rows))[rows] for part in parameter_jet)
        curves = np.empty((3, len(values), len(parameter)))
        for bridge in self.bridges:
            inside = (parameter > bridge.start) & (parameter < bridge.end)
            if inside.any():
                for order in range(3):
                    curves[order][:, inside] = bridge.curve(parameter[inside], order).T
        coordinates, slopes, curvatures = curves
        for value, coordinate in zip(values, coordinates, strict=True):
            value[rows] = coordinate
        return Given(rows, slopes * rate, slopes * acceleration + curvatures * rate**2)


def solve_near(step: Step, motion: Motion, guess: Array) -> Solved:
    """On the branch of a guess of the free coordinates, with rates."""
    group, turns, converged = step.group, None, True
    if step.dyad is None:
        refined, converged = newton(group, motion, guess)  # type: ignore[assignment]
        values = list(refined)
    else:
        group.set_coordinates(motion, list(guess))
        values, turns = step.dyad.solve(group, motion, np.sign(group.closure(motion).jacobian.clearance))
        for index in range(len(turns)):
            values[index] = values[index] + math.tau * np.rint((guess[index] - values[index]) / math.tau)
    group.set_coordinates(motion, values, turns)
    group.place(motion)
    closure = group.closure(motion)
    group.differentiate(motion, closure)
    return Solved(closure, closure.jacobian.clearance * converged)


def solve_directly(step: Step, motion: Motion, with_rates: bool) -> Solved:
    """A group with no loop to close; or any group in its drawn pose."""
    group = step.group
    group.set_coordinates(motion, [np.zeros(motion.rows) for _ in group.free])
    group.place(motion)
    closure = group.closure(motion) if group.loops else None
    if with_rates:
        group.differentiate(motion, closure)
    return Solved(closure, 1.0 if closure is None else closure.jacobian.clearance)
