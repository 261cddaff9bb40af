"""The analysis of a mechanism that is let go, or left to settle."""

import math
from functools import partial

import numpy as np

from ..equations.mobility import Mobility, mobility, require_one_driver_for_each_freedom
from ..errors import listing, refusal
from ..findings import Finding, Remedy
from ..kinematics.driver_path import DriverPath
from ..kinematics.solving_order import require_needed_cams
from ..laws.drivers import is_automatic
from ..model.mechanism import Mechanism
from ..progress import checkpoint
from ..results.peaks import peak_size
from ..results.result import Result
from ..results.run_findings import about_redundancy, about_rows
from ..rows.choosing import Filled, rows_to_match, watched_columns
from ..rows.converged import Watched, converge_on
from ..slips.checks import about_slips
from ..span.reach import endless_stroke
from ..span.runs import direction_of, limits_of, time_to_cover
from ..span.time_span import own_duration
from ..touching.checks import about_cams_let_go
from ..vectors import Array
from .equations.charts import Freedoms, unit_of
from .equations.terms import System
from .filling import FreeTable
from .moving import FreeMotion
from .resting import Resting
from .starting import start_of

_MOST_AUTOMATIC_ROWS = 7201  # each is solved on its own
_MOST_SAMPLES = 20_000


def free_mobility(mechanism: Mechanism) -> Mobility | None:
    """None if the drivers leave nothing free, or nothing is to be let go."""
    if not mechanism.settings._lets_go:
        return None
    state = mobility(mechanism._linkage)
    if state.surplus or len(state.drivable) < state.undriven:
        require_one_driver_for_each_freedom(mechanism._linkage, state._replace(undriven=0) if state.surplus else state)
    return state if state.undriven else None


def _duration(mechanism: Mechanism) -> float:
    settings, lead = mechanism.settings, mechanism._lead
    if settings.positions == 1:
        return 0.0
    if settings.mode == "rest" and lead is None and not any("time" in load._variables for load in mechanism.loads):
        return 0.0
    if settings.duration is not None:
        return settings.duration
    if lead is not None and lead.motion is not None:
        return own_duration(mechanism, settings)
    if lead is not None and settings.travel is not None:
        return time_to_cover(lead, settings.travel)
    if settings.mode == "free":
        text = "Analysis: a free motion needs a duration. Give how long it is to run."
        raise refusal("needs_duration", text, remedies=[Remedy("duration", 1.0)])
    if lead is None:
        return 0.0
    pair = mechanism._linkage.pair(lead._subject)
    room = abs(limits_of(pair)[direction_of(lead) > 0] - lead.start)
    if not (pair.rotary or math.isfinite(room)):
        raise endless_stroke(lead, mechanism._linkage.size)
    return time_to_cover(lead, min(room, math.tau) if pair.rotary else room)


def _filled(history: FreeMotion | Resting, time: Array) -> Filled:
    table = FreeTable(history, time)
    reached = int(time.searchsorted(history.end + 1e-9 * history.duration, "right"))
    for start in table.fill(reached):
        checkpoint(start, reached)
    return Filled(table, table.finish(), None)


def _rows(history: FreeMotion | Resting, count: int) -> Filled:
    return _filled(history, np.linspace(0, history.duration, count if history.duration else 1))


def _speeds(mechanism: Mechanism, history: FreeMotion | Resting, sampled: Filled) -> list[Watched]:
    """Of the joints that move. With impacts, the greatest are in the list of those, and no row could have them."""
    if mechanism.settings.mode != "free" or history.impacts:
        return []
    pairs = history.system.freedoms.joints
    speeds = [peak_size(sampled.columns[f"{pair.name}.velocity"]) / unit_of(pair, mechanism._linkage) for pair in pairs]
    least = 1e-6 * max(history.pace, *speeds)
    return [Watched(f"{pair.name}.velocity", 0.0) for pair, speed in zip(pairs, speeds, strict=True) if speed > least]


def let_go(mechanism: Mechanism, state: Mobility, brief: bool) -> Result:
    linkage, settings = mechanism._linkage, mechanism.settings
    require_needed_cams(state)
    system = System(mechanism, Freedoms(linkage, state.undriven))
    start, duration = start_of(system), _duration(mechanism)
    history = (FreeMotion if settings.mode == "free" else Resting)(system, start, duration)
    samples = history.samples()
    is_resolved = len(samples) <= _MOST_SAMPLES
    sampled = _filled(history, samples[:: math.ceil(len(samples) / _MOST_SAMPLES)])
    filled = _rows(history, 361 if is_automatic(settings.positions) else settings.positions)
    about_count: list[Finding] = []
    if len(filled.columns["time"]) > 1 and history.end and not history.has_unbounded_forces:
        watched = watched_columns(mechanism, history.pace, with_power=False) + _speeds(mechanism, history, sampled)
        # The steps have resolved the motion, so there is no need to look between these samples.
        squares = np.array([sampled.columns[column.name] for column in watched]) ** 2
        true = converge_on(lambda _: squares, sampled.columns["time"], watched, {}, rounds=0)
        if not is_resolved or history.end < duration:
            true = true._replace(rms=true.rms * np.nan)
        filled, about_count = rows_to_match(
            mechanism, true, watched, filled, partial(_rows, history), _MOST_AUTOMATIC_ROWS, brief
        )
    table = filled.table
    findings = [
        *history.findings(sampled.columns),
        *about_rows(table.singular, table.links_by_cause, table.locked, table.wedges),
        *_about_separation(sampled, history),
        *linkage.findings,
        *about_cams_let_go(mechanism, sampled.columns),
        *about_redundancy(start.chart.order),
    ]
    result = Result(
        mechanism, filled.columns, table.units, table.codes, findings, mechanism.drivers, False, impacts=history.impacts
    )
    if history.impacts:
        times = np.array([impact.time for impact in history.impacts])
        sides = _filled(history, np.union1d(np.nextafter(times, 0), times))
        result._at_impacts = Result(mechanism, sides.columns, table.units, sides.table.codes, (), (), False)
    return result._with_findings([*about_slips(result, DriverPath(linkage, mechanism.drivers, duration)), *about_count])


def _about_separation(sampled: Filled, history: FreeMotion | Resting) -> list[Finding]:
    """A free motion ends at the first, and has said so."""
    cams = [name for name, rows in sampled.table.separated.items() if rows.any()]
    if not cams or history.end < history.duration:
        return []
    text = (
        f"The follower leaves {listing(cams)}, which would have to pull. Press it on harder, or make the cam a groove."
    )
    return [Finding("separated", text, cams)]
