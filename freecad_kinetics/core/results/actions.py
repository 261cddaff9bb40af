"""Every force and couple that acts on each link, recovered from a result.

Arrows, free-body diagrams and internal forces all start from these.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..equations.contacts import RoundContact
from ..equations.motion import Motion
from ..model.loads import Push, across
from ..vectors import Jet, Rows, rotor, times, vector
from .result import Result


class Action(NamedTuple):
    name: str
    kind: str  # "joint", "driver", "load", "weight" or "inertia"
    push: Push


def links_motion(result: Result, rows: slice = slice(None)) -> Motion:
    linkage = result.mechanism._linkage
    motion = Motion(linkage, len(result["time"][rows]))
    for link, body in linkage.moving_bodies:
        x, y, vx, vy, ax, ay, rotation, omega, alpha = (
            result[f"{body.name}.{quantity}"][rows]
            for quantity in ("x", "y", "vx", "vy", "ax", "ay", "rotation", "omega", "alpha")
        )
        motion.set_jet(link, Jet(rotation, omega, alpha))
        motion.set_turn(link, rotor(rotation))
        motion.set_anchor(link, body.center, vector(x, y))
        motion.set_anchor_rates(link, vector(vx, vy), vector(ax, ay))
    return motion


def motion_of(result: Result, rows: slice = slice(None)) -> Motion:
    """With its cylinders and cams too."""
    motion = links_motion(result, rows)
    for pair in motion.linkage.contacts:  # a follower could touch its cam at more than one place
        if isinstance(pair.contact, RoundContact):
            motion.value[pair.contact.slide.coordinate] = result[f"{pair.name}.position"][rows]
    with np.errstate(all="ignore"):  # rows that are out of reach have no pose
        motion.measure_loose(with_rates=True)
    return motion


def concentrated_actions(result: Result, motion: Motion, rows: slice = slice(None)) -> Iterator[Action]:
    """Those of joints, drivers and loads. What acts on the ground is included."""
    mechanism = result.mechanism
    for pair in mechanism._linkage.pairs:
        if not (pair.reactions or (pair.limits and mechanism.settings._lets_go)):  # a cylinder may be on its stop
            continue
        fx, fy, moment = (result[f"{pair.name}.{quantity}"][rows] for quantity in ("fx", "fy", "moment"))
        for push in across(motion, pair, vector(fx, fy), moment):
            yield Action(pair.name, "joint", push)
    for drive in mechanism._linkage.drives:
        effort = result[f"{drive.name}.effort"][rows]
        for pair in drive.actuators:
            force = times(effort, motion.turned(pair.frame, pair.effort.force))
            for push in across(motion, pair, force, times(effort, pair.effort.moment)):
                yield Action(drive.name, "driver", push)
    for load in mechanism.loads:
        for push in load._pushes(motion, result[f"{load.name}.load"][rows]):
            yield Action(load.name, "load", push)


def body_actions(result: Result, motion: Motion) -> Iterator[Action]:
    """Each link's weight, and in a dynamic analysis its inertia force and couple."""
    mechanism = result.mechanism
    gravity = complex(*mechanism.gravity)
    for link, (name, mass, center, inertia) in mechanism._linkage.moving_bodies:
        if mass and gravity:
            yield Action(name, "weight", Push(link, center, motion.center(link), mass * gravity, 0.0))
        if mechanism.settings._has_inertia and (mass or inertia):
            force: Rows = -mass * motion.rates(link, center).acceleration
            yield Action(
                name, "inertia", Push(link, center, motion.center(link), force, -inertia * motion.acceleration[link])
            )
