"""Turns what is selected into joints and places, and selects what a row of a list stands for."""

import contextlib
from collections.abc import Callable, Iterable
from typing import TypeAlias

import FreeCADGui
import numpy as np

from ...cad.interface import (
    DocumentObject,
    Member,
    Reading,
    Reference,
    Sketch,
    from_name,
    is_assembly,
    is_joint,
    is_sketch,
    pick_place,
    place_of,
    restoring,
)
from ...core.equations.scope import GROUND, Scope
from ...core.errors import InputError
from ...core.model.cams.cam import Cam
from ...core.model.joints import Pin, Slider, Slot

Place: TypeAlias = tuple[DocumentObject, str]  # an object and a subname, as the scripting interface takes them


def selected_places(source: DocumentObject | None) -> list[Place]:
    """`source` is None for parts that have no analysis yet."""
    places = []
    for picked in FreeCADGui.Selection.getSelectionEx("", 0):
        for subname in picked.SubElementNames or [""]:
            plain = ".".join(name for name in subname.split(".") if not name.startswith(";"))
            inner = picked.Object.getSubObject(plain, retType=1)
            is_whole_source = inner is source and not plain.rpartition(".")[2]
            is_ours = hasattr(inner, "KineticsType") or hasattr(inner, "KineticsKey")
            if inner is None or is_whole_source or is_ours or is_joint(inner):
                continue
            with contextlib.suppress(InputError):
                place = pick_place(source or picked.Object, (picked.Object, plain))
                if place.target is not None:
                    places.append((place.target, place.subname or place.name))
    return places


def selected_joint(source: DocumentObject, reading: Reading) -> str | None:
    """A joint that is selected, or the one nearest the selected element."""
    for obj in filter(is_joint, FreeCADGui.Selection.getSelection()):
        for read in reading.joints:
            if obj.Name in read.aliases:
                return read.joint.name
    for place in selected_places(source):
        with contextlib.suppress(InputError):
            if name := _nearest_joint(reading, pick_place(source, place)):
                return name
    return None


def _nearest_joint(reading: Reading, reference: Reference) -> str | None:
    """Among the link's pins, sliders, slots and cams. For a whole part, the ground's come first, and cams last."""
    located = reading.locate(reference, np.zeros(3))
    joints = [read.joint for read in reading.joints if located.link in read.joint.links]
    own = [joint for joint in joints if isinstance(joint, Pin | Slider | Slot | Cam)]
    if not own:
        return None
    if located.at is None:
        return min(own, key=lambda joint: (isinstance(joint, Cam), GROUND not in joint.links)).name
    scope = Scope(reading.points, [], [])
    picked = scope.place(located.at, "")
    return min(own, key=lambda joint: abs(scope.place(joint.at, "") - picked)).name


def place_text(place: Place) -> str:
    target, subname = place
    if is_sketch(target):
        return subname
    inner = target.getSubObject(subname, retType=1) if is_assembly(target) or subname.count(".") else target
    return f"{(inner or target).Label} {subname.rpartition('.')[2]}".strip()


def _edge_of_line(sketch: Sketch, name: str) -> str | None:
    """The Sketcher numbers lines with the construction geometry, and its shape without."""
    number = from_name(sketch, name).number
    if sketch.getConstruction(number):
        return None
    middle = sketch.Placement.multVec(sketch.Geometry[number].toShape().CenterOfMass)
    gaps = [(edge.CenterOfMass - middle).Length for edge in sketch.Shape.Edges]
    return f"Edge{gaps.index(min(gaps)) + 1}"


def highlight(members: Iterable[Member]) -> None:
    FreeCADGui.Selection.clearSelection()
    for member in members:
        target, name = place_of(member)
        subname = _edge_of_line(target, name) if is_sketch(target) else name
        if subname is not None:
            FreeCADGui.Selection.addSelection(target, subname)


class SelectionWatcher:
    def __init__(self, picked: Callable[[], None]) -> None:
        self._picked = picked
        FreeCADGui.Selection.addObserver(self)

    def addSelection(self, *_: object) -> None:
        if not restoring:
            self._picked()

    def close(self) -> None:
        FreeCADGui.Selection.removeObserver(self)
