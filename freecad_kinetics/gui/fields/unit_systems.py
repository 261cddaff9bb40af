"""The units that a field offers, and the one that it starts with in each of FreeCAD's unit systems."""

import FreeCAD

from ...formats import units
from ...formats.units import Dimension

# By the numbers that FreeCAD saves in documents and preferences.
_MKS, _US_CUSTOMARY, _IMPERIAL_DECIMAL, _BUILDING_EURO, _BUILDING_US, _CNC, _IMPERIAL_CIVIL, _FEM, _METER = range(1, 10)
_IMPERIAL_SYSTEMS = (_US_CUSTOMARY, _IMPERIAL_DECIMAL, _BUILDING_US, _IMPERIAL_CIVIL)

_METRIC = {
    units.LENGTH: ("mm", "cm", "m"),
    units.MASS: ("kg", "g", "t"),
    units.TIME: ("s", "ms", "min"),
    units.ANGLE: ("deg", "rad", "rev"),
    units.SPEED: ("mm/s", "m/s", "mm/min"),
    units.ANGULAR_SPEED: ("rpm", "rad/s", "deg/s"),
    units.ACCELERATION: ("mm/s²", "m/s²"),
    units.ANGULAR_ACCELERATION: ("rad/s²", "deg/s²"),
    units.FORCE: ("N", "kN"),
    units.TORQUE: ("N·m", "N·mm"),
    units.INERTIA: ("kg·mm²", "kg·m²"),
    units.DENSITY: ("kg/m³", "g/cm³"),
    units.STRESS: ("MPa", "GPa"),
    units.STIFFNESS: ("N/mm", "N/m"),
    units.DAMPING: ("N·s/m", "N·s/mm"),
    units.TORSION_STIFFNESS: ("N·m/rad", "N·mm/deg"),
    units.TORSION_DAMPING: ("N·m·s/rad", "N·mm·s/deg"),
}
_IMPERIAL = {
    units.LENGTH: ("in", "ft"),
    units.MASS: ("lb", "oz"),
    units.SPEED: ("in/s", "ft/s"),
    units.ACCELERATION: ("in/s²", "ft/s²"),
    units.FORCE: ("lbf", "kip"),
    units.TORQUE: ("lbf·in", "lbf·ft"),
    units.INERTIA: ("lb·in²", "lb·ft²"),
    units.DENSITY: ("lb/in³", "lb/ft³"),
    units.STRESS: ("ksi", "psi"),
    units.STIFFNESS: ("lbf/in",),
    units.DAMPING: ("lbf·s/in",),
    units.TORSION_STIFFNESS: ("lbf·in/deg",),
    units.TORSION_DAMPING: ("lbf·in·s/deg",),
}
_FAVOURITES = {
    _MKS: ("m", "m/s", "m/s²", "kg·m²", "N/m"),
    _BUILDING_EURO: ("cm", "m/s", "m/s²"),
    _CNC: ("mm/min",),
    _IMPERIAL_CIVIL: ("ft", "ft/s", "ft/s²", "lbf·ft", "lb·ft²", "lb/ft³"),
    _FEM: ("t", "N·mm", "N·s/mm"),
    _METER: ("m", "m/s", "m/s²", "kg·m²", "N/m"),
}


def offered_units(dimension: Dimension) -> list[str]:
    """The first suits the user's unit system. It never depends on the value, so retyping a number keeps its unit."""
    system = FreeCAD.Units.getSchema()
    metric, imperial = _METRIC[dimension], _IMPERIAL.get(dimension, ())
    offered = [*imperial, *metric] if system in _IMPERIAL_SYSTEMS else [*metric, *imperial]
    return sorted(offered, key=lambda unit: unit not in _FAVOURITES.get(system, ()))
