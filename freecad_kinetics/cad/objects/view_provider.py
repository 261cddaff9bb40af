"""How our objects look and behave in the tree, which must not wait for the workbench to be chosen."""

from pathlib import Path
from typing import Any

from .lookup import analysis_of, results_of
from .properties import kind_of

ADDON = Path(__file__).resolve().parents[3]


def icon(name: str) -> str:
    return str(ADDON / "icons" / f"Kinetics_{name}.svg")


def _workbench() -> Any:
    """It has the panels. None where the addon is not installed, as in the command's hidden GUI."""
    import FreeCADGui  # noqa: PLC0415 - importing it without a GUI would start one

    return FreeCADGui.listWorkbenches().get("KineticsWorkbench")


class ViewProvider:
    __module__ = "freecad_kinetics.gui._view_providers"  # the name that documents store

    def dumps(self) -> None:
        return None

    def loads(self, _state: Any) -> None:
        return None

    def attach(self, view: Any) -> None:
        from pivy import coin  # noqa: PLC0415 - only once there is something to show

        self._view = view
        view.addDisplayMode(coin.SoGroup(), "Default")  # with none, the tree greys an object out as if switched off

    def getDisplayModes(self, _view: Any) -> list[str]:
        return ["Default"]

    def getDefaultDisplayMode(self) -> str:
        return "Default"

    def getIcon(self) -> str:
        return icon(kind_of(self._view.Object))

    def doubleClicked(self, view: Any) -> bool:
        if analysis_of(view.Object) is not None and (workbench := _workbench()) is not None:
            workbench.edit(view.Object)
        return True

    def onDelete(self, view: Any, _elements: Any) -> bool:
        """An analysis takes its items and results with it, since nothing would keep those up to date."""
        obj = view.Object
        if kind_of(obj) == "Analysis":
            results = results_of(obj)
            own = [item for item in obj.Group if kind_of(item)]
            if results is not None:
                made = [one for one in results.Group if hasattr(one, "KineticsKey") or one in (obj.Summary, obj.Table)]
                own += made + [results] * (len(made) == len(results.Group))
            for name in [one.Name for one in own]:
                obj.Document.removeObject(name)
        return True


def attach_view_provider(view: Any) -> None:
    if (workbench := _workbench()) is not None:
        workbench.watch_for_changes()
    if not isinstance(view.Proxy, ViewProvider):
        proxy = ViewProvider()
        proxy._view = view  # FreeCAD does not attach a proxy that replaces a lost one
        view.Proxy = proxy
