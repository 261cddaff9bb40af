"""Ground, Leave out and Join, on plain solids and on an assembly of FreeCAD's own."""

import math

import documents
import numpy as np
import Part
import plain_solids as solids
import pytest
from documents import V, command, saved, slider_crank_reference, solved, state_of
from mechanisms import ROOT
from plain_solids import FOUR_BAR, SLIDER_CRANK, STEEL, THICK, Bench, G, block, drilled, gear, rod, strap_mass

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


def assert_same_effort(analysis, expected):
    wanted = expected["motor.effort"]
    np.testing.assert_allclose(solved(analysis)["motor.effort"], wanted, atol=1e-6 * np.abs(wanted).max())


def hole_of(part, at):
    holes = [
        (abs(complex(face.CenterOfMass.x, face.CenterOfMass.y) - at), f"Face{index}")
        for index, face in enumerate(part.Shape.Faces, 1)
        if isinstance(face.Surface, Part.Cylinder)
    ]
    return part, min(holes)[1]


def face_of(part, normal):
    faces = enumerate(part.Shape.Faces, 1)
    return part, next(f"Face{index}" for index, face in faces if face.normalAt(0, 0).isEqual(normal, 1e-9))


def frameless_slider_crank():
    bench = solids.slider_crank("nothing")
    bench.document.removeObject(bench.parts["frame"].Name)
    return bench, solids.slider_crank_reference(STEEL * THICK * (600 - 9 * math.pi))


@pytest.mark.parametrize("how", ["picked", "typed", "edge"])
def test_a_mechanism_with_no_frame_is_joined_to_the_ground(how):
    bench, expected = frameless_slider_crank()
    analysis, slider = bench.analysis(None, None), bench.parts["slider"]
    if how == "typed":
        cad.add_join(analysis, "ground", "crank", "pin", at=(0, 0, 0))
        cad.add_join(analysis, "slider", None, "slider", along=(1, 0, 0))
    else:
        edges = enumerate(slider.Shape.Edges, 1)
        edge = next(f"Edge{index}" for index, edge in edges if edge.Length == pytest.approx(30))
        cad.add_join(analysis, "ground", hole_of(bench.parts["crank"], 0j))
        cad.add_join(analysis, "ground", (slider, edge) if how == "edge" else face_of(slider, V(0, 1, 0)))
    cad.add_driver(analysis, "ground:crank", 20, title="motor")
    assert_same_effort(analysis, expected)


def test_a_picked_hole_is_followed_when_it_moves():
    bench = Bench()
    plate, drill = (bench.document.addObject(kind, "Tool") for kind in ("Part::Box", "Part::Cylinder"))
    plate.Length, plate.Width, plate.Height = 100, 10, 5
    drill.Placement.Base = V(10, 5, -1)
    arm = bench.document.addObject("Part::Cut", "Arm")
    arm.Base, arm.Tool = plate, drill
    analysis = bench.analysis(None, None, positions=1)
    cad.add_join(analysis, "ground", hole_of(arm, 10 + 5j))
    cad.add_driver(analysis, "ground:Arm", 0, title="motor")
    for x in (10, 30):
        drill.Placement.Base = V(x, 5, -1)
        bench.document.recompute()
        assert solved(analysis)["motor.effort"][0] == pytest.approx(STEEL * 5000 * G * (50 - x) / 1e3)


def test_a_joint_is_taken_away_and_a_part_is_left_out():
    bench = solids.four_bar()
    analysis = bench.analysis(speed=0, positions=1)
    before = [obj.Content for obj in bench.parts.values()]
    cad.add_join(analysis, "crank", "coupler", "none")
    cad.add_leave_out(analysis, bench.parts["coupler"])
    with pytest.raises(fk.InputError, match="'coupler', which is left out"):
        cad.mechanism(analysis)
    bench.document.removeObject("Join")
    cad.add_join(analysis, "rocker", "ground", "weld")
    assert solved(analysis)["motor.effort"][0] == pytest.approx(strap_mass(40) * G * FOUR_BAR["A"].real / 2e3)
    assert [obj.Content for obj in bench.parts.values()] == before


def test_two_toothed_parts_give_their_counted_teeth():
    bench = solids.gear_pair()
    analysis = bench.analysis(driven="frame:pinion", gravity="none")
    cad.add_join(analysis, bench.parts["wheel"], bench.parts["pinion"])
    cad.add_torque(analysis, "wheel", "5 N*m")
    assert solved(analysis)["motor.effort"][0] == pytest.approx(5 * 12 / 30)


def test_teeth_in_the_wrong_order_are_doubted():
    analysis = solids.gear_pair().analysis(driven="frame:pinion")
    cad.add_join(analysis, "pinion", "wheel", "gear", teeth=(30, 12))
    assert "gears_differ" in [finding.kind for finding in cad.run(analysis).findings]


@pytest.mark.parametrize(("keywords", "ratio"), [({}, 0.5), ({"radii": "10:30", "crossed": True}, -1 / 3)])
def test_a_belt_on_measured_or_given_radii(keywords, ratio):
    bench = Bench()
    bench.add("frame", drilled(block(-40, 160, -50, 50, -THICK, 0), 0j, 100 + 0j))
    for label, at, radius in (("small", 0j, 15), ("large", 100 + 0j, 30)):
        bench.add(label, drilled(rod(at, radius, 0, THICK), at))
    analysis = bench.analysis(driven=None)
    cad.add_join(analysis, "small", "large", "belt", **keywords)
    cad.add_driver(analysis, "frame:small", 20)
    assert solved(analysis)["large.omega"][0] == pytest.approx(20 * ratio)


def test_a_rack_takes_its_pitch_from_its_teeth():
    bench, pitch = Bench(), 2 * math.pi
    bench.add("frame", drilled(block(-20, 20, -5, 20, -THICK, 0), 0j))
    bench.add("pinion", gear(0j, 12, 0))
    shares = ((0, -14.5), (0.2, -10), (0.4, -10), (0.6, -14.5))
    top = [V((tooth + share) * pitch, y, 0) for tooth in range(-8, 8) for share, y in shares]
    outline = Part.makePolygon([*top, V(top[-1].x, -25, 0), V(top[0].x, -25, 0), top[0]])
    bench.add("rack", Part.Face(outline).extrude(V(0, 0, THICK)))
    analysis = bench.analysis(driven="frame:pinion", travel="90 deg")
    cad.add_join(analysis, "ground", "rack", "slider", along=(1, 0, 0))
    cad.add_join(analysis, "rack", "pinion", "rack")
    assert solved(analysis)["rack.vx"][0] == pytest.approx(20 * 0.012)


def test_a_scotch_yoke_from_a_slot_and_a_given_slider():
    bench = Bench()
    bench.add("frame", drilled(block(-20, 20, -20, 20, -THICK, 0), 0j))
    bench.add("crank", drilled(block(-8, 38, -8, 8, 0, THICK), 0j).fuse(rod(30 + 0j, 3, THICK, 9)))
    bench.add("yoke", block(20, 40, -50, 50, 5, 9).cut(block(27, 33, -40, 40, 0, 20)))
    analysis = bench.analysis()
    cad.add_join(analysis, "ground", "yoke", "slider", along=(1, 0, 0))
    assert solved(analysis)["yoke.ax"][0] == pytest.approx(-0.03 * 20**2)


@pytest.mark.parametrize(
    ("arguments", "keywords", "said"),
    [
        (("crank", "nobody"), {}, "no part 'nobody'"),
        (("crank", "rod", "hinge"), {}, "Kind is 'hinge'"),
        (("crank", "rod", "gear"), {"teeth": "13"}, "two numbers above zero"),
        (("crank", "rod", "gear"), {"teeth": "0:3"}, "two numbers above zero"),
    ],
)
def test_a_bad_join_is_refused_and_leaves_nothing(arguments, keywords, said):
    analysis = solids.slider_crank("channel").analysis()
    before = [obj.Name for obj in analysis.Document.Objects]
    with pytest.raises(fk.InputError, match=said):
        cad.add_join(analysis, *arguments, **keywords)
    assert [obj.Name for obj in analysis.Document.Objects] == before


@pytest.mark.parametrize(
    ("arguments", "keywords", "said"),
    [
        (("crank", "crank", "pin"), {}, "on both sides"),
        (("ground", "slider", "slider"), {"along": (0, 0, 1)}, "leaves the plane"),
        (("crank", "rod", "gear"), {}, "no one link holds a pin of each"),
    ],
)
def test_a_join_that_cannot_be_is_refused_by_name(arguments, keywords, said):
    analysis = solids.slider_crank("channel").analysis()
    cad.add_join(analysis, *arguments, label="mine", **keywords)
    with pytest.raises(fk.InputError, match=f"'mine'.*{said}"):
        cad.mechanism(analysis)


def test_a_deleted_part_is_not_taken_for_the_ground():
    bench = solids.four_bar()
    analysis = bench.analysis()
    cad.add_join(analysis, "rocker", "coupler", "pin", label="mine")
    bench.document.removeObject(bench.parts["rocker"].Name)
    with pytest.raises(fk.InputError, match="'mine' is on a part that no longer exists"):
        cad.mechanism(analysis)


def test_joints_that_an_assembly_lacks_are_added():
    rig = documents.slider_crank(skip=("guide", "A"))
    analysis = rig.analysis()
    cad.add_join(analysis, "Base", "piston", "slider", along=(1, 0, 0))
    cad.add_join(analysis, "crank", "rod", "pin", at=(documents.PIN.real / 1e3, documents.PIN.imag / 1e3, 0))
    before = state_of(rig.document)
    assert_same_effort(analysis, slider_crank_reference())
    assert state_of(rig.document) == before


def test_a_gear_is_added_to_an_assembly(tmp_path):
    rig = documents.Rig()
    for label, at, teeth in (("pinion", 0j, 12), ("wheel", 42 + 0j, 30)):
        rig.pin(f"{label} pin", rig.base, rig.part(label, gear(at, teeth, 0)), at)
    assert "unmeshed_teeth" in [finding.kind for finding in understand(cad.new_analysis(rig.assembly)).findings]
    rig.document.removeObject("Analysis")
    options = ["--drive", "Base:pinion=20rad/s", "--join", "pinion", "wheel", "gear", "--positions", "3"]
    code, data, said = command("analyze", saved(rig, tmp_path), *options)
    assert code == 0, said
    assert data["columns"]["wheel.omega"][0] == pytest.approx(-8)


def test_an_assembly_is_grounded_welded_and_thinned_out():
    rig = documents.slider_crank()
    rig.document.removeObject(rig.grounding.Name)
    analysis = rig.analysis(speed=0, positions=1)
    cad.add_ground(analysis, "Base")
    assert len(cad.mechanism(analysis).links) == 3
    cad.add_leave_out(analysis, "piston")
    cad.add_join(analysis, "crank", "rod", "weld")
    masses = [STEEL * 50 * length for length in (60, 200)]
    arms = [documents.PIN.real / 2e3, (documents.PIN + documents.WRIST).real / 2e3]
    assert solved(analysis)["motor.effort"][0] == pytest.approx(G * np.dot(masses, arms))


def test_a_joint_of_an_assembly_is_locked_by_its_parts():
    analysis = documents.slider_crank(skip=("guide", "B")).analysis(locked=["crank:rod"])
    assert [joint.Label for joint in analysis.Locked] == ["A"]


def test_the_options_do_the_same(tmp_path):
    bench, expected = frameless_slider_crank()
    bench.add("marker", rod(SLIDER_CRANK["B"] + 5j, 0.5, -20, 20))
    options = "--join ground crank pin at=0,0,0 --join ground slider slider along=1,0,0 name=way --leave-out marker"
    options += " --drive ground:crank=20rad/s --gravity -y --positions 13"
    code, data, said = command("analyze", saved(bench, tmp_path), *options.split())
    assert code == 0, said
    assert data["columns"]["ground_crank.effort"] == pytest.approx(list(expected["motor.effort"]), abs=1e-9)
    assert "way.force" in data["columns"]


def test_released_document_keeps_its_corrections():
    """Wheels of 12 and 30 teeth, a belt that is crossed, and a block on a slope that hangs from nothing."""
    analysis = cad.open_document(ROOT / "tests" / "released" / "format_1_corrected.FCStd").Analysis
    result = cad.run(analysis)
    np.testing.assert_allclose(result["wheel.omega"], -20 * 12 / 30)
    np.testing.assert_allclose(result["pulley.omega"], 20 * 12 / 30 * 10 / 25)
    np.testing.assert_allclose(result["slope.effort"], 1000 * STEEL * G * 0.6, rtol=1e-9)
    assert "mesh.force" in result.units and "lamp.x" not in result.units


@pytest.mark.parametrize("add", [cad.add_leave_out, cad.add_ground])
def test_a_deleted_pick_does_not_fall_to_its_container(add):
    bench = solids.four_bar()
    lamp = bench.add("lamp", block(0, 10, 200, 210, 0, 10))
    machine = bench.document.addObject("App::Part", "Machine")
    machine.addObjects(list(bench.parts.values()))
    analysis = bench.analysis()
    add(analysis, (machine, f"{lamp.Name}.Face1"), label="Mine")
    assert_same_effort(analysis, solids.four_bar_reference())
    bench.document.removeObject(lamp.Name)
    with pytest.raises(fk.InputError, match="'Mine' is on a part that no longer exists"):
        cad.mechanism(analysis)


@pytest.mark.parametrize("element", ["Face7", "Solid2"])
def test_a_pick_on_a_numbered_solid_is_refused_once_the_numbers_shift(element):
    shapes, bench = [part.Shape for part in solids.four_bar().parts.values()], Bench()
    whole = bench.add("All", Part.Compound([block(0, 10, 200, 210, 0, 10), *shapes]))
    analysis = bench.analysis((whole, element), "All.Solid2:All.Solid3")
    assert_same_effort(analysis, solids.four_bar_reference())
    whole.Shape = Part.Compound([shape.translated(V(1, 0, 0)) for shape in shapes])
    with pytest.raises(fk.InputError, match=r"'Ground' is on a .* Pick it again"):
        cad.mechanism(analysis)


def test_a_picked_pin_that_has_left_the_other_part_is_doubted():
    bench = solids.four_bar()
    analysis, rocker = bench.analysis(), bench.parts["rocker"]
    cad.add_join(analysis, "ground", hole_of(rocker, FOUR_BAR["Q"]))
    cad.add_join(analysis, hole_of(rocker, FOUR_BAR["B"]), "coupler", "pin")
    assert "far_joint" not in [finding.kind for finding in cad.run(analysis).findings]
    rocker.Placement = documents.pose(FOUR_BAR["Q"], FOUR_BAR["B"] - 10, 0)
    assert "far_joint" in [finding.kind for finding in cad.run(analysis).findings]


def test_a_link_keeps_its_name_when_a_weight_on_it_grows():
    bench = solids.four_bar()
    bench.add("weight", block(0, 60, 200, 260, 0, 30))
    analysis = bench.analysis()
    cad.add_join(analysis, "weight", "crank", "weld")
    assert "crank" in [link.name for link in cad.mechanism(analysis).links]
