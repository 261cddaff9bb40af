"""The panels that answer design questions: each has its inputs, and below them its tables and its plot."""

import contextlib
from collections.abc import Sequence
from typing import Any, ClassVar

from PySide import QtCore, QtWidgets

from ... import cad
from ...cad.interface import Model, Variable, answer_of, is_sketch, run_study, saved_outcome, solve
from ...core.design.optimize import Optimum
from ...core.design.sweep import Design, Sweep
from ...core.errors import InputError
from ...presentation.answers import Answer
from ...presentation.blocks import Block, cell_text, for_people
from ...presentation.design_blocks import bearing_block
from ...presentation.plots.curves import polar_bearing_loads
from .. import console as scripting
from ..common import Notice, complain, plain_label, progress_bar, stop_for_good, tr
from ..fields.widgets import Choice
from ..view.plot_dock import new_canvas
from .item import ItemPanel
from .panel import Panel

_MOST_ROWS_IN_VIEW = 9


def _table(block: Block) -> Any:
    table = QtWidgets.QTableWidget(len(block.rows), len(block.rows[0]))
    table.setHorizontalHeaderLabels(list(block.headings))
    table.horizontalHeader().setVisible(bool(block.headings))
    table.verticalHeader().hide()
    table.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
    table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
    table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
    table.setHorizontalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
    height = table.fontMetrics().height() + 6
    for row, cells in enumerate(block.rows):
        table.setRowHeight(row, height)
        for column, cell in enumerate(cells):
            table.setItem(row, column, QtWidgets.QTableWidgetItem(cell_text(cell, 4)))
    table.resizeColumnsToContents()
    table.horizontalHeader().setStretchLastSection(True)
    table.setFixedHeight(table.rowHeight(0) * (min(len(block.rows), _MOST_ROWS_IN_VIEW) + 2 * bool(block.headings)) + 6)
    return table


class AnswerView:
    def __init__(self, layout: Any) -> None:
        self._holder, self.canvas, self.warnings = QtWidgets.QVBoxLayout(), new_canvas(4.6), Notice()
        self._widgets: list[Any] = []
        self.tables: list[Any] = []
        layout.addLayout(self._holder)
        layout.addWidget(self.warnings)
        layout.addWidget(self.canvas)
        self.show(Answer([]))

    def show(self, answer: Answer) -> None:
        for widget in self._widgets:
            stop_for_good(widget)
        blocks = [block for block in answer.blocks if block.rows]
        self.tables = [_table(block) for block in blocks]
        self._widgets = [
            part for block, table in zip(blocks, self.tables, strict=True) for part in (plain_label(block.title), table)
        ]
        for widget in self._widgets:
            self._holder.addWidget(widget)
        self.warnings.say("\n".join(finding.text for finding in answer.findings), problem=False)
        self.canvas.figure.clear()
        self.canvas.setVisible(answer.plot is not None)
        if answer.plot is not None:
            answer.plot(self.canvas.figure)
            for axes in self.canvas.figure.axes:  # a panel is too narrow for a legend at the side
                if axes.name != "polar" and axes.get_legend() is not None:
                    axes.legend(fontsize=7, loc="best")
            self.canvas.draw_idle()


class DesignPanel(ItemPanel):
    answer: AnswerView | None = None

    def add_controls(self) -> None:
        """Between the fields and the answer."""

    def refresh(self) -> None:
        if self.answer is None:
            self.add_controls()
            self.answer = AnswerView(self.layout)
        self.answer.show(Answer([]))
        super().refresh()

    def show_outcome(self, item: Any, model: Model) -> None:
        assert self.answer is not None
        self.answer.show(answer_of(item, model))

    def accept(self) -> bool:
        self.refresh()
        return not self.notice.text() and super().accept()

    def add_chooser(self, prompt: str, field: str, lines: Sequence[str]) -> Any:
        """A list whose entries are added to a field of several lines."""
        chooser = Choice()
        chooser.addItems([prompt, *lines])
        chooser.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)

        def chosen(index: int) -> None:
            if index:
                self.values.fields[field].widget.appendPlainText(chooser.itemText(index))
                chooser.setCurrentIndex(0)

        chooser.currentIndexChanged.connect(chosen)
        self.layout.addWidget(chooser)
        return chooser


class CounterweightsPanel(DesignPanel):
    def add_controls(self) -> None:
        joints = [one.joint for one in self._reading.joints if one.rotary] if self._reading else []
        self.add_chooser(
            tr("Add a link…"), "Links", [link.name for link in self._reading.links] if self._reading else []
        )
        if self.is_new:
            self.values.fields["Links"].widget.setPlainText(
                "\n".join(dict.fromkeys(j.links[1] for j in joints if j.links[0] == "ground"))
            )


def _dimensions(analysis: Any) -> list[str]:
    """Ranges to start from, for the named dimensions and cells that the mechanism depends on."""
    lines = []
    for obj in dict.fromkeys([analysis.Source, *analysis.OutListRecursive]):
        paths = [
            name
            for name in ("Length", "Width", "Height", "Radius")
            if obj.isDerivedFrom("Part::Feature") and hasattr(obj, name)
        ]
        if is_sketch(obj):
            paths = [
                f"Constraints.{one.Name}"
                for one in obj.Constraints
                if one.Name.isidentifier() and one.Value and one.Driving
            ]
        elif obj.isDerivedFrom("Spreadsheet::Sheet"):
            paths = list(filter(None, map(obj.getAlias, obj.getUsedCells())))
        for path in paths:
            with contextlib.suppress(InputError):
                variable = Variable(analysis.Document, f"{obj.Name}.{path}")
                factor, unit = for_people(variable.dimension.si)
                low, high = (f"{share * factor * variable.value:.4g} {unit}".strip() for share in (0.8, 1.2))
                lines.append(f"{obj.Name}.{path} = {low} : {high} : 9")
    return lines


class StudyPanel(DesignPanel):
    required: ClassVar[dict[str, Any]] = {"vary": []}
    _outcome = ""  # of the last Run in this panel
    _shown: Sweep | Optimum | None = None
    _accepted: Design | None = None

    def add_controls(self) -> None:
        self.dimensions = self.add_chooser(tr("Add a dimension to vary…"), "Vary", _dimensions(self.analysis))
        figures: list[str] = []
        with contextlib.suppress(InputError):
            columns = [
                name
                for name in solve(self.analysis).result
                if name.endswith((".effort", ".force", ".transmission_angle", ".position"))
            ]
            figures = [
                f"{name}.{ {'position': 'range', 'transmission_angle': 'min'}.get(name.rpartition('.')[2], 'peak') }"
                for name in columns
            ]
        self.add_chooser(tr("Add a figure to show…"), "Figures", figures)
        self.start, self.take = QtWidgets.QPushButton(tr("Run")), QtWidgets.QPushButton(tr("Accept design"))
        self.take.setToolTip(tr("Give the model the values of the selected row"))
        self.start.clicked.connect(self._start)
        self.take.clicked.connect(self._take)
        row = QtWidgets.QHBoxLayout()
        row.addWidget(self.start)
        row.addWidget(self.take)
        self.layout.addLayout(row)

    def subject(self) -> Any:
        study = super().subject()
        if self._outcome:
            study.Outcome = self._outcome
        return study

    def show_outcome(self, item: Any, model: Model) -> None:
        super().show_outcome(item, model)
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
            self.say(error.finding.text)
        else:
            self.refresh()

    def _take(self) -> None:
        assert self.answer is not None
        outcome, row = self._shown, self.answer.tables[0].currentRow()
        design = (
            outcome.best if isinstance(outcome, Optimum) else outcome.designs[row] if outcome and row >= 0 else None
        )
        if design is None or not design.figures:
            self.say(tr("Select a row whose design works."))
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
        if self._outcome:
            self.item.Outcome = self._outcome  # what run_study found in the trial, rather than finding it all again
        return super().finish()


class BearingsPanel(Panel):
    def __init__(self, analysis: Any) -> None:
        result = solve(analysis).result
        super().__init__(analysis.Document, analysis, tr("Bearings"), "Bearings")
        self.answer = AnswerView(self.layout)
        self.answer.canvas.setMinimumHeight(420)

        def plot(figure: Any) -> None:
            polar_bearing_loads(figure, result)

        self.answer.show(Answer([bearing_block(result)], result.findings, plot))

    def getStandardButtons(self) -> Any:
        return QtWidgets.QDialogButtonBox.Close
