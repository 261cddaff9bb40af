"""Parts that a variable places, as Assembly4 does it."""

import math

import FreeCAD

import numpy as np
import plain_solids as solids
import pytest
from documents import V, command, saved, solved, state_of
from plain_solids import STEEL, THICK, Bench, G, block, drilled, strap, strap_mass

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


class Model(Bench):
    """As Assembly4 saves one: links in a container, to originals that are still in the file."""

    def __init__(self, **variables):
        super().__init__()
        self.model = self.document.addObject("App::Part", "Model")
        self.model.Type = "Assembly"
        self.variables = self.model.newObject("App::FeaturePython", "Variables")
        for name, value in variables.items():
            self.variables.addProperty("App::PropertyFloat", name)
            setattr(self.variables, name, value)

    def attach(self, label, shape, holder=None, x="0", z=0.0, angle="0", axis="0; 0; 1"):
        original = self.add(f"{label} original", shape)
        link = self.parts[label] = self.model.newObject("App::Link", label)
        link.LinkedObject = original
        link.addProperty("App::PropertyString", "AttachedTo")
        link.AttachedTo = f"{holder or 'Parent Assembly'}#LCS"
        offset = f"create(<<placement>>; create(<<vector>>; {x}; 0; {z}); "
        offset += f"create(<<rotation>>; create(<<vector>>; {axis}); {angle}))"
        link.setExpression("Placement", f"{holder}.Placement * {offset}" if holder else offset)
        return link


def slider_crank():
    model, turn = Model(Angle=math.degrees(1.0)), "Variables.Angle"
    lean = f"asin(40 * sin({turn}) / 120) / (1 deg)"
    model.attach("frame", block(-60, 260, -30, 30, -4, 0))
    model.attach("crank", strap(40), "frame", angle=turn)
    model.attach("rod", strap(120), "crank", x="40", z=THICK, angle=f"-{turn} - {lean}")
    model.attach("slider", block(-15, 15, -10, 10, 0, 4), "rod", x="120", z=-THICK, angle=lean)
    return model


@pytest.mark.parametrize("driven", ["Variables.Angle", "frame:crank", "ground_crank"])
def test_a_variable_shows_links_pins_and_sliders(driven):
    analysis = slider_crank().analysis(None, driven)
    before, wanted = state_of(analysis.Document), solids.slider_crank_reference(STEEL * 2400)["motor.effort"]
    np.testing.assert_allclose(solved(analysis)["motor.effort"], wanted, atol=1e-6 * np.abs(wanted).max())
    assert state_of(analysis.Document) == before
    assert not understand(analysis).reading.left_over


def test_the_command_finds_the_variable(tmp_path):
    path = saved(recomputed(slider_crank()), tmp_path)
    code, data, said = command("inspect", path)
    assert (code, data["dof"], data["drivable"]) == (0, 1, ["Variables.Angle"]), said
    assert command("analyze", path, "--drive", "Variables.Angle=60rpm")[0] == 0


def recomputed(model):
    model.document.recompute()
    return model


def test_parts_that_move_as_one_are_one_link():
    model = Model(Angle=0.0)
    model.attach("crank", strap(100), angle="Variables.Angle")
    model.attach("weight", block(-5, 5, -5, 5, 0, 10), "crank", x="80", z=THICK)
    analysis = model.analysis(None, "Variables.Angle", 0, positions=1)
    assert solved(analysis)["motor.effort"][0] == pytest.approx(G * (strap_mass(100) * 0.05 + STEEL * 1000 * 0.08))


@pytest.mark.parametrize(("formula", "omega"), [("-0.4 * Variables.Angle", -8), ("2 * Variables.Angle + 30", 40)])
def test_angles_in_step_are_gears_or_a_belt(formula, omega):
    model = Model(Angle=10.0)
    model.attach("crank", strap(20), angle="Variables.Angle")
    model.attach("arm", strap(30), x="100", angle=formula)
    analysis = model.analysis(None, "Variables.Angle", gravity="none")
    cad.add_torque(analysis, "arm", "1 N*m")
    result = cad.run(analysis)
    assert (result["arm.omega"][0], result["motor.effort"][0]) == pytest.approx((omega, -omega / 20))
    assert "assumed_tie" in [finding.kind for finding in result.findings]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_shift_in_step_with_an_angle_is_a_rack(sign):
    model = Model(Angle=10.0)
    model.attach("crank", strap(20), angle="Variables.Angle")
    model.attach("rack", block(-50, 50, -60, -50, 0, 4), x=f"{sign * 0.5} * Variables.Angle")
    result = solved(model.analysis(None, "Variables.Angle", travel="90 deg"))
    assert result["rack.vx"][0] == pytest.approx(sign * 0.5e-3 * math.degrees(20))


def test_a_tie_that_no_joint_makes_is_refused_by_name():
    model = Model(Angle=10.0)
    model.attach("crank", strap(20), angle="Variables.Angle")
    model.attach("lever", strap(30), x="100", angle="20 * sin(Variables.Angle)")
    with pytest.raises(fk.InputError, match=r"expressions on 'Variables\.Angle' tie the links"):
        cad.mechanism(model.analysis(None, "Variables.Angle"))


def arm(second_axis):
    model = Model(Shoulder=0.0, Elbow=0.0)
    model.attach("upper", strap(100), angle="Variables.Shoulder")
    model.attach("fore", strap(60), "upper", x="100", z=THICK, angle="Variables.Elbow", axis=second_axis)
    return model


def test_two_variables_are_two_freedoms():
    analysis = arm("0; 0; 1").analysis(None, "Variables.Shoulder", 0, positions=1)
    cad.add_driver(analysis, "Variables.Elbow", 0, title="elbow")
    result = solved(analysis)
    assert result["elbow.effort"][0] == pytest.approx(G * strap_mass(60) * 0.03)
    assert result["motor.effort"][0] == pytest.approx(G * (strap_mass(100) * 0.05 + strap_mass(60) * 0.13))


def test_a_spatial_model_is_refused_as_spatial_and_the_advice_works(tmp_path):
    path = saved(recomputed(arm("0; 1; 0")), tmp_path)
    code, _, said = command("inspect", path)
    assert code == 2 and "spatial" in said and "Drive only the variables" in said
    assert command("analyze", path, "--drive", "Variables.Shoulder=1rpm")[0] == 0


@pytest.mark.parametrize("pins", [True, False])
def test_a_cell_that_poses_only_the_crank_does_not_ground_the_rest(pins):
    bench = solids.four_bar(pins)
    sheet = bench.document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", f"={math.degrees(1.0)!r} deg")
    sheet.setAlias("A1", "pose")
    bench.parts["crank"].setExpression(".Placement.Rotation.Angle", "Sheet.pose")
    analysis = bench.analysis()
    assert len(cad.mechanism(analysis).links) == 3
    cad.edit(analysis.Document.getObject("Driver"), joint="Sheet.pose")
    with pytest.raises(fk.InputError, match=r"pulls .* apart"):
        cad.mechanism(analysis)


def test_plain_solids_that_a_cell_turns():
    bench = Bench()
    sheet = bench.document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "30")
    sheet.setAlias("A1", "pose")
    bench.add("frame", drilled(block(-20, 20, -20, 20, -THICK, 0), 0j))
    bench.add("crank", strap(100), FreeCAD.Placement(V(), V(0, 0, 1), 5)).setExpression(
        ".Placement.Rotation.Angle", "Sheet.pose"
    )
    analysis = bench.analysis(None, None, positions=1)
    assert understand(analysis).suggestions == ["Sheet.pose"]
    cad.add_driver(analysis, "Sheet.pose", 0, title="motor")
    assert solved(analysis)["motor.effort"][0] == pytest.approx(G * strap_mass(100) * 0.05 * math.cos(math.pi / 6))


def test_a_size_among_the_variables_is_no_motion():
    model, turn = Model(Angle=math.degrees(1.0), Radius=40.0), "Variables.Angle"
    lean = f"asin(Variables.Radius * sin({turn}) / 120) / (1 deg)"
    model.attach("frame", block(-60, 260, -30, 30, -4, 0))
    model.attach("crank", strap(40), "frame", angle=turn)
    model.attach("rod", strap(120), "crank", x="Variables.Radius", z=THICK, angle=f"-{turn} - {lean}")
    model.attach("slider", block(-15, 15, -10, 10, 0, 4), "rod", x="120", z=-THICK, angle=lean)
    wanted = solids.slider_crank_reference(STEEL * 2400)["motor.effort"]
    effort = solved(model.analysis(None, "frame:crank"))["motor.effort"]
    np.testing.assert_allclose(effort, wanted, atol=1e-6 * np.abs(wanted).max())
