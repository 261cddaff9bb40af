"""Force analysis of planar mechanisms.

The names in `__all__` here and in `freecad_kinetics.cad` are public, and keep working from release
to release. Everything else is private.
"""

from .core.analysis import analyze
from .core.beams.bar import Bar
from .core.beams.internal import InternalForces, internal_forces
from .core.beams.sizing import smallest_section
from .core.cases.applying import in_case
from .core.cases.results import CaseResults, analyze_cases
from .core.design.balancing import Balancing, balance, balance_gravity
from .core.design.bearings import BearingLoad, bearing_loads
from .core.design.drive import DriveSizing, size_drive
from .core.design.optimize import Optimum, optimize
from .core.design.sweep import Design, Sweep, sweep
from .core.design.values import vary
from .core.errors import InputError
from .core.laws.curves import Move, Moves, Table
from .core.laws.drivers import Driver, Handle, Settings
from .core.laws.formula import Formula
from .core.model.builders import four_bar, slider_crank
from .core.model.cams.cam import Cam
from .core.model.cams.geneva import Geneva
from .core.model.cams.profiles import CamCircle, CamEdges, CamLift, CamMove, CamPoints, Edge
from .core.model.cases.load_case import LoadCase
from .core.model.joints import Cylinder, Parallel, Pin, Slider, Slot
from .core.model.links import Link, PointMass
from .core.model.loads import Force, Resistance, Spring, Torque, TorsionSpring
from .core.model.mechanism import Mechanism
from .core.model.points.dimensioned import Dimensioned
from .core.model.sections import Material, Profile, Section
from .core.model.transmissions import Belt, Gear, Rack
from .core.progress import CancelledError
from .core.results.result import Result
from .core.touching.surface import CamSurface, cam_surface
from .core.worked.solution import WorkedSolution, worked_solution
from .formats.mechanism_file.reader import load
from .formats.mechanism_file.writer import save
from .presentation.report import write_report

__version__ = "0.1.0"
__all__ = [
    "Balancing",
    "Bar",
    "BearingLoad",
    "Belt",
    "Cam",
    "CamCircle",
    "CamEdges",
    "CamLift",
    "CamMove",
    "CamPoints",
    "CamSurface",
    "CancelledError",
    "CaseResults",
    "Cylinder",
    "Design",
    "Dimensioned",
    "DriveSizing",
    "Driver",
    "Edge",
    "Force",
    "Formula",
    "Gear",
    "Geneva",
    "Handle",
    "InputError",
    "InternalForces",
    "Link",
    "LoadCase",
    "Material",
    "Mechanism",
    "Move",
    "Moves",
    "Optimum",
    "Parallel",
    "Pin",
    "PointMass",
    "Profile",
    "Rack",
    "Resistance",
    "Result",
    "Section",
    "Settings",
    "Slider",
    "Slot",
    "Spring",
    "Sweep",
    "Table",
    "Torque",
    "TorsionSpring",
    "WorkedSolution",
    "analyze",
    "analyze_cases",
    "balance",
    "balance_gravity",
    "bearing_loads",
    "cam_surface",
    "four_bar",
    "in_case",
    "internal_forces",
    "load",
    "optimize",
    "save",
    "size_drive",
    "slider_crank",
    "smallest_section",
    "sweep",
    "vary",
    "worked_solution",
    "write_report",
]
