"""The properties of our document objects, as data. Their names and types are a file format: add, never change."""

import math
from typing import Any, NamedTuple

from ...core.beams.bar import QUANTITIES
from ...formats import units
from ...formats.mechanism_file.fields import POSITION
from ...formats.units import Dimension
from ...presentation.datums import CHOICES

FORMAT_VERSION = 1
GRAVITY_DIRECTIONS = ("-z", "+z", "-y", "+y", "-x", "+x", "none", "custom")
JOIN_KINDS = ("auto", "weld", "none", "pin", "slider", "slot", "parallel", "gear", "belt", "rack")
_SHAPES = ("rectangle", "round", "tube", "I")
_HIDDEN, _OUTPUT, _READ_ONLY = 4, 8, 1


class Property(NamedTuple):
    name: str
    type: str
    group: str
    tip: str
    default: Any = None  # for an enumeration, its choices
    dimension: Dimension | tuple[Dimension, Dimension] | None = None  # two: for a rotary joint, and a linear one
    optional: bool = False  # counts only while the switch Use<name> is on
    flags: int = 0


def _state(name: str, kind: str, default: Any = None) -> Property:
    return Property(name, kind, "Base", "Kept by Kinetics", default, flags=_HIDDEN | _OUTPUT)


def _pick(what: str, suffix: str = "", place: bool = False) -> list[Property]:
    group = "Place" if place else "Attachment"
    properties = [
        Property(f"Reference{suffix}", "LinkSubGlobal", group, f"The {what}; in a sketch, that sketch"),
        Property(f"Element{suffix}", "String", group, f"In a sketch, the name of the {what}"),
        _state(f"Key{suffix}", "String"),
    ]
    if place:
        offset_tip = "From there, or from a whole part's origin: in the part's own axes, or along and across the line"
        properties += [
            Property(f"Offset{suffix}", "VectorDistance", group, offset_tip),
            Property(f"Link{suffix}", "String", group, "The link that is meant, where several meet there"),
        ]
    return properties


def _section(shapes: tuple[str, ...], tip: str) -> list[Property]:
    sizes = {"Width": 5e-3, "Height": 1e-2, "Diameter": 1e-2, "Wall": 1e-3, "Flange": 1e-3, "Web": 1e-3}
    size_tip = "Height is in the plane of motion, and width normal to it"
    return [
        Property("Section", "Enumeration", "Section", tip, shapes),
        *(Property(name, "Length", "Section", size_tip, size, units.LENGTH) for name, size in sizes.items()),
    ]


def _material(tip: str) -> list[Property]:
    return [
        Property("Density", "Density", "Material", tip, 0.0, units.DENSITY),
        Property("Modulus", "YoungsModulus", "Material", f"For buckling. {tip}", 0.0, units.STRESS),
        Property("YieldStrength", "YieldStrength", "Material", f"For the safety factor. {tip}", 0.0, units.STRESS),
    ]


def _curve_sheet(group: str) -> Property:
    return Property("CurveSheet", "LinkGlobal", group, 'The spreadsheet of a curve such as: cells = ["A", "B"]')


def _load(dimension: Dimension | tuple[Dimension, Dimension], tip: str) -> list[Property]:
    return [
        Property("Title", "String", "Load", "Its name in the results. Empty: its label"),
        Property("Magnitude", "Force" if dimension is units.FORCE else "Quantity", "Load", tip, 0.0, dimension),
        Property(
            "Curve",
            "String",
            "Load",
            'A formula or table in place of the magnitude, such as: formula = "50*sin(time)", unit = "N"',
        ),
        _curve_sheet("Load"),
        Property("Suppressed", "Bool", "Load", "It is kept, but does not act", False),
        Property(
            "OneWay", "Enumeration", "Load", "Acts only while a joint moves this way", ("both", "forward", "backward")
        ),
        Property("OneWayJoint", "String", "Load", "The name of that joint. Empty: a resistance's own"),
    ]


def _direction(group: str, angle: float) -> list[Property]:
    """Of a force."""
    angle_tip = "In the plane of motion, counter-clockwise from its x axis"
    along_tip = "An edge or a face that gives the direction, in place of the angle"
    return [
        Property("Angle", "Angle", group, angle_tip, angle, units.ANGLE),
        Property("ReferenceAlong", "LinkSubGlobal", group, along_tip),
        Property("ElementAlong", "String", group, "In a sketch, the name of that line"),
        _state("KeyAlong", "String"),
        _state("IsAlong", "Bool", False),  # FreeCAD empties a reference whose object is deleted
        Property("Reversed", "Bool", group, "It acts the other way", False),
        Property("FollowsLink", "Bool", group, "The force turns with its link", False),
    ]


def _size(name: str, tip: str) -> Property:
    return Property(name, "Length", "Cylinder", tip, 0.0, units.LENGTH, optional=True)


_ROTARY = _state("Rotary", "Bool", True)
_TWO_PLACES = [*_pick("point at one end", place=True), *_pick("point at the other end", "2", place=True)]
TYPES: dict[str, list[Property]] = {
    "Analysis": [
        Property("Source", "LinkGlobal", "Mechanism", "The assembly or sketch to analyse"),
        Property("Parts", "LinkListGlobal", "Mechanism", "With no source, the parts. With a sketch, all that count"),
        Property("Locked", "LinkListGlobal", "Mechanism", "Joints of the assembly to treat as rigid"),
        Property("Held", "StringList", "Mechanism", "Joints of the sketch to hold still, by name"),
        Property("Gravity", "Enumeration", "Mechanism", "Its part in the plane of motion acts", GRAVITY_DIRECTIONS),
        Property(
            "GravityMagnitude", "Acceleration", "Mechanism", "The acceleration of gravity", 9.80665, units.ACCELERATION
        ),
        Property("GravityDirection", "Vector", "Mechanism", "For custom gravity", (0, 0, -1)),
        Property("PressureAngle", "Angle", "Mechanism", "Of all gears and racks", math.radians(20), units.ANGLE),
        Property(
            "Tolerance",
            "Length",
            "Mechanism",
            "How far the dimensions are rounded. Lengths that differ by less are made equal. Zero: they are exact",
            0.0,
            units.LENGTH,
        ),
        *_material("For links with no material of their own. Zero: not given"),
        *_section(_SHAPES, "Of the links of a sketch"),
        # Off in an analysis from before it was there, whose masses must not change unasked.
        Property(
            "WeighShapes", "Bool", "Section", "Weigh a sketch's arcs and plates, and solids that follow it", False
        ),
        # Likewise, since its rods and slots may have items on them.
        Property("FindCams", "Bool", "Mechanism", "Take a sketch's tangencies as cams, not as rods and slots", False),
        Property(
            "Positions",
            "Integer",
            "Motion",
            "How many, with both ends. Zero: as many as the peaks need, or those of the document's simulation",
            0,
        ),
        Property(
            "Mode",
            "Enumeration",
            "Motion",
            "Static leaves out inertia. What has no driver moves under the loads if free, and settles at rest",
            ("dynamic", "static", "free", "rest"),
        ),
        Property("Speeds", "StringList", "Motion", "That a free motion starts with, each as JOINT = SPEED"),
        Property(
            "Travel", "Quantity", "Motion", "Of the first moving driver. Zero: a whole cycle or stroke", 0.0, POSITION
        ),
        Property("Duration", "Time", "Motion", "In place of a travel", 0.0, units.TIME),
        Property("Case", "LinkHidden", "Results", "The load case that the table, arrows and design answers are of"),
        Property("Row", "Integer", "Results", "The position to draw the arrows at. -1: the one that is modelled", -1),
        Property("ArrowScale", "Float", "Results", "Makes all arrows and diagrams larger or smaller", 1.0),
        Property("ShowInertia", "Bool", "Results", "Also draw weights, and inertia forces and couples", False),
        Property("AllJoints", "Bool", "Results", "Draw the force in every joint, even among more than 12", False),
        Property("InternalForces", "Bool", "Results", "Work out the forces and stresses inside the links", False),
        Property(
            "Diagram",
            "Enumeration",
            "Results",
            "The internal force or load to draw on the links",
            ("none", *QUANTITIES),
        ),
        Property(
            "ShowPositions",
            "Enumeration",
            "Results",
            "As the driver's travel from the modelled pose, its real angle or length, or its stroke",
            CHOICES,
        ),
        Property(
            "ModelledPosition",
            "String",
            "Results",
            "What the modelled pose reads as a real position or a stroke, such as 12 deg. Empty: measured",
        ),
        Property("FullTable", "Bool", "Results", "Put every column in the table, which is slower to update", False),
        Property("Ratios", "StringList", "Results", "Joints, springs and points whose ratios go in the sheets"),
        Property("AutoUpdate", "Bool", "Results", "Run again whenever a recompute changes the mechanism", True),
        Property(
            "Status", "String", "Results", "Whether the results are up to date", "Not run", flags=_OUTPUT | _READ_ONLY
        ),
        Property("Warnings", "StringList", "Results", "Of the last run", flags=_OUTPUT | _READ_ONLY),
        *(_state(name, "LinkHidden") for name in ("Results", "Summary", "Table")),
        _state("Inputs", "LinkListGlobal"),
        _state("Aliases", "Map"),
        _state("ShortNames", "Map"),
        _state("Fingerprint", "String"),
        _state("Declared", "String"),
        _ROTARY,
    ],
    "Driver": [
        *_pick("joint, constraint or variable"),
        _state("IsGuess", "Bool", False),  # the analysis panel proposed it, and the user has left it so
        Property("Title", "String", "Motion", "Its name in the results. Empty: the joint's"),
        Property(
            "Speed",
            "Quantity",
            "Motion",
            "At the start. Counter-clockwise is positive",
            0.0,
            (units.ANGULAR_SPEED, units.SPEED),
        ),
        Property(
            "Acceleration", "Quantity", "Motion", "Constant", 0.0, (units.ANGULAR_ACCELERATION, units.ACCELERATION)
        ),
        Property("Start", "Quantity", "Motion", "Where it begins, from the modelled position", 0.0, POSITION),
        Property(
            "Curve", "String", "Motion", 'A motion in place of the speed, such as: formula = "sin(time)", unit = "rad"'
        ),
        _curve_sheet("Motion"),
        _ROTARY,
        *_pick("point that it moves, in place of a joint", "Point", place=True),
        _state("MovesPoint", "Bool", False),
        Property("Direction", "Angle", "Motion", "That a point is moved along, from the x axis", 0.0, units.ANGLE),
        Property("By", "StringList", "Effort", "The joints that share its effort equally. Empty: its own"),
        *_pick("point where its effort acts as a force", "Handle", place=True),
        _state("HasHandle", "Bool", False),
        *_direction("Effort", math.pi / 2),
    ],
    "Cylinder": [
        *_TWO_PLACES,
        Property("Joint", "String", "Cylinder", "The slider of a modelled barrel and ram, in place of two points"),
        Property("Title", "String", "Cylinder", "Its name in the results. Empty: its label"),
        _size("Bore", "The piston's diameter, for the pressure"),
        _size("Rod", "The rod's diameter, for the pressure when it pulls"),
        _size("LeastLength", "From eye to eye, when it is fully in"),
        _size("GreatestLength", "From eye to eye, when it is fully out"),
        _state("Identity", "String"),  # FreeCAD gives a deleted object's name to the next one
    ],
    "Cam": [
        *_pick("cam's face or curve, or a Geneva drive's pin"),
        *_pick("follower's roller, face or point, or a Geneva drive's wheel", "2"),
        Property("Kind", "Enumeration", "Cam", "A cam and its follower, or a Geneva drive", ("cam", "geneva")),
        Property("Title", "String", "Cam", "Its name in the results. Empty: its label"),
        Property("Profile", "String", "Cam", 'A lift or points in place of the shape, such as: points = "cam.csv"'),
        Property("ProfileSheet", "LinkGlobal", "Cam", 'The spreadsheet of a profile such as: cells = ["A", "B"]'),
        Property("Radius", "Length", "Cam", "Of the roller, in place of the one picked", 0.0, units.LENGTH, True),
        Property("Width", "Length", "Cam", "Of the contact, in place of the overlap", 0.0, units.LENGTH, True),
        Property("Friction", "Float", "Cam", "Coulomb's μ, where the follower slides. Zero for a roller", 0.0),
        Property("Groove", "Bool", "Cam", "It holds both ways, as a slot that the roller fills does anyway", False),
        Property("Inside", "Bool", "Cam", "The follower runs inside the profile, or the slots are in a ring", False),
        Property("Slots", "Integer", "Cam", "Of a Geneva drive's wheel. Zero: counted", 0),
        _state("Identity", "String"),
    ],
    "Path": [
        *_pick("point that follows the path", place=True),
        Property("ReferenceEdges", "LinkSubListGlobal", "Path", "The edges or the sketch to follow"),
        _state("EdgeCount", "Integer", 0),  # FreeCAD drops a reference whose object is deleted
        Property("Title", "String", "Path", "What its drivers' names begin with. Empty: its label"),
        Property("Speed", "Quantity", "Path", "Along the path", 0.0, units.SPEED),
        Property("Duration", "Time", "Path", "Of the whole path, in place of a speed", 0.0, units.TIME),
        Property(
            "Acceleration",
            "Acceleration",
            "Path",
            "Along the path, at its ends and its corners. Zero: at full speed throughout",
            1.0,
            units.ACCELERATION,
        ),
        Property("Begin", "Enumeration", "Path", "At the path's start, or nearest to the point", ("start", "nearest")),
        Property("Backward", "Bool", "Path", "Towards the nearer end; or round a loop, clockwise", False),
        Property("By", "StringList", "Path", "The two joints that have the motors. Empty: a force on the point"),
    ],
    "Force": [
        *_pick("point that it acts at", place=True),
        *_load(units.FORCE, "Of the force"),
        *_direction("Load", -math.pi / 2),
    ],
    "Torque": [*_pick("link that it acts on", place=True), *_load(units.TORQUE, "Counter-clockwise is positive")],
    "Resistance": [*_pick("joint"), *_load((units.TORQUE, units.FORCE), "Against the joint's motion"), _ROTARY],
    "Spring": [
        *_TWO_PLACES,
        Property("Stiffness", "Stiffness", "Spring", "Force for each length of stretch", 0.0, units.STIFFNESS),
        Property(
            "FreeLength",
            "Length",
            "Spring",
            "When not used, it is relaxed as modelled",
            0.0,
            units.LENGTH,
            optional=True,
        ),
        Property("Damping", "Quantity", "Spring", "Force for each speed of stretch", 0.0, units.DAMPING),
        *_load(units.FORCE, "Added to the tension"),
    ],
    "TorsionSpring": [
        *_TWO_PLACES,
        Property("Stiffness", "Quantity", "Spring", "Torque for each angle of twist", 0.0, units.TORSION_STIFFNESS),
        Property(
            "FreeAngle", "Quantity", "Spring", "Where it is relaxed, from the modelled position", 0.0, units.ANGLE
        ),
        Property("Damping", "Quantity", "Spring", "Torque for each speed of twist", 0.0, units.TORSION_DAMPING),
        *_load(units.TORQUE, "Added to the spring's torque"),
    ],
    "Friction": [
        *_pick("joint"),
        Property("Coefficient", "Float", "Friction", "Coulomb's μ", 0.1),
        Property("Radius", "Length", "Friction", "Of a pin, where its friction acts", 0.0, units.LENGTH),
        Property(
            "Length",
            "Length",
            "Friction",
            "Of a slider: between the two points at which the sliding part bears. Zero: its moment makes no friction",
            0.0,
            units.LENGTH,
        ),
        Property(
            "Middle",
            "Distance",
            "Friction",
            "Of that length: how far it is from the joint, in the slider's positive direction",
            0.0,
            units.LENGTH,
        ),
    ],
    "Stop": [
        *_pick("joint"),
        *(
            Property(
                name, "Quantity", "Stop", "From the modelled position. Not used: the joint's own", 0.0, POSITION, True
            )
            for name in ("Lower", "Upper")
        ),
        Property("Restitution", "Float", "Stop", "The share of its speed that it rebounds with in a free motion", 0.0),
        _ROTARY,
    ],
    "Bearing": [
        *_pick("pin"),
        Property("Kind", "Enumeration", "Bearing", "A rolling bearing, or a plain bush", ("balls", "rollers", "bush")),
        Property("Rating", "Force", "Bearing", "The dynamic load rating C, to find the life", 0.0, units.FORCE),
        Property("Life", "Time", "Bearing", "That is wanted, to find the rating needed", 0.0, units.LIFE),
        Property("Radius", "Length", "Bush", "Of its bore. Zero: that of the pin's friction", 0.0, units.LENGTH),
        Property("Width", "Length", "Bush", "Along the pin", 0.0, units.LENGTH),
    ],
    "LinkProperties": [
        *_pick("link", place=True),
        Property("Solid", "LinkGlobal", "Mass", "A solid, placed as the link is drawn, to take the mass from"),
        Property(
            "Mass",
            "Mass",
            "Mass",
            "In place of the one worked out. The inertia scales with it",
            0.0,
            units.MASS,
            optional=True,
        ),
        Property("Inertia", "Quantity", "Mass", "About the centre of mass", 0.0, units.INERTIA, optional=True),
        Property("CenterHere", "Bool", "Mass", "Put the centre of mass at the picked place, with its offset", False),
        *_material("For the whole link. Zero: not given"),
        *_section(("default", *_SHAPES), "In place of the analysis's section, or of the solid's own"),
        Property(
            "SafetyFactor", "Float", "Section", "Find the smallest section of this shape that has it. Zero: do not", 0.0
        ),
    ],
    "PointMass": [
        *_pick("point that it is at", place=True),
        Property("Mass", "Mass", "Mass", "It adds to that of its link", 0.0, units.MASS),
    ],
    "NamedPoint": [
        *_pick("point", place=True),
        Property("Title", "String", "Point", "Its name in the results. Empty: its label"),
    ],
    "LoadCase": [
        Property("Title", "String", "Case", "Its name in the results. Empty: its label"),
        # Hidden links are no dependencies, so a load can be deleted with no question asked.
        Property("Without", "LinkListHidden", "Case", "The loads, point masses and frictions that it leaves out"),
        Property("Also", "LinkListHidden", "Case", "The suppressed loads that act in it"),
        Property("Values", "StringList", "Case", "On each line PATH = VALUE, such as drivers.Main.speed = 1 rpm"),
    ],
    "Ground": _pick("part or line that stands still"),
    "LeaveOut": _pick("part, line or sketch that does not count"),
    "Join": [
        *_pick("first part, or a place on it"),
        *_pick("second part, or a place on it", "2"),
        Property("Kind", "Enumeration", "Joint", "Auto is what the picks suggest. None takes a joint away", JOIN_KINDS),
        Property("Title", "String", "Joint", "Its name in the results. Empty: after its links"),
        Property("At", "VectorDistance", "Joint", "In the document's axes, in place of a pick", optional=True),
        Property("Along", "Vector", "Joint", "The direction of a slider or a slot. Zero: as picked or shaped"),
        Property("Teeth", "String", "Wheels", "Of the first and the second, such as 13:31. Empty: counted"),
        Property("Radii", "String", "Wheels", "Of two pulleys, such as 20 mm:40 mm, or a pinion. Empty: measured"),
        Property("Internal", "Bool", "Wheels", "One gear runs inside the other", False),
        Property("Crossed", "Bool", "Wheels", "The belt is crossed", False),
    ],
    "DriveSizing": [
        Property("Driver", "String", "Drive", "Its name in the results. Empty: the first that moves"),
        Property("Fluctuation", "Float", "Drive", "(fastest − slowest) / mean speed", 0.02),
        Property("Ratio", "Float", "Drive", "Motor speed over joint speed; for a linear joint, in rad/m", 1.0),
        Property("Efficiency", "Float", "Drive", "Of the gearing, up to 1", 1.0),
        Property("MotorInertia", "Quantity", "Drive", "Of all that turns at the motor's speed", 0.0, units.INERTIA),
    ],
    "Counterweights": [Property("Links", "StringList", "Balancing", "A link's name on each line, or NAME = RADIUS")],
    "GravitySpring": _TWO_PLACES,
    "Study": [
        Property(
            "Vary", "StringList", "Study", "On each line NAME = LOW : HIGH : COUNT, with NAME as in an expression"
        ),
        Property("Figures", "StringList", "Study", "Such as Revolute.effort.peak. Empty: every effort and joint force"),
        Property("Minimize", "String", "Study", "A figure to make least. Empty: analyse the whole grid"),
        Property("Limits", "StringList", "Study", "On each line FIGURE >= VALUE, FIGURE <= VALUE or FIGURE = VALUE"),
        _state("Outcome", "String"),
    ],
}


def properties_of(kind: str) -> list[Property]:
    """Those that all kinds have, and then its own."""
    return [
        _state("KineticsType", "String", kind),
        _state("KineticsVersion", "Integer", FORMAT_VERSION),
        _state("Names", "Map"),  # what the names in its text stand for
        *TYPES[kind],
    ]
