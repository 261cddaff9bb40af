"""A Geneva drive."""

import cmath
import math
from dataclasses import dataclass

from ...equations.indexing import Indexing
from ...equations.linkage import Pair, SideLoad, Wrench
from ...equations.scope import Place, Scope, number
from ...errors import InputError
from ...findings import Finding
from ...wording import amount, length_to_type
from ..joints import COUPLE, Joint

# Of the crank's radius: it is taken as exact without a word, and with one.
_UNREMARKED, _ALLOWED = 1e-4, 1e-2


@dataclass(frozen=True, kw_only=True)
class Geneva(Joint):
    """The first link is a crank with its pin `at`, and the second a wheel with that many radial `slots`.

    Both are pinned to the ground or to one carrier. The pin enters each slot along it, and the crank holds the
    wheel in between. With `internal`, the slots are in a ring, which turns the same way as the crank.
    Its force is the pin's, and between the steps the lock's.
    """

    at: Place
    slots: int
    internal: bool = False

    def _axes(self, scope: Scope, crank: int, wheel: int) -> tuple[int, complex, complex]:
        """The carrier, and the centres of the crank and the wheel."""
        centers = [[at for *ends, at in scope.pins if link in ends] for link in (crank, wheel)]
        found = [
            (min(carriers), start, end)
            for start in centers[0]
            for end in centers[1]
            if start != end
            and (
                carriers := (scope.pinned_with(crank, start, 0.0) & scope.pinned_with(wheel, end, 0.0)) - {crank, wheel}
            )
        ]
        if not found:
            raise InputError(
                f"{self._owner}: no link holds the axes of '{self.links[0]}' and '{self.links[1]}' apart. "
                "Pin both to the ground, or to one carrier."
            )
        return min(found, key=lambda axes: axes[0])

    def _check_radius(self, scope: Scope, radius: float, distance: float) -> None:
        right = distance * math.sin(math.pi / self.slots)
        miss = abs(radius - right) - 2 * scope.tolerance
        if miss > _ALLOWED * right:
            raise InputError(
                f"{self._owner} has its pin {amount(radius, 'm')} from the crank's axis, so it would not enter the "
                f"slots along them. With {self.slots} slots and these centres, put it {length_to_type(right, 6)} away."
            )
        if miss > _UNREMARKED * right:
            text = (
                f"The pin of '{self.name}' is {amount(radius, 'm')} from the crank's axis, and is taken to be "
                f"{amount(right, 'm')}, at which it enters the slots with no jolt."
            )
            scope.findings.append(Finding("made_exact", text, [self.name]))

    def _pair(self, scope: Scope) -> Pair:
        crank, wheel = scope.two_links(self.links, self._owner)
        at = scope.place(self.at, f"{self._owner}: at")
        if not number(self.slots, f"{self._owner}: slots", least=3).is_integer():
            raise InputError(f"{self._owner}: slots is {self.slots}. Give a whole number.")
        if self.internal not in (True, False):
            raise InputError(f"{self._owner}: internal is {self.internal!r}. Give true or false.")
        carrier, start, end = self._axes(scope, crank, wheel)
        span = end - start
        self._check_radius(scope, abs(at - start), abs(span))
        turn, drawn = scope.new_coordinate(), cmath.phase((at - start) / span)
        contact = Indexing(crank, wheel, carrier, turn, start, span, drawn, int(self.slots), self.internal)
        across, apart = Wrench(1j * span / abs(span), 0.0), Wrench(span / abs(span), 0.0)
        return Pair(
            self.name,
            crank,
            wheel,
            at,
            frame=scope.new_swivel(),
            slides=None,
            relations=({wheel: 1.0, carrier: -1.0, turn: -1.0},),
            reactions=(across,),
            position={wheel: 1.0, crank: -1.0},
            effort=COUPLE,
            side_load=SideLoad(apart, 1 / math.tan(contact.mouth), across),
            limits=self._checked_limits(),
            contact=contact,
        )
