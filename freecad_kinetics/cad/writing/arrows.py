"""Writes a scene into the document as plain shapes and labels, which need no addon to show."""

import contextlib
from collections.abc import Iterable
from typing import Protocol, TypeGuard, cast

import FreeCAD

import Part

from ...presentation.plots.scene import COLORS, Label, Scene, Shape
from ..host.geometry import MM, Plane, as_vector
from ..host.types import DocumentObject, Group, Vector, Viewed
from ..host.types import Shape as PartShape

_FONT_SIZE = 9
_LEAST_STEP = 1e-4  # mm. The geometry kernel refuses edges that are near its own tolerance.


class Drawing(Viewed, Protocol):
    """An arrow, a diagram or a label. Which it is decides whether it has a shape, or a text and its positions."""

    KineticsKey: str
    Shape: PartShape
    LabelText: list[str]
    BasePosition: Vector
    TextPosition: Vector


def _is_drawing(obj: DocumentObject) -> TypeGuard[Drawing]:
    return hasattr(obj, "KineticsKey")


def rgb(kind: str) -> tuple[float, ...]:
    """Of a kind of shape, or of a colour such as #1487DC."""
    return tuple(value / 255 for value in bytes.fromhex(COLORS.get(kind, kind)[1:]))


def colour_over_parts(shape: Shape) -> str:
    """For `rgb`. A cylinder has no solid of its own, and in a link's grey it would vanish over the parts."""
    if shape.is_contour:
        return "joint"
    return "driver" if shape.kind == "link" and shape.key.startswith("cylinder ") else shape.kind


def drawings(group: Group) -> dict[str, Drawing]:
    return {obj.KineticsKey: obj for obj in group.Group if _is_drawing(obj)}


def outline(points: Iterable[Vector], filled: bool) -> object:
    """A face or a line through the points. One that is too small for that becomes a line, or else a dot."""
    corners: list[Vector] = []
    for point in points:
        if not corners or point.distanceToPoint(corners[-1]) > _LEAST_STEP:
            corners.append(point)
    while filled and len(corners) > 1 and corners[-1].distanceToPoint(corners[0]) <= _LEAST_STEP:
        corners.pop()
    if len(corners) == 1:
        return Part.Vertex(corners[0])
    if filled and len(corners) > 2:
        with contextlib.suppress(Part.OCCError):  # a sliver spans no plane
            return Part.Face(Part.makePolygon([*corners, corners[0]]))
    return Part.makePolygon(corners)


class Easel:
    """Keeps one object for each arrow and label, so that running again updates them in place."""

    def __init__(self, group: Group, plane: Plane, depth: float, extent: float, shown: bool) -> None:
        self._group, self._plane, self._extent, self._shown = group, plane, extent, shown
        self._depth = depth + 0.01 * extent / MM  # just in front of the parts
        self._unused = drawings(group)

    def _object(self, key: str, type_id: str, name: str, label: str) -> Drawing:
        obj = self._unused.pop(key, None)
        if obj is None:
            obj = cast(Drawing, self._group.Document.addObject(type_id, name))
            obj.addProperty("App::PropertyString", "KineticsKey", "Base", "Kept by Kinetics", 12)
            obj.KineticsKey, obj.Label = key, label
            self._group.addObject(obj)
        obj.Visibility = self._shown
        return obj

    def _point(self, point: complex, lift: float = 0.0) -> Vector:
        return as_vector(self._plane.point(point, self._depth + lift * self._extent / MM))

    def _feature(self, key: str, name: str, label: str, shapes: list[Shape]) -> None:
        kind, filled = colour_over_parts(shapes[0]), shapes[0].filled
        lift = 0.0
        if name == "Arrow":
            lift = 0.004 if kind == "joint" else 0.008
        outlines = [outline((self._point(point, lift) for point in shape.points), filled) for shape in shapes]
        obj = self._object(key, "Part::Feature", name, label)
        obj.Shape = Part.makeCompound(outlines)
        if (view := obj.ViewObject) is not None:
            # Emissive, so that the colour reads the same from any side.
            glow = FreeCAD.Material(
                DiffuseColor=tuple(0.3 * part for part in rgb(kind)),
                EmissiveColor=tuple(0.75 * part for part in rgb(kind)),
                SpecularColor=(0.0, 0.0, 0.0),
            )
            view.ShapeAppearance, view.Selectable = (glow,), False
            view.LineColor = view.PointColor = rgb(kind)
            view.LineWidth, view.PointSize = (1.0, 1.0) if filled else (2.0 if shapes[0].is_contour else 3.0, 1.0)
            view.Transparency = 35 if name == "Diagram" else 0
        obj.purgeTouched()

    def _label(self, label: Label, letter: float) -> None:
        obj = self._object(f"label {label.key}", "App::AnnotationLabel", "Label", f"{label.name} label")
        obj.LabelText = [label.text]
        obj.BasePosition = self._point(label.anchor, 0.012)
        corner = label.at - complex(len(label.text) + 2, 2.4) * letter / 2  # a label hangs from its lower left corner
        obj.TextPosition = self._point(corner, 0.012) - obj.BasePosition
        if (view := obj.ViewObject) is not None:
            view.BackgroundColor = tuple(0.85 * part for part in rgb(label.kind))
            view.TextColor, view.FontSize = (1.0, 1.0, 1.0), _FONT_SIZE
        obj.purgeTouched()

    def paint(self, scene: Scene, skeleton: Iterable[Shape], letter: float) -> None:
        names = {label.key: label.name for label in scene.labels}
        for shape in scene.shapes:
            if shape.kind in ("link", "path"):
                text = shape.key[0].upper() + shape.key[1:]
                self._feature(
                    shape.key, "Outline", text.removeprefix("Contour " if shape.is_contour else "Cylinder "), [shape]
                )
            elif shape.kind not in ("positive", "negative"):
                noun = {"couple": "arc", "mass": "disc"}.get(shape.key.rpartition(" ")[2], "arrow")
                self._feature(shape.key, "Arrow", f"{names[shape.key]} {noun}", [shape])
        for kind in ("positive", "negative"):
            if lobes := [shape for shape in scene.shapes if shape.kind == kind]:
                self._feature(kind, "Diagram", f"Diagram, {kind}", lobes)
        if lines := list(skeleton):
            self._feature("skeleton", "Links", "Links at this position", lines)
        for label in scene.labels:
            self._label(label, letter)
        for obj in self._unused.values():
            obj.Document.removeObject(obj.Name)


def hide(group: Group) -> None:
    for obj in drawings(group).values():
        obj.Visibility = False
        obj.purgeTouched()


def mark_outdated(group: Group, text: str) -> None:
    """Hide the arrows, and leave only the caption, which says why."""
    for key, obj in drawings(group).items():
        if key == "label caption":
            obj.LabelText = [text]
            if obj.ViewObject is not None:
                obj.ViewObject.BackgroundColor = (0.75, 0.1, 0.1)
        else:
            obj.Visibility = False
        obj.purgeTouched()
