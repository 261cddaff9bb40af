"""Design items in a document: their answers, sweeps and optimisations."""

import math

import FreeCAD

import Part
import pytest
import Sketcher
from documents import PIN, V, pose, slider_crank, state_of
from mechanisms import assert_close
from pushed_slider import expected_rod_force, pushed, rod_force, texts

from freecad_kinetics import cad


def test_design_answers_reach_the_sheet():
    analysis = pushed()
    cad.add_drive_sizing(analysis, fluctuation=0.05)
    cad.add_counterweights(analysis, ["crank = 30 mm"])
    cad.add_link_properties(analysis, "rod", section="round", yield_strength="10 MPa", safety_factor=2)
    cad.edit(analysis, internal_forces=True)
    cad.run(analysis)
    summary = analysis.Summary
    assert summary.motor_energy_swing.getValueAs("J").Value == pytest.approx(12, rel=0.03)
    assert summary.rod_N_min.getValueAs("N").Value * -1 == expected_rod_force()
    assert math.pi / 4 * summary.rod_least_diameter.Value**2 * 5 == expected_rod_force()
    assert summary.crank_counterweight.Value > 0


def test_study_leaves_the_document_alone_until_a_design_is_accepted():
    analysis = pushed()
    document = analysis.Document
    sheet = document.addObject("Spreadsheet::Sheet", "Values")
    sheet.set("A1", "=60 mm")
    sheet.setAlias("A1", "throw")
    document.Sketch.setExpression("Constraints.crank", "Values.throw")
    document.recompute()
    study = cad.add_study(
        analysis,
        ["Values.throw = 40 mm; 100 mm", "Sketch.Constraints.rod = 90 mm : 250 mm : 2"],
        figures=["A.force.peak"],
    )
    before = state_of(document)[0][0]
    swept = cad.run_study(study)
    assert state_of(document)[0][0] == before
    assert [design.status for design in swept.designs] == ["ok", "ok", "jams", "ok"]
    assert list(swept["A.force.peak"][[0, 1, 3]]) == [
        expected_rod_force(*sizes) for sizes in ((40, 90), (40, 250), (100, 250))
    ]
    document.recompute()
    assert "Sweep" in texts(analysis.Summary)
    steps = document.UndoCount
    cad.accept_design(analysis, swept.designs[3].values)
    assert (document.UndoCount, rod_force(analysis)) == (steps + 1, expected_rod_force(100, 250))
    document.undo()
    document.recompute()
    assert rod_force(analysis) == expected_rod_force()


def test_optimising_a_sketch_and_sweeping_a_parts_length():
    best = cad.run_study(
        cad.add_study(
            pushed(),
            ["Sketch.Constraints.crank = 20 mm : 90 mm"],
            minimize="motor.effort.peak",
            limits=["guide.position.range >= 80 mm"],
        )
    ).best
    assert best.values["Sketch.Constraints.crank"] == pytest.approx(0.04, rel=1e-4)

    def crank(rig):
        part = rig.assembly.newObject("Part::Box", "crank")
        part.Length, part.Placement = 60, pose(0j, PIN)
        part.recompute()
        return part

    rig = slider_crank(crank=crank)
    tip = next(
        n
        for n, vertex in enumerate(rig.crank.Shape.Vertexes, 1)
        if vertex.Point.isEqual(V(PIN.real, PIN.imag, 0), 1e-6)
    )
    rig.joints["A"].Reference1, rig.joints["A"].Detach1 = rig.reference(f"crank.Vertex{tip}"), False
    swept = cad.run_study(
        cad.add_study(
            rig.analysis(positions=721), ["crank.Length = 50 mm : 70 mm : 3"], figures=["guide.position.range"]
        )
    )
    assert_close(swept["guide.position.range"], [0.1, 0.12, 0.14], 1e-4)


@pytest.mark.parametrize("is_construction", [False, True])
def test_an_item_on_a_lone_point_follows_it_through_a_sweep(is_construction):
    sketch = FreeCAD.newDocument().addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(Part.LineSegment(V(0, 0, 0), V(1000, 0, 0)))
    sketch.addGeometry(Part.Point(V(400, 0, 0)), is_construction)
    for given in (("Coincident", 0, 1, -1, 1), ("Distance", 0, 1000.0), ("PointOnObject", 1, 1, 0)):
        sketch.addConstraint(Sketcher.Constraint(*given))
    for name, given in (("eye", ("Distance", 0, 1, 1, 1, 400.0)), ("lift", ("Angle", 0, 0.0))):
        sketch.renameConstraint(sketch.addConstraint(Sketcher.Constraint(*given)), name)
    sketch.Document.recompute()
    analysis = cad.new_analysis(sketch, gravity="none", mode="static")
    cad.add_driver(analysis, "Sketch.Constraints.lift", "10 rpm", title="motor")
    cad.add_force(analysis, "Point2", "100 N", angle="-90 deg")
    study = cad.add_study(analysis, ["Sketch.Constraints.eye = 300 mm : 700 mm : 3"], figures=["motor.effort.peak"])
    swept = cad.run_study(study)
    assert list(swept["motor.effort.peak"]) == pytest.approx([30, 50, 70]), swept.designs
