"""Each link's factor on buckling: how much all the loads may grow, on its worst row. Nothing is solved until asked."""

import math
from collections.abc import Callable, Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...progress import checkpoint
from ...results.result import OK
from ...vectors import Array, dot
from ..beam import Beam, is_parallel, is_stubby
from ..elements import COEFFICIENTS, Element, candidates
from .in_plane import InPlane
from .lateral import Lateral, Tipping
from .search import first_rows, worst
from .shapes import Indices, on_rows
from .state import Loaded, State
from .supports import Group, Supports, clamped_groups, connected, lateral_supports

OF_CONCERN = 10.0  # a greater factor decides no design
_MOST_UNKNOWNS = 700  # of one eigenproblem
_TRIFLING = 0.01  # of the greatest compression in a link
_VALUES_AT_ONCE = 2_000_000


class Factors(NamedTuple):
    """Of a link. Infinite where it does not buckle."""

    in_plane: float
    lateral: float
    braced: float  # out of the plane too, but with each of its joints held there

    @property
    def least(self) -> float:
        return min(self)


def _inverse(usage: float) -> float:
    return math.inf if usage <= 1e-12 else 1 / float(usage)


def _greatest(elements: list[Element], quantity: str, sign: float) -> Array:
    """By row, the greatest of sign·quantity along a member, or zero."""
    greatest = np.zeros(elements[0].coefficients.shape[1])
    with np.errstate(all="ignore"):
        for element in elements:
            for values, _ in candidates(element.coefficients[COEFFICIENTS[quantity]], element.low, element.high):
                greatest = np.fmax(greatest, sign * values)
    return greatest


class Buckling:
    def __init__(self, loaded: Loaded) -> None:
        self.loaded, self._linkage = loaded, loaded.motion.linkage
        self._moving = range(1, len(self._linkage.bodies))

    def factor(self, name: str, member: int) -> float:
        """Of a member of a flexible link. That is the link's own, if the member bears much of its compression."""
        if not self.has_rows:
            return math.nan
        link = self._linkage.scope.links[name]
        members, compressions = self.loaded.flexible[link].members, self.compressions(link)
        slender = [own for other, own in zip(members, compressions, strict=True) if not is_stubby(other, members)]
        greatest = max(slender or compressions)
        factor, compression = self.factors(link).least, compressions[member]
        if not compression:
            # Other links may lean on this one until it gives way, and no other bar would show that.
            return math.inf if greatest or factor > OF_CONCERN else factor
        if math.isinf(factor):  # a short stretch of compression beside much tension may give no mode
            return self._load_if_pressed(link, member) / compression
        if compression < _TRIFLING * greatest:
            return max(factor, self._load_if_pressed(link, member) / compression)
        return factor

    def factor_of_link(self, name: str) -> float:
        """Infinite for one that is taken as rigid."""
        link = self._linkage.scope.links[name]
        return self.factors(link).least if link in self.columns else math.inf

    def partners(self, name: str) -> list[str]:
        """The other links in a flexible link's column."""
        link = self._linkage.scope.links[name]
        return self._linkage.names({other for other, own in self.columns.items() if own == self.columns[link]} - {link})

    def load(self, name: str, member: int) -> float:
        """The factor times the member's greatest compression; or if it has none, what it could bear."""
        if not self.has_rows:
            return math.nan
        link = self._linkage.scope.links[name]
        compression = self.compressions(link)[member]
        return compression * self.factor(name, member) if compression else self._load_if_pressed(link, member)

    def factors(self, link: int) -> Factors:
        """Of a flexible link."""
        return Factors(*map(_inverse, self._usages[:, self.columns[link]]))

    def tipping_factor(self, link: int) -> float:
        """Out of the plane, with lateral-torsional buckling."""
        return _inverse(self._tipping[self.columns[link]])

    def compressions(self, link: int) -> list[float]:
        """The greatest in each member, or zero if that is round-off."""
        return self._compressions[link]

    def loose_contacts(self, link: int) -> list[str]:
        """A link's cams and Geneva drives that are taken to hold nothing out of the plane."""
        holding = {*self._supports.balls, *self._supports.clamps}
        return [
            pair.name for pair in self._linkage.contacts if link in (pair.first, pair.second) and pair not in holding
        ]

    @property
    def has_rows(self) -> bool:
        return bool(len(self._rows))

    @cached_property
    def columns(self) -> dict[int, int]:
        """The number of each flexible link's column. A barrel and its ram share theirs."""
        flexible = self.loaded.flexible
        return {link: number for number, group in enumerate(self._columns) for link in group if link in flexible}

    @cached_property
    def _columns(self) -> list[Group]:
        ties = [(telescope.barrel, telescope.ram) for telescope in self.loaded.telescopes]
        return connected(self.loaded.flexible, ties)

    @cached_property
    def is_too_large(self) -> bool:
        """To be solved as a whole. Each column is then solved alone, with its joints held."""
        return self._unknowns > _MOST_UNKNOWNS

    @cached_property
    def _unknowns(self) -> int:
        """Near enough: the members' ends and loads cut them into spans."""
        spans = sum(max(len(loads) - 1, 1) for beam in self.loaded.flexible.values() for loads in beam.loads)
        return 3 * len(self._moving) + 11 * spans

    @cached_property
    def _rows(self) -> Indices:
        return np.flatnonzero(self.loaded.result._codes == OK)

    @cached_property
    def _supports(self) -> Supports:
        return lateral_supports(self._linkage, self._moving, self.loaded.flexible)

    @cached_property
    def _groups(self) -> dict[Group, Supports]:
        """Those that bend, each as it is held alone."""
        flexible = self.loaded.flexible
        groups = self._columns if self.is_too_large else clamped_groups(self._linkage, self._moving)
        groups = [group for group in groups if group & flexible.keys()]
        return {group: lateral_supports(self._linkage, group, flexible) for group in groups}

    def _by_member(self, greatest: Callable[[list[Element]], Array]) -> dict[int, list[Array]]:
        beams: dict[int, Beam] = self.loaded.flexible
        return {link: [greatest(elements)[self._rows] for elements in beam.elements] for link, beam in beams.items()}

    @cached_property
    def _compressions_by_row(self) -> dict[int, list[Array]]:
        return self._by_member(lambda elements: _greatest(elements, "N", -1))

    @cached_property
    def _compressions(self) -> dict[int, list[float]]:
        by_link = {}
        for link, beam in self.loaded.flexible.items():
            forces = [np.abs(on_rows(load.force, self._rows)).max() for loads in beam.loads for load in loads]
            greatest = [float(by_row.max()) for by_row in self._compressions_by_row[link]]
            by_link[link] = [own if own > 1e-9 * max(forces, default=0.0) else 0.0 for own in greatest]
        return by_link

    @cached_property
    def _usages(self) -> Array:
        return self._worst(self._usage, self._compressions_by_row)

    @cached_property
    def _tipping(self) -> Array:
        def usage(state: State) -> Array:
            return Tipping(state, self._moving, self._supports).usage(self.columns)[:, None]

        moments = self._by_member(
            lambda elements: np.maximum(_greatest(elements, "M", 1), _greatest(elements, "M", -1))
        )
        demands = {link: moments[link] + self._compressions_by_row[link] for link in moments}
        return np.asarray(self._worst(usage, demands)[0])

    def _usage(self, state: State, pressed: Collection[int] = ()) -> Array:
        """1/λ by row, field of `Factors`, and column."""
        columns = self.columns
        alone = [Lateral(state, group, held, pressed).usage(columns) for group, held in self._groups.items()]
        braced = np.max(alone, axis=0)
        if self.is_too_large:
            in_plane = np.max([InPlane(state, group, pressed).usage(columns) for group in self._groups], axis=0)
            return np.stack([in_plane, braced, braced], axis=1)
        in_plane = InPlane(state, self._moving, pressed).usage(columns)
        lateral = Lateral(state, self._moving, self._supports, pressed).usage(columns)
        return np.stack([in_plane, lateral, braced], axis=1)

    def _worst(self, usage: Callable[[State], Array], by_member: dict[int, list[Array]]) -> Array:
        rows, motion = self._rows, self.loaded.motion
        batch = max(1, _VALUES_AT_ONCE // min(self._unknowns, _MOST_UNKNOWNS) ** 2)

        def in_batches(chosen: Indices) -> Array:
            usages = []
            for start in range(0, len(chosen), batch):
                checkpoint()
                usages.append(usage(State(self.loaded, rows[chosen[start : start + batch]])))
            return np.concatenate(usages)

        demands = [demand for demands in by_member.values() for demand in demands]
        demands += [self._leaning(link) for link in self._moving if link not in self.loaded.flexible]
        poses = [on_rows(motion.center(link), rows) / self._linkage.size for link in self._moving]
        poses += [on_rows(motion.turn[link], rows) for link in self._moving]
        return worst(in_batches, first_rows(np.array(demands), np.array(poses)))

    def _leaning(self, link: int) -> Array:
        """By row, how hard a rigid link is compressed, times its length."""
        center, pushes = self.loaded.motion.center(link), self.loaded.pushes.get(link, ())
        leaning = -sum(dot(push.force, push.at - center) for push in pushes)
        return np.asarray(np.maximum(on_rows(leaning, self._rows), 0.0))

    def _load_if_pressed(self, link: int, member: int) -> float:
        """The even compression along a member's line that would buckle it, on the first row."""
        flexible, column = self.loaded.flexible, self.columns[link]
        axis = flexible[link].members[member].axis
        members = [other for part, beam in flexible.items() if self.columns[part] == column for other in beam.members]
        pressed = {id(other) for other in members if is_parallel(axis, other.axis)}
        return 1 / max(float(self._usage(State(self.loaded, self._rows[:1]), pressed)[0, :, column].max()), 1e-300)
