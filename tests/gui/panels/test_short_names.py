"""Panels list a sketch's joints and links by their short names, and store the full ones."""

import sketches
from documents import box
from PySide import QtCore
from workbench import command, console, field, messages, press, previewed, settle, type_in

from freecad_kinetics import cad
from freecad_kinetics.cad.interface import CaseValues


def entries(combo):
    return [combo.itemText(index) for index in range(combo.count())]


def unnamed_four_bar():
    sketch = sketches.four_bar().sketch
    for index in range(sketch.ConstraintCount):
        sketch.renameConstraint(index, "")
    sketches.placed_on(sketches.feature(sketch.Document, "Crank", box(30)), 0)
    sketch.Document.recompute()
    return sketch


def row(panel, name):
    (found,) = panel.tree.findItems(name, QtCore.Qt.MatchRecursive | QtCore.Qt.MatchCaseSensitive)
    return found


def test_lock_and_mass_by_short_names():
    sketch = unnamed_four_bar()
    panel = command("Analysis", sketch)
    assert row(panel, "B").text(1) == "pin: Crank – Line2" and "'Line1_Line2'" in row(panel, "B").toolTip(0)
    row(panel, "D").setCheckState(0, QtCore.Qt.Checked)
    previewed(panel)
    row(panel, "Crank").setText(1, "2 kg")
    previewed(panel)
    assert row(panel, "D").checkState(0) == QtCore.Qt.Checked
    press("Ok")
    assert not messages() and sketch.Document.Analysis.Held == ["ground_Line3"]
    assert sketch.Document.Summary.Line1_mass.Value == 2


def test_lists_and_legend_agree_with_the_labels():
    sketch = unnamed_four_bar()
    panel = command("Analysis", sketch)
    panel.drivers[0].choice.setCurrentText("A")
    type_in(panel, "Gravity", "-y")
    press("Ok")
    assert "'ground_Line1'" in console()
    panel = command("Resistance")
    assert entries(panel.joints) == list("ABCD") and "B" in entries(field(panel, "OneWayJoint"))
    panel.joints.setCurrentText("D")
    press("Ok")
    assert not messages() and sketch.Document.Resistance.Element == "ground_Line3"
    panel = command("Results")
    assert panel.peaks.item(0).text().startswith("A ") and entries(panel.link)[1] == "Crank"
    panel.link.setCurrentIndex(1)
    assert panel.view().link == "Line1"
    try:
        for plot in ("Joint forces", "Bearing loads"):
            panel.dock.choice.setCurrentText(plot)
            assert [row.text(0) for row in panel.dock.curves.rows()] == list("ABCD")
            assert panel.dock.curves.chosen() and panel.dock.canvas.figure.axes
    finally:
        panel.dock.choice.setCurrentIndex(0)  # the dock keeps its choice, also for later tests


def four_bar_with_a_bearing():
    analysis = cad.new_analysis(unnamed_four_bar(), gravity="-y")
    cad.add_driver(analysis, "A", "10 rpm", title="Ram", by=["D"])
    cad.edit(analysis, travel="10 deg")
    cad.add_bearing(analysis, "A", rating="0.001 N", life="20000 h")
    cad.run(analysis)
    return analysis


def test_warnings_of_bearings_have_short_names_and_leave_the_table_in_sight():
    four_bar_with_a_bearing()
    panel = command("Bearings")
    settle()
    warnings = panel.answer.warnings
    assert len(warnings.doubts) > 3 and "'A'" in warnings.text() and "ground_Line1" not in warnings.text()
    assert panel.answer.tables[0].mapTo(panel.form, QtCore.QPoint()).y() < 8 * warnings.fontMetrics().height()
    press("Close")


def test_a_case_names_the_joint_whose_speed_it_sets():
    analysis = four_bar_with_a_bearing()
    titles = {value.path: value.title for value in CaseValues(analysis, cad.add_load_case(analysis)).usual()}
    assert titles["drivers.Ram.speed"] == "Ram: speed of A"
