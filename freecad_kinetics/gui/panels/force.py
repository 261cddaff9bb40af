"""The panel of a force, whose direction can be picked too."""

import FreeCADGui
from PySide import QtWidgets

from ...cad.interface import is_force, reference
from ..common import tr
from ..fields.widgets import side_by_side
from ..view.picking import Place, place_text, selected_places
from .item import ItemPanel


class ForcePanel(ItemPanel):
    def add_choices(self) -> None:
        """With two things selected, the second gives the direction."""
        self._along: Place | None = None
        if is_force(self.item) and self.item.IsAlong and (saved := reference(self.item, "Along")).target is not None:
            self._along = saved.target, saved.subname or saved.name
        elif self.is_new:
            self._along = next(iter(selected_places(self.source)[1:]), None)
        self._is_repicked = self.is_new and self._along is not None
        self.direction, self.by_angle = QtWidgets.QPushButton(), QtWidgets.QPushButton(tr("Angle"))
        self.direction.setCheckable(True)
        self.direction.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.direction.setToolTip(tr("Press, and then click an edge to act along, or a face to push on"))
        self.by_angle.setToolTip(tr("Type the direction instead"))
        self.reverse = QtWidgets.QPushButton(tr("Reverse"))
        self.reverse.setCheckable(True)
        self.reverse.setChecked(is_force(self.item) and self.item.Reversed)
        for button in (self.direction, self.by_angle, self.reverse):
            button.setAutoDefault(False)
        self.picks.addRow(tr("Along"), self.direction)
        self.picks.addRow("", side_by_side(self.by_angle, self.reverse))
        self.direction.clicked.connect(self._arm_direction)
        self.by_angle.clicked.connect(lambda *_: self._take(None))
        self.reverse.toggled.connect(self.refresh_soon)
        self._show_direction()

    def _arm_direction(self, *_: object) -> None:
        FreeCADGui.Selection.clearSelection()  # a second click on a selected face would pick its whole part
        self._arm("")
        self._show_direction()

    def _show_direction(self) -> None:
        text = tr("Pick an edge or a face…") if self._along is None else place_text(self._along).replace("&", "&&")
        self.direction.setText(tr("Click in the 3D view…") if self.direction.isChecked() else text)
        self.by_angle.setEnabled(self._along is not None or (is_force(self.item) and self.item.IsAlong))
        self.values.show_field("Angle", self._along is None)

    def _take(self, along: Place | None) -> None:
        self._along, self._is_repicked = along, True
        self.direction.setChecked(False)
        self._arm(self._missing_place())
        self._show_direction()
        self.refresh_soon()

    def _selection_changed(self) -> None:
        is_placing = any(button.isChecked() for button in self.buttons.values())
        if self.direction.isChecked() and not is_placing and (places := selected_places(self.source)):
            self._take(places[-1])
        else:
            super()._selection_changed()

    def _values(self) -> dict[str, object]:
        values = super()._values()
        if self._along is not None:
            values.pop("angle", None)
        if self._is_repicked:
            values["along"] = self._along
        if self.reverse.isChecked() != (is_force(self.item) and self.item.Reversed):
            values["reversed"] = self.reverse.isChecked()
        return values
