"""What an item of an analysis is attached to, kept so that editing the model never moves it silently."""

import contextlib
from typing import TypeGuard

from ...core.errors import InputError, choices, refusal
from ..host.types import Assembly, Document, DocumentObject, is_document_object, is_joint
from ..reading.assembly.structure.tree import AssemblyTree
from ..reading.linkage_found import Member, Reference
from ..reading.parts.posed import PosedTree
from ..reading.parts.tree import PartTree
from ..reading.sketch.elements import element_named, from_key, from_name, is_sketch, key_of, name_of
from ..reading.sketch.motion.judging import has_solid
from ..reading.sketch.named_values import find_object, split
from ..reading.sketch.parameters import Parameter, parameter
from .types import CORRECTION_KINDS, KineticsObject, is_analysis, is_at_place, kind_of

_DELETED = "deleted"
_OF_SOLIDS = "one of the solids: "


def is_assembly(obj: DocumentObject | None) -> TypeGuard[Assembly]:
    return obj is not None and obj.isDerivedFrom("Assembly::AssemblyObject")


def tree_of(source: DocumentObject) -> PartTree | None:
    """None for a sketch."""
    if is_analysis(source):
        return PosedTree(source.Parts) if source.Parts else None
    return AssemblyTree(source) if is_assembly(source) else None


def reference(item: KineticsObject, suffix: str = "") -> Reference:
    target, subnames = getattr(item, f"Reference{suffix}") or (None, [])
    return Reference(
        target, subnames[0] if subnames else "", getattr(item, f"Element{suffix}"), getattr(item, f"Key{suffix}")
    )


def store(item: KineticsObject, picked: Reference, suffix: str = "") -> None:
    subnames = [picked.subname] if picked.subname else []
    setattr(item, f"Reference{suffix}", None if picked.target is None else (picked.target, subnames))
    setattr(item, f"Element{suffix}", picked.name)
    setattr(item, f"Key{suffix}", picked.key)  # last, since a change of the others clears it


def as_parameter(picked: Reference) -> Parameter | None:
    """The constraint, variable or cell that a driver of a sketch is on, if it is not on a joint."""
    if (
        picked.target is None
        or is_joint(picked.target)
        or (is_sketch(picked.target) and not picked.name.startswith(("Constraints", "Attachment", "Placement")))
    ):
        return None
    return parameter(picked.target, picked.name, picked.key)


def pick_joint(source: DocumentObject, what: object, may_be_parameter: bool) -> Reference:
    """From a joint of an assembly or its label; or for a sketch, a joint's name or an expression's."""
    document = source.Document
    if is_assembly(source):
        joints = [obj for obj in source.OutListRecursive if is_joint(obj) and obj.Document is document]
        named = [joint for joint in joints if joint.Label == what]
        if not named:
            named = [joint for joint in joints if joint.Name == what or joint is what]
        if not named:
            shown = getattr(what, "Label", what)
            raise InputError(
                f"'{source.Label}' has no joint '{shown}'. {choices(shown, [joint.Label for joint in joints])}"
            )
        return Reference(named[0])
    if not isinstance(what, str):
        raise InputError(f"A joint of '{source.Label}' is given as {what!r}. Give its name, as text.")
    if may_be_parameter and (spelt := split(document, what)):
        chosen = parameter(*spelt)
        return Reference(chosen.owner, "", chosen.path, chosen.key)
    return Reference(None if is_analysis(source) else source, "", what)


def _place_named(source: DocumentObject, text: str) -> tuple[DocumentObject | None, str]:
    """An object, and a subname in it."""
    first, _, rest = text.partition(".")
    owner, whole = find_object(source.Document, first), find_object(source.Document, text)
    if is_sketch(source):
        is_in_source = element_named(source, text) is not None
        for obj, subname in ((whole, ""), (owner, rest)):
            if is_sketch(obj) or (has_solid(obj) and not is_in_source):
                return obj, subname
        return source, text
    tree = tree_of(source)
    if whole is not None and (tree is None or tree.find(whole, "") or tree.named(text) is None):
        return whole, ""
    if tree is not None and (part := tree.named(text)) is not None:
        return tree.pick_of(part)
    if (labelled := find_object(source.Document, text.rpartition(".")[0])) is not None:  # a label may have a dot
        return labelled, text.rpartition(".")[2]
    if owner is None:
        labels = [part.label for part in tree.parts.values()] if tree else []
        raise InputError(f"There is no part '{first}'. {choices(first, labels)}")
    return owner, rest


def _count_of_pieces(source: DocumentObject, target: DocumentObject, subname: str) -> str:
    """The solids of one shape have only numbers, which shift when one is added or taken away."""
    tree = tree_of(source) if is_analysis(source) else None
    if tree is None or (spot := tree.find(target, subname)) is None or spot.part not in tree.parts:
        return ""
    own = tree.parts[spot.part]
    return "" if own.solid is None else f"{_OF_SOLIDS}{sum(part.obj is own.obj for part in tree.parts.values())}"


def require_same_pieces(item: KineticsObject, source: DocumentObject) -> None:
    for picked in (reference(item, suffix) for suffix in ("", "2", "Point", "Handle") if hasattr(item, f"Key{suffix}")):
        if picked.target is None or not picked.key.startswith(_OF_SOLIDS):
            continue
        if picked.key != _count_of_pieces(source, picked.target, picked.subname):
            text = (
                f"'{item.Label}' is on a solid of '{picked.target.Label}', which has since gained or lost one, "
                "so another may have its number. Pick it again."
            )
            raise refusal("broken_reference", text, [item.Label])


def place_of(member: Member) -> tuple[DocumentObject, str]:
    """As `pick_place` takes it. The label of a line in a further sketch starts with that sketch's."""
    return member.root, member.label.rpartition("_")[2] if is_sketch(member.root) else member.subname


def part_label(source: DocumentObject | list[DocumentObject], target: DocumentObject, subname: str) -> str:
    """Of the part or the line that a pick is on. `source` may be parts that have no analysis yet."""
    tree = PosedTree(source) if isinstance(source, list) else tree_of(source)
    if tree is not None and (spot := tree.find(target, subname)) is not None:
        return tree.label_of(spot.part)
    if is_sketch(target):
        return subname or target.Label
    return (target.getSubObject(subname, retType=1) or target).Label


def pick_place(source: DocumentObject, where: object) -> Reference:
    """From an object, an (object, subname) pair, or text: "Crank.Edge3" in an assembly, "Line2.end" in a sketch."""
    if isinstance(where, str):
        where = _place_named(source, where)
    target, subname = where if isinstance(where, tuple) else (where, "")
    if not is_document_object(target):
        raise InputError(f"A place is given as {where!r}. Give an object, (object, subname), or a name.")
    if not is_sketch(source):
        return Reference(target, subname, key=_count_of_pieces(source, target, subname))
    inner = target.getSubObject(subname, retType=1)
    if is_sketch(inner) and inner is not target:
        target, subname = inner, subname.rpartition(".")[2]  # picked through the Body or Part around it
    if not is_sketch(target):
        if has_solid(inner or target):  # only reading shows whether it follows the sketch
            return Reference(target, subname)
        text = f"'{target.Label}' is no part of the sketch '{source.Label}'. Pick one of its lines or points."
        raise refusal("bad_place", text, [target.Label])
    with contextlib.suppress(InputError):  # it may still be the name of a link, which only reading shows
        element = from_name(target, subname)
        vertex = element.number, element.position
        return Reference(target, "", name_of(target, *vertex), key_of(target, *vertex))
    return Reference(target, "", subname)


def pick_edges(document: Document, path: object) -> list[tuple[DocumentObject, str]]:
    """From one or a list of: an object, an (object, subname) pair, or text such as "Sketch001" or "Cam.Edge3"."""
    picks = []
    for entry in path if isinstance(path, list) else [path]:
        target, subname = entry if isinstance(entry, tuple) and len(entry) == 2 else (entry, "")
        if isinstance(entry, str) and (target := find_object(document, entry)) is None:
            label, _, subname = entry.rpartition(".")
            target = find_object(document, label)
        if not is_document_object(target) or target.Document is not document or not isinstance(subname, str):
            raise InputError(f"A path is given as {entry!r}. Give a sketch, (object, edge), or a list of those.")
        picks.append((target, subname))
    return list(dict.fromkeys(picks))


def follow_sketch_edits(item: KineticsObject) -> None:
    """Show a line's present number. If it is gone, record that, because a later line may be given its Id."""
    is_on_places = is_at_place(item) or kind_of(item) in (*CORRECTION_KINDS, "Cam")
    for suffix in ("", "2", "Along") if is_on_places else ("Point", "Handle", "Along"):
        if not hasattr(item, f"Key{suffix}"):
            continue
        picked = reference(item, suffix)
        sketch = picked.target
        if not is_sketch(sketch) or picked.key == _DELETED:
            continue
        if not picked.key:
            now = pick_place(sketch, (sketch, picked.name))
        elif (element := from_key(item.Document, picked.key)) is None:
            now = picked._replace(key=_DELETED)
        else:
            now = picked._replace(name=name_of(sketch, element.number, element.position))
        if now != picked:
            setattr(item, f"Element{suffix}", now.name)
            setattr(item, f"Key{suffix}", now.key)
