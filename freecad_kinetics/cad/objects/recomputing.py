"""What a recompute has left undone. FreeCAD skips whatever depends on an object that failed."""

from collections.abc import Iterable

from ..host.types import DocumentObject, is_joint
from .types import is_ours


def _only_holds(obj: DocumentObject) -> bool:
    """Whether it is an assembly or a group, which has nothing of its own to work out."""
    return any(map(obj.isDerivedFrom, ("App::Part", "App::DocumentObjectGroup")))


def first_failure(objects: Iterable[DocumentObject]) -> DocumentObject | None:
    """An object whose failure to recompute leaves the model in doubt, if there is one.

    A joint's failure is for the reader to judge: FreeCAD 1.1 fails even a suppressed joint over a broken reference.
    Our own objects that were skipped on its account get their expressions evaluated here.
    """
    objects = list(objects)
    failed_joints = [obj for obj in objects if is_joint(obj) and not obj.isValid()]
    waiting_on = {user: joint for joint in failed_joints for user in joint.InListRecursive}
    for skipped in sorted(filter(is_ours, waiting_on), key=lambda obj: len(obj.OutListRecursive)):
        if skipped.ExpressionEngine:
            skipped.recompute()
    for obj in objects:
        if obj in failed_joints or (obj in waiting_on and _only_holds(obj)):
            continue
        if not obj.isValid():
            return obj
        if obj in waiting_on and "Touched" in obj.State and not is_ours(obj):
            return waiting_on[obj]
    return None
