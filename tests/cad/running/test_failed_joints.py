"""A joint that is switched off holds nothing up, even if FreeCAD cannot recompute it."""

import pytest
from documents import PIN, slider_crank, switch_off
from mechanisms import assert_close

from freecad_kinetics import cad


def torque(analysis):
    return analysis.Summary.motor_effort_peak.getValueAs("Nm").Value


def with_a_broken_joint():
    """A torque of twice the value in a sheet."""
    rig = slider_crank()
    analysis = rig.analysis(gravity="none", mode="static")
    values = rig.document.addObject("Spreadsheet::Sheet", "Values")
    values.set("A1", "1")
    cad.add_torque(analysis, (rig.assembly, "crank.Face1")).setExpression("Magnitude", "Values.A1 * 2 Nm")
    spare = rig.pin("spare", rig.base, rig.rod, PIN)
    switch_off(spare)
    rig.document.recompute()
    cad.run(analysis)
    spare.Reference2 = rig.reference("rod.?Edge99")
    spare.Detach2 = False
    rig.document.recompute()
    assert spare.isValid() == hasattr(spare, "Activated")  # FreeCAD 1.1 fails it
    return analysis, values


def test_suppressed_joint_with_a_broken_reference_stops_no_update():
    analysis, values = with_a_broken_joint()
    values.set("A1", "4")
    analysis.Document.recompute()
    assert (analysis.Status, torque(analysis)) == ("Up to date", pytest.approx(8))


def test_suppressed_joint_with_a_broken_reference_stops_no_study():
    analysis, _ = with_a_broken_joint()
    swept = cad.run_study(cad.add_study(analysis, ["Values.A1 = 3; 5"], figures=["motor.effort.peak"]))
    assert_close(swept["motor.effort.peak"], [6, 10])
    cad.accept_design(analysis, swept.designs[1].values)
    assert (analysis.Status, torque(analysis)) == ("Up to date", pytest.approx(10))
