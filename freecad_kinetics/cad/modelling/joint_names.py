"""Attaches to a joint by any name that `inspect` gives it: one of FreeCAD's joints may be read as several."""

import contextlib
from collections.abc import Iterable

from ...core.errors import InputError, choices
from ..host.types import DocumentObject, is_joint
from ..objects.lookup import source_of
from ..objects.references import as_parameter, is_assembly, pick_joint, reference, store
from ..objects.types import Analysis, Attached, has_rotary, is_driver
from ..reading.linkage_found import Reading, ReadJoint, Reference
from ..reading.sketch.elements import is_sketch
from .source import read


def _reading_for(analysis: Analysis, what: object) -> Reading | None:
    """Only text in an assembly needs one. The model may not be readable yet, for want of a lock."""
    if is_assembly(analysis.Source) and isinstance(what, str):
        with contextlib.suppress(InputError):
            return read(analysis).reading
    return None


def _pick(source: DocumentObject, reading: Reading | None, what: object, may_be_parameter: bool) -> Reference:
    if reading is None:
        return pick_joint(source, what, may_be_parameter)
    for read_joint in reading.joints:
        name, key = read_joint.joint.name, read_joint.key
        if name.strip() == str(what).strip():
            owner = read_joint.members[0].root if read_joint.members else source
            return Reference(owner) if key == owner.Name else Reference(owner, "", name, key)
    try:
        return pick_joint(source, what, may_be_parameter)
    except InputError:
        names = [read_joint.joint.name for read_joint in reading.joints]
        raise InputError(f"'{source.Label}' has no joint '{what}'. {choices(what, names)}") from None


def joint_reference(analysis: Analysis, what: object, may_be_parameter: bool) -> Reference:
    return _pick(source_of(analysis), _reading_for(analysis, what), what, may_be_parameter)


def attach_to_joint(item: Attached, analysis: Analysis, what: object) -> None:
    """Also gives the item the units for that kind of joint."""
    reading = _reading_for(analysis, what)
    store(item, _pick(source_of(analysis), reading, what, may_be_parameter=is_driver(item) and not analysis.Declared))
    rotary, target = None, reference(item).target
    # The model may not be readable yet, for want of a lock or of another driver. Running checks again.
    with contextlib.suppress(InputError):
        rotary = _bind_to_joint(item, analysis, reading).rotary
    if rotary is None and is_joint(target):
        rotary = target.JointType != "Slider"
    if rotary is not None and has_rotary(item):
        item.Rotary = rotary


def _bind_to_joint(item: Attached, analysis: Analysis, earlier: Reading | None) -> ReadJoint:
    """`earlier` was read before the item was attached. It will do, unless driving the joint is what makes it count."""
    picked = reference(item)
    if earlier is not None:
        with contextlib.suppress(InputError):
            return earlier.joint(picked, "")
    reading, in_sketch = read(analysis).reading, is_sketch(analysis.Source)
    if in_sketch and is_driver(item) and (control := as_parameter(picked)) is not None:
        return reading.joint(picked._replace(name=reading.controls[control.text].joint, key=""), "")
    read_joint = reading.joint(picked, "")
    if in_sketch:
        item.Key = read_joint.key
    return read_joint


def set_locks(analysis: Analysis, joints: Iterable[object]) -> None:
    """Of an assembly. FreeCAD's own joints become rigid, and one that only the reading has is held still."""
    locked, others = [], []
    for joint in joints:
        try:
            target = pick_joint(source_of(analysis), joint, may_be_parameter=False).target
        except InputError:
            others.append(joint)
        else:
            assert target is not None
            locked.append(target)
    analysis.Locked, analysis.Held = list(dict.fromkeys(locked)), []
    for joint in others:
        joint_reference(analysis, joint, may_be_parameter=False)  # refuses all but the name of a joint
    analysis.Held = list(dict.fromkeys(map(str, others)))
