"""The units that a field offers."""

from ...formats.units import Dimension
from ...presentation.unit_systems import current_system


def offered_units(dimension: Dimension) -> list[str]:
    """The first suits the user's unit system. It never depends on the value, so retyping a number keeps its unit."""
    return current_system().units(dimension)
