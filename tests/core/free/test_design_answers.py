"""Figures, sweeps, load cases, drives, balancing and slips, of what is let go."""

import math
from dataclasses import replace

import numpy as np
import pytest
from letting_go import G, block, four_bar, kinds, pendulum, push, spring
from mechanisms import bar, changed, pin

import freecad_kinetics as fk
from freecad_kinetics.core.free.integration import legs


def slamming(**settings):
    """Pushed by 8 N towards a stop 0.5 m away."""
    return block(loads=[push(8.0)], joint={"limits": (-1, 0.5), "restitution": 0.5}, **{"duration": 1.0} | settings)


def test_the_slam_is_a_figure_whatever_the_rows():
    figures = ["ramp.impact_speed", "ramp.impact_time", "ramp.velocity.peak", "block.vx.min", "ramp.position.max"]
    found = fk.sweep(slamming(positions=8), {"links.block.mass": [2, 4]}, figures)
    speeds = np.sqrt(8 / np.array([2, 4]))
    for name, expected in zip(figures, (speeds, 1 / speeds, speeds, -speeds / 2, 0.5), strict=True):
        assert found[name] == pytest.approx(expected, rel=1e-7)
    assert [found.units[name] for name in figures[:2]] == ["m/s", "s"]
    assert "ramp.impact_speed" in fk.sweep(slamming(), {"links.block.mass": [2]}).units


def test_a_stop_that_is_not_reached_is_said():
    figures = ["ramp.impact_speed", "ramp.impact_time", "ramp.position.final"]
    (design,) = fk.sweep(slamming(), {"links.block.mass": [16]}, figures).designs
    assert list(design.figures.values()) == pytest.approx([0, math.nan, 0.25], nan_ok=True)
    assert "hits no stop within 1 s" in design.message
    with pytest.raises(fk.InputError, match="needs a joint 'H' with limits"):
        fk.sweep(pendulum(duration=0.1), {"links.lid.mass": [1]}, ["H.impact_speed"])


def test_the_softest_slam_that_closes_in_time():
    limits = {"ramp.impact_time": (None, 0.8)}
    mechanism = block(loads=[push(8.0)], joint={"limits": (-1, 0.5)}, duration=1.0, positions=3)
    best = fk.optimize(mechanism, {"links.block.mass": (1, 12)}, "ramp.impact_speed", limits, budget=20).best
    assert best.figures["ramp.impact_speed"] == pytest.approx(2 * 0.5 / 0.8, rel=1e-4)


def test_worst_cases():
    cases = [fk.LoadCase(name="heavy", values={"links.block.mass": 32})]
    found = fk.analyze_cases(replace(slamming(), cases=cases))
    assert found.worst("ramp.impact_speed") == (pytest.approx(2), "as written", True)
    assert not found.worst("ramp.impact_time").complete
    resting = fk.analyze_cases(replace(block(loads=[spring(200)], mode="rest"), cases=cases))
    assert resting.worst("frequency_1.final") == (pytest.approx(2.5 / math.tau), "heavy", True)


def test_a_run_that_ends_early_is_not_ok(monkeypatch):
    monkeypatch.setattr(legs, "MAX_STEPS", 50)
    ringing = block(loads=[spring(1e6, free_length=0.9)], duration=10.0)
    (design,) = fk.sweep(ringing, {"links.block.mass": [2]}).designs
    assert (design.status, design.figures) == ("unfinished", {})
    cases = fk.analyze_cases(ringing)
    assert cases.status == {"as written": "unfinished"} and not cases.worst("ramp.force.peak").complete


def test_a_length_is_varied_with_the_free_joints_held():
    found = fk.sweep(pendulum(-1, mode="rest"), {"links.lid.length": [0.2, 0.8]})
    assert found["frequency_1.min"] == pytest.approx(np.sqrt(1.5 * G / np.array([0.2, 0.8])) / math.tau, rel=1e-5)
    linkage = four_bar(0.1j, 0.3 + 0.3j, 0.4, positions=1)
    points = {name: complex(*at) for name, at in fk.vary(linkage, {"links.rod.length": 0.4}).points.items()}
    assert (points["A"], abs(points["B"] - 0.1j), abs(points["B"] - 0.4)) == pytest.approx((0.1j, 0.4, 0.1**0.5))
    assert "starts with 'O' as drawn" in fk.sweep(linkage, {"links.rod.length": [0.4]}).designs[0].message
    with pytest.raises(fk.InputError, match="cannot be assembled with 'O' as drawn"):
        fk.vary(linkage, {"links.rod.length": 2})


def coupled(**settings):
    """A shaft at 10 rad/s drags a disc of 0.5 kg·m² along, through a viscous clutch of 2 N·m·s."""
    return fk.Mechanism(
        points={"O": (0, 0)},
        links=[bar("shaft", "O"), bar("disc", "O", 1, inertia=0.5)],
        joints=[pin("O", "ground", "shaft"), pin("P", "ground", "disc", "O")],
        drivers=[fk.Driver(name="motor", joint="O", speed=10.0)],
        loads=[fk.TorsionSpring(name="clutch", links=("shaft", "disc"), damping=2.0)],
        settings=fk.Settings(mode="free", duration=math.tau / 10, **settings),
    )


def test_a_drive_is_sized_beside_a_free_joint_but_no_flywheel():
    sizing = fk.size_drive(coupled(), motor_inertia=0.01)
    mean = 0.5 * 10 * (1 - math.exp(-4 * math.tau / 10)) / (math.tau / 10)
    assert (sizing.joint.peak_effort, sizing.joint.mean_effort) == pytest.approx((20, mean), rel=1e-4)
    assert sizing.flywheel_inertia is sizing.load_inertia is None
    assert {"no_flywheel", "no_load_inertia", "part_cycle"} <= set(kinds(sizing))


def test_what_needs_a_driver_says_so():
    lid = pendulum(duration=0.5)
    for ask in (
        fk.size_drive,
        lambda mechanism: fk.balance(mechanism, ["lid"]),
        lambda mechanism: fk.balance_gravity(mechanism, ("lid", "ground"), ("T", (0, 1))),
    ):
        with pytest.raises(fk.InputError, match=r"(Sizing|Counterweights|A spring) .* Drive or lock 'H'"):
            ask(lid)
        assert ask(changed(lid, drivers=[fk.Driver(name="H", joint="H", speed=1.0)]))


def test_a_bearing_has_the_load_of_the_swing_and_names_a_blow():
    assert fk.bearing_loads(fk.analyze(pendulum(duration=0.6)))["H"].peak == pytest.approx(2.5 * 4 * G, rel=1e-3)
    assert kinds(fk.bearing_loads(fk.analyze(pendulum(joint={"limits": (-1, 1)}, duration=0.6)))["H"]) == ["impact"]


def test_settings_that_do_nothing_are_named():
    held = [fk.Driver(name="H", joint="H")]
    assert kinds(fk.analyze(pendulum(joint={"restitution": 0.5}, positions=1))) == ["idle_setting"]
    assert kinds(fk.analyze(pendulum(mode="rest", speeds={"H": 1}))) == ["idle_setting"]
    assert kinds(fk.analyze(pendulum(positions=1, speeds={"H": 1}))) == []
    all_driven = fk.analyze(changed(pendulum(positions=1, speeds={"H": 1}), drivers=held))
    assert kinds(all_driven) == ["nothing_moves", "all_driven", "idle_setting"]


def test_a_table_of_speeds_is_none_of_positions():
    late = fk.Table((-9, 5, 9), (0, 0, 3), of="ramp", against="velocity")
    (warning,) = fk.analyze(block(loads=[push(late)], duration=1, speeds={"ramp": 2})).warnings
    assert "speeds of 'ramp' from 2 to 2 m/s" in warning
