"""What all collections of parts have in common, wherever their joints come from."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import NamedTuple, cast

import numpy as np

from ....core.vectors import Array
from ...host.geometry import matrix
from ...host.types import DocumentObject, Placed, Shape

_DATUMS = ("App::Origin", "App::OriginFeature", "App::DatumElement", "App::LocalCoordinateSystem", "Part::Datum")
# The model's own axes, planes and datums count as one part, which is grounded.
FRAME = ""


class Part(NamedTuple):
    label: str
    subname: str  # from the top of its tree
    obj: DocumentObject
    is_hidden: bool = False
    solid: int | None = None  # its index, where each solid of the object is a part
    shown_in: DocumentObject | None = None  # the fusion, compound or array that FreeCAD draws it as a piece of


class Spot(NamedTuple):
    """A sub-object of a part."""

    part: str
    subname: str  # from the top of the tree, without the element
    element: str


def is_datum(obj: DocumentObject) -> bool:
    return any(map(obj.isDerivedFrom, _DATUMS))


def coordinate_system_of(obj: DocumentObject) -> DocumentObject | None:
    """The origin or coordinate system that has `obj` as an axis, a plane or a point."""
    return next((user for user in obj.InList if obj in getattr(user, "OriginFeatures", ())), None)


def parent_of(subname: str) -> str:
    return subname[: subname.rfind(".", 0, -1) + 1]


class PartTree(ABC):
    def __init__(self, label: str) -> None:
        self.label = label
        self.parts: dict[str, Part] = {}
        self.grounded: set[str] = set()
        self.above: Array = np.eye(4)  # the placement of all that the tree lies within

    @abstractmethod
    def rooted(self, subname: str) -> tuple[DocumentObject, str]:
        """An object, and the same subname from there."""

    @abstractmethod
    def find(self, root: DocumentObject, subname: str) -> Spot | None:
        """The part that a reference is on."""

    def lost_on_opening(self, subname: str = "") -> str:
        """What this FreeCAD could not read of the files, or of one path in them, with the fix. Empty if nothing."""
        return ""

    def parts_among(self, objects: Iterable[DocumentObject]) -> list[str]:
        """Those that are one of the objects, or lie inside one."""
        names = {obj.Name for obj in objects}
        return [key for key, part in self.parts.items() if key in names or names.intersection(part.subname.split("."))]

    def named(self, name: str) -> str | None:
        """The part that has this label, or else this key."""
        labelled = (key for key, part in self.parts.items() if part.label == name)
        return next(labelled, name if name in self.parts else None)

    def label_of(self, part: str) -> str:
        return "ground" if part == FRAME else self.parts[part].label

    def pick_of(self, part: str) -> tuple[DocumentObject, str]:
        """As FreeCAD's selection spells it."""
        subname, solid = self.parts[part].subname, self.parts[part].solid
        return self.rooted(subname if solid is None else f"{subname}Solid{solid + 1}")

    def object_at(self, subname: str) -> DocumentObject | None:
        """None if it is gone."""
        root, rest = self.rooted(subname)
        return root.getSubObject(rest, retType=1)

    def placed_at(self, subname: str) -> Placed:
        """For a sub-object that is known to be there."""
        return cast(Placed, self.object_at(subname))

    def element(self, subname: str, element: str) -> Shape | None:
        """The vertex, edge or face, in the coordinates that the tree is placed in; None if it is gone."""
        root, rest = self.rooted(subname)
        try:
            shape = None if "?" in element else root.getSubObject(rest + element)
        except (RuntimeError, IndexError, ValueError):
            return None
        return None if shape is None or shape.isNull() else shape

    def placement(self, subname: str) -> Array:
        """Of a sub-object, globally."""
        obj = self.placed_at(subname)
        system, parent = coordinate_system_of(obj), parent_of(subname)
        if system is not None and self.object_at(parent) is system:  # FreeCAD 1.1 would leave its placement out
            return self.placement(parent) @ matrix(obj.Placement)
        root, rest = self.rooted(subname)
        return self.above @ matrix(root.getSubObject(rest, retType=3))
