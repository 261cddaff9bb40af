"""A field that is a list of rows, each chosen from a list and stored as one line of text."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from PySide import QtWidgets

from ..common import plain_label, tr
from .widgets import Choice, Field, Notify, TextField


class Row(NamedTuple):
    widget: QtWidgets.QWidget
    line: Callable[[], str]  # raises `InputError` for what cannot be read


def titled(title: str, fields: Mapping[str, Field]) -> QtWidgets.QWidget:
    holder = QtWidgets.QWidget()
    layout = QtWidgets.QFormLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setFieldGrowthPolicy(QtWidgets.QFormLayout.AllNonFixedFieldsGrow)
    if title:
        layout.addRow(plain_label(title))
    for name, field in fields.items():
        field.widget.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        layout.addRow(name, field.widget) if name else layout.addRow(field.widget)
    return holder


def kept_unless_changed(line: str, fields: Sequence[Field], reworded: Callable[[], str]) -> Callable[[], str]:
    """A value that is shown rounded is never saved rounded."""
    return lambda: reworded() if any(field.is_changed() for field in fields) else line


class RowsField(Field):
    """Its widget is the list that adds a row. The rows are its `details`."""

    def __init__(
        self,
        prompt: str,
        offers: Mapping[str, str],
        lines: Sequence[str],
        make_row: Callable[[str, Notify], Row | None],
        notify: Notify,
    ) -> None:
        """`offers` has a line for each title. One that `make_row` gives None for is shown as text."""
        super().__init__(Choice(), notify)
        self._make_row, self._offers = make_row, list(offers.values())
        self.rows: list[Row] = []
        self.removers: list[QtWidgets.QToolButton] = []
        self.details = QtWidgets.QWidget()
        self._layout = QtWidgets.QVBoxLayout(self.details)
        self._layout.setContentsMargins(12, 0, 0, 0)
        self.widget.addItems([prompt, *offers])
        self.widget.view().setMinimumWidth(self.widget.view().sizeHintForColumn(0))
        self.widget.currentIndexChanged.connect(self._chosen)
        for line in filter(str.strip, lines):
            self._append(line)

    def _append(self, line: str) -> None:
        if (row := self._make_row(line, self._mark_edited)) is None:
            text = TextField(line, "", self._mark_edited)
            row = Row(text.widget, text.widget.text)
        frame, remover = QtWidgets.QFrame(), QtWidgets.QToolButton()
        frame.setFrameShape(QtWidgets.QFrame.StyledPanel)
        remover.setText("×")
        remover.setToolTip(tr("Remove"))
        remover.clicked.connect(partial(self._remove, row, frame))
        layout = QtWidgets.QHBoxLayout(frame)
        layout.setContentsMargins(3, 3, 3, 3)
        layout.addWidget(row.widget, 1)
        layout.addWidget(remover)
        self._layout.addWidget(frame)
        self.rows.append(row)
        self.removers.append(remover)

    def add(self, line: str) -> None:
        self._append(line)
        self._mark_edited()

    def _chosen(self, index: int) -> None:
        if index > 0:
            self.widget.setCurrentIndex(0)
            self.add(self._offers[index - 1])

    def _remove(self, row: Row, frame: QtWidgets.QWidget, *_: object) -> None:
        del self.removers[self.rows.index(row)]
        self.rows.remove(row)
        frame.hide()  # and not deleted, since a panel may still hold its fields
        self._mark_edited()

    def value(self) -> list[str]:
        return [row.line() for row in self.rows]
