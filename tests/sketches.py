"""Sketches that several tests draw."""

import cmath
import math

import FreeCAD

import numpy as np
import Part
from documents import LinkageSketch, V, sketch_analysis, solved

from freecad_kinetics import cad
from freecad_kinetics.cad.examples.plane import apex
from freecad_kinetics.cad.modelling.model import understand

PER_MM = 7850 * 50e-9  # kilograms of the default bar
PER_MM2 = 7850 * 5e-9  # and of a plate
G = 9.80665
A = cmath.rect(30, math.radians(60))
B = apex(A, 90, 100, 70)
CRANK = "Sketch.Constraints.angle"
TURNS = np.linspace(0, 0.5, 5)


def at(point):
    return V(point.real, point.imag, 0)


def drawing(document=None, **points):
    return LinkageSketch(document or FreeCAD.newDocument(), {name: complex(point) for name, point in points.items()})


def four_bar(**more_points):
    """Lines 0 to 2 are the crank, the coupler and the rocker."""
    drawn = drawing(O=0, A=A, B=B, C=100, **more_points)
    for ends in (("O", "A", "crank"), ("A", "B", "coupler"), ("C", "B", "rocker")):
        drawn.line(*ends)
    drawn.ground("O", "C")
    drawn.angle(0, "angle")
    return drawn


def jaws(pivot=15, scale=1):
    tip = scale * (pivot + cmath.rect(60, 1))
    drawn = drawing(P=scale * pivot, T=tip, Q=-scale * pivot, U=-tip.conjugate())
    drawn.line("P", "T")
    drawn.line("Q", "U", length=False)
    drawn.ground("P")
    if pivot:
        drawn.constrain("Symmetric", 0, 1, 1, 1, -2)
    else:
        drawn.ground("Q")
    drawn.constrain("Symmetric", 0, 2, 1, 2, -2, name="mirror")
    return drawn


def circle(drawn, center, radius, on=None):
    """`on` is the geometry and the position that its centre is at."""
    number = drawn.sketch.addGeometry(Part.Circle(at(center), V(0, 0, 1), radius))
    drawn.constrain("Radius", number, radius)
    if on:
        drawn.constrain("Coincident", number, 3, *on)
    return number


def extruded(sketch, solid=True):
    feature = sketch.Document.addObject("Part::Extrusion", "Extrude")
    feature.Base, feature.Dir, feature.LengthFwd, feature.Solid = sketch, V(0, 0, 1), 5, solid
    sketch.Document.recompute()
    return feature


def model_of(sketch, *driven, **settings):
    sketch.Document.recompute()
    analysis = cad.new_analysis(sketch, **{"density": 7850} | settings)
    for what in driven:
        cad.add_driver(analysis, what)
    return understand(analysis)


def analysis_of(drawn, **settings):
    """A static one, in which the crank goes through TURNS."""
    return sketch_analysis(drawn, CRANK, 1, mode="static", travel=TURNS[-1], positions=len(TURNS), **settings)


def holding(analysis):
    return solved(analysis)["motor.effort"]


def weight(length):
    return PER_MM * length * G


def held(length, angle):
    """The torque that holds a bar at its end."""
    return weight(length) * length / 2000 * np.cos(angle)


def names(model):
    return [link.name for link in model.mechanism.links]


def masses(model):
    return [body.mass for body in model.mechanism._linkage.bodies[1:]]


def findings(model, kind):
    return [finding for finding in model.findings if finding.kind == kind]


def bodies(model):
    return model.mechanism._linkage.bodies[1:]


def attached(sketch, edge, solid):
    """With its x along the edge, from where that starts."""
    solid.AttachmentSupport, solid.MapMode = [(sketch, f"Edge{edge}")], "NormalToEdge"
    solid.AttachmentOffset = FreeCAD.Placement(V(), FreeCAD.Rotation(V(0, 1, 0), 90))
    sketch.Document.recompute()
    return solid


def feature(document, name, shape):
    made = document.addObject("Part::Feature", name)
    made.Shape = shape
    return made


def placed_on(solid, line, turns=True, point="StartPoint"):
    """By expressions, with its origin at one end of a line of the sketch."""
    geometry = f"Sketch.Geometry[{line}]"
    for axis in "xy":
        solid.setExpression(f".Placement.Base.{axis}", f"{geometry}.{point}.{axis}")
    if turns:
        rise, run = (f"{geometry}.EndPoint.{axis} - {geometry}.StartPoint.{axis}" for axis in "yx")
        solid.setExpression(".Placement.Rotation.Angle", f"atan2({rise}; {run})")
    solid.Document.recompute()
    return solid
