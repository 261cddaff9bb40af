"""Turns what is selected into joints and places, and selects what a row of a list stands for."""

import contextlib
from collections.abc import Callable, Iterable
from typing import Any

import FreeCADGui
import numpy as np

from ...cad.interface import Member, Reading, from_name, is_assembly, is_sketch, pick_place, restoring
from ...core.equations.scope import GROUND, Scope
from ...core.errors import InputError


def selected_places(source: Any) -> list[Any]:
    """As the scripting interface takes them."""
    found = []
    for picked in FreeCADGui.Selection.getSelectionEx("", 0):
        for subname in picked.SubElementNames or [""]:
            plain = ".".join(name for name in subname.split(".") if not name.startswith(";"))
            inner = picked.Object.getSubObject(plain, retType=1)
            if (
                inner is None
                or (inner is source and not plain.rpartition(".")[2])
                or hasattr(inner, "KineticsType")
                or hasattr(inner, "JointType")
            ):
                continue
            with contextlib.suppress(InputError):
                place = pick_place(source, (picked.Object, plain))
                found.append((place.target, place.subname or place.name))
    return found


def selected_joint(source: Any, reading: Reading) -> str | None:
    """A joint that is selected, or the one nearest the selected element."""
    for obj in FreeCADGui.Selection.getSelection():
        for one in reading.joints if hasattr(obj, "JointType") else ():
            if obj.Name in one.aliases:
                return one.joint.name
    for place in selected_places(source):
        with contextlib.suppress(InputError):
            link, at, _ = reading.locate(pick_place(source, place), np.zeros(3))
            own = [one.joint for one in reading.joints if link in one.joint.links and hasattr(one.joint, "friction")]
            if own and at is None:
                return min(own, key=lambda joint: GROUND not in joint.links).name
            if own and at is not None:
                scope = Scope(reading.points, [], [])
                gaps = [abs(scope.place(vars(joint)["at"], "") - scope.place(at, "")) for joint in own]
                return own[gaps.index(min(gaps))].name
    return None


def place_text(place: Any) -> str:
    target, subname = place
    if is_sketch(target):
        return str(subname)
    inner = target.getSubObject(subname, retType=1) if is_assembly(target) or subname.count(".") else target
    return f"{(inner or target).Label} {subname.rpartition('.')[2]}".strip()


def highlight(members: Iterable[Member]) -> None:
    FreeCADGui.Selection.clearSelection()
    for member in members:
        subname = member.subname
        if is_sketch(member.root):
            # The Sketcher numbers lines with the construction geometry, and its shape without.
            number = from_name(member.root, member.label.rpartition("_")[2]).number
            if member.root.getConstruction(number):
                continue
            middle = member.root.Placement.multVec(member.root.Geometry[number].toShape().CenterOfMass)
            edges = member.root.Shape.Edges
            subname = f"Edge{min(range(len(edges)), key=lambda index: (edges[index].CenterOfMass - middle).Length) + 1}"
        FreeCADGui.Selection.addSelection(member.root, subname)


class SelectionWatcher:
    def __init__(self, picked: Callable[[], None]) -> None:
        self._picked = picked
        FreeCADGui.Selection.addObserver(self)

    def addSelection(self, *_: Any) -> None:
        if not restoring:
            self._picked()

    def close(self) -> None:
        FreeCADGui.Selection.removeObserver(self)
