"""Shows the answer to a design question: its tables, its findings and its plot."""

from PySide import QtWidgets

from ...core.model.mechanism import Mechanism
from ...presentation.answers import Answer
from ...presentation.blocks import Block, Cell, cell_text
from ..common import plain_label, stop_for_good
from ..notices import FindingList, FoldedFindings, Offering, no_offer
from ..view.plot_dock import new_canvas
from ..view.theme import apply_theme

_MOST_ROWS_IN_VIEW, _MOST_LINES_IN_VIEW = 9, 15


def _table(block: Block, most_in_view: int = _MOST_ROWS_IN_VIEW) -> QtWidgets.QTableWidget:
    table = QtWidgets.QTableWidget(len(block.rows), len(block.rows[0]))
    table.setHorizontalHeaderLabels([heading.replace(": ", ":\n") for heading in block.headings])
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
    rows_in_view = min(len(block.rows), most_in_view)
    if block.headings:
        rows_in_view += 2 + any(": " in heading for heading in block.headings)  # room for them, and for a scroll bar
    table.setFixedHeight(table.rowHeight(0) * rows_in_view + 6)
    return table


def _narrow_table(block: Block) -> QtWidgets.QTableWidget:
    """To fit a task view, each row becomes its name and then a line for each figure. Before and after share one."""
    if not block.headings:
        return _table(block)
    titles = [heading.removesuffix(" before") for heading in block.headings[1:] if not heading.endswith(" after")]
    across = (len(block.headings) - 1) // len(titles)
    lines: list[list[Cell]] = []
    for _name, *cells in block.rows:
        lines.append([""] * (across + 1))
        lines += [[title, *cells[index * across : (index + 1) * across]] for index, title in enumerate(titles)]
    # Two figures leave no room for a scroll bar in the narrowest task view, so then the panel's own has to do.
    headings, in_view = (["", "Before", "After"], len(lines)) if across > 1 else ([], _MOST_LINES_IN_VIEW)
    table = _table(Block(block.title, headings, lines), in_view)
    table.setWordWrap(False)
    for index, (name, *_) in enumerate(block.rows):  # only now, so that the names do not widen the first column
        item = table.item(index * (len(titles) + 1), 0)
        table.setSpan(item.row(), 0, 1, across + 1)
        item.setText(cell_text(name))
        font = item.font()
        font.setBold(True)
        item.setFont(font)
    if across == 1:  # a joint's long name is cut short, rather than bring a scroll bar
        table.horizontalHeader().setStretchLastSection(False)
        table.horizontalHeader().setSectionResizeMode(1, QtWidgets.QHeaderView.Stretch)
    return table


class AnswerView:
    def __init__(self, layout: QtWidgets.QVBoxLayout, offering: Offering = no_offer, folded: bool = False) -> None:
        """`folded` where there are usually so many warnings that they would push the tables out of sight."""
        self._holder, self.canvas = QtWidgets.QVBoxLayout(), new_canvas(4.6)
        self.warnings = FoldedFindings(offering) if folded else FindingList(offering)
        self._widgets: list[QtWidgets.QWidget] = []
        self.tables: list[QtWidgets.QTableWidget] = []
        layout.addWidget(self.warnings)
        layout.addLayout(self._holder)
        layout.addWidget(self.canvas)
        self.show(Answer([]))

    def show(self, answer: Answer, narrow: bool = False, mechanism: Mechanism | None = None) -> None:
        """The findings get the short names of the `mechanism`, as the tables have."""
        for widget in self._widgets:
            stop_for_good(widget)
        blocks = [block for block in answer.blocks if block.rows]
        self.tables = [_narrow_table(block) if narrow else _table(block) for block in blocks]
        self._widgets = []
        for block, table in zip(blocks, self.tables, strict=True):
            self._widgets += [plain_label(block.title), table]
        for widget in self._widgets:
            self._holder.addWidget(widget)
        self.warnings.list_findings(answer.findings, mechanism)
        self.canvas.figure.clear()
        self.canvas.setVisible(answer.plot is not None)
        if answer.plot is not None:
            answer.plot(self.canvas.figure)
            for axes in self.canvas.figure.axes:  # a panel is too narrow for a legend at the side
                if axes.name != "polar" and axes.get_legend() is not None:
                    axes.legend(fontsize=7, loc="best")
            apply_theme(self.canvas.figure, self.canvas)
            self.canvas.draw_idle()  # type: ignore[no-untyped-call]
