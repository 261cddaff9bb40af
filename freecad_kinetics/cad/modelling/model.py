"""From an analysis and its items to the core's mechanism. Nothing in the document changes."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...core.cases.applying import in_case
from ...core.datum import Datum
from ...core.equations.scope import GROUND
from ...core.errors import listing, refusal
from ...core.findings import Finding, Join, Remedy
from ...core.laws.drivers import Driver
from ...core.model.cases.load_case import AS_WRITTEN
from ...core.model.links import Link
from ...core.model.loads import Load
from ...core.model.mechanism import Mechanism
from ...formats.mechanism_file.writer import to_text
from ...presentation.plots.scene import PointMass
from ..host.types import DocumentObject
from ..objects.lookup import items_of, loads_in_use, title_of
from ..objects.properties import get
from ..objects.types import Analysis, is_acting, is_link_properties, is_load, is_load_case, is_path
from ..reading.correcting.remarks import about_freedoms, about_left_over, about_welds, mass_of
from ..reading.linkage_found import Reading, left_out
from .actuation.paths import with_paths
from .cams.driving import about_driven_followers
from .drivers import chosen_datum, dimension_datums, drivers_of, holding_drivers, useful_motions
from .free.dimensions import about_dimensions, as_let_go
from .free.speeds import first_speeds
from .free.wheels import let_wheels_turn
from .gravity import in_plane_gravity
from .joints.friction import joints_with_friction
from .joints.stops import with_stops
from .loads.building import centers_of, load_of
from .loads.cases import ReadCases, read_cases
from .loads.point_masses import point_masses_of, with_point_masses
from .outputs import alias_keys, with_asked_ratios, with_named_points
from .resolver import Binding, Resolver, blaming
from .settings import lets_go, settings_of
from .source import read
from .weighing import STEEL, Override, Scales


@dataclass
class Model:
    """What was understood of a document."""

    reading: Reading
    mechanism: Mechanism
    findings: list[Finding]
    sources: dict[str, str]  # where each link's mass came from
    keys: dict[str, str]  # for each name in the results, what it stands for whatever it is called
    suggestions: list[str] = field(default_factory=list)  # parameters that could drive a sketch
    bindings: list[Binding] = field(default_factory=list)
    held: int = 0  # drivers that only stand for locks
    point_masses: list[PointMass] = field(default_factory=list)
    datum: Datum | None = None
    dimensions: dict[str, Datum] = field(default_factory=dict)  # those that drive, by joint
    cases: ReadCases | None = None
    case: str = ""  # the load case that `mechanism`, its masses and its datum are in. Empty: as written
    drivers_made: dict[str, list[str]] = field(default_factory=dict)  # their names, by that of the item
    path_drivers: list[str] = field(default_factory=list)

    def worth_saying(self, findings: Iterable[Finding]) -> list[Finding]:
        """Without the notes on where a path's tables start: the user made none, and the path says that itself."""
        return [each for each in findings if each.kind != "offset_start" or not {*each.about} & {*self.path_drivers}]

    @property
    def written(self) -> Mechanism:
        """With all of its load cases, whichever is chosen."""
        return self.mechanism if self.cases is None else self.cases.written

    @property
    def differences(self) -> dict[str, str]:
        """Of each load case, in words."""
        return {} if self.cases is None else {name: read.difference for name, read in self.cases.by_name.items()}

    @cached_property
    def digest(self) -> str:
        """Of the mechanism, to nine digits, so that the solvers' round-off does not count as a change."""
        text = re.sub(
            r"-?\d+\.\d+(?:e[-+]\d+)?|-?\de[-+]\d+",
            lambda match: f"{round(float(match.group()), 13) + 0.0:.9g}",
            to_text(self.written),
        )
        return hashlib.sha256((text + self.case).encode()).hexdigest()


def wants_internal_forces(analysis: Analysis) -> bool:
    return analysis.InternalForces or analysis.Diagram != "none"


def understand(analysis: Analysis, with_beams: bool | None = None, with_cases: bool = True) -> Model:
    """Without its cases, it is as written, and a fault in one of them does not matter."""
    reading, suggestions = read(analysis)
    if lets_go(analysis):
        let_wheels_turn(analysis, Resolver(analysis.Document, reading))
    resolver = Resolver(analysis.Document, reading)
    if with_beams is None:
        is_sized = any(item.SafetyFactor for item in items_of(analysis, is_link_properties))
        with_beams = is_sized or wants_internal_forces(analysis)
    scales = Scales(analysis, reading, with_beams)
    links = _weighed_links(analysis, resolver, scales)
    joints = with_stops(analysis, resolver, joints_with_friction(analysis, resolver))
    drivers, drivers_made, path_duration = with_paths(analysis, resolver, drivers_of(analysis, resolver))
    holding = holding_drivers(analysis, resolver)
    gravity, findings = in_plane_gravity(analysis, reading)
    bare = Mechanism(
        points=reading.points,
        links=links,
        joints=joints,
        drivers=[*drivers.values(), *holding],
        gravity=gravity,
        tolerance=_tolerance(analysis, reading),
        _short_names={name: short.text for name, short in reading.short_names.items()},
    )
    bare = with_named_points(analysis, resolver, bare)
    masses = point_masses_of(analysis, resolver, bare)
    unladen, bare = bare, with_point_masses(bare, masses)
    for mass in masses:
        scales.sources[mass.link] += f", and '{mass.name}'"
    motions = useful_motions(bare, reading.motions)
    mechanism = replace(bare, drivers=[*bare.drivers, *motions], loads=_loads(analysis, resolver, bare))
    mechanism = with_asked_ratios(analysis, resolver, mechanism)
    with blaming(analysis):
        settings = settings_of(analysis, mechanism, reading.motion_span if motions else None, path_duration)
        if speeds := first_speeds(analysis, resolver):
            settings = replace(settings, speeds=speeds)
        mechanism = replace(mechanism, settings=settings)
        dimensions = dimension_datums(analysis, reading)
        datum = chosen_datum(analysis, mechanism, dimensions)
    cases = read_cases(analysis, resolver, mechanism, unladen, masses) if with_cases else None
    if cases is not None:
        mechanism = cases.written
    if motions:
        names = [motion.name for motion in motions]
        findings.append(Finding("own_simulation", f"Driven by the document's own simulation: {listing(names)}.", names))
    driven = [driver.joint for driver in mechanism.drivers]
    findings += [
        *about_left_over(reading, _usual_density(analysis)),
        *about_welds(reading),
        *about_driven_followers(analysis, reading, mechanism),
        *left_out("switched_off", _unused_loads(analysis), "as suppressed"),
        *(_about_freedoms(analysis, reading, driven) if all(driven) else ()),  # it knows only of drivers on joints
        *(about_dimensions(analysis, reading) if lets_go(analysis) else ()),
    ]
    keys = {link.name: link.key for link in reading.links} | {joint.joint.name: joint.key for joint in reading.joints}
    for item_name, driver in drivers.items():
        keys.setdefault(driver.name, item_name)
    model = Model(
        reading,
        mechanism,
        [*_still_true(analysis, reading, motions), *scales.findings(), *resolver.findings, *findings],
        scales.sources,
        alias_keys(analysis) | keys,
        suggestions,
        resolver.bindings,
        len(holding),
        masses,
        datum,
        dimensions,
        cases,
        drivers_made=drivers_made,
        path_drivers=[name for item in items_of(analysis, is_path) for name in drivers_made[item.Name]],
    )
    return _in_chosen_case(analysis, model) if with_cases else model


def _about_freedoms(analysis: Analysis, reading: Reading, driven: list[str]) -> list[Finding]:
    """A part that hangs from a joint of the user's own is meant to swing, if it is let go."""
    findings = about_freedoms(reading, driven)
    if reading.is_proposed or not lets_go(analysis):
        return findings
    joins = [(each, [remedy.value for remedy in each.remedies if isinstance(remedy.value, Join)]) for each in findings]
    return [each for each, proposed in joins if all(join.kind != "weld" for join in proposed)]


def _unused_loads(analysis: Analysis) -> list[str]:
    used = loads_in_use(analysis)
    return [item.Label for item in items_of(analysis, is_load) if item not in used]


def _in_chosen_case(analysis: Analysis, model: Model) -> Model:
    if analysis.Case is None:
        return model
    if analysis.Case not in items_of(analysis, is_load_case):
        with blaming(analysis):
            text = f"'{analysis.Label}': Case is '{analysis.Case.Label}', which is none of its load cases. Clear it."
            raise refusal("broken_reference", text, [analysis.Label])
    with blaming(analysis.Case):
        return model_in_case(analysis, model, title_of(analysis.Case))


def model_in_case(analysis: Analysis, model: Model, name: str) -> Model:
    """In that load case, or as written, whichever it was in before."""
    if model.cases is None or not name:
        return model
    mechanism = model.written if name == AS_WRITTEN else in_case(model.written, name)
    masses, sources = model.cases.masses_in(name), dict(model.sources)
    for mass in model.point_masses:
        sources[mass.link] = sources[mass.link].replace(f", and '{mass.name}'", "")
    for mass in masses:
        sources[mass.link] += f", and '{mass.name}'"
    return replace(
        model,
        mechanism=mechanism,
        point_masses=masses,
        sources=sources,
        datum=chosen_datum(analysis, mechanism, model.dimensions),
        case="" if name == AS_WRITTEN else name,
    )


def _still_true(analysis: Analysis, reading: Reading, motions: list[Driver]) -> list[Finding]:
    """Without the remarks on the document's motions that the analysis's own drivers have replaced."""
    joints = {motion.joint for motion in motions}
    findings = [each for each in reading.findings if each.kind != "motion_differs" or joints.intersection(each.about)]
    return list(map(as_let_go, findings)) if lets_go(analysis) else findings


def left_over_masses(analysis: Analysis, reading: Reading) -> dict[str, float]:
    """By label."""
    return {part.member.label: mass_of(part, _usual_density(analysis)) for part in reading.left_over}


def _usual_density(analysis: Analysis) -> float:
    return float(get(analysis, "Density") or STEEL)


def _tolerance(analysis: Analysis, reading: Reading) -> float:
    """The analysis's own replaces that of an imported file, but never hides the noise that was read."""
    given: float = get(analysis, "Tolerance")
    return given if given and analysis.Declared else max(given, reading.tolerance)


def _overrides(analysis: Analysis, resolver: Resolver) -> dict[str, Override]:
    """By the link that each is on."""
    overrides: dict[str, Override] = {}
    for item in items_of(analysis, is_link_properties):
        with blaming(item):
            place = resolver.place(item)
            if place.link == GROUND or place.link in overrides:
                if place.link == GROUND:
                    cause = "is on the ground, which has no mass to set"
                else:
                    cause = f"and '{overrides[place.link].item.Label}' are both on '{place.link}'"
                raise refusal("bad_place", f"'{item.Label}' {cause}. Pick another link, or delete it.")
            overrides[place.link] = Override(item, place.at if item.CenterHere else None)
    return overrides


def _weighed_links(analysis: Analysis, resolver: Resolver, scales: Scales) -> list[Link]:
    overrides, links = _overrides(analysis, resolver), []
    for read_link in resolver.reading.links:
        override = overrides.get(read_link.name)
        with blaming(override.item if override else None):
            links.append(scales.link(read_link, override))
    return links


def _loads(analysis: Analysis, resolver: Resolver, unloaded: Mechanism) -> list[Load]:
    centers, loads = centers_of(unloaded), []
    for item in items_of(analysis, is_acting):
        with blaming(item):
            loads.append(load_of(item, resolver, centers))
    return loads


def require_driver(model: Model, source: DocumentObject) -> None:
    """For a sketch or a simulation, a better message than the core's, which knows only of joints."""
    reading = model.reading
    if model.mechanism.drivers or not (reading.unused_motions or model.suggestions):
        return
    if not reading.mobility().freedoms:
        text = f"Nothing in '{source.Label}' can move: its joints make it rigid. Take a joint or a correction away."
        raise refusal("nothing_can_move", text, [source.Label])
    if model.mechanism.settings.mode in ("free", "rest"):
        return
    if reading.unused_motions:
        reasons = " ".join(finding.text for finding in reading.unused_motions)
        text = f"{reasons} That leaves '{source.Label}' with no driver."
    else:
        text = f"The linkage in '{source.Label}' has no driver. Drive {listing(model.suggestions, 'or')}."
    drivable = model.suggestions or reading.mobility().drivable
    raise refusal("undriven", text, [source.Label], [Remedy("drive", subject=name) for name in drivable[:1]])
