"""The field in which a load or a driver is made constant, or given a formula, a table or moves."""

import contextlib
from typing import Any

from PySide import QtWidgets

from ...cad.interface import OWN_LENGTH, DocumentObject
from ...core.errors import InputError
from ...formats.mechanism_file.entry import Entry
from ...formats.mechanism_file.fields import Context, curve
from ...formats.mechanism_file.reader import parse_inline
from ...formats.mechanism_file.writer import inline_text
from ...formats.units import Dimension, quantity
from ..common import plain_label, tr
from ..fields.widgets import Choice, Field, Notify, TextField
from ..view.plot_dock import new_canvas
from ..view.theme import apply_theme
from .moves import MovesPage
from .pages import FormulaPage, Page, Setting, UnitChoice
from .plot import draw_curve, is_formula_of_speed, mark_modelled_pose
from .table import TablePage

_CONSTANT, _TEXT = "constant", "text"


class CurveEditor(Field):
    """Its widget is the list of kinds. `details` goes below that, across the whole panel."""

    def __init__(self, setting: Setting, text: str, sheet: DocumentObject | None, notify: Notify) -> None:
        super().__init__(Choice(), notify)
        self._setting, self._is_loading = setting, True
        self.joint, self.canvas, self._why_text = Choice(), new_canvas(2.6), plain_label()
        self.joint.addItem(tr("against time"), "")
        for name in setting.joints:
            self.joint.addItem(tr("against its own length (a gas strut)") if name == OWN_LENGTH else name, name)
        self._sign = plain_label(tr("It is a tension. A gas strut pushes, so its forces are negative."))
        self.joint.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.table = TablePage(setting, self._mark_edited, self._choose_joint)
        self.pages: dict[str, Page] = {"formula": FormulaPage(setting, self._mark_edited), "table": self.table}
        if setting.is_motion:
            self.pages["moves"] = MovesPage(setting, self._mark_edited)
        self.text = TextField(text, "", self._mark_edited)
        for kind in (_CONSTANT, *self.pages):
            self.widget.addItem(tr(kind), kind)
        self.details = self._details = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(self.details)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.joint, self._sign, *self.pages.values(), self.text.widget, self._why_text, self.canvas):
            layout.addWidget(widget)
        self.joint.currentIndexChanged.connect(self._joint_chosen)
        self.widget.currentIndexChanged.connect(self._mark_edited)
        if text.strip():
            self._load(text, sheet)
        self._is_loading = False
        self._show_page()

    @property
    def kind(self) -> str:
        return str(self.widget.currentData())

    @property
    def is_constant(self) -> bool:
        return self.kind == _CONSTANT

    @property
    def is_of_own_length(self) -> bool:
        return self.kind in self.pages and self.joint.currentData() == OWN_LENGTH

    def _load(self, text: str, sheet: DocumentObject | None) -> None:
        """What no page can show whole stays text, so that nothing of it is lost."""
        try:
            entry = Entry(parse_inline(text, tr("The curve")), tr("The curve"))
            kind = next((kind for kind in self.pages if kind in entry), "table")
            joint = str(entry.get("of", "time"))
            self._choose_joint("" if joint.lower() == "time" and joint not in self._setting.joints else joint)
            if "cells" in entry:
                self.table.link(sheet)
            self.pages[kind].load(entry)
        except (InputError, TypeError) as error:
            kind = _TEXT
            self.widget.addItem(tr("as it was typed"), _TEXT)
            self._why_text.setText(str(error))
        self.widget.setCurrentIndex(self.widget.findData(kind))

    def _choose_joint(self, joint: str) -> None:
        if self.joint.findData(joint) < 0:
            raise InputError(tr("There is no joint '{}'.").format(joint))
        self.joint.setCurrentIndex(self.joint.findData(joint))

    def _joint_chosen(self, *_: object) -> None:
        for page in self.pages.values():
            page.set_joint(str(self.joint.currentData()))
        self._mark_edited()

    def _mark_edited(self, *_: object) -> None:
        if not self._is_loading:
            self._show_page()
            super()._mark_edited()

    def _word_joints(self) -> None:
        is_of_speed = self.kind == "table" and self.table.is_of_speed
        title = tr("against the speed of '{}'") if is_of_speed else tr("against the position of '{}'")
        for name in self._setting.joints.keys() - {OWN_LENGTH}:
            self.joint.setItemText(self.joint.findData(name), title.format(self._setting.short_names.get(name, name)))

    def _show_page(self) -> None:
        self._word_joints()
        for kind, page in self.pages.items():
            page.setHidden(kind != self.kind)
        for widget in (self.text.widget, self._why_text):
            widget.setHidden(self.kind != _TEXT)
        self.joint.setHidden(self._setting.is_motion or self.kind not in self.pages)
        self._sign.setHidden(not self.is_of_own_length)
        self.canvas.setHidden(self.kind not in self.pages)
        self._details.setHidden(self.is_constant)

    def set_dimension(self, dimension: Dimension) -> None:
        """When its joint is swapped for one of the other kind."""
        self._setting.dimension = dimension
        for page in self.pages.values():
            page.unit.set_dimension(dimension)

    def _keys(self) -> dict[str, Any]:
        """With the rows of a linked table, and its columns."""
        columns = {"cells": self.table.read_sheet()} if self.kind == "table" and self.table.sheet else {}
        joint = {"of": self.joint.currentData()} if self.joint.currentData() else {}
        return columns | self.pages[self.kind].keys() | joint

    def keywords(self, _keyword: str) -> dict[str, object]:
        if self.kind not in self.pages:
            return {"curve": self.text.value()} if self.kind == _TEXT else {"curve": "", "curve_sheet": None}
        keys = self._keys()
        if "cells" in keys:
            del keys["table"]
        return {"curve": inline_text(keys), "curve_sheet": self.table.sheet if "cells" in keys else None}

    def draw(self) -> None:
        """Nothing, while it cannot be read: the panel says why."""
        if self.kind not in self.pages:
            return
        setting, page, joint = self._setting, self.pages[self.kind], str(self.joint.currentData())
        self.canvas.figure.clear()
        with contextlib.suppress(InputError):
            keys = {key: value for key, value in self._keys().items() if key != "cells"}
            drawn_at = (
                quantity(keys.pop("drawn_at"), self.table.first_unit.dimension, "") if "drawn_at" in keys else 0.0
            )
            keys.pop("backward", None)  # a table is plotted as its rows have it
            read = curve(setting.dimension, setting.is_motion).read(keys, "", Context(rotary=dict(setting.joints)))
            first = page.time_unit if isinstance(page, MovesPage) else self.table.first_unit
            is_of_speed = self.table.is_of_speed if page is self.table else is_formula_of_speed(read)
            if page is not self.table and joint:  # the table's own first unit may be of the other kind
                wanted = setting.dimension_along(joint, is_of_speed)
                first = first if first.dimension is wanted else UnitChoice(wanted, lambda: None)
            draw_curve(self.canvas.figure, read, setting, joint, page.unit, first)
            if joint and not self.is_of_own_length and not is_of_speed:
                mark_modelled_pose(self.canvas.figure, drawn_at / first.size_of())
        apply_theme(self.canvas.figure, self.canvas)
        self.canvas.draw_idle()  # type: ignore[no-untyped-call]
