"""Cams and Geneva drives that are added to assemblies, plain solids and sketches, against closed forms."""

import math

import FreeCAD

import Materials
import numpy as np
import Part
import pytest
import Sketcher
from cammed import (
    DISC,
    HEIGHT,
    ROLLER,
    THROW,
    TURNS,
    analysis_of,
    assembly,
    disc,
    disc_points,
    face,
    geneva,
    oval,
    roller_lift,
    round_face,
    stem,
    with_cam,
    with_roller,
)
from command_line import ROOT
from documents import Rig, V, command, frame, sketch_analysis, solved, state_of, warnings_of
from plain_solids import Bench, block, drilled, rod
from sketches import circle, drawing

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.design.case_values import CaseValues
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cad.modelling.suggesting import suggest_drivers

MOVES = [{"shape": "harmonic", "travel": f"{travel} mm", "over": "180 deg"} for travel in (12, -12)]


def assert_lifts(analysis, expected, within=1e-9, joint="guide"):
    result = solved(analysis)
    assert result[f"{joint}.position"] == pytest.approx(expected, abs=within)
    return result


def cam_of(analysis):
    return cad.mechanism(analysis).joints[-1]


def kinds(analysis):
    return [finding.kind for finding in understand(analysis).findings]


def underside(part):
    return face(
        part, lambda each: each.BoundBox.YLength < 1e-6 and each.BoundBox.YMax < part.Shape.BoundBox.YMin + 1e-6
    )


def test_a_roller_on_a_disc_has_its_lift_and_its_hertz_stress_and_changes_nothing():
    rig = assembly()
    analysis = with_cam(rig)
    before = state_of(rig.document)
    result = assert_lifts(analysis, roller_lift())
    curvature, modulus = 1e3 / DISC + 1e3 / ROLLER, 210e9 / (2 * (1 - 0.3**2))
    stress = np.sqrt(result["lobe.force"] / 0.006 * modulus * curvature / math.pi)
    assert result["lobe.contact_stress"] == pytest.approx(stress)
    assert "a roller of radius 8 mm of 'follower' on a closed outline of 'cam', 6 mm wide" in warnings_of(analysis)
    assert state_of(rig.document) == before


def test_an_edge_an_end_face_and_the_whole_part_give_the_same_cam_in_any_plane():
    rig = assembly(placement=FreeCAD.Placement(V(5, 6, 7), FreeCAD.Rotation(V(1, 0, 0), 90)))
    analysis = with_cam(rig)
    cad.edit(analysis, gravity="-z")
    edge = next(f"Edge{n}" for n, each in enumerate(rig.cam.Shape.Edges, 1) if each.Length > 100)
    for picked in (rig.cam, (rig.cam, edge), face(rig.cam, lambda each: each.BoundBox.ZLength < 1e-6)):
        cad.edit(analysis.Group[-1], cam=picked)
        assert_lifts(analysis, roller_lift())
        assert cam_of(analysis).width == pytest.approx(0.006)


@pytest.mark.parametrize("gap", [0.0, 0.01, 2.0, -1.0])
def test_a_flat_face_is_seated_on_an_oval(gap):
    rig = assembly(oval(), stem(24 + gap))
    analysis = analysis_of(rig)
    cad.add_cam(analysis, rig.cam, underside(rig.follower), friction=0.1)
    result = assert_lifts(analysis, (np.hypot(36 * np.sin(TURNS), 24 * np.cos(TURNS)) - 24) / 1e3, 1e-8)
    assert result["follower.y"][0] == pytest.approx(0.054)
    assert ("doubtful_cam" in kinds(analysis)) == (abs(gap) >= 1)


def test_a_knife_edge_follows_a_disc():
    tip = math.sqrt(DISC**2 - THROW**2)
    wedge = Part.Face(Part.makePolygon([V(0, tip, 2), V(4, tip + 50, 2), V(-4, tip + 50, 2), V(0, tip, 2)]))
    rig = assembly(follower=wedge.extrude(V(0, 0, 6)))
    analysis = analysis_of(rig)
    cad.add_cam(analysis, round_face(rig.cam, DISC), (rig.follower, "Edge1"))
    assert_lifts(analysis, roller_lift(DISC))


def test_a_follower_that_is_far_off_is_refused_with_its_place():
    with pytest.raises(fk.InputError, match=r"'follower', at \(0, 60, 0\), 22.8 mm off 'cam'. Move the parts"):
        cad.mechanism(with_cam(assembly(follower=with_roller(60))))


@pytest.mark.parametrize("wall", [DISC - 0.05, DISC + 2 * ROLLER + 0.05])
def test_either_wall_of_a_slot_that_the_roller_fills_is_a_groove(wall):
    slot = rod(complex(THROW), DISC + 2 * ROLLER + 0.05, 1, 10).cut(rod(complex(THROW), DISC - 0.05, 1, 10))
    rig = assembly(drilled(rod(0j, 70, -3, 10), 0j).cut(slot))
    analysis = analysis_of(rig, gravity="+y")
    cad.add_cam(analysis, round_face(rig.cam, wall), round_face(rig.follower, ROLLER))
    assert set(assert_lifts(analysis, roller_lift()).status) == {"ok"}
    assert cam_of(analysis).groove


@pytest.mark.parametrize("has_knots", [False, True])
def test_a_groove_beside_a_spline_moves_the_roller_as_its_wall_does(has_knots):
    spline = Part.BSplineCurve()
    spline.interpolate([V(0, 24), V(-30, 10), V(-20, -25), V(20, -25), V(30, 10)], PeriodicFlag=True)
    cam = Part.Face(Part.Wire(spline.toShape())).extrude(V(0, 0, 10)) if has_knots else oval()
    rig = assembly(cam, with_roller(24 + ROLLER))
    analysis = analysis_of(rig)
    item = cad.add_cam(analysis, rig.cam, round_face(rig.follower, ROLLER))
    on_wall = solved(analysis)
    cad.edit(item, groove=True)
    result = assert_lifts(analysis, on_wall["guide.position"], 1e-8)
    assert result["follower.ay"] == pytest.approx(on_wall["follower.ay"], abs=1e-4 * np.ptp(on_wall["follower.ay"]))


def test_an_open_slot_is_followed_to_its_round_ends():
    slot = block(-20, 20, 40 - ROLLER, 40 + ROLLER, 0, 10).fuse([rod(x + 40j, ROLLER, 0, 10) for x in (-20, 20)])
    rig = assembly(drilled(rod(0j, 70, 0, 10), 0j).cut(slot).removeSplitter(), with_roller(40))
    analysis = analysis_of(rig, travel="20 deg")
    cad.add_cam(analysis, round_face(rig.cam, ROLLER), round_face(rig.follower, ROLLER))
    assert_lifts(analysis, 0.04 / np.cos(TURNS / 18) - 0.04)


def rocker(gap=0.0):
    """Plain solids: a roller of its own, on an arm."""
    bench, center = Bench(), 1j * (HEIGHT + gap)
    bench.add("frame", drilled(block(-50, 130, -50, 70, -4, 0), 0j, 80 + center))
    bench.add("cam", disc())
    bench.strap("arm", center, 80 + center, 10)
    bench.add("roller", drilled(rod(center, ROLLER, 2, 10), center))
    bench.add("post", rod(80 + center, 3, -4, 14))
    analysis = bench.analysis(driven=None, modulus="210 GPa")
    cad.add_cam(analysis, round_face(bench.parts["cam"], DISC), round_face(bench.parts["roller"], ROLLER))
    cad.add_driver(analysis, "frame:cam", "2 rad/s")
    return analysis, 80 + center


@pytest.mark.parametrize("gap", [0.0, 2.0])
def test_a_roller_of_its_own_is_held_and_swings_its_arm_as_a_four_bar_would(gap):
    analysis, pivot = rocker(gap)
    result = solved(analysis)
    center = 1e3 * (result["roller.x"] + 1j * result["roller.y"])
    assert np.abs(center - THROW * np.exp(1j * TURNS)) == pytest.approx(DISC + ROLLER)
    assert np.abs(center - pivot) == pytest.approx(80)
    assert "spinning" in kinds(analysis)
    cad.edit(next(item for item in analysis.Group if item.Label == "Cam"), friction=0.1)
    with pytest.raises(fk.InputError, match="turns freely, and so rolls"):
        cad.mechanism(analysis)


def test_it_replaces_a_tangent_distance_joint_which_points_to_it():
    rig = assembly()
    picks = [
        ".".join((part.Name, name)) for part, name in (round_face(rig.cam, DISC), round_face(rig.follower, ROLLER))
    ]
    rig.joint("Distance", "tangent", *picks)
    rig.document.recompute()
    analysis = analysis_of(rig)
    assert "add a Cam" in warnings_of(analysis)
    cad.add_cam(analysis, *picks)
    assert [joint.name for joint in cad.mechanism(analysis).joints] == ["O", "guide", "Cam"]
    assert "add a Cam" not in warnings_of(analysis)
    assert_lifts(analysis, roller_lift())


def test_a_lift_follows_its_joints_when_they_are_renamed_and_is_exported(tmp_path):
    rig = assembly()
    analysis = with_cam(rig, profile={"of": "O", "lifts": "guide", "moves": MOVES})
    rig.document.getObjectsByLabel("guide")[0].Label = "stem"
    result = assert_lifts(analysis, 0.006 * (1 - np.cos(TURNS)), 1e-8, "stem")
    fk.save(cad.mechanism(analysis), tmp_path / "cam.toml")
    assert fk.analyze(fk.load(tmp_path / "cam.toml"))["lobe.force"] == pytest.approx(result["lobe.force"])


@pytest.mark.parametrize("source", ["file", "sheet"])
def test_points_are_in_the_axes_of_the_cam(source, tmp_path):
    rig = assembly(disc().rotate(V(), V(0, 0, 1), -90).transformGeometry(FreeCAD.Matrix()))
    rig.cam.Placement = FreeCAD.Placement(V(), V(0, 0, 1), 90)
    rig.document.getObjectsByLabel("O")[0].Placement2 = rig.cam.Placement.inverse()
    rows = [(round(point.imag, 4), round(-point.real, 4)) for point in disc_points()]
    sheet = rig.document.addObject("Spreadsheet::Sheet")
    for number, row in enumerate(rows, 1):
        for column, value in zip("AB", row, strict=True):
            sheet.set(f"{column}{number}", str(value))
    (tmp_path / "cam.csv").write_text("x,y\n" + "\n".join(f"{x},{y}" for x, y in rows))
    profile = {"points": str(tmp_path / "cam.csv")} if source == "file" else {"cells": ["A", "B"]}
    analysis = analysis_of(rig)
    cad.add_cam(analysis, rig.cam, round_face(rig.follower, ROLLER), profile=profile, profile_sheet=sheet)
    assert_lifts(analysis, roller_lift(), 2e-7)


def test_a_sweep_of_the_sketch_of_a_padded_cam_in_a_link_seats_the_follower_each_time():
    rig = assembly()
    body = rig.document.addObject("PartDesign::Body", "Body")
    sketch = body.newObject("Sketcher::SketchObject", "Lobe")
    sketch.addGeometry(Part.Circle(V(THROW, 0, 0), V(0, 0, 1), DISC))
    sketch.addConstraint([Sketcher.Constraint("DistanceX", 0, 3, THROW), Sketcher.Constraint("DistanceY", 0, 3, 0.0)])
    sketch.renameConstraint(0, "throw")
    sketch.addConstraint(Sketcher.Constraint("Radius", 0, DISC))
    body.newObject("PartDesign::Pad", "Pad").Profile = sketch
    link = rig.link("lobe", body, FreeCAD.Placement())
    rig.joint_at("Fixed", "key", rig.cam, link, FreeCAD.Placement())
    rig.document.recompute()
    analysis = analysis_of(rig)
    item = cad.add_cam(analysis, (link, "Lobe."), round_face(rig.follower, ROLLER))
    assert_lifts(analysis, roller_lift())
    cad.edit(item, cam=(link, "Pad.Face1"))
    study = cad.add_study(analysis, ["Lobe.Constraints.throw = 6 mm : 12 mm : 3"], figures=["guide.position.range"])
    assert cad.run_study(study)["guide.position.range"] == pytest.approx([0.012, 0.018, 0.024], rel=1e-3)


def test_in_a_sketch_a_circle_lifts_an_arm():
    center = 1j * HEIGHT
    drawn = drawing(O=0, E=THROW, P=80 + center, R=center)
    crank = drawn.line("O", "E", "crank")
    arm = drawn.line("P", "R", "arm")
    drawn.ground("O", "P")
    circle(drawn, complex(THROW), DISC, on=(crank, 2))
    circle(drawn, center, ROLLER, on=(arm, 2))
    turn = drawn.angle(crank, "turn")
    analysis = cad.new_analysis(drawn.sketch, gravity="-y", positions=13, density=7850)
    cad.add_cam(analysis, "Circle3", "Circle4")
    cad.add_driver(analysis, turn, "2 rad/s")
    result = solved(analysis)
    roller = 80 + center - 80 * np.exp(1j * result["arm.rotation"])
    assert np.abs(roller - THROW * np.exp(1j * TURNS)) == pytest.approx(DISC + ROLLER)


@pytest.mark.parametrize(("slots", "out_of_step"), [(4, 0), (6, 0), (6, 5)])
def test_a_geneva_wheel_has_its_slots_counted_and_keeps_its_inertia(slots, out_of_step):
    bench = geneva(slots, out_of_step=out_of_step)
    analysis = bench.analysis(driven=None)
    cad.add_cam(analysis, round_face(bench.parts["crank"], 2.5), bench.parts["wheel"], kind="geneva")
    cad.add_driver(analysis, "frame:crank", "2 rad/s")
    cad.edit(analysis, travel="360 deg")
    result, ratio = solved(analysis), math.sin(math.pi / slots)
    assert f"{slots} slots, counted" in warnings_of(analysis)
    assert result["wheel.rotation"][-1] == pytest.approx(-math.tau / slots)
    assert result["wheel.omega"][0] == pytest.approx(-2 * ratio / (1 - ratio))
    assert "spinning" not in kinds(analysis)
    assert ("doubtful_cam" in kinds(analysis)) == bool(out_of_step)


def test_a_likely_cam_is_noted_but_asks_for_no_second_driver():
    analysis = assembly(oval(), with_roller(24 + ROLLER)).analysis("guide", "10 mm/s", travel="5 mm")
    assert solved(analysis)["guide.position"][-1] == pytest.approx(0.005)
    assert "possible_cam" in kinds(analysis)


@pytest.mark.parametrize(("cam", "height"), [(drilled(rod(0j, 24, 0, 10), 0j), 24), (oval(), 40)])
def test_a_wheel_or_a_part_that_touches_nothing_is_no_likely_cam(cam, height):
    analysis = assembly(cam, with_roller(height + ROLLER)).analysis(None)
    assert "possible_cam" not in [finding.kind for finding in understand(analysis).findings]


def test_an_oval_among_plain_solids_is_a_likely_cam_whose_pin_is_proposed():
    bench = Bench()
    frame = drilled(block(-50, 50, -50, 100, -4, 0), 0j).fuse([block(x, x + 6, 60, 80, 0, 8) for x in (-10, 4)])
    bench.add("frame", frame.removeSplitter())
    bench.add("cam", oval())
    bench.add("follower", with_roller(24 + ROLLER))
    analysis = bench.analysis(driven=None)
    model = understand(analysis)
    assert [each.about for each in model.findings if each.kind == "possible_cam"] == [("cam", "follower")]
    cad.add_driver(analysis, suggest_drivers(model)[0].joint, "2 rad/s")
    cad.add_cam(analysis, bench.parts["cam"], round_face(bench.parts["follower"], ROLLER))
    assert np.ptp(solved(analysis)["follower.y"]) == pytest.approx(0.012, abs=1e-6)
    assert not {"possible_cam", "follower_driven"} & {*kinds(analysis)}


def test_the_released_document_knows_which_drivers_were_guessed():
    document = cad.open_document(ROOT / "tests" / "released" / "format_1_guessed_driver.FCStd")
    assert document.Driver.IsGuess
    cad.edit(document.Driver, speed="1 rad/s")
    assert not document.Driver.IsGuess


def test_the_released_document_keeps_its_cam():
    analysis = cad.open_document(ROOT / "tests" / "released" / "format_1_cam_item.FCStd").Analysis
    assert_lifts(analysis, roller_lift())
    assert (cam_of(analysis).width, cam_of(analysis).friction) == pytest.approx((0.005, 0.05))


def test_an_internal_geneva_drive_is_told_by_its_slots_and_needs_its_pin_first():
    radius, center = 60 * math.sin(math.pi / 4), 60 + 0j
    wheel = rod(center, 115, 4, 12).cut(rod(center, radius, 4, 8))
    for index in range(4):
        wheel = wheel.cut(block(-radius - 4, 20, -2.5, 2.5, 4, 8).rotate(V(60, 0, 0), V(0, 0, 1), 90 * index))
    rig = Rig()
    crank = rig.part("crank", rod(0j, 50, 0, 3).fuse(rod(complex(-radius), 2.5, 3, 7.5)), FreeCAD.Placement())
    ring = rig.part("ring", wheel.removeSplitter(), FreeCAD.Placement())
    rig.pin("O", rig.base, crank, 0j)
    rig.pin("Q", rig.base, ring, center)
    rig.document.recompute()
    analysis = analysis_of(rig, travel="360 deg")
    item = cad.add_cam(analysis, ring, round_face(crank, 2.5), kind="geneva")
    with pytest.raises(fk.InputError, match="needs the crank's pin first"):
        cad.mechanism(analysis)
    cad.edit(item, cam=round_face(crank, 2.5), follower=ring)
    assert solved(analysis)["ring.rotation"][-1] == pytest.approx(math.tau / 4)


def test_a_knife_edge_in_a_hole_is_pressed_outwards():
    tip = math.sqrt(DISC**2 - THROW**2)
    wedge = Part.Face(Part.makePolygon([V(0, tip, 2), V(2, tip - 9, 2), V(-2, tip - 9, 2), V(0, tip, 2)]))
    rig = assembly(rod(0j, 70, 0, 10).cut(rod(complex(THROW), DISC, 0, 10)), wedge.extrude(V(0, 0, 6)))
    analysis = analysis_of(rig, gravity="+y")
    cad.add_cam(analysis, round_face(rig.cam, DISC), (rig.follower, "Edge1"))
    assert set(assert_lifts(analysis, roller_lift(DISC)).status) == {"ok"}


def test_a_chamfered_lobe_that_merges_with_its_shaft_is_picked_by_one_flank():
    ends = [Part.Arc(V(0, 20), V(-20, 0), V(0, -20)), Part.Arc(V(10, -20), V(30, 0), V(10, 20))]
    flanks = [Part.LineSegment(V(0, y), V(10, y)) for y in (-20, 20)]
    edges = [each.toShape() for pair in zip(ends, flanks, strict=True) for each in pair]
    lobe = Part.Face(Part.Wire(edges)).extrude(V(0, 0, 10))
    lobe = lobe.makeChamfer(0.5, [edge for edge in lobe.Edges if edge.BoundBox.ZMin > 9])
    rig = assembly(lobe.fuse(rod(0j, 20, -30, 0)).removeSplitter(), stem(20))
    analysis = analysis_of(rig)
    cad.add_cam(analysis, face(rig.cam, lambda each: each.BoundBox.YMax < -19.99), underside(rig.follower))
    assert_lifts(analysis, 0.01 * np.maximum(np.sin(TURNS), 0))


@pytest.mark.parametrize("is_measured", [False, True])
def test_in_a_sketch_it_replaces_a_tangent_constraint(is_measured):
    drawn = drawing(O=0, E=THROW * 1j, P=80 + 40j, R=-30 + 40j)
    crank, arm = drawn.line("O", "E", "crank"), drawn.line("P", "R", "arm")
    drawn.ground("O", "P")
    drawn.constrain("Tangent", circle(drawn, THROW * 1j, DISC, on=(crank, 2)), arm)
    analysis = sketch_analysis(drawn, drawn.angle(crank, "turn"), "2 rad/s")
    points = [[round(point.real, 4), round(point.imag, 4)] for point in disc_points()]
    profile = {"points": points} if is_measured else None
    cad.add_cam(analysis, "Line1.start" if is_measured else "Circle3", "Line2", profile=profile)
    result, center = solved(analysis), THROW * 1j * np.exp(1j * TURNS)
    assert ((80 + 40j - center) * np.exp(-1j * result["arm.rotation"])).imag == pytest.approx(DISC, abs=2e-4)
    assert [type(joint).__name__ for joint in result.mechanism.joints] == ["Pin", "Pin", "Cam"]


@pytest.mark.parametrize("has_material", [False, True])
def test_a_cam_on_the_ground_has_the_modulus_of_its_part_or_else_of_the_analysis(has_material):
    rig = Rig()
    fixed = rig.part("fixed", disc(), FreeCAD.Placement(V(0, 0, 1), FreeCAD.Rotation()))
    arm = rig.part("arm", block(-5, 5, -5, 90, 12, 16), FreeCAD.Placement())
    follower = rig.part("follower", with_roller(HEIGHT), FreeCAD.Placement())
    rig.joint_at("Fixed", "bolt", rig.base, fixed, frame(0j, V(0, 0, 1)))
    rig.pin("O", rig.base, arm, 0j)
    rig.joint_at("Slider", "guide", arm, follower, frame(70j, V(0, 1, 0)))
    own = 210e9
    if has_material:
        card = next(card for card in Materials.MaterialManager().Materials.values() if card.Name == "Aluminum-6061-T6")
        fixed.getLinkedObject().ShapeMaterial = card
        own = FreeCAD.Units.Quantity(card.PhysicalProperties["YoungsModulus"]).getValueAs("Pa").Value
    rig.document.recompute()
    analysis = analysis_of(rig)
    cad.add_cam(analysis, round_face(fixed, DISC), round_face(follower, ROLLER), title="lobe")
    assert cam_of(analysis).links[0] == "ground" and cam_of(analysis).ground_modulus == pytest.approx(own)
    assert "lobe.contact_stress" in solved(analysis)


def test_a_load_case_can_set_the_friction_of_a_cam():
    analysis = with_cam(assembly())
    case = cad.add_load_case(analysis, values=["joints.lobe.friction = 0.2"])
    assert "joints.lobe.friction" in [value.path for value in CaseValues(analysis, case).usual()]
    cad.edit(analysis, case=case.Label)
    assert understand(analysis).mechanism.joints[-1].friction == 0.2


@pytest.mark.parametrize("name", ["analyze", "inspect"])
def test_the_command_line_reads_a_cam_item(name):
    code, data, said = command(name, ROOT / "tests" / "released" / "format_1_cam_item.FCStd")
    assert code == 0 and data, said
