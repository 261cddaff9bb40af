"""Sets the workbench up when it is first activated."""

from typing import Protocol

import FreeCAD

import FreeCADGui

from ..cad.interface import ADDON, Document, repair
from .commands import Command, commands
from .common import tr
from .console import check
from .preferences import PreferencesPage

_GROUP_STARTS = ("Driver", "Run", "DriveSizing", "Import")
_NOT_ON_THE_TOOLBAR = ("Import", "Export")


class Workbench(Protocol):
    def appendToolbar(self, name: str, commands: list[str]) -> None: ...
    def appendMenu(self, path: str | list[str], commands: list[str]) -> None: ...


class _Registered:
    """FreeCAD sets attributes on a command, which a tuple would refuse."""

    def __init__(self, command: Command) -> None:
        self.GetResources, self.IsActive, self.Activated = command.GetResources, command.IsActive, command.Activated


class _Repairer:
    def slotActivateDocument(self, document: Document) -> None:
        """A document that was saved without the addon has lost its proxies, and may have been edited since."""
        if not document.Restoring and not document.Temporary:
            for analysis in repair(document):
                check(analysis)


_repairer = _Repairer()


def initialize(workbench: Workbench) -> None:
    FreeCADGui.addIconPath(str(ADDON / "icons"))
    FreeCADGui.addLanguagePath(str(ADDON / "translations"))
    FreeCADGui.updateLocale()
    menu, toolbar, examples = [], [], []
    for command in commands():
        name = f"Kinetics_{command.name}"
        FreeCADGui.addCommand(name, _Registered(command))
        if command.name.startswith("Example"):
            examples.append(name)
            continue
        entries = ["Separator", name] if command.name in _GROUP_STARTS else [name]
        menu += entries
        if command.name not in _NOT_ON_THE_TOOLBAR:
            toolbar += entries
    workbench.appendToolbar("Kinetics", toolbar)
    workbench.appendMenu("&Kinetics", menu)
    workbench.appendMenu(["&Kinetics", tr("Examples")], examples)
    FreeCADGui.addPreferencePage(PreferencesPage, "Kinetics")
    FreeCAD.addDocumentObserver(_repairer)


def activate() -> None:
    for document in FreeCAD.listDocuments().values():
        _repairer.slotActivateDocument(document)
