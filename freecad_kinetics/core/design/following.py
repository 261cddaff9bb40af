"""What has to follow when a design's points or lengths are varied, and what does not."""

import cmath
import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ..errors import listing
from ..model.cams.cam import Cam
from ..model.cams.profiles import CamCircle, CamLift, CamMove
from ..model.joints import Joint, Slider, Slot
from ..model.mechanism import Mechanism
from ..slips.cylinders import aim_of, eyes_of, skew_of
from ..vectors import xy
from .driver_choice import free_joints

_IN_LINE = 0.02  # radians: an angle that was typed in whole degrees is within this
_CLOSED = 1e-4  # of the way that a lift goes


def with_cylinders_aimed(before: Mechanism, after: Mechanism, paths: Collection[str]) -> Mechanism:
    """A cylinder whose pin has moved still points at it, unless its own angle was varied too."""
    joints, points = list(after.joints), after._points.given()
    for index, (old, slider) in enumerate(zip(before.joints, after.joints, strict=True)):
        if not (isinstance(old, Slider) and isinstance(slider, Slider)) or f"joints.{slider.name}.angle" in paths:
            continue
        was, now = eyes_of(before, old), eyes_of(after, slider)
        if was is None or now is None or was == now or skew_of(old, was) > _IN_LINE:
            continue
        joints[index] = aimed = replace(slider, angle=aim_of(slider, now))
        drawn = before._linkage.pair(old.name).at
        if drawn not in was and drawn == after._linkage.pair(slider.name).at:
            place = xy(now[0] + (drawn - was[0]) * (now[1] - now[0]) / (was[1] - was[0]))
            if isinstance(slider.at, str) and slider.at not in after._points.dimensions:
                points[slider.at] = place
            else:
                joints[index] = replace(aimed, at=place)
    return after if joints == list(after.joints) else replace(after, joints=joints, points=points)


def _line_angle(mechanism: Mechanism, point: str) -> float | None:
    """Of the line that a dimensioned point is on."""
    given = mechanism._points.dimensions.get(point)
    if given is None or given.on is None:
        return None
    start, end = (complex(*(mechanism.points[place] if isinstance(place, str) else place)) for place in given.on)
    return cmath.phase(end - start)


def with_guides_aimed(before: Mechanism, after: Mechanism, paths: Collection[str]) -> Mechanism:
    """A guide along the line that its point is dimensioned on turns with that line, unless its angle was varied too."""
    joints = list(after.joints)
    for index, guide in enumerate(after.joints):
        if isinstance(guide, Slider | Slot) and isinstance(guide.at, str) and f"joints.{guide.name}.angle" not in paths:
            was, now = _line_angle(before, guide.at), _line_angle(after, guide.at)
            if was is not None and now is not None and abs(math.remainder(guide.angle - was, math.pi)) <= _IN_LINE:
                joints[index] = replace(guide, angle=guide.angle + math.remainder(now - was, math.tau))
    return after if joints == list(after.joints) else replace(after, joints=joints)


def _comes_back(moves: Sequence[CamMove]) -> bool:
    return abs(sum(move.travel for move in moves)) <= _CLOSED * sum(abs(move.travel) for move in moves)


def with_lift_closed(before: Joint, cam: Joint, paths: Collection[str]) -> Joint:
    """A lift that came back still does: the moves the other way are scaled, and a last dwell takes up the rest."""
    if not (isinstance(before, Cam) and isinstance(cam, Cam)) or before.profile is cam.profile:
        return cam
    if not (isinstance(before.profile, CamLift) and isinstance(cam.profile, CamLift)):
        return cam
    was, moves = before.profile.moves, list(cam.profile.moves)
    if not _comes_back(was):
        return cam

    def is_varied(index: int, key: str) -> bool:
        return f"joints.{cam.name}.profile.moves.{index}.{key}" in paths

    ways = {move.travel > 0 for index, move in enumerate(was) if is_varied(index, "travel")}
    back = [index for index, move in enumerate(was) if move.travel and (move.travel > 0) not in ways]
    if ways and back:
        scale = 1 - sum(move.travel for move in moves) / sum(moves[index].travel for index in back)
        moves = [
            replace(move, travel=scale * move.travel) if index in back else move for index, move in enumerate(moves)
        ]
    if moves[-1].shape == "dwell" and not is_varied(len(moves) - 1, "over"):
        last = moves.pop()
        rest = last.over + sum(old.over - new.over for old, new in zip(was, moves, strict=False))
        if rest / last.over > 1e-9:
            moves.append(replace(last, over=rest))
    return replace(cam, profile=replace(cam.profile, moves=tuple(moves)))


def about_cams(mechanism: Mechanism, paths: Collection[str]) -> Iterator[str]:
    """What has followed a change to a cam or to its follower. That a lift's cam is made again is no news."""
    for cam in (joint for joint in mechanism.joints if isinstance(joint, Cam)):
        own, profile = f"joints.{cam.name}", cam.profile
        of_tip = [f"{own}.at.", f"points.{cam.at}.", f"{own}.face", *([] if cam.groove else [f"{own}.radius"])]
        if isinstance(profile, CamCircle):
            of_tip += [f"{own}.profile.", f"points.{profile.center}."]
        has_new_tip = any(path.startswith(tuple(of_tip)) for path in paths)
        if isinstance(profile, CamLift):
            if _comes_back(profile.moves) and any(path.startswith(f"{own}.profile.moves.") for path in paths):
                yield f"The other moves of '{cam.name}' are fitted, so that its lift still comes back within a turn."
        elif has_new_tip and isinstance(profile, CamCircle):
            yield f"The circle of '{cam.name}' changes its radius, so that the follower still touches as drawn."
        elif has_new_tip:
            yield f"The follower of '{cam.name}' is moved to touch. Limits and load curves count from there."


def about_lengths(mechanism: Mechanism, paths: Collection[str]) -> Iterator[str]:
    """What a new length leaves as it was given, though it might be meant to change."""
    links = [link for link in mechanism.links if f"links.{link.name}.length" in paths]
    if not links:
        return
    if fixed := [link.name for link in links if link.center is not None or link.inertia is not None]:
        yield f"The centre or inertia that was given for {listing(fixed)} stays the same at every length."
    waiting = free_joints(mechanism)
    if waiting and len(mechanism.joints) >= len(mechanism._linkage.bodies):  # with a loop, there is a choice
        yield f"Each length starts with {listing(waiting)} as drawn."
    driven = {*waiting, *(driver.joint for driver in mechanism.drivers)}
    measured = [joint.name for joint in mechanism.joints if joint.limits]
    measured += [joint for load in mechanism.loads if (joint := getattr(load.magnitude, "of", None))]
    if moved := [joint for joint in dict.fromkeys(measured) if joint not in driven]:
        yield f"Limits and load curves of {listing(moved)} are from where each length puts that joint at the start."
