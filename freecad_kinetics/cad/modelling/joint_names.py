"""Finds a joint by any name that `inspect` gives it: one of FreeCAD's joints may be read as several."""

import contextlib
from collections.abc import Iterable
from typing import Any

from ...core.errors import InputError, choices
from ..objects.references import is_assembly, pick_joint
from ..reading.linkage_found import Reading, Reference
from .model import read


def _reading(analysis: Any) -> Reading | None:
    # The model may not be readable yet, for want of a lock.
    with contextlib.suppress(InputError):
        return read(analysis)[0]
    return None


def joint_reference(analysis: Any, what: Any, may_be_parameter: bool) -> Reference:
    source = analysis.Source
    reading = _reading(analysis) if is_assembly(source) and isinstance(what, str) else None
    if reading is None:
        return pick_joint(source, what, may_be_parameter)
    for found in reading.joints:
        if found.joint.name.strip() == what.strip():
            owner = found.members[0].root if found.members else source
            return Reference(owner) if found.key == owner.Name else Reference(owner, "", found.joint.name, found.key)
    try:
        return pick_joint(source, what, may_be_parameter)
    except InputError:
        names = [found.joint.name for found in reading.joints]
        raise InputError(f"'{source.Label}' has no joint '{what}'. {choices(what, names)}") from None


def set_locks(analysis: Any, joints: Iterable[Any]) -> None:
    """Of an assembly. FreeCAD's own joints become rigid, and one that only the reading has is held still."""
    locked, others = [], []
    for joint in joints:
        try:
            locked.append(pick_joint(analysis.Source, joint, may_be_parameter=False).target)
        except InputError:
            others.append(joint)
    analysis.Locked, analysis.Held = list(dict.fromkeys(locked)), []
    for joint in others:
        joint_reference(analysis, joint, may_be_parameter=False)
    analysis.Held = list(dict.fromkeys(others))
