"""The panel of a load case: its name, a tick for each load, point mass and friction, and its other values."""

from PySide import QtCore, QtGui, QtWidgets

from ...cad.interface import (
    Analysis,
    KineticsObject,
    LoadCaseItem,
    Model,
    icon,
    is_load,
    is_load_case,
    kind_of,
    model_in_case,
    switchable,
    title_of,
)
from ...core.errors import InputError
from ...core.findings import Finding
from ..common import tr
from ..fields.widgets import Field, Notify, TextField
from .case_values import values_field
from .item import ItemPanel

_MOST_IN_VIEW = 10


class _Name(TextField):
    def __init__(self, case: LoadCaseItem, notify: Notify) -> None:
        super().__init__(title_of(case), tr("Such as: empty"), notify)
        self._has_title = bool(case.Title)
        self._taken = {obj.Label for obj in case.Document.Objects if obj is not case}

    def keywords(self, keyword: str) -> dict[str, object]:
        if not (name := str(self.value()).strip()):
            raise InputError(tr("Give the load case a name."))
        # FreeCAD numbers a label that another object has.
        return {"label": name} | ({"title": name} if self._has_title or name in self._taken else {})


class _Ticks(Field):
    """Only what differs from the analysis is kept, so that a load which is added later acts in every case."""

    def __init__(self, analysis: Analysis, case: LoadCaseItem, notify: Notify) -> None:
        super().__init__(QtWidgets.QListWidget(), notify)
        self._items = switchable(analysis)
        for item in self._items:
            is_off = _is_suppressed(item)
            text = tr("{} (suppressed)").format(item.Label) if is_off else item.Label
            row = QtWidgets.QListWidgetItem(QtGui.QIcon(icon(kind_of(item))), text, self.widget)
            acts = item not in case.Without and (not is_off or item in case.Also)
            row.setCheckState(QtCore.Qt.Checked if acts else QtCore.Qt.Unchecked)
        if not self._items:
            QtWidgets.QListWidgetItem(tr("There are no loads yet"), self.widget).setFlags(QtCore.Qt.NoItemFlags)
        self.widget.setFixedHeight(min(self.widget.count(), _MOST_IN_VIEW) * self.widget.sizeHintForRow(0) + 8)
        self.widget.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self.widget.itemChanged.connect(self._mark_edited)

    def keywords(self, keyword: str) -> dict[str, object]:
        without, also = [], []
        for index, item in enumerate(self._items):
            if not item.isAttachedToDocument():  # deleted while the panel is open
                continue
            is_ticked = self.widget.item(index).checkState() == QtCore.Qt.Checked
            if is_ticked and _is_suppressed(item):
                also.append(item)
            elif not is_ticked and not _is_suppressed(item):
                without.append(item)
        return {"without": without, "also": also}


def _is_suppressed(item: KineticsObject) -> bool:
    return is_load(item) and item.Suppressed


class LoadCasePanel(ItemPanel):
    def field_names(self, subject: KineticsObject) -> list[str]:
        return ["Title", "Without", "Values"]

    def own_fields(self, subject: KineticsObject) -> dict[str, Field]:
        assert is_load_case(subject)
        if self.is_new:
            subject.Label = "Load case"  # as `add_load_case` has it
        return {
            "Title": _Name(subject, self._field_changed),
            "Without": _Ticks(self.analysis, subject, self._field_changed),
            "Values": values_field(self.analysis, subject, self._field_changed),
        }

    def add_choices(self) -> None:
        self.values.fields["Without"].widget.setToolTip(tr("What is ticked acts in this case"))

    def _try(self, subject: KineticsObject) -> Model:
        model = super()._try(subject)

        return model_in_case(self.analysis, model, title_of(subject))

    def try_motion(self, analysis: Analysis, model: Model) -> tuple[Finding | None, list[Finding]]:
        """All that is found in this case is about it."""
        problem, findings = super().try_motion(analysis, model)
        own = [finding for finding in findings if finding not in model.findings]
        return problem, [Finding(finding.kind, finding.text, [model.case]) for finding in own]
