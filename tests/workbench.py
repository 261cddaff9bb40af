"""Works the real GUI as a user would."""

import FreeCADGui
from PySide import QtCore, QtWidgets

from freecad_kinetics.gui._panel import current

WINDOW = FreeCADGui.getMainWindow()


def settle(milliseconds=30):
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    loop.exec_()


def open_panel():
    return current[0] if current else None


def select(*picks):
    FreeCADGui.Selection.clearSelection()
    for pick in picks:
        FreeCADGui.Selection.addSelection(*pick if isinstance(pick, tuple) else (pick,))


def command(name, *picks):
    select(*picks)
    FreeCADGui.runCommand(f"Kinetics_{name}")
    settle()
    return open_panel()


def press(name):
    """OK, Cancel or Close, in the task view."""
    boxes = [
        box
        for box in WINDOW.findChild(QtWidgets.QDockWidget, "Tasks").findChildren(QtWidgets.QDialogButtonBox)
        if box.isVisible()
    ]
    boxes[-1].button(getattr(QtWidgets.QDialogButtonBox, name)).click()
    settle()


def type_in(panel, name, text):
    """Into a field of the panel's form, ticking it first if it is optional."""
    widget = panel.form.findChildren(QtWidgets.QWidget, name)[-1]
    for box in widget.findChildren(QtWidgets.QCheckBox):
        box.setChecked(True)
    if isinstance(widget, QtWidgets.QComboBox):
        widget.setCurrentText(text)
    elif isinstance(widget, QtWidgets.QPlainTextEdit):
        widget.setPlainText(text)
    else:
        line = widget if isinstance(widget, QtWidgets.QLineEdit) else widget.findChild(QtWidgets.QLineEdit)
        line.selectAll()
        line.insert(text)
    settle(260)


def choosing(path, action):
    """Answers the file dialog that `action` opens."""

    def answer():
        dialog = next(one for one in WINDOW.findChildren(QtWidgets.QFileDialog) if one.isVisible())
        dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    timer = QtCore.QTimer()
    timer.timeout.connect(
        lambda: any(one.isVisible() for one in WINDOW.findChildren(QtWidgets.QFileDialog)) and answer()
    )
    timer.start(100)
    action()
    timer.stop()


def console():
    return WINDOW.findChild(QtWidgets.QPlainTextEdit, "Python console").toPlainText()


def messages():
    return [box.text() for box in WINDOW.findChildren(QtWidgets.QMessageBox) if box.isVisible()]
