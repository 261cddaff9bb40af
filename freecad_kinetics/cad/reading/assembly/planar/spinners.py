"""Pins and rollers that would only spin on their own axes are held, so that they need no driver."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from .....core.equations.scope import Place
from .....core.errors import listing
from .....core.findings import Finding
from .....core.model.joints import Parallel, Pin, Slot
from .....core.vectors import Array
from ....host.geometry import cross3, length
from ...linkage_found import Reading, ReadJoint, ReadLink
from ...solids.pieces import Piece
from .lobes import likely_cams

_BALANCED = 2e-3  # a centre of mass this near an axis, for the body's radius, is on it


class _Spinner(NamedTuple):
    link: ReadLink
    hold: ReadJoint
    drivers: list[str]  # its own joints that are driven


def is_balanced(pieces: list[Piece], point: Array, axis: Array) -> bool:
    volume = sum(piece.volume for piece in pieces)
    if not volume:
        return False
    center = sum(piece.volume * piece.center for piece in pieces) / volume
    spread = sum(np.trace(piece.spread) - axis @ piece.spread @ axis for piece in pieces) / volume
    return bool(length(cross3(center - point, axis)) <= _BALANCED * spread**0.5)


def pivots(link: str, joints: list[ReadJoint]) -> list[Place]:
    """The places at which a link's joints let it turn."""
    return [
        read.joint.at
        for read in joints
        if isinstance(read.joint, Pin) or (isinstance(read.joint, Slot) and read.joint.links[1] == link)
    ]


def _only_spins(reading: Reading, link: ReadLink, joints: list[ReadJoint]) -> bool:
    spots = [complex(*reading.point(place)) for place in pivots(link.name, joints)]
    rollers = [center for name, center in reading.touched if name == link.name]  # a cam turns anything else
    return (
        len(spots) == len(joints) > 0
        and all(spot is not None and abs(spot - spots[0]) <= 1e3 * reading.tolerance for spot in (*spots, *rollers))
        and is_balanced(link.pieces or [], reading.plane.point(spots[0]), reading.plane.normal)
    )


def _leaves_drivers_free(reading: Reading, holds: list[ReadJoint], driven: list[str]) -> bool:
    return reading.mobility(driven, [hold.joint for hold in holds]).surplus == reading.mobility(driven).surplus


def hold_spinners(reading: Reading, joints_of: dict[str, list[ReadJoint]], driven_keys: Collection[str]) -> None:
    """Each is held to the link that its first joint is on, unless the drivers decide how it spins."""
    driven = [
        read.joint.name for read in reading.joints if any(key in driven_keys for key in (read.key, *read.aliases))
    ]
    lobes = likely_cams(reading, joints_of)
    reading.findings += [lobe.finding for lobe in lobes]
    reading.likely_cams = [joints_of[lobe.link][0].joint.name for lobe in lobes]
    free = driven or reading.likely_cams  # a mere likeness must not ask for one more driver than was given
    candidates = []
    for link in reading.links:
        joints = joints_of.get(link.name, [])
        if _only_spins(reading, link, joints) and joints[0].joint.name not in free:
            holder, name = next(end for end in joints[0].joint.links if end != link.name), f"{link.name} spin"
            hold = Parallel(name=name, links=(holder, link.name), at=pivots(link.name, joints)[0])
            own_drivers = [read.joint.name for read in joints if read.joint.name in driven]
            candidates.append(_Spinner(link, ReadJoint(hold, f"{link.key} spin", [name]), own_drivers))
    if len(candidates) == len(reading.links):  # then they are all that there is to drive
        return
    spinners = [spinner for spinner in candidates if not spinner.drivers]
    for spinner in candidates:
        if spinner.drivers and _leaves_drivers_free(reading, [other.hold for other in (*spinners, spinner)], driven):
            spinners.append(spinner)
            reading.findings.append(
                Finding(
                    "held_spinner",
                    f"'{spinner.link.name}' could spin on its own axis, and is held to '{spinner.hold.joint.links[0]}' "
                    f"so that the driver on {listing(spinner.drivers)} has something to push against.",
                    [spinner.link.name],
                )
            )
    reading.joints += [spinner.hold for spinner in spinners]
    idle = [spinner.link for spinner in spinners if not spinner.drivers]
    for link in idle:
        link.spins = True
    _say_which_spin(reading, idle)


def spin_axes(reading: Reading) -> dict[str, complex]:
    """Of the links that are held since they only spin."""
    keys = {f"{link.key} spin": link.name for link in reading.links if link.spins}
    holds = [(read.key, read.joint) for read in reading.joints if read.key in keys]
    return {keys[key]: complex(*reading.point(hold.at)) for key, hold in holds if isinstance(hold, Parallel)}


def release_spinners(reading: Reading, names: Collection[str]) -> None:
    """They get their freedom and their inertia back."""
    released = [link for link in reading.links if link.name in names]
    idle = {link.name for link in reading.links if link.spins}
    for link in released:
        link.spins = False
    holds = {f"{link.key} spin" for link in released}
    reading.joints = [read for read in reading.joints if read.key not in holds]
    reading.findings = [each for each in reading.findings if each.kind != "spinning" or not idle <= {*each.about}]
    _say_which_spin(reading, [link for link in reading.links if link.spins])


def _say_which_spin(reading: Reading, idle: list[ReadLink]) -> None:
    if idle:
        reading.findings.append(
            Finding(
                "spinning",
                f"Only spinning on their own axes, and so needing no driver: {listing(link.name for link in idle)}. "
                "Their mass counts, but not their inertia.",
                [link.name for link in idle],
            )
        )
