"""Changes that come with no recompute are noticed."""

import FreeCAD

import FreeCADGui
import pytest
from documents import V, sketch_analysis, sketch_slider_crank, slider_crank
from workbench import command, open_panel, wait_for

from freecad_kinetics import cad
from freecad_kinetics.cad.running.updating import notice_changes


def sketched():
    drawn, _ = sketch_slider_crank()
    analysis = sketch_analysis(drawn, "O")
    cad.run(analysis)
    return analysis


def drag(sketch):
    move = sketch.moveGeometry if hasattr(sketch, "moveGeometry") else sketch.movePoint
    move(0, 2, V(10, 59, 0))


@pytest.mark.parametrize("change", [drag, lambda sketch: sketch.setDatum("rod", FreeCAD.Units.Quantity("100 mm"))])
def test_results_are_out_of_date_once_the_sketcher_changes_the_sketch(change):
    analysis = sketched()
    document, sketch = analysis.Document, analysis.Source
    FreeCADGui.ActiveDocument.setEdit(sketch)
    try:
        notice_changes(document)
        assert analysis.Status == "Up to date"
        change(sketch)
        wait_for(lambda: "'Sketch' has changed" in analysis.Status)
        assert FreeCADGui.ActiveDocument.getInEdit() and not document.getObjectsByLabel("A arrow")[0].Visibility
    finally:
        FreeCADGui.ActiveDocument.resetEdit()
    document.recompute()
    assert analysis.Status == "Up to date"
    assert document.Summary.rod_mass.Value == pytest.approx(7850 * 50e-9 * sketch.getDatum("rod").Value)


def test_results_are_out_of_date_once_a_table_is_saved(tmp_path):
    table = tmp_path / "load.csv"
    table.write_text("time [s],torque [N*m]\n0,2\n9,2\n")
    analysis = slider_crank().analysis(gravity="none", mode="static")
    cad.add_torque(analysis, "crank", curve=f"table = '{table}'")
    cad.run(analysis)
    panel = command("Results")
    table.write_text("time [s],torque [N*m]\n0,30\n9,30\n")
    wait_for(lambda: "'load.csv' has changed" in panel.notice.text())
    analysis.Document.recompute()
    assert analysis.Summary.motor_effort_peak.getValueAs("Nm").Value == pytest.approx(30) and panel.slider.isEnabled()


def test_renaming_a_joint_rewrites_the_curve_at_once():
    rig = slider_crank()
    analysis = rig.analysis()
    load = cad.add_torque(analysis, "crank", curve='table = [[-7, -1], [7, 1]], units = ["rad", "N*m"], of = "O"')
    cad.run(analysis)
    rig.joints["O"].Label = "Main"
    wait_for(lambda: load.Curve.endswith('of = "Main"'))
    assert analysis.Status == "Up to date"


def test_results_panel_follows_undo_and_redo():
    analysis = slider_crank().analysis()
    cad.run(analysis)
    FreeCAD.setActiveTransaction("Fewer")
    cad.edit(analysis, positions=5)
    cad.run(analysis)
    FreeCAD.closeActiveTransaction()
    panel = command("Results")
    for step, last_row in (("Std_Undo", 12), ("Std_Redo", 4)):
        FreeCADGui.runCommand(step)
        wait_for(lambda last_row=last_row: panel.slider.maximum() == last_row)
        assert open_panel() is panel and len(panel.dock.run.result.status) == last_row + 1
        assert analysis.Status == "Up to date"


def run_as_a_step(analysis, change=lambda: None):
    FreeCAD.setActiveTransaction("Step")
    change()
    cad.run(analysis)
    FreeCAD.closeActiveTransaction()


def test_results_panel_follows_an_undo_that_takes_an_arrow_away():
    analysis = slider_crank().analysis()
    cad.run(analysis)
    run_as_a_step(analysis, lambda: cad.add_torque(analysis, "crank", 5, title="brake"))
    panel = command("Results")
    FreeCADGui.runCommand("Std_Undo")
    wait_for(lambda: analysis.Status != "Up to date" or "brake.load" not in panel.run.result)
    assert analysis.Status == "Up to date" and panel.play.isEnabled()


def test_undo_of_the_first_run_closes_the_results_panel_and_the_plots():
    analysis = slider_crank().analysis()
    run_as_a_step(analysis)
    dock = command("Results").dock
    FreeCADGui.runCommand("Std_Undo")
    wait_for(lambda: open_panel() is None and not FreeCADGui.Control.activeDialog())
    assert dock.isHidden()
