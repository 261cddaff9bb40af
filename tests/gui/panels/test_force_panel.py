"""A force's direction, and the menu of an item."""

import cmath

import pytest
import sketches
from documents import slider_crank
from PySide import QtWidgets
from workbench import command, edit, field, open_panel, parts, press, previewed, select, settle, shown_panel, type_in

import freecad_kinetics as fk
from freecad_kinetics import cad


def direction(analysis):
    return cmath.rect(1, cad.mechanism(analysis).loads[0].angle)


def test_a_force_pushes_on_a_picked_face_and_is_reversed():
    rig = slider_crank()
    analysis = rig.analysis(auto_update=False)
    panel = command("Force", (rig.assembly, "piston.Face1"))
    panel.direction.click()
    select((rig.assembly, "piston.Face6"))
    previewed(panel)
    assert "leaves the plane of motion by 90°" in panel.notice.text()
    panel.direction.click()
    select((rig.assembly, "piston.Face2"))  # of a box, the face towards +x
    press("Ok")
    assert direction(analysis) == pytest.approx(-1)
    panel = edit(analysis.Group[-1])
    assert field(panel, "Angle").isHidden()
    panel.reverse.click()
    press("Ok")
    assert direction(analysis) == pytest.approx(1)
    panel = edit(analysis.Group[-1])
    panel.by_angle.click()
    type_in(panel, "Angle", "90")
    press("Ok")
    assert direction(analysis) == pytest.approx(-1j)


def test_a_force_follows_the_line_that_it_acts_along():
    drawn = sketches.four_bar()
    analysis = sketches.analysis_of(drawn, auto_update=False)
    command("Force", (drawn.sketch, "Vertex2"), (drawn.sketch, "Edge1"))
    press("Ok")
    drawn.sketch.setDatum("angle", 1.2)
    drawn.sketch.Document.recompute()
    assert direction(analysis) == pytest.approx(cmath.rect(1, 1.2))


def test_a_direction_whose_part_is_deleted_is_refused():
    analysis = slider_crank().analysis(auto_update=False)
    box = analysis.Document.addObject("Part::Box", "Guide")
    analysis.Document.recompute()
    cad.add_force(analysis, "piston.Face1", "10 N", along=(box, "Face3"))
    assert direction(analysis) == pytest.approx(1j)
    analysis.Document.removeObject(box.Name)
    with pytest.raises(fk.InputError, match="no longer exists"):
        cad.mechanism(analysis)


def test_the_menu_of_a_load_edits_and_suppresses_it():
    analysis = slider_crank().analysis()
    unloaded = abs(cad.run(analysis)["motor.effort"]).max()
    force, menu = cad.add_force(analysis, "piston.Face1", "500 N", angle=0), QtWidgets.QMenu()
    force.ViewObject.Proxy.setupContextMenu(force.ViewObject, menu)
    editing, suppressed = menu.actions()
    suppressed.trigger()
    assert analysis.Summary.motor_effort_peak.getValueAs("Nm").Value == pytest.approx(unloaded)
    assert "Left out, as suppressed: 'Force'." in analysis.Warnings
    assert force.ViewObject.Proxy.getIcon().endswith("Suppressed.svg")
    editing.trigger()
    assert shown_panel().item is force is open_panel().item


@pytest.mark.parametrize("name", ["Magnitude", "Travel", "Tolerance"])
def test_fields_stay_still_when_a_message_appears(name):
    analysis = slider_crank().analysis(auto_update=False)
    panel = edit(cad.add_force(analysis, "piston.Face1", "500 N") if name == "Magnitude" else analysis)
    type_in(panel, name, "0.01")
    settle(50)
    box = parts(field(panel, name), QtWidgets.QLineEdit)[0]
    before = box.mapTo(panel.form, box.rect().topLeft())
    box.setFocus()
    type_in(panel, name, "5 k")
    settle(50)
    assert panel.notice.text() and box.mapTo(panel.form, box.rect().topLeft()) == before
