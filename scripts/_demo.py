"""Run in FreeCAD by scripts/demo: models two examples, and then analyses the slider-crank as the command would."""

import sys
from importlib import import_module

import FreeCAD

from freecad_kinetics import cad
from freecad_kinetics.cad.files.hidden_gui import start_hidden_gui
from freecad_kinetics.cli.dispatch import run_here

folder, out, err = sys.argv[1], sys.stdout, sys.stderr
start_hidden_gui()
sys.stdout, sys.stderr = out, err  # the GUI takes both for its own console
# Only now: the Assembly workbench's Python crashes a GUI that is started after it.
examples = import_module("freecad_kinetics.cad.examples")
for name, build in (("slider-crank", examples.slider_crank), ("crank-rocker", examples.crank_rocker)):
    document = build().Document
    cad.save_copy(document, f"{folder}/{name}.FCStd")
    FreeCAD.closeDocument(document.Name)
arguments = [f"{folder}/slider-crank.FCStd", "--output", f"{folder}/annotated.FCStd", "--plot", f"{folder}/plot.png"]
sys.exit(run_here(["analyze", *arguments], out, err, terminal=False))
