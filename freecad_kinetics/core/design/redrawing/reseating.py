"""Lets a follower whose tip has changed come to touch its cam again, with every driver where it was."""

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeGuard

from ...analysis import analyze
from ...cams.seating import Tip, touching_place
from ...equations.contacts import CamContact, RoundContact
from ...equations.scope import Place, Point, number
from ...errors import InputError, listing, refusal
from ...model.cams.cam import Cam
from ...model.cams.profiles import CamEdges, CamPoints
from ...model.joints import Joint
from ...model.mechanism import Mechanism
from ...model.points.named import Points
from ...vectors import dot, xy
from .pose import Cut, Piece, Redrawing


def has_fixed_profile(joint: Joint) -> TypeGuard[Cam]:
    """A circle and a lift are made to fit the drawing."""
    return isinstance(joint, Cam) and isinstance(joint.profile, CamPoints | CamEdges)


def _tip(cam: Cam, points: Mapping[str, Point]) -> tuple[object, ...]:
    return points[cam.at] if isinstance(cam.at, str) else cam.at, 0.0 if cam.groove else cam.radius, cam.face


def _touching(before: Mechanism, cam: Cam) -> Cam:
    """With its point where it touches as the old tip did, and so on the same side."""
    pair, boundary = before._linkage.pair(cam.name), before._linkage.scope.profiles[cam.name]
    contact = pair.contact
    assert isinstance(contact, CamContact)
    if cam.face is not None:
        tip = Tip(pair.at, 0.0, cmath.rect(1, number(cam.face, f"{cam._owner}: face")), cam.groove, False)
        return replace(cam, at=xy(touching_place(boundary, tip, None, None)))
    assert isinstance(contact, RoundContact)
    growth = 0.0 if cam.groove else number(cam.radius, f"{cam._owner}: radius", least=0) - contact.radius
    return replace(cam, at=xy(pair.at + growth * contact.normal))


def with_tips_touching(before: Mechanism, changes: Mapping[str, Any]) -> tuple[Mechanism, dict[str, Place]]:
    """The changed mechanism, with each changed tip put on its cam. Also where those belong, for `reseated`."""
    if not any(map(has_fixed_profile, before.joints)):
        return replace(before, **changes), {}
    points, joints, places = Points(changes.get("points", before.points)), [], {}
    for old, new in zip(before.joints, changes.get("joints", before.joints), strict=True):
        if has_fixed_profile(old) and old.profile == new.profile and _tip(old, before.points) != _tip(new, points):
            places[new.name] = new.at
        joints.append(_touching(before, new) if new.name in places else new)
    changed = replace(before, **{**changes, "joints": joints})
    # A roller's place tells its side, but one that has become a knife edge has to say it.
    sided = [
        replace(joint, inside=not joint.inside)
        if joint.name in places and _has_crossed(before, changed, joint)
        else joint
        for joint in joints
    ]
    return changed if sided == joints else replace(changed, joints=sided), places


def _has_crossed(before: Mechanism, after: Mechanism, cam: Cam) -> bool:
    was, now = (each._linkage.pair(cam.name).reactions[0].force for each in (before, after))
    return cam.face is None and bool(dot(was, now) < 0)


@dataclass(frozen=True)
class _CutTips(Cut):
    def carriers(self, joint: Any) -> tuple[str, ...]:
        own = _piece_name(joint)
        return (joint.links[0], own) if any(piece.name == own for piece in self.pieces) else super().carriers(joint)


def _piece_name(joint: Joint) -> str:
    return f"\0tip of {joint.name}"


def reseated(mechanism: Mechanism, places: Mapping[str, Place]) -> Mechanism:
    """Each of those cams' tips is pushed to its place on the follower, which gives way."""
    cams: Sequence[Cam] = [joint for joint in mechanism.joints if has_fixed_profile(joint) and joint.name in places]
    pieces = []
    for cam in cams:
        touching, own = (
            mechanism._linkage.scope.place(place, f"{cam._owner}: at") for place in (cam.at, places[cam.name])
        )
        pieces.append(Piece(_piece_name(cam), cam.links[1], touching, cmath.phase(own - touching), abs(own - touching)))
    cut = _CutTips(mechanism, pieces)
    failure = (
        f"The changed follower of {listing(list(places))} cannot come to touch its cam with the drivers as drawn. "
        "Change it less."
    )
    try:
        result = analyze(cut.pulled_apart())
    except InputError:
        raise refusal("bad_input", failure, list(places)) from None
    if result.status[0] == "unreachable":
        raise refusal("bad_input", failure, list(places))
    placed = {cam.name: replace(cam, at=places[cam.name]) for cam in cams}
    return Redrawing(cut, result).mechanism([placed.get(joint.name, joint) for joint in mechanism.joints])
