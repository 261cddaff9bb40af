"""What makes an effort or a pressure mean less than it seems to."""

from collections.abc import Iterator

import numpy as np

from ..errors import listing
from ..findings import Finding
from ..laws.drivers import Driver, Handle
from ..results.cylinders import outward, pistons_of
from ..results.peaks import peak_size
from ..results.result import LOCKED, OK, Result
from ..vectors import Array
from ..wording import first_few, numeral, place_text
from .places import about_carrier, about_direction


def about_efforts(result: Result) -> Iterator[Finding]:
    mechanism, linkage = result.mechanism, result.mechanism._linkage
    for driver, drive in (
        zip(mechanism.drivers, linkage.drives, strict=True) if linkage.loose or _has_bores(result) else ()
    ):
        for angle in (driver.angle, getattr(driver.by, "angle", None)):
            if angle is not None:
                yield from about_direction(f"Driver '{driver.name}'", driver.name, angle)
        for point in (driver, driver.by):
            if isinstance(point, Driver | Handle) and point.link is not None and point.at is not None:
                yield from about_carrier(mechanism, f"Driver '{driver.name}'", driver.name, point.link, point.at)
        for piston, pair in zip(pistons_of(mechanism, drive), drive.actuators, strict=False):
            push = result[f"{drive.name}.effort"] * outward(linkage, pair, result[f"{pair.name}.position"])
            if not piston.rod and peak_size(np.minimum(push, 0.0)) > 1e-6 * peak_size(push):
                text = (
                    f"'{piston.name}' pulls, but has no rod, so its pressure is taken on the whole bore and is too "
                    "low. Give the diameter of its rod."
                )
                yield Finding("no_rod", text, [piston.name])


def _has_bores(result: Result) -> bool:
    return any(f"{driver.name}.pressure" in result._columns for driver in result.mechanism.drivers)


def _where(result: Result, row: float) -> str:
    """Between two rows."""
    mechanism, rows = result.mechanism, np.arange(len(result["time"]))
    moving = [driver for driver in mechanism.drivers if driver._moves]
    if len(moving) != 1:
        return f"{numeral(float(np.interp(row, rows, result['time'])), 4)} s"
    pair = mechanism._linkage.pair(moving[0]._subject)
    return place_text(pair.name, float(np.interp(row, rows, result[f"{pair.name}.position"])), pair.rotary)


def about_leverage(result: Result, leverage: Array) -> Iterator[Finding]:
    """Where it passes through zero, and is not merely reached. `leverage` is by row, and NaN where that is singular."""
    kept = np.flatnonzero((result._codes == OK) | np.isnan(leverage) | (result._codes == LOCKED))
    changes = leverage[kept[:-1]] * leverage[kept[1:]] < 0
    if changes.any():
        drivers = [drive.name for drive in result.mechanism._linkage.drives if drive.by]
        crossings = zip(kept[:-1][changes][:5], kept[1:][changes][:5], strict=True)
        places = first_few(
            [_where(result, a + (b - a) * leverage[a] / (leverage[a] - leverage[b])) for a, b in crossings]
        )
        text = (
            f"The effort of {listing(drivers, 'or')} has no leverage near {places}. It cannot move the mechanism "
            "through there, and its peak depends on the rows. Shorten the travel, or let the effort act elsewhere."
        )
        yield Finding("no_leverage", text, drivers)


def lost_leverage(result: Result) -> Finding | None:
    """If there is one, the mechanism does not really get through its motion."""
    return next((finding for finding in result.findings if finding.kind == "no_leverage"), None)
