"""Which sketches hold a linkage, and which only follow one or outline a part."""

import cmath
import shlex

import pytest
from documents import command, sketch_slider_crank
from mechanisms import real_document
from sketches import CRANK, A, B, analysis_of, circle, drawing, extruded, findings, four_bar, holding, model_of, names

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cad.reading.sketch.choosing import convincing_sketches, driven_sketch


def polygon(corners, lengths=(), angles=(), level=True):
    """Level and upright sides are constrained so, and the others by `angles`."""
    drawn = drawing(**{f"P{index}": corner for index, corner in enumerate(corners)})
    for index, corner in enumerate(corners):
        following = (index + 1) % len(corners)
        drawn.line(f"P{index}", f"P{following}", length=index in lengths)
        side = complex(corners[following] - corner)
        if level and not (side.real and side.imag):
            drawn.constrain("Horizontal" if side.real else "Vertical", index)
    drawn.ground("P0")
    for index in angles:
        drawn.angle(index, f"slope{index}")
    drawn.sketch.Document.recompute()
    return drawn


def saved(sketch, folder):
    sketch.Document.saveAs(str(folder / "sketch.FCStd"))
    return folder / "sketch.FCStd"


OUTLINES = {
    "rectangle": lambda: polygon([0, 40, 40 + 20j, 20j], [0, 1]),
    "loose rectangle": lambda: polygon([0, 40, 40 + 20j, 20j], [1]),
    "bracket": lambda: polygon([0, 40, 40 + 5j, 5 + 5j, 5 + 30j, 30j], [0, 1, 4, 5]),
    "chamfer": lambda: polygon([0, 40, 40 + 15j, 35 + 20j, 20j], [0, 2, 4], [2]),
    "trapezoid": lambda: polygon([0, 60, 45 + 20j, 10 + 20j], [0, 1], [1, 3]),
    "gusset": lambda: polygon([0, 50, 20 + 30j], [0, 2], [2]),
    "tilted triangle": lambda: polygon([0, 50 + 9j, 20 + 30j], [0, 1, 2], [0]),
    "stepped shaft": lambda: polygon([0, 8, 8 + 9j, 12 + 13j, 12 + 30j, 6 + 36j, 36j], range(5), [2, 4]),
    "half drawn": lambda: polygon([0, 50 + 3j, 60 + 30j, 25 + 45j, -5 + 25j], [0, 2]),
}


@pytest.mark.parametrize("is_padded", [False, True])
@pytest.mark.parametrize("outline", OUTLINES)
def test_outline_of_a_part_is_no_linkage(outline, is_padded):
    sketch = OUTLINES[outline]().sketch
    if is_padded:
        extruded(sketch)
    assert convincing_sketches(sketch.Document) == []


@pytest.mark.parametrize("outline", ["rectangle", "bracket", "gusset"])
def test_a_lone_outline_is_refused_until_it_is_named(outline, tmp_path):
    path = saved(OUTLINES[outline]().sketch, tmp_path)
    code, _, said = command("inspect", path)
    assert code == 2 and "To insist on a sketch" in said
    assert command("inspect", path, "--source", "Sketch")[0] == 0


@pytest.mark.parametrize(("center", "is_linkage"), [(50 + 20j, False), (0j, True), (50 - 20j, True)])
def test_a_quadrilateral_around_a_fixed_hole_is_a_plate(center, is_linkage):
    drawn = four_bar()
    drawn.line("O", "C", length=False)
    number = circle(drawn, center, 4)
    drawn.constrain("DistanceX", number, 3, center.real)
    drawn.constrain("DistanceY", number, 3, center.imag)
    drawn.sketch.Document.recompute()
    assert bool(convincing_sketches(drawn.sketch.Document)) == is_linkage


def test_the_advice_on_a_second_mechanism_drives_it(tmp_path):
    drawn = four_bar(P=200, Q=230 + 30j)
    drawn.angle(drawn.line("P", "Q"), "second")
    drawn.ground("P")
    drawn.sketch.Document.recompute()
    options = [saved(drawn.sketch, tmp_path), "--drive", f"{CRANK}=60rpm"]
    advice = next(text for text in command("inspect", *options)[1]["warnings"] if "second mechanism" in text)
    more = shlex.split(advice.partition("For example, add ")[2].rstrip("."))
    assert len(command("inspect", *options, *more)[1]["links"]) == 4


def test_outline_placed_by_a_construction_line_is_no_linkage():
    drawn = drawing(O=0, P=11, Q=30, R=30 + 9j)
    drawn.constrain("Horizontal", drawn.line("O", "P", construction=True))
    drawn.on_line("O", -2)
    drawn.on_line("P", -1)
    drawn.constrain("Horizontal", drawn.line("P", "Q"))
    drawn.line("Q", "R")
    drawn.line("R", "P")
    drawn.sketch.Document.recompute()
    assert convincing_sketches(drawn.sketch.Document) == []


def test_outline_that_the_user_insists_on_is_read_with_a_doubt():
    model = model_of(OUTLINES["tilted triangle"]().sketch)
    assert names(model) == ["Line1"] and "one closed outline" in findings(model, "maybe_outline")[0].text


def test_four_bar_drawn_with_its_frame_is_a_linkage_until_it_is_made_a_solid():
    drawn = four_bar()
    drawn.line("O", "C", length=False)
    surface = extruded(drawn.sketch, solid=False)
    assert convincing_sketches(drawn.sketch.Document) == [drawn.sketch]
    assert not findings(model_of(drawn.sketch), "maybe_outline")
    surface.Solid = True
    drawn.sketch.Document.recompute()
    assert convincing_sketches(drawn.sketch.Document) == []


def test_slider_crank_and_pendulum_are_linkages():
    drawn, crank = sketch_slider_crank()
    drawn.line("O", "B", length=False)
    drawn.angle(crank, "angle")
    assert convincing_sketches(drawn.sketch.Document) == [drawn.sketch]
    drawn = drawing(O=0, A=A)
    circle(drawn, A, 5, (drawn.line("O", "A"), 2))
    drawn.ground("O")
    drawn.sketch.Document.recompute()
    assert convincing_sketches(drawn.sketch.Document) == [drawn.sketch]


@pytest.mark.parametrize("name", ["part-2", "part-8", "part-17", "sekt-bodies"])
def test_real_parts_hold_no_linkage(name):
    assert convincing_sketches(cad.open_document(real_document(name))) == []


def velocity_polygon(linkage, pole):
    """It has more lines than the linkage."""
    turning = 1j * A
    share = (turning.conjugate() * (B - A)).real / ((1j * (B - 100)).conjugate() * (B - A)).real
    points = {"o": pole, "a": pole + turning, "b": pole + share * 1j * (B - 100), "x": -90, "y": -90 + 9j}
    drawn = drawing(linkage.Document, **points)
    for index, ends in enumerate(("oa", "ab", "ob")):
        drawn.sketch.addExternal(linkage.Name, f"Edge{index + 1}")
        drawn.constrain("Perpendicular", drawn.line(*ends, length=ends == "oa"), -3 - index)
    drawn.line("x", "y", length=False, construction=True)
    drawn.ground("x", "y")
    if pole == A:
        drawn.constrain("Coincident", 0, 1, -3, 2)
    else:
        drawn.ground("o")
    linkage.Document.recompute()
    assert drawn.sketch.isValid()
    return drawn.sketch


@pytest.mark.parametrize("pole", [200 + 50j, A], ids=["apart", "on the crank pin"])
def test_velocity_polygon_is_no_part_of_the_linkage(pole):
    linkage = four_bar().sketch
    follower = velocity_polygon(linkage, pole)
    assert convincing_sketches(linkage.Document) == [linkage]
    for model in (model_of(linkage), model_of(linkage, CRANK)):
        assert names(model) == ["crank", "coupler", "rocker"] and len(model.mechanism.joints) == 4
        (finding,) = findings(model, "ignored_geometry")
        assert [(remedy.setting, remedy.subject) for remedy in finding.remedies] == [("part", follower.Label)]
    variables = linkage.Document.addObject("App::VarSet", "Variables")
    variables.addProperty("App::PropertyAngle", "Turn")
    variables.Turn = 60
    linkage.setExpression("Constraints.angle", "Variables.Turn")
    linkage.Document.recompute()
    assert driven_sketch(variables, "Turn") is linkage


@pytest.mark.parametrize("pose", ["slope", "height"])
def test_linkage_that_is_posed_by_its_coupler_is_driven_by_a_joint(pose):
    drawn = four_bar()
    expected = holding(analysis_of(drawn))
    drawn.sketch.delConstraint(drawn.sketch.ConstraintCount - 1)
    if pose == "slope":
        drawn.angle(1, "angle")
    else:
        drawn.constrain("DistanceY", 0, 2, A.imag, name="angle")
    analysis = analysis_of(drawn)
    with pytest.raises(fk.InputError, match="a joint by name: 'O'"):
        holding(analysis)
    cad.edit(analysis.Group[0], joint="O")
    assert holding(analysis) == pytest.approx(expected) and convincing_sketches(analysis.Document) == [drawn.sketch]


def test_either_end_of_a_slider_crank_could_be_the_one_that_slides():
    drawn = drawing(O=10, A=10 + A, B=110)
    drawn.line("O", "A")
    drawn.line("A", "B")
    drawn.ground("O", "B")
    model = model_of(drawn.sketch)
    assert findings(model, "guessed_ground")[0].about[0] == model.suggestions[0]
    assert not findings(model_of(drawn.sketch, "Sketch.Constraints.B_x"), "guessed_ground")


def test_user_says_which_sketches_count():
    linkage = four_bar().sketch
    end = B + cmath.rect(80, -0.3)
    dyad = drawing(linkage.Document, B=B, D=end, E=190)
    dyad.line("B", "D", "tie")
    dyad.line("E", "D", "output")
    dyad.ground("E")
    dyad.sketch.addExternal("Sketch", "Edge2")
    dyad.constrain("Coincident", 0, 1, -3, 2)
    follower = velocity_polygon(linkage, 200 + 150j)
    model = model_of(linkage, CRANK)
    assert names(model) == ["crank", "coupler", "rocker", "tie", "output"]
    remedies = findings(model, "ignored_geometry")[0].remedies
    assert [remedy.subject for remedy in remedies] == [dyad.sketch.Label, follower.Label]

    analysis = cad.new_analysis(linkage)
    analysis.Parts = [linkage]
    assert names(understand(analysis)) == ["crank", "coupler", "rocker"]
    analysis.Parts = [follower]
    assert "Sketch002_Line1" in names(understand(analysis))
