"""The panel of a cam and its follower, or of a Geneva drive."""

import contextlib
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide import QtWidgets

from .... import cad
from ....cad.interface import (
    KineticsObject,
    Model,
    is_cam,
    misplaced_drivers,
    pick_place,
    surface_of,
    surplus_guess,
    understand,
)
from ....core.errors import InputError
from ....core.findings import turning
from ....core.model.cams.cam import Cam
from ....core.model.joints import Pin, Slider
from ....core.touching.surface import CamSurface
from ....formats.cam_table import write_cam_csv
from ... import console as scripting
from ...common import ask_for_file, plain_label, tr
from ...fields.widgets import ChoiceField, Field, side_by_side
from ..item import ItemPanel
from .profile import ProfileField

_OF_A_CAM = ("Profile", "Radius", "Width", "Friction", "Groove")


class CamPanel(ItemPanel):
    unlisted = ("from_shapes",)

    def field_names(self, _subject: KineticsObject) -> list[str]:
        return ["Kind", *_OF_A_CAM, "Slots", "Inside", "Title"]

    def own_fields(self, subject: KineticsObject) -> dict[str, Field]:
        assert is_cam(subject)
        kinds = [(tr("a cam"), "cam"), (tr("a Geneva drive"), "geneva")]
        self.profile = ProfileField(subject, self._reading, self._field_changed)
        self._driving: list[str] = []  # what OK does to the drivers
        self._proposed_for: dict[str, object] = {}
        return {"Kind": ChoiceField(kinds, subject.Kind, self._field_changed), "Profile": self.profile}

    def add_choices(self) -> None:
        self.values.move_field("Kind", self.picks, tr("It is"))
        self.remark = plain_label()
        self.picks.addRow(self.remark)
        self.write_sketch, self.write_csv = (
            QtWidgets.QPushButton(text) for text in (tr("Write sketch"), tr("Write CSV…"))
        )
        self.write_sketch.setToolTip(tr("As OK, and draw the cam's surface as a sketch that is ready to pad"))
        self.write_csv.setToolTip(tr("Write the points of the cam's surface, with its lift"))
        for button, write in ((self.write_sketch, self._write_sketch), (self.write_csv, self._write_csv)):
            button.setAutoDefault(False)
            button.clicked.connect(lambda *_, write=write: write())
        self._making, self._writes_sketch = side_by_side(self.write_sketch, self.write_csv), False
        self.picks.addRow(self._making)

    def _surface(self) -> CamSurface | None:
        """As the fields have it now. If there is none, the panel says why."""
        try:
            with self.trial():
                subject = self.subject()
                return surface_of(self._try(subject), subject.Label)
        except InputError as error:
            self.report(error.finding)
            self.scroll_to(self.notice)
            return None

    def _write_sketch(self) -> None:
        if self._surface() is not None:
            self._writes_sketch = True
            self.accept()
            self._writes_sketch = False

    def _write_csv(self) -> None:
        if (surface := self._surface()) is None:
            return
        if path := ask_for_file(tr("Write the cam's points"), "CSV (*.csv)", f"{self.document.Name}-cam.csv"):
            try:
                write_cam_csv(surface, path)
            except InputError as error:
                self.report(error.finding)

    def _mend_guesses(self, model: Model, edit: Callable[..., object], delete: Callable[[str], object]) -> bool:
        """The drivers that were proposed before there was a cam. Returns whether any has changed."""
        self._driving = []
        if held := surplus_guess(self.analysis, model.mechanism):
            self._driving.append(tr("'{}' only held a joint still, and is deleted.").format(held.Label))
            delete(held.Name)
            model = understand(self.analysis, with_cases=False)
        for item, _, pin in list(misplaced_drivers(self.analysis, model.reading, model.mechanism)):
            if item.IsGuess:
                self._driving.append(tr("'{}' moves to the cam's joint, '{}'.").format(item.Label, pin))
                edit(item, **turning(pin))
                if self.analysis.Travel.Value:
                    edit(self.analysis, travel=0)
        return bool(self._driving)

    def _try(self, subject: KineticsObject) -> Model:
        self._driving = []
        model = super()._try(subject)
        is_changed = self.is_new and self._mend_guesses(model, cad.edit, self.document.removeObject)
        return understand(self.analysis) if is_changed else model

    def finish(self) -> InputError | None:
        if self._driving:
            edit, delete = partial(scripting.call, "cad.edit"), partial(scripting.delete, self.document)
            self._mend_guesses(understand(self.analysis, with_cases=False), edit, delete)
        if self._writes_sketch:
            scripting.call("cad.write_cam_sketch", self.analysis, self.item)
            self.document.recompute()
        return super().finish()

    @property
    def _is_geneva(self) -> bool:
        return self.values.fields["Kind"].value() == "geneva"

    def _show_needed_fields(self) -> None:
        for name in _OF_A_CAM:
            self.values.show_field(name, not self._is_geneva)
        self.values.show_field("Slots", self._is_geneva)
        self._making.setHidden(self._is_geneva)
        assert self.profile.details is not None
        self.profile.details.setHidden(self._is_geneva)
        titles = (tr("Crank's pin"), tr("Wheel")) if self._is_geneva else (tr("Cam"), tr("Follower"))
        for button, title in zip(self.buttons.values(), titles, strict=False):
            self.picks.labelForField(button).setText(title)

    def _propose_joints(self) -> None:
        """Those that hold the two picked links, which a lift is most often between."""
        if self._reading is None or self._missing_place() or self.picked == self._proposed_for:
            return
        self._proposed_for, names = dict(self.picked), []
        for key in self._places:
            link = None
            with contextlib.suppress(InputError, KeyError):
                link = self._reading.locate(pick_place(self.source, self.picked[key]), np.zeros(3)).link
            joints = (read.joint for read in self._reading.joints if isinstance(read.joint, Pin | Slider))
            names.append(next((joint.name for joint in joints if link in joint.links), None))
        self.profile.propose_joints(*names)

    def refresh(self) -> None:
        self._propose_joints()
        self.remark.setText("")
        super().refresh()

    def show_outcome(self, item: KineticsObject, model: Model) -> None:
        super().show_outcome(item, model)
        read = next(read for read in model.reading.joints if read.key.startswith("cam ") and item.Label in read.aliases)
        taken = tr("Taken as {}.").format(read.evidence.removeprefix("given: "))
        self.remark.setText(" ".join([taken, *self._driving]))
        if isinstance(read.joint, Cam):
            self.values.fields["Radius"].show_in_use(read.joint.radius)
            self.values.fields["Width"].show_in_use(read.joint.width)
