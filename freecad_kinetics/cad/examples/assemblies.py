"""The examples that are assemblies of solid parts."""

import cmath
import math
from typing import cast

import FreeCAD

import Part

from .. import scripting as api
from ..host.types import Placement
from ..objects.types import Analysis
from .assembling import AssemblyBuilder, eyed_bar, finish_in_steel, round_edge
from .plane import polar


def slider_crank() -> Analysis:
    """Phan's slider-crank in steel: 500 N against the piston, with friction in the guide."""
    document, vector = FreeCAD.newDocument("SliderCrank"), FreeCAD.Vector
    builder = AssemblyBuilder(document)
    pin = polar(90, 60)
    wrist = pin.real + math.sqrt(180**2 - pin.imag**2)

    def posed(at: complex, z: float, angle: float = 0.0) -> Placement:
        turn = FreeCAD.Rotation(vector(0, 0, 1), math.degrees(angle))
        return cast(Placement, FreeCAD.Placement(vector(at.real, at.imag, z), turn))

    bed = Part.makeBox(340, 50, 10, vector(-30, -30, -10)).fuse(Part.makeBox(250, 12, 10, vector(60, -30, 0)))
    frame = builder.part("Frame", bed.removeSplitter().cut(Part.makeCylinder(5, 10, vector(0, 0, -10))).Solids[0])
    crank = builder.part("Crank", eyed_bar(90, 18, 10, 10), posed(0j, 0, cmath.phase(pin)))
    rod = builder.part("Rod", eyed_bar(180, 16, 8, 10), posed(pin, 10, cmath.phase(wrist - pin)))
    piston = builder.part(
        "Piston", Part.makeBox(56, 36, 10, vector(-28, -18, 0)).cut(Part.makeCylinder(5, 10)).Solids[0], posed(wrist, 0)
    )
    for part, shade in ((frame, 0.78), (crank, 0.5), (rod, 0.64), (piston, 0.5)):
        finish_in_steel(part, shade)
    builder.ground(frame)
    pins = (
        ("Main", frame, crank, vector()),
        ("Crankpin", crank, rod, vector(pin.real, pin.imag, 10)),
        ("Wrist", rod, piston, vector(wrist, 0, 10)),
    )
    for label, first, second, center in pins:
        builder.joint("Revolute", label, *(f"{part.Name}.{round_edge(part, center)}" for part in (first, second)))
    # Through the wrist pin, so that the load on the piston makes no moment in the guide.
    builder.joint_at(
        "Slider", "Guide", frame, piston, FreeCAD.Placement(vector(wrist, 0, 5), FreeCAD.Rotation(vector(0, 1, 0), 90))
    )
    document.recompute()
    analysis = api.new_analysis(builder.assembly, gravity="-y")
    api.add_driver(analysis, "Main", "300 rpm", title="motor", label="Motor")
    api.add_resistance(analysis, "Guide", "500 N", label="Work")
    api.add_friction(analysis, "Guide", 0.1)
    return analysis


def falling_lid() -> Analysis:
    """A steel lid is let go from 80°, and bounces shut on its box: how hard does it slam?"""
    document, vector = FreeCAD.newDocument("FallingLid"), FreeCAD.Vector
    builder = AssemblyBuilder(document)
    walls = Part.makeBox(300, 120, 200, vector(0, -122, -200))
    box = builder.part("Box", walls.cut(Part.makeBox(292, 120, 192, vector(4, -118, -196))).Solids[0])
    raised = FreeCAD.Placement(vector(), FreeCAD.Rotation(vector(0, 0, 1), 80))
    lid = builder.part("Lid", Part.makeBox(300, 4, 200, vector(0, -2, -200)), raised)
    for part, shade in ((box, 0.78), (lid, 0.5)):
        finish_in_steel(part, shade)
    builder.ground(box)
    builder.joint_at("Revolute", "Hinge", box, lid, FreeCAD.Placement())
    document.recompute()
    analysis = api.new_analysis(builder.assembly, gravity="-y", mode="free", duration="1 s")
    api.add_stop(analysis, "Hinge", lower="-80 deg", restitution=0.3, label="Rim")
    return analysis
