"""Force analysis of planar mechanisms.

The names in `__all__` here and in `freecad_kinetics.cad` are public, and keep working from release
to release. Everything else is private.
"""

from .core._analysis import analyze
from .core._builders import four_bar, slider_crank
from .core._curves import Move, Moves, Table
from .core._drivers import Driver, Settings
from .core._errors import InputError
from .core._formula import Formula
from .core._joints import Pin, Slider, Slot
from .core._loads import Force, Resistance, Spring, Torque, TorsionSpring
from .core._model import Link, Mechanism
from .core._result import Result
from .core._transmissions import Belt, Gear, Rack
from .formats._mechanism_file import load
from .formats._mechanism_writer import save

__version__ = "0.1.0"
__all__ = [
    "Belt",
    "Driver",
    "Force",
    "Formula",
    "Gear",
    "InputError",
    "Link",
    "Mechanism",
    "Move",
    "Moves",
    "Pin",
    "Rack",
    "Resistance",
    "Result",
    "Settings",
    "Slider",
    "Slot",
    "Spring",
    "Table",
    "Torque",
    "TorsionSpring",
    "analyze",
    "four_bar",
    "load",
    "save",
    "slider_crank",
]
