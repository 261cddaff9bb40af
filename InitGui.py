"""Registers the workbench. The package, and numpy with it, is imported only when the workbench is first used.

FreeCAD runs this file without `__file__`, and its functions cannot see its top-level names.
"""

import FreeCADGui


class KineticsWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    def __init__(self) -> None:
        import importlib.util
        import pathlib

        import FreeCAD

        spec = importlib.util.find_spec("freecad_kinetics")
        assert spec is not None and spec.origin is not None
        self.__class__.Icon = str(pathlib.Path(spec.origin).parents[1] / "icons" / "Kinetics.svg")
        self.__class__.MenuText = "Kinetics"
        self.__class__.ToolTip = FreeCAD.Qt.translate("Kinetics", "Force analysis of planar mechanisms")

    def Initialize(self) -> None:
        from freecad_kinetics.gui import _workbench

        _workbench.initialize(self)

    def Activated(self) -> None:
        from freecad_kinetics.gui import _workbench

        _workbench.activate()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(KineticsWorkbench())
