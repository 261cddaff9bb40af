"""A run in which nothing moves is never passed off as a motion."""

import math

import pytest
from mechanisms import GRAVITY, arm, bar, changed, pin

import freecad_kinetics as fk


def latches(right, left, room=0.0, **settings):
    """Each slides 8 mm outwards from where it is drawn, and has `room` to go inwards."""
    mechanism = fk.Mechanism(
        points={"R": (0.0, 0.05), "L": (0.0, -0.05)},
        links=[bar("right", "R", 1.0), bar("left", "L", 1.0)],
        joints=[
            fk.Slider(name="Right", links=("ground", "right"), at="R", angle=0.0, limits=(-room, 0.008)),
            fk.Slider(name="Left", links=("ground", "left"), at="L", angle=0.0, limits=(-0.008, room)),
        ],
        drivers=[fk.Driver(name="Right", joint="Right", speed=right), fk.Driver(name="Left", joint="Left", speed=left)],
    )
    return changed(mechanism, **settings)


@pytest.mark.parametrize("room", [0.0, 1e-6])
@pytest.mark.parametrize(
    ("right", "left", "blocked"), [(0.01, 0.01, "'Left'"), (-0.01, -0.01, "'Right'"), (-1, 1, "'Right' and 'Left'")]
)
def test_drivers_that_start_on_a_stop_are_named(right, left, blocked, room):
    with pytest.raises(fk.InputError, match=f"because {blocked} would be driven into a stop.* Reverse"):
        fk.analyze(latches(right, left, room))


def test_short_run_to_a_stop_is_still_a_run():
    assert fk.analyze(latches(0.01, 0.01, room=1e-4))["Left.position"][-1] == pytest.approx(1e-4, rel=1e-5)


def test_travel_into_a_stop_is_not_told_to_be_shorter():
    result = fk.analyze(latches(0.01, 0.01, travel=0.005))
    assert result.status[1] == "unreachable" and "starts on that stop, so reverse the motion" in result.warnings[0]


@pytest.mark.parametrize("driver", [{"speed": 0.0}, {"motion": fk.Formula("0*time")}])
def test_result_in_which_nothing_moves_says_so(driver):
    result = fk.analyze(arm(mass=2.0, driver=driver, gravity=GRAVITY, duration=1.0))
    assert result["motor.effort"] == pytest.approx(9.81) and "Nothing moves" in result.warnings[0]


def test_one_position_of_a_motion_is_not_at_rest():
    assert not fk.analyze(arm(mass=2.0, positions=1)).warnings


def test_wheel_is_held_by_a_gear_that_is_fixed_to_its_own_carrier():
    mechanism = fk.Mechanism(
        points={"O": (0, 0), "C": (0.4, 0)},
        links=[bar("wheel", "C")],
        joints=[
            pin("C", "ground", "wheel"),
            fk.Gear(name="mesh", links=("ground", "wheel"), at=("O", "C"), teeth=(1, 3)),
        ],
        loads=[fk.Torque(name="load", link="wheel", magnitude=6.0)],
    )
    assert fk.analyze(mechanism)["mesh.force"] == pytest.approx(6 / 0.3 / math.cos(math.radians(20)))


def test_held_mechanism_under_a_load_that_goes_by_time_asks_for_a_duration():
    pulse = fk.Torque(name="pulse", link="arm", magnitude=fk.Table((0, 1, 2), (0, 100, 0)))
    assert "Give a duration to see 'pulse'" in fk.analyze(arm(driver={}, loads=[pulse])).warnings[0]
    assert fk.analyze(arm(driver={}, loads=[pulse], duration=2))["motor.effort"].min() == pytest.approx(-100)
