"""However a panel closes, the document holds nothing of it but what OK wrote."""

import FreeCAD

import FreeCADGui
import pytest
from documents import close_all
from workbench import (
    WINDOW,
    QtCore,
    QtWidgets,
    command,
    edit,
    messages,
    open_panel,
    press,
    run_slider_crank,
    settings_of,
    type_in,
    wait_for,
)

from freecad_kinetics import cad
from freecad_kinetics.cad.writing import arrows as _arrows


def test_saving_with_a_panel_open_saves_nothing_of_it(tmp_path):
    analysis = run_slider_crank()
    document, before = analysis.Document, settings_of(analysis)
    type_in(edit(document.Driver), "Speed", "600")
    document.saveCopy(str(tmp_path / "edited.FCStd"))
    press("Cancel")
    type_in(command("Force", (document.Assembly, "piston.Face1")), "Magnitude", "70")
    document.saveAs(str(tmp_path / "added.FCStd"))
    press("Ok")
    assert analysis.Group[1].Magnitude.Value == 70_000
    speed = before["Driver", "Speed"][0]
    close_all()
    for name in ("edited", "added"):
        saved = FreeCAD.openDocument(str(tmp_path / f"{name}.FCStd")).Analysis
        assert [item.Speed.Value for item in saved.Group] == [pytest.approx(speed)] and saved.Status == "Up to date"


def test_cancel_keeps_what_was_done_outside_the_panel_even_with_undo_off():
    analysis = run_slider_crank()
    analysis.Document.UndoMode = 0
    before = settings_of(analysis)
    type_in(edit(analysis.Group[0]), "Speed", "600")
    analysis.Document.rod.Label2 = "forged"
    press("Cancel")
    assert settings_of(analysis) == before and analysis.Document.rod.Label2 == "forged"


@pytest.mark.parametrize("name", ["Force", "Analysis", "Study", "Bearings"])
def test_undo_closes_a_panel(name):
    analysis = run_slider_crank()
    cad.edit(analysis, positions=5)
    command(name, analysis.Source)
    FreeCADGui.runCommand("Std_Undo")
    assert open_panel() is None and not FreeCADGui.Control.activeDialog()
    assert analysis.Positions == 13 and len(analysis.Group) == 1


def test_redo_and_deleting_the_item_close_its_panel():
    analysis = run_slider_crank()
    document = analysis.Document
    cad.edit(analysis, positions=5)
    document.undo()
    command("Bearings")
    FreeCADGui.runCommand("Std_Redo")
    assert open_panel() is None and analysis.Positions == 5
    edit(document.Driver)
    document.removeObject("Driver")
    assert open_panel() is None and not FreeCADGui.Control.activeDialog()


def test_new_items_are_named_plainly_and_sit_in_their_analysis():
    analysis = run_slider_crank()
    tree = next(tree for tree in WINDOW.findChildren(QtWidgets.QTreeWidget) if tree.inherits("Gui::TreeWidget"))

    def parents(label):
        return [row.parent().text(0) for row in tree.findItems(label, QtCore.Qt.MatchRecursive)]

    for kind, label in (("Force", "Force"), ("Force", "Force001"), ("Torque", "Torque"), ("Torque", "Torque001")):
        type_in(command(kind, (analysis.Source, "rod.Face1")), "Magnitude", "2")
        press("Ok")
        assert analysis.Group[-1].Label == label
        assert wait_for(lambda label=label: parents(label)) == ["Analysis"]


def test_failed_run_gives_its_reason_after_ok_and_in_each_panel():
    analysis = run_slider_crank(row=12)
    type_in(edit(analysis), "Positions", "5", wait=False)
    press("Ok")
    assert analysis.Positions == 5 and "Give a row from 0 to 4" in messages()[0]
    for obj in (analysis, analysis.Group[0]):
        assert "Give a row from 0 to 4" in edit(obj).last_failure.text()
        press("Ok")
    assert len(messages()) == 3


def test_fault_in_drawing_never_loses_the_edit(monkeypatch):
    analysis = run_slider_crank()
    type_in(edit(analysis.Group[0]), "Start", "10.5", wait=False)
    monkeypatch.setattr(_arrows, "outline", lambda *_: 1 / 0)
    reported = []  # kept out of FreeCAD's own output, where any traceback of ours fails the run
    monkeypatch.setattr(FreeCAD.Console, "PrintError", reported.append)
    press("Ok")
    assert analysis.Group[0].Start.Value == pytest.approx(10.5) and analysis.Status.startswith("Failed: ZeroDivision")
    assert open_panel() is None and "Your changes are kept" in messages()[0]
    assert "ZeroDivisionError" in reported[0]


def test_plots_go_with_their_analysis_and_their_document():
    for remove in (
        lambda document: document.removeObject("Analysis"),
        lambda document: FreeCAD.closeDocument(document.Name),
    ):
        document = run_slider_crank().Document
        command("Plots")
        dock = WINDOW.findChild(QtWidgets.QDockWidget, "KineticsPlots")
        assert not dock.isHidden()
        remove(document)
        assert dock.isHidden()


def test_sheets_show_the_results_that_an_undo_brings_back():
    analysis = run_slider_crank()
    before = analysis.Summary.get("C6")
    type_in(edit(analysis.Group[0]), "Speed", "900", wait=False)
    press("Ok")
    assert analysis.Summary.get("C6") != before
    analysis.Document.undo()
    wait_for(lambda: getattr(analysis.Summary, "C6", None) == before)
    assert analysis.Status == "Up to date" and analysis.Document.RedoCount == 1


def test_view_at_each_peak_of_the_example_can_be_kept():
    command("ExampleSliderCrank")
    analysis, panel = FreeCAD.ActiveDocument.Analysis, command("Results")
    for index in (0, panel.peaks.count() - 1):
        panel.peaks.setCurrentRow(index)
        panel.buttons["keep"].click()
        assert (analysis.Row, analysis.Status) == (panel.slider.value(), "Up to date") and not messages()
