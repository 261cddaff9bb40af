"""Gears, racks and belts: joints that tie rotations, while other joints hold the axes."""

import math
from dataclasses import dataclass

from ..equations.linkage import Pair, SideLoad, Slide, Wrench
from ..equations.scope import Place, Scope, number, two
from ..errors import InputError
from ..vectors import cross
from .joints import COUPLE, Joint

_STANDARD_PRESSURE_ANGLE = math.radians(20)
_NO_RADIUS = 1e-6


def _separating_factor(pressure_angle: float, owner: str) -> float:
    if number(pressure_angle, f"{owner}: pressure_angle", least=0) > math.radians(60):
        raise InputError(f"{owner}: pressure_angle is {math.degrees(pressure_angle):g}°. Give 0° to 60°.")
    return math.tan(pressure_angle)


@dataclass(frozen=True, kw_only=True)
class _Wheels(Joint):
    at: tuple[Place, Place]

    def _span(self, scope: Scope) -> complex:
        """From the first wheel's centre to the second's."""
        start, end = scope.two_places(self.at, self._owner)
        if start == end:
            raise InputError(f"{self._owner} has both centres at one point. Give each wheel's own centre in 'at'.")
        return end - start

    def _sizes(self, values: tuple[float, float], key: str) -> tuple[float, float]:
        what = f"{self._owner}: {key}"
        first, second = two(values, what, "two values, one for each wheel")
        return number(first, what, above=0), number(second, what, above=0)

    def _coupled(self, scope: Scope, ratio: float, reaction: Wrench, side_load: SideLoad) -> Pair:
        """Seen from the link that carries both axes, the second wheel turns `ratio` times as far as the first."""
        first, second = scope.two_links(self.links, self._owner)
        start, end = scope.two_places(self.at, self._owner)
        within = 1e-9 * abs(end - start)
        carriers = scope.pinned_with(first, start, within) & scope.pinned_with(second, end, within)
        # A wheel may be pinned to the very link that the other is fixed on. The teeth then hold it still.
        carriers = carriers - {first, second} or carriers
        if not carriers:
            raise InputError(
                f"{self._owner}: no link holds the centres of '{self.links[0]}' and '{self.links[1]}' apart. "
                "Pin both wheels, at the places in 'at', to the ground or to one carrier."
            )
        carrier = min(carriers)
        rolling = {second: 1.0, first: -ratio}
        rolling[carrier] = rolling.get(carrier, 0.0) + ratio - 1.0
        return Pair(
            self.name,
            first,
            second,
            end,
            frame=carrier,
            slides=None,
            relations=({link: weight for link, weight in rolling.items() if weight},),
            reactions=(reaction,),
            position={second: 1.0, first: -1.0},
            effort=COUPLE,
            side_load=side_load,
            limits=self._checked_limits(),
        )


@dataclass(frozen=True, kw_only=True)
class Gear(_Wheels):
    """Two gears with their centres `at`. Only the ratio of `teeth` counts: it divides the centre distance.

    With `internal`, the gear with more teeth is a ring around the other. The force is the tooth
    force, and the moment is that force's moment about the second gear's centre.
    """

    teeth: tuple[float, float]
    internal: bool = False
    pressure_angle: float = _STANDARD_PRESSURE_ANGLE

    def _pair(self, scope: Scope) -> Pair:
        span = self._span(scope)
        first, second = self._sizes(self.teeth, "teeth")
        if self.internal and first == second:
            raise InputError(f"{self._owner} is internal with equal teeth. Give the ring more teeth than the pinion.")
        ratio = first / second if self.internal else -first / second
        outward = span / abs(span)
        to_pitch_point = abs(span) / (ratio - 1)  # from the second centre, along the line of centres
        tangent = Wrench(1j * outward, 0.0)
        # Teeth push external gears apart, but a pinion towards the centre of its ring.
        apart = Wrench(-outward if self.internal else outward, 0.0)
        side_load = SideLoad(apart, _separating_factor(self.pressure_angle, self._owner), tangent)
        return self._coupled(scope, ratio, Wrench(tangent.force, to_pitch_point), side_load)


@dataclass(frozen=True, kw_only=True)
class Belt(_Wheels):
    """A belt or chain that does not slip, on pulleys of `radii` with their centres `at`.

    `tension` is that of each strand with no torque. The strands share the torque about it until
    one goes slack. The force is the pull of both strands on the second pulley.
    """

    radii: tuple[float, float]
    crossed: bool = False
    tension: float = 0.0

    def _pair(self, scope: Scope) -> Pair:
        span = self._span(scope)
        first, second = self._sizes(self.radii, "radii")
        if self.crossed:
            first = -first
        sine = (second - first) / abs(span)  # of each strand's angle to the line of centres
        if abs(sine) >= 1:
            raise InputError(f"{self._owner}: no belt fits these radii at this centre distance. Give smaller radii.")
        outward = span / abs(span)
        difference = Wrench(-1j * outward * sine, second)
        both_strands = Wrench(-2 * math.sqrt(1 - sine**2) * outward, 0.0)
        tension = number(self.tension, f"{self._owner}: tension", least=0)
        return self._coupled(
            scope, first / second, difference, SideLoad(both_strands, 0.5 / second, COUPLE, floor=tension)
        )


def _guide_of(scope: Scope, rack: int, pinion: int, center: complex) -> complex:
    """The axis along which a pinion's centre passes its rack, or zero if no guide says."""
    carriers = scope.pinned_with(pinion, center, 1e-9 * abs(center) + scope.tolerance)
    guides = [*scope.guides, *((second, first, axis) for first, second, axis in scope.guides)]
    for link, other, axis in guides:
        if link == rack:
            # Both may run on a third link.
            beside = [(there, way) for here, there, way in guides if here == other and there != rack]
            if other in carriers or any(there in carriers and abs(cross(axis, way)) < 1e-9 for there, way in beside):
                return axis
    return 0j


@dataclass(frozen=True, kw_only=True)
class Rack(Joint):
    """A rack (the first link) and a pinion (the second) with its centre `at`, in mesh at `pitch_point`.

    Its position is the travel of the pinion's centre along the rack, positive where the pinion
    rolls counter-clockwise. Where a guide holds the rack, the teeth run along that guide.
    """

    at: Place
    pitch_point: Place
    pressure_angle: float = _STANDARD_PRESSURE_ANGLE

    def _pair(self, scope: Scope) -> Pair:
        rack, pinion = scope.two_links(self.links, self._owner)
        center = scope.place(self.at, f"{self._owner}: at")
        spoke = center - scope.place(self.pitch_point, f"{self._owner}: pitch_point")
        if not spoke:
            raise InputError(f"{self._owner} has its pitch point at the pinion's centre. Put it where the teeth mesh.")
        # Teeth run along the rack's guide, so a point anywhere on their pitch line will do.
        if (axis := _guide_of(scope, rack, pinion, center)) and abs(cross(axis, spoke)) > _NO_RADIUS * abs(spoke):
            spoke = 1j * axis * cross(axis, spoke)
        radius = abs(spoke)
        away = spoke / radius
        along = Slide(scope.new_coordinate(), 1j * away, rack)
        tangent = Wrench(along.direction, 0.0)
        return Pair(
            self.name,
            rack,
            pinion,
            center,
            frame=rack,
            slides=(along, Slide(scope.new_coordinate(), away, rack)),
            relations=({along.coordinate: 1.0, pinion: -radius, rack: radius},),
            reactions=(Wrench(along.direction, -radius),),
            position={along.coordinate: 1.0},
            effort=tangent,
            side_load=SideLoad(Wrench(away, 0.0), _separating_factor(self.pressure_angle, self._owner), tangent),
            limits=self._checked_limits(),
        )
