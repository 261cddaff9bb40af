"""The figures that a cam is judged by."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.equations.contacts import CamContact, FlatContact, RoundContact
from ...core.inner import linkage_of
from ...core.results.contacts import cams_of
from ...core.results.result import Result
from ...core.vectors import Array
from ..blocks import Block, Cell, Value
from ..names import short_name
from ..positions import abscissa, heading, where

_QUANTITIES = ("normal_force", "pressure_angle", "curvature_radius", "contact_stress")
_NO_RADIUS = 1e-6  # of the mechanism's size: what round-off leaves of a corner


class CamFigure(NamedTuple):
    owner: str
    key: str  # for programs and aliases
    title: str  # for people
    unit: str
    value: float
    row: int | None
    remark: str = ""
    last_row: int | None = None  # of a range


def cams_left(result: Result) -> list[str]:
    """Those whose follower leaves, on a row or between two."""
    return [name for finding in result.findings if finding.kind == "separated" for name in finding.about]


def cam_columns(result: Result, quantities: Sequence[str] = _QUANTITIES) -> list[str]:
    cams = cams_of(linkage_of(result.mechanism))
    return [column for pair, _ in cams for quantity in quantities if (column := f"{pair.name}.{quantity}") in result]


def _greatest(values: Array) -> int | None:
    """The first row among equals, whatever the round-off."""
    if np.isnan(values).all():
        return None
    most = np.nanmax(values)
    return int(np.argmax(values >= (most - 1e-7 * abs(most) if np.isfinite(most) else most)))


def _forces(result: Result, name: str, contact: CamContact) -> Iterator[CamFigure]:
    force = result[f"{name}.normal_force"]
    for end, word, sign in (("max", "greatest", 1), ("min", "least", -1)):
        figure = CamFigure(name, f"normal_force_{end}", f"{word} contact force", "N", 0.0, None)
        if end == "min" and name in cams_left(result):  # the least of the other rows would pass for a margin
            apart = result.status == "separated"
            is_its_own = apart.any() and len(cams_left(result)) == 1
            yield figure._replace(row=int(apart.argmax()) if is_its_own else None, remark="the follower leaves")
        elif (row := _greatest(sign * force)) is not None:
            value = float(force[row]) if abs(force[row]) > 1e-9 * np.nanmax(np.abs(force)) else 0.0
            remark = "on the other wall" if contact.holds_both_ways and value < 0 else ""
            yield figure._replace(value=value, row=row, remark=remark)


def _radii(result: Result, name: str, contact: CamContact) -> Iterator[CamFigure]:
    radii = result[f"{name}.curvature_radius"]
    radii = np.where(np.abs(radii) < _NO_RADIUS * linkage_of(result.mechanism).size, 0.0, radii)
    is_center_line = isinstance(contact, RoundContact) and contact.holds_both_ways
    # A hollow is no tighter than its roller, and a face touches none. Any other negative radius is an undercut.
    tightest = -np.inf if not isinstance(contact, RoundContact) else 0.0 if is_center_line else -contact.radius
    for kind, values in (
        ("convex", np.where(radii >= tightest, radii, np.nan)),
        ("concave", np.where(radii < tightest, -radii, np.nan)),
    ):
        if (row := _greatest(-values)) is not None and np.isfinite(value := float(values[row])):
            title = f"least {kind} radius" + (" (centre line)" if is_center_line else "")
            remark = "undercut" if value < 0 else "" if value else "a corner"
            yield CamFigure(name, f"{kind}_radius_min", title, "m", value, row, remark)


def _peak(result: Result, name: str, quantity: str, title: str) -> Iterator[CamFigure]:
    if (column := f"{name}.{quantity}") in result and (row := _greatest(result[column])) is not None:
        value = float(result[column][row])
        remark = "a corner or an undercut" if np.isinf(value) else ""
        yield CamFigure(name, f"{quantity}_max", title, result.units[column], value, row, remark)


def _face_width(result: Result, name: str) -> Iterator[CamFigure]:
    place = result[f"{name}.position"]
    if (low := _greatest(-place)) is not None and (high := _greatest(place)) is not None and len(place) > 1:
        width = float(np.nanmax(place) - np.nanmin(place))
        yield CamFigure(name, "face_width", "width that the face needs", "m", width, min(low, high), "", max(low, high))


def cam_figures(result: Result) -> Iterator[CamFigure]:
    for pair, contact in cams_of(linkage_of(result.mechanism)):
        yield from _forces(result, pair.name, contact)
        for figure in _peak(result, pair.name, "pressure_angle", "greatest pressure angle"):
            yield figure if figure.value > 1e-9 else figure._replace(value=0.0, row=None)
        yield from _radii(result, pair.name, contact)
        yield from _peak(result, pair.name, "contact_stress", "greatest contact stress")
        if isinstance(contact, FlatContact):
            yield from _face_width(result, pair.name)


def cam_block(result: Result) -> Block:
    along = abscissa(result)
    rows: list[list[Cell]] = []
    for each in cam_figures(result):
        place = " to ".join(where(along, row) for row in (each.row, each.last_row) if row is not None)
        value = Value(each.value, each.unit, each.owner, each.key, is_needed=each.key == "face_width")
        text = ", ".join(filter(None, (place, each.remark))) or "–"
        rows.append([short_name(result.mechanism, each.owner), each.title, value, text])
    return Block("Cams", ["Cam", "Quantity", "Value", heading("At", along)], rows)
