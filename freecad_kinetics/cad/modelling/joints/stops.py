"""Puts the stop items of an analysis on their joints."""

import math
from dataclasses import replace

from ....core.errors import refusal
from ....core.model.joints import Joint
from ...objects.lookup import items_of
from ...objects.properties import get
from ...objects.types import Analysis, StopItem, is_stop
from ..resolver import Resolver, blaming


def with_stops(analysis: Analysis, resolver: Resolver, joints: list[Joint]) -> list[Joint]:
    by_name, seen = {joint.name: joint for joint in joints}, set[str]()
    for item in items_of(analysis, is_stop):
        with blaming(item):
            if (name := resolver.joint(item)) in seen:
                text = f"'{item.Label}' is on '{name}', which already has stops. Give both limits in one item."
                raise refusal("bad_place", text, [name])
            seen.add(name)
            by_name[name] = _with_stop(by_name[name], item)
    return list(by_name.values())


def _with_stop(joint: Joint, item: StopItem) -> Joint:
    """A limit that the item does not give stays as the joint has it."""
    given = get(item, "Lower"), get(item, "Upper")
    low, high = (
        own if new is None else new for new, own in zip(given, joint.limits or (-math.inf, math.inf), strict=True)
    )
    if math.isinf(low) and math.isinf(high):
        fault = f"is on '{joint.name}', which has no limits. Give its Lower or its Upper"
    elif (given[0] or 0) > 0 or (given[1] or 0) < 0:
        fault = (
            "counts from the modelled pose, which must be between its limits. Give a Lower up to 0, and an Upper from 0"
        )
    elif not 0 <= item.Restitution <= 1:
        fault = f"has a Restitution of {item.Restitution:g}. Give from 0 to 1"
    else:
        return replace(joint, limits=(low, high), restitution=item.Restitution)
    raise refusal("bad_input", f"'{item.Label}' {fault}.", [item.Label])
