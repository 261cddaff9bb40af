"""The blocks that summarise an analysis."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from ..core.beams.internal import InternalForces
from ..core.equations.mobility import Mobility
from ..core.errors import listing
from ..core.findings import Finding, doubts_and_notes
from ..core.inner import linkage_of
from ..core.model.joints import Joint
from ..core.model.mechanism import Mechanism
from ..core.results.peaks import time_average
from ..core.results.result import Result
from .actuators import cylinder_block, effort_range_block, stroke_block
from .blocks import ROUND_OFF, Block, Cell, Value
from .cams.figures import cam_block
from .cams.words import contact_kind
from .free.figures import is_let_go
from .free.tables import free_blocks, impact_blocks
from .free.words import kind_of_run
from .guides import push_of, quantity_text
from .names import short_name
from .peak_list import without_round_off
from .positions import abscissa, heading, where, where_text


def headline(result: Result) -> str:
    along, counts = abscissa(result), Counter(result.status.tolist())
    rows = len(result.status)
    span = (
        f"{rows} positions, {along.name} {where_text(along, 0)} to {where_text(along, -1)}"
        if rows > 1
        else "1 position"
    )
    trouble = "".join(f", {count} {status}" for status, count in counts.items() if status != "ok")
    mechanism, remarks = result.mechanism, []
    if impacts := len(result.impacts):
        span += ", 1 impact" if impacts == 1 else f", {impacts} impacts"
    if rows > 1 and not (result.whole_cycles or is_let_go(result)):
        remarks.append("not a whole cycle")
    if not any(mechanism.gravity) and any(body.mass for body in linkage_of(mechanism).bodies):
        remarks.append("no gravity")
    remark = f" ({'; '.join(remarks)})" if remarks else ""
    return f"{kind_of_run(result)}: {span}{trouble}{remark}"


def peak_blocks(result: Result) -> list[Block]:
    along = abscissa(result)
    drivers: list[list[Cell]] = []
    joints: list[list[Cell]] = []
    for summary in without_round_off(result):
        owner, quantity = summary.owner, summary.quantity
        peak = Value(abs(summary.peak), summary.unit, owner, f"{quantity}_peak")
        rms = Value(summary.rms, summary.unit, owner, f"{quantity}_rms")
        place = where(along, summary.row)
        if not abs(summary.peak) > ROUND_OFF:
            place = "–"
        elif quantity == "effort" and (push := push_of(result, owner)) is not None:
            place += ", pushing" if push[summary.row] > 0 else ", pulling"
        elif summary.peak < 0 and quantity != "force":
            place += ", negative"
        name = quantity_text(result.mechanism, summary)
        cells: list[Cell] = [short_name(result.mechanism, owner), name, peak, rms, place]
        if quantity in ("effort", "power", "pressure"):
            push = push_of(result, owner) if quantity == "effort" else None
            mean = time_average(result[f"{owner}.{quantity}"] if push is None else push)
            is_round_off = abs(mean) <= 1e-9 * abs(summary.peak)
            drivers.append([*cells, Value(0.0 if is_round_off else mean, summary.unit, owner, f"{quantity}_mean")])
        else:
            joints.append(cells)
    headings = ["Quantity", "Peak", "RMS", heading("Peak at", along)]
    return [
        *free_blocks(result),
        Block("Drivers", ["Driver", *headings, "Mean"], drivers),
        cylinder_block(result),
        effort_range_block(result),
        stroke_block(result),
        cam_block(result),
        Block("Joints", ["Joint", *headings], joints),
        *impact_blocks(result),
    ]


def mass_block(mechanism: Mechanism, sources: Mapping[str, str]) -> Block:
    headings = ["Link", "Mass", "Inertia", "Centre x", "Centre y"]
    rows: list[list[Cell]] = []
    for body in linkage_of(mechanism).bodies[1:]:
        mass, inertia = Value(body.mass, "kg", body.name, "mass"), Value(body.inertia, "kg*m^2", body.name, "inertia")
        center = Value(body.center.real, "m"), Value(body.center.imag, "m")
        rows.append([short_name(mechanism, body.name), mass, inertia, *center])
        if sources:
            rows[-1].append(sources.get(body.name, ""))
    return Block("Masses", [*headings, "From"] if sources else headings, rows)


def internal_blocks(result: Result, internal: InternalForces) -> list[Block]:
    along = abscissa(result)
    forces: list[list[Cell]] = []
    strengths: list[list[Cell]] = []
    for name, bar in internal.items():
        for quantity, unit in (("N", "N"), ("Q", "N"), ("M", "N*m")):
            row: list[Cell] = [short_name(result.mechanism, name), quantity]
            for kind, extreme in zip(("min", "max"), bar.extremes(quantity), strict=True):
                row += [
                    Value(extreme.value, unit, name, f"{quantity}_{kind}"),
                    Value(extreme.x, "m"),
                    where(along, extreme.row),
                ]
            forces.append(row)
        if (strength := bar.strength()) is not None:
            stress = strength.stress
            margins = {
                "safety_factor": (strength.safety_factor, ""),
                "buckling_load": (strength.buckling_load, "N"),
                "buckling_factor": (strength.buckling_factor, ""),
            }
            strengths.append(
                [
                    short_name(result.mechanism, name),
                    Value(abs(stress.value), "Pa", name, "stress"),
                    Value(stress.x, "m"),
                    where(along, stress.row),
                    *(Value(value, unit, name, key) for key, (value, unit) in margins.items()),
                ]
            )
    when = heading("When", along)
    return [
        Block("Internal forces", ["Bar", "Quantity", "Least", "At x", when, "Greatest", "At x", when], forces),
        Block(
            "Strength",
            ["Bar", "Peak stress", "At x", when, "Factor on yield", "Buckling load", "Factor on buckling"],
            strengths,
        ),
    ]


def finding_blocks(findings: Iterable[Finding], lines_of: Callable[[Finding], list[str]]) -> list[Block]:
    """What puts a number in doubt, and apart from that the mere notes. `lines_of` words one."""
    return [
        Block(title, [], [[line] for finding in group for line in lines_of(finding)])
        for title, group in zip(("Warnings", "Notes"), doubts_and_notes(findings), strict=True)
    ]


def joint_type(joint: Joint) -> str:
    return type(joint).__name__.lower()


def joint_block(mechanism: Mechanism) -> Block:
    drives = linkage_of(mechanism).drives
    roles = {pair: "has an effort" for drive in drives for pair in drive.by} | {
        drive.pair: "driven" for drive in drives
    }
    rows: list[list[Cell]] = [
        [
            short_name(mechanism, joint.name),
            contact_kind(joint) or joint_type(joint),
            *(short_name(mechanism, link) for link in joint.links),
            Value(pair.at.real, "m"),
            Value(pair.at.imag, "m"),
            roles.get(pair, ""),
        ]
        for joint, pair in zip(mechanism.joints, linkage_of(mechanism).pairs, strict=True)
    ]
    return Block("Joints", ["Joint", "Type", "First link", "Second link", "x", "y", ""], rows)


def freedom_text(state: Mobility, freedoms: int) -> str:
    text = "1 freedom" if freedoms == 1 else f"{freedoms} freedoms"
    if not state.undriven:
        return f"{text}, {'more drivers than that' if state.surplus else 'all driven'}"
    text += f", {state.undriven} with no driver"
    return f"{text}. Could be driven: {listing(state.drivable, 'or')}" if state.drivable else text
