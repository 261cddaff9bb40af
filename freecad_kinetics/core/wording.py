"""Amounts, positions and rows as they are worded in messages, in the units that the front end has chosen."""

import contextlib
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from typing import Protocol

import numpy as np

from .datum import datum_in_use
from .vectors import Mask

_MOST_RUNS = 8
_MOST_PLACES = 4
_PLAIN_UNITS = {"m": (1000.0, "mm"), "rad": (180 / math.pi, "°"), "N*m": (1.0, "N·m"), "kg/m^3": (1.0, "kg/m³")}


class Convention(Protocol):
    @property
    def decimal_mark(self) -> str: ...

    def shown(self, unit: str) -> tuple[float, str]:
        """The factor from an SI unit to the one that people read, and the sign of that."""


class _Plain:
    decimal_mark = "."

    def shown(self, unit: str) -> tuple[float, str]:
        return _PLAIN_UNITS.get(unit, (1.0, unit))


_PLAIN = _Plain()
_sources: list[Callable[[], Convention]] = [lambda: _PLAIN]
_is_for_programs: ContextVar[bool] = ContextVar("is_for_programs", default=False)


def word_as(source: Callable[[], Convention]) -> None:
    """From now on, ask `source` whenever a message is made."""
    _sources[:] = [source]


def convention() -> Convention:
    return _PLAIN if _is_for_programs.get() else _sources[0]()


@contextlib.contextmanager
def worded_for_programs() -> Iterator[None]:
    """Messages that go into JSON or CSV never follow what a person has chosen to read."""
    token = _is_for_programs.set(True)
    try:
        yield
    finally:
        _is_for_programs.reset(token)


def numeral(number: float, digits: int = 6) -> str:
    text = f"{number:.{digits}g}"
    if "e+" in text and abs(number) < 1e9:
        return f"{float(text):.0f}"
    return text.replace(".", convention().decimal_mark)


def count_text(count: int) -> str:
    return f"{count:,}" if convention().decimal_mark == "." else str(count)


def _with_sign(number: str, sign: str) -> str:
    return number + sign if sign == "°" else f"{number} {sign}"


def _shown(unit: str) -> tuple[float, str]:
    if unit == "m^3":
        factor, sign = convention().shown("m")
        return factor**3, f"{sign}³"
    # An angular speed is the same in every system, and scripts know it in rad/s.
    return (1.0, unit) if unit == "rad/s" else convention().shown(unit)


def amount(value: float, unit: str, digits: int = 6) -> str:
    """`value` is in the SI `unit`."""
    return amounts([value], unit, "", digits)


def amounts(values: Iterable[float], unit: str, between: str, digits: int = 6) -> str:
    """Such as "20 and 40 mm"."""
    factor, sign = _shown(unit)
    return _with_sign(between.join(numeral(value * factor, digits) for value in values), sign)


def rounded_up(number: float, digits: int) -> float:
    """To that many significant digits. Round-off does not make it a step more."""
    if not number or not math.isfinite(number):
        return number
    step = 10.0 ** (math.floor(math.log10(abs(number))) + 1 - digits)
    return math.ceil((number - 1e-13 * abs(number)) / step) * step


def at_least(value: float, unit: str, digits: int = 6) -> str:
    """An `amount` that is needed, and that is enough as it is shown."""
    factor, sign = _shown(unit)
    return _with_sign(numeral(rounded_up(value * factor, digits), digits), sign)


def point_text(point: complex) -> str:
    """Such as "x = 20 mm, y = 0 mm"."""
    x, y = (part if abs(part) > 1e-7 * abs(point) else 0.0 for part in (point.real, point.imag))
    return f"x = {amount(x, 'm', 5)}, y = {amount(y, 'm', 5)}"


def rounded_down(number: float, digits: int) -> float:
    return -rounded_up(-number, digits)


def length_to_type(length: float, digits: int) -> str:
    """Advice must work as it stands: so with a decimal point, and in the user's unit only if it is exact there."""
    in_mm = float(f"{length * 1000:.{digits}g}")
    factor, sign = convention().shown("m")
    converted = float(f"{length * factor:.{digits}g}")
    return f"{converted:g} {sign}" if math.isclose(converted, in_mm / 1000 * factor) else f"{in_mm:g} mm"


def angle_to_type(angle: float) -> str:
    """With a decimal point, since 12,345° would be refused as unclear."""
    return f"{round(math.degrees(angle), 3) + 0.0:.10g}°"


def position_text(value: float, rotary: bool, is_rough: bool = False) -> str:
    if rotary:
        return f"{numeral(round(math.degrees(value), 1 if is_rough else 3) + 0.0, 10)}°"
    return amount(round(value * 1000, 2 if is_rough else 6) / 1000 + 0.0, "m")


def place_text(joint: str, position: float, rotary: bool, is_rough: bool = False) -> str:
    """Where a driven joint stands. It says what it is, if that is not the travel."""
    datum = datum_in_use()
    if datum is None or datum.joint != joint or _is_for_programs.get():
        return position_text(position, rotary, is_rough)
    return f"{position_text(float(datum.reading(position)), rotary, is_rough)} ({datum.measure})"


def first_few(places: Sequence[str]) -> str:
    """Instants or positions, in the order that they are passed."""
    listed = ", ".join(places[:_MOST_PLACES])
    return f"{listed} and later" if len(places) > _MOST_PLACES else listed


def rows_text(rows: Mask) -> str:
    """Such as "rows 3, 7 to 9". Rows count from 0."""
    edges = np.flatnonzero(np.diff(rows, prepend=False, append=False))
    runs = [
        f"{start}" if end == start + 1 else f"{start} to {end - 1}"
        for start, end in zip(edges[: 2 * _MOST_RUNS : 2], edges[1 : 2 * _MOST_RUNS : 2], strict=True)
    ]
    more = " and more" if len(edges) > 2 * _MOST_RUNS else ""
    return f"{'row' if rows.sum() == 1 else 'rows'} {', '.join(runs)}{more}"
