"""Two columns of numbers from a CSV file, as spreadsheets and instruments save them."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.errors import InputError, choices
from .files import read_text
from .numbers import is_number, read_numbers, tidy
from .units import Dimension, unit_factor

_UNIT_IN_HEADING = re.compile(r"(.*?) ?(?:\[(.+)\]|\((.+)\))")
_SPREADSHEET_ERROR = re.compile(r"#(N/[AD]|NV|[^\W\d_][\w/]*[!?]|#{2,})")  # in any language, as #DIV/0! or #WERT!


class _Line(NamedTuple):
    number: int
    cells: list[str]


class _Heading(NamedTuple):
    name: str
    unit: str | None


class TableFile(NamedTuple):
    x: list[float]
    y: list[float]
    units: list[str | None]  # as the headings give them


def _lines(text: str, delimiter: str) -> list[_Line]:
    reader = csv.reader(
        io.StringIO(text.replace("\t", " ") if delimiter == " " else text), delimiter=delimiter, skipinitialspace=True
    )
    lines = [_Line(reader.line_num, [tidy(cell) for cell in cells]) for cells in reader]
    return [line for line in lines if any(line.cells) and not _is_comment(line.cells)]


def _is_comment(cells: list[str]) -> bool:
    """A row that starts with a spreadsheet's error is none, and must not be left out unsaid."""
    values = [cell for cell in cells if cell]
    is_row = len(values) > 1 and all(is_number(cell) or _SPREADSHEET_ERROR.fullmatch(cell) for cell in values)
    return cells[0].startswith("#") and not is_row


def _numeric(cells: list[str]) -> int:
    return sum(map(is_number, cells))


def _split(text: str, path: Path | str) -> tuple[list[_Line], list[_Line], str]:
    """The lines above the numbers, the rest, and the delimiter."""
    for delimiter in ";\t|, ":
        try:
            lines = _lines(text, delimiter)
        except csv.Error as error:
            raise InputError(f"'{path}' cannot be read as CSV: {error}. Save it again as CSV.") from None
        rows = [index for index, line in enumerate(lines) if _numeric(line.cells) >= 2]
        if len(rows) >= 2:
            return lines[: rows[0]], lines[rows[0] :], delimiter
    raise InputError(
        f"'{path}' has no two rows with two numbers each. Give plain numbers, with the units in the headings."
    )


def _heading(cell: str) -> _Heading:
    match = _UNIT_IN_HEADING.fullmatch(cell)
    return _Heading(match[1], match[2] or match[3]) if match else _Heading(cell, None)


def unit_in_heading(cell: str) -> str | None:
    return _heading(tidy(cell)).unit


def measures(unit: str | None, dimension: Dimension) -> bool:
    try:
        unit_factor(unit, dimension, "")
    except InputError:
        return False
    return True


def _headings(above: list[_Line], dimensions: Sequence[Dimension]) -> list[_Heading]:
    """From the last line above the numbers, or from the last two if the units have a line of their own."""
    above = [line for line in above if any(map(str.isalpha, "".join(line.cells)))]  # not a rule of dashes
    last = above[-1].cells if above else []
    units = [cell.strip("[]() ") or None for cell in last]
    if (
        len(above) > 1
        and sum(map(bool, above[-2].cells)) >= max(2, sum(map(bool, last)))
        and len(above[-2].cells) == len(last)
        and all(any(measures(unit, dimension) for unit in units) for dimension in dimensions)
    ):
        return [
            _heading(name) if unit and _heading(name).unit == unit else _Heading(name, unit)
            for name, unit in zip(above[-2].cells, units, strict=True)
        ]
    return [_heading(cell) for cell in last]


def _named(path: Path | str, headings: list[_Heading], wanted: Sequence[str]) -> list[int]:
    names = [heading.name.casefold() for heading in headings]
    for name in wanted:
        if names.count(name.casefold()) != 1:
            raise InputError(f"'{path}' has no single column '{name}'. {choices(name, filter(None, names))}")
    return [names.index(name.casefold()) for name in wanted]


def _chosen(
    path: Path | str,
    headings: list[_Heading],
    rows: list[_Line],
    wanted: Sequence[str] | None,
    dimensions: Sequence[Dimension],
) -> list[int]:
    """The columns that are named; or the only ones whose units fit; or the only two."""
    fitting = [
        [column for column, heading in enumerate(headings) if measures(heading.unit, dimension)]
        for dimension in dimensions
    ]
    if wanted is not None or (all(len(columns) == 1 for columns in fitting) and fitting[0] != fitting[1]):
        # A decimal comma among commas would shift the columns under their headings.
        if headings and (line := next((number for number, cells in rows if any(cells[len(headings) :])), None)):
            raise InputError(
                f"'{path}' has more values than headings, at line {line}. Give each column a heading. "
                "With decimal commas, put semicolons between the columns."
            )
        return [columns[0] for columns in fitting] if wanted is None else _named(path, headings, wanted)
    used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell})
    if len(used) > 2:
        line = next((number for number, cells in rows if sum(map(bool, cells)) > 2), rows[0].number)
        raise InputError(
            f"'{path}' has more than two columns, at line {line}. Name two in 'columns'. "
            "With decimal commas, put semicolons between the columns."
        )
    return used


def column_names(text: str, path: Path | str, dimensions: Sequence[Dimension]) -> list[str]:
    """Those of its headings that have a name."""
    return [heading.name for heading in _headings(_split(text, path)[0], dimensions) if heading.name]


def read_table(
    path: Path, dimensions: Sequence[Dimension], columns: Sequence[str] | None, decimal: str | None
) -> TableFile:
    return table_in(read_text(path), path, dimensions, columns, decimal)


def table_in(
    content: str, path: Path | str, dimensions: Sequence[Dimension], columns: Sequence[str] | None, decimal: str | None
) -> TableFile:
    """`path` says in messages where the text is from."""
    above, rows, delimiter = _split(content, path)
    if above and _numeric(above[-1].cells):  # a broken first row must not pass for a heading
        rows.insert(0, above.pop())
    headings = _headings(above, dimensions)
    chosen = _chosen(path, headings, rows, columns, dimensions)
    cells = [
        (f"'{path}', line {number}", line[index] if index < len(line) else "")
        for number, line in rows
        for index in chosen
    ]
    for where, text in cells:
        if not is_number(text):
            fault = f"'{text}' is not a number" if text else "a value is missing"
            raise InputError(f"{where}: {fault}. Correct the row, or remove it.")
    try:
        values = read_numbers(cells, decimal, "." if delimiter in ", " else None)
    except InputError as error:
        raise InputError(f'{error.finding.text} Or give the table a decimal mark: decimal = "." or ",".') from None
    return TableFile(
        values[::2], values[1::2], [headings[column].unit if column < len(headings) else None for column in chosen]
    )
