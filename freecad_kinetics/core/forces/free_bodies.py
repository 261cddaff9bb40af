"""The free-body equations of one group, solved along its tree with the Jacobian that placed it."""

from ..equations.linkage import Pair, Wrench
from ..equations.motion import Loading, Motion
from ..equations.whole_system import Reactions
from ..kinematics.group import Closure, Group
from ..vectors import Rows, add, cross, dot, is_zero, times, weighted


class GroupSystem:
    """The same equations as `WholeSystem`, for a group of pins, sliders and slots, and cams that close loops.

    With the loops cut, each limb of the tree carries all that hangs from it, and leaves a moment
    or a force along a slide unbalanced. The forces in the cut joints cancel what the free coordinates
    would feel of that. What remains is taken by the sliders' moments and the drivers.
    """

    def __init__(self, motion: Motion, group: Group, closure: Closure | None) -> None:
        self._motion, self._group, self._closure = motion, group, closure
        self.links, self.pairs, self.drives = group.links, group.pairs, group.drives

    def solve(self, loading: Loading) -> Reactions:
        motion, group = self._motion, self._group
        hanging: dict[int, Rows] = {}
        unbalanced: dict[int, Rows] = {}
        roots: dict[int, Pair] = {}
        for link, _, pair, _ in group.tree:
            roots[link], hanging[link] = pair, loading.force.get(link, 0j)
            unbalanced[link] = loading.moment.get(link, 0.0)
            if not is_zero(hanging[link]):
                unbalanced[link] = unbalanced[link] + cross(motion.center(link) - motion.contact(pair), hanging[link])
        for link, parent, pair, sign in reversed(group.tree):
            for slide in pair.slides or ():
                unbalanced[slide.coordinate] = sign * dot(motion.turned(slide.link, slide.direction), hanging[link])
            if parent in hanging:
                arm = motion.contact(pair) - motion.contact(roots[parent])
                unbalanced[parent] = add(unbalanced[parent], cross(arm, hanging[link]))
                hanging[parent] = add(hanging[parent], hanging[link])
        forces = self._close_loops(hanging, unbalanced)
        for limb in group.tree:
            forces[limb.pair.name] = times(-limb.sign, hanging[limb.link])
        held = iter([-weighted(multiplier, unbalanced) for multiplier in group.multipliers])
        wrenches = {}
        for pair in group.pairs:
            force = forces[pair.name]
            if pair.slides:  # its part along the axis is the driver's, if it is not round-off
                normal = motion.turned(pair.frame, pair.reactions[0].force)
                force = dot(normal, force) * normal
            moment = next(held) if pair.relations else 0.0
            # A flat face has none about the place where it touches.
            wrenches[pair.name] = Wrench(force, 0.0 if pair.contact else moment)
        return Reactions(wrenches, {drive.name: next(held) for drive in group.drives})

    def _close_loops(self, hanging: dict[int, Rows], unbalanced: dict[int, Rows]) -> dict[str, Rows]:
        """Find the forces in the cut joints, and add their effects to both arguments."""
        group, closure = self._group, self._closure
        if closure is None:
            return {}
        for loop in group.loops:
            for slide in loop.chord.slides or ():
                unbalanced[slide.coordinate] = 0.0
        forces = closure.jacobian.balance([weighted(follows, unbalanced) for follows in group.follows])
        for loop, force, swings, axes in zip(group.loops, forces, closure.swings, closure.axes, strict=True):
            for link, sign in loop.crossed.items():
                hanging[link] = add(hanging[link], force, sign)
            for coordinate in group.dependent:
                if coordinate in swings:
                    unbalanced[coordinate] = add(unbalanced[coordinate], cross(swings[coordinate], force))
                elif coordinate in axes:
                    unbalanced[coordinate] = add(unbalanced[coordinate], dot(axes[coordinate], force))
        return {loop.chord.name: force for loop, force in zip(group.loops, forces, strict=True)}
