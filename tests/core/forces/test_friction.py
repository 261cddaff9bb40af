"""Friction against closed forms."""

from mechanisms import arm, assert_close, case, changed, pin

import freecad_kinetics as fk


def test_pin_friction_of_a_spinning_arm():
    spinning = changed(
        arm(mass=2, driver={"speed": -10.0}), joints=[pin("O", "ground", "arm", friction=0.1, radius=0.02)]
    )
    result = fk.analyze(spinning)
    assert_close(result["motor.effort"], -0.1 * 0.02 * 100)
    assert_close(result["O.friction_power"], 0.1 * 0.02 * 100 * 10)


def test_at_rest_friction_opposes_the_motion_about_to_begin():
    result = fk.analyze(case("slider_crank_friction"))
    assert list(result["work.load"][[0, 36, 72]]) == [500, -500, 500]
    smooth = {"motion": fk.Moves([fk.Move(shape="cycloidal", travel=-1, duration=1)])}
    assert (
        fk.analyze(arm(driver=smooth, loads=[fk.Resistance(name="drag", joint="O", magnitude=4)]))["motor.effort"][0]
        == -4
    )
    still = fk.analyze(arm(driver={}, loads=[fk.Resistance(name="drag", joint="O", magnitude=4)]))
    assert list(still["motor.effort"]) == [0] and "Nothing moves" in still.warnings[0]
