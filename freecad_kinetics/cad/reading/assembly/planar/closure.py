"""Measures how far a saved pose is from closed and planar, and closes it if that is not far."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .....core.errors import InputError, listing, refusal
from .....core.findings import Finding
from .....core.vectors import Array, cross, dot
from ....host.geometry import MM, length, line_angle
from ..structure.bodies import AXIAL_TYPES
from ..structure.connections import Connection, broken_reference
from ..structure.mates import MOST_TILT
from ..structure.tree import FRAME
from .reduction import Held, Reduction, locks, ties_of

# As fractions of the mechanism's size. A tilt alone opens joints along the normal, so more is allowed there.
_MOST_GAP = 0.01
_MOST_DEPTH = 0.05


def check_saved_pose(found: Reduction, joined: list[Connection], grounded: set[str], size: float) -> Iterator[Finding]:
    """Warnings for small faults. A large one raises."""
    plane = found.plane
    twisted: dict[str, None] = {}
    wide_open: dict[Any, str] = {}
    gaps, angles, tilts = [(0.0, "")], [(0.0, "")], [(0.0, "")]
    for one in joined:
        if grounded.issuperset(one.parts):
            continue
        label = one.obj.Label
        if one.twist:
            twisted[label] = None
        for misfit in (mate.misfit(*one.frames) for mate in one.mates):
            if (
                one.kind == "Fixed" and misfit.angle > MOST_TILT
            ):  # the parts still meet, and what the user sees is rigid
                twisted[label] = None
                continue
            within, depth = abs(plane.direction(misfit.gap)), abs(misfit.gap @ plane.normal)
            if within > _MOST_GAP * size or depth > _MOST_DEPTH * size or misfit.angle > MOST_TILT:
                if one.stale:
                    raise broken_reference(one.obj, one.stale)
                amount = f"{math.degrees(misfit.angle):.3g}°" if misfit.angle else f"{length(misfit.gap):.4g} mm"
                wide_open.setdefault(one.obj, amount)
            gaps.append((length(misfit.gap), label))
            angles.append((misfit.angle, label))
        if one.kind in (*AXIAL_TYPES, "Slider", "Distance") and len(set(found.bodies.of(one))) == 2:
            for frame in one.frames:
                tilt = line_angle(frame[:3, 2], plane.normal)
                tilts += [(off, label) for off in (tilt, math.pi / 2 - tilt) if off <= MOST_TILT]
    if wide_open:
        faults = ", and ".join(f"'{joint.Label}' is open by {amount}" for joint, amount in wide_open.items())
        raise refusal(
            "open_joint",
            f"Joint {faults} as saved, which is too far to close safely. Solve the assembly in FreeCAD and check that "
            "such a joint holds, or switch it off. To take its parts as rigid where they are, lock it.",
            [joint.Label for joint in wide_open],
            locks(list(wide_open), joined),
        )
    (tilt, tilted), (gap, opened), (angle, bent) = max(tilts), max(gaps), max(angles)
    if twisted:
        yield (
            Finding(
                "twisted_joint",
                f"Saved at an angle to what the joint asks for, and taken as saved: {listing(twisted)}. "
                "Solving would turn the parts.",
                twisted,
            )
        )
    if tilt > 1e-4:
        yield (
            Finding(
                "pose_corrected",
                f"The saved pose is up to {math.degrees(tilt):.2g}° out of plane, at '{tilted}'. "
                "It was projected onto the plane.",
                [tilted],
            )
        )
    if gap > 1e-5 * size:
        yield (
            Finding(
                "pose_corrected",
                f"The saved pose is open by up to {gap:.2g} mm, at '{opened}'. "
                "It was closed, keeping each part's own lengths.",
                [opened],
            )
        )
    if angle > max(1e-4, 2 * tilt):
        yield Finding(
            "pose_corrected",
            f"The saved pose is bent by up to {math.degrees(angle):.2g}°, at '{bent}'. It was straightened.",
            [bent],
        )


def _equations(
    held: Held, poses: dict[str, tuple[complex, float]], middle: complex, size: float
) -> Iterator[tuple[float, list[float], list[float]]]:
    """Each residual, with its slopes by x, y and rotation of either body. Lengths are over the size."""
    kind, a, b, value = held.tie
    (shift_a, turn_a), (shift_b, turn_b) = (poses[body] for body in held.bodies)
    if kind == "lock":
        yield turn_b - turn_a - value.real, [0, 0, -1], [0, 0, 1]
        return
    arm_a, arm_b = (a - middle) / size * np.exp(1j * turn_a), (b - middle) / size * np.exp(1j * turn_b)
    gap = shift_b + arm_b - shift_a - arm_a
    normals = {"pin": [1 + 0j, 1j], "slot": [1j * value * np.exp(1j * turn_a)], "rod": [gap / (abs(gap) or 1.0)]}
    for normal in normals[kind]:
        lever = arm_a + gap if kind == "slot" else arm_a
        yield (
            dot(normal, gap) - (value.real / size if kind == "rod" else 0.0),
            [-normal.real, -normal.imag, -cross(lever, normal)],
            [normal.real, normal.imag, cross(arm_b, normal)],
        )


def close(found: Reduction, size: float) -> float:
    """Move the bodies as little as possible until their ties hold. Returns the gap that remains, in metres."""
    ties = [held for pair in found.pairs for held in pair]
    moving = [body for body in found.bodies.members if body != FRAME]
    column = {body: 3 * index for index, body in enumerate(moving)}
    middle, span = (ties[0].tie.b if ties else 0j), size * MM
    unknowns = np.zeros(3 * len(moving))
    for _ in range(12):
        poses = {body: (complex(*unknowns[at : at + 2]), float(unknowns[at + 2])) for body, at in column.items()}
        poses[FRAME] = (0j, 0.0)
        equations = [(held.bodies, *equation) for held in ties for equation in _equations(held, poses, middle, span)]
        residuals = np.array([equation[1] for equation in equations])
        remaining = float(np.abs(residuals).max(initial=0.0))
        if remaining < 1e-13:
            break
        unknowns = unknowns - _least_step(equations, column, residuals)
    if unknowns.any():
        for body in moving:
            found.bodies.move(body, found.plane.motion(middle, middle + poses[body][0] * span, poses[body][1]))
        found.pairs = [
            ties_of(found.bodies, list({id(held.connection): held.connection for held in pair}.values()), found.plane)
            for pair in found.pairs
        ]
    if remaining > 1e-4 or np.abs(unknowns[2::3]).max(initial=0.0) > 0.35:
        worst = [held for held in ties for _ in _equations(held, poses, middle, span)][
            int(np.argmax(np.abs(residuals)))
        ]
        raise InputError(
            f"Joint '{worst.connection.obj.Label}' cannot be closed near the saved pose: "
            "the parts' lengths do not fit. "
            "Solve the assembly in FreeCAD, and correct the joints that it reports."
        )
    return remaining * span


def _least_step(equations: list[Any], column: dict[str, int], residuals: Array) -> Array:
    from scipy import sparse  # noqa: PLC0415 - slow to import, and a closed pose needs none of it
    from scipy.sparse.linalg import spsolve  # noqa: PLC0415

    slopes = sparse.lil_matrix((len(equations), 3 * len(column)))
    for row, (bodies, _, *parts) in enumerate(equations):
        for body, part in zip(bodies, parts, strict=True):
            for offset, slope in enumerate(part if body in column else ()):
                slopes[row, column[body] + offset] = slope
    slopes = slopes.tocsr()
    # Slight damping picks the shortest step, and copes with redundant ties.
    return np.asarray(
        slopes.T @ spsolve((slopes @ slopes.T + 1e-10 * sparse.identity(len(equations))).tocsc(), residuals)
    )
