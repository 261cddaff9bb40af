"""Likely slips in loads: where they act, and how their curves are read."""

import math
from collections.abc import Iterator

import numpy as np

from ..equations.scope import GROUND
from ..findings import Finding
from ..laws.curves import Table
from ..laws.formula import Formula
from ..laws.formula_features import has_falling_transitions
from ..model.joints import Slider
from ..model.loads import Force, Load, Resistance, Spring, TorsionSpring
from ..model.mechanism import Mechanism
from ..results.actions import links_motion
from ..results.letting_go import is_let_go
from ..results.peaks import peak_size
from ..results.result import Result
from ..vectors import Array, dot, greatest, least, spread
from ..wording import numeral, position_text
from .places import about_carrier, about_direction, about_eyes

_AT_DEAD_CENTER, _NEAR_DEAD_CENTER = math.radians(0.5), math.radians(25)
_MANY_ROWS = 1000  # on which ends that meet would show in the length


def about_loads(result: Result) -> Iterator[Finding]:
    for load in result.mechanism.loads:
        yield from _about_places(result.mechanism, load)
        yield from _about_values(result, load)
        if isinstance(load, Force):
            yield from about_direction(load._owner, load.name, load.angle)
        if isinstance(load, Spring):
            yield from _about_ends(result, load)
        if isinstance(table := load.magnitude, Table) and table.of and not load._goes_by_speed:
            yield from _about_positions(result, load, table, table.of)
        if isinstance(load.magnitude, Formula) and has_falling_transitions(load.magnitude):
            text = (
                f"{load._owner} has transitions that do not rise, so part of its formula is never used. Put them in "
                "rising order, the most negative first."
            )
            yield Finding("odd_curve", text, [load.name])


def _about_positions(result: Result, load: Load, table: Table, of: str) -> Iterator[Finding]:
    if isinstance(load, Spring):
        yield from _about_strut(result, load)
    if table.repeat and of in result.mechanism._linkage.scope.joints:
        yield from _about_repeating(result, load, table, of)
    if isinstance(load, Force):
        yield from _about_dead_center(result, load, table, of)


def _about_places(mechanism: Mechanism, load: Load) -> Iterator[Finding]:
    if isinstance(load, Force):
        yield from about_carrier(mechanism, load._owner, load.name, load.link, load.at)
    elif isinstance(load, Spring):
        yield from about_eyes(mechanism, load)


def _about_values(result: Result, load: Load) -> Iterator[Finding]:
    values, curve = result[f"{load.name}.load"], load.magnitude
    if len(values) == 1 or np.isnan(values).all():
        return
    if isinstance(load, Resistance) and isinstance(curve, Table | Formula):
        power = values * result[f"{load.joint}.velocity"]
        if peak_size(power) and np.nanmin(power) >= -1e-9 * peak_size(power):
            text = (
                f"{load._owner} is a resistance whose values are negative, so it drives '{load.joint}' instead of "
                "opposing it. Give positive values: a resistance finds its own direction."
            )
            yield Finding("odd_curve", text, [load.name])
    if peak_size(values) or any(finding.kind == "missed_peak" for finding in result.findings):
        return
    if why := _why_idle(result, load):
        yield Finding("idle_load", f"{load._owner} is zero on every row. {why}", [load.name])


def _why_idle(result: Result, load: Load) -> str:
    """Empty where zero is what was asked for."""
    curve = load.magnitude
    if isinstance(load, Spring | TorsionSpring) and not curve:
        return "" if load.stiffness or load.damping else "Give it a stiffness, a damping or a magnitude."
    if not curve or (isinstance(curve, Table) and not any(curve.y)):
        return ""
    joint = load.joint if isinstance(load, Resistance) else None
    if is_let_go(result) and (joint or load.one_way):  # these may well wait, and a rest says that it leaves them out
        return ""
    if result.mechanism._lead is None and not is_let_go(result):
        return ""
    if joint and not peak_size(result[f"{joint}.velocity"]):
        return f"It opposes the motion of '{joint}', which stands still. To load that joint, use a force or a torque."
    if load.one_way:
        joint, way = load.one_way
        if not (way * result[f"{joint}.velocity"] > 0).any():
            return f"It acts only while '{joint}' moves {'forward' if way > 0 else 'backward'}, which it never does."
    if not isinstance(curve, Table | Formula):
        return ""
    if curve.of is None:
        return f"Its curve is read from 0 to {numeral(result['time'][-1], 5)} s."
    if load._goes_by_own_length(result.mechanism._linkage.scope):
        return "Its curve is read against its own length."
    if load._goes_by_speed or (isinstance(curve, Formula) and "velocity" in curve.text):
        speed, unit = result[f"{curve.of}.velocity"], result.units[f"{curve.of}.velocity"]
        return (
            f"Its curve is read at speeds of '{curve.of}' from {numeral(np.nanmin(speed), 5)} to "
            f"{numeral(np.nanmax(speed), 5)} {unit}."
        )
    position, unit = result[f"{curve.of}.position"], result.units[f"{curve.of}.position"]
    return (
        f"Its curve is read from {numeral(np.nanmin(position), 5)} to {numeral(np.nanmax(position), 5)} {unit}, "
        f"the position of '{curve.of}' from the drawn pose."
    )


def _about_strut(result: Result, spring: Spring) -> Iterator[Finding]:
    """Whatever really pulls, pulls harder as it gets longer."""
    table = spring.magnitude
    is_by_length = spring._goes_by_own_length(result.mechanism._linkage.scope)
    if (
        is_by_length
        and isinstance(table, Table)
        and not spring.stiffness
        and 0 <= min(table.y) == table.y[-1] < table.y[0]
    ):
        text = (
            f"Spring '{spring.name}' pulls, and does so less as it gets longer. If it is a gas strut, which pushes, "
            "make its values negative."
        )
        yield Finding("odd_curve", text, [spring.name])


def _about_ends(result: Result, spring: Spring) -> Iterator[Finding]:
    if not (spring.magnitude or (spring.stiffness and spring.free_length != 0)) or len(result["time"]) == 1:
        return
    rows, lengths = len(result["time"]), result[f"{spring.name}.length"]
    if rows > _MANY_ROWS and least(lengths) > 100 * greatest(np.abs(np.diff(lengths))):
        return
    length, direction = (spread(part, rows) for part in spring._line(links_motion(result)))
    direction = direction[length > 0]
    if (dot(direction[:-1], direction[1:]) < -0.999).any():
        text = (
            f"The ends of spring '{spring.name}' pass through each other, so that its force turns round. "
            "Draw them farther apart than they travel."
        )
        yield Finding("ends_cross", text, [spring.name])


def _about_repeating(result: Result, load: Load, table: Table, joint: str) -> Iterator[Finding]:
    position: Array = result[f"{joint}.position"]
    if np.isnan(position).all() or min(table.y) == max(table.y):
        return
    low, high = float(np.nanmin(position)), float(np.nanmax(position))
    span, last_step = table.x[-1] - table.x[0], table.x[-1] - table.x[-2]
    slack, start = 1e-3 * span, float(position[np.isfinite(position)][0])
    if not result.mechanism._linkage.pair(joint).rotary:
        if high - low <= span + slack and (low < table.x[0] - slack or high > table.x[-1] + slack):
            ends = [position_text(value, False) for value in (table.x[0], table.x[-1], low, high)]
            text = (
                f"{load._owner} has a table from {ends[0]} to {ends[1]}, but '{joint}' moves from {ends[2]} to "
                f"{ends[3]}, so 'repeat' shifts the table. Measure its first column from the drawn pose, with its sign."
            )
            yield Finding("odd_curve", text, [load.name, joint])
    elif _is_whole_turns(span + last_step) and not (_is_whole_turns(span) or _is_whole_turns(math.tau**2 / span)):
        text = (
            f"{load._owner} has a table that repeats every {position_text(span, True)}. If it is to repeat every "
            f"{position_text(span + last_step, True)}, add a last row there, with the value of the first."
        )
        yield Finding("odd_curve", text, [load.name])
    elif table.x[0] >= 0 and high <= start + slack and low < start - span / 2:
        text = f"'{joint}' turns clockwise, so the table of '{load.name}' is read from its last row to its first."
        text += " If its angles count clockwise, set 'backward' (Counts clockwise, in the workbench)."
        yield Finding("read_backwards", text, [load.name, joint])


def _about_dead_center(result: Result, load: Force, table: Table, joint: str) -> Iterator[Finding]:
    """A gas curve counts from dead centre, and a model is seldom saved just there."""
    is_of_turns = result.mechanism._linkage.pair(joint).rotary and _is_whole_turns(table.x[-1] - table.x[0])
    if not is_of_turns or 0 not in (table.x[0], table.x[-1]):
        return
    angles = result[f"{joint}.position"]
    for guide in result.mechanism.joints:
        if not (isinstance(guide, Slider) and load.link in guide.links and GROUND in guide.links):
            continue
        speeds, steps = result[f"{guide.name}.velocity"], np.diff(angles)
        rows = np.flatnonzero((speeds[:-1] * speeds[1:] <= 0) & (speeds[:-1] != speeds[1:]) & (np.abs(steps) < 0.6))
        ends = angles[rows] + steps[rows] * speeds[rows] / (speeds[rows] - speeds[rows + 1])
        gaps = [math.remainder(end, math.tau) * np.sign(step) for end, step in zip(ends, steps[rows], strict=True)]
        gap = min(gaps, key=abs, default=0.0)
        if _AT_DEAD_CENTER < abs(gap) < _NEAR_DEAD_CENTER:
            text = (
                f"The table of '{load.name}' starts at the drawn pose, which is {numeral(abs(math.degrees(gap)), 3)}° "
                f"{'before' if gap > 0 else 'after'} a dead centre of '{guide.name}'. If it counts from that, say "
                "where in it the drawn pose is, with 'drawn_at' (Modelled pose is at, in the workbench)."
            )
            yield Finding("odd_curve", text, [load.name, joint])


def _is_whole_turns(angle: float) -> bool:
    return angle > 1 and abs(math.remainder(angle, math.tau)) < 1e-4
