"""Finds the inertia forces of a formula's motion that the rows do not show."""

from collections.abc import Iterator

import numpy as np

from ..findings import Finding
from ..kinematics.driver_path import Path
from ..model.formula import Formula
from ..vectors import Array

_SMALLEST_JUMP = 1e-5  # of the range of the position, or of the speed
_NOISE = 1e-9  # in metres or radians, or those per second
_HALVINGS = 26  # of a sample's step: what changes within that is a jump
_MOST_SUSPECTS = 4096
_MOST_LISTED = 4


def about_jolts(path: Path, rows: Array) -> Iterator[Finding]:
    """`rows` are the times that were asked for. Tables and moves need no check, as their speed cannot jump."""
    for driver in path.drivers if path.duration else ():
        if not isinstance(driver.motion, Formula):
            continue
        jumps = {"position": _jumps(driver.motion, path.times, 0), "speed": _jumps(driver.motion, path.times, 1)}
        for quantity, instants in jumps.items():
            if instants:
                listed = ", ".join(instants[:_MOST_LISTED]) + (" and later" if len(instants) > _MOST_LISTED else "")
                yield (
                    Finding(
                        "jump",
                        f"The {quantity} of driver '{driver.name}' jumps at {listed}. The inertia force there is "
                        "unbounded, and is missing from the rows and their peaks. Give a smooth motion to include it.",
                        [driver.name],
                    )
                )
        if any(jumps.values()):
            continue
        sampled, shown = (np.abs(driver.motion._motion(times)[2]) for times in (path.times, rows))
        if sampled.max() > 2 * shown.max() + _NOISE:
            yield (
                Finding(
                    "missed_peak",
                    f"Driver '{driver.name}' accelerates hardest near {path.times[sampled.argmax()]:.4g} "
                    "s, and no row has "
                    "even half of that, so the peaks of the forces are too low. Give more positions.",
                    [driver.name],
                )
            )


def _jumps(motion: Formula, times: Array, order: int) -> list[str]:
    """The instants at which a derivative changes by more than the next one explains, however short the step."""
    values = motion._motion(times)[order]
    allowed = _SMALLEST_JUMP * (np.abs(values).max() if order else np.ptp(values)) + _NOISE
    starts, ends = times[:-1], times[1:]
    for _ in range(_HALVINGS):
        middles = (starts + ends) / 2
        starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
        before, after = motion._motion(starts), motion._motion(ends)
        explained = (ends - starts) * (before[order + 1] + after[order + 1]) / 2
        unexplained = np.abs(after[order] - before[order] - explained)
        # Right at a corner such as that of sqrt(time^2), the speed has no value. The position still has.
        unexplained[~np.isfinite(unexplained)] = np.inf if order else 0.0
        suspects = np.argsort(-unexplained)[: min(np.count_nonzero(unexplained > allowed), _MOST_SUSPECTS)]
        starts, ends = starts[suspects], ends[suspects]
        if not len(suspects):
            return []
    # A motion that is under way from the start is no jolt, as with a steady speed.
    return list(dict.fromkeys(f"{instant:.4g} s" for instant in np.sort(ends[starts > 0])))
