"""The inputs of a panel. Each knows whether the user has changed it, and gives its value as a script would.

FreeCAD's own quantity box is of no use here. It reads a force as zero in most unit systems, knows no rpm, rounds
what it is given, changes its unit with the value, and falls back on its last value when the text is invalid.
"""

import contextlib
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from PySide import QtCore, QtGui, QtWidgets

from ...core.errors import InputError
from ...formats.units import Dimension, unit_factor
from ..common import tr
from .typed_numbers import Amount, number_text, read_amount, read_number
from .unit_systems import offered_units

Notify: TypeAlias = Callable[[], None]
_LEAST_LETTERS = 5  # the padding of FreeCAD 1.1's theme would cut a short unit off
_LEAST_DIGITS = 8  # with the padding: a number that is cut off reads as another
_LONGEST_TEXT = 2**30  # Qt would cut a long table short


class Choice(QtWidgets.QComboBox):  # type: ignore[misc]
    """Scrolling the panel with the pointer over it chooses nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(QtCore.Qt.StrongFocus)

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        event.ignore()


def side_by_side(*widgets: QtWidgets.QWidget) -> QtWidgets.QWidget:
    holder = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, 0 if isinstance(widget, QtWidgets.QCheckBox | QtWidgets.QComboBox) else 1)
    return holder


def _stacked(boxes: Sequence[QtWidgets.QLineEdit]) -> QtWidgets.QWidget:
    """Three boxes in a row would each show only a few digits."""
    if len(boxes) == 1:
        return boxes[0]
    holder = QtWidgets.QWidget()
    layout = QtWidgets.QFormLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for axis, box in zip("xyz", boxes, strict=True):
        layout.addRow(axis, box)
    return holder


class Field:
    details: QtWidgets.QWidget | None = None  # more of it, which goes on a row of its own

    def __init__(self, widget: QtWidgets.QWidget, notify: Notify) -> None:
        self.widget, self._notify, self._edited = widget, notify, False

    def _mark_edited(self, *_: object) -> None:
        self._edited = True
        self._notify()

    def is_changed(self) -> bool:
        return self._edited

    def value(self) -> object:
        """Raises `InputError` for text that cannot be read."""
        raise NotImplementedError

    def keywords(self, keyword: str) -> dict[str, object]:
        """Its own, and any others that it sets."""
        return {keyword: self.value()}

    def fill_in(self, value: float | str) -> None:
        """As if the user had, with a number in SI. Not every kind of field has this."""
        raise NotImplementedError

    def show_expression(self, expression: str) -> bool:
        """In place of its value. Returns False if it cannot."""
        return False

    def show_in_use(self, value: float) -> None:
        """What holds while the user gives nothing, in SI. It does not count as a change."""

    def focus(self) -> None:
        """Ready to be typed over."""
        boxes = [box for box in self.widget.findChildren(QtWidgets.QLineEdit) if box.isVisibleTo(self.widget)]
        if boxes:
            boxes[0].setFocus()
            boxes[0].selectAll()


def _expression_in(box: QtWidgets.QLineEdit) -> str:
    """With its equals sign. Empty if the box holds none."""
    text = str(box.text()).strip()
    return text if text.startswith("=") else ""


def _put_expression(box: QtWidgets.QLineEdit, expression: str) -> bool:
    if expression:
        box.blockSignals(True)
        box.setText(f"={expression}")
        box.setCursorPosition(0)
        box.blockSignals(False)
    return bool(expression)


class TextField(Field):
    def __init__(self, text: str, hint: str, notify: Notify) -> None:
        super().__init__(QtWidgets.QLineEdit(), notify)
        self.widget.setMaxLength(_LONGEST_TEXT)
        self.widget.setText(text)
        self.widget.setCursorPosition(0)
        self.widget.setPlaceholderText(hint)
        self.widget.textChanged.connect(self._mark_edited)

    def value(self) -> object:
        return self.widget.text()


class NumberField(TextField):
    def __init__(self, what: str, number: float, notify: Notify) -> None:
        super().__init__(number_text(number), "", notify)
        self._what = what

    def value(self) -> float | str:
        return _expression_in(self.widget) or read_number(self.widget.text(), self._what)

    def show_expression(self, expression: str) -> bool:
        return _put_expression(self.widget, expression)

    def fill_in(self, value: float | str) -> None:
        self.widget.setText(number_text(float(value)))


class CountField(TextField):
    """Empty stands for zero, which leaves the choice to the analysis."""

    def __init__(self, what: str, count: int, notify: Notify) -> None:
        super().__init__(str(count or ""), tr("automatic"), notify)
        self._what = what

    def value(self) -> int:
        text = self.widget.text().strip()
        number = read_number(text or "0", self._what)
        if not number.is_integer() or number < 0:
            raise InputError(tr("{}: '{}' is no count. Type a whole number, or nothing.").format(self._what, text))
        return int(number)

    def fill_in(self, value: float | str) -> None:
        self.widget.setText(str(value))

    def show_in_use(self, value: float) -> None:
        self.widget.setPlaceholderText(tr("automatic: {}").format(int(value)))


class FlagField(Field):
    def __init__(self, ticked: bool, notify: Notify) -> None:
        super().__init__(QtWidgets.QCheckBox(), notify)
        self.widget.setChecked(ticked)
        self.widget.toggled.connect(self._mark_edited)

    def value(self) -> bool:
        return bool(self.widget.isChecked())

    def fill_in(self, value: float | str) -> None:
        self.widget.setChecked(bool(value))


class DirectionField(Field):
    def __init__(self, what: str, parts: Sequence[float], notify: Notify) -> None:
        self._what, self.boxes = what, [QtWidgets.QLineEdit(number_text(part)) for part in parts]
        super().__init__(_stacked(self.boxes), notify)
        for box in self.boxes:
            box.textChanged.connect(self._mark_edited)

    def value(self) -> tuple[float, ...]:
        return tuple(read_number(box.text().strip() or "0", self._what) for box in self.boxes)


class ChoiceField(Field):
    def __init__(self, options: Sequence[tuple[str, object]], chosen: object, notify: Notify) -> None:
        """Each option is its text and its value."""
        super().__init__(Choice(), notify)
        self._values = [value for _, value in options]
        self.widget.addItems([text for text, _ in options])
        self.widget.setCurrentIndex(self._values.index(chosen))
        self.widget.currentIndexChanged.connect(self._mark_edited)

    def value(self) -> object:
        return self._values[self.widget.currentIndex()]

    def fill_in(self, value: float | str) -> None:
        self.widget.setCurrentIndex(self._values.index(value))


class QuantityField(Field):
    """A box for a number, or one for each part of a vector, and a list of units. A unit may be typed as well.

    Choosing another unit converts what is shown. The amount itself is kept as it was given, and is never rounded.
    """

    def __init__(self, what: str, dimension: Dimension, values: Sequence[float], notify: Notify) -> None:
        """The values are in SI."""
        self._what, self._dimension = what, dimension
        self.boxes, self.units = [QtWidgets.QLineEdit() for _ in values], Choice()
        super().__init__(side_by_side(_stacked(self.boxes), self.units), notify)
        self.units.addItems(offered_units(dimension))
        self.units.setMinimumContentsLength(_LEAST_LETTERS)
        self._unit: str = self.units.currentText()
        self._amounts = [Amount(value / self._size(self._unit), self._unit) for value in values]
        self._typed_in: set[int] = set()  # the boxes whose text is newer than their amount
        for index, box in enumerate(self.boxes):
            box.setMinimumWidth(box.fontMetrics().horizontalAdvance("0" * _LEAST_DIGITS))
            self._show(index)
            box.textChanged.connect(partial(self._text_changed, index))
            box.editingFinished.connect(partial(self._take_typed_unit, index))
        self.units.currentIndexChanged.connect(self._convert)

    def _size(self, unit: str) -> float:
        return unit_factor(unit, self._dimension, self._what)

    def _amount(self, index: int) -> Amount:
        if index in self._typed_in:
            return read_amount(self.boxes[index].text(), self._dimension, self._unit, self._what)
        return self._amounts[index]

    def _show(self, index: int) -> None:
        box = self.boxes[index]
        box.blockSignals(True)
        box.setText(number_text(self._amounts[index].number_in(self._unit, self._dimension)))
        box.setCursorPosition(0)
        box.blockSignals(False)
        self._typed_in.discard(index)

    def _text_changed(self, index: int, *_: object) -> None:
        self._typed_in.add(index)
        self._mark_edited()

    def _convert(self, *_: object) -> None:
        readable = []
        for index in range(len(self.boxes)):
            with contextlib.suppress(InputError):  # such text stays, to be mended
                self._amounts[index] = self._amount(index)
                readable.append(index)
        self._unit = self.units.currentText()
        for index in readable:
            self._show(index)

    def _take_typed_unit(self, index: int) -> None:
        """Move it to the list, so that the box and the list do not show two units."""
        if index not in self._typed_in:
            return
        with contextlib.suppress(InputError):
            unit = self._amount(index).unit
            listed = [self.units.itemText(row) for row in range(self.units.count())]
            same = [other for other in listed if math.isclose(self._size(other), self._size(unit))]
            if not same:
                self.units.addItem(unit)
            self.units.setCurrentIndex(listed.index(same[0]) if same else len(listed))
            self._convert()

    def is_zero(self) -> bool:
        return not _expression_in(self.boxes[0]) and not any(
            self._amount(index).number for index in range(len(self.boxes))
        )

    def show_expression(self, expression: str) -> bool:
        if len(self.boxes) > 1 or not _put_expression(self.boxes[0], expression):
            return False
        self._typed_in.add(0)  # so that choosing another unit leaves it alone
        return True

    def show_in_use(self, value: float) -> None:
        if not self._edited and not self._typed_in:
            self._amounts[0] = Amount(value / self._size(self._unit), self._unit)
            self._show(0)

    def value(self) -> str | tuple[str, ...]:
        if len(self.boxes) == 1 and (expression := _expression_in(self.boxes[0])):
            return expression
        texts = tuple(self._amount(index).text for index in range(len(self.boxes)))
        return texts[0] if len(texts) == 1 else texts

    def fill_in(self, value: float | str) -> None:
        self._amounts[0] = Amount(float(value) / self._size(self._unit), self._unit)
        self._show(0)
        self._mark_edited()


class OptionalField(Field):
    """A tick box before another field."""

    def __init__(self, inner: Field, given: bool, absent: float | None, notify: Notify) -> None:
        """`absent` is the value while there is no tick."""
        self._inner, self._given, self._absent, self._tick = inner, given, absent, QtWidgets.QCheckBox()
        super().__init__(side_by_side(self._tick, inner.widget), notify)
        self._tick.setChecked(given)
        inner.widget.setEnabled(given)
        self._tick.toggled.connect(inner.widget.setEnabled)
        self._tick.toggled.connect(self._mark_edited)

    def is_changed(self) -> bool:
        return self._tick.isChecked() != self._given or (self._given and self._inner.is_changed())

    def value(self) -> object:
        return self._inner.value() if self._tick.isChecked() else self._absent

    def show_expression(self, expression: str) -> bool:
        return self._inner.show_expression(expression)

    def show_in_use(self, value: float) -> None:
        if not self._tick.isChecked() and not self._given:
            self._inner.show_in_use(value)

    def fill_in(self, value: float | str) -> None:
        self._tick.setChecked(value != self._absent)
        if value != self._absent:
            self._inner.fill_in(value)


class TurnOrSlideField(Field):
    """One field for a joint that turns and one for a joint that slides. Each keeps its value while the other shows."""

    def __init__(self, turning: Field, sliding: Field, rotary: bool, is_set: bool) -> None:
        """`is_set` says that the other kind's value must be written even if the user leaves it as it is."""
        super().__init__(side_by_side(turning.widget, sliding.widget), lambda: None)
        self._turning, self._sliding = turning, sliding
        self._own_kind, self._is_set = rotary, is_set
        self.set_rotary(rotary)

    def set_rotary(self, rotary: bool) -> None:
        self._rotary = rotary
        self.shown, hidden = (self._turning, self._sliding) if rotary else (self._sliding, self._turning)
        hidden.widget.hide()
        self.shown.widget.show()

    @property
    def is_swapped(self) -> bool:
        return self._rotary != self._own_kind

    def is_changed(self) -> bool:
        return self.shown.is_changed() or (self._is_set and self.is_swapped)

    def show_expression(self, expression: str) -> bool:
        return self.shown.show_expression(expression)

    def show_in_use(self, value: float) -> None:
        self.shown.show_in_use(value)

    def value(self) -> object:
        return self.shown.value()

    def fill_in(self, value: float | str) -> None:
        self.shown.fill_in(value)
