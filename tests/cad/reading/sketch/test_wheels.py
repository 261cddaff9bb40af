"""Gears, belts and racks that the user adds to a sketch, or puts in place of a tie."""

import cmath

import numpy as np
import pytest
from mechanisms import assert_close
from sketches import TURNS, analysis_of, circle, drawing, findings, four_bar, held, holding, jaws, names, weight

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


def two_cranks(second="free"):
    turn = 0 if second == "level" else 0.9
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), C=100, D=100 + cmath.rect(50, turn))
    for ends in ("OA", "CD"):
        drawn.line(*ends)
    drawn.ground("O", "C")
    if second == "level":
        drawn.constrain("Horizontal", 1)
    elif second == "dimensioned":
        drawn.angle(1, "other")
    drawn.angle(0, "angle")
    return drawn, lambda ratio: held(30, 0.4 + TURNS) + ratio * held(50, turn + ratio * TURNS)


@pytest.mark.parametrize("second", ["free", "dimensioned", "level"])
@pytest.mark.parametrize(
    ("kind", "sizes", "ratio"),
    [
        ("gear", {"teeth": "13:31"}, -13 / 31),
        ("auto", {"teeth": "13:31", "internal": True}, 13 / 31),
        ("belt", {"radii": "30:10"}, 3),
        ("belt", {"radii": "30:10", "crossed": True}, -3),
    ],
)
def test_wheels_on_two_cranks(second, kind, sizes, ratio):
    drawn, torque = two_cranks(second)
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Line1", "Line2", kind, **sizes)
    assert_close(holding(analysis), torque(ratio), 1e-7)


@pytest.mark.parametrize("second", ["free", "dimensioned"])
@pytest.mark.parametrize(("radii", "ratio"), [((40, 60), -2 / 3), ((50, 150), 1 / 3), ((20, 30), None)])
def test_pitch_circles_give_the_ratio(second, radii, ratio):
    drawn, torque = two_cranks(second)
    for line, (center, radius) in enumerate(zip((0j, 100 + 0j), radii, strict=True)):
        circle(drawn, center, radius, (line, 1))
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Circle3", "Circle4")
    if ratio is None:
        with pytest.raises(fk.InputError, match="circles that do not touch"):
            holding(analysis)
    else:
        assert_close(holding(analysis), torque(ratio), 1e-7)


def test_planet_rolls_round_a_fixed_sun():
    tip = cmath.rect(30, 0.4)
    drawn = drawing(O=0, A=tip, B=tip + cmath.rect(50, 0.9))
    drawn.line("O", "A")
    drawn.line("A", "B")
    drawn.ground("O")
    for center, radius, on in ((0j, 20, (0, 1)), (tip, 10, (0, 2))):
        drawn.sketch.toggleConstruction(circle(drawn, center, radius, on))
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Circle3", "Circle4", "gear")
    arm = held(30, 0.4 + TURNS) + weight(50) * 0.03 * np.cos(0.4 + TURNS)
    assert_close(holding(analysis), arm + 3 * held(50, 0.9 + 3 * TURNS), 1e-7)


def test_picked_pins_say_where_the_wheels_are():
    analysis = analysis_of(four_bar())
    cad.add_join(analysis, "Line1.end", "Line3.end", "gear", teeth="1:2")
    assert abs(complex(*understand(analysis).reading.point(cad.mechanism(analysis).joints[-1].at[0]))) == pytest.approx(
        0.03
    )


@pytest.mark.parametrize("is_held", [False, True])
@pytest.mark.parametrize(("sizes", "radius"), [({}, -50), ({"radii": "12"}, -12), ({"at": (0.02, 0, 0)}, 20)])
def test_rack_along_a_line(is_held, sizes, radius):
    drawn = drawing(O=0, A=cmath.rect(30, 0.4), F=-50 - 20j, T=-50 + 50j)
    drawn.line("O", "A")
    drawn.constrain("Vertical", drawn.line("F", "T"))
    drawn.ground("O")
    drawn.constrain("DistanceX", 1, 1, -50.0)
    if is_held:
        drawn.constrain("DistanceY", 1, 1, -20.0)
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Line1", "Line2", "rack", **sizes)
    assert_close(holding(analysis), held(30, 0.4 + TURNS) + weight(70) * radius / 1000, 1e-7)


@pytest.mark.parametrize("pivot", [15, 0])
def test_tie_is_taken_away(pivot):
    analysis = cad.new_analysis(jaws(pivot).sketch)
    analysis.Document.recompute()
    cad.add_join(analysis, "Line1", "Line2", "none")
    model = understand(analysis)
    assert names(model) == ["Line1", "Line2"] and model.reading.mobility().freedoms == 2
    assert not findings(model, "assumed_tie")


def test_tie_is_replaced():
    drawn = jaws()
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn)
    cad.add_join(analysis, "Line1", "Line2", "belt", radii="10:10", crossed=True)
    assert [type(joint) for joint in cad.mechanism(analysis).joints] == [fk.Pin, fk.Pin, fk.Belt]
    assert_close(holding(analysis), 2 * held(60, 1 + TURNS), 1e-7)


def test_join_elsewhere_does_not_hide_a_tie():
    drawn = jaws()
    third = drawing(drawn.sketch.Document, C=100, D=100 + cmath.rect(50, 0.9))
    third.line("C", "D", "third")
    third.ground("C")
    drawn.angle(0, "angle")
    analysis = analysis_of(drawn, parts=[third.sketch])
    cad.add_join(analysis, "Line1", (third.sketch, "Edge1"), "gear", teeth="1:2")
    assert_close(holding(analysis), 2 * held(60, 1 + TURNS) - held(50, 0.9 - TURNS / 2) / 2, 1e-6)
