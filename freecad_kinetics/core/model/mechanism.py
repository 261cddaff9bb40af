"""The mechanism: immutable, in SI, and checked once when it is built."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..equations.contacts import FlatContact
from ..equations.linkage import Body, Drive, Linkage, Pair, Typed
from ..equations.scope import GROUND, Point, Scope, checked, coordinates, frozen, number, numbered
from ..errors import InputError, refusal
from ..exact.adjusting import LOOSEST, NOISE, Exact, about_exact, made_exact
from ..exact.figure import drawing_of
from ..laws.drivers import Driver, Settings
from ..limits import MAX_JOINTS, MAX_LINKS
from .cams.cam import Cam
from .cams.geneva import Geneva
from .cams.lifts import is_lifting, lifting_pairs
from .cases.load_case import LoadCase
from .joints import Cylinder, Joint, Pin, Slider, Slot
from .links import Link, about_shapes
from .loads import Load, Resistance, Spring
from .points.named import Points

_DEFAULT_TOLERANCE = 5e-11  # of the size: covers coordinates typed with twelve digits

_HOLDING = (Pin, Slider, Slot)
_SWIVELLING = (Cylinder, Cam, Geneva)


@dataclass(frozen=True, kw_only=True)
class Mechanism:
    """A planar mechanism as drawn: that pose picks the assembly branch and is the zero of every joint.

    The link "ground" always exists. `gravity` is an acceleration (x, y). `tolerance` is the step
    that the points are rounded to: special lengths that such rounding could have hidden, as those of a
    parallelogram, are made exact for the analysis. `points` stay as typed.
    A point may be given as `Dimensioned`: `points` then has its coordinates, and remembers its dimensions.
    `cases` are named differences from it, which `analyze_cases` compares and `analyze` leaves aside.
    To vary a mechanism, use `dataclasses.replace`.
    """

    points: Mapping[str, Any] = field(default_factory=dict)
    links: Sequence[Link]
    joints: Sequence[Joint]
    drivers: Sequence[Driver] = ()
    loads: Sequence[Load] = ()
    gravity: Point = (0.0, 0.0)
    settings: Settings = field(default_factory=Settings)
    tolerance: float = 0.0
    cases: Sequence[LoadCase] = ()
    # What people read for a link's or a joint's name. It is an argument only so that `replace` keeps it.
    _short_names: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    # The joints, springs and points whose ratios a document keeps in its results. An argument for the same reason.
    _asked_ratios: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _linkage: Linkage = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", Points(self.points))
        object.__setattr__(self, "gravity", frozen(self.gravity))
        for key, kind in (("links", Link), ("joints", Joint), ("drivers", Driver), ("loads", Load)):
            object.__setattr__(self, key, _all_of(kind, getattr(self, key), key))
        object.__setattr__(self, "cases", _all_of(LoadCase, self.cases, "cases"))
        numbered("load case", [case.name for case in self.cases])
        coordinates(self.gravity, "Gravity")
        object.__setattr__(self, "_linkage", _compile(self))

    @property
    def _points(self) -> Points:
        assert isinstance(self.points, Points)
        return self.points

    @property
    def _lead(self) -> Driver | None:
        """The first driver that moves, which a travel is measured on."""
        for driver in self.drivers:
            if driver._moves:
                return driver
        return None

    @property
    def _lead_is_rotary(self) -> bool | None:
        return None if (lead := self._lead) is None else self._linkage.pair(lead._subject).rotary


def _all_of(kind: type, items: Any, key: str) -> tuple[Any, ...]:
    listed = tuple(items)
    for item in listed:
        if not isinstance(item, kind):
            raise InputError(f"The mechanism's {key} hold {item!r}. Give {kind.__name__.lower()} objects only.")
    return listed


def _compile(mechanism: Mechanism) -> Linkage:
    tolerance = number(mechanism.tolerance, "Tolerance", least=0)
    linkage = _linkage(mechanism, mechanism.joints, tolerance, {})
    given = tolerance / linkage.size
    if given <= linkage.tolerance or not any(pair.reactions for pair in linkage.pairs):
        return linkage
    exact = made_exact(drawing_of(linkage.typed, linkage.scope.links), tolerance, with_redundancy=given > NOISE)
    # Where a loop could not be judged, the solver's own thresholds are opened, as far as they can be.
    allowed = given if given <= LOOSEST and not exact.is_complete else min(given, NOISE)
    adjusted = _adjusted(mechanism, linkage, exact) if exact.places or exact.turns else linkage
    return replace(
        adjusted,
        tolerance=max(allowed, linkage.tolerance),
        typed=linkage.typed,
        findings=(*about_exact(exact, tolerance), *adjusted.findings),
    )


def _adjusted(mechanism: Mechanism, typed: Linkage, exact: Exact) -> Linkage:
    joints = [
        replace(joint, angle=joint.angle + exact.turns[joint.name])
        if isinstance(joint, Slider | Slot) and joint.name in exact.turns
        else joint
        for joint in mechanism.joints
    ]
    linkage = _linkage(mechanism, joints, typed.scope.tolerance, exact.places)
    # A rack keeps its direction and its pinion's radius, wherever the centre has gone.
    pairs = [
        replace(old, at=new.at) if len(old.slides or ()) == 2 and not old.contact else new
        for old, new in zip(typed.pairs, linkage.pairs, strict=True)
    ]
    kept = dict(zip(linkage.pairs, pairs, strict=True))
    drives = (
        drive._replace(pair=kept.get(drive.pair, drive.pair), by=tuple(kept.get(pair, pair) for pair in drive.by))
        for drive in linkage.drives
    )
    return replace(linkage, pairs=tuple(pairs), drives=tuple(drives))


def _linkage(
    mechanism: Mechanism, joints: Sequence[Joint], tolerance: float, exact: Mapping[complex, complex]
) -> Linkage:
    moving = [link for link in mechanism.links if link.name != GROUND]
    if not moving:
        raise refusal("nothing_can_move", "The mechanism has no moving link. Add one, with a joint to the ground.")
    for kind, count, most in (("links", len(moving), MAX_LINKS), ("joints", len(joints), MAX_JOINTS)):
        if count > most:
            raise InputError(f"The mechanism has {count:,} {kind}, and the limit is {most:,}. Split it.")
    swivels = sum([isinstance(joint, _SWIVELLING) for joint in joints])
    names = [link.name for link in moving], [joint.name for joint in joints]
    scope = Scope(mechanism.points, *names, tolerance, exact, swivels)
    bodies = {link.name: checked(link.name, link._body, scope) for link in mechanism.links}
    bodies.pop(GROUND, None)
    # Gears, belts, racks and cams go last, since they look among the others for what holds their links.
    in_order = sorted(joints, key=lambda joint: not isinstance(joint, _HOLDING))
    lifting = {joint.name: joint for joint in joints if swivels and is_lifting(joint)}
    by_name = {joint.name: checked(joint.name, joint._pair, scope) for joint in in_order if joint.name not in lifting}
    if not any(0 in (pair.first, pair.second) for pair in by_name.values()):
        raise refusal(
            "not_grounded", f"No joint holds the mechanism to the ground. Put '{GROUND}' among the links of a joint."
        )
    all_bodies = (Body(GROUND, 0.0, 0j, 0.0), *bodies.values())
    if lifting:
        by_name |= _lifting_pairs(mechanism, list(lifting.values()), scope, all_bodies, tuple(by_name.values()))
    pairs = tuple(by_name[joint.name] for joint in joints)
    contacts = tuple(pair for pair in pairs if pair.contact) if swivels else ()
    for name in mechanism.settings.speeds:
        scope.joint(name, "Analysis: speeds")
    numbered("load", [load.name for load in mechanism.loads])
    for load in mechanism.loads:
        checked(load.name, load._check, scope)
    for joint in joints:
        if getattr(joint, "bore", 0) or isinstance(joint, Cylinder):
            _require_own_length(joint.name, mechanism.loads)
    drives = _drives(mechanism.drivers, scope, pairs)
    for pair in contacts:
        _require_no_effort_along_face(pair, drives, mechanism.loads)
    of_drivers = [pair for drive in drives for pair in (drive.pair, *drive.by) if not pair.reactions]
    loose = tuple(dict.fromkeys([pair for pair in pairs if not pair.reactions] + of_drivers))
    ends = [pair.point_on(link) for pair in loose for link in (pair.first, pair.second)]
    size = _size([pair.at for pair in pairs] + ends, bodies.values())
    round_off = 4 * sys.float_info.epsilon * (1 + max(abs(pair.at) for pair in pairs) / size)
    outlines = tuple(
        (scope.links[link.name], tuple(scope.place(point, "") for point in link.points))
        for link in moving
        if len(link.points) > 2
    )
    held = tuple(driver.joint for driver in mechanism.drivers if driver.joint and not (driver._moves or driver.start))
    return Linkage(
        scope,
        all_bodies,
        pairs,
        drives,
        size,
        round_off,
        max(_DEFAULT_TOLERANCE, 4 * round_off),
        Typed(pairs, outlines, held, size, mechanism._points.unrounded(tolerance)),
        (*about_shapes(moving, scope), *scope.findings),
        loose,
        contacts,
    )


def _lifting_pairs(
    mechanism: Mechanism, cams: Sequence[Cam], scope: Scope, bodies: tuple[Body, ...], others: tuple[Pair, ...]
) -> dict[str, Pair]:
    """Of the cams that are made from their lifts, which takes all the other joints."""
    ends = [checked(cam.name, cam._tip, scope).at for cam in cams]
    size = _size([pair.at for pair in others] + ends, bodies)
    round_off = 4 * sys.float_info.epsilon * (1 + max(abs(pair.at) for pair in others) / size)
    typed = Typed(others, (), (), size, frozenset())
    bare = Linkage(scope, bodies, others, (), size, round_off, max(_DEFAULT_TOLERANCE, 4 * round_off), typed, ())
    return lifting_pairs(cams, bare, [driver.joint for driver in mechanism.drivers])


def _require_no_effort_along_face(pair: Pair, drives: Iterable[Drive], loads: Sequence[Load]) -> None:
    """No force does work on where a cam touches a flat face."""
    users = [drive.name for drive in drives if pair in (drive.pair, *drive.by)]
    users += [load.name for load in loads if isinstance(load, Resistance) and load.joint == pair.name]
    if users and isinstance(pair.contact, FlatContact):
        text = f"'{users[0]}' cannot act at '{pair.name}', where a flat face touches a cam. Put it at another joint."
        raise refusal("bad_input", text, [users[0], pair.name])


def _require_own_length(cylinder: str, loads: Sequence[Load]) -> None:
    if any(isinstance(load, Spring) and load.name == cylinder for load in loads):
        text = f"A spring and a cylinder are both named '{cylinder}', and each has a length. Rename one."
        raise refusal("bad_input", text, [cylinder])


def _drives(drivers: Sequence[Driver], scope: Scope, pairs: Sequence[Pair]) -> tuple[Drive, ...]:
    numbered("driver", [driver.name for driver in drivers])
    drives: dict[Pair, Drive] = {}
    for driver in drivers:
        pair = checked(driver.name, partial(driver._pair, pairs=pairs), scope)
        if pair in drives:
            first = drives[pair].name
            text = f"Drivers '{first}' and '{driver.name}' both drive '{driver.joint}'. Remove one."
            raise refusal("surplus_driver", text, [first, driver.name])
        by = () if driver.by is None else checked(driver.name, partial(driver._actuators, pairs=pairs), scope)
        drives[pair] = Drive(driver.name, pair, scope.new_coordinate(), by)
    if any(drive.by for drive in drives.values()):
        _require_own_actuators(drives.values())
    return tuple(drives.values())


def _require_own_actuators(drives: Iterable[Drive]) -> None:
    users: dict[Pair, str] = {}
    for drive in drives:
        for pair in drive.actuators:
            if (first := users.setdefault(pair, drive.name)) != drive.name:
                text = (
                    f"The efforts of drivers '{first}' and '{drive.name}' both act at '{pair.name}', where they "
                    "cannot be told apart. Put one at another joint."
                )
                raise refusal("surplus_driver", text, [first, drive.name])


def _size(joints: list[complex], bodies: Iterable[Body]) -> float:
    """The radius that holds the joints about their mean; or if they are all at one place, the reach of the masses."""
    middle = sum(joints) / len(joints)
    radius = max([abs(joint - middle) for joint in joints])
    reach = max([abs(body.center - middle) + _gyration_radius(body) for body in bodies])
    noise = 1e-9 * (abs(middle) + reach + 1)
    if radius > noise:
        return radius
    return reach if reach > noise else 1.0


def _gyration_radius(body: Body) -> float:
    return (body.inertia / body.mass) ** 0.5 if body.mass else 0.0
