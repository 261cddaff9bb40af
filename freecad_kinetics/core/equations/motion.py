"""Where every link is and how it moves, on a batch of rows.

A link's transmission matrix T takes a point as drawn to where it is now. It is kept in complex
form: T(p) = anchor + turn·(p − anchor as drawn), with turn = exp(iθ). Differentiating in θ
multiplies by i, so T′ and T″ are i·turn and −turn, and the velocity and acceleration of any point
follow from its link's anchor with one product each.
"""

from typing import NamedTuple

import numpy as np

from ..vectors import Jet, Rows, add, cross, is_zero, times, vector, weighted
from .linkage import Linkage, Pair, Slide
from .track import OnTrack


class PointRates(NamedTuple):
    velocity: Rows
    acceleration: Rows


_AT_REST = PointRates(0j, 0j)


class Motion:
    """Filled in group by group: poses first, and then rates where they are wanted."""

    def __init__(self, linkage: Linkage, rows: int) -> None:
        self.linkage = linkage
        self.rows = rows
        links = linkage.scope.rotation_count
        count = linkage.scope.coordinate_count + len(linkage.pairs)  # with room for the slack of redundant joints
        self.value: list[Rows] = [0.0] * count
        self.rate: list[Rows] = [0.0] * count
        self.acceleration: list[Rows] = [0.0] * count
        self.turn: list[Rows] = [1.0] * links
        self._anchor = [0j] * links
        self._arms: list[dict[complex, Rows]] = []
        self._positions: list[dict[complex, Rows]] = []
        self._rates: list[dict[complex, PointRates]] = []
        for _ in range(links):
            self._arms.append({})
            self._positions.append({0j: 0j})
            self._rates.append({0j: _AT_REST})
        self._spin: list[Rows] = [0.0] * links
        self._whirl: list[Rows] = [0.0] * links
        self._on_tracks: dict[int, tuple[Rows, OnTrack]] = {}
        self.touching: dict[str, Rows] = {}  # by joint, where its force acts if that is not at its own point

    def set_jet(self, coordinate: int, jet: Jet) -> None:
        self.value[coordinate], self.rate[coordinate], self.acceleration[coordinate] = jet

    def set_turn(self, link: int, turn: Rows) -> None:
        self.turn[link] = turn
        self._arms[link] = {}

    def set_anchor(self, link: int, drawn: complex, position: Rows) -> None:
        self._anchor[link] = drawn
        self._positions[link] = {drawn: position}

    def set_anchor_rates(self, link: int, velocity: Rows, acceleration: Rows) -> None:
        """To be called once the link's angular rates are set."""
        self._rates[link] = {self._anchor[link]: PointRates(velocity, acceleration)}
        omega, alpha = self.rate[link], self.acceleration[link]
        self._spin[link], self._whirl[link] = 1j * omega, vector(-(omega * omega), alpha)

    def turned(self, link: int, drawn: complex) -> Rows:
        """A vector fixed in a link, as it points now."""
        arms = self._arms[link]
        arm = arms.get(drawn)
        if arm is None:
            arm = arms[drawn] = times(self.turn[link], drawn)
        return arm

    def position(self, link: int, drawn: complex) -> Rows:
        if not link:
            return drawn or 0j  # the ground stays as drawn
        known = self._positions[link]
        position = known.get(drawn)
        if position is None:
            anchor = self._anchor[link]
            position = known[drawn] = add(known[anchor], self.turned(link, drawn - anchor))
        return position

    def rates(self, link: int, drawn: complex) -> PointRates:
        """The velocity and acceleration of a point fixed in a link."""
        if not link:
            return _AT_REST
        known = self._rates[link]
        rates = known.get(drawn)
        if rates is None:
            anchor = self._anchor[link]
            arm = self.turned(link, drawn - anchor)
            velocity, acceleration = known[anchor]
            rates = known[drawn] = PointRates(
                add(velocity, times(self._spin[link], arm)), add(acceleration, times(self._whirl[link], arm))
            )
        return rates

    def whirl(self, link: int) -> Rows:
        """iα − ω²: times an arm, it gives the acceleration of the arm's end relative to its start."""
        return self._whirl[link]

    def on_track(self, slide: Slide) -> OnTrack:
        """Of a curved slide, in the drawn axes of its link."""
        assert slide.track is not None
        value, known = self.value[slide.coordinate], self._on_tracks.get(slide.coordinate)
        if known is None or known[0] is not value:
            known = self._on_tracks[slide.coordinate] = value, slide.track.at(value)
        return known[1]

    def slide_offset(self, slide: Slide) -> Rows:
        if slide.track:
            return times(self.turn[slide.link], self.on_track(slide).offset)
        return times(add(self.value[slide.coordinate], slide.length), self.turned(slide.link, slide.direction))

    def slide_rates(self, slide: Slide) -> tuple[Rows, Rows]:
        """The rates of `slide_offset`, with the centripetal and Coriolis parts of a guide that turns."""
        if slide.track:
            return self._track_rates(slide)
        axis = self.turned(slide.link, slide.direction)
        own = slide.coordinate
        travel, speed, gain = add(self.value[own], slide.length), self.rate[own], self.acceleration[own]
        omega, alpha = self.rate[slide.link], self.acceleration[slide.link]
        if is_zero(omega) and is_zero(alpha):
            return times(speed, axis), times(gain, axis)
        return (
            vector(speed, omega * travel) * axis,
            vector(gain - omega * omega * travel, alpha * travel + 2 * omega * speed) * axis,
        )

    def _track_rates(self, slide: Slide) -> tuple[Rows, Rows]:
        place, turn = self.on_track(slide), self.turn[slide.link]
        speed, gain = self.rate[slide.coordinate], self.acceleration[slide.coordinate]
        spin, whirl = 1j * self.rate[slide.link], vector(-(self.rate[slide.link] ** 2), self.acceleration[slide.link])
        velocity = speed * place.tangent + spin * place.offset
        acceleration = (gain + 2 * spin * speed) * place.tangent + speed**2 * place.bend + whirl * place.offset
        return turn * velocity, turn * acceleration

    def parting(self, pair: Pair, frame: int, with_rates: bool, axis: complex = 1) -> Jet:
        """From a joint's point on its first link to that on its second, as seen along an axis fixed in `frame`."""
        back = self.turned(frame, axis).conjugate()
        gap = (self.position(pair.second, pair.at) - self.position(pair.first, pair.at)) * back
        if not with_rates:
            return Jet(gap)
        far, near = self.rates(pair.second, pair.at), self.rates(pair.first, pair.at)
        omega, alpha = self.rate[frame], self.acceleration[frame]
        velocity = (far.velocity - near.velocity) * back - 1j * omega * gap
        relative = (far.acceleration - near.acceleration) * back
        return Jet(gap, velocity, relative - 2j * omega * velocity - (1j * alpha - omega**2) * gap)

    def measure_slides(self, pair: Pair, with_rates: bool) -> None:
        """Work out the slides of a joint that took no part in placing its links."""
        if pair.is_cylinder:
            self._measure_cylinder(pair, with_rates)
            return
        if pair.contact:
            pair.contact.measure(self, pair, with_rates)
            pair.contact.settle(self, pair, with_rates)
            return
        for slide in pair.slides or ():
            gap, velocity, acceleration = self.parting(pair, slide.link, with_rates, slide.direction)
            self.value[slide.coordinate] = gap.real
            if with_rates:
                self.rate[slide.coordinate], self.acceleration[slide.coordinate] = velocity.real, acceleration.real

    def _measure_cylinder(self, pair: Pair, with_rates: bool) -> None:
        assert pair.slides is not None and pair.base is not None
        ((own, direction, swivel, drawn, _),) = pair.slides
        span = self.position(pair.second, pair.at) - self.position(pair.first, pair.base)
        length = np.abs(span)
        self.value[own], self.value[swivel] = length - drawn, np.angle(span / direction)
        self.set_turn(swivel, span / length / direction)
        if with_rates:
            far, near = self.rates(pair.second, pair.at), self.rates(pair.first, pair.base)
            velocity, gain = ((after - before) * length / span for after, before in zip(far, near, strict=True))
            omega = velocity.imag / length
            self.rate[own], self.acceleration[own] = velocity.real, gain.real + omega * velocity.imag
            self.rate[swivel], self.acceleration[swivel] = omega, (gain.imag - 2 * omega * velocity.real) / length

    def measure_loose(self, with_rates: bool) -> None:
        """Of cylinders, cams and drivers' points, from the links alone."""
        for pair in (*self.linkage.loose, *self.linkage.contacts):
            self.measure_slides(pair, with_rates)

    def joint_jet(self, pair: Pair) -> Jet:
        position = pair.position
        return Jet(weighted(position, self.value), weighted(position, self.rate), weighted(position, self.acceleration))

    def contact(self, pair: Pair) -> Rows:
        """Where a joint's wrench acts."""
        if pair.contact and pair.name in self.touching:
            return self.touching[pair.name]
        return self.position(pair.second, pair.at)

    def center(self, link: int) -> Rows:
        return self.position(link, self.linkage.bodies[link].center)


class Loading:
    """The force on each link, and the moment about its centre of mass, summed as they are found."""

    def __init__(self, motion: Motion) -> None:
        self._motion = motion
        self.force: dict[int, Rows] = {}
        self.moment: dict[int, Rows] = {}

    def copy(self) -> "Loading":
        other = Loading(self._motion)
        other.force, other.moment = dict(self.force), dict(self.moment)
        return other

    def apply(self, link: int, force: Rows, moment: Rows, at: Rows | None = None, sign: float = 1.0) -> None:
        """Add `sign` times a couple and a force, which acts at the centre of mass unless `at` is given."""
        if not link:
            return
        if at is not None and not is_zero(force):
            moment = add(moment, cross(at - self._motion.center(link), force))
        self.force[link] = add(self.force.get(link, 0j), force, sign)
        self.moment[link] = add(self.moment.get(link, 0.0), moment, sign)

    def apply_across(self, pair: Pair, force: Rows, moment: Rows, skip: frozenset[int] = frozenset()) -> None:
        """Add a wrench to a joint's second link, and its opposite to the first."""
        if pair.second and pair.second not in skip:
            self.apply(pair.second, force, moment, self._motion.contact(pair))
        if pair.first and pair.first not in skip:
            self.apply(pair.first, force, moment, self._motion.contact(pair), -1.0)
