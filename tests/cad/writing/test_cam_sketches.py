"""A cam that is written into its document."""

import math
from dataclasses import replace

import FreeCAD

import cammed
import cams
import numpy as np
import Part
import pytest
from documents import Rig, frame
from mechanisms import assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad import examples

TURN = np.radians(np.arange(0, 360, 6))


def imported(mechanism):
    document = FreeCAD.newDocument()
    document.UndoMode = 1
    return cad.import_mechanism(document, mechanism)


def padded(sketch, length=10):
    body = sketch.getParentGeoFeatureGroup()
    if body is None:
        body = sketch.Document.addObject("PartDesign::Body", "Body")
        body.addObject(sketch)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = sketch, length
    sketch.Document.recompute()
    assert pad.isValid() and pad.Shape.isValid() and len(pad.Shape.Solids) == 1
    return pad


def lift_area(travel=20.0, base=50.0):
    """Within the path of a knife edge."""
    return np.mean((base + cams.cycloidal(np.arange(3600) * math.tau / 3600, travel)[0]) ** 2) * math.pi


def area_of(pad):
    """FreeCAD's own integration is rough on long splines."""
    top = max(pad.Shape.Faces, key=lambda face: face.CenterOfMass.z)
    loops = [np.array([complex(*tuple(point)[:2]) for point in wire.discretize(4000)]) for wire in top.Wires]
    areas = sorted(abs((loop.conjugate() * np.roll(loop, -1)).imag.sum()) / 2 for loop in loops)
    return areas[-1] - sum(areas[:-1])


SLOT = cams.edges((0.05j - 0.03, 0.05j + 0.02))


@pytest.mark.parametrize(
    ("profile", "follower", "area"),
    [
        (cams.lift(), {}, lift_area()),
        (cams.lift(way=-1), {}, lift_area()),
        (fk.CamCircle(center=(0, 0.01)), {"face": 0.0}, math.pi * 40**2),
        (fk.CamCircle(center=(0, 0.01)), {"radius": 0.005, "groove": True}, math.tau * 40 * 10),
        (SLOT, {"radius": 0.005, "groove": True}, 500 + 25 * math.pi),
        (cams.measured(0.04 * np.cos(TURN) + 0.05j * np.sin(TURN), 1e-6), {}, 2000 * math.pi),
    ],
)
def test_it_is_ready_to_pad(profile, follower, area):
    sketch = cad.write_cam_sketch(imported(cams.sliding(profile, 0.05, **follower)), "lobe")
    assert sketch.FullyConstrained and area_of(padded(sketch)) == pytest.approx(area, rel=1e-4)


def test_writing_again_keeps_what_the_user_has_made_of_it():
    analysis = imported(cams.sliding(cams.lift(), 0.05))
    document, sketch = analysis.Document, analysis.Document.CamProfile
    sketch.addGeometry(Part.Circle(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 5))
    pad = padded(sketch)
    body, copy = pad.getParentGeoFeatureGroup(), document.copyObject(sketch)
    body.Placement.Base, sketch.Placement.Base = FreeCAD.Vector(3, 0, 0), FreeCAD.Vector(-3, 0, 7)
    flank = next(n for n, face in enumerate(pad.Shape.Faces, 1) if "Extrusion" in face.Surface.TypeId)
    binder = document.addObject("PartDesign::SubShapeBinder", "Flank")
    binder.Support = [(body, [f"Pad.Face{flank}"])]
    document.recompute()
    analysis.Declared = analysis.Declared.replace("0.02 m", "0.012 m").replace("20 mm", "12 mm")
    steps, count, length = document.UndoCount, len(document.Objects), sketch.Shape.Length
    assert cad.write_cam_sketch(analysis, "lobe") is sketch
    assert (document.UndoCount, len(document.Objects)) == (steps + 1, count)
    document.recompute()
    assert area_of(pad) == pytest.approx(lift_area(12) - 25 * math.pi, rel=1e-4)
    assert pad.Shape.BoundBox.ZMin == pytest.approx(7) and copy.Shape.Length == pytest.approx(length)
    assert binder.isValid() and binder.Shape.Area == pytest.approx(pad.Shape.Faces[flank - 1].Area)
    document.undo()
    document.recompute()
    assert sketch.Shape.Length == pytest.approx(length)


def test_it_is_renewed_with_other_edges_too():
    analysis = imported(cams.sliding(cams.lift("trapezoidal"), 0.05))
    sketch = analysis.Document.CamProfile
    sketch.addGeometry(Part.Circle(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 5))
    sketch.exposeInternalGeometry(1)
    pad = padded(sketch)
    analysis.Declared = analysis.Declared.replace("trapezoidal", "cycloidal")
    cad.write_cam_sketch(analysis, "lobe")
    analysis.Document.recompute()
    assert sketch.GeometryCount == 5 and area_of(pad) == pytest.approx(lift_area() - 25 * math.pi, rel=1e-4)


def test_an_undercut_cam_leaves_the_document_as_it_was():
    analysis = imported(replace(cams.sliding(cams.lift(over=40), 0.03, radius=0.02), loads=()))
    before = analysis.Document.Objects
    with pytest.raises(fk.InputError, match="undercut, drawn at"):
        cad.write_cam_sketch(analysis, "lobe")
    assert analysis.Document.Objects == before


def lifted(cam_in, placement):
    """A shaft that is a Body, turned and shifted in an assembly, under a roller that is 2 mm to 8 mm from its back."""
    rig = Rig()
    rig.document.UndoMode = 1
    body = rig.document.addObject("PartDesign::Body", "Shaft")
    journal = body.newObject("PartDesign::AdditiveCylinder", "Journal")
    journal.Radius, journal.Height = 5, 30
    part = body
    if cam_in == "link":
        part = rig.document.addObject("App::Link", "Shaft link")
        part.LinkedObject, body.Placement.Base = body, FreeCAD.Vector(500, 0, 0)
    elif cam_in == "no body":
        part = rig.document.addObject("Part::Feature", "Rod")
        part.Shape = Part.makeCylinder(5, 30)
    rig.assembly.addObject(part)
    part.Placement = FreeCAD.Placement(FreeCAD.Vector(0, 0, 20), FreeCAD.Rotation(40, 0, 180))
    rig.document.recompute()
    follower = rig.part("follower", cammed.with_roller(50), FreeCAD.Placement())
    rig.pin("O", rig.base, part, 0j)
    rig.joint_at("Slider", "guide", rig.base, follower, frame(70j, FreeCAD.Vector(0, 1, 0)))
    rig.assembly.Placement = placement
    rig.document.recompute()
    moves = [
        {"shape": each.shape, "over": f"{each.over} rad", "travel": f"{each.travel} m"} for each in cams.lift().moves
    ]
    analysis, roller = cammed.analysis_of(rig, positions=24), cammed.round_face(follower, cammed.ROLLER)
    item = cad.add_cam(analysis, part, roller, title="lobe", profile={"of": "O", "lifts": "guide", "moves": moves})
    return analysis, item, body, part


@pytest.mark.parametrize("cam_in", ["body", "link"])
def test_padded_in_its_body_and_picked_as_the_cam_it_gives_the_lift(cam_in):
    analysis, item, body, part = lifted(cam_in, FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(0, 0, 90)))
    document, tip = analysis.Document, body.Tip
    expected = cad.run(analysis)
    steps = document.UndoCount
    sketch = cad.write_cam_sketch(analysis, item)
    assert sketch in body.Group and body.Tip is tip and document.UndoCount == steps + 1
    pad = padded(sketch, 6)
    assert cad.write_cam_sketch(analysis, "lobe") is sketch
    document.recompute()
    flank = next(n for n, face in enumerate(pad.Shape.Faces, 1) if "Extrusion" in face.Surface.TypeId)
    cad.edit(item, profile="", cam=(part, f"Face{flank}"))
    result = cad.run(analysis)
    assert cad.mechanism(analysis).joints[-1].width == pytest.approx(0.006)
    height, _, bend = cams.cycloidal(expected["O.position"])
    assert np.abs(result["guide.position"] - height).max() < 1e-9
    assert np.abs(result["guide.acceleration"] / 4 - bend).max() < 1e-4 * bend.max()


def test_with_no_body_it_is_drawn_where_the_cam_is_and_changes_no_result():
    analysis, item, *_ = lifted("no body", FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation()))
    before = cad.run(analysis)
    sketch = cad.write_cam_sketch(analysis, item)
    analysis.Document.recompute()
    assert sketch.getParentGeoFeatureGroup() is None and tuple(sketch.Placement.Base) == pytest.approx((5, 6, 9))
    assert sketch.Shape.distToShape(Part.Vertex(5, 6 + 50 - cammed.ROLLER, 9))[0] < 1e-6
    assert analysis.Status == "Up to date" and cad.run(analysis).findings == before.findings


def test_the_valve_train_example_follows_its_closed_form():
    analysis = examples.valve_train()
    result, speed, span = cad.run(analysis), 2000 * math.tau / 60, math.radians(70)
    assert set(result.status) == {"ok"} and not [each for each in result.findings if each.severity != "note"]
    rise = np.polynomial.Polynomial([0, 0, 0, 10, -15, 6]) * 0.009
    up, down = (np.clip((result["Shaft.position"] - math.radians(start)) / span, 0, 1) for start in (30, 100))
    lift, _, gain = ((rise.deriv(order)(up) - rise.deriv(order)(down)) * (speed / span) ** order for order in range(3))
    assert_close(result["Stem.position"], lift, 1e-8)
    assert_close(result["Rocker.rotation"], -np.arcsin(lift / 0.06), 1e-8)
    # Of steel: its stem, its retainer, and its head.
    volume = math.pi * (3.5**2 * 74 + 10**2 * 3 + 15**2 * 2 + 7 * (15**2 + 15 * 3.5 + 3.5**2) / 3)
    mass = 7800e-9 * volume
    assert_close(result["tip.normal_force"], 200 + 30e3 * lift + mass * (gain - 9.80665), 1e-6)
    assert analysis.Document.Camshaft.Shape.isValid() and len(analysis.Document.Camshaft.Shape.Solids) == 1
