"""The blocks that summarise a free motion or a rest."""

from ...core.free.moving import exchanged_energy
from ...core.results.motors import RunUp, motors
from ...core.results.peaks import peak_size
from ...core.results.result import Result
from ..blocks import ROUND_OFF, Block, Cell, LongBlock, Value, cell_text
from ..names import short_name
from ..positions import abscissa, heading, where
from .figures import (
    FreeFigure,
    free_joints,
    frequency_columns,
    frequency_figures,
    impulse_unit,
    is_free,
    is_rest,
    joint_figures,
    last_row,
    stop_figures,
    stopped_joints,
)

_FINE_ROWS = 361  # with fewer, a swing may well peak between two


def _value(found: FreeFigure) -> Value:
    return Value(found.value, found.unit, found.owner, found.key)


def _place(result: Result, found: FreeFigure) -> str:
    if found.time is not None:
        return f"{cell_text(Value(found.time, 's'))} (impact)"
    return where(abscissa(result), found.row if abs(found.value) > ROUND_OFF or found.unit == "Hz" else None)


def _motion_block(result: Result) -> Block:
    rows: list[list[Cell]] = []
    for pair in free_joints(result):
        cells: list[Cell] = [short_name(result.mechanism, pair.name)]
        for found in joint_figures(result, pair):
            cells += [_value(found), *([_place(result, found)] if found.key == "speed_peak" else [])]
        rows += [cells] if cells[1:] else []
    headings = ["Joint", "Least", "Greatest", "Final"]
    if is_free(result):
        title = "Motion of the joints, from the drawn pose"
        if 1 < len(result.status) < _FINE_ROWS:
            title += f", as far as {len(result.status)} rows show it"
        if (last := last_row(result)) < len(result.status) - 1:
            title += f". Final values are at {where(abscissa(result), last)}, the last that it gets to"
        return Block(title, [*headings, "Peak speed", "Peak at", "Final speed"], rows)
    title = "Where the joints settle, from the drawn pose"
    return Block(title, headings if len(result.status) > 1 else ["Joint", "Position"], rows)


def _impact_block(result: Result) -> Block:
    units = result.units
    kinds = {joint: (units[f"{joint}.velocity"], impulse_unit(result, joint)) for joint in stopped_joints(result)}
    rows: list[list[Cell]] = []
    struck = set()
    for time, joint, speed, rebound, impulse in result.impacts:
        of_speed, of_impulse = kinds[joint]
        rows.append(
            [
                short_name(result.mechanism, joint),
                Value(time, "s", joint, "" if joint in struck else "impact_time"),
                Value(speed, of_speed),
                Value(rebound, of_speed),
                Value(impulse, of_impulse),
            ]
        )
        struck.add(joint)
    return LongBlock("Impacts", ["Joint", "Time", "Speed", "Rebound", "Impulse"], rows)


def _stop_block(result: Result) -> Block:
    rows: list[list[Cell]] = []
    for joint in stopped_joints(result):
        load, *blows = stop_figures(result, joint)
        rows.append([short_name(result.mechanism, joint), _value(load), _place(result, load), *map(_value, blows)])
    headings = ["Joint", "Peak resting load", heading("Peak at", abscissa(result))]
    return Block("Stops", [*headings, *(["Fastest impact", "Greatest impulse"] if is_free(result) else [])], rows)


def _run_up_cell(name: str, run_up: RunUp) -> Cell:
    return Value(run_up, "s", name, "run_up_time") if isinstance(run_up, float) else run_up


def _motor_block(result: Result) -> Block:
    found = motors(result)
    rows: list[list[Cell]] = [
        [
            each.name,
            short_name(result.mechanism, each.joint),
            Value(each.peak, each.unit, each.name, "load_peak"),
            Value(each.final, each.unit, each.name, "load_final"),
            Value(each.power, "W", each.name, "load_power_peak"),
            _run_up_cell(each.name, each.run_up),
        ]
        for each in found
    ]
    title = "Motors"
    if 1 < len(result.status) < _FINE_ROWS or any(each.may_peak_between_rows for each in found):
        title += f", as far as {len(result.status)} rows show them"
    return Block(title, ["Load", "Joint", "Peak", "Final", "Peak power", "Within 5% of steady speed"], rows)


def _frequency_block(result: Result) -> Block:
    rows: list[list[Cell]] = []
    for number, column in enumerate(frequency_columns(result), 1):
        if not (found := frequency_figures(result, column)):
            continue
        if len(result.status) == 1:
            rows.append([str(number), Value(found[0].value, "Hz", "frequency", str(number))])
        else:
            rows.append([str(number), *(cell for each in found for cell in (_value(each), _place(result, each)))])
    title, when = "Natural frequencies", heading("When", abscissa(result))
    if not rows:
        return Block(title, [], [["None: what is free rests on a stop, or has no inertia."]])
    return Block(
        title, ["Mode", *(["Least", when, "Greatest", when] if len(result.status) > 1 else ["Frequency"])], rows
    )


def _energy_block(result: Result) -> Block:
    exchanged = exchanged_energy({name: result[name] for name in ("kinetic_energy", "potential_energy")})
    error, whole = cell_text(Value(peak_size(result["energy_error"]), "J"), 2), cell_text(Value(exchanged, "J"))
    line = f"It is off by at most {error}, of {whole} that change hands."
    return Block("Energy balance", [], [[line]] if len(result.status) > 1 else [])


def free_blocks(result: Result) -> list[Block]:
    if is_free(result):
        return [_motion_block(result), _motor_block(result), _stop_block(result), _energy_block(result)]
    return [_motion_block(result), _frequency_block(result), _stop_block(result)] if is_rest(result) else []


def impact_blocks(result: Result) -> list[Block]:
    """Apart from the others, since a long list would push the joint forces out of sight."""
    return [_impact_block(result)] if result.impacts else []
