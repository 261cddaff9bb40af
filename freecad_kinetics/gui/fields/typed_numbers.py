"""Numbers as the user reads and types them, with the decimal mark of FreeCAD's number format."""

import math
import re
from typing import NamedTuple

from PySide import QtCore

from ...core.errors import InputError
from ...formats.numbers import NUMBER, read_numbers, tidy
from ...formats.units import Dimension, unit_factor
from ..common import tr

_ROUNDED_DIGITS, _MOST_DIGITS = 6, 11


class Amount(NamedTuple):
    number: float
    unit: str

    @property
    def text(self) -> str:
        """As the scripting interface takes it."""
        return f"{self.number:.15g} {self.unit}"

    def number_in(self, unit: str, dimension: Dimension) -> float:
        return self.number * unit_factor(self.unit, dimension, "") / unit_factor(unit, dimension, "")


def _decimal_mark() -> str:
    return "," if QtCore.QLocale().decimalPoint() == "," else "."


def number_text(number: float, digits: int | None = None) -> str:
    """A number that someone typed shows whole, and one that was converted is rounded. None shows as 0 but 0."""
    if digits is None:
        is_short = math.isclose(float(f"{number:.{_MOST_DIGITS}g}"), number, rel_tol=1e-14)
        digits = _MOST_DIGITS if is_short else _ROUNDED_DIGITS
    rounded = float(f"{number:.{digits}g}") + 0.0
    return f"{rounded:.{_MOST_DIGITS}g}".replace(".", _decimal_mark())


def _split(text: str, what: str) -> tuple[float, str]:
    """The number, and whatever follows it."""
    parts = re.fullmatch(rf"({NUMBER}) ?(.*)", tidy(text))
    if parts is None:
        raise InputError(tr("{}: '{}' is not a number. Type one.").format(what, text))
    number = read_numbers([(what, parts[1])], None, _decimal_mark())[0]
    if not math.isfinite(number):
        raise InputError(tr("{}: '{}' is too large. Type a smaller number.").format(what, text))
    return number, parts[2]


def read_number(text: str, what: str) -> float:
    number, rest = _split(text, what)
    if rest:
        raise InputError(tr("{}: '{}' is not a plain number. Type one, with no unit.").format(what, text))
    return number


def read_amount(text: str, dimension: Dimension, shown_unit: str, what: str) -> Amount:
    """A unit that is typed counts, and otherwise the one that is shown."""
    number, unit = _split(text, what)
    unit_factor(unit or shown_unit, dimension, what)
    return Amount(number, unit or shown_unit)
