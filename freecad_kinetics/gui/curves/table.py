"""The curve editor's page for a table: typed, pasted, read from a CSV file, or linked to a spreadsheet."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from PySide import QtWidgets

from ...cad.interface import OWN_LENGTH, Sheet, analyses, is_sheet, sheet_rows, used_columns
from ...core.equations.scope import two
from ...core.errors import InputError
from ...formats.files import read_text
from ...formats.mechanism_file.entry import Entry, plain_number
from ...formats.numbers import tidy
from ...formats.table_file import TableFile, column_names, measures, table_in
from ...formats.units import FORCE, LENGTH, STRESS, unit_factor
from ..common import ask_for_file, plain_label, tr
from ..fields.typed_numbers import number_text, read_amount
from ..fields.unit_systems import offered_units
from ..fields.widgets import Choice, Notify, side_by_side
from ..notices import DOUBT, Notice
from .grid import Grid
from .pages import Page, Setting, UnitChoice


class TablePage(Page):
    def __init__(self, setting: Setting, changed: Notify, choose_joint: Callable[[str], None]) -> None:
        """`choose_joint` is called when a file's headings show that it is against a position, or the time."""
        super().__init__(setting, changed)
        self._choose_joint, self._joint = choose_joint, ""
        self.first_unit = UnitChoice(setting.dimension_along(""), changed)
        self.grid, self.notice, self._origin = (
            Grid([tr("Time"), tr("Value")], changed, self.paste),
            Notice(),
            plain_label(),
        )
        self._sheets = [obj for obj in setting.document.Objects if is_sheet(obj) and not _is_result(obj)]
        self.source, self.columns = Choice(), (Choice(), Choice())
        self.source.addItems([tr("Kept here"), *(tr("Linked to '{}'").format(sheet.Label) for sheet in self._sheets)])
        self.buttons = {"paste": QtWidgets.QPushButton(tr("Paste")), "file": QtWidgets.QPushButton(tr("Read CSV…"))}
        self.drawn_at, self.backward = QtWidgets.QLineEdit("0"), QtWidgets.QCheckBox()
        self.drawn_at.setToolTip(tr("For a gas curve: how far after top dead centre the crank is modelled"))
        self.drawn_at.textChanged.connect(lambda *_: changed())
        self._zero = QtWidgets.QWidget()
        zero = QtWidgets.QFormLayout(self._zero)
        zero.setContentsMargins(0, 0, 0, 0)
        zero.addRow(tr("Modelled pose is at"), self.drawn_at)
        zero.addRow(self.backward)
        self.repeat, self.monotone = QtWidgets.QCheckBox(tr("Repeats")), QtWidgets.QCheckBox(tr("No overshoot"))
        self.repeat.setToolTip(tr("It starts again after its last row"))
        self.monotone.setToolTip(tr("It stays within its rows, where a spline may swing past them"))
        self.against_speed = QtWidgets.QCheckBox(tr("Against that joint's speed, as for a motor"))
        self.against_speed.toggled.connect(self._speed_chosen)
        self._entering, self._linking = _evenly(*self.buttons.values()), _evenly(*self.columns)
        for widget in (self.against_speed, self.source, self._entering, self._linking, self._origin, self.grid):
            self.rows.addWidget(widget)
        for widget in (
            _evenly(self.first_unit, self.unit),
            self._zero,
            side_by_side(self.repeat, self.monotone),
            self.notice,
        ):
            self.rows.addWidget(widget)
        self.monotone.setVisible(setting.is_motion)
        for button, action in zip(self.buttons.values(), (self.paste, self._read_file), strict=True):
            button.setAutoDefault(False)
            button.clicked.connect(lambda *_, action=action: action())
        for signal in (
            self.repeat.toggled,
            self.backward.toggled,
            self.monotone.toggled,
            *(each.currentIndexChanged for each in self.columns),
        ):
            signal.connect(lambda *_: changed())
        self.source.currentIndexChanged.connect(self._source_chosen)
        self._linking.hide()
        self._origin.hide()
        self._zero.hide()
        self.against_speed.hide()

    @property
    def is_of_speed(self) -> bool:
        return self._joint not in ("", OWN_LENGTH) and bool(self.against_speed.isChecked())

    def _speed_chosen(self, *_: object) -> None:
        self.set_joint(self._joint)
        self.changed()

    @property
    def sheet(self) -> Sheet | None:
        return self._sheets[int(self.source.currentIndex()) - 1] if self.source.currentIndex() > 0 else None

    def link(self, sheet: object) -> None:
        """Raises `InputError` if that is no spreadsheet of the user's."""
        if sheet not in self._sheets:
            raise InputError(tr("The table's spreadsheet is gone."))
        self.source.setCurrentIndex(self._sheets.index(sheet) + 1)

    def _source_chosen(self, *_: object) -> None:
        """The rows of a sheet stay in the grid when it is unlinked."""
        sheet, triggers = self.sheet, QtWidgets.QAbstractItemView
        self._entering.setVisible(sheet is None)
        self._linking.setVisible(sheet is not None)
        typing = triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed
        self.grid.setEditTriggers(typing if sheet is None else triggers.NoEditTriggers)
        for index, choice in enumerate(self.columns if sheet else ()):
            choice.clear()
            for column in (sheet and used_columns(sheet)) or ("A", "B"):
                choice.addItem(tr("Column {}").format(column), column)
            choice.setCurrentIndex(min(index, choice.count() - 1))
        self.changed()

    def set_joint(self, joint: str) -> None:
        self._joint = joint
        is_placed = self.backward.isChecked() or self.drawn_at.text().strip() not in ("", "0")
        self._zero.setVisible(bool(joint) and (joint != OWN_LENGTH or is_placed))
        self.against_speed.setVisible(joint not in ("", OWN_LENGTH))
        for widget in (self.drawn_at, self._zero.layout().labelForField(self.drawn_at)):
            widget.setHidden(self.is_of_speed)
        is_turning = self.setting.joints.get(joint, True)
        self.backward.setText(tr("Counts clockwise") if is_turning else tr("Counts against the guide's axis"))
        self.first_unit.set_dimension(self.setting.dimension_along(joint, self.is_of_speed))
        first = tr("Length") if joint == OWN_LENGTH else tr("Position") if joint else tr("Time")
        self.grid.setHorizontalHeaderLabels([tr("Speed") if self.is_of_speed else first, tr("Value")])

    def paste(self) -> None:
        self._take(QtWidgets.QApplication.clipboard().text(), tr("the clipboard"))

    def _read_file(self) -> None:
        if path := ask_for_file(tr("Read a table"), tr("Tables") + " (*.csv *.txt *.tsv *.dat);;* (*)"):
            try:
                self._take(read_text(path), path.name)
            except InputError as error:
                self.notice.say(error.finding.text)

    def _take(self, text: str, name: str) -> None:
        """It replaces all the rows, unless it cannot be read."""
        try:
            (joint, is_speed), table = self._parsed(text, name)
            table = self._as_forces(table, name)
        except InputError as error:
            self.notice.say(error.finding.text)
            return
        self._choose_joint(joint)
        self.against_speed.setChecked(is_speed)
        self._show(table)
        unknown = None in table.units
        self.notice.say(tr("Its headings give no units. Choose them below the table.") if unknown else "", DOUBT)
        self.changed()

    def _as_forces(self, table: TableFile, name: str) -> TableFile:
        """A gas curve comes as pressures, which need the piston's size."""
        if self.unit.dimension is not FORCE or not measures(table.units[1], STRESS):
            return table
        unit = offered_units(LENGTH)[0]
        question = tr("These are pressures, taken as above that on the piston's other side.\nThe bore ({}):")
        typed, is_given = QtWidgets.QInputDialog.getText(self, name, question.format(unit))
        bore = read_amount(typed, LENGTH, unit, tr("The bore")).number_in("m", LENGTH) if is_given else 0.0
        if bore <= 0:
            raise InputError(tr("Pressures need a bore above zero. Read them again, and give it."))
        factor = unit_factor(table.units[1], STRESS, "") * math.pi / 4 * bore**2 / self.unit.size_of()
        return TableFile(table.x, [factor * value for value in table.y], [table.units[0], self.unit.currentText()])

    def _show(self, table: TableFile) -> None:
        self.grid.fill(list(zip(table.x, table.y, strict=True)))
        for choice, unit in zip((self.first_unit, self.unit), table.units, strict=True):
            if unit is not None:
                choice.choose(unit)

    def _parsed(self, text: str, name: str) -> tuple[tuple[str, bool], TableFile]:
        """With the joint that it is against: the chosen one if the headings allow, or else the first that they do."""
        joints = [self._joint, *(() if self.setting.is_motion else ("", *self.setting.joints))]
        axes = [(self._joint, self.is_of_speed), *((joint, False) for joint in joints)]
        axes += [(joint, True) for joint in joints if joint not in ("", OWN_LENGTH)]
        by_dimension = {self.setting.dimension_along(*axis): axis for axis in reversed(axes)}
        kinds = [FORCE, STRESS] if self.unit.dimension is FORCE else [self.unit.dimension]
        failures: list[InputError] = []
        for columns in self._column_choices(text, name):
            for values, axis in product(kinds, sorted(by_dimension.values(), key=axes.index)):
                dimensions = self.setting.dimension_along(*axis), values
                try:
                    table = table_in(text, name, dimensions, columns, None)
                    for unit, dimension in zip(table.units[::-1], dimensions[::-1], strict=True):  # the values first
                        unit_factor(unit or dimension.si, dimension, tr("A heading of '{}'").format(name))
                except InputError as error:
                    failures.append(error)
                else:
                    return axis, table
        raise failures[0]

    def _column_choices(self, text: str, name: str) -> Iterator[Sequence[str] | None]:
        """The user is asked only if the units do not tell."""
        yield None
        names = column_names(text, name, (self.first_unit.dimension, self.unit.dimension))
        chosen = []
        for index, question in enumerate((tr("The column of times or positions:"), tr("The column of values:"))):
            if len(names) <= 2:
                return
            column, is_given = QtWidgets.QInputDialog.getItem(self, name, question, names, index, False)
            if not is_given:
                return
            chosen.append(column)
        yield chosen

    def load(self, entry: Entry) -> None:
        entry.allow(
            "table",
            "cells",
            "units",
            "of",
            "repeat",
            "columns",
            "decimal",
            "interpolation",
            "drawn_at",
            "backward",
            "against",
        )
        against = str(entry.get("against", "position")).lower()
        self.against_speed.setChecked(against == "velocity")
        if against != "position" and (not self.is_of_speed or "drawn_at" in entry):
            raise InputError(tr("A table is against a joint's position or its velocity."))
        self.backward.setChecked(entry.flag("backward"))
        self.repeat.setChecked(entry.flag("repeat"))
        self.monotone.setChecked(str(entry.get("interpolation", "")).lower() == "monotone")
        units = list(entry.two("units", "two units")) if "units" in entry else [None, None]
        if "cells" in entry:
            for choice, column in zip(self.columns, entry.two("cells", "two columns"), strict=True):
                if choice.findData(column) < 0:
                    choice.addItem(tr("Column {}").format(column), column)
                choice.setCurrentIndex(choice.findData(column))
            table = TableFile([], [], units)
        elif isinstance(source := entry["table"], str):
            path = Path(self.setting.document.FileName).parent / tidy(source).replace("\\", "/")
            dimensions = self.first_unit.dimension, self.unit.dimension
            table = table_in(read_text(path), path, dimensions, entry.get("columns"), entry.get("decimal"))
            table = table._replace(units=[given or headed for given, headed in zip(units, table.units, strict=True)])
            self._origin.setText(tr("From '{}'. Once you change the curve, its rows are kept here.").format(source))
            self._origin.show()
        else:
            rows = [
                [plain_number(number, entry.path) for number in two(row, entry.path, "two numbers")] for row in source
            ]
            table = TableFile([row[0] for row in rows], [row[1] for row in rows], units)
        if None in table.units:
            raise InputError(tr("The table has no units."))
        self._show(table)
        if "drawn_at" in entry:
            drawn_at = entry.quantity("drawn_at", self.first_unit.dimension)
            self.drawn_at.setText(number_text(drawn_at / self.first_unit.size_of(), 12))

    def _placing(self) -> dict[str, Any]:
        """Where the modelled pose is in the first column, and which way that counts."""
        if not self._joint:
            return {}
        backward = {"backward": True} if self.backward.isChecked() else {}
        if self.is_of_speed:
            return {"against": "velocity"} | backward
        unit, typed = self.first_unit, self.drawn_at.text().strip() or "0"
        drawn_at = read_amount(typed, unit.dimension, unit.currentText(), tr("The modelled pose"))
        keys: dict[str, Any] = {"drawn_at": drawn_at.text} if drawn_at.number else {}
        return keys | backward

    def keys(self) -> dict[str, Any]:
        keys: dict[str, Any] = {
            "table": [[self.grid.number(row, column) for column in (0, 1)] for row in self.grid.filled_rows()]
        }
        keys |= {"units": [self.first_unit.currentText(), self.unit.currentText()], "repeat": self.repeat.isChecked()}
        return keys | self._placing() | ({"interpolation": "monotone"} if self.monotone.isChecked() else {})

    def read_sheet(self) -> list[str]:
        """Shows the linked rows in the grid, and returns their two columns."""
        assert self.sheet is not None
        first, second = (str(choice.currentData()) for choice in self.columns)
        dimensions, sizes = (
            (self.first_unit.dimension, self.unit.dimension),
            (self.first_unit.size_of(), self.unit.size_of()),
        )
        self.grid.fill(sheet_rows(self.sheet, (first, second), dimensions, sizes))
        return [first, second]


def _is_result(sheet: Sheet) -> bool:
    return any(sheet in (analysis.Summary, analysis.Table) for analysis in analyses(sheet.Document))


def _evenly(*widgets: QtWidgets.QWidget) -> QtWidgets.QWidget:
    holder = side_by_side(*widgets)
    for index in range(len(widgets)):
        holder.layout().setStretch(index, 1)
    return holder
