"""Turns what the solver met along the way into warnings that a person can act on."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..errors import listing
from ..findings import Finding
from ..kinematics.branch_survey import Course, Stop, lining_up
from ..model.loads import Resistance
from ..model.mechanism import Mechanism
from ..vectors import Mask
from ..wording import position_text, rows_text

_NEAR_MISS = 5e-3


def _where(course: Course, u: float) -> str:
    path = course.path
    if path.lead is None:
        return f"{u:.6g} s"
    return position_text(u, course.plan.linkage.drives[path.lead].pair.rotary)


def _who(course: Course) -> str:
    return "The drivers" if course.path.lead is None else f"Driver '{course.path.drivers[course.path.lead].name}'"


def stopped(course: Course, stop: Stop, rows: Mask) -> Finding:
    drivers = [driver.name for driver in course.path.drivers if driver._moves or driver.start]
    if course.path.lead is None and stop.u < 0:
        return Finding(
            "unreachable",
            f"The drivers cannot get from the drawn pose to their start, because {stop.cause}. No row is reachable.",
            drivers,
        )
    path = course.path
    on_stop = abs(stop.u - path.visited[0]) <= 1e-3 * np.ptp(path.visited)
    fix = "It starts on that stop, so reverse the motion" if on_stop else "Shorten the travel"
    return Finding(
        "unreachable",
        f"{_who(course)} cannot pass {_where(course, stop.u)}, where {stop.cause}. "
        f"Unreachable: {rows_text(rows)}. {fix}, or change the mechanism.",
        drivers,
    )


def about_course(mechanism: Mechanism, course: Course) -> Iterator[Finding]:
    plan, path = course.plan, course.path
    if plan.indeterminate:
        yield (
            Finding(
                "indeterminate",
                f"Statics cannot decide the forces in {listing(plan.indeterminate)}, because these joints "
                "constrain the "
                "mechanism more than once. They are shared as between equally stiff joints on rigid links. "
                "Efforts do not depend on that, except through friction.",
                plan.indeterminate,
            )
        )
    low, high = max(path.low, course.low.u), min(path.high, course.high.u)
    for step, track in zip(plan.steps, course.tracks, strict=True):
        if track is None or track.slopes is None or plan.relaxed:
            continue
        links = plan.linkage.names(step.group.links)
        names = listing(links)
        if abs(step.clearance) <= plan.linkage.singular_clearance:
            yield (
                Finding(
                    "assumed_branch",
                    f"As drawn, {lining_up(plan, step)}, so the drawing does not say which way they go on. One way was "
                    "assumed: check the rotations, or draw the mechanism at another position.",
                    links,
                )
            )
        passed = sorted(b.change_point for b in track.bridges if b.end > low and b.start < high)
        if passed:
            places = ", ".join(_where(course, u) for u in passed[:4]) + (" and later" if len(passed) > 4 else "")
            yield (
                Finding(
                    "change_point",
                    f"{names} pass a change point at {places}. They are taken to keep moving smoothly, "
                    "though a real mechanism could switch branch there, and forces near it can be very large.",
                    links,
                )
            )
        size, u = np.abs(track.clearance), track.nodes[1:-1]
        dips = (
            (size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:]) & (size[1:-1] < _NEAR_MISS) & (u >= low) & (u <= high)
        )
        dips &= track.clearance[:-2] * track.clearance[2:] > 0
        if dips.any():
            yield (
                Finding(
                    "near_miss",
                    f"{names} just miss a singular pose at {_where(course, u[dips][0])}, and swing "
                    "sharply there. Peaks "
                    "may fall between rows. "
                    "If it is meant to be a change point, correct the lengths or raise the tolerance.",
                    links,
                )
            )
    rubs = any(pair.side_load and pair.side_load.is_friction for pair in plan.linkage.pairs)
    opposed = any(isinstance(load, Resistance) or load.one_way for load in mechanism.loads)
    if not (path.pace or path.surge):
        consequence = (
            "friction, resistances and one-way loads are zero" if rubs or opposed else "the forces are those at rest"
        )
        fix = " Give a driver a speed to analyse a motion." if path.drivers else ""
        yield Finding(
            "nothing_moves", f"Nothing moves, so {consequence}.{fix}", [driver.name for driver in path.drivers]
        )


def about_rows(
    singular: Mapping[str, Mask], locked: Mapping[str, Mask], wedges: Mapping[str, Mask]
) -> Iterator[Finding]:
    for cause, rows in singular.items():
        yield Finding("singular", f"Singular, with no forces: {rows_text(rows)}, where {cause}.")
    for joint, rows in locked.items():
        yield (
            Finding(
                "locked",
                f"Friction in '{joint}' locks the mechanism, whatever the effort: {rows_text(rows)}. "
                "Lower the friction, or improve the transmission angle.",
                [joint],
            )
        )
    for joint, rows in wedges.items():
        yield (
            Finding(
                "wedged",
                f"Friction in '{joint}' is enough to wedge it on {rows_text(rows)}. "
                "The forces given are those of free sliding.",
                [joint],
            )
        )
