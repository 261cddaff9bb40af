"""The objects of FreeCAD that we use, as far as we use them. FreeCAD ships no types of its own."""

from collections.abc import Iterator, Sequence
from typing import Literal, Protocol, overload


class Vector(Protocol):
    x: float
    y: float
    z: float

    def __iter__(self) -> Iterator[float]: ...


class Matrix(Protocol):
    A: Sequence[float]


class Placement(Protocol):
    Base: Vector

    def toMatrix(self) -> Matrix: ...
    def inverse(self) -> "Placement": ...
    def isSame(self, other: "Placement", tolerance: float = ...) -> bool: ...
    def __mul__(self, other: "Placement") -> "Placement": ...


class Quantity(Protocol):
    """In millimetres, kilograms, seconds and degrees."""

    Value: float
    Unit: object
    UserString: str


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
    OutListRecursive: list["DocumentObject"]

    def isDerivedFrom(self, type_id: str) -> bool: ...
    def isValid(self) -> bool: ...
    def getStatusString(self) -> str: ...
    def touch(self) -> None: ...
    def purgeTouched(self) -> None: ...
    def recompute(self) -> bool: ...
    def getSubObjects(self) -> tuple[str, ...]: ...
    def getParentGeoFeatureGroup(self) -> "Placed | None": ...
    def getLinkedObject(self, recursive: bool = ...) -> "DocumentObject": ...
    @overload
    def getSubObject(self, subname: str, retType: Literal[1]) -> "DocumentObject | None": ...
    @overload
    def getSubObject(self, subname: str, retType: Literal[3]) -> Placement: ...


class Placed(DocumentObject, Protocol):
    Placement: Placement

    def getGlobalPlacement(self) -> "_Placement": ...


class Group(DocumentObject, Protocol):
    Group: list[DocumentObject]

    def addObject(self, obj: DocumentObject) -> object: ...


class Assembly(Placed, Group, Protocol):
    """Of the built-in Assembly workbench."""


class Sketch(Placed, Protocol):
    """Of the Sketcher."""


class Document(Protocol):
    Name: str
    Label: str
    FileName: str
    Objects: list[DocumentObject]
    Temporary: bool
    Restoring: bool

    def getObject(self, name: str) -> DocumentObject | None: ...
    def getObjectsByLabel(self, label: str) -> list[DocumentObject]: ...
    def findObjects(self, type_id: str) -> list[DocumentObject]: ...
    def removeObject(self, name: str) -> None: ...


# Within a class that has the property of this name, the name no longer means the type.
_Placement = Placement
