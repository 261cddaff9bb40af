"""Run in a fresh GUI by scripts/test, since pytest would import numpy itself."""

import sys

import FreeCADGui

assert "KineticsWorkbench" in FreeCADGui.listWorkbenches()
# Not numpy: Part Design, which FreeCAD starts with, imports that itself.
assert not {"scipy", "matplotlib", "freecad_kinetics"} & sys.modules.keys()
FreeCADGui.activateWorkbench("KineticsWorkbench")
assert "Kinetics_Run" in FreeCADGui.listCommands()
print("The workbench loads from a Mod folder, and imports nothing until it is activated.")
