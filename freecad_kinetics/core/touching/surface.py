"""A cam as it is to be made: the edges of its surface, and a table of its points."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..cams.outlines import CutAwayError, along, curves_of, cuts_in, groove_outlines, require_room
from ..cams.stretches import Boundary, Shape, Stretch
from ..equations.contacts import CamContact
from ..equations.linkage import Linkage
from ..errors import InputError, choices, refusal
from ..model.cams.cam import Cam
from ..model.cams.profiles import CamEdges, CamLift, Edge
from ..model.mechanism import Mechanism
from ..vectors import Array, Rows, xy
from ..wording import point_text
from .profile_findings import undercut

_ROWS = 700  # at least, for a lift: a turn goes by half degrees


@dataclass(frozen=True, eq=False)
class CamSurface:
    """In the drawn pose. `edges` and `points` have an entry for each outline: two for a closed groove, or else one.

    `table` has the columns `x` and `y` of the profile, which for a groove is the centre line, beside its walls.
    For a lift it also has where the cam and the follower are. `units` are those of its columns.
    """

    name: str
    edges: tuple[tuple[Edge, ...], ...]
    points: tuple[Array, ...]  # rows of x and y
    is_closed: bool
    table: Mapping[str, Array]
    units: Mapping[str, str]


def _named(mechanism: Mechanism, name: str) -> Cam:
    cams = {joint.name: joint for joint in mechanism.joints if isinstance(joint, Cam)}
    if name not in cams:
        raise InputError(f"There is no cam joint '{name}'. {choices(name, cams)}")
    return cams[name]


def _outlines(cam: Cam, boundary: Boundary) -> list[Sequence[Stretch]]:
    try:
        if cam.radius and cam.groove:
            return [*groove_outlines(boundary, cam.radius)]
        if cam.radius and isinstance(cam.profile, CamLift):
            require_room(boundary, cam.radius)
    except CutAwayError as error:
        text = (
            f"'{cam.name}' is undercut, drawn at {point_text(error.place)}. The roller needs that place on its way "
            "past another, so no real cam gives its motion. Give a smaller roller, or make the cam larger."
        )
        raise refusal("undercut", text, [cam.name]) from None
    return [boundary.stretches]


def _round_steps(span: float, is_rotary: bool) -> Array:
    """From zero to `span`, by a round number of degrees or millimetres."""
    unit = math.radians(1) if is_rotary else 1e-3
    most = span / unit / _ROWS
    power = 10.0 ** math.floor(math.log10(most))
    step = unit * power * max(each for each in (1, 2, 5) if each * power <= most * (1 + 1e-9))
    return np.append(step * np.arange(math.ceil(span / step - 0.1)), span)


def _along_lift(boundary: Boundary, times: Array) -> Shape:
    """Its parameter is the travel of the cam, or that negated."""
    way = math.copysign(1.0, boundary.stretches[0].knots.sum())
    stretches = boundary.stretches[:: int(way)]
    parts = np.split(times, times.searchsorted([(way * stretch.knots).min() for stretch in stretches[1:]]))
    shapes = [stretch.shape(way * own) for stretch, own in zip(stretches, parts, strict=True) if len(own)]
    return Shape(*map(np.concatenate, zip(*shapes, strict=True)))


def _walls(shape: Shape, radius: float, size: float) -> Iterator[tuple[str, Rows]]:
    """To either side as the rows go on. Inside a corner, the wall ends before the centre line does."""
    way = math.copysign(1.0, (np.diff(shape.point) * shape.tangent[:-1].conjugate()).real.sum())
    for name, side in (("left ", -way), ("right ", way)):
        facing = shape._replace(tangent=side * shape.tangent)
        is_cut = cuts_in(facing, radius, size)
        yield name, np.where(is_cut, complex(math.nan, math.nan), shape.point + radius * facing.normal)


def _table(linkage: Linkage, cam: Cam) -> Iterator[tuple[str, Array, str]]:
    boundary, lift, radius = linkage.scope.profiles[cam.name], linkage.scope.lifts.get(cam.name), cam.radius
    if lift is None:
        shape = along(boundary.stretches, boundary.size)
    else:
        turns, swings = (linkage.pair(joint).rotary for joint in (lift.of, lift.lifts))
        time = _round_steps(lift.moves._knots()[-1], turns)
        shape = _along_lift(boundary, time)
        yield ("angle", lift.way * time, "rad") if turns else ("travel", lift.way * time, "m")
        yield "lift", lift.moves._motion(time).value, "rad" if swings else "m"
    places = {"": shape.point}
    if radius and cam.groove:
        places |= _walls(shape, radius, boundary.size)
    elif radius and lift is not None:
        places["roller "] = shape.point + radius * shape.normal
    for name, points in places.items():
        yield f"{name}x", points.real, "m"
        yield f"{name}y", points.imag, "m"


def cam_surface(mechanism: Mechanism, name: str) -> CamSurface:
    """The surface of the cam joint of that name, or the walls of its groove. One that is undercut is refused."""
    cam, linkage = _named(mechanism, name), mechanism._linkage
    contact, boundary = linkage.pair(name).contact, linkage.scope.profiles[name]
    assert isinstance(contact, CamContact)
    if cuts := [feature for feature in contact.course.features if feature.kind == "undercut"]:
        worst = max(cuts, key=lambda feature: feature.size)
        raise InputError(undercut(cam, contact, f"drawn at {point_text(worst.place)}", worst.size, "its motion"))
    has_walls, size = cam.groove and cam.radius > 0, boundary.size
    is_closed = boundary.is_closed or has_walls
    with np.errstate(all="ignore"):
        outlines = _outlines(cam, boundary)
        if isinstance(cam.profile, CamEdges) and not has_walls:
            edges = [cam.profile.edges]
        else:
            edges = [
                tuple(Edge(tuple(map(xy, points)), tuple(knots)) for points, knots in curves_of(each, is_closed, size))
                for each in outlines
            ]
        places = [along(each, size).point for each in outlines]
        columns = list(_table(linkage, cam))
    return CamSurface(
        name,
        tuple(edges),
        tuple(np.column_stack([each.real, each.imag]) for each in places),
        is_closed,
        {key: values for key, values, _ in columns},
        {key: unit for key, _, unit in columns},
    )
