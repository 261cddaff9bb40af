"""What is read off a cam: its pressure angle, its curvature, and how hard it is pressed."""

import math
from collections.abc import Sequence

import numpy as np

from ..equations.contacts import CamContact
from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..forces.joint_forces import Forces
from ..kinematics.group_branch import Solved
from ..kinematics.solving_order import SolvingOrder
from ..model.cams.cam import Cam
from ..model.mechanism import Mechanism
from ..vectors import Rows, dot, spread, times, total

POISSON = 0.3
_ROUND_OFF = 1e-8


def cams_of(linkage: Linkage) -> list[tuple[Pair, CamContact]]:
    return [(pair, pair.contact) for pair in linkage.contacts if isinstance(pair.contact, CamContact)]


def pressure_angle(solving_order: SolvingOrder, motion: Motion, solved: Sequence[Solved], pair: Pair) -> Rows:
    """Between the normal and the way that the two would part, with the drivers held. That holds in a dwell too."""
    contact = pair.contact
    assert isinstance(contact, CamContact)
    group, closure = next(
        (step.group, solution.closure)
        for step, solution in zip(solving_order.steps, solved, strict=True)
        if pair in step.group.pairs
    )
    if closure is None:
        return 0.0
    normal = contact.normal_now(motion, pair)
    signs = [sum(sign for slide, sign in loop.curved if slide is contact.slide) for loop in group.loops]
    free = closure.jacobian.close([times(sign, normal) for sign in signs])

    def change(coordinate: int) -> Rows:
        return total(
            times(follows.get(coordinate, 0.0), part) for follows, part in zip(group.follows, free, strict=True)
        )

    return np.arctan(np.abs(contact.passing(motion, change)))


def pressing(motion: Motion, forces: Forces, pair: Pair) -> Rows:
    """The normal force, which is negative where the cam would have to pull."""
    assert isinstance(pair.contact, CamContact)
    return dot(pair.contact.normal_now(motion, pair), forces.wrenches[pair.name].force)


def least_pull(motion: Motion, forces: Forces, pace: float) -> Rows:
    """That can be told from none. `pace` is the drivers', in radians a second."""
    linkage = motion.linkage
    of_inertia = linkage.usual_inertia / linkage.size * pace**2
    carried = total(np.abs(force) for force, _ in forces.wrenches.values())
    return spread(_ROUND_OFF * (carried + of_inertia) + 1e-12, motion.rows)


def contact_modulus(mechanism: Mechanism, cam: Cam) -> float | None:
    """Hertz's E*, if the cam has a stress: it needs a width, no knife edge, and a modulus for both links."""
    materials = {link.name: link.material for link in mechanism.links}
    moduli = [material.modulus for name in cam.links if (material := materials.get(name)) and material.modulus]
    moduli += [cam.ground_modulus] if cam.ground_modulus else []
    if not cam.width or len(moduli) < 2 or not (cam.radius or cam.face is not None):
        return None
    return 1 / sum((1 - POISSON**2) / modulus for modulus in moduli)


def contact_stress(motion: Motion, contact: CamContact, normal_force: Rows, modulus: float, width: float) -> Rows:
    """The greatest pressure between two cylinders, after Hertz."""
    stress = np.sqrt(np.abs(normal_force) * contact.conformity(motion, normal_force) * (modulus / (math.pi * width)))
    return np.where(normal_force == 0, 0.0, stress)
