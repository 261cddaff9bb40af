"""Keeps the analysis panel's mode in step with what its rows say of each spare freedom."""

import math

from ....cad.interface import Model, to_si
from ....core.inner import linkage_of
from ....formats import units
from ...common import tr
from ...fields.form import Form
from ...fields.starting_values import round_amount
from ...fields.widgets import Notify, TextField
from .driver_rows import DriverRows

_LETTING_GO = ("free", "rest")
_SWINGS, _GRAVITY = 2, 9.81


class SpeedsField(TextField):
    """An analysis's first speeds, on one line."""

    def __init__(self, lines: list[str], notify: Notify) -> None:
        super().__init__("; ".join(lines), "", notify)

    def value(self) -> list[str]:
        return [part.strip() for part in self.widget.text().split(";") if part.strip()]


def likely_duration(model: Model) -> float:
    """Two swings of a pendulum of its size, as a round number."""
    size = model.reading.extent or linkage_of(model.mechanism).size
    return to_si(round_amount(_SWINGS * math.tau * math.sqrt(size / _GRAVITY), units.TIME), units.TIME, "")


class Freedoms:
    """The mode is of the whole analysis, so the rows follow it; and it follows a row that is changed."""

    def __init__(self, rows: DriverRows, form: Form) -> None:
        self._rows, self._form = rows, form
        self._mode = self.mode
        self._when_driven = "dynamic" if self.mode in _LETTING_GO else self.mode
        self._was_any_free = rows.lets_go = self.mode in _LETTING_GO
        self._offered: object = None  # the duration, as its field gave it

    @property
    def mode(self) -> str:
        return str(self._form.fields["Mode"].value())

    def follow_choices(self, model: Model | None) -> None:
        """Before the fields are read. `model` is the latest that could be understood."""
        fields, is_any_free = self._form.fields, bool(self._rows.free)
        if self.mode != self._mode:
            if (self.mode in _LETTING_GO) != (self._mode in _LETTING_GO):
                self._rows.let_go(self.mode in _LETTING_GO)
        elif is_any_free and self.mode not in _LETTING_GO:
            fields["Mode"].fill_in("free")
        elif self._was_any_free and (self._rows.new or self._rows.kept) and not is_any_free:
            fields["Mode"].fill_in(self._when_driven)
        if self.mode not in _LETTING_GO:
            self._when_driven = self.mode
        if self.mode != self._mode or (is_any_free and not self._was_any_free):
            self._offer_duration(model)
        self._mode, self._rows.lets_go = self.mode, self.mode in _LETTING_GO
        self._form.show_field("Speeds", self.mode == "free")

    def _offer_duration(self, model: Model | None) -> None:
        """One that was only offered is taken back with the mode."""
        duration, travel = self._form.fields["Duration"], self._form.fields["Travel"]
        if self.mode == "free" and not duration.value() and model is not None:
            if not (travel.value() and (model.mechanism.drivers or any(row.moves for row in self._rows.new))):
                duration.fill_in(likely_duration(model))
                travel.fill_in(0.0)
                self._offered = duration.value()
        elif self.mode != "free" and self._offered is not None:
            if duration.value() == self._offered:
                duration.fill_in(0.0)
            self._offered = None

    def take_in(self, model: Model, has_lead: bool) -> None:
        """Once the rows are those of this model."""
        free = [row.joint for row in self._rows.free]
        self._was_any_free = bool(free)
        self._form.show_field("Travel", has_lead or not free or bool(self._form.fields["Travel"].value()))
        if free:
            speed = "2 rad/s" if linkage_of(model.mechanism).pair(free[0]).rotary else "0.5 m/s"
            hint = tr("e.g. {} = {}").format(model.reading.short_name(free[0]), speed)
            self._form.fields["Speeds"].widget.setPlaceholderText(hint)
