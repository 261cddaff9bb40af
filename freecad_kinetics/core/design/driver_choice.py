"""Proposes drivers for a mechanism that has too few, or other ways to analyse it."""

import contextlib
import math
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..analysis import analyze
from ..equations.linkage import Linkage, Pair
from ..equations.mobility import mobility
from ..equations.scope import GROUND
from ..errors import InputError
from ..laws.drivers import Driver, Settings
from ..model.mechanism import Mechanism
from ..model.transmissions import Gear
from ..results.result import Result

_MOST_TRIED = 8
_MOST_SETTLED = 12  # links: a refusal should not wait for more to find their rest


class Suggestion(NamedTuple):
    choices: dict[str, bool]  # what could be driven, the likeliest first, and whether it turns
    joint: str  # that the first of them moves


def _turns_fully(mechanism: Mechanism, joint: str) -> bool:
    with contextlib.suppress(InputError):
        drivers, settings = [Driver(name=joint, joint=joint, speed=1.0)], Settings(positions=2, travel=math.tau)
        return "unreachable" not in analyze(replace(mechanism, loads=(), drivers=drivers, settings=settings)).status
    return False


def first_instant(mechanism: Mechanism, mode: str) -> Result:
    """Refuses whatever keeps it from starting in that mode."""
    return analyze(replace(mechanism, settings=replace(mechanism.settings, mode=mode, positions=1)))


def modes_without_drivers(mechanism: Mechanism) -> list[str]:
    """Those in which it starts: "free" needs inertia, and "rest" something that decides where."""
    modes = []
    with contextlib.suppress(InputError):
        if first_instant(mechanism, "free").status[0] == "ok":
            modes.append("free")
    with contextlib.suppress(InputError):
        has_weight = any(mechanism.gravity) and any(body.mass for body in mechanism._linkage.bodies)
        if (has_weight or mechanism.loads) and len(mechanism.links) <= _MOST_SETTLED:
            result = first_instant(mechanism, "rest")
            if result.status[0] == "ok" and result["frequency_1"][0] != 0:
                modes.append("rest")
    return modes


def _pinions_first(mechanism: Mechanism, pins: list[str]) -> list[str]:
    """A motor mostly drives a gear that is the smaller in all of its meshes."""
    gears = [joint for joint in mechanism.joints if isinstance(joint, Gear)]
    sizes = [
        (link, own < other)
        for gear in gears
        for link, own, other in zip(gear.links, gear.teeth, gear.teeth[::-1], strict=True)
    ]
    pinions = {link for link, _ in sizes} - {link for link, is_smaller in sizes if not is_smaller}
    ends = {joint.name: {*joint.links} for joint in mechanism.joints}
    return sorted(pins, key=lambda name: not (GROUND in ends[name] and ends[name] & pinions - {GROUND}))


def _unlikeliness(linkage: Linkage, pair: Pair) -> tuple[bool, bool, bool]:
    """What moves a cam comes before a pin, and a roller that drives itself along its cam comes last."""
    moves_a_cam = any({pair.first, pair.second} == {0, cam.first} for cam in linkage.contacts)
    return pair.contact is not None, not moves_a_cam, not pair.rotary


def free_joints(mechanism: Mechanism) -> list[str]:
    """One to hold for each freedom that is let go: one with limits if possible, which then keep their meaning."""

    def rank(pair: Pair) -> tuple[bool, ...]:
        *of_cams, slides = _unlikeliness(mechanism._linkage, pair)
        return *of_cams, not pair.limits, slides

    joints: list[str] = []
    while mechanism.settings._lets_go and (state := mobility(mechanism._linkage)).undriven and state.drivable:
        joints.append(min(map(mechanism._linkage.pair, state.drivable), key=rank).name)
        mechanism = replace(mechanism, drivers=[*mechanism.drivers, Driver(name=f"\0{joints[-1]}", joint=joints[-1])])
    return joints


def choose_drivers(mechanism: Mechanism, first: Suggestion | None = None) -> list[Suggestion]:
    """One for each freedom that has no driver. `first` leads the choices for the first, where more is known."""
    suggestions: list[Suggestion] = []
    while (state := mobility(mechanism._linkage)).undriven and state.drivable:
        pairs = {name: mechanism._linkage.pair(name) for name in state.drivable}
        if state.freedoms != 1:  # a slide between two moving links is a cylinder
            likeliest = [name for name, pair in pairs.items() if not (pair.rotary or pair.contact) and pair.first]
        elif first is None:
            pins = _pinions_first(mechanism, [name for name, pair in pairs.items() if pair.rotary])[:_MOST_TRIED]
            likeliest = list(islice((name for name in pins if _turns_fully(mechanism, name)), 1))
        else:
            likeliest = []
        others = sorted(pairs.values(), key=partial(_unlikeliness, mechanism._linkage))
        ranked = list(dict.fromkeys([*likeliest, *(pair.name for pair in others)]))
        suggestion = Suggestion({name: pairs[name].rotary for name in ranked}, ranked[0])
        if first is not None and not suggestions:
            suggestion = Suggestion(first.choices | suggestion.choices, first.joint)
        suggestions.append(suggestion)
        held = Driver(name=f"\0{suggestion.joint}", joint=suggestion.joint)
        mechanism = replace(mechanism, drivers=[*mechanism.drivers, held])
    return suggestions
