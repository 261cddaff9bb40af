"""Pins, sliders and slots. Each joint states its own equations as a `Pair`."""

import cmath
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

from ..equations.linkage import Pair, SideLoad, Slide, Wrench
from ..equations.scope import Frozen, Place, Scope, number, two
from ..errors import InputError
from ..wording import amount, amounts

COUPLE = Wrench(0j, 1.0)
_ANY_FORCE = (Wrench(1 + 0j, 0.0), Wrench(1j, 0.0))


@dataclass(frozen=True, kw_only=True)
class Joint(Frozen, ABC):
    """What all joints have.

    A joint's position is that of the second link relative to the first, and is zero as drawn. Its
    force is what the first link exerts on the second. `limits` are its least and greatest
    position; either may be infinite. In free motion they are stops, from which it rebounds with the share
    `restitution` of its speed.
    """

    name: str
    links: tuple[str, str]
    limits: tuple[float, float] | None = None
    restitution: float = 0.0

    @property
    def _owner(self) -> str:
        return f"Joint '{self.name}'"

    @abstractmethod
    def _pair(self, scope: Scope) -> Pair:
        """Check the joint's values and state its equations."""

    def _checked_limits(self, length: float = 0.0) -> tuple[float, float] | None:
        """`length` is that of a cylinder, as drawn."""
        if self.restitution and number(self.restitution, f"{self._owner}: restitution", least=0) > 1:
            raise InputError(f"{self._owner}: restitution is {self.restitution:g}. Give from 0 to 1.")
        if self.limits is None:
            return None
        what = f"{self._owner}: limits"
        low, high = (
            limit if limit in (-math.inf, math.inf) else number(limit, what)
            for limit in two(self.limits, what, "the least and the greatest position")
        )
        if length and not low <= 0 <= high:
            raise InputError(
                f"{what} are {amounts((low, high), 'm', ' and ')}, which leaves out the drawn pose. They are "
                f"extensions: take its drawn length of {amount(length, 'm')} off the least and greatest lengths."
            )
        if not low <= 0 <= high:
            raise InputError(
                f"{what} are {low:g} and {high:g}, which leaves out the drawn pose. "
                "Measure them from that pose, the lower one first."
            )
        return low, high


@dataclass(frozen=True, kw_only=True)
class Pin(Joint):
    """The links share the point `at` and turn about it. Friction is a torque μ·radius·|force|.

    For `bearing_loads`, a bearing with balls or `rollers` has a dynamic load `rating`, a `life` that is wanted
    of it, or both. A plain bush has a `radius` and a `width`.
    """

    at: Place
    friction: float = 0.0
    radius: float = 0.0
    width: float = 0.0
    rating: float = 0.0
    life: float = 0.0
    rollers: bool = False

    def _check_bearing(self) -> None:
        for key in ("width", "rating", "life"):
            number(getattr(self, key), f"{self._owner}: {key}", least=0)
        if self.rollers not in (True, False):
            raise InputError(f"{self._owner}: rollers is {self.rollers!r}. Give true or false.")
        if self.width and not self.radius:
            raise InputError(f"{self._owner} has a bush's width but no radius. Give the pin's radius.")

    def _pair(self, scope: Scope) -> Pair:
        owner = self._owner
        first, second = scope.two_links(self.links, owner)
        at = scope.place(self.at, f"{owner}: at")
        friction = number(self.friction, f"{owner}: friction", least=0)
        radius = number(self.radius, f"{owner}: radius", least=0)
        if friction and not radius:
            raise InputError(f"{owner} has friction but no radius for it to act at. Give the pin's radius.")
        if (self.width, self.rating, self.life, self.rollers) != (0, 0, 0, False):
            self._check_bearing()
        scope.pins.append((first, second, at))
        return Pair(
            self.name,
            first,
            second,
            at,
            frame=0,
            slides=(),
            relations=(),
            reactions=_ANY_FORCE,
            position={second: 1.0, first: -1.0},
            effort=COUPLE,
            side_load=SideLoad(COUPLE, friction * radius, None, is_friction=True) if friction else None,
            limits=self._checked_limits(),
        )


@dataclass(frozen=True, kw_only=True)
class _Guide(Joint):
    at: Place
    angle: float
    friction: float = 0.0

    _lets_turn: ClassVar[bool]

    def _pair(self, scope: Scope) -> Pair:
        first, second = scope.two_links(self.links, self._owner)
        axis = cmath.rect(1, number(self.angle, f"{self._owner}: angle"))
        friction = number(self.friction, f"{self._owner}: friction", least=0)
        scope.guides.append((first, second, axis))
        along, across = Wrench(axis, 0.0), Wrench(1j * axis, 0.0)
        slide = Slide(scope.new_coordinate(), axis, first)
        return Pair(
            self.name,
            first,
            second,
            scope.place(self.at, f"{self._owner}: at"),
            frame=first,
            slides=(slide,),
            relations=() if self._lets_turn else ({second: 1.0, first: -1.0},),
            reactions=(across,) if self._lets_turn else (across, COUPLE),
            position={slide.coordinate: 1.0},
            effort=along,
            side_load=SideLoad(along, friction, across, is_friction=True) if friction else None,
            limits=self._checked_limits(),
        )


def _check_piston(owner: str, bore: float, rod: float) -> None:
    if number(rod, f"{owner}: rod", least=0) >= number(bore, f"{owner}: bore", least=0) and rod:
        raise InputError(
            f"{owner} has a rod that is no thinner than its bore. Give both as diameters, the bore larger."
        )


@dataclass(frozen=True, kw_only=True)
class Slider(_Guide):
    """The second link's point `at` moves along an axis at `angle` fixed in the first, without turning.

    Friction is μ·|normal force|. With a `length`, the second link bears at two points that far apart, with
    `at` half-way between them. Friction then acts at both, so that a moment adds to it and can bind the slider.
    A `bore` and a `rod` make it the barrel and ram of a cylinder, whose driver then has a pressure.
    """

    length: float = 0.0
    bore: float = 0.0
    rod: float = 0.0

    _lets_turn = False

    def _pair(self, scope: Scope) -> Pair:
        pair = super()._pair(scope)
        _check_piston(self._owner, self.bore, self.rod)
        length = number(self.length, f"{self._owner}: length", least=0)
        return replace(pair, side_load=pair.side_load._replace(length=length)) if pair.side_load and length else pair


@dataclass(frozen=True, kw_only=True)
class Slot(_Guide):
    """A pin in a slot: like a `Slider`, but the second link is free to turn."""

    _lets_turn = True


@dataclass(frozen=True, kw_only=True)
class Cylinder(Joint):
    """A cylinder or linear actuator with no mass, between an eye on each link. It holds nothing unless it is driven.

    Its position is its extension, and a positive effort pushes. `bore` and `rod` are diameters, for the pressure.
    """

    at: tuple[Place, Place]
    bore: float = 0.0
    rod: float = 0.0

    def _pair(self, scope: Scope) -> Pair:
        first, second = scope.two_links(self.links, self._owner)
        base, at = scope.two_places(self.at, self._owner)
        length = abs(at - base)
        if length <= 1e-9 * max(abs(at), abs(base)):
            raise InputError(f"{self._owner} has both its eyes at one place. Give one on each link, apart.")
        _check_piston(self._owner, self.bore, self.rod)
        slide = Slide(scope.new_coordinate(), (at - base) / length, scope.new_swivel(), length)
        return Pair(
            self.name,
            first,
            second,
            at,
            frame=slide.link,
            slides=(slide,),
            relations=(),
            reactions=(),
            position={slide.coordinate: 1.0},
            effort=Wrench(slide.direction, 0.0),
            limits=self._checked_limits(length),
            base=base,
        )


@dataclass(frozen=True, kw_only=True)
class Parallel(Joint):
    """The links do not turn relative to each other. It carries only a moment, at `at`."""

    at: Place

    def _pair(self, scope: Scope) -> Pair:
        first, second = scope.two_links(self.links, self._owner)
        return Pair(
            self.name,
            first,
            second,
            scope.place(self.at, f"{self._owner}: at"),
            frame=0,
            slides=None,
            relations=({second: 1.0, first: -1.0},),
            reactions=(COUPLE,),
            position={second: 1.0, first: -1.0},
            effort=COUPLE,
        )
