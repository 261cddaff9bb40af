"""Finds the real crank angle, cylinder length, stroke or distance of a mechanism's first moving driver."""

import cmath
import math
from collections.abc import Mapping
from typing import NamedTuple

from ..core.datum import Datum
from ..core.equations.linkage import Pair
from ..core.equations.outward import depths
from ..core.errors import listing
from ..core.inner import lead_driver, linkage_of, subject_of
from ..core.laws.drivers import Driver
from ..core.model.joints import Pin, Slider, Slot
from ..core.model.mechanism import Mechanism
from ..core.slips.cylinders import eyes_of
from ..formats import units
from .names import short_name

CHOICES = ("travel", "real", "stroke")
_TO_STATE = "State what the modelled pose reads to change that"


class _Sides(NamedTuple):
    carrier: int  # the link that is nearer to the ground
    rider: int
    sign: float  # of the rider's motion, as the joint's position rises


def choose_datum(
    mechanism: Mechanism, choice: str, stated: str = "", what: str = "", dimensions: Mapping[str, Datum] | None = None
) -> Datum | None:
    """None for the plain travel.

    `stated` is what the modelled pose reads, as typed into `what`. `dimensions` are those that drive, by joint.
    """
    lead = lead_driver(mechanism)
    if choice == "travel" or lead is None:
        return None
    pair = linkage_of(mechanism).pair(subject_of(lead))
    stated = stated.strip()
    datum = (
        dimensions[pair.name] if dimensions and pair.name in dimensions and not stated else _measured(mechanism, pair)
    )
    if choice == "stroke":
        datum = _as_it_turns(datum, lead) if pair.rotary else _stroke(mechanism, pair, datum, bool(stated))
    if not stated:
        return datum
    zero = units.quantity(stated, units.ANGLE if pair.rotary else units.LENGTH, what)
    basis = f"a {datum.measure} that you stated"
    if pair.rotary:
        is_forward = datum.slope * _sides(mechanism, pair).sign > 0
        basis = f"an angle that you stated, which counts {'counter-clockwise' if is_forward else 'clockwise'}"
    return datum._replace(measure=f"stated {datum.measure}", basis=basis, zero=zero, aside=0.0)


def _quoted(mechanism: Mechanism, name: str) -> str:
    return f"'{short_name(mechanism, name)}'"


def _measured(mechanism: Mechanism, pair: Pair) -> Datum:
    joint = next((joint for joint in mechanism.joints if joint.name == pair.name), None)
    if pair.base is not None:
        return Datum(
            pair.name,
            "length",
            f"the length between the eyes of {_quoted(mechanism, pair.name)}",
            abs(pair.at - pair.base),
        )
    if isinstance(joint, Pin):
        return _angle(mechanism, pair)
    if isinstance(joint, Slider) and (eyes := eyes_of(mechanism, joint)) is not None:
        span = (eyes[1] - eyes[0]) / complex(pair.effort.force)
        aside = abs(span.imag) if abs(span.imag) > 1e-9 * abs(span) else 0.0
        basis = f"the length between the eyes of {_quoted(mechanism, pair.name)}"
        return Datum(pair.name, "length", basis, abs(span.real), math.copysign(1, span.real), aside)
    if isinstance(joint, Slider | Slot):
        return _distance(mechanism, pair)
    basis = f"the travel of {_quoted(mechanism, pair.name)}, which has no zero of its own. {_TO_STATE}"
    return Datum(pair.name, "angle" if pair.rotary else "distance", basis, 0.0)


def _depths(mechanism: Mechanism) -> dict[int, int]:
    linkage = linkage_of(mechanism)
    unconnected = dict.fromkeys(range(len(linkage.bodies)), len(linkage.bodies))
    return unconnected | depths(0, [(pair.first, pair.second) for pair in linkage.pairs if pair.is_lower])


def _sides(mechanism: Mechanism, pair: Pair) -> _Sides:
    depth = _depths(mechanism)
    if depth[pair.second] < depth[pair.first]:
        return _Sides(pair.second, pair.first, -1.0)
    return _Sides(pair.first, pair.second, 1.0)


def _pins(mechanism: Mechanism, link: int, but_at: complex | None = None) -> list[Pair]:
    """One for each place, with the link's pins that run in slots."""
    linkage, pins = linkage_of(mechanism), list[Pair]()
    taken = [] if but_at is None else [but_at]
    for joint, pair in zip(mechanism.joints, linkage.pairs, strict=True):
        carriers = (pair.first, pair.second) if isinstance(joint, Pin) else (pair.second,)
        is_new = all(abs(pair.at - place) > 1e-6 * linkage.size for place in taken)
        if isinstance(joint, Pin | Slot) and link in carriers and is_new:
            pins.append(pair)
            taken.append(pair.at)
    return pins


def _within_a_turn(angle: float) -> float:
    """Above -180°, and up to 180° whatever the round-off."""
    angle = math.remainder(angle, math.tau)
    return angle + math.tau if angle < 1e-9 - math.pi else angle


def _angle(mechanism: Mechanism, pivot: Pair) -> Datum:
    carrier, crank, sign = _sides(mechanism, pivot)
    bodies, pins = linkage_of(mechanism).bodies, _pins(mechanism, crank, pivot.at)
    if not pins:
        basis = (
            f"the counter-clockwise angle of {_quoted(mechanism, bodies[crank].name)} from the modelled pose, "
            f"since it has no second pin to measure to. {_TO_STATE}"
        )
        return Datum(pivot.name, "angle", basis, 0.0, sign)
    tip = max(pins, key=lambda pin: round(abs(pin.at - pivot.at), 9))
    line, start = 1 + 0j, "the plane's x axis"
    if carrier and (roots := _pins(mechanism, carrier, pivot.at)):
        depth = _depths(mechanism)
        root = min(roots, key=lambda pin: depth[pin.other_end(carrier)])
        line, start = (
            pivot.at - root.at,
            f"the line from {_quoted(mechanism, root.name)} to {_quoted(mechanism, pivot.name)}",
        )
    elif carrier:
        start = f"a line on {_quoted(mechanism, bodies[carrier].name)} that lies along x as modelled"
    ends = " to ".join(_quoted(mechanism, pin.name) for pin in (pivot, tip))
    basis = f"the angle of the line from {ends}, counter-clockwise from {start}"
    if len(pins) > 1:
        basis += f". Of the pins {listing(short_name(mechanism, pin.name) for pin in pins)}, the farthest was taken"
    return Datum(pivot.name, "angle", basis, _within_a_turn(cmath.phase((tip.at - pivot.at) / line)), sign)


def _distance(mechanism: Mechanism, guide: Pair) -> Datum:
    """As a piston's is given: of its pin from the crank's pivot, along the guide."""
    carrier, rider, sign = _sides(mechanism, guide)
    axis = complex(guide.effort.force)
    origins = [pin for pin in _pins(mechanism, carrier) if pin is not guide]
    if not origins and carrier:
        basis = (
            f"the travel of {_quoted(mechanism, guide.name)}, since its guide has no pin to measure from. {_TO_STATE}"
        )
        return Datum(guide.name, "distance", basis, 0.0, sign)
    mark = min(_pins(mechanism, rider), key=lambda pin: abs(pin.at - guide.at), default=guide)
    origin = min(origins, key=lambda pin: round(abs(((pin.at - mark.at) / axis).imag), 9), default=None)
    along = ((mark.at - (0j if origin is None else origin.at)) / axis).real
    way = -1.0 if along < -1e-9 * linkage_of(mechanism).size else 1.0
    start = "the plane's origin" if origin is None else f"{_quoted(mechanism, origin.name)}"
    basis = f"the distance of {_quoted(mechanism, mark.name)} from {start}, along the guide"
    if len(origins) > 1:
        names = listing(short_name(mechanism, pin.name) for pin in origins)
        basis += f". Of the pins {names}, the nearest to its line was taken"
    return Datum(guide.name, "distance", basis, way * along, way * sign)


def _stroke(mechanism: Mechanism, pair: Pair, real: Datum, is_stated: bool) -> Datum:
    """From the limit where the length or distance is least."""
    measured = _measured(mechanism, pair)
    low, high = pair.limits or (-math.inf, math.inf)
    inmost = low if measured.slope > 0 else high
    if not math.isfinite(inmost) and not is_stated:
        why = f"{_quoted(mechanism, pair.name)} has no limit to tell where its stroke starts"
        return real._replace(basis=f"{real.basis}. {why}: state the stroke of the modelled pose")
    end = "fully in, at its limit" if measured.measure == "length" else "its limit at the near end"
    return Datum(
        pair.name,
        "stroke",
        f"the stroke of {_quoted(mechanism, pair.name)} from {end}",
        -measured.slope * inmost,
        measured.slope,
    )


def _as_it_turns(real: Datum, driver: Driver) -> Datum:
    """An engine's angles rise as it runs, whichever way round that is."""
    if (driver.speed or driver.acceleration) * real.slope >= 0:
        return real
    return real._replace(
        measure=f"reversed {real.measure}",
        basis=f"the negative of {real.basis}",
        zero=-real.zero,
        slope=-real.slope,
    )
