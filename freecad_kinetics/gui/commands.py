"""The commands. Each is a title, a tooltip and a function; its icon has its name."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import FreeCAD

import FreeCADGui

from ..cad.interface import (
    UP_TO_DATE,
    analysis_of,
    examples,
    face_results,
    icon,
    is_assembly,
    is_sketch,
    kind_of,
    run,
    solve,
    sources,
)
from ..core.errors import InputError, listing
from ..formats.mechanism_file.reader import load
from . import console as scripting
from .common import active_analysis, ask_for_file, complain, select_culprits, tr
from .exporting import export_report
from .panels.analysis import AnalysisPanel
from .panels.design import BearingsPanel, CounterweightsPanel, DesignPanel, StudyPanel
from .panels.item import ItemPanel
from .panels.results import ResultsPanel
from .view.plot_dock import plot_dock

_PANELS: dict[str, type[ItemPanel]] = {
    "DriveSizing": DesignPanel,
    "GravitySpring": DesignPanel,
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
        needed = active_analysis() if self.needs == "analysis" else FreeCAD.ActiveDocument if self.needs else True
        return needed is not None and not FreeCADGui.Control.activeDialog()

    def Activated(self) -> None:
        try:
            self.action(*[active_analysis()] * (self.needs == "analysis"))
        except InputError as error:
            if FreeCAD.ActiveDocument is not None:
                select_culprits(FreeCAD.ActiveDocument, error)
            complain(error)


def _chosen_source() -> Any:
    for picked in FreeCADGui.Selection.getSelectionEx("", 0):
        chain = picked.Object.getSubObjectList(next(iter(picked.SubElementNames), "")) or [picked.Object]
        around = [*chain, *(user for user in chain[0].InListRecursive if is_assembly(user))]
        if found := next(filter(is_assembly, around), None) or next(filter(is_sketch, chain), None):
            return found
    candidates = sources(FreeCAD.ActiveDocument)
    candidates = list(filter(is_assembly, candidates)) or candidates
    if len(candidates) != 1:
        raise InputError(
            tr("Select the assembly or the sketch to analyse.")
            + f" {listing((one.Label for one in candidates), 'or')}".rstrip()
        )
    return candidates[0]


def _open_item(kind: str, analysis: Any, item: Any = None) -> None:
    if analysis.Source is None:
        raise InputError(f"'{analysis.Label}' has no assembly or sketch to analyse. Set its Source.")
    title = next(command.title for command in commands() if command.name == kind)
    _PANELS.get(kind, ItemPanel)(analysis, kind, title, item).show()


def edit(obj: Any) -> None:
    if FreeCADGui.Control.activeDialog():
        return
    try:
        if kind_of(obj) == "Analysis" and obj.Source is not None:
            AnalysisPanel(obj, is_new=False).show()
        else:
            _open_item(kind_of(obj), analysis_of(obj), obj)
    except InputError as error:
        complain(error)


def _run(analysis: Any) -> None:
    with scripting.undo_step(tr("Run analysis")):
        problem = scripting.run(analysis)
    if problem is not None:
        raise problem


def _results(analysis: Any) -> None:
    if analysis.Status != UP_TO_DATE:
        _run(analysis)
    ResultsPanel(analysis).show()


def _import() -> None:
    if path := ask_for_file(tr("Import mechanism"), tr("Mechanism files") + " (*.toml)"):
        load(path)  # refuse a bad file before making a document for it
        document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
        with scripting.undo_step(tr("Import mechanism")):
            loaded = scripting.Code(f"freecad_kinetics.load({scripting.source(path)})")
            analysis = scripting.call("cad.import_mechanism", document, loaded, path.stem, keep_as="analysis")
            problem = scripting.run(analysis)
        if problem is not None:
            raise problem
        face_results(solve(analysis))


def _export(analysis: Any) -> None:
    solve(analysis)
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
        tr("Four-bar"),
        tr("Six-bar"),
        tr("Shaper"),
        tr("Jansen leg"),
        tr("Three-link arm"),
    )
    return [
        Command(
            "Analysis",
            tr("New analysis"),
            tr("Analyse the selected assembly or sketch"),
            lambda: AnalysisPanel(_chosen_source(), is_new=True).show(),
            "document",
        ),
        item("Driver", tr("Driver"), tr("Prescribe the motion of a joint, or of a sketch's dimension")),
        item("Force", tr("Force"), tr("Apply a force at the selected vertex, edge or face")),
        item("Torque", tr("Torque"), tr("Apply a couple to the selected link")),
        item("Spring", tr("Spring"), tr("Put a spring and damper between two selected points")),
        item("TorsionSpring", tr("Torsion spring"), tr("Put a torsion spring between two selected links")),
        item("Resistance", tr("Resistance"), tr("Oppose a joint's motion with a working load")),
        item("Friction", tr("Friction"), tr("Give a pin, slider or slot Coulomb friction")),
        item(
            "LinkProperties",
            tr("Link properties"),
            tr("Set the selected link's mass, section or material, or find its smallest section"),
        ),
        Command("Run", tr("Run"), tr("Analyse, and update the sheets and arrows"), _run),
        Command("Results", tr("Results"), tr("Step or play through the motion, with arrows and diagrams"), _results),
        Command("Plots", tr("Plots"), tr("Show effort, forces, bearing loads and motion"), plot_dock),
        Command("Report", tr("Report…"), tr("Write a page with the curves and a worked solution"), export_report),
        item("DriveSizing", tr("Motor and flywheel"), tr("Size the drive, and a flywheel for a speed fluctuation")),
        Command(
            "Bearings",
            tr("Bearings"),
            tr("Show the peak, cubic mean and direction of each pin's load"),
            lambda analysis: BearingsPanel(analysis).show(),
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
