"""States what cams and Geneva drives were given, and what is assumed of them."""

from collections.abc import Callable, Iterator
from functools import partial

from ...core.equations.scope import Place
from ...core.inner import linkage_of
from ...core.model.cams.cam import Cam
from ...core.model.cams.geneva import Geneva
from ...core.model.cams.profiles import CamCircle, CamEdges, CamLift, CamMove, CamPoints
from ...core.model.joints import Joint
from ...core.results.contacts import POISSON, contact_modulus
from ...core.results.result import Result
from ..blocks import Value, cell_text
from ..names import short_name

_MOST_MOVES = 8


def _text(number: float, unit: str = "") -> str:
    return cell_text(Value(number, unit))


def _follower(cam: Cam) -> str:
    if cam.face is not None:
        return "yoke" if cam.groove else "flat face"
    if not cam.radius:
        return "pin" if cam.groove else "knife edge"
    return "roller" if not cam.friction else "pin" if cam.groove else "round nose"


def contact_kind(joint: Joint) -> str | None:
    """For a table. None for any other joint."""
    if isinstance(joint, Cam):
        return f"cam, {_follower(joint)}{' in a groove' if joint.groove and joint.face is None else ''}"
    if isinstance(joint, Geneva):
        return f"{'internal ' if joint.internal else ''}Geneva, {joint.slots:g} slots"
    return None


def _lift(lift: CamLift, result: Result) -> str:
    unit, over = (result.units[f"{joint}.position"] for joint in (lift.lifts, lift.of))

    def text(move: CamMove) -> str:
        travel = "" if move.shape == "dwell" else f" {_text(move.travel, unit)}"
        ramps = f" with ramps of {_text(abs(move.ramp * move.over), over)}" if move.shape == "trapezoidal" else ""
        return f"{move.shape}{travel} over {_text(move.over, over)}{ramps}"

    listed = [text(move) for move in lift.moves[:_MOST_MOVES]]
    if more := len(lift.moves) - len(listed):
        listed.append(f"and {more} more")
    lifts, of = (short_name(result.mechanism, joint) for joint in (lift.lifts, lift.of))
    return f"made to move joint {lifts} as joint {of} goes on ({'; '.join(listed)})"


def _profile(cam: Cam, result: Result, place: Callable[[Place], str]) -> str:
    scope, profile = linkage_of(result.mechanism).scope, cam.profile
    boundary = scope.profiles[cam.name]
    curve = "a closed curve" if boundary.is_closed else "an open curve"
    if isinstance(profile, CamCircle):
        radius = abs(boundary.stretches[0].at(0.0).point - scope.place(profile.center, ""))
        return f"a circle of radius {_text(radius, 'm')} about {place(profile.center)}"
    if isinstance(profile, CamPoints):
        return f"{curve} that is smoothed through {len(profile.points)} points"
    if isinstance(profile, CamEdges):
        return f"{curve} of {len(profile.edges)} edge{'s' if len(profile.edges) > 1 else ''}"
    return _lift(profile, result)


def _stress(cam: Cam, result: Result) -> str:
    if cam.face is None and not cam.radius:
        return "With no radius, it has no contact stress."
    if (modulus := contact_modulus(result.mechanism, cam)) is None:
        return "A contact stress would need a width, and a modulus for both links."
    return (
        f"Its stress is Hertz's, for a width of {_text(cam.width, 'm')} and a contact modulus of "
        f"{_text(modulus, 'Pa')}, with Poisson's ratio taken as {_text(POISSON)}."
    )


def _cam(cam: Cam, result: Result, place: Callable[[Place], str]) -> Iterator[str]:
    name, first, second = (short_name(result.mechanism, each) for each in (cam.name, *cam.links))
    size = f" of radius {_text(cam.radius, 'm')}" if cam.radius else ""
    angle = "" if cam.face is None else f" along {_text(cam.face, 'rad')}"
    is_groove = cam.groove and cam.face is None
    held = "in a groove" if is_groove else "round a profile" if cam.groove else "against a profile"
    yield f"Cam {name} has a {_follower(cam)}{size}{angle} on {second} at {place(cam.at)}, {held} of {first}."
    yield f"Its {'centre line' if is_groove else 'profile'} is {_profile(cam, result, place)}."
    if cam.groove:
        yield "It holds both ways, with no play."
    if cam.friction:
        yield "The follower slides, with friction."
    else:
        yield "The roller's spin and its bearing's friction are left out." if cam.radius else "It has no friction."
    yield _stress(cam, result)


def contact_texts(result: Result, place: Callable[[Place], str]) -> Iterator[str]:
    """`place` words a point."""
    name = partial(short_name, result.mechanism)
    for joint in result.mechanism.joints:
        if isinstance(joint, Cam):
            yield " ".join(_cam(joint, result, place))
        elif isinstance(joint, Geneva):
            yield (
                f"Geneva drive {name(joint.name)} has a pin on {name(joint.links[0])} at {place(joint.at)}, and "
                f"{joint.slots:g} {'internal ' if joint.internal else ''}slots in {name(joint.links[1])}. It has no "
                "friction and no play. Between steps, its lock is taken to bear at the mouth of a slot."
            )
