"""The field for a cam's profile: the picked shape, a lift, or measured points."""

import contextlib
from pathlib import Path
from typing import Any

from PySide import QtWidgets

from ....cad.interface import CamItem, Reading, Roster, analyses, is_sheet
from ....core.errors import InputError
from ....formats import units
from ....formats.mechanism_file.entry import Entry
from ....formats.mechanism_file.reader import parse_inline
from ....formats.mechanism_file.writer import inline_text
from ...common import ask_for_file, plain_label, tr
from ...curves.moves import MoveGrid
from ...curves.pages import UnitChoice
from ...fields.widgets import Choice, Field, Notify, side_by_side

SHAPE, LIFT, FILE, SHEET, TEXT = "shape", "lift", "file", "sheet", "text"


def _page(*rows: tuple[str, QtWidgets.QWidget]) -> QtWidgets.QWidget:
    page = QtWidgets.QWidget()
    form = QtWidgets.QFormLayout(page)
    form.setContentsMargins(0, 0, 0, 0)
    form.setFieldGrowthPolicy(QtWidgets.QFormLayout.AllNonFixedFieldsGrow)
    for title, widget in rows:
        form.addRow(*filter(None, [title]), widget)
    return page


class ProfileField(Field):
    def __init__(self, item: CamItem, reading: Reading | None, notify: Notify) -> None:
        super().__init__(Choice(), notify)
        self._is_loading, self._folder = True, Path(item.Document.FileName).parent if item.Document.FileName else None
        titles = {SHAPE: "the picked shape", LIFT: "from a lift", FILE: "points in a file", SHEET: "points in a sheet"}
        for kind, title in titles.items():
            self.widget.addItem(tr(title), kind)
        self.file, self.text = QtWidgets.QLineEdit(), QtWidgets.QLineEdit()
        self.browse = QtWidgets.QPushButton(tr("Choose…"))
        self.browse.setAutoDefault(False)
        self.browse.clicked.connect(lambda *_: self._choose_file())
        self.sheet, self.columns = Choice(), (QtWidgets.QLineEdit("A"), QtWidgets.QLineEdit("B"))
        results = [sheet for analysis in analyses(item.Document) for sheet in (analysis.Summary, analysis.Table)]
        self._sheets = [obj for obj in item.Document.Objects if is_sheet(obj) and obj not in results]
        self.sheet.addItems([sheet.Label for sheet in self._sheets])
        origin = tr("x and y are from the picked place, in its part's own axes, and in mm unless headed otherwise.")
        self.pages = {
            LIFT: self._lift_page(item, reading),
            FILE: _page((tr("File"), side_by_side(self.file, self.browse)), ("", plain_label(origin))),
            SHEET: _page(
                (tr("Sheet"), self.sheet), (tr("Columns"), side_by_side(*self.columns)), ("", plain_label(origin))
            ),
            TEXT: _page(("", self.text)),
        }
        self.details = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(self.details)
        layout.setContentsMargins(0, 0, 0, 0)
        for page in self.pages.values():
            layout.addWidget(page)
        for choice in (self.widget, self.sheet, self.of, self.lifts):
            choice.currentIndexChanged.connect(self._mark_edited)
        for line in (self.file, self.text, *self.columns):
            line.textChanged.connect(self._mark_edited)
        text = item.Profile
        with contextlib.suppress(InputError):
            text = Roster(reading).text(item, "Profile") if reading else text
        self._show_page()
        if text.strip():
            self._load(text, item)
        self._is_loading = False

    def _lift_page(self, item: CamItem, reading: Reading | None) -> QtWidgets.QWidget:
        self.of, self.lifts = Choice(), Choice()
        joints = [read for read in (reading.listed_joints() if reading else []) if item.Label not in read.aliases]
        self._is_rotary = {read.joint.name: read.rotary for read in joints}
        for choice in (self.of, self.lifts):
            for name in self._is_rotary:
                choice.addItem(reading.short_name(name) if reading else name, name)
        self.lifts.setCurrentIndex(self.lifts.count() - 1)
        self.grid = MoveGrid(tr("Over"), self._mark_edited)
        self.unit, self.over_unit = (UnitChoice(each, self._mark_edited) for each in (units.LENGTH, units.ANGLE))
        in_units = side_by_side(plain_label(tr("Travel in")), self.unit, plain_label(tr("over in")), self.over_unit)
        return _page((tr("Cam's joint"), self.of), (tr("Lifts"), self.lifts), ("", self.grid), ("", in_units))

    @property
    def kind(self) -> str:
        return str(self.widget.currentData())

    def propose_joints(self, of: str | None, lifts: str | None) -> None:
        """Until it has moves."""
        for choice, name in ((self.of, of), (self.lifts, lifts)):
            if not self.grid.filled_rows() and choice.findData(name) >= 0:
                was_loading, self._is_loading = self._is_loading, True
                choice.setCurrentIndex(choice.findData(name))
                self._is_loading = was_loading

    def _load(self, text: str, item: CamItem) -> None:
        """What no page can show whole stays text, so that nothing of it is lost."""
        kind = TEXT
        with contextlib.suppress(InputError, TypeError, ValueError):
            keys = parse_inline(text, "")
            if keys.keys() == {"points"} and isinstance(keys["points"], str):
                self.file.setText(keys["points"])
                kind = FILE
            elif keys.keys() == {"cells"}:
                self.sheet.setCurrentIndex(
                    [sheet.Name for sheet in self._sheets].index(getattr(item.ProfileSheet, "Name", ""))
                )
                for line, column in zip(self.columns, keys["cells"], strict=True):
                    line.setText(column)
                kind = SHEET
            elif keys.keys() == {"of", "lifts", "moves"} and {keys["of"], keys["lifts"]} <= self._is_rotary.keys():
                self.propose_joints(keys["of"], keys["lifts"])
                self.grid.load(Entry(keys, ""), "over", self.unit, self.over_unit)
                kind = LIFT
        if kind == TEXT:
            self.widget.addItem(tr("as it was typed"), TEXT)
            self.text.setText(text)
        self.widget.setCurrentIndex(self.widget.findData(kind))

    def _choose_file(self) -> None:
        if (path := ask_for_file(tr("Measured points"), tr("Tables (*.csv *.txt)"))) is not None:
            is_near = self._folder is not None and path.is_relative_to(self._folder)
            self.file.setText((path.relative_to(self._folder) if self._folder and is_near else path).as_posix())

    def _show_page(self) -> None:
        for kind, page in self.pages.items():
            page.setHidden(kind != self.kind)
        for choice, unit in ((self.of, self.over_unit), (self.lifts, self.unit)):
            unit.set_dimension(units.ANGLE if self._is_rotary.get(choice.currentData(), True) else units.LENGTH)

    def _mark_edited(self, *_: object) -> None:
        if hasattr(self, "pages"):
            self._show_page()
        if not self._is_loading:
            super()._mark_edited()

    def _keys(self) -> dict[str, Any]:
        if self.kind == LIFT:
            if not (moves := self.grid.moves("over", self.unit, self.over_unit)):
                raise InputError(tr("Type the moves of the lift: how far each goes, and over how much of the cam."))
            return {"of": self.of.currentData() or "", "lifts": self.lifts.currentData() or "", "moves": moves}
        if self.kind == FILE:
            if not self.file.text().strip():
                raise InputError(tr("Choose the file of the points."))
            return {"points": self.file.text().strip()}
        if not self._sheets:
            raise InputError(tr("The document has no spreadsheet. Add one with the points, or choose a file."))
        return {"cells": [line.text().strip().upper() for line in self.columns]}

    def keywords(self, _keyword: str) -> dict[str, object]:
        if self.kind == TEXT:
            return {"profile": self.text.text()}
        text = "" if self.kind == SHAPE else inline_text(self._keys())
        return {
            "profile": text,
            "profile_sheet": self._sheets[self.sheet.currentIndex()] if self.kind == SHEET else None,
        }
