"""Draws a run's arrows in the document, at one position and with a caption."""

import numpy as np

from ...core.inner import linkage_of, rows_with_forces
from ...core.results.result import Result
from ...presentation.blocks import Value, cell_text, for_people
from ...presentation.cases.tables import case_title
from ...presentation.free.figures import free_joints
from ...presentation.plots.scene import Label, Scene, Stage, View
from ...presentation.positions import abscissa, row_text
from ..host.types import Group
from ..objects.lookup import analyses, results_of
from ..objects.types import Analysis
from ..writing.arrows import Easel, drawings, hide
from .solving import Run

LETTER = 1 / 52  # a label's letter, for the extent, in a view that just fits the model


def modelled_row(result: Result) -> tuple[int, bool]:
    """The row with forces that is nearest the pose as modelled, and whether it is that pose."""
    linkage = linkage_of(result.mechanism)
    away = np.zeros(len(result.status))
    for drive in linkage.drives:
        position = result[f"{drive.pair.name}.position"]
        away += np.abs((position + np.pi) % (2 * np.pi) - np.pi if drive.pair.rotary else position / linkage.size)
    penalty = np.where(rows_with_forces(result), 0.0, 1e6)
    row = int(np.argmin(np.round(np.nan_to_num(away, nan=1e9), 9) + penalty))
    has_left = any(
        abs(result[f"{pair.name}.position"][row]) > 1e-6 * (1.0 if pair.rotary else linkage.size)
        for pair in free_joints(result)
    )
    return row, bool(away[row] < 1e-6) and not has_left


def _caption(stage: Stage, scene: Scene, row: int, case: str) -> Label:
    """Says which position is drawn, under all else."""
    along, status = abscissa(stage.result), stage.result.status[row]
    text = row_text(stage.result, along, row)
    if case:
        text = f"{case_title(case)}, {text}"
    if status != "ok":
        text += f": {status}, so there are no forces"
    elif scene.force_scale:
        factor, sign = for_people("m")
        force = cell_text(Value(1 / factor / scene.force_scale, "N"), 3)
        text += f"; arrows {force} to the {'inch' if sign == 'in' else sign}"
    if scene.joints_left_out:
        text += f"; Results shows {scene.joints_left_out} more joints"
    letter = LETTER * stage.extent
    outlines = [shape.points for shape in (*scene.shapes, *stage.skeleton(row))]
    points = np.concatenate([*outlines, [label.at for label in scene.labels] or [0j]])
    under = complex((points.real.min() + points.real.max()) / 2, points.imag.min() - 6 * letter)
    return Label("caption", "caption", "Position", text, under - complex(len(text) + 2, 2.4) * letter / 2, under)


def _in_the_way(analysis: Analysis, run: Run) -> list[Group]:
    """The results that show of other analyses of the same model."""
    inputs = {analysis.Source, *analysis.Parts, *run.model.reading.inputs} - {None}
    others = [
        results_of(other)
        for other in analyses(analysis.Document)
        if other is not analysis and inputs & {other.Source, *other.Parts}
    ]
    return [group for group in others if group and any(obj.Visibility for obj in drawings(group).values())]


def make_room(analysis: Analysis, run: Run) -> None:
    """For a run that was asked for. An automatic update leaves in view whichever analysis is there."""
    own = results_of(analysis)
    if own is None or own.Visibility:
        for group in _in_the_way(analysis, run):
            hide(group)


def paint(analysis: Analysis, group: Group, run: Run) -> None:
    stage, reading = run.stage, run.model.reading
    row, as_modelled = modelled_row(run.result)
    if analysis.Row >= 0 and analysis.Row != row:
        row, as_modelled = analysis.Row, False
    diagram = None if analysis.Diagram == "none" else analysis.Diagram
    view = View(
        inertia=analysis.ShowInertia,
        diagram=diagram,
        scale=analysis.ArrowScale,
        letter=LETTER,
        crowd="all" if analysis.AllJoints else "largest",
    )
    scene = stage.scene(row, view)
    scene.labels.append(_caption(stage, scene, row, run.case))
    skeleton = [] if as_modelled else stage.skeleton(row)
    shown = group.Visibility and not _in_the_way(analysis, run)
    Easel(group, reading.plane, reading.front, stage.extent, shown).paint(scene, skeleton, LETTER * stage.extent)
