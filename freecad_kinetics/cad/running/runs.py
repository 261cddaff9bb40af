"""Runs an analysis, and writes its sheets and arrows into the document."""

import contextlib
import textwrap
from collections.abc import Iterator

from ...core.errors import InputError
from ...core.findings import Finding, doubts_and_notes
from ...core.inner import with_findings
from ...core.results.result import Result
from ...presentation.blocks import Block, Value
from ...presentation.cases.tables import case_blocks, with_case
from ...presentation.design_blocks import bearing_block, life_blocks
from ...presentation.inputs import input_block
from ...presentation.names import name_block, with_short_names
from ...presentation.ratios.outputs import asked_outputs
from ...presentation.ratios.table import ratio_blocks
from ...presentation.summary import finding_blocks, headline, internal_blocks, mass_block, peak_blocks
from ..host.types import Group, Sheet
from ..modelling.model import Model, understand
from ..modelling.resolver import blaming
from ..objects.lifecycle import repair, transaction
from ..objects.lookup import items_of, results_of, source_of, subject_of
from ..objects.references import as_parameter, follow_sketch_edits, reference
from ..objects.types import Analysis, Attached, is_analysis, is_driver, is_ours
from ..writing.lost_aliases import about_lost_aliases
from ..writing.sheets import Aliases, write_summary, write_table
from .painting import make_room, paint
from .renaming import follow_names
from .solving import Run, solve
from .status import UP_TO_DATE, mark_failed, set_status


def run(analysis: Analysis) -> Result:
    """Analyse, and write or update the sheets and arrows, as one undo step.

    Bad input raises `InputError`. Earlier results are then kept, and marked as out of date.
    """
    if is_ours(analysis):
        repair(analysis.Document)
    with _failure_shown(analysis):
        model = understand(analysis)
    finished = run_model(analysis, model)
    return with_findings(finished.result, finished.findings)


def run_model(analysis: Analysis, model: Model) -> Run:
    """As `run`, for a model that is read already. If `solve` has just analysed it, that run is written."""
    with _failure_shown(analysis), transaction(analysis.Document, "Run analysis"):
        follow_names(analysis, model)
        finished = solve(analysis, model)
        make_room(analysis, finished)
        write(analysis, finished)
    return finished


@contextlib.contextmanager
def _failure_shown(analysis: Analysis) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # whatever went wrong, old numbers must not look current
        if is_analysis(analysis):
            mark_failed(analysis, error)
        raise


def write(analysis: Analysis, finished: Run) -> None:
    result, model, source = finished.result, finished.model, source_of(analysis)
    if not -1 <= analysis.Row < len(result.status) or not analysis.ArrowScale > 0:
        with blaming(analysis):
            raise InputError(
                f"'{analysis.Label}': Row or ArrowScale is out of range. "
                f"Give a row from 0 to {len(result.status) - 1}, or -1; and a scale above 0."
            )
    group = _results_group(analysis)
    summary, table = _sheet(analysis, group, "Summary"), _sheet(analysis, group, "Table")
    head = with_case(finished.case, headline(result))
    of_table = write_table(table, result, head, analysis.FullTable)
    compared, stems = _case_blocks(finished, analysis.Aliases)
    blocks, aliases = [*compared, *_summary_blocks(finished)], Aliases(stems, model.keys)
    # A run is written again while the model stays the same, though the user's expressions may have changed.
    finished.findings = [finding for finding in finished.findings if finding.kind != "lost_alias"]
    finished.findings += about_lost_aliases(summary, aliases.all_in(blocks))
    findings = finished.findings + of_table
    blocks += _finding_blocks(result, findings)
    write_summary(summary, f"{analysis.Label} of {subject_of(analysis)}", head, blocks, aliases)
    paint(analysis, group, finished)
    _bind(analysis, model)
    analysis.Aliases, analysis.Fingerprint = aliases.stems, finished.fingerprint
    analysis.ShortNames = model.reading.short_names_by_key()
    doubts, notes = doubts_and_notes(findings)
    analysis.Warnings = [finding.text for finding in (*doubts, *notes)]
    inputs = dict.fromkeys(model.reading.inputs)
    analysis.Inputs = [obj for obj in inputs if obj is not source and obj.Document is analysis.Document]
    set_status(analysis, UP_TO_DATE)


def _results_group(analysis: Analysis) -> Group:
    """Made if it has none of its own."""
    group = results_of(analysis)
    if group is None:
        group = analysis.Results = analysis.Document.addObject("App::DocumentObjectGroup", "Results")
        analysis.Summary = analysis.Table = None
    return group


def _sheet(analysis: Analysis, group: Group, prop: str) -> Sheet:
    """Made if it is missing."""
    sheet: Sheet | None = getattr(analysis, prop)
    if sheet is None:
        sheet = analysis.Document.addObject("Spreadsheet::Sheet", prop)
        setattr(analysis, prop, sheet)
        group.addObject(sheet)
    return sheet


def _case_blocks(finished: Run, stems: dict[str, str]) -> tuple[list[Block], dict[str, str]]:
    """And the stems of aliases with those of the cases, which keep theirs when they are renamed."""
    comparison, cases = finished.comparison, finished.model.cases
    if comparison is None or cases is None:
        return [], stems
    aliases = Aliases(stems, {f"in {name}": f"case {read.key}" for name, read in cases.by_name.items()})
    ends = {name: aliases.of(Value(None, owner=f"in {name}")).removesuffix("_") for name in comparison.cases}
    return case_blocks(comparison, finished.stage.internal is not None, ends), aliases.stems


def _summary_blocks(finished: Run) -> list[Block]:
    result, internal = finished.result, finished.stage.internal
    blocks = [
        *peak_blocks(result),
        *ratio_blocks(result, asked_outputs(result)),
        bearing_block(result),
        *life_blocks(result),
        mass_block(result.mechanism, finished.model.sources),
    ]
    if internal is not None:
        blocks += internal_blocks(result, internal)
    for answer in finished.answers:
        blocks += answer.blocks
    if finished.case:
        blocks = [block._replace(title=f"{block.title} ({finished.case})") for block in blocks]
    return [*blocks, name_block(result.mechanism), input_block(result)]


def _finding_blocks(result: Result, findings: list[Finding]) -> list[Block]:
    findings = [with_short_names(result.mechanism, finding) for finding in findings]
    return finding_blocks(findings, lambda finding: textwrap.wrap(finding.text, 150, subsequent_indent="    "))


def _show(item: Attached, name: str, key: str) -> None:
    if (item.Element, item.Key) != (name, key):
        item.Element, item.Key = name, key


def _bind(analysis: Analysis, model: Model) -> None:
    """Tie each item of a sketch to what it was found on, and show that thing's present name."""
    for binding in model.bindings:
        if binding.item.Element:
            _show(binding.item, binding.joint.joint.name, binding.joint.key)
    on_joints = [binding.item for binding in model.bindings]
    for driver in items_of(analysis, is_driver):
        if driver not in on_joints and (parameter := as_parameter(reference(driver))):
            _show(driver, parameter.path, parameter.key)
    for item in items_of(analysis, is_ours):
        follow_sketch_edits(item)
