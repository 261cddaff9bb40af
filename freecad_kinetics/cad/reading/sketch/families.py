"""Which sketches could hold a linkage, and which of them belong together."""

from collections.abc import Sequence

from ...host.geometry import Plane, line_angle, matrix
from ...host.types import DocumentObject, Sketch
from .elements import element_named, is_sketch
from .parameters import Parameter

_PROFILES, _PATHS = ("Profile", "Base", "Source"), ("Spine", "AuxiliarySpine", "Sections")


def _links_to(linked: object, sketch: Sketch) -> bool:
    """A link may be a list, and may come with the names of edges."""
    return linked is sketch or (isinstance(linked, tuple | list) and any(_links_to(part, sketch) for part in linked))


def made_from(sketch: Sketch, roles: Sequence[str] = (*_PROFILES, *_PATHS)) -> list[DocumentObject]:
    """The features of which it is a profile or a path."""
    features = [user for user in sketch.InList if hasattr(user, "Shape")]  # an analysis has a Source too
    return [user for user in features if any(_links_to(getattr(user, role, None), sketch) for role in roles)]


def linkage_sketches(objects: Sequence[DocumentObject]) -> list[Sketch]:
    return [obj for obj in objects if is_sketch(obj) and not made_from(obj, _PROFILES)]


def plane_of(sketch: Sketch) -> Plane:
    return Plane.of_frame(matrix(sketch.getGlobalPlacement()))


def are_parallel(first: Sketch, second: Sketch) -> bool:
    return line_angle(plane_of(first).normal, plane_of(second).normal) < 1e-6


def family(source: Sketch, parameters: Sequence[Parameter]) -> list[Sketch]:
    """The source, and the parallel sketches that it follows, that follow it, or that follow a driver."""
    members = [source]
    related = [obj for parameter in parameters for obj in (parameter.owner, *parameter.owner.InListRecursive)]
    for sketch in members:  # which grows as relatives are found
        for other in linkage_sketches([*related, *sketch.InListRecursive, *sketch.OutListRecursive]):
            if other not in members and other.Document is source.Document and are_parallel(source, other):
                members.append(other)
        related = []
    return members


def line_named(source: Sketch, name: str) -> str:
    """A link that is drawn in a further sketch goes by Other_Line2, or by its length's name. Here it is Other.Line2."""
    if element_named(source, name) is None and not source.Document.getObjectsByLabel(name):
        for sketch in family(source, [])[1:]:
            own = name.removeprefix(f"{sketch.Label}_")
            is_its = own != name or any(constraint.Name == name for constraint in sketch.Constraints)
            if is_its and element_named(sketch, own) is not None:
                return f"{sketch.Name}.{own}"
    return name
