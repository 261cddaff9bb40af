"""Attaches to a joint by any name that `inspect` gives it: one of FreeCAD's joints may be read as several."""

import contextlib
from collections.abc import Iterable

from ...core.equations.scope import GROUND
from ...core.errors import InputError, choices
from ..host.types import DocumentObject, is_document_object, is_joint
from ..objects.lookup import source_of
from ..objects.references import as_parameter, is_assembly, pick_joint, reference, store, tree_of
from ..objects.types import Analysis, Attached, has_rotary, is_cam, is_cylinder, is_driver
from ..reading.assembly.planar.reduction import TRANSMISSIONS
from ..reading.assembly.structure.connections import connections
from ..reading.assembly.structure.tree import AssemblyTree
from ..reading.linkage_found import Reading, ReadJoint, Reference, pairs_in
from ..reading.parts.tree import FRAME
from ..reading.sketch.elements import is_sketch
from .source import read


def _reading_for(analysis: Analysis, what: object) -> Reading | None:
    """Only text needs one, and not in a sketch. The model may not be readable yet, for want of a lock."""
    if not is_sketch(analysis.Source) and isinstance(what, str):
        with contextlib.suppress(InputError):
            return read(analysis).reading
    return None


def _reference_to(read_joint: ReadJoint) -> Reference:
    owner = next((member.root for member in read_joint.members if is_joint(member.root)), None)
    if owner is not None and read_joint.key == owner.Name:
        return Reference(owner)
    return Reference(owner, "", read_joint.joint.name, read_joint.key)


def _between_parts(source: DocumentObject, text: str) -> Reference | None:
    """From A:B, with no reading: what is driven has a say in how the parts are read."""
    tree = tree_of(source) if ":" in text else None
    for names in pairs_in(text) if tree else ():
        assert tree is not None
        first, second = (FRAME if name.lower() == GROUND else tree.named(name) for name in names)
        if first is None or second is None:
            continue
        if isinstance(tree, AssemblyTree):
            ends = [{FRAME, *tree.grounded} if part == FRAME else {part} for part in (first, second)]
            for connection in connections(tree, ()):
                if connection.kind not in TRANSMISSIONS and all(end.intersection(connection.parts) for end in ends):
                    return Reference(connection.obj)
        return Reference(None, "", text, "|".join(sorted((first, second))))
    return None


def _pick(source: DocumentObject, reading: Reading | None, what: object, may_be_parameter: bool) -> Reference:
    joints = [] if reading is None else reading.joints
    for read_joint in joints:
        if read_joint.joint.name.strip() == str(what).strip():
            return _reference_to(read_joint)
    with contextlib.suppress(InputError):
        if is_assembly(source):
            return pick_joint(source, what, may_be_parameter)
    if isinstance(what, str) and (between := _between_parts(source, what)) is not None:
        return between
    if reading is None:
        return pick_joint(source, what, may_be_parameter)
    if not is_assembly(source) and (picked := pick_joint(source, what, may_be_parameter)).target is not None:
        return picked
    if by_other_name := [read_joint for read_joint in joints if what in read_joint.aliases]:
        return _reference_to(by_other_name[0])
    raise InputError(f"'{source.Label}' has no joint '{what}'. {_other_names(reading, str(what))}")


def _other_names(reading: Reading, what: str) -> str:
    labels = [member.label for link in reading.links for member in link.members]
    labels += [GROUND, *(member.label for member in reading.ground)]
    unknown = [name for names in pairs_in(what)[:1] for name in names if name not in labels]
    if unknown:
        return f"There is no part '{unknown[0]}'. {choices(unknown[0], labels)}"
    return choices(what, [read_joint.joint.name for read_joint in reading.joints])


def joint_name(what: object) -> str:
    """Of an assembly's joint or of a cylinder, unless it is a name already."""
    if is_cylinder(what):
        return what.Joint or what.Title or what.Label
    if is_cam(what):
        return what.Title or what.Label
    if isinstance(what, str):
        return what
    if is_document_object(what) and is_joint(what):
        return what.Label
    raise InputError(f"A joint is given as {getattr(what, 'Label', what)!r}. Give a joint, a cylinder, or a name.")


def joint_reference(analysis: Analysis, what: object, may_be_parameter: bool) -> Reference:
    return _pick(source_of(analysis), _reading_for(analysis, what), what, may_be_parameter)


def attach_to_joint(item: Attached, analysis: Analysis, what: object) -> None:
    """Also gives the item the units for that kind of joint."""
    what = joint_name(what) if is_cylinder(what) or is_cam(what) else what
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
    reading = read(analysis).reading
    if reading.controls and is_driver(item) and (control := as_parameter(picked)) is not None:
        return reading.joint(picked._replace(name=reading.controls[control.text].joint, key=""), "")
    read_joint = reading.joint(picked, "")
    if not is_assembly(analysis.Source):
        item.Key = read_joint.key
    return read_joint


def set_locks(analysis: Analysis, joints: Iterable[object]) -> None:
    """Not of a sketch. FreeCAD's own joints become rigid, and one that only the reading has is held still."""
    source, locked, others = source_of(analysis), [], []
    for joint in joints:
        try:
            target = _pick(source, None, joint, may_be_parameter=False).target
        except InputError:
            target = None
        if target is None:
            others.append(joint)
        else:
            locked.append(target)
    analysis.Locked, analysis.Held = list(dict.fromkeys(locked)), []
    for joint in others:
        joint_reference(analysis, joint, may_be_parameter=False)  # refuses all but the name of a joint
    analysis.Held = list(dict.fromkeys(map(str, others)))
