"""inspect, analyze, report and export."""

import argparse
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..core.analysis import analyze
from ..core.beams.bar import QUANTITIES
from ..core.beams.internal import InternalForces
from ..core.cases.results import findings_of, internal_of
from ..core.design.balancing import balance
from ..core.design.bearing_life import bearing_findings
from ..core.design.drive import size_drive
from ..core.design.driver_choice import first_instant
from ..core.equations.mobility import Mobility, mobility, require_one_driver_for_each_freedom
from ..core.errors import InputError, listing
from ..core.findings import Finding
from ..core.inner import lets_go, linkage_of, subject_of
from ..core.limits import MAX_RESULT_VALUES
from ..core.model.cases.load_case import about_other_cases
from ..formats.cam_table import write_cam_csv
from ..formats.mechanism_file.writer import save
from ..formats.requests import counterweight_radii
from ..formats.result_tables import as_json, cells, write_csv
from ..formats.units import INERTIA, quantity
from ..presentation.answers import balancing_answer, drive_answer
from ..presentation.blocks import Block, Value
from ..presentation.cases.figures import cases_as_json
from ..presentation.cases.tables import Comparison, case_blocks, case_list, with_case
from ..presentation.design_blocks import life_blocks
from ..presentation.inputs import input_block
from ..presentation.names import name_block, short_name
from ..presentation.ratios.outputs import advantage_traces, asked_outputs, named_outputs, ratio_traces, with_ratios
from ..presentation.ratios.table import ratio_blocks
from ..presentation.summary import (
    freedom_text,
    headline,
    internal_blocks,
    joint_block,
    joint_type,
    mass_block,
    peak_blocks,
)
from .subject import Subject

if TYPE_CHECKING:  # matplotlib is slow to import
    from matplotlib.figure import Figure, SubFigure


class Outcome(NamedTuple):
    headline: str
    blocks: Sequence[Block] = ()
    findings: Sequence[Finding] = ()
    data: Callable[[], dict[str, Any]] = dict  # for --json, made only if it is wanted


def write_plot(options: argparse.Namespace, plot: "Callable[[Figure], object] | None") -> None:
    if options.plot is not None and plot is not None:
        from ..presentation.plots.curves import new_figure, save_figure  # noqa: PLC0415 - matplotlib is slow to import

        plot(figure := new_figure(width=12 if options.sections else 8.5))
        save_figure(figure, options.plot)


def _mobility_findings(subject: Subject, state: Mobility) -> list[Finding]:
    """What `analyze` would refuse or warn of."""
    findings = []
    try:
        subject.require_driver()
        if not lets_go(subject.mechanism.settings):
            require_one_driver_for_each_freedom(linkage_of(subject.mechanism), state)
        else:
            first_instant(subject.mechanism, subject.mechanism.settings.mode)
    except InputError as error:
        findings.append(error.finding)
    if joints := state.indeterminate:
        text = f"Statics cannot decide the forces in {listing(joints)}: the joints are redundant."
        findings.append(Finding("indeterminate", text, joints))
    return findings


def _description(subject: Subject) -> dict[str, Any]:
    mechanism, linkage = subject.mechanism, linkage_of(subject.mechanism)
    links = [
        {
            "name": body.name,
            "mass": body.mass,
            "center": [body.center.real, body.center.imag],
            "inertia": body.inertia,
            "parts": subject.parts.get(body.name, []),
            "mass_from": subject.mass_sources.get(body.name, "the file"),
        }
        for body in linkage.bodies[1:]
    ]
    joints = [
        {"name": joint.name, "type": joint_type(joint), "links": list(joint.links), "at": [pair.at.real, pair.at.imag]}
        | ({"evidence": subject.evidence[joint.name]} if joint.name in subject.evidence else {})
        for joint, pair in zip(mechanism.joints, linkage.pairs, strict=True)
    ]
    drivers = [{"name": driver.name, "joint": driver.joint} for driver in mechanism.drivers]
    welds = [{"parts": parts, "evidence": evidence} for parts, evidence in subject.welds]
    left_over = [{"part": part, "mass": mass} for part, mass in subject.left_over.items()]
    return {"links": links, "joints": joints, "drivers": drivers, "welds": welds, "left_over": left_over} | (
        {"cases": [case.name for case in subject.written.cases]} if subject.written and subject.written.cases else {}
    )


def _vector_text(vector: Sequence[float]) -> str:
    return f"({', '.join(f'{round(part, 4) + 0.0:g}' for part in vector)})"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _inspect(subject: Subject, _: argparse.Namespace) -> Outcome:
    mechanism, linkage = subject.mechanism, linkage_of(subject.mechanism)
    state = mobility(linkage)
    freedoms = state.freedoms - subject.held
    drivable = subject.parameters or state.drivable or [subject_of(driver) for driver in mechanism.drivers]
    x, y, normal = (_vector_text(subject.plane[axis]) for axis in ("x", "y", "normal"))
    lines = [
        f"{_counted(len(linkage.bodies) - 1, 'moving link')}, {_counted(len(linkage.pairs), 'joint')}; "
        f"{freedom_text(state._replace(drivable=drivable), freedoms)}",
        f"Plane: x along {x}, y along {y}, seen from {normal}",
    ]
    made_of = [[short_name(mechanism, link), ", ".join(labels)] for link, labels in subject.parts.items() if labels]
    evidence = [[short_name(mechanism, joint), why] for joint, why in subject.evidence.items()]
    return Outcome(
        "\n".join(lines),
        [
            mass_block(mechanism, subject.mass_sources),
            Block("Parts", ["Link", "Made of"], made_of),
            joint_block(mechanism),
            name_block(mechanism),
            case_list(subject.written or mechanism, subject.differences),
            Block("Evidence", ["Joint", "Rests on"], evidence),
            Block("Welds", ["Part", "Welded to", "Rests on"], [[*parts, why] for parts, why in subject.welds]),
            Block(
                "Left over", ["Part", "Mass"], [[part, Value(mass, "kg")] for part, mass in subject.left_over.items()]
            ),
        ],
        _mobility_findings(subject, state),
        lambda: _description(subject) | {"dof": freedoms, "drivable": drivable, "plane": subject.plane},
    )


def _sampled(internal: InternalForces, sections: int) -> dict[str, Any]:
    bars = {}
    for name, bar in internal.items():
        x = np.linspace(0, bar.length, sections)
        bars[name] = {"x": x.tolist()} | {quantity: cells(bar.values(quantity, x)) for quantity in QUANTITIES}
    return bars


def _analyze(subject: Subject, options: argparse.Namespace) -> Outcome:
    result, internal = subject.analyze(with_internal=bool(options.sections))
    if internal and options.json and 50 * len(internal) * options.sections * len(result.status) > MAX_RESULT_VALUES:
        raise InputError(
            "--sections: that many sections and positions would not fit in memory. Ask for fewer of either."
        )
    outputs = named_outputs(result, options.advantage) if options.advantage else []
    tabled = list(dict.fromkeys([*outputs, *asked_outputs(result)]))
    listed = with_ratios(result, tabled)
    comparison = subject.compare(result)
    if options.output is not None:
        subject.write_document(options.output)
    if options.csv is not None:
        write_csv(listed, options.csv)

    def plot(whole: "Figure") -> None:
        from ..presentation.plots.curves import internal_envelopes, overview_with_cams, plot_traces  # noqa: PLC0415 - matplotlib is slow to import

        def curves(part: "Figure | SubFigure") -> None:
            if outputs:
                plot_traces(part, result, [*ratio_traces(result, outputs), *advantage_traces(result, outputs)])
            else:
                overview_with_cams(part, result)

        figure = whole if comparison is None else _below_cases(whole, comparison)
        if internal:
            left, right = figure.subfigures(1, 2, squeeze=False).flat
            internal_envelopes(right, result, internal)
            curves(left)
        else:
            curves(figure)

    write_plot(options, plot)
    blocks, findings = (
        [*peak_blocks(result), *ratio_blocks(result, tabled), input_block(result)],
        list(result.findings),
    )
    if not options.json:
        blocks[-1:-1] = life_blocks(result)
        findings += [finding for finding in bearing_findings(result) if finding not in findings]
        if any(block.rows for block in life_blocks(result)):
            findings += about_other_cases(result.mechanism.cases)
    if subject.mass_sources:
        blocks.append(mass_block(result.mechanism, subject.mass_sources))
    blocks.append(name_block(result.mechanism))
    if internal and not options.json:
        blocks += internal_blocks(result, internal)

    def data() -> dict[str, Any]:
        inside = {} if internal is None else {"internal": _sampled(internal, options.sections)}
        return as_json(listed) | inside

    outcome = Outcome(headline(result), blocks, [*findings, *(() if internal is None else internal.findings)], data)
    return outcome if comparison is None else _with_cases(outcome, comparison, internal is not None)


def _below_cases(figure: "Figure", comparison: Comparison) -> "SubFigure":
    """Plots the efforts of all cases at the top, and returns the room for the curves of the one that is shown."""
    from ..presentation.cases.plot import plot_above  # noqa: PLC0415 - matplotlib is slow to import

    return plot_above(figure, comparison)


def _with_cases(outcome: Outcome, comparison: Comparison, with_internal: bool) -> Outcome:
    cases, shown = comparison.cases, comparison.shown
    inside = internal_of(cases, shown).findings if with_internal else ()
    others = [finding for finding in outcome.findings if finding not in (*cases[shown].findings, *inside)]
    own = [block._replace(title=f"{block.title} ({shown})") for block in outcome.blocks]
    return Outcome(
        with_case(shown, outcome.headline),
        [*case_blocks(comparison, with_internal), *own],
        [*findings_of(cases, with_internal), *others],
        lambda: outcome.data() | {"cases": {"shown": shown} | cases_as_json(cases, with_internal)},
    )


def drive_keywords(options: argparse.Namespace) -> dict[str, Any]:
    """Those of `size_drive` that were given."""
    keywords = {key: getattr(options, key) for key in ("fluctuation", "ratio", "efficiency", "driver")}
    if options.motor_inertia is not None:
        keywords["motor_inertia"] = quantity(options.motor_inertia, INERTIA, "--motor-inertia")
    return {key: value for key, value in keywords.items() if value is not None}


def _report(subject: Subject, options: argparse.Namespace) -> Outcome:
    from ..presentation.report.page import write  # noqa: PLC0415 - matplotlib is slow to import

    result, answers = analyze(subject.mechanism), subject.answers()
    if keywords := drive_keywords(options):
        answers.append(drive_answer(size_drive(subject.mechanism, **keywords)))
    if options.counterweight:
        answers.append(balancing_answer(balance(subject.mechanism, counterweight_radii(options.counterweight))))
    comparison = subject.compare(result)
    write(
        result,
        options.output,
        subject.title,
        options.row,
        subject.findings,
        subject.mass_sources,
        answers,
        outlines=subject.outlines(),
        comparison=comparison,
        worth_saying=subject.worth_saying,
    )
    return Outcome(f"Wrote {options.output}", findings=comparison.cases.findings if comparison else result.findings)


def _export_cam(subject: Subject, options: argparse.Namespace) -> Outcome:
    surface = subject.cam_surface(options.cam)
    if options.output.suffix.lower() == ".csv":
        write_cam_csv(surface, options.output)
        caveat = ""
    else:
        subject.write_cam(surface, options.output)
        caveat = "" if surface.is_closed else ". The profile is open: close it in the sketch before you pad it"
    about_it = [finding for finding in linkage_of(subject.mechanism).findings if surface.name in finding.about]
    return Outcome(f"Wrote {options.output}{caveat}", findings=about_it)


def _export(subject: Subject, options: argparse.Namespace) -> Outcome:
    if options.cam is not None:
        return _export_cam(subject, options)
    save(subject.written or subject.mechanism, options.output)
    return Outcome(f"Wrote {options.output}")


VERBS = {"inspect": _inspect, "analyze": _analyze, "report": _report, "export": _export}
