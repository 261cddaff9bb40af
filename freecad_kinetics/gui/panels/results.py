"""The results panel: steps or plays through the motion, with the real parts moving under their arrows."""

import html
from collections.abc import Callable
from dataclasses import replace

from PySide import QtCore, QtWidgets

from ...cad.interface import (
    UP_TO_DATE,
    Analysis,
    Document,
    DocumentObject,
    is_sketch,
    latest,
    listeners,
    modelled_row,
    results_of,
    run_in_case,
)
from ...core.beams.bar import QUANTITIES
from ...core.errors import InputError
from ...core.findings import Finding
from ...presentation.free.figures import last_row
from ...presentation.free.playback import pace_of
from ...presentation.names import short_name
from ...presentation.peak_list import listed_peaks
from ...presentation.plots.scene import View
from ...presentation.positions import abscissa, row_text
from .. import console as scripting
from .. import exporting
from ..common import plain_label, tr
from ..fields.case_choice import CaseChoice
from ..fields.widgets import Choice
from ..notices import FoldedFindings, Offer
from ..progress import is_busy, solved
from ..view.parts import MovingParts
from ..view.plot_dock import plot_dock, stage_with_bars
from .analysis import mender_of
from .panel import Panel
from .position_choice import PositionChoice

_FRAME_MILLISECONDS = 33
_FRAMES_A_CYCLE = 150
_MOST_PEAKS_IN_VIEW = 9


class ResultsPanel(Panel):
    analysis: Analysis

    def __init__(self, analysis: Analysis) -> None:
        self.run = self._own_run = solved(analysis)
        self._case = ""  # the one that the user chose to look at, if it is not the analysis's own
        super().__init__(analysis.Document, analysis, tr("Results"), "Results")
        self._mender, self.warnings = mender_of(analysis), FoldedFindings(self.offer)
        self.slider, self.position = QtWidgets.QSlider(QtCore.Qt.Horizontal), plain_label()
        self.play = QtWidgets.QPushButton(tr("Play"))
        self.play.setCheckable(True)
        self.back, self.forward = self._step_button(-1, tr("One row back")), self._step_button(1, tr("One row on"))
        self.peaks, self.link, self.diagram = QtWidgets.QListWidget(), Choice(), Choice()
        self.arrows, self.inertia, self.paths = (
            QtWidgets.QCheckBox(text) for text in (tr("Arrows"), tr("Inertia and weight"), tr("Paths"))
        )
        self.all_joints = QtWidgets.QCheckBox(tr("All joints"))
        self.all_joints.setToolTip(tr("And not only the largest forces"))
        self.peaks.setTextElideMode(QtCore.Qt.ElideMiddle)  # the value is at the end
        self.peaks.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.arrows.setChecked(True)
        self.paths.setChecked(True)
        self.all_joints.setChecked(analysis.AllJoints)
        self.inertia.setChecked(analysis.ShowInertia)
        self.diagram.addItems([tr("No diagram"), *(f"{tr(title)} ({name})" for name, (title, _) in QUANTITIES.items())])
        self.diagram.setCurrentIndex(["none", *QUANTITIES].index(analysis.Diagram))
        self.shown_as = PositionChoice(analysis, self._show_positions)
        self.case = CaseChoice()
        self.buttons: dict[str, QtWidgets.QPushButton] = {}
        self._lay_out()
        self._clock = QtCore.QTimer(self.form)
        self._watch, self._played_row = QtCore.QElapsedTimer(), 0.0
        self._clock.timeout.connect(self._advance)
        self.dock = plot_dock(analysis)
        self.dock.row_chosen = self.slider.setValue
        self.dock.case_chosen = self._show_case
        self.dock.show_case(self.run.case)
        self.case.currentIndexChanged.connect(lambda _: self._show_case(self.case.currentData()))
        self._load()
        self.slider.setValue(analysis.Row if analysis.Row >= 0 else modelled_row(self.run.result)[0])
        self.play.toggled.connect(self._toggle)
        self.peaks.currentRowChanged.connect(self._jump_to_peak)
        self.peaks.clicked.connect(lambda index: self._jump_to_peak(index.row()))  # the current one too
        for signal in (
            self.slider.valueChanged,
            self.link.currentIndexChanged,
            self.diagram.currentIndexChanged,
            *(box.toggled for box in (self.arrows, self.inertia, self.paths, self.all_joints)),
        ):
            signal.connect(lambda *_: self.refresh())
        listeners.append(self._analysis_changed)
        self.refresh()

    def _step_button(self, rows: int, tip: str) -> QtWidgets.QToolButton:
        def step() -> None:
            self.play.setChecked(False)
            self.slider.setValue(self.slider.value() + rows)

        button = QtWidgets.QToolButton()
        button.setArrowType(QtCore.Qt.RightArrow if rows > 0 else QtCore.Qt.LeftArrow)
        button.setToolTip(tip)
        button.setAutoRepeat(True)
        button.clicked.connect(step)
        return button

    def _lay_out(self) -> None:
        top, boxes = QtWidgets.QHBoxLayout(), QtWidgets.QHBoxLayout()
        choices, actions = QtWidgets.QHBoxLayout(), QtWidgets.QGridLayout()
        top.addWidget(self.play)
        top.addWidget(self.back)
        top.addWidget(self.slider, 1)
        top.addWidget(self.forward)
        for box in (self.arrows, self.inertia, self.paths):
            boxes.addWidget(box)
        for choice, tip in ((self.link, tr("Free body")), (self.diagram, tr("Diagram"))):
            choice.setToolTip(tip)
            choice.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
            choices.addWidget(choice, 1)
        work: dict[str, tuple[str, Callable[[], None]]] = {
            "keep": (tr("Keep this view"), self._keep),
            "csv": (tr("Export CSV…"), lambda: exporting.export_csv(self.analysis, self._case)),
            "gif": (
                tr("Export GIF…"),
                lambda: exporting.export_gif(
                    self.stage, replace(self.view(), letter=View().letter * 1.3), self.run.model.reading
                ),
            ),
            "report": (tr("Report…"), lambda: exporting.export_report(self.analysis, self.slider.value(), self._case)),
        }
        for index, (key, (text, action)) in enumerate(work.items()):
            button = self.buttons[key] = QtWidgets.QPushButton(text)
            button.clicked.connect(lambda *_, action=action: self._guarded(action))
            actions.addWidget(button, *divmod(index, 2))
        self.buttons["keep"].setToolTip(tr("Draw the document's own arrows and diagram as they are now"))
        # What is used most comes first: with the plots open, FreeCAD 1.1 shows only some 170 pixels of this.
        self.layout.setSpacing(3)
        self.layout.setContentsMargins(4, 2, 4, 4)
        self.layout.addWidget(self.case)
        self.layout.addLayout(top)
        for part in (self.position, self.warnings):
            self.layout.addWidget(part)
        for layout in (choices, boxes):
            self.layout.addLayout(layout)
        for part in (self.all_joints, plain_label(tr("Jump to a peak:")), self.peaks, self.shown_as):
            self.layout.addWidget(part)
        self.layout.addLayout(actions)

    def offer(self, finding: Finding) -> Offer | None:
        return self._mender.offer(finding)

    def _show_case(self, name: str) -> None:
        """At the same place along the motion, as near as its rows allow. The document does not change."""
        before, row = self._along, self.slider.value()
        self._case = "" if name == self._own_run.case else name
        self.run = run_in_case(self.analysis, self._own_run, name)
        self.dock.show_case(name)
        self._load()
        if before.name == self._along.name:
            self.slider.setValue(int(abs(self._along.values - before.values[row]).argmin()))
        self.refresh()

    def _jump_to_peak(self, index: int) -> None:
        if index >= 0:
            self.play.setChecked(False)
            self.slider.setValue(self._peak_rows[index])

    def _guarded(self, action: Callable[[], None]) -> None:
        self.play.setChecked(False)
        try:
            action()
        except InputError as error:
            self._mender.complain(error)

    def _load(self) -> None:
        self.stage, result = self.run.stage, self.run.result
        self.case.list_cases(self.run)
        if self.run.case:
            self.buttons["keep"].setToolTip(tr("Draw the document's arrows as now, and write its sheets for this case"))
        self.all_joints.setVisible(self.stage.is_crowded)
        self._along, self._traces = abscissa(result), list(self.stage.paths())
        self._pace = pace_of(result)
        self.play.setToolTip("" if self._pace is None else self._pace.text.capitalize())
        listed = listed_peaks(result)
        self._peak_rows = [peak.row for peak in listed]
        chosen = self.link.currentText()
        for widget in (self.peaks, self.link, self.slider):
            widget.blockSignals(True)
        self.peaks.clear()
        self.peaks.addItems([peak.text for peak in listed])
        for item in map(self.peaks.item, range(self.peaks.count())):
            item.setToolTip(f"<nobr>{html.escape(item.text())}</nobr>")
        rows_in_view = min(len(listed), _MOST_PEAKS_IN_VIEW)
        self.peaks.setFixedHeight(rows_in_view * max(self.peaks.sizeHintForRow(0), 0) + 8)
        self.link.clear()
        self.link.addItem(tr("No free body"))
        for link in self.run.model.reading.links:
            self.link.addItem(short_name(result.mechanism, link.name), link.name)
        self.link.setCurrentIndex(max(self.link.findText(chosen), 0))
        for choice in (self.link, self.diagram):
            choice.view().setMinimumWidth(choice.view().sizeHintForColumn(0))
        self.slider.setMaximum(len(result.status) - 1)
        for widget in (self.peaks, self.link, self.slider):
            widget.blockSignals(False)
        self.shown_as.show_result(result)
        self.notice.say("")
        self.warnings.list_findings(self.run.findings, result.mechanism)
        self.overlay.restore()
        self.overlay.hide_saved_arrows()
        self._parts, self._results = MovingParts(self.overlay, self.run.model.reading), results_of(self.analysis)
        for sketch in filter(is_sketch, self.run.model.reading.inputs):
            self.overlay.set_hidden(sketch, True)

    def _analysis_changed(self, analysis: Analysis) -> None:
        if analysis is not self.analysis:
            return
        current = analysis.Status == UP_TO_DATE
        for widget in (self.slider, self.play, self.back, self.forward, self.case):
            widget.setEnabled(current)
        if current:
            self._own_run = latest(analysis)
            self.run = run_in_case(analysis, self._own_run, self._case)
            self._case = "" if self.run is self._own_run else self._case
            self._load()
            self.refresh()
        else:
            self.play.setChecked(False)
            failure = scripting.last_failure(analysis)
            self.notice.say(analysis.Status, offer=None if failure is None else self.offer(failure))
            self.warnings.list_findings([])
            self.overlay.clear()
            self.overlay.restore()

    def view(self) -> View:
        return View(
            arrows=self.arrows.isChecked(),
            inertia=self.inertia.isChecked(),
            paths=self.paths.isChecked(),
            crowd="all" if self.all_joints.isChecked() else "largest",
            link=self.link.currentData(),
            diagram=[None, *QUANTITIES][self.diagram.currentIndex()],
            scale=self.analysis.ArrowScale,
            steady=True,
            letter=self.overlay.letter(self.stage.extent),
        )

    def refresh(self) -> None:
        if not self.slider.isEnabled():
            return
        row, view, reading = self.slider.value(), self.view(), self.run.model.reading
        if view.diagram is not None and self.stage.internal is None:
            try:
                self.stage, findings = stage_with_bars(self.analysis, self.run)
            except InputError as error:
                self.diagram.setCurrentIndex(0)
                self._mender.complain(error)
                return
            self.warnings.list_findings([*self.run.findings, *findings], self.run.result.mechanism)
        status = self.stage.result.status[row]
        where = row_text(self.run.result, self._along, row, tr("row"))
        if self._pace is not None and self.play.isChecked():
            where += f", {self._pace.text}"
        self.position.setText(where if status == "ok" else f"{where}: {status}")
        poses = {link.name: self.stage.pose(link.name, row) for link in reading.links if status != "unreachable"}
        self._parts.show({name: reading.plane.motion(*pose) for name, pose in poses.items()}, view.link)
        lines = list(self._traces) if self.paths.isChecked() and view.link is None else []
        if not self._parts.links:
            lines += self.stage.skeleton(row, view.link)
        else:
            for link in reading.links:
                if link.name not in self._parts.links and view.link in (None, link.name):
                    lines += self.stage.skeleton(row, link.name)
        self.overlay.show(reading, lines, self.stage.scene(row, view))
        self.dock.set_row(row)

    def _toggle(self, playing: bool) -> None:
        self.play.setText(tr("Pause") if playing else tr("Play"))
        if playing:
            self._watch.start()
            self._clock.start(_FRAME_MILLISECONDS)
        else:
            self._clock.stop()
        if self._pace is not None:
            self.refresh()

    def _advance(self) -> None:
        seconds = self._watch.restart() / 1000
        if is_busy():
            return
        if self._pace is not None:
            self.play_for(seconds)
            return
        count = self.slider.maximum() + 1
        self.slider.setValue((self.slider.value() + max(1, count // _FRAMES_A_CYCLE)) % count)

    def play_for(self, seconds: float) -> None:
        """A free motion goes by the clock, however many rows it has and however long a frame takes to draw."""
        assert self._pace is not None
        if int(self._played_row) != self.slider.value():  # the user has moved it
            self._played_row = self.slider.value()
        last = last_row(self.run.result)
        self._played_row = (self._played_row + seconds * last / self._pace.seconds) % (last + 1)
        self.slider.setValue(int(self._played_row))

    def _keep(self) -> None:
        view = self.view()
        self.overlay.restore()
        with scripting.undo_step(tr("Keep view")):
            scripting.call(
                "cad.edit",
                self.analysis,
                row=self.slider.value(),
                diagram=view.diagram or "none",
                show_inertia=view.inertia,
                all_joints=view.crowd == "all",
                **{"case": self._case} if self._case else {},
            )
            problem = scripting.run(self.analysis)
        if problem is not None:
            raise problem

    def _show_positions(self, choice: str, stated: str) -> None:
        def change() -> None:
            self.overlay.restore()
            with scripting.undo_step(tr("Show positions")):
                scripting.call("cad.edit", self.analysis, show_positions=choice, modelled_position=stated)
                problem = scripting.run(self.analysis)
            if problem is not None:
                raise problem

        self._guarded(change)

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.Close

    def isAllowedAlterDocument(self) -> bool:
        return True  # dimensions can be changed while watching

    def needed_objects(self) -> list[DocumentObject | None]:
        return [self.analysis, self._results, *self._parts.objects]

    def slotUndoDocument(self, document: Document) -> None:
        """This panel stays: it is told of the results that the undo brings back, as of any others."""

    def close(self) -> None:
        self._clock.stop()
        self.dock.row_chosen, self.dock.case_chosen = self.dock.set_row, self.dock.show_case
        if self._analysis_changed in listeners:
            listeners.remove(self._analysis_changed)
        super().close()
