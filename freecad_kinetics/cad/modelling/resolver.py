"""Finds in a reading what each item of an analysis refers to."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ...core.equations.scope import GROUND
from ...core.errors import InputError, choices, in_context, refusal
from ...core.findings import Finding
from ...formats.mechanism_file.entry import Entry
from ...formats.mechanism_file.fields import POSITION, SPEED, Context, Dimensions, curve
from ...formats.mechanism_file.reader import parse_inline
from ...formats.units import TIME, Dimension, unit_factor
from ..host.geometry import array
from ..host.types import Document, DocumentObject, is_sheet
from ..objects.naming import OWN_LENGTH, Roster
from ..objects.references import reference
from ..objects.sheet_tables import sheet_rows
from ..objects.types import Attached, DriverItem, LoadItem, has_rotary, is_load, is_spring
from ..reading.linkage_found import Located, Reading, ReadJoint


@contextlib.contextmanager
def blaming(item: DocumentObject | None) -> Iterator[None]:
    """Marks an error with the object at fault, which the workbench then selects."""
    try:
        yield
    except InputError as error:
        if error.culprit is None and item is not None:
            finding = error.finding
            error.culprit = item
            error.finding = Finding(finding.kind, finding.text, [item.Label, *finding.about], finding.remedies)
        raise


class Binding(NamedTuple):
    """An item, and the joint that it was found to be on."""

    item: Attached
    joint: ReadJoint


class Resolver:
    def __init__(self, document: Document, reading: Reading) -> None:
        self.reading = reading
        self.roster = Roster(reading)
        self.bindings: list[Binding] = []
        self.findings: list[Finding] = []
        self._context = Context(
            folder=Path(document.FileName).parent, rotary={read.joint.name: read.rotary for read in reading.joints}
        )

    def joint(self, item: Attached) -> str:
        read = self.reading.joint(reference(item), f"'{item.Label}'")
        self.bindings.append(Binding(item, read))
        self.require_kind(item, read.joint.name)
        return read.joint.name

    def require_kind(self, item: Attached, joint: str) -> None:
        rotary = self._context.rotary[joint]
        if has_rotary(item) and item.Rotary != rotary:
            fix = "a rotary value, such as rpm or N*m" if rotary else "a linear value, such as mm/s or N"
            raise InputError(
                f"'{item.Label}' has units for a {'linear' if rotary else 'rotary'} joint, but '{joint}' "
                f"{'turns' if rotary else 'slides'}. Give {fix}."
            )

    def place(self, item: Attached, suffix: str = "") -> Located:
        try:
            located = self.reading.locate(reference(item, suffix), array(getattr(item, f"Offset{suffix}")))
        except InputError as error:
            finding = error.finding
            if finding.kind == "bad_place":  # a reader does not know the item, so it leaves the sentence's subject out
                raise refusal(finding.kind, f"'{item.Label}' {finding.text}", [item.Label, *finding.about]) from None
            raise in_context(error, f"'{item.Label}'", [item.Label]) from None
        if located.from_origin and is_load(item):
            self.findings.append(
                Finding(
                    "offset_from_origin",
                    f"'{item.Label}' is on a whole part, so its offset is measured from that part's origin, "
                    "and not from its centre. To measure from elsewhere, pick a vertex, an edge or a face.",
                    [item.Label],
                )
            )
        names = [GROUND, *(link.name for link in self.reading.links)]
        if (link := self.roster.text(item, f"Link{suffix}")) and link not in names:
            text = f"'{item.Label}' names the link '{link}', which does not exist. {choices(link, names)}"
            raise refusal("broken_reference", text, [item.Label])
        return located._replace(link=link or located.link)

    def curve(
        self, item: DriverItem | LoadItem, dimensions: Dimensions, joint: str | None, is_motion: bool = False
    ) -> Any:
        """None if it has none. Which kinds of curve it can give depends on `is_motion`."""
        if not item.Curve.strip():
            return None
        what = f"'{item.Label}': Curve"
        self._context.joint = joint
        keys = parse_inline(self.roster.text(item, "Curve"), what)
        if is_spring(item):
            keys = self._with_own_length(item, keys)
        if "cells" in keys:
            keys = self._with_sheet_rows(item, keys, self._context.pick(dimensions, what))
        return curve(dimensions, is_motion).read(keys, what, self._context)

    def _with_own_length(self, item: LoadItem, keys: dict[str, Any]) -> dict[str, Any]:
        """The core has that as a curve that is `of` the spring itself."""
        name, joints = item.Title or item.Label, [read.joint.name for read in self.reading.joints]
        if keys.get("of") not in (OWN_LENGTH, name) or keys["of"] in joints:
            return keys
        if name in joints or name.lower() == "time":
            raise InputError(f"'{item.Label}' goes by its own length, but '{name}' means something else. Rename it.")
        self._context.rotary[name] = False
        return keys | {"of": name}

    def _with_sheet_rows(
        self, item: DriverItem | LoadItem, keys: dict[str, Any], dimension: Dimension
    ) -> dict[str, Any]:
        what = f"'{item.Label}': Curve"
        if not is_sheet(item.CurveSheet):
            raise refusal("broken_reference", f"{what} is in a spreadsheet, but has none. Choose its CurveSheet.")
        entry = Entry(keys, what)
        along = SPEED if str(keys.get("against", "")).lower() == "velocity" else POSITION
        dimensions = (
            self._context.pick(along, what, keys["of"]) if keys.get("of", "time") != "time" else TIME,
            dimension,
        )
        first, second = (
            unit_factor(unit, own, what) for unit, own in zip(entry.two("units", "two units"), dimensions, strict=True)
        )
        rows = sheet_rows(item.CurveSheet, entry.two("cells", "two columns"), dimensions, (first, second))
        return {key: value for key, value in keys.items() if key != "cells"} | {"table": rows}
