"""Counterweights against shaking force, and a spring against gravity."""

import cmath
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..equations.linkage import Linkage
from ..equations.scope import Place, Point, number
from ..errors import InputError
from ..model.links import Link
from ..model.loads import Resistance, Spring
from ..model.mechanism import Mechanism
from ..results.actions import motion_of
from ..results.result import Result
from ..vectors import Array
from .drive import chosen_driver, finely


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


def _pivot(linkage: Linkage, link: int) -> tuple[str, complex]:
    """A link's pin nearest the ground."""
    reached = {0}
    while (
        more := {
            end for pair in linkage.pairs if reached & {pair.first, pair.second} for end in (pair.first, pair.second)
        }
        - reached
    ):
        for pair in linkage.pairs:
            if pair.slides == () and link in (pair.first, pair.second) and pair.first + pair.second - link in reached:
                return pair.name, pair.at
        reached |= more
    for pair in linkage.pairs:
        if pair.slides == () and link in (pair.first, pair.second):
            return pair.name, pair.at
    raise InputError(
        f"Link '{linkage.bodies[link].name}' has no pin for a counterweight to turn about. Choose another link."
    )


def balance(mechanism: Mechanism, links: Iterable[str] | Mapping[str, float | None]) -> Balancing:
    """The counterweights on `links` that leave the least RMS shaking force.

    Each sits at a radius from its link's pin nearest the ground. Map a link to its radius to choose it;
    by default it is half the way to the link's farthest joint.
    """
    from scipy.optimize import least_squares  # noqa: PLC0415 - slow to import

    radii = dict(links) if isinstance(links, Mapping) else dict.fromkeys([links] if isinstance(links, str) else links)
    if not radii:
        raise InputError("No link is chosen for a counterweight. Name one or more.")
    mechanism = replace(mechanism, settings=replace(mechanism.settings, mode="dynamic"))
    linkage, before = mechanism._linkage, finely(mechanism)
    motion = motion_of(before)
    shaking = before["shaking_fx"] + 1j * before["shaking_fy"]
    rows = np.isfinite(shaking) & (np.arange(len(shaking)) < max(len(shaking) - 1, 1))
    scale = float(np.abs(shaking[rows]).max())
    if not scale:
        raise InputError("The mechanism has no shaking force to balance. Give its links mass, and its driver a speed.")
    seats, carried, swung = [], [], []
    for name, given in radii.items():
        link = linkage.scope.link(name, "A counterweight")
        pivot, at = _pivot(linkage, link) if link else ("", 0j)
        if not link or np.nanmax(np.abs(motion.whirl(link))) * linkage.size <= 1e-9 * np.nanmax(
            np.abs(motion.rates(link, at).acceleration)
        ):
            raise InputError(
                f"Link '{name}' does not turn, so a counterweight on it would balance nothing. Choose another link."
            )
        reach = max(abs(pair.at - at) for pair in linkage.pairs if link in (pair.first, pair.second)) or 2 * abs(
            linkage.bodies[link].center - at
        )
        radius = (
            (reach or linkage.size) / 2
            if given is None
            else number(given, f"The counterweight's radius on '{name}'", above=0)
        )
        seats.append((name, pivot, at, radius))
        carried.append(motion.rates(link, at).acceleration[rows] / radius / scale)
        swung.append((motion.whirl(link) * motion.turn[link])[rows] / scale)
    # Each unknown is mass times arm, as a complex number. The force is linear in it unless the pin itself moves.
    by_size, by_moment, target = np.array(carried).T, np.array(swung).T, shaking[rows] / scale

    def left_over(parts: Array) -> Array:
        moments = parts.view(complex)
        return np.asarray(target - by_moment @ moments - by_size @ np.abs(moments)).view(float)

    start = np.linalg.lstsq(by_moment, target, rcond=1e-9)[0]
    unit = np.abs(start).max() or 1.0
    moments = unit * least_squares(
        lambda x: left_over(x * unit), (start / unit).view(float), xtol=1e-14, ftol=1e-14, gtol=1e-14
    ).x.view(complex)
    weights = []
    for (name, pivot, at, radius), moment in zip(seats, moments.tolist(), strict=True):
        place = at + cmath.rect(radius, cmath.phase(moment))
        weights.append(
            Counterweight(name, abs(moment) / radius, (place.real, place.imag), pivot, radius, cmath.phase(moment))
        )
    added = {weight.link: weight for weight in weights if weight.mass}
    heavier = [
        with_point_mass(linkage, one, added[one.name].mass, complex(*added[one.name].at)) if one.name in added else one
        for one in mechanism.links
    ]
    return Balancing(before, finely(replace(mechanism, links=heavier)), tuple(weights))


def with_point_mass(linkage: Linkage, link: Link, mass: float, at: complex) -> Link:
    body = linkage.bodies[linkage.scope.links[link.name]]
    total = body.mass + mass
    center = (body.mass * body.center + mass * at) / total
    inertia = body.inertia + body.mass * mass / total * abs(at - body.center) ** 2
    return replace(link, mass=total, center=(center.real, center.imag), inertia=inertia)


def balance_gravity(
    mechanism: Mechanism, links: tuple[str, str], at: tuple[Place, Place], driver: str | None = None
) -> Balancing:
    """The spring between a point on each of two links that leaves a driver the least peak holding effort.

    Holding means at rest at each position: with weight and standing loads, but no inertia, friction or
    resistance. Both results are of that case.
    """
    from scipy.optimize import linprog  # noqa: PLC0415 - slow to import

    def without(item: Any, key: str) -> Any:
        return replace(item, **{key: 0.0}) if hasattr(item, key) else item

    holding = replace(
        mechanism,
        joints=[without(joint, "friction") for joint in mechanism.joints],
        loads=[
            without(load, "damping") for load in mechanism.loads if not (isinstance(load, Resistance) or load.one_way)
        ],
        settings=replace(mechanism.settings, mode="static"),
    )
    name = next(
        name
        for n in range(len(mechanism.loads) + 1)
        if (name := f"balancer{n or ''}") not in {one.name for one in mechanism.loads}
    )
    spring = Spring(name=name, links=links, at=at, free_length=0.0)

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
    effects = (
        np.array([before[column], sprung(stiffness=peak / size**2)[column], sprung(magnitude=-peak / size)[column]])
        / peak
    )
    base, stiff, pushed = effects[:, np.isfinite(effects).all(axis=0)]
    slopes = np.column_stack([stiff - base, pushed - base])
    bound = -np.ones((len(base), 1))
    best = linprog(
        [1e-9, 1e-9, 1], A_ub=np.block([[slopes, bound], [-slopes, bound]]), b_ub=np.concatenate([-base, base])
    ).x
    if best is None or best[2] > 1 - 1e-6:
        raise InputError(
            f"No spring between these points of '{links[0]}' and '{links[1]}' lowers the peak effort. "
            "Choose other points."
        )
    stiffness, push = float(best[0]) * peak / size**2, float(best[1]) * peak / size
    # With no stiffness, the best is a steady push, as a gas strut gives.
    after = sprung(stiffness=stiffness, free_length=push / stiffness) if best[0] > 1e-9 else sprung(magnitude=-push)
    chosen = after.mechanism.loads[-1]
    assert isinstance(chosen, Spring)
    return Balancing(before, after, spring=chosen)
