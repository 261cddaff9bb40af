"""A spare freedom is driven, held or let go, with no code typed."""

import math

import FreeCAD

import numpy as np
import Part
import pytest
from documents import Rig, frame, pendulum
from workbench import (
    QtCore,
    QtGui,
    QtWidgets,
    command,
    edit,
    field,
    key,
    press,
    previewed,
    reads,
    retype,
    take,
    type_in,
)

from freecad_kinetics import cad
from freecad_kinetics.core.free import moving

GAIN = 9.80665 * 0.05 / ((0.1**2 + 0.01**2) / 12 + 0.05**2)  # of the pendulum, when it is level


def click(widget, at):
    for kind in (QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonRelease):
        where, left = QtCore.QPointF(at), QtCore.Qt.LeftButton
        event = QtGui.QMouseEvent(kind, where, QtCore.QPointF(widget.mapToGlobal(at)), left, left, QtCore.Qt.NoModifier)
        QtWidgets.QApplication.sendEvent(widget, event)


def choose(panel, title):
    actions = panel.drivers[0].actions
    steps = actions.findText(title) - actions.currentIndex()
    for _ in range(abs(steps)):
        key(actions, QtCore.Qt.Key_Down if steps > 0 else QtCore.Qt.Key_Up)
    previewed(panel)
    assert actions.currentText() == title


def opened():
    rig = pendulum()
    rig.document.recompute()
    panel = command("Analysis", rig.assembly)
    type_in(panel, "Gravity", "-y")
    return rig.document, panel


def test_letting_go_sets_the_mode_and_a_duration_and_previews_one_instant(monkeypatch):
    durations, begin = [], moving.FreeMotion.__init__
    monkeypatch.setattr(moving.FreeMotion, "__init__", lambda *given: durations.append(given[3]) or begin(*given))
    document, panel = opened()
    choose(panel, "Let it go")
    assert field(panel, "Mode").currentText() == "free" and reads(panel, "Duration") == "1 s"
    type_in(panel, "Speeds", "O = 3")
    assert "unit" in panel.notice.text()
    type_in(panel, "Speeds", "O = 3 rad/s")
    type_in(panel, "Duration", "0.5")
    assert not panel.notice.text() and set(durations) == {0.0}
    press("Ok")
    result = cad.run(document.Analysis)
    assert not result.mechanism.drivers and result["time"][-1] == pytest.approx(0.5)
    assert result["O.velocity"] ** 2 == pytest.approx(9 - 2 * GAIN * np.sin(result["O.position"]), abs=1e-4)
    panel = edit(document.Analysis)
    assert panel.drivers[0].actions.currentText() == "Let it go" and field(panel, "Speeds").text() == "O = 3 rad/s"
    choose(panel, "Drive it")
    press("Ok")
    assert document.Analysis.Mode == "dynamic" and cad.mechanism(document.Analysis).drivers[0].speed > 0


def test_holding_takes_back_what_letting_go_filled_in():
    document, panel = opened()
    choose(panel, "Let it go")
    choose(panel, "Hold it")
    press("Ok")
    mechanism = cad.mechanism(document.Analysis)
    assert (mechanism.settings.mode, mechanism.settings.duration, mechanism.drivers[0].speed) == ("dynamic", None, 0)


def test_rows_follow_the_mode():
    document, panel = opened()
    type_in(panel, "Mode", "rest")
    assert panel.drivers[0].actions.currentText() == "Let it go" and field(panel, "Speeds").isHidden()
    press("Ok")
    assert cad.run(document.Analysis)["O.position"] == pytest.approx([-math.pi / 2])


def test_stops_from_their_panel():
    command("ExampleFallingLid")
    document = FreeCAD.ActiveDocument
    panel = edit(document.Stop)
    assert reads(panel, "Lower").startswith("-80")
    press("Cancel")
    document.removeObject("Stop")
    panel = command("Stop", document.getObjectsByLabel("Hinge")[0])
    assert "has no limits" in panel.notice.text()
    type_in(panel, "Lower", "-45")
    type_in(panel, "Restitution", "0.2")
    press("Ok")
    (hinge,) = cad.mechanism(document.Analysis).joints
    assert (*hinge.limits, hinge.restitution) == pytest.approx((-math.pi / 4, math.inf, 0.2))


def test_motor_from_a_table_in_rpm_or_a_formula():
    rig = Rig()
    wheel = rig.part("wheel", Part.makeCylinder(40, 10))
    rig.joint_at("Revolute", "O", rig.base, wheel, frame(0j))
    rig.document.recompute()
    analysis = cad.new_analysis(rig.assembly, density=7850, mode="free", duration=0.2, positions=5)
    inertia, top = 7850 * math.pi * 0.04**4 * 0.01 / 2, 50 * math.pi

    def assert_runs_up():
        result = cad.run(analysis)
        assert result["O.velocity"] == pytest.approx(top * (1 - np.exp(-0.5 * result["time"] / inertia / top)), 1e-6)

    panel = command("Torque", (rig.assembly, "wheel.Face1"))
    panel.curve.widget.setCurrentText("table")
    QtWidgets.QApplication.clipboard().setText("speed (rpm),torque (N*m)\n0,0.5\n1500,0\n")
    panel.curve.table.buttons["paste"].click()
    previewed(panel)
    press("Ok")
    assert_runs_up()
    panel = edit(rig.document.Torque)
    tick = panel.curve.table.against_speed
    assert panel.curve.kind == "table" and tick.isChecked() and panel.curve.table.first_unit.currentText() == "rpm"
    assert panel.curve.joint.currentText() == "against the speed of 'O'"
    click(tick, QtCore.QPoint(8, tick.height() // 2))
    assert panel.curve.table.grid.horizontalHeaderItem(0).text() == "Position"
    panel.curve.widget.setCurrentText("formula")
    page = panel.curve.pages["formula"]
    page.unit.choose("N*m")
    retype(page.text, "0.5*(1 - velocity/(50*pi))")
    previewed(panel)
    assert panel.curve.canvas.figure.axes[0].lines[0].get_xydata()[-1] == pytest.approx([3000, -0.5])
    press("Ok")
    assert_runs_up()


def chain():
    rig = Rig()
    bars = [rig.base, *(rig.bar(f"bar{n}", 100.0 * n + 0j, 100.0 * (n + 1) + 0j) for n in range(3))]
    for n, name in enumerate("OAB"):
        rig.pin(name, bars[n], bars[n + 1], 100.0 * n + 0j)
    rig.document.recompute()
    return rig.document, command("Analysis", rig.assembly)


def choices(panel):
    return [row.actions.currentText() for row in (*panel.driver_rows.kept, *panel.drivers)]


def test_proposed_holds_go_too_and_gravity_is_asked_for():
    document, panel = chain()
    assert "Gravity" not in panel.proposals.text()
    choose(panel, "Let it go")
    assert choices(panel) == ["Let it go"] * 3 and "normal to the plane" in panel.proposals.text()
    take("Set gravity to -y")
    type_in(panel, "Duration", "0.02")
    press("Ok")
    mechanism = cad.mechanism(document.Analysis)
    assert not mechanism.drivers and mechanism.gravity == pytest.approx((0, -9.80665))
    assert choices(edit(document.Analysis)) == ["Let it go"] * 3
    press("Cancel")


def test_a_chosen_hold_stays_and_has_a_row_when_reopened():
    document, panel = chain()
    key(panel.drivers[1].actions, QtCore.Qt.Key_Down)
    choose(panel, "Let it go")
    assert choices(panel) == ["Let it go", "Hold it", "Let it go"]
    type_in(panel, "Duration", "0.02")
    press("Ok")
    for button, drivers in (("Cancel", 1), ("Ok", 0)):
        panel = edit(document.Analysis)
        assert choices(panel) == ["Hold it", "Let it go", "Let it go"]
        key(panel.driver_rows.kept[0].actions, QtCore.Qt.Key_Down)
        type_in(panel, "Speeds", "A = 2 rad/s")
        assert not panel.notice.text()
        assert choices(panel) == ["Let it go"] * 3 and "3 with no driver" in panel.summary.text()
        press(button)
        assert len(cad.mechanism(document.Analysis).drivers) == drivers
    assert cad.mechanism(document.Analysis).settings.speeds == pytest.approx({"A": 2})
    document.undo()
    assert len(cad.mechanism(document.Analysis).drivers) == 1
