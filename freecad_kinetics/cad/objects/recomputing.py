"""What a recompute has left undone. FreeCAD skips whatever depends on an object that failed."""

from collections.abc import Iterable
from typing import Any

from .properties import kind_of


def _is_joint(obj: Any) -> bool:
    return hasattr(obj, "JointType")


def _only_holds(obj: Any) -> bool:
    """Whether it is an assembly or a group, which has nothing of its own to work out."""
    return any(map(obj.isDerivedFrom, ("App::Part", "App::DocumentObjectGroup")))


def first_failure(objects: Iterable[Any]) -> Any:
    """An object whose failure to recompute leaves the model in doubt, if there is one.

    A joint's failure is for the reader to judge: FreeCAD 1.1 fails even a suppressed joint over a broken reference.
    Our own objects that were skipped on its account get their expressions evaluated here.
    """
    objects = list(objects)
    failed_joints = [obj for obj in objects if _is_joint(obj) and not obj.isValid()]
    waiting_on = {user: joint for joint in failed_joints for user in joint.InListRecursive}
    for obj in sorted(filter(kind_of, waiting_on), key=lambda obj: len(obj.OutListRecursive)):
        if obj.ExpressionEngine:
            obj.recompute()
    for obj in objects:
        if obj in failed_joints or (obj in waiting_on and _only_holds(obj)):
            continue
        if not obj.isValid():
            return obj
        if obj in waiting_on and "Touched" in obj.State and not kind_of(obj):
            return waiting_on[obj]
    return None
