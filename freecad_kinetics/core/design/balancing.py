"""Counterweights against shaking force, and a spring against gravity."""

import cmath
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..equations.linkage import Linkage, Pair
from ..equations.motion import Motion
from ..equations.outward import depths
from ..equations.scope import Place, Point, number
from ..errors import InputError, listing, refusal
from ..findings import Finding
from ..model.links import Link, PointMass
from ..model.loads import Resistance, Spring
from ..model.mechanism import Mechanism
from ..results.actions import motion_of
from ..results.contacts import cams_of
from ..results.result import Result
from ..vectors import Array, Rows, xy
from .drive import chosen_driver, finely, over_whole_cycles, require_all_driven

_BALANCED = 1e-9  # of the inertia forces that cancel: a smaller shaking force is round-off
_KEPT = 0.1  # of the force on a cam, which a spring has to leave
_GENTLE = 1e-5  # of the load: a trial spring that lifts no follower off its cam


@dataclass(frozen=True)
class Counterweight:
    """A point mass on `link`, at `at` as drawn: `radius` from the pin `pivot`, at `angle` from +x."""

    link: str
    mass: float
    at: Point
    pivot: str
    radius: float
    angle: float


@dataclass(frozen=True, eq=False)
class Balancing:
    """`after.mechanism` has the `counterweights` or the `spring`, and `before.mechanism` is the same without."""

    before: Result
    after: Result
    counterweights: tuple[Counterweight, ...] = ()
    spring: Spring | None = None


class _Seat(NamedTuple):
    """Where a counterweight may go: on a circle about a pin of its link."""

    link: int
    pivot: Pair
    radius: float


def _pivot(linkage: Linkage, link: int) -> Pair:
    """A link's pin nearest the ground."""
    pins = [pair for pair in linkage.pairs if pair.slides == () and link in (pair.first, pair.second)]
    if not pins:
        name = linkage.bodies[link].name
        text = f"Link '{name}' has no pin for a counterweight to turn about. Choose another link."
        raise refusal("bad_input", text, [name])
    depth = depths(0, [(pair.first, pair.second) for pair in linkage.pairs])
    return min(pins, key=lambda pin: depth.get(pin.other_end(link), len(linkage.bodies)))


def _seat(motion: Motion, name: str, radius: float | None) -> _Seat:
    linkage = motion.linkage
    link = linkage.scope.link(name, "A counterweight")
    pivot = _pivot(linkage, link) if link else None
    if pivot is None or _only_translates(motion, link, pivot.at):
        text = f"Link '{name}' does not turn, so a counterweight on it would balance nothing. Choose another link."
        raise refusal("bad_input", text, [name])
    if radius is not None:
        return _Seat(link, pivot, number(radius, f"The counterweight's radius on '{name}'", above=0))
    farthest_joint = max(abs(pair.at - pivot.at) for pair in linkage.pairs if link in (pair.first, pair.second))
    reach = farthest_joint or 2 * abs(linkage.bodies[link].center - pivot.at) or linkage.size
    return _Seat(link, pivot, reach / 2)


def _only_translates(motion: Motion, link: int, at: complex) -> bool:
    swinging = np.nanmax(np.abs(motion.whirl(link))) * motion.linkage.size
    return bool(swinging <= 1e-9 * np.nanmax(np.abs(motion.rates(link, at).acceleration)))


def _best_moments(by_size: Rows, by_moment: Rows, target: Rows) -> list[complex]:
    """Each is mass times arm, as a complex number. The force is linear in it unless the pin itself moves."""
    from scipy.optimize import least_squares  # noqa: PLC0415 - slow to import

    start = np.linalg.lstsq(by_moment, target, rcond=1e-9)[0]
    unit = np.abs(start).max() or 1.0

    def left_over(parts: Array) -> Array:
        moments = (parts * unit).view(complex)
        return np.asarray(target - by_moment @ moments - by_size @ np.abs(moments)).view(float)

    best = least_squares(left_over, (start / unit).view(float), xtol=1e-14, ftol=1e-14, gtol=1e-14)
    return [complex(moment) for moment in unit * best.x.view(complex)]


def balance(mechanism: Mechanism, links: Iterable[str] | Mapping[str, float | None]) -> Balancing:
    """The counterweights on `links` that leave the least RMS shaking force.

    Each sits at a radius from its link's pin nearest the ground. Map a link to its radius to choose it;
    by default it is half the way to the link's farthest joint.
    """
    names = [links] if isinstance(links, str) else links
    radii = dict(names) if isinstance(names, Mapping) else dict.fromkeys(names)
    if not radii:
        raise InputError("No link is chosen for a counterweight. Name one or more.")
    require_all_driven(mechanism, "Counterweights are found for a given motion, and would change one that is let go.")
    mechanism = replace(mechanism, settings=replace(mechanism.settings, mode="dynamic", speeds={}))
    linkage, before = mechanism._linkage, finely(mechanism)
    motion = motion_of(before)
    shaking = before["shaking_fx"] + 1j * before["shaking_fy"]
    rows = np.isfinite(shaking) & (np.arange(len(shaking)) < max(len(shaking) - 1, 1))
    scale = float(np.abs(shaking[rows]).max())
    if not scale:
        raise InputError("The mechanism has no shaking force to balance. Give its links mass, and its driver a speed.")
    whirling = sum(
        body.mass
        * np.nanmax(np.abs(motion.rates(link, body.center).acceleration) + np.abs(motion.whirl(link)) * linkage.size)
        for link, body in linkage.moving_bodies
    )
    is_balanced = scale <= _BALANCED * whirling
    seats = {name: _seat(motion, name, radius) for name, radius in radii.items()}
    carried, swung = [], []
    for link, pivot, radius in seats.values():
        carried.append(motion.rates(link, pivot.at).acceleration[rows] / radius / scale)
        swung.append((motion.whirl(link) * motion.turn[link])[rows] / scale)
    moments = _best_moments(np.array(carried).T, np.array(swung).T, shaking[rows] / scale)
    if is_balanced:
        moments = [0j] * len(seats)
    weights = []
    for (name, seat), moment in zip(seats.items(), moments, strict=True):
        angle = cmath.phase(moment)
        place = seat.pivot.at + cmath.rect(seat.radius, angle)
        weights.append(Counterweight(name, abs(moment) / seat.radius, xy(place), seat.pivot.name, seat.radius, angle))
    added = {weight.link: weight for weight in weights if weight.mass}
    heavier = [
        with_point_mass(linkage, link, added[link.name].mass, added[link.name].at) if link.name in added else link
        for link in mechanism.links
    ]
    after = over_whole_cycles(finely(replace(mechanism, links=heavier)), "the counterweights are the best")
    return Balancing(before, after, tuple(weights))


def with_point_mass(linkage: Linkage, link: Link, mass: float, place: Point) -> Link:
    at = complex(*place)
    body = linkage.bodies[linkage.scope.links[link.name]]
    total = body.mass + mass
    center = (body.mass * body.center + mass * at) / total
    inertia = body.inertia + body.mass * mass / total * abs(at - body.center) ** 2
    includes = (*link.includes, PointMass(mass=mass, at=place))
    return replace(link, mass=total, center=xy(center), inertia=inertia, includes=includes)


def _holding(mechanism: Mechanism) -> Mechanism:
    def without(item: Any, key: str) -> Any:
        return replace(item, **{key: 0.0}) if hasattr(item, key) else item

    standing = [load for load in mechanism.loads if not (isinstance(load, Resistance) or load.one_way)]
    return replace(
        mechanism,
        joints=[without(joint, "friction") for joint in mechanism.joints],
        loads=[without(load, "damping") for load in standing],
        settings=replace(mechanism.settings, mode="static", speeds={}),
    )


def _spring_name(mechanism: Mechanism) -> str:
    taken = {load.name for load in mechanism.loads}
    name, count = "balancer", 0
    while name in taken:
        count += 1
        name = f"balancer{count}"
    return name


def balance_gravity(
    mechanism: Mechanism, links: tuple[str, str], at: tuple[Place, Place], driver: str | None = None
) -> Balancing:
    """The spring between a point on each of two links that leaves a driver the least peak holding effort.

    Holding means at rest at each position: with weight and standing loads, but no inertia, friction or
    resistance. Both results are of that case. The spring leaves a cam at least a tenth of its contact force.
    """
    from scipy.optimize import linprog  # noqa: PLC0415 - slow to import

    require_all_driven(mechanism, "A spring is found for the effort that holds each position, so that needs a driver.")
    holding = _holding(mechanism)
    spring = Spring(name=_spring_name(mechanism), links=links, at=at, free_length=0.0)

    def sprung(**values: Any) -> Result:
        return finely(replace(holding, loads=[*holding.loads, replace(spring, **values)]))

    before = finely(holding)
    column = f"{mechanism.drivers[chosen_driver(mechanism, driver)].name}.effort"
    peak, size = float(np.nanmax(np.abs(before[column]))), mechanism._linkage.size
    if not peak:
        raise InputError(
            "There is no holding effort to balance. Give the links mass, and the mechanism gravity in its plane."
        )
    # The effort is linear in the stiffness k and in k times the free length, so the least peak is a linear programme.
    cams = [pair.name for pair, contact in cams_of(mechanism._linkage) if not contact.holds_both_ways]
    trial = _GENTLE if cams else 1.0
    runs = before, sprung(stiffness=trial * peak / size**2), sprung(magnitude=-trial * peak / size)

    def linear(name: str, unit: float) -> tuple[Array, Array]:
        effects = np.array([run[name] for run in runs]) / unit
        base, stiff, pushed = effects[:, np.isfinite(effects).all(axis=0)]
        return base, np.column_stack([stiff - base, pushed - base]) / trial

    base, slopes = linear(column, peak)
    bound = -np.ones((len(base), 1))
    limits = [(np.hstack([slopes, bound]), -base), (np.hstack([-slopes, bound]), base)]
    for cam in cams:
        base, slopes = linear(f"{cam}.normal_force", peak / size)
        limits.append((np.column_stack([-slopes, 0 * base]), (1 - _KEPT) * base))
    matrix, most = (np.concatenate(parts) for parts in zip(*limits, strict=True))
    best = linprog([1e-9, 1e-9, 1], A_ub=matrix, b_ub=most).x
    # In units of the peak as it was: the stiffness, the push at no length, and the peak that is left.
    stiffness_share, push_share, peak_share = (0.0, 0.0, 1.0) if best is None else map(float, best)
    if peak_share > 1 - 1e-6:
        raise refusal(
            "bad_input",
            f"No spring between these points of '{links[0]}' and '{links[1]}' lowers the peak effort. "
            "Choose other points.",
            links,
        )
    stiffness, push = stiffness_share * peak / size**2, push_share * peak / size
    if stiffness_share > 1e-9:
        after = sprung(stiffness=stiffness, free_length=push / stiffness)
    else:  # the best is a steady push, as a gas strut gives
        after = sprung(magnitude=-push)
    chosen = after.mechanism.loads[-1]
    assert isinstance(chosen, Spring)
    if cams:
        text = (
            f"The spring leaves {listing(cams)} at least {_KEPT:.0%} of the contact force, at rest. "
            "Analyse the mechanism with it at its speed, to see whether the follower stays on."
        )
        after = after._with_findings([Finding("kept_contact", text, cams)])
    return Balancing(before, after, spring=chosen)
