"""Expressions in fields, and what a field shows while it is not set."""

import pytest
from workbench import command, edit, press, reads, run_slider_crank, type_in

import freecad_kinetics as fk
from freecad_kinetics import cad


def with_a_sheet():
    analysis = run_slider_crank()
    sheet = analysis.Document.addObject("Spreadsheet::Sheet", "Loads")
    for cell, content in (("A1", "=40 N"), ("A2", "3")):
        sheet.set(cell, content)
    analysis.Document.recompute()
    return analysis, sheet


def test_a_field_takes_an_expression_until_a_number_replaces_it():
    analysis, sheet = with_a_sheet()
    force = cad.add_force(analysis, "piston.Face1", "1 N")
    panel = edit(force)
    for text, fault in (("=Loads.A2", "has no unit"), ("=Loads.B9", "has no value"), ("=2 mm", "Give a force")):
        type_in(panel, "Magnitude", text)
        assert fault in panel.notice.text() and not force.ExpressionEngine
    type_in(panel, "Magnitude", "=2 * Loads.A1")
    press("Ok")
    sheet.set("A1", "=50 N")
    analysis.Document.recompute()
    assert cad.mechanism(analysis).loads[0].magnitude == pytest.approx(100)
    panel = edit(force)
    assert reads(panel, "Magnitude") == "=2 * Loads.A1 N"
    type_in(panel, "Magnitude", "7")
    assert force.ExpressionEngine
    press("Ok")
    analysis.Document.recompute()
    assert cad.mechanism(analysis).loads[0].magnitude == pytest.approx(7)


def test_a_refused_edit_keeps_the_expression():
    analysis, _ = with_a_sheet()
    force = cad.add_force(analysis, "piston.Face1", "=Loads.A1")
    analysis.Document.UndoMode = 0
    with pytest.raises(fk.InputError):
        cad.edit(force, magnitude="5 N", angle="3 kg")
    assert force.ExpressionEngine == [("Magnitude", "Loads.A1")]


def test_what_is_not_set_shows_the_value_in_use():
    analysis = run_slider_crank(positions=0)
    mass = next(link.mass for link in cad.mechanism(analysis).links if link.name == "rod")
    panel = command("LinkProperties", (analysis.Source, "rod.Face1"))
    assert float(reads(panel, "Mass").split()[0]) == pytest.approx(mass, rel=1e-5)
    press("Ok")
    assert not analysis.Group[-1].UseMass
    panel = edit(analysis)
    assert panel.values.fields["Positions"].widget.placeholderText() == "automatic: 361"
    assert reads(panel, "Travel") == "360 deg"
