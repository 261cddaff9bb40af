"""The panel of a driver, a load, friction or link properties: what it is attached to, and its values."""

import contextlib
from functools import partial
from typing import ClassVar

from PySide import QtWidgets

from ... import cad
from ...cad.interface import (
    MM,
    Analysis,
    DocumentObject,
    KineticsObject,
    Model,
    Reading,
    Resolver,
    as_parameter,
    attachments,
    bore_of,
    create,
    declared,
    is_assembly,
    is_driver,
    is_joint,
    is_sketch,
    keyword_of,
    known_findings,
    radius_of_items,
    read,
    reference,
    suggest_drivers,
    understand,
)
from ...core.errors import InputError
from ...core.findings import Finding
from ...core.model.joints import Joint, Pin, Slider
from ...presentation.names import with_short_names
from .. import console as scripting
from ..common import require_source, tr
from ..curves.editor import CurveEditor
from ..fields.form import Form
from ..fields.starting_values import starting_values
from ..fields.widgets import Choice, Field
from ..notices import DOUBT, PROBLEM, FindingList, Offer
from ..progress import UNASKED, cancellable
from ..view.picking import Place, SelectionWatcher, highlight, place_text, selected_joint, selected_places
from .analysis import mender_of
from .item_fields import curve_dimension, last_result, model_fields, values_in_use
from .panel import EditingPanel


def _field_names(item: KineticsObject) -> list[str]:
    """The values that most users set come first."""
    names = [
        name
        for name, prop in declared(item).items()
        if not prop.flags and not name.startswith(("Reference", "Element")) and name not in ("CurveSheet", "Reversed")
    ]
    ranks = {"Angle": 0, "FollowsLink": 0, "Curve": 1, "OneWay": 3, "OneWayJoint": 3}
    ranks |= dict.fromkeys(("Offset", "Link", "Offset2", "Link2", "Title", "Suppressed"), 4)
    if is_driver(item):  # its motion, and then where its effort acts
        ranks |= {"Direction": 0, "By": 3, "Angle": 3, "FollowsLink": 3, "OffsetHandle": 4, "LinkHandle": 4}
    return sorted(names, key=lambda name: ranks.get(name, 2))


def _findings_about(item: KineticsObject, model: Model, findings: list[Finding]) -> list[Finding]:
    """A finding calls it by its label, by its name in the results, or by that of a driver that it makes."""
    names = {item.Label, getattr(item, "Title", "") or item.Label, *model.drivers_made.get(item.Name, ())}
    return [finding for finding in findings if names.intersection(finding.about)]


class ItemPanel(EditingPanel):
    required: ClassVar[dict[str, object]] = {}  # arguments that the item's function needs, even if left alone
    needs_result: ClassVar[bool] = False  # for its lists, even if that takes a run
    unlisted: ClassVar[tuple[str, ...]] = ()  # kinds of finding that the panel shows in a place of its own
    analysis: Analysis

    def __init__(self, analysis: Analysis, kind: str, title: str, item: KineticsObject | None = None) -> None:
        self.source = require_source(analysis)
        super().__init__(analysis.Document, analysis, title, kind)
        self.kind, self.item, self.is_new = kind, item, item is None
        self.picked: dict[str, Place] = {}
        self.buttons: dict[str, QtWidgets.QPushButton] = {}
        self.joints, self.warnings = Choice(), FindingList(self.offer)
        self._mender = mender_of(analysis)
        self._joint_is_chosen = self.is_new
        self.picks = QtWidgets.QFormLayout()
        self.layout.addLayout(self.picks)
        self._reading: Reading | None = None
        self._filled_in_from: Joint | None = None
        suggested, self.last_result = self._read(), last_result(analysis, self.needs_result)
        with self.trial():
            subject = self.subject()
            self._places = [key for key in attachments(subject) if key != "joint"]
            self._has_joint = "joint" in attachments(subject)
            self._rotary = getattr(subject, "Rotary", True)
            if self.is_new:
                cad.edit(subject, **starting_values(kind, self._rotary))
            own, for_other_joint = self.own_fields(subject), starting_values(kind, not self._rotary)
            self.values = Form(subject, self.field_names(subject), self._field_changed, for_other_joint, own)
        self.curve = editor if isinstance(editor := own.get("Curve"), CurveEditor) else None
        self._add_place_buttons()
        if self._has_joint:
            self._add_joint_list(suggested)
        self.add_choices()
        # Messages go below the fields, which then stay where they are.
        for widget in (self.values.widget, self.notice, self.last_failure, self.warnings):
            self.layout.addWidget(widget)
        self._show_needed_fields()
        self._watcher = SelectionWatcher(self._selection_changed)
        self.refresh()

    def field_names(self, subject: KineticsObject) -> list[str]:
        return _field_names(subject)

    def own_fields(self, subject: KineticsObject) -> dict[str, Field]:
        return model_fields(subject, self._reading, self.last_result, self._field_changed)

    def add_choices(self) -> None:
        """More rows for `picks`."""

    def _field_changed(self) -> None:
        if hasattr(self, "values"):  # not while the form is being made
            self._show_needed_fields()
            self.refresh_soon()

    def _show_needed_fields(self) -> None:
        fields = self.values.fields
        for name in ("Magnitude", "Speed", "Acceleration"):
            if self.curve is not None and name in fields:
                self.values.show_field(name, self.curve.is_constant)
        is_new_strut = self.is_new and self.curve is not None and self.curve.is_of_own_length
        if is_new_strut and not fields["Stiffness"].is_changed():  # its table is all of its force
            fields["Stiffness"].fill_in(0.0)
        if "OneWay" in fields:
            self.values.show_field("OneWayJoint", fields["OneWay"].value() != "both")
        for name in ("Link", "Link2"):  # only in a sketch do several links meet at what is picked
            if name in fields:
                self.values.show_field(name, is_sketch(self.source) or bool(fields[name].value()))

    def _read(self) -> list[str]:
        """Read the model, if that can be done. For a driver, returns what it could best drive."""
        drivable: list[str] = []
        with contextlib.suppress(InputError), cancellable(tr("Reading the model…"), UNASKED):
            self._reading, drivable = read(self.analysis)
            if self.kind == "Driver" and self.is_new:
                suggestions = suggest_drivers(understand(self.analysis))
                drivable = list(suggestions[0].choices) if suggestions else []
                resting = (finding for finding in self._reading.findings if finding.kind == "second_mechanism")
                drivable += [finding.remedies[0].subject for finding in resting]
        return drivable if self.kind == "Driver" else []

    def subject(self) -> KineticsObject:
        """Within a trial, the object to try the edits on."""
        return create(self.document, self.kind, self.analysis) if self.item is None else self.item

    def needed_objects(self) -> list[DocumentObject | None]:
        return [self.analysis, self.item]

    def offer(self, finding: Finding) -> Offer | None:
        """None that opens another panel, which would lose what was typed in this one."""
        return self._mender.offer(finding, with_proposals=False)

    def take_in_mending(self) -> None:
        self._read()
        self.refresh()

    def _add_place_buttons(self) -> None:
        chosen = selected_places(self.source) if self.is_new else []
        labels = {"at": tr("At"), "link": tr("Link"), "start": tr("From"), "end": tr("To")}
        labels |= {"part": tr("Part"), "first": tr("First"), "second": tr("Second")}
        labels |= {"cam": tr("Cam"), "follower": tr("Follower")}
        for index, key in enumerate(self._places):
            button = self.buttons[key] = QtWidgets.QPushButton()
            button.setCheckable(True)
            button.setToolTip(tr("Press, and then click a vertex, an edge or a face in the 3D view"))
            button.clicked.connect(partial(self._arm, key))
            self.picks.addRow(labels[key], button)
            if index < len(chosen):
                self.picked[key] = chosen[index]
        self._arm(self._missing_place())

    def _missing_place(self) -> str:
        return next((key for key in self._places if self.is_new and key not in self.picked), "")

    def _place(self, key: str, suffix: str) -> Place | None:
        if key in self.picked or self.item is None:
            return self.picked.get(key)
        saved = reference(self.item, suffix)
        return None if saved.target is None else (saved.target, saved.subname or saved.name)

    def _arm(self, armed: str, *_: object) -> None:
        for (key, button), suffix in zip(self.buttons.items(), ("", "2"), strict=False):
            place = self._place(key, suffix)
            button.setChecked(key == armed)
            if key == armed or place is None:
                button.setText(tr("Click in the 3D view…"))
            else:
                button.setText(place_text(place).replace("&", "&&"))

    def _name_of_saved_joint(self, item: KineticsObject) -> str:
        """As it is called now. Empty if it is gone, since another may have taken its name."""
        saved = reference(item)
        if saved.target is None and not saved.key:
            return ""
        in_assembly = is_assembly(self.source)
        if (
            saved.target is not None and in_assembly and not saved.key
        ):  # with a key, it is one of several that FreeCAD's joint is read as
            return str(saved.target.Label)
        try:
            if not is_joint(saved.target) and (parameter := as_parameter(saved)):
                return parameter.text
            return saved.name if self._reading is None else self._reading.joint(saved, "").joint.name
        except InputError:
            return ""

    def _add_joint_list(self, suggested: list[str]) -> None:
        source = self.source
        names = [read.joint.name for read in self._reading.listed_joints()] if self._reading else []
        if self._reading is None and is_assembly(source):
            names = [obj.Label for obj in source.OutListRecursive if is_joint(obj)]
        if self.item is None:
            selected = selected_joint(source, self._reading) if self._reading else None
            present = selected or next(iter([*suggested, *names]), "")
        else:
            present = self._name_of_saved_joint(self.item)
        self.joints.addItems(list(dict.fromkeys(map(self._short_name, filter(None, [*suggested, *names, present])))))
        self.joints.setEditable(self.kind == "Driver" and not is_assembly(source))
        self.joints.setToolTip(tr("A joint; for a sketch's driver, also a constraint, a variable or a cell"))
        self.joints.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.joints.setCurrentIndex(self.joints.findText(self._short_name(present)))
        self.joints.currentIndexChanged.connect(self._joint_chosen)
        self.joints.activated.connect(self._joint_touched)  # the same joint too, which may have become a slider
        self.joints.editTextChanged.connect(self._joint_touched)
        self.picks.addRow(tr("Joint"), self.joints)

    def _short_name(self, name: str) -> str:
        return name if self._reading is None else self._reading.short_name(name)

    def _chosen_joint(self) -> str:
        shown = str(self.joints.currentText())
        return shown if self._reading is None else self._reading.full_name(shown)

    def _joint_touched(self, *_: object) -> None:
        self._joint_is_chosen = True
        self.refresh_soon()

    def _joint_chosen(self, *_: object) -> None:
        name, self._joint_is_chosen = self._chosen_joint(), True
        self.refresh()
        self._watcher.close()
        joints = self._reading.joints if self._reading else []
        highlight(member for read in joints if read.joint.name == name for member in read.members)
        self._watcher = SelectionWatcher(self._selection_changed)

    def _selection_changed(self) -> None:
        source = self.source
        armed = next((key for key, button in self.buttons.items() if button.isChecked()), None)
        if armed is not None and (places := selected_places(source)):
            self.picked[armed] = places[-1]
            self._arm(self._missing_place())
            self.refresh_soon()
        elif self._has_joint and self._reading is not None and (joint := selected_joint(source, self._reading)):
            self.joints.setCurrentIndex(self.joints.findText(self._short_name(joint)))

    def _attachments(self) -> dict[str, object]:
        if self._has_joint and self._joint_is_chosen:
            return {"joint": self._chosen_joint()}
        return dict(self.picked)

    def _values(self) -> dict[str, object]:
        starting = starting_values(self.kind, self._rotary) if self.is_new else {}
        return {**starting, **self.values.changes()}

    def keywords(self) -> dict[str, object]:
        return self._attachments() | self._values()

    def _fill(self, subject: KineticsObject) -> None:
        if self._missing_place():
            raise InputError(tr("Click the place in the 3D view: a vertex, an edge or a face."))
        cad.edit(subject, **self._attachments())
        self._rotary = getattr(subject, "Rotary", True)
        self.values.set_rotary(self._rotary)
        if self.curve is not None:
            self.curve.set_dimension(curve_dimension(subject))
        cad.edit(subject, **self._values())

    def _try(self, subject: KineticsObject) -> Model:
        self._fill(subject)
        return understand(self.analysis)

    def show_outcome(self, item: KineticsObject, model: Model) -> None:
        for name, value in values_in_use(item, model).items():
            self.values.fields[name].show_in_use(value)
        self.preview(self.analysis, model)

    def _show_sizes_of_joint(self) -> None:
        """Friction acts at a pin's radius, or at the ends of a slider's length."""
        joint = self._start_from_chosen_joint()
        for name, kind in (("Radius", Pin), ("Length", Slider), ("Middle", Slider)):
            self.values.show_field(name, joint is None or isinstance(joint, kind))

    def _start_from_chosen_joint(self) -> Joint | None:
        joints = {read.joint.name: read.joint for read in self._reading.joints} if self._reading else {}
        joint = joints.get(self._chosen_joint())
        if self.is_new and joint is not None and joint != self._filled_in_from:
            self._filled_in_from = joint
            self._start_from(joint)
        return joint

    def _given_radius(self, pin: Pin) -> float:
        """By another item, or else by an imported file. Zero if by neither."""
        assert self._reading is not None
        with contextlib.suppress(InputError):
            return radius_of_items(self.analysis, Resolver(self.document, self._reading), pin.name) or pin.radius
        return pin.radius

    def _start_from(self, joint: Joint) -> None:
        """An imported joint may have friction already, which this item will replace."""
        if self.kind == "Stop":
            if joint.restitution:
                self.values.fields["Restitution"].fill_in(joint.restitution)
            return
        if isinstance(joint, Pin) and self._reading:
            if radius := self._given_radius(joint):
                self.values.fields["Radius"].fill_in(radius)
            elif bore := bore_of(self._reading, joint):
                self.values.fields["Radius"].fill_in(bore.radius * MM)
        for name, key in (("Coefficient", "friction"), ("Length", "length")):
            if value := getattr(joint, key, None):
                self.values.fields[name].fill_in(value)

    def refresh(self) -> None:
        if self.kind == "Friction":
            self._show_sizes_of_joint()
        elif self.kind == "Stop":
            self._start_from_chosen_joint()
        problem, own_findings = None, []
        try:
            with self.trial():
                subject = self.subject()
                model = self._try(subject)
                self.show_outcome(subject, model)
                problem, findings = self.try_motion(self.analysis, model)
                own_findings = _findings_about(subject, model, [*known_findings(self.analysis, model), *findings])
                own_findings = [with_short_names(model.mechanism, finding) for finding in own_findings]
        except InputError as error:
            self.overlay.clear()
            problem = error.finding
        self.report(problem, DOUBT if self._missing_place() else PROBLEM)
        self.warnings.list_findings([each for each in own_findings if each.kind not in self.unlisted])
        if self.curve is not None:
            self.curve.draw()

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
                    self.item = scripting.add_item(function, self.analysis, **self.required | keywords)
                elif keywords:
                    scripting.call("cad.edit", self.item, **keywords)
                self.close()  # only now, so that a refusal leaves the fields as they were typed
                problem = self.finish()
        except InputError as error:
            self.report(error.finding)
            self.scroll_to(self.notice)
            return False
        if problem is not None:
            self._mender.complain(problem)
        return True

    def finish(self) -> InputError | None:
        """Returns why the run failed, if it did."""
        return scripting.bring_up_to_date(self.analysis)
