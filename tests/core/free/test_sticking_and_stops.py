"""Friction that sticks and slips, and stops that are hit."""

import math
from dataclasses import replace

import numpy as np
import pytest
from letting_go import G, block, energy, four_bar, kinds, pendulum, push, spring
from mechanisms import assert_close, bar, changed, pin
from scipy.integrate import cumulative_trapezoid

import freecad_kinetics as fk


@pytest.mark.parametrize("mu", [0.4, 0.1])
def test_a_block_thrown_up_a_ramp_stays_or_comes_back(mu):
    slope = math.radians(15)
    result = fk.analyze(block(slope, joint={"friction": mu}, duration=1.5, speeds={"ramp": 2.0}))
    up, down = G * (math.sin(slope) + mu * math.cos(slope)), G * max(math.sin(slope) - mu * math.cos(slope), 0)
    rising, falling = np.minimum(result["time"], 2 / up), np.maximum(result["time"] - 2 / up, 0)
    assert_close(result["ramp.position"], 2 * rising - up * rising**2 / 2 - down * falling**2 / 2, 1e-8)
    assert result["ramp.force"][-1] == pytest.approx(2 * G * (math.cos(slope) * math.hypot(1, mu) if down else 1))
    assert not kinds(result) and np.abs(result["power_residual"]).max() < 1e-9


@pytest.mark.parametrize(
    "drag", [{"joint": {"friction": 3 / (2 * G)}}, {"loads": [fk.Resistance(name="drag", joint="ramp", magnitude=3.0)]}]
)
def test_each_swing_on_a_spring_loses_the_same_until_it_sticks(drag):
    loads = [spring(200.0, free_length=1.1), *drag.get("loads", ())]
    result = fk.analyze(block(loads=loads, joint=drag.get("joint"), duration=0.6 * math.pi, positions=7))
    assert result["ramp.position"] - 0.1 == pytest.approx([-0.1, 0.07, -0.04, 0.01, 0.01, 0.01, 0.01], abs=1e-8)


def test_a_rising_push_breaks_it_away_at_the_limit_of_friction():
    result = fk.analyze(block(loads=[push(fk.Formula("10*time"))], joint={"friction": 0.5}, duration=2.0))
    since = np.maximum(result["time"] - 0.981, 0)
    assert_close(result["ramp.position"], 5 * since**3 / 6, 1e-7)
    assert_close(result["ramp.fx"], -np.minimum(10 * result["time"], G), 1e-8)


def test_a_block_on_a_belt_sticks_and_slips():
    level = block(loads=[spring(200.0)], duration=1.5)
    mechanism = replace(
        level,
        links=[*level.links, bar("belt", "B")],
        joints=[
            fk.Slider(name="run", links=("ground", "belt"), at="B", angle=0.0),
            replace(level.joints[0], links=("belt", "block"), friction=0.5),
        ],
        drivers=[fk.Driver(name="motor", joint="run", speed=0.1)],
    )
    result = fk.analyze(mechanism)
    time, lets_go = result["time"], G / 200 / 0.1
    assert_close(
        result["block.x"], np.where(time < lets_go, 0.1 * time, G / 200 + 0.01 * np.sin(10 * (time - lets_go))), 1e-6
    )
    assert_close(result["motor.effort"], np.minimum(20 * time, G), 1e-5)


def test_a_one_way_load_holds_like_a_ratchet():
    ratchet = replace(push(50.0, one_way=("ramp", -1)), angle=math.pi / 6)
    result = fk.analyze(block(math.pi / 6, loads=[ratchet], duration=1.0, speeds={"ramp": 2.0}))
    assert result["ramp.position"][-1] == pytest.approx(4 / G) and result["push.load"][[0, -1]] == pytest.approx([0, G])


def test_pin_friction_grows_with_the_speed_as_the_capstan_equation_says():
    mechanism = replace(
        pendulum(joint={"friction": 0.2, "radius": 0.02}, duration=2.0, speeds={"H": 30.0}), gravity=(0, 0)
    )
    result = fk.analyze(mechanism)
    # J·α = -μ·r·m·c·√(ω⁴ + α²), with the centre c from the pin.
    share = 0.2 * 0.02 * 4 * 0.25 / (1 / 3)
    assert_close(result["H.velocity"], 30 * np.exp(-share / math.sqrt(1 - share**2) * result["H.position"]), 1e-8)


def test_a_linkage_with_friction_in_every_pin_comes_to_rest_and_accounts_for_its_energy():
    mechanism = four_bar(0.1 + 0.02j, 0.3 + 0.25j, 0.3, friction=0.5, duration=2.5, positions=1001)
    result = fk.analyze(mechanism)
    lost = cumulative_trapezoid(sum(result[f"{joint}.friction_power"] for joint in "OABQ"), result["time"], initial=0)
    assert_close(-energy(result), lost, 2e-4)
    assert np.abs(result["O.velocity"][-50:]).max() < 1e-12 and not kinds(result)
    shares = [abs(result[f"{joint}.moment"][-1]) / (0.005 * result[f"{joint}.force"][-1]) for joint in "OABQ"]
    assert shares == pytest.approx([shares[0]] * 4, rel=1e-4) and 0 < shares[0] < 1


def test_one_joint_of_two_sticks_while_the_other_swings():
    lid = pendulum(-1.0, duration=1.0, positions=11)
    points = {**lid.points, "M": tuple(part / 2 for part in lid.points["T"])}
    halves = replace(
        lid,
        points=points,
        links=[bar("lid", "HM", 2), bar("flap", "MT", 2)],
        joints=[*lid.joints, pin("M", "lid", "flap", friction=1.0, radius=0.2)],
    )
    result = fk.analyze(halves)
    assert_close(result["M.position"], 0)
    assert_close(result["H.position"], fk.analyze(lid)["H.position"], 1e-7)


def test_a_drawer_that_is_pushed_off_centre_binds():
    def travel(arm):
        loads = [replace(push(100.0), at=(0, arm))]
        mechanism = block(loads=loads, joint={"friction": 0.25, "length": 0.1}, duration=0.1, positions=2)
        return fk.analyze(replace(mechanism, gravity=(0, 0)))["ramp.position"][-1]

    assert [travel(0.1), travel(0.21)] == pytest.approx([25 * 0.01 / 2, 0], abs=1e-9)


@pytest.mark.parametrize("restitution", [0.0, 0.5, 0.9])
def test_a_dropped_block_bounces_for_a_finite_time(restitution):
    joint = {"limits": (-0.2, math.inf), "restitution": restitution}
    result = fk.analyze(block(math.pi / 2, joint=joint, duration=5.0))
    speed, fall = math.sqrt(2 * G * 0.2), math.sqrt(0.4 / G)
    for count, impact in enumerate(result.impacts[:5]):
        own = speed * restitution**count
        assert impact[1:] == (
            "ramp",
            pytest.approx(own),
            pytest.approx(restitution * own),
            pytest.approx(2 * (1 + restitution) * own),
        )
    assert result.impacts[0].time == pytest.approx(fall)
    assert result.impacts[-1].time == pytest.approx(fall * (1 + restitution) / (1 - restitution), rel=2e-4)
    assert result["ramp.position"].min() > -0.2 - 1e-9 and result["ramp.position"][-1] == pytest.approx(-0.2)
    assert (result["ramp.stop"][-1], result["ramp.fy"][-1]) == pytest.approx((2 * G, 2 * G))
    assert kinds(result) == ["impact"]


def test_a_stop_that_is_only_just_reached_is_hit():
    height = 2.0**2 / (2 * G)
    for share, count in ((0.9999, 1), (1.0001, 0)):
        joint = {"limits": (-math.inf, share * height)}
        result = fk.analyze(block(math.pi / 2, joint=joint, duration=1.0, speeds={"ramp": 2.0}))
        assert [impact.speed for impact in result.impacts] == pytest.approx([0.02] * count, rel=1e-4)


def test_a_lid_lifts_off_its_stop_when_the_torque_passes_its_weight():
    loads = [fk.Torque(name="hand", link="lid", magnitude=fk.Formula("10*time"))]
    result = fk.analyze(pendulum(loads=loads, joint={"limits": (0, 2)}, duration=1.1))
    since = np.maximum(result["time"] - 0.981, 0)
    assert_close(result["H.stop"], np.maximum(G - 10 * result["time"], 0), 1e-8)
    assert_close(result["H.position"], 5 * since**3, 1e-4)
    assert not result.impacts


def test_a_blow_inside_a_mechanism_keeps_its_momentum():
    cart = block(mass=3.0, duration=1.0)
    inner = fk.Slider(
        name="inner", links=("block", "load"), at="B", angle=0.0, limits=(-math.inf, 0.5), restitution=0.6
    )
    result = fk.analyze(
        changed(cart, links=[*cart.links, bar("load", "B", 1.0)], joints=[*cart.joints, inner], speeds={"inner": 2.0})
    )
    assert (result["block.vx"][-1], result["load.vx"][-1]) == pytest.approx((0.8, -0.4))
    assert result.impacts == ((pytest.approx(0.25), "inner", pytest.approx(2), pytest.approx(1.2), pytest.approx(2.4)),)


def test_a_cylinder_is_a_stay_that_holds_a_lid():
    lid = pendulum(duration=1.0)
    stay = fk.Cylinder(name="stay", links=("ground", "lid"), at=((0, 0.5), "T"), limits=(-math.inf, 0.1))
    result = fk.analyze(replace(lid, joints=[*lid.joints, stay]))
    length = 0.5**0.5 + 0.1
    droop = math.asin(2 * length**2 - 1)
    assert result["H.position"][-1] == pytest.approx(-droop) and result["stay.force"][-1] == pytest.approx(
        4 * G * length
    )
    assert -result["stay.stop"][-1] == pytest.approx(4 * G * length)


def test_a_driver_that_runs_into_a_limit_ends_the_run():
    cart = block(joint={"limits": (-1, 0.3)}, duration=1.0)
    mechanism = replace(
        cart,
        links=[*cart.links, fk.Link(name="bob", points=[(0, -0.5)], mass=1.0, inertia=0.0)],
        joints=[*cart.joints, pin("H", "block", "bob", "B")],
        drivers=[fk.Driver(name="drive", joint="ramp", speed=0.5)],
    )
    result = fk.analyze(changed(mechanism, positions=5))
    assert list(result.status) == ["ok"] * 3 + ["unreachable"] * 2
    assert "ends at 0.6 s, where the drivers take 'ramp' to its limit" in result.findings[0].text


def test_a_short_stick_inside_one_long_step_is_not_missed():
    # The push brings it to rest at 9 s, and gets it going again at 10 s, when it passes the friction of 10 N.
    loads = [push(fk.Formula("time")), fk.Resistance(name="drag", joint="ramp", magnitude=10.0)]
    result = fk.analyze(block(mass=1.0, loads=loads, duration=100.0, positions=2, speeds={"ramp": 49.5}))
    assert result["ramp.velocity"][-1] == pytest.approx(90**2 / 2, rel=1e-8)


def chain(seed):
    """Two bars with friction and stops at random, for as long as a swing."""
    random = np.random.default_rng(seed)

    def joint(name, *links):
        limits = (-random.uniform(0, 0.3), random.uniform(0, 0.3))
        return pin(name, *links, friction=random.uniform(0.05, 0.3), radius=0.03, limits=limits, restitution=0.5)

    lid = pendulum(random.uniform(-1, 1), duration=0.3, positions=101)
    links, joints = [*lid.links, bar("flap", "TE", 2.0)], [joint("H", "ground", "lid"), joint("T", "lid", "flap")]
    return replace(lid, points={**lid.points, "E": (0.7, random.uniform(-0.4, 0.4))}, links=links, joints=joints)


@pytest.mark.parametrize("seed", range(2))
def test_bars_that_rattle_between_stops_pass_none_and_gain_no_energy(seed):
    mechanism = chain(seed)
    result = fk.analyze(mechanism)
    for joint in mechanism.joints:
        position = result[f"{joint.name}.position"]
        assert joint.limits[0] - 1e-8 < position.min() and position.max() < joint.limits[1] + 1e-8
    assert np.diff(energy(result)).max() < 1e-7 and kinds(result) == ["impact"]
