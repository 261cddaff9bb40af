"""What the task panels share: a title, an overlay, and tidying up however the panel comes to close."""

import contextlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

import FreeCAD

import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui, QtWidgets

from ...cad.interface import (
    Analysis,
    Document,
    DocumentObject,
    Model,
    icon,
    known_findings,
    suggest_drivers,
)
from ...core.analysis import analyze
from ...core.errors import InputError
from ...core.findings import Finding
from ...core.inner import subject_of
from ...core.laws.drivers import Driver, Settings
from ...core.model.mechanism import Mechanism
from ...core.results.result import Result
from ...presentation.blocks import Value, cell_text
from ...presentation.names import short_name
from ...presentation.plots.scene import Label, Shape, Stage, View
from .. import console as scripting
from ..common import tr
from ..notices import DOUBT, PROBLEM, Colours, Notice, Offer
from ..progress import UNASKED, cancellable, is_busy
from ..remedies import Change
from ..view.overlay import Overlay

_SETTLE_MILLISECONDS = 200
_MOST_TRIED_POSITIONS = 20_000
_AT_THE_MODEL = 1e-6  # radians or metres
# The panel that is open, if any.
current: list["Panel"] = []


def open_panel() -> "Panel | None":
    return current[0] if current else None


def _away_from_model(result: Result) -> str:
    """How far the drivers are from the modelled pose on the first row. Empty if they are at it."""
    columns = {name: f"{name}.position" for name in map(subject_of, result.mechanism.drivers)}
    return ", ".join(
        f"{short_name(result.mechanism, joint)} {cell_text(Value(float(result[name][0]), result.units[name]), 4)}"
        for joint, name in columns.items()
        if abs(result[name][0]) > _AT_THE_MODEL
    )


def _first_instant(mechanism: Mechanism) -> Mechanism:
    return replace(mechanism, settings=replace(mechanism.settings, positions=1, duration=None, travel=None))


class Panel:
    def __init__(self, document: Document, analysis: Analysis | None, title: str, icon_name: str) -> None:
        """`analysis` is None while a new one is being set up."""
        self.analysis, self.document, self.title = analysis, document, title
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(QtGui.QIcon(icon(icon_name)))
        self.layout = QtWidgets.QVBoxLayout(self.form)
        self.notice = Notice()
        self.layout.addWidget(self.notice)
        self.overlay = Overlay(document)
        self.timer = QtCore.QTimer(self.form)
        self.timer.setSingleShot(True)
        self.timer.timeout.connect(lambda: self.refresh_soon() if is_busy() else self.refresh())

    def show(self) -> None:
        current[:] = [self]
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Control.showDialog(self)

    def refresh(self) -> None:
        """Bring the panel and the 3D view up to date with its fields."""

    def refresh_soon(self, *_: object) -> None:
        """Once typing pauses."""
        self.timer.start(_SETTLE_MILLISECONDS)

    def scroll_to(self, widget: QtWidgets.QWidget, tries: int = 15) -> None:
        """Again until it stays in sight, since FreeCAD may take a while to lay the panel out."""

        def scroll() -> None:
            area = self.form.parentWidget() if open_panel() is self else None
            while area is not None and not isinstance(area, QtWidgets.QScrollArea):
                area = area.parentWidget()
            if open_panel() is not self or widget.isHidden():
                return
            if tries and widget.visibleRegion().isEmpty():
                self.scroll_to(widget, tries - 1)
            if area is not None:
                area.ensureWidgetVisible(widget)

        QtCore.QTimer.singleShot(_SETTLE_MILLISECONDS, scroll)

    def offer(self, finding: Finding) -> Offer | None:
        """The button for its remedies."""
        return None

    def fill_in(self, change: Change) -> bool:
        """Put a remedy into the panel's own fields. Returns False if it has none for that."""
        return False

    def take_in_mending(self) -> None:
        """A remedy has changed the analysis while this panel is open."""

    def needed_objects(self) -> list[DocumentObject | None]:
        """The panel closes if one of these is deleted."""
        return [self.analysis]

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if any(obj is needed for needed in self.needed_objects()):
            self.close()

    def slotDeletedDocument(self, document: Document) -> None:
        if document is self.document:
            self.close()

    def slotUndoDocument(self, document: Document) -> None:
        """What the panel shows was read from a state that is gone."""
        if document is self.document:
            self.close()

    def slotRedoDocument(self, document: Document) -> None:
        self.slotUndoDocument(document)

    def close(self) -> None:
        if self in current:
            current.clear()
            self.timer.stop()
            FreeCAD.removeDocumentObserver(self)
            self.overlay.close()
            FreeCADGui.Control.closeDialog()

    def reject(self) -> bool:
        self.close()
        return True


class EditingPanel(Panel):
    """Edits are made for a moment to preview them, and taken back. OK makes them for good, through the console.

    So whenever the user can save, undo or recompute, the document holds nothing of the panel's.
    """

    def __init__(self, document: Document, analysis: Analysis | None, title: str, icon_name: str) -> None:
        super().__init__(document, analysis, title, icon_name)
        self.last_failure = Notice()
        self._status = ""
        self._failure: Finding | None = None  # of that status
        self.layout.insertWidget(0, self.last_failure)

    @contextlib.contextmanager
    def trial(self) -> Iterator[None]:
        self.timer.stop()  # a progress bar would let it start a trial within this one
        with cancellable(tr("Analysing…"), UNASKED), scripting.trial(self.document, self.title):
            yield

    def report(self, problem: Finding | None, colours: Colours = PROBLEM) -> None:
        """What is wrong now; and why the last run failed, which a preview of one position may not find."""
        if problem is None:
            self.notice.say("")
        else:
            self.notice.say(problem.text, colours, self.offer(problem))
        if self.analysis is not None and self.analysis.Status != self._status:
            self._status, self._failure = self.analysis.Status, scripting.last_failure(self.analysis)
        if self._failure is None or self._failure.text == self.notice.text():
            self.last_failure.say("")
        else:
            text = tr("The last run failed. {}").format(self._failure.text)
            self.last_failure.say(text, DOUBT, self.offer(self._failure))

    def forget_failure(self, mended: Finding) -> None:
        if mended == self._failure:
            self._failure = None

    def try_motion(self, analysis: Analysis, model: Model) -> tuple[Finding | None, list[Finding]]:
        """What a run would refuse, and all that it would find, so that neither waits until after OK."""
        mechanism = model.mechanism
        spare = suggest_drivers(model)
        if spare and mechanism.settings.mode == "free":  # its whole run could take any time
            try:
                analyze(_first_instant(mechanism))
            except InputError as error:
                return error.finding, model.findings
        if spare or mechanism.settings.positions > _MOST_TRIED_POSITIONS:
            return None, known_findings(analysis, model)
        try:
            return None, [*model.findings, *model.worth_saying(analyze(mechanism).findings)]
        except InputError as error:
            return error.finding, model.findings

    def preview(self, analysis: Analysis, model: Model, lines: Iterable[Shape] = ()) -> None:
        """The arrows at the start of the motion. Freedoms with no driver are held still, unless they go free.

        A start that is not the modelled pose is drawn as a skeleton with a caption, in place of the `lines`.
        """
        held = [Driver(name=free.joint, joint=free.joint) for free in suggest_drivers(model)]
        mechanism, result = _first_instant(model.mechanism), None
        if held and mechanism.settings.mode == "free":
            with contextlib.suppress(InputError):  # `try_motion` says why
                result = analyze(mechanism)
        if result is None:
            settings = Settings(positions=1, mode=mechanism.settings.mode)
            result = analyze(replace(mechanism, drivers=[*mechanism.drivers, *held], settings=settings))
        stage = Stage(result, None, model.reading.extent, model.point_masses)
        self.overlay.hide_saved_arrows()
        view = View(letter=self.overlay.letter(stage.extent), scale=analysis.ArrowScale, crowd="largest")
        scene = stage.scene(0, view)
        if away := _away_from_model(stage.result):
            lines = list(stage.skeleton(0))
            points = np.concatenate([shape.points for shape in lines])
            lowest = complex(points[np.argmin(points.imag)])
            text = tr("At the start: {} from the model").format(away)
            scene.labels.append(Label("caption", "link", "Position", text, lowest, lowest - 0.15j * stage.extent))
            self.overlay.clear()
        self.overlay.show(model.reading, lines, scene)
