"""Whole assemblies, built in code and compared with the same mechanism from formulas."""

import math

import FreeCAD

import numpy as np
import Part
import pytest
from assembly_checks import assert_is_the_slider_crank
from documents import (
    ALONG_X,
    ALONG_Y,
    CRANK,
    PIN,
    VERSION,
    WRIST,
    Rig,
    V,
    box,
    frame,
    slider_crank,
    slider_crank_reference,
    solved,
    warnings_of,
)
from mechanisms import assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.sources import choose_analysis


def test_slider_crank_with_first_links_nearer_the_ground():
    result = assert_is_the_slider_crank(slider_crank().analysis())
    assert [joint.links for joint in result.mechanism.joints] == [
        ("ground", "crank"),
        ("crank", "rod"),
        ("piston", "rod"),
        ("ground", "piston"),
    ]


def test_plane_in_any_orientation_inside_containers():
    rig = slider_crank()
    outer = rig.document.addObject("App::Part", "Outer")
    outer.addObject(rig.assembly)
    outer.Placement = FreeCAD.Placement(V(5, -70, 300), FreeCAD.Rotation(20, 30, 25))
    rig.assembly.Placement = FreeCAD.Placement(V(40, 0, 0), FreeCAD.Rotation(10, -15, 5))
    down = rig.assembly.getGlobalPlacement().Rotation.multVec(V(0, -1, 0))
    assert_is_the_slider_crank(rig.analysis(gravity="custom", gravity_direction=down))


def test_gravity_normal_to_the_plane_and_assumed_steel_are_pointed_out():
    said = warnings_of(slider_crank().analysis(gravity="-z"))
    assert "normal to the plane" in said and "taken as steel of 7850 kg/m³: 'crank', 'piston' and 'rod'" in said


def test_spinning_parts_need_no_driver():
    rig = slider_crank(skip="A")
    stud = rig.part("stud", Part.makeCylinder(3, 12), frame(PIN))
    rig.pin("A", rig.crank, stud, PIN)
    rig.pin("A2", stud, rig.rod, PIN)
    knob = rig.part("knob", Part.makeCylinder(4, 9), frame(-30j, ALONG_Y))
    rig.joint_at("Revolute", "knob pin", rig.base, knob, frame(-30j, ALONG_Y))
    result, stud_mass = solved(analysis := rig.analysis(gravity="none")), 7850e-9 * math.pi * 9 * 12
    expected = slider_crank_reference(gravity=(0, 0))
    assert_close(result["motor.effort"], expected["motor.effort"])
    assert_close(result["A.fx"] - result["A2.fx"], stud_mass * expected["A.ax"])
    assert "needing no driver: 'stud'" in warnings_of(analysis) and "'knob pin'" in warnings_of(analysis)


def test_lone_flywheel_can_be_driven():
    rig = Rig()
    rig.pin("O", rig.base, rig.part("wheel", Part.makeCylinder(100, 10)), 0j)
    cad.edit((analysis := rig.analysis()).Group[0], acceleration="3 rad/s^2")
    assert_close(solved(analysis)["motor.effort"], 3 * 7850 * math.pi * 0.1**4 * 0.01 / 2)


def test_slightly_open_and_tilted_pose_is_closed_with_true_lengths():
    rig = slider_crank()
    rig.rod.Placement = (
        FreeCAD.Placement(V(0.4, -0.3, 0), FreeCAD.Rotation(V(0, 1, 0), 1.5), V(PIN.real, PIN.imag, 0))
        * rig.rod.Placement
    )
    result = solved(analysis := rig.analysis(positions=721))
    assert np.ptp(result["piston.x"]) == pytest.approx(2 * CRANK / 1000, rel=1e-5)
    assert np.abs(result["motor.effort"]).max() == pytest.approx(
        np.abs(slider_crank_reference(positions=721)["motor.effort"]).max(), rel=1e-4
    )
    assert "1.5° out of plane" in warnings_of(analysis) and "open by up to" in warnings_of(analysis)


@pytest.mark.parametrize("shift", [V(0, 50, 0), V(0, 0, 50), V(6, 0, 0)])
def test_wide_gap_names_the_joint(shift):
    rig = slider_crank()
    rig.piston.Placement.Base += shift
    with pytest.raises(fk.InputError, match=f"Joint 'B' is open by {shift.Length:g} mm"):
        cad.mechanism(rig.analysis())


def test_several_grounded_parts_and_several_assemblies():
    rig = slider_crank(skip=["guide"])
    rig.ground(rail := rig.part("rail", box(100), frame(WRIST - 15j)))
    rig.joint_at("Slider", "guide", rail, rig.piston, frame(WRIST, ALONG_X))
    slider_crank(document=rig.document, name="Second")
    with pytest.raises(fk.InputError, match="'Assembly' and 'Second'. Choose one with --source"):
        choose_analysis(rig.document, None, [])
    assert choose_analysis(rig.document, "Second", []).Source.Label == "Second"
    assert_is_the_slider_crank(rig.analysis())


def test_references_and_motion_of_version_1_1():
    rig = slider_crank()
    for joint in rig.joints.values() if VERSION < (1, 1) else ():
        for side in ("Reference1", "Reference2"):
            setattr(joint, side, [rig.document.getObject(getattr(joint, side)[1][0][:-1]), ["Face1", "Face1"]])
    rig.document.removeObject(rig.grounding.Name)
    rig.base.setPropertyStatus("Placement", "ReadOnly")
    motion, simulation = (rig.document.addObject("App::FeaturePython", name) for name in ("Motion", "Simulation"))
    times = {"aTimeStart": 2.0, "bTimeEnd": 2 + math.pi / 10, "cTimeStepOutput": math.pi / 120}
    for obj, kind, values in (
        (motion, "String", {"MotionType": "Angular", "Formula": "20*(time - 2)"}),
        (motion, "XLinkSub", {"Joint": rig.joints["O"]}),
        (simulation, "Float", times),
        (simulation, "LinkList", {"Group": [motion]}),
    ):
        for name, value in values.items():
            obj.addProperty(f"App::Property{kind}", name)
            setattr(obj, name, value)
    assert_close(solved(rig.analysis(driven=None, positions=0))["O.effort"], slider_crank_reference()["motor.effort"])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda rig: rig.document.removeObject(rig.grounding.Name), "No part of 'Assembly' is grounded"),
        (lambda rig: setattr(rig.joints["A"], "Reference2", None), "Joint 'A' has lost its reference 2"),
        (lambda rig: rig.document.removeObject("rod"), "Joint 'A' has lost"),
        (
            lambda rig: rig.link("Orphan", None, FreeCAD.Placement()),
            "'Orphan' links to an object or a file that is missing",
        ),
    ],
)
def test_damage_is_named(damage, message):
    analysis = (rig := slider_crank()).analysis()
    damage(rig)
    with pytest.raises(fk.InputError, match=message):
        cad.mechanism(analysis)
