"""Geneva drives, against a slotted lever and the figures of handbooks."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cams import findings, geneva
from mechanisms import assert_close, changed, pin, vector

import freecad_kinetics as fk


@pytest.mark.parametrize(("slots", "speed", "acceleration"), [(3, 6.464, 31.39), (4, 2.414, 5.407), (6, 1.0, 1.350)])
@pytest.mark.parametrize("drawn", [0.0, 0.3, 2.5])
def test_a_turn_of_the_crank_is_one_step(slots, speed, acceleration, drawn):
    result = fk.analyze(changed(geneva(slots, drawn), positions=7201))
    assert result["wheel.rotation"][-1] == pytest.approx(-math.tau / slots)
    assert np.abs(result["wheel.omega"]).max() == pytest.approx(10 * speed, rel=1e-3)
    assert np.abs(result["wheel.alpha"]).max() == pytest.approx(100 * acceleration, rel=1e-3)
    assert np.mean(np.abs(result["wheel.omega"]) < 1e-9) == pytest.approx(0.5 + 1 / slots, abs=1e-3)
    assert result.whole_cycles and not result.findings


@pytest.mark.parametrize(("internal", "drawn", "travel"), [(False, -0.7, 1.4), (True, 0.9, 4.4)])
def test_in_its_slot_it_is_a_slotted_lever(internal, drawn, travel):
    mechanism = changed(geneva(4, drawn, internal), travel=travel, positions=91)
    spoke = complex(*mechanism.points["P"]) - 0.1
    slot = fk.Slot(name="index", links=("wheel", "crank"), at="P", angle=np.angle(spoke))
    result, expected = fk.analyze(mechanism), fk.analyze(replace(mechanism, joints=[*mechanism.joints[:2], slot]))
    for name in ("wheel.rotation", "wheel.omega", "wheel.alpha", "motor.effort", "W.fx", "O.fy"):
        assert_close(result[name], expected[name])
    assert_close(vector(result, "index", "f"), -vector(expected, "index", "f"))


def test_an_internal_wheel_steps_the_way_of_its_crank():
    assert fk.analyze(geneva(4, internal=True))["wheel.rotation"][-1] == pytest.approx(math.pi / 2)


def test_between_steps_the_lock_holds_the_load_and_the_motor_none():
    result = fk.analyze(geneva(6, math.pi, loads=[fk.Torque(name="load", link="wheel", magnitude=5)]))
    held = np.abs(result["O.position"] - math.pi) > math.radians(61)
    assert_close(result["motor.effort"][held], 0)
    # The lock bears at the mouth of a slot, where its normal passes the wheel's axis at the slot's length.
    assert_close(result["index.force"][held], 5 / (0.1 * math.cos(math.pi / 6)))
    assert_close(result["W.force"][held], result["index.force"][held])


def test_behind_a_gear_it_still_makes_a_whole_step():
    plain = geneva(4)
    geared = replace(
        plain,
        links=[*plain.links, fk.Link(name="pinion", points=[(-0.08, 0)])],
        joints=[
            *plain.joints,
            pin("M", "ground", "pinion", (-0.08, 0)),
            fk.Gear(name="G", links=("pinion", "crank"), at=((-0.08, 0), "O"), teeth=(10, 30)),
        ],
        drivers=[fk.Driver(name="motor", joint="M", speed=30)],
    )
    assert fk.analyze(geared)["wheel.rotation"][-1] == pytest.approx(math.pi / 2)


def test_what_is_no_geneva_drive_is_refused():
    with pytest.raises(fk.InputError, match=r"put it 70\.7107 ?mm away"):
        geneva(radius=0.06)
    assert findings(fk.analyze(geneva(radius=0.0705)), "made_exact")
    with pytest.raises(fk.InputError, match="slots is too small"):
        geneva(2)
    for drawn in (0.0, 2.0):
        with pytest.raises(fk.InputError, match="driven from its crank|is free to move"):
            fk.analyze(geneva(drawn=drawn, drivers=[fk.Driver(name="motor", joint="W", speed=1)]))
