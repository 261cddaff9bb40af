"""The entry point for internal forces: loads each link's members with all that acts on it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from ..equations.linkage import Body
from ..equations.motion import Motion
from ..equations.scope import Scope
from ..errors import choices, listing
from ..findings import Finding, as_findings
from ..model.links import Link
from ..model.loads import Push, Resistance, Torque
from ..model.sections import Section
from ..progress import checkpoint
from ..results.actions import concentrated_actions, motion_of
from ..results.result import OK, Result
from ..vectors import Array, Rows, cross, is_zero, spread, times
from ..wording import numeral
from .bar import Bar
from .beam import STUBBY, Beam, is_stubby
from .buckling.doubts import about_buckling
from .buckling.factors import Buckling
from .buckling.state import Loaded
from .elements import PointLoad, march
from .frames import closed_loops, join
from .members import Member, hang, split, spread_mass, without_point_masses
from .telescopes import Telescope, find_telescopes

# By kind, to be filled in with the links that it is said of.
_REMARKS = {
    "no_beam": "No internal forces for {}: its bars do not all meet. Join them end to end.",
    "assumed_mass_spread": (
        "The centre or inertia of {} is not that of its bars, so a distribution of mass that has them was assumed. "
        "Internal forces are in equilibrium, but between the joints they are estimates."
    ),
    "closed_frame": (
        "Statically indeterminate, being a closed rigid frame: {}. Solved by the stiffness of the bars, all of one "
        "section. For a link of another shape, give its 'bars'."
    ),
    "stubby_bar": (
        f"No stresses for a bar of {{}}: it is shorter than {STUBBY:g} times its height, too stubby for beam theory."
    ),
}


class InternalForces(Mapping[str, Bar]):
    """Bars by name: the link's own for a link of one bar, and "link/1", "link/2" and so on for a frame."""

    def __init__(self, bars: dict[str, Bar], warnings: Sequence[Finding | str]) -> None:
        self._bars, self._remarks = bars, as_findings(warnings)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.findings))

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self._findings

    @cached_property
    def _findings(self) -> tuple[Finding, ...]:
        """Those on buckling take time, so they wait until they are asked for."""
        solvers = dict.fromkeys(bar._buckling for bar in self._bars.values())
        doubts = [doubt for buckling in solvers for doubt in about_buckling(buckling, list(buckling.loaded.beams))]
        return (*self._overloads(), *self._remarks, *doubts)

    def _overloads(self) -> Iterator[Finding]:
        strong = {name: bar for name, bar in self._bars.items() if bar._has_strength}
        for verb, factors in (
            ("yield", {name: bar._safety_factor for name, bar in strong.items()}),
            ("buckle", {name: bar._buckling_factor for name, bar in strong.items()}),
        ):
            if low := {name: factor for name, factor in factors.items() if factor is not None and factor < 1}:
                listed = ", ".join(f"{numeral(factor, 3)} for '{name}'" for name, factor in low.items())
                text = f"A bar would {verb}, as its factor is below 1: {listed}. Give it a larger section."
                yield Finding("overloaded", text, [strong[name].link for name in low])

    def __getitem__(self, name: str) -> Bar:
        if name not in self._bars:
            raise KeyError(f"There is no bar {name!r}. {choices(name, self._bars)}")
        return self._bars[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._bars)

    def __len__(self) -> int:
        return len(self._bars)


def internal_forces(result: Result) -> InternalForces:
    """The distributed loads, normal force, shear and bending moment along every link that is made of bars."""
    mechanism = result.mechanism
    linkage, motion = mechanism._linkage, motion_of(result)
    links = {linkage.scope.links[link.name]: link for link in mechanism.links}
    members: dict[int, list[Member]] = {}
    notes: dict[str, list[str]] = {}
    with np.errstate(all="ignore"):
        for index, link in links.items():
            if index and (drawn := link._bars(linkage.scope)):
                own = split(drawn)
                remarks = _weigh(own, link, linkage.bodies[index], linkage.scope)
                if "no_beam" not in remarks:
                    members[index] = own
                for remark in remarks:
                    notes.setdefault(remark, []).append(link.name)
        telescopes = find_telescopes(linkage, members)
        pushes = _pushes(result, motion, telescopes)
        beams = {index: _beam(result, motion, links[index], own, pushes[index]) for index, own in members.items()}
    buckling = Buckling(Loaded(result, motion, beams, pushes, telescopes))
    bars = {
        beam.link.name if len(beam.members) == 1 else f"{beam.link.name}/{index + 1}": Bar(beam, index, buckling)
        for beam in beams.values()
        for index in range(len(beam.members))
    }
    findings = [Finding(kind, _REMARKS[kind].format(listing(names)), names) for kind, names in notes.items()]
    barred = {bar.link for bar in bars.values()}
    torques = [load for load in mechanism.loads if isinstance(load, Torque)]
    if floating := [torque.name for torque in torques if torque.at is None and torque.link in barred]:
        text = f"The torque {listing(floating)} has no place, and is taken at its link's centre of mass. Give it 'at'."
        findings.append(Finding("unplaced_torque", text, floating))
    return InternalForces(bars, findings)


def _weigh(members: list[Member], link: Link, body: Body, scope: Scope) -> list[str]:
    """Spread a link's mass and section over its members. Returns the kinds of remark that it calls for."""
    loops = closed_loops(members)
    if loops is None:
        return ["no_beam"]
    remarks = []
    masses = [(each.mass, scope.place(each.at, "")) for each in link.includes if each.mass]
    rest = without_point_masses(body, masses) if masses else None
    if spread_mass(members, rest or body, link.section):
        remarks.append("assumed_mass_spread")
    for mass, at in masses if rest else ():
        hang(members, mass, at)
    if loops:
        remarks.append("closed_frame")
    if link.section and any(is_stubby(member, members) for member in members):
        remarks.append("stubby_bar")
    return remarks


def _pushes(result: Result, motion: Motion, telescopes: list[Telescope]) -> dict[int, list[Push]]:
    """By link."""
    mechanism = result.mechanism
    joints = {("joint", joint.name): joint.name for joint in mechanism.joints}
    joints |= {("driver", drive.name): drive.actuators[0].name for drive in motion.linkage.drives}
    joints |= {("load", load.name): load.joint for load in mechanism.loads if isinstance(load, Resistance)}
    by_joint = {telescope.pair.name: telescope for telescope in telescopes}
    pushes: dict[int, list[Push]] = {link: [] for link in range(len(motion.linkage.bodies))}
    for name, kind, push in concentrated_actions(result, motion):
        telescope = by_joint.get(joints.get((kind, name), ""))
        pushes[push.link].append(push if telescope is None else telescope.at_piston(motion, push))
    return pushes


def _beam(result: Result, motion: Motion, link: Link, members: list[Member], pushes: list[Push]) -> Beam:
    checkpoint()
    index = motion.linkage.scope.links[link.name]
    back = motion.turn[index].conjugate()
    loads = _point_loads(motion, index, back, members, pushes)
    missing = np.where(result._codes == OK, 0.0, np.nan)
    elements, ends = [], []
    for member, own in zip(members, loads, strict=True):
        uniform, whirl = _field(result, motion, index, member, back)
        for at, mass, inertia in member.lumps:
            own.append(_on_member(member, at, mass * (uniform + whirl * at), inertia * whirl.imag))
        field = np.array([part + missing for part in (uniform.real, uniform.imag, whirl.real, whirl.imag)])
        marched = march(member, own, field)
        elements.append(marched.elements)
        ends.append(marched.end)
    if len(members) > 1:
        section = link.section._slice(1.0) if isinstance(link.section, Section) else None
        join(members, elements, ends, section.inertia / section.area if section else 0.0)
    return Beam(link, members, elements, loads)


def _field(result: Result, motion: Motion, link: int, member: Member, back: Rows) -> tuple[Rows, Rows]:
    """P and W of the load P + W·z on a unit mass, in a member's axes."""
    uniform, whirl = complex(*result.mechanism.gravity), 0j
    if result.mechanism.settings._has_inertia:
        uniform, whirl = uniform - motion.rates(link, member.start).acceleration, -motion.whirl(link)
    return uniform * (back * member.axis.conjugate()), whirl


def _on_member(member: Member, at: Rows, force: Rows, couple: Rows) -> PointLoad:
    """A load at any point, carried by a rigid arm to the nearest point of the axis."""
    x = np.clip(at.real, member.strips[0].start, member.strips[-1].end)
    arm = at - x
    if np.ndim(x) or abs(arm) > 1e-12 * member.length:
        couple = couple + cross(arm, force)
    return PointLoad(x if np.ndim(x) else float(x), force, couple, arm)


def _point_loads(
    motion: Motion, link: int, back: Rows, members: list[Member], pushes: list[Push]
) -> list[list[PointLoad]]:
    loads: list[list[PointLoad]] = [[] for _ in members]
    for push in pushes:
        drawn = push.drawn
        if drawn is None:
            drawn = motion.linkage.bodies[link].center + (push.at - motion.center(link)) * back
        places = [member.local(drawn) for member in members]
        gaps: Array = np.array([np.abs(z - np.clip(z.real, 0, m.length)) for z, m in zip(places, members, strict=True)])
        nearest = np.argmin(np.nan_to_num(gaps), axis=0)
        for index in np.unique(nearest) if np.ndim(nearest) else [nearest]:
            share = 1.0 if push.drawn is not None else (nearest == index).astype(float)
            force = 0j if is_zero(push.force) else times(push.force * back, members[index].axis.conjugate())
            if push.drawn is None:
                force = spread(force, motion.rows)
            loads[index].append(
                _on_member(members[index], places[index], times(force, share), times(push.moment, share))
            )
    return loads
