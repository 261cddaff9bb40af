"""What the user has said about a model, against whatever is read from it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...core.vectors import Array
from .linkage_found import Reference

LOWER_PAIRS = ("pin", "slider", "slot", "parallel")
WHEELS = ("gear", "belt", "rack")
CONTACTS = ("cam", "geneva")


class Picked(NamedTuple):
    """A part, a line or a sketch, and the label of the item that names it."""

    item: str
    reference: Reference


@dataclass(frozen=True)
class Joining:
    """It replaces what was read between its two sides. What it does not give is found from their shapes."""

    item: str  # its label
    kind: str  # one of those, "weld", "none", or "auto" for whatever the two picks suggest
    sides: tuple[Reference | None, Reference | None]  # None is the ground
    title: str = ""  # the joint's name, if it is not to be named after its links
    at: Array | None = None  # in the document's axes and millimetres
    along: Array | None = None
    teeth: tuple[float, float] | None = None
    radii: tuple[float, ...] | None = None  # in millimetres: of both pulleys, or of a pinion
    is_reversed: bool = False  # an internal gear, or a crossed belt
    hubs: tuple[complex | None, complex | None] = (None, None)  # in the plane: the pins of two wheels, if picked


@dataclass(frozen=True)
class Corrections:
    ground: list[Picked] = field(default_factory=list)
    left_out: list[Picked] = field(default_factory=list)
    joins: list[Joining] = field(default_factory=list)
