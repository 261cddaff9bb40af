"""Cams in the results panel and in the plots."""

import pytest
from cammed import DISC, THROW, assembly, with_cam
from workbench import command

from freecad_kinetics import cad


def test_a_cam_plays_with_its_contour_and_has_a_plot_that_other_analyses_lack():
    cad.run(with_cam(assembly()))
    panel = command("Results")
    panel.slider.setValue(3)
    (contour,) = [shape.points for shape in panel.overlay._drawn if shape.key == "contour lobe cam"]
    assert abs(1e3 * contour - 1j * THROW) == pytest.approx(DISC)
    assert panel.peaks.item(panel.peaks.count() - 1).text().startswith("lobe greatest contact stress")
    dock = panel.dock
    dock.choice.setCurrentText("Cams")
    assert dock.curves.chosen() == ["lobe"] and len(dock.canvas.figure.axes) == 4
    dock.canvas.draw()
    panel.reject()
    command("ExampleSliderCrank")
    command("Plots")
    assert dock.choice.findText("Cams") < 0 and dock.choice.currentText() == "Effort and power"
