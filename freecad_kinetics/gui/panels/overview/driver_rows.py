"""The analysis panel's rows for drivers: one for each freedom that has none, and those that a remedy changes."""

from collections.abc import Callable
from functools import partial

from PySide import QtWidgets

from ....cad.interface import Analysis, DocumentObject, Model, Suggestion, to_si
from ....core.errors import InputError
from ....formats import units
from ....formats.units import Dimension
from ...common import plain_label, stop_for_good, tr
from ...fields.form import Form
from ...fields.starting_values import starting_values
from ...fields.widgets import Choice, Notify, QuantityField, TurnOrSlideField
from .actions import DRIVE, HOLD, LET_GO, ActionRow, action_choice
from .kept_rows import KeptDriverRow, kept_rows


def _speed_field(dimension: Dimension, rotary: bool, moves: bool, changed: Notify) -> QuantityField:
    speed = to_si(starting_values("Driver", rotary)["speed"], dimension, "") if moves else 0.0
    return QuantityField(tr("Speed"), dimension, [speed], changed)


class NewDriverRow(ActionRow):
    """One freedom that has no driver yet."""

    def __init__(self, moves: bool, changed: Notify) -> None:
        self._choices: dict[str, bool] = {}  # whether each joint turns
        self._changed, self._is_chosen = changed, False
        self.choice = Choice()
        self.choice.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.joint = ""  # that would take it, where the choice may be a dimension
        self.actions = action_choice(DRIVE, HOLD, LET_GO)
        self._is_action_chosen = False
        self._turning = _speed_field(units.ANGULAR_SPEED, True, moves, changed)
        self._sliding = _speed_field(units.SPEED, False, moves, changed)
        self.speed = TurnOrSlideField(self._turning, self._sliding, rotary=True, is_set=True)
        self.speed.widget.setObjectName("Speed")
        self.widget = QtWidgets.QWidget()
        layout = QtWidgets.QFormLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        self._at = QtWidgets.QLabel(tr("at"))
        layout.addRow(self.actions, self.choice)
        layout.addRow(self._at, self.speed.widget)
        self.choice.currentIndexChanged.connect(self._chosen)
        self.actions.currentIndexChanged.connect(self._action_chosen)

    def _action_chosen(self, *_: object) -> None:
        self._is_action_chosen = True
        for widget in (self._at, self.speed.widget):
            widget.setHidden(self.action != DRIVE)
        self._changed()

    def given_speed(self) -> object:
        return self.speed.value() if self.action == DRIVE else 0.0

    @property
    def driven(self) -> str:
        return str(self.choice.currentData())

    @property
    def rotary(self) -> bool:
        return self._choices[self.driven]

    @property
    def moves(self) -> bool:
        speed = self._turning if self.rotary else self._sliding
        return self.action == DRIVE and not speed.is_zero()

    @property
    def is_guess(self) -> bool:
        return self.action == DRIVE and not (
            self._is_chosen or self._turning.is_changed() or self._sliding.is_changed()
        )

    @property
    def is_proposed_hold(self) -> bool:
        return self.is_guess and not (self.moves or self._is_action_chosen)

    def offer(self, suggestion: Suggestion, short_name: Callable[[str], str]) -> None:
        """A joint that the user chose stays if it can still be driven, and so does the speed."""
        self.joint = suggestion.joint
        titles = list(map(short_name, suggestion.choices))
        listed = list(map(self.choice.itemText, range(self.choice.count())))
        if list(suggestion.choices.items()) != list(self._choices.items()) or titles != listed:
            chosen, self._choices = self.driven if self._is_chosen else "", suggestion.choices
            self.choice.blockSignals(True)
            self.choice.clear()
            for title, name in zip(titles, self._choices, strict=True):
                self.choice.addItem(title, name)
            self.choice.view().setMinimumWidth(self.choice.view().sizeHintForColumn(0))  # long names differ at the end
            self.choice.setCurrentIndex(max(self.choice.findData(chosen), 0))
            self.choice.blockSignals(False)
            self.speed.set_rotary(self.rotary)

    def _chosen(self, *_: object) -> None:
        self._is_chosen = True
        self.speed.set_rotary(self.rotary)
        self._changed()


class DriverRows:
    def __init__(self, changed: Notify) -> None:
        self.layout = QtWidgets.QVBoxLayout()
        self.new: list[NewDriverRow] = []
        self.kept: list[KeptDriverRow] = []
        self.existing: dict[DocumentObject, Form] = {}
        self.lets_go = False  # whether a new row starts so
        self.moved: dict[DocumentObject, dict[str, object]] = {}  # to other joints, with these keywords
        self._changed = changed

    @property
    def taken(self) -> list[NewDriverRow]:
        """Those that are to get a driver."""
        return [row for row in self.new if row.action != LET_GO]

    @property
    def free(self) -> list[NewDriverRow | KeptDriverRow]:
        return [row for row in self._all if row.action == LET_GO]

    @property
    def to_delete(self) -> list[str]:
        """The names of the drivers whose joints are let go."""
        return [row.name for row in self.kept if row.action == LET_GO]

    @property
    def _all(self) -> list[NewDriverRow | KeptDriverRow]:
        return [*self.kept, *self.new]

    def _follow(self, chosen: NewDriverRow | KeptDriverRow, *_: object) -> None:
        """What was held only for want of a driver would make one rigid body of it all."""
        for row in self._all if chosen.action == LET_GO else ():
            if row is not chosen and row.is_proposed_hold:
                row.set_action(LET_GO)
        self._changed()

    def list_kept(self, analysis: Analysis, model: Model) -> None:
        for row in kept_rows(analysis, model, [row.name for row in self.kept]):
            self.layout.insertWidget(len(self.kept), row.widget)
            self.kept.append(row)
            row.actions.currentIndexChanged.connect(partial(self._follow, row))

    def let_go(self, lets_go: bool) -> None:
        """All that have no driver, and are not held."""
        for kept in () if lets_go else self.kept:
            kept.set_action(kept.kept)
        for row in self.new:
            if row.action != HOLD:
                row.set_action(LET_GO if lets_go else DRIVE)

    def offer(self, suggested: list[Suggestion], first_moves: bool, short_name: Callable[[str], str]) -> None:
        while len(self.new) > len(suggested):
            stop_for_good(self.new.pop().widget)
        while len(self.new) < len(suggested):
            self.new.append(NewDriverRow(first_moves and not self.new, self._changed))
            self.layout.addWidget(self.new[-1].widget)
            if self.lets_go:
                self.new[-1].set_action(LET_GO)
            self.new[-1].actions.currentIndexChanged.connect(partial(self._follow, self.new[-1]))
        for row, suggestion in zip(self.new, suggested, strict=True):
            row.offer(suggestion, short_name)

    def require_different_joints(self) -> None:
        joints = [row.choice.currentText() for row in self.taken]
        if twice := [joint for joint in joints if joints.count(joint) > 1]:
            raise InputError(tr("Two rows drive '{}'. Choose another joint in one of them.").format(twice[0]))

    def propose(self, joint: str) -> None:
        """In the first row that can drive it."""
        for row in self.new:
            if (index := row.choice.findData(joint)) >= 0:
                row.choice.setCurrentIndex(index)
                row.set_action(DRIVE)
                row.speed.focus()
                return

    def fill_in(self, driver: DocumentObject, values: dict[str, float]) -> None:
        if driver not in self.existing:
            self.existing[driver] = Form(driver, ["Speed", "Acceleration"], self._changed)
            self.layout.addWidget(plain_label(driver.Label))
            self.layout.addWidget(self.existing[driver].widget)
        for name, value in values.items():
            self.existing[driver].fields[name].fill_in(value)

    def edit_existing(self, edit: Callable[..., object]) -> None:
        for driver, keywords in self.moved.items():
            edit(driver, **keywords)
        for driver, form in self.existing.items():
            if keywords := form.changes():
                edit(driver, **keywords)

    def forget_deleted(self) -> None:
        """The panel closes when a driver that it edits is deleted."""
        self.existing = {driver: form for driver, form in self.existing.items() if driver.Name not in self.to_delete}
        self.moved = {driver: keys for driver, keys in self.moved.items() if driver.Name not in self.to_delete}
