"""The commands. Each is a title, a tooltip and a function; its icon has its name."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import FreeCAD

import FreeCADGui
from PySide import QtWidgets

from ..cad.interface import (
    UP_TO_DATE,
    Analysis,
    KineticsObject,
    LoadItem,
    analysis_of,
    examples,
    face_results,
    icon,
    is_analysis,
    is_load,
    is_ours,
    kind_of,
    run,
    selected_sources,
    solve,
)
from ..core.errors import InputError
from ..formats.mechanism_file.reader import load
from . import console as scripting
from .common import active_analysis, ask_for_file, select_culprits, tr
from .exporting import export_report
from .notices import complain
from .panels.actuation.cylinder import CylinderPanel
from .panels.actuation.driver import DriverPanel
from .panels.actuation.path import PathPanel
from .panels.analysis import AnalysisPanel, mender_of
from .panels.cams.cam import CamPanel
from .panels.correction import CorrectionPanel, JoinPanel
from .panels.design.balancing import BalancingPanel, CounterweightsPanel
from .panels.design.bearing import BearingPanel
from .panels.design.named_point import NamedPointPanel
from .panels.design.questions import BearingsPanel, DesignPanel
from .panels.design.study import StudyPanel
from .panels.force import ForcePanel
from .panels.item import ItemPanel
from .panels.load_case import LoadCasePanel
from .panels.results import ResultsPanel
from .progress import solved, wait_cursor
from .view.plot_dock import plot_dock

_PANELS: dict[str, type[ItemPanel]] = {
    "Driver": DriverPanel,
    "Cylinder": CylinderPanel,
    "Cam": CamPanel,
    "Path": PathPanel,
    "Force": ForcePanel,
    "NamedPoint": NamedPointPanel,
    "Ground": CorrectionPanel,
    "LeaveOut": CorrectionPanel,
    "Join": JoinPanel,
    "Bearing": BearingPanel,
    "LoadCase": LoadCasePanel,
    "DriveSizing": DesignPanel,
    "GravitySpring": BalancingPanel,
    "Counterweights": CounterweightsPanel,
    "Study": StudyPanel,
}


class Command(NamedTuple):
    name: str
    title: str
    tip: str
    action: Callable[..., object]
    needs: str = "analysis"  # which it is given; or "document", or ""

    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": icon("Examples" if self.name.startswith("Example") else self.name),
            "MenuText": self.title,
            "ToolTip": self.tip,
        }

    def IsActive(self) -> bool:
        if self.needs == "analysis" and active_analysis() is None:
            return False
        if self.needs == "document" and FreeCAD.ActiveDocument is None:
            return False
        return not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        analysis = active_analysis() if self.needs == "analysis" else None
        try:
            if self.needs == "analysis":
                self.action(analysis)
            else:
                self.action()
        except InputError as error:
            _refuse(error, analysis)


def _refuse(error: InputError, analysis: Analysis | None) -> None:
    if FreeCAD.ActiveDocument is not None:
        select_culprits(FreeCAD.ActiveDocument, error)
    if analysis is None:
        complain(error)
    else:
        mender_of(analysis).complain(error)


@wait_cursor()
def _new_analysis() -> None:
    paths = [
        picked.Object.getSubObjectList(subname) or [picked.Object]
        for picked in FreeCADGui.Selection.getSelectionEx("", 0)
        for subname in picked.SubElementNames or [""]
    ]
    AnalysisPanel(selected_sources(FreeCAD.ActiveDocument, paths)).show()


@wait_cursor()
def _open_item(kind: str, analysis: Analysis, item: KineticsObject | None = None) -> None:
    title = next(command.title for command in commands() if command.name == kind)
    _PANELS.get(kind, ItemPanel)(analysis, kind, title, item).show()


@wait_cursor()
def edit(obj: object) -> None:
    if not is_ours(obj) or FreeCADGui.Control.activeDialog():
        return
    try:
        if is_analysis(obj):
            AnalysisPanel(obj).show()
        elif (analysis := analysis_of(obj)) is not None:
            _open_item(kind_of(obj), analysis, obj)
    except InputError as error:
        complain(error)


def _suppress(load: LoadItem, is_suppressed: bool) -> None:
    analysis = analysis_of(load)
    assert analysis is not None
    with scripting.undo_step(tr("Suppress load")):
        scripting.call("cad.edit", load, suppressed=is_suppressed)
        problem = scripting.bring_up_to_date(analysis)
    if problem is not None:
        _refuse(problem, analysis)


def fill_menu(obj: object, menu: QtWidgets.QMenu) -> None:
    actions = [menu.addAction(tr("Edit…"))]
    actions[0].triggered.connect(lambda *_: edit(obj))
    if is_load(obj):
        actions.append(suppressed := menu.addAction(tr("Suppressed")))
        suppressed.setCheckable(True)
        suppressed.setChecked(obj.Suppressed)
        suppressed.toggled.connect(lambda is_on: _suppress(obj, is_on))
    for action in actions:
        action.setEnabled(not FreeCADGui.Control.activeDialog())


def _run(analysis: Analysis) -> None:
    with scripting.undo_step(tr("Run analysis")):
        problem = scripting.run(analysis)
    if problem is not None:
        raise problem


@wait_cursor()
def _results(analysis: Analysis) -> None:
    if analysis.Status != UP_TO_DATE:
        _run(analysis)
    if analysis.Status == UP_TO_DATE:  # or else the run was cancelled
        ResultsPanel(analysis).show()


@wait_cursor()
def _bearings(analysis: Analysis) -> None:
    BearingsPanel(analysis).show()


def _import() -> None:
    if path := ask_for_file(tr("Import mechanism"), tr("Mechanism files") + " (*.toml)"):
        load(path)  # refuse a bad file before making a document for it
        document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
        with scripting.undo_step(tr("Import mechanism")):
            loaded = scripting.Code(f"freecad_kinetics.load({scripting.source(path)})")
            analysis = scripting.add_analysis("cad.import_mechanism", document, loaded, path.stem)
            problem = scripting.run(analysis)
        if problem is not None:
            _refuse(problem, analysis)
        elif analysis.Status == UP_TO_DATE:
            face_results(solve(analysis))


def _export(analysis: Analysis) -> None:
    solved(analysis)
    if path := ask_for_file(
        tr("Export mechanism"), tr("Mechanism files") + " (*.toml)", f"{analysis.Document.Name}.toml"
    ):
        scripting.call("save", scripting.Code(f"freecad_kinetics.cad.mechanism({scripting.source(analysis)})"), path)


def _example(name: str) -> None:
    analysis = examples()[name]()
    run(analysis)
    analysis.Document.recompute()
    face_results(solve(analysis))


def commands() -> list[Command]:
    """In the order of the menu."""

    def item(kind: str, title: str, tip: str) -> Command:
        return Command(kind, title, tip, partial(_open_item, kind))

    titles = (
        tr("Slider-crank (assembly)"),
        tr("Crank-rocker (plain solids)"),
        tr("Four-bar"),
        tr("Six-bar"),
        tr("Shaper"),
        tr("Jansen leg"),
        tr("Three-link arm"),
        tr("Hatch with a cylinder"),
        tr("Tail lift with load cases"),
        tr("Valve train with cams"),
        tr("Falling lid"),
    )
    return [
        Command(
            "Analysis",
            tr("New analysis"),
            tr("Analyse the selected assembly, sketch or parts; or with none, all that is visible"),
            _new_analysis,
            "document",
        ),
        item("Ground", tr("Ground"), tr("Make the selected part or line stand still")),
        item("LeaveOut", tr("Leave out"), tr("Leave the selected part, line or sketch out of the analysis")),
        item("Join", tr("Join"), tr("Add a joint between two selected parts, weld them, or take their joint away")),
        item("Cam", tr("Cam"), tr("Join the selected face of a cam to its follower, or a pin to its Geneva wheel")),
        item("Driver", tr("Driver"), tr("Prescribe the motion of a joint, or of a sketch's dimension")),
        item("Cylinder", tr("Cylinder"), tr("Put a cylinder between two selected points, or give a slider a bore")),
        item("Path", tr("Path"), tr("Make the selected point follow edges or a sketch")),
        item("Force", tr("Force"), tr("Apply a force at the selected vertex, edge or face")),
        item("Torque", tr("Torque"), tr("Apply a couple to the selected link")),
        item("Spring", tr("Spring"), tr("Put a spring and damper between two selected points")),
        item("TorsionSpring", tr("Torsion spring"), tr("Put a torsion spring between two selected links")),
        item("Resistance", tr("Resistance"), tr("Oppose a joint's motion with a working load")),
        item("Friction", tr("Friction"), tr("Give a pin, slider or slot Coulomb friction")),
        item("Stop", tr("Stops"), tr("Limit a joint's travel, and say how it rebounds when it is let go")),
        item(
            "LinkProperties",
            tr("Link properties"),
            tr("Set the selected link's mass, section or material, or find its smallest section"),
        ),
        item("PointMass", tr("Point mass"), tr("Add a payload or a counterweight at the selected place")),
        item(
            "NamedPoint", tr("Named point"), tr("Name the selected point, for its speed ratio and mechanical advantage")
        ),
        item(
            "LoadCase", tr("Load case"), tr("Name a choice of loads, such as empty or jammed, to compare with the rest")
        ),
        Command("Run", tr("Run"), tr("Analyse, and update the sheets and arrows"), _run),
        Command("Results", tr("Results"), tr("Step or play through the motion, with arrows and diagrams"), _results),
        Command("Plots", tr("Plots"), tr("Show effort, forces, bearing loads and motion"), plot_dock),
        Command("Report", tr("Report…"), tr("Write a page with the curves and a worked solution"), export_report),
        item("DriveSizing", tr("Motor and flywheel"), tr("Size the drive, and a flywheel for a speed fluctuation")),
        item("Bearing", tr("Bearing or bush"), tr("Find the life of a pin's bearing, or the pressure in its bush")),
        Command(
            "Bearings",
            tr("Bearings"),
            tr("Show the peak, cubic mean and direction of each pin's load"),
            _bearings,
        ),
        item("Counterweights", tr("Counterweights"), tr("Find the counterweights that leave the least shaking force")),
        item(
            "GravitySpring", tr("Gravity spring"), tr("Find the spring between two points that best holds the weight")
        ),
        item("Study", tr("Sweep or optimise"), tr("Try a range of dimensions, or find those that make a figure least")),
        Command(
            "Import",
            tr("Import mechanism file…"),
            tr("Draw a mechanism file as a sketch with its analysis"),
            _import,
            "",
        ),
        Command(
            "Export",
            tr("Export mechanism file…"),
            tr("Write the mechanism as a file that runs without FreeCAD"),
            _export,
        ),
        *(
            Command(f"Example{name}", title, tr("Open this example"), partial(_example, name), "")
            for name, title in zip(examples(), titles, strict=True)
        ),
    ]
