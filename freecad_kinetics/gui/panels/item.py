"""The panel of a driver, a load, friction or link properties: what it is attached to, and its values."""

import contextlib
from functools import partial
from typing import Any, ClassVar

from PySide import QtWidgets

from ... import cad
from ...cad.interface import (
    Model,
    Reading,
    Reference,
    as_parameter,
    attachments,
    create,
    declared,
    is_assembly,
    keyword_of,
    read,
    reference,
    suggest_drivers,
    understand,
)
from ...core.errors import InputError
from .. import console as scripting
from ..common import complain, tr
from ..fields.form import Form
from ..fields.widgets import Choice
from ..view.picking import SelectionWatcher, highlight, place_text, selected_joint, selected_places
from .panel import EditingPanel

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


def _field_names(item: Any) -> list[str]:
    """The values that most users set come first."""
    names = [
        name
        for name, prop in declared(item).items()
        if not prop.flags and name.rstrip("2") not in ("Reference", "Element", "Link")
    ]
    return sorted(names, key=lambda name: (name.startswith(("Offset", "Title")), name.startswith(("Curve", "OneWay"))))


class ItemPanel(EditingPanel):
    required: ClassVar[dict[str, Any]] = {}  # arguments that the item's function needs, even if left alone

    def __init__(self, analysis: Any, kind: str, title: str, item: Any = None) -> None:
        super().__init__(analysis.Document, analysis, title, kind)
        self.kind, self.item, self.is_new = kind, item, item is None
        self.picked: dict[str, Any] = {}
        self.buttons: dict[str, Any] = {}
        self.joints = Choice()
        self._joint_is_chosen = self.is_new
        self._picks = QtWidgets.QFormLayout()
        self.layout.addLayout(self._picks)
        self._reading: Reading | None = None
        suggested: list[str] = []
        with contextlib.suppress(InputError):
            self._reading, suggested = read(analysis)
            if kind == "Driver" and item is None:
                suggested = [text for one in suggest_drivers(understand(analysis))[:1] for text in one.choices]
        with self.trial():
            subject = self.subject()
            self._places = [key for key in attachments(subject) if key != "joint"]
            self._has_joint = "joint" in attachments(subject)
            self._rotary = getattr(subject, "Rotary", True)
            if self.is_new:
                cad.edit(subject, **starting_values(kind, self._rotary))
            self.values = Form(
                subject, _field_names(subject), self.refresh_soon, starting_values(kind, not self._rotary)
            )
        self._add_place_buttons()
        if self._has_joint:
            self._add_joint_list(suggested if kind == "Driver" else [])
        self.layout.addWidget(self.values.widget)
        self._watcher = SelectionWatcher(self._selection_changed)
        self.refresh()

    def subject(self) -> Any:
        """Within a trial, the object to try the edits on."""
        return create(self.document, self.kind, self.analysis) if self.is_new else self.item

    def needed_objects(self) -> list[Any]:
        return [self.analysis, self.item]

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
                self.picked[key] = chosen[index]
        self._arm(self._missing_place())

    def _missing_place(self) -> str:
        return next((key for key in self._places if self.is_new and key not in self.picked), "")

    def _arm(self, armed: str, *_: Any) -> None:
        for (key, button), suffix in zip(self.buttons.items(), ("", "2"), strict=False):
            saved = Reference() if self.is_new else reference(self.item, suffix)
            place = self.picked.get(key) or (saved.target and (saved.target, saved.subname or saved.name))
            button.setChecked(key == armed)
            button.setText(
                tr("Click in the 3D view…") if key == armed or not place else place_text(place).replace("&", "&&")
            )

    def _name_of_saved_joint(self) -> str:
        """As it is called now. Empty if it is gone, since another may have taken its name."""
        saved = reference(self.item)
        if saved.target is None:
            return ""
        in_assembly = is_assembly(self.analysis.Source)
        if in_assembly and not saved.key:  # with a key, it is one of several that FreeCAD's joint is read as
            return str(saved.target.Label)
        try:
            if not in_assembly and (parameter := as_parameter(saved)):
                return parameter.text
            return saved.name if self._reading is None else self._reading.joint(saved, "").joint.name
        except InputError:
            return ""

    def _add_joint_list(self, suggested: list[str]) -> None:
        source = self.analysis.Source
        names = [one.joint.name for one in self._reading.joints] if self._reading else []
        if self._reading is None and is_assembly(source):
            names = [obj.Label for obj in source.OutListRecursive if hasattr(obj, "JointType")]
        if self.is_new:
            selected = self._reading and selected_joint(source, self._reading)
            present = selected or next(iter([*suggested, *names]), "")
        else:
            present = self._name_of_saved_joint()
        self.joints.addItems(list(dict.fromkeys(filter(None, [*suggested, *names, present]))))
        self.joints.setEditable(self.kind == "Driver" and not is_assembly(source))
        self.joints.setToolTip(tr("A joint; for a sketch's driver, also a constraint, a variable or a cell"))
        self.joints.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.joints.setCurrentIndex(self.joints.findText(present))
        self.joints.currentIndexChanged.connect(self._joint_chosen)
        self.joints.activated.connect(self._joint_touched)  # the same joint too, which may have become a slider
        self.joints.editTextChanged.connect(self._joint_touched)
        self._picks.addRow(tr("Joint"), self.joints)

    def _joint_touched(self, *_: Any) -> None:
        self._joint_is_chosen = True
        self.refresh_soon()

    def _joint_chosen(self, *_: Any) -> None:
        name, self._joint_is_chosen = self.joints.currentText(), True
        self.refresh()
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
            self.picked[armed] = places[-1]
            self._arm(self._missing_place())
            self.refresh_soon()
        elif self._has_joint and self._reading is not None and (joint := selected_joint(source, self._reading)):
            self.joints.setCurrentIndex(self.joints.findText(joint))

    def _attachments(self) -> dict[str, Any]:
        if self._has_joint and self._joint_is_chosen:
            return {"joint": self.joints.currentText()}
        return dict(self.picked)

    def _values(self) -> dict[str, Any]:
        starting = starting_values(self.kind, self._rotary) if self.is_new else {}
        return starting | self.values.changes()

    def keywords(self) -> dict[str, Any]:
        return self._attachments() | self._values()

    def _try(self, subject: Any) -> Model:
        if self._missing_place():
            raise InputError(tr("Click the place in the 3D view: a vertex, an edge or a face."))
        cad.edit(subject, **self._attachments())
        self._rotary = getattr(subject, "Rotary", True)
        self.values.set_rotary(self._rotary)
        cad.edit(subject, **self._values())
        return understand(self.analysis)

    def show_outcome(self, item: Any, model: Model) -> None:
        self.preview(self.analysis, model)

    def refresh(self) -> None:
        try:
            with self.trial():
                subject = self.subject()
                self.show_outcome(subject, self._try(subject))
        except InputError as error:
            self.overlay.clear()
            self.say(error.finding.text, problem=not self._missing_place())
        else:
            self.say("")

    def close(self) -> None:
        self._watcher.close()
        super().close()

    def _require_sound(self) -> None:
        with self.trial():
            subject = self.subject()
            try:
                self._try(subject)
            except InputError as error:
                # A fault elsewhere in the analysis must not keep the user from finishing this item.
                if error.culprit in (None, subject) or self._reading is None:
                    raise

    def accept(self) -> bool:
        try:
            self._require_sound()
            keywords = self.keywords()
            with scripting.undo_step(self.title):
                if self.is_new:
                    function = f"cad.add_{keyword_of(self.kind)}"
                    self.item = scripting.call(function, self.analysis, keep_as="item", **self.required | keywords)
                elif keywords:
                    scripting.call("cad.edit", self.item, **keywords)
                self.close()  # only now, so that a refusal leaves the fields as they were typed
                problem = self.finish()
        except InputError as error:
            self.say(error.finding.text)
            return False
        if problem is not None:
            complain(problem)
        return True

    def finish(self) -> InputError | None:
        """Returns why the run failed, if it did."""
        if self.analysis.AutoUpdate:
            return scripting.run(self.analysis)
        scripting.check(self.analysis)
        return None
