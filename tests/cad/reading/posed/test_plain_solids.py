"""Joints that are proposed from shapes. The answers come from formulas for the same parts."""

import math
import random

import FreeCAD

import numpy as np
import Part
import plain_solids as solids
import pytest
from documents import V, close_all, solved, state_of
from plain_solids import FOUR_BAR, HOLE, STEEL, THICK, Bench, G, block, drilled, rod, rod_along_x, strap_mass

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand

PIN_MASS = STEEL * math.pi * (HOLE - 0.05) ** 2 * 2 * THICK


def assert_same_effort(analysis, expected, rtol=1e-6):
    wanted = expected["motor.effort"]
    np.testing.assert_allclose(solved(analysis)["motor.effort"], wanted, atol=rtol * np.abs(wanted).max())


def kinds_of(analysis):
    return sorted(type(joint).__name__ for joint in cad.mechanism(analysis).joints)


def findings_of(analysis, kind):
    return [finding for finding in understand(analysis).findings if finding.kind == kind]


def follow(analysis, finding):
    """Does what a script is told to."""
    exec(str(finding).partition("In Python: ")[2], {"cad": cad, "analysis": analysis})


def test_holes_in_line_are_pins_and_the_document_is_left_alone():
    analysis = solids.four_bar().analysis()
    before = state_of(analysis.Document)
    assert_same_effort(analysis, solids.four_bar_reference())
    assert state_of(analysis.Document) == before
    assert all("holes of ⌀6 and ⌀6 in line" in read.evidence for read in understand(analysis).reading.joints)


def test_loose_pins_count_in_the_mass():
    analysis = solids.four_bar(pins=True).analysis()
    lengths = [abs(FOUR_BAR[b] - FOUR_BAR[a]) for a, b in ("OA", "AB", "QB")]
    total = sum(link.mass for link in cad.mechanism(analysis).links)
    assert total == pytest.approx(sum(map(strap_mass, lengths)) + 4 * PIN_MASS)
    assert_same_effort(analysis, solids.four_bar_reference(pin_mass=PIN_MASS), rtol=1e-3)
    assert set(findings_of(analysis, "loose_parts")[0].about) == {f"pin {name}" for name in "OAQB"}


@pytest.mark.parametrize("seed", range(4))
def test_in_any_plane_and_far_from_the_origin(seed):
    chance, bench = random.Random(seed), solids.four_bar(pins=True)
    turn = FreeCAD.Rotation(V(*(chance.gauss(0, 1) for _ in range(3))), chance.uniform(0, 360))
    bench.move_all(FreeCAD.Placement(V(*(chance.uniform(-5e3, 5e3) for _ in range(3))), turn))
    analysis = bench.analysis(gravity="custom", gravity_direction=turn.multVec(V(0, -1, 0)), mode="static")
    upright = solids.four_bar(pins=True).analysis(mode="static")
    assert abs(solved(analysis)["motor.effort"][0]) == pytest.approx(abs(solved(upright)["motor.effort"][0]))


@pytest.mark.parametrize("way", ["step", "compound", "fusion", "container", "links"])
def test_however_the_solids_are_held(way, tmp_path):
    bench = solids.four_bar()
    document, parts, names = bench.document, list(bench.parts.values()), ("frame", "crank")
    if way == "step":  # all in one object, as an import that merges gives them
        Part.makeCompound([part.Shape for part in parts]).exportStep(str(tmp_path / "all.step"))
        bench, names = Bench(), ("all.Solid1", "all.Solid2")
        bench.add("all", Part.read(str(tmp_path / "all.step")))
    elif way == "container":
        document.addObject("App::Part", "Holder").addObjects(parts)
    elif way == "links":
        for part in parts:
            link = document.addObject("App::Link", "Link")
            label, part.Label = part.Label, f"{part.Label} original"
            link.LinkedObject, link.Placement, link.Label = part, part.Placement, label
            part.Placement, part.Visibility = FreeCAD.Placement(), False
    else:
        whole = document.addObject("Part::Compound" if way == "compound" else "Part::MultiFuse", "Whole")
        setattr(whole, "Links" if way == "compound" else "Shapes", parts)
    assert_same_effort(bench.analysis(names[0], ":".join(names)), solids.four_bar_reference())


def test_only_the_chosen_parts_count_and_the_others_are_listed():
    bench = solids.four_bar()
    analysis = cad.new_analysis([bench.parts["frame"], bench.parts["crank"]], gravity="-y", positions=1, density=7850)
    cad.add_ground(analysis, "frame")
    cad.add_driver(analysis, "frame:crank", 0, title="motor")
    assert solved(analysis)["motor.effort"][0] == pytest.approx(strap_mass(40) * G * FOUR_BAR["A"].real / 2e3)
    (missing,) = findings_of(analysis, "left_over")
    assert f"'coupler' ({strap_mass(abs(FOUR_BAR['B'] - FOUR_BAR['A'])):.3g} kg)" in missing.text
    assert "rocker" in " ".join(finding.text for finding in findings_of(analysis, "not_analysed"))
    follow(analysis, missing)
    assert bench.parts["coupler"] in analysis.Parts


@pytest.mark.parametrize("guide", ["channel", "rod"])
def test_sliders(guide):
    bench = solids.slider_crank(guide)
    analysis = bench.analysis()
    assert kinds_of(analysis) == ["Pin", "Pin", "Pin", "Slider"]
    assert_same_effort(analysis, solids.slider_crank_reference(STEEL * bench.parts["slider"].Shape.Volume))


def test_driving_a_joint_by_its_name_does_not_change_the_reading():
    analysis = solids.slider_crank("rod").analysis(driven=None)
    before = [(joint.name, joint.links) for joint in cad.mechanism(analysis).joints]
    cad.add_driver(analysis, "ground_slider", "10 mm/s")
    assert [(joint.name, joint.links) for joint in cad.mechanism(analysis).joints] == before


def test_a_bolt_into_a_deep_hole_is_no_slider():
    bench = solids.four_bar()
    bench.add("post", block(150, 190, -30, -10, 0, 20).cut(rod_along_x(150, 185, 2, -20, 10)))
    bench.add("lid", block(135, 150, -30, -10, 0, 20).cut(rod_along_x(100, 150, 2.1, -20, 10)))
    bench.add("bolt", rod_along_x(135, 160, 2, -20, 10).fuse(rod_along_x(132, 135, 3.5, -20, 10)))
    analysis = bench.analysis()
    cad.add_ground(analysis, "post")
    assert {member.label for member in understand(analysis).reading.ground} == {"frame", "post", "lid", "bolt"}


def test_a_part_that_joins_nothing_is_listed_with_its_mass_until_it_is_welded():
    bench = Bench()
    bench.add("frame", drilled(block(-30, 30, -30, 30, -THICK, 0), 0j))
    bench.strap("crank", 0j, 100 + 0j, 0)
    bench.add("weight", block(70, 90, -5, 5, THICK, 14))
    analysis, weight = bench.analysis(speed=0, positions=1), STEEL * 2000
    (left,) = findings_of(analysis, "left_over")
    assert f"'weight' ({weight:.3g} kg)" in left.text
    assert solved(analysis)["motor.effort"][0] == pytest.approx(G * strap_mass(100) * 0.05)
    follow(analysis, left)
    assert solved(analysis)["motor.effort"][0] == pytest.approx(G * (strap_mass(100) * 0.05 + weight * 0.08))
    assert not findings_of(analysis, "left_over")


def test_a_copy_that_lies_on_its_twin_is_weighed_once():
    bench = solids.four_bar()
    bench.strap("coupler again", FOUR_BAR["A"], FOUR_BAR["B"], THICK)
    analysis = bench.analysis()
    assert_same_effort(analysis, solids.four_bar_reference())
    assert findings_of(analysis, "weighed_twice")[0].about == ("coupler again",)


def test_two_side_plates_are_one_link():
    bench = solids.four_bar(pins=True)
    bench.strap("second plate", FOUR_BAR["A"], FOUR_BAR["B"], -THICK)
    analysis = bench.analysis()
    assert kinds_of(analysis) == ["Pin"] * 4
    assert "share 2 axes" in findings_of(analysis, "welded")[0].text


def test_holes_that_line_up_by_chance_are_a_doubt_with_a_remedy():
    bench = solids.four_bar()
    spare = FOUR_BAR["A"] / 3
    for label in ("frame", "crank"):
        bench.add(label, drilled(bench.parts[label].Shape, spare, radius=1))
    for part in bench.document.Objects[:2]:
        bench.document.removeObject(part.Name)
    bench.parts["frame"].Label, bench.parts["crank"].Label = "frame", "crank"
    analysis = bench.analysis(driven=None)
    follow(analysis, findings_of(analysis, "doubtful_weld")[0])
    cad.add_driver(analysis, "frame:crank", 20, title="motor")
    assert_same_effort(analysis, solids.four_bar_reference(), rtol=0.01)


def test_with_no_ground_the_largest_part_is_offered():
    analysis = solids.four_bar().analysis(ground=None, driven=None)
    with pytest.raises(fk.InputError, match="Nothing is the ground") as refused:
        cad.mechanism(analysis)
    follow(analysis, refused.value.finding)
    cad.add_driver(analysis, "frame:crank", 20, title="motor")
    assert_same_effort(analysis, solids.four_bar_reference())


def test_gears_in_mesh_are_pointed_out_and_counted():
    analysis = solids.gear_pair().analysis(driven="frame:pinion")
    (loose,) = findings_of(analysis, "unmeshed_teeth")
    assert "12:30" in loose.text or "30:12" in loose.text
    follow(analysis, loose)
    assert solved(analysis)["wheel.omega"][0] == pytest.approx(-20 * 12 / 30)


def test_a_wheel_that_looks_like_a_bush_can_be_driven():
    bench = Bench()
    bench.add("frame", block(-30, 30, -30, 30, -THICK, 0).fuse(rod(0j, HOLE, 0, 10)))
    bench.add("wheel", drilled(rod(0j, 25, 0, 10), 0j))
    analysis = bench.analysis(driven=None, positions=1)
    cad.add_driver(analysis, "frame:wheel", "1 rad/s", acceleration="100 rad/s^2", title="motor")
    inertia = STEEL * 10 * math.pi * (25**4 - HOLE**4) / 2 * 1e-6
    assert solved(analysis)["motor.effort"][0] == pytest.approx(100 * inertia)


def test_it_is_saved_and_follows_an_edit(tmp_path):
    bench = solids.four_bar()
    cad.run(bench.analysis())
    bench.document.saveAs(str(tmp_path / "bench.FCStd"))
    close_all()
    document = cad.open_document(tmp_path / "bench.FCStd")
    analysis, coupler = document.getObject("Analysis"), document.getObjectsByLabel("coupler")[0]
    assert_same_effort(analysis, solids.four_bar_reference())
    before = analysis.Fingerprint
    coupler.Label, coupler.Shape = "beam", coupler.Shape.fuse(block(60, 70, 50, 70, 8, 20))
    document.recompute()
    assert analysis.Status == "Up to date" and analysis.Fingerprint != before
    assert cad.run(analysis)["beam.x"].shape == (13,)
