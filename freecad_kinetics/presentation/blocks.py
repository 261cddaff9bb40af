"""Titled tables of figures. The same blocks are printed, put in a sheet, shown in a panel and set in the report."""

import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

ROUND_OFF = 1e-12  # shown as zero
_SIGNS = {"N*m": "N·m", "kg*m^2": "kg·m²", "m/s^2": "m/s²", "rad/s^2": "rad/s²", "kg/m^3": "kg/m³"}
_FRIENDLIER = {"m": (1e3, "mm"), "rad": (180 / math.pi, "°"), "Pa": (1e-6, "MPa")}


class Value(NamedTuple):
    """A number in SI. In a sheet it can be named: `owner` and `name` make its alias."""

    number: float | None
    unit: str = ""
    owner: str = ""
    name: str = ""


Cell: TypeAlias = str | Value


class Block(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def unit_text(unit: str) -> str:
    return _SIGNS.get(unit, unit)


def for_people(unit: str) -> tuple[float, str]:
    """The factor to, and the sign of, the unit that a person would rather read."""
    return _FRIENDLIER.get(unit, (1.0, unit_text(unit)))


def number_text(number: float, digits: int = 5) -> str:
    return f"{number:.0f}" if 10**digits <= abs(number) < 1e9 else f"{number + 0.0:.{digits}g}"


def cell_text(cell: Cell, digits: int = 5) -> str:
    if isinstance(cell, str):
        return cell
    if cell.number is None or math.isnan(cell.number):
        return "–"
    if math.isinf(cell.number):
        return "∞"
    factor, sign = for_people(cell.unit)
    number = cell.number * factor
    return number_text(number if abs(number) > ROUND_OFF else 0.0, digits) + (sign if sign in ("", "°") else f" {sign}")


def _aligned(block: Block) -> list[str]:
    rows = [block.headings, *block.rows] if block.headings else block.rows
    lines = [[cell_text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*lines, fillvalue="")]
    return ["  ".join(text.ljust(width) for text, width in zip(line, widths, strict=False)).rstrip() for line in lines]


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join("\n  ".join([block.title, *_aligned(block)]) for block in blocks if block.rows)
