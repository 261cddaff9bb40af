"""Example documents. Each function builds one, with an analysis that has not been run, and returns that analysis.

Uses: host, and the scripting interface.
"""

import cmath
import math
from collections.abc import Callable
from typing import Any

import FreeCAD

import Materials
import Part

from .. import scripting as api
from .assembling import AssemblyBuilder, eyed_bar, round_edge
from .sketching import LinkageSketch

_S235_STEEL = "4a96627d-6518-458c-8ccf-846f69fd8a50"
_STEEL_BARS = {"gravity": "-y", "density": "7850 kg/m^3", "modulus": "210 GPa", "yield_strength": "235 MPa"}


def _polar(length: float, degrees: float) -> complex:
    return cmath.rect(length, math.radians(degrees))


def _apex(a: complex, from_a: float, b: complex, from_b: float) -> complex:
    """The point at two distances from two others, to the left of the line from a to b."""
    along = (from_a**2 - from_b**2 + abs(b - a) ** 2) / (2 * abs(b - a))
    return a + (b - a) / abs(b - a) * complex(along, math.sqrt(from_a**2 - along**2))


def slider_crank() -> Any:
    """Phan's slider-crank in steel: 500 N against the piston, with friction in the guide."""
    document, vector = FreeCAD.newDocument("SliderCrank"), FreeCAD.Vector
    builder = AssemblyBuilder(document)
    pin = _polar(90, 60)
    wrist = pin.real + math.sqrt(180**2 - pin.imag**2)

    def posed(at: complex, z: float, angle: float = 0.0) -> Any:
        return FreeCAD.Placement(vector(at.real, at.imag, z), FreeCAD.Rotation(vector(0, 0, 1), math.degrees(angle)))

    bed = Part.makeBox(340, 50, 10, vector(-30, -30, -10)).fuse(Part.makeBox(250, 12, 10, vector(60, -30, 0)))
    frame = builder.part("Frame", bed.removeSplitter().cut(Part.makeCylinder(5, 10, vector(0, 0, -10))).Solids[0])
    crank = builder.part("Crank", eyed_bar(90, 18, 10, 10), posed(0j, 0, cmath.phase(pin)))
    rod = builder.part("Rod", eyed_bar(180, 16, 8, 10), posed(pin, 10, cmath.phase(wrist - pin)))
    piston = builder.part(
        "Piston", Part.makeBox(56, 36, 10, vector(-28, -18, 0)).cut(Part.makeCylinder(5, 10)).Solids[0], posed(wrist, 0)
    )
    for part, shade in ((frame, 0.78), (crank, 0.5), (rod, 0.64), (piston, 0.5)):
        part.ShapeMaterial = Materials.MaterialManager().getMaterial(_S235_STEEL)
        if FreeCAD.GuiUp:
            matte = FreeCAD.Material(DiffuseColor=(shade, shade, shade + 0.04), SpecularColor=(0.0, 0.0, 0.0))
            part.ViewObject.ShapeAppearance, part.ViewObject.LineWidth = (matte,), 1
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


def _four_bar_loop(name: str, points: dict[str, complex]) -> tuple[LinkageSketch, int, int]:
    drawn = LinkageSketch(FreeCAD.newDocument(name), points)
    crank, _, rocker = (
        drawn.line(*ends) for ends in (("O", "A", "crank"), ("A", "B", "coupler"), ("C", "B", "rocker"))
    )
    drawn.ground("O", "C")
    return drawn, crank, rocker


def four_bar() -> Any:
    a = _polar(30, 135)
    drawn, crank, _ = _four_bar_loop("FourBar", {"O": 0j, "A": a, "B": _apex(a, 100, 90, 50), "C": 90 + 0j})
    driven = drawn.angle(crank, "angle")
    analysis = api.new_analysis(drawn.sketch, width="4 mm", height="8 mm", **_STEEL_BARS)
    api.add_driver(analysis, driven, "95 rad/s", title="motor", label="Motor")
    return analysis


def six_bar() -> Any:
    a, c, f = _polar(100, 60), 380 + 0j, 750 - 50j
    b = _apex(a, 400, c, 300)
    d = c + 0.6 * (b - c)
    drawn, crank, rocker = _four_bar_loop(
        "SixBar", {"O": 0j, "A": a, "B": b, "C": c, "D": d, "E": _apex(d, 350, f, 260), "F": f}
    )
    drawn.line("D", "E", "tie")
    output = drawn.line("F", "E", "output")
    drawn.ground("F")
    drawn.on_line("D", rocker, "D", at_distance_from="C")
    driven = drawn.angle(crank, "angle")
    analysis = api.new_analysis(drawn.sketch, width="33 mm", height="30 mm", diagram="M", **_STEEL_BARS)
    api.add_driver(analysis, driven, "120 rpm", title="motor", label="Motor")
    api.add_force(analysis, f"Line{output + 1}.start", "300 N", angle="200 deg", offset=("104 mm", 0, 0), label="Work")
    return analysis


def shaper() -> Any:
    a = 300j + _polar(120, 20)
    d = a / abs(a) * 600
    points = {
        "C": 0j,
        "O": 300j,
        "A": a,
        "D": d,
        "E": d.real + math.sqrt(200**2 - (620 - d.imag) ** 2) + 620j,
        "G": -100 + 620j,
        "H": 480 + 620j,
    }
    drawn = LinkageSketch(FreeCAD.newDocument("Shaper"), points)
    crank, lever, tie = (drawn.line(*ends) for ends in (("O", "A", "crank"), ("C", "D", "lever"), ("D", "E", "tie")))
    bed = drawn.line("G", "H", length=False)
    drawn.ground("C", "O", "G", "H")
    drawn.on_line("A", lever, "way")
    drawn.on_line("E", bed, "guide")
    driven = drawn.angle(crank, "angle")
    analysis = api.new_analysis(drawn.sketch, width="30 mm", height="50 mm", **_STEEL_BARS)
    api.add_driver(analysis, driven, "-60 rpm", title="motor", label="Motor")
    api.add_link_properties(analysis, f"Line{tie + 1}.end", mass="25 kg", label="Ram")
    api.add_resistance(analysis, "guide", "1.2 kN", one_way="backward", label="Cut")
    api.add_friction(analysis, "guide", 0.15)
    api.add_friction(analysis, "way", 0.12)
    return analysis


def jansen_leg() -> Any:
    a, c = _polar(150, 20), -380 - 78j
    b, d = _apex(c, 415, a, 500), _apex(a, 619, c, 393)
    e = _apex(c, 401, b, 558)
    f = _apex(d, 367, e, 394)
    drawn = LinkageSketch(
        FreeCAD.newDocument("JansenLeg"),
        {"O": 0j, "A": a, "B": b, "C": c, "D": d, "E": e, "F": f, "G": _apex(d, 490, f, 657)},
    )
    bars = ("OA crank", "AB upper", "AD lower", "CD strut", "EF shin", "CB hip", "BE ", "EC ", "DF foot", "FG ", "GD ")
    lines = [drawn.line(bar[0], bar[1], bar[3:]) for bar in bars]
    drawn.ground("O", "C")
    driven = drawn.angle(lines[0], "angle")
    analysis = api.new_analysis(drawn.sketch, section="tube", diameter="20 mm", wall="2 mm", **_STEEL_BARS)
    api.add_driver(analysis, driven, "60 rpm", title="motor", label="Motor")
    api.add_force(analysis, "Line10.end", "100 N", angle="90 deg", label="Footfall")
    return analysis


def three_link_arm() -> Any:
    a = _polar(400, 50)
    b = a + _polar(300, -10)
    drawn = LinkageSketch(FreeCAD.newDocument("Arm"), {"O": 0j, "A": a, "B": b, "T": b + _polar(150, -60)})
    lines = [drawn.line(*ends) for ends in (("O", "A", "upper"), ("A", "B", "fore"), ("B", "T", "hand"))]
    drawn.ground("O")
    motors = {"shoulder": "0.8 rad/s", "elbow": "-1.2 rad/s", "wrist": "2 rad/s"}
    driven = [drawn.angle(line, name, before) for line, name, before in zip(lines, motors, [-1, *lines], strict=False)]
    analysis = api.new_analysis(
        drawn.sketch, section="tube", diameter="40 mm", wall="3 mm", duration="1 s", **_STEEL_BARS
    )
    for constraint, (name, speed) in zip(driven, motors.items(), strict=True):
        api.add_driver(analysis, constraint, speed, title=name, label=name.capitalize())
    api.add_force(analysis, "Line3.end", "50 N", label="Payload")
    return analysis


EXAMPLES: dict[str, Callable[[], Any]] = {
    "SliderCrank": slider_crank,
    "FourBar": four_bar,
    "SixBar": six_bar,
    "Shaper": shaper,
    "JansenLeg": jansen_leg,
    "Arm": three_link_arm,
}
