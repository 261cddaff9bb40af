"""Finds in a reading what each item of an analysis refers to."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...core.equations.scope import GROUND
from ...core.errors import InputError, choices
from ...core.findings import Finding
from ...formats.mechanism_file.fields import Context, Dimensions, curve
from ...formats.mechanism_file.reader import parse_inline
from ..host.geometry import array
from ..objects.naming import Roster
from ..objects.references import reference
from ..reading.linkage_found import Located, Reading, ReadJoint


@contextlib.contextmanager
def blaming(item: Any) -> Iterator[None]:
    """Marks an error with the object at fault, which the workbench then selects."""
    try:
        yield
    except InputError as error:
        error.culprit = error.culprit or item
        raise


class Resolver:
    def __init__(self, document: Any, reading: Reading) -> None:
        self.reading = reading
        self.roster = Roster(reading)
        self.bindings: list[tuple[Any, ReadJoint]] = []
        self.findings: list[Finding] = []
        self._context = Context(
            folder=Path(document.FileName).parent, rotary={one.joint.name: one.rotary for one in reading.joints}
        )

    def joint(self, item: Any) -> str:
        found = self.reading.joint(reference(item), f"'{item.Label}'")
        self.bindings.append((item, found))
        self.require_kind(item, found.joint.name)
        return found.joint.name

    def require_kind(self, item: Any, joint: str) -> None:
        rotary = self._context.rotary[joint]
        if getattr(item, "Rotary", rotary) != rotary:
            fix = "a rotary value, such as rpm or N*m" if rotary else "a linear value, such as mm/s or N"
            raise InputError(
                f"'{item.Label}' has units for a {'linear' if rotary else 'rotary'} joint, but '{joint}' "
                f"{'turns' if rotary else 'slides'}. Give {fix}."
            )

    def place(self, item: Any, suffix: str = "") -> Located:
        try:
            found = self.reading.locate(reference(item, suffix), array(getattr(item, f"Offset{suffix}")))
        except InputError as error:
            raise InputError(f"'{item.Label}'{'' if str(error)[0].islower() else ':'} {error}") from None
        if found.from_origin and hasattr(item, "Magnitude"):
            self.findings.append(
                Finding(
                    "offset_from_origin",
                    f"'{item.Label}' is on a whole part, so its offset is measured from that part's "
                    "origin, and not from "
                    "its centre. To measure from elsewhere, pick a vertex, an edge or a face.",
                    [item.Label],
                )
            )
        names = [GROUND, *(link.name for link in self.reading.links)]
        if (link := self.roster.text(item, f"Link{suffix}")) and link not in names:
            raise InputError(f"'{item.Label}' names the link '{link}', which does not exist. {choices(link, names)}")
        return found._replace(link=link or found.link)

    def curve(self, item: Any, dimensions: Dimensions, joint: str | None, is_motion: bool = False) -> Any:
        what = f"'{item.Label}': Curve"
        self._context.joint = joint
        return (
            curve(dimensions, is_motion).read(parse_inline(self.roster.text(item, "Curve"), what), what, self._context)
            if item.Curve.strip()
            else None
        )
