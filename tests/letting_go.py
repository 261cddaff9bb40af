"""Mechanisms that are let go, which tests share."""

import cmath
import math

from mechanisms import GRAVITY, bar, pin, xy
from scipy.special import ellipk

import freecad_kinetics as fk

G = 9.81


def pendulum(angle=0.0, length=0.5, mass=4.0, loads=(), joint=None, **settings):
    """A uniform bar on the pin H, drawn at `angle` above the level."""
    return fk.Mechanism(
        points={"H": (0, 0), "T": xy(cmath.rect(length, angle))},
        links=[bar("lid", "HT", mass)],
        joints=[pin("H", "ground", "lid", **(joint or {}))],
        loads=loads,
        gravity=GRAVITY,
        settings=fk.Settings(**{"mode": "free"} | settings),
    )


def block(slope=0.0, mass=2.0, loads=(), joint=None, **settings):
    return fk.Mechanism(
        points={"B": (0, 0)},
        links=[bar("block", "B", mass)],
        joints=[fk.Slider(name="ramp", links=("ground", "block"), at="B", angle=slope, **(joint or {}))],
        loads=loads,
        gravity=GRAVITY,
        settings=fk.Settings(**{"mode": "free"} | settings),
    )


def spring(stiffness, **values):
    """On a level block."""
    return fk.Spring(name="spring", links=("ground", "block"), at=((-1, 0), "B"), stiffness=stiffness, **values)


def push(magnitude, **values):
    return fk.Force(name="push", link="block", at="B", angle=0.0, magnitude=magnitude, **values)


def four_bar(a, b, q, friction=0.0, **settings):
    """Of bars of 1 kg, from the origin to `q` through `a` and `b`."""
    rubbing = {"friction": friction, "radius": 0.01} if friction else {}
    ends = {"O": ("ground", "crank"), "A": ("crank", "rod"), "B": ("rod", "rocker"), "Q": ("ground", "rocker")}
    return fk.Mechanism(
        points={"O": (0, 0), "A": xy(a), "B": xy(b), "Q": xy(complex(q))},
        links=[bar("crank", "OA", 1), bar("rod", "AB", 1), bar("rocker", "QB", 1)],
        joints=[pin(name, *links, **rubbing) for name, links in ends.items()],
        gravity=GRAVITY,
        settings=fk.Settings(**{"mode": "free"} | settings),
    )


def energy(result):
    return result["kinetic_energy"] + result["potential_energy"]


def kinds(result):
    return [finding.kind for finding in result.findings if finding.kind != "missed_peak"]


def swing_time(start, length=0.5):
    """For a bar to fall from `start` above the level to hanging straight down."""
    return ellipk(math.sin((start + math.pi / 2) / 2) ** 2) * math.sqrt(2 * length / (3 * G))
