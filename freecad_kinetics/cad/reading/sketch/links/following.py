"""Which link each solid belongs to. It is the one that the solid moves with, however it was made to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .....core.errors import listing
from .....core.findings import Finding
from .....core.vectors import Rows
from ....host.geometry import MM, Plane
from ....host.types import DocumentObject
from ....host.versions import is_visible
from ...linkage_found import Member, StandIn, left_out
from ...parts.posed import path_to
from ...solids.finding import Solid
from ...solids.pieces import Piece
from ..asked import Asked
from ..families import plane_of
from ..motion.bodies import Body
from ..motion.sampling import Samples, sample
from ..motion.tracing import Traced
from .dependents import dependent_solids
from .picked_solids import member_of, picked_solid

_FOLLOWS = 0.01  # of the largest movement in the sketch: how far a solid may stray from its link


class Follower(NamedTuple):
    """The solids of one object that move with one link."""

    obj: DocumentObject
    pieces: list[Piece]
    is_whole: bool  # it has no others
    rides: bool  # it keeps its place on the link but does not turn with it, as a pin or a roller

    @property
    def member(self) -> Member:
        if self.is_whole:
            return member_of(self.obj)
        solids = [Solid(each.label, each.shape, each.transform, each.material, "") for each in self.pieces]
        return member_of(self.obj)._replace(correction=None, stand_in=StandIn(self.obj, solids))

    @property
    def is_shown(self) -> bool:
        return all(map(is_visible, path_to(self.obj)))


@dataclass
class Following:
    # By body, or by the node of a slot for those that slide in it.
    carried: dict[Body | int, list[Follower]] = field(default_factory=dict)
    inputs: list[DocumentObject] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


class _Course(NamedTuple):
    """Of one solid, by sample and in metres. A solid that is built anew for each pose may keep its placement."""

    center: Rows
    oblong: Rows  # how its material is spread in the plane. It turns twice as fast as the solid
    turn: Rows  # of its placement
    radius: float  # of gyration
    change: float  # of its size and depth

    def misfit(self, body: Body) -> float:
        center, oblong = body.local(self.center), self.oblong * body.turn.conjugate() ** 2
        return float(np.abs(center - center[0]).max() + np.abs(oblong - oblong[0]).max() / self.radius + self.change)

    def spin(self, body: Body) -> float:
        return float(np.abs(self.turn - body.turn).max())


def _course(poses: Sequence[Piece], plane: Plane, samples: Samples) -> _Course:
    across = plane.x + 1j * plane.y
    own_x = np.linalg.solve(poses[0].transform[:3, :3], plane.x)
    radius = float((across @ poses[0].spread @ across.conjugate()).real / poses[0].volume) ** 0.5 * MM
    growth = np.ptp([piece.volume for piece in poses]) / poses[0].volume
    return _Course(
        center=samples.view.seen(np.array([plane.flat(piece.center) for piece in poses])),
        oblong=np.array([across @ piece.spread @ across / piece.volume for piece in poses])
        * (MM / samples.view.turn) ** 2,
        turn=np.array([across @ piece.transform[:3, :3] @ own_x for piece in poses]) / samples.view.turn,
        radius=radius,
        change=float(growth * radius + np.ptp([plane.depth(piece.center) for piece in poses]) * MM),
    )


def _carriers(traced: Traced, samples: Samples) -> dict[Body | int, Body]:
    """Where each is in these samples."""
    figure, ones = traced.figure, np.ones(len(samples.changes), complex)
    carriers: dict[Body | int, Body] = {figure.ground: Body(0 * ones, ones)}
    carriers.update((body, figure.replayed(body, samples.tracks)) for body in traced.links)
    points = {node: element for element, node in figure.node_of.items()}
    for contact in traced.contacts:
        if contact.kind == "slot":
            carriers[contact.node] = Body(samples.tracks[points[contact.node]], carriers[contact.first].turn)
    return carriers


class _Matcher:
    def __init__(self, traced: Traced, samples: Samples) -> None:
        self._samples, self._plane, self._carriers = samples, plane_of(traced.source), _carriers(traced, samples)
        self._noise = 5 * traced.figure.tolerance
        self._allowed = _FOLLOWS * max(np.abs(track - track[0]).max() for track in samples.tracks.values())

    def carrier(self, poses: Sequence[Piece]) -> tuple[Body | int, bool] | None:
        """With whether the solid only rides on it."""
        course = _course(poses, self._plane, self._samples)
        misfits = {carrier: course.misfit(body) for carrier, body in self._carriers.items()}
        if (least := min(misfits.values())) > self._allowed:
            return None
        # A wheel on a pin fits both links, and only its placement tells them apart.
        fitting = [carrier for carrier, misfit in misfits.items() if misfit <= 3 * least + self._noise]
        best = min(fitting, key=lambda carrier: round(course.spin(self._carriers[carrier]), 6))
        is_round = abs(course.oblong[0]) < 1e-3 * course.radius**2
        return best, is_round and course.spin(self._carriers[best]) > 1e-5


def _solid_by_solid(built: list[list[Piece]]) -> Iterator[list[Piece] | None]:
    """Each solid in every pose. None for an object that changes its count of solids."""
    if len(set(map(len, built))) > 1:
        yield None
        return
    for first in built[0]:  # a feature that is built anew may list its solids in another order
        yield [min(pieces, key=lambda piece: _unlikeness(piece, first)) for pieces in built]


def _unlikeness(a: Piece, b: Piece) -> float:
    return float(np.linalg.norm(a.center - b.center) + 10 * abs(a.volume ** (1 / 3) - b.volume ** (1 / 3)))


def _is_same(a: Piece, b: Piece) -> bool:
    size = a.volume ** (1 / 3)
    return _unlikeness(a, b) < 1e-6 * size and np.allclose(a.spread, b.spread, rtol=0, atol=1e-6 * a.spread.trace())


def followers_of(traced: Traced, asked: Asked) -> Following:
    leaders = [*traced.trial.sketches, *(parameter.owner for parameter in traced.trial.parameters)]
    unwanted = {picked_solid(picked.reference) for picked in asked.corrections.left_out}
    every = dependent_solids(leaders)
    objects = [obj for obj in every if unwanted.isdisjoint(path_to(obj))]
    following = Following(inputs=objects)
    following.findings += left_out("switched_off", [obj.Label for obj in every if obj not in objects], "as you asked")
    if not objects:
        return following
    samples = sample(traced.trial._replace(followers=objects))
    placed = {picked_solid(side) for join in asked.corrections.joins if join.kind == "weld" for side in join.sides}
    placed |= {picked_solid(picked.reference) for picked in asked.corrections.ground}
    matcher, strays, broken = _Matcher(traced, samples), [], []
    for index, obj in enumerate(objects):
        built = [pieces for pose in samples.solids if (pieces := pose[index]) is not None]
        if len(built) < len(samples.solids):
            if obj not in placed:
                broken.append(obj.Label)
            continue
        shares: dict[tuple[Body | int, bool] | None, list[Piece]] = {}
        for poses in _solid_by_solid(built):
            shares.setdefault(matcher.carrier(poses) if poses else None, []).extend((poses or [])[:1])
        for match, pieces in shares.items():
            if match is not None:
                following.carried.setdefault(match[0], []).append(Follower(obj, pieces, len(shares) == 1, match[1]))
            elif obj not in placed and all(map(is_visible, path_to(obj))):
                strays.append(obj.Label)
    if broken:
        text = (
            f"Not weighed, as FreeCAD cannot recompute them when the sketch moves: {listing(broken)}. "
            "Mend their references, or weld each to its link."
        )
        following.findings.append(Finding("parts_left_out", text, broken))
    if strays:
        text = (
            f"Not weighed, as following the sketch but moving with no one link of it: {listing(strays)}. "
            "Attach each to one link's line, or weld it to that link."
        )
        following.findings.append(Finding("parts_left_out", text, strays))
    _count_each_once(following, traced.figure.ground)
    return following


def _count_each_once(following: Following, ground: Body) -> None:
    """A hidden solid stands for its link only where none is shown, and a copy in the same place is no second part."""
    unweighed, weighed, twins = [], [], []
    for carrier, followers in following.carried.items():
        if carrier is ground:
            continue
        is_any_shown = any(follower.is_shown and not follower.rides for follower in followers)
        kept: list[Follower] = []
        for follower in sorted(followers, key=lambda follower: not follower.is_shown):
            others = [piece for other in kept for piece in other.pieces]
            if all(any(_is_same(piece, other) for other in others) for piece in follower.pieces):
                if follower.is_shown:
                    twins.append(follower.obj.Label)
                    kept.append(follower._replace(pieces=[]))  # it still moves in playback
            elif follower.is_shown:
                kept.append(follower)
            elif is_any_shown:
                unweighed.append(follower.obj.Label)
            else:
                weighed.append(follower.obj.Label)
                kept.append(follower)
        followers[:] = kept
    if unweighed:
        text = f"Hidden, and so not weighed: {listing(unweighed)}. Show any that should count."
        following.findings.append(Finding("hidden_solid", text, unweighed))
    if weighed:
        text = f"Hidden, but weighed, as their links have no other solid: {listing(weighed)}."
        following.findings.append(Finding("hidden_but_weighed", text, weighed))
    following.findings += left_out("switched_off", twins, "as lying exactly where another solid does")
