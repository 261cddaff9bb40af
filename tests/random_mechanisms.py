"""Seeded random mechanisms, made of groups of every kind."""

import functools

import numpy as np
from mechanisms import bar, pin

import freecad_kinetics as fk

SEEDS = range(40)
# The joints of each group: their kinds, and their ends. 0 and up are the group's own links, and None an earlier one.
GROUPS = {
    "RRR": [("pin", None, 0), ("pin", 0, 1), ("pin", None, 1)],
    "RRP": [("pin", None, 0), ("pin", 0, 1), ("slider", None, 1)],
    "RPR": [("pin", None, 0), ("slider", 0, 1), ("pin", None, 1)],
    "PRP": [("slider", None, 0), ("pin", 0, 1), ("slider", 1, None)],
    "RPP": [("pin", None, 0), ("slider", 1, 0), ("slider", None, 1)],
    "lever": [("pin", None, 0), ("slot", 0, None)],
    "follower": [("pin", None, 0), ("slot", None, 0)],
    "trammel": [("slot", None, 0), ("slot", None, 0), ("slot", 0, None)],
    "class III": [("pin", None, 1), ("pin", 1, 0), ("pin", None, 2), ("pin", 2, 0), ("slider", None, 3), ("pin", 3, 0)],
    "class IV": [("pin", None, 0), ("pin", 0, 1), ("pin", 0, 2), ("pin", 1, 3), ("pin", 2, 3), ("pin", None, 3)],
}


def _attempt(random, seed):
    def point():
        return tuple(random.uniform(-1, 1, 2))

    def link(name):
        return bar(name, [point(), point()], random.uniform(0.2, 3), center=point(), inertia=random.uniform(0.01, 0.3))

    links, joints = [link("crank")], [pin("O", "ground", "crank", point())]
    kinds = [list(GROUPS)[seed % len(GROUPS)], *random.choice(list(GROUPS), seed % 3)]
    for number, kind in enumerate(kinds):
        earlier = ["ground", *(link.name for link in links)]
        own = [f"g{number}l{index}" for index in range(1 + max(end or 0 for _, *ends in GROUPS[kind] for end in ends))]
        links += map(link, own)
        for index, (joint, *ends) in enumerate(GROUPS[kind]):
            outer = earlier[-1] if index == 0 else str(random.choice(earlier[:-1]))
            values = {
                "name": f"g{number}j{index}",
                "links": tuple(outer if end is None else own[end] for end in ends),
                "at": point(),
            }
            values |= {"radius": 0.02} if joint == "pin" else {"angle": random.uniform(-3, 3)}
            joints.append(
                {"pin": fk.Pin, "slider": fk.Slider, "slot": fk.Slot}[joint](friction=0.03 * (seed % 2), **values)
            )
    names = [link.name for link in links]
    loads = [
        fk.Force(name="push", link=names[-1], at=point(), magnitude=20, angle=1.0, follows_link=seed % 4 < 2),
        fk.Torque(name="twist", link=names[1], magnitude=-3),
        fk.Resistance(name="drag", joint=joints[-1].name, magnitude=2),
        fk.Spring(
            name="coil", links=(names[0], names[-1]), at=(point(), point()), stiffness=30, free_length=0.5, damping=2
        ),
    ]
    driven = joints[0] if seed % 5 else joints[2]
    return fk.Mechanism(
        links=links,
        joints=joints,
        drivers=[fk.Driver(name="motor", joint=driven.name, speed=2.0, acceleration=1.0)],
        loads=loads,
        gravity=(1.0, -9.0),
        settings=fk.Settings(positions=21, travel=0.5),
    )


@functools.cache
def random_result(seed):
    random = np.random.default_rng(seed)
    while True:
        result = fk.analyze(_attempt(random, seed))
        if (
            set(result.status) == {"ok"}
            and {finding.kind for finding in result.findings} <= {"missed_peak", "no_guide_length"}
            and max(np.abs(result[c]).max() for c in result if c.endswith(".alpha")) < 300
        ):
            return result
