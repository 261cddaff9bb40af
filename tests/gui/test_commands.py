"""The commands that need no panel, released documents, and the workbench's own settings."""

from pathlib import Path

import FreeCAD

import FreeCADGui
import pytest
from documents import (
    close_all,
)
from mechanisms import EXAMPLES, ROOT
from workbench import (
    analysed,
    choosing,
    command,
    messages,
    open_panel,
    press,
    select,
    settle,
    sketched,
)

import freecad_kinetics as fk
from freecad_kinetics.gui.commands import commands
from freecad_kinetics.gui.common import preferences
from freecad_kinetics.gui.preferences import PreferencesPage

Quantity = FreeCAD.Units.Quantity


def test_import_and_its_refusal(tmp_path):
    (tmp_path / "bad.toml").write_text("format = 7")
    choosing(tmp_path / "bad.toml", lambda: command("Import"))
    assert "format is 7" in messages()[0] and not FreeCAD.listDocuments()
    choosing(EXAMPLES / "slider_crank.toml", lambda: command("Import"))
    assert FreeCAD.ActiveDocument.Summary.motor_effort_peak.getValueAs("Nm").Value == pytest.approx(53.32, abs=0.005)


def test_deleting_an_analysis_takes_its_results_and_can_be_undone():
    document = sketched()
    select(document.Analysis)
    FreeCADGui.runCommand("Std_Delete")
    assert [obj.Name for obj in document.Objects] == ["Sketch"]
    document.undo()
    document.Sketch.setDatum("rod", Quantity("100 mm"))
    document.recompute()
    assert document.Summary.rod_mass.Value == pytest.approx(0.03925)


def test_closing_the_document_closes_its_panel():
    for name in ("Results", "Force"):
        analysed()
        command(name)
        close_all()
        settle()
        assert open_panel() is None and not FreeCADGui.Control.activeDialog()


@pytest.mark.parametrize("name", ["assembly", "sketch", "imported"])
def test_released_documents_show_their_arrows_and_every_item_opens(name):
    document = FreeCAD.openDocument(str(ROOT / "tests" / "released" / f"format_1_{name}.FCStd"))
    assert all(obj.ViewObject.isVisible() for obj in document.Analysis.Results.Group if hasattr(obj, "KineticsKey"))
    for obj in (document.Analysis, *document.Analysis.Group):
        obj.ViewObject.doubleClicked()
        settle()
        assert not open_panel().notice.text()
        press("Cancel")


def test_every_command_has_its_icon_and_tooltip_and_the_package_is_valid():
    for one in commands():
        info = FreeCADGui.Command.get(f"Kinetics_{one.name}").getInfo()
        assert Path(info["pixmap"]).is_file() and info["toolTip"]
    metadata = FreeCAD.Metadata(str(ROOT / "package.xml"))
    assert (metadata.Version, metadata.Content["workbench"][0].Classname) == (fk.__version__, "KineticsWorkbench")


def test_preferences_reach_new_analyses():
    page = PreferencesPage()
    page.loadSettings()
    page.positions.setValue(25)
    page.saveSettings()
    try:
        assert analysed().Analysis.Positions == 25
    finally:
        preferences().RemInt("Positions")
