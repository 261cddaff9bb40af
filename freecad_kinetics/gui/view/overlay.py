"""Draws over the 3D view, and moves or hides parts there, without changing anything in the document."""

import contextlib
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import FreeCADGui
import numpy as np
from pivy import coin

from ...cad.interface import MM, Reading, containers_of, drawings, results_of, rgb
from ...core.vectors import Array
from ...presentation.plots.scene import Label, Scene, Shape
from ..common import preferences


class Overlay:
    def __init__(self, document: Any, analysis: Any) -> None:
        self._view = next(iter(FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")), None)
        self._graph = self._view.getSceneGraph() if self._view else coin.SoSeparator()
        self._graph.ref()
        self._root, self._frame = coin.SoAnnotation(), coin.SoMatrixTransform()
        self.shapes, self.labels = coin.SoSeparator(), coin.SoSeparator()
        unlit, unpickable, hints = coin.SoLightModel(), coin.SoPickStyle(), coin.SoShapeHints()
        unlit.model, unpickable.style, hints.faceType = (
            coin.SoLightModel.BASE_COLOR,
            coin.SoPickStyle.UNPICKABLE,
            coin.SoShapeHints.UNKNOWN_FACE_TYPE,
        )
        for node in (unlit, unpickable, hints, self._frame, self.shapes, self.labels):
            self._root.addChild(node)
        self._graph.addChild(self._root)
        self._moved: dict[str, tuple[Any, Any, Array]] = {}
        self._hidden: dict[str, tuple[Any, Any, int]] = {}
        self._font = preferences().GetInt("LabelSize", 9)
        self._analysis = analysis

    def letter(self, extent: float) -> float:
        """The width of a label's letter at the present zoom, for the extent."""
        with contextlib.suppress(AttributeError, RuntimeError, ZeroDivisionError):
            camera = self._view.getCameraNode()  # type: ignore[union-attr]
            height = camera.height.getValue() if hasattr(camera, "height") else 0.83 * camera.focalDistance.getValue()
            return float(0.85 * self._font * height * MM / min(self._view.getSize()) / extent)  # type: ignore[union-attr]
        return 1 / 60

    def hide_saved_arrows(self) -> None:
        results = None if self._analysis is None else results_of(self._analysis)
        for obj in drawings(results).values() if results is not None else ():
            self.set_hidden(obj, True)

    def show(self, reading: Reading, lines: Iterable[Shape], scene: Scene) -> None:
        frame = reading.plane.frame
        frame[:3, 3] += reading.front * reading.plane.normal
        self._frame.matrix.setValue(coin.SbMatrix(frame.T.tolist()))
        _refill(self.shapes, [*lines, *scene.shapes], _shape_node, _fill_shape)
        _refill(self.labels, scene.labels, self._label_node, _fill_label)

    def clear(self) -> None:
        self.shapes.removeAllChildren()
        self.labels.removeAllChildren()

    def _label_node(self) -> Any:
        node, text = coin.SoSeparator(), coin.SoType.fromName("SoFrameLabel").createInstance()
        for name, value in (
            ("size", str(self._font)),
            ("textColor", "1 1 1"),
            ("horAlignment", "CENTER"),
            ("vertAlignment", "HALF"),
        ):
            text.getField(name).set(value)
        for child in (coin.SoBaseColor(), coin.SoCoordinate3(), coin.SoLineSet(), coin.SoTranslation(), text):
            node.addChild(child)
        return node

    def move(self, obj: Any, transform: Array) -> None:
        """By a global transform. The part's placement stays as it is, so saving now would save nothing of this."""
        if obj.FullName not in self._moved:
            node, root = coin.SoMatrixTransform(), obj.ViewObject.RootNode
            root.ref()
            root.insertChild(node, 0)
            self._moved[obj.FullName] = (root, node, containers_of(obj))
        _, node, container = self._moved[obj.FullName]
        node.matrix.setValue(coin.SbMatrix((np.linalg.inv(container) @ transform @ container).T.tolist()))

    def set_hidden(self, obj: Any, hidden: bool) -> None:
        if hidden == (obj.FullName in self._hidden):
            return
        if hidden:
            switch = obj.ViewObject.SwitchNode
            switch.ref()
            self._hidden[obj.FullName] = (obj, switch, switch.whichChild.getValue())
            switch.whichChild = -1
        else:
            self._reveal(obj.FullName)

    def _reveal(self, name: str) -> None:
        obj, switch, shown = self._hidden.pop(name)
        if switch.whichChild.getValue() == -1:
            switch.whichChild = shown
        switch.unref()
        with contextlib.suppress(ReferenceError, AttributeError, NameError):  # it or its document may be gone
            obj.ViewObject.signalChangeIcon()  # or the tree goes on showing it as hidden

    def restore(self) -> None:
        for name in list(self._hidden):
            self._reveal(name)
        for root, node, _ in self._moved.values():
            root.removeChild(node)
            root.unref()
        self._moved = {}

    def close(self) -> None:
        self.restore()
        self._graph.removeChild(self._root)
        self._graph.unref()


def _refill(group: Any, items: Sequence[Any], make: Callable[[], Any], fill: Callable[[Any, Any], None]) -> None:
    """Nodes are kept from frame to frame, which is much faster than making them anew."""
    while group.getNumChildren() > len(items):
        group.removeChild(len(items))
    for index, item in enumerate(items):
        if index == group.getNumChildren():
            group.addChild(make())
        fill(group.getChild(index), item)


def _shape_node() -> Any:
    node, either = coin.SoSeparator(), coin.SoSwitch()
    either.addChild(coin.SoLineSet())
    either.addChild(coin.SoFaceSet())
    for child in (coin.SoMaterial(), coin.SoDrawStyle(), coin.SoCoordinate3(), either):
        node.addChild(child)
    return node


def _set_points(coordinates: Any, points: Iterable[complex]) -> None:
    listed = [(point.real / MM, point.imag / MM, 0.0) for point in points]
    coordinates.point.setValues(0, len(listed), listed)
    coordinates.point.setNum(len(listed))


def _fill_shape(node: Any, shape: Shape) -> None:
    material, style, coordinates, either = (node.getChild(index) for index in range(4))
    material.diffuseColor.setValue(*rgb(shape.kind))
    material.transparency.setValue(0.3 if shape.kind in ("positive", "negative") else 0.0)
    style.lineWidth = 4 if shape.key.startswith("link") else 1.5
    _set_points(coordinates, shape.points.tolist())
    either.whichChild = int(shape.filled)


def _fill_label(node: Any, label: Label) -> None:
    color, coordinates, _, translation, text = (node.getChild(index) for index in range(5))
    color.rgb.setValue(*rgb(label.kind))
    _set_points(coordinates, [label.anchor, label.at])
    translation.translation.setValue(label.at.real / MM, label.at.imag / MM, 0)
    quoted = label.text.replace("\\", "\\\\").replace('"', '\\"')
    text.getField("backgroundColor").set(" ".join(f"{0.85 * part:.3f}" for part in rgb(label.kind)))
    text.getField("string").set(f'"{quoted}"')
