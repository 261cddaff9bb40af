"""A profile that is typed and not picked: a lift, or measured points."""

from pathlib import Path
from typing import Any

import numpy as np

from ....core.cams.smoothing import rounding_of
from ....core.errors import InputError, refusal
from ....core.model.cams.profiles import CamLift, CamPoints
from ....core.vectors import xy
from ....formats.mechanism_file.entry import Entry
from ....formats.mechanism_file.fields import Context
from ....formats.mechanism_file.profiles import PROFILE
from ....formats.mechanism_file.reader import parse_inline
from ....formats.units import LENGTH
from ...host.geometry import MM
from ...host.types import is_sheet
from ...objects.naming import Roster
from ...objects.references import reference
from ...objects.sheet_tables import sheet_rows
from ...objects.types import CamItem
from ...reading.linkage_found import Reading

_EXAMPLE = 'points = "cam.csv"'


def profile_keys(item: CamItem, text: str | None = None) -> dict[str, Any]:
    """Empty where the profile is the picked shape."""
    text = item.Profile if text is None else text
    return parse_inline(text, f"'{item.Label}': Profile", _EXAMPLE) if text.strip() else {}


def is_lift(item: CamItem) -> bool:
    return item.Kind == "cam" and "moves" in profile_keys(item)


def _on_its_part(item: CamItem, reading: Reading, given: CamPoints) -> CamPoints:
    """They are measured from what was picked, along those two of its own axes that lie in the plane."""

    def at(offset: Any) -> complex:
        place = reading.locate(reference(item), offset).at
        assert place is not None  # as it has an offset
        return complex(*reading.point(place))

    ends = [(at(axis), at(-axis)) for axis in np.eye(3)]
    axes = [(ahead - behind) / 2 / MM for ahead, behind in ends]
    axes = [axis for axis in axes if abs(axis) > 1e-3]
    if len(axes) != 2:
        text = "has points, but no two axes of its part lie in the plane of motion. Draw them in a sketch instead."
        raise refusal("out_of_plane", text)
    origin, points = sum(ends[0]) / 2, np.array([complex(*point) for point in given.points])
    rounding = rounding_of(points) if given.rounding is None else given.rounding  # which turning them would hide
    return CamPoints(points=tuple(map(xy, origin + points.real * axes[0] + points.imag * axes[1])), rounding=rounding)


def typed_profile(item: CamItem, reading: Reading) -> CamLift | CamPoints:
    what, keys = f"'{item.Label}': Profile", profile_keys(item, Roster(reading).text(item, "Profile"))
    if "cells" in keys:
        if not is_sheet(item.ProfileSheet):
            raise refusal("broken_reference", f"{what} is in a spreadsheet, but has none. Choose its ProfileSheet.")
        rows = sheet_rows(item.ProfileSheet, Entry(keys, what).two("cells", "two columns"), (LENGTH, LENGTH), (MM, MM))
        keys = {key: value for key, value in keys.items() if key != "cells"} | {"points": rows}
    rotary = {read.joint.name: read.rotary for read in reading.joints}
    context = Context(length_unit=MM, folder=Path(item.Document.FileName).parent, rotary=rotary)
    profile = PROFILE.read(keys, what, context)
    if not isinstance(profile, CamLift | CamPoints):
        raise InputError(f"{what} takes a lift or points. For a circle or edges, clear it and pick them.")
    return profile if isinstance(profile, CamLift) else _on_its_part(item, reading, profile)
