"""What ends a free motion before its time."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..equations.contacts import FlatContact
from ..equations.linkage import Linkage
from ..findings import Finding
from ..results.contacts import cams_of
from ..wording import numeral, point_text


class Barrier(NamedTuple):
    """The run can be followed while `way` times a coordinate is above `way` times `value`."""

    coordinate: int
    way: float
    value: float
    joint: str
    cause: str


def barriers_of(linkage: Linkage, with_kinks: bool = True) -> Iterator[Barrier]:
    """Where a follower would take a blow from its cam, or run off it."""
    for pair, contact in cams_of(linkage):
        track, own = contact.course.track, contact.slide.coordinate
        kinks = [feature for feature in contact.course.features if feature.kind not in ("edge", "undercut")]
        for index, feature in enumerate([*(contact.course.ends or ()), *(kinks if with_kinks else ())]):
            what = {"end": "the end of its profile", "straight": "a straight side"}.get(
                feature.kind, f"a {feature.kind}"
            )
            cause = f"the follower of '{pair.name}' meets {what}, drawn at {point_text(feature.place)}"
            places = track.passes(feature.start, -track.length, track.length) if track.is_closed else [feature.start]
            for place in places:
                is_end = contact.course.ends is not None and index < 2
                for way in [(1.0, -1.0)[index]] if is_end else (1.0, -1.0):
                    if is_end or way * place < -1e-9 * track.length:
                        yield Barrier(own, way, float(place), pair.name, cause)
        if isinstance(contact, FlatContact) and pair.limits:
            ((place, sign),) = pair.position.items()
            for way, limit in zip((1.0, -1.0), pair.limits, strict=True):
                if math.isfinite(limit):
                    yield Barrier(
                        place, way * sign, limit * sign, pair.name, f"the contact of '{pair.name}' runs off its face"
                    )


def ending(kind: str, time: float, cause: str, fix: str, about: list[str]) -> Finding:
    text = f"The run ends at {numeral(time, 5)} s, where {cause}. Later rows are unreachable. {fix}"
    return Finding(kind, text.rstrip(), about)


def separation(cam: str, time: float) -> Finding:
    fix = "Its flight is not followed. Press it on harder, or make the cam a groove."
    return ending("separated", time, f"the follower leaves '{cam}'", fix, [cam])
