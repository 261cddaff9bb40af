"""Mechanisms of solids that only stand where they were put, and the same from formulas for the core."""

import cmath
import math

import FreeCAD

import Part
from documents import ALONG_X, V, pose

import freecad_kinetics as fk
from freecad_kinetics import cad

STEEL = 7850e-9  # kg/mm³
G = 9.80665
WIDTH, THICK, HOLE = 16.0, 4.0, 3.0
FOUR_BAR = {"O": 0j, "A": cmath.rect(40, 1.0), "Q": 110 + 0j, "B": 125 + 85j}


def rod(at, radius, low, high):
    return Part.makeCylinder(radius, high - low, V(at.real, at.imag, low))


def rod_along_x(start, end, radius, y=0.0, z=0.0):
    return Part.makeCylinder(radius, end - start, V(start, y, z), ALONG_X)


def block(x0, x1, y0, y1, z0, z1):
    return Part.makeBox(x1 - x0, y1 - y0, z1 - z0, V(x0, y0, z0))


def drilled(shape, *places, radius=HOLE):
    for at in places:
        shape = shape.cut(rod(at, radius, -500, 500))
    return shape


def strap(length):
    """A flat bar with a hole 8 mm from each end."""
    return drilled(block(-8, length + 8, -WIDTH / 2, WIDTH / 2, 0, THICK), 0j, complex(length))


def strap_mass(length):
    return STEEL * THICK * (WIDTH * (length + 16) - 2 * math.pi * HOLE**2)


def strap_inertia(length):
    plate = WIDTH * (length + 16) * (WIDTH**2 + (length + 16) ** 2) / 12
    holes = 2 * math.pi * HOLE**2 * (HOLE**2 / 2 + length**2 / 4)
    return STEEL * THICK * (plate - holes) * 1e-6


def gear(at, teeth, low, module=2.0, turned=0.0):
    pitch, corners = module * teeth / 2, []
    for tooth in range(teeth):
        for share, radius in ((0, -1.25), (0.2, 1), (0.4, 1), (0.6, -1.25)):
            corner = at + cmath.rect(pitch + radius * module, turned + math.tau * (tooth + share) / teeth)
            corners.append(V(corner.real, corner.imag, low))
    return drilled(Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(V(0, 0, THICK)), at)


class Bench:
    def __init__(self):
        self.document = FreeCAD.newDocument("Bench")
        self.parts = {}

    def add(self, label, shape, placement=None):
        part = self.parts[label] = self.document.addObject("Part::Feature", "Solid")
        part.Label, part.Shape = label, shape
        part.Placement = (placement or FreeCAD.Placement()).multiply(shape.Placement)
        part.Visibility = True
        return part

    def strap(self, label, start, end, z):
        return self.add(label, strap(abs(end - start)), pose(start, end, z))

    def move_all(self, placement):
        for part in self.parts.values():
            part.Placement = placement.multiply(part.Placement)

    def analysis(self, ground="frame", driven="frame:crank", speed="20 rad/s", **settings):
        self.document.recompute()
        analysis = cad.new_analysis(self.document, **{"gravity": "-y", "positions": 13, "density": 7850} | settings)
        if ground:
            cad.add_ground(analysis, ground)
        if driven:
            cad.add_driver(analysis, driven, speed, title="motor")
        return analysis


def four_bar(pins=False, points=FOUR_BAR):
    """Straps on a plate. Their holes only line up, unless there are `pins` in them."""
    bench, (o, a, q, b) = Bench(), (points[name] for name in "OAQB")
    bench.add("frame", drilled(block(-60, 190, -30, 20, -THICK, 0), o, q))
    bench.strap("crank", o, a, 0)
    bench.strap("coupler", a, b, THICK)
    bench.strap("rocker", q, b, 0)
    for name, low in (("O", -THICK), ("Q", -THICK), ("A", 0), ("B", 0)) if pins else ():
        bench.add(f"pin {name}", rod(points[name], HOLE - 0.05, low, low + 2 * THICK))
    return bench


def strap_link(name, ends, points):
    start, end = (points[each] for each in ends)
    middle, length = (start + end) / 2e3, abs(end - start)
    return fk.Link(
        name=name,
        points=tuple(ends),
        mass=strap_mass(length),
        center=(middle.real, middle.imag),
        inertia=strap_inertia(length),
    )


def reference(points, links, joints, driven="O", speed=20.0):
    return fk.analyze(
        fk.Mechanism(
            points={name: (at.real / 1e3, at.imag / 1e3) for name, at in points.items()},
            links=links,
            joints=joints,
            drivers=[fk.Driver(name="motor", joint=driven, speed=speed)],
            gravity=(0, -G),
            settings=fk.Settings(positions=13),
        )
    )


def four_bar_reference(points=FOUR_BAR, pin_mass=0.0):
    """Pins that move are points of mass at A and B: they go on the coupler, and their own inertia is left out."""
    links = [strap_link(name, ends, points) for name, ends in (("crank", "OA"), ("coupler", "AB"), ("rocker", "QB"))]
    coupler, length = links[1], abs(points["B"] - points["A"]) / 1e3
    links[1] = fk.Link(
        name="coupler",
        points=("A", "B"),
        mass=coupler.mass + 2 * pin_mass,
        center=coupler.center,
        inertia=coupler.inertia + pin_mass * length**2 / 2,
    )
    ends = {"O": ("ground", "crank"), "A": ("crank", "coupler"), "B": ("coupler", "rocker"), "Q": ("ground", "rocker")}
    return reference(points, links, [fk.Pin(name=name, links=pair, at=name) for name, pair in ends.items()])


SLIDER_CRANK = {"O": 0j, "A": cmath.rect(40, 1.0)}
SLIDER_CRANK["B"] = complex(SLIDER_CRANK["A"].real + math.sqrt(120**2 - SLIDER_CRANK["A"].imag ** 2))


def slider_crank(guide):
    """The slider runs in a "channel", on a "rod", or on "nothing"."""
    bench, (o, a, b) = Bench(), SLIDER_CRANK.values()
    frame = drilled(block(-60, 260, -30, 30, -4, 0), o)
    slider = block(b.real - 15, b.real + 15, -10, 10, 0, 4)
    if guide == "channel":
        frame = frame.fuse([block(60, 260, 10.1, 20, 0, 4), block(60, 260, -20, -10.1, 0, 4)]).removeSplitter()
    elif guide == "rod":
        posts = [block(x, x + 10, 10, 30, 0, 20).cut(rod_along_x(0, 300, 3, 20, 10)) for x in (50, 240)]
        frame = frame.fuse(posts).removeSplitter()
        slider = slider.fuse(block(b.real - 15, b.real + 15, 10, 28, 1, 18)).cut(rod_along_x(0, 300, 3.05, 20, 10))
        bench.add("guide rod", rod_along_x(50, 250, 3, 20, 10))
    bench.add("frame", frame)
    bench.strap("crank", o, a, 0)
    bench.strap("rod", a, b, THICK)
    bench.add("slider", drilled(slider.removeSplitter(), b))
    return bench


def slider_crank_reference(slider_mass):
    links = [strap_link(name, ends, SLIDER_CRANK) for name, ends in (("crank", "OA"), ("rod", "AB"))]
    ends = {"O": ("ground", "crank"), "A": ("crank", "rod"), "B": ("rod", "slider")}
    joints = [fk.Pin(name=name, links=pair, at=name) for name, pair in ends.items()]
    joints.append(fk.Slider(name="guide", links=("ground", "slider"), at="B", angle=0.0))
    return reference(SLIDER_CRANK, [*links, fk.Link(name="slider", points=("B",), mass=slider_mass)], joints)


def gear_pair():
    """12 and 30 teeth of module 2, on a plate."""
    bench = Bench()
    bench.add("frame", drilled(block(-40, 100, -50, 50, -THICK, 0), 0j, 42 + 0j))
    bench.add("pinion", gear(0j, 12, 0))
    bench.add("wheel", gear(42 + 0j, 30, 0, turned=0.1))
    return bench
