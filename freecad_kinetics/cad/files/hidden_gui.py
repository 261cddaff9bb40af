"""Starts FreeCAD's GUI with no window."""

import os

import FreeCAD


def start_hidden_gui() -> None:
    """Without a GUI, FreeCAD drops colours and visibility on saving. One with no window keeps them."""
    if not FreeCAD.GuiUp:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        # Qt warns that it cannot raise a notification here, and FreeCAD locks up as it notifies of that warning.
        os.environ["QT_LOGGING_RULES"] = "*.warning=false"
        import FreeCADGui  # noqa: PLC0415 - only once the platform is set
        from PySide import QtCore, QtWidgets  # noqa: PLC0415

        application = QtWidgets.QApplication.instance() or QtWidgets.QApplication([])

        def put_off_question() -> None:
            if (dialog := application.activeModalWidget()) is not None:
                dialog.close()

        # After an upgrade FreeCAD asks whether to copy the old settings, and would wait for ever for the answer.
        timer = QtCore.QTimer(interval=100, timeout=put_off_question)
        timer.start()
        FreeCADGui.showMainWindow()
        timer.stop()
