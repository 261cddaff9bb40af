"""Each kind of assembly, built in code and compared with the same mechanism from formulas."""

import math

import FreeCAD

import Materials
import numpy as np
import Part
import pytest
from documents import (
    ALONG_X,
    ALONG_Y,
    CRANK,
    PIN,
    ROD,
    VERSION,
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
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cad.sources import choose_analysis

ALUMINIUM = "68b152b2-fd5e-4f10-8db0-1a2df3fe0fda"


def assert_is_the_slider_crank(analysis, tolerance=1e-9, joints=("O", "A", "B", "guide")):
    result, expected = solved(analysis), slider_crank_reference()
    for column in ("motor.effort", *(f"{joint}.force" for joint in joints)):
        assert_close(result[column], expected[column], tolerance)
    return result


def masses(analysis):
    return {body.name: body for body in cad.mechanism(analysis)._linkage.bodies}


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


def library(rig, shape, placement=None):
    source = rig.document.addObject("Part::Feature", "Source")
    source.Shape, source.Placement = shape, placement or FreeCAD.Placement(V(500, 7, 9), FreeCAD.Rotation(10, 20, 30))
    return source


def scaled(rig):
    return rig.link("rod", library(rig, box(ROD / 2, 5, 2.5)), pose(PIN, WRIST), Scale=2.0)


def mirrored(rig):
    return rig.link("rod", library(rig, box(ROD)), pose(WRIST, 2 * WRIST - PIN), ScaleVector=V(-1, 1, 1))


def transformed(rig):
    return rig.link("rod", library(rig, box(ROD), frame(30j)), pose(PIN, WRIST) * frame(-30j), LinkTransform=True)


def nested(rig):
    outer, inner = (rig.document.addObject("App::Part", name) for name in ("Outer", "Inner"))
    outer.addObject(inner)
    inner.Placement = frame(20 + 0j)
    blank, tool = (inner.newObject("Part::Feature", name) for name in ("Blank", "Tool"))
    blank.Shape, tool.Shape, tool.Placement = box(ROD + 50), box(60, 20, 20), frame(ROD + 0j)
    cut = inner.newObject("Part::Cut", "Cut")
    cut.Base, cut.Tool, cut.Placement = blank, tool, frame(-20 + 0j)
    blank.Visibility = tool.Visibility = False
    cut.recompute()
    return rig.link("rod", outer, pose(PIN, WRIST))


def body(rig):
    made = rig.document.addObject("PartDesign::Body", "Body")
    block = made.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height, block.Placement = ROD, 10, 5, frame(-5j)
    made.Placement = frame(70j, ALONG_X)
    rig.document.recompute([made])
    return rig.link("rod", made, pose(PIN, WRIST))


def reversed_compound(rig):
    halves = [box(ROD / 2), box(ROD / 2).translated(V(ROD / 2, 0, 0))]
    halves[1].reverse()
    return rig.part("rod", Part.makeCompound([*halves, Part.makeLine(V(), V(9, 9, 9))]), pose(PIN, WRIST))


def array_in_a_part(rig):
    holder = rig.assembly.newObject("App::Part", "rod")
    array = holder.newObject("App::Link", "Array")
    array.LinkedObject, array.ShowElement, array.ElementCount = library(rig, box(ROD / 4)), False, 4
    array.PlacementList = [frame(n * ROD / 4 + 0j) for n in range(4)]
    holder.Placement = pose(PIN, WRIST)
    return holder


def rigid_sub_assembly(rig):
    sub = Rig(rig.document, "Sub")
    sub.base.Shape = box(ROD / 2)
    sub.pin("inner", sub.base, sub.bar("half", ROD / 2 + 0j, ROD + 0j), ROD / 2 + 0j)
    link = rig.assembly.newObject("Assembly::AssemblyLink", "rod")
    link.LinkedObject = sub.assembly
    link.recompute()
    link.Placement = pose(PIN, WRIST)
    return link


@pytest.mark.parametrize(
    "rod", [scaled, mirrored, transformed, nested, body, reversed_compound, array_in_a_part, rigid_sub_assembly]
)
def test_parts_of_every_kind(rod):
    assert_is_the_slider_crank(slider_crank(rod=rod).analysis())


def test_array_elements_are_parts_of_their_own():
    rig = Rig()
    array = rig.link("Cranks", library(rig, box(50)), FreeCAD.Placement(), ElementCount=2)
    coupler = rig.bar("coupler", 50j, 100 + 50j)
    for index, (crank, at) in enumerate(zip(array.ElementList, (0j, 100 + 0j), strict=True)):
        crank.Placement = pose(at, at + 50j)
        for label, other, point in (("OC"[index], rig.base, at), ("AB"[index], coupler, at + 50j)):
            joint = rig.pin(label, other, other, point)
            joint.Reference2, joint.Placement2 = (
                rig.reference(f"Cranks.{index if VERSION < (1, 1) else crank.Name}.Face1"),
                crank.Placement.inverse() * frame(point),
            )
    result = solved(rig.analysis(positions=8))
    assert_close(
        result["motor.effort"],
        9.80665 * 7850 * 50e-6 * (0.1 * 0.05 + 0.05 * 0.05) * np.cos(math.pi / 2 + result["O.position"]),
    )


def test_flexible_sub_assembly_brings_its_joints():
    rig = slider_crank(skip="AB")
    rig.document.removeObject(rig.rod.Name)
    sub = Rig(rig.document, "Sub")
    sub.base.Shape, sub.base.Placement = box(CRANK), pose(0j, PIN)
    sub.pin("A", sub.base, rod := sub.bar("rod", PIN, WRIST), PIN)
    link = rig.assembly.newObject("Assembly::AssemblyLink", "Inner")
    link.LinkedObject = sub.assembly
    link.recompute()
    link.Rigid = False
    link.recompute()
    copies = {child.LinkedObject: child for child in link.Group if hasattr(child, "LinkedObject")}
    rig.document.removeObject(rig.joints["O"].Name)
    for label, other, part, at in (("O", rig.base, sub.base, 0j), ("B", rig.piston, rod, WRIST)):
        joint = rig.pin(label, other, other, at)
        joint.Reference2, joint.Placement2 = (
            rig.reference(f"Inner.{copies[part].Name}.Face1"),
            part.Placement.inverse() * frame(at),
        )
    assert_is_the_slider_crank(rig.analysis(), joints=("O", "B", "guide"))
    assert choose_analysis(rig.document, None, []).Source is rig.assembly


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


def test_each_solid_has_its_own_material_and_overrides_win():
    def compound(rig):
        made = rig.assembly.newObject("Part::Compound", "rod")
        made.Links = [library(rig, box(ROD / 2), frame(n * ROD / 2 + 0j)) for n in (0, 1)]
        made.Links[1].ShapeMaterial = Materials.MaterialManager().getMaterial(ALUMINIUM)
        made.Placement = pose(PIN, WRIST)
        made.recompute()
        return made

    analysis = slider_crank(rod=compound).analysis(density="8100 kg/m^3")
    rod = masses(analysis)["rod"]
    assert (rod.mass, rod.center * 1000) == (
        pytest.approx(5e-6 * (8100 + 2700)),
        pytest.approx(PIN + 0.375 * (WRIST - PIN)),
    )
    assert "steel" not in warnings_of(analysis)
    override = cad.add_link_properties(analysis, "rod", density="1 g/cm^3")
    assert masses(analysis)["rod"].mass == pytest.approx(0.01)
    cad.edit(override, mass="3 kg")
    assert masses(analysis)["rod"].inertia == pytest.approx(3 * (0.2**2 + 0.01**2) / 12)
    cad.edit(override, inertia="500 kg*mm^2", center_here=True, offset=("20 mm", 0, 0))
    assert masses(analysis)["rod"][1:] == pytest.approx((3, (PIN + 0.1 * (WRIST - PIN)) / 1000, 5e-4))


def test_part_with_no_solid_is_named():
    analysis = slider_crank(rod=lambda rig: rig.part("rod", Part.Shape(), pose(PIN, WRIST))).analysis()
    assert masses(analysis)["rod"].mass == 0 and "taken as massless: 'rod'" in warnings_of(analysis)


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


def spinning(shape, **driver):
    rig = Rig()
    rig.pin("O", rig.base, rig.part("arm", shape, pose(0j, 1 + 2j)), 0j)
    analysis = rig.analysis(speed=50.0, gravity="none", positions=1, internal_forces=True)
    cad.edit(analysis.Group[0], **driver)
    return analysis


def test_uniform_solid_agrees_with_the_formula():
    one = fk.internal_forces(solved(spinning(box(400), acceleration=30.0)))["arm"]
    x, per_length = np.linspace(0, 0.4, 11), 7850 * 50e-6
    assert_close(one.values("N", x)[0], per_length * 2500 * (0.16 - x**2) / 2)
    bending = -30 * per_length * (0.4**3 / 3 - 0.16 * x / 2 + x**3 / 6 + 0.01**2 / 12 * (0.4 - x))
    assert_close(one.values("M", x)[0], bending)
    assert one.strength().stress.value == pytest.approx(7850 * 2500 * 0.08 - bending[0] / (0.005 * 0.01**2 / 6))


def test_spinning_taper_agrees_with_its_closed_form():
    one = fk.internal_forces(solved(spinning(Part.makeCone(20, 5, 400, V(), ALONG_X))))["arm"]
    radius = np.polynomial.Polynomial([0.02, -0.015 / 0.4])
    outward = (7850 * math.pi * 2500 * radius**2 * np.polynomial.Polynomial([0, 1])).integ()
    x = np.linspace(0, one.length, 11)
    assert_close(one.values("N", x)[0], outward(0.4) - outward(x), 5e-4)


def test_stubby_solid_gives_no_number():
    model = understand(spinning(box(20)))
    assert not fk.internal_forces(fk.analyze(model.mechanism))
    assert "No internal forces for 'arm': it is less than 3 times as long" in " ".join(map(str, model.findings))
