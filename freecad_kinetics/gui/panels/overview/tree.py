"""The analysis panel's list of links and joints, in which masses are typed and joints are locked."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide import QtCore, QtGui, QtWidgets

from ....cad.interface import DocumentObject, Member, Model, icon, is_assembly, is_joint
from ....core.inner import linkage_of
from ....formats import units
from ...common import tr
from ...fields.typed_numbers import Amount, number_text
from ...fields.unit_systems import offered_units
from ...fields.widgets import Notify
from ...view.picking import Place, highlight

_NAME, _DETAIL = 0, 1  # the columns
_MEMBERS = QtCore.Qt.UserRole


class TypedMass(NamedTuple):
    place: Place  # on its link
    text: str


class _MassEditor(QtWidgets.QStyledItemDelegate):  # type: ignore[misc]
    def createEditor(
        self, parent: QtWidgets.QWidget, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex
    ) -> QtWidgets.QWidget | None:
        """Not for the name beside a mass, which Tab would otherwise reach."""
        return super().createEditor(parent, option, index) if index.column() == _DETAIL else None


class AnalysisTree(QtWidgets.QTreeWidget):  # type: ignore[misc]
    def __init__(self, source: DocumentObject, locked: Iterable[str], changed: Notify) -> None:
        super().__init__()
        self.locked, self.locks_are_changed = set(locked), False
        self.masses: dict[str, TypedMass] = {}  # by link
        self.mass_unit = offered_units(units.MASS)[0]
        self._source, self._changed = source, changed
        self._members: list[Sequence[Member]] = []  # a row holds its index here
        self.setHeaderLabels([tr("Found"), ""])
        self.setMinimumHeight(210)
        self.setItemDelegate(_MassEditor(self))
        self.itemDelegate().closeEditor.connect(lambda *_: changed())
        self.setToolTip(
            tr("Click a row to see it in the 3D view. Tick a joint to lock it. Double-click a mass to change it.")
        )
        self.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self.itemSelectionChanged.connect(self._highlight)
        self.itemChanged.connect(self._corrected)
        self.itemDoubleClicked.connect(self._edit_mass)

    def is_typing_a_mass(self) -> bool:
        return bool(self.state() == QtWidgets.QAbstractItemView.EditingState)

    def lock(self, names: Iterable[str]) -> None:
        """The ticks show when it is next filled."""
        self.locked.update(names)
        self.locks_are_changed = True

    def fill(self, model: Model | None, is_refused: bool) -> None:
        """With no model it lists the assembly's joints, since a lock may be what is needed."""
        self.blockSignals(True)
        self.clear()
        self._members = []
        links, joints = self._add_row(self, tr("Links")), self._add_row(self, tr("Joints"), tr("tick to lock"))
        links.setIcon(_NAME, QtGui.QIcon(icon("LinkProperties")))
        joints.setIcon(_NAME, QtGui.QIcon(icon("Bearings")))
        links.setHidden(model is None)
        if model is not None:
            self._add_links(links, model, is_refused)
        self._add_joints(joints, model)
        self.expandAll()
        self.resizeColumnToContents(_NAME)
        self.blockSignals(False)

    def _add_row(
        self,
        parent: QtWidgets.QTreeWidget | QtWidgets.QTreeWidgetItem,
        name: str,
        detail: str = "",
        members: Sequence[Member] = (),
    ) -> QtWidgets.QTreeWidgetItem:
        row = QtWidgets.QTreeWidgetItem(parent, [name, detail])
        row.setData(_NAME, _MEMBERS, len(self._members))
        self._members.append(members)
        return row

    def _members_of(self, row: QtWidgets.QTreeWidgetItem) -> Sequence[Member]:
        return self._members[int(row.data(_NAME, _MEMBERS))]

    def _add_links(self, parent: QtWidgets.QTreeWidgetItem, model: Model, is_refused: bool) -> None:
        self._add_row(parent, tr("ground"), "", model.reading.ground)
        for link, body in zip(model.reading.links, linkage_of(model.mechanism).bodies[1:], strict=True):
            if is_refused and link.name in self.masses:
                mass = self.masses[link.name].text  # it may be what is wrong
            else:
                number = Amount(body.mass, "kg").number_in(self.mass_unit, units.MASS)
                mass = f"{number_text(number, 4)} {self.mass_unit}"
            row = self._add_row(parent, link.name, mass, link.members)
            if link.members:
                row.setFlags(row.flags() | QtCore.Qt.ItemIsEditable)
            row.setToolTip(_DETAIL, model.sources[link.name].replace("<", "‹"))

    def _add_joints(self, parent: QtWidgets.QTreeWidgetItem, model: Model | None) -> None:
        lockable = [
            obj.Label
            for obj in self._source.OutListRecursive
            if is_joint(obj) and (obj.JointType != "Fixed" or obj.Label in self.locked)
        ]
        if model is None:
            read_joints = {}
            lockable.sort()
        else:
            read_joints = {read.joint.name: read for read in model.reading.joints}
        for name in dict.fromkeys([*read_joints, *lockable]):
            if name in read_joints:
                joint = read_joints[name].joint
                detail = f"{type(joint).__name__.lower()}: {' – '.join(joint.links)}"
                row = self._add_row(parent, name, detail, read_joints[name].members)
            else:
                row = self._add_row(parent, name, tr("locked") if name in self.locked else "")
            if not is_assembly(self._source) or name in lockable:
                row.setCheckState(_NAME, QtCore.Qt.Checked if name in self.locked else QtCore.Qt.Unchecked)

    def _highlight(self) -> None:
        highlight(member for row in self.selectedItems() for member in self._members_of(row))

    def _edit_mass(self, row: QtWidgets.QTreeWidgetItem, _column: int) -> None:
        if row.flags() & QtCore.Qt.ItemIsEditable:
            self.editItem(row, _DETAIL)

    def _corrected(self, row: QtWidgets.QTreeWidgetItem, column: int) -> None:
        name = row.text(_NAME)
        if column == _NAME:
            self.locks_are_changed = True
            if row.checkState(_NAME) == QtCore.Qt.Checked:
                self.locked.add(name)
            else:
                self.locked.discard(name)
        elif not row.text(_DETAIL).strip():
            self.masses.pop(name, None)
        else:
            member = self._members_of(row)[0]
            place = (member.root, member.subname or member.label.rpartition("_")[2])
            self.masses[name] = TypedMass(place, row.text(_DETAIL))
        self._changed()
