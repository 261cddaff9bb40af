"""The results panel, the plots and the sheets of a mechanism that is let go."""

import math

import FreeCAD

import pytest
from letting_go import G, pendulum
from workbench import command, wait_for

from freecad_kinetics import cad
from freecad_kinetics.cad.interface import modelled_row

FALL = math.sqrt(3 * G / 0.5 * math.sin(0.5))  # the speed of a bar that has fallen from the level by 0.5 rad


def run(**values):
    analysis = cad.import_mechanism(FreeCAD.newDocument(), pendulum(**values))
    cad.run(analysis)
    return analysis


def lid():
    return run(joint={"limits": (-0.5, 1.0), "restitution": 0.5}, duration=2.0, positions=101)


def offered(dock):
    return [dock.choice.itemText(index) for index in range(dock.choice.count())]


def test_a_free_motion_plays_by_the_clock_over_its_own_plots():
    panel = command("Results", lid())
    assert offered(panel.dock) == [
        "Free joints",
        "Joint forces",
        "Bearing loads",
        "Motion",
        "N, Q and M",
        "Stops",
        "Energy balance",
    ]
    assert panel.dock.curves.chosen() == ["H", "kinetic energy", "potential energy", "their sum"]
    assert panel.peaks.item(0).text().startswith("H peak speed")
    panel.slider.setValue(10)
    for _ in range(101):  # each is less than a row
        panel.play_for(0.005)
    assert panel.slider.value() == 35
    panel.play.setChecked(True)
    wait_for(lambda: panel.position.text().endswith("real time"))
    panel.play.setChecked(False)
    for index in range(panel.dock.choice.count()):
        panel.dock.choice.setCurrentIndex(index)
        assert panel.dock.curves.chosen()


def test_the_summary_has_the_blow_as_true_quantities():
    summary = lid().Document.Summary
    assert summary.H_position_final.getValueAs("rad").Value == pytest.approx(-0.5)
    assert summary.H_speed_peak.getValueAs("rad/s").Value == pytest.approx(FALL)
    assert summary.H_impact_impulse.getValueAs("kg*m^2/s").Value == pytest.approx(1.5 * FALL / 3)


def test_a_rest_has_its_frequency_in_the_summary_and_the_panel():
    analysis = run(mode="rest")
    frequency = analysis.Document.Summary.frequency_1.getValueAs("1/s").Value
    assert frequency == pytest.approx(math.sqrt(3 * G) / math.tau, rel=1e-5)
    panel = command("Results", analysis)
    assert [panel.peaks.item(row).text() for row in (0, 1)] == ["H position at rest: -90°", "frequency 1: 0.8634 Hz"]
    assert panel.position.text() == "at rest"
    assert modelled_row(panel.run.result) == (0, False)  # so the document draws the links where they settle
