"""The link and the point that something picked in an assembly stands for."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .....core.errors import refusal
from .....core.vectors import Array, xy
from ....host.geometry import Plane, array, moved
from ...linkage_found import Located, Reference
from ...parts.elements import middle_of
from ...parts.tree import FRAME, PartTree, Spot, is_datum
from ...solids.pieces import measured
from ..structure.bodies import Bodies
from ..structure.parts import PartSolids


@dataclass
class Places:
    tree: PartTree
    bodies: Bodies
    link_names: Mapping[str, str]
    plane: Plane
    solids: PartSolids

    def locate(self, reference: Reference, offset: Array) -> Located:
        if reference.target is None:
            raise refusal("bad_place", "is on a part that no longer exists. Pick its place again.")
        spot = self.tree.find(reference.target, reference.subname)
        shown = f"{reference.target.Label}.{reference.subname}".rstrip(".")
        if spot is None or self.bodies.body(spot.part) not in self.link_names:
            raise refusal(
                "bad_place",
                f"is on '{shown}', which is not a part of the mechanism. Pick a part that a joint holds.",
                [reference.target.Label],
            )
        spot = self._with_object_for_element(spot)
        link, obj = self.link_names[self.bodies.body(spot.part)], self.tree.object_at(spot.subname)
        on_element = bool(spot.element) and obj is not None and not is_datum(obj)
        shape = self.tree.element(spot.subname, spot.element) if on_element else None
        if obj is None or (on_element and shape is None):
            fix = self.tree.lost_on_opening(spot.subname) or "Pick its place again."
            raise refusal("bad_place", f"is on '{shown}', which no longer exists. {fix}", [reference.target.Label])
        placed = self.tree.placement(spot.subname)
        if shape is not None:
            point: Array | None = moved(self.tree.above, middle_of(shape))
        elif offset.any() or is_datum(obj):
            point = placed[:3, 3]
        else:
            point = self._middle_of_object(spot, placed[:3, 3])
        if point is None:
            return Located(link, None)
        corrected = moved(self.bodies.correction[spot.part], point + placed[:3, :3] @ offset)
        from_origin = bool(offset.any()) and not on_element and not is_datum(obj)
        return Located(link, xy(self.plane.flat(corrected)), from_origin)

    def _with_object_for_element(self, spot: Spot) -> Spot:
        """What looks like an element may be an object, by its name or its label, with no dot after it."""
        if spot.element:
            for inner in (f"{spot.subname}{spot.element}.", f"{spot.subname}${spot.element}."):
                if self.tree.object_at(inner) is not None:
                    return Spot(spot.part, inner, "")
        return spot

    def _middle_of_object(self, spot: Spot, origin: Array) -> Array | None:
        """The centre of its own solids; or None if they are all of its link, whose centre of mass is then meant."""
        own, body = self.solids.under(spot.subname), self.bodies.body(spot.part)
        if not own:
            shape = self.tree.element(spot.subname, "")
            if shape is not None and shape.Vertexes:  # such as a point or a circle that marks the place
                return moved(self.tree.above, array(shape.CenterOfGravity))
            return origin
        if body == FRAME or len(own) == sum(len(self.solids.of(part)) for part in self.bodies.members[body]):
            return None
        pieces = measured(own)
        densities = [piece.material.density for piece in pieces]
        weights = np.array([piece.volume for piece in pieces]) * (np.array(densities) if all(densities) else 1.0)
        return np.asarray(weights @ [piece.center for piece in pieces] / weights.sum()) if pieces else origin
