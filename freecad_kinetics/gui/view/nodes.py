"""The Coin nodes that draw a scene's shapes and labels.

They are kept from frame to frame, and so are their fields, since pivy is slow to make or look up either.
"""

from collections.abc import Callable, Sequence
from typing import Generic, Protocol, TypeVar

import numpy as np
from pivy import coin

from ...cad.interface import MM, colour_over_parts, rgb
from ...core.vectors import Array, Rows
from ...presentation.plots.scene import Label, Shape
from .labelling import Movable, size_of
from .layers import LEADERS, TEXTS, layer


def _separator(*children: coin.SoNode) -> coin.SoSeparator:
    root = coin.SoSeparator()
    for child in children:
        root.addChild(child)
    return root


def _set_points(field: coin.SoMFVec3f, points: Rows) -> None:
    listed = (np.column_stack([points.real, points.imag, np.zeros(len(points))]) / MM).tolist()
    field.setValues(0, len(listed), listed)
    field.setNum(len(listed))


class ShapeNode:
    def __init__(self) -> None:
        self._material, self._style, self._either = coin.SoMaterial(), coin.SoDrawStyle(), coin.SoSwitch()
        self._either.addChild(coin.SoLineSet())
        self._either.addChild(coin.SoFaceSet())
        coordinates = coin.SoCoordinate3()
        self.root = _separator(self._material, self._style, coordinates, self._either)
        self._points = coordinates.point
        self._look: object = None

    def fill(self, shape: Shape) -> None:
        _set_points(self._points, shape.points)
        colour = colour_over_parts(shape)
        width = 2 if shape.is_contour else 4 if shape.key.startswith("link") or colour != shape.kind else 1.5
        if self._look != (look := (colour, width, shape.filled)):
            self._look = look
            self._material.diffuseColor.setValue(*rgb(colour))
            self._material.transparency.setValue(0.3 if shape.kind in ("positive", "negative") else 0.0)
            self._style.lineWidth = width
            self._either.whichChild = int(shape.filled)


class LabelNode:
    def __init__(self, font: int) -> None:
        self._colour, self._text = coin.SoBaseColor(), coin.SoType.fromName("SoFrameLabel").createInstance()
        for name, value in (
            ("size", str(font)),
            ("textColor", "1 1 1"),
            ("horAlignment", "LEFT"),
            ("vertAlignment", "BOTTOM"),
        ):
            self._text.getField(name).set(value)
        leader, place = coin.SoCoordinate3(), coin.SoTranslation()
        line = coin.SoGroup()
        for node in (layer(LEADERS), coin.SoLineSet(), layer(TEXTS)):
            line.addChild(node)
        self.root = _separator(self._colour, leader, line, place, self._text)
        self._leader, self._place, self._string = leader.point, place.translation, self._text.getField("string")
        self._label: Label | None = None
        self._sizes: dict[str, complex] = {}  # by text: Coin tells a size only by writing the whole picture out

    def fill(self, label: Label) -> None:
        before, self._label = self._label, label
        _set_points(self._leader, np.array([label.anchor, label.at]))
        self._place.setValue(label.at.real / MM, label.at.imag / MM, 0)
        if before is None or before.kind != label.kind:
            self._colour.rgb.setValue(*rgb(label.kind))
            self._text.getField("backgroundColor").set(" ".join(f"{0.85 * part:.3f}" for part in rgb(label.kind)))
        if before is None or before.text != label.text:
            quoted = label.text.replace("\\", "\\\\").replace('"', '\\"')
            self._string.set(f'"{quoted}"')

    def movable(self, frame: Array) -> Movable:
        assert self._label is not None
        if (text := self._label.text) not in self._sizes:
            self._sizes[text] = size_of(self._text)
        return Movable(frame, self._leader, self._place, self._sizes[text])


class _Node(Protocol):
    root: coin.SoSeparator


_Kept = TypeVar("_Kept", bound=_Node)


class NodePool(Generic[_Kept]):
    """The children of a group."""

    def __init__(self, group: coin.SoSeparator, make: Callable[[], _Kept]) -> None:
        self._group, self._make = group, make
        self.nodes: list[_Kept] = []

    def take(self, count: int) -> Sequence[_Kept]:
        while len(self.nodes) > count:
            self.nodes.pop()
            self._group.removeChild(len(self.nodes))
        while len(self.nodes) < count:
            self.nodes.append(self._make())
            self._group.addChild(self.nodes[-1].root)
        return self.nodes
