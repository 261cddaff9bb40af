"""Jams, change points, dead centres, locking and redundancy."""

import cmath
import dataclasses
import math

import numpy as np
import pytest
from mechanisms import CASES, GRAVITY, ROOT, assert_close, bar, case, changed, pin, vector, xy

import freecad_kinetics as fk


def rows_with(result, status):
    return np.flatnonzero(result.status == status).tolist()


def parallelogram(rocker=1.0, angle=1.0, **values):
    built = fk.four_bar(ground=2.5, crank=1.0, coupler=2.5, rocker=rocker, angle=angle, masses=(1, 1, 1))
    return changed(built, **{"travel": math.tau, "gravity": GRAVITY} | values)


def test_jam_makes_all_later_rows_unreachable():
    result = fk.analyze(case("hard/jams"))
    assert rows_with(result, "unreachable") == list(range(8, 37))
    assert all(word in result.warnings[0] for word in ("78.585°", "'coupler' and 'rocker' line up"))
    assert np.isnan(result["rocker.x"][8:]).all() and np.isfinite(result["O.force"][:8]).all()


def test_jam_between_two_rows_is_noticed():
    assert list(fk.analyze(changed(case("hard/jams"), positions=2)).status) == ["ok", "unreachable"]


def test_row_on_the_dead_center_is_singular():
    limit = math.acos((0.3**2 + 0.4**2 - 0.45**2) / (2 * 0.3 * 0.4))
    result = fk.analyze(changed(case("hard/jams"), travel=limit, positions=3))
    assert list(result.status) == ["ok", "ok", "singular"]
    assert np.isfinite(result["B.x"][2]) and np.isnan(result["rocker.omega"][2]) and np.isnan(result["B.force"][2])


def test_with_no_travel_the_reachable_range_is_analysed():
    result = fk.analyze(changed(case("hard/jams"), travel=None))
    assert set(result.status) == {"ok"}
    assert "157.17°" in result.warnings[0] and "-78.585° to 78.585°" in result.warnings[0]
    assert np.degrees(result["O.position"][[0, -1]]) == pytest.approx([-77.013, 77.013], abs=1e-3)


def test_change_point_rows_have_poses_and_no_forces():
    result = fk.analyze(case("hard/change_point_rows"))
    assert rows_with(result, "singular") == [3, 9] and len(rows_with(result, "ok")) == 11
    assert_close(result["coupler.rotation"], 0)
    assert np.isnan(result["motor.effort"][[3, 9]]).all() and result.warnings


def test_rows_close_to_a_change_point_stay_exact():
    result = fk.analyze(parallelogram(positions=200_001))
    ok = result.status == "ok"
    assert ok.sum() >= 199_997
    assert_close(result["coupler.alpha"], 0, floor=1e-7)
    assert_close(result["motor.effort"][ok], 2 * 9.81 * np.cos(1 + result["O.position"][ok]), tolerance=1e-5)


@pytest.mark.parametrize("hair", [1e-3, 1e-6, 1e-8])
@pytest.mark.parametrize("positions", [2, 13, 721])
def test_a_hair_short_of_a_change_point_does_not_cross_it(hair, positions):
    longer = fk.analyze(parallelogram(1 + hair, positions=positions))
    assert set(longer.status) == {"ok"}
    assert_close(longer["rocker.rotation"][-1], 0)  # a crank-rocker: the rocker swings back
    shorter = fk.analyze(parallelogram(1 - hair, positions=positions))
    assert shorter.status[-1] == "unreachable"


def test_start_with_links_in_line_says_which_way_was_assumed():
    result = fk.analyze(parallelogram(angle=0.0, positions=13))
    assert rows_with(result, "singular") == [0, 6, 12]
    assert_close(result["coupler.rotation"], 0, floor=1e-8)
    assert any("assumed" in warning for warning in result.warnings)


def test_start_at_the_drivers_own_dead_center():
    engine = fk.slider_crank(crank=1, rod=3, masses=(1, 1, 1))
    pushed = changed(engine, drivers=[fk.Driver(name="gas", joint="guide", speed=-1.0)], travel=1.5, positions=4)
    result = fk.analyze(pushed)
    assert list(result.status) == ["singular", "ok", "ok", "ok"]
    reach = 4 + result["guide.position"]
    assert_close(np.cos(result["crank.rotation"]), (1 + reach**2 - 9) / (2 * reach))
    pulled = fk.analyze(changed(pushed, drivers=[fk.Driver(name="gas", joint="guide", speed=1.0)]))
    assert list(pulled.status) == ["singular"] + ["unreachable"] * 3


def test_rod_as_long_as_the_crank_passes_through_the_pivot():
    result = fk.analyze(fk.slider_crank(crank=1, rod=1, angle=0.3, positions=50))
    assert_close(result["piston.x"], 2 * np.cos(0.3 + result["O.position"]))


def test_kite_passes_the_pose_where_two_pins_coincide():
    kite = fk.four_bar(ground=1, crank=1, coupler=2, rocker=2, angle=1.0)
    result = fk.analyze(changed(kite, travel=2 * math.tau, positions=41))
    half = (1 + result["O.position"]) / 2
    assert_close(vector(result, "B"), np.exp(1j * half) * (np.cos(half) + np.sqrt(4 - np.sin(half) ** 2)))


@pytest.mark.parametrize(("crank", "turns"), [(1 - 1e-3, 0), (1 - 1e-7, 0), (1.0, 0.5), (1 + 1e-7, 1), (1 + 1e-3, 1)])
def test_pin_passing_close_to_its_levers_pivot(crank, turns):
    a = 1j + crank
    lever = fk.Mechanism(
        points={"C": (0, 0), "O": (0, 1), "A": xy(a)},
        links=[bar("crank", "OA", 1), bar("lever", "CA", 1)],
        joints=[
            pin("O", "ground", "crank"),
            pin("C", "ground", "lever"),
            fk.Slot(name="way", links=("lever", "crank"), at="A", angle=cmath.phase(a)),
        ],
        drivers=[fk.Driver(name="motor", joint="O", speed=1.0)],
        settings=fk.Settings(positions=4, travel=math.tau),
    )
    assert_close(fk.analyze(lever)["lever.rotation"][-1], turns * math.tau)


def test_reversing_driver_retraces_its_branch_through_a_change_point():
    there_and_back = fk.Driver(name="motor", joint="O", motion=fk.Formula("4*sin(time)"))
    result = fk.analyze(parallelogram(drivers=[there_and_back], travel=None, duration=7.0, positions=40))
    assert_close(result["rocker.rotation"], 4 * np.sin(result["time"]))


def test_third_crank_moves_with_an_exact_effort():
    result = fk.analyze(changed(case("hard/third_crank"), positions=361))
    assert set(result.status) == {"ok"}
    assert_close(result["motor.effort"], 2.4525 * np.cos(math.radians(47) + result["O.position"]), tolerance=1e-8)
    assert "'D' and 'E'" in result.warnings[0] and "equally stiff" in result.warnings[0]


def test_twin_links_share_their_load_equally():
    single = case("slider_crank_friction")
    twins = changed(
        single,
        links=[single.links[0], bar("rod", "AB", 0.9), bar("twin", "AB", 0.9), single.links[2]],
        joints=[*single.joints, pin("A2", "crank", "twin", "A"), pin("B2", "twin", "piston", "B")],
    )
    one, two = fk.analyze(single), fk.analyze(twins)
    assert_close(two["motor.effort"], one["motor.effort"])
    assert_close(vector(two, "A2", "f"), vector(one, "A", "f") / 2)
    assert "'A', 'B', 'A2' and 'B2'" in two.warnings[0]


def test_redundant_slider_has_its_position():
    single = fk.slider_crank(crank=1, rod=3, masses=(1, 1, 1), positions=9)
    rail = fk.Slider(name="rail", links=("ground", "piston"), at=(4.0, 0.5), angle=math.pi)
    result = fk.analyze(changed(single, joints=[*single.joints, rail]))
    for quantity in ("position", "velocity", "acceleration"):
        assert_close(result[f"rail.{quantity}"], -fk.analyze(single)[f"guide.{quantity}"])


def test_redundant_only_as_drawn_cannot_move():
    third = case("hard/third_crank")
    longer = changed(
        third, points={**third.points, "D": xy(2 * complex(*third.points["D"]) - complex(*third.points["E"]))}
    )
    with pytest.raises(fk.InputError, match="cannot move"):
        fk.analyze(longer)


def test_wedge_of_three_sliders():
    wedge = fk.Mechanism(
        links=[bar("wedge", [(0, 0)]), bar("lift", [(0, 1)], 2)],
        joints=[
            fk.Slider(name="bed", links=("ground", "wedge"), at=(0, 0), angle=0),
            fk.Slider(name="face", links=("wedge", "lift"), at=(0, 0.5), angle=-0.3),
            fk.Slider(name="wall", links=("ground", "lift"), at=(0, 1), angle=math.pi / 2),
        ],
        drivers=[fk.Driver(name="push", joint="bed", speed=1.0)],
        gravity=GRAVITY,
        settings=fk.Settings(travel=1.0, positions=3),
    )
    assert_close(fk.analyze(wedge)["push.effort"], 2 * 9.81 * math.tan(0.3))


def test_self_locking_rows():
    result = fk.analyze(case("hard/self_locking"))
    assert rows_with(result, "locked") == [7, 8, 9, 25, 26, 27]
    assert "'guide'" in result.warnings[0]
    assert np.isnan(result["motor.effort"][8]) and np.isfinite(result["piston.vx"][8])


def test_undriven_link_is_named_with_what_to_drive():
    with pytest.raises(fk.InputError, match="'bob' is free to move. Drive or lock 'A'"):
        fk.analyze(case("hard/undriven"))


def test_surplus_driver_is_named():
    built = case("six_bar")
    with pytest.raises(fk.InputError, match="Driver 'extra' has nothing to move"):
        fk.analyze(changed(built, drivers=[*built.drivers, fk.Driver(name="extra", joint="F", speed=1.0)]))


def test_limits_bound_the_travel():
    built = fk.slider_crank(crank=1, rod=3)
    limited = changed(built, joints=[*built.joints[:3], dataclasses.replace(built.joints[3], limits=(-1.0, 0.5))])
    limit = math.degrees(math.acos(1 / 6))
    assert np.degrees(fk.analyze(limited)["O.position"][[0, -1]]) == pytest.approx([-limit, limit], abs=1e-6)
    assert "'guide' reaches its limit" in fk.analyze(changed(limited, travel=math.tau)).warnings[0]


def test_linear_driver_runs_between_its_limits_and_needs_some():
    def block(limits):
        return fk.Mechanism(
            links=[bar("block", [(0, 0)], 1)],
            joints=[fk.Slider(name="rail", links=("ground", "block"), at=(0, 0), angle=0, limits=limits)],
            drivers=[fk.Driver(name="push", joint="rail", speed=-2.0)],
        )

    result = fk.analyze(block((-0.1, 0.3)))
    assert_close(result["rail.position"][[0, -1]], [0.3, -0.1])
    assert not result.warnings
    with pytest.raises(fk.InputError, match="nothing ends its stroke"):
        fk.analyze(block(None))


def test_two_drivers_jam_at_a_time():
    five_bar = fk.Mechanism(
        points={"O": (0, 0), "A": (0, 1), "B": (0.5, 2), "D": (1, 1), "C": (1, 0)},
        links=[bar(name, ends) for name, ends in (("a", "OA"), ("b", "AB"), ("d", "DB"), ("c", "CD"))],
        joints=[
            pin("O", "ground", "a"),
            pin("A", "a", "b"),
            pin("B", "b", "d"),
            pin("D", "c", "d"),
            pin("C", "ground", "c"),
        ],
        drivers=[fk.Driver(name="left", joint="O", speed=1.0), fk.Driver(name="right", joint="C", speed=-1.0)],
        settings=fk.Settings(duration=1.0, positions=11),
    )
    result = fk.analyze(five_bar)
    assert f"{math.asin(math.sqrt(1.25) - 0.5):.6g} s" in result.warnings[0]
    assert rows_with(result, "unreachable") == [7, 8, 9, 10]


@pytest.mark.parametrize("positions", [1, 7, 5000])
@pytest.mark.parametrize("path", [ROOT / "tests" / "released" / "format_1.toml", CASES / "hard" / "jams.toml"])
def test_columns_are_read_only_floats_in_one_batch_or_many(path, positions):
    result = fk.analyze(fk.vary(fk.load(path), {"analysis.positions": positions}))
    for name, values in result._columns.items():
        assert (values.shape, values.dtype, values.flags.writeable) == ((positions,), np.float64, False), name
    assert np.isfinite(result["time"]).all()


@pytest.mark.parametrize("driven", ["near", "far"])
def test_shaft_in_two_guides_can_be_driven_at_either(driven):
    guides = [
        fk.Slider(name=name, links=("ground", "shaft"), at=(0, y), angle=math.pi / 2)
        for name, y in (("near", 0), ("far", 1))
    ]
    mechanism = fk.Mechanism(
        links=[fk.Link(name="shaft", points=[(0, 0), (0, 1)], mass=2)],
        joints=guides,
        drivers=[fk.Driver(name="lift", joint=driven, speed=1)],
        gravity=(0, -10),
        settings=fk.Settings(travel=0.1),
    )
    assert_close(fk.analyze(mechanism)["lift.effort"], 20)


def test_exact_parallelogram_has_no_near_miss():
    drawn = fk.four_bar(ground=0.2, crank=0.05, coupler=0.2, rocker=0.05, angle=1)
    exact = dataclasses.replace(drawn, points={"O": (0, 0), "A": (0.02, 0.045), "B": (0.22, 0.045), "C": (0.2, 0)})
    assert [finding.kind for finding in fk.analyze(exact).findings] == ["change_point"]


def test_advice_asks_for_no_more_drivers_than_there_are_joints():
    """A pin in a slot has two freedoms, and only its slide can be driven."""
    loose = fk.Mechanism(
        points={"A": (0.0, 0.0), "B": (0.1, 0.0)},
        links=[fk.Link(name="bar", points=("A", "B"), mass=1.0)],
        joints=[fk.Slot(name="slot", links=("ground", "bar"), at="A", angle=0.0)],
    )
    with pytest.raises(fk.InputError, match=r"'slot' is not enough\. Add a joint"):
        fk.analyze(loose)
