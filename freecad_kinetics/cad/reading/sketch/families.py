"""Which sketches could hold a linkage, and which of them belong together."""

from collections.abc import Sequence

from ...host.geometry import Plane, line_angle, matrix
from ...host.types import DocumentObject, Sketch
from .elements import is_sketch
from .parameters import Parameter


def _is_outline(sketch: Sketch) -> bool:
    """It is the profile of a solid."""
    for user in sketch.InList:
        for name in ("Profile", "Base", "Source"):
            linked = getattr(user, name, None)
            if isinstance(linked, tuple) and linked:  # with the names of its edges
                linked = linked[0]
            if linked is sketch:
                return True
    return False


def linkage_sketches(objects: Sequence[DocumentObject]) -> list[Sketch]:
    return [obj for obj in objects if is_sketch(obj) and not _is_outline(obj)]


def plane_of(sketch: Sketch) -> Plane:
    return Plane.of_frame(matrix(sketch.getGlobalPlacement()))


def family(source: Sketch, parameters: Sequence[Parameter]) -> list[Sketch]:
    """The source, and the parallel sketches that it follows, that follow it, or that follow a driver."""
    normal, members = plane_of(source).normal, [source]
    related = [obj for parameter in parameters for obj in (parameter.owner, *parameter.owner.InListRecursive)]
    for sketch in members:  # which grows as relatives are found
        for other in linkage_sketches([*related, *sketch.InListRecursive, *sketch.OutListRecursive]):
            if (
                other not in members
                and other.Document is source.Document
                and line_angle(plane_of(other).normal, normal) < 1e-6
            ):
                members.append(other)
        related = []
    return members
