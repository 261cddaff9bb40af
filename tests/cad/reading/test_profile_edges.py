"""FreeCAD's edges as a cam's, compared with where FreeCAD itself has them."""

import math

import FreeCAD
from FreeCAD import Vector

import numpy as np
import Part
import pytest

import freecad_kinetics as fk
from freecad_kinetics.cad.host.geometry import Plane, as_vector, matrix
from freecad_kinetics.cad.reading.shapes.profile_edges import profile_edges
from freecad_kinetics.core.model.cams.profiles import boundary_of

POLES = [Vector(30, 0), Vector(20, 25), Vector(-15, 22), Vector(-25, -5), Vector(-5, -20), Vector(18, -18)]
TOP = Plane.facing(np.array([0.0, 0.0, 1.0]))


def periodic():
    spline = Part.BSplineCurve()
    spline.buildFromPoles(POLES, True)
    spline.setWeight(2, 1.5)
    return spline


def bezier():
    curve = Part.BezierCurve()
    curve.setPoles(POLES[:4])
    return curve


def shuffled():
    arc = Part.Arc(Vector(0, -10), Vector(10, 0), Vector(0, 10)).toShape()
    lines = [((0, -10, 0), (-20, 0, 0)), ((0, 10, 0), (-20, 0, 0))]
    return Part.Compound([Part.makeLine(*lines[0]), arc, Part.makeLine(*lines[1])])


SHAPES = {
    "circle": (lambda: Part.makeCircle(12), True),
    "ellipse": (lambda: Part.Ellipse(Vector(3, 1), 30, 12).toShape(), True),
    "arc of an ellipse": (lambda: Part.Ellipse(Vector(), 30, 12).toShape(1.0, 5.5), False),
    "parabola": (lambda: Part.Parabola().toShape(-3.0, 8.0), False),
    "hyperbola": (lambda: Part.Hyperbola().toShape(-1.0, 2.0), False),
    "periodic": (lambda: periodic().toShape(), True),
    "trimmed": (lambda: periodic().toShape(0.1, 0.6), False),
    "trimmed across its start": (lambda: periodic().toShape(0.7, 1.2), False),
    "bezier": (lambda: bezier().toShape(0.2, 0.9), False),
    "offset": (lambda: Part.OffsetCurve(bezier(), 3.0, Vector(0, 0, 1)).toShape(), False),
    "out of order": (shuffled, True),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_profile_lies_on_its_edges_and_is_as_long(name):
    make, is_closed = SHAPES[name]
    shape, container = make(), FreeCAD.Placement(Vector(5, 0, 7), FreeCAD.Rotation(Vector(1, 0, 0), 90))
    shape.Placement = FreeCAD.Placement(Vector(1, 2, 0), FreeCAD.Rotation(Vector(0, 0, 1), 20))
    plane = Plane.facing(np.array([0.0, 1.0, 0.0]))
    boundary = boundary_of(fk.CamEdges(edges=profile_edges(shape.Edges, plane, matrix(container))))
    points = boundary.sampled().point
    shape.Placement = container * shape.Placement
    assert boundary.is_closed == is_closed
    for point in points[:: len(points) // 12]:
        assert shape.distToShape(Part.Vertex(as_vector(plane.point(point))))[0] < 1e-6
    assert np.abs(np.diff(points)).sum() * 1000 == pytest.approx(shape.Length, rel=1e-3)


@pytest.mark.parametrize(
    ("ends", "said"),
    [
        ([((0, 0, 0), (9, 0, 0)), ((9, 1, 0), (9, 9, 0))], "has a gap: it ends at 9, 0, 0"),
        ([((0, 0, 0), (9, 0, 0)), ((9, 0, 0), (9, 9, 0)), ((9, 0, 0), (20, 0, 0))], "forks at 9, 0, 0"),
        ([((0, 0, 0), (9, 0, math.e))], "leaves the plane of motion"),
    ],
)
def test_edges_that_make_no_one_line_in_the_plane_are_refused(ends, said):
    with pytest.raises(fk.InputError, match=said):
        profile_edges([Part.makeLine(*pair) for pair in ends], TOP)
