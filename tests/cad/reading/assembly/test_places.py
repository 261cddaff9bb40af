"""Where a load acts, for everything that can be picked in an assembly."""

import FreeCAD

import Part
import pytest
from documents import VERSION, V, box, frame, holding_torque, pendulum

import freecad_kinetics as fk
from freecad_kinetics import cad

DATUMS = ["PartDesign::Point", "PartDesign::Line", "PartDesign::Plane", "PartDesign::CoordinateSystem"]
if VERSION >= (1, 1):
    DATUMS += ["Part::DatumPoint", "Part::DatumLine", "Part::DatumPlane", "Part::LocalCoordinateSystem"]


def body(rig):
    made = rig.assembly.newObject("PartDesign::Body", "arm")
    block = made.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Placement, made.Placement = 100, frame(-20 + 0j), frame(20 + 0j)
    rig.document.recompute([made])
    return made


def torque_of_ten_newtons(rig, at):
    analysis = rig.analysis(gravity="none")
    cad.add_force(analysis, at, "10 N")
    return holding_torque(analysis)


@pytest.mark.parametrize("kind", DATUMS)
def test_force_on_a_datum_acts_there(kind):
    rig = pendulum(body)
    datum = rig.document.addObject(kind, "Tip")
    rig.arm.addObject(datum)
    datum.Placement, datum.Label = frame(80 + 0j), "The tip"
    features = getattr(datum, "OriginFeatures", [])
    picks = [
        datum,
        "arm.Tip.",
        "arm.Tip",
        "arm.The tip",
        (rig.assembly, "arm.Tip.Point"),
        *features,
        *(f"arm.Tip.{f.Name}." for f in features),
    ]
    assert [torque_of_ten_newtons(rig, pick) for pick in picks] == pytest.approx([1.0] * len(picks))


def test_force_on_an_origin_acts_there():
    rig = pendulum(body)
    picks = [rig.arm.Origin, *rig.arm.Origin.OriginFeatures]
    assert [torque_of_ten_newtons(rig, pick) for pick in picks] == pytest.approx([0.2] * len(picks))


def test_datum_of_the_assembly_moves_with_the_part_that_it_is_attached_to():
    rig = pendulum()
    datum = rig.assembly.newObject("PartDesign::Point", "Tip")
    datum.AttachmentSupport, datum.MapMode = [(rig.arm, "Vertex5")], "Vertex"
    datum.recompute()
    assert torque_of_ten_newtons(rig, datum) == pytest.approx(1.0)


@pytest.mark.parametrize("shape", [box(20).translated(V(90, 0, 0)), Part.Vertex(100, 0, 0)], ids=["solid", "point"])
def test_force_on_one_part_of_a_link_acts_on_that_part(shape):
    rig = pendulum()
    hook = rig.part("hook", Part.makeCompound([shape]), FreeCAD.Placement())
    rig.pin("weld", rig.arm, hook, 100 + 0j, "Fixed")
    assert [torque_of_ten_newtons(rig, part) for part in (hook, rig.arm)] == pytest.approx([1.0, 0.5])


def test_offset_from_a_whole_part_says_where_it_starts():
    cad.add_force(analysis := pendulum().analysis(gravity="none"), "arm", "10 N", offset=("30 mm", 0, 0))
    result = cad.run(analysis)
    assert result["motor.effort"][0] == pytest.approx(0.3) and "from that part's origin" in " ".join(result.warnings)


def test_force_on_a_datum_that_is_gone_is_named():
    rig = pendulum(body)
    rig.arm.newObject("PartDesign::Point", "Tip")
    cad.add_force(analysis := rig.analysis(), "arm.Tip.", "10 N", label="Push")
    rig.document.removeObject("Tip")
    with pytest.raises(fk.InputError, match="'Push' is on .* no longer exists"):
        cad.mechanism(analysis)
