"""What can move, and which equations say nothing new: the ranks of the whole system.

Counting links and joints is wrong for mechanisms that move only because of their special lengths,
so this looks at the numbers. It is off the usual path.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..errors import listing, refusal
from ..findings import Remedy
from ..vectors import Array, Rows, dot, rotor, spread, vector, weighted
from .contacts import RoundContact
from .indexing import Indexing
from .linkage import Drive, Linkage, Pair, Slide, Wrench
from .motion import Motion
from .outward import depths
from .whole_system import assemble

_NUDGE = 0.05
_FEEBLE = 0.01
_NOTICEABLE = 1e-4  # share of a unit null vector


class Mobility(NamedTuple):
    freedoms: int  # before any driver takes one
    undriven: int
    loose: list[int]  # links that the drivers leave free to move
    drivable: list[str]  # joints where one more driver would take a freedom
    surplus: list[str]  # drivers that have no freedom to take
    indeterminate: list[str]  # joints whose forces statics cannot decide
    independent: list[Pair]  # the joints, less the equations that others imply
    relaxed: list[Pair]  # the joints that lost equations, as they were


def misfits(motion: Motion, pair: Pair) -> list[Rows]:
    """How far each of a joint's equations is from holding, in radians or as a fraction of the size."""
    size = motion.linkage.size
    if not pair.reactions:
        return []
    motion.measure_slides(pair, with_rates=False)
    if pair.contact:
        return pair.contact.misfits(motion, pair)
    unit = size if len(pair.slides or ()) == 2 else 1  # a rack's relation is a length
    errors = [weighted(relation, motion.value) / unit for relation in pair.relations]
    if pair.slides is not None and len(pair.slides) < 2:
        gap = (motion.position(pair.second, pair.at) - motion.position(pair.first, pair.at)) / size
        normals = [1j * motion.turned(slide.link, slide.direction) for slide in pair.slides] or [1 + 0j, 1j]
        errors += [dot(normal, gap) for normal in normals]
    return errors


def posed(linkage: Linkage, poses: Array) -> Motion:
    """Links displaced at will. `poses` has a column for each row: x and y over the size, and rotation, by link."""
    motion = Motion(linkage, poses.shape[1])
    for link, (x, y, angle) in enumerate(poses.reshape(-1, 3, poses.shape[1]), 1):
        center = linkage.bodies[link].center
        motion.value[link] = angle
        motion.set_turn(link, rotor(angle))
        motion.set_anchor(link, center, center + linkage.size * vector(x, y))
    motion.measure_loose(with_rates=False)
    return motion


def _nearby_pose(linkage: Linkage, directions: Array, threshold: float) -> Array | None:
    """An assembled pose a little way along `directions`, where no chance alignment of the drawing remains."""

    def errors(poses: Array) -> Array:
        motion = posed(linkage, poses)
        parts = [spread(part, motion.rows) for pair in linkage.pairs for part in misfits(motion, pair)]
        return np.array(parts or [np.zeros(motion.rows)])

    random = np.random.default_rng(0)
    step = 1e-6 * np.eye(len(directions))
    for _ in range(4):
        nudge = directions @ random.normal(size=(directions.shape[1], 1))
        pose = nudge * (_NUDGE / np.abs(nudge).max())
        for _ in range(30):
            error = errors(pose)
            if np.abs(error).max() <= 2 * linkage.tolerance:
                if np.abs(pose).max() > _NUDGE / 20:
                    return np.asarray(pose)
                break
            slopes = (errors(pose + step) - errors(pose - step)) / 2e-6
            pose = pose - np.linalg.lstsq(slopes, error, rcond=threshold / 10)[0]
    return None


def _complement(basis: Array, columns: Array) -> Array:
    """What is left of `columns` outside the span of an orthonormal basis. Twice, against round-off."""
    rest = columns - basis @ (basis.T @ columns)
    return np.asarray(rest - basis @ (basis.T @ rest))


class _NullSpaces(NamedTuple):
    moves: Array  # the motions that the equations allow
    stresses: Array  # the combinations of reactions that cancel


def _null_spaces(motion: Motion, links: Sequence[int], drives: Sequence[Drive], threshold: float) -> _NullSpaces:
    left, values, right = np.linalg.svd(assemble(motion, links, motion.linkage.pairs, drives)[0])
    rank = int((values > threshold).sum())
    return _NullSpaces(left[:, rank:], right[rank:])


def outward(linkage: Linkage) -> list[Pair]:
    """The joints from the ground outwards, so that those found redundant are the far ones. Gears come last."""
    depth = depths(0, [(pair.first, pair.second) for pair in linkage.pairs])
    far, driven = len(linkage.bodies), [drive.pair for drive in linkage.drives]  # of twins, keep the driven one
    return sorted(
        linkage.pairs,
        key=lambda pair: (
            not pair.is_lower,
            depth.get(pair.first, far) + depth.get(pair.second, far),
            pair not in driven,
        ),
    )


def _loosened(motion: Motion, pair: Pair, implied: Array, coordinate: int) -> Pair:
    """A pin or slider less one equation. `implied` is the mix of its reactions that other joints can replace."""
    assert pair.slides is not None
    if pair.slides and abs(implied[1]) >= abs(implied[0]):
        return replace(pair, relations=(), reactions=pair.reactions[:1])
    if pair.slides:
        slack = Slide(coordinate, 1j * pair.slides[0].direction, pair.first)
    else:
        # The slack turns with the simpler link: along a bar, it stays clear of the bar's own motion.
        link = min(
            (pair.first, pair.second), key=lambda end: (not end, sum(end in p.links for p in motion.linkage.pairs))
        )
        slack = Slide(coordinate, complex(*implied) / complex(spread(motion.turn[link], 1)[0]), link)
    return replace(pair, slides=(*pair.slides, slack), reactions=pair.reactions[1:])


def _independent(motion: Motion, links: Sequence[int], threshold: float) -> tuple[list[Pair], list[Pair], Array]:
    """Keep each joint's equations unless earlier joints imply them. Also returns a basis of those kept."""
    linkage = motion.linkage
    basis = np.zeros((3 * len(links), 0))
    kept: list[Pair] = []
    relaxed: list[Pair] = []
    queue = [pair for pair in outward(linkage) if pair.reactions]
    count = len(queue)
    for turn, pair in enumerate(queue):
        rest = _complement(basis, assemble(motion, links, [pair], [])[0])
        left, values, right = np.linalg.svd(rest, full_matrices=False)
        rank = int((values > threshold).sum())
        # An equation that says very little new would place the links badly. A later joint may say it better.
        if rank and values[rank - 1] < _FEEBLE and turn < count:
            queue.append(pair)
            continue
        basis = np.hstack([basis, left[:, :rank]])
        if rank == len(values):
            kept.append(pair)
            continue
        if rank:
            kept.append(_loosened(motion, pair, right[-1], linkage.scope.coordinate_count + len(relaxed)))
        relaxed.append(pair)
    return kept, relaxed, basis


def _undrivable(motion: Motion, links: Sequence[int], threshold: float) -> set[Pair]:
    """A flat face's contact, a Geneva drive, and the joints that stand still while its wheel does."""
    linkage = motion.linkage
    refused = {pair for pair in linkage.contacts if not isinstance(pair.contact, RoundContact)}
    locks = {
        pair: replace(pair, first=pair.contact.carrier, reactions=(Wrench(0j, 1.0),))
        for pair in linkage.contacts
        if isinstance(pair.contact, Indexing)
    }
    if locks:
        held = assemble(motion, links, [locks.get(pair, pair) for pair in linkage.pairs], linkage.drives)[0]
        left, values, _ = np.linalg.svd(held)
        moves = left[:, int((values > threshold).sum()) :]
        for pair in linkage.pairs:
            effort = assemble(motion, links, [replace(pair, reactions=(pair.effort,))], [])[0]
            if np.linalg.norm(moves.T @ effort) <= threshold:
                refused.add(pair)
    return refused


def mobility(linkage: Linkage) -> Mobility:
    links = range(1, len(linkage.bodies))
    threshold = max(1e-7, 30 * linkage.tolerance)
    motion = posed(linkage, np.zeros((3 * len(links), 1)))
    moves, stresses = _null_spaces(motion, links, linkage.drives, linkage.singular_clearance)
    if moves.size and stresses.size:
        # Both free and redundant: that may be an accident of the drawn pose.
        moves = _null_spaces(motion, links, [], linkage.singular_clearance).moves
        pose = _nearby_pose(linkage, moves, threshold)
        motion = motion if pose is None else posed(linkage, pose)
    independent, relaxed, basis = _independent(motion, links, threshold)
    freedoms = 3 * len(links) - basis.shape[1]

    def new_part(pair: Pair) -> Array | None:
        rest = _complement(basis, assemble(motion, links, [replace(pair, reactions=(pair.effort,))], [])[0])
        length = np.linalg.norm(rest)
        return rest / length if length > threshold else None

    surplus, barred = [], {pair for drive in linkage.drives for pair in drive.by}
    barred |= _undrivable(motion, links, threshold)
    for drive in linkage.drives:
        if (column := new_part(drive.pair)) is None:
            surplus.append(drive.name)
        else:
            basis = np.hstack([basis, column])
    free_share = np.sqrt(np.abs(1 - (basis**2).sum(axis=1))).reshape(-1, 3).max(axis=1)
    stressed = np.linalg.norm(_null_spaces(motion, links, [], threshold).stresses, axis=0) > _NOTICEABLE
    joint_of_reaction = [pair.name for pair in linkage.pairs for _ in pair.reactions]
    return Mobility(
        freedoms=freedoms,
        undriven=3 * len(links) - basis.shape[1],
        loose=[link for link in links if free_share[link - 1] > _NOTICEABLE],
        drivable=[pair.name for pair in outward(linkage) if pair not in barred and new_part(pair) is not None],
        surplus=surplus,
        indeterminate=list(dict.fromkeys(compress(joint_of_reaction, stressed))),
        independent=independent,
        relaxed=relaxed,
    )


def require_one_driver_for_each_freedom(linkage: Linkage, state: Mobility) -> None:
    if state.undriven:
        names = linkage.names(state.loose)
        count = "1 freedom" if state.undriven == 1 else f"{state.undriven} freedoms"
        lead = f"{count} of {state.freedoms} {'has' if state.undriven == 1 else 'have'} no driver"
        if not linkage.drives:
            lead = f"The mechanism has {count} and no driver"
        fix = "Join it to the rest with a joint."
        if 0 < len(state.drivable) < state.undriven:
            fix = f"Driving or locking {listing(state.drivable, complete=True)} is not enough. Add a joint."
        elif state.drivable:
            options = listing(state.drivable, "or")
            if len(state.drivable) == state.undriven:
                fix = f"Drive or lock {listing(state.drivable, complete=True)}."
            else:
                fix = f"Drive or lock {'one' if state.undriven == 1 else state.undriven} of {options}."
        if points := [drive.name for drive in linkage.drives if drive.pair not in linkage.pairs]:
            path = f"To follow a path, the point of {listing(points)} needs two drivers, in different directions."
            fix = f"{path} Or else: {fix}"
        verb = "is" if len(names) == 1 else "are"
        text = f"{lead}: {listing(names)} {verb} free to move. {fix}"
        drivable = state.drivable if len(state.drivable) >= state.undriven else []
        raise refusal("undriven", text, names, [Remedy("drive", subject=joint) for joint in drivable[:1]])
    if state.surplus:
        cause = "the other drivers already decide that joint's motion"
        fix = "Remove a driver, or a lock."
        if not state.freedoms:
            cause, fix = "the joints make the mechanism rigid", "Remove a joint or a link, or the driver."
        text = f"Driver {listing(state.surplus)} has nothing to move: {cause}. {fix}"
        raise refusal("surplus_driver", text, state.surplus)
