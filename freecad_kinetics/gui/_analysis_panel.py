"""The analysis panel: what was understood of the model, a driver to start with, and the settings."""

from functools import partial
from typing import Any

from PySide import QtCore, QtGui, QtWidgets

from ..cad import _api as api
from ..cad._model import Model, understand
from ..cad._objects import items
from ..cad._properties import to_si
from ..cad._references import is_assembly
from ..cad._resolver import Resolver
from ..cad._running import solve
from ..cad._suggesting import Suggestion, suggest_drivers
from ..cad._viewing import face_results
from ..core._errors import InputError
from ..core._mobility import mobility
from ..core._sections import SIZES
from ..formats import _units as units
from ..formats._blocks import Value, cell_text
from ..formats._summary import freedom_text
from . import _scripting as scripting
from ._common import Notice, complain, icon, plain_label, preferences, select_culprits, stop_for_good, tr
from ._fields import Field, Form, quantity_field
from ._item_panel import starting_values
from ._panel import EditingPanel
from ._picking import highlight

_MEMBERS = QtCore.Qt.UserRole


class _DriverRow:
    """One freedom that has no driver yet."""

    def __init__(self, layout: Any, suggestion: Suggestion, moves: bool) -> None:
        self._rotary, self._moves = suggestion.choices, moves
        self.choice, self._holder = QtWidgets.QComboBox(), QtWidgets.QHBoxLayout()
        self.choice.addItems(list(suggestion.choices))
        self.choice.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.speed: Field | None = None
        layout.addRow(tr("Drive"), self.choice)
        layout.addRow(tr("at"), self._holder)
        self.choice.currentIndexChanged.connect(self._make_speed_field)
        self._make_speed_field()

    def _make_speed_field(self, *_: Any) -> None:
        rotary = self.rotary = self._rotary[self.choice.currentText()]
        dimension = units.ANGULAR_SPEED if rotary else units.SPEED
        if self.speed is not None:
            stop_for_good(self.speed.widget)
        self.speed = quantity_field(
            dimension, self._moves * to_si(starting_values("Driver", rotary)["speed"], dimension, ""), lambda *_: None
        )
        self._holder.addWidget(self.speed.widget)


def _preferred_settings() -> dict[str, Any]:
    saved = preferences()
    chosen = {
        "gravity": saved.GetString("Gravity", "-z"),
        "positions": saved.GetInt("Positions", 0),
        "auto_update": saved.GetBool("AutoUpdate", True),
    }
    return {key: value for (key, value), usual in zip(chosen.items(), ("-z", 0, True), strict=True) if value != usual}


class AnalysisPanel(EditingPanel):
    def __init__(self, chosen: Any, is_new: bool) -> None:
        """`chosen` is the source of a new analysis, or the analysis to edit."""
        scripting.begin(tr("Analysis"))
        self._settings = _preferred_settings() if is_new else {}
        super().__init__(api.new_analysis(chosen, **self._settings) if is_new else chosen, tr("Analysis"), "Analysis")
        self.is_new, self.source = is_new, self.analysis.Source
        self.model: Model | None = None
        self.summary, self.warnings, self.tree = plain_label(), Notice(), QtWidgets.QTreeWidget()
        self.drivers: list[_DriverRow] = []
        self._suggested: list[Suggestion] = []
        self._driver_box = QtWidgets.QWidget()
        self._masses: dict[str, tuple[Any, str]] = {}
        self._locked = {getattr(joint, "Label", joint) for joint in (*self.analysis.Locked, *self.analysis.Held)}
        self._members: list[Any] = []
        self.tree.setHeaderLabels([tr("Found"), ""])
        self.tree.setMinimumHeight(210)
        self.tree.setToolTip(
            tr("Click a row to see it in the 3D view. Tick a joint to lock it. Double-click a mass to change it.")
        )
        self.tree.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self.tree.itemSelectionChanged.connect(self._highlight)
        self.tree.itemChanged.connect(self._corrected)
        self.tree.itemDoubleClicked.connect(
            lambda row, _: row.flags() & QtCore.Qt.ItemIsEditable and self.tree.editItem(row, 1)
        )
        sketched = ["Section", *(size.capitalize() for size in SIZES)] * (
            not is_assembly(self.source) and not self.analysis.Declared
        )
        names = ["Gravity", "Density", *sketched, "Positions", "Mode", "InternalForces", "AutoUpdate"]
        self.span: Form | None = None
        self.values = Form(self.analysis, names, self.refresh_soon)
        for widget in (self.summary, self._driver_box, self.tree, self.values.widget, self.warnings):
            self.layout.addWidget(widget)
        self.refresh()

    def _keywords(self) -> dict[str, Any]:
        return self._settings | self.values.changes() | (self.span.changes() if self.span else {})

    def _offer_span(self, *_: Any) -> None:
        """A travel is an angle or a length, as the first driver is."""
        saved = [driver.Rotary for driver in items(self.analysis, "Driver") if driver.Speed.Value]
        rotary = next(iter(saved or [row.rotary for row in self.drivers]), True)
        if self.span is None or rotary != self.analysis.Rotary:
            if rotary != self.analysis.Rotary:
                self._settings["travel"] = 0.0
                self.analysis.Rotary, self.analysis.Travel = rotary, 0.0
            if self.span is not None:
                stop_for_good(self.span.widget)
            self.span = Form(self.analysis, ["Travel", "Duration"], self.refresh_soon)
            self.layout.insertWidget(self.layout.indexOf(self._driver_box) + 1, self.span.widget)

    def refresh(self) -> None:
        try:
            api.edit(self.analysis, **self._keywords())
            for link, (place, mass) in self._masses.items():
                self._set_mass(link, place, mass, api.edit, api.add_link_properties)
            self.model = model = understand(self.analysis)
            state = mobility(model.mechanism._linkage)
            normal = ", ".join(f"{round(part, 3) + 0.0:g}" for part in model.reading.plane.normal)
            freedoms = freedom_text(state._replace(drivable=[]), state.freedoms - model.held)
            self.summary.setText(f"{self.source.Label}: {freedoms}.\n" + tr("Plane normal: ({}).").format(normal))
            self.warnings.say("\n".join(f"• {warning}" for warning in model.warnings), problem=False)
            self._offer_drivers(suggest_drivers(model))
            self._offer_span()
            self.notice.say("")
            if not state.undriven:
                self.preview(model)
        except InputError as error:
            self.notice.say(
                str(error).replace(
                    "add to the analysis's Locked list, or give --lock",
                    "tick it below, or on the command line give --lock",
                )
            )
            self.overlay.clear()
            select_culprits(self.document, error)
        self._fill_tree()

    def _offer_drivers(self, suggested: list[Suggestion]) -> None:
        if suggested == self._suggested:
            return
        box, self._suggested = QtWidgets.QWidget(), suggested
        layout = QtWidgets.QFormLayout(box)
        layout.setContentsMargins(0, 0, 0, 0)
        self.drivers = [
            _DriverRow(layout, one, moves=not index and not items(self.analysis, "Driver"))
            for index, one in enumerate(suggested)
        ]
        self.layout.replaceWidget(self._driver_box, box)
        stop_for_good(self._driver_box)
        self._driver_box = box
        for row in self.drivers[:1]:
            row.choice.currentIndexChanged.connect(self._offer_span)

    def _row(self, parent: Any, name: str, detail: str, members: Any) -> Any:
        row = QtWidgets.QTreeWidgetItem(parent, [name, detail])
        row.setData(0, _MEMBERS, len(self._members))
        self._members.append(members)
        return row

    def _fill_tree(self) -> None:
        self.tree.blockSignals(True)
        self.tree.clear()
        self._members = []
        links, joints = (self._row(self.tree, title, "", []) for title in (tr("Links"), tr("Joints")))
        described = {}
        if self.model is not None:
            reading = self.model.reading
            self._row(links, tr("ground"), "", reading.ground)
            for link, body in zip(reading.links, self.model.mechanism._linkage.bodies[1:], strict=True):
                row = self._row(links, link.name, cell_text(Value(body.mass, "kg"), 4), link.members)
                row.setFlags(row.flags() | QtCore.Qt.ItemIsEditable if link.members else row.flags())
                row.setToolTip(1, self.model.sources[link.name].replace("<", "‹"))
            described = {
                one.joint.name: (f"{type(one.joint).__name__.lower()}: {' – '.join(one.joint.links)}", one.members)
                for one in reading.joints
            }
        others = [
            obj
            for obj in self.source.OutListRecursive
            if hasattr(obj, "JointType") and (obj.JointType != "Fixed" or obj.Label in self._locked)
        ]
        for name in dict.fromkeys(
            [*described, *(obj.Label for obj in others)]
            if self.model is not None
            else sorted(obj.Label for obj in others)
        ):
            row = self._row(joints, name, *described.get(name, (tr("locked") if name in self._locked else "", [])))
            if not is_assembly(self.source) or name in {obj.Label for obj in others}:
                row.setCheckState(0, QtCore.Qt.Checked if name in self._locked else QtCore.Qt.Unchecked)
        joints.setText(1, tr("tick to lock"))
        links.setIcon(0, QtGui.QIcon(icon("LinkProperties")))
        joints.setIcon(0, QtGui.QIcon(icon("Bearings")))
        links.setHidden(self.model is None)
        self.tree.expandAll()
        self.tree.resizeColumnToContents(0)
        self.tree.blockSignals(False)

    def _highlight(self) -> None:
        highlight(member for row in self.tree.selectedItems() for member in self._members[row.data(0, _MEMBERS)])

    def _corrected(self, row: Any, column: int) -> None:
        name = row.text(0)
        if column == 0:
            self._locked = self._locked | {name} if row.checkState(0) == QtCore.Qt.Checked else self._locked - {name}
            self._settings["locked"] = sorted(self._locked)
        else:
            member = self._members[row.data(0, _MEMBERS)][0]
            self._masses[name] = ((member.root, member.subname or member.label.rpartition("_")[2]), row.text(1))
        self.refresh_soon()

    def _set_mass(self, link: str, place: Any, mass: str, edit: Any, add: Any) -> None:
        assert self.model is not None
        resolver = Resolver(self.document, self.model.reading)
        existing = [item for item in items(self.analysis, "LinkProperties") if resolver.place(item).link == link]
        if existing:
            edit(existing[0], mass=mass)
        else:
            add(self.analysis, place, mass=mass)

    def accept(self) -> bool:
        self.refresh()
        if self.notice.text():
            return False
        keywords, drivers = (
            self._keywords(),
            [(row.choice.currentText(), row.speed.value()) for row in self.drivers if row.speed],
        )
        self.reject()
        try:
            with scripting.undo_step(self.title):
                if self.is_new:
                    self.analysis = scripting.call("cad.new_analysis", self.source, keep_as="analysis", **keywords)
                elif keywords:
                    scripting.call("cad.edit", self.analysis, **keywords)
                for link, (place, mass) in self._masses.items():
                    self._set_mass(
                        link,
                        place,
                        mass,
                        partial(scripting.call, "cad.edit"),
                        partial(scripting.call, "cad.add_link_properties", keep_as="item"),
                    )
                for joint, speed in drivers:
                    scripting.call("cad.add_driver", self.analysis, joint, speed, keep_as="item")
                if problem := scripting.run(self.analysis):
                    complain(problem)
                elif self.is_new:
                    face_results(solve(self.analysis))
        except InputError as error:
            complain(error)
        return True
