"""Changes a bar's length and draws the mechanism again, with every driver where it was."""

import cmath
from dataclasses import replace
from typing import Any

from ..analysis import analyze
from ..equations.scope import GROUND, Place, Point, number
from ..errors import InputError
from ..model.drivers import Driver, Settings
from ..model.joints import Slider
from ..model.links import Link
from ..model.loads import Spring
from ..model.mechanism import Mechanism
from ..results.actions import motion_of
from ..vectors import dot
from ..worked.chains import first_row

_FAR_HALF = "\0far half"


def bar_length(mechanism: Mechanism, link: Link) -> float:
    if len(link.points) != 2:
        raise InputError(
            f"Link '{link.name}' has {len(link.points)} points, so it has no one length. Vary a point instead."
        )
    start, end = (mechanism._linkage.scope.place(point, "") for point in link.points)
    return abs(end - start)


def stretched(mechanism: Mechanism, link: Link, length: float) -> Mechanism:
    """What lies at the bar's second point or beyond moves with it. The rest keeps its place from the first point.

    The bar is cut in two and a slider between the halves is driven, so the solver itself keeps the branch.
    """
    scope = mechanism._linkage.scope
    old = bar_length(mechanism, link)
    start, end = (scope.place(point, "") for point in link.points)
    if number(length, f"The length of '{link.name}'", above=0) == old:
        return mechanism

    def carrier(name: str, place: Place) -> str:
        beyond = name == link.name and dot(end - start, scope.place(place, "") - start) >= old**2 * (1 - 1e-9)
        return _FAR_HALF if beyond else name

    def places(item: Any) -> tuple[Place, Place]:
        both: tuple[Place, Place] = (
            item.at if not isinstance(item.at, str) and not isinstance(item.at[0], float | int) else (item.at, item.at)
        )
        return both

    joints = [replace(j, links=tuple(map(carrier, j.links, places(j))), limits=None) for j in mechanism.joints]  # type: ignore[arg-type]
    cut = Mechanism(
        points=mechanism.points,
        links=[
            Link(name=one.name, points=one.points, center=one.center)
            for one in (*mechanism.links, replace(link, name=_FAR_HALF))
        ],
        joints=[
            *joints,
            Slider(name=_FAR_HALF, links=(link.name, _FAR_HALF), at=link.points[1], angle=cmath.phase(end - start)),
        ],
        drivers=[
            *(Driver(name=d.name, joint=d.joint) for d in mechanism.drivers),
            Driver(name=_FAR_HALF, joint=_FAR_HALF, start=length - old),
        ],
        settings=Settings(positions=1, mode="static"),
        tolerance=mechanism.tolerance,
    )
    failure = (
        f"With '{link.name}' {length * 1000:.6g} mm long, the mechanism cannot be assembled with its drivers as drawn."
    )
    try:
        result = analyze(cut)
    except InputError:
        raise InputError(f"{failure} A redundant link cannot change length alone.") from None
    if result.status[0] == "unreachable":
        raise InputError(failure)
    motion, numbers = motion_of(result), cut._linkage.scope.links
    points: dict[str, Point] = {}

    def moved(name: str, place: Any) -> Any:
        if place is None:
            return None
        now = first_row(motion.position(numbers[carrier(name, place)], scope.place(place, "")))
        if isinstance(place, str) and abs(complex(*points.setdefault(place, (now.real, now.imag))) - now) <= 1e-9 * old:
            return place
        return now.real, now.imag  # this link's copy of a named point has parted from another's

    def turn(name: str) -> float:
        return first_row(motion.value[numbers[name]]).real

    def redrawn(item: Any) -> Any:
        first, second = getattr(item, "links", None) or (getattr(item, "link", GROUND),) * 2
        changes: dict[str, Any] = {}
        if getattr(item, "at", None) is not None:
            changes["at"] = (
                moved(second, item.at) if places(item)[0] is item.at else tuple(map(moved, (first, second), item.at))
            )
        if hasattr(item, "pitch_point"):
            arm = (scope.place(item.pitch_point, "") - scope.place(item.at, "")) * cmath.rect(1, turn(first))
            pitch = first_row(motion.position(numbers[second], scope.place(item.at, ""))) + arm
            changes["pitch_point"] = (pitch.real, pitch.imag)
        if hasattr(item, "angle") and getattr(item, "follows_link", True):
            changes["angle"] = item.angle + turn(first)
        if isinstance(item, Spring) and item.free_length is None:
            changes["free_length"] = abs(scope.place(item.at[1], "") - scope.place(item.at[0], ""))
        return replace(item, **changes)

    new_joints, new_loads = [redrawn(joint) for joint in mechanism.joints], [redrawn(load) for load in mechanism.loads]
    links = [
        replace(
            one,
            points=tuple(moved(one.name, point) for point in one.points),
            center=moved(one.name, one.center),
            bars=one.bars and tuple((moved(one.name, a), moved(one.name, b)) for a, b in one.bars),
        )
        for one in mechanism.links
    ]
    return replace(mechanism, points={**mechanism.points, **points}, links=links, joints=new_joints, loads=new_loads)
