"""A cam's points as CSV, for the workshop."""

import csv
import math
from pathlib import Path

from ..core.touching.surface import CamSurface
from ..core.wording import convention
from .files import replacing

# The size of each, and its decimals: enough that the points, read again, give the cam's accelerations.
_UNITS = {"mm": (1e-3, 6), "in": (0.0254, 7), "deg": (math.radians(1), 6)}


def _cell(value: float, unit: str) -> str:
    size, decimals = _UNITS[unit]
    return "" if math.isnan(value) else f"{round(value / size, decimals) + 0.0:.{decimals}f}"


def write_cam_csv(surface: CamSurface, path: Path) -> None:
    """In degrees, and in millimetres unless people read inches."""
    length = "in" if convention().shown("m")[1] in ("in", "ft") else "mm"
    units = {name: length if unit == "m" else "deg" for name, unit in surface.units.items()}
    columns = [[_cell(value, unit) for value in surface.table[name].tolist()] for name, unit in units.items()]
    with replacing(path) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([[f"{name} [{unit}]" for name, unit in units.items()], *zip(*columns, strict=True)])
