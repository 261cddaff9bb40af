"""A curve's table that is two columns of one of the document's spreadsheets."""

import re

import FreeCAD

from ...core.errors import InputError, refusal
from ...formats.table_file import unit_in_heading
from ...formats.units import Dimension, unit_factor
from ..host.types import Sheet
from ..reading.sketch.named_values import magnitude
from .properties import to_si


def used_columns(sheet: Sheet) -> list[str]:
    return sorted({cell.rstrip("0123456789") for cell in sheet.getUsedCells()}, key=lambda name: (len(name), name))


def _value(sheet: Sheet, cell: str) -> object:
    """None if it is empty."""
    if not sheet.getContents(cell):
        return None
    try:
        return getattr(sheet, cell)
    except AttributeError:
        raise refusal("not_recomputed", f"'{sheet.Label}' has no value in {cell} yet. Recompute it.") from None


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | FreeCAD.Units.Quantity) and not isinstance(value, bool)


def sheet_rows(
    sheet: Sheet, columns: tuple[str, str], dimensions: tuple[Dimension, Dimension], sizes: tuple[float, float]
) -> list[list[float]]:
    """In units of those sizes, which plain numbers are taken to be in, unless a heading above them gives another."""
    if not all(isinstance(column, str) and re.fullmatch("[A-Z]{1,2}", column) for column in columns):
        raise InputError(f"The columns of '{sheet.Label}' are {columns!r}. Give two letters, such as A and B.")
    if "Touched" in sheet.State:
        sheet.recompute()
    numbers = sorted(
        {int(cell[len(own) :]) for cell in sheet.getUsedCells() if (own := cell.rstrip("0123456789")) in columns}
    )
    rows: list[list[float]] = []
    factors = [1.0, 1.0]
    for number in numbers:
        cells = {f"{column}{number}": _value(sheet, f"{column}{number}") for column in columns}
        if not any(map(_is_number, cells.values())) and (not rows or not any(cells.values())):
            for index, (cell, text) in enumerate(cells.items()):
                if isinstance(text, str) and (unit := unit_in_heading(text)):
                    factors[index] = unit_factor(unit, dimensions[index], f"'{sheet.Label}', {cell}") / sizes[index]
            continue
        row = []
        for (cell, value), dimension, size, factor in zip(cells.items(), dimensions, sizes, factors, strict=False):
            if not _is_number(value) or len(cells) < 2:
                text = f"'{sheet.Label}' has no number of its own in {cell}. Give each row of the table two numbers."
                raise refusal("bad_input", text, [sheet.Label])
            has_unit = isinstance(value, FreeCAD.Units.Quantity) and any(value.Unit.Signature)
            row.append(
                to_si(value, dimension, f"'{sheet.Label}', {cell}") / size if has_unit else factor * magnitude(value)
            )
        rows.append(row)
    return rows
