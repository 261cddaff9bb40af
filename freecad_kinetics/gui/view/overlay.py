"""Draws over the 3D view, and moves, tints or hides parts there, without changing anything in the document."""

import contextlib
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple, Protocol
from weakref import WeakSet

import numpy as np
from pivy import coin

from ...cad.interface import MM, Document, DocumentObject, Reading, analyses, containers_of, drawings, results_of, rgb
from ...core.vectors import Array
from ...presentation.plots.scene import Scene, Shape
from ..common import preferences
from .labelling import arrange, view_of
from .layers import unmeasured_group
from .nodes import LabelNode, NodePool, ShapeNode
from .stand_ins import StandIns

open_overlays: WeakSet["Overlay"] = WeakSet()


class _ViewProvider(Protocol):
    RootNode: coin.SoSeparator
    SwitchNode: coin.SoSwitch

    def signalChangeIcon(self) -> None: ...


def _view_of(obj: DocumentObject) -> _ViewProvider:
    view: _ViewProvider = obj.ViewObject  # type: ignore[attr-defined]  # the protocols of cad leave out the GUI
    return view


class _Moved(NamedTuple):
    root: coin.SoSeparator
    node: coin.SoMatrixTransform
    container: Array  # the global transform of what holds the part


class _Tinted(NamedTuple):
    root: coin.SoSeparator
    nodes: coin.SoGroup


class _Hidden(NamedTuple):
    obj: DocumentObject
    switch: coin.SoSwitch
    shown: int  # the switch's child before it was hidden
    was_visible: bool


class Overlay:
    def __init__(self, document: Document) -> None:
        self._view = view_of(document)
        self._graph = self._view.getSceneGraph() if self._view else coin.SoSeparator()
        self._graph.ref()
        self._root, self._frame = coin.SoAnnotation(), coin.SoMatrixTransform()
        self.axes, self.shapes, self.labels = coin.SoSeparator(), coin.SoSeparator(), coin.SoSeparator()
        unlit, unpickable, hints = coin.SoLightModel(), coin.SoPickStyle(), coin.SoShapeHints()
        unlit.model = coin.SoLightModel.BASE_COLOR
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        hints.faceType = coin.SoShapeHints.UNKNOWN_FACE_TYPE
        unmeasured = unmeasured_group()
        unmeasured.addChild(self.labels)
        for node in (unlit, unpickable, hints, self._frame, self.axes, self.shapes, unmeasured):
            self._root.addChild(node)
        self.stand_ins = StandIns()
        for node in (self.stand_ins.root, self._root):
            self._graph.addChild(node)
        self._tinted: list[_Tinted] = []
        self._moved: dict[str, _Moved] = {}
        self._hidden: dict[str, _Hidden] = {}
        self._font = preferences().GetInt("LabelSize", 9)
        self._shape_nodes = NodePool(self.shapes, ShapeNode)
        self._label_nodes = NodePool(self.labels, partial(LabelNode, self._font))
        self._document = document
        self._plane, self._drawn = np.eye(4), list[Shape]()
        open_overlays.add(self)

    def letter(self, extent: float) -> float:
        """The width of a label's letter at the present zoom, for the extent."""
        with contextlib.suppress(AttributeError, RuntimeError, ZeroDivisionError):
            camera = self._view.getCameraNode()  # type: ignore[union-attr]
            height = camera.height.getValue() if hasattr(camera, "height") else 0.83 * camera.focalDistance.getValue()
            return float(0.85 * self._font * height * MM / min(self._view.getSize()) / extent)  # type: ignore[union-attr]
        return 1 / 60

    def hide_saved_arrows(self) -> None:
        """Those of other analyses too, which would pass for this one's."""
        for results in filter(None, map(results_of, analyses(self._document))):
            for obj in drawings(results).values():
                self.set_hidden(obj, True)

    def show(self, reading: Reading, lines: Iterable[Shape], scene: Scene) -> None:
        frame = reading.plane.frame
        frame[:3, 3] += reading.front * reading.plane.normal
        self._frame.matrix.setValue(coin.SbMatrix(frame.T.tolist()))
        self._drawn = [*lines, *scene.shapes]
        for shape_node, shape in zip(self._shape_nodes.take(len(self._drawn)), self._drawn, strict=True):
            shape_node.fill(shape)
        for label_node, label in zip(self._label_nodes.take(len(scene.labels)), scene.labels, strict=True):
            label_node.fill(label)
        self._plane = frame
        self.arrange_labels()

    def arrange_labels(self) -> None:
        labels = [node.movable(self._plane) for node in self._label_nodes.nodes]
        # A path or a contour is thin, and too large to keep clear as a whole.
        flat = [shape.points / MM for shape in self._drawn if shape.kind != "path" and not shape.is_contour]
        drawn = [np.column_stack([p.real, p.imag]) @ self._plane[:3, :2].T + self._plane[:3, 3] for p in flat]
        if self._view is not None:
            with contextlib.suppress(RuntimeError):  # the view has been closed
                arrange(self._view, labels, drawn)

    def show_axes(self, places: Sequence[complex], depth: float) -> None:
        """Lines back into the model, so that a mark is seen to be at its joint from any side. `depth` is in mm."""
        colour, style, ends, lines = coin.SoBaseColor(), coin.SoDrawStyle(), coin.SoCoordinate3(), coin.SoLineSet()
        colour.rgb.setValue(*rgb("joint"))
        style.lineWidth = 2
        points = [(place.real / MM, place.imag / MM, z) for place in places for z in (0.0, -depth)]
        ends.point.setValues(0, len(points), points)
        lines.numVertices.setValues(0, len(places), [2] * len(places))
        self.axes.removeAllChildren()
        for node in (colour, style, ends, lines) if places else ():
            self.axes.addChild(node)

    def clear(self) -> None:
        self.axes.removeAllChildren()
        self._shape_nodes.take(0)
        self._label_nodes.take(0)

    def move(self, obj: DocumentObject, transform: Array) -> None:
        """By a global transform. The part's placement stays as it is, so saving now would save nothing of this."""
        if obj.FullName not in self._moved:
            node, root = coin.SoMatrixTransform(), _view_of(obj).RootNode
            root.ref()
            root.insertChild(node, 0)
            self._moved[obj.FullName] = _Moved(root, node, containers_of(obj))
        moved = self._moved[obj.FullName]
        local = np.linalg.inv(moved.container) @ transform @ moved.container
        moved.node.matrix.setValue(coin.SbMatrix(local.T.tolist()))

    def tint(self, obj: DocumentObject, colour: str) -> None:
        nodes, material, binding = coin.SoGroup(), coin.SoMaterial(), coin.SoMaterialBinding()
        material.diffuseColor.setValue(*rgb(colour))
        material.transparency.setIgnored(True)
        binding.value = coin.SoMaterialBinding.OVERALL
        for node in (material, binding):
            node.setOverride(True)
            nodes.addChild(node)
        root = _view_of(obj).RootNode
        root.ref()
        root.insertChild(nodes, 0)
        self._tinted.append(_Tinted(root, nodes))

    def clear_tints(self) -> None:
        for root, nodes in self._tinted:
            root.removeChild(nodes)
            root.unref()
        self._tinted = []
        self.stand_ins.clear()

    def set_hidden(self, obj: DocumentObject, hidden: bool) -> None:
        if hidden == (obj.FullName in self._hidden):
            return
        if hidden:
            switch = _view_of(obj).SwitchNode
            switch.ref()
            self._hidden[obj.FullName] = _Hidden(obj, switch, switch.whichChild.getValue(), obj.Visibility)
            switch.whichChild = -1
        else:
            self._reveal(obj.FullName)

    def _reveal(self, name: str) -> None:
        obj, switch, shown, was_visible = self._hidden.pop(name)
        if switch.whichChild.getValue() == -1:
            switch.whichChild = shown
        # It or its document may be gone. For one that an undo has taken out, FreeCAD raises a RuntimeError.
        with contextlib.suppress(ReferenceError, AttributeError, NameError, RuntimeError):
            if was_visible and not obj.Visibility:  # a run has hidden it since
                switch.whichChild = -1
            _view_of(obj).signalChangeIcon()  # or the tree goes on showing it as hidden
        switch.unref()

    def restore(self) -> None:
        for name in list(self._hidden):
            self._reveal(name)
        for moved in self._moved.values():
            moved.root.removeChild(moved.node)
            moved.root.unref()
        self._moved = {}
        self.clear_tints()

    def close(self) -> None:
        open_overlays.discard(self)
        self.restore()
        self._graph.removeChild(self._root)
        self._graph.removeChild(self.stand_ins.root)
        self._graph.unref()
