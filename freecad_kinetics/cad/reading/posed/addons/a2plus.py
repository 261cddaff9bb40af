"""The constraints of A2plus, and of its forerunner Assembly2."""

from ....host.types import Document
from ...parts.shown import is_addon_constraint
from ...parts.tree import PartTree
from ...sketch.named_values import magnitude
from .constraints import Meaning, Stated, end_at

_KINDS = {
    "axial": "axial",
    "circularEdge": "hinge",
    "CenterOfMass": "hinge",
    "plane": "plane",
    "planesParallel": "parallel",
    "axisParallel": "parallel",
    "axisPlaneNormal": "parallel",
    "angledPlanes": "angle",
    "angle_between_planes": "angle",
    "axisPlaneParallel": "angle",
    "axisPlaneAngle": "angle",
    "pointIdentity": "ball",
    "sphereCenterIdent": "ball",
    "sphericalSurface": "ball",
    "pointOnLine": "on_line",
    "pointOnPlane": "on_plane",
}


def read_a2plus(document: Document, tree: PartTree, stated: Stated) -> None:
    stated.fixed |= {key for key, part in tree.parts.items() if getattr(part.obj, "fixedPosition", False)}
    for obj in filter(is_addon_constraint, document.Objects):
        stated.objects.append(obj)
        values = {name: getattr(obj, name, None) for name in obj.PropertiesList}
        parts = [document.getObject(str(values[f"Object{side}"])) for side in (1, 2)]
        try:
            kind = _KINDS[str(values["Type"])]
            ends = [end_at(tree, part, str(values[f"SubElement{side}"])) for side, part in enumerate(parts, 1) if part]
            first, second = ends
        except (LookupError, ValueError):
            stated.unread.append(obj.Label)
            continue
        if first and second:
            meaning = Meaning(kind, magnitude(values.get("offset") or 0.0), bool(values.get("lockRotation")))
            stated.add(tree, obj, meaning, first, second)
