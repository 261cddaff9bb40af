"""Finds the solids inside any object, each with its own material and its moments of volume."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import FreeCAD

import numpy as np

from ..core._errors import InputError
from ..core._sections import Material
from ..core._vectors import Array
from ._geometry import array, matrix, moved

# FreeCAD gives every new shape this card, whose density is a placeholder of 1 kg/m³.
_DEFAULT_MATERIAL = "7f9fd73b-50c9-41d8-b7b2-575a030c1eeb"
_CONTAINERS = ("App::Part", "App::DocumentObjectGroup", "App::LinkGroup")
_MATERIAL_KEYS = {
    "density": ("Density", "kg/m^3"),
    "modulus": ("YoungsModulus", "Pa"),
    "yield_strength": ("YieldStrength", "Pa"),
}


class Piece(NamedTuple):
    """The solids of one shape, in millimetres. `transform` takes `shape` to where they are."""

    label: str
    shape: Any
    box: Any
    transform: Array
    volume: float
    center: Array
    spread: Array  # ∫(r − center)(r − center)ᵀ dV, which unlike inertia transforms simply under scaling
    material: Material
    material_name: str

    def corner(self, index: int) -> Array:
        """One of the eight of a box around it."""
        return moved(self.transform, array(self.box.getPoint(index)))

    def transformed(self, transform: Array) -> "Piece":
        linear = transform[:3, :3]
        scale = abs(float(np.linalg.det(linear)))
        return self._replace(
            transform=transform @ self.transform,
            volume=scale * self.volume,
            center=moved(transform, self.center),
            spread=scale * linear @ self.spread @ linear.T,
        )


def material_of(card: Any) -> tuple[Material, str]:
    if card is None or card.UUID == _DEFAULT_MATERIAL:
        return Material(), ""
    values = {}
    for key, (name, unit) in _MATERIAL_KEYS.items():
        value = card.getPhysicalValue(name) if card.hasPhysicalProperty(name) else None
        if isinstance(value, FreeCAD.Units.Quantity) and value.Value > 0:
            values[key] = value.Value / FreeCAD.Units.Quantity(f"1 {unit}").Value
    return Material(**values), card.Name


def _own_material(obj: Any) -> tuple[Material, str]:
    found = material_of(getattr(obj, "ShapeMaterial", None))
    tip = getattr(obj, "Tip", None)
    return found if found[1] or tip is None else _own_material(tip)


def is_array(obj: Any) -> bool:
    return bool(getattr(obj, "ElementCount", 0)) or obj.isDerivedFrom("App::LinkGroup")


def children(obj: Any) -> Iterator[tuple[str, Any]]:
    """Each sub-object with its subname, but for hidden ones that only feed another, as the operands of a cut do."""
    found = [(name, obj.getSubObject(name, retType=1)) for name in obj.getSubObjects()]
    makers = {child.FullName for _, child in found if child is not None and hasattr(child, "Placement")}
    for name, child in found:
        if child is not None and (
            is_array(obj) or child.Visibility or not any(user.FullName in makers for user in child.InList)
        ):
            yield name, child


def require_linked(obj: Any) -> None:
    target = obj.getLinkedObject(True)
    if target is None or (hasattr(target, "LinkedObject") and target.LinkedObject is None):
        raise InputError(f"'{obj.Label}' links to an object or a file that is missing. Restore it, or delete the link.")


class SolidFinder:
    """Measures each shape once, however many links show it."""

    def __init__(self) -> None:
        self._measured: dict[str, list[Piece]] = {}

    def pieces(self, root: Any, subname: str = "") -> list[Piece]:
        """The solids under a sub-object, in the coordinates that `root` is placed in."""
        unique = {
            (piece.shape.hashCode(), piece.transform.round(9).tobytes()): piece for piece in self._walk(root, subname)
        }
        return list(unique.values())  # a group's members are also listed by the container around it

    def _walk(self, root: Any, subname: str) -> Iterator[Piece]:
        obj, placed, _ = root.getSubObject(subname, retType=2)
        require_linked(obj)
        target, linked = obj.getLinkedObject(recursive=True, matrix=placed, transform=False)
        if is_array(obj) or is_array(target) or any(map(target.isDerivedFrom, _CONTAINERS)):
            for name, _ in children(obj):
                yield from self._walk(root, subname + name)
        else:
            yield from (piece.transformed(matrix(linked)) for piece in self._local(target))

    def _local(self, obj: Any) -> list[Piece]:
        """In the object's own coordinates."""
        if obj.FullName not in self._measured:
            self._measured[obj.FullName] = self._measure(obj)
        return self._measured[obj.FullName]

    def _measure(self, obj: Any) -> list[Piece]:
        shape = getattr(obj, "Shape", None)
        if shape is None or shape.isNull() or obj.isDerivedFrom("Part::Datum"):
            return []
        material = _own_material(obj)
        if obj.isDerivedFrom("Part::Compound"):
            inner = [piece for member in obj.Links for piece in self.pieces(member)]
            # A compound copies its first member's card, so its own counts only for members with none.
            return [
                p if p.material_name else p._replace(material=material[0], material_name=material[1]) for p in inner
            ]
        to_local = matrix(shape.Placement.inverse())
        pieces = []
        for solid in shape.Solids:
            if volume := solid.Volume:
                inertia = np.sign(volume) * matrix(solid.MatrixOfInertia)[:3, :3]  # a reversed solid has all negative
                spread = np.trace(inertia) / 2 * np.eye(3) - inertia
                piece = Piece(
                    obj.Label,
                    solid,
                    solid.BoundBox,
                    np.eye(4),
                    abs(volume),
                    array(solid.CenterOfMass),
                    spread,
                    *material,
                )
                pieces.append(piece.transformed(to_local))
        return pieces
