"""Puts the friction items of an analysis on their joints."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ....core.equations.scope import Point, number
from ....core.errors import refusal
from ....core.model.cams.cam import Cam
from ....core.model.joints import Joint, Pin, Slider
from ....core.vectors import xy
from ....core.wording import amount
from ...objects.lookup import items_of, title_of
from ...objects.properties import get
from ...objects.types import Analysis, FrictionItem, is_cam, is_friction
from ..resolver import Resolver, blaming
from .bearings import joints_with_bearings


def joints_with_friction(analysis: Analysis, resolver: Resolver) -> list[Joint]:
    joints = joints_with_bearings(analysis, resolver)
    seen: set[str] = set()
    for item in items_of(analysis, is_friction):
        with blaming(item):
            name = resolver.joint(item)
            if any(name == title_of(cam) for cam in items_of(analysis, is_cam)) and isinstance(joints[name], Cam):
                text = f"'{item.Label}' is on the cam '{name}', which has a Friction of its own. Set that instead."
                raise refusal("bad_place", text, [name])
            if not hasattr(joints[name], "friction") or name in seen:
                fault = "already has" if name in seen else "cannot have"
                text = f"'{item.Label}' is on '{name}', which {fault} friction. Pick another pin, slider or slot."
                raise refusal("bad_place", text, [name])
            seen.add(name)
            joints[name] = _with_friction(joints[name], item, resolver.reading.points)
    return list(joints.values())


def _with_friction(joint: Joint, item: FrictionItem, points: Mapping[str, Point]) -> Joint:
    changes: dict[str, Any] = {}
    if isinstance(joint, Pin) and joint.width:
        if (radius := get(item, "Radius")) and not math.isclose(radius, joint.radius, rel_tol=1e-6):
            text = (
                f"'{item.Label}' gives the pin '{joint.name}' a radius of {amount(radius, 'm')}, but its bush has "
                f"{amount(joint.radius, 'm')}. Give both the same Radius, or one of them zero to follow the other."
            )
            raise refusal("bad_input", text, [joint.name])
    elif hasattr(joint, "radius") and not isinstance(joint, Cam):  # whose radius is its roller's
        changes["radius"] = get(item, "Radius")
        if item.Coefficient and not changes["radius"]:
            text = (
                f"'{item.Label}' is on the pin '{joint.name}', and has no radius for the friction to act at. "
                "Give its Radius."
            )
            raise refusal("bad_input", text, [joint.name])
    if isinstance(joint, Slider) and (length := get(item, "Length")):
        changes["length"] = length
        if middle := get(item, "Middle"):
            at = complex(*(points[joint.at] if isinstance(joint.at, str) else joint.at))
            changes["at"] = xy(at + cmath.rect(middle, joint.angle))
    changes["friction"] = number(item.Coefficient, f"'{item.Label}': Coefficient", least=0)
    return replace(joint, **changes)
