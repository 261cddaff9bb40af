"""Constraints and expressions that tie links. Each effort is that of virtual work, whatever the tie is."""

import cmath

import numpy as np
import Part
import pytest
from documents import sketch_analysis, solved
from mechanisms import assert_close
from sketches import (
    CRANK,
    TURNS,
    A,
    B,
    analysis_of,
    at,
    circle,
    drawing,
    findings,
    four_bar,
    held,
    holding,
    jaws,
    model_of,
    names,
    weight,
)

import freecad_kinetics as fk
from freecad_kinetics import cad


def efforts(drawn):
    return holding(analysis_of(drawn))


def tie_of(drawn, *driven):
    model = model_of(drawn.sketch, *driven)
    (finding,) = findings(model, "assumed_tie")
    assert model.reading.mobility().freedoms == 1
    return finding, {type(joint).__name__ for joint in model.mechanism.joints} - {"Pin"}


@pytest.mark.parametrize(("pivot", "scale"), [(15, 1), (0, 1), (15, 0.02), (15, 300)])
def test_symmetric_jaws_are_geared(pivot, scale):
    drawn = jaws(pivot, scale)
    assert tie_of(drawn)[0].about[-2:] == ("Line1", "Line2")  # while it can be dragged
    drawn.angle(0, "angle")
    assert_close(efforts(drawn), 2 * held(60 * scale, 1 + TURNS), 1e-6)
    finding, kinds = tie_of(drawn)
    assert "Gear" in kinds and "Sketch.Constraints.mirror" in finding.about


def two_cranks(expression):
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), C=100, D=100 + cmath.rect(50, 0.9))
    for ends, name in (("OA", "angle"), ("CD", "other")):
        line = drawn.line(*ends)
        drawn.ground(ends[0])
        drawn.angle(line, name)
    drawn.sketch.setExpression("Constraints.other", expression)
    return drawn


@pytest.mark.parametrize(("ratio", "kind"), [(-2.5, "Gear"), (0.5, "Belt"), (1, "Parallel")])
def test_angle_that_follows_another(ratio, kind):
    drawn = two_cranks(f"0.9 rad + {ratio} * (.Constraints.angle - 0.4 rad)")
    assert_close(efforts(drawn), held(30, 0.4 + TURNS) + ratio * held(50, 0.9 + ratio * TURNS), 1e-6)
    finding, kinds = tie_of(drawn, CRANK)
    assert kinds == {kind} and finding.about[0] == "Sketch.Constraints.other"


@pytest.mark.parametrize(
    "expression",
    [
        "0.9 rad + 1 rad * sin(.Constraints.angle - 0.4 rad)",
        "0.9 rad + min(2 * (.Constraints.angle - 0.4 rad); 30 deg)",
        ".Constraints.angle < 90 deg ? 0.9 rad : .Constraints.angle",
    ],
    ids=["curved", "limited", "dwelling"],
)
def test_expression_that_no_joint_gives_is_refused_by_name(expression):
    drawn = two_cranks(expression)
    with pytest.raises(fk.InputError) as refused:
        efforts(drawn)
    assert (refused.value.finding.kind, refused.value.finding.about) == (
        "unmodelled_tie",
        ("Sketch.Constraints.other",),
    )
    assert len(model_of(drawn.sketch, CRANK, "Sketch.Constraints.other").mechanism.drivers) == 2


@pytest.mark.parametrize("against", [-1, 0])
def test_angle_between_links_that_no_pin_joins_is_named(against):
    elbow = cmath.rect(30, 0.4) if against < 0 else 100
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), C=100, D=elbow + cmath.rect(50, 0.9))
    drawn.line("O", "A")
    drawn.line("A" if against < 0 else "C", "D")
    drawn.ground(*("O" if against < 0 else "OC"))
    drawn.angle(0, "angle")
    slope = drawn.angle(1, "slope", against)
    finding, kinds = tie_of(drawn, CRANK)
    assert kinds == {"Parallel"} and finding.about[:-2] == (slope,)


def upright_slide(drawn, foot, top):
    line = drawn.line(foot, top)
    drawn.constrain("Vertical", line)
    return line


@pytest.mark.parametrize("radius", [12, -12])
def test_slide_that_follows_an_angle_is_a_rack(radius):
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), F=50 + 20j, T=50 + 90j)
    drawn.line("O", "A")
    upright_slide(drawn, "F", "T")
    drawn.ground("O", "F")
    drawn.angle(0, "angle")
    drawn.sketch.setExpression("Constraints.F_y", f"20 mm + {radius} mm * (.Constraints.angle / 1 rad - 0.4)")
    assert_close(efforts(drawn), held(30, 0.4 + TURNS) + weight(70) * radius / 1000, 1e-6)
    assert tie_of(drawn, CRANK)[1] == {"Rack", "Slider"}


def test_sliding_jaws_share_a_pinion():
    drawn = drawing(F=20, T=20 + 50j, E=-20, U=-20 + 50j)
    upright_slide(drawn, "F", "T")
    drawn.line("E", "U", length=False)
    drawn.on_line("F", -1)
    for end in (1, 2):
        drawn.constrain("Symmetric", 0, end, 1, end, -2)
    drawn.constrain("DistanceX", 0, 1, 20.0, name="opening")
    analysis = sketch_analysis(drawn, "Sketch.Constraints.opening", "10 mm/s", travel="10 mm")
    cad.add_force(analysis, "Line2.end", "7 N", angle=0)
    result = solved(analysis)
    assert_close(result["Line2.vx"], -0.01)
    assert_close(result["motor.effort"], 7)


def test_equal_length_of_an_undrawn_coupler_is_a_rod():
    drawn = drawing(O=0, A=A, B=B, C=100, X=-50j, Y=90 - 50j)
    drawn.line("O", "A")
    drawn.line("C", "B")
    drawn.ground("O", "C")
    drawn.angle(0, "angle")
    drawn.constrain("Distance", 0, 2, 1, 2, 90.0)
    assert len(names(model := model_of(drawn.sketch, CRANK))) == 3 and model.reading.mobility().freedoms == 1


def test_touching_circles_keep_their_centres_apart():
    center, roller = cmath.rect(10, 1), cmath.rect(10, 1) + 40j
    drawn = drawing(O=0, A=center, C=80 + 40j, B=roller)
    drawn.line("O", "A")
    drawn.line("C", "B")
    drawn.ground("O", "C")
    drawn.constrain("Tangent", circle(drawn, center, 30, (0, 2)), circle(drawn, roller, 10, (1, 2)), name="touch")
    drawn.angle(0, "angle")
    assert tie_of(drawn, CRANK)[0].about[0] == "Sketch.Constraints.touch"
    result = solved(sketch_analysis(drawn, CRANK))
    tip = 80 + 40j + (roller - 80 - 40j) * np.exp(1j * result["Line2.rotation"])
    assert_close(np.abs(tip - center * np.exp(1j * result["Line1.rotation"])), 40)


def test_freedoms_that_the_sketch_has_are_no_ties():
    drawn = drawing(O=0, A=30j, B=50 + 70j, D=100 + 30j, E=104 + 33j)
    for ends in ("OA", "AB", "BD", "DE"):
        drawn.line(*ends)
    drawn.ground("O")
    model = model_of(drawn.sketch)
    assert model.reading.mobility().freedoms == 4 and not findings(model, "assumed_tie")
    drawn = four_bar()
    drawn.constrain("Equal", 0, drawn.sketch.addGeometry(Part.LineSegment(at(-50j), at(30 - 50j)), True))
    assert not findings(model_of(drawn.sketch, CRANK), "assumed_tie")
