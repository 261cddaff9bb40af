"""Plots docked in the main window, with a cursor that follows the results panel's slider."""

import html
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import FreeCAD

import FreeCADGui
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import Event, MouseEvent
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PySide import QtCore, QtGui, QtWidgets  # before matplotlib's backend, which takes whichever Qt it finds imported

from ...cad.interface import (
    UP_TO_DATE,
    Analysis,
    Document,
    DocumentObject,
    Run,
    latest,
    listeners,
    model_in_case,
    modelled_row,
    results_of,
    run_in_case,
    understand,
)
from ...core.analysis import analyze
from ...core.beams.internal import internal_forces
from ...core.datum import measured_from
from ...core.errors import InputError
from ...core.findings import Finding, doubts_and_notes
from ...core.results.result import Result
from ...presentation.cams.figures import cam_columns
from ...presentation.cases.plot import plot_efforts
from ...presentation.cases.tables import case_title
from ...presentation.free.figures import is_let_go
from ...presentation.plots import curves, traces
from ...presentation.plots.scene import Stage
from ...presentation.plots.traces import Trace
from ...presentation.positions import abscissa, where_text
from ...presentation.ratios.outputs import advantage_traces, ratio_traces, usual_outputs
from ..common import holds, tr
from ..exporting import export_picture
from ..fields.case_choice import CaseChoice
from ..notices import DOUBT, Notice, complain
from ..progress import GivenUpError, cancellable, solved
from .curve_list import CurveList, read_out
from .theme import apply_theme, paper_and_ink

if TYPE_CHECKING:
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg

_DOCK_NAME = "KineticsPlots"
_MOST_AT_FIRST = 6  # curves in a panel
_LIST_SHARES = 0.3, 0.6  # of the width, at least and at most
_LEAST_PANEL = 95  # pixels high. Lower ones stand side by side
_WIDEST_CASE = 260  # pixels, so that a long name leaves room for the curves
_SETTLE_MILLISECONDS = 150


class _Identity(NamedTuple):
    document: str
    analysis: str


def stage_with_bars(analysis: Analysis, run: Run) -> tuple[Stage, list[Finding]]:
    """With the forces inside the links, which a run leaves out unless it is asked. And what is found on the way."""
    if run.stage.internal is not None:
        return run.stage, list(run.stage.internal.findings)
    with cancellable(tr("Finding the forces inside the links…")):
        model = model_in_case(analysis, understand(analysis, with_beams=True), run.case)
        with measured_from(model.datum):
            result = analyze(model.mechanism)
        internal = internal_forces(result)
        findings = [finding for finding in (*model.findings, *internal.findings) if finding not in run.findings]
    return Stage(result, internal, run.model.reading.extent, run.model.point_masses), findings


def _no_traces(_result: Result) -> list[Trace]:
    return []


def _fill_last_pixel(figure: Figure) -> None:
    """A size in inches can come to a hair under its pixels. The last of them would be left undrawn, as noise."""
    width, height = (np.round(figure.bbox.size) + 1e-6) / figure.dpi
    figure.set_size_inches(width, height, forward=False)


def new_canvas(height: float = 3.0) -> "FigureCanvasQTAgg":
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg  # noqa: PLC0415

    canvas = FigureCanvasQTAgg(curves.new_figure(height, 4))  # type: ignore[no-untyped-call]
    canvas.setMinimumHeight(round(60 * height))
    canvas.mpl_connect("resize_event", lambda _: _fill_last_pixel(canvas.figure))
    return canvas


def _stamp_outdated(figure: Figure) -> None:
    figure.text(0.5, 0.5, tr("OUT OF DATE"), ha="center", va="center", fontsize=28, color="#c01a1a", alpha=0.6)


class PlotDock(QtWidgets.QDockWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(tr("Kinetics plots"), FreeCADGui.getMainWindow())
        self.setObjectName(_DOCK_NAME)
        self._plots: dict[str, Callable[[Result], list[Trace]] | None] = {
            tr("Free joints"): traces.free_motion,
            tr("Effort and power"): traces.effort_and_power,
            tr("Joint forces"): traces.joint_forces,
            tr("Bearing loads"): traces.bearing_forces,
            tr("Motion"): traces.motion,
            tr("Speed ratios"): ratio_traces,
            tr("Advantage"): advantage_traces,
            tr("N, Q and M"): None,  # these need more than a result
            tr("Cams"): traces.cams,
            tr("Stops"): traces.stops,
            tr("Energy balance"): traces.energy_balance,
        }
        self.choice, self.notice, self.canvas = QtWidgets.QComboBox(), Notice(), new_canvas()
        self.compare, save = QtWidgets.QCheckBox(tr("Show the run before")), QtWidgets.QPushButton(tr("Save picture…"))
        self.close_button, self.curves = QtWidgets.QPushButton(tr("Close")), CurveList(self._chosen)
        self.case = CaseChoice()
        self.case.setSizePolicy(QtWidgets.QSizePolicy.Preferred, QtWidgets.QSizePolicy.Fixed)
        self.case.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
        self.case.setMaximumWidth(_WIDEST_CASE)
        self.case_chosen: Callable[[str], None] = self.show_case
        self._case = ""  # the one that the user chose to look at
        self._shows_all = False  # the efforts of all cases, in place of the curves of one
        self._own_run: Run | None = None
        self._traces: list[Trace] = []
        self._unticked: dict[str, set[str]] = {}  # for each plot whose curves the user has chosen
        self._inside: list[Trace] | None = None
        self._inside_doubts = ""
        self._is_outdated = self._is_away = self._is_split_by_user = False
        self._analysis: Analysis | None = None
        self._redraw = QtCore.QTimer(self)
        self._redraw.setSingleShot(True)
        self._redraw.timeout.connect(self._refit)
        self.compare.setChecked(True)
        self.row_chosen: Callable[[int], None] = self.set_row
        self.cursors: list[Line2D] = []
        self._followed: dict[Line2D, Line2D] = {}  # for each cursor that is a dot, its curve
        self._shown: _Identity | None = None
        self._results: _Identity | None = None  # the group, which an undo may take away
        self.run: Run | None = None
        self._row, self._background, self._along = 0, None, np.zeros(1)
        self._lay_out(save)
        self.choice.currentIndexChanged.connect(self._list_curves)
        self.case.currentIndexChanged.connect(self._case_changed)
        self.compare.toggled.connect(self._draw)
        self.close_button.clicked.connect(self.close)
        self.canvas.mpl_connect("resize_event", lambda _: self._redraw.start(_SETTLE_MILLISECONDS))
        self.canvas.mpl_connect("motion_notify_event", self._hovered)
        save.clicked.connect(self._save)
        self.canvas.mpl_connect("draw_event", self._drawn)
        for event in ("button_press_event", "motion_notify_event"):
            self.canvas.mpl_connect(event, self._dragged)
        listeners.append(self._analysis_changed)
        FreeCAD.addDocumentObserver(self)

    def _lay_out(self, save: QtWidgets.QPushButton) -> None:
        body, side, split = QtWidgets.QWidget(), QtWidgets.QVBoxLayout(), QtWidgets.QSplitter()
        layout, row = QtWidgets.QVBoxLayout(body), QtWidgets.QHBoxLayout()
        layout.setContentsMargins(4, 2, 4, 2)
        for widget in (self.case, self.choice, self.compare, save, self.close_button):
            side.addWidget(widget)
        side.addStretch()
        self.canvas.setMinimumSize(200, 110)
        for widget in (self.canvas, self.curves):
            split.addWidget(widget)
        self._split = split
        split.setCollapsible(0, False)
        split.splitterMoved.connect(lambda *_: setattr(self, "_is_split_by_user", True))
        split.setSizes([7000, 3000])  # as shares
        row.addLayout(side)
        row.addWidget(split, 1)
        layout.addWidget(self.notice)
        layout.addLayout(row, 1)
        self.setWidget(body)

    def changeEvent(self, event: QtCore.QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QtCore.QEvent.StyleChange, QtCore.QEvent.PaletteChange) and self.isVisible():
            self._redraw.start(_SETTLE_MILLISECONDS)

    def closeEvent(self, event: QtGui.QCloseEvent) -> None:
        self._hand_back_focus()
        super().closeEvent(event)

    def _hand_back_focus(self) -> None:
        """Before hiding. Qt would pass it to the next view in its list, which makes that one's document active."""
        if holds(self, self.window().focusWidget()):
            area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
            (area.currentSubWindow() or FreeCADGui.getMainWindow()).setFocus()

    def slotActivateDocument(self, _document: Document) -> None:
        """A moment later, since a scratch document is active only for a moment."""
        QtCore.QTimer.singleShot(0, self._follow_document)

    def _follow_document(self) -> None:
        if self._shown is None or FreeCAD.ActiveDocument is None:
            return
        if FreeCAD.ActiveDocument.Name != self._shown.document:
            self._is_away = self._is_away or not self.isHidden()
            self._hand_back_focus()
            self.hide()
        elif self._is_away:
            self._is_away = False
            self.show()
            self.set_row(self._row)

    def slotDeletedDocument(self, document: Document) -> None:
        if self._shown is not None and self._shown.document == document.Name:
            self._put_away()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if self._shown is not None and (obj.Document.Name, obj.Name) in (self._shown, self._results):
            self._put_away()

    def _put_away(self) -> None:
        """Or the curves would pass for those of the next analysis that has this one's name."""
        self._shown, self._analysis, self._row, self._is_away = None, None, 0, False
        self._hand_back_focus()
        self.hide()

    def _case_changed(self, *_: object) -> None:
        if name := self.case.currentData():
            self.case_chosen(name)
        else:
            self._shows_all = True
            self._list_curves()

    def show_case(self, name: str) -> None:
        assert self._analysis is not None and self._own_run is not None
        self._case, self._shows_all = "" if name == self._own_run.case else name, False
        self.show_analysis(self._analysis, self._own_run)

    def show_analysis(self, analysis: Analysis, run: Run) -> None:
        if self._shown != (analysis.Document.Name, analysis.Name):
            self._unticked, self._is_away, self._case, self._shows_all = {}, False, "", False
        self._own_run, run = run, run_in_case(analysis, run, self._case)
        if run is self._own_run:  # from now on it follows the analysis
            self._case = ""
        self.case.list_cases(
            run, tr("Efforts of all cases") if run.result.mechanism.drivers else tr("Motion in all cases")
        )
        self.case.setEnabled(True)
        self._shows_all = self._shows_all and bool(run.case)
        if self._shows_all:
            self.case.blockSignals(True)
            self.case.setCurrentIndex(self.case.count() - 1)
            self.case.blockSignals(False)
        self.run, self._shown = run, _Identity(analysis.Document.Name, analysis.Name)
        results = results_of(analysis)
        self._results = None if results is None else _Identity(analysis.Document.Name, results.Name)
        self._abscissa = abscissa(run.result)
        self._along = self._abscissa.values
        self.setWindowTitle(f"{tr('Kinetics plots')}: {analysis.Document.Label}, {analysis.Label}")
        self._analysis, self._inside, self._is_outdated = analysis, None, False
        self._offer_plots(run.result)
        self._list_curves()

    def _offer_plots(self, result: Result) -> None:
        """Only those that have something to show. A mechanism that has just been let go starts with its free joints."""
        is_free = is_let_go(result)
        has_curves: dict[object, bool] = {
            traces.free_motion: is_free,
            traces.effort_and_power: bool(result.mechanism.drivers),
            ratio_traces: not is_free,
            advantage_traces: not is_free,
            traces.cams: bool(cam_columns(result)),
            traces.stops: is_free and bool(traces.stops(result)),
            traces.energy_balance: bool(traces.energy_balance(result)),
        }
        offered = [name for name, plot in self._plots.items() if has_curves.get(plot, True)]
        before = [self.choice.itemText(index) for index in range(self.choice.count())]
        if offered != before:
            chosen = self.choice.currentText() if offered[0] in before else ""
            self.choice.blockSignals(True)
            self.choice.clear()
            self.choice.addItems(offered)
            self.choice.setCurrentIndex(max(self.choice.findText(chosen), 0))
            self.choice.blockSignals(False)

    def _analysis_changed(self, analysis: Analysis) -> None:
        if self._shown != (analysis.Document.Name, analysis.Name) or (self.isHidden() and not self._is_away):
            return
        if analysis.Status == UP_TO_DATE:
            self.show_analysis(analysis, latest(analysis))
        else:
            self._is_outdated = True
            self.case.setEnabled(False)
            self.notice.say(analysis.Status)
            self._draw()

    def _inside_bars(self) -> list[Trace]:
        """Worked out when first asked for, and never for a model that has changed since the run."""
        assert self.run is not None and self._analysis is not None
        if self._inside is None and not self._is_outdated:
            try:
                stage, findings = stage_with_bars(self._analysis, self.run)
            except GivenUpError as error:
                self._inside_doubts = error.finding.text
            except InputError as error:
                self._inside, self._inside_doubts = [], error.finding.text
            else:
                assert stage.internal is not None
                self._inside = traces.inside_bars(stage.result, stage.internal)
                doubts = [finding.text for finding in doubts_and_notes(findings)[0]]
                self._inside_doubts = " ".join(doubts) or ("" if self._inside else tr("No link has a bar."))
        return self._inside or []

    def _list_curves(self, *_: object) -> None:
        if self.run is None or self._shown is None:
            return
        plot = self.choice.currentText()
        traces_of = _no_traces if self._shows_all else self._plots[plot]
        self.choice.setEnabled(not self._shows_all)
        self.curves.setVisible(not self._shows_all)
        self._traces = self._inside_bars() if traces_of is None else traces_of(self.run.result)
        if not self._is_outdated:
            self.notice.say(self._inside_doubts if traces_of is None else "", DOUBT)
        self.compare.setEnabled(traces_of is not None and not self._shows_all)
        self.curves.list_traces(self._traces, coloured=traces_of is not traces.bearing_forces)
        self._refit()

    def _to_tick(self) -> list[str]:
        assert self.run is not None
        plot = self.choice.currentText()
        if plot in self._unticked:
            return [owner for owner in traces.owners_of(self._traces) if owner not in self._unticked[plot]]
        if self._plots[plot] is traces.bearing_forces:
            return traces.largest(self._traces, min(_MOST_AT_FIRST, curves.dials_that_fit(self.canvas.figure)))
        if self._plots[plot] in (ratio_traces, advantage_traces) and (usual := usual_outputs(self.run.result)):
            return [output.title for output in usual[:_MOST_AT_FIRST]]
        if self._plots[plot] is traces.free_motion:
            of_joints = [trace for trace in self._traces if trace.title != traces.ENERGY]
            energies = [trace.owner for trace in self._traces if trace.title == traces.ENERGY]
            return [*traces.largest(of_joints, _MOST_AT_FIRST), *energies]
        lever = self.run.stage.extent if self._plots[plot] is traces.joint_forces else 0.0
        return traces.largest(self._traces, _MOST_AT_FIRST, lever)

    def _refit(self) -> None:
        """To the dock's size, as far as the user has not chosen."""
        if self.run is None:
            return
        if not self._shows_all and not self._is_split_by_user and (width := sum(self._split.sizes())):
            listed = int(np.clip(self.curves.wanted_width(), *(share * width for share in _LIST_SHARES)))
            self._split.setSizes([width - listed, listed])
        self.curves.tick(self._to_tick())
        self._draw()

    def _chosen(self) -> None:
        self._unticked[self.choice.currentText()] = set(traces.owners_of(self._traces)) - set(self.curves.chosen())
        self._draw()

    def _fill(self, figure: Figure, across: bool = False) -> list[Axes]:
        assert self.run is not None
        if self._shows_all and self.run.cases is not None:
            plot_efforts(figure, self.run.cases, across=figure is self.canvas.figure)
            return []  # each case has rows of its own, so there is no cursor
        if self.run.case and figure is not self.canvas.figure:
            figure.suptitle(curves.literal(case_title(self.run.case)), fontsize=10)
        traces_of, chosen = self._plots[self.choice.currentText()], self.curves.chosen()
        previous = self.run.previous if self.compare.isChecked() else None
        if traces_of is traces.bearing_forces:
            return curves.polar_bearing_loads(figure, self.run.result, previous, chosen)
        before = None if previous is None or traces_of is None else (previous, traces_of(previous))
        return curves.plot_traces(figure, self.run.result, self._traces, before, chosen, across)

    def _shown_panels(self) -> list[tuple[str, str]]:
        chosen = self.curves.chosen()
        return traces.panels_of(trace for trace in self._traces if trace.owner in chosen)

    def _draw(self, *_: object) -> None:
        if self.run is None:
            return
        self._redraw.stop()
        figure, ink = self.canvas.figure, paper_and_ink(self)[1]
        figure.clear()
        self._background = None
        count, width, height = len(self._shown_panels()), self.canvas.width(), self.canvas.height()
        stack = self._fill(figure, across=height < count * _LEAST_PANEL and width > 1.5 * count * _LEAST_PANEL)
        for axes in stack:
            if (legend := axes.get_legend()) is not None:
                legend.remove()  # the list stands for it
        apply_theme(figure, self)
        self.cursors = [axes.axvline(self._along[0], color=ink, linewidth=1, animated=True) for axes in stack]
        self.set_row(self._row)
        self._followed = {}
        for axes in figure.axes:
            for line in [line for line in axes.lines if line.get_gid() == "by row"]:
                (dot,) = axes.plot([], [], "o", color=line.get_color(), markeredgecolor=ink, animated=True)
                self.cursors.append(dot)
                self._followed[dot] = line
        if self._is_outdated:
            _stamp_outdated(figure)
        self.canvas.draw_idle()  # type: ignore[no-untyped-call]

    def _drawn(self, _event: Event) -> None:
        self._background = self.canvas.copy_from_bbox(self.canvas.figure.bbox)  # type: ignore[no-untyped-call]
        self.set_row(self._row)

    def set_row(self, row: int) -> None:
        """Only the cursors are drawn again, over a saved picture of the rest."""
        self._row = row = min(row, len(self._along) - 1)
        if self.run is not None:
            self.curves.read_at(row, where_text(self._abscissa, row))
        if self._background is None or self.isHidden():
            return
        self.canvas.restore_region(self._background)
        for cursor in self.cursors:
            if cursor in self._followed:
                angles, sizes = map(np.asarray, self._followed[cursor].get_data())
                cursor.set_data([angles[row]], [sizes[row]])
            else:
                cursor.set_xdata([self._along[row]] * 2)
            self.canvas.figure.draw_artist(cursor)
        self.canvas.update()

    def _dragged(self, event: Event) -> None:
        if not isinstance(event, MouseEvent) or event.inaxes is None or event.xdata is None or self._shows_all:
            return
        if event.button == 1 and event.inaxes.name != "polar":
            self.row_chosen(int(np.argmin(np.abs(self._along - event.xdata))))

    def _hovered(self, event: Event) -> None:
        """The values under the mouse, of the panel that it is in."""
        axes = event.inaxes if isinstance(event, MouseEvent) else None
        panels = dict(zip(self.canvas.figure.axes, self._shown_panels(), strict=False))
        if not isinstance(event, MouseEvent) or axes not in panels or axes.name == "polar" or self.run is None:
            QtWidgets.QToolTip.hideText()
            return
        row = int(np.argmin(np.abs(self._along - (event.xdata or 0.0))))
        lines = [where_text(self._abscissa, row)]
        for owner in self.curves.chosen():
            if own := [trace for trace in self._traces if trace[:3] == (owner, *panels[axes])]:
                lines.append(f"{owner}: {read_out(own, row)}")
        text = "<br>".join(f"<nobr>{html.escape(line)}</nobr>" for line in lines)
        QtWidgets.QToolTip.showText(QtGui.QCursor.pos(), text, self.canvas)

    def _save(self) -> None:
        try:
            export_picture(self._fill)
        except InputError as error:
            complain(error)


def plot_dock(analysis: Analysis) -> PlotDock:
    window = FreeCADGui.getMainWindow()
    dock: PlotDock | None = window.findChild(QtWidgets.QDockWidget, _DOCK_NAME)
    if dock is None:
        dock = PlotDock()
        window.addDockWidget(QtCore.Qt.BottomDockWidgetArea, dock)
        window.resizeDocks([dock], [250], QtCore.Qt.Vertical)
    dock.show_analysis(analysis, run := solved(analysis))
    if dock.row_chosen == dock.set_row:  # no results panel leads it
        dock.set_row(analysis.Row if analysis.Row >= 0 else modelled_row(run.result)[0])
    dock.show()
    return dock
