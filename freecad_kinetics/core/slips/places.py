"""What slips in joints and in loads have in common: a point that is not on the link, and a wrong unit of angle."""

import math
from collections.abc import Iterator

from ..equations.scope import GROUND, Place
from ..findings import Finding
from ..model.mechanism import Mechanism


def links_listing(mechanism: Mechanism, place: Place) -> list[str]:
    """The moving links that have this named point among their own, or as the end of a bar."""
    return [
        link.name
        for link in mechanism.links
        if isinstance(place, str)
        and link.name != GROUND
        and (place in link.points or place == link.center or any(place in bar for bar in link.bars or ()))
    ]


def about_direction(owner: str, name: str, angle: float) -> Iterator[Finding]:
    if abs(angle) > 2 * math.tau and angle % 5 == 0:
        text = (
            f"{owner} has an angle of {angle:g} radians, which points at {math.degrees(angle) % 360:.4g}°. "
            f"If {angle:g}° is meant, give math.radians({angle:g})."
        )
        yield Finding("odd_angle", text, [name])
