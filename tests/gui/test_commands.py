"""The workbench, through its commands and panels, from an open model to checked numbers."""

import math
from pathlib import Path

import FreeCAD

import FreeCADGui
import numpy as np
import pytest
from documents import (
    ALONG_Y,
    CRANK,
    PIN,
    WRIST,
    box,
    close_all,
    frame,
    sketch_slider_crank,
    slider_crank,
    slider_crank_reference,
)
from mechanisms import EXAMPLES, ROOT, assert_close
from PIL import Image
from pivy import coin
from workbench import (
    WINDOW,
    QtCore,
    QtWidgets,
    choosing,
    command,
    console,
    messages,
    open_panel,
    press,
    previewed,
    reads,
    select,
    settle,
    type_in,
    wait_for,
)

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.gui.commands import commands
from freecad_kinetics.gui.common import preferences
from freecad_kinetics.gui.preferences import PreferencesPage

Quantity = FreeCAD.Units.Quantity


def reference(**values):
    return slider_crank_reference(
        **{"drivers": [fk.Driver(name="O", joint="O", speed=math.tau)], "positions": 361} | values
    )


def peak_torque(document):
    return pytest.approx(document.Summary.O_effort_peak.getValueAs("Nm").Value, rel=1e-6)


def analysed(source=None):
    source = source or slider_crank().assembly
    source.Document.recompute()
    type_in(command("Analysis", source), "Gravity", "-y")
    press("Ok")
    return source.Document


def sketched():
    drawn, crank = sketch_slider_crank()
    drawn.angle(crank, "angle")
    return analysed(drawn.sketch)


def test_three_clicks_from_an_assembly_to_arrows():
    rig = slider_crank()
    rig.document.recompute()
    steps = rig.document.UndoCount
    panel = command("Analysis", (rig.assembly, "rod.Face1"))
    assert "1 freedom" in panel.summary.text() and panel.drivers[0].choice.currentText() == "O"
    press("Ok")
    assert np.abs(reference(gravity=(0, 0))["O.effort"]).max() == peak_torque(rig.document)
    assert rig.document.getObjectsByLabel("A arrow")[0].ViewObject.isVisible() and rig.document.UndoCount == steps + 1
    assert "freecad_kinetics.cad.add_driver(" in console() and "'O', '60 rpm'" in console()
    rig.document.undo()
    assert rig.document.getObject("Analysis") is None and rig.document.getObject("Summary") is None
    rig.document.redo()
    rig.document.recompute()
    assert np.abs(reference(gravity=(0, 0))["O.effort"]).max() == peak_torque(rig.document)


def test_sketch_is_offered_its_own_dimension():
    document = sketched()
    assert document.Driver.Element == "Constraints.angle" and document.Analysis.Status == "Up to date"
    assert document.Summary.rod_mass.Value == pytest.approx(0.0785)


def test_problem_is_shown_with_its_object_selected_and_can_be_mended():
    rig = slider_crank()
    hinge = rig.joint_at("Revolute", "hinge", rig.base, rig.part("flap", box(50), frame(-30j)), frame(-30j, ALONG_Y))
    panel = command("Analysis", rig.assembly)
    assert "'hinge' moves out of the plane" in panel.notice.text() and FreeCADGui.Selection.getSelection() == [hinge]
    press("Ok")
    assert open_panel() is panel

    def row(name):
        return panel.tree.findItems(name, QtCore.Qt.MatchRecursive)[0]

    row("hinge").setCheckState(0, QtCore.Qt.Checked)
    previewed(panel)
    panel.tree.setCurrentItem(row("rod"))
    assert FreeCADGui.Selection.getSelection() == [rig.rod]
    row("piston").setText(1, "2 kg")
    previewed(panel)
    press("Ok")
    assert rig.document.Analysis.Locked == [hinge] and rig.document.Summary.piston_mass.Value == 2


LOADS = [
    (
        "Force",
        ["piston.Face1"],
        {"Magnitude": "0.2 kN", "Angle": "180 deg"},
        fk.Force(name="x", link="piston", at="B", magnitude=200, angle=math.pi),
    ),
    ("Torque", ["rod.Edge1"], {"Magnitude": "3"}, fk.Torque(name="x", link="rod", magnitude=3)),
    ("Resistance", ["guide"], {"Magnitude": "50 N"}, fk.Resistance(name="x", joint="guide", magnitude=50)),
    (
        "TorsionSpring",
        ["crank.Face1", "rod.Face1"],
        {"Stiffness": "2", "FreeAngle": "90 deg"},
        fk.TorsionSpring(name="x", links=("crank", "rod"), stiffness=2, free_angle=math.pi / 2),
    ),
    (
        "Spring",
        ["Base.Vertex1", "crank.Face2"],
        {"Stiffness": "2 N/mm", "FreeLength": "10 mm"},
        fk.Spring(name="x", links=("ground", "crank"), at=((-0.02, -0.04), "A"), stiffness=2000, free_length=0.01),
    ),
]


@pytest.mark.parametrize(("kind", "picks", "typed", "load"), LOADS, ids=[load[0] for load in LOADS])
def test_loads_take_the_selection_preview_and_are_one_undo_step(kind, picks, typed, load):
    document = analysed()
    steps = document.UndoCount
    panel = command(
        kind, *((document.Assembly, pick) if "." in pick else document.getObjectsByLabel(pick)[0] for pick in picks)
    )
    for name, text in typed.items():
        type_in(panel, name, text)
    assert any(
        kind in label.getChild(4).getField("string").get().getString() for label in panel.overlay.labels.getChildren()
    )
    press("Ok")
    assert np.abs(reference(loads=[load])["O.effort"]).max() == peak_torque(document)
    assert document.UndoCount == steps + 1 and document.getObjectsByLabel("A arrow")[0].ViewObject.isVisible()


def test_place_can_be_clicked_once_the_panel_is_open():
    document = sketched()
    panel = command("LinkProperties")
    press("Ok")
    assert open_panel() is panel
    select((document.Sketch, "Vertex3"))
    type_in(panel, "Mass", "400 g")
    press("Ok")
    type_in(command("Friction", (document.Sketch, "Vertex1")), "Radius", "4 mm")
    press("Ok")
    mechanism = cad.mechanism(document.Analysis)
    assert document.Summary.guide_block_mass.Value == pytest.approx(0.4)
    assert [(joint.name, joint.radius) for joint in mechanism.joints if joint.friction] == [("O", pytest.approx(0.004))]


@pytest.mark.parametrize("make", [analysed, sketched])
def test_double_click_edits_and_cancel_restores_everything(make):
    document = make()
    before = (
        [(obj.Name, obj.Visibility) for obj in document.Objects],
        cad.mechanism(document.Analysis),
        document.UndoNames,
    )
    for obj, name, text in ((document.Driver, "Speed", "600"), (document.Analysis, "Positions", "5")):
        obj.ViewObject.doubleClicked()
        type_in(open_panel(), name, text)
        press("Cancel")
    for name in (
        "Analysis",
        "Driver",
        "Force",
        "Spring",
        "Friction",
        "DriveSizing",
        "Counterweights",
        "GravitySpring",
        "Study",
    ):
        command(name, document.Analysis.Source)
        press("Cancel")
    assert (
        [(obj.Name, obj.Visibility) for obj in document.Objects],
        cad.mechanism(document.Analysis),
        document.UndoNames,
    ) == before
    document.Driver.ViewObject.doubleClicked()
    type_in(open_panel(), "Speed", "600")
    press("Ok")
    assert document.Driver.Speed.getValueAs("deg/s").Value == pytest.approx(3600)


def test_fields_follow_the_users_unit_system():
    document, schema = analysed(), FreeCAD.Units.getSchema()
    FreeCAD.Units.setSchema(3)
    try:
        panel = command("Friction", document.getObjectsByLabel("A")[0])
        assert reads(panel, "Radius") == "0.19685 in"
        type_in(panel, "Radius", "0.5 in")
        press("Ok")
    finally:
        FreeCAD.Units.setSchema(schema)
    assert document.Friction.Radius.Value == pytest.approx(12.7)


def shown_center(part):
    action = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(100, 100))
    action.apply(part.ViewObject.RootNode)
    return complex(*action.getBoundingBox().getCenter().getValue()[:2])


def test_playback_moves_the_parts_but_not_their_placements(tmp_path):
    document = analysed()
    before = document.piston.Placement
    panel = command("Results")
    panel.slider.setValue(130)
    assert shown_center(document.piston) == pytest.approx(200 - CRANK, abs=1e-3)
    assert panel.dock.cursors[0].get_xdata()[0] == pytest.approx(130)
    panel.peaks.setCurrentRow(0)
    assert panel.slider.value() == np.argmax(np.abs(reference()["O.effort"]))
    panel.link.setCurrentText("rod")
    panel.diagram.setCurrentIndex(3)
    assert panel.overlay.labels.getNumChildren() >= 5
    row = panel.slider.value()
    panel.play.click()
    wait_for(lambda: panel.slider.value() != row)
    document.saveAs(str(tmp_path / "playing.FCStd"))
    assert panel.play.isChecked()
    press("Close")
    assert shown_center(document.piston) == pytest.approx(WRIST, abs=1e-3) and document.piston.ViewObject.isVisible()
    close_all()
    reopened = FreeCAD.openDocument(str(tmp_path / "playing.FCStd"))
    assert (
        reopened.piston.Placement.isSame(before, 1e-9)
        and reopened.piston.Visibility
        and reopened.getObjectsByLabel("A arrow")[0].Visibility
    )
    reopened.Driver.ViewObject.doubleClicked()
    assert open_panel().kind == "Driver"


def test_tree_greys_nothing_out_after_playback():
    document = analysed()
    WINDOW.findChild(QtWidgets.QDockWidget, "Model").raise_()
    for group in (document.Analysis, document.Results):
        group.ViewObject.Document.toggleTreeItem(group, 2)

    def colours(*objects):
        trees = WINDOW.findChildren(QtWidgets.QTreeWidget)
        rows = [row for obj in objects for tree in trees for row in tree.findItems(obj.Label, QtCore.Qt.MatchRecursive)]
        return {row.foreground(0).color().name() for row in rows if row.treeWidget().inherits("Gui::TreeWidget")}

    arrow, shown = document.Results.Group[2], wait_for(lambda: colours(document.Summary))  # the tree is on a timer
    panel = command("Results")
    arrow.ViewObject.signalChangeIcon()  # as anything that refreshes the tree would
    WINDOW.findChild(QtWidgets.QDockWidget, "Model").raise_()
    wait_for(lambda: colours(arrow) not in (shown, set()))
    panel.reject()
    assert wait_for(lambda: colours(arrow, document.Driver) == shown)


def test_labels_do_not_pile_up():
    command("ExampleJansenLeg")
    panel = command("Results")
    for row in range(0, 361, 40):
        view = panel.view()
        letter, labels = view.letter * panel.stage.extent, panel.stage.scene(row, view).labels
        assert len(labels) >= 11
        for index, one in enumerate(labels):
            for other in labels[:index]:
                apart = one.at - other.at
                assert (
                    abs(apart.real) >= letter * (len(one.text) + len(other.text)) / 2 or abs(apart.imag) >= 2.5 * letter
                )


def test_plots_follow_a_changed_dimension_and_keep_the_run_before():
    document = sketched()
    panel = command("Results")
    document.Sketch.setDatum("crank", Quantity("30 mm"))
    document.recompute()
    panel.dock.choice.setCurrentText("Motion")
    now, before = (np.ptp(line.get_ydata()) for line in panel.dock.canvas.figure.axes[0].lines[:2])
    assert (now, before) == pytest.approx((60, 120))
    document.Analysis.AutoUpdate = False
    document.Sketch.setDatum("crank", Quantity("40 mm"))
    document.recompute()
    assert "Out of date" in panel.dock.notice.text() and not panel.slider.isEnabled()
    press("Close")
    command("Run")
    for index in range(4):
        panel.dock.choice.setCurrentIndex(index)
        settle()
        assert panel.dock.cursors and not panel.dock.notice.text()


def test_keeping_a_view_and_exporting(tmp_path):
    document = sketched()
    preferences().SetBool("OpenReport", False)
    cad.edit(document.Analysis, positions=7)
    command("Run")
    panel = command("Results")
    panel.slider.setValue(2)
    panel.diagram.setCurrentIndex(1)
    panel.buttons["keep"].click()
    assert (document.Analysis.Row, document.Analysis.Diagram) == (2, "N") and document.getObject("Diagram").Shape.Faces
    for key, name in (("csv", "a.csv"), ("gif", "a.gif"), ("report", "a.html")):
        choosing(tmp_path / name, panel.buttons[key].click)
    for name in ("a.png", "a.svg"):
        choosing(tmp_path / name, panel.dock.findChild(QtWidgets.QPushButton).click)
    press("Close")
    choosing(tmp_path / "a.toml", lambda: command("Export"))
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 8 and "(row 2)" in (tmp_path / "a.html").read_text()
    with Image.open(tmp_path / "a.gif") as gif, Image.open(tmp_path / "a.png") as png:
        assert (gif.n_frames, png.format) == (7, "PNG") and "<svg" in (tmp_path / "a.svg").read_text()
    assert_close(fk.load(tmp_path / "a.toml").points["A"], [PIN.real / 1000, PIN.imag / 1000])


def test_import_and_its_refusal(tmp_path):
    (tmp_path / "bad.toml").write_text("format = 7")
    choosing(tmp_path / "bad.toml", lambda: command("Import"))
    assert "format is 7" in messages()[0] and not FreeCAD.listDocuments()
    choosing(EXAMPLES / "slider_crank.toml", lambda: command("Import"))
    assert FreeCAD.ActiveDocument.Summary.motor_effort_peak.getValueAs("Nm").Value == pytest.approx(53.32, abs=0.005)


def test_design_panels():
    command("ExampleFourBar")
    document = FreeCAD.ActiveDocument
    type_in(command("DriveSizing"), "Fluctuation", "0.05")
    press("Ok")
    command("Counterweights")
    press("Ok")
    assert command("Bearings").answer.tables[0].rowCount() == 4
    press("Close")
    command("GravitySpring", (document.Sketch, "Vertex4"), (document.Sketch, "Vertex2"))
    press("Ok")
    expected = fk.size_drive(cad.mechanism(document.Analysis), fluctuation=0.05).flywheel_inertia
    assert document.Summary.motor_flywheel_inertia.Value == pytest.approx(1e6 * expected)
    assert document.Summary.rocker_counterweight.Value > 0 and document.Summary.balancer_stiffness.Value >= 0
    panel = command("Study")
    type_in(panel, "Vary", "Sketch.Constraints.crank = 20 mm : 45 mm : 6")
    panel.start.click()
    table = panel.answer.tables[0]
    assert table.item(5, table.columnCount() - 1).text().startswith("jams") and document.Sketch.getDatum(
        "crank"
    ).Value == pytest.approx(30)
    table.selectRow(1)
    panel.take.click()
    wait_for(lambda: open_panel() is None)
    assert document.Sketch.getDatum("crank").Value == pytest.approx(25) and document.UndoNames[0] == "Accept design"
    assert document.Summary.crank_mass.Value == pytest.approx(7850 * 32e-6 * 0.025)


def test_long_work_can_be_cancelled():
    document = sketched()
    panel = command("Study")
    type_in(panel, "Vary", "Sketch.Constraints.crank = 20 mm : 45 mm : 5000")
    timer = QtCore.QTimer()
    timer.timeout.connect(
        lambda: [bar.cancel() for bar in WINDOW.findChildren(QtWidgets.QProgressDialog) if bar.isVisible()]
    )
    timer.start(100)
    panel.start.click()
    timer.stop()
    assert 0 < panel.answer.tables[0].rowCount() < 5000 and "Cancelled" in panel.answer.warnings.text()
    press("Ok")
    assert any("Cancelled" in warning for warning in document.Analysis.Warnings)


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
