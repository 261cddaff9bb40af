"""Brings a mechanism into a document, as a sketch with its analysis."""

import cmath
import json
import uuid
from dataclasses import replace
from typing import NamedTuple, cast

import FreeCAD

import numpy as np

from ...core.equations.scope import Place, Point, Scope
from ...core.errors import InputError
from ...core.inner import lead_driver, lead_is_rotary, linkage_of
from ...core.laws.drivers import Driver, Handle, Settings, is_automatic
from ...core.model.cams.cam import Cam
from ...core.model.cams.geneva import Geneva
from ...core.model.cams.profiles import CamCircle
from ...core.model.joints import Cylinder, Joint, Parallel, Pin, Slider, Slot
from ...core.model.loads import Force, Load, Spring, Torque, TorsionSpring
from ...core.model.mechanism import Mechanism
from ...core.model.transmissions import Belt, Gear, Rack
from ...core.touching.surface import cam_surface
from ...core.vectors import xy
from ...formats.mechanism_file.fields import POSITION, Context, Dimensions, curve, kinds_of
from ...formats.mechanism_file.writer import inline_text, to_text
from ..host.geometry import Plane
from ..host.types import Document, Sketch
from ..modelling.free.speeds import speed_line
from ..objects.lifecycle import create, transaction
from ..objects.naming import OWN_LENGTH
from ..objects.properties import declared, put
from ..objects.references import store
from ..objects.types import (
    Analysis,
    CylinderItem,
    DriverItem,
    KineticsObject,
    LoadItem,
    has_rotary,
    is_driver,
    is_spring,
)
from ..reading.linkage_found import Names, Reference
from ..reading.sketch.elements import key_of, name_of
from .cam_sketches import cam_frame, draw_cam
from .case_items import add_cases, every_load
from .drafting import Drafter
from .moved_loads import with_moved_loads


class _Carried(NamedTuple):
    link: int
    at: complex


class _Points:
    """Gives each link's copy of a place a name of its own, unless pins keep the copies together."""

    def __init__(self, mechanism: Mechanism) -> None:
        self._scope, self._names = linkage_of(mechanism).scope, Names()
        self.carried: dict[str, _Carried] = {}

    def name(self, link: str, place: Place) -> str:
        index, at = self._scope.links[link], self._scope.place(place, "")
        together = self._scope.pinned_with(index, at, 0.0)
        for name, (carrier, point) in self.carried.items():
            if point == at and carrier in together and (name == place or not isinstance(place, str)):
                return name
        name = self._names.claim(place if isinstance(place, str) else f"{link} point")
        self.carried[name] = _Carried(index, at)
        return name


def import_mechanism(document: Document, mechanism: Mechanism, name: str = "Mechanism") -> Analysis:
    """Draw a mechanism as a sketch in the XY plane, and return a new analysis of it that gives the same results."""
    mechanism = with_moved_loads(mechanism)
    with transaction(document, "Import mechanism"):
        sketch = document.addObject("Sketcher::SketchObject", "Mechanism")
        sketch.Label = name
        drafter, points = Drafter(sketch, mechanism), _Points(mechanism)
        analysis = create(document, "Analysis")
        analysis.Source = sketch
        structure = _with_named_places(mechanism, points)
        vertices = {point: drafter.vertex(*where) for point, where in points.carried.items()}
        _add_settings(analysis, mechanism)
        _add_drivers_and_loads(analysis, sketch, mechanism, drafter)
        add_cases(analysis, mechanism)
        drafter.finish()
        identity = sketch.getGeometryId
        followers = {joint: identity(number) for joint, number in drafter.followers.items()}
        analysis.Declared = json.dumps(
            {
                "mechanism": to_text(structure),
                "points": {point: [identity(number), position] for point, (number, position) in vertices.items()},
                "guides": {joint: identity(number) for joint, number in drafter.guides.items()},
                "lines": {
                    linkage_of(mechanism).bodies[link].name: [identity(n) for n in numbers]
                    for link, numbers in drafter.lines.items()
                },
            }
            | ({"followers": followers} if followers else {})
        )
        _draw_profiles(analysis, mechanism)
    return analysis


def _draw_profiles(analysis: Analysis, mechanism: Mechanism) -> None:
    plane = Plane.of_frame(np.eye(4))
    for joint in mechanism.joints:
        if isinstance(joint, Cam) and not isinstance(joint.profile, CamCircle):
            try:
                surface = cam_surface(mechanism, joint.name)
            except InputError:  # it is undercut, and so has no surface
                continue
            frame = cam_frame(mechanism, joint.name, plane)
            draw_cam(analysis.Document, surface, plane, frame, [analysis.Name, joint.name])


def _as_items(mechanism: Mechanism) -> list[Cylinder]:
    """Its cylinders, which can then be edited. They stay with links that have no other joint, and with a lift."""
    needed = {name for lift in linkage_of(mechanism).scope.lifts.values() for name in (lift.of, lift.lifts)}
    cylinders = [joint for joint in mechanism.joints if isinstance(joint, Cylinder) and joint.name not in needed]
    return cylinders if len(cylinders) < len(mechanism.joints) else []


def _with_named_place(joint: Joint, points: _Points) -> Joint:
    if isinstance(joint, Gear | Belt | Cylinder):
        first, second = map(points.name, joint.links, joint.at)
        return replace(joint, at=(first, second))
    if isinstance(joint, Geneva):
        return replace(joint, at=points.name(joint.links[0], joint.at))
    if isinstance(joint, Cam) and isinstance(joint.profile, CamCircle):
        joint = replace(joint, profile=CamCircle(center=points.name(joint.links[0], joint.profile.center)))
    assert isinstance(joint, Pin | Slider | Slot | Parallel | Rack | Cam)
    return replace(joint, at=points.name(joint.links[1], joint.at))


def _with_named_places(mechanism: Mechanism, points: _Points) -> Mechanism:
    """The links and joints alone."""
    links = [
        replace(
            link,
            points=tuple(points.name(link.name, place) for place in link.points),
            center=None if link.center is None else points.name(link.name, link.center),
            includes=tuple(replace(each, at=points.name(link.name, each.at)) for each in link.includes),
            bars=link.bars and tuple((points.name(link.name, a), points.name(link.name, b)) for a, b in link.bars),
        )
        for link in mechanism.links
    ]
    joints = [_with_named_place(joint, points) for joint in mechanism.joints if joint not in _as_items(mechanism)]
    named: dict[str, Point] = {name: xy(carried.at) for name, carried in points.carried.items()}
    return replace(
        mechanism,
        points=named,
        links=links,
        joints=joints,
        drivers=(),
        loads=(),
        cases=(),
        gravity=(0.0, 0.0),
        settings=Settings(),
    )


def _add_settings(analysis: Analysis, mechanism: Mechanism) -> None:
    settings, (magnitude, angle) = mechanism.settings, cmath.polar(complex(*mechanism.gravity))
    analysis.Rotary = lead_driver(mechanism) is None or bool(lead_is_rotary(mechanism))
    analysis.Positions = 0 if is_automatic(settings.positions) else settings.positions
    analysis.Mode = settings.mode
    pair = linkage_of(mechanism).pair
    analysis.Speeds = [speed_line(joint, pair(joint).rotary, speed) for joint, speed in settings.speeds.items()]
    put(analysis, "Travel", settings.travel or 0.0)
    put(analysis, "Duration", settings.duration or 0.0)
    if not magnitude:
        analysis.Gravity = "none"
        return
    analysis.Gravity = "-y" if abs(angle + cmath.pi / 2) < 1e-12 else "custom"
    put(analysis, "GravityMagnitude", magnitude)
    analysis.GravityDirection = FreeCAD.Vector(*xy(cmath.rect(1, angle)), 0)


def _add_drivers_and_loads(analysis: Analysis, sketch: Sketch, mechanism: Mechanism, drafter: Drafter) -> None:
    linkage = linkage_of(mechanism)
    context = Context(rotary=kinds_of(mechanism))

    def add(kind: str, source: Driver | Load) -> DriverItem | LoadItem:
        item = cast(DriverItem | LoadItem, create(analysis.Document, kind, analysis))
        item.Label = item.Title = source.name
        context.joint = getattr(source, "joint", None) or None
        if context.joint is not None:
            assert has_rotary(item)
            item.Rotary = linkage.pair(context.joint).rotary
            store(item, Reference(sketch, "", context.joint))
        elif is_driver(item):
            item.Rotary, context.joint = False, source.name
        for key, value in vars(source).items():
            name = "Direction" if key == "angle" and is_driver(item) else key.title().replace("_", "")
            if name in declared(item) and isinstance(value, int | float):
                put(item, name, value)
        return item

    def set_curve(item: DriverItem | LoadItem, value: object, dimensions: Dimensions | None) -> None:
        if dimensions is not None and value is not None and not isinstance(value, int | float):
            keys = curve(dimensions).write(value, context)
            if is_spring(item) and keys.get("of") == item.Title and item.Title not in linkage.scope.joints:
                keys["of"] = OWN_LENGTH
            item.Curve = inline_text(keys)

    def attach(item: KineticsObject, suffix: str, link: str, place: Place | None) -> None:
        picked = Reference(sketch, "", link)
        if place is not None:
            vertex = drafter.vertex(linkage.scope.links[link], linkage.scope.place(place, ""))
            picked = Reference(sketch, "", name_of(sketch, *vertex), key_of(sketch, *vertex))
        store(item, picked, suffix)
        setattr(item, f"Link{suffix}", link)

    for cylinder in _as_items(mechanism):
        made = _cylinder_item(analysis, cylinder, linkage.scope)
        for suffix, link, eye in zip(("", "2"), cylinder.links, cylinder.at, strict=True):
            attach(made, suffix, link, eye)
        if cylinder.restitution and cylinder.limits:
            stop = create(analysis.Document, "Stop", analysis)
            store(stop, Reference(sketch, "", cylinder.name))
            put(stop, "Rotary", False)
            put(stop, "Restitution", cylinder.restitution)
    for driver in mechanism.drivers:
        driving = cast(DriverItem, add("Driver", driver))
        set_curve(driving, driver.motion, POSITION)
        if driver.link is not None:
            driving.MovesPoint = True
            attach(driving, "Point", driver.link, driver.at)
        if isinstance(by := driver.by, Handle):
            driving.HasHandle, driving.FollowsLink = True, by.follows_link
            put(driving, "Angle", by.angle)
            attach(driving, "Handle", by.link, by.at)
        elif by is not None:
            driving.By = [by] if isinstance(by, str) else list(by)
    for load in every_load(mechanism):
        context.rotary.setdefault(load.name, False)  # a spring's curve may go by its own length
        item = cast(LoadItem, add(type(load).__name__, load))
        set_curve(item, load.magnitude, declared(item)["Magnitude"].dimension)
        if load.one_way is not None:
            item.OneWayJoint, sign = load.one_way
            item.OneWay = "forward" if sign > 0 else "backward"
        for suffix, (link, place) in zip(("", "2"), _places(load), strict=False):
            attach(item, suffix, link, place)


def _cylinder_item(analysis: Analysis, cylinder: Cylinder, scope: Scope) -> CylinderItem:
    item = cast(CylinderItem, create(analysis.Document, "Cylinder", analysis))
    item.Label = item.Title = cylinder.name
    item.Identity = uuid.uuid4().hex
    base, end = scope.two_places(cylinder.at, "")
    lengths = [abs(end - base) + limit for limit in cylinder.limits or ()]
    sizes = zip(("Bore", "Rod", "LeastLength", "GreatestLength"), (cylinder.bore, cylinder.rod, *lengths), strict=False)
    for name, size in sizes:
        if 0 < size < cmath.inf:
            put(item, name, size)
    return item


def _places(load: Load) -> list[tuple[str, Place | None]]:
    """Each link that it acts on, and the point if it has one."""
    if isinstance(load, Force | Torque):
        return [(load.link, load.at)]
    if isinstance(load, Spring):
        return list(zip(load.links, load.at, strict=True))
    if isinstance(load, TorsionSpring):
        return [(link, None) for link in load.links]
    return []
