"""Takes the pictures in docs/images by using the real workbench. Run by scripts/pictures.

A second argument names a folder for a picture of every other panel too.
"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import FreeCAD

import FreeCADGui
from PySide import QtCore, QtWidgets

if TYPE_CHECKING:
    from freecad_kinetics.cad.interface import Analysis

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
WINDOW = FreeCADGui.getMainWindow()


def settle(milliseconds: int = 700) -> None:
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    (loop.exec if hasattr(loop, "exec") else loop.exec_)()


def shoot(path: Path) -> None:
    settle()
    # Grabbing the widget instead would leave the 3D view blank.
    QtWidgets.QApplication.primaryScreen().grabWindow(WINDOW.winId()).save(str(path))


def command(name: str) -> Any:
    """Returns the panel that it opens, which may be of any kind, or None."""
    from freecad_kinetics.gui.panels.panel import open_panel  # noqa: PLC0415 - the workbench must be active first

    FreeCADGui.runCommand(f"Kinetics_{name}")
    settle(200)
    return open_panel()


def face(analysis: "Analysis") -> None:
    from freecad_kinetics.cad.interface import face_results, solve  # noqa: PLC0415

    settle(200)
    face_results(solve(analysis))


def close_plots() -> None:
    WINDOW.findChild(QtWidgets.QDockWidget, "KineticsPlots").hide()


def tutorial() -> None:
    command("ExampleSliderCrank")
    document = FreeCAD.ActiveDocument
    panel = command("Results")
    face(document.Analysis)
    panel.slider.setValue(8)
    shoot(IMAGES / "workbench.png")
    panel.reject()
    close_plots()
    document.Summary.ViewObject.doubleClicked()
    WINDOW.findChild(QtWidgets.QDockWidget, "Model").raise_()
    for group in (document.Analysis, document.Analysis.Results):
        document.Analysis.ViewObject.Document.toggleTreeItem(group, 2)
    shoot(IMAGES / "summary.png")
    FreeCADGui.activateWorkbench("KineticsWorkbench")
    FreeCAD.closeDocument(document.Name)

    command("ExampleSliderCrank")
    document = FreeCAD.ActiveDocument
    FreeCADGui.Selection.addSelection(document.Analysis)
    FreeCADGui.runCommand("Std_Delete")
    FreeCADGui.Selection.addSelection(document.Assembly)
    panel = command("Analysis")
    FreeCADGui.Selection.clearSelection()
    settle()
    panel.form.grab().save(str(IMAGES / "findings.png"))
    panel.main_values.fields["Gravity"].widget.setCurrentText("-y")
    shoot(IMAGES / "new-analysis.png")
    panel.accept()
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(document.Assembly, "Piston.Face1")
    panel = command("Force")
    panel.values.fields["Magnitude"].boxes[0].setText("200")
    panel.values.fields["Angle"].boxes[0].setText("180")
    shoot(IMAGES / "force.png")
    panel.curve.widget.setCurrentText("table")
    QtWidgets.QApplication.clipboard().setText((IMAGES.parents[1] / "examples" / "gas_force.csv").read_text())
    panel.curve.table.paste()
    settle()
    panel.form.grab().save(str(IMAGES / "curve.png"))
    panel.curve.widget.setCurrentText("constant")
    panel.accept()
    FreeCAD.closeDocument(document.Name)

    command("ExampleCrankRocker")
    FreeCADGui.Selection.addSelection(FreeCAD.ActiveDocument.Analysis)
    FreeCADGui.runCommand("Std_Delete")
    panel = command("Analysis")
    panel.notice.button.click()
    settle()
    panel.main_values.fields["Gravity"].widget.setCurrentText("-y")
    settle()
    panel.tree.setCurrentItem(panel.tree.findItems("Crank_Coupler", QtCore.Qt.MatchRecursive)[0])
    FreeCADGui.Selection.clearSelection()
    shoot(IMAGES / "solids.png")
    panel.reject()

    command("ExampleSixBar")
    panel = command("Results")
    close_plots()
    face(FreeCAD.ActiveDocument.Analysis)
    panel.arrows.setChecked(False)
    panel.slider.setValue(30)
    shoot(IMAGES / "diagrams.png")
    panel.reject()


def every_panel(folder: Path) -> None:
    for name in ("Shaper", "JansenLeg", "Arm", "FourBar"):
        command(f"Example{name}")
        shoot(folder / f"{name}.png")
    sketch = FreeCAD.ActiveDocument.Sketch
    for name in (
        "Ground",
        "Join",
        "Driver",
        "Torque",
        "Spring",
        "TorsionSpring",
        "Resistance",
        "Friction",
        "Stop",
        "LinkProperties",
        "NamedPoint",
        "DriveSizing",
        "Bearing",
        "Bearings",
        "Counterweights",
        "GravitySpring",
        "Study",
    ):
        FreeCADGui.Selection.clearSelection()
        for vertex in ("Vertex3", "Vertex1"):
            FreeCADGui.Selection.addSelection(sketch, vertex)
        panel = command(name)
        if name == "Study":
            panel.values.fields["Vary"].widget.setCurrentIndex(1)
            panel.start.click()
        shoot(folder / f"{name}.png")
        panel.reject()
    FreeCADGui.Selection.clearSelection()
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View").SetUnsigned("BackgroundColor", 0x202428FF)
    command("ExampleSliderCrank")
    panel = command("Results")
    panel.link.setCurrentText("Rod")
    panel.diagram.setCurrentIndex(3)
    panel.dock.choice.setCurrentIndex(2)
    shoot(folder / "FreeBody.png")


def main() -> None:
    IMAGES.mkdir(parents=True, exist_ok=True)
    view = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
    view.SetBool("Gradient", False)
    view.SetUnsigned("BackgroundColor", 0xF4F5F7FF)
    view.SetInt("AntiAliasing", 3)
    view.SetUnsigned("SketchEdgeColor", 0x303030FF)
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/NotificationArea").SetBool(
        "NonIntrusiveNotificationsEnabled", False
    )
    WINDOW.setGeometry(0, 0, 1440, 900)
    FreeCADGui.activateWorkbench("KineticsWorkbench")
    for dock in WINDOW.findChildren(QtWidgets.QDockWidget):
        if dock.objectName() in ("Model", "Tasks"):
            WINDOW.resizeDocks([dock], [390], QtCore.Qt.Horizontal)
    WINDOW.setCorner(QtCore.Qt.BottomLeftCorner, QtCore.Qt.LeftDockWidgetArea)
    try:
        tutorial()
        if len(sys.argv) > 1:
            Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
            every_panel(Path(sys.argv[1]))
    finally:
        print(WINDOW.findChild(QtWidgets.QTextEdit, "Report view").toPlainText())


if __name__ == "__main__":
    main()
