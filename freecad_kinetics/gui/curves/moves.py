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


class _MoveGrid(Grid):
    first_typed = _TRAVEL

    def add_row(self, row: int) -> None:
        super().add_row(row)
        shapes = Choice()
        shapes.addItems([tr(shape) for shape in _SHAPES])
        shapes.currentIndexChanged.connect(lambda *_: self._changed())
        self.setCellWidget(row, _SHAPE, shapes)

    def shape(self, row: int) -> str:
        return _SHAPES[int(self.cellWidget(row, _SHAPE).currentIndex())]


class MovesPage(Page):
    def __init__(self, setting: Setting, changed: Notify) -> None:
        super().__init__(setting, changed)
        self.time_unit, self.repeat = UnitChoice(units.TIME, changed), QtWidgets.QCheckBox(tr("Repeats"))
        self.grid = _MoveGrid([tr("Shape"), tr("Travel"), tr("Time"), tr("Ramp")], changed)
        self.grid.horizontalHeader().setSectionResizeMode(_SHAPE, QtWidgets.QHeaderView.ResizeToContents)
        self.grid.horizontalHeaderItem(_RAMP).setToolTip(
            tr("The share of its time in which a trapezoidal move speeds up. Empty: a third")
        )
        self.repeat.toggled.connect(lambda *_: changed())
        units_row = side_by_side(plain_label(tr("Travel in")), self.unit, plain_label(tr("time in")), self.time_unit)
        for widget in (self.grid, units_row, self.repeat):
            self.rows.addWidget(widget)

    def load(self, entry: Entry) -> None:
        entry.allow("moves", "repeat")
        listed = entry["moves"] if isinstance(entry["moves"], list) else [entry["moves"]]
        moves = [Entry(move, entry.path) for move in listed]
        shapes, rows = [str(move["shape"]).lower() for move in moves], []
        for move in moves:
            move.allow("shape", "duration", "travel", "ramp")
            travel = move.quantity("travel", self.unit.dimension) / self.unit.size_of() if "travel" in move else None
            ramp = plain_number(move["ramp"], move.path) if "ramp" in move else None
            rows.append([None, travel, move.quantity("duration", units.TIME) / self.time_unit.size_of(), ramp])
        if not {*shapes} <= {*_SHAPES}:
            raise InputError(tr("A move has an unknown shape."))
        self.grid.fill(rows)
        for row, shape in enumerate(shapes):
            self.grid.cellWidget(row, _SHAPE).setCurrentIndex(_SHAPES.index(shape))
        self.repeat.setChecked(entry.flag("repeat"))

    def keys(self) -> dict[str, Any]:
        grid, moves = self.grid, []
        for row in grid.filled_rows():
            move: dict[str, object] = {"shape": grid.shape(row)}
            if grid.shape(row) != "dwell" or grid.text(row, _TRAVEL):
                move["travel"] = f"{grid.number(row, _TRAVEL):.15g} {self.unit.currentText()}"
            move["duration"] = f"{grid.number(row, _DURATION):.15g} {self.time_unit.currentText()}"
            moves.append(move | ({"ramp": grid.number(row, _RAMP)} if grid.text(row, _RAMP) else {}))
        return {"moves": moves, "repeat": self.repeat.isChecked()}
