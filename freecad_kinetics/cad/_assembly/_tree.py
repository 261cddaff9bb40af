"""The parts and joints of an assembly, and what a joint's references point at."""

from typing import Any, NamedTuple

from ...core._errors import InputError
from ...core._vectors import Array
from .._geometry import containers_of, matrix
from .._solids import is_array, require_linked

_FIXED_FEATURES = (
    "App::Origin",
    "App::OriginFeature",
    "App::DatumElement",
    "App::LocalCoordinateSystem",
    "Part::Datum",
)
# The assembly's own axes, planes and datums count as one part, which is grounded.
FRAME = ""


class Part(NamedTuple):
    label: str
    subname: str  # from the assembly
    obj: Any


class Spot(NamedTuple):
    """A sub-object of a part."""

    part: str
    subname: str  # from the assembly, without the element
    element: str


def is_switched_on(joint: Any) -> bool:
    return bool(getattr(joint, "Activated", True)) and not getattr(joint, "Suppressed", False)


class AssemblyTree:
    def __init__(self, assembly: Any) -> None:
        self.assembly = assembly
        self.above = containers_of(assembly)
        self.parts: dict[str, Part] = {}
        self._fixed: dict[str, str] = {}
        self._others: dict[str, Any] = {}
        self._walk(assembly, "")
        others = self._others.values()
        self.joints = [obj for obj in others if hasattr(obj, "JointType")]
        self.grounded = self._grounded(
            [obj for obj in others if hasattr(obj, "ObjectToGround") and is_switched_on(obj)]
        )

    def _walk(self, container: Any, prefix: str) -> None:
        if origin := getattr(container, "Origin", None):
            self._fixed[origin.Name] = f"{prefix}{origin.Name}."
            self._fixed |= {item.Name: f"{prefix}{origin.Name}.{item.Name}." for item in origin.OriginFeatures}
        for name in container.getSubObjects():
            child = container.getSubObject(name, retType=1) or container.Document.getObject(
                name[:-1]
            )  # a broken link resolves to nothing
            if child is None:
                continue
            if is_array(container) and not container.ElementList:  # collapsed: the elements are no objects
                self.parts[f"{container.Name}.{name[:-1]}"] = Part(
                    f"{container.Label} {name[:-1]}", prefix + name, child
                )
            elif hasattr(child, "JointType") or hasattr(child, "ObjectToGround"):
                self._others.setdefault(child.Name, child)
            elif any(map(child.isDerivedFrom, _FIXED_FEATURES)):
                self._fixed.setdefault(child.Name, prefix + name)
            elif (
                child.isDerivedFrom("App::DocumentObjectGroup") or is_array(child) or not getattr(child, "Rigid", True)
            ):
                self._walk(child, prefix + name)
            elif hasattr(child, "Placement") and not hasattr(child, "KineticsType"):
                require_linked(child)
                self.parts.setdefault(child.Name, Part(child.Label, prefix + name, child))

    def _grounded(self, joints: list[Any]) -> set[str]:
        names = set()
        for joint in joints:
            if joint.ObjectToGround is None:
                raise InputError(f"'{joint.Label}' grounds a part that no longer exists. Delete it, and ground a part.")
            names.add(joint.ObjectToGround.Name)
        found = {key for key, part in self.parts.items() if key in names or names.intersection(part.subname.split("."))}
        # After 1.1 there are no grounding joints, and a part that may not be moved is the ground.
        return found or {
            key for key, part in self.parts.items() if "ReadOnly" in part.obj.getPropertyStatus("Placement")
        }

    def find(self, root: Any, subname: str) -> Spot | None:
        """The part that a reference is on, whether it starts at the assembly (1.0) or at the part (1.1)."""
        *names, element = (name for name in subname.split(".") if not name.startswith(";"))
        names.insert(0, root.Name)
        while (parent := root.getParentGeoFeatureGroup()) is not None and root is not self.assembly:
            names.insert(0, parent.Name)
            root = parent
        document = self.assembly.Document
        for index, name in enumerate(names if root.Document is document else ()):
            key = name
            if name.isdigit():
                elements = getattr(document.getObject(names[index - 1]), "ElementList", [])
                key = elements[int(name)].Name if int(name) < len(elements) else f"{names[index - 1]}.{name}"
            rest = "".join(f"{inner}." for inner in names[index + 1 :])
            if key in self.parts:
                return Spot(key, self.parts[key].subname + rest, element)
            if key in self._fixed:
                return Spot(FRAME, self._fixed[key] + rest, element)
        return None

    def spot(self, joint: Any, side: int, check_element: bool = True) -> Spot:
        reference = getattr(joint, f"Reference{side}", None) or _old_reference(joint, side)
        found = self.find(reference[0], reference[1][0] if reference[1] else "") if reference and reference[0] else None
        if found is None:
            raise InputError(
                f"Joint '{joint.Label}' has lost its reference {side}. "
                "Edit the joint and pick it again, or switch it off. "
                "(FreeCAD 1.0 loses references to objects that 1.1 named with letters outside ASCII: "
                "use 1.1 for those.)"
            )
        if self.assembly.getSubObject(found.subname, retType=1) is None or (check_element and "?" in found.element):
            raise InputError(
                f"Joint '{joint.Label}' has a broken reference, '{found.subname}{found.element}'. "
                "Edit the joint and pick it again, or switch it off."
            )
        return found

    def placement(self, subname: str) -> Array:
        """Of a sub-object, globally. A feature of a Body stands for the Body."""
        if self.assembly.getSubObject(subname, retType=1).isDerivedFrom("PartDesign::Feature"):
            subname = subname[: subname.rfind(".", 0, -1) + 1] or subname
        return self.above @ matrix(self.assembly.getSubObject(subname, retType=3))

    def element(self, spot: Spot) -> Any:
        """The vertex, edge or face, in the coordinates that the assembly is placed in; None if it is gone."""
        try:
            shape = self.assembly.getSubObject(spot.subname + spot.element)
        except (RuntimeError, IndexError, ValueError):
            return None
        return None if shape is None or shape.isNull() else shape


def _old_reference(joint: Any, side: int) -> tuple[Any, list[str]] | None:
    """Before 1.0, a joint named a part, an object somewhere inside it, and an element."""
    part, wanted = getattr(joint, f"Part{side}", None), getattr(joint, f"Object{side}", None)
    if part is None:
        return None
    queue = [""]
    for subname in queue:
        obj = part.getSubObject(subname, retType=1)
        if wanted in (obj.Name, obj.getLinkedObject(True).Name):
            return part, [subname + getattr(joint, f"Element{side}")]
        queue += [subname + name for name in obj.getSubObjects()]
    return part, [getattr(joint, f"Element{side}")]
