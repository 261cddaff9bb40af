"""What happens to loads when a sketch is edited."""

import math

import FreeCAD

import Part
import pytest
from documents import (
    LinkageSketch,
    V,
    sketch_analysis,
    solved,
)
from mechanisms import assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad


def test_editing_the_sketch_never_moves_a_load(tmp_path):
    drawn = LinkageSketch(
        FreeCAD.newDocument(), {"X": -50 + 0j, "Y": -50 + 9j, "O": 0j, "A": 30j, "B": 80 + 60j, "C": 100 + 0j}
    )
    drawn.line("X", "Y", length=False)
    drawn.ground("X", "Y")
    lines = [drawn.line(*ends) for ends in ("OA", "AB", "CB")]
    drawn.ground("O", "C")
    drawn.constrain("Angle", -1, lines[0], math.pi / 2)
    analysis = sketch_analysis(drawn, f"Sketch.Constraints[{drawn.sketch.ConstraintCount - 1}]")
    force = cad.add_force(analysis, (drawn.sketch, "Edge3"), "40 N")
    cad.add_link_properties(analysis, "Line4", mass="1 kg")
    cad.add_friction(analysis, "ground_Line4", 0.1, radius="4 mm")
    before, document = cad.run(analysis), analysis.Document
    drawn.sketch.delGeometry(0)
    document.recompute()
    assert_close(solved(analysis)["motor.effort"], before["motor.effort"])
    assert (force.Element, analysis.Status) == ("Line2", "Up to date")
    assert document.Summary.Line4_mass.Value == 1  # the alias stays with the link, which is now Line3
    drawn.sketch.delGeometry(2)
    document.recompute()
    document.saveAs(str(tmp_path / "d.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = cad.open_document(tmp_path / "d.FCStd")
    again = LinkageSketch(document, {})
    again.sketch = document.Sketch
    document.Sketch.addGeometry(Part.LineSegment(V(100, 0, 0), V(80, 60, 0)))
    for arguments in (
        ("Coincident", 2, 2, 1, 2),
        ("Distance", 2, abs(20 + 60j)),
        ("DistanceX", 2, 1, 100.0),
        ("DistanceY", 2, 1, 0.0),
    ):
        again.constrain(*arguments)
    document.recompute()
    with pytest.raises(fk.InputError, match="'LinkProperties' was on 'Line3', which has been deleted"):
        cad.mechanism(document.Analysis)
