"""The unit system and the decimal mark that the user has chosen in FreeCAD."""

import FreeCAD

from ...presentation.unit_systems import NAMED, UnitSystem

# By the numbers that FreeCAD saves in documents and preferences.
_MKS, _US_CUSTOMARY, _IMPERIAL_DECIMAL, _BUILDING_EURO, _BUILDING_US, _CNC, _IMPERIAL_CIVIL, _FEM, _METER = range(1, 10)
_SYSTEMS = {
    _MKS: NAMED["si"],
    _US_CUSTOMARY: NAMED["us"],
    _IMPERIAL_DECIMAL: NAMED["us"],
    _BUILDING_EURO: UnitSystem(favourites=("cm", "m/s", "m/s²")),
    _BUILDING_US: NAMED["us"],
    _CNC: UnitSystem(favourites=("mm/min",)),
    _IMPERIAL_CIVIL: UnitSystem(imperial=True, favourites=("ft", "ft/s", "ft/s²", "lbf·ft", "lb·ft²", "lb/ft³")),
    _FEM: UnitSystem(favourites=("t", "N·mm", "N·s/mm")),
    _METER: NAMED["si"],
}


def _decimal_mark() -> str:
    if not FreeCAD.GuiUp:
        return "."
    from PySide import QtCore  # noqa: PLC0415 - FreeCAD may have been built without it

    return "," if QtCore.QLocale().decimalPoint() == "," else "."


def preferred_system() -> UnitSystem:
    return _SYSTEMS.get(FreeCAD.Units.getSchema(), UnitSystem())._replace(decimal_mark=_decimal_mark())
