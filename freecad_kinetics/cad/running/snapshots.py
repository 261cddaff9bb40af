"""Tells cheaply whether an analysis's inputs have changed in a way that no recompute has reported."""

import re
from pathlib import Path
from typing import Any

from ...core.errors import InputError
from ...formats.mechanism_file.reader import parse_inline
from ...formats.numbers import tidy
from ..objects.properties import declared, kind_of
from ..reading.sketch.elements import is_sketch

_DECIMALS = 6  # of millimetres: solving a sketch again moves it by round-off


def _rounded(text: str) -> str:
    return re.sub(r"-?\d+\.\d+(?:e[-+]?\d+)?", lambda match: repr(round(float(match[0]), _DECIMALS) + 0.0), text)


def _state(obj: Any) -> Any:
    if kind_of(obj):
        given = [name for name, prop in declared(obj).items() if not prop.flags and name != "AutoUpdate"]
        switches = [name for name in obj.PropertiesList if name.startswith("Use")]
        return [repr(getattr(obj, name)) for name in (*given, *switches)]
    pose = [round(part, _DECIMALS) for part in obj.Placement.toMatrix().A] if hasattr(obj, "Placement") else None
    if not is_sketch(obj):
        return pose
    constraints = [
        (c.Type, round(c.Value, _DECIMALS), c.First, c.FirstPos, c.Second, c.SecondPos, c.Third, c.IsActive)
        for c in obj.Constraints
        if c.Driving
    ]
    return pose, constraints, [_rounded(geometry.Content) for geometry in obj.Geometry]


class Snapshot:
    """Of the inputs, as they were when the results were last known to match them."""

    def __init__(self, analysis: Any) -> None:
        inputs = [analysis, *analysis.OutListRecursive]
        self.fingerprint: str = analysis.Fingerprint
        self._states = {obj.FullName: _state(obj) for obj in inputs}
        self._labels = {obj.FullName: obj.Label for obj in inputs}

    def changed_input(self, analysis: Any, only_touched: bool) -> Any:
        """A sketch that was edited, a part that was moved or an item that was set, if there is one."""
        inputs = {obj.FullName: obj for obj in (analysis, *analysis.OutListRecursive)}
        if inputs.keys() != self._states.keys():  # something was added or deleted
            return analysis
        for name, obj in inputs.items():
            if ("Touched" in obj.State or not only_touched) and _state(obj) != self._states[name]:
                return obj
        return None

    def is_renamed(self, analysis: Any) -> bool:
        return any(self._labels.get(obj.FullName, obj.Label) != obj.Label for obj in analysis.OutListRecursive)


def table_stamps(analysis: Any) -> dict[Path, tuple[int, int] | None]:
    """The time and size of each file that a curve reads. None if it is missing."""
    stamps: dict[Path, tuple[int, int] | None] = {}
    for item in analysis.Group:
        curve = getattr(item, "Curve", "") if kind_of(item) else ""
        if not re.search(r"""table["']?\s*=\s*["']""", curve, re.IGNORECASE):
            continue
        try:
            name = {key.lower(): value for key, value in parse_inline(curve, "").items()}.get("table")
        except InputError:
            continue
        path = Path(analysis.Document.FileName).parent / tidy(str(name)).replace("\\", "/")
        try:
            status = path.stat()
            stamps[path] = status.st_mtime_ns, status.st_size
        except (OSError, ValueError):
            stamps[path] = None
    return stamps
