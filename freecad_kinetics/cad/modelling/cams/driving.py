"""Drivers that were there before a cam was, and that belong on the cam or nowhere."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from ....core.equations.mobility import Mobility, mobility
from ....core.errors import InputError
from ....core.findings import Finding, Remedy
from ....core.inner import is_moving, linkage_of
from ....core.laws.drivers import Driver
from ....core.model.cams.cam import Cam
from ....core.model.cams.profiles import CamEdges, boundary_of
from ....core.model.joints import Joint, Pin
from ....core.model.mechanism import Mechanism
from ...objects.lookup import items_of
from ...objects.types import Analysis, DriverItem, is_driver
from ...reading.linkage_found import Reading


class Misplaced(NamedTuple):
    """A driver that turns a cam only through its follower."""

    item: DriverItem
    cam: Joint
    pin: str


def _state(mechanism: Mechanism, drivers: list[Driver]) -> Mobility:
    return mobility(linkage_of(replace(mechanism, drivers=drivers)))


def _items(analysis: Analysis, mechanism: Mechanism) -> Mapping[str, DriverItem]:
    """By their names in the results, those that simply drive a joint."""
    pairs = zip(mechanism.drivers, items_of(analysis, is_driver), strict=False)
    return {driver.name: item for driver, item in pairs if driver.joint and driver.by is None}


def _goes_round(cam: Joint) -> bool:
    """An open slot in a lever may well be driven by its roller."""
    return not (isinstance(cam, Cam) and isinstance(cam.profile, CamEdges)) or boundary_of(cam.profile).is_closed


def _is_idle_without(cam: Joint, pin: str, mechanism: Mechanism, reading: Reading) -> bool:
    """Whether nothing else turns the pin, such as gears or another cam."""
    others = replace(reading, joints=[read for read in reading.joints if read.joint is not cam])
    try:
        return pin in others.mobility(driver.joint for driver in mechanism.drivers if driver.joint).drivable
    except InputError:  # another cam's lift is given through this one
        return False


def misplaced_drivers(analysis: Analysis, reading: Reading, mechanism: Mechanism) -> Iterator[Misplaced]:
    driven = [driver.joint for driver in mechanism.drivers]
    if reading.controls or not all(driven):  # dimensions and points are driven on purpose
        return
    for cam in (read.joint for read in reading.joints if read.key.startswith("cam ")):
        pins = [read.joint for read in reading.joints if isinstance(read.joint, Pin)]
        pin = next((pin.name for pin in pins if pin.links[1] == cam.links[0]), None)
        if pin is None or pin in driven or cam.name in driven or not _goes_round(cam):
            continue
        if not _is_idle_without(cam, pin, mechanism, reading):
            continue
        for name, item in _items(analysis, mechanism).items():
            moved = [Driver(name=name, joint=pin) if each.name == name else each for each in mechanism.drivers]
            if not _state(mechanism, moved).surplus:
                yield Misplaced(item, cam, pin)
                break


def surplus_guess(analysis: Analysis, mechanism: Mechanism) -> DriverItem | None:
    """One that was only proposed to hold a joint still, which is now moved by the others."""
    items, drivers = _items(analysis, mechanism), list(mechanism.drivers)
    for driver in reversed(drivers):
        if driver.name in items and items[driver.name].IsGuess and not is_moving(driver):
            rest = [other for other in drivers if other is not driver]
            if len(_state(mechanism, rest).surplus) < len(_state(mechanism, drivers).surplus):
                return items[driver.name]
    return None


def about_driven_followers(analysis: Analysis, reading: Reading, mechanism: Mechanism) -> Iterator[Finding]:
    for item, cam, pin in misplaced_drivers(analysis, reading, mechanism):
        text = (
            f"'{item.Label}' moves the follower of '{cam.name}', which has to push '{cam.links[0]}' round. "
            f"Unless that is meant, drive '{pin}' instead."
        )
        no_travel = [Remedy("travel", 0.0)] if analysis.Travel.Value else []  # it was the follower's
        yield Finding("follower_driven", text, [cam.name, pin], [Remedy("drive_instead", pin, item.Label), *no_travel])
