"""The scratch copy of the sketches, which may be changed at will."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, cast

import FreeCAD

import numpy as np

from .....core.errors import refusal
from .....core.progress import checkpoint
from .....core.vectors import Array
from ....host.geometry import array, containers_of, matrix, moved
from ....host.shape_types import Geometry
from ....host.types import Document, DocumentObject, Sketch
from ....host.versions import restore_datum_shapes
from ...parts.moving import copy_into
from ...parts.posed import path_to
from ...solids.finding import SolidFinder
from ...solids.pieces import Piece, measured
from ..elements import END, START, Element, marks_of, numbered_geometry, points_of, sketch_named
from ..families import plane_of
from ..parameters import Parameter


class KeptLength(NamedTuple):
    """A line, and the constraint that dimensions it along x or y."""

    line: Element
    sketch: str
    constraint: int


class Lift(NamedTuple):
    """Takes followers off their cams. One that is drawn on a dwell would not move otherwise, and seem to be no link."""

    constraints: Collection[tuple[str, int]] = ()  # each by its sketch and its number
    cams: Collection[Element] = ()  # the geometry that need not be shaken


class Dimensions(NamedTuple):
    """Of one sketch, to compare before and after a parameter changes."""

    placement: Array
    values: list[float]


class Drawing(NamedTuple):
    """One sketch as it was solved, and where it lies in the document."""

    geometry: list[Geometry]
    frame: Array
    external: list[Geometry]  # its axes first


class Scratch:
    def __init__(
        self,
        document: Document,
        sketches: list[Sketch],
        parameters: Sequence[Parameter],
        followers: Sequence[DocumentObject],
    ) -> None:
        self.document, self._plane = document, plane_of(sketches[0])
        self._containers = [containers_of(sketch) for sketch in sketches]
        owners = [parameter.owner for parameter in parameters]
        try:
            copy_into(document, [*sketches, *owners, *(step for obj in followers for step in path_to(obj))])
        except RuntimeError as error:
            raise refusal(
                "unsolvable_sketch",
                f"'{sketches[0].Label}' depends on another file ({error}). Bring what it needs into this document.",
                [sketches[0].Label],
            ) from None
        restore_datum_shapes(document)
        self.copies = [sketch_named(document, sketch.Name) for sketch in sketches]
        self._followers = [cast(DocumentObject, document.getObject(obj.Name)) for obj in followers]
        for obj in (*self.copies, *document.findObjects("Spreadsheet::Sheet")):
            obj.touch()

    def settle(self) -> Sketch | None:
        """Recompute. Returns a sketch that failed, if any."""
        checkpoint()
        self.document.recompute(self.copies)
        return next((copy for copy in self.copies if not copy.isValid()), None)

    def geometry(self) -> list[list[Geometry]]:
        return [copy.Geometry for copy in self.copies]

    def restore(self, saved: list[list[Geometry]]) -> None:
        for copy, geometry in zip(self.copies, saved, strict=True):
            copy.Geometry = geometry
        self.settle()

    def snapshot(self) -> dict[Element, complex]:
        points = {}
        for copy, container in zip(self.copies, self._containers, strict=True):
            frame = container @ matrix(copy.Placement)
            for number, geometry in numbered_geometry(copy):
                for position, point in (points_of(geometry) | marks_of(geometry)).items():
                    points[Element(copy.Name, number, position)] = self._plane.flat(moved(frame, array(point)))
        return points

    def drawings(self) -> dict[str, Drawing]:
        placed = zip(self.copies, self._containers, strict=True)
        return {
            copy.Name: Drawing(copy.Geometry, container @ matrix(copy.Placement), list(copy.ExternalGeo))
            for copy, container in placed
        }

    def solids(self) -> list[list[Piece] | None]:
        """Of each follower, in the document's axes. None for one that cannot be built in this pose."""
        if not self._followers:
            return []
        self.document.recompute([step for obj in self._followers for step in path_to(obj)])
        finder = SolidFinder()
        return [
            measured(solid.transformed(containers_of(obj)) for solid in finder.contents(obj).solids)
            if all(each.isValid() for each in (obj, *obj.OutListRecursive) if each.Document is self.document)
            else None
            for obj in self._followers
        ]

    def dimensions(self) -> list[Dimensions]:
        dimensions = []
        for copy in self.copies:
            values = [constraint.Value if constraint.Driving else 0.0 for constraint in copy.Constraints]
            dimensions.append(Dimensions(matrix(copy.Placement), values))
        return dimensions

    def shake(
        self, reach: float, random: np.random.Generator, even_if_fixed: bool = False, spared: Collection[Element] = ()
    ) -> None:
        """Displace the geometry at random. The solver then finds the nearest pose that the constraints allow."""
        for copy in self.copies:
            if not (copy.DoF or even_if_fixed):
                continue
            blocks = [constraint for constraint in copy.Constraints if constraint.Type == "Block"]
            blocked = {block.First for block in blocks if block.IsActive}
            geometry = copy.Geometry
            for number, curve in enumerate(geometry):
                shift, end_shift = (FreeCAD.Vector(*reach * random.uniform(-1, 1, 2), 0) for _ in range(2))
                if number in blocked or Element(copy.Name, number) in spared:
                    continue
                if curve.TypeId == "Part::GeomLineSegment":
                    curve.StartPoint, curve.EndPoint = curve.StartPoint + shift, curve.EndPoint + end_shift
                else:
                    curve.translate(shift)
            copy.Geometry = geometry

    def set_active(self, constraints: Collection[tuple[str, int]], is_active: bool) -> None:
        for sketch, number in constraints:
            sketch_named(self.document, sketch).setActive(number, is_active)

    def hold(self, line: Element) -> None:
        import Sketcher  # noqa: PLC0415 - it must be imported after FreeCAD has started

        copy = sketch_named(self.document, line.sketch)
        start = copy.Geometry[line.number].StartPoint
        for kind, value in (("DistanceX", start.x), ("DistanceY", start.y)):
            copy.addConstraint(Sketcher.Constraint(kind, line.number, START, value))

    def keep_length(self, kept: KeptLength) -> None:
        import Sketcher  # noqa: PLC0415

        copy, number = sketch_named(self.document, kept.line.sketch), kept.line.number
        line = copy.Geometry[number]
        sketch_named(self.document, kept.sketch).setActive(kept.constraint, False)
        length = (line.EndPoint - line.StartPoint).Length
        copy.addConstraint(Sketcher.Constraint("Distance", number, START, number, END, length))
