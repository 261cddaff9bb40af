"""What all of the workbench's parts use."""

import contextlib
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import FreeCAD

import FreeCADGui
from PySide import QtCore, QtWidgets

from ..cad.interface import analyses, analysis_of, kind_of
from ..core.errors import InputError


def tr(text: str) -> str:
    return str(FreeCAD.Qt.translate("Kinetics", text))


def preferences() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Kinetics")


def active_analysis() -> Any:
    """The one that the selection belongs to, or else the document's latest."""
    found = analyses(FreeCAD.ActiveDocument) if FreeCAD.ActiveDocument else []
    for obj in FreeCADGui.Selection.getSelection():
        if kind_of(obj) and analysis_of(obj) in found:
            return analysis_of(obj)
        for one in found:
            if one.Results is not None and obj in (one.Results, *one.Results.Group):
                return one
    return found[-1] if found else None


def select_culprits(document: Any, error: InputError) -> None:
    """The object that an error is about, or else those that it names."""
    named = [obj for label in re.findall(r"'([^']+)'", error.finding.text) for obj in document.getObjectsByLabel(label)]
    FreeCADGui.Selection.clearSelection()
    for obj in [error.culprit] if error.culprit else named:
        FreeCADGui.Selection.addSelection(obj)


def plain_label(text: str = "") -> Any:
    """Users' names must never be taken for markup."""
    label = QtWidgets.QLabel(text)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    return label


class Notice(QtWidgets.QLabel):  # type: ignore[misc]
    """A problem or a warning in plain words. Its own colours read on light and dark themes alike."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(QtCore.Qt.PlainText)
        self.setWordWrap(True)
        self.hide()

    def say(self, text: str, problem: bool = True) -> None:
        back, front = ("#fbe3e0", "#8a1c10") if problem else ("#fdf3d0", "#5c4400")
        self.setStyleSheet(f"background: {back}; color: {front}; padding: 6px; border-radius: 3px")
        self.setText(text)
        self.setVisible(bool(text))


def complain(error: InputError) -> None:
    """Without blocking: the message stays up while the user mends the model."""
    box = QtWidgets.QMessageBox(
        QtWidgets.QMessageBox.Warning, tr("Kinetics"), error.finding.text, parent=FreeCADGui.getMainWindow()
    )
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.setModal(False)
    box.show()


@contextlib.contextmanager
def progress_bar(text: str) -> Iterator[Callable[[int, int], bool]]:
    """Shown only if the work is slow. The function that it gives returns False once Cancel is pressed."""
    dialog = QtWidgets.QProgressDialog(text, tr("Cancel"), 0, 0, FreeCADGui.getMainWindow())
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.setMinimumDuration(400)
    dialog.setAutoReset(False)

    def advance(done: int, planned: int) -> bool:
        dialog.setMaximum(planned)
        dialog.setValue(done)
        return not dialog.wasCanceled()

    try:
        yield advance
    finally:
        dialog.reset()
        dialog.deleteLater()


def ask_for_file(title: str, pattern: str, suggested: str = "") -> Path | None:
    """A file to write if a name is suggested, and otherwise one to read."""
    folder = (
        Path(FreeCAD.ActiveDocument.FileName).parent
        if FreeCAD.ActiveDocument and FreeCAD.ActiveDocument.FileName
        else Path.home()
    )
    dialog = QtWidgets.QFileDialog(FreeCADGui.getMainWindow(), title, str(folder / suggested), pattern)
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave if suggested else QtWidgets.QFileDialog.AcceptOpen)
    dialog.setDefaultSuffix(Path(suggested).suffix[1:])
    execute = dialog.exec if hasattr(dialog, "exec") else dialog.exec_  # Qt 5 has only the second
    chosen = Path(dialog.selectedFiles()[0]) if execute() else None
    dialog.deleteLater()
    return chosen


def stop_for_good(widget: Any) -> None:
    widget.hide()
    widget.setParent(None)
    widget.deleteLater()
