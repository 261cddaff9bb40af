"""With no travel given, the whole cycle is run; and what is no whole cycle says so."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from mechanisms import GRAVITY, ROOT, arm, bar, changed, pin

import freecad_kinetics as fk

TYPED = ROOT / "tests" / "answers" / "typed"


def turns(result, joint="O"):
    return np.ptp(result[f"{joint}.position"]) / math.tau


def kinds(found):
    return [finding.kind for finding in found.findings]


def twist(magnitude, name="twist"):
    return fk.Torque(name=name, link="arm", magnitude=magnitude)


def geared(mechanism, teeth, link="crank", at="O", **pinion):
    """The same, driven through a pinion M."""
    center = mechanism.points[at]
    place = (center[0] - 0.1, center[1])
    return replace(
        mechanism,
        links=[*mechanism.links, bar("pinion", [place], **pinion)],
        joints=[
            *mechanism.joints,
            pin("M", "ground", "pinion", place),
            fk.Gear(name="mesh", links=("pinion", link), at=(place, at), teeth=teeth),
        ],
        drivers=[replace(mechanism.drivers[0], joint="M")],
    )


def test_four_stroke_engine_gets_the_flywheel_of_two_turns():
    sizing = fk.size_drive(fk.load(TYPED / "four_stroke.toml"))
    assert (sizing.flywheel_inertia, sizing.motor.mean_effort) == pytest.approx((0.7398, -28.083), rel=1e-3)
    assert kinds(sizing) == ["long_cycle"] and "2 turns of 'shaft' (720°, 0.08 s)" in sizing.warnings[0]


def test_mean_torque_behind_a_gear_is_the_work_of_one_stroke_over_five_turns():
    mechanism = fk.load(TYPED / "geared_crank.toml")
    assert fk.size_drive(mechanism).joint.mean_effort == pytest.approx(5000 * 0.08 / (10 * math.pi), rel=1e-5)
    (design,) = fk.sweep(mechanism, {"drivers.motor.speed": [30.0]}, ["motor.effort.peak"]).designs
    assert design.figures["motor.effort.peak"] == pytest.approx(41.2, rel=0.01) and not design.message


@pytest.mark.parametrize("seed", range(12))
def test_cycle_is_the_least_common_multiple_of_gears_and_loads(seed):
    random = np.random.default_rng(seed)
    teeth = tuple(int(count) for count in 10 * random.integers(1, 7, 2))
    speed, load_turns, ripple_turns = random.choice([-1, 1]) * random.uniform(1, 50), *random.integers(1, 4, 2)
    table = fk.Table((0, 1, math.tau * load_turns), (0, 5, 0), of="O", repeat=True)
    ripple = fk.Formula(f"3 + sin({float(speed / ripple_turns)!r}*time)")
    mechanism = arm(mass=2, gravity=GRAVITY, driver={"speed": speed}, loads=[twist(table), twist(ripple, "ripple")])
    result = fk.analyze(geared(mechanism, teeth, "arm"))
    expected = math.lcm(Fraction(teeth[0], teeth[1] * int(load_turns)).denominator, int(ripple_turns))
    assert turns(result, "M") == pytest.approx(expected) and result.whole_cycles


def test_plain_turn_stays_one_turn_with_no_word():
    for loads in ([], [twist(fk.Formula("sin(3*position)", of="O"))], [twist(fk.Formula("cos(2.000001*time)"))]):
        result = fk.analyze(arm(mass=1, gravity=GRAVITY, loads=loads))
        assert (turns(result), len(result.status), result.warnings) == (pytest.approx(1), 361, ())
        assert result.whole_cycles


@pytest.mark.parametrize(
    ("magnitude", "expected"),
    [
        (fk.Table((0, 9, 2 * math.tau), (0, 5, 0), of="O"), 2),  # 'repeat' was left out
        (fk.Table((-1, 0, math.tau, math.tau + 1), (0, 0, 0, 0), of="O"), 1),
        (fk.Table((0, 1000), (5, 5)), 1),
        (fk.Table((0, 10, 3 * math.tau), (0, 5, 0)), 3),
        (fk.Formula(f"spline(time, 3, 0, 0, 1, 1, 2, 3, {1.5 * math.tau}, 0)"), 3),
    ],
)
def test_table_or_spline_is_run_as_far_as_it_has_news(magnitude, expected):
    result = fk.analyze(arm(loads=[twist(magnitude)]))
    assert turns(result) == pytest.approx(expected) and result.whole_cycles


@pytest.mark.parametrize(
    "load",
    [
        twist(fk.Formula("rampstep(time, 50, 1, 60, 500)")),
        twist(fk.Formula("2*position", of="O")),
        twist(fk.Formula("sin(time^2)")),
        twist(fk.Table((0, 10), (0, 5))),
        fk.TorsionSpring(name="twist", links=("ground", "arm"), stiffness=1),
    ],
)
def test_load_that_never_repeats_is_named(load):
    result = fk.analyze(arm(mass=1, loads=[load]))
    (finding,) = result.findings
    assert (finding.kind, finding.severity) == ("part_cycle", "doubt") and "twist" in finding.about
    assert not result.whole_cycles and fk.analyze(arm(mass=1, loads=[load], travel=math.tau)).findings == ()


def test_with_no_common_cycle_the_slowest_part_still_turns_once():
    mechanism = geared(arm(mass=1, gravity=GRAVITY), (101, 403), "arm", mass=1, center=(-0.1, 0.01))
    result = fk.analyze(mechanism)
    assert turns(result, "M") == pytest.approx(4) and kinds(result) == ["part_cycle"]
    assert "Only 4 turns of 'motor'" in result.warnings[0]


def test_balanced_pinion_need_not_come_back():
    result = fk.analyze(geared(arm(mass=1, gravity=GRAVITY), (101, 403), "arm", mass=1))
    assert turns(result) == pytest.approx(1) and result.whole_cycles
    assert fk.size_drive(result.mechanism).energy_swing == pytest.approx(9.81, rel=1e-5)


def test_table_that_ends_within_the_cycle_ends_the_run_and_says_so():
    table = fk.Table((0, 1, math.tau), (0, 5, 0), of="M")
    mechanism = replace(geared(arm(mass=1), (10, 30), "arm"), loads=[twist(table)])
    result = fk.analyze(mechanism)
    assert turns(result, "M") == pytest.approx(1) and "set 'repeat'" in result.warnings[0]
    assert fk.analyze(replace(mechanism, loads=[twist(replace(table, repeat=True))])).whole_cycles


@pytest.mark.parametrize("angle", [1.0, 0.0, math.pi])
def test_linkage_that_comes_back_on_its_other_branch_takes_two_turns(angle):
    result = fk.analyze(fk.four_bar(ground=0.4, crank=0.1, coupler=0.3, rocker=0.2, angle=angle))
    assert turns(result) == pytest.approx(2) and result.whole_cycles


def test_gear_behind_a_loop_counts():
    drag = fk.four_bar(ground=0.1, crank=0.3, coupler=0.35, rocker=0.3, angle=1.0)
    behind = geared(drag, (60, 20), "rocker", "C", mass=1, center=(0.0, 0.01))
    assert turns(fk.analyze(replace(behind, drivers=drag.drivers))) == pytest.approx(3)


def test_rocker_behind_a_gear_swings_through_its_whole_range():
    rocking = fk.four_bar(ground=0.4, crank=0.3, coupler=0.2, rocker=0.2)
    swing = 2 * math.acos((0.4**2 + 0.3**2 - 0.4**2) / (2 * 0.4 * 0.3))
    for teeth in ((10, 40), (10, 300)):
        result = fk.analyze(geared(rocking, teeth))
        assert math.tau * turns(result) == pytest.approx(0.98 * swing) and "cut_short" in kinds(result)


def wristed(**wrist):
    one = arm(mass=1, driver={"speed": math.tau})
    return replace(
        one,
        links=[*one.links, bar("hand", ["T", (2, 0)], 1)],
        joints=[*one.joints, pin("T", "arm", "hand")],
        drivers=[*one.drivers, fk.Driver(name="wrist", joint="T", **wrist)],
    )


def test_two_cranks_run_until_both_are_back():
    assert turns(fk.analyze(wristed(speed=-math.tau * 2 / 3))) == pytest.approx(3)


def test_two_cranks_at_nearly_one_speed_have_no_cycle_of_one_turn():
    result = fk.analyze(wristed(speed=math.tau * 1449 / 1450))
    assert kinds(result) == ["part_cycle"] and "nearly agree" in result.warnings[0] and not result.whole_cycles


@pytest.mark.parametrize("period", ["0.4", "0.75", "1.2", "2.5", "3", "10"])
def test_link_that_a_second_driver_rocks_is_back_after_each_period(period):
    there, back = (fk.Move(shape="cycloidal", travel=way * 0.5, duration=float(period) / 2) for way in (1, -1))
    for motion in (fk.Moves([there, back], repeat=True), fk.Formula(f"0.5*sin(2*pi*time/{period})")):
        result = fk.analyze(wristed(motion=motion))
        assert turns(result) == pytest.approx(Fraction(period).numerator) and result.whole_cycles


def test_repeating_moves_index_until_the_links_are_back():
    moves = fk.Moves([fk.Move(shape="cycloidal", travel=math.tau / 4, duration=1)], repeat=True)
    assert turns(fk.analyze(arm(mass=1, driver={"motion": moves}))) == pytest.approx(1)
    once = fk.analyze(arm(mass=1, driver={"motion": replace(moves, repeat=False)}))
    assert (turns(once), once.warnings, once.whole_cycles) == (pytest.approx(0.25), (), False)


def test_crank_that_speeds_up_still_passes_every_position():
    mechanism = geared(arm(mass=1, driver={"speed": 1.0, "acceleration": 2.0}), (10, 30), "arm")
    assert turns(fk.analyze(mechanism)) == pytest.approx(1)


@pytest.mark.parametrize(("travel", "whole"), [(1, False), (2, True), (3, False), (4, True)])
def test_whole_turns_that_are_no_whole_cycles_say_so(travel, whole):
    mechanism = changed(fk.load(TYPED / "four_stroke.toml"), travel=travel * math.tau)
    result, expected = fk.analyze(mechanism), [] if whole else ["part_cycle"]
    assert kinds(result) == kinds(fk.size_drive(mechanism)) == expected
    assert fk.bearing_loads(result)["A"].whole_cycles == whole
    assert whole or "One whole cycle is 2 turns" in result.warnings[0]


def test_answers_over_part_of_a_turn_say_so():
    mechanism = arm(mass=1, gravity=GRAVITY, travel=2.0)
    assert fk.analyze(mechanism).findings == ()
    assert "part_cycle" in kinds(fk.size_drive(mechanism))
    assert kinds(fk.balance(mechanism, ["arm"]).after) == ["part_cycle"]


def test_duration_offered_for_a_wave_is_its_period():
    with pytest.raises(fk.InputError) as refused:
        fk.analyze(arm(driver={"motion": fk.Formula("1 - cos(pi*time/2)")}))
    assert refused.value.finding.remedies[0].value == pytest.approx(4)


def test_limit_within_the_cycle_moves_the_start_back():
    mechanism = arm(
        joints=[pin("O", "ground", "arm", limits=(-20, 9))], loads=[twist(fk.Formula("sin(position/2)", of="O"))]
    )
    result = fk.analyze(mechanism)
    assert result["O.position"][[0, -1]] == pytest.approx([9 - 2 * math.tau, 9]) and "its limit" in result.warnings[0]


def test_formula_that_never_repeats_is_not_read_past_one_turn():
    assert kinds(fk.analyze(arm(loads=[twist(fk.Formula("sqrt(7 - time)*sin(time/2)"))]))) == ["part_cycle"]


def test_table_that_ends_before_the_start_needs_a_duration():
    with pytest.raises(fk.InputError, match="needs a duration"):
        fk.analyze(arm(driver={"motion": fk.Table((-2, -1), (0, 1), repeat=True)}))
