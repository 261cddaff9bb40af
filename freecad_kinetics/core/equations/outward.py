"""The one walk outwards from the ground."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

_Body = TypeVar("_Body", bound=Hashable)


def depths(ground: _Body, joints: Iterable[tuple[_Body, _Body]]) -> dict[_Body, int]:
    """How many joints lie between the ground and each body that is connected to it, the nearest first."""
    neighbours: dict[_Body, list[_Body]] = {}
    for first, second in joints:
        neighbours.setdefault(first, []).append(second)
        neighbours.setdefault(second, []).append(first)
    depth, queue = {ground: 0}, [ground]
    for body in queue:
        for other in neighbours.get(body, ()):
            if other not in depth:
                depth[other] = depth[body] + 1
                queue.append(other)
    return depth
