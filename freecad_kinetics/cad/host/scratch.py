"""A hidden document to try things in, whose coming and going the user does not notice."""

import contextlib
from collections.abc import Iterator

import FreeCAD

from .types import Document


@contextlib.contextmanager
def _selection_kept() -> Iterator[None]:
    """Closing any document clears the selection in all."""
    if not FreeCAD.GuiUp:
        yield
        return
    import FreeCADGui  # noqa: PLC0415 - importing it without a GUI would start one

    selected = [
        (picked.DocumentName, picked.ObjectName, picked.SubElementNames)
        for picked in FreeCADGui.Selection.getSelectionEx("*", 0)
    ]
    try:
        yield
    finally:
        restoring.append(True)
        for document, name, subnames in selected:
            for subname in subnames or [""]:
                FreeCADGui.Selection.addSelection(document, name, subname)
        restoring.pop()


@contextlib.contextmanager
def without_warnings() -> Iterator[None]:
    console = FreeCAD.Console
    listening = [observer for observer in console.GetObservers() if console.GetStatus(observer, "Wrn")]
    for observer in listening:
        console.SetStatus(observer, "Wrn", False)
    try:
        yield
    finally:
        for observer in listening:
            console.SetStatus(observer, "Wrn", True)


# Not empty while the selection is being put back, which is no new pick by the user.
restoring: list[bool] = []


@contextlib.contextmanager
def scratch_document() -> Iterator[Document]:
    active = FreeCAD.ActiveDocument
    with _selection_kept():
        # FreeCAD would hand out an open temporary document of the same name again.
        document = FreeCAD.newDocument(f"KineticsScratch{len(FreeCAD.listDocuments())}", hidden=True, temp=True)
        document.UndoMode = 0  # or closing it would commit the undo step that the user has open
        try:
            yield document
        finally:
            FreeCAD.closeDocument(document.Name)
            if active is not None:
                FreeCAD.setActiveDocument(active.Name)
