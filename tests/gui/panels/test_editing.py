"""A panel changes only what the user changed, loses nothing, and leaves the document alone until OK."""

import math

import FreeCAD

import FreeCADGui
import pytest
from documents import close_all, sketch_analysis, sketch_slider_crank, slider_crank
from mechanisms import ROOT
from workbench import (
    WINDOW,
    QtCore,
    QtWidgets,
    command,
    edit,
    field,
    messages,
    open_panel,
    press,
    previewed,
    reads,
    retype,
    settings_of,
    type_in,
    wait_for,
)

from freecad_kinetics import cad
from freecad_kinetics.cad.writing import arrows as _arrows


def analysed(**settings):
    analysis = slider_crank().analysis(**settings)
    analysis.Document.recompute()
    cad.run(analysis)
    return analysis


def sketched():
    drawn, crank = sketch_slider_crank()
    return sketch_analysis(drawn, drawn.angle(crank, "angle"), auto_update=False)


def test_switching_to_a_slider_and_back_keeps_the_values():
    analysis = analysed(speed="300 rpm")
    cad.edit(driver := analysis.Group[0], start="10.5 deg", acceleration=2.0)
    before, panel = settings_of(analysis), edit(driver)
    panel.joints.setCurrentText("guide")
    assert [reads(panel, name) for name in ("Speed", "Start")] == ["10 mm/s", "0 mm"]
    assert settings_of(analysis) == before
    panel.joints.setCurrentText("O")
    press("Ok")
    assert settings_of(analysis) == before
    type_in(panel := edit(driver), "Title", "ram", wait=False)
    panel.joints.setCurrentText("guide")
    press("Ok")
    (driven,) = cad.mechanism(analysis).drivers
    assert (driven.name, driven.joint, driven.speed, driven.acceleration, driven.start) == ("ram", "guide", 0.01, 0, 0)
    analysis.Document.undo()
    assert settings_of(analysis) == before


def test_choosing_the_same_joint_again_mends_units_of_the_wrong_kind():
    analysis = slider_crank().analysis(speed="5 mm/s")
    panel = edit(analysis.Group[0])
    assert "units for a linear joint" in panel.notice.text()
    panel.joints.activated[int].emit(panel.joints.currentIndex())
    previewed(panel)
    assert reads(panel, "Speed") == "60 rpm"
    press("Ok")
    assert cad.mechanism(analysis).drivers[0].speed == pytest.approx(math.tau)


def test_new_load_on_a_slider_starts_with_a_force():
    analysis = analysed()
    assert reads(command("Resistance", *analysis.Document.getObjectsByLabel("guide")), "Magnitude") == "10 N"
    press("Ok")
    assert (analysis.Group[1].Label, analysis.Group[1].Magnitude.Value) == ("Resistance", 10_000)


def test_expression_is_never_overwritten():
    analysis = analysed()
    driver, masses = analysis.Group[0], cad.add_link_properties(analysis, "rod", mass=1.0)
    driver.setExpression("Speed", "720 deg / 1 s")
    masses.setExpression("Mass", "2 kg")
    analysis.Document.recompute()
    before, panel = settings_of(analysis), edit(driver)
    assert reads(panel, "Speed") == "120 rpm" and not field(panel, "Speed").isEnabled()
    panel.joints.setCurrentText("guide")
    press("Ok")
    assert "Speed is set by an expression" in panel.notice.text()
    panel.joints.setCurrentText("O")
    press("Ok")
    panel = edit(analysis)
    panel.tree.findItems("rod", QtCore.Qt.MatchRecursive)[0].setText(1, "5")
    press("Ok")
    assert "'rod' is set by an expression" in panel.notice.text() and settings_of(analysis) == before


def test_joint_list_shows_what_the_item_is_on():
    analysis = sketched()
    load = cad.add_resistance(analysis, "guide", "5 N")
    sketch = analysis.Source
    sketch.renameConstraint([constraint.Name for constraint in sketch.Constraints].index("guide"), "ways")
    assert edit(load).joints.currentText() == "ways"
    press("Cancel")
    panel = edit(analysis.Group[0])
    assert panel.joints.currentText() == "Sketch.Constraints.angle"
    retype(panel.joints.lineEdit(), "A")
    press("Ok")
    assert cad.mechanism(analysis).drivers[0].joint == "A"


def test_joint_list_tells_apart_the_two_ends_of_a_tie():
    document = cad.open_document(ROOT / "tests" / "answers" / "assemblies" / "rod_end.FCStd")
    load = cad.add_resistance(cad.new_analysis(document.Assembly), "Tie end", "5 N*m")
    assert edit(load).joints.currentText() == "Tie end"


def test_item_whose_joint_is_gone_shows_none_and_can_take_the_first():
    rig = slider_crank()
    load = cad.add_resistance(rig.analysis(), rig.pin("spare", rig.base, rig.crank, 0j), "5 N*m")
    rig.document.removeObject(load.Reference[0].Name)
    panel = edit(load)
    assert panel.joints.currentText() == "" and "no longer exists" in panel.notice.text()
    panel.joints.setCurrentIndex(0)
    press("Ok")
    assert load.Reference[0].Label == "O" and load.Magnitude.Value == pytest.approx(5e6)


def test_solid_list_shows_a_solid_that_has_lost_its_shape():
    analysis = analysed()
    empty = analysis.Document.addObject("Part::Feature", "Casting")
    assert field(edit(cad.add_link_properties(analysis, "rod", solid=empty)), "Solid").currentText() == "Casting"


def test_travel_survives_a_look_at_the_analysis():
    analysis = slider_crank().analysis("guide", 0.0)
    cad.edit(analysis.Group[0], acceleration="-10 mm/s^2")
    cad.edit(analysis, travel=-0.02)
    before = settings_of(analysis)
    assert reads(edit(analysis), "Travel") == "-20 mm"
    press("Ok")
    assert settings_of(analysis) == before


def test_speed_and_travel_of_a_new_analysis_survive_other_choices():
    rig = slider_crank()
    panel = command("Analysis", rig.assembly)
    type_in(panel, "Speed", "45", wait=False)
    type_in(panel, "Travel", "90", wait=False)
    for joint, travel in (("guide", "50 mm"), ("A", "90 deg")):
        panel.drivers[0].choice.setCurrentText(joint)
        previewed(panel)
        assert reads(panel, "Travel") == travel
    press("Ok")
    mechanism = cad.mechanism(rig.document.Analysis)
    assert (mechanism.drivers[0].speed, mechanism.settings.travel) == pytest.approx((1.5 * math.pi, math.pi / 2))


def test_saving_with_a_panel_open_saves_nothing_of_it(tmp_path):
    analysis = analysed()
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
    analysis = analysed()
    analysis.Document.UndoMode = 0
    before = settings_of(analysis)
    type_in(edit(analysis.Group[0]), "Speed", "600")
    analysis.Document.rod.Label2 = "forged"
    press("Cancel")
    assert settings_of(analysis) == before and analysis.Document.rod.Label2 == "forged"


@pytest.mark.parametrize("name", ["Force", "Analysis", "Study", "Bearings"])
def test_undo_closes_a_panel(name):
    analysis = analysed()
    cad.edit(analysis, positions=5)
    command(name, analysis.Source)
    FreeCADGui.runCommand("Std_Undo")
    assert open_panel() is None and not FreeCADGui.Control.activeDialog()
    assert analysis.Positions == 13 and len(analysis.Group) == 1


def test_redo_and_deleting_the_item_close_its_panel():
    analysis = analysed()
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
    analysis = analysed()
    tree = next(tree for tree in WINDOW.findChildren(QtWidgets.QTreeWidget) if tree.inherits("Gui::TreeWidget"))

    def parents(label):
        return [row.parent().text(0) for row in tree.findItems(label, QtCore.Qt.MatchRecursive)]

    for kind, label in (("Force", "Force"), ("Force", "Force001"), ("Torque", "Torque"), ("Torque", "Torque001")):
        type_in(command(kind, (analysis.Source, "rod.Face1")), "Magnitude", "2")
        press("Ok")
        assert analysis.Group[-1].Label == label
        assert wait_for(lambda label=label: parents(label)) == ["Analysis"]


def test_failed_run_gives_its_reason_after_ok_and_in_each_panel():
    analysis = analysed(row=12)
    type_in(edit(analysis), "Positions", "5", wait=False)
    press("Ok")
    assert analysis.Positions == 5 and "Give a row from 0 to 4" in messages()[0]
    for obj in (analysis, analysis.Group[0]):
        assert "Give a row from 0 to 4" in edit(obj).last_failure.text()
        press("Ok")
    assert len(messages()) == 3


def test_fault_in_drawing_never_loses_the_edit(monkeypatch):
    analysis = analysed()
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
        document = analysed().Document
        command("Plots")
        dock = WINDOW.findChild(QtWidgets.QDockWidget, "KineticsPlots")
        assert not dock.isHidden()
        remove(document)
        assert dock.isHidden()


def test_sheets_show_the_results_that_an_undo_brings_back():
    analysis = analysed()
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
