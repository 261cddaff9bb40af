"""inspect, analyze, report and export."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.analysis import analyze
from ..core.beams.bar import QUANTITIES
from ..core.beams.internal import InternalForces, internal_forces
from ..core.design.balancing import balance
from ..core.design.drive import size_drive
from ..core.equations.mobility import mobility, require_one_driver_for_each_freedom
from ..core.errors import InputError, listing
from ..core.findings import Finding
from ..core.inner import linkage_of
from ..core.limits import MAX_RESULT_VALUES
from ..formats.mechanism_file.writer import save
from ..formats.requests import counterweight_radii
from ..formats.result_tables import as_json, cells, write_csv
from ..presentation.answers import balancing_answer, drive_answer
from ..presentation.blocks import Block
from ..presentation.summary import freedom_text, headline, internal_blocks, joint_block, mass_block, peak_blocks
from .file_subject import Subject


class Outcome(NamedTuple):
    headline: str
    blocks: Sequence[Block] = ()
    findings: Sequence[Finding] = ()
    data: Callable[[], dict[str, Any]] = dict  # for --json, made only if it is wanted


def write_plot(options: argparse.Namespace, plot: Callable[[Any], object] | None) -> None:
    if options.plot is not None and plot is not None:
        from ..presentation.plots.curves import new_figure, save_figure  # noqa: PLC0415 - matplotlib is slow to import

        plot(figure := new_figure(width=12 if getattr(options, "sections", None) else 8.5))
        save_figure(figure, options.plot)


def _inspect(subject: Subject, _: argparse.Namespace) -> Outcome:
    mechanism, details = subject.mechanism, subject.details()
    linkage = linkage_of(mechanism)
    found = mobility(linkage)
    freedoms, findings = found.freedoms - subject.held, []
    try:
        subject.require_driver()
        require_one_driver_for_each_freedom(linkage, found)
    except InputError as error:
        findings.append(error.finding)
    if found.indeterminate:
        findings.append(
            Finding(
                "indeterminate",
                f"Statics cannot decide the forces in {listing(found.indeterminate)}: the joints are redundant.",
                found.indeterminate,
            )
        )
    drivable = subject.suggestions or found.drivable or [driver.joint for driver in mechanism.drivers]
    parts = details["parts"]
    data = {
        "links": [
            {
                "name": name,
                "mass": mass,
                "center": [center.real, center.imag],
                "inertia": inertia,
                "parts": parts.get(name, []),
                "mass_from": subject.sources.get(name, "the file"),
            }
            for name, mass, center, inertia in linkage.bodies[1:]
        ],
        "joints": [
            {
                "name": joint.name,
                "type": type(joint).__name__.lower(),
                "links": list(joint.links),
                "at": [pair.at.real, pair.at.imag],
            }
            for joint, pair in zip(mechanism.joints, linkage.pairs, strict=True)
        ],
        "drivers": [{"name": driver.name, "joint": driver.joint} for driver in mechanism.drivers],
        "dof": freedoms,
        "drivable": drivable,
        "plane": details["plane"],
    }
    x, y, normal = (
        f"({', '.join(f'{round(part, 4) + 0.0:g}' for part in details['plane'][key])})" for key in ("x", "y", "normal")
    )
    lines = [
        f"{len(linkage.bodies) - 1} moving links, {len(linkage.pairs)} joints; "
        f"{freedom_text(found._replace(drivable=drivable), freedoms)}",
        f"Plane: x along {x}, y along {y}, seen from {normal}",
    ]
    made_of = Block(
        "Parts", ["Link", "Made of"], [[name, ", ".join(labels)] for name, labels in parts.items() if labels]
    )
    return Outcome(
        "\n".join(lines),
        [mass_block(mechanism, subject.sources), made_of, joint_block(mechanism)],
        findings,
        lambda: data,
    )


def _sampled(internal: InternalForces, sections: int) -> dict[str, Any]:
    found = {}
    for name, bar in internal.items():
        x = np.linspace(0, bar.length, sections)
        found[name] = {"x": x.tolist()} | {quantity: cells(bar.values(quantity, x)) for quantity in QUANTITIES}
    return found


def _analyze(subject: Subject, options: argparse.Namespace) -> Outcome:
    result = analyze(subject.mechanism)
    internal = internal_forces(result) if options.sections else None
    if internal and options.json and 50 * len(internal) * options.sections * len(result.status) > MAX_RESULT_VALUES:
        raise InputError(
            "--sections: that many sections and positions would not fit in memory. Ask for fewer of either."
        )
    if options.output is not None:
        subject.write_document(options.output, options.row)
    if options.csv is not None:
        write_csv(result, options.csv)

    def plot(figure: Any) -> None:
        from ..presentation.plots.curves import internal_envelopes, overview  # noqa: PLC0415 - matplotlib is slow to import

        if internal:
            figure, right = figure.subfigures(1, 2)
            internal_envelopes(right, internal)
        overview(figure, result)

    write_plot(options, plot)
    blocks = [*peak_blocks(result), *[mass_block(result.mechanism, subject.sources)] * bool(subject.sources)]
    return Outcome(
        headline(result),
        blocks + (internal_blocks(result, internal) if internal and not options.json else []),
        [*result.findings, *(internal.findings if internal is not None else ())],
        lambda: as_json(result) | ({} if internal is None else {"internal": _sampled(internal, options.sections)}),
    )


def _report(subject: Subject, options: argparse.Namespace) -> Outcome:
    from ..presentation.report.page import write  # noqa: PLC0415 - matplotlib is slow to import

    result, answers = analyze(subject.mechanism), subject.answers()
    if options.fluctuation is not None:
        answers.append(drive_answer(size_drive(subject.mechanism, fluctuation=options.fluctuation)))
    if options.counterweight:
        answers.append(balancing_answer(balance(subject.mechanism, counterweight_radii(options.counterweight))))
    write(result, options.output, subject.title, options.row, subject.findings, subject.sources, answers)
    return Outcome(f"Wrote {options.output}", findings=result.findings)


def _export(subject: Subject, options: argparse.Namespace) -> Outcome:
    save(subject.mechanism, options.output)
    return Outcome(f"Wrote {options.output}")


VERBS = {"inspect": _inspect, "analyze": _analyze, "report": _report, "export": _export}
