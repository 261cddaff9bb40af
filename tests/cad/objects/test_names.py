"""Text that names a joint, a link or a driver goes on meaning it when names change."""

import math

import FreeCAD

import pytest
from documents import PIN, close_all, sketch_analysis, sketch_slider_crank, slider_crank, solved
from mechanisms import ROOT, assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad

CURVE = 'table = [[-7, -70], [7, 70]], units = ["rad", "N*m"], of = "O"'


def swap(first, second):
    labels = first.Label, second.Label
    first.Label = "between"
    second.Label, first.Label = labels


def twisted(**values):
    """10 N·m on the crank for each radian that it has turned."""
    rig = slider_crank()
    analysis = rig.analysis(gravity="none", mode="static")
    return rig, analysis, cad.add_torque(analysis, "crank", **{"curve": CURVE} | values)


def assert_follows_the_crank(analysis):
    assert_close(cad.run(analysis)["motor.effort"], [-10 * math.tau * row / 12 for row in range(13)])


@pytest.mark.parametrize("label", ["Main", 'a "b" \\ ü, of = 1'])
def test_curve_follows_its_joint_and_not_the_name(label):
    rig, analysis, load = twisted()
    rig.joints["O"].Label = label
    rig.joints["A"].Label = "O"
    assert cad.mechanism(analysis).loads[0].magnitude.of == label and load.Curve == CURVE  # reading changes nothing
    assert_follows_the_crank(analysis)
    assert load.Curve != CURVE
    assert_follows_the_crank(analysis)
    cad.edit(load, curve=CURVE)
    assert cad.mechanism(analysis).loads[0].magnitude.of == "O"


def test_curve_typed_in_the_property_view_follows_too():
    rig, analysis, load = twisted(curve="")
    load.Curve = CURVE
    rig.document.recompute()
    swap(rig.joints["O"], rig.joints["A"])
    assert_follows_the_crank(analysis)


def test_refused_edit_keeps_what_a_name_stands_for():
    rig, analysis, load = twisted()
    swap(rig.joints["O"], rig.joints["A"])
    with pytest.raises(fk.InputError, match="Magnitude"):
        cad.edit(load, curve=CURVE + " ", magnitude="1 kg")
    assert_follows_the_crank(analysis)


def test_new_joint_in_a_deleted_ones_place_is_not_taken_for_it():
    rig, analysis, load = twisted(curve=CURVE.replace('"O"', '"A"'))
    rig.document.removeObject(rig.joints["A"].Name)
    rig.pin("A", rig.crank, rig.rod, PIN)
    with pytest.raises(fk.InputError, match="'Torque': Curve names the joint that was 'A'"):
        cad.run(analysis)
    cad.edit(load, curve=load.Curve)
    assert cad.mechanism(analysis).loads[0].magnitude.of == "A"


def test_one_way_joint_and_link_follow():
    rig, analysis, _ = twisted(curve="", magnitude="2 N*m", one_way="forward", one_way_joint="O", on_link="crank")
    swap(rig.joints["O"], rig.joints["A"])
    swap(rig.crank, rig.rod)
    assert_close(cad.run(analysis)["motor.effort"], [-2] * 13)
    assert (analysis.Group[1].OneWayJoint, analysis.Group[1].Link) == ("A", "rod")


def test_design_items_follow():
    rig = slider_crank()
    analysis = rig.analysis()
    sizing, weights = (
        cad.add_drive_sizing(analysis, driver="motor"),
        cad.add_counterweights(analysis, ["crank = 30 mm"]),
    )
    study = cad.add_study(
        analysis,
        ["Driver.Speed = 10 rad/s; 20 rad/s"],
        figures=["O.velocity.peak", "crank.mass", "shaking_force.peak"],
        limits=["motor.effort.peak <= 1.5 N*m"],
    )
    cad.run_study(study)
    swap(rig.joints["O"], rig.joints["A"])
    swap(rig.crank, rig.rod)
    analysis.Group[0].Title = "engine"
    swept = cad.run_study(study)
    assert_close(swept["A.velocity.peak"], [10, 20])
    assert_close(swept["rod.mass"], [7850 * 50e-6 * 0.06] * 2)
    cad.run(analysis)
    assert (sizing.Driver, weights.Links) == ("engine", ["rod = 30 mm"])
    assert study.Figures == ["A.velocity.peak", "rod.mass", "shaking_force.peak"]
    assert study.Limits == ["engine.effort.peak <= 1.5 N*m"] and "not been run" not in " ".join(analysis.Warnings)


def rename_constraint(sketch, old, new):
    sketch.renameConstraint([constraint.Name for constraint in sketch.Constraints].index(old), new)


def test_names_in_a_sketch_follow_at_a_recompute():
    drawn, crank = sketch_slider_crank()
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"))
    load = cad.add_force(analysis, "Line2.end", curve='table = [[-1, -5], [1, 5]], units = ["m", "N"], of = "guide"')
    cad.run(analysis)
    rename_constraint(drawn.sketch, "guide", "ways")
    analysis.Document.recompute()
    assert analysis.Status == "Up to date" and load.Curve.endswith('of = "ways"')
    result = solved(analysis)
    assert_close(result["Force.load"], 5 * result["ways.position"])


def test_lock_in_a_sketch_follows():
    drawn, _ = sketch_slider_crank()
    drawn.sketch.Document.recompute()
    analysis = cad.new_analysis(drawn.sketch, locked=["guide"])
    rename_constraint(drawn.sketch, "guide", "ways")
    assert [driver.joint for driver in cad.mechanism(analysis).drivers] == ["ways"]


def test_document_from_before_names_were_recorded_gains_them_on_opening(tmp_path):
    rig, analysis, _ = twisted()
    for obj in (analysis, *analysis.Group):
        obj.removeProperty("Names")
    rig.document.saveAs(str(tmp_path / "old.FCStd"))
    close_all()
    document = FreeCAD.openDocument(str(tmp_path / "old.FCStd"))
    swap(*document.getObjectsByLabel("O"), *document.getObjectsByLabel("A"))
    assert_follows_the_crank(document.Analysis)


def test_released_document_remembers_the_joint_that_was_renamed():
    """It was saved with 'O' and 'A' swapped, and the curve not yet rewritten."""
    analysis = cad.open_document(ROOT / "tests" / "released" / "format_1_renamed.FCStd").Analysis
    assert analysis.Group[1].Curve == CURVE
    assert_follows_the_crank(analysis)
    assert analysis.Group[1].Curve.endswith('of = "A"')
