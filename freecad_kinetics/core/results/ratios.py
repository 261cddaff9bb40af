"""Speed ratios and mechanical advantages: columns that are worked out only when they are read."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Literal, TypeAlias

import numpy as np

from ..equations.contacts import FlatContact
from ..equations.linkage import Drive, Pair
from ..equations.motion import Motion
from ..model.loads import Spring, TorsionSpring
from ..vectors import Array, Rows, dot
from .actions import motion_of
from .leverage import unit_rates
from .result import UNREACHABLE, OnRequest, Result

_Speed: TypeAlias = Callable[[Motion], Rows]

# By whether the output turns, and whether the driver does.
_RATIO_UNITS = {(False, True): "m/rad", (True, False): "rad/m"}
_ADVANTAGE_UNITS = {(False, True): "N/(N*m)", (True, False): "N*m/N"}
_SLOWEST = 1e-4  # of a driver's top speed. Dividing by less would magnify the round-off
_STILL = 1e-12  # as a plain ratio, with lengths over the size


def _of_joint(pair: Pair, motion: Motion) -> Rows:
    return motion.joint_jet(pair)[1]


def _of_spring(spring: Spring | TorsionSpring, motion: Motion) -> Rows:
    """How fast it lengthens, or its second link turns on its first."""
    if isinstance(spring, TorsionSpring):
        first, second = (motion.rate[motion.linkage.scope.links[link]] for link in spring.links)
        return second - first
    near, far = (motion.rates(*end).velocity for end in spring._ends(motion.linkage.scope))
    length, direction = spring._line(motion)
    return np.where(length > 0, dot(direction, far - near), np.nan)


def _of_point(link: int, drawn: complex, part: Literal["real", "imag"] | None, motion: Motion) -> Rows:
    velocity = motion.rates(link, drawn).velocity
    return velocity if part is None else getattr(velocity, part)


def reference_drive(result: Result) -> Drive | None:
    """The one that ratios are to: the first that moves, or else the first."""
    drives, lead = result.mechanism._linkage.drives, result.mechanism._lead
    return next((drive for drive in drives if lead is None or drive.name == lead.name), None)


class _Ratios:
    def __init__(self, result: Result, drive: Drive) -> None:
        self._result, self._drive, self._linkage = result, drive, result.mechanism._linkage

    @cached_property
    def _given(self) -> tuple[Motion, Rows]:
        """A motion with the other drivers held, and this one's speed in it."""
        result, linkage = self._result, self._linkage
        speeds = {drive.name: result[f"{drive.pair.name}.velocity"] for drive in linkage.drives}
        speed = speeds.pop(self._drive.name)
        if any(other.any() for other in speeds.values()) or not np.abs(speed).min() > _SLOWEST * np.abs(speed).max():
            return unit_rates(result, self._drive.name), 1.0
        motion = motion_of(result)
        for pair in linkage.pairs:
            motion.measure_slides(pair, with_rates=True)
        return motion, speed

    @cached_property
    def _at_effort(self) -> tuple[Motion, Rows]:
        """The same, where the efforts act. No other effort then does any work."""
        if not any(drive.by for drive in self._linkage.drives):
            return self._given
        return unit_rates(self._result, self._drive.name, at_effort=True), float(len(self._drive.actuators))

    def _values(self, speed: _Speed, turns: bool, is_advantage: bool) -> Array:
        with np.errstate(all="ignore"):
            motion, driving = self._at_effort if is_advantage else self._given
            ratio = np.broadcast_to(speed(motion) / driving, motion.rows)
            ratio = np.abs(ratio) if np.iscomplexobj(ratio) else ratio.astype(float)  # a whole velocity has no sign
            driven = self._drive.actuators[0] if is_advantage else self._drive.pair
            ratio[np.abs(ratio) <= _STILL * self._linkage.size ** (driven.rotary - turns)] = 0.0
            ratio[self._result._codes == UNREACHABLE] = np.nan
            values = 1 / np.abs(ratio) if is_advantage else ratio
        values.flags.writeable = False
        return values

    def ratio(self, speed: _Speed, turns: bool) -> OnRequest:
        unit = _RATIO_UNITS.get((turns, self._drive.pair.rotary), "")
        return OnRequest(unit, partial(self._values, speed, turns, False))

    def advantage(self, speed: _Speed, turns: bool) -> OnRequest:
        unit = _ADVANTAGE_UNITS.get((turns, self._drive.actuators[0].rotary), "")
        return OnRequest(unit, partial(self._values, speed, turns, True))


def ratio_columns(result: Result) -> dict[str, OnRequest]:
    """Of each joint, driver on a point, spring and named point. A joint keeps a name that a spring shares."""
    if (drive := reference_drive(result)) is None:
        return {}
    linkage, ratios = result.mechanism._linkage, _Ratios(result, drive)
    outputs: dict[str, tuple[_Speed, bool]] = {
        pair.name: (partial(_of_joint, pair), pair.rotary)
        for pair in (*linkage.pairs, *(each.pair for each in linkage.drives))
        if not isinstance(pair.contact, FlatContact)  # no load can act on where a cam touches a face
    }
    for load in result.mechanism.loads:
        if isinstance(load, Spring | TorsionSpring):
            outputs.setdefault(load.name, (partial(_of_spring, load), isinstance(load, TorsionSpring)))
    columns = {}
    for name, output in outputs.items():
        columns[f"{name}.ratio"], columns[f"{name}.advantage"] = ratios.ratio(*output), ratios.advantage(*output)
    for column, (carrier, arm, quantity) in result._points.items():
        if quantity == "vx":
            name, link = column.removesuffix(".vx"), linkage.scope.links[carrier]
            speed = partial(_of_point, link, linkage.bodies[link].center + arm)
            columns[f"{name}.speed_ratio"] = ratios.ratio(partial(speed, None), False)
            columns[f"{name}.vx_ratio"] = ratios.ratio(partial(speed, "real"), False)
            columns[f"{name}.vy_ratio"] = ratios.ratio(partial(speed, "imag"), False)
            columns[f"{name}.path_advantage"] = ratios.advantage(partial(speed, None), False)
    return columns


def passes_a_toggle(result: Result, column: str) -> bool:
    """Whether the owner of a ratio or an advantage stands still on a row, or turns back between two."""
    owner, _, quantity = column.rpartition(".")
    if quantity in ("ratio", "advantage"):
        ratio: Rows = result[f"{owner}.ratio"]
        turns_back = ratio[:-1] * ratio[1:] < 0
    else:
        ratio = result[f"{owner}.vx_ratio"] + 1j * result[f"{owner}.vy_ratio"]
        # On very few rows, a point that goes round would seem to turn back too.
        turns_back = (dot(ratio[:-1], ratio[1:]) < -0.95 * np.abs(ratio[:-1] * ratio[1:])) & (len(ratio) > 4)
    return bool((ratio == 0).any() or turns_back.any())
