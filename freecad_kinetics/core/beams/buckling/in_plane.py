"""Buckling in the plane, where the joints and the held drivers say exactly how each link is supported."""

import numpy as np

from ...equations.contacts import FlatContact, RoundContact
from ...equations.linkage import Drive, Pair
from ...results.letting_go import is_let_go
from ...vectors import Array, Rows, cross, dot, vector
from .shapes import Field, Shapes
from .structure import Movement, Part, Structure, along, product

_GIVES_WAY = 1e-3  # a free motion is held by a stop before a joint on the ground, and by that before any other


class InPlane(Structure):
    """A body's unknowns are its shifts along x and y, and its turn times the mechanism's size."""

    def _fields(self, shapes: Shapes) -> tuple[Field, Field]:
        return shapes.bending.deflection, shapes.stretching

    def _of_body(self, body: slice, arm: Rows) -> Movement:
        shift, turn = self.blank(complex), self.blank()
        x, y, angle = range(body.start, body.stop)
        shift[:, x], shift[:, y], shift[:, angle] = 1, 1j, 1j * arm / self.size
        turn[:, angle] = 1 / self.size
        return Movement(shift, turn)

    def _add_elastic(self, movement: Movement, part: Part, edge: Rows, arm: Rows) -> None:
        bending, axis = part.shapes.bending, part.axis[:, None]
        slope = bending.slope.edges[edge]
        movement.turn[:, part.bending] = slope
        movement.shift[:, part.bending] = 1j * axis * (bending.deflection.edges[edge] + slope * arm[:, None])
        movement.shift[:, part.other] = axis * part.shapes.stretching.edges[edge]

    def _across(self, shift: Rows, direction: Rows) -> Array:
        return along(1j * direction, shift)

    def _slope(self, turn: Rows, direction: Rows) -> Array:
        return np.asarray(turn)

    def _add_member_forces(self, part: Part, normal: Array) -> None:
        elastic = part.shapes.bending.slope.inside
        slope = np.concatenate([np.full_like(elastic[..., :1], 1 / self.size), elastic], axis=-1)
        unknowns = np.r_[part.body.stop - 1, part.bending]
        self.geometric[:, unknowns[:, None], unknowns] += product(slope, slope, normal * part.shapes.weights)

    def _add_arm(self, turn: Rows, force: Rows, arm: Rows) -> None:
        self.add_product(dot(force, arm), turn, turn)

    def _counts_other(self, part: Part) -> Rows:
        """A shallow toggle snaps through by shortening. A tie that stretches does not buckle."""
        return (part.shapes.forces["N"] * part.shapes.weights).sum(axis=(1, 2)) < 0

    def _add_joints(self) -> None:
        state = self.state
        telescopes = {telescope.pair: telescope for telescope in state.loaded.telescopes}
        driven = {pair for drive in state.linkage.drives for pair in drive.actuators}
        for drive in state.linkage.drives:
            self._hold_by_force(drive)
        for pair in state.linkage.pairs:
            if not (pair.reactions and (self.has(pair.first) or self.has(pair.second))):
                continue
            if pair in telescopes:
                place, _ = state.bearings(telescopes[pair])
                apart, units = self.hold_in_line(telescopes[pair]), []
            else:
                place = state.contact(pair)
                apart, units = self.relative(pair.first, pair.second, place), list(pair.reactions)
            if pair in driven:
                units.append(pair.effort)
            elif pair.contact:
                self._add_contact(pair, place, apart)
            elif pair.slides and pair.is_lower:
                self._add_turning_guide(pair, pair.first, place, apart)
            for unit in units:
                work = along(state.turn(pair.frame) * unit.force, apart.shift) + unit.moment * apart.turn
                self.hold(work if unit.force else work * self.size)

    def _hold_by_force(self, drive: Drive) -> None:
        """A cylinder or a handle holds along its own line. Several that share an effort hold only their sum."""
        works = []
        for pair in drive.actuators:
            if not pair.reactions and (self.has(pair.first) or self.has(pair.second)):
                works.append(self._travel(pair))
        if works:
            self.hold(sum(works))

    def _travel(self, pair: Pair) -> Array:
        """Of a joint, as a length."""
        state = self.state
        if pair.reactions:
            apart = self.relative(pair.first, pair.second, state.contact(pair))
        else:
            near, far = (
                self.movement(link, state.position(link, pair.point_on(link))) for link in (pair.first, pair.second)
            )
            apart = Movement(far.shift - near.shift, far.turn - near.turn)
        work = along(state.turn(pair.frame) * pair.effort.force, apart.shift) + pair.effort.moment * apart.turn
        return np.asarray(work if pair.effort.force else work * self.size)

    def _assemble(self) -> None:
        super()._assemble()
        if is_let_go(self.state.loaded.result):
            self._hold_free_motions()

    def _hold_free_motions(self) -> None:
        """One constraint for each, on the joints that it moves. So no dead centre of one joint weakens the hold."""
        state, result, bodies = self.state, self.state.loaded.result, self._body_count
        held = np.stack([*self._constraints, *[self.blank()] * bodies], axis=1)[..., :bodies]
        _, values, directions = np.linalg.svd(held, full_matrices=False)
        count = int((values <= max(1e-9, 10 * state.linkage.tolerance) * values[:, :1]).sum(axis=1).min())
        if not count:
            return
        travels = []
        for pair in state.linkage.pairs:
            stop = result._columns.get(f"{pair.name}.stop")
            if (pair.is_lower or stop is not None) and (self.has(pair.first) or self.has(pair.second)):
                share = _GIVES_WAY ** (1 if 0 in (pair.first, pair.second) else 2) * bool(pair.reactions)
                is_pressed = state.take(stop if stop is not None else 0.0) != 0
                travels.append(np.where(is_pressed, 1.0, share)[:, None] * self._travel(pair))
        weighed = np.stack(travels, axis=1)
        moved = np.linalg.svd(weighed[..., :bodies] @ directions[:, -count:].swapaxes(1, 2), full_matrices=False)[0]
        holds = moved.swapaxes(1, 2) @ weighed
        self.hold(*(holds / np.linalg.norm(holds[..., :bodies], axis=2, keepdims=True)).swapaxes(0, 1))

    def _pressing(self, pair: Pair, apart: Movement) -> tuple[Rows, Array]:
        """The normal force, and the sliding along the tangent: that is a quarter turn on from the normal."""
        state, result = self.state, self.state.loaded.result
        force = vector(state.take(result[f"{pair.name}.fx"]), state.take(result[f"{pair.name}.fy"]))
        normal = state.turn(pair.frame) * pair.reactions[0].force
        return dot(normal, force), along(1j * normal, apart.shift)

    def _add_turning_guide(self, pair: Pair, guide: int, place: Rows, apart: Movement) -> None:
        """A guide's normal force turns with it, and then does work on the sliding."""
        force, sliding = self._pressing(pair, apart)
        self.add_product(-2 * force, self.movement(guide, place).turn, sliding)

    def _add_contact(self, pair: Pair, place: Rows, apart: Movement) -> None:
        """A roller runs off a cam that bulges, and a face rocks on it. A Geneva's slot is a straight guide."""
        contact, motion = pair.contact, self.state.loaded.motion
        force, sliding = self._pressing(pair, apart)
        self._add_turning_guide(pair, pair.first if isinstance(contact, RoundContact) else pair.second, place, apart)
        if isinstance(contact, RoundContact):
            track = motion.on_track(contact.slide)
            self.add_product(-force * self.state.take(cross(track.tangent, track.bend)), sliding, sliding)
        elif isinstance(contact, FlatContact):
            self.add_product(force * self.state.take(contact.curvature_radius(motion)), apart.turn, apart.turn)
