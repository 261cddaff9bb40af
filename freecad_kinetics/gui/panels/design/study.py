"""The panel of a sweep or an optimisation."""

import contextlib
from typing import ClassVar

from PySide import QtCore, QtWidgets

from ... import cad
from ...cad.interface import (
    Analysis,
    DocumentObject,
    KineticsObject,
    Model,
    StudyItem,
    Variable,
    is_sheet,
    is_sketch,
    is_study,
    run_study,
    saved_outcome,
    solve,
)
from ...core.design.optimize import Optimum
from ...core.design.sweep import Design, Sweep
from ...core.errors import InputError
from ...core.findings import Finding
from ...presentation.blocks import for_people
from .. import console as scripting
from ..common import progress_bar, tr
from ..notices import complain
from .design import DesignPanel

# For each kind of column, the figure that a study most often wants of it.
_USUAL_FIGURES = {"effort": "peak", "force": "peak", "transmission_angle": "min", "position": "range"}


def _paths_to_vary(obj: DocumentObject) -> list[str]:
    if is_sketch(obj):
        dimensions = [constraint for constraint in obj.Constraints if constraint.Value and constraint.Driving]
        return [f"Constraints.{dimension.Name}" for dimension in dimensions if dimension.Name.isidentifier()]
    if is_sheet(obj):
        return [alias for cell in obj.getUsedCells() if (alias := obj.getAlias(cell))]
    if obj.isDerivedFrom("Part::Feature"):
        return [name for name in ("Length", "Width", "Height", "Radius") if hasattr(obj, name)]
    return []


def _figures(analysis: Analysis) -> list[str]:
    figures = []
    with contextlib.suppress(InputError):
        for column in solve(analysis).result:
            owner, _, quantity = column.rpartition(".")
            if owner and quantity in _USUAL_FIGURES:
                figures.append(f"{column}.{_USUAL_FIGURES[quantity]}")
    return figures


def _dimensions(analysis: Analysis, source: DocumentObject) -> list[str]:
    """Ranges to start from, for the named dimensions and cells that the mechanism depends on."""
    lines = []
    for obj in dict.fromkeys([source, *analysis.OutListRecursive]):
        for path in _paths_to_vary(obj):
            with contextlib.suppress(InputError):
                variable = Variable(analysis.Document, f"{obj.Name}.{path}")
                factor, unit = for_people(variable.dimension.si)
                low, high = (f"{share * factor * variable.value:.4g} {unit}".strip() for share in (0.8, 1.2))
                lines.append(f"{obj.Name}.{path} = {low} : {high} : 9")
    return lines


class StudyPanel(DesignPanel):
    required: ClassVar[dict[str, object]] = {"vary": []}
    _outcome = ""  # of the last Run in this panel
    _shown: Sweep | Optimum | None = None
    _accepted: Design | None = None

    def add_controls(self) -> None:
        self.dimensions = self.add_chooser(
            tr("Add a dimension to vary…"), "Vary", _dimensions(self.analysis, self.source)
        )
        self.add_chooser(tr("Add a figure to show…"), "Figures", _figures(self.analysis))
        self.start, self.take = QtWidgets.QPushButton(tr("Run")), QtWidgets.QPushButton(tr("Accept design"))
        self.take.setToolTip(tr("Give the model the values of the selected row"))
        self.start.clicked.connect(self._start)
        self.take.clicked.connect(self._take)
        row = QtWidgets.QHBoxLayout()
        row.addWidget(self.start)
        row.addWidget(self.take)
        self.layout.addLayout(row)

    def subject(self) -> StudyItem:
        study = super().subject()
        assert is_study(study)
        if self._outcome:
            study.Outcome = self._outcome
        return study

    def show_outcome(self, item: KineticsObject, model: Model) -> None:
        super().show_outcome(item, model)
        assert is_study(item)
        self._shown = saved_outcome(item)
        self.take.setEnabled(bool(self.answer and self.answer.tables))

    def _start(self) -> None:
        try:
            with self.trial(), progress_bar(tr("Trying designs…")) as progress:
                study = self.subject()
                cad.edit(study, **self.keywords())
                run_study(study, progress)
                self._outcome = study.Outcome
        except InputError as error:
            self.report(error.finding)
        else:
            self.refresh()

    def _chosen_design(self) -> Design | None:
        assert self.answer is not None
        if isinstance(self._shown, Optimum):
            return self._shown.best
        row: int = self.answer.tables[0].currentRow()
        return self._shown.designs[row] if self._shown and row >= 0 else None

    def _take(self) -> None:
        design = self._chosen_design()
        if design is None or not design.figures:
            self.report(Finding("bad_input", tr("Select a row whose design works.")))
            return
        self._accepted = design
        QtCore.QTimer.singleShot(0, self._close_and_apply)  # not from within a button that closing deletes

    def _close_and_apply(self) -> None:
        if self.accept() and self._accepted is not None:
            try:
                with scripting.undo_step(tr("Accept design")):
                    scripting.call("cad.accept_design", self.analysis, dict(self._accepted.values))
            except InputError as error:
                complain(error)

    def finish(self) -> InputError | None:
        if self._outcome and is_study(self.item):
            self.item.Outcome = self._outcome  # what run_study found in the trial, rather than finding it all again
        return super().finish()
