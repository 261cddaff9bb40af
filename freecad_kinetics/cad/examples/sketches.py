"""The examples that are sketches."""

import math

import FreeCAD

from .. import scripting as api
from ..objects.types import Analysis
from .plane import apex, polar
from .sketching import LinkageSketch

_STEEL_BARS = {"gravity": "-y", "density": "7850 kg/m^3", "modulus": "210 GPa", "yield_strength": "235 MPa"}


def _four_bar_loop(name: str, points: dict[str, complex]) -> tuple[LinkageSketch, int, int]:
    drawn = LinkageSketch(FreeCAD.newDocument(name), points)
    crank = drawn.line("O", "A", "crank")
    drawn.line("A", "B", "coupler")
    rocker = drawn.line("C", "B", "rocker")
    drawn.ground("O", "C")
    return drawn, crank, rocker


def four_bar() -> Analysis:
    a = polar(30, 135)
    drawn, crank, _ = _four_bar_loop("FourBar", {"O": 0j, "A": a, "B": apex(a, 100, 90, 50), "C": 90 + 0j})
    driven = drawn.angle(crank, "angle")
    analysis = api.new_analysis(drawn.sketch, width="4 mm", height="8 mm", **_STEEL_BARS)
    api.add_driver(analysis, driven, "95 rad/s", title="motor", label="Motor")
    return analysis


def six_bar() -> Analysis:
    a, c, f = polar(100, 60), 380 + 0j, 750 - 50j
    b = apex(a, 400, c, 300)
    d = c + 0.6 * (b - c)
    drawn, crank, rocker = _four_bar_loop(
        "SixBar", {"O": 0j, "A": a, "B": b, "C": c, "D": d, "E": apex(d, 350, f, 260), "F": f}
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


def shaper() -> Analysis:
    a = 300j + polar(120, 20)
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


def jansen_leg() -> Analysis:
    a, c = polar(150, 20), -380 - 78j
    b, d = apex(c, 415, a, 500), apex(a, 619, c, 393)
    e = apex(c, 401, b, 558)
    f = apex(d, 367, e, 394)
    drawn = LinkageSketch(
        FreeCAD.newDocument("JansenLeg"),
        {"O": 0j, "A": a, "B": b, "C": c, "D": d, "E": e, "F": f, "G": apex(d, 490, f, 657)},
    )
    crank = drawn.line("O", "A", "crank")
    names = {"AB": "upper", "AD": "lower", "CD": "strut", "EF": "shin", "CB": "hip", "DF": "foot"}
    for ends in ("AB", "AD", "CD", "EF", "CB", "BE", "EC", "DF", "FG", "GD"):
        start, end = tuple(ends)
        drawn.line(start, end, names.get(ends, ""))
    drawn.ground("O", "C")
    driven = drawn.angle(crank, "angle")
    analysis = api.new_analysis(drawn.sketch, section="tube", diameter="20 mm", wall="2 mm", **_STEEL_BARS)
    api.add_driver(analysis, driven, "60 rpm", title="motor", label="Motor")
    api.add_force(analysis, "Line10.end", "100 N", angle="90 deg", label="Footfall")
    return analysis


def hatch() -> Analysis:
    """A cylinder opens a lid of 40 kg through its whole stroke."""
    drawn = LinkageSketch(FreeCAD.newDocument("Hatch"), {"H": 0j, "T": 800 + 0j, "K": 60 - 160j, "F": 60 - 300j})
    drawn.line("H", "T", "lid")
    drawn.line("K", "F", length=False)
    drawn.ground("H", "K", "F")
    analysis = api.new_analysis(drawn.sketch, width="200 mm", height="30 mm", **_STEEL_BARS)
    api.add_link_properties(analysis, "Line1", mass="40 kg", label="Lid")
    lengths = {"least_length": "370 mm", "greatest_length": "520 mm"}
    sizes = {"bore": "32 mm", "rod": "12 mm"}
    api.add_cylinder(analysis, "Line2.start", "Line1.end", offset2=("-400 mm", 0, 0), label="Ram", **sizes, **lengths)
    api.add_driver(analysis, "Ram", "20 mm/s", title="lift", label="Lift")
    return analysis


def tail_lift() -> Analysis:
    """A parallelogram raises a platform in three load cases: empty, with a crate, and caught under the loading dock."""
    a = polar(600, -30)
    points = {"O": 0j, "C": 250j, "A": a, "B": a + 250j, "T": a + 700}
    drawn = LinkageSketch(FreeCAD.newDocument("TailLift"), points)
    arm = drawn.line("O", "A", "arm")
    drawn.line("C", "B", "stay")
    drawn.line("A", "T", "platform")
    drawn.line("A", "B")
    drawn.line("B", "T")
    drawn.ground("O", "C")
    driven = drawn.angle(arm, "angle")
    analysis = api.new_analysis(drawn.sketch, width="30 mm", height="60 mm", **_STEEL_BARS)
    api.add_driver(analysis, driven, "2 rpm", title="motor", label="Motor")
    api.edit(analysis, travel="70 deg")
    crate = api.add_point_mass(analysis, "Line3.end", "150 kg", offset=("-300 mm", 0, 0), label="Crate")
    dock = api.add_force(analysis, "Line3.end", "2 kN", angle="-90 deg", label="Dock", suppressed=True)
    api.add_load_case(analysis, "empty", without=[crate])
    api.add_load_case(analysis, "loaded")
    api.add_load_case(analysis, "jammed", also=[dock], values={"drivers.motor.speed": "0.5 rpm"})
    return analysis


def three_link_arm() -> Analysis:
    a = polar(400, 50)
    b = a + polar(300, -10)
    drawn = LinkageSketch(FreeCAD.newDocument("Arm"), {"O": 0j, "A": a, "B": b, "T": b + polar(150, -60)})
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
