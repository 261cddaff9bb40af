"""A line that is dimensioned along x or y alone was meant to have that length, and not to stretch as it turns."""

import math

import numpy as np

from .....core.vectors import Rows
from ....host.geometry import MM
from ..elements import START, Element
from .bodies import Figure, Stated
from .copies import KeptLength


def _spanned(figure: Figure, stated: Stated) -> set[int]:
    """A dimension with one point is measured from the origin."""
    nodes = [node for element in stated.elements for node in figure.nodes_of(element)]
    if len(nodes) == 1:
        nodes += figure.nodes_of(Element(stated.sketch.Name, -1, START))
    return set(nodes)


def lengths_to_keep(figure: Figure) -> list[KeptLength]:
    """Of lines that stretched, and that are drawn along their dimension or are turned by a driver."""
    touched = [element for elements in figure.samples.touched for element in elements]
    along_axes = [stated for stated in figure.stated if stated.constraint.Type in ("DistanceX", "DistanceY")]
    kept: dict[frozenset[int], KeptLength] = {}
    for line in figure.segments:
        if not line.drawn or not figure.stretches(*line.ends):
            continue
        dimensions = [stated for stated in along_axes if _spanned(figure, stated) == set(line.ends)]
        if len(dimensions) != 1 or dimensions[0].elements in figure.samples.touched:
            continue
        (stated,) = dimensions
        span, direction = figure.nodes[line.b] - figure.nodes[line.a], figure.direction(line)
        extent = abs(stated.constraint.Value) * MM
        is_level = math.isclose(extent, abs(span[0]), rel_tol=1e-6)
        is_turned = line.element in {element.whole for element in touched} and extent > figure.tolerance
        turns = not figure.turn_together(direction, figure.ground.turn)
        if (is_level or is_turned) and turns and _ends_on_a_straight_line(figure, span):
            kept.setdefault(frozenset(line.ends), KeptLength(line.element, stated.sketch.Name, stated.number))
    return list(kept.values())


def _ends_on_a_straight_line(figure: Figure, span: Rows) -> bool:
    """As it does if the dimension holds. One that an expression changes, such as r·cos(angle), is meant as it is."""
    moves = span - span[0]
    farthest = moves[np.argmax(np.abs(moves))]
    return figure.is_still((moves * farthest.conjugate()).imag / abs(farthest))
