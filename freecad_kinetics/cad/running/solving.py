"""Solves an analysis, and remembers its latest run. Nothing in the document changes."""

import contextlib
import hashlib
from dataclasses import dataclass, field

from ...core.analysis import solve as solve_mechanism
from ...core.beams.internal import internal_forces
from ...core.cases.results import CaseResults, findings_of
from ...core.datum import measured_from
from ...core.design.bearing_life import bearing_findings
from ...core.errors import InputError, in_context
from ...core.findings import Finding
from ...core.inner import asked_ratios, with_datum
from ...core.results.result import Result
from ...core.wording import Convention, convention
from ...presentation.answers import Answer
from ...presentation.cases.tables import Comparison, compare
from ...presentation.design_blocks import life_blocks
from ...presentation.plots.scene import Stage
from ...presentation.ratios.outputs import named_outputs
from ..design.answers import about_cases, answers_of, design_inputs
from ..host.types import Document
from ..modelling.drivers import chosen_datum
from ..modelling.model import Model, require_driver, understand, wants_internal_forces
from ..modelling.resolver import blaming
from ..objects.lookup import items_of, source_of, title_of
from ..objects.types import Analysis, is_spring, is_torsion_spring

_SHOWN = ("Label", "Row", "ArrowScale", "ShowInertia", "InternalForces", "Diagram", "FullTable")


@dataclass
class Run:
    model: Model
    stage: Stage
    answers: list[Answer]
    findings: list[Finding]
    fingerprint: str
    previous: Result | None = None
    previous_model: Model | None = None
    worded_in: Convention = field(default_factory=convention)  # the units of its findings
    comparison: Comparison | None = None

    @property
    def case(self) -> str:
        """The name of the load case that its result is of. Empty if there are none."""
        return "" if self.comparison is None else self.comparison.shown

    @property
    def cases(self) -> CaseResults | None:
        return None if self.comparison is None else self.comparison.cases

    @property
    def result(self) -> Result:
        return self.stage.result


# By the names of the document and the analysis. They are not saved: a run is quick to make again.
_runs: dict[tuple[str, str], Run] = {}


def _identity(analysis: Analysis) -> tuple[str, str]:
    return analysis.Document.Name, analysis.Name


def forget(document: Document) -> None:
    for document_name, analysis_name in list(_runs):
        if document_name == document.Name:
            del _runs[document_name, analysis_name]


def fingerprint(analysis: Analysis, model: Model) -> str:
    """Of all that the sheets and arrows depend on."""
    # That note is for results that were saved before it was there, and those stay current.
    texts = [finding.text for finding in model.findings if finding.kind != "could_be_cam"]
    shown = [getattr(analysis, name) for name in _SHOWN]
    if analysis.AllJoints:  # only then, so that results that were saved before it was there stay current
        shown.append("AllJoints")
    shown += [mass.name for mass in model.point_masses]
    shown += asked_ratios(model.mechanism)
    shown += model.differences.values()
    if (datum := model.datum) is not None:
        shown += [datum.measure, datum.basis, round(datum.zero, 9) + 0.0, datum.slope]
    place = [model.reading.plane.frame.round(9).tolist(), round(model.reading.front, 6)]
    return hashlib.sha256(repr([model.digest, texts, shown, place, design_inputs(analysis)]).encode()).hexdigest()


def _compare(run: Run, last: Run, analysis: Analysis) -> None:
    """With the result from before the mechanism last changed. Its positions read as chosen now, from its own pose."""
    is_same = last.model.digest == run.model.digest
    result, model = (last.previous, last.previous_model) if is_same else (last.result, last.model)
    if result is not None and model is not None:
        with contextlib.suppress(InputError):  # a stated angle, where the driver was a slider
            run.previous = with_datum(result, chosen_datum(analysis, model.mechanism, model.dimensions))
            run.previous_model = model


def _require_ratios(analysis: Analysis, result: Result) -> None:
    """A spring may be listed though it is suppressed, or left out of this load case."""
    if not (asked := asked_ratios(result.mechanism)):
        return
    springs = {title_of(item) for item in (*items_of(analysis, is_spring), *items_of(analysis, is_torsion_spring))}
    with blaming(analysis):
        try:
            named_outputs(result, [name for name in asked if name not in springs])
        except InputError as error:
            raise in_context(error, f"'{analysis.Label}': Ratios") from None


def solve(analysis: Analysis, model: Model | None = None) -> Run:
    """Gives the latest run again if nothing has changed since."""
    model = model or understand(analysis)
    current, last = fingerprint(analysis, model), _runs.get(_identity(analysis))
    wanted = (current, model.reading.short_names, convention())
    if last is not None and (last.fingerprint, last.model.reading.short_names, last.worded_in) == wanted:
        last.model = model
        return last
    require_driver(model, source_of(analysis))
    with measured_from(model.datum):
        result = solve_mechanism(model.mechanism, whole=False)
    _require_ratios(analysis, result)
    internal = internal_forces(result) if wants_internal_forces(analysis) else None
    answers = answers_of(analysis, model)
    findings = [*model.findings, *result.findings, *bearing_findings(result)]
    if internal is not None:
        findings += internal.findings
    if (comparison := compare(model.written, result, model.case, model.differences)) is not None:
        findings = [*model.findings, *findings_of(comparison.cases, internal is not None), *bearing_findings(result)]
        if any(block.rows for block in life_blocks(result)):
            findings += about_cases(model)
    for answer in answers:
        findings += answer.findings
    stage = Stage(result, internal, model.reading.extent, model.point_masses)
    run = Run(model, stage, answers, model.worth_saying(dict.fromkeys(findings)), current, comparison=comparison)
    if last is not None:
        _compare(run, last, analysis)
    _runs[_identity(analysis)] = run
    return run


def known_findings(analysis: Analysis, model: Model) -> list[Finding]:
    """Those of the model; and those of its motion too, if the latest run was of this very mechanism."""
    last = _runs.get(_identity(analysis))
    if last is None or last.model.digest != model.digest:
        return model.findings
    return [*model.findings, *(finding for finding in last.findings if finding not in last.model.findings)]


def remembered_run(analysis: Analysis) -> Run | None:
    """That of the results in the document, if it was made since that was opened."""
    last = _runs.get(_identity(analysis))
    return last if last is not None and last.fingerprint == analysis.Fingerprint else None


def latest(analysis: Analysis) -> Run:
    """For a listener that has just been told of a run: that run. The model is read again only after an undo."""
    return remembered_run(analysis) or solve(analysis)
