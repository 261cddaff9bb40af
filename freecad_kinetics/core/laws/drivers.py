"""Drivers, and the settings that say how far they run."""

import cmath
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from ..equations.linkage import Pair, Slide, Wrench
from ..equations.scope import Numbers, Place, Scope, frozen, number
from ..errors import InputError, choices, in_context, refusal
from ..limits import MAX_POSITIONS
from ..vectors import Array, Jet
from ..wording import numeral
from .curves import Moves, Table
from .formula import Formula

_AT_REST = Numbers({})
_MODES = ("dynamic", "static", "free", "rest")


class _Automatic(int):
    """Positions that nobody chose. It is still the number that programs have always read there."""


AUTOMATIC = _Automatic(361)


def is_automatic(positions: int) -> bool:
    return isinstance(positions, _Automatic)


def _free_point(name: str, owner: str, scope: Scope, handle: "Handle") -> Pair:
    """Ties nothing. Its position is how far the point has gone along the direction."""
    link, axis = scope.link(handle.link, owner), cmath.rect(1, number(handle.angle, f"{owner}: angle"))
    if not link:
        raise InputError(f"{owner} is on the ground, which does not move. Name a moving link.")
    frame = link if handle.follows_link else 0
    along, across = (Slide(scope.new_coordinate(), direction, frame) for direction in (axis, 1j * axis))
    at = scope.place(handle.at, f"{owner}: at")
    return Pair(name, 0, link, at, frame, (along, across), (), (), {along.coordinate: 1.0}, Wrench(axis, 0.0))


@dataclass(frozen=True, kw_only=True)
class Handle:
    """Where a driver's effort acts, as a force at the point `at` of `link`.

    Its `angle` is fixed, or with `follows_link` turns with the link.
    """

    link: str
    at: Place
    angle: float
    follows_link: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", frozen(self.at))


@dataclass(frozen=True, kw_only=True)
class Driver:
    """Prescribes the position of `joint`; or of the point `at` of `link`, along the fixed direction `angle`.

    Positions are from the drawn pose. Either it begins at `start` with `speed` and a constant `acceleration`,
    or it follows `motion`. Its effort is the torque or force that the joint's first link applies to the second,
    or the force on the point. With `by`, the effort acts elsewhere: at that joint, at each of those joints,
    or at a `Handle`.
    """

    name: str
    joint: str = ""
    speed: float = 0.0
    acceleration: float = 0.0
    start: float = 0.0
    motion: Moves | Table | Formula | None = None
    link: str | None = None
    at: Place | None = None
    angle: float | None = None
    by: str | tuple[str, ...] | Handle | None = None

    def __post_init__(self) -> None:
        owner = f"Driver '{self.name}'"
        if (
            self.by is not None
            or self.link is not None
            or self.at is not None
            or self.angle is not None
            or not self.joint
        ):
            self._check_places(owner)
        steady = [number(getattr(self, key), f"{owner}: {key}") for key in ("speed", "acceleration")]
        number(self.start, f"{owner}: start")
        if self.motion is None:
            return
        if not isinstance(self.motion, Moves | Table | Formula):
            raise InputError(f"{owner}: motion is {self.motion!r}. Give Moves, a Table or a Formula.")
        if any(steady):
            raise InputError(f"{owner} has both a motion and a speed or acceleration. Remove one.")
        if getattr(self.motion, "of", None):
            raise InputError(f"{owner}: a motion depends on time alone. Remove 'of'.")

    @property
    def _moves(self) -> bool:
        return bool(self.speed or self.acceleration or self.motion)

    def _check_places(self, owner: str) -> None:
        for key in ("at", "by"):
            object.__setattr__(self, key, frozen(getattr(self, key)))
        given = [key for key in ("link", "at", "angle") if getattr(self, key) is not None]
        if len(given) != (0 if self.joint else 3):
            raise InputError(
                f"{owner} must say what it moves, in one way. "
                "Give it a 'joint'; or for a point, 'link', 'at' and 'angle'."
            )
        if self.by == () or not isinstance(self.by, str | tuple | Handle | None):
            raise InputError(f"{owner}: by is {self.by!r}. Give a joint, a list of joints, or a force at a point.")

    @property
    def _subject(self) -> str:
        """The name that the columns of its position have."""
        return self.joint or self.name

    def _held(self) -> "Driver":
        """Standing still as drawn, with its effort where its motion is given."""
        return replace(self, speed=0.0, acceleration=0.0, start=0.0, motion=None, by=None)

    def _pair(self, scope: Scope, pairs: Sequence[Pair]) -> Pair:
        owner = f"Driver '{self.name}'"
        if self.link is None or self.at is None or self.angle is None:
            return pairs[scope.joint(self.joint, owner)]
        if self.name in scope.joints:
            raise InputError(
                f"{owner} is on a point, so it has a position of its own, but a joint has its name. Rename one."
            )
        return _free_point(self.name, owner, scope, Handle(link=self.link, at=self.at, angle=self.angle))

    def _actuators(self, scope: Scope, pairs: Sequence[Pair]) -> tuple[Pair, ...]:
        """Empty if the effort is where the motion is given."""
        owner = f"Driver '{self.name}': by"
        if isinstance(self.by, Handle):
            return (_free_point(self.name, owner, scope, self.by),)
        names = (self.by,) if isinstance(self.by, str) else self.by or ()
        actuators = tuple(pairs[scope.joint(name, owner)] for name in names)
        if len(set(actuators)) < len(actuators):
            raise InputError(f"{owner} names a joint twice. Give each once.")
        if len({pair.rotary for pair in actuators}) > 1:
            raise InputError(
                f"{owner} has joints that turn and joints that slide, which cannot have equal efforts. Choose one kind."
            )
        return () if names == (self.joint,) else actuators

    def _at(self, time: Array) -> Jet:
        if self.motion is None:
            if not self.acceleration:
                return Jet(self.start + self.speed * time, float(self.speed))
            speed = self.speed + self.acceleration * time
            return Jet(self.start + (self.speed + speed) / 2 * time, speed, float(self.acceleration))
        try:
            position, speed, acceleration = self.motion._motion(time)
        except InputError as error:
            raise in_context(error, f"Driver '{self.name}'", [self.name]) from None
        undefined = ~np.isfinite(position + speed + acceleration)
        if undefined.any():
            raise refusal(
                "bad_input",
                f"Driver '{self.name}' has no finite position, speed or acceleration at "
                f"{numeral(time[undefined][0])} s. Give a motion that is smooth over the whole duration.",
                [self.name],
            )
        return Jet(self.start + position, speed, acceleration)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Which instants are analysed, and how.

    `positions` are evenly spaced in time, both ends included. If none are given, there are as many as
    the peaks and RMS values need: 361 for a plain turn. They span `duration`, or the time that the first
    moving driver takes to cover `travel`. With neither, a rotary driver runs through the whole cycle
    and a linear one between its limits, as far as the mechanism can follow. The `mode` "static" leaves
    out inertia.

    In the `mode` "free", freedoms with no driver move under the loads, from rest or from the `speeds` of some joints.
    In "rest" they settle in a stable equilibrium, on each row.
    """

    positions: int = AUTOMATIC
    duration: float | None = None
    travel: float | None = None
    mode: str = "dynamic"
    speeds: Mapping[str, float] = _AT_REST

    def __post_init__(self) -> None:
        whole = isinstance(self.positions, Integral) and not isinstance(self.positions, bool)
        if not whole or not 1 <= self.positions <= MAX_POSITIONS:
            raise InputError(
                f"Analysis: positions is {self.positions!r}. Give a whole number from 1 to {MAX_POSITIONS:,}."
            )
        if self.duration is not None:
            number(self.duration, "Analysis: duration", above=0)
        if self.travel is not None and not number(self.travel, "Analysis: travel"):
            raise InputError("Analysis: travel is 0. Give a distance or an angle, or set positions to 1.")
        if self.duration is not None and self.travel is not None:
            raise InputError("Analysis: both duration and travel are given. Remove one.")
        if self.mode not in _MODES:
            raise InputError(f"Analysis: mode is {self.mode!r}. {choices(self.mode, _MODES)}")
        if self.speeds is not _AT_REST:
            if not isinstance(self.speeds, Mapping):
                raise InputError(f"Analysis: speeds is {self.speeds!r}. Give a speed for each joint, by its name.")
            speeds = {joint: number(speed, f"Analysis: the speed of {joint!r}") for joint, speed in self.speeds.items()}
            object.__setattr__(self, "speeds", Numbers(speeds))

    @property
    def _has_inertia(self) -> bool:
        return self.mode in ("dynamic", "free")

    @property
    def _lets_go(self) -> bool:
        return self.mode in ("free", "rest")
