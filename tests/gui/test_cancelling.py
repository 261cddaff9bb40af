"""Each kind of long job stops when its Cancel button is pressed, and leaves nothing that passes for a result."""

import contextlib
import math

import FreeCAD

import pytest
from documents import pendulum
from workbench import (
    WINDOW,
    QtCore,
    QtWidgets,
    choosing,
    command,
    messages,
    open_panel,
    press,
    run_slider_crank,
    settle,
    sketched,
    type_in,
)

from freecad_kinetics import cad
from freecad_kinetics.gui import progress


@contextlib.contextmanager
def cancelling(monkeypatch, when=lambda bar: True):
    """The bar shows at once, so that no test depends on how slow the job is."""
    begin, pressed = progress._Bar.__init__, []
    monkeypatch.setattr(progress._Bar, "__init__", lambda bar, text, _patience: begin(bar, text, 0))

    def look():
        for bar in WINDOW.findChildren(QtWidgets.QProgressDialog):
            if bar.isVisible() and when(bar):
                pressed.append(bar.labelText())
                bar.findChild(QtWidgets.QPushButton).click()

    timer = QtCore.QTimer()
    timer.timeout.connect(look)
    timer.start(0)
    try:
        yield
    finally:
        timer.stop()
        monkeypatch.undo()
    assert pressed and not messages()


def driver_of(analysis):
    return next(item for item in analysis.Group if item.Name.startswith("Driver"))


def test_an_automatic_update(monkeypatch):
    analysis = run_slider_crank(gravity="none")
    document, driver = analysis.Document, driver_of(analysis)
    alias = f"{cad.mechanism(analysis).drivers[0].name}_effort_peak"
    before = document.Summary.get(alias)
    cad.edit(driver, speed=2 * cad.mechanism(analysis).drivers[0].speed)
    with cancelling(monkeypatch):
        document.recompute()
    assert "cancelled" in analysis.Status and document.Summary.get("A2").startswith("OUT OF DATE")
    assert document.Summary.get(alias) == before
    command("Run")
    # With inertia alone, the torque goes with the square of the speed.
    assert analysis.Status == "Up to date" and document.Summary.get(alias).Value == pytest.approx(4 * before.Value)


def test_the_writing_of_a_long_table(monkeypatch):
    analysis = run_slider_crank(auto_update=False)
    cad.edit(analysis, positions=2401)
    analysis.Document.recompute()
    table = analysis.Table
    with cancelling(monkeypatch, lambda bar: bar.value() == 2000):
        command("Results")
    assert open_panel() is None and "cancelled" in analysis.Status and table.get("A1").startswith("OUT OF DATE")
    assert table.getContents("A2403") == ""
    command("Run")
    assert [table.get(f"A{row + 3}") for row in (0, 999, 1000, 2000, 2400)] == [0, 999, 1000, 2000, 2400]
    assert table.get("B1503") == "ok" and table.get("C2403") == pytest.approx(360)
    assert table.get("D1203") == pytest.approx(1000 * math.pi / cad.mechanism(analysis).drivers[0].speed)  # ms


def test_the_reading_of_a_sketch(monkeypatch):
    document = sketched()
    before, length = document.Summary.crank_mass.Value, document.Sketch.getDatum("crank").Value
    document.Sketch.setDatum("crank", FreeCAD.Units.Quantity("31 mm"))
    with cancelling(monkeypatch):
        document.recompute()
    assert "cancelled" in document.Analysis.Status
    assert list(FreeCAD.listDocuments()) == [document.Name] and FreeCAD.ActiveDocument is document
    command("Run")
    assert document.Summary.crank_mass.Value == pytest.approx(before * 31 / length)


def test_the_preview_of_a_design_answer(monkeypatch):
    analysis = run_slider_crank()
    objects, panel = analysis.Document.Objects, command("DriveSizing")
    with cancelling(monkeypatch):
        type_in(panel, "Ratio", "3")
    assert "Cancelled" in panel.notice.text() and not panel.answer.tables and analysis.Document.Objects == objects
    type_in(panel, "Ratio", "4")
    assert not panel.notice.text() and panel.answer.tables


def test_the_forces_inside_the_links(monkeypatch):
    run_slider_crank()
    panel = command("Results")
    with cancelling(monkeypatch):
        panel.diagram.setCurrentIndex(1)
    assert panel.diagram.currentIndex() == 0
    panel.diagram.setCurrentIndex(1)
    assert panel.stage.internal is not None
    press("Close")


@pytest.mark.parametrize("button", ["csv", "gif", "report"])
def test_an_export(monkeypatch, tmp_path, button):
    run_slider_crank()
    panel = command("Results")
    with cancelling(monkeypatch, lambda bar: not bar.labelText().startswith("Analysing")):
        choosing(tmp_path / f"out.{button.replace('report', 'html')}", panel.buttons[button].click)
    settle()
    assert not list(tmp_path.iterdir())


def test_an_automatic_update_of_a_free_motion(monkeypatch):
    analysis = pendulum().analysis(driven=None, mode="free", duration=0.1)
    cad.run(analysis)
    cad.edit(analysis, duration=1000)
    with cancelling(monkeypatch):
        analysis.Document.recompute()
    assert "cancelled" in analysis.Status
