"""The mechanism on a batch of rows: where its links are, and what loads them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...equations.linkage import Pair
from ...equations.motion import Motion
from ...model.loads import Push
from ...results.result import Result
from ...vectors import Array, Rows, dot
from ..beam import Beam, is_parallel, material_ends
from ..members import Member
from ..telescopes import Telescope
from .shapes import Indices, Shapes, on_rows


@dataclass(frozen=True, eq=False)
class Loaded:
    """The mechanism on all rows. `beams` and `pushes` are by link."""

    result: Result
    motion: Motion
    beams: Mapping[int, Beam]
    pushes: Mapping[int, list[Push]]
    telescopes: list[Telescope]

    @cached_property
    def flexible(self) -> dict[int, Beam]:
        return {link: beam for link, beam in self.beams.items() if beam.bends}


class State:
    def __init__(self, loaded: Loaded, rows: Indices) -> None:
        self.loaded, self.rows, self.linkage = loaded, rows, loaded.motion.linkage
        self._shapes: dict[int, list[Shapes]] = {}

    def take(self, value: Rows) -> Rows:
        return on_rows(value, self.rows)

    def turn(self, link: int) -> Rows:
        return self.take(self.loaded.motion.turn[link])

    def center(self, link: int) -> Rows:
        return self.take(self.loaded.motion.center(link))

    def position(self, link: int, drawn: Rows) -> Rows:
        return self.center(link) + self.turn(link) * (drawn - self.linkage.bodies[link].center)

    def drawn(self, link: int, position: Rows) -> Rows:
        return self.linkage.bodies[link].center + (position - self.center(link)) * self.turn(link).conjugate()

    def contact(self, pair: Pair) -> Rows:
        return self.take(self.loaded.motion.contact(pair))

    def bearings(self, telescope: Telescope) -> tuple[Rows, Rows]:
        """Where a ram bears on its barrel: at its piston, and at the mouth. If it is too short, both are there."""
        outward = self.turn(telescope.ram) * telescope.outward
        piston = self.position(telescope.ram, telescope.piston)
        base, mouth = (
            dot(outward, self.position(telescope.barrel, end) - piston) for end in (telescope.base, telescope.mouth)
        )
        return piston + outward * np.clip(0.0, base, mouth), piston + outward * mouth

    def shapes(self, link: int) -> list[Shapes]:
        """Of each member of a flexible link."""
        if link not in self._shapes:
            beam = self.loaded.flexible[link]
            self._shapes[link] = [
                Shapes(beam, index, self.rows, self._bearings_on(link, member))
                for index, member in enumerate(beam.members)
            ]
        return self._shapes[link]

    def _bearings_on(self, link: int, member: Member) -> list[Array]:
        """Where a barrel's mouth is along a ram. The piston cuts the barrel already, being a load on it."""
        places = []
        for telescope in self.loaded.telescopes:
            if link == telescope.ram and is_parallel(member.axis, telescope.outward):
                _, mouth = self.bearings(telescope)
                start, end = material_ends(member)
                low = -np.inf if start == telescope.piston else member.strips[0].start
                high = np.inf if end == telescope.piston else member.strips[-1].end
                places.append(np.clip(member.local(self.drawn(link, mouth)).real, low, high))
        return places
