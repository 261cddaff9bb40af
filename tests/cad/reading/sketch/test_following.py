"""Solids that follow a master sketch are its links."""

import math

import FreeCAD

import numpy as np
import Part
import pytest
import Sketcher
from documents import V, box, sketch_analysis, sketch_slider_crank, slider_crank_reference, solved, state_of
from mechanisms import DOCUMENTS, ROOT, assert_close, require_real_documents
from sketches import (
    CRANK,
    PER_MM,
    A,
    B,
    attached,
    bodies,
    feature,
    findings,
    four_bar,
    masses,
    model_of,
    names,
    placed_on,
)

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cad.reading.solids.pieces import measured
from freecad_kinetics.cad.sources import choose_analysis

LENGTHS = {"Crank": 30, "Coupler": 90, "Rocker": 70}
SOLID = [7850e-9 * 400 * length for length in LENGTHS.values()]
MIDDLES = [A / 2000, (A + B) / 2000, (B + 100) / 2000]


def bars_on(sketch, names=LENGTHS):
    return [
        placed_on(feature(sketch.Document, name, box(length, 20, 20)), line)
        for line, (name, length) in enumerate(LENGTHS.items())
        if name in names
    ]


def labels(link):
    return [member.label for member in link.members if member.key]


def test_solids_placed_by_expressions_replace_the_bars_and_the_document_stays_as_it_is():
    sketch = four_bar().sketch
    bars_on(sketch)
    analysis = cad.new_analysis(sketch, density=7850)
    cad.add_driver(analysis, CRANK)
    before = state_of(sketch.Document)
    model = understand(analysis, with_beams=True)
    assert state_of(sketch.Document) == before
    assert masses(model) == pytest.approx(SOLID) and [body.center for body in bodies(model)] == pytest.approx(MIDDLES)
    assert bodies(model)[1].inertia == pytest.approx(SOLID[1] * (0.09**2 + 0.02**2) / 12)
    member = model.reading.links[1].members[-1]
    assert member.key == "Coupler" and np.array_equal(member.correction, np.eye(4))


@pytest.mark.parametrize("is_dragged", [False, True])
def test_attached_bodies_in_a_turned_container_far_away(is_dragged):
    sketch = four_bar().sketch
    document = sketch.Document
    if is_dragged:
        sketch.delConstraint(sketch.ConstraintCount - 1)
    holder = document.addObject("App::Part", "Holder")
    holder.addObject(sketch)
    holder.Placement = FreeCAD.Placement(V(5e4, -300, 70), FreeCAD.Rotation(V(1, 2, 3), 70))
    for edge, (name, length) in enumerate(LENGTHS.items(), 1):
        body = holder.newObject("PartDesign::Body", name)
        rod = body.newObject("PartDesign::AdditiveBox", "Box")
        rod.Length, rod.Width, rod.Height = length, 20, 20
        body.addExtension("Part::AttachExtensionPython")
        attached(sketch, edge, body)
    model = model_of(sketch)
    assert masses(model) == pytest.approx(SOLID)
    assert [labels(link) for link in model.reading.links] == [[name] for name in LENGTHS]


def test_links_to_originals_double_a_plate_and_a_link_may_have_none():
    sketch = four_bar().sketch
    document = sketch.Document
    for line, name in ((1, "Coupler"), (2, "Rocker")):
        original = document.addObject("Part::Box", name)
        original.Length, original.Width, original.Height = 1, 20, 20
        original.setExpression("Length", f"Sketch.Constraints.{name.lower()}")
        for depth in (0, 30)[:line]:
            link = document.addObject("App::Link", f"{name}{depth}")
            link.LinkedObject, link.Placement = original, FreeCAD.Placement(V(0, 0, depth), FreeCAD.Rotation())
            placed_on(link, line)
    model = model_of(sketch, CRANK)
    assert masses(model) == pytest.approx([0, SOLID[1], 2 * SOLID[2]])
    assert findings(model, "massless")[0].about == ("crank",)


def test_one_solid_leaves_the_other_links_as_bars():
    sketch = four_bar().sketch
    bars_on(sketch, ["Coupler"])
    model = model_of(sketch, CRANK, density=0)
    assert masses(model) == pytest.approx([PER_MM * 30, SOLID[1], PER_MM * 70])
    assert findings(model, "assumed_bars")[0].about == ("crank", "rocker")


def test_solid_that_is_built_anew_for_each_pose():
    sketch = four_bar().sketch
    profile = sketch.Document.addObject("Sketcher::SketchObject", "Profile")
    profile.addExternal("Sketch", "Edge2")
    tip = (A + B) / 2 + 0.5j * (B - A)
    for start, end in ((A, B), (B, tip), (tip, A)):
        profile.addGeometry(Part.LineSegment(V(start.real, start.imag), V(end.real, end.imag)))
    for ends in ((0, 1, -3, 1), (0, 2, -3, 2), (0, 2, 1, 1), (1, 2, 2, 1), (2, 2, 0, 1)):
        profile.addConstraint(Sketcher.Constraint("Coincident", *ends))
    profile.addConstraint([Sketcher.Constraint("Distance", line, 90 / math.sqrt(2)) for line in (1, 2)])
    plate = sketch.Document.addObject("Part::Extrusion", "Plate")
    plate.Base, plate.Dir, plate.LengthFwd, plate.Solid = profile, V(0, 0, 1), 4, True
    coupler = bodies(model_of(sketch, CRANK))[1]
    assert (coupler.mass, coupler.center) == pytest.approx((7850e-9 * 4 * 90 * 45 / 2, (A + B + tip) / 3000))


def test_flywheel_turns_with_its_crank_and_a_pin_only_adds_to_a_bar():
    sketch = four_bar().sketch
    placed_on(feature(sketch.Document, "Wheel", Part.makeCylinder(40, 10)), 0)
    placed_on(feature(sketch.Document, "Pin", Part.makeCylinder(3, 10)), 2, turns=False, point="EndPoint")
    placed_on(feature(sketch.Document, "Bearing", Part.makeCylinder(9, 10)), 2, turns=False)
    model, wheel = model_of(sketch, CRANK), 7850e-9 * math.pi * 16000
    assert bodies(model)[0][1:] == pytest.approx((wheel, 0, wheel * 0.04**2 / 2))
    assert sum(masses(model)[1:]) == pytest.approx(PER_MM * 160 + 7850e-9 * math.pi * 90)
    assert [member.label for member in model.reading.ground] == ["Bearing"]


def test_solid_on_a_sliding_point_is_the_piston():
    drawn, crank = sketch_slider_crank()
    cube = Part.makeBox(20, 20, 20, V(-10, -10, -10))
    placed_on(feature(drawn.sketch.Document, "Piston", cube), 1, turns=False, point="EndPoint")
    result = solved(sketch_analysis(drawn, drawn.angle(crank, "angle")))
    assert_close(result["motor.effort"], slider_crank_reference(slender=True)["motor.effort"], 1e-7)


def test_container_that_follows_carries_its_parts_and_a_cut_stands_for_its_base():
    sketch = four_bar().sketch
    document = sketch.Document
    holder = document.addObject("App::Part", "Holder")
    cut = holder.newObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = feature(document, "Blank", box(90, 20, 20)), feature(document, "Notch", box(10, 20, 20))
    holder.addObjects([cut.Base, cut.Tool])
    placed_on(holder, 1)
    model = model_of(sketch, CRANK)
    assert masses(model)[1] == pytest.approx(SOLID[1] * 8 / 9) and labels(model.reading.links[1]) == ["Cut"]


def test_one_object_with_a_solid_on_each_link_is_played_piece_by_piece():
    sketch = four_bar().sketch
    whole = sketch.Document.addObject("Part::Compound", "Whole")
    whole.Links = bars_on(sketch)
    for link, middle in zip(model_of(sketch, CRANK).reading.links, MIDDLES, strict=True):
        stand_in = link.members[-1].stand_in
        (piece,) = measured(stand_in.solids)
        assert stand_in.whole is whole and complex(*piece.center[:2]) / 1000 == pytest.approx(middle)


def test_hidden_twin_and_stray_solids_are_named():
    sketch = four_bar().sketch
    document = sketch.Document
    bars_on(sketch)[0].Visibility = False
    placed_on(feature(document, "Draft", box(90, 30, 30)), 1).Visibility = False
    placed_on(feature(document, "Twin", box(70, 20, 20)), 2)
    placed_on(feature(document, "Gondola", box(50)), 1, turns=False)
    model = model_of(sketch, CRANK)
    assert masses(model) == pytest.approx(SOLID)
    named = {
        "hidden_but_weighed": "Crank",
        "hidden_solid": "Draft",
        "switched_off": "Twin",
        "parts_left_out": "Gondola",
    }
    assert {kind: findings(model, kind)[0].about[0] for kind in named} == named


def test_results_follow_an_edit_of_a_solid():
    drawn = four_bar()
    coupler = bars_on(drawn.sketch)[1]
    analysis = sketch_analysis(drawn, CRANK)
    cad.run(analysis)
    coupler.Shape = box(90, 20, 40)
    analysis.Document.recompute()
    assert analysis.Summary.coupler_mass.Value == pytest.approx(2 * SOLID[1], rel=1e-4)


def top_vertex(solid, point):
    """As a click spells the one that is nearest to a point of the plane."""
    gaps = [abs(complex(vertex.X, vertex.Y) - point) for vertex in solid.Shape.Vertexes]
    vertex = solid.Shape.Vertexes[index := int(np.argmin(gaps))]
    return f"Vertex{index + 1}", complex(vertex.X, vertex.Y) / 1000


def test_corrections_and_loads_are_picked_on_solids():
    drawn = four_bar()
    _, coupler, rocker = bars_on(drawn.sketch)
    holder = drawn.sketch.Document.addObject("App::Part", "Holder")
    holder.addObjects([coupler, rocker])
    analysis = sketch_analysis(drawn, CRANK)
    name, place = top_vertex(coupler, B)
    cad.add_join(analysis, (holder, "Rocker."), (holder, f"Coupler.{name}"), "pin")
    cad.add_force(analysis, (coupler, name), "1 N")
    cad.add_leave_out(analysis, (holder, "Rocker.Face1"))
    with pytest.raises(fk.InputError, match="'Join' is on 'Rocker', which is in no link"):
        cad.mechanism(analysis)
    cad.edit(analysis.Group[-1], part="Crank")
    model = understand(analysis)
    assert masses(model) == pytest.approx([0, *SOLID[1:]])
    pin, force = model.mechanism.joints[-1], model.mechanism.loads[0]
    assert (pin.name, pin.links, force.link) == ("B", ("rocker", "coupler"), "coupler")
    assert [complex(*pin.at), complex(*force.at)] == pytest.approx([place, place])


def test_solid_that_does_not_follow_is_welded_to_a_link_or_grounded():
    drawn = four_bar()
    document = drawn.sketch.Document
    payload = feature(document, "Payload", Part.makeBox(10, 10, 10, V(40, 60, 0)))
    feature(document, "Bearing", Part.makeCylinder(4, 10, V(110, 0, 0)))
    analysis = sketch_analysis(drawn, CRANK)
    cad.add_join(analysis, "coupler", payload, "weld")
    cad.add_join(analysis, "Bearing.Face1", "rocker", "pin")
    with pytest.raises(fk.InputError, match="'Bearing', which is in no link .* ground it"):
        cad.mechanism(analysis)
    cad.add_ground(analysis, "Bearing")
    model = understand(analysis)
    coupler, bar = bodies(model)[1], PER_MM * 90
    assert coupler.mass == pytest.approx(bar + 7850e-6) and labels(model.reading.links[1]) == ["Payload"]
    assert coupler.mass * coupler.center == pytest.approx(bar * MIDDLES[1] + 7850e-6 * (0.045 + 0.065j))
    assert model.mechanism.joints[-1].at == pytest.approx((0.11, 0))


def test_naming_a_solid_chooses_the_sketch_that_it_follows():
    sketch = four_bar().sketch
    bars_on(sketch)
    feature(sketch.Document, "Payload", box(9))
    for named in (["Coupler"], ["Line2", "Payload"]):
        assert choose_analysis(sketch.Document, None, [], named).Source is sketch
        sketch.Document.removeObject("Analysis")
    assert choose_analysis(sketch.Document, None, [], ["Payload"]).Source is None


def test_earlier_analysis_keeps_its_bars_and_is_told():
    sketch = four_bar().sketch
    bars_on(sketch)
    model = model_of(sketch, CRANK, weigh_shapes=False)
    assert masses(model) == pytest.approx([PER_MM * length for length in LENGTHS.values()])
    assert findings(model, "could_be_weighed")[0].about == tuple(LENGTHS)


def test_released_analysis_keeps_its_masses_until_it_is_asked_to_weigh():
    analysis = cad.open_document(ROOT / "tests" / "released" / "format_1_sketch.FCStd").Analysis
    before = understand(analysis)
    assert not analysis.WeighShapes and not findings(before, "could_be_weighed")
    tie = names(before).index("tie")
    line = int(before.reading.links[tie].members[0].label.removeprefix("Line")) - 1
    placed_on(feature(analysis.Document, "Rod", box(100, 20, 20)), line)
    model = understand(analysis)
    assert masses(model) == pytest.approx(masses(before))
    (finding,) = findings(model, "could_be_weighed")
    assert (finding.about, finding.remedies[0].setting) == (("Rod",), "weigh_shapes")
    cad.edit(analysis, weigh_shapes=True)
    model = understand(analysis)
    assert masses(model)[tie] == pytest.approx(analysis.Density.getValueAs("kg/m^3").Value * 4e-5)
    assert not findings(model, "could_be_weighed")


def test_real_leg_of_assembly4():
    require_real_documents()
    document = cad.open_document(DOCUMENTS / "jansen-leg4/asm_TheoJansen_walker_leg.FCStd")
    analysis = choose_analysis(document, None, ["Variables.Angle_Handle"])
    cad.add_driver(analysis, "Variables.Angle_Handle", "60 rpm", title="motor")
    before = state_of(document)
    assert abs(solved(analysis)["motor.effort"]).max() == pytest.approx(82.746, rel=1e-3)
    assert state_of(document) == before
