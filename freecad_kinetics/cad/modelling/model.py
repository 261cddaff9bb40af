"""From an analysis and its items to the core's mechanism. Nothing in the document changes."""

import contextlib
import hashlib
import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...core.equations.mobility import mobility
from ...core.equations.scope import GROUND, Place, number
from ...core.errors import InputError, listing, refusal
from ...core.findings import Finding, Remedy
from ...core.inner import lead_driver, linkage_of, scaled_motion
from ...core.model.drivers import Driver, Settings
from ...core.model.mechanism import Mechanism
from ...core.vectors import Array
from ...formats import units
from ...formats.mechanism_file.fields import POSITION
from ...formats.mechanism_file.writer import to_text
from ..host.geometry import array, length
from ..objects.lifecycle import require_readable
from ..objects.lookup import items
from ..objects.properties import get, kind_of
from ..objects.references import as_parameter, is_assembly, reference
from ..reading.assembly.reader import read_assembly
from ..reading.linkage_found import Reading, ReadJoint, Reference
from ..reading.sketch.declared import read_declared
from ..reading.sketch.elements import from_key, is_sketch
from ..reading.sketch.guessing import guess_driver
from ..reading.sketch.parameters import Parameter
from ..reading.sketch.reader import read_sketch
from .loads import centers_of, load_of
from .resolver import Resolver, blaming
from .weighing import Scales

LOAD_KINDS = ("Force", "Torque", "Resistance", "Spring", "TorsionSpring")


@dataclass
class Model:
    """What was understood of a document."""

    reading: Reading
    mechanism: Mechanism
    findings: list[Finding]
    sources: dict[str, str]  # where each link's mass came from
    keys: dict[str, str]  # for each name in the results, what it stands for whatever it is called
    suggestions: list[str] = field(default_factory=list)  # parameters that could drive a sketch
    bindings: list[tuple[Any, ReadJoint]] = field(default_factory=list)  # items, and the joints they are on
    held: int = 0  # drivers that only stand for locks

    @cached_property
    def digest(self) -> str:
        """Of the mechanism, to nine digits, so that the solvers' round-off does not count as a change."""
        text = re.sub(
            r"-?\d+\.\d+(?:e[-+]\d+)?|-?\de[-+]\d+",
            lambda found: f"{round(float(found[0]), 13) + 0.0:.9g}",
            to_text(self.mechanism),
        )
        return hashlib.sha256(text.encode()).hexdigest()


def gravity_vector(analysis: Any) -> Array:
    if analysis.Gravity == "none":
        return np.zeros(3)
    direction = array(analysis.GravityDirection)
    if analysis.Gravity != "custom":
        direction = np.eye(3)["xyz".index(analysis.Gravity[1])] * (1 if analysis.Gravity[0] == "+" else -1)
    magnitude = number(get(analysis, "GravityMagnitude"), f"'{analysis.Label}': GravityMagnitude", least=0)
    return np.asarray(magnitude * direction / (length(direction) or 1.0))


def _parameters(analysis: Any) -> dict[str, Parameter]:
    found: dict[str, Parameter] = {}
    for item in items(analysis, "Driver") if is_sketch(analysis.Source) and not analysis.Declared else ():
        with blaming(item):
            if (one := as_parameter(reference(item))) is not None:
                if one.text in {other.text for other in found.values()}:
                    raise InputError(f"Two drivers are on '{one.text}'. Delete '{item.Label}'.")
                found[item.Name] = one
    return found


def read(analysis: Any) -> tuple[Reading, list[str]]:
    """The links and joints; and where a sketch has no driver yet, what could drive it."""
    if kind_of(analysis) != "Analysis":
        raise InputError(
            f"{getattr(analysis, 'Label', analysis)!r} is not a Kinetics analysis. Make one with new_analysis."
        )
    for obj in (analysis, *(item for item in analysis.Group if kind_of(item))):
        require_readable(obj)
    source = analysis.Source
    if is_assembly(source):
        return _read_assembly(analysis), []
    if not is_sketch(source):
        raise InputError(f"'{analysis.Label}' has no assembly or sketch to analyse. Set its Source.")
    if analysis.Declared:
        return read_declared(source, analysis.Declared), []
    blocks = [
        e
        for item in items(analysis, "LinkProperties")
        if (e := from_key(analysis.Document, item.Key)) and e.position and not item.CenterHere
    ]
    parameters = list(_parameters(analysis).values())
    return (read_sketch(source, parameters, blocks), []) if parameters else guess_driver(source, blocks)


def _read_assembly(analysis: Any) -> Reading:
    picks = [reference(item) for item in items(analysis, "Driver")]
    driven = {pick.key or getattr(pick.target, "Name", "") for pick in picks} | set(analysis.Held)
    locked = [joint.Name for joint in analysis.Locked]

    def with_locks(rigid: list[str], held: list[str]) -> Reading:
        gravity, pressure_angle = gravity_vector(analysis), get(analysis, "PressureAngle")
        return read_assembly(analysis.Source, rigid, {*driven, *held}, gravity, pressure_angle)

    try:
        return with_locks(locked, [])
    except InputError as error:
        if error.finding.kind != "nothing_can_move":
            raise
        # With no link left there would be no force to give. Holding a joint still is as rigid, and gives its effort.
        for last in reversed(locked):
            with contextlib.suppress(InputError):
                reading = with_locks([name for name in locked if name != last], [last])
                reading.held = [reading.joint(Reference(name=last), "").joint.name]
                return reading
        raise


def wants_internal_forces(analysis: Any) -> bool:
    return bool(analysis.InternalForces or analysis.Diagram != "none")


def understand(analysis: Any, with_beams: bool | None = None) -> Model:
    reading, suggestions = read(analysis)
    resolver = Resolver(analysis.Document, reading)
    if with_beams is None:
        with_beams = wants_internal_forces(analysis)
    scales = Scales(analysis, reading, with_beams)
    overrides = _overrides(analysis, resolver)
    links = []
    for one in reading.links:
        item, center = overrides.get(one.name, (None, None))
        with blaming(item):
            links.append(scales.link(one, item, center))
    joints = _with_friction(analysis, resolver)
    keys = {one.name: one.key for one in reading.links} | {one.joint.name: one.key for one in reading.joints}
    drivers = _drivers(analysis, resolver, keys)
    held = [
        reading.joint(Reference(name=name), f"'{analysis.Label}': Held").joint.name
        for name in resolver.roster.text(analysis, "Held")
    ]
    held = list(dict.fromkeys([*reading.held, *held]))
    gravity, findings = _in_plane_gravity(analysis, reading)
    bare = Mechanism(
        points=reading.points,
        links=links,
        joints=joints,
        drivers=[*drivers, *(Driver(name=name, joint=name) for name in held)],
        gravity=gravity,
        tolerance=reading.tolerance,
    )
    motions = _useful_motions(bare, reading.motions)
    centers = centers_of(bare)
    loads = []
    for item in items(analysis, *LOAD_KINDS):
        with blaming(item):
            loads.append(load_of(item, resolver, centers))
    mechanism = replace(bare, drivers=[*bare.drivers, *motions], loads=loads)
    with blaming(analysis):
        mechanism = replace(
            mechanism, settings=_settings(analysis, mechanism, reading.motion_span if motions else None)
        )
    if motions:
        findings.append(
            Finding(
                "own_simulation",
                f"Driven by the document's own simulation: {listing(motion.name for motion in motions)}.",
                [motion.name for motion in motions],
            )
        )
    return Model(
        reading,
        mechanism,
        [*reading.findings, *scales.findings(), *resolver.findings, *findings],
        scales.sources,
        keys,
        suggestions,
        resolver.bindings,
        len(held),
    )


def _overrides(analysis: Any, resolver: Resolver) -> dict[str, tuple[Any, Place | None]]:
    found: dict[str, tuple[Any, Place | None]] = {}
    for item in items(analysis, "LinkProperties"):
        with blaming(item):
            link, at, _ = resolver.place(item)
            if link == GROUND or link in found:
                cause = (
                    "is on the ground, which has no mass to set"
                    if link == GROUND
                    else f"and '{found[link][0].Label}' are both on '{link}'"
                )
                raise InputError(f"'{item.Label}' {cause}. Pick another link, or delete it.")
            found[link] = (item, at if item.CenterHere else None)
    return found


def _with_friction(analysis: Any, resolver: Resolver) -> list[Any]:
    joints: dict[str, Any] = {one.joint.name: one.joint for one in resolver.reading.joints}
    seen: set[str] = set()
    for item in items(analysis, "Friction"):
        with blaming(item):
            name = resolver.joint(item)
            if not hasattr(joints[name], "friction") or name in seen:
                raise InputError(
                    f"'{item.Label}' is on '{name}', which {'already has' if name in seen else 'cannot have'} "
                    "friction. Pick another pin, slider or slot."
                )
            if hasattr(joints[name], "radius") and item.Coefficient and not get(item, "Radius"):
                raise InputError(
                    f"'{item.Label}' is on the pin '{name}', and has no radius for the friction to act at. "
                    "Give its Radius."
                )
            seen.add(name)
            radius = {"radius": get(item, "Radius")} if hasattr(joints[name], "radius") else {}
            joints[name] = replace(
                joints[name], friction=number(item.Coefficient, f"'{item.Label}': Coefficient", least=0), **radius
            )
    return list(joints.values())


def _drivers(analysis: Any, resolver: Resolver, keys: dict[str, str]) -> list[Driver]:
    parameters = _parameters(analysis)
    by_text = {parameters[item.Name].text: item for item in items(analysis, "Driver") if item.Name in parameters}
    drivers = []
    for item in items(analysis, "Driver"):
        with blaming(item):
            if item.Name in parameters:
                joint, slopes = resolver.reading.controls[parameters[item.Name].text]
                resolver.require_kind(item, joint)
                sources = [(by_text[text], slope) for text, slope in slopes.items()]
            else:
                joint, sources = resolver.joint(item), [(item, 1.0)]
            # A dimension may measure from another link than the joint does, so several can add up at one joint.
            values: dict[str, Any] = {
                key.lower(): sum(slope * get(source, key) for source, slope in sources)
                for key in ("Speed", "Acceleration", "Start")
            }
            if any(source.Curve.strip() for source, _ in sources):
                if len(sources) > 1:
                    raise InputError(
                        f"'{item.Label}' has a Curve, but '{joint}' follows more than one dimension. "
                        "Drive the joints by name."
                    )
                values = {
                    "start": values["start"],
                    "motion": scaled_motion(resolver.curve(item, POSITION, joint, is_motion=True), sources[0][1]),
                }
            drivers.append(Driver(name=item.Title or joint, joint=joint, **values))
            keys.setdefault(drivers[-1].name, item.Name)
    return drivers


def _useful_motions(mechanism: Mechanism, motions: list[Driver]) -> list[Driver]:
    """The document's own motions, where the analysis's drivers leave them a freedom."""
    spare = [
        one
        for one in motions
        if all(one.joint != other.joint and one.name != other.name for other in mechanism.drivers)
    ]
    if not spare or not mechanism.drivers:
        return spare
    surplus = mobility(linkage_of(replace(mechanism, drivers=[*mechanism.drivers, *spare]))).surplus
    return [one for one in spare if one.name not in surplus]


def _downwards(reading: Reading) -> str:
    """The axis that is nearest to straight down, as the plane of motion is seen."""
    up = reading.plane.y
    axis = int(np.argmax(np.abs(up)))
    return ("-" if up[axis] > 0 else "+") + "xyz"[axis]


def _in_plane_gravity(analysis: Any, reading: Reading) -> tuple[tuple[float, float], list[Finding]]:
    whole = gravity_vector(analysis)
    part = reading.plane.direction(whole)
    share = abs(part) / length(whole) if length(whole) else 1.0
    if share < 1e-6:
        return (0.0, 0.0), [
            Finding(
                "gravity_left_out",
                f"Gravity ({analysis.Gravity}) is normal to the plane of motion, so weight is left out. "
                "If the mechanism stands upright, set the direction of gravity.",
                (),
                [Remedy("gravity", _downwards(reading))],
            )
        ]
    findings = (
        [
            Finding(
                "tilted_gravity",
                f"The plane is {math.degrees(math.acos(share)):.3g}° off upright, so only the part of "
                "gravity in it acts.",
            )
        ]
        if share < 0.9995
        else []
    )
    return (part.real, part.imag), findings


def _settings(analysis: Any, mechanism: Mechanism, simulated: tuple[float, int] | None) -> Settings:
    travel, duration = get(analysis, "Travel") or None, get(analysis, "Duration") or None
    driver = lead_driver(mechanism)
    lead = None if driver is None else linkage_of(mechanism).pair(driver.joint)
    if travel is not None and lead is not None and lead.rotary != analysis.Rotary:
        wanted = units.ANGLE if lead.rotary else units.LENGTH
        raise InputError(
            f"'{analysis.Label}': Travel is {analysis.Travel.UserString}, but the driver is on '{lead.name}'. "
            f"Give {wanted.name}."
        )
    if simulated is not None and duration is None and travel is None:
        duration = simulated[0]
    positions = analysis.Positions or (simulated[1] if simulated else Settings().positions)
    return Settings(positions=positions, duration=duration, travel=travel if lead else None, mode=analysis.Mode)


def require_driver(model: Model, source: Any) -> None:
    """For a sketch or a simulation, a better message than the core's, which knows only of joints."""
    reading = model.reading
    if model.mechanism.drivers or not (reading.unused_motions or model.suggestions):
        return
    if reading.unused_motions:
        reasons = " ".join(finding.text for finding in reading.unused_motions)
        text = f"{reasons} That leaves '{source.Label}' with no driver."
    else:
        text = f"The linkage in '{source.Label}' has no driver. Drive {listing(model.suggestions, 'or')}."
    drivable = model.suggestions or reading.mobility().drivable
    raise refusal("undriven", text, [source.Label], [Remedy("drive", subject=name) for name in drivable[:1]])
