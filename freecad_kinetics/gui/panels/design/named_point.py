"""The panel of a named point, which marks where the point is."""

import math

import numpy as np

from ....cad.interface import KineticsObject, Model, is_named_point
from ....presentation.plots.scene import Shape
from ..item import ItemPanel

_MARK = 0.02 * np.exp(1j * np.linspace(0, math.tau, 25))  # of the extent


class NamedPointPanel(ItemPanel):
    def field_names(self, subject: KineticsObject) -> list[str]:
        return sorted(super().field_names(subject), key=lambda name: name != "Title")

    def show_outcome(self, item: KineticsObject, model: Model) -> None:
        assert is_named_point(item)
        at = complex(*model.mechanism.points[item.Title or item.Label])
        self.preview(self.analysis, model, [Shape("named point", "joint", at + model.reading.extent * _MARK)])
