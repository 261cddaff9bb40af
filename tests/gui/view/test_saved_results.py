"""The arrows and labels of a document leave the model to be seen and picked."""

import FreeCAD

import FreeCADGui
from documents import close_all, slider_crank
from pivy import coin
from workbench import analysed, command, press, wait_for

from freecad_kinetics import cad
from freecad_kinetics.cad.interface import drawings
from freecad_kinetics.gui.view.tending import tend


def picked_all_over():
    """The names of all that a click could hit, at any depth."""
    tend()
    view = FreeCADGui.ActiveDocument.ActiveView
    width, height = view.getSize()
    spots = [(x, y) for x in range(0, width, 14) for y in range(0, height, 14)]
    return {hit["Object"] for spot in spots for hit in view.getObjectsInfo(spot) or ()}


def names(analysis):
    return {obj.Name for obj in drawings(analysis.Results).values()}


def showing(analysis):
    return {obj.ViewObject.SwitchNode.whichChild.getValue() >= 0 for obj in drawings(analysis.Results).values()}


def test_results_cannot_be_picked_even_in_a_document_saved_earlier(tmp_path):
    document = analysed()
    cad.edit(document.Analysis, diagram="M")
    cad.run(document.Analysis)
    assert (picked := picked_all_over()) and not picked & names(document.Analysis)
    for obj in drawings(document.Results).values():
        if hasattr(obj.ViewObject, "Selectable"):
            obj.ViewObject.Selectable = True  # as earlier releases left it
    document.saveAs(path := str(tmp_path / "earlier.FCStd"))
    close_all()
    document = FreeCAD.openDocument(path)
    wait_for(lambda: isinstance(document.Arrow.ViewObject.RootNode.getChild(0), coin.SoPickStyle))
    assert (picked := picked_all_over()) and not picked & names(document.Analysis)


def test_one_analysis_of_a_model_shows_at_a_time():
    rig = slider_crank()
    cad.run(first := rig.analysis())
    cad.run(second := rig.analysis())
    assert (showing(first), showing(second)) == ({False}, {True})
    for analysis in (first, second):
        cad.edit(analysis, arrow_scale=0.5)
    first.Document.recompute()
    assert (showing(first), showing(second)) == ({False}, {True}) and first.Status == "Up to date"
    panel = command("Results", first)
    assert showing(second) == {False}
    panel.buttons["keep"].click()
    press("Close")
    assert (showing(first), showing(second)) == ({True}, {False})
