"""Chooses the plane in which the shapes of some parts make the most of a mechanism."""

from collections.abc import Iterator

import numpy as np

from ....core.vectors import Array
from ...host.geometry import cross3, length, line_angle
from ..assembly.joined import reached_from_ground
from ..assembly.structure.bodies import AXIAL_TYPES
from ..assembly.structure.connections import Connection
from ..assembly.structure.mates import MOST_TILT
from ..parts.tree import FRAME
from .proposing import Proposal
from .survey import Survey
from .welding import Wishes

_MOST_DIRECTIONS = 4


def _directions(survey: Survey, links: set[str], stated: list[Connection]) -> list[Array]:
    """Of the axes that links share, the commonest first, each as the ground has it if it does."""
    grounded = survey.tree.grounded
    votes = [
        (axis.round_of(next((part for part in axis.parts if part in grounded), axis.parts[0])).axis, axis.parts)
        for axis in survey.axes
        if len(axis.parts) - len({*survey.loose_parts(axis)} - links - grounded) > 1
    ]
    votes += [(each.frames[0][:3, 2], list(each.parts)) for each in stated if each.kind in AXIAL_TYPES]
    votes.sort(key=lambda vote: not grounded.intersection(vote[1]))
    directions: list[Array] = []
    pairs: list[set[frozenset[str]]] = []
    for direction, parts in votes:
        index = next((i for i, other in enumerate(directions) if line_angle(direction, other) <= MOST_TILT), None)
        if index is None:
            directions.append(direction)
            pairs.append(set())
        pairs[-1 if index is None else index].add(frozenset(parts))
    order = sorted(range(len(directions)), key=lambda index: -len(pairs[index]))
    return [directions[index] for index in order[:_MOST_DIRECTIONS]]


def _candidates(directions: list[Array], gravity: Array) -> Iterator[Array]:
    """Those axes; then planes that hold them, in case they are guides; then the document's own."""
    holding = [cross3(first, second) for first in directions[:2] for second in (*directions[:2], gravity)]
    own = sorted(np.flipud(np.eye(3)), key=lambda axis: abs(axis @ gravity))
    seen: list[Array] = []
    for vector in (*directions, *holding, *own):
        if length(vector) > 0.1 and all(line_angle(vector, other) > MOST_TILT for other in seen):
            seen.append(vector / length(vector))
            yield seen[-1]


def _merit(proposal: Proposal, survey: Survey, stated: list[Connection], others: list[tuple[str, str]]) -> float:
    """A guide counts less than a pin, as every pin is a guide in some other plane. A spinning piston counts least."""
    turning = [
        each
        for each in stated
        if each.kind in AXIAL_TYPES and line_angle(each.frames[0][:3, 2], proposal.normal) <= MOST_TILT
    ]
    joints = [each for each in (*proposal.joints, *turning) if not proposal.welder.are_one(*each.parts)]
    reached = reached_from_ground(survey.tree, [*joints, *proposal.welder.connections, *stated], others)
    if reached.keys() != {FRAME}:
        joints = [each for each in joints if each.parts[0] in reached]
    return sum(
        0.6 if each.kind not in AXIAL_TYPES else 0.5 if survey.is_cylinder(each.parts) else 1.0 for each in joints
    )


def best_proposal(survey: Survey, wishes: Wishes, stated: list[Connection], gravity: Array) -> Proposal:
    given = [*wishes.apart, *wishes.together]
    best, most = None, -1.0
    for normal in _candidates(_directions(survey, wishes.links, stated), gravity):
        proposal = Proposal(survey, normal, wishes)
        if (merit := _merit(proposal, survey, stated, given)) > most + 1e-9:
            best, most = proposal, merit
    assert best is not None
    return best
