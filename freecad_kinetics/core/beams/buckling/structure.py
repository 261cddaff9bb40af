"""What the eigenproblems in the plane and out of it share: (K + λ·K_G)·φ = 0, under the joints' constraints.

Each rigid link, and each member of a flexible one, moves as a body with three unknowns. A member adds its `Shapes`,
for which K is the identity. The constraints give the bodies' unknowns in terms of those.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...model.loads import Spring
from ...vectors import Array, Rows, dot
from ..telescopes import Telescope
from .shapes import Field, Shapes
from .state import State

# Of the energy in the column that has the most: from where a mode begins to count for another, and where it fully does.
# The ramp between keeps factors continuous, as searches over rows and sizes need.
_TAKES_PART = (0.03, 0.1)
_ROUND_OFF = 1e-9


class Movement(NamedTuple):
    """Of a point, by row and unknown.

    In the plane, `shift` is a vector and `turn` an angle. Out of it, `shift` is a number and `turn` is its gradient.
    """

    shift: Rows
    turn: Rows


class Part(NamedTuple):
    """A member, with its unknowns."""

    link: int
    shapes: Shapes
    axis: Rows  # as it points on each row
    body: slice
    bending: slice
    other: slice  # stretching in the plane, and twisting out of it


def product(first: Array, second: Array, weights: Array) -> Array:
    """∫ weights·first·secondᵀ, of fields given at the Gauss points."""
    rows = len(weights)
    weighted = (first * weights[..., None]).reshape(rows, -1, first.shape[-1])
    return np.asarray(weighted.swapaxes(1, 2) @ second.reshape(rows, -1, second.shape[-1]))


class Structure(ABC):
    """`links`, with all others as firm as the ground.

    With `pressed`, the real loads give way to a unit compression in those members, each given by its `id`.
    """

    def __init__(self, state: State, links: Collection[int], pressed: Collection[int] = ()) -> None:
        self.state, self.size, self._pressed = state, state.linkage.size, pressed
        flexible = state.loaded.flexible
        self._count = 0
        self._rigid = {link: self._unknowns(3) for link in links if link not in flexible}
        members = [
            (link, shapes, self._unknowns(3)) for link in links if link in flexible for shapes in state.shapes(link)
        ]
        self._body_count = self._count
        self._parts: dict[int, list[Part]] = {}
        for link, shapes, body in members:
            bending, other = (self._unknowns(field.edges.shape[-1]) for field in self._fields(shapes))
            axis = state.turn(link) * shapes.member.axis
            self._parts.setdefault(link, []).append(Part(link, shapes, axis, body, bending, other))
        self._constraints: list[Array] = []
        self.geometric = np.zeros((len(state.rows), self._count, self._count))

    @abstractmethod
    def _fields(self, shapes: Shapes) -> tuple[Field, Field]:
        """The deflection, and the stretch or the twist."""

    @abstractmethod
    def _of_body(self, body: slice, arm: Rows) -> Movement:
        """Of the point at `arm` from a body's own point."""

    @abstractmethod
    def _add_elastic(self, movement: Movement, part: Part, edge: Rows, arm: Rows) -> None:
        """Add a member's shapes, for a point at `arm` from the edge of a cell. The arm is in the member's axes."""

    @abstractmethod
    def _add_member_forces(self, part: Part, normal: Array) -> None:
        """Add what a member's internal forces give to K_G."""

    @abstractmethod
    def _add_arm(self, turn: Rows, force: Rows, arm: Rows) -> None:
        """Add to K_G a force at the end of a rigid arm."""

    @abstractmethod
    def _add_joints(self) -> None: ...

    @abstractmethod
    def _across(self, shift: Rows, direction: Rows) -> Array:
        """The part of a shift that is normal to a direction in the plane."""

    @abstractmethod
    def _slope(self, turn: Rows, direction: Rows) -> Array:
        """How fast that grows along the direction."""

    def _unknowns(self, count: int) -> slice:
        self._count += count
        return slice(self._count - count, self._count)

    def blank(self, kind: type = float) -> Rows:
        return np.zeros((len(self.state.rows), self._count), kind)

    def has(self, link: int) -> bool:
        return link in self._rigid or link in self._parts

    def hold(self, *values: Rows) -> None:
        """Keep each at zero. They are lengths: real, or vectors."""
        for value in values:
            self._constraints += [value.real, value.imag] if np.iscomplexobj(value) else [value]

    def add_product(self, weight: Rows, first: Array, second: Array) -> None:
        """Add weight·first·second to the quadratic form of K_G."""
        left, right = (np.flatnonzero(values.any(axis=0)) for values in (first, second))
        self.geometric[:, left[:, None], right] += (weight[:, None] * first[:, left])[..., None] * second[
            :, None, right
        ]

    def _on_part(self, part: Part, local: Rows) -> Movement:
        edges = part.shapes.edges
        edge = np.arange(len(edges)), np.abs(edges - local.real[:, None]).argmin(axis=1)
        movement = self._of_body(part.body, part.axis * local)
        self._add_elastic(movement, part, edge, local - edges[edge])
        return movement

    def movement(self, link: int, position: Rows) -> Movement:
        """Of the point of a link that is at `position`. One beside a member is on a rigid arm."""
        if link in self._rigid:
            return self._of_body(self._rigid[link], position - self.state.center(link))
        if link not in self._parts:
            return Movement(*(0 * values for values in self._of_body(slice(0, 3), position)))
        parts, drawn = self._parts[link], self.state.drawn(link, position)
        places = [part.shapes.member.local(drawn) for part in parts]
        gaps = [
            np.abs(local - np.clip(local.real, part.shapes.edges[:, 0], part.shapes.edges[:, -1]))
            for part, local in zip(parts, places, strict=True)
        ]
        nearest = np.argmin(gaps, axis=0)
        movement = self._on_part(parts[nearest[0]], places[nearest[0]])
        for index in set(nearest.tolist()) - {nearest[0]}:
            for values, own in zip(movement, self._on_part(parts[index], places[index]), strict=True):
                values[nearest == index] = own[nearest == index]
        return movement

    def relative(self, first: int, second: int, position: Rows) -> Movement:
        near, far = self.movement(first, position), self.movement(second, position)
        return Movement(far.shift - near.shift, far.turn - near.turn)

    def hold_in_line(self, telescope: Telescope) -> Movement:
        """Keep a ram on both its bearings. Returns how it moves at the inner one."""
        outward = self.state.turn(telescope.ram) * telescope.outward
        places = self.state.bearings(telescope)
        inner, outer = (self.relative(telescope.barrel, telescope.ram, place) for place in places)
        overlap = np.abs(places[1] - places[0])[:, None]
        are_apart = overlap > 1e-5 * self.size
        chord = self._across(outer.shift - inner.shift, outward) / np.where(are_apart, overlap, 1.0)
        slope = np.where(are_apart, chord, self._slope(inner.turn, outward))
        self.hold(self._across(inner.shift, outward), self.size * slope)
        return inner

    def _add_welds(self, parts: list[Part]) -> None:
        at_node: dict[int, Movement] = {}
        for part in parts:
            member = part.shapes.member
            for node, x in zip(member.nodes, (0.0, member.length), strict=True):
                here = self._on_part(part, self.state.take(complex(x)))
                if (first := at_node.setdefault(node, here)) is not here:
                    self.hold(here.shift - first.shift, self.size * (here.turn - first.turn))

    def _add_loads(self) -> None:
        state = self.state
        for link, body in self._rigid.items():
            turn = self._of_body(body, state.take(0j)).turn
            for push in state.loaded.pushes.get(link, ()):
                self._add_arm(turn, state.take(push.force), state.take(push.at) - state.center(link))
        for part in (part for parts in self._parts.values() for part in parts):
            self._add_member_forces(part, part.shapes.forces["N"])
            for load in part.shapes.loads:
                if np.abs(arm := state.take(load.arm)).max() > _ROUND_OFF * self.size:
                    turn = self._on_part(part, state.take(load.x)).turn
                    self._add_arm(turn, state.take(load.force) * part.axis, arm * part.axis)
        for telescope in state.loaded.telescopes:
            self._remove_arm_to_piston(telescope)
        for spring in state.loaded.result.mechanism.loads:
            if isinstance(spring, Spring):
                self._add_strut(spring._ends(state.linkage.scope), state.loaded.result[f"{spring.name}.load"])
        for drive in state.linkage.drives:
            for pair in (pair for pair in drive.actuators if pair.is_cylinder):
                ends = [(link, pair.point_on(link)) for link in (pair.first, pair.second)]
                self._add_strut(ends, -state.loaded.result[f"{drive.name}.effort"])
        for pair in state.linkage.loose:
            if pair.is_cylinder and (stop := f"{pair.name}.stop") in state.loaded.result._columns:
                ends = [(link, pair.point_on(link)) for link in (pair.first, pair.second)]
                self._add_strut(ends, -state.loaded.result[stop])

    def _remove_arm_to_piston(self, telescope: Telescope) -> None:
        """A ram that has left its barrel was lengthened, and so takes the place of the barrel's rigid arm."""
        for part in self._parts.get(telescope.ram, ()):
            added = (part.shapes.forces["N"] * part.shapes.weights).sum(axis=2) * part.shapes.is_added
            if added.any():
                _, mouth = self.state.bearings(telescope)
                slope = self._slope(self.movement(telescope.barrel, mouth).turn, part.axis)
                self.add_product(-added.sum(axis=1), slope, slope)

    def _add_strut(self, ends: Sequence[tuple[int, complex]], pull: Array) -> None:
        """A spring or a cylinder that pushes leans on its ends. Each end is a link, and a place as drawn."""
        state = self.state
        tension = np.minimum(state.take(pull), 0.0)
        if tension.any():
            places = [state.position(*end) for end in ends]
            near, far = (self.movement(link, place) for (link, _), place in zip(ends, places, strict=True))
            length = np.maximum(np.abs(places[1] - places[0]), _ROUND_OFF * self.size)
            sideways = self._across(far.shift - near.shift, (places[1] - places[0]) / length)
            self.add_product(tension / length, sideways, sideways)

    def _assemble(self) -> None:
        self._add_joints()
        for parts in self._parts.values():
            if len(parts) > 1:
                self._add_welds(parts)
        if not self._pressed:
            self._add_loads()
            return
        self.geometric[:] = 0.0
        for part in (part for parts in self._parts.values() for part in parts):
            if id(part.shapes.member) in self._pressed:
                self._add_member_forces(part, -np.ones_like(part.shapes.weights))

    def _allowed(self) -> Array:
        """The movements that the constraints allow, as columns. Their elastic parts are a projection."""
        bodies = self._body_count
        constraints = np.stack([*self._constraints, *[self.blank()] * (bodies - len(self._constraints))], axis=1)
        left, values, right = np.linalg.svd(constraints[..., :bodies])
        elastic = left.swapaxes(1, 2) @ constraints[..., bodies:]
        inverses = 1 / np.where(values > 1e-12 * values[:, :1], values, np.inf)
        moved = -right.swapaxes(1, 2) @ (inverses[..., None] * elastic[:, :bodies])
        free = np.broadcast_to(np.eye(self._count - bodies), (len(moved), self._count - bodies, self._count - bodies))
        allowed = np.concatenate([moved, free], axis=1)
        return allowed if elastic.shape[1] == bodies else allowed @ (free - self._forbidden(elastic[:, bodies:]))

    def _forbidden(self, redundant: Array) -> Array:
        """Projects onto what redundant constraints forbid. Those among rigid links forbid nothing."""
        scale = np.ones(self._count)
        for part in (part for parts in self._parts.values() for part in parts):
            scale[part.bending] = scale[part.other] = np.abs(self._fields(part.shapes)[0].edges).max()
        scale = scale[self._body_count :]
        _, values, directions = np.linalg.svd(redundant / scale, full_matrices=False)
        is_real = values > max(1e-5, 10 * self.state.linkage.tolerance)
        kept = directions * is_real[..., None] * scale
        return np.asarray(np.linalg.pinv(kept, 1e-12) @ kept)

    def _counts_other(self, part: Part) -> Rows:
        """By row, whether the energy of stretching or twisting makes a member take part in a mode."""
        return self.state.take(True)

    def usage(self, columns: Mapping[int, int]) -> Array:
        """By row and column, 1/λ of the lowest mode that the column takes part in. `columns` numbers those of links."""
        self._assemble()
        allowed = self._allowed()
        softening = -allowed.swapaxes(1, 2) @ self.geometric @ allowed
        usages, modes = np.linalg.eigh((softening + softening.swapaxes(1, 2)) / 2)
        energies = (allowed @ modes) ** 2
        whole, counted = np.zeros((2, len(usages), max(columns.values()) + 1, usages.shape[1]))
        for part in (part for parts in self._parts.values() for part in parts):
            bending, other = energies[:, part.bending].sum(axis=1), energies[:, part.other].sum(axis=1)
            whole[:, columns[part.link]] += bending + other
            counted[:, columns[part.link]] += bending + other * self._counts_other(part)[:, None]
        usages[usages < _ROUND_OFF * np.abs(usages).max(axis=1, keepdims=True)] = 0.0
        shares = counted / np.maximum(whole.max(axis=1, keepdims=True), _ROUND_OFF)
        takes_part = np.interp(shares, _TAKES_PART, (0.0, 1.0))
        return np.asarray((usages[:, None] * takes_part).max(axis=2))


def along(direction: Rows, vectors: Rows) -> Array:
    """`direction` is by row, and `vectors` by row and unknown."""
    return np.asarray(dot(direction[:, None], vectors))
