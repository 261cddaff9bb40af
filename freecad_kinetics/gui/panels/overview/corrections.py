"""The corrections that the analysis panel holds until OK, and the buttons that make them from the selection."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide import QtGui, QtWidgets

from .... import cad
from ....cad.interface import CORRECTION_KINDS, JOIN_KINDS, Analysis, DocumentObject, icon, items, part_label
from ....core.equations.scope import GROUND
from ... import console as scripting
from ...common import tr
from ...fields.widgets import Choice
from ...remedies import Change, Correction, correction
from ...view.picking import Place, selected_places


@dataclass
class Entry:
    """An item that the analysis has, a correction that is new, or a part that is to be added."""

    label: str
    saved: str = ""  # the item's name
    new: Correction | None = None
    part: str = ""
    counts: bool = True


class PendingCorrections:
    def __init__(self, analysis: Analysis | None) -> None:
        saved = [] if analysis is None else items(analysis, *CORRECTION_KINDS)
        self.entries = [Entry(item.Label, saved=item.Name) for item in saved]

    def take(self, change: Change) -> None:
        new = [Entry(tr("Add {}").format(part), part=part) for part in change.parts]
        new += [Entry(made.label, new=made) for made in change.corrections]
        repeated = [(entry.new, entry.part) for entry in new]
        self.entries = [*(entry for entry in self.entries if (entry.new, entry.part) not in repeated), *new]

    def take_back(self, corrections: list[Correction]) -> None:
        self.entries = [entry for entry in self.entries if entry.new not in corrections]

    def _dropped(self, analysis: Analysis) -> list[str]:
        names = (entry.saved for entry in self.entries if entry.saved and not entry.counts)
        return [name for name in names if analysis.Document.getObject(name) is not None]

    def _add(self, analysis: Analysis, edit: Callable[..., object], add: Callable[..., object]) -> None:
        counting = [entry for entry in self.entries if entry.counts]
        if parts := [entry.part for entry in counting if entry.part]:
            edit(analysis, parts=[*analysis.Parts, *parts])
        for function, arguments, keywords in (entry.new for entry in counting if entry.new):
            add(function, analysis, *arguments, **keywords)

    def try_on(self, analysis: Analysis) -> None:
        """Within a trial."""
        if dropped := self._dropped(analysis):
            analysis.Group = [obj for obj in analysis.Group if obj.Name not in dropped]
        self._add(analysis, cad.edit, lambda name, *given, **values: getattr(cad, name)(*given, **values))

    def make(self, analysis: Analysis) -> None:
        for name in self._dropped(analysis):
            scripting.delete(analysis.Document, name)
        self._add(
            analysis,
            partial(scripting.call, "cad.edit"),
            lambda name, *given, **values: scripting.add_item(f"cad.{name}", *given, **values),
        )


class CorrectionBar(QtWidgets.QGroupBox):  # type: ignore[misc]
    def __init__(
        self,
        source: DocumentObject | list[DocumentObject],
        correct: Callable[[list[Correction]], None],
        say: Callable[[str], None],
    ) -> None:
        """`say` tells the user why a button did nothing."""
        super().__init__(tr("With the selection"))
        self._source, self._correct, self._say = source, correct, say
        self.kind, self.sizes = Choice(), QtWidgets.QLineEdit()
        self.kind.addItems([tr(kind) for kind in JOIN_KINDS])
        self.kind.setToolTip(
            tr("Auto: a hole gives a pin, a flat face or an edge a slider, and toothed parts a gear. None: no joint.")
        )
        self.kind.currentIndexChanged.connect(self._show_sizes)
        self.buttons = {
            "Ground": self._button("Ground", tr("Ground"), tr("The selected parts stand still")),
            "LeaveOut": self._button("LeaveOut", tr("Leave out"), tr("The selected parts do not count")),
            "Join": self._button("Join", tr("Join"), tr("Two selected parts; or one, with the ground")),
        }
        layout = QtWidgets.QGridLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        for index, widget in enumerate((*self.buttons.values(), self.kind)):
            layout.addWidget(widget, *divmod(index, 2))
        layout.addWidget(self.sizes, 2, 0, 1, 2)
        self._show_sizes()

    def _button(self, kind: str, title: str, tip: str) -> QtWidgets.QPushButton:
        button = QtWidgets.QPushButton(QtGui.QIcon(icon(kind)), title)
        button.setToolTip(tip)
        button.setAutoDefault(False)  # Enter stays with OK
        button.clicked.connect(lambda *_: self._join() if kind == "Join" else self._mark(kind))
        return button

    def _join_kind(self) -> str:
        return JOIN_KINDS[int(self.kind.currentIndex())]

    def _show_sizes(self, *_: object) -> None:
        hints = {
            "gear": tr("Teeth, such as 13:31. Empty: counted"),
            "belt": tr("Radii in mm, such as 20:40. Empty: measured"),
            "rack": tr("The pinion's radius in mm. Empty: measured"),
        }
        self.sizes.clear()
        self.sizes.setPlaceholderText(hints.get(self._join_kind(), ""))
        self.sizes.setHidden(self._join_kind() not in hints)

    def _places(self) -> list[Place]:
        return selected_places(None if isinstance(self._source, list) else self._source)

    def _mark(self, kind: str) -> None:
        if places := self._places():
            self._correct([correction(kind, [place], [part_label(self._source, *place)]) for place in places])
        else:
            self._say(tr("Click a part in the 3D view first. Hold Ctrl for more than one."))

    def _join(self) -> None:
        places, kind = self._places(), self._join_kind()
        if len(places) not in (1, 2):
            self._say(tr("First click two parts in the 3D view, holding Ctrl; or one, to join it to the ground."))
            return
        picks, names = [GROUND, *places][-2:], [GROUND, *(part_label(self._source, *place) for place in places)][-2:]
        sizes = {"teeth" if kind == "gear" else "radii": text} if (text := self.sizes.text().strip()) else {}
        self.kind.setCurrentIndex(0)  # or the next Join would be of this kind unawares
        self._correct([correction(kind, list(picks), names, **sizes)])
