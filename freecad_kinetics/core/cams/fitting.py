"""Turns the stretches that a follower touches into its track, with the places that have to be named."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..equations.contacts import Course, Feature
from ..equations.track import OnTrack, Track, quintics
from ..vectors import Array, Jet, Rows, dot
from .followers import Flat, Follower
from .stretches import Shape, Stretch
from .trimming import SLIGHT, Touched

_BEND_ERROR = 2e-10  # of the bend, or of one over the size
_FIRST_TURN = 0.04  # radians a piece
_MOST_HALVINGS = 8
_MOST_PIECES = 20_000  # of a stretch
# Gauss's points and weights on each half of a piece.
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_PLACES, _WEIGHTS = np.concatenate([1 + _PLACES, 3 + _PLACES]) / 4, _WEIGHTS / 4


class Fitted(NamedTuple):
    lengths: Array
    coefficients: Rows
    shape: Shape  # at the ends of the pieces


def fitted(
    stretch: Stretch, follower: Follower, size: float, error: float = _BEND_ERROR, first_turn: float = _FIRST_TURN
) -> Fitted:
    """Pieces are halved until their bend is right half-way along."""
    nodes = stretch.samples(size, first_turn)
    for _ in range(_MOST_HALVINGS + 1):
        steps, count = np.diff(nodes), len(nodes)
        middles = nodes[:-1] + steps / 2
        shape = stretch.shape(np.concatenate([nodes, middles, (nodes[:-1, None] + steps[:, None] * _PLACES).ravel()]))
        halves = steps[:, None] * (follower.pace(shape)[2 * count - 1 :].reshape(-1, 2, 3) @ _WEIGHTS)
        lengths, jet = halves.sum(axis=1), follower.jet(Shape(*(part[: 2 * count - 1] for part in shape)))
        start, end = (Jet(*(part[which] for part in jet)) for which in (slice(count - 1), slice(1, count)))
        coefficients, bend = quintics(lengths, start, end), jet.acceleration[count:]
        round_off = 1e-14 * (size + abs(follower.at)) / lengths**2
        allowed = error * (1 / size + np.abs(bend)) + round_off
        rough = np.abs(OnTrack(coefficients, halves[:, 0]).bend - bend) > allowed
        if not rough.any() or count > _MOST_PIECES:
            break
        nodes = np.sort(np.concatenate([nodes, middles[rough]]))
    return Fitted(lengths, coefficients, Shape(*(part[:count] for part in shape)))


def _drawn_place(parts: Sequence[Fitted], track: Track, follower: Follower) -> float:
    """The coordinate at which the follower is drawn."""
    shape = Shape(*(np.concatenate([part.shape[key][:-1] for part in parts]) for key in range(4)))
    if isinstance(follower, Flat):
        turns = np.angle(follower.normal / shape.normal)
        # An open profile may face one way more than once.
        node = int(np.argmin(np.abs(turns) - dot(shape.normal, shape.point - follower.at) / follower.arm / 10))
        return float(track.breaks[node] + follower.arm * turns[node])
    place = float(track.breaks[np.abs(follower.image(shape)[0]).argmin()])
    for _ in range(30):
        near = track.at(place)
        place -= float(dot(near.tangent, near.offset))
    return place


def _features(touched: Touched, parts: Sequence[Fitted], joins: Array, follower: Follower) -> Iterator[Feature]:
    for index, (stretch, gap, part) in enumerate(zip(touched.stretches, touched.gaps, parts, strict=True)):
        if stretch.is_corner:
            yield Feature("edge", complex(part.shape.point[0]), joins[index], joins[index + 1])
        if gap and (index or not touched.ends):
            kink = abs(follower.jet(part.shape).rate[0] - follower.jet(parts[index - 1].shape).rate[-1])
            if kink > 1.01 * SLIGHT:
                yield Feature(gap.kind, gap.place, joins[index], joins[index])


def _undercuts(parts: Sequence[Fitted], breaks: Array, wall: float | None) -> Iterator[Feature]:
    """Where the surface would run backwards. A groove has one `wall` away to either side."""
    first = 0
    for lengths, _, shape in parts:
        speed = shape.speed if wall is None else shape.speed - wall * np.abs(shape.turning)
        with np.errstate(divide="ignore", invalid="ignore"):
            radius = np.where(speed < 0, speed / np.abs(shape.turning), 0.0)
        edges = np.flatnonzero(np.diff(radius < -1e-9 * (breaks[-1] - breaks[0]), prepend=False, append=False))
        for start, after in edges.reshape(-1, 2):
            worst = start + int(radius[start:after].argmin())
            place = complex(shape.point[worst])
            ends = breaks[first + start], breaks[first + after - 1]
            yield Feature("undercut", place, *ends, -float(radius[worst]), breaks[first + worst])
        first += len(lengths)


def course_of(
    touched: Touched, follower: Follower, size: float, wall: float | None = None, backward: bool | None = None
) -> Course:
    """Its coordinate and its offset are zero as drawn. With `backward` given, it is drawn at that end."""
    parts = [fitted(stretch, follower, size) for stretch in touched.stretches]
    breaks = np.append(0.0, np.cumsum(np.concatenate([part.lengths for part in parts])))
    coefficients, is_closed = np.hstack([part.coefficients for part in parts]), touched.ends is None
    if is_closed and isinstance(follower, Flat):
        breaks[-1] = math.tau * follower.arm * round(breaks[-1] / (math.tau * follower.arm))
    if backward is None:
        breaks -= _drawn_place(parts, Track(breaks, coefficients, is_closed), follower)
    elif backward:
        breaks -= breaks[-1]
    coefficients[-1] -= Track(breaks, coefficients, is_closed).at(0.0).offset
    joins = breaks[np.cumsum([0, *(len(part.lengths) for part in parts)])]
    features = [*_features(touched, parts, joins, follower), *_undercuts(parts, breaks, wall)]
    ends = None
    if touched.ends:
        first, last = (Feature(*end, place, place) for end, place in zip(touched.ends, joins[[0, -1]], strict=True))
        ends = first, last
    track = Track(breaks, coefficients, is_closed, bool(backward))
    return Course(
        track, joins[1:-1].tolist() if ends else joins[:-1].tolist() if len(parts) > 1 else [], features, ends
    )
