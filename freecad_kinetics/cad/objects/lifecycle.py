"""Our document objects. How they are made, found and brought up to date."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Literal, cast, overload

import FreeCAD

from ...core.errors import refusal
from ..host.types import Document
from .naming import NAMING_PROPERTIES, forget_names
from .properties import add_properties, declared, restore_units
from .property_table import FORMAT_VERSION, TYPES
from .references import follow_sketch_edits
from .types import Analysis, DriverItem, KineticsObject, is_analysis, is_ours, kind_of
from .view_provider import attach_view_provider

_OF_A_DRIVE = ("Reference", "Element", "Speed", "Acceleration", "Start", "Curve")
# Each is told of an analysis. Updating, which builds on these objects, hands its functions down through them.
when_recomputed: list[Callable[[Analysis], None]] = []
when_restored: list[Callable[[Analysis], None]] = []


class Proxy:
    """Stateless: all is in the object's properties, where undo and a FreeCAD without the addon keep it."""

    __module__ = "freecad_kinetics.cad._objects"  # the name that documents store

    def dumps(self) -> None:
        return None

    def loads(self, _state: object) -> None:
        return None

    def onDocumentRestored(self, obj: KineticsObject) -> None:
        adopt(obj)
        if is_analysis(obj):
            for listener in when_restored:
                listener(obj)

    def onChanged(self, obj: KineticsObject, name: str) -> None:
        if obj.Document is None or obj.Document.Restoring or obj.Document.Importing or "Restore" in obj.State:
            return
        if name in _OF_A_DRIVE and getattr(obj, "IsGuess", False) and not obj.Document.Transacting:
            cast(DriverItem, obj).IsGuess = False
        key = f"Key{name.removeprefix('Element').removeprefix('Reference')}"
        if name == "Rotary" and any(hasattr(obj, last) for last in ("Travel", "Curve", "Restitution")):
            restore_units(obj)  # after an undo too, which brings back a value without its unit
        elif obj.Document.Transacting:
            return
        elif name.startswith(("Element", "Reference")) and hasattr(obj, key):
            setattr(obj, key, "")  # the user has picked anew
        elif name in NAMING_PROPERTIES:
            forget_names(obj, name)
        elif name in declared(obj) and declared(obj)[name].optional and hasattr(obj, f"Use{name}"):
            setattr(obj, f"Use{name}", True)

    def execute(self, obj: KineticsObject) -> None:
        if is_analysis(obj):
            for listener in when_recomputed:
                listener(obj)
        else:
            follow_sketch_edits(obj)


def require_readable(obj: KineticsObject) -> None:
    if obj.KineticsVersion > FORMAT_VERSION or kind_of(obj) not in TYPES:
        raise refusal(
            "newer_format", f"'{obj.Label}' was saved by a newer FreeCAD Kinetics. Update the addon.", [obj.Label]
        )


def adopt(obj: KineticsObject) -> None:
    """Bring an object up to date after loading, and give it back the proxies that a FreeCAD without the addon drops."""
    if kind_of(obj) not in TYPES or obj.KineticsVersion > FORMAT_VERSION:
        return
    touched = "Touched" in obj.State
    obj.Proxy = None  # so that restoring units does not count as the user's change
    add_properties(obj, kind_of(obj))
    obj.Proxy = Proxy()
    if not touched:
        obj.purgeTouched()
    if FreeCAD.GuiUp and obj.ViewObject is not None:
        attach_view_provider(obj.ViewObject)


def repair(document: Document) -> list[Analysis]:
    """Returns the analyses that needed it."""
    ours = [obj for obj in document.Objects if is_ours(obj)]
    orphans = [obj for obj in ours if kind_of(obj) in TYPES and not isinstance(obj.Proxy, Proxy)]
    for obj in orphans:
        adopt(obj)
    return [obj for obj in orphans if is_analysis(obj)]


@overload
def create(document: Document, kind: Literal["Analysis"]) -> Analysis: ...
@overload
def create(document: Document, kind: str, analysis: Analysis | None = None) -> KineticsObject: ...
def create(document: Document, kind: str, analysis: Analysis | None = None) -> KineticsObject:
    type_id = "App::FeaturePython" if analysis else "App::DocumentObjectGroupPython"
    obj = cast(KineticsObject, document.addObject(type_id, kind))
    add_properties(obj, kind)
    # FreeCAD 1.1 never frees the label that an object has when its view provider is attached. Each preview
    # of a new force would use one up, and the first real force would be "Force004".
    label, obj.Label = obj.Label, f"{kind} in the making"
    adopt(obj)
    obj.Label = label
    if analysis is not None:
        analysis.addObject(obj)
    return obj


@contextlib.contextmanager
def transaction(document: Document, name: str) -> Iterator[None]:
    """One undo step, unless the caller has already begun one."""
    if document.HasPendingTransaction or FreeCAD.getActiveTransaction():
        yield
        return
    FreeCAD.setActiveTransaction(name)  # not the document's own, which stays open if its undo is off
    try:
        yield
    except BaseException:
        FreeCAD.closeActiveTransaction(True)
        raise
    FreeCAD.closeActiveTransaction()
