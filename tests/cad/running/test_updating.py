"""The status says "Up to date" only when that is so."""

import FreeCAD

import pytest
from documents import V, close_all, slider_crank

from freecad_kinetics import cad


def torque(analysis):
    return analysis.Summary.motor_effort_peak.getValueAs("Nm").Value


def write_table(folder, value):
    (folder / "load.csv").write_text(f"time [s],torque [N*m]\n0,{value}\n9,{value}\n")


def loaded_from_a_table(folder, **settings):
    write_table(folder, 2)
    analysis = slider_crank().analysis(gravity="none", mode="static", **settings)
    analysis.Document.saveAs(str(folder / "rig.FCStd"))
    cad.add_torque(analysis, "crank", curve='table = "load.csv"')
    analysis.Document.recompute()
    cad.run(analysis)
    analysis.Document.save()
    return analysis


def test_recompute_takes_in_a_table_that_was_edited(tmp_path):
    analysis = loaded_from_a_table(tmp_path)
    write_table(tmp_path, 30)
    analysis.Document.recompute()
    assert (analysis.Status, torque(analysis)) == ("Up to date", pytest.approx(30))
    (tmp_path / "load.csv").unlink()
    analysis.Document.recompute()
    assert analysis.Status.startswith("Failed") and "load.csv" in analysis.Status


def test_table_that_was_edited_while_the_document_was_closed(tmp_path):
    loaded_from_a_table(tmp_path)
    close_all()
    assert FreeCAD.openDocument(str(tmp_path / "rig.FCStd")).Analysis.Status == "Up to date"
    close_all()
    write_table(tmp_path, 3)
    analysis = FreeCAD.openDocument(str(tmp_path / "rig.FCStd")).Analysis
    assert "'load.csv' has changed" in analysis.Status and analysis.Summary.get("A2").startswith("OUT OF DATE")
    analysis.Document.recompute()
    assert (analysis.Status, torque(analysis)) == ("Up to date", pytest.approx(3))


@pytest.mark.parametrize(
    ("change", "culprit"),
    [
        (lambda document: cad.edit(document.Driver, speed=3.0), "Driver"),
        (lambda document: document.removeObject("Torque"), "Analysis"),
        (lambda document: setattr(document.rod, "Placement", FreeCAD.Placement(V(1, 2, 0), V(0, 0, 1), 3)), "rod"),
    ],
)
def test_document_saved_before_a_recompute_says_so(tmp_path, change, culprit):
    change(document := loaded_from_a_table(tmp_path).Document)
    document.save()
    close_all()
    assert f"'{culprit}' has changed" in FreeCAD.openDocument(str(tmp_path / "rig.FCStd")).Analysis.Status


def test_results_that_an_undo_brings_back_are_checked_against_the_model(tmp_path):
    analysis = loaded_from_a_table(tmp_path)
    document = analysis.Document
    document.UndoMode = 1
    cad.edit(document.Torque, curve="", magnitude="5 N*m")
    cad.run(analysis)
    document.undo()  # the run, but not the edit before it
    document.save()
    assert analysis.Status.startswith("Out of date")
