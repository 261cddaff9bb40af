"""The analysis panel's rows for the freedoms that have a driver already, beside those that are let go."""

from collections.abc import Collection

from PySide import QtWidgets

from ....cad.interface import Analysis, Model, is_driver, items_of
from ....core.inner import is_moving
from ...common import plain_label, tr
from .actions import DRIVE, HOLD, LET_GO, ActionRow, action_choice


class KeptDriverRow(ActionRow):
    """Its driver stays as it is, or is deleted. Its own panel has the speed."""

    def __init__(self, name: str, label: str, joint: str, moves: bool, is_guess: bool) -> None:
        self.name, self.joint = name, joint
        self.kept = DRIVE if moves else HOLD
        self.is_proposed_hold = is_guess and not moves
        self.actions = action_choice(self.kept, LET_GO)
        self.title = plain_label()
        self._deleted = plain_label(tr("'{}' will be deleted.").format(label))
        self.widget = QtWidgets.QWidget()
        layout = QtWidgets.QFormLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow(self.actions, self.title)
        layout.addRow(self._deleted)
        self._deleted.hide()
        self.actions.currentIndexChanged.connect(self._action_chosen)

    def _action_chosen(self, *_: object) -> None:
        self.is_proposed_hold = False
        self._deleted.setHidden(self.action != LET_GO)


def kept_rows(analysis: Analysis, model: Model, listed: Collection[str]) -> list[KeptDriverRow]:
    """For the drivers of joints whose objects' names are not listed yet."""
    drivers, rows = {driver.name: driver for driver in model.mechanism.drivers}, []
    for item in items_of(analysis, is_driver):
        made = [drivers[name] for name in model.drivers_made.get(item.Name, ()) if name in drivers]
        if len(made) == 1 and made[0].joint and item.Name not in listed:
            rows.append(KeptDriverRow(item.Name, item.Label, made[0].joint, is_moving(made[0]), item.IsGuess))
            rows[-1].title.setText(model.reading.short_name(made[0].joint))
    return rows
