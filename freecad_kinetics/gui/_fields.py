"""A form made from an object's declared properties. Its values are keywords of the scripting interface."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import FreeCAD

import FreeCADGui
from PySide import QtWidgets

from ..cad._api import keyword_of
from ..cad._properties import Property, declared, dimension_of, freecad_unit, get, internal_factor
from ..core._sections import SHAPE_SIZES, SIZES
from ..formats import _units as units
from ..formats._units import Dimension
from ._common import tr

# FreeCAD's own quantity field knows no rpm, shows a torque in eV, and reads a product of units as zero.
_LISTED_UNITS = {
    units.ANGULAR_SPEED: ("rpm", "rad/s", "deg/s"),
    units.ANGULAR_ACCELERATION: ("rad/s²", "deg/s²"),
    units.TORQUE: ("N·m", "N·mm", "lbf·in", "lbf·ft"),
    units.INERTIA: ("kg·mm²", "kg·m²", "lb·in²"),
    units.DAMPING: ("N·s/m", "N·s/mm", "lbf·s/in"),
    units.TORSION_STIFFNESS: ("N·m/rad", "N·mm/deg", "lbf·in/deg"),
    units.TORSION_DAMPING: ("N·m·s/rad", "N·mm·s/deg"),
}


# Properties in which zero means "not given" get a tick box, and a usual value to start from.
_WHEN_FIRST_GIVEN = {
    "Density": {units.DENSITY: 7850.0},
    "Modulus": {units.STRESS: 210e9},
    "YieldStrength": {units.STRESS: 235e6},
    "Mass": {units.MASS: 1.0},
    "Duration": {units.TIME: 1.0},
    "Travel": {units.ANGLE: math.tau, units.LENGTH: 0.05},
}


class Field(NamedTuple):
    widget: Any
    value: Callable[[], Any]


def _side_by_side(*widgets: Any) -> Any:
    holder = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, int(not isinstance(widget, QtWidgets.QCheckBox | QtWidgets.QComboBox)))
    return holder


def _number_box(value: float, changed: Callable[..., None], decimals: int = 3) -> Any:
    box = QtWidgets.QDoubleSpinBox()
    box.setRange(-1e7, 1e7)
    box.setDecimals(decimals)
    box.setSingleStep(0.01 if abs(value) < 1 else 1.0)
    box.setValue(value)
    box.valueChanged.connect(changed)
    return box


def quantity_field(dimension: Dimension, value: float, changed: Callable[..., None]) -> Field:
    """Its value is text with a unit."""
    if listed := _LISTED_UNITS.get(dimension):
        box, unit = _number_box(value / units.unit_factor(listed[0], dimension, ""), changed), QtWidgets.QComboBox()
        unit.addItems(listed)
        unit.currentIndexChanged.connect(changed)
        return Field(_side_by_side(box, unit), lambda: f"{box.value():.12g} {unit.currentText()}")
    field = FreeCADGui.UiLoader().createWidget("Gui::QuantitySpinBox")
    field.setProperty("value", FreeCAD.Units.Quantity(value * internal_factor(dimension), freecad_unit(dimension)))
    field.valueChanged.connect(changed)
    factor, unit_name = (180 / math.pi, "deg") if dimension is units.ANGLE else (1.0, dimension.si)
    return Field(field, lambda: f"{field.property('rawValue') / internal_factor(dimension) * factor:.12g} {unit_name}")


def _field(obj: Any, one: Property, changed: Callable[..., None]) -> Field:
    value = getattr(obj, one.name)
    if (dimension := dimension_of(obj, one)) is not None:
        typical = _WHEN_FIRST_GIVEN.get(one.name)
        given = get(obj, one.name) is not None if one.optional else bool(value.Value)
        plain = quantity_field(
            dimension,
            value.Value / internal_factor(dimension) if given else (typical or {}).get(dimension, 0.0),
            changed,
        )
        if not one.optional and typical is None:
            return plain
        used = QtWidgets.QCheckBox()
        used.setChecked(given)
        plain.widget.setEnabled(used.isChecked())
        used.toggled.connect(plain.widget.setEnabled)
        used.toggled.connect(changed)
        return Field(
            _side_by_side(used, plain.widget),
            lambda: plain.value() if used.isChecked() else None if one.optional else 0.0,
        )
    match one.type:
        case "Float":
            box = _number_box(value, changed)
            return Field(box, box.value)
        case "Integer":
            box = QtWidgets.QSpinBox()
            box.setRange(0, 1_000_000)
            box.setSpecialValueText(tr("automatic"))
            box.setValue(value)
            box.valueChanged.connect(changed)
            return Field(box, box.value)
        case "Bool":
            box = QtWidgets.QCheckBox()
            box.setChecked(value)
            box.toggled.connect(changed)
            return Field(box, box.isChecked)
        case "Enumeration" | "LinkGlobal":
            solids = [
                o
                for o in obj.Document.Objects
                if one.type == "LinkGlobal" and getattr(getattr(o, "Shape", None), "Solids", None)
            ]
            options: list[Any] = list(one.default) if one.type == "Enumeration" else [None, *solids]
            box = QtWidgets.QComboBox()
            box.addItems([option.Label if hasattr(option, "Label") else tr(option or "none") for option in options])
            box.setCurrentIndex(options.index(value) if value in options else 0)
            box.currentIndexChanged.connect(changed)
            return Field(box, lambda: options[box.currentIndex()])
        case "StringList":
            box = QtWidgets.QPlainTextEdit("\n".join(value))
            box.setFixedHeight(4 * box.fontMetrics().height())
            box.setPlaceholderText(tr(one.tip))
            box.textChanged.connect(changed)
            return Field(box, lambda: [line for line in box.toPlainText().splitlines() if line.strip()])
        case "VectorDistance":
            parts = [quantity_field(units.LENGTH, part / 1000, changed) for part in value]
            for part in parts:
                part.widget.setButtonSymbols(QtWidgets.QAbstractSpinBox.NoButtons)
            return Field(_side_by_side(*(part.widget for part in parts)), lambda: tuple(part.value() for part in parts))
    box = QtWidgets.QLineEdit(value)
    box.setPlaceholderText(tr(one.tip))
    box.textChanged.connect(changed)
    return Field(box, box.text)


class Form:
    """Only fields that the user has changed count, so a value shown rounded is never saved rounded."""

    def __init__(self, obj: Any, names: Iterable[str], changed: Callable[[], None]) -> None:
        self.widget = QtWidgets.QWidget()
        self._layout = QtWidgets.QFormLayout(self.widget)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.fields: dict[str, Field] = {}
        self._changed: set[str] = set()
        self._notify = changed
        bound = {path.lstrip(".").partition(".")[0] for path, _ in obj.ExpressionEngine}
        for name in names:
            one = declared(obj)[name]
            field = self.fields[name] = _field(obj, one, lambda *_, name=name: self._touch(name))
            field.widget.setObjectName(name)
            field.widget.setToolTip(tr("Set by an expression") if name in bound else tr(one.tip))
            field.widget.setEnabled(name not in bound)
            field.widget.setSizePolicy(QtWidgets.QSizePolicy.Ignored, field.widget.sizePolicy().verticalPolicy())
            self._layout.addRow(tr(keyword_of(name).replace("_", " ").replace("2", " (to)").capitalize()), field.widget)
        self._show_needed_sizes()

    def _touch(self, name: str) -> None:
        self._changed.add(name)
        self._show_needed_sizes()
        self._notify()

    def _show_needed_sizes(self) -> None:
        for size in SIZES if "Section" in self.fields else ():
            widget = self.fields[size.capitalize()].widget
            for part in (widget, self._layout.labelForField(widget)):
                part.setVisible(size in SHAPE_SIZES.get(self.fields["Section"].value().lower(), ()))

    def changes(self) -> dict[str, Any]:
        return {keyword_of(name): field.value() for name, field in self.fields.items() if name in self._changed}
