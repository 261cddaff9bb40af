"""Puts the report together."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ...core.beams.internal import internal_forces
from ...core.cases.results import findings_of
from ...core.design.bearing_life import bearing_findings
from ...core.findings import Finding, doubts_and_notes
from ...core.model.cases.load_case import about_other_cases
from ...core.progress import Progress
from ...core.results.result import Result
from ...core.worked.solution import worked_solution
from ...formats.files import replacing
from ..answers import Answer
from ..cases.plot import plot_efforts
from ..cases.tables import Comparison, case_blocks, case_title, compare, with_case
from ..design_blocks import bearing_block, life_blocks
from ..free.figures import is_let_go
from ..free.words import inertia_assumptions
from ..inputs import input_texts
from ..names import name_block, with_short_names
from ..plots import curves, traces
from ..plots.drawing import mechanism_figure
from ..plots.outlines import Outlines
from ..plots.scene import Stage, View
from ..ratios.outputs import advantage_traces, ratio_traces, usual_outputs
from ..ratios.table import ratio_blocks
from ..summary import headline, internal_blocks, joint_block, mass_block, peak_blocks
from . import markup as html
from .player import player
from .worked_pages import worked_pages

_Sieve = Callable[[Iterable[Finding]], list[Finding]]


def write(
    result: Result,
    path: str | os.PathLike[str],
    title: str,
    row: int | None,
    findings: Sequence[Finding] = (),
    mass_sources: Mapping[str, str] | None = None,
    answers: Sequence[Answer] = (),
    progress: Progress | None = None,
    outlines: Outlines | None = None,
    comparison: Comparison | None = None,
    worth_saying: _Sieve = list,
) -> bool:
    """Returns False, and writes nothing, if `progress` cancels it. A mechanism's own cases need no `comparison`."""
    if row is None:
        row = next((index for index, status in enumerate(result.status) if status == "ok"), None)
    else:
        worked_solution(result, row)  # refuse a bad row before the slow part
    stage = Stage(result, internal_forces(result))
    comparison = comparison or compare(result.mechanism, result)
    parts: list[str] = []
    planned = 40 + 3 * len(result.mechanism.links) + 2 * len(result.mechanism.joints)  # near enough for a bar
    for part in _parts(stage, row, findings, mass_sources or {}, answers, outlines or {}, comparison, worth_saying):
        parts.append(part)
        if progress is not None and progress(min(len(parts), planned - 1), planned) is False:
            return False
    with replacing(Path(path)) as scratch:
        scratch.write_text(html.page(title, parts), encoding="utf-8")
    return True


def _assumptions(result: Result) -> list[str]:
    return [
        "Links are rigid, joints have no play, and all forces lie in one plane. Counter-clockwise is positive.",
        *inertia_assumptions(result),
        "Places and directions are in the plane's axes, as drawn. Any friction is Coulomb's.",
    ]


def _cases(comparison: Comparison, with_internal: bool) -> Iterator[str]:
    yield html.tag("h2", "All load cases")
    yield from map(html.table, case_blocks(comparison, with_internal))
    figure = curves.new_figure(0.6 + 2.8 * max(len(comparison.written.drivers), 1))
    plot_efforts(figure, comparison.cases)
    yield html.image(figure, f"The {'efforts' if comparison.written.drivers else 'motion'} in each load case")
    yield html.tag("p", f"The rest of this report is of one case only. {case_title(comparison.shown)}:")


def _free_curves(result: Result) -> Iterator[str]:
    forces = [*traces.of_figures(result, power="Power"), *traces.joint_forces(result), *traces.stops(result)]
    for shown, title in ((traces.free_overview(result), "The motion of the joints"), (forces, "The forces")):
        if shown:
            figure = curves.new_figure(0.6 + 1.7 * len(traces.panels_of(shown)))
            curves.plot_traces(figure, result, shown)
            yield html.image(figure, title)


def _ratio_parts(result: Result) -> Iterator[str]:
    if not (outputs := usual_outputs(result)):
        return
    yield html.tag("h2", "Mechanical advantage")
    yield from map(html.table, ratio_blocks(result, outputs))
    if len(result.status) > 1:
        shown = [*ratio_traces(result, outputs), *advantage_traces(result, outputs)]
        figure = curves.new_figure(0.6 + 1.7 * len(traces.panels_of(shown)))
        curves.plot_traces(figure, result, shown)
        yield html.image(figure, "Speed ratios and mechanical advantages")


def _parts(
    stage: Stage,
    row: int | None,
    findings: Sequence[Finding],
    sources: Mapping[str, str],
    answers: Sequence[Answer],
    outlines: Outlines,
    comparison: Comparison | None,
    worth_saying: _Sieve,
) -> Iterator[str]:
    result, internal = stage.result, stage.internal
    assert internal is not None
    yield html.tag("p", with_case(comparison.shown if comparison else "", headline(result)))
    if result.status[row or 0] != "unreachable":
        yield html.image(
            mechanism_figure(stage, row or 0, View(), outlines), "The mechanism with its joint forces and loads"
        )
    yield html.tag("h2", "Mechanism and assumptions")
    yield html.bullets(_assumptions(result))
    yield html.tag("h3", "Inputs") + html.bullets(input_texts(result))
    of_answers = [finding for answer in answers for finding in answer.findings]
    if answers or any(block.rows for block in life_blocks(result)):
        of_answers += about_other_cases(result.mechanism.cases)
    own = findings_of(comparison.cases, True) if comparison else [*result.findings, *internal.findings]
    groups = doubts_and_notes(worth_saying([*findings, *own, *bearing_findings(result), *of_answers]))
    for heading, group in zip(("Warnings", "Notes"), groups, strict=True):
        if group:
            yield html.tag("h3", heading) + html.bullets(
                [with_short_names(result.mechanism, finding).text for finding in group]
            )
    yield html.table(mass_block(result.mechanism, sources)) + html.table(joint_block(result.mechanism))
    yield html.table(name_block(result.mechanism))
    if comparison is not None:
        yield from _cases(comparison, bool(internal))
    yield html.tag("h2", "Over the motion")
    yield from map(html.table, [*peak_blocks(result), bearing_block(result), *life_blocks(result)])
    if loads := traces.varying_loads(result):
        figure = curves.new_figure(0.6 + 2 * len(traces.panels_of(loads)))
        curves.plot_traces(figure, result, loads)
        yield html.image(figure, "The loads that vary")
    if len(result.status) > 1:
        plots = [(curves.overview, 6.5), (curves.motion, 5.5), (curves.polar_bearing_loads, 4.5)]
        if is_let_go(result):
            plots = plots[2:]
            yield from _free_curves(result)
        for plot, height in plots:
            figure = curves.new_figure(height)
            plot(figure, result, None)
            yield html.image(figure, plot.__name__.replace("_", " "))
        if of_cams := traces.cams(result):
            figure = curves.new_figure(0.6 + 1.6 * len(traces.panels_of(of_cams)))
            curves.plot_traces(figure, result, of_cams)
            yield html.image(figure, "The contact at each cam")
    yield from _ratio_parts(result)
    yield html.tag("h2", "Inside the links" if internal else "In motion")
    yield player(stage, outlines)
    if internal and row is not None:
        figure = curves.new_figure(6)
        curves.internal_envelopes(figure, result, internal)
        yield html.image(figure, "Normal force, shear and bending moment along each bar")
        yield from map(html.table, internal_blocks(result, internal))
    if answers:
        yield html.tag("h2", "Design")
    for answer in answers:
        yield from map(html.table, answer.blocks)
        if answer.plot is not None:
            answer.plot(figure := curves.new_figure(4.5))
            yield html.image(figure, answer.blocks[0].title)
    if row is not None:
        yield from worked_pages(stage, row, outlines)
