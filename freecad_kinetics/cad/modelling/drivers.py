"""The core's drivers: from driver items, from joints that are held still, and from the document's own motions."""

from dataclasses import replace
from typing import NamedTuple

from ...core.datum import Datum
from ...core.equations.mobility import mobility
from ...core.errors import InputError
from ...core.inner import linkage_of, scaled_motion
from ...core.laws.drivers import Driver
from ...core.model.mechanism import Mechanism
from ...formats.mechanism_file.fields import POSITION
from ...formats.units import LENGTH
from ...presentation.datums import choose_datum
from ..objects.lookup import items_of
from ..objects.properties import get
from ..objects.types import Analysis, DriverItem, is_driver
from ..reading.linkage_found import Reading, Reference
from .actuation.efforts import effort_place
from .actuation.points import moving_point
from .resolver import Resolver, blaming
from .sketch_source import driven_parameters


class _Share(NamedTuple):
    """A dimension may measure from another link than the joint does, so several can add up at one joint."""

    item: DriverItem
    slope: float


def drivers_of(analysis: Analysis, resolver: Resolver) -> dict[str, Driver]:
    """By the name of each one's item."""
    parameters, driver_items = driven_parameters(analysis), items_of(analysis, is_driver)
    by_text = {parameters[item.Name].text: item for item in driver_items if item.Name in parameters}
    drivers = {}
    for item in driver_items:
        with blaming(item):
            if item.MovesPoint:
                drivers[item.Name] = _point_driver(item, resolver)
                continue
            if item.Name in parameters:
                joint, slopes = resolver.reading.controls[parameters[item.Name].text]
                resolver.require_kind(item, joint)
                shares = [_Share(by_text[text], slope) for text, slope in slopes.items()]
            else:
                joint, shares = resolver.joint(item), [_Share(item, 1.0)]
            drivers[item.Name] = _driver(item, joint, shares, resolver)
    return drivers


def _driver(item: DriverItem, joint: str, shares: list[_Share], resolver: Resolver) -> Driver:
    def total(prop: str) -> float:
        return sum(share.slope * float(get(share.item, prop)) for share in shares)

    by = effort_place(item, resolver)
    # Its name is on its effort, which must not pass for that of the joint whose motion is given.
    place = joint if by is None else by if isinstance(by, str) else item.Label
    plain = Driver(name=item.Title or place, joint=joint, start=total("Start"), by=by)
    if not any(share.item.Curve.strip() for share in shares):
        return replace(plain, speed=total("Speed"), acceleration=total("Acceleration"))
    if len(shares) > 1:
        raise InputError(
            f"'{item.Label}' has a Curve, but '{joint}' follows more than one dimension. Drive the joints by name."
        )
    motion = scaled_motion(resolver.curve(item, POSITION, joint, is_motion=True), shares[0].slope)
    return replace(plain, motion=motion)


def _point_driver(item: DriverItem, resolver: Resolver) -> Driver:
    if item.Rotary:
        raise InputError(f"'{item.Label}' moves a point, but has units for a rotary joint. Give such as mm/s.")
    link, at = moving_point(item, resolver, "Point")
    motion = resolver.curve(item, LENGTH, None, is_motion=True)
    return Driver(
        name=item.Title or item.Label,
        link=link,
        at=at,
        angle=get(item, "Direction"),
        start=get(item, "Start"),
        speed=0.0 if motion else get(item, "Speed"),
        acceleration=0.0 if motion else get(item, "Acceleration"),
        motion=motion,
        by=effort_place(item, resolver),
    )


def holding_drivers(analysis: Analysis, resolver: Resolver) -> list[Driver]:
    """One that stands still for each joint that is held."""
    held = list(resolver.reading.held)
    for name in resolver.roster.lines(analysis, "Held"):
        held.append(resolver.reading.joint(Reference(name=name), f"'{analysis.Label}': Held").joint.name)
    return [Driver(name=name, joint=name) for name in dict.fromkeys(held)]


def useful_motions(mechanism: Mechanism, motions: list[Driver]) -> list[Driver]:
    """The document's own motions, where the analysis's drivers leave them a freedom."""
    joints, names = {driver.joint for driver in mechanism.drivers}, {driver.name for driver in mechanism.drivers}
    spare = [motion for motion in motions if motion.joint not in joints and motion.name not in names]
    if not spare or not mechanism.drivers:
        return spare
    surplus = mobility(linkage_of(replace(mechanism, drivers=[*mechanism.drivers, *spare]))).surplus
    return [motion for motion in spare if motion.name not in surplus]


def dimension_datums(analysis: Analysis, reading: Reading) -> dict[str, Datum]:
    """By joint. A dimension that alone sets its joint reads as its own value."""
    dimensions = {}
    for parameter in driven_parameters(analysis).values():
        joint, slopes = reading.controls[parameter.text]
        if parameter.kind in ("angle", "length") and len(slopes) == 1:
            value = parameter.read(analysis.Document) * parameter.unit
            basis = f"the value of '{parameter.shown}'"
            measure = "angle" if parameter.kind == "angle" else "dimension"
            dimensions[joint] = Datum(joint, measure, basis, value, 1 / slopes[parameter.text])
    return dimensions


def chosen_datum(analysis: Analysis, mechanism: Mechanism, dimensions: dict[str, Datum]) -> Datum | None:
    """What the analysis shows positions as."""
    what = f"'{analysis.Label}': ModelledPosition"
    return choose_datum(mechanism, analysis.ShowPositions, analysis.ModelledPosition, what, dimensions)
