"""What the pages of the curve editor share, and the simplest of them: that of a formula."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from PySide import QtWidgets

from ...cad.interface import OWN_LENGTH, Document
from ...formats import units
from ...formats.mechanism_file.entry import Entry
from ...formats.units import Dimension
from ..common import plain_label, tr
from ..fields.unit_systems import offered_units
from ..fields.widgets import Choice, Notify, side_by_side


@dataclass
class Setting:
    """What a curve can refer to."""

    document: Document
    dimension: Dimension  # of its values
    is_motion: bool
    joints: Mapping[str, bool] = field(default_factory=dict)  # whether each turns. Those that are driven come first
    spans: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # of the last run: by joint, and "" for time
    short_names: Mapping[str, str] = field(default_factory=dict)  # of the joints

    def dimension_along(self, joint: str, is_speed: bool = False) -> Dimension:
        """Of the time, for no joint."""
        if is_speed:
            return units.ANGULAR_SPEED if self.joints.get(joint, True) else units.SPEED
        return (units.ANGLE if self.joints.get(joint, True) else units.LENGTH) if joint else units.TIME


class UnitChoice(Choice):
    """Says what the numbers beside it are in. Choosing another converts nothing."""

    def __init__(self, dimension: Dimension, changed: Notify) -> None:
        super().__init__()
        self.dimension = dimension
        self.addItems(offered_units(dimension))
        self.currentIndexChanged.connect(lambda *_: changed())

    def set_dimension(self, dimension: Dimension) -> None:
        if dimension is not self.dimension:
            self.dimension = dimension
            self.clear()
            self.addItems(offered_units(dimension))

    def choose(self, unit: object) -> None:
        """Raises `InputError` for a unit of something else."""
        size = units.unit_factor(unit, self.dimension, tr("The curve"))
        same = [row for row in range(self.count()) if abs(self.size_of(row) / size - 1) < 1e-12]
        if not same:
            self.addItem(str(unit))
        self.setCurrentIndex(same[0] if same else self.count() - 1)

    def size_of(self, row: int | None = None) -> float:
        """In SI."""
        return units.unit_factor(self.currentText() if row is None else self.itemText(row), self.dimension, "")


class Page(QtWidgets.QWidget):  # type: ignore[misc]
    def __init__(self, setting: Setting, changed: Notify) -> None:
        super().__init__()
        self.setting, self.changed = setting, changed
        self.rows = QtWidgets.QVBoxLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.unit = UnitChoice(setting.dimension, changed)

    def load(self, entry: Entry) -> None:
        """Raises `InputError` for what it cannot show."""
        raise NotImplementedError

    def keys(self) -> dict[str, Any]:
        """As a mechanism file has them, but for the joint. Raises `InputError` for what cannot be read."""
        raise NotImplementedError

    def set_joint(self, joint: str) -> None:
        """The one whose position the curve is against. Empty for the time."""


class FormulaPage(Page):
    def __init__(self, setting: Setting, changed: Notify) -> None:
        super().__init__(setting, changed)
        self.text, self._hint = QtWidgets.QLineEdit(), plain_label()
        self.text.textChanged.connect(lambda *_: changed())
        self.rows.addWidget(side_by_side(self.text, self.unit))
        self.rows.addWidget(self._hint)
        self.set_joint("")

    def set_joint(self, joint: str) -> None:
        self.text.setPlaceholderText("50 + 20*sin(position)" if joint else "30*(1 - cos(2*pi*time))")
        unit = tr("radians") if self.setting.joints.get(joint, True) else tr("metres")
        rate = "rad/s" if self.setting.joints.get(joint, True) else "m/s"
        position = tr(", 'position' in {} from the modelled pose, and 'velocity' in {}").format(unit, rate)
        position = position if joint else ""
        if joint == OWN_LENGTH:
            self.text.setPlaceholderText("-1000 + 500*position")
            position = tr(", and 'position' for its length in metres")
        self._hint.setText(tr("Use 'time' in seconds{}. sin and cos take radians.").format(position))

    def load(self, entry: Entry) -> None:
        entry.allow("formula", "unit", "of")
        self.text.setText(str(entry["formula"]))
        self.unit.choose(entry["unit"])

    def keys(self) -> dict[str, Any]:
        return {"formula": self.text.text(), "unit": self.unit.currentText()}
