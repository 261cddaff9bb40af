"""Cams and Geneva drives, set up with clicks alone."""

import math

import FreeCAD

import numpy as np
import pytest
from cammed import (
    DISC,
    ROLLER,
    TURNS,
    analysis_of,
    assembly,
    disc_points,
    geneva,
    oval,
    roller_lift,
    round_face,
    with_cam,
    with_roller,
)
from documents import solved
from PySide import QtWidgets
from workbench import choosing, command, edit, press, reads, select, settings_of, settle, type_in

from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.gui.view.picking import selected_joint


def assert_ok_changes_nothing(analysis, item):
    before = settings_of(analysis)
    assert not edit(item).notice.text()
    press("Ok")
    assert settings_of(analysis) == before


def test_two_clicks_make_a_cam_that_says_what_it_is_and_can_be_undone():
    rig = assembly()
    analysis = analysis_of(rig)
    panel = command("Cam", round_face(rig.cam, DISC))
    select(round_face(rig.follower, ROLLER))
    panel.refresh()
    assert "a roller of radius 8 mm" in panel.remark.text() and not panel.notice.text()
    assert reads(panel, "Width") == "6 mm"
    type_in(panel, "Width", "4")
    press("Ok")
    assert analysis.Status == "Up to date"
    assert solved(analysis)["guide.position"] == pytest.approx(roller_lift(), abs=1e-9)
    assert cad.mechanism(analysis).joints[-1].width == pytest.approx(0.004)
    rig.document.undo()
    assert rig.document.getObject("Cam") is None
    rig.document.redo()
    assert_ok_changes_nothing(analysis, rig.document.Cam)


def test_a_lift_is_typed_as_moves_between_the_joints_of_the_picked_parts():
    rig = assembly()
    analysis = analysis_of(rig)
    panel = command("Cam", round_face(rig.cam, DISC), round_face(rig.follower, ROLLER))
    profile = panel.profile
    profile.widget.setCurrentIndex(profile.widget.findData("lift"))
    assert (profile.of.currentText(), profile.lifts.currentText()) == ("O", "guide")
    for row, travel in enumerate(("12", "-12")):
        profile.grid.cellWidget(row, 0).setCurrentIndex(1)
        for column, text in ((1, travel), (2, "180")):
            profile.grid.setItem(row, column, QtWidgets.QTableWidgetItem(text))
    settle()
    press("Ok")
    assert solved(analysis)["guide.position"] == pytest.approx(0.006 * (1 - np.cos(TURNS)), abs=1e-8)
    assert edit(rig.document.Cam).profile.grid.text(1, 1) == "-12"
    press("Cancel")
    assert_ok_changes_nothing(analysis, rig.document.Cam)


def test_points_come_from_a_file_and_what_no_page_shows_stays_as_typed(tmp_path):
    rig, path = assembly(), tmp_path / "cam.csv"
    path.write_text("\n".join(f"{point.real:.4f},{point.imag:.4f}" for point in disc_points()))
    analysis = with_cam(rig)
    cad.edit(rig.document.Cam, cam=rig.cam)
    profile = edit(rig.document.Cam).profile
    profile.widget.setCurrentIndex(profile.widget.findData("file"))
    profile.file.setText(str(path))
    press("Ok")
    assert len(cad.mechanism(analysis).joints[-1].profile.points) == 120
    cad.edit(rig.document.Cam, profile={"points": str(path), "rounding": "0.001 mm"})
    assert edit(rig.document.Cam).profile.kind == "text"
    press("Cancel")


def test_a_geneva_drive_shows_the_slots_that_it_counted():
    bench = geneva()
    analysis = bench.analysis()
    cad.edit(analysis, travel="360 deg")
    panel = command("Cam", round_face(bench.parts["crank"], 2.5), bench.parts["wheel"])
    panel.values.fields["Kind"].fill_in("geneva")
    panel.refresh()
    assert "6 slots, counted" in panel.remark.text()
    press("Ok")
    assert solved(analysis)["wheel.rotation"][-1] == pytest.approx(-math.tau / 6)


def test_the_cam_is_written_as_the_panel_has_it(tmp_path):
    command("ExampleValveTrain")
    document = FreeCAD.ActiveDocument
    item, before = document.getObjectsByLabel("Lobe")[0], document.Camshaft.Shape.Volume
    panel, count = edit(item), len(document.Objects)

    def type_lift(travel, over):
        for row, text in ((1, travel), (2, f"-{travel}")):
            panel.profile.grid.setItem(row, 1, QtWidgets.QTableWidgetItem(text))
            panel.profile.grid.setItem(row, 2, QtWidgets.QTableWidgetItem(over))

    type_lift("9", "15")
    panel.write_sketch.click()
    assert "is undercut, drawn at" in panel.notice.text() and document.Camshaft.Shape.Volume == before
    type_lift("6", "70")
    choosing(tmp_path / "lobe.csv", panel.write_csv.click)
    assert np.loadtxt(tmp_path / "lobe.csv", delimiter=",", skiprows=1)[:, 1].max() == 6
    steps = document.UndoCount
    panel.write_sketch.click()
    settle()
    assert document.UndoCount == steps + 1 and len(document.Objects) == count
    assert document.Analysis.Status == "Up to date" and document.Camshaft.Shape.Volume < before - 100
    document.undo()
    assert document.Camshaft.Shape.Volume == pytest.approx(before)


def test_a_click_on_a_roller_picks_its_cam_and_one_on_the_whole_follower_its_guide():
    rig = assembly()
    analysis = with_cam(rig)
    reading = understand(analysis).reading
    for place, joint in ((round_face(rig.follower, ROLLER), "lobe"), ((rig.follower, ""), "guide")):
        select(place)
        assert selected_joint(analysis.Source, reading) == joint


def oval_cam():
    """Centred, so that it is balanced."""
    rig = assembly(oval(), with_roller(24 + ROLLER))
    return rig, (rig.cam, round_face(rig.follower, ROLLER))


def assert_the_cam_is_driven(analysis):
    assert analysis.Status == "Up to date"
    result = solved(analysis)
    assert [driver.joint for driver in result.mechanism.drivers] == ["O"]
    assert np.ptp(result["guide.position"]) == pytest.approx(0.012, abs=1e-6)
    assert "follower_driven" not in [finding.kind for finding in result.findings]


def test_a_new_analysis_turns_a_likely_cam_and_its_cam_frees_the_follower():
    rig, picks = oval_cam()
    panel = command("Analysis", rig.assembly)
    assert [row.driven for row in panel.drivers] == ["O", "guide"]
    assert "'cam' is not round, and touches 'follower'" in panel.proposals.text()
    assert "may be fixed" not in panel.proposals.text()
    press("Ok")
    assert rig.document.Analysis.Status == "Up to date"
    assert "is deleted" in command("Cam", *picks).remark.text()
    press("Cancel")
    assert len(cad.mechanism(rig.document.Analysis).drivers) == 2
    command("Cam", *picks)
    press("Ok")
    assert_the_cam_is_driven(rig.document.Analysis)
    rig.document.undo()
    assert len(cad.mechanism(rig.document.Analysis).drivers) == 2


def test_a_proposed_driver_moves_to_the_cam():
    rig, picks = oval_cam()
    analysis = rig.analysis("guide", "10 mm/s", travel="5 mm")
    rig.document.Driver.IsGuess = True
    assert "moves to the cam's joint" in command("Cam", *picks).remark.text()
    press("Ok")
    assert_the_cam_is_driven(analysis)


@pytest.mark.parametrize("way", ["cam panel", "analysis panel", "python"])
def test_a_chosen_driver_of_the_follower_stays_until_the_remedy_is_taken(way):
    rig, picks = oval_cam()
    analysis = rig.analysis("guide", "10 mm/s", travel="5 mm")
    rig.document.Driver.IsGuess = True
    cad.edit(rig.document.Driver, speed="5 mm/s")
    panel = command("Cam", *picks)
    if way != "cam panel":
        press("Ok")
        assert cad.mechanism(analysis).drivers[0].joint == "guide"
    if way == "python":
        finding = next(each for each in understand(analysis).findings if each.kind == "follower_driven")
        calls = str(finding).partition("In Python: ")[2].replace("Settings(travel=0.0), or ", "")
        exec(calls, {"cad": cad, "analysis": analysis})
        cad.run(analysis)
    else:
        listed = panel.warnings if way == "cam panel" else edit(analysis).proposals
        next(each.button for each in listed.doubts if "drive 'O' instead" in each.text()).click()
        settle()
        press("Ok")
    assert_the_cam_is_driven(analysis)
