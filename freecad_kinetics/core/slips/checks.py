"""Runs every check for likely slips on a finished result."""

from collections.abc import Iterator

from ..findings import Finding
from ..kinematics.driver_path import DriverPath
from ..results.result import Result
from .efforts import about_efforts
from .joints import about_joints
from .jolts import about_jolts
from .links import about_links
from .loads import about_loads
from .motions import about_motion_tables
from .settings import about_settings


def about_slips(result: Result, driver_path: DriverPath) -> Iterator[Finding]:
    yield from about_settings(result)
    yield from about_links(result)
    yield from about_joints(result)
    yield from about_loads(result)
    yield from about_efforts(result)
    if driver_path.duration:
        yield from about_motion_tables(result.mechanism)
        if result.mechanism.settings._has_inertia:
            yield from about_jolts(driver_path)
