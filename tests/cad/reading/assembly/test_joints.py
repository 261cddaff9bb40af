"""Each kind of joint, built in code and compared with the same mechanism from formulas."""

import math

import numpy as np
import Part
import pytest
from assembly_checks import assert_is_the_slider_crank
from documents import (
    ALONG_X,
    ALONG_Y,
    CRANK,
    PIN,
    ROD,
    WRIST,
    Rig,
    V,
    box,
    frame,
    pose,
    set_angle,
    slider_crank,
    slider_crank_reference,
    solved,
    switch_off,
    warnings_of,
)
from mechanisms import assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad


def element(part, test):
    names = [
        f"{kind}{n}"
        for kind, shapes in (("Face", part.Shape.Faces), ("Edge", part.Shape.Edges))
        for n, shape in enumerate(shapes, 1)
        if test(shape)
    ]
    return f"{part.Name}.{names[0]}"


def face_towards(part, direction):
    return element(
        part,
        lambda shape: (
            shape.ShapeType == "Face"
            and isinstance(shape.Surface, Part.Plane)
            and shape.normalAt(0, 0).dot(direction) > 0.999
        ),
    )


def distance(rig, label, first, second, value):
    joint = rig.joint("Distance", label, first, second)
    # Setting it in the ordinary way would run FreeCAD's solver.
    proxy, joint.Proxy = joint.Proxy, None
    joint.Distance, joint.Proxy = value, proxy
    return joint


@pytest.mark.parametrize("kind", ["Cylindrical", "Ball", "opposed", "twice", "cylinder and plane"])
def test_pins_of_every_kind(kind):
    rig = slider_crank(skip="A")
    if kind == "opposed":
        rig.joint_at("Revolute", "A", rig.rod, rig.crank, frame(PIN), frame(PIN, V(0, 0, -1)))
    else:
        rig.pin(
            "A", rig.crank, rig.rod, PIN, {"twice": "Revolute", "cylinder and plane": "Cylindrical"}.get(kind, kind)
        )
    if kind == "twice":
        rig.pin("A2", rig.rod, rig.crank, PIN, z=30)
    if kind == "cylinder and plane":
        distance(rig, "gap", face_towards(rig.crank, V(0, 0, 1)), face_towards(rig.rod, V(0, 0, -1)), 0)
    assert len(assert_is_the_slider_crank(rig.analysis()).mechanism.joints) == 4


@pytest.mark.parametrize("kind", ["bore", "two bores", "planes"])
def test_guides_of_every_kind(kind):
    rig = slider_crank(skip=["guide"])
    if kind == "planes":
        distance(rig, "guide", face_towards(rig.base, ALONG_Y), face_towards(rig.piston, -ALONG_Y), 10)
        distance(rig, "side", face_towards(rig.base, V(0, 0, 1)), face_towards(rig.piston, V(0, 0, -1)), 0)
    else:
        rig.joint_at("Cylindrical", "guide", rig.piston, rig.base, frame(WRIST, ALONG_X))
    if kind == "two bores":
        rig.joint_at("Cylindrical", "guide2", rig.base, rig.piston, frame(WRIST + 8j, ALONG_X))
    assert isinstance(assert_is_the_slider_crank(rig.analysis()).mechanism.joints[-1], fk.Slider)


@pytest.mark.parametrize("kind", ["Fixed", "two pins", "Parallel", "Perpendicular", "Angle", "locked"])
def test_welds_of_every_kind(kind):
    middle = (PIN + WRIST) / 2
    rig = slider_crank(skip="B", rod=lambda rig: rig.bar("rod", PIN, middle, z=5))
    end = rig.bar("end", middle, WRIST, z=5)
    rig.pin("B", end, rig.piston, WRIST)
    rig.pin("weld", rig.rod, end, middle, "Fixed" if kind == "Fixed" else "Revolute")
    other = {"Parallel": ALONG_X, "Perpendicular": ALONG_Y, "Angle": V(1, 1, 0)}.get(kind)
    if kind == "two pins":
        rig.pin("weld2", rig.rod, end, middle + 9)
    elif other:
        joint = rig.joint_at(kind, "weld2", rig.rod, end, frame(middle, ALONG_X), frame(middle, other))
        joint.Proxy = None
        set_angle(joint, 45)
    assert len(assert_is_the_slider_crank(rig.analysis(locked=["weld"] * (kind == "locked"))).mechanism.links) == 3


def test_distance_between_circles_is_a_rod_measured_from_their_edges():
    def with_stud(shape, at):
        return Part.makeCompound([shape, Part.Edge(Part.Circle(at, V(0, 0, 1), 2.5))])

    rig = slider_crank(
        skip="AB", crank=lambda rig: rig.part("crank", with_stud(box(CRANK), V(CRANK, 0, 0)), pose(0j, PIN))
    )
    rig.piston.Shape, rig.piston.Placement = with_stud(Part.makeBox(40, 20, 10, V(-20, -10, -5)), V()), frame(WRIST)
    circles = (
        element(part, lambda shape: shape.ShapeType == "Edge" and isinstance(shape.Curve, Part.Circle))
        for part in (rig.crank, rig.piston)
    )
    distance(rig, "tie", *circles, ROD - 5)
    analysis = rig.analysis()
    assert_close(solved(analysis)["piston.ax"], slider_crank_reference()["piston.ax"])
    assert "Left out, having no joint: 'rod'" in warnings_of(analysis)


def test_distance_from_a_line_to_a_circle_is_a_slot():
    eye = Part.Edge(Part.Circle(V(ROD, 0, 0), V(0, 0, 1), 4))
    rig = slider_crank(
        skip=["B", "guide"], rod=lambda rig: rig.part("rod", Part.makeCompound([box(ROD), eye]), pose(PIN, WRIST, -5))
    )
    rail = element(
        rig.base,
        lambda shape: shape.ShapeType == "Edge" and all(abs(v.Y + 20) + abs(v.Z + 5) < 1e-9 for v in shape.Vertexes),
    )
    distance(
        rig,
        "way",
        element(rig.rod, lambda shape: shape.ShapeType == "Edge" and isinstance(shape.Curve, Part.Circle)),
        rail,
        16,
    )
    result = solved(rig.analysis())
    assert isinstance(result.mechanism.joints[-1], fk.Slot)
    assert_close(result["rod.alpha"], slider_crank_reference()["rod.alpha"])


def geared(kind, radii, flipped):
    rig = Rig()
    first, second = (
        rig.part(name, Part.makeCylinder(20, 5), frame(at)) for name, at in (("first", 0j), ("second", 100 + 0j))
    )
    rig.pin("O", rig.base, first, 0j)
    if kind == "RackPinion":
        rig.joint_at("Slider", "bed", rig.base, second, frame(100 - 20j, ALONG_X))
        joint = rig.joint_at(
            kind, "mesh", second, first, frame(100 - 20j, ALONG_X), frame(0j, V(0, 0, -1 if flipped else 1))
        )
    else:
        rig.pin("C", rig.base, second, 100 + 0j)
        joint = rig.joint_at(kind, "mesh", first, second, frame(0j), frame(100 + 0j, V(0, 0, -1 if flipped else 1)))
    joint.Distance, joint.Distance2 = radii
    return rig, first, second


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize(
    ("kind", "radii"),
    [("Gears", (23, 7)), ("Gears", (-10, 30)), ("Belt", (10, 30)), ("RackPinion", (20, 0)), ("RackPinion", (-20, 0))],
)
def test_transmissions_turn_the_way_freecads_solver_turns_them(kind, radii, flipped):
    rig, first, second = geared(kind, radii, flipped)
    result = solved(rig.analysis(speed="1 rad/s"))
    # An angle that does not yet hold makes the solver turn the first wheel, and the second follows.
    handle = rig.joint_at("Angle", "handle", rig.base, first, frame(0j, ALONG_X), frame(0j, ALONG_Y))
    set_angle(handle, 95)
    rig.assembly.solve()
    assert first.Placement.Rotation.toEuler()[0] == pytest.approx(5, abs=1e-3)
    if kind == "RackPinion":
        assert (second.Placement.Base.x - 100) / 1000 == pytest.approx(
            math.radians(5) * result["second.vx"][0], rel=1e-3
        )
    else:
        assert second.Placement.Rotation.toEuler()[0] == pytest.approx(5 * result["second.omega"][0], rel=1e-3)


def test_tooth_force_uses_the_true_pitch_radii():
    analysis = geared("Gears", (23, 7), flipped=False)[0].analysis()
    cad.add_torque(analysis, "second", "3 N*m")
    assert_close(solved(analysis)["mesh.force"], 3 / (0.1 * 7 / 30) / math.cos(math.radians(20)))
    assert "76.67 and 23.33 mm" in warnings_of(analysis)


@pytest.mark.parametrize("kind", ["Screw", "Revolute", "Slider"])
def test_what_leaves_the_plane_is_refused_until_locked(kind):
    rig = slider_crank()
    flap = rig.part("flap", box(50), frame(-30j))
    rig.joint_at(kind, "hinge", rig.base, flap, frame(-30j, None if kind == "Slider" else ALONG_Y))
    analysis = rig.analysis()
    with pytest.raises(fk.InputError, match="joint 'hinge' moves out of the plane.*lock it"):
        cad.mechanism(analysis)
    cad.edit(analysis, locked=["hinge"])
    assert_is_the_slider_crank(analysis)


def test_switched_off_joint_is_left_out():
    rig = slider_crank()
    switch_off(rig.pin("brake", rig.base, rig.crank, 0j, "Fixed"))
    later = rig.pin("later", rig.base, rig.rod, PIN, "Fixed")
    if not hasattr(later, "Suppressed"):  # as 1.0 sees a joint that 1.1 saved
        later.addProperty("App::PropertyBool", "Suppressed")
    later.Suppressed = True
    assert_is_the_slider_crank(analysis := rig.analysis())
    assert "switched off: 'brake' and 'later'" in warnings_of(analysis)


@pytest.mark.parametrize("reverse", [False, True])
def test_limits_bound_the_travel(reverse):
    rig = slider_crank(skip="O")
    parts = (rig.crank, rig.base) if reverse else (rig.base, rig.crank)
    joint = rig.pin("O", *parts, 0j)
    joint.EnableAngleMin, joint.EnableAngleMax, joint.AngleMin, joint.AngleMax = True, True, -10, 35
    assert np.degrees(solved(rig.analysis())["O.position"][[0, -1]]) == pytest.approx(
        [-35, 10] if reverse else [-10, 35], abs=1e-6
    )
