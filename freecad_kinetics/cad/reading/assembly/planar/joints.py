"""Turns the ties between bodies into the core's joints, with their limits, and gears and racks with them."""

import cmath
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .....core.equations.outward import depths
from .....core.equations.scope import Point
from .....core.errors import refusal
from .....core.findings import Finding
from .....core.model.joints import Joint, Parallel, Pin, Slider, Slot
from .....core.model.transmissions import Belt, Gear, Rack
from .....core.vectors import cross, dot, xy
from .....core.wording import amounts
from ....host.geometry import MM, line_angle
from ....host.types import DocumentObject
from ....host.versions import joint_value
from ...linkage_found import Member, Names, ReadJoint, ReadLink
from ...parts.tree import FRAME
from ..structure.connections import Connection, is_tangency
from .reduction import Held, Reduction, planar_rank

_SAME_POINT = 1e-7  # of the size
_MEASURED = ("Revolute", "Cylindrical", "Slider")  # these can have limits and motions


class Gauge(NamedTuple):
    """FreeCAD's own measure of a joint, in radians or millimetres: it is `drawn` + position / `scale`."""

    joint: str
    rotary: bool
    drawn: float
    scale: float


@dataclass
class JointMaker:
    reduction: Reduction
    link_names: Mapping[str, str]
    depth: Mapping[str, int]
    names: Names  # of links, which helper rods share
    size: float
    pressure_angle: float
    part_members: Mapping[str, Member]
    link_keys: Mapping[str, str]  # by name
    joints: list[ReadJoint] = field(default_factory=list)
    rods: list[ReadLink] = field(default_factory=list)
    points: dict[str, Point] = field(default_factory=dict)
    gauges: dict[str, Gauge] = field(default_factory=dict)  # by the name of FreeCAD's joint
    findings: list[Finding] = field(default_factory=list)
    _joint_names: Names = field(default_factory=Names)
    _keys: Names = field(default_factory=Names)  # one of FreeCAD's joints can give several
    _pins: dict[str, list[complex]] = field(default_factory=dict)
    _pinned: list[tuple[tuple[str, str], complex]] = field(default_factory=list)

    def _add(
        self,
        kind: Callable[..., Joint],
        sources: list[Connection],
        links: tuple[str, str],
        suffix: str = "",
        **values: object,
    ) -> Joint:
        sources = list({source.name: source for source in sources}.values())
        first = sources[0]
        name = first.title or ("_".join(links) if first.origin else first.label)
        joint = kind(name=self._joint_names.claim(name + suffix), links=links, **values)
        aliases = [joint.name]
        if not suffix:
            aliases += [alias for source in sources for alias in (source.label, source.name)]
        members = [Member(source.label, source.obj, "") for source in sources if source.obj is not None]
        if first.origin:
            members = [self.part_members[part] for part in first.parts if part in self.part_members]
        of_links = "|".join(sorted(self.link_keys.get(link, FRAME) for link in links))
        key = self._keys.claim((of_links if first.origin else first.name) + suffix)
        evidence = "; ".join(dict.fromkeys(source.evidence for source in sources if source.evidence))
        self.joints.append(ReadJoint(joint, key, aliases, members, evidence, all(each.is_weak for each in sources)))
        return joint

    def _add_pin(self, sources: list[Connection], links: tuple[str, str], at: complex, suffix: str = "") -> Joint:
        """Its place becomes a point of the same name."""

        def pin(name: str, links: tuple[str, str]) -> Pin:
            self.points[name] = xy(at)
            return Pin(name=name, links=links, at=name)

        return self._add(pin, sources, links, suffix)

    def _ordered(self, bodies: tuple[str, str]) -> tuple[str, str]:
        return bodies if self.depth[bodies[0]] <= self.depth[bodies[1]] else (bodies[1], bodies[0])

    def _links(self, bodies: tuple[str, str]) -> tuple[str, str]:
        return self.link_names[bodies[0]], self.link_names[bodies[1]]

    def _pin_at(self, bodies: tuple[str, ...], at: complex, within: float) -> complex:
        """The pin that these bodies already have there, so that coaxial pins share one point exactly."""
        near = [pin for body in bodies for pin in self._pins.get(body, ()) if abs(pin - at) <= within * self.size]
        return min(near, key=lambda pin: abs(pin - at), default=at)

    def _are_pinned(self, bodies: tuple[str, str], at: complex) -> bool:
        there = [pair for pair, place in self._pinned if abs(place - at) <= _SAME_POINT * self.size]
        return bodies[1] in depths(bodies[0], there)

    def _independent(self, ties: list[Held]) -> list[Held]:
        """Pins first, and then each tie that takes away another freedom."""
        kept: list[Held] = []
        for held in sorted(ties, key=lambda held: held.tie.kind != "pin"):
            so_far = [other.tie for other in kept]
            if planar_rank([*so_far, held.tie], self.size) > planar_rank(so_far, self.size):
                kept.append(held)
        return kept

    def add_pair(self, ties: list[Held]) -> None:
        """`ties` are all those between two bodies."""
        ties = sorted(ties, key=lambda held: (held.connection.kind not in _MEASURED, held.tie.kind == "lock"))
        sources, kept = [held.connection for held in ties], self._independent(ties)
        kinds = sorted(held.tie.kind for held in kept)
        first, last = kept[0], kept[-1]
        two_slots = kinds == ["slot", "slot"]
        if kinds == ["pin"] or (
            two_slots and first.bodies == last.bodies and abs(first.tie.b - last.tie.b) <= 1e-4 * self.size
        ):
            bodies = self._ordered(first.bodies)
            at = self._pin_at(bodies, first.tie.b, _SAME_POINT)
            if all(source.origin in ("stated", "proposed") for source in sources) and self._are_pinned(bodies, at):
                return  # the third of three parts on one pin, each tied to the other two
            self._pinned.append((bodies, at))
            for body in bodies:
                self._pins.setdefault(body, []).append(at)
            self._measure(self._add_pin(sources, self._links(bodies), at), sources, bodies, None)
        elif kinds == ["lock", "slot"] or (two_slots and abs(cross(first.tie.value, last.tie.value)) < 1e-3):
            self._add_slider(next(held for held in kept if held.tie.kind == "slot"), sources)
        else:
            for held in kept:
                self._add_single(held, sources if len(kept) == 1 else [held.connection])

    def _add_slider(self, held: Held, sources: list[Connection]) -> None:
        bodies = self._ordered(held.bodies)
        # Positive the way FreeCAD measures the joint, and at the frame on the link that slides.
        axis = held.tie.value if bodies == held.bodies else -held.tie.value
        frame = self.reduction.bodies.frames(held.connection)[held.bodies.index(bodies[1])]
        at = self.reduction.plane.flat(frame[:3, 3])
        self._measure(
            self._add(Slider, sources, self._links(bodies), at=xy(at), angle=cmath.phase(axis)), sources, bodies, axis
        )

    def _add_single(self, held: Held, sources: list[Connection]) -> None:
        tie = held.tie
        if tie.kind != "lock" and is_tangency(held.connection):
            label = held.connection.label
            text = (
                f"'{label}' keeps two faces touching, and is taken to pull as well as push. If they are a cam and its "
                "follower, add a Cam on them: it takes the whole outline, and tells when the follower leaves."
            )
            self.findings.append(Finding("possible_cam", text, [label]))
        if tie.kind == "slot":
            self._add(Slot, sources, self._links(held.bodies), at=xy(tie.b), angle=cmath.phase(tie.value))
        elif tie.kind == "lock":
            self._add(Parallel, sources, self._links(self._ordered(held.bodies)), at=xy(tie.b))
        else:
            near, far = (0, 1) if self._ordered(held.bodies) == held.bodies else (1, 0)
            rod, links, ends = self.names.claim(f"{sources[0].label} rod"), self._links(held.bodies), (tie.a, tie.b)
            start = self._add_pin(sources, (links[near], rod), ends[near])
            end = self._add_pin(sources, (rod, links[far]), ends[far], " end")
            self.rods.append(ReadLink(rod, sources[0].name, (start.name, end.name)))
            self.findings.append(
                Finding(
                    "assumed_rod",
                    f"'{start.name}' keeps two points a distance apart, and is taken as the massless link '{rod}'.",
                    [start.name],
                )
            )

    def _measure(self, joint: Joint, sources: list[Connection], bodies: tuple[str, str], axis: complex | None) -> None:
        """Relate FreeCAD's measure of each source joint to the joint's position, and carry its limits over."""
        plane, rotary = self.reduction.plane, axis is None
        low, high = -math.inf, math.inf
        measured = {source.name: source for source in sources if source.kind in _MEASURED}
        for connection in measured.values():
            if connection.obj is None:
                continue
            a, b = self.reduction.bodies.frames(connection)
            order = 1.0 if self.reduction.bodies.of(connection) == bodies else -1.0
            if axis is None:
                drawn = math.atan2(a[:3, 1] @ b[:3, 0], a[:3, 0] @ b[:3, 0])
                scale = order * math.copysign(1.0, a[:3, 2] @ plane.normal)
            else:
                drawn = float((b[:3, 3] - a[:3, 3]) @ a[:3, 2])
                scale = order * math.copysign(MM, dot(axis, plane.direction(a[:3, 2])))
            self.gauges[connection.name] = gauge = Gauge(joint.name, rotary, drawn, scale)
            own_low, own_high = self._limits(connection.obj, gauge)
            low, high = max(low, own_low), min(high, own_high)
        if math.isfinite(low) or math.isfinite(high):
            self.joints[-1].joint = replace(joint, limits=(low, high))

    def _limits(self, obj: DocumentObject, gauge: Gauge) -> tuple[float, float]:
        word, unit = ("Angle", math.pi / 180) if gauge.rotary else ("Length", 1.0)
        low, high = sorted(
            joint_value(obj, word + end) * unit if getattr(obj, f"Enable{word}{end}", False) else endless
            for end, endless in (("Min", -math.inf), ("Max", math.inf))
        )
        slack = 1e-3 if gauge.rotary else 1e-3 * self.size / MM
        whole_turns = (0, 1, -1, 2, -2) if gauge.rotary else (0,)
        for turns in whole_turns:
            drawn = gauge.drawn + math.tau * turns
            if low - slack <= drawn <= high + slack:
                ends = sorted((gauge.scale * (low - drawn), gauge.scale * (high - drawn)))
                return min(ends[0], 0.0), max(ends[1], 0.0)
        self.findings.append(
            Finding(
                "limits_ignored",
                f"'{obj.Label}' is saved outside its own limits, so they are ignored. Move it inside them.",
                [obj.Label],
            )
        )
        return -math.inf, math.inf

    def add_transmission(self, connection: Connection) -> None:
        plane, bodies, frames = (
            self.reduction.plane,
            self.reduction.bodies.of(connection),
            self.reduction.bodies.frames(connection),
        )
        centers = [
            self._pin_at((body,), plane.flat(frame[:3, 3]), 0.02) for body, frame in zip(bodies, frames, strict=True)
        ]
        # A radius counts about its own frame's Z, so an axis that points away reverses it.
        senses = [math.copysign(1.0, frame[:3, 2] @ plane.normal) for frame in frames]
        assert connection.obj is not None  # others are added to the reading afterwards
        radii = [joint_value(connection.obj, name) * MM for name in ("Distance", "Distance2")]
        if not radii[0] or not (radii[1] or connection.kind == "RackPinion"):
            raise refusal(
                "bad_joint",
                f"Joint '{connection.label}' has a radius of zero. Edit the joint and give its radii.",
                [connection.label],
            )
        if connection.kind == "RackPinion":
            pinion, rack = sorted((0, 1), key=lambda side: line_angle(frames[side][:3, 2], plane.normal))
            axis = plane.direction(frames[rack][:3, 2])
            pitch_point = centers[pinion] - 1j * axis / abs(axis) * radii[0] * senses[pinion]
            links = self._links((bodies[rack], bodies[pinion]))
            self._add(
                Rack,
                [connection],
                links,
                at=xy(centers[pinion]),
                pitch_point=xy(pitch_point),
                pressure_angle=self.pressure_angle,
            )
            return
        same_way = (radii[0] * radii[1] * senses[0] * senses[1] > 0) == (connection.kind == "Belt")
        if self._ordered(bodies) != bodies:
            centers.reverse()
            radii.reverse()
        self._add_wheels(
            connection, self._links(self._ordered(bodies)), centers, [abs(radius) for radius in radii], same_way
        )

    def _add_wheels(
        self, connection: Connection, links: tuple[str, str], centers: list[complex], radii: list[float], same_way: bool
    ) -> None:
        label, at, distance = connection.label, (xy(centers[0]), xy(centers[1])), abs(centers[1] - centers[0])
        meshed = abs(radii[0] - radii[1]) if same_way else sum(radii)
        if connection.kind == "Gears" and meshed > 1e-9 * sum(radii):
            self._add(
                Gear,
                [connection],
                links,
                at=at,
                teeth=tuple(radii),
                internal=same_way,
                pressure_angle=self.pressure_angle,
            )
            if same_way:
                self.findings.append(
                    Finding(
                        "internal_gear",
                        f"'{label}' turns both wheels the same way, so it is taken as an internal gear.",
                        [label],
                    )
                )
            if abs(meshed - distance) > 1e-3 * distance:
                pitch = amounts([radius * distance / meshed for radius in radii], "m", " and ", 4)
                self.findings.append(
                    Finding(
                        "pitch_radii",
                        f"The radii of '{label}' do not fit its centre distance, so they give only the ratio. "
                        f"The tooth force uses pitch radii of {pitch}.",
                        [label],
                    )
                )
            return
        if connection.kind == "Gears" or sum(radii) >= distance:
            radii = [radius * distance / (2 * sum(radii)) for radius in radii]
        self._add(Belt, [connection], links, at=at, radii=tuple(radii), crossed=not same_way)
        self.findings.append(
            Finding(
                "assumed_belt",
                f"'{label}' is taken as a belt with no pretension, on radii of {amounts(radii, 'm', ' and ', 4)}. "
                "Efforts depend only on their ratio, but bearing forces need the true radii.",
                [label],
            )
        )
