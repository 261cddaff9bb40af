"""The curve editor's page for a programme of moves."""

from typing import Any

from PySide import QtWidgets

from ...core.errors import InputError
from ...formats import units
from ...formats.mechanism_file.entry import Entry, plain_number
from ..common import plain_label, tr
from ..fields.widgets import Choice, Notify, side_by_side
from .grid import Grid
from .pages import Page, Setting, UnitChoice

_SHAPES = ("cycloidal", "harmonic", "polynomial", "trapezoidal", "dwell")
_SHAPE, _TRAVEL, _DURATION, _RAMP = range(4)


class MoveGrid(Grid):
    first_typed = _TRAVEL

    def __init__(self, span: str, changed: Notify) -> None:
        """`span` heads the column of what each move takes: a time, or a travel of a cam."""
        super().__init__([tr("Shape"), tr("Travel"), span, tr("Ramp")], changed)
        self.horizontalHeader().setSectionResizeMode(_SHAPE, QtWidgets.QHeaderView.ResizeToContents)
        self.horizontalHeaderItem(_RAMP).setToolTip(
            tr("The share of its time in which a trapezoidal move speeds up. Empty: a third")
        )

    def add_row(self, row: int) -> None:
        super().add_row(row)
        shapes = Choice()
        shapes.addItems([tr(shape) for shape in _SHAPES])
        shapes.currentIndexChanged.connect(lambda *_: self._changed())
        self.setCellWidget(row, _SHAPE, shapes)

    def shape(self, row: int) -> str:
        return _SHAPES[int(self.cellWidget(row, _SHAPE).currentIndex())]

    def load(self, entry: Entry, span: str, unit: UnitChoice, span_unit: UnitChoice) -> None:
        listed = entry["moves"] if isinstance(entry["moves"], list) else [entry["moves"]]
        moves = [Entry(move, entry.path) for move in listed]
        shapes, rows = [str(move["shape"]).lower() for move in moves], []
        for move in moves:
            move.allow("shape", span, "travel", "ramp")
            travel = move.quantity("travel", unit.dimension) / unit.size_of() if "travel" in move else None
            ramp = plain_number(move["ramp"], move.path) if "ramp" in move else None
            rows.append([None, travel, move.quantity(span, span_unit.dimension) / span_unit.size_of(), ramp])
        if not {*shapes} <= {*_SHAPES}:
            raise InputError(tr("A move has an unknown shape."))
        self.fill(rows)
        for row, shape in enumerate(shapes):
            self.cellWidget(row, _SHAPE).setCurrentIndex(_SHAPES.index(shape))

    def moves(self, span: str, unit: UnitChoice, span_unit: UnitChoice) -> list[dict[str, object]]:
        moves = []
        for row in self.filled_rows():
            move: dict[str, object] = {"shape": self.shape(row)}
            if self.shape(row) != "dwell" or self.text(row, _TRAVEL):
                move["travel"] = f"{self.number(row, _TRAVEL):.15g} {unit.currentText()}"
            move[span] = f"{self.number(row, _DURATION):.15g} {span_unit.currentText()}"
            moves.append(move | ({"ramp": self.number(row, _RAMP)} if self.text(row, _RAMP) else {}))
        return moves


class MovesPage(Page):
    def __init__(self, setting: Setting, changed: Notify) -> None:
        super().__init__(setting, changed)
        self.time_unit, self.repeat = UnitChoice(units.TIME, changed), QtWidgets.QCheckBox(tr("Repeats"))
        self.grid = MoveGrid(tr("Time"), changed)
        self.repeat.toggled.connect(lambda *_: changed())
        units_row = side_by_side(plain_label(tr("Travel in")), self.unit, plain_label(tr("time in")), self.time_unit)
        for widget in (self.grid, units_row, self.repeat):
            self.rows.addWidget(widget)

    def load(self, entry: Entry) -> None:
        entry.allow("moves", "repeat")
        self.grid.load(entry, "duration", self.unit, self.time_unit)
        self.repeat.setChecked(entry.flag("repeat"))

    def keys(self) -> dict[str, Any]:
        return {"moves": self.grid.moves("duration", self.unit, self.time_unit), "repeat": self.repeat.isChecked()}
