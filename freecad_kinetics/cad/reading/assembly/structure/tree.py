"""The parts and joints of an assembly, and what a joint's references point at."""

from .....core.errors import listing, refusal
from ....host.geometry import containers_of
from ....host.types import (
    Assembly,
    AssemblyJoint,
    DocumentObject,
    GroundingJoint,
    is_grounding,
    is_joint,
    is_placed,
    is_rigid_group,
)
from ....host.versions import is_switched_on, renamed_objects, unknown_objects
from ...parts.tree import FRAME, Part, PartTree, Spot, coordinate_system_of, is_datum
from ...solids.finding import is_array, is_shown, require_linked

# Of what 1.1 added, the objects that a joint can be on.
_PICKABLE = ("Part::LocalCoordinateSystem", "Part::Datum")


class AssemblyTree(PartTree):
    def __init__(self, assembly: Assembly) -> None:
        super().__init__(assembly.Label)
        self.assembly = assembly
        self.above = containers_of(assembly)
        self._datums: dict[str, Part] = {}
        self._others: dict[str, DocumentObject] = {}
        self._walk(assembly, "")
        others = self._others.values()
        self.joints = [obj for obj in others if is_joint(obj)]
        self.rigid_groups = [obj for obj in others if is_rigid_group(obj)]
        self.grounded = self._grounded([obj for obj in others if is_grounding(obj) and is_switched_on(obj)])

    def _walk(self, container: DocumentObject, prefix: str) -> None:
        if origin := getattr(container, "Origin", None):
            self._datums[origin.Name] = Part(origin.Label, f"{prefix}{origin.Name}.", origin)
        for name in container.getSubObjects():
            # A broken link resolves to nothing.
            child = container.getSubObject(name, retType=1) or container.Document.getObject(name[:-1])
            if child is None:
                continue
            is_hidden = not is_shown(container, name, child)
            if is_array(container) and not getattr(
                container, "ElementList", None
            ):  # collapsed: the elements are no objects
                self.parts[f"{container.Name}.{name[:-1]}"] = Part(
                    f"{container.Label} {name[:-1]}", prefix + name, child, is_hidden
                )
            elif is_joint(child) or is_grounding(child) or is_rigid_group(child):
                self._others.setdefault(child.Name, child)
            elif is_datum(child):
                self._datums.setdefault(child.Name, Part(child.Label, prefix + name, child))
            elif (
                child.isDerivedFrom("App::DocumentObjectGroup") or is_array(child) or not getattr(child, "Rigid", True)
            ):
                self._walk(child, prefix + name)
            elif is_placed(child) and not hasattr(child, "KineticsType"):
                require_linked(child)
                self.parts.setdefault(child.Name, Part(child.Label, prefix + name, child, is_hidden))

    def rooted(self, subname: str) -> tuple[DocumentObject, str]:
        return self.assembly, subname

    def _grounded(self, joints: list[GroundingJoint]) -> set[str]:
        objects = []
        for joint in joints:
            if joint.ObjectToGround is None:
                raise refusal(
                    "broken_reference",
                    f"'{joint.Label}' grounds a part that no longer exists. "
                    + (self.lost_on_opening() or "Delete it, and ground a part."),
                    [joint.Label],
                )
            objects.append(joint.ObjectToGround)
        # After 1.1 there are no grounding joints, and a part that may not be moved is the ground.
        return set(self.parts_among(objects)) or {
            key for key, part in self.parts.items() if "ReadOnly" in part.obj.getPropertyStatus("Placement")
        }

    def lost_on_opening(self, subname: str = "") -> str:
        for document in self.assembly.Document.getDependentDocuments():
            if names := renamed_objects(document):
                return (
                    f"FreeCAD 1.0 lost the links to {listing(names)} as it opened '{document.Label}', since those "
                    "names are not ASCII. Close it without saving. Then open it in FreeCAD 1.1, or give the file "
                    "to the freecad-kinetics command, which reads it whole."
                )
            # Every origin of 1.1 has a point, so one that is lost explains nothing unless it is on the path.
            kinds = (*_PICKABLE, "App::Point") if subname else _PICKABLE
            names = [name for name in unknown_objects(document, kinds) if not subname or name in subname.split(".")]
            if names:
                return (
                    f"This FreeCAD does not know {listing(names)} in '{document.Label}', and left that out. "
                    "Close it without saving, and use FreeCAD 1.1 or later."
                )
        return ""

    def find(self, root: DocumentObject, subname: str) -> Spot | None:
        """The part that a reference is on, whether it starts at the assembly (1.0) or at the part (1.1)."""
        *names, element = (name for name in subname.split(".") if not name.startswith(";"))
        names.insert(0, root.Name)
        while root is not self.assembly and (parent := coordinate_system_of(root) or root.getParentGeoFeatureGroup()):
            names.insert(0, parent.Name)
            root = parent
        document = self.assembly.Document
        if root.Document is not document:
            return None
        for index, name in enumerate(names):
            key = name
            if name.isdigit():
                elements = getattr(document.getObject(names[index - 1]), "ElementList", [])
                key = elements[int(name)].Name if int(name) < len(elements) else f"{names[index - 1]}.{name}"
            rest = "".join(f"{inner}." for inner in names[index + 1 :])
            if key in self.parts:
                return Spot(key, self.parts[key].subname + rest, element)
            if key in self._datums:
                return Spot(self._part_under(self._datums[key].obj), self._datums[key].subname + rest, element)
            if (obj := document.getObject(name)) and (system := coordinate_system_of(obj)):
                return self.find(system, f"{name}.{element}") if system.Name in self._datums else None
        return None

    def _part_under(self, datum: DocumentObject) -> str:
        """A datum of the assembly's own moves with the part that it is attached to, if it is attached to just one."""
        if getattr(datum, "MapMode", "Deactivated") == "Deactivated":
            return FRAME
        supports = getattr(datum, "AttachmentSupport", [])
        spots = [self.find(obj, subname) for obj, subnames in supports for subname in subnames or [""]]
        parts = {spot.part for spot in spots if spot is not None}
        return parts.pop() if len(parts) == 1 else FRAME

    def spot(self, joint: AssemblyJoint, side: int) -> Spot:
        root, subnames = getattr(joint, f"Reference{side}", None) or _old_reference(joint, side)
        subname = subnames[0] if subnames else ""
        spot = self.find(root, subname) if root else None
        if spot is None:
            fix = self.lost_on_opening() or "Edit the joint and pick it again, or switch it off."
            raise refusal(
                "broken_reference", f"Joint '{joint.Label}' has lost its reference {side}. {fix}", [joint.Label]
            )
        return spot


def _old_reference(joint: AssemblyJoint, side: int) -> tuple[DocumentObject | None, list[str]]:
    """Before 1.0, a joint named a part, an object somewhere inside it, and an element."""
    part, wanted = getattr(joint, f"Part{side}", None), getattr(joint, f"Object{side}", None)
    if part is None:
        return None, []
    queue = [""]
    for subname in queue:
        obj = part.getSubObject(subname, retType=1)
        if wanted in (obj.Name, obj.getLinkedObject(True).Name):
            return part, [subname + getattr(joint, f"Element{side}")]
        queue += [subname + name for name in obj.getSubObjects()]
    return part, [getattr(joint, f"Element{side}")]
