"""How our objects look and behave in the tree, which must not wait for the workbench to be chosen."""

from pathlib import Path
from typing import Protocol, cast

from ..host.types import DocumentObject
from .lookup import analysis_of, items_of, results_of
from .types import Analysis, is_analysis, is_ours, kind_of

ADDON = Path(__file__).resolve().parents[3]


class _Workbench(Protocol):
    def edit(self, obj: DocumentObject) -> None: ...
    def fill_menu(self, obj: DocumentObject, menu: object) -> None: ...
    def watch_for_changes(self) -> None: ...


class _View(Protocol):
    Object: DocumentObject
    Proxy: object

    def addDisplayMode(self, node: object, name: str) -> None: ...
    def signalChangeIcon(self) -> None: ...


def icon(name: str) -> str:
    return str(ADDON / "icons" / f"Kinetics_{name}.svg")


def _workbench() -> _Workbench | None:
    """It has the panels. None where the addon is not installed, as in the command's hidden GUI."""
    import FreeCADGui  # noqa: PLC0415 - importing it without a GUI would start one

    return cast(_Workbench | None, FreeCADGui.listWorkbenches().get("KineticsWorkbench"))


class ViewProvider:
    __module__ = "freecad_kinetics.gui._view_providers"  # the name that documents store

    def dumps(self) -> None:
        return None

    def loads(self, _state: object) -> None:
        return None

    def attach(self, view: _View) -> None:
        from pivy import coin  # noqa: PLC0415 - only once there is something to show

        self._view = view
        view.addDisplayMode(coin.SoGroup(), "Default")  # with none, the tree greys an object out as if switched off

    def getDisplayModes(self, _view: _View) -> list[str]:
        return ["Default"]

    def getDefaultDisplayMode(self) -> str:
        return "Default"

    def getIcon(self) -> str:
        obj = self._view.Object
        return icon("Suppressed" if getattr(obj, "Suppressed", False) else kind_of(obj))

    def updateData(self, _obj: DocumentObject, name: str) -> None:
        if name == "Suppressed" and hasattr(self, "_view"):
            self._view.signalChangeIcon()

    def doubleClicked(self, view: _View) -> bool:
        if analysis_of(view.Object) is not None and (workbench := _workbench()) is not None:
            workbench.edit(view.Object)
        return True

    def setupContextMenu(self, view: _View, menu: object) -> None:
        if analysis_of(view.Object) is not None and (workbench := _workbench()) is not None:
            workbench.fill_menu(view.Object, menu)

    def onDelete(self, view: _View, _elements: object) -> bool:
        """An analysis takes its items and results with it, since nothing would keep those up to date."""
        analysis = view.Object
        if is_analysis(analysis):
            for name in [obj.Name for obj in _belongings(analysis)]:
                analysis.Document.removeObject(name)
        return True


def _belongings(analysis: Analysis) -> list[DocumentObject]:
    """Not what the user has put among its items or results."""
    belongings: list[DocumentObject] = [*items_of(analysis, is_ours)]
    if (results := results_of(analysis)) is not None:
        sheets = (analysis.Summary, analysis.Table)
        written = [obj for obj in results.Group if hasattr(obj, "KineticsKey") or obj in sheets]
        belongings += written
        if len(written) == len(results.Group):
            belongings.append(results)
    return belongings


def attach_view_provider(view: _View) -> None:
    if (workbench := _workbench()) is not None:
        workbench.watch_for_changes()
    if not isinstance(view.Proxy, ViewProvider):
        proxy = ViewProvider()
        proxy._view = view  # FreeCAD does not attach a proxy that replaces a lost one
        view.Proxy = proxy
