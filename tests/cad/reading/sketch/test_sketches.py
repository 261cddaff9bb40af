"""Each kind of sketch, and of driver for one."""

import math

import FreeCAD

import numpy as np
import Part
import pytest
from documents import (
    PIN,
    ROD,
    WRIST,
    LinkageSketch,
    V,
    box,
    pose,
    sketch_analysis,
    sketch_slider_crank,
    slider_crank,
    slider_crank_reference,
    solved,
    warnings_of,
)
from mechanisms import assert_close, case, changed

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


def assert_is_the_slider_crank(analysis, piston="Line2.end"):
    cad.add_link_properties(analysis, piston, mass=7850 * 8e-6)
    assert_close(solved(analysis)["motor.effort"], slider_crank_reference(slender=True)["motor.effort"], 1e-7)


def test_one_slider_crank_as_a_sketch_an_assembly_and_a_file(tmp_path):
    drawn, crank = sketch_slider_crank()
    sketched, assembled = sketch_analysis(drawn, drawn.angle(crank, "angle")), slider_crank().analysis()
    cad.add_link_properties(sketched, "Line2.end", mass=7850 * 8e-6)
    for name, length in (("crank", 0.06), ("rod", 0.2)):  # a line has no height, where a box has
        cad.add_link_properties(sketched, name, inertia=7850 * 50e-6 * length * (length**2 + 0.01**2) / 12)
    for analysis in (sketched, assembled):
        cad.add_resistance(analysis, "guide", "500 N")
        cad.add_friction(analysis, "guide", 0.1)
    (tmp_path / "m.toml").write_text(f"""
        format = 1
        length_unit = "mm"
        gravity = {{ magnitude = "1 g", angle = "-90 deg" }}
        points = {{ O = [0, 0], A = [{PIN.real}, {PIN.imag}], B = [{WRIST.real}, 0] }}
        drivers.motor = {{ joint = "O", speed = "20 rad/s" }}
        loads.work = {{ type = "resistance", joint = "guide", magnitude = "500 N" }}
        analysis.positions = 13
        [links]
        crank = {{ points = ["O", "A"], mass = "23.55 g", inertia = "7.26125 kg*mm^2" }}
        rod = {{ points = ["A", "B"], mass = "78.5 g", inertia = "262.320833333333 kg*mm^2" }}
        piston = {{ points = ["B"], mass = "62.8 g" }}
        [joints]
        O = {{ type = "pin", links = ["ground", "crank"], at = "O" }}
        A = {{ type = "pin", links = ["crank", "rod"], at = "A" }}
        guide_pin = {{ type = "pin", links = ["rod", "piston"], at = "B" }}
        guide = {{ type = "slider", links = ["ground", "piston"], at = "B", angle = "0 deg", friction = 0.1 }}
    """)
    filed, sketched, assembled = fk.analyze(fk.load(tmp_path / "m.toml")), solved(sketched), solved(assembled)
    for column in ("motor.effort", "O.fx", "O.fy", "A.fx", "A.fy", "guide.fx", "guide.fy", "guide_pin.force"):
        assert_close(sketched[column], filed[column])
        assert_close(assembled[column.replace("guide_pin", "B")], filed[column])


@pytest.mark.parametrize("how", ["index", "variable", "radians", "cell", "dragged", "reference", "reversed"])
def test_drivers_of_every_kind(how):
    drawn, crank = sketch_slider_crank()
    document, speed, driven = drawn.sketch.Document, "20 rad/s", "O"
    if how == "reversed":
        drawn.constrain("Angle", crank, -2, math.radians(40), name="angle")
        driven, speed = "Sketch.Constraints.angle", "-20 rad/s"
    elif how != "dragged":
        drawn.angle(crank, "angle")
        driven = f"Sketch.Constraints[{drawn.sketch.ConstraintCount - 1}]"
    if how in ("variable", "radians"):
        holder = document.addObject("App::VarSet", "Variables")
        holder.addProperty("App::PropertyFloat", "Turn")
        holder.Turn, driven = 410 if how == "variable" else math.radians(50), "Variables.Turn"
        drawn.sketch.setExpression("Constraints.angle", driven + " * 1 rad" * (how == "radians"))
    elif how == "cell":
        sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
        sheet.Label = "My values"
        sheet.set("B2", "=50 deg")
        sheet.setAlias("B2", "turn")
        drawn.sketch.setExpression("Constraints.angle", driven := "<<My values>>.turn")
    elif how == "reference":
        drawn.sketch.setDriving(drawn.sketch.ConstraintCount - 1, False)
    assert_is_the_slider_crank(sketch_analysis(drawn, driven, speed))


def test_sketch_on_another_plane_inside_a_body():
    drawn, crank = sketch_slider_crank()
    drawn.sketch.Document.addObject("PartDesign::Body", "Body").addObject(drawn.sketch)
    drawn.sketch.Document.Body.Placement = FreeCAD.Placement(V(9, 8, 7), FreeCAD.Rotation(V(1, 0, 0), 90))
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"), gravity="-z")
    assert_is_the_slider_crank(analysis)
    analysis.Document.recompute()
    assert analysis.isValid()


def test_piston_drawn_as_a_line_and_driven_by_its_position():
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": PIN, "B": WRIST, "E": WRIST + 30})
    for ends in (("O", "A", "crank"), ("A", "B", "rod"), ("B", "E", "piston")):
        drawn.line(*ends)
    drawn.ground("O")
    drawn.on_line("B", -1, "guide")
    drawn.constrain("Horizontal", 2)
    drawn.constrain("DistanceX", 2, 1, WRIST.real, name="stroke")
    result = solved(sketch_analysis(drawn, "Sketch.Constraints.stroke", "-10 mm/s", travel="20 mm"))
    assert isinstance(result.mechanism.joints[-1], fk.Slider)
    assert_close(result["piston.vx"], -0.01)


def test_cylinder_is_a_line_whose_length_is_the_driver():
    boom = case("boom")
    drawn = LinkageSketch(FreeCAD.newDocument(), {name: 1000 * complex(*point) for name, point in boom.points.items()})
    line, _ = drawn.line("O", "T", "boom"), drawn.line("K", "R", "cylinder")
    drawn.ground("O", "K")
    drawn.on_line("R", line, at_distance_from="O")
    analysis = sketch_analysis(
        drawn, "Sketch.Constraints.cylinder", "80 mm/s", travel="240 mm", positions=9, gravity="none", mode="static"
    )
    cad.add_force(analysis, "Line1.end", "5 kN")
    assert_close(
        solved(analysis)["motor.effort"],
        fk.analyze(changed(boom, gravity=(0, 0), mode="static"))["cylinder.effort"],
        1e-7,
    )


def four_bar(points=None):
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 30j, "B": 80 + 60j, "C": 100 + 0j} | (points or {}))
    return drawn, [drawn.line(*ends) for ends in (("O", "A", "crank"), ("A", "B", "coupler"), ("C", "B", "rocker"))]


def four_bar_reference():
    lengths = {"ground": 0.1, "crank": 0.03, "coupler": abs(80 + 30j) / 1000, "rocker": abs(20 + 60j) / 1000}
    built = fk.four_bar(
        **lengths,
        angle=math.pi / 2,
        masses=[0.3925 * lengths[n] for n in ("crank", "coupler", "rocker")],
        speed=20,
        positions=13,
    )
    return fk.analyze(changed(built, gravity=(0, -9.80665)))["motor.effort"]


@pytest.mark.parametrize("ground", ["level line", "floating line", "axis", "external"])
def test_grounds_of_every_kind_with_a_crank_held_vertical(ground):
    drawn, (crank, _, rocker) = four_bar()
    held = drawn.constrain("Vertical", crank)
    if ground.endswith("line"):
        drawn.constrain("Horizontal", drawn.line("O", "C"))
    elif ground == "axis":
        drawn.on_line("C", -1, at_distance_from="O")
    else:
        post = drawn.sketch.Document.addObject("Part::Vertex", "Post")
        post.X = 100
        post.recompute()
        drawn.sketch.addExternal("Post", "Vertex1")
        drawn.constrain("Coincident", rocker, 1, -3, 1)
    if ground != "floating line":
        drawn.ground("O")
    assert_close(
        solved(sketch_analysis(drawn, f"Sketch.Constraints[{held}]"))["motor.effort"], four_bar_reference(), 1e-7
    )


def test_rigid_corner_filler_and_helper_lines():
    drawn, (crank, coupler, _) = four_bar({"P": 60 + 90j, "H": 110 + 60j})
    drawn.ground("O", "C")
    drawn.angle(drawn.line("B", "P"), "corner", coupler)
    drawn.line("A", "C", length=False, construction=True)
    drawn.line("A", "P", length=False, construction=True)
    drawn.constrain("Horizontal", drawn.line("B", "H", construction=True))
    drawn.angle(crank, "angle")
    model = understand(cad.new_analysis(drawn.sketch))
    assert model.suggestions == ["Sketch.Constraints.angle"]
    assert [link.name for link in model.mechanism.links] == ["crank", "coupler", "rocker"]
    assert model.mechanism._linkage.bodies[2].mass == pytest.approx(0.3925e-3 * (abs(80 + 30j) + abs(20 + 30j)))


def test_parallelogram_is_driven_at_the_dimensioned_crank():
    drawn, (_, _, rocker) = four_bar({"B": 100 + 30j})
    drawn.ground("O", "C")
    assert solved(sketch_analysis(drawn, drawn.angle(rocker, "angle"))).mechanism.drivers[0].joint == "ground_rocker"


def test_linkage_over_two_sketches_with_a_crank_that_is_a_circle():
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 30j})
    drawn.line("O", "A", "crank")
    drawn.ground("O")
    driven = drawn.angle(0, "angle")
    leg = LinkageSketch(drawn.sketch.Document, {"A": 30j, "B": 80 + 60j, "C": 100 + 0j})
    leg.line("A", "B", "coupler")
    leg.line("C", "B", "rocker")
    leg.ground("C")
    leg.sketch.addExternal("Sketch", "Edge1")
    leg.constrain("Coincident", 0, 1, -3, 2)
    assert_close(solved(sketch_analysis(drawn, driven))["motor.effort"], four_bar_reference(), 1e-7)
    undrawn = LinkageSketch(FreeCAD.newDocument(), {"A": PIN, "B": WRIST})
    undrawn.line("A", "B", "rod")
    circle = undrawn.sketch.addGeometry(Part.Circle(V(), V(0, 0, 1), abs(PIN)), True)
    undrawn.constrain("Coincident", circle, 3, -1, 1)
    undrawn.constrain("Radius", circle, abs(PIN))
    undrawn.on_line("A", circle)
    undrawn.on_line("B", -1)
    assert_close(
        solved(sketch_analysis(undrawn, "ground_Circle2"))["rod.alpha"], slider_crank_reference()["rod.alpha"], 1e-7
    )


def test_line_with_no_length_is_a_slotted_lever():
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 40j, "C": 100 + 0j})
    drawn.line("O", "A", "crank")
    drawn.line("A", "C", length=False)
    drawn.ground("O", "C")
    result = solved(analysis := sketch_analysis(drawn, drawn.angle(0, "angle")))
    assert_close(result["Line2.rotation"], np.angle((40j * np.exp(1j * result["O.position"]) - 100) / (40j - 100)))
    assert "slotted lever" in warnings_of(analysis)


def test_second_freedom_is_not_mistaken_for_ground():
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 30j, "B": 50 + 70j, "D": 100 + 30j, "C": 100 + 0j})
    lines = [drawn.line(*ends) for ends in ("OA", "AB", "DB", "CD")]
    drawn.ground("O", "C")
    with pytest.raises(fk.InputError, match="1 freedom of 2 has no driver"):
        solved(sketch_analysis(drawn, drawn.angle(lines[0], "angle")))


def test_absolute_angles_of_an_arm_add_up_at_the_elbow():
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 30 + 40j, "B": 90 + 50j})
    lines = [drawn.line("O", "A", "upper"), drawn.line("A", "B", "fore")]
    drawn.ground("O")
    first, second = (drawn.angle(line, name) for line, name in zip(lines, "ab", strict=True))
    cad.add_driver(analysis := sketch_analysis(drawn, first, "2 rad/s"), second, "5 rad/s")
    result = solved(analysis)
    assert (result["upper.omega"][0], result["fore.omega"][0]) == pytest.approx((2, 5))


def test_sketch_that_is_no_linkage():
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 30j, "B": 40 + 0j})
    for ends in ("OA", "AB", "BO"):
        drawn.line(*ends, length=False)
    drawn.ground("O", "A", "B")
    with pytest.raises(fk.InputError, match="holds no linkage"):
        cad.mechanism(cad.new_analysis(drawn.sketch))


def test_link_takes_its_mass_from_a_solid():
    drawn, crank = sketch_slider_crank()
    solid = drawn.sketch.Document.addObject("Part::Feature", "Solid")
    solid.Shape, solid.Placement = box(ROD, 20, 20), pose(PIN, WRIST)
    cad.add_link_properties(analysis := sketch_analysis(drawn, drawn.angle(crank, "angle")), "rod", solid=solid)
    assert cad.mechanism(analysis)._linkage.bodies[2][1:] == pytest.approx(
        (0.628, (PIN + WRIST) / 2000, 0.628 * (0.04 + 0.0004) / 12)
    )
    solid.Placement.Base.y += 500
    assert "does not lie where 'rod' is drawn" in warnings_of(analysis)
