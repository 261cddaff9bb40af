"""Ground, Leave out and Join on a sketch. Each effort is that of virtual work."""

import cmath

import numpy as np
import pytest
from documents import command, sketch_analysis, sketch_slider_crank, slider_crank_reference, state_of
from mechanisms import ROOT, assert_close
from sketches import (
    PER_MM,
    TURNS,
    A,
    B,
    analysis_of,
    bodies,
    circle,
    drawing,
    findings,
    four_bar,
    held,
    holding,
    masses,
    names,
    weight,
)

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


def joints(analysis):
    return {joint.name: (type(joint).__name__, *joint.links) for joint in cad.mechanism(analysis).joints}


def four_bar_torque():
    return holding(analysis_of(four_bar()))


def double_pendulum():
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), B=cmath.rect(30, 0.4) + cmath.rect(50, 0.9))
    drawn.line("O", "A", "upper")
    drawn.line("A", "B", "lower")
    drawn.ground("O")
    drawn.angle(0, "angle")
    return drawn


def test_welded_links_are_one_and_a_load_stays_on_its_line():
    drawn = double_pendulum()
    analysis = analysis_of(drawn)
    cad.add_force(analysis, "lower", "2 N", angle="-90 deg")
    cad.add_join(analysis, (drawn.sketch, "Edge1"), (drawn.sketch, "Edge2"), "weld")
    before = state_of(drawn.sketch.Document)
    reach = 0.03 * np.cos(0.4 + TURNS) + 0.025 * np.cos(0.9 + TURNS)
    assert_close(holding(analysis), held(30, 0.4 + TURNS) + (weight(50) + 2) * reach, 1e-7)
    assert names(understand(analysis)) == ["upper"] and state_of(drawn.sketch.Document) == before


def test_click_on_a_pin_means_both_its_links():
    drawn = double_pendulum()
    analysis = analysis_of(drawn)
    cad.add_join(analysis, (drawn.sketch, "Vertex2"), (drawn.sketch, "Vertex2"), "weld")
    assert masses(understand(analysis)) == pytest.approx([PER_MM * 80])


def test_weld_of_two_links_on_one_pivot_leaves_one_pin():
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), B=cmath.rect(50, 2))
    drawn.line("O", "B")
    drawn.line("O", "A")
    drawn.ground("O")
    drawn.angle(1, "angle")
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Line1", "Line2", "weld")
    assert len(joints(analysis)) == 1
    assert_close(holding(analysis), held(30, 0.4 + TURNS) + held(50, 2 + TURNS), 1e-7)


def test_grounded_link_stands_still_and_its_driver_is_refused():
    analysis = analysis_of(double_pendulum())
    cad.add_ground(analysis, "upper")
    with pytest.raises(fk.InputError, match="joint that the corrections leave.* by name: 'A'"):
        cad.mechanism(analysis)
    cad.edit(analysis.Group[0], joint="A")
    assert_close(holding(analysis), held(50, 0.9 + TURNS), 1e-7)


def floating_four_bar():
    drawn = drawing(O=0, A=A, B=B, C=100)
    for ends in (("O", "A", "crank"), ("A", "B", "coupler"), ("C", "B", "rocker"), ("O", "C", "frame")):
        drawn.line(*ends)
    return drawn


@pytest.mark.parametrize("hold", ["nothing", "a pin"])
def test_line_grounds_a_sketch_that_floats(hold):
    drawn = floating_four_bar()
    drawn.angle(0, "angle", against=3)
    if hold == "a pin":
        drawn.ground("C")
    analysis = analysis_of(drawn)
    cad.add_ground(analysis, "frame")
    assert_close(holding(analysis), four_bar_torque(), 1e-6)


def test_pins_to_the_ground_hold_a_sketch_that_floats():
    drawn = drawing(O=0, A=A, B=B, C=100)
    for ends in ("OA", "AB", "CB"):
        drawn.line(*ends)
    analysis = cad.new_analysis(drawn.sketch, gravity="-y", mode="static", travel=0.5, positions=5, density=7850)
    drawn.sketch.Document.recompute()
    cad.add_join(analysis, "Line1.start", "ground", title="O")
    cad.add_join(analysis, "ground", "Line3", "pin", at=(0.1, 0, 0))
    cad.add_driver(analysis, "O", 1, title="motor")
    assert_close(holding(analysis), four_bar_torque(), 1e-6)


def test_joint_is_taken_away_and_what_falls_off_is_named():
    analysis = analysis_of(four_bar())
    cad.add_join(analysis, "coupler", "rocker", "none")
    assert understand(analysis).reading.mobility().freedoms == 3
    cad.add_join(analysis, "crank", "coupler", "none")
    cad.add_join(analysis, "rocker", "ground", "none")
    assert findings(understand(analysis), "parts_left_out")[0].about == ("coupler", "rocker")
    assert_close(holding(analysis), held(30, cmath.phase(A) + TURNS), 1e-7)


def test_pin_that_replaces_the_driven_one_keeps_its_name_and_its_sense():
    drawn = drawing(O=0, A=cmath.rect(30, 0.4))
    drawn.line("O", "A")
    drawn.ground("O")
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Line1.end", "ground", "pin")
    assert list(joints(analysis)) == ["O"]
    assert_close(holding(analysis), -held(30, 0.4 + TURNS), 1e-7)


def test_slot_is_given_by_a_point_and_a_direction():
    drawn, crank = sketch_slider_crank()
    drawn.angle(crank, "angle")
    expected = holding(analysis_of(drawn))
    drawn.sketch.delConstraint([each.Name for each in drawn.sketch.Constraints].index("guide"))
    for sides in (("ground", "Line2.end"), ("Line2.end", "ground")):
        analysis = analysis_of(drawn)
        cad.add_join(analysis, *sides, along=(1, 0, 0))
        assert joints(analysis)["ground_rod"] == ("Slot", "ground", "rod")
        assert_close(holding(analysis), expected, 1e-7)


@pytest.mark.parametrize("is_drawn", [False, True])
def test_mass_on_the_point_of_a_given_slot_is_a_block(is_drawn):
    drawn, crank = sketch_slider_crank()
    if not is_drawn:
        drawn.sketch.delConstraint([each.Name for each in drawn.sketch.Constraints].index("guide"))
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"))
    cad.add_join(analysis, "ground", "Line2.end", "slot", along=(1, 0, 0))
    cad.add_link_properties(analysis, "Line2.end", mass=7850e-9 * 20**3)
    assert_close(holding(analysis), slider_crank_reference(slender=True)["motor.effort"], 1e-7)


def test_slot_along_a_picked_line():
    tip = cmath.rect(30, 0.4)
    drawn = drawing(O=0, A=tip, C=-60j, D=-60j + 2 * (tip + 60j))
    for ends in ("OA", "CD"):
        drawn.line(*ends)
    drawn.ground("O", "C")
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn)
    cad.add_join(analysis, (drawn.sketch, "Vertex2"), (drawn.sketch, "Edge2"))
    pin = 30 * np.exp(1j * (0.4 + TURNS))
    ratio = (pin / (pin + 60j)).real
    expected = held(30, 0.4 + TURNS) + ratio * held(2 * abs(tip + 60j), np.angle(pin + 60j))
    assert_close(holding(analysis), expected, 1e-7)


def test_slider_and_parallel():
    drawn = double_pendulum()
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "lower", "ground", "parallel")
    assert_close(holding(analysis), held(30, 0.4 + TURNS) + weight(50) * 0.03 * np.cos(0.4 + TURNS), 1e-7)
    analysis = cad.new_analysis(drawn.sketch, gravity="-y", mode="static", density=7850)
    cad.add_join(analysis, "upper", "lower", "weld")
    cad.add_join(analysis, "ground", "lower", "slider", title="rail")
    cad.add_driver(analysis, "rail", "1 mm/s", title="motor")
    cad.edit(analysis, travel="5 mm")
    assert_close(holding(analysis), weight(80) * np.sin(0.9), 1e-7)


def test_left_out_line_is_not_weighed_and_follows_edits():
    drawn = four_bar(P=A + 40j, X=-50, Y=-50 + 9j)
    drawn.line("X", "Y", length=False, construction=True)
    drawn.line("A", "P", "pointer")
    analysis = analysis_of(drawn)
    item = cad.add_leave_out(analysis, "pointer")
    drawn.sketch.delGeometry(3)
    drawn.sketch.Document.recompute()
    assert findings(understand(analysis), "switched_off")[0].about == ("Line4",)
    assert_close(holding(analysis), four_bar_torque(), 1e-7)
    drawn.sketch.delGeometry(3)
    with pytest.raises(fk.InputError, match=f"'{item.Label}' is on something that has been deleted"):
        cad.mechanism(analysis)


def test_link_of_a_further_sketch_is_left_out_by_its_name():
    drawn = four_bar()
    other = drawing(drawn.sketch.Document, B=B, D=B + 40)
    other.line("B", "D")
    other.sketch.addExternal("Sketch", "Edge2")
    other.constrain("Coincident", 0, 1, -3, 2)
    for name in ("Sketch001_Line1", "Sketch001.Line1", "Sketch001"):
        analysis = analysis_of(drawn)
        assert len(names(understand(analysis))) == 4
        cad.add_leave_out(analysis, name)
        assert names(understand(analysis)) == ["crank", "coupler", "rocker"]


@pytest.mark.parametrize(
    ("call", "arguments", "message"),
    [
        (cad.add_leave_out, ["Line9"], "has no 'Line9'"),
        (cad.add_leave_out, ["Sketch"], "which is what is analysed"),
        (cad.add_ground, ["Line9"], "has no 'Line9'"),
        (cad.add_ground, ["Sketch"], "the whole of 'Sketch'"),
        (cad.add_join, ["crank", "Line1", "pin"], "'crank' on both sides"),
        (cad.add_join, ["crank", "rocker", "none"], "but they have none"),
        (cad.add_join, ["crank", "rocker", "pin"], "nothing shows where"),
        (cad.add_join, ["crank", "rocker"], "shows no joint"),
        (cad.add_join, ["Line1.end", "Line3.end", "pin"], "90 mm apart"),
        (cad.add_join, ["crank", "rocker", "gear"], "Give them, as in teeth="),
        (cad.add_join, ["crank", "rocker", "rack"], "Give the rack a slider"),
    ],
)
def test_corrections_that_make_no_sense_are_refused(call, arguments, message):
    analysis = analysis_of(four_bar())
    item = call(analysis, *arguments)
    with pytest.raises(fk.InputError, match=message) as refused:
        cad.mechanism(analysis)
    assert item.Label in str(refused.value)


def test_links_of_an_imported_file_are_corrected_too():
    analysis = cad.open_document(ROOT / "tests" / "released" / "format_1_imported.FCStd").Analysis
    before = {body.name: body for body in bodies(understand(analysis))}
    for label in ("feed", "wag", "cut", "wind", "brake", "coil", "hair"):
        analysis.Document.removeObject(analysis.Document.getObjectsByLabel(label)[0].Name)
    cad.add_join(analysis, "table", "flap", "weld")
    cad.add_leave_out(analysis, "tray")
    cad.add_join(analysis, "rack", "pulley", "none")
    assert list(joints(analysis)) == ["O", "C", "P", "mesh", "belt", "bed", "rail"]
    table = bodies(understand(analysis))[-1]
    parts = before["table"], before["flap"]
    assert table.mass == pytest.approx(sum(part.mass for part in parts))
    assert table.mass * table.center == pytest.approx(sum(part.mass * part.center for part in parts))
    about_origin = [part.inertia + part.mass * abs(part.center) ** 2 for part in (table, *parts)]
    assert about_origin[0] == pytest.approx(sum(about_origin[1:]))


def test_force_on_a_circle_acts_at_its_centre():
    drawn = drawing(O=0, A=cmath.rect(30, 0.4))
    drawn.sketch.toggleConstruction(circle(drawn, cmath.rect(30, 0.4), 5, (drawn.line("O", "A"), 2)))
    drawn.ground("O")
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn)
    cad.add_force(analysis, "Circle2", "2 N", angle="-90 deg")
    assert_close(holding(analysis), held(30, 0.4 + TURNS) + 0.06 * np.cos(0.4 + TURNS), 1e-7)


def test_options(tmp_path):
    path = tmp_path / "arm.FCStd"
    double_pendulum().sketch.Document.saveAs(str(path))
    usual = "analyze", path, "--gravity=-y", "--static", "--positions=1", "--density=7850kg/m^3"
    lower = held(50, 0.9)
    for options, expected in {
        "--join upper lower weld --drive O=1rpm": held(30, 0.4) + weight(50) * 0.03 * np.cos(0.4) + lower,
        "--ground upper --drive ground:lower=1rpm": lower,
        "--leave-out Line2 --drive Sketch.Constraints.angle=1rpm": held(30, 0.4),
    }.items():
        code, data, said = command(*usual, *options.split())
        assert code == 0, said
        efforts = [column[0] for name, column in data["columns"].items() if name.endswith(".effort")]
        assert efforts == pytest.approx([expected])
