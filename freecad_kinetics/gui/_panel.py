"""What the task panels share: a title, an overlay, and tidying up however the panel comes to close."""

from dataclasses import replace
from typing import Any

import FreeCAD

import FreeCADGui
from PySide import QtCore, QtGui, QtWidgets

from ..cad._model import Model
from ..cad._running import modelled_row
from ..cad._suggesting import suggest_drivers
from ..core._analysis import analyze
from ..core._drivers import Driver, Settings
from ..plots._scene import Stage, View
from . import _scripting as scripting
from ._common import Notice, icon
from ._overlay import Overlay

_SETTLE_MILLISECONDS = 200
# The panel that is open, if any.
current: list["Panel"] = []


class Panel:
    def __init__(self, analysis: Any, title: str, icon_name: str) -> None:
        self.analysis, self.document, self.title = analysis, analysis.Document, title
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(QtGui.QIcon(icon(icon_name)))
        self.layout = QtWidgets.QVBoxLayout(self.form)
        self.notice = Notice()
        self.layout.addWidget(self.notice)
        self.overlay = Overlay(analysis)
        self._timer = QtCore.QTimer(self.form)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.refresh)

    def show(self) -> None:
        current[:] = [self]
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Control.showDialog(self)

    def refresh(self) -> None:
        """Bring the panel and the 3D view up to date with its fields."""

    def refresh_soon(self, *_: Any) -> None:
        """Once typing pauses."""
        self._timer.start(_SETTLE_MILLISECONDS)

    def slotDeletedDocument(self, document: Any) -> None:
        if document is self.document:
            self.close()

    def close(self) -> None:
        if self in current:
            current.clear()
            self._timer.stop()
            FreeCAD.removeDocumentObserver(self)
            self.overlay.close()
            FreeCADGui.Control.closeDialog()

    def reject(self) -> bool:
        self.close()
        return True


class EditingPanel(Panel):
    """Edits are tried in an undo step that is always taken back. OK then makes them again, through the console."""

    def reject(self) -> bool:
        self.close()
        scripting.end(keep=False)
        return True

    def slotDeletedDocument(self, document: Any) -> None:
        if document is self.document:
            self.reject()

    def preview(self, model: Model) -> None:
        """The arrows as modelled. Freedoms with no driver yet are held still."""
        held = [Driver(name=one.joint, joint=one.joint) for one in suggest_drivers(model)]
        mechanism = replace(
            model.mechanism,
            drivers=[*model.mechanism.drivers, *held],
            settings=Settings(positions=1, mode=model.mechanism.settings.mode),
        )
        stage = Stage(analyze(mechanism), None, model.reading.extent)
        self.overlay.hide_saved_arrows()
        view = View(letter=self.overlay.letter(stage.extent), scale=self.analysis.ArrowScale)
        self.overlay.show(model.reading, [], stage.scene(modelled_row(stage.result)[0], view))
