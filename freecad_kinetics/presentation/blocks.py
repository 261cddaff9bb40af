"""Titled tables of figures. The same blocks are printed, put in a sheet, shown in a panel and set in the report."""

import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from ..core.wording import rounded_up
from .unit_systems import current_system

_MOST_KSI_IN_PSI = 10.0  # catalogues give pressures in psi, and strengths in ksi
_MOST_PRINTED = 10  # rows of a long block
ROUND_OFF = 1e-12  # shown as zero


class Value(NamedTuple):
    """A number in SI. In a sheet it can be named: `owner` and `name` make its alias."""

    number: float | None
    unit: str = ""
    owner: str = ""
    name: str = ""
    is_needed: bool = False  # so it is rounded up, to be enough as it is shown


Cell: TypeAlias = str | Value


class Block(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


class LongBlock(Block):
    """A list of any length, of which a terminal shows only the start."""


def cut_short(block: Block, most: int) -> tuple[Block, str]:
    """With at most that many rows; and a line that says what is left out, if anything is."""
    if len(block.rows) <= most:
        return block, ""
    kept = most - 1  # the line takes the place of a row
    return block._replace(rows=block.rows[:kept]), f"… and {len(block.rows) - kept:,} more. The report lists all."


def for_people(unit: str) -> tuple[float, str]:
    """The factor from an SI unit to the one of the user's unit system, and the sign of that."""
    return current_system().shown(unit)


def number_text(number: float, digits: int = 5) -> str:
    """With the user's decimal mark."""
    text = f"{number + 0.0:.{digits}g}"
    if "e+" in text and abs(number) < 1e9:
        return f"{number:.0f}"
    return text.replace(".", current_system().decimal_mark)


def with_sign(number: str, sign: str) -> str:
    return number + (sign if sign in ("", "°") else f" {sign}")


def cell_text(cell: Cell, digits: int = 5) -> str:
    if isinstance(cell, str):
        return cell
    if cell.number is None or math.isnan(cell.number):
        return "–"
    if math.isinf(cell.number):
        return "∞"
    factor, sign = for_people(cell.unit)
    if sign == "ksi" and abs(cell.number * factor) < _MOST_KSI_IN_PSI:
        factor, sign = 1000 * factor, "psi"
    number = cell.number * factor if abs(cell.number) > ROUND_OFF else 0.0
    return with_sign(number_text(rounded_up(number, digits) if cell.is_needed else number, digits), sign)


def _aligned(block: Block) -> list[str]:
    if isinstance(block, LongBlock) and len(block.rows) > _MOST_PRINTED:
        start, rest = cut_short(block, _MOST_PRINTED)
        return [*_aligned(start), rest]
    rows = [block.headings, *block.rows] if block.headings else block.rows
    lines = [[cell_text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*lines, fillvalue="")]
    return ["  ".join(text.ljust(width) for text, width in zip(line, widths, strict=False)).rstrip() for line in lines]


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join("\n  ".join([block.title, *_aligned(block)]) for block in blocks if block.rows)
