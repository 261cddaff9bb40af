"""Turns what the solver met along the way into warnings that a person can act on."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ..errors import listing
from ..exact.suspicion import nearly_special
from ..findings import Finding
from ..kinematics.branch_survey import BranchSurvey, Stop, lining_up
from ..kinematics.group_branch import GroupBranch
from ..kinematics.solving_order import SolvingOrder, Step
from ..laws.curves import Table
from ..laws.formula import Formula
from ..model.loads import Load, Resistance
from ..model.mechanism import Mechanism
from ..vectors import Array, Mask, least
from ..wording import (
    first_few,
    numeral,
    place_text,
    rows_text,
)

_NEAR_MISS = 5e-3  # a clearance that is warned of
# Clearances that rounding could have left of a change point, or that a run which is cut short there ends at.
_ALWAYS_TIGHT, _NEVER_TIGHT = 0.12, 0.4
_WIDEST_MISS = 2e-3  # metres


def where(survey: BranchSurvey, parameter: float, is_rough: bool = False) -> str:
    driver_path = survey.driver_path
    if driver_path.lead is None:
        return f"{numeral(parameter, 4) if is_rough else numeral(parameter)} s"
    pair = survey.solving_order.linkage.drives[driver_path.lead].pair
    return place_text(pair.name, parameter, pair.rotary, is_rough)


def _who(survey: BranchSurvey) -> str:
    drivers, lead = survey.driver_path.drivers, survey.driver_path.lead
    return "The drivers" if lead is None else f"Driver '{drivers[lead].name}'"


def stopped(survey: BranchSurvey, stop: Stop, rows: Mask) -> Finding:
    drivers = [driver.name for driver in survey.driver_path.drivers if driver._moves or driver.start]
    if survey.driver_path.lead is None and stop.parameter < 0:
        return Finding(
            "unreachable",
            f"The drivers cannot get from the drawn pose to their start, because {stop.cause}. No row is reachable. "
            "Their motions count from the drawn pose, and not from the origin.",
            drivers,
        )
    driver_path = survey.driver_path
    on_stop = abs(stop.parameter - driver_path.visited[0]) <= 1e-3 * np.ptp(driver_path.visited)
    growth = " Forces can grow without bound towards there." if stop.dead_center and not on_stop else ""
    fix = "It starts on that stop, so reverse the motion" if on_stop else "Shorten the travel"
    return Finding(
        "unreachable",
        f"{_who(survey)} cannot pass {where(survey, stop.parameter)}, where {stop.cause}. "
        f"Unreachable: {rows_text(rows)}. {fix}, or change the mechanism.{growth}",
        drivers,
    )


def about_survey(mechanism: Mechanism, survey: BranchSurvey) -> Iterator[Finding]:
    solving_order, driver_path = survey.solving_order, survey.driver_path
    yield from solving_order.linkage.findings
    yield from _about_rounding(survey)
    yield from about_redundancy(solving_order)
    if not solving_order.relaxed:
        for step, branch in zip(solving_order.steps, survey.branches, strict=True):
            if branch is not None and branch.slopes is not None:
                yield from _about_branch(survey, step, branch)
    if not (driver_path.pace or driver_path.surge):
        yield _nothing_moves(mechanism)


def about_redundancy(solving_order: SolvingOrder) -> Iterator[Finding]:
    if solving_order.indeterminate:
        text = (
            f"Statics cannot decide the forces in {listing(solving_order.indeterminate)}, because these joints "
            "constrain the mechanism more than once. They are shared as between equally stiff joints on rigid links. "
            "Efforts do not depend on that, except through friction."
        )
        yield Finding("indeterminate", text, solving_order.indeterminate)


def _is_tight(step: Step, branch: GroupBranch | None) -> bool:
    clearance = abs(step.clearance) if branch is None else least(np.abs(branch.clearance))
    if clearance > _NEVER_TIGHT:
        return False
    # Two arms of length L that miss lining up by d stand at an angle of 2·√(d/L).
    return clearance < _ALWAYS_TIGHT or step.dyad is None or clearance**2 < 4 * _WIDEST_MISS / min(step.group.scales)


def _about_rounding(survey: BranchSurvey) -> Iterator[Finding]:
    """Lengths are only looked into where the links come near a singular pose."""
    solving_order, linkage = survey.solving_order, survey.solving_order.linkage
    tight = [
        link
        for step, branch in zip(solving_order.steps, survey.branches, strict=True)
        if step.group.loops and _is_tight(step, branch)
        for link in step.group.links
    ]
    # With no driver, a linkage that rounding has made rigid passes for a structure.
    may_be_redundant = bool(solving_order.relaxed or (tight and not linkage.drives))
    if (tight or may_be_redundant) and (finding := nearly_special(linkage, linkage.names(tight), may_be_redundant)):
        yield finding


def about_change_points(links: Sequence[str], places: Sequence[str]) -> Finding:
    text = (
        f"{listing(links)} pass a change point at {first_few(places)}. They are taken to keep moving smoothly, "
        "though a real mechanism could switch branch there, and forces near it can be very large."
    )
    return Finding("change_point", text, links)


def _about_branch(survey: BranchSurvey, step: Step, branch: GroupBranch) -> Iterator[Finding]:
    """Of a group that had to be followed step by step."""
    linkage, driver_path = survey.solving_order.linkage, survey.driver_path
    low, high = max(driver_path.low, survey.low.parameter), min(driver_path.high, survey.high.parameter)
    links = linkage.names(step.group.links)
    if abs(step.clearance) <= linkage.singular_clearance:
        text = (
            f"As drawn, {lining_up(survey.solving_order, step)}, so the drawing does not say which way they go on. "
            "One way was assumed: check the rotations, or draw the mechanism at another position."
        )
        yield Finding("assumed_branch", text, links)
    passed = sorted(bridge.change_point for bridge in branch.bridges if bridge.end > low and bridge.start < high)
    if passed:
        yield about_change_points(links, [where(survey, parameter) for parameter in passed])
    # Between two nodes that all but coincide, round-off would pass for a dip.
    apart = np.append(True, np.diff(branch.nodes) > 1e-8 * np.ptp(branch.nodes))
    nodes = branch.nodes[apart]
    misses = _dips(nodes, branch.clearance[apart], _NEAR_MISS, low, high)
    if misses.size:
        text = (
            f"{listing(links)} just miss a singular pose at {where(survey, nodes[misses[0]])}, and swing "
            "sharply there. Peaks may fall between rows. If it is meant to be a change point, correct the lengths."
        )
        yield Finding("near_miss", text, links)


def _dips(nodes: Array, clearance: Array, below: float, low: float, high: float) -> NDArray[np.intp]:
    """The nodes from `low` to `high` where the clearance is at a least size, and keeps its sign."""
    size = np.abs(clearance)
    dips = (size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:]) & (size[1:-1] < below)
    dips &= (nodes[1:-1] >= low) & (nodes[1:-1] <= high) & (clearance[:-2] * clearance[2:] > 0)
    return np.flatnonzero(dips) + 1


def _goes_by_time(load: Load) -> bool:
    return isinstance(load.magnitude, Table | Formula) and load.magnitude.of is None


def _nothing_moves(mechanism: Mechanism) -> Finding:
    rubs = any(pair.side_load and pair.side_load.is_friction for pair in mechanism._linkage.pairs)
    opposed = any(isinstance(load, Resistance) or load.one_way for load in mechanism.loads)
    if rubs or opposed:
        text = "Nothing moves, so friction, resistances and one-way loads are zero."
    else:
        text = "Nothing moves, so the forces are those at rest."
    if mechanism.drivers:
        text += " Give a driver a speed to analyse a motion."
    timed = [load.name for load in mechanism.loads if _goes_by_time(load)]
    if timed and mechanism.settings.duration is None:
        text += f" Give a duration to see {listing(timed)} at more than the first instant."
    return Finding("nothing_moves", text, [driver.name for driver in mechanism.drivers])


def about_rows(
    singular: Mapping[str, Mask],
    links_by_cause: Mapping[str, Sequence[str]],
    locked: Mapping[str, Mask],
    wedges: Mapping[str, Mask],
) -> Iterator[Finding]:
    for cause, rows in singular.items():
        yield Finding(
            "singular", f"Singular, with no forces: {rows_text(rows)}, where {cause}.", links_by_cause.get(cause, ())
        )
    for joint, rows in locked.items():
        text = (
            f"Friction in '{joint}' locks the mechanism, whatever the effort: {rows_text(rows)}. "
            "Lower the friction, or improve the transmission angle."
        )
        yield Finding("locked", text, [joint])
    for joint, rows in wedges.items():
        text = (
            f"Friction in '{joint}' is enough to wedge it on {rows_text(rows)}. "
            "The forces given are those of free sliding."
        )
        yield Finding("wedged", text, [joint])
