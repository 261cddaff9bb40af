"""Speed ratios and advantages in the plots."""

import pytest
from actuated import hatch
from workbench import WINDOW, QtWidgets, choosing, command, press, type_in

from freecad_kinetics import cad
from freecad_kinetics.gui.exporting import export_csv


def test_the_plots_start_with_the_slider():
    command("ExampleSliderCrank")
    command("Plots")
    dock = WINDOW.findChild(QtWidgets.QDockWidget, "KineticsPlots")
    try:
        for plot, label in (("Speed ratios", "mm/rad"), ("Advantage", "N/(N·m)")):
            dock.choice.setCurrentText(plot)
            (axes,) = dock.canvas.figure.axes
            assert label in axes.get_ylabel() + axes.get_title("left") and len(dock.curves.chosen()) == 1
            dock.canvas.draw()
    finally:
        dock.choice.setCurrentIndex(0)


def test_a_picked_point_is_named_plotted_and_exported(tmp_path):
    analysis, hinge, _, _, handle = hatch("assembly")
    cad.add_driver(analysis, hinge, "1 rad/s")
    panel = command("NamedPoint", handle)
    type_in(panel, "Title", "lid")
    assert "so is a link" in panel.notice.text()
    type_in(panel, "Title", "tip")
    press("Ok")
    command("Plots")
    dock = WINDOW.findChild(QtWidgets.QDockWidget, "KineticsPlots")
    try:
        dock.choice.setCurrentText("Advantage")
        assert dock.curves.chosen() == ["point tip"]
        assert dock.canvas.figure.axes[0].lines[0].get_ydata() == pytest.approx(1 / 0.8)
    finally:
        dock.choice.setCurrentIndex(0)
    choosing(tmp_path / "out.csv", lambda: export_csv(analysis))
    assert "tip.path_advantage" in (tmp_path / "out.csv").read_text(encoding="utf-8")
