"""What the analysis panel draws over the model: a mark at each joint, and a sketch's lines in their links' colours."""

import cmath
import math

import numpy as np

from ...cad.interface import Model, Reading
from ...core.equations.linkage import Pair
from ...core.inner import linkage_of
from ...core.model.joints import Joint
from ...core.model.transmissions import Belt, Gear, Rack
from ...core.vectors import Rows
from ...presentation.cams.contours import contours_of, drawn_contact
from ...presentation.plots.labels import Label, spread_out
from ...presentation.plots.scene import Scene, Shape
from .overlay import Overlay
from .parts import link_colours, tint_links

_SIZE = 0.014  # of the extent
_MOST_NAMED = 16  # joints. More labels would hide the model
_RING = np.exp(1j * np.linspace(0, math.tau, 25))
_BLOCK = np.array([2.5 + 1j, -2.5 + 1j, -2.5 - 1j, 2.5 - 1j, 2.5 + 1j])
_DIAMOND = 1.4 * np.array([1, 1j, -1, -1j, 1])


def _outline(pair: Pair) -> Rows:
    """A ring for a pin, a block along a slider or a slot, and a diamond where wheels or cams touch."""
    if pair.contact or (not pair.is_lower and not pair.slides):
        return _DIAMOND
    return pair.slides[0].direction * _BLOCK if pair.slides else _RING


def _place(joint: Joint, pair: Pair, reading: Reading) -> complex:
    """Wheels are marked where they meet, clear of their pins."""
    if isinstance(joint, Rack):
        return complex(*reading.point(joint.pitch_point))
    if pair.contact:
        return drawn_contact(pair)
    if not isinstance(joint, Gear | Belt):
        return (pair.point_on(pair.first) + pair.at) / 2  # for a cylinder, between its eyes
    first, second = (complex(*reading.point(center)) for center in joint.at)
    if isinstance(joint, Belt):
        return (first + second) / 2
    own, other = joint.teeth
    return first + (second - first) * own / (own - other if joint.internal else own + other)


def _joint_marks(places: dict[Pair, complex], reading: Reading, extent: float, letter: float) -> Scene:
    """`letter` is a letter's width, for the extent."""
    shapes = [Shape(pair.name, "joint", at + _SIZE * extent * _outline(pair)) for pair, at in places.items()]
    if len(shapes) > _MOST_NAMED:
        return Scene(shapes)
    middle = sum(places.values()) / len(places)
    wanted = [
        (
            Label(pair.name, "joint", pair.name, reading.short_name(pair.name), at, at),
            cmath.rect(1, cmath.phase(at - middle)),
        )
        for pair, at in places.items()
    ]
    return Scene(shapes, spread_out(wanted, letter * extent, np.concatenate([shape.points for shape in shapes])))


def _link_lines(reading: Reading) -> list[Shape]:
    colours = link_colours(reading)
    return [
        Shape(f"link {link.name}", colours[link.name], np.array([complex(*reading.point(end)) for end in bar]), False)
        for link in reading.links
        for bar in link.bars or ()
    ]


def show_reading(overlay: Overlay, model: Model) -> list[Shape]:
    """Returns the marks and lines, to be drawn again under any arrows."""
    reading, linkage = model.reading, linkage_of(model.mechanism)
    extent = max(reading.extent, linkage.size)
    places = {
        pair: _place(joint, pair, reading) for joint, pair in zip(model.mechanism.joints, linkage.pairs, strict=True)
    }
    marks, lines = _joint_marks(places, reading, extent, overlay.letter(extent)), _link_lines(reading)
    for pair in (pair for pair in linkage.pairs if pair.is_cylinder):
        lines.append(Shape(f"cylinder {pair.name}", "joint", np.array([pair.point_on(pair.first), pair.at]), False))
    lines += [Shape(f"contour {each.joint} {each.part}", "link", each.points, False) for each in contours_of(linkage)]
    corners = [piece.corner(index) for link in reading.links for piece in link.pieces or () for index in range(8)]
    back = min(map(reading.plane.depth, corners), default=reading.front)
    tint_links(overlay, reading)
    overlay.hide_saved_arrows()
    overlay.show(reading, lines, marks)
    overlay.show_axes(list(places.values()), reading.front - back)
    return [*lines, *marks.shapes]
