"""The analysis panel: what was understood of the model, a driver to start with, and the settings."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide import QtCore, QtGui, QtWidgets

from ... import cad
from ...cad.interface import (
    UP_TO_DATE,
    Model,
    Resolver,
    Suggestion,
    face_results,
    icon,
    is_assembly,
    is_bound,
    is_link_properties,
    items,
    items_of,
    solve,
    suggest_drivers,
    to_si,
    understand,
)
from ...core.equations.mobility import mobility
from ...core.errors import InputError
from ...core.inner import lead_is_rotary, linkage_of
from ...core.model.sections import SIZES
from ...formats import units
from ...presentation.summary import freedom_text
from .. import console as scripting
from ..common import Notice, complain, plain_label, preferences, select_culprits, stop_for_good, tr
from ..fields.form import Form
from ..fields.typed_numbers import Amount, number_text, read_amount
from ..fields.unit_systems import offered_units
from ..fields.widgets import Choice, Notify, QuantityField, TurnOrSlideField
from ..view.picking import highlight
from .item import starting_values
from .panel import EditingPanel

_MEMBERS = QtCore.Qt.UserRole


class _DriverRow:
    """One freedom that has no driver yet."""

    def __init__(self, moves: bool, changed: Notify) -> None:
        self._choices: dict[str, bool] = {}
        self.choice, self.widget, self._changed = Choice(), QtWidgets.QWidget(), changed
        self.choice.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self._speeds = {}
        for rotary, dimension in ((True, units.ANGULAR_SPEED), (False, units.SPEED)):
            speed = to_si(starting_values("Driver", rotary)["speed"], dimension, "") if moves else 0.0
            self._speeds[rotary] = QuantityField(tr("Speed"), dimension, [speed], changed)
        self.speed = TurnOrSlideField(self._speeds[True], self._speeds[False], rotary=True, is_set=True)
        self.speed.widget.setObjectName("Speed")
        layout = QtWidgets.QFormLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow(tr("Drive"), self.choice)
        layout.addRow(tr("at"), self.speed.widget)
        self.choice.currentIndexChanged.connect(self._chosen)

    @property
    def rotary(self) -> bool:
        return self._choices[self.choice.currentText()]

    @property
    def moves(self) -> bool:
        return not self._speeds[self.rotary].is_zero()

    def offer(self, suggestion: Suggestion) -> None:
        """The joint stays if it can still be driven, and so does the speed."""
        if suggestion.choices != self._choices:
            chosen, self._choices = self.choice.currentText(), suggestion.choices
            self.choice.blockSignals(True)
            self.choice.clear()
            self.choice.addItems(list(self._choices))
            self.choice.setCurrentIndex(max(self.choice.findText(chosen), 0))
            self.choice.blockSignals(False)
            self.speed.set_rotary(self.rotary)

    def _chosen(self, *_: Any) -> None:
        self.speed.set_rotary(self.rotary)
        self._changed()


class _MassEditor(QtWidgets.QStyledItemDelegate):  # type: ignore[misc]
    def createEditor(self, parent: Any, option: Any, index: Any) -> Any:
        """Not for the name beside a mass, which Tab would otherwise reach."""
        return super().createEditor(parent, option, index) if index.column() == 1 else None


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
        super().__init__(chosen.Document, None if is_new else chosen, tr("Analysis"), "Analysis")
        self._settings = _preferred_settings() if is_new else {}
        self.is_new, self.source = is_new, chosen if is_new else chosen.Source
        self.model: Model | None = None
        self.summary, self.warnings, self.tree = plain_label(), Notice(), QtWidgets.QTreeWidget()
        self.drivers: list[_DriverRow] = []
        self._driver_rows = QtWidgets.QVBoxLayout()
        self._masses: dict[str, tuple[Any, str]] = {}  # by link: a place on it, and what was typed
        self._mass_unit = offered_units(units.MASS)[0]
        self._members: list[Any] = []
        self.tree.setHeaderLabels([tr("Found"), ""])
        self.tree.setMinimumHeight(210)
        self.tree.setItemDelegate(_MassEditor(self.tree))
        self.tree.itemDelegate().closeEditor.connect(self.refresh_soon)
        self.tree.setToolTip(
            tr("Click a row to see it in the 3D view. Tick a joint to lock it. Double-click a mass to change it.")
        )
        self.tree.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self.tree.itemSelectionChanged.connect(self._highlight)
        self.tree.itemChanged.connect(self._corrected)
        self.tree.itemDoubleClicked.connect(
            lambda row, _: row.flags() & QtCore.Qt.ItemIsEditable and self.tree.editItem(row, 1)
        )
        with self.trial():
            analysis = self._subject()
            self._locked = {getattr(joint, "Label", joint) for joint in (*analysis.Locked, *analysis.Held)}
            has_sections = not is_assembly(self.source) and not analysis.Declared
            sections = ["Section", *(size.capitalize() for size in SIZES)] if has_sections else []
            names = ["Gravity", "Density", *sections, "Positions", "Mode", "InternalForces", "AutoUpdate"]
            self.span = Form(analysis, ["Travel", "Duration"], self.refresh_soon)
            self.values = Form(analysis, names, self.refresh_soon)
        self.layout.addWidget(self.summary)
        self.layout.addLayout(self._driver_rows)
        for widget in (self.span.widget, self.tree, self.values.widget, self.warnings):
            self.layout.addWidget(widget)
        self.refresh()

    def _subject(self) -> Any:
        """Within a trial, the analysis to try the edits on."""
        return cad.new_analysis(self.source, **_preferred_settings()) if self.is_new else self.analysis

    def needed_objects(self) -> list[Any]:
        return [self.analysis, self.source]

    def _keywords(self) -> dict[str, Any]:
        return self._settings | self.values.changes() | self.span.changes()

    def _try(self, analysis: Any) -> Model:
        cad.edit(analysis, **self._keywords())
        self._set_masses(analysis, cad.edit, cad.add_link_properties)
        self.model = model = understand(analysis)
        self._offer_drivers(suggest_drivers(model), first_moves=not items(analysis, "Driver"))
        # A travel is an angle or a length, as the first driver that moves is.
        kinds = [lead_is_rotary(model.mechanism), *(row.rotary for row in self.drivers if row.moves)]
        if known := [rotary for rotary in kinds if rotary is not None]:
            self.span.set_rotary(known[0])
        return model

    def refresh(self) -> None:
        problem = ""
        with self.trial():
            try:
                analysis = self._subject()
                self._describe(analysis, self._try(analysis))
            except InputError as error:
                problem = error.finding.text
                self.overlay.clear()
                select_culprits(self.document, error)
        self.say(problem)
        if not self._is_typing_a_mass():
            self._fill_tree()

    def _is_typing_a_mass(self) -> bool:
        return bool(self.tree.state() == QtWidgets.QAbstractItemView.EditingState)

    def _describe(self, analysis: Any, model: Model) -> None:
        state = mobility(linkage_of(model.mechanism))
        normal = ", ".join(f"{round(part, 3) + 0.0:g}" for part in model.reading.plane.normal)
        freedoms = freedom_text(state._replace(drivable=[]), state.freedoms - model.held)
        self.summary.setText(f"{self.source.Label}: {freedoms}.\n" + tr("Plane normal: ({}).").format(normal))
        self.warnings.say("\n".join(f"• {finding.text}" for finding in model.findings), problem=False)
        if not state.undriven:
            self.preview(analysis, model)

    def _offer_drivers(self, suggested: list[Suggestion], first_moves: bool) -> None:
        while len(self.drivers) > len(suggested):
            stop_for_good(self.drivers.pop().widget)
        while len(self.drivers) < len(suggested):
            self.drivers.append(_DriverRow(first_moves and not self.drivers, self.refresh_soon))
            self._driver_rows.addWidget(self.drivers[-1].widget)
        for row, suggestion in zip(self.drivers, suggested, strict=True):
            row.offer(suggestion)

    def _mass_text(self, link: str, mass: float) -> str:
        if link in self._masses and self.notice.text():
            return self._masses[link][1]  # it may be what is wrong
        return f"{number_text(Amount(mass, 'kg').number_in(self._mass_unit, units.MASS), 4)} {self._mass_unit}"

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
            for link, body in zip(reading.links, linkage_of(self.model.mechanism).bodies[1:], strict=True):
                row = self._row(links, link.name, self._mass_text(link.name, body.mass), link.members)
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
        elif not row.text(1).strip():
            self._masses.pop(name, None)
        else:
            member = self._members[row.data(0, _MEMBERS)][0]
            self._masses[name] = ((member.root, member.subname or member.label.rpartition("_")[2]), row.text(1))
        self.refresh_soon()

    def _set_masses(self, analysis: Any, edit: Callable[..., Any], add: Callable[..., Any]) -> None:
        for link, (place, typed) in self._masses.items():
            assert self.model is not None
            what, resolver = tr("The mass of '{}'").format(link), Resolver(self.document, self.model.reading)
            mass = read_amount(typed, units.MASS, self._mass_unit, what).text
            existing = [item for item in items_of(analysis, is_link_properties) if resolver.place(item).link == link]
            if not existing:
                add(analysis, place, mass=mass)
            elif is_bound(existing[0], "Mass"):
                raise InputError(
                    tr("{} is set by an expression in '{}'. Empty this cell, and change that.").format(
                        what, existing[0].Label
                    )
                )
            else:
                edit(existing[0], mass=mass)

    def _apply(self) -> Any:
        """Returns the analysis."""
        keywords, analysis = self._keywords(), self.analysis
        if self.is_new:
            analysis = scripting.call("cad.new_analysis", self.source, keep_as="analysis", **keywords)
        elif keywords:
            scripting.call("cad.edit", analysis, **keywords)
        self._set_masses(
            analysis,
            partial(scripting.call, "cad.edit"),
            partial(scripting.call, "cad.add_link_properties", keep_as="item"),
        )
        for row in self.drivers:
            scripting.call("cad.add_driver", analysis, row.choice.currentText(), row.speed.value(), keep_as="item")
        return analysis

    def accept(self) -> bool:
        self.tree.setCurrentItem(None)  # takes in a mass that is still being typed
        try:
            with self.trial():
                self._try(self._subject())
            with scripting.undo_step(self.title):
                self.analysis = self._apply()
                self.close()  # only now, so that a refusal leaves the fields as they were typed
                problem = scripting.run(self.analysis)
        except InputError as error:
            self.say(error.finding.text)
            return False
        if problem is not None:
            complain(problem)
        elif self.is_new and self.analysis.Status == UP_TO_DATE:
            face_results(solve(self.analysis))
        return True
