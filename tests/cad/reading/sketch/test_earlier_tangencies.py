"""Analyses from before a tangency was a cam keep their rods and slots."""

import FreeCAD  # noqa: F401 - importing Part before it crashes

import Part
import pytest
from command_line import ROOT
from documents import V, command, sketch_analysis
from sketches import CRANK, at, drawing, findings

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand

RELEASED = ROOT / "tests" / "released" / "format_1_tangent.FCStd"


def cams_in(analysis):
    return {joint.name for joint in cad.mechanism(analysis).joints if isinstance(joint, fk.Cam)}


def test_released_rod_and_slot_keep_their_friction_their_aliases_and_their_numbers():
    document = cad.open_document(RELEASED)
    analysis, summary = document.Analysis, document.Summary
    saved = {alias: summary.get(alias) for cell in summary.getNonEmptyCells() if (alias := summary.getAlias(cell))}
    read = float(document.Mine.get("A1"))
    for obj in (document.Sketch, analysis):
        obj.touch()
    analysis.AutoUpdate = False
    document.recompute()
    assert analysis.Status == "Up to date"
    joints = {joint.name: joint for joint in cad.mechanism(analysis).joints}
    assert list(joints) == ["O", "ground_rocker", "ground_plate", "plate_cam", "cam_contact", "rocker_contact"]
    assert joints["rocker_contact"].friction == joints["plate_cam"].friction == 0.1
    cad.run(analysis)
    document.recompute()
    assert len(saved) > 20 and float(document.Mine.get("A1")) == pytest.approx(read)
    for alias, value in saved.items():
        assert float(summary.get(alias)) == pytest.approx(float(value), rel=1e-6, abs=1e-6), alias


def test_the_note_tells_how_to_get_the_cams(tmp_path):
    document = cad.open_document(RELEASED)
    analysis = document.Analysis
    (note,) = findings(understand(analysis), "could_be_cam")
    assert note.about == ("Sketch.Constraints.touch", "Sketch.Constraints.rub")
    assert "cad.edit(analysis, find_cams=True)" in str(note)
    for item in list(analysis.Group):
        if getattr(item, "Coefficient", 0):
            document.removeObject(item.Name)
    document.saveAs(str(tmp_path / "plain.FCStd"))
    cad.edit(analysis, find_cams=True)
    assert cams_in(analysis) == {"touch", "rub"} and not findings(understand(analysis), "could_be_cam")
    assert "--find-cams" in command("analyze", tmp_path / "plain.FCStd")[2]
    assert "is taken as a cam" in command("analyze", tmp_path / "plain.FCStd", "--find-cams")[2]


def test_what_could_not_be_read_before_is_a_cam():
    drawn = drawing(O=0, A=30j, B=70 + 20j)
    drawn.line("O", "A")
    drawn.line("A", "B")
    drawn.ground("O")
    oval = drawn.sketch.addGeometry(Part.Ellipse(at(110), at(70 + 20j), V(70, 0, 0)))
    drawn.constrain("Block", oval)
    drawn.constrain("PointOnObject", 1, 2, oval, name="track")
    drawn.angle(0, "angle")
    assert cams_in(sketch_analysis(drawn, CRANK, find_cams=False)) == {"track"}
