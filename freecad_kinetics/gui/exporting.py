"""Asks for a file name, and writes a table, a picture, an animation or the report there."""

from collections.abc import Callable

from matplotlib.figure import Figure
from PySide import QtCore, QtGui

from ..cad.interface import (
    Analysis,
    Reading,
    answers_of,
    model_in_case,
    outlines_of,
    run_in_case,
    subject_of,
    understand,
)
from ..core.analysis import analyze
from ..core.datum import measured_from
from ..formats.result_tables import write_csv
from ..presentation.cases.tables import compare
from ..presentation.plots.curves import new_figure, save_figure
from ..presentation.plots.drawing import write_gif
from ..presentation.plots.scene import Stage, View
from ..presentation.ratios.outputs import asked_outputs, with_ratios
from ..presentation.report.page import write
from .common import ask_for_file, preferences, tr
from .progress import cancellable, solved


def export_csv(analysis: Analysis, case: str = "") -> None:
    result = run_in_case(analysis, solved(analysis), case).result
    if path := ask_for_file(tr("Export CSV"), "CSV (*.csv)", f"{analysis.Document.Name}.csv"):
        with cancellable(tr("Writing the table…")):
            write_csv(with_ratios(result, asked_outputs(result)), path)


def export_picture(fill: Callable[[Figure], object]) -> None:
    if path := ask_for_file(tr("Save picture"), tr("Pictures") + " (*.png *.svg *.pdf)", "plot.png"):
        fill(figure := new_figure(5))
        save_figure(figure, path)


def export_gif(stage: Stage, view: View, reading: Reading) -> None:
    if path := ask_for_file(tr("Export animation"), "GIF (*.gif)", "animation.gif"):
        with cancellable(tr("Drawing the animation…")) as progress:
            write_gif(stage, view, path, progress, outlines_of(reading))


def export_report(analysis: Analysis, row: int | None = None, case: str = "") -> None:
    run = solved(analysis)
    answers = run.answers
    if path := ask_for_file(tr("Write report"), "HTML (*.html)", f"{analysis.Document.Name}.html"):
        with cancellable(tr("Writing the report…")) as progress:
            model = understand(analysis, with_beams=True)
            if case not in ("", run.case):
                model = model_in_case(analysis, model, case)
                answers = answers_of(analysis, model)
            title = f"{analysis.Document.Label}: {subject_of(analysis)}"
            with measured_from(model.datum):
                result = analyze(model.mechanism)
            written = write(
                result,
                path,
                title,
                row,
                model.findings,
                model.sources,
                answers,
                progress,
                outlines_of(model.reading),
                compare(model.written, result, model.case, model.differences),
                model.worth_saying,
            )
        if written and preferences().GetBool("OpenReport", True):
            QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path)))
