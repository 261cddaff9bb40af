"""A result as JSON and as CSV."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from ..core._result import Result
from ..core._vectors import Array
from ._files import replacing

_ROWS_AT_ONCE = 2048


def _cells(values: Array) -> list[Any]:
    """Python numbers, with None for those that do not exist."""
    cells: list[Any] = np.where(np.isfinite(values), (values + 0.0).astype(object), np.array(None)).tolist()
    return cells


def as_json(result: Result) -> dict[str, Any]:
    return {
        "columns": {name: _cells(values) for name, values in result.items()},
        "units": result.units,
        "status": result.status.tolist(),
        "warnings": list(result.warnings),
    }


def _inert(text: str) -> str:
    """Spreadsheets run a cell that starts like a formula. An apostrophe keeps it text."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in "\t\r" else text


def write_csv(result: Result, path: Path) -> None:
    headings = [_inert(f"{name} [{unit}]") for name, unit in result.units.items()]
    columns = list(result.values())
    # Excel reads UTF-8 only after a byte-order mark, which other programs would rather not see.
    encoding = "utf-8" if "".join(headings).isascii() else "utf-8-sig"
    with replacing(path) as scratch, scratch.open("w", newline="", encoding=encoding) as file:
        writer = csv.writer(file)
        writer.writerow([*headings, "status"])
        for start in range(0, len(result.status), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            writer.writerows(zip(*(_cells(column[rows]) for column in columns), result.status[rows], strict=True))
