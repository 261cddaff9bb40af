"""What rows are told apart by, in the user's units."""

from ..core.inner import datum_of, lead_driver
from ..core.results import peaks
from ..core.results.peaks import Abscissa
from ..core.results.result import Result
from .blocks import Value, cell_text, for_people, number_text, with_sign
from .free.figures import is_rest
from .names import short_name


def full_abscissa(result: Result) -> Abscissa:
    """With no short name. It is never called after a motor whose position it is not."""
    along, lead = peaks.abscissa(result), lead_driver(result.mechanism)
    if lead is None or not along.name.startswith(f"{lead.name} "):
        return along
    if not lead.joint and sum((each.link, each.at) == (lead.link, lead.at) for each in result.mechanism.drivers) > 1:
        return Abscissa("time", "s", result["time"])  # along a path, of which the lead is one coordinate
    if lead.joint and lead.by == lead.name:
        return along._replace(name=lead.joint + along.name.removeprefix(lead.name))
    return along


def abscissa(result: Result) -> Abscissa:
    along = full_abscissa(result)
    if (lead := lead_driver(result.mechanism)) is not None:
        name = lead.joint if lead.joint and lead.by == lead.name else lead.name
        if along.name.startswith(f"{name} "):
            along = along._replace(name=short_name(result.mechanism, name) + along.name.removeprefix(name))
    if along.unit != "mm":
        return along
    factor, sign = for_people("m")
    return along._replace(unit=sign, values=along.values * (factor / 1000))


def where_text(along: Abscissa, row: int) -> str:
    value = float(along.values[row])
    if along.unit == "s":
        return with_sign(number_text(value), "s")
    decimals, digits = (3, 10) if along.unit == "°" else (9 if along.unit in ("m", "ft") else 6, 6)
    if along.unit == "in":  # to a ten-thousandth, but with no fewer than four digits
        digits = 4 if abs(value) < 1 else 5 if abs(value) < 10 else 6
    return with_sign(number_text(round(value, decimals), digits), along.unit)


def heading(text: str, along: Abscissa) -> str:
    """Of a column of positions."""
    return text if along.datum is None else f"{text} ({along.datum.measure})"


def datum_text(result: Result, with_reading: bool = True) -> str:
    """What was taken for the real position. Empty for the plain travel."""
    if (datum := datum_of(result)) is None:
        return ""
    unit = result.units[f"{datum.joint}.position"]
    modelled = cell_text(Value(round(float(datum.reading(0.0)), 9), unit))
    text = f"Positions are {datum.basis}." + (f" The modelled pose reads {modelled}." if with_reading else "")
    if abscissa(result).datum is None:
        text += " Rows go by time, though, since the driver stops or turns back."
    return text


def row_text(result: Result, along: Abscissa, row: int, word: str = "row") -> str:
    """For a caption. A single rest has no time to tell."""
    if len(along.values) == 1 and is_rest(result):
        return "at rest"
    return f"{along.name} {where_text(along, row)} ({word} {row})"


def where(along: Abscissa, row: int | None) -> str:
    return "–" if row is None else f"{where_text(along, row)} (row {row})"
