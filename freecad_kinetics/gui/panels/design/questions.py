"""The panels that answer design questions: each has its inputs, and below them its tables and its plot."""

from matplotlib.figure import Figure
from PySide import QtWidgets

from ....cad.interface import (
    UP_TO_DATE,
    Analysis,
    KineticsObject,
    Model,
    about_cases,
    answer_of,
    run_in_case,
)
from ....core.findings import Finding
from ....presentation.answers import Answer, bearing_answer
from ....presentation.plots.curves import polar_bearing_loads
from ...common import plain_label, tr
from ...fields.case_choice import CaseChoice
from ...notices import Offer
from ...progress import solved
from ..analysis import mender_of
from ..answer_view import AnswerView
from ..item import ItemPanel
from ..panel import Panel


class DesignPanel(ItemPanel):
    needs_result = True
    answer: AnswerView | None = None

    def add_controls(self) -> None:
        """Between the fields and the answer."""
        if self.kind == "DriveSizing":
            text = tr("For a cylinder or a slider, the ratio is in rad/m: 2π over a screw's lead.")
            self.values.insert_before("Efficiency", [("", plain_label(text))])

    def refresh(self) -> None:
        if self.answer is None:
            self.add_controls()
            self.answer = AnswerView(self.layout, self.offer)
        self.answer.show(Answer([]))
        super().refresh()

    def show_outcome(self, item: KineticsObject, model: Model) -> None:
        assert self.answer is not None
        self.answer.show(answer_of(item, model), mechanism=model.mechanism)
        if self.kind == "DriveSizing":
            self.answer.canvas.setMinimumHeight(130 * (1 + len(self.answer.canvas.figure.axes)))

    def accept(self) -> bool:
        self.refresh()
        return not self.notice.text() and super().accept()


class BearingsPanel(Panel):
    """Looking at another load case changes nothing in the document."""

    analysis: Analysis

    def __init__(self, analysis: Analysis) -> None:
        self._run = solved(analysis)
        super().__init__(analysis.Document, analysis, tr("Bearings"), "Bearings")
        self._mender, self.case = mender_of(analysis), CaseChoice()
        self.layout.addWidget(self.case)
        self.answer = AnswerView(self.layout, self.offer, folded=True)
        self.answer.canvas.setMinimumHeight(420)
        self.case.list_cases(self._run)
        self.case.currentIndexChanged.connect(lambda _: self.refresh())
        self.refresh()

    def refresh(self) -> None:
        run = run_in_case(self.analysis, self._run, self.case.currentData() or "")

        def plot(figure: Figure) -> None:
            polar_bearing_loads(figure, run.result)

        answer = bearing_answer(run.result)
        findings = list(dict.fromkeys([*answer.findings, *about_cases(run.model)]))
        self.answer.show(answer._replace(plot=plot, findings=findings), mechanism=run.result.mechanism)

    def offer(self, finding: Finding) -> Offer | None:
        return self._mender.offer(finding)

    def take_in_mending(self) -> None:
        if self.analysis.Status != UP_TO_DATE:  # the run failed or was cancelled, so there is nothing to show
            self.close()
            return
        self._run = solved(self.analysis)
        self.case.list_cases(self._run)
        self.refresh()

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.Close
