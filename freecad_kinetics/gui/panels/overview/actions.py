"""What can be done with a freedom."""

from PySide import QtWidgets

from ...common import tr
from ...fields.widgets import Choice

DRIVE, HOLD, LET_GO = "drive", "hold", "let go"


def action_choice(*actions: str) -> Choice:
    titles = {DRIVE: tr("Drive it"), HOLD: tr("Hold it"), LET_GO: tr("Let it go")}
    choice = Choice()
    for action in actions:
        choice.addItem(titles[action], action)
    choice.setObjectName("Action")
    choice.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
    choice.setMinimumWidth(choice.sizeHint().width())
    return choice


class ActionRow:
    """A row that has such a choice."""

    actions: Choice

    @property
    def action(self) -> str:
        return str(self.actions.currentData())

    def set_action(self, action: str) -> None:
        self.actions.setCurrentIndex(self.actions.findData(action))
