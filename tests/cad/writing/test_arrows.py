"""Whatever a scene holds can be drawn in the document, however small it is."""

import FreeCAD

import numpy as np
import pytest
from documents import V, slider_crank

from freecad_kinetics import cad
from freecad_kinetics.cad.examples import EXAMPLES
from freecad_kinetics.cad.running.solving import solve
from freecad_kinetics.cad.writing import arrows as _arrows
from freecad_kinetics.presentation.plots.polygons import arc, arrow
from freecad_kinetics.presentation.plots.scene import View


def drawn(points, filled):
    return _arrows.outline([V(1000 * point.real, 1000 * point.imag, 0) for point in points], filled)


def assert_covers(shape, points):
    """To a micrometre."""
    box, corners = shape.BoundBox, 1000 * np.asarray(points)
    expected = [corners.real.min(), corners.real.max(), corners.imag.min(), corners.imag.max()]
    assert np.abs(np.subtract([box.XMin, box.XMax, box.YMin, box.YMax], expected)).max() < 1e-3


@pytest.mark.parametrize("size", [10.0**-power for power in range(14)])
def test_shapes_of_any_size_are_drawn_where_they_are(size):
    at = 0.3 + 0.2j
    for points in (arrow(at, size * (0.1 + 0.05j), 0.4), arc(at, size, 0.04, 0.4), arc(at, -size, 0.04, 0.4)):
        assert_covers(drawn(points, filled=True), points)
    for points in ([at, at + size], [at, at + size, at + 2 * size], [at, at, at]):
        assert_covers(drawn(points, filled=True), points)
        assert_covers(drawn(points, filled=False), points)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_row_of_an_example_can_be_drawn(name):
    analysis = EXAMPLES[name]()
    cad.edit(analysis, internal_forces=True, positions=25)  # with the dead centres, where forces vanish
    stage = solve(analysis).stage
    for row in range(25):
        scene = stage.scene(row, View(inertia=True, diagram="NQM"[row % 3]))
        for shape in (*scene.shapes, *stage.skeleton(row)):
            assert_covers(drawn(shape.points, shape.filled), shape.points)


@pytest.mark.parametrize("start", ["0 deg", "10.5 deg"])
def test_piston_is_drawn_as_a_block_away_from_the_modelled_position(start):
    analysis = EXAMPLES["SliderCrank"]()
    cad.edit(analysis.Group[0], start=start)
    cad.edit(analysis, row=7)
    cad.run(analysis)
    outlines = FreeCAD.ActiveDocument.Links.Shape.Wires
    assert analysis.Status == "Up to date" and [len(wire.Edges) for wire in outlines].count(4) == 1


def test_unforeseen_failure_in_drawing_marks_the_results(monkeypatch):
    cad.run(analysis := slider_crank().analysis())
    monkeypatch.setattr(_arrows, "outline", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        cad.run(analysis)
    assert analysis.Status.startswith("Failed: ZeroDivisionError")
