"""The preferences page."""

from PySide import QtWidgets

from ..cad.interface import GRAVITY_DIRECTIONS
from .common import preferences, tr


class PreferencesPage:
    def __init__(self, _parent: object = None) -> None:
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle(tr("General"))
        self.gravity = QtWidgets.QComboBox()
        self.positions, self.label_size = QtWidgets.QSpinBox(), QtWidgets.QSpinBox()
        self.auto_update = QtWidgets.QCheckBox(tr("New analyses update their results after each recompute"))
        self.open_report = QtWidgets.QCheckBox(tr("Open a report in the browser once it is written"))
        self.gravity.addItems([direction for direction in GRAVITY_DIRECTIONS if direction != "custom"])
        self.positions.setRange(0, 100_000)
        self.positions.setSpecialValueText(tr("automatic"))
        self.label_size.setRange(6, 32)
        layout = QtWidgets.QFormLayout(self.form)
        layout.addRow(tr("Gravity in new analyses"), self.gravity)
        layout.addRow(tr("Positions in new analyses"), self.positions)
        layout.addRow(tr("Size of labels in panels' views"), self.label_size)
        layout.addRow(self.auto_update)
        layout.addRow(self.open_report)

    def loadSettings(self) -> None:
        saved = preferences()
        self.gravity.setCurrentText(saved.GetString("Gravity", "-z"))
        self.positions.setValue(saved.GetInt("Positions", 0))
        self.label_size.setValue(saved.GetInt("LabelSize", 9))
        self.auto_update.setChecked(saved.GetBool("AutoUpdate", True))
        self.open_report.setChecked(saved.GetBool("OpenReport", True))

    def saveSettings(self) -> None:
        saved = preferences()
        saved.SetString("Gravity", self.gravity.currentText())
        saved.SetInt("Positions", self.positions.value())
        saved.SetInt("LabelSize", self.label_size.value())
        saved.SetBool("AutoUpdate", self.auto_update.isChecked())
        saved.SetBool("OpenReport", self.open_report.isChecked())
