"""The lines that show cams, followers and Geneva drives, each fixed in a link."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.cams.stretches import Boundary
from ...core.cams.trimming import with_corners
from ...core.equations.contacts import FlatContact, RoundContact
from ...core.equations.indexing import Indexing
from ...core.equations.linkage import Linkage, Pair
from ...core.equations.motion import Motion
from ...core.model.loads import Push
from ...core.vectors import Array, Rows, dot, spread
from .geneva import GenevaShapes, arc

_TURN, _STRIDE = 0.06, 1 / 30  # between two points: in radians, and of the profile's size
_TIP = 0.05  # of a profile's size: what a face has to spare, and half a knife edge's width
_KNIFE = np.array([0, 2.4 + 1j, 2.4 - 1j, 0])


class Contour(NamedTuple):
    joint: str
    part: str
    link: int
    points: Rows  # as drawn
    held_at: tuple[complex, ...] = ()  # where a spoke has to join it to its link


def drawn_contact(pair: Pair) -> complex:
    """Where a follower touches its cam, or a Geneva's pin."""
    if isinstance(contact := pair.contact, FlatContact):
        aside = contact.arm * dot(contact.normal, contact.course.track.at(0.0).tangent)
        return complex(pair.at + aside * contact.along.direction)
    return pair.at - contact.radius * contact.normal if isinstance(contact, RoundContact) else pair.at


def _along(boundary: Boundary) -> tuple[Rows, Rows]:
    """Enough points to draw it, and their normals."""
    points, normals = [], []
    for stretch in with_corners(boundary):
        shape = stretch.shape(stretch.samples(boundary.size))
        steps = np.abs(np.diff(shape.tangent)) / _TURN + np.abs(np.diff(shape.point)) / (_STRIDE * boundary.size)
        kept = np.append(True, np.diff(np.floor(np.cumsum(steps)), prepend=0) > 0)
        kept[-1] = True
        points.append(shape.point[kept])
        normals.append(shape.normal[kept])
    return np.concatenate(points), np.concatenate(normals)


def _wall(line: Rows, normals: Rows, offset: float, is_closed: bool) -> Rows:
    """As a cutter would leave it: without the loop inside a tight bend."""
    wall = line + offset * normals
    wall = wall[np.abs(wall[:, None] - line).min(axis=1) > 0.999 * abs(offset)]
    return np.append(wall, wall[:1]) if is_closed else wall


def _known(values: Rows, motion: Motion) -> Rows:
    values = spread(values, motion.rows)
    return values[np.isfinite(values)]


def _of_round(pair: Pair, contact: RoundContact, boundary: Boundary, tip: float) -> Iterator[Contour]:
    line, normals = _along(boundary)
    lines = {"cam": line}
    if contact.holds_both_ways and contact.radius:
        offsets = {"wall": contact.radius, "other wall": -contact.radius}
        lines = {part: _wall(line, normals, offset, boundary.is_closed) for part, offset in offsets.items()}
    for part, points in lines.items():
        if len(points) > 1:
            yield Contour(pair.name, part, pair.first, points)
    if contact.radius or contact.holds_both_ways:
        yield Contour(pair.name, "roller", pair.second, arc(pair.at, contact.radius or tip / 2, step=0.2))
    else:
        yield Contour(pair.name, "knife edge", pair.second, pair.at + tip * contact.normal * _KNIFE)


def _of_flat(
    pair: Pair, contact: FlatContact, boundary: Boundary, tip: float, motion: Motion | None
) -> Iterator[Contour]:
    line, along = _along(boundary)[0], 1j * contact.normal
    yield Contour(pair.name, "cam", pair.first, line)
    touched: Array = np.array([dot(along, drawn_contact(pair) - pair.at)])
    if motion is not None:
        away = motion.contact(pair) - motion.position(pair.second, pair.at)
        touched = known if len(known := _known(dot(motion.turned(pair.second, along), away), motion)) else touched
    ends = np.array([touched.min() - tip, touched.max() + tip])
    face = pair.at + along * ends
    yield Contour(pair.name, "face", pair.second, face, (complex(pair.at + along * np.clip(0.0, *ends)),))
    if contact.holds_both_ways:
        breadths = np.ptp(dot(contact.normal * arc(0j, 1.0)[:, None], line), axis=1)
        if np.ptp(breadths) < 0.01 * boundary.size:  # no second face would fit any other cam
            yield Contour(pair.name, "other face", pair.second, face - breadths[0] * contact.normal)


def _of_geneva(pair: Pair, drive: Indexing) -> Iterator[Contour]:
    shapes = GenevaShapes(drive)
    yield Contour(pair.name, "pin", drive.crank, shapes.pin(), (pair.at,))
    yield Contour(pair.name, "wheel", drive.wheel, shapes.wheel())
    if drive.internal:
        yield Contour(pair.name, "ring", drive.wheel, shapes.ring())
    else:
        yield Contour(pair.name, "lock", drive.crank, shapes.lock())


def _in_reach(contour: Contour, touched: Rows, reach: float) -> Iterator[Contour]:
    """Of a rail on the ground, which may be part of a circle that would dwarf the mechanism."""
    middle = complex(*((part.min() + part.max()) / 2 for part in (touched.real, touched.imag)))
    distances = np.abs(contour.points - middle)
    near = distances <= max(np.abs(touched - middle).max() + reach, distances.min())
    shown = np.flatnonzero(np.convolve(near, np.ones(3))[1:-1])
    for count, run in enumerate(np.split(shown, np.flatnonzero(np.diff(shown) > 1) + 1), 1):
        yield contour._replace(part=f"{contour.part} {count}".removesuffix(" 1"), points=contour.points[run])


def contours_of(linkage: Linkage, motion: Motion | None = None) -> Iterator[Contour]:
    """With a `motion`, a flat face is as long as its contact travels."""
    for pair in linkage.contacts:
        if isinstance(contact := pair.contact, Indexing):
            yield from _of_geneva(pair, contact)
            continue
        boundary = linkage.scope.profiles[pair.name]
        tip = _TIP * min(boundary.size, 2 * linkage.size)
        if isinstance(contact, FlatContact):
            contours = _of_flat(pair, contact, boundary, tip, motion)
        else:
            assert isinstance(contact, RoundContact)
            contours = _of_round(pair, contact, boundary, tip)
        touched = np.append(pair.at, [] if motion is None else _known(motion.contact(pair), motion))
        for contour in contours:
            if contour.link == pair.first == 0:
                yield from _in_reach(contour, touched, 2 * linkage.size)
            else:
                yield contour


def on_surface(motion: Motion, pair: Pair, push: Push) -> Push:
    """The same force where the surfaces meet. A result has it at a roller's centre, and a lock's at the crank's."""
    force = push.force if push.link == pair.second else -push.force
    if isinstance(contact := pair.contact, RoundContact):
        normal = contact.normal_now(motion, pair)
        wall = np.where(contact.holds_both_ways & (dot(normal, force) < 0), -1.0, 1.0)
        return push._replace(at=push.at - wall * contact.radius * normal, moment=0.0)
    if isinstance(contact, Indexing):
        reach = np.where(contact.is_in_slot(contact.angle(motion)), 0.0, GenevaShapes(contact).lock_radius)
        return push._replace(at=push.at + reach * np.exp(1j * np.angle(force)))
    return push
