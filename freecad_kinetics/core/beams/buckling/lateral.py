"""Buckling out of the plane: members bend sideways and twist."""

from collections.abc import Collection

import numpy as np

from ...vectors import Array, Rows
from .shapes import Field, Shapes
from .state import State
from .structure import Movement, Part, Structure, along, product
from .supports import Fork, Supports


class Lateral(Structure):
    """A body's unknowns are its shift, and the gradient of that times the mechanism's size."""

    def __init__(self, state: State, links: Collection[int], supports: Supports, pressed: Collection[int] = ()) -> None:
        super().__init__(state, links, pressed)
        self._supports = supports

    def _fields(self, shapes: Shapes) -> tuple[Field, Field]:
        return shapes.lateral_bending.deflection, shapes.twisting.angle

    def _of_body(self, body: slice, arm: Rows) -> Movement:
        shift, turn = self.blank(), self.blank(complex)
        z, x, y = range(body.start, body.stop)
        shift[:, z], shift[:, x], shift[:, y] = 1, arm.real / self.size, arm.imag / self.size
        turn[:, x], turn[:, y] = 1 / self.size, 1j / self.size
        return Movement(shift, turn)

    def _add_elastic(self, movement: Movement, part: Part, edge: Rows, arm: Rows) -> None:
        bending, axis = part.shapes.lateral_bending, part.axis[:, None]
        slope, twist = bending.slope.edges[edge], part.shapes.twisting.angle.edges[edge]
        movement.turn[:, part.bending], movement.turn[:, part.other] = axis * slope, 1j * axis * twist
        movement.shift[:, part.bending] = bending.deflection.edges[edge] + slope * arm.real[:, None]
        movement.shift[:, part.other] = twist * arm.imag[:, None]

    def _across(self, shift: Rows, direction: Rows) -> Array:
        return np.asarray(shift)

    def _slope(self, turn: Rows, direction: Rows) -> Array:
        return along(direction, turn)

    def _with_body(self, part: Part, elastic: Array, direction: Rows, own: slice) -> tuple[Array, Rows]:
        """A slope in some direction with the body's share put before it, and the unknowns of both."""
        of_body = np.column_stack([direction.real, direction.imag])[:, None, None] / self.size
        values = np.concatenate([np.broadcast_to(of_body, (*elastic.shape[:3], 2)), elastic], axis=-1)
        return values, np.r_[part.body.start + 1 : part.body.stop, own]

    def _add_member_forces(self, part: Part, normal: Array) -> None:
        slope, unknowns = self._with_body(part, part.shapes.lateral_bending.slope.inside, part.axis, part.bending)
        self.geometric[:, unknowns[:, None], unknowns] += product(slope, slope, normal * part.shapes.weights)

    def _add_arm(self, turn: Rows, force: Rows, arm: Rows) -> None:
        self.add_product(self.state.take(1.0), along(force, turn), along(arm, turn))

    def _add_joints(self) -> None:
        state = self.state
        telescopes = {telescope.pair: telescope for telescope in state.loaded.telescopes}
        for pair in self._supports.balls:
            self.hold(self.relative(pair.first, pair.second, state.contact(pair)).shift)
        for pair in self._supports.clamps:
            if pair in telescopes:
                apart = self.hold_in_line(telescopes[pair])
                self.hold(self.size * along(1j * state.turn(pair.frame) * pair.effort.force, apart.turn))
            else:
                apart = self.relative(pair.first, pair.second, state.contact(pair))
                self.hold(apart.shift, self.size * apart.turn)
        for fork in self._supports.forks:
            self._hold_rolls(self._rolls(fork))

    def _rolls(self, fork: Fork) -> list[Array]:
        """How far a group rolls about the line of its joints, at each of them."""
        start, end = (self.state.contact(pair) for pair in fork.ends)
        normal = 1j * np.exp(1j * np.angle(end - start))
        rolls = []
        for pair in fork.pairs:
            own = pair.second if pair.second in fork.group else pair.first
            apart = self.relative(pair.other_end(own), own, self.state.contact(pair))
            rolls.append(self.size * along(normal, apart.turn))
        return rolls

    def _hold_rolls(self, rolls: list[Array]) -> None:
        """Only on average, so that a link passes no torque from one neighbour to the other."""
        self.hold(sum(rolls))


class Tipping(Lateral):
    """Adds lateral-torsional buckling: the work of shear and bending moments, with no warping stiffness."""

    def _hold_rolls(self, rolls: list[Array]) -> None:
        self.hold(*rolls)

    def _add_member_forces(self, part: Part, normal: Array) -> None:
        """With the deflection w and the twist φ, this adds M·(w″φ − w′φ′) − Q·w′φ."""
        super()._add_member_forces(part, normal)
        shapes = part.shapes
        bending, twisting, none = shapes.lateral_bending, shapes.twisting, 0 * part.axis
        slope, bent = self._with_body(part, bending.slope.inside, part.axis, part.bending)
        twist, twisted = self._with_body(part, twisting.angle.inside, 1j * part.axis, part.other)
        curvature, _ = self._with_body(part, bending.curvature, none, part.bending)
        rate, _ = self._with_body(part, twisting.rate, none, part.other)
        moment, shear = shapes.forces["M"] * shapes.weights, shapes.forces["Q"] * shapes.weights
        self.geometric[:, bent[:, None], twisted] += (
            product(curvature, twist, moment) - product(slope, rate, moment) - product(slope, twist, shear)
        )
