"""Writes the summary and the table of positions as plain spreadsheets, which need no addon to show."""

import math
import re
import tempfile
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ...core.findings import Finding
from ...core.progress import checkpoint, is_watched
from ...core.results.peaks import figures
from ...core.results.result import Result
from ...presentation.blocks import ROUND_OFF, Block, Cell, Value, cell_text, cut_short, for_people
from ...presentation.cams.figures import cam_columns
from ...presentation.free.figures import free_joints, frequency_columns, is_free, stopped_joints
from ...presentation.positions import abscissa, full_abscissa
from ...presentation.ratios.outputs import asked_outputs
from ...presentation.unit_systems import UnitSystem, current_system, shown_in
from ..host.types import Sheet, is_sheet

_OF_TABLES_THAT_ARE_READ = UnitSystem(favourites=("m/s", "m/s²", "rad/s"))
_MOST_ROWS, _MOST_COLUMNS = 16_000, 700  # a sheet ends at ZZ16384
_ROWS_AT_ONCE = 1000  # FreeCAD takes about half a second over these
_HEADING = (0.47, 0.54, 0.63)  # black and white both read on it, since a theme may override a cell's text colour
_GREY, _RED, _WHITE = (0.6, 0.6, 0.6), (0.75, 0.1, 0.1), (1.0, 1.0, 1.0)
_LACKED_BY_FREECAD = ("rpm", "hp", "gal/min")
# A sheet shows two decimals unless told otherwise, so values under 1 get a smaller unit: how many make one, and which.
_SMALLER = {
    "m": (1000, "mm"),
    "t": (1000, "kg"),
    "kg": (1000, "g"),
    "m/s": (1000, "mm/s"),
    "N": (1000, "mN"),
    "N·m": (1000, "N·mm"),
    "N·s": (1000, "mN·s"),
    "N·m·s": (1000, "N·mm·s"),
    "W": (1000, "mW"),
    "J": (1000, "mJ"),
    "kg·m²": (1e6, "kg·mm²"),
    "ft": (12, "in"),
    "ft/s": (12, "in/s"),
    "lb": (16, "oz"),
    "lbf·ft": (12, "lbf·in"),
    "ft·lbf": (12, "in·lbf"),
    "lb·ft²": (144, "lb·in²"),
    "ksi": (1000, "psi"),
}
_SMALLER_IN_TABLES = _SMALLER | {
    "s": (1000, "ms"),
    "lbf": (16, "ozf"),
    "lbf·in": (16, "ozf·in"),
    "hp": (6600, "in·lbf/s"),
}
_IN_A_CELL = {"N*m": "Nm", "sec": "s", "N/(N*m)": "N/Nm", "N*m/N": "Nm/N"}
_SPELLING = str.maketrans({"·": "*", "²": "^2", "³": "^3", "°": "deg"})


def _column_letters(column: int) -> str:
    high, low = divmod(column, 26)
    return chr(64 + high) + chr(65 + low) if high else chr(65 + low)


def _address(column: int, row: int) -> str:
    return f"{_column_letters(column)}{row}"


def _set_text(sheet: Sheet, address: str, text: str) -> None:
    # Without the apostrophe, =..., 5 mm and 1/2 would stop being text.
    sheet.set(address, "'" + text)


def _keep_for_undo(sheet: Sheet) -> None:
    """Clearing a sheet bypasses undo, unless an ordinary change has recorded its contents first."""
    _set_text(sheet, "A1", " ")
    sheet.setColumnWidth("A", 1 + sheet.getColumnWidth("A"))


def _set_heading(sheet: Sheet, row: int, texts: Sequence[str]) -> None:
    for column, text in enumerate(texts):
        _set_text(sheet, _address(column, row), text)
    cells = f"A{row}:{_address(len(texts) - 1, row)}"
    sheet.setBackground(cells, _HEADING)
    sheet.setForeground(cells, _WHITE)
    sheet.setStyle(cells, "bold")


def _display(value: Value) -> tuple[float, str]:
    """The number and the unit that its cell shows."""
    assert value.number is not None
    factor, sign = for_people(value.unit)
    if sign in _LACKED_BY_FREECAD:
        factor, sign = 1.0, value.unit
    elif sign in _SMALLER and 0 < abs(factor * value.number) < 1:
        factor, sign = factor * _SMALLER[sign][0], _SMALLER[sign][1]
    return factor * value.number, sign


def _set_value(sheet: Sheet, address: str, value: Value) -> None:
    assert value.number is not None
    # A cell takes a product of units only as a product of quantities.
    unit = _IN_A_CELL.get(value.unit) or value.unit.replace("*", " * 1 ")
    sheet.set(address, f"={float(value.number):.15g} {unit}".strip())
    if unit:
        sign = _display(value)[1]
        sheet.setDisplayUnit(address, "Nm" if sign == "N·m" else sign.translate(_SPELLING))


def _is_unclear(cell: Cell) -> bool:
    """Whether a sheet cannot show its unit, or two decimals would hide it."""
    if not (isinstance(cell, Value) and ROUND_OFF < abs(cell.number or 0) < math.inf):
        return False
    sign, size = for_people(cell.unit)[1], abs(_display(cell)[0])
    return (
        sign in _LACKED_BY_FREECAD
        or (sign.startswith("lb") and 1e-6 < size < 0.1)
        or (sign == "s" and size < 1)  # FreeCAD has no ms
    )


def _in_words(cells: Sequence[Cell], headings: Sequence[str]) -> str:
    """A row's unclear values again. They go at its end, so they take their headings if it has several values."""
    names = dict(enumerate(headings)) if sum(isinstance(cell, Value) for cell in cells) > 1 else {}
    return "; ".join(
        f"{names[column]}: {cell_text(cell)}" if names.get(column) else cell_text(cell)
        for column, cell in enumerate(cells)
        if _is_unclear(cell)
    )


class Aliases:
    """An alias stays with the joint or link that it was first given to, however that is renamed or renumbered."""

    def __init__(self, stems: Mapping[str, str], keys: Mapping[str, str]) -> None:
        self.stems, self._keys = dict(stems), keys

    def of(self, value: Value) -> str:
        key = self._keys.get(value.owner, value.owner)
        if key not in self.stems:
            plain = unicodedata.normalize("NFKD", value.owner).encode("ascii", "ignore").decode()
            wanted = re.sub(r"\W+", "_", plain).strip("_")
            wanted = wanted if wanted[:1].isalpha() else f"n{wanted}"
            taken, stem, count = set(self.stems.values()), wanted, 1
            while stem in taken:
                count += 1
                stem = f"{wanted}_{count}"
            self.stems[key] = stem
        return f"{self.stems[key]}_{value.name}"

    def all_in(self, blocks: Sequence[Block]) -> set[str]:
        """Those that a summary of these will have."""
        values = (cell for block in blocks for row in block.rows for cell in row if isinstance(cell, Value))
        return {
            self.of(each) for each in values if each.name and each.number is not None and math.isfinite(each.number)
        }


def write_summary(sheet: Sheet, title: str, headline: str, blocks: Sequence[Block], aliases: Aliases) -> None:
    _keep_for_undo(sheet)
    sheet.clearAll()  # unlike clearing an alias, this leaves the user's expressions as they are
    _set_text(sheet, "A1", title)
    sheet.setStyle("A1", "bold")
    _set_text(sheet, "A2", headline)
    sheet.mergeCells("A1:H1")
    sheet.mergeCells("A2:H2")
    shown = [block for block in blocks if block.rows]
    row = 4
    named: set[str] = set()
    for block in shown:
        row = _write_block(sheet, row, block, aliases, named) + 2
    for column, letters in _widths(shown).items():
        sheet.setColumnWidth(_column_letters(column), min(30 + 8 * letters, 320))


def _write_block(sheet: Sheet, row: int, block: Block, aliases: Aliases, named: set[str]) -> int:
    """Returns its last row. `named` has the aliases that are in use."""
    _set_text(sheet, f"A{row}", block.title)
    sheet.setStyle(f"A{row}", "bold")
    sheet.mergeCells(f"A{row}:H{row}")
    if block.headings:
        row += 1
        _set_heading(sheet, row, block.headings)
    kept, rest = cut_short(block, _MOST_ROWS // 2)
    for cells in (*kept.rows, *([[rest]] if rest else [])):
        row += 1
        for column, cell in enumerate(cells):
            address = _address(column, row)
            if isinstance(cell, str):
                _set_text(sheet, address, cell)
            elif cell.number is not None and math.isfinite(cell.number):
                _set_value(sheet, address, cell)
                if cell.name and (alias := aliases.of(cell)) not in named:
                    named.add(alias)
                    sheet.setAlias(address, alias)
            elif cell.number == math.inf:
                _set_text(
                    sheet, address, "∞" if "advantage" in cell.name or "contact_stress" in cell.name else "no such load"
                )
        if words := _in_words(cells, block.headings):
            _set_text(sheet, _address(len(cells), row), f"({words})")
            sheet.mergeCells(f"{_address(len(cells), row)}:{_address(len(cells) + max(2, len(words) // 10), row)}")
        if len(cells) == 1 or _ends_in_prose(block):
            sheet.mergeCells(f"{_address(len(cells) - 1, row)}:L{row}")
    return row


def _ends_in_prose(block: Block) -> bool:
    """Such a last column runs on across the next, rather than widen one that other blocks have numbers in."""
    return list(block.headings[-1:]) == ["Difference"]


def _widths(blocks: Sequence[Block]) -> dict[int, int]:
    """Of each column, in letters."""
    widths = {0: 12}
    for block in blocks:
        for cells in (block.headings, *block.rows):
            if len(cells) > 1:  # a lone cell is merged across the columns
                for column, cell in enumerate(cells[:-1] if _ends_in_prose(block) else cells):
                    widths[column] = max(widths.get(column, 0), len(cell_text(cell)))
    return widths


def _table_columns(result: Result, full: bool) -> list[str]:
    if full:
        return list(result)
    columns = ["time"]
    for pair in free_joints(result):
        columns += [f"{pair.name}.position", *([f"{pair.name}.velocity"] if is_free(result) else [])]
    for figure in figures(result):
        parts = ("fx", "fy", "force") if figure.quantity == "force" else (figure.quantity,)
        columns += [f"{figure.owner}.{part}" for part in parts]
    columns += [*(f"{joint}.stop" for joint in stopped_joints(result)), *frequency_columns(result)]
    columns += ["kinetic_energy", "potential_energy", "energy_error"] if is_free(result) else []
    return columns + cam_columns(result)


def write_table(sheet: Sheet, result: Result, headline: str, full: bool) -> list[Finding]:
    """Its cells are plain numbers, so their units must not follow a preference while an expression reads them."""
    is_read = any(is_sheet(user) or user.ExpressionEngine for user in sheet.InList)
    with shown_in(_OF_TABLES_THAT_ARE_READ if is_read else current_system()):
        return _write_table(sheet, result, headline, full)


def _write_table(sheet: Sheet, result: Result, headline: str, full: bool) -> list[Finding]:
    along, units, names = abscissa(result), result.units, _table_columns(result, full)
    # Last, so that asking for one moves no column that an expression reads.
    names += [column for output in asked_outputs(result) for column in output.columns]
    headings, columns = [], []
    if along.name != "time":
        headings.append(f"{full_abscissa(result).name} [{along.unit}]")  # in full, like the other columns
        columns.append(along.values)
    for name in names[:_MOST_COLUMNS]:
        factor, sign = for_people(units[name])
        if sign in _SMALLER_IN_TABLES and 1e-9 < factor * np.nan_to_num(np.abs(result[name]), posinf=0.0).max() < 1:
            factor, sign = factor * _SMALLER_IN_TABLES[sign][0], _SMALLER_IN_TABLES[sign][1]
        headings.append(f"{name} [{sign}]" if sign else name)
        columns.append(factor * result[name] + 0.0)
    rows = np.arange(len(result.status))[:: math.ceil(len(result.status) / _MOST_ROWS)]
    values = np.array(columns)[:, rows].T.tolist()
    cells = [
        [str(row), f"'{result.status[row]}", *(f"{value:.12g}" if math.isfinite(value) else "" for value in line)]
        for row, line in zip(rows, values, strict=True)
    ]
    # Importing is much faster than setting each cell, but cannot be stopped.
    imported = _ROWS_AT_ONCE if is_watched() and len(cells) > 2 * _ROWS_AT_ONCE else len(cells)
    checkpoint()
    _keep_for_undo(sheet)
    with tempfile.TemporaryDirectory() as folder:
        lines = map("\t".join, cells[:imported])
        Path(folder, "table.csv").write_text("\n" * 2 + "\n".join(lines) + "\n", encoding="utf-8")
        sheet.importFile(str(Path(folder, "table.csv")))
    _set_text(sheet, "A1", headline)
    sheet.mergeCells("A1:H1")
    _set_heading(sheet, 2, ["row", "status", *headings])
    for column, heading in enumerate(["row", "unreachable", *headings]):
        sheet.setColumnWidth(_column_letters(column), 24 + 9 * len(heading))
    _append_rows(sheet, cells, imported)
    if len(rows) < len(result.status) or len(names) > _MOST_COLUMNS:
        return [
            Finding(
                "table_cut_short",
                f"The table holds {len(rows):,} rows and {len(columns)} columns, which is all that fits in a sheet. "
                "Export CSV for the rest.",
            )
        ]
    return []


def _append_rows(sheet: Sheet, cells: list[list[str]], first: int) -> None:
    letters = [_column_letters(column) for column in range(len(cells[0]))]
    for start in range(first, len(cells), _ROWS_AT_ONCE):
        sheet.recompute()
        checkpoint(start, len(cells))
        for row, texts in enumerate(cells[start : start + _ROWS_AT_ONCE], start + 3):
            for letter, text in zip(letters, texts, strict=True):
                if text:
                    sheet.set(f"{letter}{row}", text)


def mark_outdated(sheet: Sheet, banner: str, text: str) -> None:
    """Keep the numbers, which expressions may use, but make it plain that they are old."""
    first, last = sheet.getUsedRange()
    column = last.rstrip("0123456789")
    # Greying takes as long as writing, and Cancel must not keep the user waiting.
    sheet.setForeground(f"{first}:{column}{min(int(last.removeprefix(column)), 2 * _ROWS_AT_ONCE + 2)}", _GREY)
    _set_text(sheet, banner, text)
    sheet.setBackground(banner, _RED)
    sheet.setForeground(banner, _WHITE)
