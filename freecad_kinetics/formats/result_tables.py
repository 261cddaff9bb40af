"""Results as JSON and as CSV."""

import csv
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ..core.design.sweep import Sweep
from ..core.progress import checkpoint
from ..core.results.result import Result
from ..core.vectors import Array
from .files import replacing

_ROWS_AT_ONCE = 2048


def cells(values: Array) -> list[Any]:
    """Python numbers, with None for those that do not exist."""
    listed: list[Any] = np.where(np.isfinite(values), (values + 0.0).astype(object), np.array(None)).tolist()
    return listed


def as_json(result: Result) -> dict[str, Any]:
    impacts = {"impacts": [impact._asdict() for impact in result.impacts]}
    return {
        "columns": {name: cells(values) for name, values in result.items()},
        "units": result.units,
        "status": result.status.tolist(),
        "whole_cycles": result.whole_cycles,
    } | (impacts if result.mechanism.settings.mode == "free" else {})


def _inert(text: str) -> str:
    """Spreadsheets run a cell that starts like a formula. An apostrophe keeps it text."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in "\t\r" else text


def _write(path: Path, units: Mapping[str, str], extra: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    headings = [_inert(f"{name} [{unit}]" if unit else name) for name, unit in units.items()]
    # Excel reads UTF-8 only after a byte-order mark, which other programs would rather not see.
    encoding = "utf-8" if "".join(headings).isascii() and "message" not in extra else "utf-8-sig"
    with replacing(path) as scratch, scratch.open("w", newline="", encoding=encoding) as file:
        csv.writer(file).writerows(chain([[*headings, *extra]], rows))


def write_csv(result: Result, path: Path) -> None:
    columns = list(result.values())

    def rows() -> Iterator[Sequence[Any]]:
        for start in range(0, len(result.status), _ROWS_AT_ONCE):
            checkpoint(start, len(result.status))
            batch = slice(start, start + _ROWS_AT_ONCE)
            yield from zip(*(cells(column[batch]) for column in columns), result.status[batch], strict=True)

    _write(path, result.units, ["status"], rows())


def write_designs_csv(sweep: Sweep, value_units: Mapping[str, str], path: Path) -> None:
    units = {**value_units, **sweep.units}
    columns = [cells(sweep[name]) for name in units if sweep.designs]
    notes = [
        [design.status for design in sweep.designs],
        [_inert(design.message) if design.message else "" for design in sweep.designs],
    ]
    _write(path, units, ["status", "message"], zip(*columns, *notes, strict=True))
