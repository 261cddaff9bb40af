"""Says how a mechanism was let go, and what that assumes."""

import math
from collections.abc import Iterator

from ...core.inner import linkage_of
from ...core.results.result import Result
from ..blocks import Value, cell_text
from ..names import short_name
from .figures import has_inertia, has_moving_driver, is_free, is_rest, stopped_joints


def kind_of_run(result: Result) -> str:
    if is_free(result):
        return "Free motion"
    if is_rest(result):
        return "Quasi-static motion" if len(result.status) > 1 else "At rest"
    return "Dynamic analysis" if has_inertia(result) else "Static analysis"


def _start(result: Result) -> str:
    mechanism = result.mechanism
    speeds = [
        f"{cell_text(Value(speed, result.units[f'{joint}.velocity']))} at {short_name(mechanism, joint)}"
        for joint, speed in mechanism.settings.speeds.items()
    ]
    text = (
        "What has no driver is let go from the drawn pose" if mechanism.drivers else "It is let go from the drawn pose"
    )
    if speeds:
        return f"{text}, with {', '.join(speeds)}. Any other freedom starts with no speed."
    return f"{text}, with no speed{' of its own' if has_moving_driver(result) else ''}."


def _stops(result: Result) -> Iterator[str]:
    mechanism, stopped = result.mechanism, stopped_joints(result)
    for joint, pair in zip(mechanism.joints, linkage_of(mechanism).pairs, strict=True):
        if joint.name in stopped:
            unit = result.units[f"{joint.name}.position"]
            places = [cell_text(Value(limit, unit)) for limit in pair.limits or () if math.isfinite(limit)]
            stops = "stops" if len(places) > 1 else "a stop"
            bounce = f", with a restitution of {cell_text(Value(joint.restitution))}" if is_free(result) else ""
            yield f"Joint {short_name(mechanism, joint.name)} has {stops} at {' and '.join(places)}{bounce}."


def release_texts(result: Result) -> list[str]:
    """For the inputs."""
    if is_free(result):
        return [_start(result), *_stops(result)]
    if is_rest(result):
        what = "What has no driver" if result.mechanism.drivers else "It"
        return [f"{what} settles in the stable equilibrium that the drawn pose leads down to.", *_stops(result)]
    mode = result.mechanism.settings.mode
    if mode in ("free", "rest"):
        return [f'The mode is "{mode}", but every freedom has a driver, so this is a {kind_of_run(result).lower()}.']
    return []


def inertia_assumptions(result: Result) -> list[str]:
    if is_rest(result):
        return [
            "Each position is a stable equilibrium. Inertia and dampers are left out, and so is friction in whatever "
            "is free to move. Natural frequencies are undamped, with any drivers held."
        ]
    if not is_free(result):
        return ["Inertia is included." if has_inertia(result) else "Inertia is left out: the analysis is static."]
    texts = ["Inertia is included, and what has no driver moves under the loads. Friction sticks and slips with one μ."]
    if stopped_joints(result):
        texts.append(
            "Stops are rigid. A blow takes no time and has no friction, and a joint rebounds with its restitution "
            "times its speed. The force of a blow is in no curve or peak."
        )
    return texts
