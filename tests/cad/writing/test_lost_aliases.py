"""Expressions that read the summary, when a driver's effort moves elsewhere."""

import pytest
from actuated import EYE, LID, G, add_ram, hatch, ram_force

from freecad_kinetics import cad


def read_hatch(stem, **driver):
    """A sheet and a property both read the peak effort."""
    analysis, hinge, base, eye, handle = hatch("assembly")
    add_ram(analysis, base, eye)
    motor = cad.add_driver(analysis, hinge, "1 rad/s", **driver)
    cad.edit(analysis, positions=1)
    cad.run(analysis)
    document = analysis.Document
    document.recompute()
    document.addObject("Spreadsheet::Sheet", "Mine").set("A1", f"=Summary.{stem}_effort_peak")
    sizes = document.addObject("App::VarSet", "Sizes")
    sizes.addProperty("App::PropertyMoment", "Torque")
    sizes.setExpression("Torque", f"<<Summary>>.{stem}_effort_peak")
    document.recompute()
    assert sizes.Torque.getValueAs("Nm").Value == pytest.approx(LID * G * EYE)
    return analysis, motor, handle


def lost(analysis):
    findings = cad.run(analysis).findings
    analysis.Document.recompute()
    return {finding.about[0] for finding in findings if finding.kind == "lost_alias"}


@pytest.mark.parametrize("place", ["by", "handle"])
def test_each_reader_is_named_until_the_effort_is_back(place):
    analysis, motor, handle = read_hatch("H")
    document = analysis.Document
    assert not lost(analysis)
    cad.edit(motor, **{place: "Ram" if place == "by" else handle})
    assert lost(analysis) == {"Mine", "Sizes"}
    assert sum("reads 'H_effort_peak'" in text for text in analysis.Warnings) == 2
    alias, force = ("Ram_effort_peak", ram_force(0.0)) if place == "by" else ("Driver_effort_peak", LID * G / 2)
    document.Mine.set("A1", f"=Summary.{alias}")
    assert lost(analysis) == {"Sizes"}
    assert document.Mine.A1.getValueAs("N").Value == pytest.approx(force)
    document.Mine.clearAll()
    cad.edit(motor, by=[])
    cad.add_point_mass(analysis, handle, LID / 2)
    assert not lost(analysis)
    assert document.Sizes.Torque.getValueAs("Nm").Value == pytest.approx(2 * LID * G * EYE)


def test_an_update_by_itself_warns_too():
    analysis, motor, _ = read_hatch("H")
    cad.edit(analysis, auto_update=True)
    cad.edit(motor, by="Ram")
    analysis.Document.recompute()
    assert any("'Sizes' reads 'H_effort_peak'" in text for text in analysis.Warnings)


def test_a_driver_with_a_title_keeps_its_aliases():
    analysis, motor, _ = read_hatch("motor", title="motor")
    analysis.Document.removeObject("Sizes")
    cad.edit(motor, by="Ram")
    assert not lost(analysis)
    assert analysis.Document.Mine.A1.getValueAs("N").Value == pytest.approx(ram_force(0.0))
