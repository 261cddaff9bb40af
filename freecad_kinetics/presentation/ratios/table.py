"""The ranges of speed ratios and mechanical advantages."""

from collections.abc import Sequence

import numpy as np

from ...core.results.ratios import passes_a_toggle, reference_drive
from ...core.results.result import Result
from ..blocks import Block, Cell, Value
from ..names import short_name
from ..positions import abscissa, heading, where_text
from .outputs import Output


def _range(output: Output, column: str, unit: str, least: float, greatest: float) -> tuple[Value, Value]:
    """Named for a sheet, as the figures of a sweep are."""
    quantity = column.rpartition(".")[2]
    return Value(least, unit, output.name, f"{quantity}_min"), Value(greatest, unit, output.name, f"{quantity}_max")


def ratio_blocks(result: Result, outputs: Sequence[Output]) -> list[Block]:
    if not outputs or (drive := reference_drive(result)) is None:
        return []
    along, units, driver = abscissa(result), result.units, short_name(result.mechanism, drive.name)
    ratios: list[list[Cell]] = []
    advantages: list[list[Cell]] = []
    for output in outputs:
        ratio, advantage = result[output.ratio], result[output.advantage]
        ends = np.fmin.reduce(ratio), np.fmax.reduce(ratio)
        has_toggle = passes_a_toggle(result, output.advantage)
        if has_toggle and output.is_point:
            ends = np.float64(0), ends[1]
        ratios.append([output.title, *_range(output, output.ratio, units[output.ratio], *map(float, ends))])
        least, greatest = float(np.fmin.reduce(advantage)), float(np.fmax.reduce(advantage))
        if has_toggle and len(result.mechanism.drivers) == 1:
            greatest = np.inf
        where = where_text(along, int(np.argmax(advantage <= least * (1 + 1e-9)))) if np.isfinite(least) else ""
        low, high = _range(output, output.advantage, units[output.advantage], least, greatest)
        advantages.append([output.title, low, where, high])
    moved = short_name(result.mechanism, drive.pair.name) if drive.by else driver  # ratios are to the given motion
    held = ", with the other drivers held" if len(result.mechanism.drivers) > 1 else ""
    return [
        Block(f"Speed ratios to {moved}{held}", ["Of", "Least", "Greatest"], ratios),
        Block(
            f"Mechanical advantage: the load held for each unit of {driver}'s effort, without friction",
            ["At", "Least", heading("Where", along), "Greatest"],
            advantages,
        ),
    ]
