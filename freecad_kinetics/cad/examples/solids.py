"""The example that is only solids, put in place with no joints."""

import cmath
import math
from typing import cast

import FreeCAD

import Part

from .. import scripting as api
from ..host.types import Feature, Shape
from ..objects.types import Analysis
from .assembling import eyed_bar, finish_in_steel
from .plane import apex, polar

_BORE, _THICK = 8.0, 6.0


def _rod(at: complex, diameter: float, low: float, high: float) -> Shape:
    return cast(Shape, Part.makeCylinder(diameter / 2, high - low, FreeCAD.Vector(at.real, at.imag, low)))


def crank_rocker() -> Analysis:
    """Three bars on a plate, with loose pins. The rocker works against 2 N·m."""
    document = FreeCAD.newDocument("CrankRocker")
    motor, pivot, crankpin = 0j, 200 + 0j, polar(50, 60)
    knee = apex(crankpin, 190, pivot, 130)

    def add(label: str, shape: Shape, shade: float) -> Feature:
        part: Feature = document.addObject("Part::Feature", label)
        part.Shape = shape
        finish_in_steel(part, shade)
        return part

    plate = Part.makeBox(270, 60, _THICK, FreeCAD.Vector(-35, -35, -_THICK))
    frame = add("Frame", plate.cut([_rod(at, _BORE, -_THICK, 0) for at in (motor, pivot)]).Solids[0], 0.78)
    bars = (("Crank", motor, crankpin, 0), ("Coupler", crankpin, knee, _THICK), ("Rocker", pivot, knee, 0))
    for label, start, end, z in bars:
        turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), math.degrees(cmath.phase(end - start)))
        bar = add(label, eyed_bar(abs(end - start), 16, _THICK, _BORE), 0.64 if z else 0.5)
        bar.Placement = FreeCAD.Placement(FreeCAD.Vector(start.real, start.imag, z), turn)
    for label, at, low in (
        ("Axle", motor, -_THICK),
        ("Crankpin", crankpin, 0),
        ("Knee", knee, 0),
        ("Pivot", pivot, -_THICK),
    ):
        add(label, _rod(at, _BORE - 0.1, low, low + 2 * _THICK + 2), 0.35)
    document.recompute()
    analysis = api.new_analysis(document, gravity="-y")
    api.add_ground(analysis, frame, label="Ground Frame")
    api.add_driver(analysis, "Frame:Crank", "120 rpm", title="motor", label="Motor")
    api.add_resistance(analysis, "Frame:Rocker", "2 N*m", label="Work")
    return analysis
