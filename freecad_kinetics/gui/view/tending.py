"""Looks after the results that are saved in a document, in its 3D view alone: the document does not change."""

import FreeCAD

from pivy import coin

from ...cad.interface import Drawing, analyses, drawings, results_of

_UNPICKABLE = "KineticsUnpickable"


def _let_clicks_through(obj: Drawing) -> None:
    """A label has no `Selectable`, and earlier releases did not clear that of an arrow."""
    root = obj.ViewObject.RootNode
    if not any(child.getName() == _UNPICKABLE for child in root.getChildren()):
        style = coin.SoPickStyle()
        style.setName(_UNPICKABLE)
        style.style = coin.SoPickStyle.UNPICKABLE
        style.setOverride(True)
        root.insertChild(style, 0)


def tend(*_: object) -> None:
    """After a run, and on a timer. Results come into the view by opening, undoing and copying too."""
    document = FreeCAD.ActiveDocument
    if document is None or document.Restoring:
        return
    groups = filter(None, map(results_of, analyses(document)))
    saved: list[Drawing] = [obj for group in groups for obj in drawings(group).values()]
    for obj in saved:
        _let_clicks_through(obj)
