"""How far an analysis's motion goes, and in how many positions."""

from ...core.errors import InputError
from ...core.inner import lead_driver, linkage_of, subject_of
from ...core.laws.drivers import Settings
from ...core.model.mechanism import Mechanism
from ...formats import units
from ..objects.properties import get
from ..objects.types import Analysis


def lets_go(analysis: Analysis) -> bool:
    """Whether a freedom needs no driver."""
    return analysis.Mode in ("free", "rest")


def settings_of(
    analysis: Analysis, mechanism: Mechanism, simulated: tuple[float, int] | None, path_duration: float
) -> Settings:
    """`simulated` is the duration and the positions of the document's own simulation, if that drives."""
    travel, duration = get(analysis, "Travel") or None, get(analysis, "Duration") or None
    driver = lead_driver(mechanism)
    lead = None if driver is None else linkage_of(mechanism).pair(subject_of(driver))
    if travel is not None and lead is not None and lead.rotary != analysis.Rotary:
        wanted = units.ANGLE if lead.rotary else units.LENGTH
        raise InputError(
            f"'{analysis.Label}': Travel is {analysis.Travel.UserString}, but the driver is on '{lead.name}'. "
            f"Give {wanted.name}."
        )
    usual_duration, usual_positions = simulated or (None, Settings().positions)
    if duration is None and travel is None:
        duration = usual_duration
        if path_duration and driver is not None and (duration or driver.motion is None):  # or else its table ends it
            duration = path_duration
    positions = analysis.Positions or usual_positions
    return Settings(positions=positions, duration=duration, travel=travel if lead else None, mode=analysis.Mode)
