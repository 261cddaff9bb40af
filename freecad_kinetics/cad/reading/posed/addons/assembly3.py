"""The constraints of Assembly3. Without the addon only their numbers are left, and links are followed by hand."""

from itertools import pairwise
from typing import cast

from ....host.types import Document, DocumentObject, Group
from ...parts.tree import PartTree
from ...sketch.named_values import magnitude
from .constraints import End, Meaning, Stated, end_at

_LOCKED, _SAME_ORIENTATION = 0, 2
_ONLY_MEASURING = range(40, 44)
_KINDS = {
    1: "ball",
    _SAME_ORIENTATION: "parallel",
    3: "on_plane",
    4: "on_line",
    27: "angle",
    28: "angle",
    35: "hinge",
    36: "axial",
    37: "plane",
    44: "distance",
    45: "rigid",
    291: "parallel",
}
_LONGEST_CHAIN = 8


def _end(tree: PartTree, link: DocumentObject) -> End | None:
    """An element link leads to an element, and that to a part and a path in it."""
    target: object = link
    for _ in range(_LONGEST_CHAIN):
        target = getattr(target, "LinkedObject", None)
        if isinstance(target, tuple):
            part, path = target
            return end_at(tree, part, path if isinstance(path, str) else next(iter(path), ""))
        if target is None:
            break
        if (whole := end_at(tree, cast(DocumentObject, target), "")) is not None:
            return whole
    raise LookupError(link.Name)


def read_assembly3(document: Document, tree: PartTree, stated: Stated) -> None:
    for obj in document.Objects:
        code = getattr(obj, "_ConstraintType", None)
        if not isinstance(code, int) or code in _ONLY_MEASURING or getattr(obj, "Disabled", False):
            continue
        stated.objects.append(obj)
        try:
            ends = [end for link in cast(Group, obj).Group if (end := _end(tree, link))]
            kind = "" if code == _LOCKED else _KINDS[code]
        except LookupError:
            stated.unread.append(obj.Label)
            continue
        if code == _LOCKED:
            stated.fixed |= {end.part for end in ends}
            continue
        distance = magnitude(getattr(obj, "Distance", None) or getattr(obj, "Offset", 0.0))
        meaning = Meaning(kind, distance, code == _SAME_ORIENTATION or bool(getattr(obj, "LockAngle", False)))
        for first, second in pairwise(ends):
            stated.add(tree, obj, meaning, first, second)
