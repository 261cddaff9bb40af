"""Each joint that slides, as a pin in a slot that has the same velocities and accelerations at one position."""

from typing import NamedTuple

from ..equations.contacts import FlatContact, RoundContact
from ..equations.indexing import Indexing
from ..equations.linkage import Pair
from ..equations.motion import Motion
from ..vectors import Jet, Rows, dot, first_row


class Guide(NamedTuple):
    """`link` has the slot. The points are as drawn, and the derivatives by the travel are as they point now."""

    link: int
    origin: complex
    pin: complex  # on the other link
    travel: Jet
    tangent: complex
    bend: complex = 0j

    def point_on(self, link: int) -> complex:
        return self.origin if link == self.link else self.pin


def guide_of(motion: Motion, pair: Pair) -> Guide:
    """`motion` has one row."""
    motion.measure_slides(pair, with_rates=True)
    contact, tangent = pair.contact, first_row(motion.turned(pair.frame, pair.effort.force))
    if isinstance(contact, FlatContact):
        center = motion.contact(pair) - contact.curvature_radius(motion) * contact.normal_now(motion, pair)
        return _straight(motion, pair, pair.at, center, pair.position[contact.place] * tangent)
    if isinstance(contact, Indexing):
        outward = -first_row(motion.turned(pair.frame, contact.span / abs(contact.span)))
        return _straight(motion, pair, contact.center + contact.span, motion.contact(pair), outward)
    bend = motion.turn[pair.first] * motion.on_track(contact.slide).bend if isinstance(contact, RoundContact) else 0j
    return Guide(pair.first, pair.at, pair.at, motion.joint_jet(pair), tangent, first_row(bend))


def _straight(motion: Motion, pair: Pair, origin: complex, place: Rows, tangent: complex) -> Guide:
    """A slot in the second link, for the point of the first that is at `place` now."""
    cam, slotted = pair.first, pair.second
    pin = motion.linkage.bodies[cam].center + first_row((place - motion.center(cam)) / motion.turn[cam])
    arm, omega = place - motion.position(slotted, origin), motion.rate[slotted]
    near, far = motion.rates(slotted, origin), motion.rates(cam, pin)
    velocity = far.velocity - near.velocity - 1j * omega * arm
    acceleration = far.acceleration - near.acceleration - motion.whirl(slotted) * arm  # Coriolis's is across the slot
    return Guide(slotted, origin, pin, Jet(*(dot(tangent, part) for part in (arm, velocity, acceleration))), tangent)
