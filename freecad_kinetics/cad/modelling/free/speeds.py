"""The speeds that a free motion starts with. An analysis keeps them as lines of JOINT = SPEED."""

from collections.abc import Callable, Mapping

from ....core.errors import InputError
from ....formats import units
from ...objects.properties import to_si
from ...objects.types import Analysis
from ...reading.linkage_found import Reading, Reference
from ..resolver import Resolver, blaming


def speed_line(joint: str, rotary: bool, speed: float) -> str:
    return f"{joint} = {float(speed)!r} {'rad/s' if rotary else 'm/s'}"


def speed_lines(analysis: Analysis, given: Mapping[str, object], reading: Callable[[], Reading]) -> list[str]:
    """A plain number is in SI, so its joint has to be looked up for the unit."""
    what, lines = f"'{analysis.Label}': Speeds", []
    for name, speed in given.items():
        if isinstance(speed, str):
            lines.append(f"{name} = {speed}")
        else:
            rotary = reading().joint(Reference(name=name), what).rotary
            lines.append(speed_line(name, rotary, to_si(speed, units.ANGULAR_SPEED if rotary else units.SPEED, what)))
    return lines


def first_speeds(analysis: Analysis, resolver: Resolver) -> dict[str, float]:
    """In other modes they are kept, but play no part."""
    what, speeds = f"'{analysis.Label}': Speeds", dict[str, float]()
    if analysis.Mode != "free":
        return speeds
    with blaming(analysis):
        for line in filter(str.strip, resolver.roster.lines(analysis, "Speeds")):
            name, _, speed = (part.strip() for part in line.rpartition("="))
            if not name:
                raise InputError(f"{what} has '{line}'. Give a joint and its speed, such as: Hinge = 2 rad/s.")
            read = resolver.reading.joint(Reference(name=name), what)
            if read.joint.name in speeds:
                raise InputError(f"{what} has two for '{name}'. Remove one.")
            dimension = units.ANGULAR_SPEED if read.rotary else units.SPEED
            speeds[read.joint.name] = to_si(speed, dimension, f"{what}: that of '{name}'")
    return speeds
