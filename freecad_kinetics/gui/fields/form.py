"""A form made from an object's declared properties. Its values are keywords of the scripting interface."""

import math
from collections.abc import Iterable, Mapping

from PySide import QtWidgets

from ...cad.interface import MM, Document, DocumentObject, Property, declared, get, is_bound, keyword_of, to_si
from ...core.errors import InputError
from ...core.model.sections import SHAPE_SIZES, SIZES
from ...formats import units
from ...formats.units import Dimension
from ..common import tr
from .starting_values import round_amount
from .widgets import (
    ChoiceField,
    CountField,
    DirectionField,
    Field,
    FlagField,
    Notify,
    NumberField,
    OptionalField,
    QuantityField,
    TextField,
    TurnOrSlideField,
)

# Properties in which zero means "not given" get a tick box, and a usual value to start from.
_WHEN_FIRST_GIVEN = {
    "Density": {units.DENSITY: 7850.0},
    "Modulus": {units.STRESS: 210e9},
    "YieldStrength": {units.STRESS: 235e6},
    "Rating": {units.FORCE: 1e4},
    "Life": {units.LIFE: 20_000 * 3600.0},
    "Duration": {units.TIME: 1.0},
    "Travel": {units.ANGLE: math.tau, units.LENGTH: 0.05},
}
_TITLES = {
    "Curve": "Kind",
    "Link": "On link",
    "Link2": "On link (to)",
    "LinkPoint": "Point on link",
    "LinkHandle": "Force on link",
    "OffsetPoint": "Point offset",
    "OffsetHandle": "Force offset",
    "Speeds": "First speeds",
    "By": "Effort at",
    "LeastLength": "Shortest",
    "GreatestLength": "Longest",
    "OneWay": "Acts going",
    "OneWayJoint": "Of joint",
    "Without": "With",  # its field has a tick for all that is not left out
}


def _title(name: str) -> str:
    if name in _TITLES:
        return tr(_TITLES[name])
    return tr(keyword_of(name).replace("_", " ").replace("2", " (to)").capitalize())


def _quantity(prop: Property, dimension: Dimension, value: float | None, notify: Notify) -> Field:
    if not prop.optional and prop.name not in _WHEN_FIRST_GIVEN:
        return QuantityField(_title(prop.name), dimension, [value or 0.0], notify)
    given = value is not None if prop.optional else bool(value)
    shown = value if given else _WHEN_FIRST_GIVEN.get(prop.name, {}).get(dimension)
    if shown and not given and dimension is units.LENGTH:
        shown = to_si(round_amount(shown, dimension), dimension, "")
    inner = QuantityField(_title(prop.name), dimension, [shown or 0.0], notify)
    return OptionalField(inner, given, None if prop.optional else 0.0, notify)


def _turn_or_slide(obj: DocumentObject, prop: Property, fresh: str | float, notify: Notify) -> Field:
    """Degrees make no sense as millimetres, so the other kind of joint starts from `fresh`."""
    assert prop.dimension is not None and not isinstance(prop.dimension, Dimension)
    rotary = get(obj, "Rotary")
    own_dimension, other_dimension = prop.dimension if rotary else reversed(prop.dimension)
    own_value, other_value = get(obj, prop.name), to_si(fresh, other_dimension, "")
    own = _quantity(prop, own_dimension, own_value, notify)
    other = _quantity(prop, other_dimension, other_value, notify)
    turning, sliding = (own, other) if rotary else (other, own)
    return TurnOrSlideField(turning, sliding, rotary, is_set=bool(own_value or other_value))


def _solids(document: Document, chosen: DocumentObject | None) -> list[tuple[str, DocumentObject | None]]:
    """The one that is chosen is listed even if it has lost its solid, or is in another document."""
    solids = [obj for obj in document.Objects if getattr(getattr(obj, "Shape", None), "Solids", None)]
    if chosen is not None and chosen not in solids:
        solids.append(chosen)
    return [(tr("none"), None), *((obj.Label, obj) for obj in solids)]


def _field(obj: DocumentObject, prop: Property, fresh: str | float, notify: Notify) -> Field:
    value, title = get(obj, prop.name), _title(prop.name)
    if isinstance(prop.dimension, Dimension):
        return _quantity(prop, prop.dimension, value, notify)
    if prop.dimension is not None:
        return _turn_or_slide(obj, prop, fresh, notify)
    match prop.type:
        case "Float":
            return NumberField(title, value, notify)
        case "Integer":
            return CountField(title, value, notify)
        case "Bool":
            return FlagField(value, notify)
        case "Enumeration":
            return ChoiceField([(tr(option), option) for option in prop.default], value, notify)
        case "LinkGlobal":
            return ChoiceField(_solids(obj.Document, value), value, notify)
        case "VectorDistance":
            place = QuantityField(title, units.LENGTH, [part * MM for part in getattr(obj, prop.name)], notify)
            return OptionalField(place, value is not None, None, notify) if prop.optional else place
        case "Vector":
            return DirectionField(title, list(value), notify)
    return TextField(value, tr(prop.tip), notify)


class Form:
    """Only fields that the user has changed count, so a value shown rounded is never saved rounded."""

    def __init__(
        self,
        obj: DocumentObject,
        names: Iterable[str],
        changed: Notify,
        for_other_joint: Mapping[str, str] | None = None,
        own_fields: Mapping[str, Field] | None = None,
    ) -> None:
        """`for_other_joint` has the keywords to start from if a joint that turns is swapped for one that slides.

        `own_fields` are used in place of those that the types of their properties would give.
        """
        self.widget = QtWidgets.QWidget()
        self._layout = QtWidgets.QFormLayout(self.widget)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setFieldGrowthPolicy(QtWidgets.QFormLayout.AllNonFixedFieldsGrow)
        self._layout.setRowWrapPolicy(QtWidgets.QFormLayout.WrapLongRows)
        self.fields: dict[str, Field] = {}
        self._bound: set[str] = set()
        self._notify = changed
        for name in names:
            prop, fresh = declared(obj)[name], (for_other_joint or {}).get(keyword_of(name), 0.0)
            field = self.fields[name] = (own_fields or {}).get(name) or _field(obj, prop, fresh, self._field_changed)
            field.widget.setObjectName(name)
            field.widget.setToolTip(tr(prop.tip))
            field.widget.setSizePolicy(QtWidgets.QSizePolicy.Ignored, field.widget.sizePolicy().verticalPolicy())
            if is_bound(obj, name):
                self._bound.add(name)
                if not field.show_expression(dict(obj.ExpressionEngine).get(name, "")):
                    field.widget.setToolTip(tr("Set by an expression"))
                    field.widget.setEnabled(False)
            self._layout.addRow(_title(name), field.widget)
            if field.details is not None:
                self._layout.addRow(field.details)
        self._show_needed_sizes()

    def _field_changed(self) -> None:
        self._show_needed_sizes()
        self._notify()

    def _show_needed_sizes(self) -> None:
        if "Section" not in self.fields:
            return
        for size in SIZES:
            self.show_field(size.capitalize(), not self._is_unused(size.capitalize()))

    def show_field(self, name: str, is_shown: bool) -> None:
        self.show_row(self.fields[name].widget, is_shown)

    def show_row(self, widget: QtWidgets.QWidget, is_shown: bool) -> None:
        for part in filter(None, (widget, self._layout.labelForField(widget))):
            part.setHidden(not is_shown)

    def insert_before(self, name: str, rows: Iterable[tuple[str, QtWidgets.QWidget]]) -> None:
        """Rows that are for no property, each with its title."""
        first = self._layout.getWidgetPosition(self.fields[name].widget)[0]
        for row, (title, widget) in enumerate(rows, first):
            self._layout.insertRow(row, title, widget)

    def move_field(self, name: str, other: QtWidgets.QFormLayout, title: str) -> None:
        """To the top of another form."""
        widget = self.fields[name].widget
        self._layout.labelForField(widget).hide()
        self._layout.removeWidget(widget)
        other.insertRow(0, title, widget)

    def _is_unused(self, name: str) -> bool:
        size = name.lower() if "Section" in self.fields else ""
        return size in SIZES and size not in SHAPE_SIZES.get(str(self.fields["Section"].value()).lower(), ())

    def set_rotary(self, rotary: bool) -> None:
        for field in self.fields.values():
            if isinstance(field, TurnOrSlideField):
                field.set_rotary(rotary)

    def _is_swapped(self, name: str) -> bool:
        field = self.fields[name]
        return isinstance(field, TurnOrSlideField) and field.is_swapped and not field.shown.is_changed()

    def changes(self) -> dict[str, object]:
        """Raises `InputError` if a field cannot be read."""
        changed = [name for name, field in self.fields.items() if field.is_changed() and not self._is_unused(name)]
        if bound := [name for name in changed if name in self._bound and self._is_swapped(name)]:
            raise InputError(
                tr(
                    "{} is set by an expression, which is for the other kind of joint. "
                    "Keep the kind of joint, or type a new value."
                ).format(_title(bound[0]))
            )
        keywords = (self.fields[name].keywords(keyword_of(name)) for name in changed)
        return {keyword: value for own in keywords for keyword, value in own.items()}
