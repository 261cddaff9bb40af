"""The panel of a driver, a load, friction or link properties: what it is attached to, and its values."""

import contextlib
from functools import partial
from typing import Any, ClassVar

from PySide import QtWidgets

from ..cad import _api as api
from ..cad._model import Model, read, understand
from ..cad._objects import create
from ..cad._properties import declared
from ..cad._reading import Reading
from ..cad._references import as_parameter, is_assembly, reference
from ..cad._suggesting import suggest_drivers
from ..core._errors import InputError
from . import _scripting as scripting
from ._common import stop_for_good, tr
from ._fields import Form
from ._panel import EditingPanel
from ._picking import SelectionWatcher, highlight, place_text, selected_joint, selected_places

# What a new item starts with, so that its preview shows something. Pairs are for a rotary joint and a linear one.
_STARTING_VALUES: dict[str, dict[str, Any]] = {
    "Driver": {"speed": ("60 rpm", "10 mm/s")},
    "Force": {"magnitude": "10 N"},
    "Torque": {"magnitude": "1 N*m"},
    "Resistance": {"magnitude": ("1 N*m", "10 N")},
    "Spring": {"stiffness": "1 N/mm"},
    "TorsionSpring": {"stiffness": "1 N*m/rad"},
    "Friction": {"radius": "5 mm"},
}


def starting_values(kind: str, rotary: bool) -> dict[str, Any]:
    return {
        key: value[not rotary] if isinstance(value, tuple) else value
        for key, value in _STARTING_VALUES.get(kind, {}).items()
    }


class ItemPanel(EditingPanel):
    required: ClassVar[dict[str, Any]] = {}  # arguments that the item's function needs, even if left alone

    def __init__(self, analysis: Any, kind: str, title: str, item: Any = None) -> None:
        super().__init__(analysis, title, kind)
        self.kind, self.is_new = kind, item is None
        self.attached: dict[str, Any] = {}
        self.buttons: dict[str, Any] = {}
        self.joints = QtWidgets.QComboBox()
        self._picks = QtWidgets.QFormLayout()
        self.layout.addLayout(self._picks)
        self._form_place = self.layout.count()
        self.values: Form | None = None
        self._reading: Reading | None = None
        suggested: list[str] = []
        with contextlib.suppress(InputError):
            self._reading, suggested = read(analysis)
            if kind == "Driver" and item is None:
                suggested = [text for one in suggest_drivers(understand(analysis))[:1] for text in one.choices]
        scripting.begin(title)
        self.item = item or create(self.document, kind, analysis)
        self._places = [key for key in api.attachments(self.item) if key != "joint"]
        self._add_place_buttons()
        if "joint" in api.attachments(self.item):
            self._add_joint_list(suggested if kind == "Driver" else [])
        self._watcher = SelectionWatcher(self._selection_changed)
        self._rebuild_form()

    def _add_place_buttons(self) -> None:
        chosen = selected_places(self.analysis.Source) if self.is_new else []
        labels = {"at": tr("At"), "link": tr("Link"), "start": tr("From"), "end": tr("To")}
        for index, key in enumerate(self._places):
            button = self.buttons[key] = QtWidgets.QPushButton()
            button.setCheckable(True)
            button.setToolTip(tr("Press, and then click a vertex, an edge or a face in the 3D view"))
            button.clicked.connect(partial(self._arm, key))
            self._picks.addRow(labels[key], button)
            if index < len(chosen):
                self.attached[key] = chosen[index]
        self._arm(next((key for key in self._places if self.is_new and key not in self.attached), ""))

    def _arm(self, armed: str, *_: Any) -> None:
        for index, (key, button) in enumerate(self.buttons.items()):
            saved = reference(self.item, "2" * index)
            place = self.attached.get(key) or (saved.target and (saved.target, saved.subname or saved.name))
            button.setChecked(key == armed)
            button.setText(
                tr("Click in the 3D view…") if key == armed or not place else place_text(place).replace("&", "&&")
            )

    def _add_joint_list(self, suggested: list[str]) -> None:
        source, saved = self.analysis.Source, reference(self.item)
        names = [one.joint.name for one in self._reading.joints] if self._reading else []
        if self._reading is None and is_assembly(source):
            names = [obj.Label for obj in source.OutListRecursive if hasattr(obj, "JointType")]
        present = None
        if self.is_new and self._reading is not None:
            present = selected_joint(source, self._reading)
        elif saved.target is not None:
            with contextlib.suppress(InputError):
                parameter = None if is_assembly(source) else as_parameter(saved)
                present = parameter.text if parameter else saved.name or saved.target.Label
        self.joints.addItems(list(dict.fromkeys([*suggested, *names, *filter(None, [present])])))
        self.joints.setEditable(self.kind == "Driver" and not is_assembly(source))
        self.joints.setToolTip(tr("A joint; for a sketch's driver, also a constraint, a variable or a cell"))
        self.joints.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.joints.setCurrentIndex(max(self.joints.findText(present or ""), 0))
        self.joints.currentIndexChanged.connect(self._joint_chosen)
        self._picks.addRow(tr("Joint"), self.joints)
        if self.is_new:
            self.attached["joint"] = self.joints.currentText()

    def _joint_chosen(self, *_: Any) -> None:
        self.attached["joint"] = name = self.joints.currentText()
        self._rebuild_form()
        self._watcher.close()
        highlight(
            member
            for one in (self._reading.joints if self._reading else ())
            if one.joint.name == name
            for member in one.members
        )
        self._watcher = SelectionWatcher(self._selection_changed)

    def _selection_changed(self) -> None:
        source = self.analysis.Source
        armed = next((key for key, button in self.buttons.items() if button.isChecked()), None)
        if armed is not None and (places := selected_places(source)):
            self.attached[armed] = places[-1]
            self._arm(next((key for key in self._places if self.is_new and key not in self.attached), ""))
            self.refresh_soon()
        elif not self._places and self._reading is not None and (joint := selected_joint(source, self._reading)):
            self.joints.setCurrentIndex(max(self.joints.findText(joint), 0))

    def _rebuild_form(self) -> None:
        """The units depend on whether the joint turns or slides."""
        was_rotary = getattr(self.item, "Rotary", True)
        with contextlib.suppress(InputError):
            api.edit(self.item, **self.attached)
        rotary = getattr(self.item, "Rotary", True)
        if self.values is None or rotary != was_rotary:
            self._starting = starting_values(self.kind, rotary) if self.is_new or rotary != was_rotary else {}
            api.edit(self.item, **self._starting)
            if self.values is not None:
                stop_for_good(self.values.widget)
            names = [
                name
                for name, one in declared(self.item).items()
                if not one.flags and name.rstrip("2") not in ("Reference", "Element", "Link")
            ]
            self.values = Form(
                self.item,
                sorted(
                    names,
                    key=lambda name: name.startswith(("Curve", "OneWay")) + 2 * name.startswith(("Offset", "Title")),
                ),
                self.refresh_soon,
            )
            self.layout.insertWidget(self._form_place, self.values.widget)
        self.refresh()

    def keywords(self) -> dict[str, Any]:
        assert self.values is not None
        if self.joints.isEditable() and self.joints.findText(self.joints.currentText()) < 0:
            self.attached["joint"] = self.joints.currentText()
        return self.attached | self._starting | self.values.changes()

    def _try(self) -> Model:
        if self.is_new and not set(self._places) <= set(self.attached):
            raise InputError(tr("Click the place in the 3D view: a vertex, an edge or a face."))
        api.edit(self.item, **self.keywords())
        return understand(self.analysis)

    def show_outcome(self, model: Model) -> None:
        self.preview(model)

    def refresh(self) -> None:
        try:
            self.show_outcome(self._try())
        except InputError as error:
            self.overlay.clear()
            self.notice.say(str(error), problem=set(self._places) <= set(self.attached) or not self.is_new)
        else:
            self.notice.say("")

    def close(self) -> None:
        self._watcher.close()
        super().close()

    def accept(self) -> bool:
        try:
            self._try()
        except InputError as error:
            # A fault elsewhere in the analysis must not keep the user from finishing this item.
            if error.__dict__.get("_culprit", self.item) is self.item or self._reading is None:
                self.notice.say(str(error))
                return False
        keywords = self.keywords()
        self.reject()  # which deletes the fields
        with scripting.undo_step(self.title):
            if self.is_new:
                self.item = scripting.call(
                    f"cad.add_{api.keyword_of(self.kind)}", self.analysis, keep_as="item", **self.required | keywords
                )
            else:
                scripting.call("cad.edit", self.item, **keywords)
            self.finish()
        return True

    def finish(self) -> None:
        if self.analysis.AutoUpdate:
            scripting.run(self.analysis)
        else:
            scripting.check(self.analysis)
