"""Documents with cams, and their lifts from formulas. Lengths are in millimetres."""

import cmath
import math

import FreeCAD

import numpy as np
import Part
from documents import Rig, V, frame
from plain_solids import Bench, block, drilled, rod

from freecad_kinetics import cad

THROW, DISC, ROLLER = 10.0, 30.0, 8.0
HEIGHT = math.sqrt((DISC + ROLLER) ** 2 - THROW**2)  # of the roller's centre
TURNS = np.linspace(0, math.tau, 13)


def roller_lift(radius=DISC + ROLLER):
    """In metres, for a roller whose centre stays that far from the disc's."""
    height = THROW * np.sin(TURNS) + np.sqrt(radius**2 - (THROW * np.cos(TURNS)) ** 2)
    return (height - height[0]) / 1e3


def face(part, is_it):
    return part, next(f"Face{index}" for index, each in enumerate(part.Shape.Faces, 1) if is_it(each))


def round_face(part, radius):
    return face(part, lambda each: abs(getattr(each.Surface, "Radius", 0) - radius) < 1e-6)


def disc():
    return drilled(rod(complex(THROW), DISC, 0, 10), 0j)


def stem(bottom):
    return block(-4, 4, bottom, bottom + 60, 2, 8)


def with_roller(height):
    return stem(height).fuse(rod(1j * height, ROLLER, 2, 8)).removeSplitter()


def assembly(cam=None, follower=None, placement=None):
    """A cam on a pin at the origin, and a follower that slides along y."""
    rig = Rig()
    rig.cam = rig.part("cam", cam or disc(), FreeCAD.Placement())
    rig.follower = rig.part("follower", follower or with_roller(HEIGHT), FreeCAD.Placement())
    rig.pin("O", rig.base, rig.cam, 0j)
    rig.joint_at("Slider", "guide", rig.base, rig.follower, frame(70j, V(0, 1, 0)))
    if placement is not None:
        rig.assembly.Placement = placement
    rig.document.recompute()
    return rig


def analysis_of(rig, **settings):
    return rig.analysis("O", "2 rad/s", **{"density": 7850, "modulus": "210 GPa"} | settings)


def with_cam(rig, **values):
    analysis = analysis_of(rig)
    cad.add_cam(analysis, round_face(rig.cam, DISC), round_face(rig.follower, ROLLER), title="lobe", **values)
    return analysis


def geneva(slots=6, distance=60.0, out_of_step=0.0):
    """Plain solids, with the pin at the bottom of a slot."""
    bench, radius, center = Bench(), distance * math.sin(math.pi / slots), complex(distance)
    rim = distance * math.cos(math.pi / slots)
    wheel = drilled(rod(center, rim, 4, 8), center)
    for index in range(slots):
        cut = block(distance - rim - 1, radius + 5, -2.5, 2.5, 0, 12)
        wheel = wheel.cut(cut.rotate(V(distance, 0, 0), V(0, 0, 1), 360 * index / slots + out_of_step))
    bench.add("frame", drilled(block(-50, 130, -60, 60, -4, 0), 0j, center))
    bench.add("crank", drilled(rod(0j, radius + 5, 0, 4), 0j).fuse(rod(complex(radius), 2.5, 4, 8)))
    bench.add("wheel", wheel.fuse(drilled(rod(center, 8, 0, 4), center)).removeSplitter())
    return bench


def oval(major=36.0, minor=24.0, turned=0.0):
    edge = Part.Ellipse(V(), major, minor).toShape()
    return drilled(Part.Face(Part.Wire(edge)).extrude(V(0, 0, 10)), 0j).rotate(V(), V(0, 0, 1), turned)


def disc_points():
    return [THROW + cmath.rect(DISC, math.radians(degrees)) for degrees in range(0, 360, 3)]
