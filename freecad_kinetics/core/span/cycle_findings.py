"""Says what was covered, where that is not the one turn that a reader would take it for."""

import math

from ..errors import listing
from ..findings import Finding
from ..kinematics.branch_survey import BranchSurvey
from ..laws.drivers import Driver
from ..wording import numeral
from .cycle import Cycle


def _extent(survey: BranchSurvey, lead: Driver) -> str:
    duration = survey.driver_path.duration
    if lead.motion is not None:
        return f"{numeral(duration)} s"
    turns = abs(lead.speed * duration + lead.acceleration * duration**2 / 2) / math.tau
    if math.isclose(turns, 1):
        return f"one turn of '{lead.name}'"
    return f"{numeral(turns)} turns of '{lead.name}' ({numeral(360 * turns, 8)}°, {numeral(duration)} s)"


def long_cycle(cycle: BranchSurvey, lead: Driver) -> Finding:
    return Finding("long_cycle", f"One whole cycle is analysed, which is {_extent(cycle, lead)}.", [lead.name])


def no_cycle(cycle: Cycle, lead: Driver) -> Finding:
    covered, culprits, tables, slips = cycle
    text = (
        f"There is no whole cycle within reason, as {listing(culprits)} would not be back at the start. "
        f"Only {_extent(covered, lead)} is analysed, so peaks, means and RMS values are of that alone. "
        f"Give a {'travel or a ' if lead.motion is None else ''}duration to choose what is covered."
    )
    if slips:
        text += " The rates nearly agree: if they are meant to, give them exactly, with pi in a formula."
    if tables:
        text += f" The table of {listing(tables)} ends there: if it is to start again, set 'repeat'."
    return Finding("part_cycle", text, [*culprits, *tables])


def not_whole_cycles(given: BranchSurvey, cycle: BranchSurvey, lead: Driver) -> Finding:
    count = given.driver_path.duration / cycle.driver_path.duration
    faults = "peaks may be missing, and means" if count < 1 else "means"
    text = (
        f"One whole cycle is {_extent(cycle, lead)}, and the analysis covers {numeral(count, 4)} times that. "
        f"So {faults} and RMS values are not those of the cycle. "
        "Give no travel or duration, or a multiple of the cycle."
    )
    return Finding("part_cycle", text, [lead.name])
