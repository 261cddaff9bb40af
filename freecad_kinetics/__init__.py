"""Force analysis of planar mechanisms.

The names in `__all__` here and in `freecad_kinetics.cad` are public, and keep working from release
to release. Everything else is private.
"""

from .core._analysis import analyze
from .core._beams._bar import Bar
from .core._beams._internal import InternalForces, internal_forces
from .core._beams._sizing import smallest_section
from .core._builders import four_bar, slider_crank
from .core._curves import Move, Moves, Table
from .core._design._balancing import Balancing, balance, balance_gravity
from .core._design._bearings import BearingLoad, bearing_loads
from .core._design._drive import DriveSizing, size_drive
from .core._design._optimize import Optimum, optimize
from .core._design._sweep import Design, Sweep, sweep
from .core._design._values import vary
from .core._drivers import Driver, Settings
from .core._errors import InputError
from .core._formula import Formula
from .core._joints import Parallel, Pin, Slider, Slot
from .core._links import Link
from .core._loads import Force, Resistance, Spring, Torque, TorsionSpring
from .core._model import Mechanism
from .core._result import Result
from .core._sections import Material, Profile, Section
from .core._transmissions import Belt, Gear, Rack
from .core._worked import WorkedSolution, worked_solution
from .formats._mechanism_file import load
from .formats._mechanism_writer import save
from .report import write_report

__version__ = "0.1.0"
__all__ = [
    "Balancing",
    "Bar",
    "BearingLoad",
    "Belt",
    "Design",
    "DriveSizing",
    "Driver",
    "Force",
    "Formula",
    "Gear",
    "InputError",
    "InternalForces",
    "Link",
    "Material",
    "Mechanism",
    "Move",
    "Moves",
    "Optimum",
    "Parallel",
    "Pin",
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
    "balance",
    "balance_gravity",
    "bearing_loads",
    "four_bar",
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
