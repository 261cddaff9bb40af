"""Finds the solids that any object shows, each with its own material. Nothing is measured here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, cast

import FreeCAD

from ....core.errors import InputError, refusal
from ....core.model.sections import Material
from ....core.vectors import Array
from ...host.geometry import array, matrix, moved
from ...host.shape_types import MaterialCard, Shape
from ...host.types import Compound, DocumentObject, is_placed
from ...host.versions import is_visible

# FreeCAD gives every new shape this card, whose density is a placeholder of 1 kg/m³.
_DEFAULT_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"
_CONTAINERS = ("App::Part", "App::DocumentObjectGroup", "App::LinkGroup")
_MATERIAL_KEYS = {
    "density": ("Density", "kg/m^3"),
    "modulus": ("YoungsModulus", "Pa"),
    "yield_strength": ("YieldStrength", "Pa"),
}
MOST_REMEMBERED = 1024  # solids, from one reading to the next
# Each takes the place of what it is made from, unlike a mirror or a clone.
_REPLACING = ("Part::Boolean", "Part::MultiFuse", "Part::MultiCommon", "Part::FilletBase", "Part::Refine")


class Solid(NamedTuple):
    """`transform` takes `shape`, which has no placement of its own, to where the solid is."""

    label: str
    shape: Shape
    transform: Array
    material: Material
    material_name: str

    def transformed(self, transform: Array) -> "Solid":
        return self._replace(transform=transform @ self.transform)

    @property
    def middle(self) -> Array:
        """Of a box around it, which is far quicker to find than its centre of mass."""
        return moved(self.transform, array(self.shape.BoundBox.Center))


@dataclass
class Contents:
    """The solids of a part, and the labels of the objects in it that the user should hear of."""

    solids: list[Solid] = field(default_factory=list)
    hidden: list[str] = field(default_factory=list)  # and so left out
    doubled: list[str] = field(default_factory=list)  # shown beside the object that is made from them
    shows_nothing: bool = False  # so its hidden solids stand for it


def material_of(card: MaterialCard | None) -> tuple[Material, str]:
    if card is None or card.UUID == _DEFAULT_MATERIAL:
        return Material(), ""
    values = {}
    for key, (name, unit) in _MATERIAL_KEYS.items():
        value = card.getPhysicalValue(name) if card.hasPhysicalProperty(name) else None
        if isinstance(value, FreeCAD.Units.Quantity) and value.Value > 0:
            values[key] = value.Value / FreeCAD.Units.Quantity(f"1 {unit}").Value
    return Material(**values), card.Name


def _own_material(obj: DocumentObject) -> tuple[Material, str]:
    material, name = material_of(getattr(obj, "ShapeMaterial", None))
    tip = getattr(obj, "Tip", None)
    return (material, name) if name or tip is None else _own_material(tip)


def is_array(obj: DocumentObject) -> bool:
    return bool(getattr(obj, "ElementCount", 0)) or obj.isDerivedFrom("App::LinkGroup")


def require_linked(obj: DocumentObject) -> None:
    target = obj.getLinkedObject(True)
    if target is None or (hasattr(target, "LinkedObject") and target.LinkedObject is None):
        raise refusal(
            "broken_reference",
            f"'{obj.Label}' links to an object or a file that is missing. Restore it, or delete the link.",
            [obj.Label],
        )


class _SameSolid:
    """A key that is equal for all copies of a solid, wherever they are placed."""

    def __init__(self, solid: Shape) -> None:
        self.solid = solid
        self._hash = hash(tuple(shell.hashCode() for shell in solid.childShapes(False, False)))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, _SameSolid)
            and self.solid.isPartner(other.solid)
            and self.solid.Orientation == other.solid.Orientation
        )


@lru_cache(maxsize=MOST_REMEMBERED)
def _first_seen(key: _SameSolid) -> Shape:
    return key.solid


def unplaced(solid: Shape) -> tuple[Shape, Array]:
    """For one of a shape's `Solids`: the one object that stands for all its copies, and where this copy is."""
    transform = matrix(solid.Matrix)
    solid.Placement = FreeCAD.Placement()
    return _first_seen(_SameSolid(solid)), transform


def is_shown(container: DocumentObject, name: str, child: DocumentObject) -> bool:
    """An array keeps the visibility of its elements itself."""
    state = container.isElementVisible(name.removesuffix("."))
    return is_visible(child) if state < 0 else bool(state)


def is_replacing(obj: DocumentObject) -> bool:
    return any(map(obj.isDerivedFrom, _REPLACING))


def replacement_of(obj: DocumentObject) -> DocumentObject | None:
    """The fillet, cut, fusion or the like that a hidden object has been made into, if it is the base of just one."""

    def base_of(user: DocumentObject) -> object:
        return getattr(user, "Base", None) or next(iter(getattr(user, "Shapes", ())), None)

    users = {user for user in obj.InList if is_replacing(user) and base_of(user) is obj}
    return users.pop() if len(users) == 1 and not is_visible(obj) else None


class SolidFinder:
    """Looks into each shape once, however many links show it."""

    def __init__(self) -> None:
        self._own_solids: dict[str, list[Solid]] = {}

    def contents(self, root: DocumentObject, subname: str = "") -> Contents:
        """Of a sub-object, in the coordinates that `root` is placed in. It counts even if it is hidden itself."""
        contents = Contents()
        solids = list(self._walk(root, subname, contents))
        if not solids and contents.hidden:
            contents = Contents(shows_nothing=True)
            solids = list(self._walk(root, subname, contents))
        # A group's members are also listed by the container around it.
        unique = {(solid.shape.hashCode(), (solid.transform.round(9) + 0.0).tobytes()): solid for solid in solids}
        contents.solids = list(unique.values())
        return contents

    def _walk(self, root: DocumentObject, subname: str, contents: Contents) -> Iterator[Solid]:
        obj, placed, _ = root.getSubObject(subname, retType=2)
        require_linked(obj)
        target, linked = obj.getLinkedObject(recursive=True, matrix=placed, transform=False)
        if not (is_array(obj) or is_array(target) or any(map(target.isDerivedFrom, _CONTAINERS))):
            yield from (solid.transformed(matrix(linked)) for solid in self._local(target))
            return
        children = {name: child for name in obj.getSubObjects() if (child := obj.getSubObject(name, retType=1))}
        makers = {child.FullName for child in children.values() if is_placed(child)}
        for name, child in children.items():
            users = [user for user in child.InList if user.FullName in makers]
            if is_shown(obj, name, child) or (contents.shows_nothing and not users):
                yield from self._walk(root, subname + name, contents)
                if any(is_visible(user) and is_replacing(user) for user in users):
                    contents.doubled.append(child.Label)
            elif not any(map(_stands_in_for_its_sources, users)) and self._holds_a_solid(root, subname + name):
                contents.hidden.append(child.Label)

    def _holds_a_solid(self, root: DocumentObject, subname: str) -> bool:
        try:
            return any(self._walk(root, subname, Contents(shows_nothing=True)))
        except InputError:  # a hidden link to a missing file does no harm
            return False

    def _local(self, obj: DocumentObject) -> list[Solid]:
        """In the object's own coordinates."""
        if obj.FullName not in self._own_solids:
            self._own_solids[obj.FullName] = self._look_into(obj)
        return self._own_solids[obj.FullName]

    def _look_into(self, obj: DocumentObject) -> list[Solid]:
        shape: Shape | None = getattr(obj, "Shape", None)
        if shape is None or shape.isNull() or obj.isDerivedFrom("Part::Datum"):
            return []
        material, material_name = _own_material(obj)
        if obj.isDerivedFrom("Part::Compound"):
            # A compound copies its first member's card, so its own counts only for members with none.
            return [
                solid if solid.material_name else solid._replace(material=material, material_name=material_name)
                for member in cast(Compound, obj).Links
                for solid in self.contents(member).solids
            ]
        to_local = matrix(shape.Placement.inverse())
        return [
            Solid(obj.Label, *unplaced(solid), material, material_name).transformed(to_local) for solid in shape.Solids
        ]


def _stands_in_for_its_sources(user: DocumentObject) -> bool:
    """Then their being hidden is no news."""
    return any(map(user.isDerivedFrom, (*_REPLACING, "Part::Compound", "App::Link")))
