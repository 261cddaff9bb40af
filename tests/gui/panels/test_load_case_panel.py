"""Making a load case, and looking at each."""

import FreeCAD

import numpy as np
import pytest
from mechanisms import ROOT
from workbench import (
    QtCore,
    QtWidgets,
    choosing,
    command,
    edit,
    field,
    parts,
    press,
    previewed,
    retype,
    settle,
    take,
    type_in,
)

import freecad_kinetics as fk
from freecad_kinetics import cad

HOIST = ROOT / "tests" / "released" / "format_1_cases.toml"
EMPTY = 7850 * 0.02 * 0.05 * 0.8 * 9.81 * 0.4


def hoist():
    analysis = cad.import_mechanism(FreeCAD.newDocument(), fk.load(HOIST))
    cad.run(analysis)
    analysis.Document.recompute()
    return analysis


def ticks(panel):
    listed = field(panel, "Without")
    return {listed.item(row).text(): listed.item(row) for row in range(listed.count())}


def rows(panel):
    return [row.widget for row in panel.values.fields["Values"].rows]


def give(panel, row, text):
    retype(parts(row, QtWidgets.QLineEdit)[0], text)
    previewed(panel)


def change(panel, title, text):
    """Chooses the value whose title starts so."""
    listed = field(panel, "Values")
    listed.setCurrentIndex(listed.findText(title, QtCore.Qt.MatchStartsWith))
    give(panel, rows(panel)[-1], text)


def test_ticks_are_kept_as_differences():
    analysis = hoist()
    panel = command("LoadCase")
    type_in(panel, "Title", "caught")
    ticks(panel)["payload"].setCheckState(QtCore.Qt.Unchecked)
    ticks(panel)["snag (suppressed)"].setCheckState(QtCore.Qt.Checked)
    change(panel, "Another", "drivers.motor.sped = 2 rpm")
    assert "Did you mean 'speed'" in panel.notice.text()
    panel.values.fields["Values"].removers[0].click()
    change(panel, "snag: magnitude = 900 N", "0.1 kN")
    assert not panel.notice.text()
    press("Ok")
    case = analysis.Group[-1]
    assert (case.Label, [item.Label for item in (*case.Without, *case.Also)]) == ("caught", ["payload", "snag"])
    peak = 80 * np.sin(np.radians(80)) - EMPTY * np.cos(np.radians(80))
    assert analysis.Summary.motor_effort_in_caught.getValueAs("Nm").Value == pytest.approx(peak)
    assert [item.checkState() == QtCore.Qt.Checked for item in ticks(edit(case)).values()] == [False, True]
    press("Cancel")


def test_stored_values_show_with_units_and_are_kept_to_the_letter():
    analysis = cad.open_document(HOIST.with_suffix(".FCStd")).Analysis
    case = analysis.Document.getObjectsByLabel("jammed")[0]
    stored = list(case.Values)
    panel = edit(case)
    (speed,) = rows(panel)
    assert parts(speed, QtWidgets.QLineEdit)[0].text() == "1"
    assert parts(speed, QtWidgets.QComboBox)[0].currentText() == "rpm"
    change(panel, "payload: magnitude", "=2 * 3")
    assert "takes no expression" in panel.notice.text()
    give(panel, rows(panel)[1], "3 kg")
    assert "loads.payload.magnitude" in panel.notice.text()
    give(panel, rows(panel)[1], "2000")
    ticks(panel)["payload"].setCheckState(QtCore.Qt.Unchecked)
    previewed(panel)
    assert "'payload' does not act in this case" in panel.notice.text()
    ticks(panel)["payload"].setCheckState(QtCore.Qt.Checked)
    press("Ok")
    assert case.Values == [*stored, "loads.payload.magnitude = 2000 N"]
    assert analysis.Summary.motor_effort_in_jammed.getValueAs("Nm").Value == pytest.approx(EMPTY + 2000 * 0.8)


def test_a_faulty_line_stays_as_text_and_the_list_still_works():
    case = cad.add_load_case(hoist(), "odd", values=["loads.gone.magnitude = 1 N", "drivers.motor.speed = 2 rpm"])
    panel = edit(case)
    assert rows(panel)[0].text() == "loads.gone.magnitude = 1 N" and "gone" in panel.notice.text()
    panel.values.fields["Values"].removers[0].click()
    give(panel, rows(panel)[0], "3")
    press("Ok")
    assert case.Values == ["drivers.motor.speed = 3 rpm"]


@pytest.mark.parametrize("name", ["Shaper", "SliderCrank", "TailLift"])
def test_every_listed_value_starts_as_written(name):
    command(f"Example{name}")
    analysis = FreeCAD.ActiveDocument.Analysis
    panel = command("LoadCase")
    listed = field(panel, "Values")
    for index in range(1, listed.count()):
        if not listed.itemText(index).startswith("Dock"):  # which is suppressed
            listed.setCurrentIndex(index)
    assert all(parts(row, QtWidgets.QLabel) for row in rows(panel)[:-1]) and len(rows(panel)) > 8
    press("Ok")
    mechanism = cad.mechanism(analysis)
    same, written = fk.analyze(fk.in_case(mechanism, "Load case")), fk.analyze(mechanism)
    for column in written:
        if column.endswith((".effort", ".force")):
            assert same[column] == pytest.approx(written[column], rel=1e-9, abs=1e-9)


def test_results_and_plots_show_any_case_and_change_nothing_until_it_is_kept(tmp_path):
    analysis = hoist()
    panel = command("Results")
    assert panel.case.currentText() == "Load case 'loaded'"
    panel.case.setCurrentIndex(0)
    assert panel.dock.case.currentText() == "Load case 'empty'" and analysis.Case is None
    for result in (panel.stage.result, panel.dock.run.result):
        assert result["motor.effort"][0] == pytest.approx(EMPTY)
    panel.diagram.setCurrentIndex(3)
    assert panel.stage.internal["arm"].values("M", 0.0)[0, 0] == pytest.approx(-EMPTY)
    choosing(tmp_path / "empty.csv", panel.buttons["csv"].click)
    assert "payload" not in (tmp_path / "empty.csv").read_text()
    panel.dock.case.setCurrentIndex(3)
    settle()
    assert [line.get_label() for line in panel.dock.canvas.figure.axes[0].lines] == ["empty", "loaded", "jammed"]
    panel.dock.case.setCurrentIndex(2)
    assert panel.case.currentText() == "Load case 'jammed'" and "snag.load" in panel.stage.result
    panel.buttons["keep"].click()
    assert analysis.Case.Label == "jammed" and panel.case.currentText() == "Load case 'jammed'"
    press("Close")


def test_a_design_answer_offers_to_work_on_a_case():
    analysis = hoist()
    cad.add_drive_sizing(analysis)
    cad.run(analysis)
    panel = command("Results")
    panel.warnings.line.click()
    take("Work on 'jammed'")
    assert analysis.Case.Label == "jammed" and panel.case.currentText() == "Load case 'jammed'"
    press("Close")


@pytest.mark.parametrize("name", ["Bearing", "DriveSizing"])
def test_a_design_panel_says_which_case_it_answers_for(name):
    analysis = hoist()
    panel = command(name)
    assert "only for the mechanism as written" in panel.answer.warnings.text()
    take("Work on 'jammed'")
    assert analysis.Case.Label == "jammed" and "load case 'jammed' alone" in panel.answer.warnings.text()
    press("Cancel")


def test_bearings_show_any_case_and_offer_to_work_on_one():
    def pin_forces():
        table = panel.answer.tables[0]
        return [table.item(0, column).text() for column in range(table.columnCount())]

    analysis = hoist()
    cad.edit(analysis, mode="static")
    panel, weight = command("Bearings"), EMPTY / 0.4
    assert f"{weight + 400:.4g} N" in pin_forces() and "as written" in panel.answer.warnings.text()
    panel.case.setCurrentIndex(panel.case.findData("empty"))
    assert f"{weight:.4g} N" in pin_forces() and analysis.Case is None
    panel.case.setCurrentIndex(panel.case.findData("loaded"))
    panel.answer.warnings.line.click()
    take("Work on 'jammed'")
    assert analysis.Case.Label == "jammed" and panel.case.currentData() == "jammed"
    assert f"{np.hypot(weight + 400, 900):.4g} N" in pin_forces()
    press("Close")
