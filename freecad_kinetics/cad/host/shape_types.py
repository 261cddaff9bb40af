"""FreeCAD's values and shapes, as far as we use them. Lengths are in millimetres."""

from collections.abc import Iterator, Sequence
from typing import Protocol


class Vector(Protocol):
    x: float
    y: float
    z: float
    Length: float

    def distanceToPoint(self, other: "Vector") -> float: ...
    def __iter__(self) -> Iterator[float]: ...
    def __add__(self, other: "Vector") -> "Vector": ...
    def __sub__(self, other: "Vector") -> "Vector": ...


class Matrix(Protocol):
    A: Sequence[float]


class Placement(Protocol):
    Base: Vector

    def toMatrix(self) -> Matrix: ...
    def inverse(self) -> "Placement": ...
    def isSame(self, other: "Placement", tolerance: float = ...) -> bool: ...
    def multVec(self, point: Vector) -> Vector: ...
    def __mul__(self, other: "Placement") -> "Placement": ...


class Unit(Protocol):
    Signature: tuple[int, ...]  # the powers of length, mass, time, current, temperature, amount, light and angle


class Quantity(Protocol):
    """In millimetres, kilograms, seconds and degrees."""

    Value: float
    Unit: Unit
    UserString: str


class MaterialCard(Protocol):
    Name: str
    UUID: str

    def hasPhysicalProperty(self, name: str) -> bool: ...
    def getPhysicalValue(self, name: str) -> object: ...


class BoundBox(Protocol):
    Center: Vector
    DiagonalLength: float

    def intersect(self, other: "BoundBox") -> bool: ...
    def isInside(self, other: "BoundBox") -> bool: ...
    def getPoint(self, corner: int) -> Vector: ...


class Geometry(Protocol):
    """A point, a curve or a surface. Its `TypeId` says which of the members below it has."""

    TypeId: str
    Content: str  # as XML
    StartPoint: Vector
    EndPoint: Vector
    Center: Vector
    Axis: Vector
    Direction: Vector
    Radius: float
    FirstParameter: float
    LastParameter: float

    def value(self, parameter: float) -> Vector: ...
    def length(self) -> float: ...
    def translate(self, shift: Vector) -> None: ...
    def getExtensionOfType(self, type_id: str) -> object: ...
    def setExtension(self, extension: object) -> None: ...
    def toShape(self) -> "Shape": ...


class Shape(Protocol):
    """Its `ShapeType` says whether it has a `Point`, a `Curve`, a `Surface` or a `MatrixOfInertia`."""

    ShapeType: str
    Orientation: str
    Placement: Placement
    Matrix: Matrix
    BoundBox: BoundBox
    CenterOfMass: Vector
    CenterOfGravity: Vector
    Area: float
    Length: float
    Volume: float
    Vertexes: list["Shape"]
    Edges: list["Shape"]
    Wires: list["Shape"]
    Faces: list["Shape"]
    Solids: list["Shape"]
    Point: Vector
    Curve: Geometry
    Degenerated: bool
    Surface: Geometry
    MatrixOfInertia: "_Matrix"
    ParameterRange: tuple[float, float, float, float]

    def valueAt(self, u: float, v: float) -> Vector: ...
    def normalAt(self, u: float, v: float) -> Vector: ...
    def getElement(self, name: str) -> "Shape": ...
    def isSame(self, other: "Shape") -> bool: ...
    def isNull(self) -> bool: ...
    def isClosed(self) -> bool: ...
    def isPartner(self, other: "Shape") -> bool: ...
    def hashCode(self) -> int: ...
    def childShapes(self, oriented: bool, placed: bool) -> list["Shape"]: ...
    def copy(self) -> "Shape": ...
    def tessellate(self, tolerance: float) -> tuple[list[Vector], list[tuple[int, int, int]]]: ...
    def fuse(self, others: "Shape | list[Shape]") -> "Shape": ...
    def cut(self, others: "Shape | list[Shape]") -> "Shape": ...
    def common(self, other: "Shape") -> "Shape": ...
    def extrude(self, along: Vector) -> "Shape": ...
    def transformShape(self, transform: "_Matrix") -> None: ...
    def discretize(self, **how: float) -> list[Vector]: ...
    def slice(self, direction: Vector, distance: float, /) -> list["Shape"]: ...
    def distToShape(self, other: "Shape") -> tuple[float, object, object]: ...
    def isValid(self) -> bool: ...
    def toNurbs(self) -> "Shape": ...
    def removeSplitter(self) -> "Shape": ...
    def __hash__(self) -> int: ...


class Constraint(Protocol):
    """Of a sketch. Each of its three operands is the number of a piece of geometry, and a position on that."""

    Name: str
    Type: str
    Value: float
    Driving: bool
    IsActive: bool
    First: int
    FirstPos: int
    Second: int
    SecondPos: int
    Third: int
    ThirdPos: int
    Content: str  # as XML


# Within a class that has the property of this name, the name no longer means the type.
_Matrix = Matrix
