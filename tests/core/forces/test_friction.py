"""Friction against closed forms."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from mechanisms import GRAVITY, arm, assert_close, bar, case, changed, pin, xy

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


def carriage(driver=None, weight_at=(0.0, 0.0), angle=0.0, guide=None, **values):
    """10 kg on a slider with μ = 0.3."""
    mechanism = fk.Mechanism(
        links=[bar("table", [weight_at], 10.0)],
        joints=[
            fk.Slider(name="guide", links=("ground", "table"), at=(0, 0), angle=angle, friction=0.3, **guide or {})
        ],
        drivers=[fk.Driver(name="screw", joint="guide", **driver or {"speed": 0.05})],
        gravity=GRAVITY,
    )
    return changed(mechanism, **values)


def one_move(shape, travel):
    return {"motion": fk.Moves([fk.Move(shape=shape, travel=travel, duration=1)])}


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("driver", "duration"),
    [
        *(
            (lambda way, shape=shape: one_move(shape, 0.2 * way), None)
            for shape in ("trapezoidal", "harmonic", "cycloidal", "polynomial")
        ),
        (lambda way: one_move("trapezoidal", 0.2 * way), 2.0),
        (lambda way: {"speed": 0.3 * way, "acceleration": -0.3 * way}, 1.0),
        (lambda way: {"motion": fk.Formula("1 - cos(pi*time)", 0.1 * way)}, 1.0),
        (lambda way: {"motion": fk.Formula("piecewise(time, 1 - cos(pi*time), 1, 2 + (time - 1)^2)", 0.1 * way)}, 1.0),
        (lambda way: {"motion": fk.Table((0, 0.5, 1), (0, 0.15 * way, 0.2 * way))}, None),
    ],
)
def test_friction_keeps_its_direction_on_the_last_row_of_a_move(driver, duration, way):
    result = fk.analyze(carriage(driver(way), duration=duration, positions=41))
    friction = result["screw.effort"] - 10 * result["guide.acceleration"]
    assert_close(friction, way * 0.3 * 98.1 * (result["time"] <= 1))


def test_row_between_repeated_moves_belongs_to_the_next():
    there, back = (fk.Move(shape="harmonic", travel=travel, duration=1) for travel in (0.2, -0.2))
    result = fk.analyze(carriage({"motion": fk.Moves([there, back], repeat=True)}, positions=3))
    assert_close(result["screw.effort"] - 10 * result["guide.acceleration"], np.array([1, -1, 1]) * 0.3 * 98.1)


def test_fast_spindle_does_not_hide_a_slow_feed():
    feed = carriage({"speed": 1e-4}, duration=0.1, tolerance=1e-6)
    spindle = replace(
        feed,
        links=[*feed.links, bar("spindle", [(0, 0.1)])],
        joints=[*feed.joints, pin("S", "table", "spindle", (0, 0.1))],
        drivers=[*feed.drivers, fk.Driver(name="motor", joint="S", speed=2000.0)],
    )
    assert_close(fk.analyze(spindle)["screw.effort"], 0.3 * 98.1)


@pytest.mark.parametrize("seed", range(8))
def test_slider_with_a_length_rubs_at_both_ends(seed):
    random = np.random.default_rng(seed)
    angle, length, way = random.uniform(-3, 3), random.uniform(0.05, 0.3), random.choice([-1, 1])
    center = complex(*random.uniform(-0.2, 0.2, 2)) * (seed % 4 > 0)
    mechanism = carriage({"speed": 0.05 * way}, xy(center), angle, {"length": length}, travel=0.1)
    result = fk.analyze(mechanism)
    # In the guide's axes, with moments about each end in turn.
    weight, arm_of_weight = -98.1j * cmath.rect(1, -angle), center * cmath.rect(1, -angle)
    normals = [((arm_of_weight - end).conjugate() * weight).imag / length for end in (-length / 2, length / 2)]
    assert_close(result["screw.effort"], way * 0.3 * np.abs(normals).sum() - weight.real)
    assert_close(result["power_residual"], 0)
    assert result.findings == ()


@pytest.mark.parametrize(("overhang", "binds"), [(0.1, False), (0.16, False), (0.17, True), (0.5, True)])
def test_slider_that_is_pushed_off_its_axis_binds_past_half_its_length_over_mu(overhang, binds):
    level = carriage(guide={"length": 0.1}, gravity=(0, 0), travel=0.1)
    pushed = replace(
        level,
        links=[*level.links, bar("pusher", [(0, overhang)])],
        joints=[
            *level.joints,
            fk.Slot(name="tip", links=("pusher", "table"), at=(0, overhang), angle=math.pi / 2),
            fk.Slider(name="ram", links=("ground", "pusher"), at=(0, overhang), angle=0),
        ],
        drivers=[fk.Driver(name="screw", joint="ram", speed=0.05)],
        loads=[fk.Resistance(name="work", joint="guide", magnitude=100)],
    )
    result = fk.analyze(pushed)
    if binds:
        assert set(result.status) == {"locked"} and result.findings[0].about == ("guide",)
    else:
        assert_close(result["screw.effort"], 100 / (1 - 2 * 0.3 * overhang / 0.1))


@pytest.mark.parametrize("shape", ["cycloidal", "polynomial", "trapezoidal"])
def test_friction_waits_for_the_end_of_a_dwell(shape):
    moves = fk.Moves([fk.Move(shape="dwell", duration=3), fk.Move(shape=shape, travel=0.01, duration=1)])
    result = fk.analyze(carriage({"motion": moves}, positions=4001))
    assert_close(result["screw.effort"] - 10 * result["guide.acceleration"], 0.3 * 98.1 * (np.arange(4001) >= 3000))
