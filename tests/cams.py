"""Cams that tests share. Lengths are in metres."""

import cmath
import math

import numpy as np
from mechanisms import pin, xy

import freecad_kinetics as fk

MASS, PRELOAD, STIFFNESS = 0.4, 100.0, 5000.0
STEEL = fk.Material(modulus=210e9)


def sliding(profile, height, speed=20.0, offset=0.0, positions=361, guide=None, preload=PRELOAD, **cam):
    """A cam about the origin, under a follower that slides along y against a spring."""
    at = (offset, height)
    spring = fk.Spring(
        name="spring", links=("ground", "follower"), at=((offset, 1), "R"), stiffness=STIFFNESS, magnitude=-preload
    )
    return fk.Mechanism(
        points={"O": (0, 0), "R": at},
        links=[
            fk.Link(name="cam", points=["O"], material=STEEL),
            fk.Link(name="follower", points=["R"], mass=MASS, material=STEEL),
        ],
        joints=[
            pin("O", "ground", "cam"),
            fk.Slider(name="guide", links=("ground", "follower"), at="R", angle=math.pi / 2, **(guide or {})),
            fk.Cam(name="lobe", links=("cam", "follower"), at="R", profile=profile, **cam),
        ],
        drivers=[fk.Driver(name="motor", joint="O", speed=speed)],
        loads=[spring],
        settings=fk.Settings(positions=positions),
    )


def swinging(profile, at, pivot, speed=20.0, positions=361, **cam):
    """The follower is an arm on a torsion spring, which presses it towards the origin."""
    way = math.copysign(1, ((at - pivot).conjugate() * -pivot).imag)
    return fk.Mechanism(
        points={"O": (0, 0), "R": xy(at), "P": xy(pivot)},
        links=[fk.Link(name="cam", points=["O"]), fk.Link(name="arm", points=["P", "R"], mass=MASS)],
        joints=[
            pin("O", "ground", "cam"),
            pin("P", "ground", "arm"),
            fk.Cam(name="lobe", links=("cam", "arm"), at="R", profile=profile, **cam),
        ],
        drivers=[fk.Driver(name="motor", joint="O", speed=speed)],
        loads=[fk.TorsionSpring(name="spring", links=("ground", "arm"), stiffness=2.0, magnitude=-20.0 * way)],
        settings=fk.Settings(positions=positions),
    )


def lift(shape="cycloidal", travel=0.02, over=110, lifts="guide", of="O", way=1):
    """Up, a dwell to half a turn, and the same down."""
    moves = [
        move
        for sign in (1, -1)
        for move in (
            fk.CamMove(shape=shape, travel=sign * travel, over=way * math.radians(over)),
            fk.CamMove(shape="dwell", over=way * math.radians(180 - over)),
        )
    ]
    return fk.CamLift(of=of, lifts=lifts, moves=moves)


def cycloidal(angle, travel=0.02, over=110):
    """That lift, with its derivatives by the cam's angle."""
    span, jets = math.radians(over), []
    for start in (0, math.pi):
        s = np.clip((angle % math.tau - start) / span, 0, 1)
        turn = math.tau * s
        jets.append(
            travel
            * np.array([s - np.sin(turn) / math.tau, (1 - np.cos(turn)) / span, math.tau * np.sin(turn) / span**2])
        )
    return jets[0] - jets[1]


def edges(*runs):
    """Each is two complex points for a line, or three for an arc."""
    return fk.CamEdges(edges=[fk.Edge([xy(complex(point)) for point in run]) for run in runs])


def polygon(*corners):
    return edges(*zip(corners, [*corners[1:], corners[0]], strict=True))


def tangent_cam(base=0.03, nose=0.01, distance=0.04):
    """Straight flanks from a base circle to a nose, which points along +x. Also the angle of a flank's normal."""
    angle = math.acos((base - nose) / distance)
    normal = cmath.rect(1, angle)
    foot, shoulder = base * normal, distance + nose * normal
    runs = [
        (foot, -base, foot.conjugate()),
        (foot.conjugate(), shoulder.conjugate()),
        (shoulder.conjugate(), distance + nose, shoulder),
        (shoulder, foot),
    ]
    return edges(*runs), angle


def measured(points, step=None, **values):
    points = np.asarray(points)
    if step:
        points = step * (np.rint(points.real / step) + 1j * np.rint(points.imag / step))
    return fk.CamPoints(points=[xy(point) for point in points], **values)


def geneva(slots=4, drawn=0.0, internal=False, distance=0.1, radius=None, **values):
    at = cmath.rect(radius or distance * math.sin(math.pi / slots), drawn)
    return fk.Mechanism(
        points={"O": (0, 0), "W": (distance, 0), "P": xy(at)},
        links=[fk.Link(name="crank", points=["O", "P"]), fk.Link(name="wheel", points=["W"], mass=2, inertia=0.01)],
        joints=[
            pin("O", "ground", "crank"),
            pin("W", "ground", "wheel"),
            fk.Geneva(name="index", links=("crank", "wheel"), at="P", slots=slots, internal=internal),
        ],
        **{"drivers": [fk.Driver(name="motor", joint="O", speed=10)]} | values,
    )


def findings(result, kind):
    return [finding for finding in result.findings if finding.kind == kind]
