"""Where the effort of a driver acts."""

from ....core.errors import refusal
from ....core.laws.drivers import Handle
from ...objects.types import DriverItem, PathItem
from ...reading.linkage_found import Reference
from ..loads.directions import force_angle
from ..resolver import Resolver
from .points import moving_point


def effort_joints(item: DriverItem | PathItem, resolver: Resolver) -> tuple[str, ...]:
    names = (Reference(name=name) for name in resolver.roster.lines(item, "By"))
    return tuple(resolver.reading.joint(name, f"'{item.Label}': By").joint.name for name in names)


def effort_place(item: DriverItem, resolver: Resolver) -> str | tuple[str, ...] | Handle | None:
    """None where its motion is given."""
    joints = effort_joints(item, resolver)
    if not item.HasHandle:
        return joints[0] if len(joints) == 1 else joints or None
    if joints:
        text = f"'{item.Label}' has its effort both at a point and at joints. Edit it, and choose one."
        raise refusal("bad_input", text, [item.Label])
    link, at = moving_point(item, resolver, "Handle")
    return Handle(link=link, at=at, angle=force_angle(item, resolver.reading.plane), follows_link=item.FollowsLink)
