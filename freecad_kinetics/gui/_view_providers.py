"""How our objects look and behave in the tree. The module and class names are saved in documents."""

from importlib import import_module
from typing import Any

from ..cad.objects.lifecycle import analysis_of
from ..cad.objects.properties import kind_of
from ..cad.running.runs import results_of
from . import watching as _watching
from .common import icon


class ViewProvider:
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
        if analysis_of(view.Object) is not None:
            import_module(".commands", __package__).edit(view.Object)  # panels load matplotlib, so only now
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


def attach(view: Any) -> None:
    _watching.start()
    if not isinstance(view.Proxy, ViewProvider):
        proxy = ViewProvider()
        proxy._view = view  # FreeCAD does not attach a proxy that replaces a lost one
        view.Proxy = proxy
