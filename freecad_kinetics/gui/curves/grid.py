"""A table of numbers to type in, which always has an empty row at its end."""

from collections.abc import Callable, Sequence

from PySide import QtCore, QtGui, QtWidgets

from ..common import tr
from ..fields.typed_numbers import number_text, read_number
from ..fields.widgets import Notify

_EXACT = QtCore.Qt.UserRole  # the number and its text, since what is shown may be rounded
_ROWS_IN_VIEW = 7


class Grid(QtWidgets.QTableWidget):  # type: ignore[misc]
    first_typed = 0  # the first column that takes typing

    def __init__(self, headings: Sequence[str], changed: Notify, paste: Callable[[], None] | None = None) -> None:
        super().__init__(0, len(headings))
        self._changed, self._paste = changed, paste
        self._tabs = 0  # pressed since this row was begun
        self._deleted: list[tuple[int, list[QtWidgets.QTableWidgetItem | None], int | None]] = []
        self.setHorizontalHeaderLabels(list(headings))
        self.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        height = self.fontMetrics().height() + 8
        self.verticalHeader().setDefaultSectionSize(height)
        self.setFixedHeight((_ROWS_IN_VIEW + 1) * self.verticalHeader().defaultSectionSize() + 6)
        self.setToolTip(tr("Delete takes the selected rows away, Ctrl+Z brings them back, and Insert adds one."))
        self.itemChanged.connect(self._edited)
        self.add_row(0)

    def add_row(self, row: int) -> None:
        self.insertRow(row)

    def text(self, row: int, column: int) -> str:
        return "" if (cell := self.item(row, column)) is None else str(cell.text()).strip()

    def is_empty(self, row: int) -> bool:
        return not any(self.text(row, column) for column in range(self.columnCount()))

    def filled_rows(self) -> list[int]:
        return [row for row in range(self.rowCount()) if not self.is_empty(row)]

    def number(self, row: int, column: int) -> float:
        text, cell = self.text(row, column), self.item(row, column)
        exact = None if cell is None else cell.data(_EXACT)
        if exact and exact[1] == text:
            return float(exact[0])
        return read_number(text, tr("Row {}, {}").format(row + 1, self.horizontalHeaderItem(column).text()))

    def fill(self, rows: Sequence[Sequence[float | None]]) -> None:
        self.blockSignals(True)
        self.setRowCount(0)
        self._deleted = []
        for row, numbers in enumerate([*rows, []]):
            self.add_row(row)
            for column, number in enumerate(numbers):
                if number is not None:
                    cell = QtWidgets.QTableWidgetItem(number_text(number))
                    cell.setData(_EXACT, [repr(float(number)), cell.text()])
                    self.setItem(row, column, cell)
        self.blockSignals(False)

    def _edited(self, *_: object) -> None:
        if not self.rowCount() or not self.is_empty(self.rowCount() - 1):
            self.add_row(self.rowCount())
        self._changed()

    def _delete_rows(self) -> None:
        self._deleted = []
        for row in sorted({index.row() for index in self.selectedIndexes()}, reverse=True):
            cells, choice = [self.item(row, column) for column in range(self.columnCount())], self.cellWidget(row, 0)
            self._deleted.append((row, [cell and cell.clone() for cell in cells], choice and choice.currentIndex()))
            self.removeRow(row)
        self._edited()

    def _bring_back(self) -> None:
        while self._deleted:
            row, cells, chosen = self._deleted.pop()
            self.add_row(row := min(row, self.rowCount()))
            for column, cell in enumerate(cells):
                if cell is not None:
                    self.setItem(row, column, cell)
            if chosen is not None:
                self.cellWidget(row, 0).setCurrentIndex(chosen)

    def _go_down(self) -> None:
        """As in a spreadsheet: to below the cell where a run of tabs began."""
        column, self._tabs = max(self.currentColumn() - self._tabs, self.first_typed), 0
        self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), column)

    def moveCursor(self, action: QtWidgets.QAbstractItemView.CursorAction, modifiers: object) -> QtCore.QModelIndex:
        index = super().moveCursor(action, modifiers)
        is_tab = action == QtWidgets.QAbstractItemView.MoveNext and index.row() == self.currentRow()
        self._tabs = self._tabs + 1 if is_tab else 0
        return index

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        self._tabs = 0
        super().mousePressEvent(event)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if self.editTriggers() == QtWidgets.QAbstractItemView.NoEditTriggers:
            super().keyPressEvent(event)
        elif event.matches(QtGui.QKeySequence.Paste) and self._paste is not None:
            self._paste()
        elif event.matches(QtGui.QKeySequence.Undo):
            self._bring_back()
        elif event.key() == QtCore.Qt.Key_Delete:
            self._delete_rows()
        elif event.key() == QtCore.Qt.Key_Insert:
            self.add_row(max(self.currentRow(), 0))
        elif event.key() in (QtCore.Qt.Key_Return, QtCore.Qt.Key_Enter):  # which would otherwise press OK
            QtCore.QTimer.singleShot(0, self._go_down)  # once the cell's text is taken in, which may add a row
        else:
            super().keyPressEvent(event)

    def event(self, event: QtCore.QEvent) -> bool:
        """FreeCAD's own Paste, Undo and Delete would otherwise act on the document."""
        if event.type() == QtCore.QEvent.ShortcutOverride and (
            event.matches(QtGui.QKeySequence.Paste)
            or event.matches(QtGui.QKeySequence.Undo)
            or not event.modifiers() & QtCore.Qt.ControlModifier
        ):
            event.accept()
            return True
        return bool(super().event(event))
