"""The objects of FreeCAD that we use, as far as we use them. FreeCAD ships no types of its own."""

from collections.abc import Sequence
from typing import Any, Literal, Protocol, TypeGuard, overload

from .shape_types import Constraint, Geometry, MaterialCard, Matrix, Placement, Quantity, Shape, Vector

__all__ = ["Matrix", "Placement", "Quantity", "Shape", "Vector"]  # so that one import serves most modules

# Within a class that has the property of such a name, the name no longer means the type.
_Placement = Placement
_Geometry = Geometry


class DocumentObject(Protocol):
    Name: str
    FullName: str
    ID: int
    Label: str
    TypeId: str
    Document: "Document"
    State: list[str]
    Visibility: bool
    PropertiesList: list[str]
    ExpressionEngine: list[tuple[str, str]]
    InList: list["DocumentObject"]
    InListRecursive: list["DocumentObject"]
    OutList: list["DocumentObject"]
    OutListRecursive: list["DocumentObject"]

    def isDerivedFrom(self, type_id: str) -> bool: ...
    def isValid(self) -> bool: ...
    def isAttachedToDocument(self) -> bool: ...
    def getStatusString(self) -> str: ...
    def touch(self) -> None: ...
    def purgeTouched(self) -> None: ...
    def recompute(self) -> bool: ...
    def getEnumerationsOfProperty(self, name: str) -> list[str] | None: ...
    def addProperty(self, type_id: str, name: str, group: str = ..., tip: str = ..., flags: int = ...) -> object: ...
    def getPropertyStatus(self, name: str) -> list[str | int]: ...
    def evalExpression(self, expression: str) -> object: ...
    def setExpression(self, path: str, expression: str | None) -> None: ...
    def isElementVisible(self, name: str) -> int: ...
    def getSubObjects(self) -> tuple[str, ...]: ...
    def getSubObjectList(self, subname: str) -> list["DocumentObject"]: ...
    def getParentGeoFeatureGroup(self) -> "Placed | None": ...
    @overload
    def getLinkedObject(self, recursive: bool = ...) -> "DocumentObject": ...
    @overload
    def getLinkedObject(self, recursive: bool, matrix: Matrix, transform: bool) -> tuple["DocumentObject", Matrix]: ...
    @overload
    def getSubObject(self, subname: str) -> Shape | None: ...
    @overload
    def getSubObject(self, subname: str, retType: Literal[1]) -> "DocumentObject | None": ...
    @overload
    def getSubObject(self, subname: str, retType: Literal[2]) -> tuple["DocumentObject", Matrix, object]: ...
    @overload
    def getSubObject(self, subname: str, retType: Literal[3]) -> Placement: ...


class Scripted(DocumentObject, Protocol):
    """One whose behaviour is written in Python."""

    Proxy: Any


class Viewed(DocumentObject, Protocol):
    ViewObject: Any  # None without a GUI, whose objects this package does not describe


class Placed(DocumentObject, Protocol):
    Placement: Placement

    def getGlobalPlacement(self) -> _Placement: ...


class Feature(Placed, Protocol):
    """An object with a shape."""

    Shape: Shape
    ShapeMaterial: MaterialCard


class Compound(Feature, Protocol):
    Links: list[DocumentObject]


class Group(DocumentObject, Protocol):
    Group: list[DocumentObject]

    def addObject(self, obj: DocumentObject) -> object: ...
    @overload
    def newObject(self, type_id: Literal["Part::Feature"], name: str) -> Feature: ...
    @overload
    def newObject(self, type_id: Literal["Assembly::JointGroup"], name: str) -> "_Group": ...
    @overload
    def newObject(self, type_id: str, name: str) -> DocumentObject: ...


class Assembly(Placed, Group, Protocol):
    """Of the built-in Assembly workbench."""

    Type: str


class AssemblyJoint(DocumentObject, Protocol):
    """The properties of its two sides, and those that differ between versions, are read by name."""

    JointType: str


class GroundingJoint(DocumentObject, Protocol):
    ObjectToGround: DocumentObject | None


class RigidGroup(DocumentObject, Protocol):
    ObjectsToRigidGroup: list[DocumentObject]


class Motion(DocumentObject, Protocol):
    """Prescribes a joint in a simulation."""

    MotionType: str
    Formula: str


class Sketch(Feature, Protocol):
    """Of the Sketcher. `Geometry` and `Constraints` give copies, which take effect when assigned back."""

    Geometry: list[_Geometry]
    GeometryFacadeList: list[object]  # the same, with each one's Id and whether it is construction
    ExternalGeo: list[_Geometry]
    GeometryCount: int
    Constraints: list[Constraint]
    DoF: int
    MapMode: str

    def addGeometry(self, geometry: _Geometry, construction: bool = ...) -> int: ...
    def delGeometries(self, numbers: list[int]) -> None: ...
    def getGeometryId(self, number: int) -> int: ...
    def getConstruction(self, number: int) -> bool: ...
    @overload
    def addConstraint(self, constraint: Constraint) -> int: ...
    @overload
    def addConstraint(self, constraint: list[Constraint]) -> tuple[int, ...]: ...
    def renameConstraint(self, index: int, name: str) -> None: ...
    def getDatum(self, index: int) -> Quantity: ...
    def setDatum(self, index: int, value: Quantity | float) -> None: ...
    def setActive(self, index: int, active: bool) -> None: ...
    def setDriving(self, index: int, driving: bool) -> None: ...
    def autoRemoveRedundants(self, update: bool) -> None: ...
    def solve(self) -> int: ...


class Sheet(DocumentObject, Protocol):
    """`cells` is one address, or a range such as "A1:H1"."""

    def set(self, address: str, content: str) -> None: ...
    def clearAll(self) -> None: ...
    def importFile(self, path: str) -> bool: ...
    def getUsedRange(self) -> tuple[str, str]: ...
    def getContents(self, address: str) -> str: ...
    def getUsedCells(self) -> list[str]: ...
    def getAlias(self, address: str) -> str | None: ...
    def getCellFromAlias(self, alias: str) -> str | None: ...
    def setAlias(self, address: str, alias: str) -> None: ...
    def setDisplayUnit(self, address: str, unit: str) -> None: ...
    def setStyle(self, cells: str, style: str) -> None: ...
    def setForeground(self, cells: str, colour: tuple[float, ...]) -> None: ...
    def setBackground(self, cells: str, colour: tuple[float, ...]) -> None: ...
    def mergeCells(self, cells: str) -> None: ...
    def getColumnWidth(self, column: str) -> int: ...
    def setColumnWidth(self, column: str, width: int) -> None: ...


class Document(Protocol):
    Name: str
    Label: str
    FileName: str
    Objects: list[DocumentObject]
    Temporary: bool
    Restoring: bool
    Importing: bool
    Transacting: bool
    HasPendingTransaction: bool
    UndoMode: int

    def getObject(self, name: str) -> DocumentObject | None: ...
    def getObjectsByLabel(self, label: str) -> list[DocumentObject]: ...
    @overload
    def findObjects(self, type_id: Literal["Sketcher::SketchObject"]) -> Sequence[Sketch]: ...
    @overload
    def findObjects(self, type_id: str) -> Sequence[DocumentObject]: ...
    @overload
    def addObject(self, type_id: Literal["Sketcher::SketchObject"], name: str) -> Sketch: ...
    @overload
    def addObject(self, type_id: Literal["Assembly::AssemblyObject"], name: str) -> Assembly: ...
    @overload
    def addObject(self, type_id: Literal["Spreadsheet::Sheet"], name: str) -> Sheet: ...
    @overload
    def addObject(self, type_id: Literal["Part::Feature"], name: str) -> Feature: ...
    @overload
    def addObject(self, type_id: Literal["App::DocumentObjectGroup"], name: str) -> Group: ...
    @overload
    def addObject(self, type_id: str, name: str) -> DocumentObject: ...
    def copyObject(self, objects: Sequence[DocumentObject], with_dependencies: bool) -> object: ...
    def removeObject(self, name: str) -> None: ...
    def recompute(self, objects: Sequence[DocumentObject] = ...) -> int: ...
    def getDependentDocuments(self) -> list["Document"]: ...
    def getProgramVersion(self) -> str: ...
    def supportedTypes(self) -> list[str]: ...
    def saveAs(self, path: str) -> None: ...
    def saveCopy(self, path: str) -> None: ...


_Group = Group


def is_placed(obj: DocumentObject | None) -> TypeGuard[Placed]:
    return hasattr(obj, "Placement")


def is_joint(obj: object) -> TypeGuard[AssemblyJoint]:
    return hasattr(obj, "JointType")


def is_grounding(obj: DocumentObject) -> TypeGuard[GroundingJoint]:
    return hasattr(obj, "ObjectToGround")


def is_rigid_group(obj: DocumentObject) -> TypeGuard[RigidGroup]:
    return hasattr(obj, "ObjectsToRigidGroup")


def is_sheet(obj: DocumentObject | None) -> TypeGuard[Sheet]:
    return obj is not None and obj.isDerivedFrom("Spreadsheet::Sheet")


def is_simulation(obj: DocumentObject) -> TypeGuard[Group]:
    """Of the Assembly workbench, from 1.1. It holds its motions."""
    return hasattr(obj, "bTimeEnd")


def is_motion(obj: DocumentObject) -> TypeGuard[Motion]:
    return hasattr(obj, "MotionType")


def is_document_object(obj: object) -> TypeGuard[DocumentObject]:
    return hasattr(obj, "TypeId")
