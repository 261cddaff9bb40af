"""Runs an analysis, and writes its sheets and arrows into the document."""

import contextlib
import hashlib
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.analysis import solve as solve_mechanism
from ...core.beams.internal import internal_forces
from ...core.design.sweep import Progress
from ...core.errors import InputError
from ...core.findings import Finding, doubts_and_notes
from ...core.inner import linkage_of, rows_with_forces, with_findings
from ...core.results.peaks import abscissa, where_text
from ...core.results.result import Result
from ...presentation.answers import Answer
from ...presentation.blocks import Value, cell_text
from ...presentation.design_blocks import bearing_block
from ...presentation.plots.scene import Label, Stage, View
from ...presentation.summary import finding_blocks, headline, internal_blocks, mass_block, peak_blocks
from ..design.answers import answers_of, design_inputs
from ..modelling.model import Model, require_driver, understand, wants_internal_forces
from ..modelling.resolver import blaming
from ..objects.lifecycle import repair, transaction
from ..objects.lookup import items, results_of
from ..objects.properties import kind_of
from ..objects.references import as_parameter, follow_sketch_edits, reference
from ..writing import arrows as _arrows
from ..writing import sheets as _sheets
from .renaming import follow_names

UP_TO_DATE = "Up to date"
FAILED = "Failed: "  # and then the reason
LETTER = 1 / 52  # a label's letter, for the extent, in a view that just fits the model


@dataclass
class Run:
    model: Model
    stage: Stage
    answers: list[Answer]
    findings: list[Finding]
    fingerprint: str
    previous: Result | None = None

    @property
    def result(self) -> Result:
        return self.stage.result


# The latest run of each analysis, which is not saved: it is quick to make again.
_runs: dict[tuple[str, str], Run] = {}
# Told of every analysis that has run or gone out of date.
listeners: list[Callable[[Any], None]] = []


def _identity(analysis: Any) -> tuple[str, str]:
    return analysis.Document.Name, analysis.Name


def forget(document: Any) -> None:
    for key in [key for key in _runs if key[0] == document.Name]:
        del _runs[key]


def fingerprint(analysis: Any, model: Model) -> str:
    """Of all that the sheets and arrows depend on."""
    shown = [
        getattr(analysis, name)
        for name in ("Label", "Row", "ArrowScale", "ShowInertia", "InternalForces", "Diagram", "FullTable")
    ]
    place = [model.reading.plane.frame.round(9).tolist(), round(model.reading.front, 6)]
    return hashlib.sha256(
        repr(
            [model.digest, [finding.text for finding in model.findings], shown, place, design_inputs(analysis)]
        ).encode()
    ).hexdigest()


def solve(analysis: Any, model: Model | None = None, progress: Progress | None = None) -> Run:
    """Analyse without writing anything to the document."""
    model = model or understand(analysis)
    mark, last = fingerprint(analysis, model), _runs.get(_identity(analysis))
    if last is not None and last.fingerprint == mark:
        last.model = model
        return last
    require_driver(model, analysis.Source)
    result = solve_mechanism(model.mechanism, whole=False, progress=progress)
    internal = internal_forces(result) if wants_internal_forces(analysis) else None
    answers = answers_of(analysis, model)
    findings = [
        *model.findings,
        *result.findings,
        *(internal.findings if internal is not None else ()),
        *(w for one in answers for w in one.findings),
    ]
    previous = None if last is None else last.previous if last.model.digest == model.digest else last.result
    _runs[_identity(analysis)] = found = Run(
        model, Stage(result, internal, model.reading.extent), answers, list(dict.fromkeys(findings)), mark, previous
    )
    return found


def latest(analysis: Any) -> Run:
    """For a listener that has just been told of a run: that run. The model is read again only after an undo."""
    last = _runs.get(_identity(analysis))
    return last if last is not None and last.fingerprint == analysis.Fingerprint else solve(analysis)


def run(analysis: Any) -> Result:
    """Analyse, and write or update the sheets and arrows, as one undo step.

    Bad input raises `InputError`. Earlier results are then kept, and marked as out of date.
    """
    if kind_of(analysis):
        repair(analysis.Document)
    with _failure_shown(analysis):
        model = understand(analysis)
    finished = run_model(analysis, model)
    return with_findings(finished.result, finished.findings)


def run_model(analysis: Any, model: Model) -> Run:
    """As `run`, for a model that is read already. If `solve` has just analysed it, that run is written."""
    with _failure_shown(analysis), transaction(analysis.Document, "Run analysis"):
        follow_names(analysis, model)
        finished = solve(analysis, model)
        write(analysis, finished)
    return finished


@contextlib.contextmanager
def _failure_shown(analysis: Any) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # whatever went wrong, old numbers must not look current
        if kind_of(analysis) == "Analysis":
            mark_failed(analysis, error)
        raise


def _outputs(analysis: Any) -> Any:
    document, group = analysis.Document, results_of(analysis)
    if group is None:
        group = analysis.Results = document.addObject("App::DocumentObjectGroup", "Results")
        analysis.Summary = analysis.Table = None
    for name in ("Summary", "Table"):
        if getattr(analysis, name) is None:
            setattr(analysis, name, document.addObject("Spreadsheet::Sheet", name))
            group.addObject(getattr(analysis, name))
    return group


def modelled_row(result: Result) -> tuple[int, bool]:
    """The row with forces that is nearest the pose as modelled, and whether it is that pose."""
    linkage = linkage_of(result.mechanism)
    away = np.zeros(len(result.status))
    for _, pair, _ in linkage.drives:
        position = result[f"{pair.name}.position"]
        away += np.abs(position / linkage.size if not pair.rotary else (position + np.pi) % (2 * np.pi) - np.pi)
    row = int(np.argmin(np.round(np.nan_to_num(away, nan=1e9), 9) + 1e6 * ~rows_with_forces(result)))
    return row, bool(away[row] < 1e-6)


def _paint(analysis: Any, group: Any, found: Run) -> None:
    result, stage = found.result, found.stage
    row, as_modelled = modelled_row(result)
    if 0 <= analysis.Row != row:
        row, as_modelled = analysis.Row, False
    diagram = None if analysis.Diagram == "none" else analysis.Diagram
    scene = stage.scene(
        row, View(inertia=analysis.ShowInertia, diagram=diagram, scale=analysis.ArrowScale, letter=LETTER)
    )
    along = abscissa(result)
    text = f"{along.name} {where_text(along, row)} (row {row})"
    if result.status[row] != "ok":
        text += f": {result.status[row]}, so there are no forces"
    elif scene.force_scale:
        text += f"; arrows {cell_text(Value(1e-3 / scene.force_scale, 'N'), 3)} to the mm"
    letter = LETTER * stage.extent
    points = np.concatenate(
        [shape.points for shape in (*scene.shapes, *stage.skeleton(row))]
        + [[label.at for label in scene.labels] or [0j]]
    )
    under = complex((points.real.min() + points.real.max()) / 2, points.imag.min() - 6 * letter)
    scene.labels.append(
        Label("caption", "caption", "Position", text, under - complex(len(text) + 2, 2.4) * letter / 2, under)
    )
    reading = found.model.reading
    _arrows.Easel(group, reading.plane, reading.front, stage.extent).paint(
        scene, [] if as_modelled else stage.skeleton(row), letter
    )


def write(analysis: Any, found: Run) -> None:
    result, model = found.result, found.model
    if not -1 <= analysis.Row < len(result.status) or not analysis.ArrowScale > 0:
        with blaming(analysis):
            raise InputError(
                f"'{analysis.Label}': Row or ArrowScale is out of range. "
                f"Give a row from 0 to {len(result.status) - 1}, or -1; and a scale above 0."
            )
    group = _outputs(analysis)
    findings = found.findings + _sheets.write_table(analysis.Table, result, headline(result), analysis.FullTable)
    blocks = [
        *peak_blocks(result),
        bearing_block(result),
        mass_block(result.mechanism, model.sources),
        *(internal_blocks(result, found.stage.internal) if found.stage.internal is not None else ()),
        *(block for answer in found.answers for block in answer.blocks),
        *finding_blocks(findings, lambda finding: textwrap.wrap(finding.text, 150, subsequent_indent="    ")),
    ]
    aliases = _sheets.Aliases(analysis.Aliases, model.keys)
    _sheets.write_summary(
        analysis.Summary, f"{analysis.Label} of {analysis.Source.Label}", headline(result), blocks, aliases
    )
    _paint(analysis, group, found)
    _bind(analysis, model)
    analysis.Aliases, analysis.Fingerprint = aliases.stems, found.fingerprint
    analysis.Warnings = [finding.text for group in doubts_and_notes(findings) for finding in group]
    analysis.Inputs = [
        obj
        for obj in dict.fromkeys(model.reading.inputs)
        if obj is not analysis.Source and obj.Document is analysis.Document
    ]
    _set_status(analysis, UP_TO_DATE)


def _readers(analysis: Any) -> list[Any]:
    """The sheets, and after them all that uses their results, in the order to recompute them."""
    sheets = [sheet for sheet in (analysis.Summary, analysis.Table) if sheet is not None]
    users = {obj for sheet in sheets for obj in sheet.InListRecursive}
    return [*sheets, *sorted(users, key=lambda obj: len(obj.OutListRecursive))]


def feeds_back(analysis: Any) -> bool:
    return analysis in _readers(analysis)


def _bind(analysis: Any, model: Model) -> None:
    """Tie each item of a sketch to what it was found on, and show that thing's present name."""
    for item, joint in model.bindings:
        if item.Element and (item.Element, item.Key) != (joint.joint.name, joint.key):
            item.Element, item.Key = joint.joint.name, joint.key
    bound = [item for item, _ in model.bindings]
    for item in items(analysis, "Driver"):
        if (
            item not in bound
            and (one := as_parameter(reference(item)))
            and (item.Element, item.Key) != (one.path, one.key)
        ):
            item.Element, item.Key = one.path, one.key
    for item in analysis.Group:
        if kind_of(item):
            follow_sketch_edits(item)


def _set_status(analysis: Any, status: str) -> None:
    analysis.Status = status
    group = results_of(analysis)
    if group is not None:
        plain = group.Label.replace(" (out of date)", "")
        group.Label = plain + " (out of date)" * (status != UP_TO_DATE)
        # Pass the results on to the user's expressions, unless those lead back here: that waits for their recompute.
        looped = feeds_back(analysis)
        for obj in _readers(analysis):
            if (not looped or obj in (analysis.Summary, analysis.Table)) and obj.recompute() and not looped:
                obj.purgeTouched()
    for item in analysis.Group:
        if kind_of(item) and not item.ExpressionEngine:
            item.purgeTouched()
    if not analysis.ExpressionEngine:
        analysis.purgeTouched()
    tell_listeners(analysis)


def tell_listeners(analysis: Any) -> None:
    for listener in list(listeners):
        listener(analysis)


def mark_failed(analysis: Any, error: Exception) -> None:
    mark_outdated(analysis, f"{FAILED}{error.finding.text}" if isinstance(error, InputError) else f"{FAILED}{error!r}")


def mark_outdated(analysis: Any, status: str) -> None:
    group = results_of(analysis)
    if group is not None and status != analysis.Status:
        for sheet, banner in ((analysis.Summary, "A2"), (analysis.Table, "A1")):
            if sheet is not None:
                _sheets.mark_outdated(sheet, banner, f"OUT OF DATE. {status}")
        _arrows.mark_outdated(group, "Results are out of date")
    analysis.Fingerprint = ""
    _set_status(analysis, status)
