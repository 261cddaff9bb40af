"""Mechanism files with cams, drawn in a document."""

import cmath
import math
from dataclasses import replace

import FreeCAD

import cams
import numpy as np
import pytest
import Sketcher
from mechanisms import EXAMPLES, ROOT, assert_close, assert_same_results

import freecad_kinetics as fk
from freecad_kinetics import cad

CIRCLE = fk.CamCircle(center=(0.01, 0))
TURN = np.radians(np.arange(0, 360, 6))
ELLIPSE = cams.measured(0.05 * np.cos(TURN) + 0.04j * np.sin(TURN), 1e-6)
MECHANISMS = {
    "valve_train": lambda: fk.load(EXAMPLES / "valve_train.toml"),
    "geneva": lambda: fk.load(EXAMPLES / "geneva.toml"),
    "released": lambda: fk.load(ROOT / "tests/released/format_1_cams.toml"),
    "roller": lambda: cams.sliding(CIRCLE, 0.05, radius=0.01, friction=0.1),
    "ring": lambda: cams.sliding(CIRCLE, 0.05, radius=0.01, inside=True, preload=-400),
    "knife": lambda: cams.sliding(CIRCLE, 0.05),
    "face": lambda: cams.swinging(CIRCLE, 0.06j, 0.12 + 0.06j, face=0.1),
    "points": lambda: cams.sliding(ELLIPSE, 0.05, radius=0.01),
    "undercut": lambda: cams.sliding(cams.lift(over=40), 0.03, speed=1, radius=0.02),
}


def imported(mechanism):
    analysis = cad.import_mechanism(FreeCAD.newDocument(), mechanism)
    analysis.Document.recompute()
    assert all(obj.isValid() for obj in analysis.Document.Objects)
    return analysis


@pytest.mark.parametrize("name", MECHANISMS)
def test_it_gives_the_same_results_and_is_exported_the_same(name, tmp_path):
    mechanism = replace(MECHANISMS[name](), settings=fk.Settings(positions=24))
    analysis, expected = imported(mechanism), fk.analyze(mechanism)
    assert_same_results(cad.run(analysis), expected)
    fk.save(cad.mechanism(analysis), tmp_path / "back.toml")
    assert_same_results(fk.analyze(fk.load(tmp_path / "back.toml")), expected)


def test_each_profile_is_shown():
    document = imported(MECHANISMS["released"]()).Document
    sketches = {sketch.Label: sketch for sketch in document.findObjects("Sketcher::SketchObject")}
    assert sorted(sketches) == ["Mechanism", "edges profile", "lift profile", "points profile"]
    assert [wire.isClosed() for wire in sketches["lift profile"].Shape.Wires] == [True, True]
    assert sketches["edges profile"].Shape.Length == pytest.approx(60 * math.pi + 20)
    assert sketches["points profile"].Shape.Length == pytest.approx(40 * math.pi, rel=1e-4)
    circles = [each for each in sketches["Mechanism"].Geometry if each.TypeId == "Part::GeomCircle"]
    assert sorted(circle.Radius for circle in circles) == pytest.approx([8, 40])


def turn_cam(sketch, angle, degrees):
    """Turns the first line, which is the cam's."""
    sketch.addConstraint(Sketcher.Constraint("Angle", 0, angle))
    for share in np.linspace(0, 1, 10):
        sketch.setDatum(len(sketch.Constraints) - 1, angle + share * math.radians(degrees))


def test_a_follower_stays_on_its_circle_as_the_sketch_is_changed():
    analysis = imported(cams.sliding(CIRCLE, 0.05, radius=0.01))
    sketch = analysis.Source
    turn_cam(sketch, 0.0, 90)
    roller = next(n for n, each in enumerate(sketch.Constraints) if each.Type == "Radius" and each.Value < 11)
    sketch.setDatum(roller, FreeCAD.Units.Quantity("12 mm"))
    analysis.Document.recompute()
    result = cad.run(analysis)
    assert_close(result["lobe.curvature_radius"], math.hypot(0.01, 0.05) - 0.01, 1e-7)
    assert result["R.y"][0] == pytest.approx(0.01 + math.hypot(0.01, 0.05) + 0.002)


def test_a_profile_turns_with_its_link():
    profile, _ = cams.tangent_cam()
    analysis = imported(cams.sliding(profile, 0.04, radius=0.01, positions=13))
    before = cad.run(analysis)["R.y"]
    turn_cam(analysis.Source, 0.0, -30)
    analysis.Document.recompute()
    assert_close(cad.run(analysis)["R.y"][1:], before[:-1], 1e-7)
    nose = complex(*cad.mechanism(analysis).joints[-1].profile.edges[2].points[1])
    assert nose == pytest.approx(cmath.rect(0.05, -math.pi / 6))


def test_released_document_keeps_its_followers_and_renews_its_sketch():
    document = cad.open_document(ROOT / "tests/released/format_1_imported_cams.FCStd")
    assert document.Analysis.Status == "Up to date"
    assert_same_results(cad.run(document.Analysis), fk.analyze(MECHANISMS["released"]()))
    before = document.Objects
    assert cad.write_cam_sketch(document.Analysis, "lift").GeometryCount == 6 and document.Objects == before
