"""Looks now and then for changes of which FreeCAD gives no notice, so that old results never look current."""

from functools import cache

import FreeCAD

from PySide import QtCore, QtWidgets

from ..cad.interface import notice_changes
from .console import trying
from .view.tending import tend

_MILLISECONDS = 500
_VIEW_MILLISECONDS = 120


def _look() -> None:
    document = FreeCAD.ActiveDocument
    # A progress bar lets timers run in the middle of other work.
    if document is None or trying or QtWidgets.QApplication.activeModalWidget() is not None:
        return
    if not (document.Restoring or document.Recomputing or document.Transacting):
        notice_changes(document)


@cache
def start() -> QtCore.QTimer:
    """Once, however often it is called."""
    timer = QtCore.QTimer(QtWidgets.QApplication.instance())
    timer.timeout.connect(_look)
    view_timer = QtCore.QTimer(timer)
    view_timer.timeout.connect(tend)
    view_timer.start(_VIEW_MILLISECONDS)
    timer.start(_MILLISECONDS)
    return timer
