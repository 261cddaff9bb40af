"""The units and the decimal mark that people read. Values stay in SI until they become text."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache
from typing import NamedTuple

from ..core.wording import word_as
from ..formats import units
from ..formats.units import Dimension

# These are only shown, and never typed.
_IMPULSE = Dimension("an impulse", (1, 1, -1, 0), "N*s", "")
_ANGULAR_IMPULSE = Dimension("an angular impulse", (2, 1, -1, 0), "N*m*s", "")
_METRIC = {
    _IMPULSE: ("N·s",),
    _ANGULAR_IMPULSE: ("N·m·s", "N·mm·s"),
    units.LENGTH: ("mm", "cm", "m"),
    units.MASS: ("kg", "g", "t"),
    units.TIME: ("s", "ms", "min"),
    units.LIFE: ("h",),
    units.ANGLE: ("deg", "rad", "rev"),
    units.SPEED: ("mm/s", "m/s", "mm/min"),
    units.ANGULAR_SPEED: ("rpm", "rad/s", "deg/s"),
    units.FREQUENCY: ("Hz",),
    units.ACCELERATION: ("mm/s²", "m/s²"),
    units.ANGULAR_ACCELERATION: ("rad/s²", "deg/s²"),
    units.FORCE: ("N", "kN"),
    units.TORQUE: ("N·m", "N·mm"),
    units.ENERGY: ("J",),
    units.POWER: ("W",),
    units.INERTIA: ("kg·mm²", "kg·m²"),
    units.DENSITY: ("kg/m³", "g/cm³"),
    units.STRESS: ("MPa", "GPa"),
    units.PV: ("MPa·m/s",),
    units.FLOW: ("l/min",),
    units.STIFFNESS: ("N/mm", "N/m"),
    units.DAMPING: ("N·s/m", "N·s/mm"),
    units.TORSION_STIFFNESS: ("N·m/rad", "N·mm/deg"),
    units.TORSION_DAMPING: ("N·m·s/rad", "N·mm·s/deg"),
    units.LENGTH_PER_ANGLE: ("mm/rad", "m/rad", "mm/deg"),
    units.ANGLE_PER_LENGTH: ("rad/m", "deg/mm"),
    units.FORCE_PER_TORQUE: ("N/(N·m)", "N/(N·mm)"),
    units.TORQUE_PER_FORCE: ("N·m/N", "N·mm/N"),
}
_IMPERIAL = {
    _IMPULSE: ("lbf·s",),
    _ANGULAR_IMPULSE: ("lbf·in·s",),
    units.LENGTH: ("in", "ft"),
    units.MASS: ("lb", "oz"),
    units.SPEED: ("in/s", "ft/s"),
    units.ACCELERATION: ("in/s²", "ft/s²"),
    units.FORCE: ("lbf", "kip"),
    units.TORQUE: ("lbf·in", "lbf·ft"),
    units.ENERGY: ("ft·lbf",),
    units.POWER: ("hp",),
    units.INERTIA: ("lb·in²", "lb·ft²"),
    units.DENSITY: ("lb/in³", "lb/ft³"),
    units.STRESS: ("ksi", "psi"),
    units.PV: ("psi·ft/min",),
    units.FLOW: ("gal/min",),
    units.STIFFNESS: ("lbf/in",),
    units.DAMPING: ("lbf·s/in",),
    units.TORSION_STIFFNESS: ("lbf·in/deg",),
    units.TORSION_DAMPING: ("lbf·in·s/deg",),
    units.LENGTH_PER_ANGLE: ("in/rad",),
    units.ANGLE_PER_LENGTH: ("rad/in",),
    units.FORCE_PER_TORQUE: ("lbf/(lbf·in)",),
    units.TORQUE_PER_FORCE: ("lbf·in/lbf",),
}
DIMENSIONS = {dimension.si: dimension for dimension in _METRIC}


class UnitSystem(NamedTuple):
    imperial: bool = False
    favourites: tuple[str, ...] = ()
    decimal_mark: str = "."

    def units(self, dimension: Dimension) -> list[str]:
        """All that are usual. The first is the one to show."""
        metric, imperial = _METRIC[dimension], _IMPERIAL.get(dimension, ())
        usual = [*imperial, *metric] if self.imperial else [*metric, *imperial]
        return sorted(usual, key=lambda unit: unit not in self.favourites)

    def shown(self, unit: str) -> tuple[float, str]:
        return _shown_unit(unit, self)


@cache
def _shown_unit(unit: str, system: UnitSystem) -> tuple[float, str]:
    if unit not in DIMENSIONS:
        return 1.0, unit
    sign = system.units(DIMENSIONS[unit])[0]
    return 1 / units.unit_factor(sign, DIMENSIONS[unit], ""), "°" if sign == "deg" else sign


# Where nobody has chosen: SI, but for lengths in millimetres.
DEFAULT = UnitSystem(favourites=("m/s", "m/s²", "kg·m²", "N/m"))
NAMED = {
    "si": UnitSystem(favourites=("m", "m/rad", *DEFAULT.favourites)),
    "mm": UnitSystem(favourites=("N·mm", "N·mm·s", "N·s/mm", "N·mm/deg", "N·mm·s/deg", "N/(N·mm)", "N·mm/N")),
    "us": UnitSystem(imperial=True),
}

_chosen: ContextVar[UnitSystem | None] = ContextVar("unit_system", default=None)
_preferences: list[Callable[[], UnitSystem]] = [lambda: DEFAULT]


def follow(preference: Callable[[], UnitSystem]) -> None:
    """From now on, ask `preference` each time, since the user may change it."""
    _preferences[:] = [preference]
    word_as(current_system)


@contextlib.contextmanager
def shown_in(system: UnitSystem) -> Iterator[None]:
    """Whatever the preference."""
    word_as(current_system)
    token = _chosen.set(system)
    try:
        yield
    finally:
        _chosen.reset(token)


def current_system() -> UnitSystem:
    return _chosen.get() or _preferences[0]()
