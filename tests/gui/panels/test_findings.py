"""Doubts show before notes, and each kind of remedy has a button that works."""

import FreeCAD

import cams
import FreeCADGui
import pytest
from documents import ALONG_X, ALONG_Y, Rig, box, close_all, frame, pendulum, slider_crank
from workbench import (
    WINDOW,
    QtCore,
    QtWidgets,
    command,
    console,
    edit,
    field,
    messages,
    offers,
    open_panel,
    press,
    reads,
    run_slider_crank,
    settings_of,
    take,
    type_in,
    wait_for,
)

from freecad_kinetics import cad
from freecad_kinetics.core.errors import InputError, refusal
from freecad_kinetics.gui.common import select_culprits


def with_hinges(*labels):
    """They turn out of the plane."""
    rig = slider_crank()
    for index, label in enumerate(labels):
        at = complex(20 * index, -30)
        rig.joint_at("Revolute", label, rig.base, rig.part("flap", box(9), frame(at)), frame(at, ALONG_Y))
    return rig


def add_slide(rig):
    return rig.joint_at("Slider", "Left", rig.base, rig.part("block", box(50), frame(0j)), frame(0j, ALONG_X))


def slide():
    add_slide(rig := Rig())
    return rig.analysis("Left", "10 mm/s")


def on_a_stop():
    """Its second driver starts against a limit."""
    rig = pendulum()
    add_slide(rig).EnableLengthMax = True
    analysis = rig.analysis()
    cad.add_driver(analysis, "Left", "10 mm/s")
    return analysis


def clamped():
    rig = pendulum()
    rig.pivot.EnableAngleMin = rig.pivot.EnableAngleMax = True
    return rig.analysis()


def with_formula():
    analysis = slider_crank().analysis(speed=0.0, travel=1.0)
    cad.edit(analysis.Group[0], curve='formula = "time", unit = "rad"')
    return analysis


# The analysis, the button's title, and whether it has been taken.
REFUSALS = {
    "lock": (lambda: with_hinges("hinge").analysis(), "Lock 'hinge'", lambda analysis: len(analysis.Locked) == 1),
    "locks": (
        lambda: with_hinges("hinge of the lid", "hinge of the door").analysis(),
        "Lock 2 joints",
        lambda analysis: len(analysis.Locked) == 2,
    ),
    "travel": (slide, "Use a travel of ", lambda analysis: analysis.Travel.Unit == FreeCAD.Units.Length),
    "duration": (with_formula, "Use a duration of 1 s", lambda analysis: analysis.Duration.Value == 1),
    "positions": (clamped, "Use 1 position", lambda analysis: analysis.Positions == 1),
    "speed": (
        on_a_stop,
        "Reverse 'Left'",
        lambda analysis: analysis.Group[1].Speed.Value == pytest.approx(-10),
    ),
}
each_refusal = pytest.mark.parametrize(("make", "title", "is_taken"), REFUSALS.values(), ids=REFUSALS)


@each_refusal
def test_button_of_a_message_mends_and_runs_as_one_undo_step(make, title, is_taken):
    analysis = make()
    command("Run")
    steps, echoed = analysis.Document.UndoCount, console().count("cad.edit(")
    assert "In Python" not in messages()[0]
    take(title)
    assert is_taken(analysis) and analysis.Status == "Up to date" and not messages()
    assert analysis.Document.UndoCount == steps + 1 and console().count("cad.edit(") == echoed + 1
    analysis.Document.undo()
    assert not is_taken(analysis)


@each_refusal
def test_button_in_the_analysis_panel_only_sets_its_fields(make, title, is_taken):
    analysis = make()
    with pytest.raises(InputError):
        cad.run(analysis)
    before = settings_of(analysis)
    for ending in ("Cancel", "Ok"):
        assert settings_of(analysis) == before
        edit(analysis)
        take(title)
        assert settings_of(analysis) == before and title not in offers()
        press(ending)
    assert is_taken(analysis) and analysis.Status == "Up to date" and not messages()


def test_follower_that_leaves_its_cam_is_slowed_until_it_stays():
    mechanism = cams.sliding(cams.lift(way=-1), 0.05, speed=-300.0, radius=0.01, positions=13)
    analysis = cad.import_mechanism(FreeCAD.newDocument(), mechanism)
    command("Run")
    command("Results").warnings.line.click()
    take("Slow 'motor' to -")
    result = cad.run(analysis)
    assert set(result.status) == {"ok"} and not cams.findings(result, "separated")
    assert -300 < result["O.velocity"][0] < -100


def test_new_analysis_is_mended_button_by_button():
    rig = with_hinges("<b>R&D</b>")
    panel = command("Analysis", rig.assembly)
    assert offers() == ["Lock '<b>R&&D</b>'"]
    assert panel.notice.findChild(QtWidgets.QLabel).textFormat() == QtCore.Qt.PlainText
    take("Lock")
    assert panel.tree.findItems("<b>R&D</b>", QtCore.Qt.MatchRecursive)[0].checkState(0) == QtCore.Qt.Checked
    take("Set gravity to -y")
    take("Set a density…")
    assert reads(panel, "Density") == "7850 kg/m³" and not offers() and rig.document.getObject("Analysis") is None
    press("Ok")
    assert (rig.document.Analysis.Gravity, rig.document.Analysis.Status) == ("-y", "Up to date")


def test_message_after_ok_has_its_button_in_the_users_units():
    analysis, system = slide(), FreeCAD.Units.getSchema()
    FreeCAD.Units.setSchema(3)
    try:
        edit(analysis)
        press("Ok")
        (title,) = offers()
        take(title)
    finally:
        FreeCAD.Units.setSchema(system)
    assert title == f"Use a travel of {analysis.Travel.Value / 25.4:.4g} in" and analysis.Status == "Up to date"


def test_missing_driver_opens_the_panel_that_adds_it():
    analysis = slider_crank().analysis(driven=None)
    command("Run")
    take("Add a driver…")
    assert open_panel().drivers[0].choice.currentText() == "O" and not analysis.Group
    press("Ok")
    assert analysis.Status == "Up to date"


def test_driver_that_only_accelerates_is_stopped():
    analysis = on_a_stop()
    cad.edit(analysis.Group[1], speed=0.0, acceleration=0.01)
    command("Run")
    take("Stop 'Left'")
    assert analysis.Group[1].Acceleration.Value == 0 and analysis.Status == "Up to date"


def test_results_panel_shows_the_readings_findings_and_mends_them():
    analysis = run_slider_crank(gravity="-z")
    panel = command("Results")
    assert not offers() and "warnings" in panel.warnings.line.text()
    panel.warnings.line.click()
    take("Use 361 positions")
    assert analysis.Positions == 361
    assert "taken as steel" in panel.warnings.text() and "In Python" not in panel.warnings.text()
    take("Set gravity to -y")
    assert open_panel() is panel and analysis.Gravity == "-y" and offers() == ["Set a density…"]
    take("Set a density…")
    wait_for(lambda: not field(open_panel(), "Density").visibleRegion().isEmpty())
    type_in(open_panel(), "Density", "2700")
    press("Ok")
    assert analysis.Summary.rod_mass.Value == pytest.approx(0.027)


def test_doubts_come_before_notes():
    analysis = run_slider_crank(gravity="custom", gravity_direction=(0, -1, -1), positions=0)
    warnings = edit(analysis).warnings
    (doubt,), (note,) = warnings.doubts, warnings.notes
    assert "taken as steel" in doubt.text() and note.text().startswith("Note: The plane is 45°")
    assert warnings.layout().indexOf(doubt) < warnings.layout().indexOf(note)


def test_items_panel_shows_only_the_findings_about_it():
    analysis = run_slider_crank(positions=0)
    force = cad.add_force(analysis, "rod", "5 N", offset=(0.01, 0, 0))
    assert edit(force).warnings.text().startswith("'Force' is on a whole part") and not offers()
    press("Cancel")
    assert not edit(analysis.Group[0]).warnings.text()


def test_button_in_an_items_panel_keeps_what_was_typed():
    analysis = with_hinges("hinge").analysis()
    panel = edit(analysis.Group[0])
    type_in(panel, "Speed", "30")
    take("Lock 'hinge'")
    assert open_panel() is panel and not panel.notice.text() and analysis.Status == "Up to date"
    press("Ok")
    assert analysis.Group[0].Speed.Value == pytest.approx(180)


def test_no_button_overwrites_an_expression():
    analysis = on_a_stop()
    analysis.Group[1].setExpression("Speed", "10 mm / 1 s")
    command("Run")
    assert "into a stop" in messages()[0] and not offers()


def test_message_that_has_waited_loses_nothing():
    slider_crank().analysis(driven=None)
    command("Run")
    panel = command("Torque")
    take("Add a driver…")
    assert open_panel() is panel and messages() == ["Finish or cancel the open task first."]
    close_all()
    take("Add a driver…")
    assert messages() == ["That analysis is no longer there."]


def test_culprits_are_what_a_refusal_is_about_whatever_its_text_quotes():
    rig = slider_crank()
    select_culprits(rig.document, refusal("bad_joint", "Not 'crank'.", ["rod", "no object"]))
    assert FreeCADGui.Selection.getSelection() == [rig.rod]


def test_doubts_of_a_run_show_after_ok_and_in_the_analysis_panel():
    analysis = run_slider_crank(positions=5, density=7850)
    command("Run")
    assert "ran with warnings (1)" in WINDOW.statusBar().currentMessage()
    assert edit(analysis).warnings.text() == analysis.Warnings[0]


def test_notices_follow_the_theme():
    force = cad.add_force(run_slider_crank(positions=0), "rod", "5 N", offset=(0.01, 0, 0))
    before = WINDOW.styleSheet()
    try:
        for text, is_dark in (("white", True), ("black", False)):
            WINDOW.setStyleSheet(f"QLabel {{ color: {text} }}")
            picture = edit(force).warnings.doubts[0].grab().toImage()
            assert (picture.pixelColor(3, picture.height() // 2).lightness() < 127) == is_dark
            press("Cancel")
    finally:
        WINDOW.setStyleSheet(before)
