"""Registers the workbench. The package, and numpy with it, is imported only when the workbench is first used.

FreeCAD runs this file without `__file__`, and its functions cannot see its top-level names.
"""

import FreeCADGui


class KineticsWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    def __init__(self) -> None:
        import importlib.util
        import pathlib
        import sys

        import FreeCAD

        spec = importlib.util.find_spec("freecad_kinetics")
        assert spec is not None and spec.origin is not None
        self.__class__.Icon = str(pathlib.Path(spec.origin).parents[1] / "icons" / "Kinetics.svg")
        self.__class__.MenuText = "Kinetics"
        self.__class__.ToolTip = FreeCAD.Qt.translate("Kinetics", "Force analysis of planar mechanisms")
        self.refusal = ""
        if tuple(sys.version_info) < (3, 11):  # FreeCAD itself does not act on the pythonmin in package.xml
            self.refusal = FreeCAD.Qt.translate(
                "Kinetics",
                "Kinetics needs Python 3.11 or later, and this FreeCAD has Python {}.{}. "
                "Install a FreeCAD from freecad.org, such as its AppImage.",
            ).format(*sys.version_info[:2])

    def Initialize(self) -> None:
        if self.refusal:
            return
        from freecad_kinetics.gui import workbench

        workbench.initialize(self)

    def Activated(self) -> None:
        if self.refusal:
            import FreeCAD

            FreeCAD.Console.PrintError(self.refusal + "\n")
            return
        from freecad_kinetics.gui import workbench

        workbench.activate()

    def edit(self, obj: object) -> None:
        """For a double-click in the tree. The panels load matplotlib, so they are imported only now."""
        from freecad_kinetics.gui import commands

        commands.edit(obj)

    def fill_menu(self, obj: object, menu: object) -> None:
        """For a right-click in the tree."""
        from freecad_kinetics.gui import commands

        commands.fill_menu(obj, menu)

    def watch_for_changes(self) -> None:
        """Once a document has an analysis, whichever workbench is chosen."""
        from freecad_kinetics.gui import watching

        watching.start()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(KineticsWorkbench())
