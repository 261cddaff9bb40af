"""Stable equilibria and their frequencies."""

import math
from dataclasses import replace

import numpy as np
import pytest
from letting_go import G, block, four_bar, kinds, pendulum, push, spring
from mechanisms import assert_close, bar, case, changed, pin
from scipy.optimize import brentq

import freecad_kinetics as fk


def coil(stiffness, **values):
    return fk.TorsionSpring(name="coil", links=("ground", "lid"), stiffness=stiffness, **values)


def test_a_sprung_lid_settles_and_has_its_frequency():
    result = fk.analyze(pendulum(loads=[coil(12.0, damping=5.0)], mode="rest"))
    droop = brentq(lambda angle: 12 * angle - G * math.cos(angle), 0, 2)
    assert result["H.position"] == pytest.approx([-droop], rel=1e-10) and not result.findings
    assert result["frequency_1"] == pytest.approx(math.sqrt(3 * (12 + G * math.sin(droop))) / math.tau, rel=1e-8)


def test_a_double_pendulum_hangs_with_its_two_modes():
    result = fk.analyze(changed(case("free/double_pendulum"), mode="rest", duration=None))
    assert (result["upper.rotation"][0], result["lower.rotation"][0]) == pytest.approx((-math.pi / 2,) * 2)
    mass = np.array([[0.25 / 3 + 0.25, 0.1], [0.1, 0.16 / 3]])
    squares = np.sort(np.linalg.eigvals(np.linalg.solve(mass, G * np.diag([0.75, 0.2]))))
    assert [result["frequency_1"][0], result["frequency_2"][0]] == pytest.approx(np.sqrt(squares) / math.tau, rel=1e-7)


@pytest.mark.parametrize(
    ("lean", "end", "said"), [(0.01, math.pi, []), (-0.01, -math.pi, []), (0.0, math.pi, ["assumed_branch"])]
)
def test_an_upright_bar_falls_the_way_that_it_leans(lean, end, said):
    result = fk.analyze(pendulum(math.pi / 2 + lean, mode="rest"))
    assert result["H.position"] + lean == pytest.approx([end]) and kinds(result) == said


def test_it_rests_on_a_stop_with_no_frequency():
    result = fk.analyze(pendulum(1.2, joint={"limits": (-0.2, 1)}, mode="rest"))
    assert result["H.position"] == pytest.approx([-0.2]) and result["H.moment"] == pytest.approx([G * math.cos(1.0)])
    assert np.isnan(result["frequency_1"]).all() and not result.findings


def test_a_linkage_settles_where_its_damped_motion_does():
    mechanism = four_bar(0.3j, 0.25 + 0.35j, 0.45, duration=25.0, positions=2)
    dampers = [fk.TorsionSpring(name=link, links=("ground", link), damping=0.5) for link in ("crank", "rod", "rocker")]
    rest, moved = (
        fk.analyze(changed(mechanism, mode="rest", duration=None)),
        fk.analyze(replace(mechanism, loads=dampers)),
    )
    for joint in "OQ":
        assert rest[f"{joint}.position"][0] == pytest.approx(moved[f"{joint}.position"][-1], abs=1e-6)


def test_with_no_mass_it_still_settles():
    result = fk.analyze(block(mass=0.0, loads=[spring(200.0), push(30.0)], mode="rest"))
    assert result["ramp.position"] == pytest.approx([0.15]) and np.isnan(result["frequency_1"]).all()
    assert kinds(result) == ["massless"] and not kinds(fk.analyze(replace(result.mechanism, gravity=(0, 0))))


def test_a_duration_gives_rows_only_where_something_goes_by_time():
    assert len(fk.analyze(pendulum(loads=[coil(12.0)], mode="rest", duration=2.0))["time"]) == 1
    result = fk.analyze(
        block(loads=[spring(200.0), push(fk.Formula("30*time"))], mode="rest", duration=2.0, positions=3)
    )
    assert result["ramp.position"] == pytest.approx([0, 0.15, 0.3]) and result["ramp.velocity"] == pytest.approx(0.15)


def test_what_has_no_rest_is_refused_and_what_has_many_says_so():
    with pytest.raises(fk.InputError, match="no rest: the loads keep 'ramp' moving"):
        fk.analyze(block(0.3, mode="rest"))
    level = fk.analyze(block(mode="rest"))
    assert (level["ramp.position"][0], level["frequency_1"][0], kinds(level)) == (0, 0, ["unsure_rest"])
    rubbing = fk.analyze(pendulum(joint={"friction": 0.1, "radius": 0.01}, mode="rest"))
    assert "Friction" in rubbing.findings[0].text and rubbing["H.moment"] == pytest.approx([0])


def pulled(loads, limits=None, **settings):
    """A driven slide, and a free one beside it."""
    level = block(joint={"limits": limits}, mode="rest", **settings)
    return replace(
        level,
        links=[*level.links, bar("hand", "B")],
        joints=[*level.joints, fk.Slider(name="pull", links=("ground", "hand"), at="B", angle=0.0)],
        drivers=[fk.Driver(name="arm", joint="pull", speed=0.1)],
        loads=[
            fk.Spring(name="link", links=("block", "hand"), at=("B", (1, 0)), stiffness=100.0, damping=50.0),
            *loads,
        ],
    )


def test_two_springs_share_a_drivers_travel_until_a_stop_is_met():
    result = fk.analyze(pulled([spring(300.0)], limits=(-1, 0.05), travel=0.33, positions=12))
    pull = result["pull.position"]
    assert_close(result["ramp.position"], np.minimum(pull / 4, 0.05))
    assert_close(result["ramp.velocity"], np.where(pull < 0.2, 0.025, 0), 1e-6)
    assert_close(result["arm.effort"], 100 * (pull - np.minimum(pull / 4, 0.05)))
    assert_close(result["frequency_1"][pull < 0.2], math.sqrt(200) / math.tau, 1e-7)
    assert not kinds(result)


def test_a_snap_through_is_named_with_its_place_whatever_the_rows():
    # It balances where pull = x + 0.6·sin(10·x), which first folds at cos(10·x) = -1/6.
    detent = push(fk.Formula("-60*sin(10*position)", of="ramp"))
    fold = math.acos(-1 / 6) / 10
    for positions in (2, 37):
        result = fk.analyze(pulled([detent], travel=0.9, positions=positions))
        assert f"at {1000 * (fold + 0.6 * math.sin(10 * fold)):.5g}" in result.findings[0].text and kinds(result) == [
            "snap_through"
        ]
        x = result["ramp.position"]
        assert_close(result["pull.position"], x + 0.6 * np.sin(10 * x))
        assert (1 + 6 * np.cos(10 * x) > 0).all() and 0.6 < x[-1] < 0.7


def test_a_hanging_bar_follows_a_crank():
    lid = pendulum(-math.pi / 2, mode="rest", positions=13)
    mechanism = replace(
        lid,
        points={**lid.points, "O": (-0.1, 0)},
        links=[*lid.links, bar("crank", "OH")],
        joints=[pin("O", "ground", "crank"), pin("H", "crank", "lid")],
        drivers=[fk.Driver(name="motor", joint="O", speed=2.0)],
    )
    result = fk.analyze(mechanism)
    assert_close(result["motor.effort"], 0.4 * G * np.cos(np.linspace(0, math.tau, 13)))
    assert_close(result["lid.omega"], 0, floor=1e-7)
    assert_close(result["lid.alpha"], 0, floor=1e-3)


def test_two_stops_that_are_met_one_after_the_other_both_hold():
    lid = pendulum(joint={"limits": (-0.3, 0.5)}, mode="rest")
    flap = pin("T", "lid", "flap", limits=(-0.2, 0.9))
    result = fk.analyze(
        replace(
            lid,
            points={**lid.points, "E": (0.9, 0)},
            links=[*lid.links, bar("flap", "TE", 2.0)],
            joints=[*lid.joints, flap],
        )
    )
    assert (result["H.position"][0], result["T.position"][0]) == pytest.approx((-0.3, -0.2)) and not result.findings
    assert result["T.stop"] == pytest.approx([2 * G * 0.2 * math.cos(0.5)])
