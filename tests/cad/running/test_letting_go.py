"""Documents whose mechanisms are let go, or left to settle."""

import cmath
import math
from dataclasses import replace

import FreeCAD

import numpy as np
import Part
import plain_solids
import pytest
import Sketcher
from documents import Rig, box, frame, pendulum, solved
from mechanisms import CASES, EXAMPLES, ROOT
from pushed_slider import texts
from scipy.integrate import solve_ivp
from sketches import drawing

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad import examples

G, STEEL = 9.80665, 7850.0
RELEASED = ROOT / "tests" / "released"
BOX_GYRATION = (0.1**2 + 0.01**2) / 12 + 0.05**2  # squared, of the pendulum about its pin


def swing(time, gain, angle=0.0, speed=0.0):
    """How far a pendulum turns, from an angle above level. `gain` is its acceleration when it is level."""
    slopes = lambda _, state: [state[1], -gain * math.cos(angle + state[0])]  # noqa: E731
    return solve_ivp(slopes, (0, time[-1]), [0, speed], "DOP853", time, rtol=1e-11, atol=1e-12).y[0]


def let_go(source, **settings):
    usual = {"gravity": "-y", "density": STEEL, "mode": "free", "duration": "0.3 s", "positions": 7}
    return cad.new_analysis(source, **usual | settings)


def test_assembly_swings_from_a_first_speed_that_follows_renaming():
    rig = pendulum()
    analysis = let_go(rig.assembly, speeds={"O": 3})
    rig.document.getObjectsByLabel("O")[0].Label = "Hinge"
    result = cad.run(analysis)
    assert analysis.Speeds == ["Hinge = 3.0 rad/s"] and analysis.Status == "Up to date"
    assert result["Hinge.position"] == pytest.approx(swing(result["time"], G * 0.05 / BOX_GYRATION, speed=3), abs=1e-6)


@pytest.mark.parametrize(
    ("line", "said"), [("O = 3", "unit"), ("O = 3 mm/s", "mm/s"), ("3 rpm", "Give a joint"), ("X = 3 rpm", "no joint")]
)
def test_bad_first_speed_is_refused_only_where_it_counts(line, said):
    analysis = let_go(pendulum().assembly, speeds=[line])
    with pytest.raises(fk.InputError, match=said):
        cad.run(analysis)
    cad.edit(analysis, mode="rest", duration=0, positions=0)
    result = cad.run(analysis)
    assert result["O.position"][0] == pytest.approx(-math.pi / 2)
    assert result["frequency_1"][0] == pytest.approx(math.sqrt(G * 0.05 / BOX_GYRATION) / math.tau, rel=1e-5)


def test_plain_solids_fall_with_no_driver():
    document = plain_solids.four_bar().document
    analysis = let_go(document, duration="0.05 s")
    cad.add_ground(analysis, "frame")
    result = cad.run(analysis)
    still = plain_solids.four_bar_reference().mechanism
    settings = fk.Settings(mode="free", duration=0.05, positions=7)
    expected = fk.analyze(
        fk.Mechanism(points=still.points, links=still.links, joints=still.joints, gravity=(0, -G), settings=settings)
    )
    assert result["crank.rotation"] == pytest.approx(expected["crank.rotation"], abs=1e-6)


def test_sketch_lets_its_angle_go_and_names_the_one_that_it_keeps():
    elbow = cmath.rect(100, -0.4)
    drawn = drawing(O=0, A=elbow, B=elbow + cmath.rect(80, 0.5))
    upper, lower = drawn.line("O", "A", "upper"), drawn.line("A", "B", "lower")
    drawn.ground("O")
    drawn.angle(upper, "shoulder")
    bend = drawn.sketch.addConstraint(Sketcher.Constraint("Angle", upper, 1, lower, 1, 0.9))
    drawn.sketch.renameConstraint(bend, "bend")
    drawn.sketch.Document.recompute()
    analysis = let_go(drawn.sketch, positions=1)
    findings = {finding.kind: finding for finding in cad.run(analysis).findings}
    assert "is let go" in findings["guessed_driver"].text and len(findings["kept_dimension"].about) == 1
    drawn.sketch.setDriving(bend if "bend" in findings["kept_dimension"].text else bend - 1, False)
    drawn.sketch.Document.recompute()
    cad.edit(analysis, mode="rest", duration=0)
    result = cad.run(analysis)
    assert "kept_dimension" not in [finding.kind for finding in result.findings]
    turns = [result[f"{link.name}.rotation"][0] for link in result.mechanism.links]
    assert sorted(turns) == pytest.approx([-math.pi / 2 - 0.5, -math.pi / 2 + 0.4], abs=1e-6)


def with_wheel():
    """A pendulum, and beside it a balanced disc."""
    rig = pendulum()
    wheel = rig.part("wheel", Part.makeCylinder(40, 10), frame(300))
    rig.joint_at("Revolute", "W", rig.base, wheel, frame(300))
    rig.document.recompute()
    return let_go(rig.assembly), wheel, STEEL * math.pi * 0.04**4 * 0.01 / 2


def test_wheel_is_held_until_something_turns_it():
    analysis, wheel, inertia = with_wheel()
    assert "spinning" in [finding.kind for finding in cad.run(analysis).findings]
    torque = cad.add_torque(analysis, wheel, "0.01 N*m")
    result = cad.run(analysis)
    assert result["W.velocity"] == pytest.approx(0.01 / inertia * result["time"], rel=1e-6)
    assert "spinning" not in [finding.kind for finding in result.findings]
    cad.edit(torque, suppressed=True)
    cad.edit(analysis, speeds={"W": "60 rpm"})
    assert solved(analysis)["W.position"][-1] == pytest.approx(0.3 * math.tau)


def test_earlier_document_gains_the_modes_and_stays_up_to_date():
    document = FreeCAD.openDocument(str(RELEASED / "format_1_assembly.FCStd"))
    analysis = document.Analysis
    assert analysis.getEnumerationsOfProperty("Mode") == ["dynamic", "static", "free", "rest"]
    assert analysis.Status == "Up to date" and "Touched" not in analysis.State
    cad.edit(analysis, mode="free")


FILES = [*sorted((CASES / "free").glob("*.toml")), RELEASED / "format_1_free.toml", EXAMPLES / "falling_lid.toml"]


@pytest.mark.parametrize("path", [path for path in FILES if "expected" not in path.name], ids=lambda path: path.stem)
def test_imported_file_keeps_its_free_motion(path, tmp_path):
    mechanism = fk.load(path)
    fk.save(cad.mechanism(cad.import_mechanism(FreeCAD.newDocument(), mechanism)), tmp_path / "again.toml")
    again = fk.load(tmp_path / "again.toml")
    assert again.settings == mechanism.settings
    expected, result = fk.analyze(mechanism), fk.analyze(again)
    for joint in mechanism.joints:
        assert result[f"{joint.name}.position"] == pytest.approx(expected[f"{joint.name}.position"], abs=1e-6)
    assert [each.rebound for each in result.impacts] == pytest.approx([each.rebound for each in expected.impacts])


def test_lid_of_the_examples_slams_as_its_energy_says():
    result = cad.run(examples.falling_lid())
    gyration = (0.3**2 + 0.004**2) / 12 + 0.15**2
    speed = math.sqrt(2 * G * 0.15 * math.sin(math.radians(80)) / gyration)
    assert [abs(each.speed) for each in result.impacts[:2]] == pytest.approx([speed, 0.3 * speed], rel=1e-6)
    assert result["Hinge.position"][-1] == pytest.approx(math.radians(-80))


def slope(degrees=30):
    rig, turn = Rig(), math.radians(degrees)
    block = rig.part("block", box(20), frame(0j))
    down = FreeCAD.Vector(math.cos(turn), -math.sin(turn), 0)
    guide = rig.joint_at("Slider", "guide", rig.base, block, frame(0j, down))
    rig.document.recompute()
    return let_go(rig.assembly), guide


def test_block_slides_down_to_the_assemblys_own_limit_and_rebounds():
    analysis, guide = slope()
    cad.add_friction(analysis, "guide", 0.2)
    gain = G * (0.5 - 0.2 * math.sqrt(0.75))
    result = solved(analysis)
    assert np.abs(result["guide.position"]) == pytest.approx(gain * result["time"] ** 2 / 2, abs=1e-8)
    stop = cad.add_stop(analysis, "guide", restitution=0.5)
    with pytest.raises(fk.InputError, match="has no limits"):
        cad.run(analysis)
    guide.EnableLengthMin = guide.EnableLengthMax = True
    guide.LengthMin, guide.LengthMax = -50, 50
    first = cad.run(analysis).impacts[0]
    assert (abs(first.speed), abs(first.rebound)) == pytest.approx(np.array([1, 0.5]) * math.sqrt(0.1 * gain))
    cad.edit(stop, lower="-20 mm", upper=0.02)
    assert abs(solved(analysis).impacts[0].speed) == pytest.approx(math.sqrt(0.04 * gain))


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"lower": "5 deg"}, "between its limits"),
        ({"upper": 1, "restitution": 2}, "0 to 1"),
        ({"upper": "5 mm"}, "turns"),
    ],
)
def test_bad_stop_is_refused(values, said):
    analysis = let_go(pendulum().assembly)
    cad.add_stop(analysis, "O", **values)
    with pytest.raises(fk.InputError, match=said):
        cad.run(analysis)


def test_imported_cylinder_keeps_its_restitution():
    hatch = fk.load(EXAMPLES / "hatch.toml")
    bouncing = {"limits": (-0.1, 0.2), "restitution": 0.4}
    joints = [replace(each, **bouncing) if isinstance(each, fk.Cylinder) else each for each in hatch.joints]
    again = cad.mechanism(cad.import_mechanism(FreeCAD.newDocument(), replace(hatch, joints=joints)))
    (ram,) = (each for each in again.joints if isinstance(each, fk.Cylinder))
    assert (*ram.limits, ram.restitution) == pytest.approx((-0.1, 0.2, 0.4))


def test_released_document_keeps_its_stop_and_first_speed():
    analysis = FreeCAD.openDocument(str(RELEASED / "format_1_let_go.FCStd")).Analysis
    analysis.touch()
    analysis.AutoUpdate = False
    analysis.Document.recompute()
    assert analysis.Status == "Up to date"
    first = solved(analysis).impacts[0]
    speed = math.sqrt(2**2 + 2 * G * 0.05 * 0.5 / BOX_GYRATION)
    assert (abs(first.speed), abs(first.rebound)) == pytest.approx((speed, 0.4 * speed))


def test_speeds_at_the_end_of_a_row_say_which_they_are():
    rig = pendulum()
    rig.document.recompute()
    analysis = cad.new_analysis(rig.assembly, gravity="-y", mode="free", duration=0.2, positions=5)
    cad.add_stop(analysis, "O", lower="-30 deg", restitution=0.5)
    cad.run(analysis)
    speed = math.sqrt(G * 0.05 / BOX_GYRATION) * 30 / math.pi
    assert any(
        text.endswith(f"Speed: {speed:.5g} rpm; Rebound: {speed / 2:.5g} rpm)") for text in texts(analysis.Summary)
    )
