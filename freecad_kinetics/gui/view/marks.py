"""What the analysis panel draws over the model: a mark at each joint, and a sketch's lines in their links' colours."""

import cmath
import math

import numpy as np

from ...cad.interface import Model, Reading
from ...core.equations.linkage import Linkage, Pair
from ...core.inner import linkage_of
from ...core.vectors import Rows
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
    """A ring for a pin, a block along a slider or a slot, and a diamond where wheels meet."""
    if not pair.is_lower and not pair.slides:
        return _DIAMOND
    return pair.slides[0].direction * _BLOCK if pair.slides else _RING


def _joint_marks(linkage: Linkage, extent: float, letter: float) -> Scene:
    """`letter` is a letter's width, for the extent."""
    shapes = [Shape(pair.name, "joint", pair.at + _SIZE * extent * _outline(pair)) for pair in linkage.pairs]
    if len(shapes) > _MOST_NAMED:
        return Scene(shapes)
    middle = sum(pair.at for pair in linkage.pairs) / len(shapes)
    wanted = [
        (
            Label(pair.name, "joint", pair.name, pair.name, pair.at, pair.at),
            cmath.rect(1, cmath.phase(pair.at - middle)),
        )
        for pair in linkage.pairs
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
    marks, lines = _joint_marks(linkage, extent, overlay.letter(extent)), _link_lines(reading)
    corners = [piece.corner(index) for link in reading.links for piece in link.pieces or () for index in range(8)]
    back = min(map(reading.plane.depth, corners), default=reading.front)
    tint_links(overlay, reading)
    overlay.hide_saved_arrows()
    overlay.show(reading, lines, marks)
    overlay.show_axes([pair.at for pair in linkage.pairs], reading.front - back)
    return [*lines, *marks.shapes]
