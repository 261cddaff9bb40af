"""The panels that answer design questions."""

import FreeCAD

import pytest
from workbench import (
    WINDOW,
    QtCore,
    QtWidgets,
    command,
    open_panel,
    press,
    sketched,
    type_in,
    wait_for,
)

import freecad_kinetics as fk
from freecad_kinetics import cad


def test_design_panels():
    command("ExampleFourBar")
    document = FreeCAD.ActiveDocument
    type_in(command("DriveSizing"), "Fluctuation", "0.05")
    press("Ok")
    command("Counterweights")
    press("Ok")
    assert command("Bearings").answer.tables[0].rowCount() == 4
    press("Close")
    command("GravitySpring", (document.Sketch, "Vertex4"), (document.Sketch, "Vertex2"))
    press("Ok")
    expected = fk.size_drive(cad.mechanism(document.Analysis), fluctuation=0.05).flywheel_inertia
    assert document.Summary.motor_flywheel_inertia.Value == pytest.approx(1e6 * expected)
    assert document.Summary.rocker_counterweight.Value > 0 and document.Summary.balancer_stiffness.Value >= 0
    panel = command("Study")
    type_in(panel, "Vary", "Sketch.Constraints.crank = 20 mm : 45 mm : 6")
    panel.start.click()
    table = panel.answer.tables[0]
    assert table.item(5, table.columnCount() - 1).text().startswith("jams") and document.Sketch.getDatum(
        "crank"
    ).Value == pytest.approx(30)
    table.selectRow(1)
    panel.take.click()
    wait_for(lambda: open_panel() is None)
    assert document.Sketch.getDatum("crank").Value == pytest.approx(25) and document.UndoNames[0] == "Accept design"
    assert document.Summary.crank_mass.Value == pytest.approx(7850 * 32e-6 * 0.025)


def test_long_work_can_be_cancelled():
    document = sketched()
    panel = command("Study")
    type_in(panel, "Vary", "Sketch.Constraints.crank = 20 mm : 45 mm : 5000")
    timer = QtCore.QTimer()
    timer.timeout.connect(
        lambda: [bar.cancel() for bar in WINDOW.findChildren(QtWidgets.QProgressDialog) if bar.isVisible()]
    )
    timer.start(100)
    panel.start.click()
    timer.stop()
    assert 0 < panel.answer.tables[0].rowCount() < 5000 and "Cancelled" in panel.answer.warnings.text()
    press("Ok")
    assert any("Cancelled" in warning for warning in document.Analysis.Warnings)
