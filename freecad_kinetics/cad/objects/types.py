"""A protocol for each kind of our document objects. A test holds them to `property_table.TYPES`."""

from typing import Protocol, TypeAlias, TypeGuard

from ..host.types import DocumentObject, Group, Quantity, Scripted, Sheet, Vector, Viewed

# An object, and the names of the faces, edges or vertices that are meant.
Picked: TypeAlias = tuple[DocumentObject | None, list[str]] | None


class KineticsObject(Scripted, Viewed, Protocol):
    """An analysis, or an item of one."""

    KineticsType: str
    KineticsVersion: int
    Names: dict[str, str]


class HasMaterial(KineticsObject, Protocol):
    Density: Quantity
    Modulus: Quantity
    YieldStrength: Quantity


class HasRotary(KineticsObject, Protocol):
    Rotary: bool  # whether its quantities are for a joint that turns, or one that slides


class HasSection(KineticsObject, Protocol):
    Section: str
    Width: Quantity
    Height: Quantity
    Diameter: Quantity
    Wall: Quantity
    Flange: Quantity
    Web: Quantity


class Analysis(HasMaterial, HasSection, HasRotary, Group, Protocol):
    Source: DocumentObject | None
    Parts: list[DocumentObject]
    WeighShapes: bool
    FindCams: bool
    Locked: list[DocumentObject]
    Held: list[str]
    Gravity: str
    GravityMagnitude: Quantity
    GravityDirection: Vector
    PressureAngle: Quantity
    Tolerance: Quantity
    Positions: int
    Mode: str
    Speeds: list[str]
    Travel: Quantity
    Duration: Quantity
    Case: DocumentObject | None
    Row: int
    ArrowScale: float
    ShowInertia: bool
    AllJoints: bool
    InternalForces: bool
    Diagram: str
    ShowPositions: str
    ModelledPosition: str
    FullTable: bool
    Ratios: list[str]
    AutoUpdate: bool
    Status: str
    Warnings: list[str]
    Results: Group | None
    Summary: Sheet | None
    Table: Sheet | None
    Inputs: list[DocumentObject]
    Aliases: dict[str, str]
    ShortNames: dict[str, str]
    Fingerprint: str
    Declared: str


class Attached(KineticsObject, Protocol):
    """An item on a joint, a parameter or a place."""

    Reference: Picked
    Element: str
    Key: str


class AtPlace(Attached, Protocol):
    Offset: Vector
    Link: str


class BetweenPlaces(AtPlace, Protocol):
    Reference2: Picked
    Element2: str
    Key2: str
    Offset2: Vector
    Link2: str


class LoadItem(Attached, Protocol):
    Title: str
    Magnitude: Quantity
    Curve: str
    CurveSheet: DocumentObject | None
    Suppressed: bool
    OneWay: str
    OneWayJoint: str


class Directed(Attached, Protocol):
    """It has a force, at an angle or along what was picked."""

    Angle: Quantity
    ReferenceAlong: Picked
    ElementAlong: str
    KeyAlong: str
    IsAlong: bool
    Reversed: bool
    FollowsLink: bool


class DriverItem(Directed, HasRotary, Protocol):
    Title: str
    Speed: Quantity
    Acceleration: Quantity
    Start: Quantity
    Curve: str
    CurveSheet: DocumentObject | None
    ReferencePoint: Picked
    ElementPoint: str
    KeyPoint: str
    OffsetPoint: Vector
    LinkPoint: str
    MovesPoint: bool
    Direction: Quantity
    By: list[str]
    ReferenceHandle: Picked
    ElementHandle: str
    KeyHandle: str
    OffsetHandle: Vector
    LinkHandle: str
    HasHandle: bool
    IsGuess: bool


class CylinderItem(BetweenPlaces, Protocol):
    Joint: str
    Title: str
    Bore: Quantity
    UseBore: bool
    Rod: Quantity
    UseRod: bool
    LeastLength: Quantity
    UseLeastLength: bool
    GreatestLength: Quantity
    UseGreatestLength: bool
    Identity: str


class CamItem(Attached, Protocol):
    Reference2: Picked
    Element2: str
    Key2: str
    Kind: str
    Title: str
    Profile: str
    ProfileSheet: DocumentObject | None
    Radius: Quantity
    UseRadius: bool
    Width: Quantity
    UseWidth: bool
    Friction: float
    Groove: bool
    Inside: bool
    Slots: int
    Identity: str


class PathItem(AtPlace, Protocol):
    ReferenceEdges: list[tuple[DocumentObject, list[str]]]
    EdgeCount: int
    Title: str
    Speed: Quantity
    Duration: Quantity
    Acceleration: Quantity
    Begin: str
    Backward: bool
    By: list[str]


class ForceItem(LoadItem, AtPlace, Directed, Protocol):
    pass


class TorqueItem(LoadItem, AtPlace, Protocol):
    pass


class ResistanceItem(LoadItem, HasRotary, Protocol):
    pass


class SpringItem(LoadItem, BetweenPlaces, Protocol):
    Stiffness: Quantity
    FreeLength: Quantity
    UseFreeLength: bool
    Damping: Quantity


class TorsionSpringItem(LoadItem, BetweenPlaces, Protocol):
    Stiffness: Quantity
    FreeAngle: Quantity
    Damping: Quantity


class FrictionItem(Attached, Protocol):
    Coefficient: float
    Radius: Quantity
    Length: Quantity
    Middle: Quantity


class StopItem(Attached, HasRotary, Protocol):
    Lower: Quantity
    UseLower: bool
    Upper: Quantity
    UseUpper: bool
    Restitution: float


class BearingItem(Attached, Protocol):
    Kind: str
    Rating: Quantity
    Life: Quantity
    Radius: Quantity
    Width: Quantity


class LinkPropertiesItem(AtPlace, HasMaterial, HasSection, Protocol):
    Solid: DocumentObject | None
    Mass: Quantity
    UseMass: bool
    Inertia: Quantity
    UseInertia: bool
    CenterHere: bool
    SafetyFactor: float


class PointMassItem(AtPlace, Protocol):
    Mass: Quantity


class NamedPointItem(AtPlace, Protocol):
    Title: str


class LoadCaseItem(KineticsObject, Protocol):
    Title: str
    Without: list[DocumentObject]
    Also: list[DocumentObject]
    Values: list[str]


class GroundItem(Attached, Protocol):
    pass


class LeaveOutItem(Attached, Protocol):
    pass


class JoinItem(Attached, Protocol):
    Reference2: Picked
    Element2: str
    Key2: str
    Kind: str
    Title: str
    At: Vector
    UseAt: bool
    Along: Vector
    Teeth: str
    Radii: str
    Internal: bool
    Crossed: bool


class DriveSizingItem(KineticsObject, Protocol):
    Driver: str
    Fluctuation: float
    Ratio: float
    Efficiency: float
    MotorInertia: Quantity


class CounterweightsItem(KineticsObject, Protocol):
    Links: list[str]


class GravitySpringItem(BetweenPlaces, Protocol):
    pass


class StudyItem(KineticsObject, Protocol):
    Vary: list[str]
    Figures: list[str]
    Minimize: str
    Limits: list[str]
    Outcome: str


LOAD_KINDS = ("Force", "Torque", "Resistance", "Spring", "TorsionSpring")
CORRECTION_KINDS = ("Ground", "LeaveOut", "Join")


def kind_of(obj: object) -> str:
    """Empty for an object that is not ours."""
    return str(getattr(obj, "KineticsType", ""))


def is_ours(obj: object) -> TypeGuard[KineticsObject]:
    """Of any kind, even one that only a later release knows."""
    return bool(kind_of(obj))


def is_analysis(obj: object) -> TypeGuard[Analysis]:
    return kind_of(obj) == "Analysis"


def has_rotary(obj: object) -> TypeGuard[HasRotary]:
    return hasattr(obj, "Rotary")


def is_attached(obj: object) -> TypeGuard[Attached]:
    return is_ours(obj) and hasattr(obj, "Key")


def is_at_place(obj: object) -> TypeGuard[AtPlace]:
    return is_ours(obj) and hasattr(obj, "Offset")


def is_driver(obj: object) -> TypeGuard[DriverItem]:
    return kind_of(obj) == "Driver"


def is_cylinder(obj: object) -> TypeGuard[CylinderItem]:
    return kind_of(obj) == "Cylinder"


def is_cam(obj: object) -> TypeGuard[CamItem]:
    return kind_of(obj) == "Cam"


def is_path(obj: object) -> TypeGuard[PathItem]:
    return kind_of(obj) == "Path"


def is_load(obj: object) -> TypeGuard[LoadItem]:
    return kind_of(obj) in LOAD_KINDS


def is_acting(obj: object) -> TypeGuard[LoadItem]:
    return is_load(obj) and not obj.Suppressed


def is_force(obj: object) -> TypeGuard[ForceItem]:
    return kind_of(obj) == "Force"


def is_torque(obj: object) -> TypeGuard[TorqueItem]:
    return kind_of(obj) == "Torque"


def is_spring(obj: object) -> TypeGuard[SpringItem]:
    return kind_of(obj) == "Spring"


def is_torsion_spring(obj: object) -> TypeGuard[TorsionSpringItem]:
    return kind_of(obj) == "TorsionSpring"


def is_stop(obj: object) -> TypeGuard[StopItem]:
    return kind_of(obj) == "Stop"


def is_bearing(obj: object) -> TypeGuard[BearingItem]:
    return kind_of(obj) == "Bearing"


def is_friction(obj: object) -> TypeGuard[FrictionItem]:
    return kind_of(obj) == "Friction"


def is_link_properties(obj: object) -> TypeGuard[LinkPropertiesItem]:
    return kind_of(obj) == "LinkProperties"


def is_named_point(obj: object) -> TypeGuard[NamedPointItem]:
    return kind_of(obj) == "NamedPoint"


def is_point_mass(obj: object) -> TypeGuard[PointMassItem]:
    return kind_of(obj) == "PointMass"


def is_load_case(obj: object) -> TypeGuard[LoadCaseItem]:
    return kind_of(obj) == "LoadCase"


def is_join(obj: object) -> TypeGuard[JoinItem]:
    return kind_of(obj) == "Join"


def is_drive_sizing(obj: object) -> TypeGuard[DriveSizingItem]:
    return kind_of(obj) == "DriveSizing"


def is_counterweights(obj: object) -> TypeGuard[CounterweightsItem]:
    return kind_of(obj) == "Counterweights"


def is_gravity_spring(obj: object) -> TypeGuard[GravitySpringItem]:
    return kind_of(obj) == "GravitySpring"


def is_study(obj: object) -> TypeGuard[StudyItem]:
    return kind_of(obj) == "Study"
