"""Likely slips in guides, gears, racks and belts."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ..findings import Finding
from ..model.cams.cam import Cam
from ..model.joints import Cylinder, Pin, Slider, Slot
from ..model.mechanism import Mechanism
from ..model.transmissions import Belt, Gear, Rack
from ..results.peaks import peak_size
from ..results.result import Result
from ..vectors import dot
from ..wording import amount, angle_to_type, at_least, position_text
from .cylinders import aim_of, eyes_of, skew_of
from .places import about_direction, about_eyes, links_listing

_SHORTEST_GUIDE = 0.02  # of the size. A moment that adds no friction even to this one is none
_SKEW = 0.035  # 2°, which is more than rounding
_PROFILE_SHIFT = 1.15  # between two pitch radii of one gear, beyond what shifted teeth explain


def about_joints(result: Result) -> Iterator[Finding]:
    mechanism, gears = result.mechanism, []
    for joint in mechanism.joints:
        match joint:
            case Pin():
                pass
            case Slider():
                yield from about_direction(joint._owner, joint.name, joint.angle)
                yield from _about_cylinder(mechanism, joint)
                if joint.friction and not joint.length:
                    yield from _about_moment(result, joint)
            case Cam(face=float(face)):
                yield from about_direction(joint._owner, joint.name, face)
            case Slot():
                yield from about_direction(joint._owner, joint.name, joint.angle)
                yield from _about_order(mechanism, joint)
            case Cylinder():
                yield from about_eyes(mechanism, joint)
                yield from _about_idling(mechanism, joint)
            case Belt():
                yield from _about_belt(result, joint)
            case Rack():
                yield from _about_pitch_point(mechanism, joint)
            case Gear():
                gears.append(joint)
    for first, second in combinations(gears, 2):
        yield from _about_two_meshes(mechanism, first, second)


def _about_idling(mechanism: Mechanism, cylinder: Cylinder) -> Iterator[Finding]:
    linkage = mechanism._linkage
    if cylinder.limits and mechanism.settings._lets_go:  # it is a stay
        return
    if all(linkage.pair(cylinder.name) not in drive.actuators for drive in linkage.drives):
        text = (
            f"Cylinder '{cylinder.name}' carries no effort. To share the work, add it to a driver's 'by' "
            "(Effort acts, in the driver's panel)."
        )
        yield Finding("idle_cylinder", text, [cylinder.name])


def _about_moment(result: Result, slider: Slider) -> Iterator[Finding]:
    sliding = result[f"{slider.name}.velocity"] != 0
    moment, force = (np.abs(result[f"{slider.name}.{quantity}"])[sliding] for quantity in ("moment", "force"))
    at_ends = 2 * moment / (_SHORTEST_GUIDE * result.mechanism._linkage.size)
    if peak_size(np.maximum(at_ends - force, 0.0)) > 0.01 * peak_size(force) + 1e-6:
        text = (
            f"Slider '{slider.name}' carries a moment of up to {amount(peak_size(moment), 'N*m', 4)}. It has no "
            "length, so that moment makes no friction here, though it would in a real guide, and could bind it. "
            "Give its length."
        )
        yield Finding("no_guide_length", text, [slider.name])


def _about_order(mechanism: Mechanism, slot: Slot) -> Iterator[Finding]:
    first, second = slot.links
    carriers = links_listing(mechanism, slot.at)
    if first in carriers and second not in carriers:
        text = (
            f"Slot '{slot.name}' is cut in '{first}', with its pin on '{second}', but '{slot.at}' is a point of "
            f"'{first}' only. If the pin is on '{first}', swap the links. "
            f"If not, add '{slot.at}' to the points of '{second}'."
        )
        yield Finding("wrong_link", text, [slot.name])


def _about_belt(result: Result, belt: Belt) -> Iterator[Finding]:
    span = abs(belt._span(result.mechanism._linkage.scope))
    if sum(belt.radii) > span:
        first, second = (position_text(radius, False) for radius in belt.radii)
        text = (
            f"The pulleys of '{belt.name}' overlap: their radii are {first} and {second}, and their centres "
            f"{position_text(span, False)} apart. If those are diameters, halve them. The belt's pull rests on them."
        )
        yield Finding("pulleys_overlap", text, [belt.name])
    needed = peak_size(result[f"{belt.name}.moment"]) / (2 * belt.radii[1])
    if 0 < belt.tension < needed * (1 - 1e-9):
        text = (
            f"One strand of '{belt.name}' goes slack, since the torque needs a tension above "
            f"{at_least(needed, 'N', 4)}, and it has {amount(belt.tension, 'N', 4)}. It is taken to hold, as a "
            "chain would. A plain belt slips well before that."
        )
        yield Finding("slack_belt", text, [belt.name])


def _about_pitch_point(mechanism: Mechanism, rack: Rack) -> Iterator[Finding]:
    pair, scope = mechanism._linkage.pair(rack.name), mechanism._linkage.scope
    spoke, radius = pair.at - scope.place(rack.pitch_point, ""), abs(pair.reactions[0].moment)
    aside = abs(dot(pair.effort.force, spoke))
    if aside > _SKEW * radius:
        text = (
            f"The pitch point of '{rack.name}' is not under the pinion, but {position_text(aside, False)} along the "
            f"rack. It was moved there, which gives a pitch radius of {position_text(radius, False)}. Check that, "
            "and put the point where the teeth mesh."
        )
        yield Finding("skew_joint", text, [rack.name])


def _about_cylinder(mechanism: Mechanism, slider: Slider) -> Iterator[Finding]:
    if (eyes := eyes_of(mechanism, slider)) is not None and (skew := skew_of(slider, eyes)) > math.asin(_SKEW):
        text = (
            f"'{slider.name}' is driven as a cylinder, but slides at {position_text(skew, True)} to the line between "
            f"its two pins. If it is to be in line, give it an angle of {angle_to_type(aim_of(slider, eyes))}."
        )
        yield Finding("skew_joint", text, [slider.name])


def _pitch_radius(mechanism: Mechanism, gear: Gear, wheel: int) -> float:
    teeth = abs(gear.teeth[0] - gear.teeth[1]) if gear.internal else sum(gear.teeth)
    return abs(gear._span(mechanism._linkage.scope)) * gear.teeth[wheel] / teeth


def _about_two_meshes(mechanism: Mechanism, first: Gear, second: Gear) -> Iterator[Finding]:
    scope = mechanism._linkage.scope
    for here, there in ((0, 0), (0, 1), (1, 0), (1, 1)):
        one_wheel = (first.links[here], first.teeth[here]) == (second.links[there], second.teeth[there])
        if not one_wheel or scope.place(first.at[here], "") != scope.place(second.at[there], ""):
            continue
        # Teeth such as 1:3 are a mere ratio, and two stages may have the same number in theirs.
        if min(*first.teeth, *second.teeth) < 6 or not math.isclose(
            *map(abs, (first._span(scope), second._span(scope)))
        ):
            continue
        radii = _pitch_radius(mechanism, first, here), _pitch_radius(mechanism, second, there)
        if max(radii) > _PROFILE_SHIFT * min(radii):
            text = (
                f"The {first.teeth[here]:g} teeth of '{first.links[here]}' have a pitch radius of "
                f"{position_text(radii[0], False)} in '{first.name}', and of {position_text(radii[1], False)} in "
                f"'{second.name}'. Check the teeth, and set 'internal' for a ring gear."
            )
            yield Finding("gears_differ", text, [first.name, second.name])
