"""What an item of an analysis is attached to, kept so that editing the model never moves it silently."""

import contextlib
from typing import Any

from ...core.errors import InputError, choices
from ..reading.linkage_found import Reference
from ..reading.sketch.elements import from_key, from_name, is_sketch, key_of, name_of
from ..reading.sketch.named_values import find_object, split
from ..reading.sketch.parameters import Parameter, parameter

_DELETED = "deleted"


def is_assembly(obj: Any) -> bool:
    return obj is not None and bool(obj.isDerivedFrom("Assembly::AssemblyObject"))


def reference(item: Any, suffix: str = "") -> Reference:
    target, subnames = getattr(item, f"Reference{suffix}") or (None, [])
    return Reference(
        target, subnames[0] if subnames else "", getattr(item, f"Element{suffix}"), getattr(item, f"Key{suffix}")
    )


def store(item: Any, picked: Reference, suffix: str = "") -> None:
    setattr(item, f"Reference{suffix}", (picked.target, [picked.subname] * bool(picked.subname)))
    setattr(item, f"Element{suffix}", picked.name)
    setattr(item, f"Key{suffix}", picked.key)  # last, since a change of the others clears it


def as_parameter(picked: Reference) -> Parameter | None:
    """The constraint, variable or cell that a driver of a sketch is on, if it is not on a joint."""
    if picked.target is None or (
        is_sketch(picked.target) and not picked.name.startswith(("Constraints", "Attachment", "Placement"))
    ):
        return None
    return parameter(picked.target, picked.name, picked.key)


def pick_joint(source: Any, what: Any, may_be_parameter: bool) -> Reference:
    """From a joint of an assembly or its label; or for a sketch, a joint's name or an expression's."""
    document = source.Document
    if is_assembly(source):
        joints = [obj for obj in source.OutListRecursive if hasattr(obj, "JointType") and obj.Document is document]
        named = [j for j in joints if j.Label == what] or [j for j in joints if j.Name == what or j is what]
        if not named:
            shown = getattr(what, "Label", what)
            raise InputError(
                f"'{source.Label}' has no joint '{shown}'. {choices(shown, [joint.Label for joint in joints])}"
            )
        return Reference(named[0])
    if not isinstance(what, str):
        raise InputError(f"A joint of the sketch '{source.Label}' is given as {what!r}. Give its name, as text.")
    if may_be_parameter and (found := split(document, what)):
        chosen = parameter(*found)
        return Reference(chosen.owner, "", chosen.path, chosen.key)
    return Reference(source, "", what)


def pick_place(source: Any, where: Any) -> Reference:
    """From an object, an (object, subname) pair, or text: "Crank.Edge3" in an assembly, "Line2.end" in a sketch."""
    document = source.Document
    if isinstance(where, str):
        first, _, rest = where.partition(".")
        whole, owner = find_object(document, where), find_object(document, first)
        if is_assembly(source) and whole is None and owner is None:
            raise InputError(f"There is no part '{first}'. {choices(first, [obj.Label for obj in source.Group])}")
        where = (
            ((whole, "") if whole else (owner, rest))
            if is_assembly(source)
            else (owner, rest)
            if is_sketch(owner)
            else (source, where)
        )
    target, subname = where if isinstance(where, tuple) else (where, "")
    if not hasattr(target, "TypeId"):
        raise InputError(f"A place is given as {where!r}. Give an object, (object, subname), or a name.")
    if is_assembly(source):
        return Reference(target, subname)
    if (inner := target.getSubObject(subname, retType=1)) is not None and is_sketch(inner) and inner is not target:
        target, subname = inner, subname.rpartition(".")[2]  # picked through the Body or Part around it
    if not is_sketch(target):
        raise InputError(
            f"'{target.Label}' is no part of the sketch '{source.Label}'. Pick one of its lines or points."
        )
    with contextlib.suppress(InputError):  # it may still be the name of a link, which only reading shows
        element = from_name(target, subname)
        return Reference(target, "", name_of(target, *element[1:]), key_of(target, *element[1:]))
    return Reference(target, "", subname)


def follow_sketch_edits(item: Any) -> None:
    """Show a line's present number. If it is gone, record that, because a later line may be given its Id."""
    for suffix in ("", "2") if hasattr(item, "Offset") else ():
        picked = reference(item, suffix) if hasattr(item, f"Key{suffix}") else Reference()
        if not is_sketch(picked.target) or picked.key == _DELETED:
            continue
        if not picked.key:
            now = pick_place(picked.target, (picked.target, picked.name))
        elif (element := from_key(item.Document, picked.key)) is None:
            now = picked._replace(key=_DELETED)
        else:
            now = picked._replace(name=name_of(picked.target, *element[1:]))
        if now != picked:
            setattr(item, f"Element{suffix}", now.name)
            setattr(item, f"Key{suffix}", now.key)
