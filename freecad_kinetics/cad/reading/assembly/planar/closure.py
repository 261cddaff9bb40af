"""Closes a pose that was saved slightly open, keeping each part's own lengths."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .....core.errors import refusal
from .....core.vectors import Array, cross, dot
from ....host.geometry import MM
from ...parts.tree import FRAME
from ..structure.connections import Connection
from .reduction import Held, Reduction, ties_of


class _Equation(NamedTuple):
    """Lengths are over the size."""

    held: Held
    residual: float
    slopes: tuple[list[float], list[float]]  # by x, y and rotation of either body


def _equations(
    held: Held, poses: dict[str, tuple[complex, float]], middle: complex, size: float
) -> Iterator[_Equation]:
    kind, a, b, value = held.tie
    (shift_a, turn_a), (shift_b, turn_b) = (poses[body] for body in held.bodies)
    if kind == "lock":
        yield _Equation(held, turn_b - turn_a - value.real, ([0, 0, -1], [0, 0, 1]))
        return
    arm_a, arm_b = (a - middle) / size * np.exp(1j * turn_a), (b - middle) / size * np.exp(1j * turn_b)
    gap = shift_b + arm_b - shift_a - arm_a
    normals = {"pin": [1 + 0j, 1j], "slot": [1j * value * np.exp(1j * turn_a)], "rod": [gap / (abs(gap) or 1.0)]}
    lever = arm_a + gap if kind == "slot" else arm_a
    wanted = value.real / size if kind == "rod" else 0.0
    for normal in normals[kind]:
        by_first = [-normal.real, -normal.imag, -cross(lever, normal)]
        by_second = [normal.real, normal.imag, cross(arm_b, normal)]
        yield _Equation(held, dot(normal, gap) - wanted, (by_first, by_second))


def close(reduction: Reduction, size: float) -> float:
    """Move the bodies as little as possible until their ties hold. Returns the gap that remains, in metres."""
    ties = [held for pair in reduction.pairs for held in pair]
    moving = [body for body in reduction.bodies.members if body != FRAME]
    column = {body: 3 * index for index, body in enumerate(moving)}
    middle, span = (ties[0].tie.b if ties else 0j), size * MM
    unknowns = np.zeros(3 * len(moving))
    for _ in range(12):
        poses = {body: (complex(*unknowns[at : at + 2]), float(unknowns[at + 2])) for body, at in column.items()}
        poses[FRAME] = (0j, 0.0)
        equations = [equation for held in ties for equation in _equations(held, poses, middle, span)]
        residuals = np.array([equation.residual for equation in equations])
        remaining = float(np.abs(residuals).max(initial=0.0))
        if remaining < 1e-13:
            break
        unknowns = unknowns - _least_step(equations, column, residuals)
    if unknowns.any():
        for body in moving:
            shift, turn = poses[body]
            reduction.bodies.move(body, reduction.plane.motion(middle, middle + shift * span, turn))
        reduction.pairs = [ties_of(reduction.bodies, _connections(pair), reduction.plane) for pair in reduction.pairs]
    if remaining > 1e-4 or np.abs(unknowns[2::3]).max(initial=0.0) > 0.35:
        worst = equations[int(np.argmax(np.abs(residuals)))].held
        raise refusal(
            "open_joint",
            f"Joint '{worst.connection.label}' cannot be closed near the saved pose: "
            "the parts' lengths do not fit. "
            + (
                "Move the parts until they do, or take that joint away."
                if worst.connection.origin
                else "Solve the assembly in FreeCAD, and correct the joints that it reports."
            ),
            [worst.connection.label],
        )
    return remaining * span


def _connections(pair: list[Held]) -> list[Connection]:
    return list({id(held.connection): held.connection for held in pair}.values())


def _least_step(equations: list[_Equation], column: dict[str, int], residuals: Array) -> Array:
    from scipy import sparse  # noqa: PLC0415 - slow to import, and a closed pose needs none of it
    from scipy.sparse.linalg import spsolve  # noqa: PLC0415

    slopes = sparse.lil_matrix((len(equations), 3 * len(column)))
    for row, equation in enumerate(equations):
        for body, by_body in zip(equation.held.bodies, equation.slopes, strict=True):
            if body in column:
                for offset, slope in enumerate(by_body):
                    slopes[row, column[body] + offset] = slope
    slopes = slopes.tocsr()
    # Slight damping picks the shortest step, and copes with redundant ties.
    return np.asarray(
        slopes.T @ spsolve((slopes @ slopes.T + 1e-10 * sparse.identity(len(equations))).tocsc(), residuals)
    )
