"""Joints that were saved twisted, or whose elements have since moved or gone."""

import math

import FreeCAD

import Part
import pytest
from documents import (
    ALONG_X,
    PENDULUM_TORQUE,
    WRIST,
    Rig,
    V,
    box,
    frame,
    holding_torque,
    pendulum,
    slider_crank,
    slider_crank_reference,
    solved,
    warnings_of,
)
from mechanisms import assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad


@pytest.mark.parametrize("degrees", [3, 45, 89.9, 90, -120])
def test_slider_that_is_saved_twisted_slides(degrees):
    rig = slider_crank(skip=["guide"])
    guide, twist = frame(WRIST, ALONG_X), FreeCAD.Placement(V(), V(0, 0, 1), degrees)
    rig.joint_at("Slider", "guide", rig.base, rig.piston, guide, guide * twist)
    assert_close(solved(analysis := rig.analysis())["guide.force"], slider_crank_reference()["guide.force"])
    assert "taken as saved: 'guide'" in warnings_of(analysis)


def make_stale(rig, joint, side, subname, **saved):
    """Without the joint's own code, which would put its frame back at the origin."""
    proxy, joint.Proxy = joint.Proxy, None
    for name, value in {f"Reference{side}": rig.reference(subname), **saved}.items():
        setattr(joint, name, value)
    joint.Proxy = proxy


def test_stale_pin_is_taken_as_saved_while_its_frames_meet():
    rig = slider_crank()
    make_stale(rig, rig.joints["A"], 1, "crank.Edge99", Detach1=False)
    assert_close(solved(analysis := rig.analysis())["A.force"], slider_crank_reference()["A.force"])
    assert "renamed or removed, and taken as saved: 'A'" in warnings_of(analysis)
    rig.joints["A"].Placement1 = FreeCAD.Placement()  # as FreeCAD 1.0 does when it recomputes the joint
    with pytest.raises(fk.InputError, match=r"Joint 'A' has a broken reference, 'crank.\??Edge99'"):
        cad.mechanism(analysis)


def test_frames_that_meet_only_because_both_were_reset_are_refused():
    rig = pendulum()
    for side, part in ((1, "Base"), (2, "arm")):
        make_stale(rig, rig.pivot, side, f"{part}.Edge99", **{f"Detach{side}": False})
    with pytest.raises(fk.InputError, match="Joint 'O' has a broken reference"):
        cad.mechanism(rig.analysis())


@pytest.mark.parametrize("element", ["Face6", "Edge2", "Vertex1"])
def test_stale_distance_from_a_plane_is_made_out_from_its_frames(element):
    rig = pendulum()
    joint = rig.joint("Distance", "gap", "Base.Face6", f"arm.{element}")
    make_stale(rig, joint, 2, f"arm.{element}99", Distance=abs(joint.Placement2.Base.z + 5))
    analysis = rig.analysis()
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE)
    assert "taken as saved: 'gap'" in warnings_of(analysis)
    make_stale(rig, joint, 1, "Base.Face99")
    with pytest.raises(fk.InputError, match="Joint 'gap' has a broken reference"):
        cad.mechanism(analysis)


@pytest.mark.parametrize("element", ["Edge1", "Face1", "Face2"], ids=["circle", "cylinder", "flat face"])
def test_element_that_has_moved_since_its_joint_was_placed_is_pointed_out(element):
    rig = Rig()
    rig.base.Shape = Part.makeCylinder(20, 5)
    wheel = rig.part("wheel", Part.makeCylinder(4, 5))
    rig.joint("Revolute", "O", f"Base.{element}", f"wheel.{element}")
    analysis = rig.analysis()
    assert "No longer on" not in warnings_of(analysis)
    wheel.Shape = Part.makeCylinder(4, 5, V(1, 0, 0))
    warning = "No longer on the element that it was picked on, and taken as saved: 'O'"
    assert warning in " ".join(cad.run(analysis).warnings)
    for obj in rig.document.Objects:  # as it advises
        obj.touch()
    rig.document.recompute()
    assert "No longer on" not in warnings_of(analysis) and holding_torque(analysis) == pytest.approx(0, abs=1e-9)


def test_roller_whose_face_was_renumbered_still_lies_on_its_plane():
    rig = Rig()
    roller = rig.part("roller", Part.makeCylinder(4, 5), frame(50 - 16j))
    rig.joint_at("Parallel", "level", rig.base, roller, frame(0j))
    rig.joint("Distance", "rail", "Base.Face4", "roller.Face1")
    roller.Shape, roller.Placement = box(8), roller.Placement
    analysis = rig.analysis(driven=None)
    (slot,) = cad.mechanism(analysis).joints
    assert (type(slot), slot.at, math.sin(slot.angle)) == (fk.Slot, pytest.approx((0.05, -0.016)), pytest.approx(0))
    assert "No longer on the element that it was picked on, and taken as saved: 'rail'" in warnings_of(analysis)


def test_joint_that_only_sets_the_depth_holds_nothing():
    rig = Rig()
    rig.part("puck", Part.makeCylinder(4, 5), frame(0j, z=-5))
    rig.joint("Distance", "flat", "Base.Face6", "puck.Face3")
    with pytest.raises(fk.InputError, match="leave 'puck' free to move anywhere in the plane. Add a joint"):
        cad.mechanism(rig.analysis(driven=None))


def test_all_joints_that_are_open_are_named_at_once():
    rig = slider_crank()
    rig.piston.Placement.Base += V(0, 50, 0)
    with pytest.raises(fk.InputError, match="'B' is open by 50 mm, and 'guide' is open") as refused:
        cad.mechanism(rig.analysis())
    finding = refused.value.finding
    assert (finding.kind, finding.about) == ("open_joint", ("B", "guide"))
    assert [(remedy.setting, remedy.subject) for remedy in finding.remedies] == [("lock", "B"), ("lock", "guide")]


@pytest.mark.parametrize("suppressed", [False, True])
def test_rigid_group_of_the_release_after_1_1(suppressed):
    rig = pendulum()
    others = [rig.bar(name, start, start + 100) for name, start in (("middle", 100 + 0j), ("tip", 200 + 0j))]
    group = rig.document.Joints.newObject("App::FeaturePython", "RigidGroup")
    group.addProperty("App::PropertyLinkListGlobal", "ObjectsToRigidGroup").addProperty(
        "App::PropertyBool", "Suppressed"
    )
    group.ObjectsToRigidGroup, group.Suppressed = [*others, rig.arm], suppressed
    analysis = rig.analysis()
    assert holding_torque(analysis) == pytest.approx(PENDULUM_TORQUE * (1 if suppressed else 9))
    assert ("switched off: 'RigidGroup'" in warnings_of(analysis)) == suppressed
    assert solved(analysis)["O.position"][-1] == pytest.approx(math.tau)
