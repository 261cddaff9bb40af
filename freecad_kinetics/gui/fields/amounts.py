"""The field for an amount of any dimension that is kept as text, in a row of a study or of a load case."""

import contextlib

from ...formats import units
from ...formats.units import PLAIN, Dimension
from .unit_systems import offered_units
from .widgets import Field, Notify, NumberField, QuantityField


class _InSi(NumberField):
    """For a quantity that no list of units is kept for."""

    def __init__(self, what: str, dimension: Dimension, number: float, notify: Notify) -> None:
        super().__init__(what, number, notify)
        self._unit = dimension.si
        self.widget.setToolTip(self._unit)

    def text(self) -> str:
        return f"{self.value()} {self._unit}".strip()


def has_units(dimension: Dimension) -> bool:
    with contextlib.suppress(KeyError):
        return bool(offered_units(dimension))
    return False


def amount_field(what: str, dimension: Dimension, text: str, notify: Notify) -> Field:
    value = float(text) if dimension is PLAIN else units.quantity(text, dimension, what)
    return (
        QuantityField(what, dimension, [value], notify)
        if has_units(dimension)
        else _InSi(what, dimension, value, notify)
    )


def amount_text(amount: Field) -> str:
    return amount.text() if isinstance(amount, _InSi) else str(amount.value())


def caption(name: str, dimension: Dimension) -> str:
    return name if dimension is PLAIN or has_units(dimension) else f"{name} ({dimension.si})"
