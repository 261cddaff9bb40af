"""Plots docked in the main window, with a cursor that follows the results panel's slider."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import FreeCAD

import FreeCADGui
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import Event, MouseEvent
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PySide import QtCore, QtWidgets  # before matplotlib's backend, which takes whichever Qt it finds imported

from ...cad.interface import UP_TO_DATE, Analysis, Document, DocumentObject, Run, latest, listeners, results_of, solve
from ...core.errors import InputError
from ...presentation.plots import curves
from ...presentation.positions import abscissa
from ..common import tr
from ..exporting import export_picture
from ..notices import Notice, complain

if TYPE_CHECKING:
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg

_DOCK_NAME = "KineticsPlots"


class _Identity(NamedTuple):
    document: str
    analysis: str


def new_canvas(height: float = 3.0) -> "FigureCanvasQTAgg":
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg  # noqa: PLC0415

    canvas = FigureCanvasQTAgg(curves.new_figure(height, 4))  # type: ignore[no-untyped-call]
    canvas.setMinimumHeight(round(60 * height))
    return canvas


def _stamp_outdated(figure: Figure) -> None:
    figure.text(0.5, 0.5, tr("OUT OF DATE"), ha="center", va="center", fontsize=28, color="#c01a1a", alpha=0.6)


class PlotDock(QtWidgets.QDockWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(tr("Kinetics plots"), FreeCADGui.getMainWindow())
        self.setObjectName(_DOCK_NAME)
        self._plots: dict[str, curves.Plot] = {
            tr("Effort and power"): curves.effort_and_power,
            tr("Joint forces"): curves.joint_forces,
            tr("Bearing loads"): curves.polar_bearing_loads,
            tr("Motion"): curves.motion,
        }
        self.choice, self.notice, self.canvas = QtWidgets.QComboBox(), Notice(), new_canvas()
        self.compare, save = QtWidgets.QCheckBox(tr("Show the run before")), QtWidgets.QPushButton(tr("Save picture…"))
        self.choice.addItems(list(self._plots))
        self.compare.setChecked(True)
        self.row_chosen: Callable[[int], None] = self.set_row
        self.cursors: list[Line2D] = []
        self._followed: dict[Line2D, Line2D] = {}  # for each cursor that is a dot, its curve
        self._shown: _Identity | None = None
        self._results: _Identity | None = None  # the group, which an undo may take away
        self.run: Run | None = None
        self._row, self._background, self._along = 0, None, np.zeros(1)
        body, side = QtWidgets.QWidget(), QtWidgets.QVBoxLayout()
        layout = QtWidgets.QHBoxLayout(body)
        for widget in (self.choice, self.compare, save, self.notice):
            side.addWidget(widget)
        side.addStretch()
        layout.addLayout(side)
        layout.addWidget(self.canvas, 1)
        self.setWidget(body)
        self.choice.currentIndexChanged.connect(self._draw)
        self.compare.toggled.connect(self._draw)
        save.clicked.connect(self._save)
        self.canvas.mpl_connect("draw_event", self._drawn)
        for event in ("button_press_event", "motion_notify_event"):
            self.canvas.mpl_connect(event, self._dragged)
        listeners.append(self._analysis_changed)
        FreeCAD.addDocumentObserver(self)

    def slotDeletedDocument(self, document: Document) -> None:
        if self._shown is not None and self._shown.document == document.Name:
            self._put_away()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if self._shown is not None and (obj.Document.Name, obj.Name) in (self._shown, self._results):
            self._put_away()

    def _put_away(self) -> None:
        """Or the curves would pass for those of the next analysis that has this one's name."""
        self._shown, self._row = None, 0
        self.hide()

    def show_analysis(self, analysis: Analysis, run: Run) -> None:
        self.run, self._shown = run, _Identity(analysis.Document.Name, analysis.Name)
        results = results_of(analysis)
        self._results = None if results is None else _Identity(analysis.Document.Name, results.Name)
        self._along = abscissa(self.run.result).values
        self.setWindowTitle(f"{tr('Kinetics plots')}: {analysis.Document.Label}, {analysis.Label}")
        self.notice.say("")
        self._draw()

    def _analysis_changed(self, analysis: Analysis) -> None:
        if self._shown != (analysis.Document.Name, analysis.Name) or self.isHidden():
            return
        if analysis.Status == UP_TO_DATE:
            self.show_analysis(analysis, latest(analysis))
        else:
            self.notice.say(analysis.Status)
            _stamp_outdated(self.canvas.figure)
            self.canvas.draw_idle()  # type: ignore[no-untyped-call]

    def _fill(self, figure: Figure) -> list[Axes]:
        assert self.run is not None
        return self._plots[self.choice.currentText()](
            figure, self.run.result, self.run.previous if self.compare.isChecked() else None
        )

    def _draw(self, *_: object) -> None:
        figure = self.canvas.figure
        figure.clear()
        self._background = None
        self.cursors = [
            axes.axvline(self._along[0], color="#333333", linewidth=1, animated=True) for axes in self._fill(figure)
        ]
        self._followed = {}
        for axes in figure.axes:
            for line in [line for line in axes.lines if line.get_gid() == "by row"]:
                (dot,) = axes.plot([], [], "o", color=line.get_color(), markeredgecolor="#333333", animated=True)
                self.cursors.append(dot)
                self._followed[dot] = line
        if self.notice.text():
            _stamp_outdated(figure)
        self.canvas.draw_idle()  # type: ignore[no-untyped-call]

    def _drawn(self, _event: Event) -> None:
        self._background = self.canvas.copy_from_bbox(self.canvas.figure.bbox)  # type: ignore[no-untyped-call]
        self.set_row(self._row)

    def set_row(self, row: int) -> None:
        """Only the cursors are drawn again, over a saved picture of the rest."""
        self._row = row = min(row, len(self._along) - 1)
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
        if not isinstance(event, MouseEvent) or event.inaxes is None or event.xdata is None:
            return
        if event.button == 1 and event.inaxes.name != "polar":
            self.row_chosen(int(np.argmin(np.abs(self._along - event.xdata))))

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
    dock.show_analysis(analysis, solve(analysis))
    dock.show()
    return dock
