"""A panel changes only what the user changed, and loses nothing."""

import math

import pytest
from documents import sketch_analysis, sketch_slider_crank, slider_crank
from mechanisms import ROOT
from workbench import (
    QtCore,
    command,
    edit,
    field,
    press,
    previewed,
    reads,
    retype,
    run_slider_crank,
    settings_of,
    type_in,
)

from freecad_kinetics import cad


def sketched():
    drawn, crank = sketch_slider_crank()
    return sketch_analysis(drawn, drawn.angle(crank, "angle"), auto_update=False)


def test_switching_to_a_slider_and_back_keeps_the_values():
    analysis = run_slider_crank(speed="300 rpm")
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
    analysis = run_slider_crank()
    assert reads(command("Resistance", *analysis.Document.getObjectsByLabel("guide")), "Magnitude") == "10 N"
    press("Ok")
    assert (analysis.Group[1].Label, analysis.Group[1].Magnitude.Value) == ("Resistance", 10_000)


def test_expression_is_never_overwritten():
    analysis = run_slider_crank()
    driver, masses = analysis.Group[0], cad.add_link_properties(analysis, "rod", mass=1.0)
    driver.setExpression("Speed", "720 deg / 1 s")
    masses.setExpression("Mass", "2 kg")
    analysis.Document.recompute()
    before, panel = settings_of(analysis), edit(driver)
    assert reads(panel, "Speed").startswith("=720 deg")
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
    analysis = run_slider_crank()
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
