"""The core's load for each kind of load item."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from ...core.equations.scope import GROUND, Place, Point
from ...core.errors import InputError
from ...core.inner import linkage_of
from ...core.model.joints import Pin
from ...core.model.loads import Force, Load, Resistance, Spring, Torque, TorsionSpring
from ...core.model.mechanism import Mechanism
from ...core.vectors import xy
from ..objects.properties import declared, get
from ..objects.references import reference
from ..reading.linkage_found import Reference
from ..reading.sketch.elements import is_sketch
from .resolver import Resolver

_Centers: TypeAlias = Mapping[str, Point]


def centers_of(mechanism: Mechanism) -> _Centers:
    return {body.name: xy(body.center) for body in linkage_of(mechanism).bodies}


def attachment(item: Any, resolver: Resolver, centers: _Centers, suffix: str = "") -> tuple[str, Place]:
    """The link and the point. A whole part stands for its link's centre of mass."""
    link, at, _ = resolver.place(item, suffix)
    if at is None and link == GROUND:
        raise InputError(f"'{item.Label}' is on the ground, but at no point of it. Pick a vertex, an edge or a face.")
    if hasattr(item, "Reference2") and not getattr(item, f"Link{suffix}") and is_sketch(reference(item, suffix).target):
        # A sketch's fixed pivot is a vertex of the link that turns on it, but a spring is anchored to the frame.
        pivots = [
            one.joint.at for one in resolver.reading.joints if isinstance(one.joint, Pin) and GROUND in one.joint.links
        ]
        link = GROUND if at in pivots else link
    return link, centers[link] if at is None else at


def spring_ends(item: Any, resolver: Resolver, centers: _Centers) -> tuple[tuple[str, str], tuple[Place, Place]]:
    (first, start), (second, end) = (attachment(item, resolver, centers, suffix) for suffix in ("", "2"))
    return (first, second), (start, end)


def _force(item: Any, resolver: Resolver, centers: _Centers, **common: Any) -> Load:
    link, at = attachment(item, resolver, centers)
    return Force(link=link, at=at, angle=get(item, "Angle"), follows_link=item.FollowsLink, **common)


def _torque(item: Any, resolver: Resolver, _centers: _Centers, **common: Any) -> Load:
    link, at, _ = resolver.place(item)
    return Torque(link=link, at=at, **common)


def _spring(item: Any, resolver: Resolver, centers: _Centers, **common: Any) -> Load:
    links, at = spring_ends(item, resolver, centers)
    return Spring(
        links=links,
        at=at,
        stiffness=get(item, "Stiffness"),
        free_length=get(item, "FreeLength"),
        damping=get(item, "Damping"),
        **common,
    )


def _torsion_spring(item: Any, resolver: Resolver, _centers: _Centers, **common: Any) -> Load:
    links = resolver.place(item).link, resolver.place(item, "2").link
    return TorsionSpring(
        links=links,
        stiffness=get(item, "Stiffness"),
        free_angle=get(item, "FreeAngle"),
        damping=get(item, "Damping"),
        **common,
    )


_PLACED: dict[str, Any] = {
    "Force": _force,
    "Torque": _torque,
    "Spring": _spring,
    "TorsionSpring": _torsion_spring,
}


def load_of(item: Any, resolver: Resolver, centers: _Centers) -> Load:
    joint = resolver.joint(item) if item.KineticsType == "Resistance" else None
    dimensions = declared(item)["Magnitude"].dimension
    assert dimensions is not None
    common = {
        "name": item.Title or item.Label,
        "magnitude": resolver.curve(item, dimensions, joint) or get(item, "Magnitude"),
    }
    if item.OneWay != "both":
        if not (item.OneWayJoint or joint):
            raise InputError(f"'{item.Label}' acts one way, but of no joint. Give its OneWayJoint.")
        gate = (
            resolver.reading.joint(
                Reference(name=resolver.roster.text(item, "OneWayJoint")), f"'{item.Label}'"
            ).joint.name
            if item.OneWayJoint
            else joint
        )
        common["one_way"] = (gate, 1 if item.OneWay == "forward" else -1)
    return Resistance(joint=joint, **common) if joint else _PLACED[item.KineticsType](item, resolver, centers, **common)
