"""Shows the answer to a design question: its tables, its findings and its plot."""

from PySide import QtWidgets

from ...presentation.answers import Answer
from ...presentation.blocks import Block, cell_text
from ..common import plain_label, stop_for_good
from ..notices import FindingList
from ..view.plot_dock import new_canvas
from ..view.theme import apply_theme

_MOST_ROWS_IN_VIEW = 9


def _table(block: Block) -> QtWidgets.QTableWidget:
    table = QtWidgets.QTableWidget(len(block.rows), len(block.rows[0]))
    table.setHorizontalHeaderLabels(list(block.headings))
    table.horizontalHeader().setVisible(bool(block.headings))
    table.verticalHeader().hide()
    table.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
    table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
    table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
    table.setHorizontalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
    height = table.fontMetrics().height() + 6
    for row, cells in enumerate(block.rows):
        table.setRowHeight(row, height)
        for column, cell in enumerate(cells):
            table.setItem(row, column, QtWidgets.QTableWidgetItem(cell_text(cell, 4)))
    table.resizeColumnsToContents()
    table.horizontalHeader().setStretchLastSection(True)
    rows_in_view = min(len(block.rows), _MOST_ROWS_IN_VIEW)
    if block.headings:
        rows_in_view += 2  # room for them, and for a scroll bar
    table.setFixedHeight(table.rowHeight(0) * rows_in_view + 6)
    return table


class AnswerView:
    def __init__(self, layout: QtWidgets.QVBoxLayout) -> None:
        self._holder, self.canvas, self.warnings = QtWidgets.QVBoxLayout(), new_canvas(4.6), FindingList()
        self._widgets: list[QtWidgets.QWidget] = []
        self.tables: list[QtWidgets.QTableWidget] = []
        layout.addWidget(self.warnings)
        layout.addLayout(self._holder)
        layout.addWidget(self.canvas)
        self.show(Answer([]))

    def show(self, answer: Answer) -> None:
        for widget in self._widgets:
            stop_for_good(widget)
        blocks = [block for block in answer.blocks if block.rows]
        self.tables = [_table(block) for block in blocks]
        self._widgets = []
        for block, table in zip(blocks, self.tables, strict=True):
            self._widgets += [plain_label(block.title), table]
        for widget in self._widgets:
            self._holder.addWidget(widget)
        self.warnings.list_findings(answer.findings)
        self.canvas.figure.clear()
        self.canvas.setVisible(answer.plot is not None)
        if answer.plot is not None:
            answer.plot(self.canvas.figure)
            for axes in self.canvas.figure.axes:  # a panel is too narrow for a legend at the side
                if axes.name != "polar" and axes.get_legend() is not None:
                    axes.legend(fontsize=7, loc="best")
            apply_theme(self.canvas.figure, self.canvas)
            self.canvas.draw_idle()  # type: ignore[no-untyped-call]
