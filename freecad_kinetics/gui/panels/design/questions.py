"""The panels that answer design questions: each has its inputs, and below them its tables and its plot."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from PySide import QtWidgets

from ...cad.interface import (
    Analysis,
    KineticsObject,
    Model,
    answer_of,
    solve,
)
from ...core.equations.scope import GROUND
from ...presentation.answers import Answer, bearing_answer
from ...presentation.plots.curves import polar_bearing_loads
from ..common import tr
from ..fields.widgets import Choice
from .answer_view import AnswerView
from .item import ItemPanel
from .panel import Panel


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

    def show_outcome(self, item: KineticsObject, model: Model) -> None:
        assert self.answer is not None
        self.answer.show(answer_of(item, model))

    def accept(self) -> bool:
        self.refresh()
        return not self.notice.text() and super().accept()

    def add_chooser(self, prompt: str, field: str, lines: Sequence[str]) -> Choice:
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
        links, joints = (self._reading.links, self._reading.joints) if self._reading else ([], [])
        self.add_chooser(tr("Add a link…"), "Links", [link.name for link in links])
        if self.is_new:
            pinned = [read.joint.links for read in joints if read.rotary]
            on_the_ground = dict.fromkeys(second for first, second in pinned if first == GROUND)
            self.values.fields["Links"].widget.setPlainText("\n".join(on_the_ground))


class BearingsPanel(Panel):
    def __init__(self, analysis: Analysis) -> None:
        result = solve(analysis).result
        super().__init__(analysis.Document, analysis, tr("Bearings"), "Bearings")
        self.answer = AnswerView(self.layout)
        self.answer.canvas.setMinimumHeight(420)

        def plot(figure: Figure) -> None:
            polar_bearing_loads(figure, result)

        self.answer.show(bearing_answer(result)._replace(plot=plot))

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.Close
