"""A stroke between limits is run whole, from the start that was given."""

import math
from dataclasses import replace

import pytest
from mechanisms import GRAVITY, arm, bar, pin

import freecad_kinetics as fk


def feed(limits, **driver):
    return fk.Mechanism(
        links=[bar("table", [(0, 0)], 1), bar("spindle", [(0, 0.02)])],
        joints=[
            fk.Slider(name="guide", links=("ground", "table"), at=(0, 0), angle=0, limits=limits),
            pin("S", "table", "spindle", (0, 0.02)),
        ],
        drivers=[fk.Driver(name="screw", joint="guide", **driver), fk.Driver(name="motor", joint="S")],
    )


def ends(result):
    return tuple(result["guide.position"][[0, -1]])


def test_long_stroke_beside_another_driver_is_not_cut():
    mechanism = feed((0, 2), speed=1)
    screw, motor = mechanism.drivers
    assert ends(fk.analyze(replace(mechanism, drivers=[screw, replace(motor, speed=1)]))) == pytest.approx((0, 2))


@pytest.mark.parametrize(("speed", "end"), [(1, 0.2), (-1, -0.1)])
def test_stroke_begins_at_its_start(speed, end):
    result = fk.analyze(feed((-0.1, 0.2), speed=speed, start=0.05))
    assert ends(result) == pytest.approx((0.05, end)) and result.findings == ()


def test_start_past_a_limit_is_not_dropped_in_silence():
    result = fk.analyze(feed((-0.1, 0.2), speed=1, start=0.5))
    assert ends(result) == pytest.approx((-0.1, 0.2)) and "analysed from -100 mm" in result.warnings[0]


def test_arm_that_swings_between_its_limits_does_not_jam_in_a_sweep():
    lid = arm(gravity=GRAVITY, joints=[pin("O", "ground", "arm", limits=(0, math.radians(80)))])
    (design,) = fk.sweep(lid, {"links.arm.mass": [2.0]}).designs
    assert design.figures["motor.effort.peak"] == pytest.approx(9.81) and "80°" in design.message
