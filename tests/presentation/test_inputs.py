"""The inputs are stated with their values."""

import math
from dataclasses import replace

import pytest
from mechanisms import CASES

import freecad_kinetics as fk
from freecad_kinetics.presentation.inputs import input_texts
from freecad_kinetics.presentation.unit_systems import NAMED, shown_in

ARM = fk.load(CASES / "single_link.toml")


def stated(**changes):
    return input_texts(fk.analyze(replace(ARM, **changes)))


def test_a_driver_a_force_and_gravity():
    assert stated() == [
        "Driver motor turns joint O at 190.99 rpm, gaining 15 rad/s².",
        "Load tip is a force of 180 N on arm at (216.51 mm; 125 mm), in a fixed direction of 0°.",
        "There is no friction.",
        "Gravity is 9.81 m/s², in a direction of -90°.",
    ]


def test_they_follow_the_unit_system():
    with shown_in(NAMED["us"]._replace(decimal_mark=",")):
        _, load, _, gravity = stated()
    assert "40,466 lbf on arm at (8,5239 in; 4,9213 in)" in load and "386,22 in/s²" in gravity


@pytest.mark.parametrize(
    ("load", "text"),
    [
        (
            fk.Torque(name="L", link="arm", magnitude=fk.Formula("10*time", 2.0)),
            "That follows 2 N·m × (10*time) [time in s]. Here it ranges from 0 N·m to 6 N·m.",
        ),
        (
            fk.Resistance(name="L", joint="O", magnitude=fk.Table((0, math.pi), (1, 3), "O", True), one_way=("O", -1)),
            "a resistance against the motion of joint O. "
            "That follows a repeating table over the position of O (1 N·m at 0°; 3 N·m at 180°). "
            "It acts only while the position of O falls.",
        ),
        (
            fk.Torque(name="L", link="arm", magnitude=fk.Table(tuple(range(20)), tuple(range(-5, 15)))),
            "a table over time (20 rows from 0 s to 19 s, with values from -5 N·m to 14 N·m)",
        ),
        (
            fk.Spring(name="L", links=("ground", "arm"), at=("O", "P"), stiffness=400.0, free_length=0.2, damping=3.0),
            "stiffness 400 N/m, free length 200 mm, damping 3 N·s/m. Here its tension ranges from 20 N to 20 N.",
        ),
        (
            fk.TorsionSpring(name="L", links=("ground", "arm"), stiffness=2.0, magnitude=5.0),
            "stiffness 2 N·m/rad, relaxed as drawn, an added clockwise torque on arm of 5 N·m.",
        ),
    ],
)
def test_each_kind_of_load(load, text):
    assert text in stated(loads=[load])[1]


def test_moves_and_friction():
    moves = fk.Moves(
        (fk.Move(shape="cycloidal", duration=0.2, travel=math.pi / 2), fk.Move(shape="dwell", duration=0.1))
    )
    driver, _, friction, _ = stated(
        drivers=[fk.Driver(name="motor", joint="O", motion=moves, start=math.pi)],
        joints=[replace(ARM.joints[0], friction=0.15, radius=0.008)],
    )
    assert driver.endswith("by moves (cycloidal 90° in 0.2 s; dwell for 0.1 s), starting 180° from the drawn pose.")
    assert friction == "Friction in joint O has μ = 0.15, at a radius of 8 mm."


def test_the_report_states_them(tmp_path):
    fk.write_report(fk.analyze(ARM), tmp_path / "report.html")
    assert "Load tip is a force of 180 N on arm" in (tmp_path / "report.html").read_text(encoding="utf-8")
