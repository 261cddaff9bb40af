"""Loads. Each one checks its own values and says what it does to the links."""

import cmath
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..equations.scope import Frozen, Place, Scope, number, two
from ..errors import InputError, in_context, refusal
from ..laws.curves import Table
from ..laws.formula import Formula
from ..vectors import Array, Rows, dot, spread, times, weighted
from ..wording import numeral

Magnitude: TypeAlias = float | Table | Formula


class Instant(NamedTuple):
    """What a load may depend on."""

    time: Array
    motion: Motion
    sense: Callable[[Pair], Rows]  # +1 or -1: the way a joint moves. At rest, the share of its friction that acts
    haste: float = 1.0  # on the speeds that loads go by: zero where only the equilibrium counts


class Push(NamedTuple):
    """A force and a couple on one link."""

    link: int
    drawn: complex | None  # where on the link, unless that place slides along it
    at: Rows
    force: Rows
    moment: Rows


def across(motion: Motion, pair: Pair, force: Rows, moment: Rows) -> list[Push]:
    """A wrench on a joint's second link, and its opposite on the first."""
    at = motion.contact(pair)
    return [
        Push(pair.second, None if pair.name in motion.touching else pair.at, at, force, moment),
        Push(pair.first, pair.at if pair.slides == () else None, at, -force, -moment)
        if pair.base is None
        else Push(pair.first, pair.base, motion.position(pair.first, pair.base), -force, -moment),
    ]


def _couple(motion: Motion, link: int, drawn: complex | None, moment: Rows) -> Push:
    place = motion.linkage.bodies[link].center if drawn is None else drawn
    return Push(link, place, motion.position(link, place), 0j, moment)


class Applied(NamedTuple):
    value: Rows  # the signed force or torque
    energy: Rows = 0.0  # what the load stores


@dataclass(frozen=True, kw_only=True)
class Load(Frozen, ABC):
    """What all loads have.

    `magnitude` is a number, a `Table` or a `Formula`. With `one_way` = (joint, +1 or -1), the load
    acts only while that joint moves that way.
    """

    name: str
    magnitude: Magnitude
    one_way: tuple[str, int] | None = None

    @property
    def _owner(self) -> str:
        return f"Load '{self.name}'"

    def _check(self, scope: Scope) -> None:
        if not isinstance(self.magnitude, Table | Formula):
            number(self.magnitude, f"{self._owner}: magnitude")
        elif self.magnitude.of is not None and not self._goes_by_own_length(scope):
            scope.joint(self.magnitude.of, self._owner)
        if isinstance(self.magnitude, Table) and self.magnitude.interpolation != "spline":
            raise InputError(f"{self._owner} follows straight lines between its rows. Remove 'interpolation'.")
        if getattr(self.magnitude, "against", "") == "velocity" and self._goes_by_own_length(scope):
            raise InputError(f"{self._owner} has a table against its own velocity. Give it a damping, or a formula.")
        if self.one_way is not None:
            joint, direction = two(self.one_way, f"{self._owner}: one_way", "a joint and +1 or -1")
            scope.joint(joint, self._owner)
            if direction not in (1, -1):
                raise InputError(f"{self._owner}: the direction in one_way is {direction!r}. Give +1 or -1.")

    def _goes_by_own_length(self, scope: Scope) -> bool:
        return False

    def _gauge(self, motion: Motion) -> tuple[Rows, Rows]:
        """The position and the velocity that its curve is `of`, if it is of any."""
        if (joint := getattr(self.magnitude, "of", None)) is None:
            return 0.0, 0.0
        position = motion.linkage.pair(joint).position
        return weighted(position, motion.value), weighted(position, motion.rate)

    def _unit(self, linkage: Linkage) -> str:
        """Of the first column of its table, or of its formula's position."""
        assert isinstance(self.magnitude, Table | Formula) and self.magnitude.of is not None
        unit = "m" if self._goes_by_own_length(linkage.scope) or not linkage.pair(self.magnitude.of).rotary else "rad"
        return f"{unit}/s" if self._goes_by_speed else unit

    @property
    def _goes_by_speed(self) -> bool:
        return isinstance(self.magnitude, Table) and self.magnitude.against == "velocity"

    @property
    def _variables(self) -> set[str]:
        """Which of "time", "position" and "velocity" its curve goes by."""
        if isinstance(self.magnitude, Formula):
            return self.magnitude._names & {"time", "position", "velocity"}
        if isinstance(self.magnitude, Table):
            return {self.magnitude.against if self.magnitude.of else "time"}
        return set()

    def _position(self, motion: Motion) -> tuple[Array, str]:
        """What its curve is read at, and the unit of that."""
        position, velocity = self._gauge(motion)
        return spread(velocity if self._goes_by_speed else position, motion.rows), self._unit(motion.linkage)

    def _stretch(self, motion: Motion) -> tuple[Rows, Rows]:
        """A spring's, with its rate."""
        return 0.0, 0.0

    def _value(self, instant: Instant) -> Applied:
        return Applied(times(self._share(instant.motion.linkage, instant.sense), self._magnitude(instant)))

    @abstractmethod
    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        """What the load does to the links when it has that value."""

    def _magnitude(self, instant: Instant) -> Rows:
        if not isinstance(self.magnitude, Table | Formula):
            return float(self.magnitude)
        position, velocity = (spread(part, instant.motion.rows) for part in self._gauge(instant.motion))
        return self._curve_at(instant.motion.linkage, instant.time, position, instant.haste * velocity)

    def _curve_at(self, linkage: Linkage, time: Array, position: Array, velocity: Array) -> Rows:
        curve = self.magnitude
        assert isinstance(curve, Table | Formula)
        try:
            if isinstance(curve, Formula):
                values = curve._values(time, position, velocity)
            elif curve.of is None:
                values = curve._values(time, None)
            else:
                place = velocity if self._goes_by_speed else position
                values = curve._values(time, place, self._unit(linkage), self._goes_by_own_length(linkage.scope))
        except InputError as error:
            raise in_context(error, self._owner, [self.name]) from None
        undefined = ~np.isfinite(values)
        if undefined.any():
            raise refusal(
                "bad_input",
                f"{self._owner} has no finite value at {numeral(time[undefined][0])} s. "
                "Give a formula that is defined over the whole motion.",
                [self.name],
            )
        return values

    def _share(self, linkage: Linkage, sense: Callable[[Pair], Rows]) -> Rows:
        """The factor on its value for the way that the joints move."""
        if self.one_way is None:
            return 1.0
        joint, direction = self.one_way
        return np.maximum(sense(linkage.pair(joint)) * direction, 0.0)


def _moving_link(scope: Scope, link: str, owner: str) -> None:
    if not scope.link(link, owner):
        raise InputError(f"{owner} acts on the ground, where it would do nothing. Name a moving link.")


@dataclass(frozen=True, kw_only=True)
class Force(Load):
    """A force at the point `at` of `link`. Its `angle` is fixed, or with `follows_link` turns with the link."""

    link: str
    at: Place
    angle: float
    follows_link: bool = False

    def _check(self, scope: Scope) -> None:
        super()._check(scope)
        _moving_link(scope, self.link, self._owner)
        scope.place(self.at, f"{self._owner}: at")
        number(self.angle, f"{self._owner}: angle")

    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        scope = motion.linkage.scope
        link, drawn, direction = scope.links[self.link], scope.place(self.at, self._owner), cmath.rect(1, self.angle)
        force = value * (motion.turned(link, direction) if self.follows_link else direction)
        return [Push(link, drawn, motion.position(link, drawn), force, 0.0)]


@dataclass(frozen=True, kw_only=True)
class Torque(Load):
    """A couple on `link`, counter-clockwise when positive.

    Only the internal forces depend on where it acts: at `at`, or by default at the centre of mass.
    """

    link: str
    at: Place | None = None

    def _check(self, scope: Scope) -> None:
        super()._check(scope)
        _moving_link(scope, self.link, self._owner)
        if self.at is not None:
            scope.place(self.at, f"{self._owner}: at")

    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        scope = motion.linkage.scope
        return [_couple(motion, scope.links[self.link], None if self.at is None else scope.place(self.at, ""), value)]


@dataclass(frozen=True, kw_only=True)
class Resistance(Load):
    """A force or torque between the links of `joint`, against its motion."""

    joint: str

    def _check(self, scope: Scope) -> None:
        super()._check(scope)
        scope.joint(self.joint, self._owner)
        if not isinstance(self.magnitude, Table | Formula):
            number(self.magnitude, f"{self._owner}: magnitude", least=0)

    def _share(self, linkage: Linkage, sense: Callable[[Pair], Rows]) -> Rows:
        return -sense(linkage.pair(self.joint)) * (super()._share(linkage, sense) > 0)

    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        pair = motion.linkage.pair(self.joint)
        force = times(value, motion.turned(pair.frame, pair.effort.force))
        return across(motion, pair, force, times(value, pair.effort.moment))


@dataclass(frozen=True, kw_only=True)
class _Elastic(Load):
    links: tuple[str, str]
    stiffness: float = 0.0
    damping: float = 0.0
    magnitude: Magnitude = 0.0

    def _check(self, scope: Scope) -> None:
        super()._check(scope)
        scope.two_links(self.links, self._owner)
        number(self.stiffness, f"{self._owner}: stiffness", least=0)
        number(self.damping, f"{self._owner}: damping", least=0)

    def _value(self, instant: Instant) -> Applied:
        stretch, rate = self._stretch(instant.motion)
        pull = self.stiffness * stretch + times(self.damping * instant.haste, rate) + self._magnitude(instant)
        share = self._share(instant.motion.linkage, instant.sense)
        return Applied(times(share, pull), self.stiffness / 2 * stretch**2)


class _End(NamedTuple):
    link: int
    drawn: complex


@dataclass(frozen=True, kw_only=True)
class Spring(_Elastic):
    """A spring and damper between a point on each of two links.

    Its tension is stiffness·(length − free_length) + damping·(rate of length) + magnitude. With no
    `free_length`, it is relaxed as drawn. Its table or formula may be `of` itself, which means its length.
    """

    at: tuple[Place, Place]
    free_length: float | None = None

    def _check(self, scope: Scope) -> None:
        super()._check(scope)
        scope.two_places(self.at, self._owner)
        if isinstance(self.magnitude, Table) and self.magnitude.repeat and self._goes_by_own_length(scope):
            raise InputError(f"{self._owner} has a table of its own length, which cannot start again. Remove 'repeat'.")
        if self.free_length is not None:
            number(self.free_length, f"{self._owner}: free_length", least=0)

    def _goes_by_own_length(self, scope: Scope) -> bool:
        """A joint of the same name comes first, as it always has."""
        return getattr(self.magnitude, "of", None) == self.name and self.name not in scope.joints

    def _gauge(self, motion: Motion) -> tuple[Rows, Rows]:
        if self._goes_by_own_length(motion.linkage.scope):
            return self._line(motion)[0], self._stretch(motion)[1]
        return super()._gauge(motion)

    def _ends(self, scope: Scope) -> list[_End]:
        return list(map(_End, scope.two_links(self.links, self._owner), scope.two_places(self.at, self._owner)))

    def _line(self, motion: Motion) -> tuple[Rows, Rows]:
        """Length and direction. Where the ends meet, both are zero."""
        near, far = (motion.position(*end) for end in self._ends(motion.linkage.scope))
        length = np.abs(far - near)
        met = length <= motion.linkage.round_off * motion.linkage.size
        shrinking = 1 / np.where(met, 1.0, length)  # numpy warns of a complex division on a row with no pose
        return np.where(met, 0.0, length), np.where(met, 0.0, (far - near) * shrinking)

    def _stretch(self, motion: Motion) -> tuple[Rows, Rows]:
        near, far = self._ends(motion.linkage.scope)
        length, direction = self._line(motion)
        free_length = abs(far.drawn - near.drawn) if self.free_length is None else self.free_length
        parting = dot(direction, motion.rates(*far).velocity - motion.rates(*near).velocity)
        return length - free_length, parting

    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        length, direction = self._line(motion)
        pull = np.where((length == 0) & (value != 0), np.nan, value * direction)  # a pull with no direction
        ends = zip(self._ends(motion.linkage.scope), (pull, -pull), strict=True)
        return [Push(link, drawn, motion.position(link, drawn), force, 0.0) for (link, drawn), force in ends]


@dataclass(frozen=True, kw_only=True)
class TorsionSpring(_Elastic):
    """A spring and damper on the second link's rotation φ relative to the first, from the drawn pose.

    It turns the second link clockwise with stiffness·(φ − free_angle) + damping·(rate of φ) + magnitude.
    """

    free_angle: float = 0.0

    def _check(self, scope: Scope) -> None:
        super()._check(scope)
        number(self.free_angle, f"{self._owner}: free_angle")

    def _stretch(self, motion: Motion) -> tuple[Rows, Rows]:
        first, second = motion.linkage.scope.two_links(self.links, self._owner)
        twist = motion.value[second] - motion.value[first] - self.free_angle
        return twist, motion.rate[second] - motion.rate[first]

    def _pushes(self, motion: Motion, value: Rows) -> list[Push]:
        scope = motion.linkage.scope
        first, second = scope.two_links(self.links, self._owner)
        pin = next((at for *ends, at in scope.pins if set(ends) == {first, second}), None)
        return [_couple(motion, first, pin, value), _couple(motion, second, pin, -value)]
