"""Rounded coordinates: made exact with a tolerance, and advised of without one."""

import cmath
import math
import re

import numpy as np
import pytest
import rounded_mechanisms as kinds
from mechanisms import ROOT, assert_close, assert_same_results, bar, changed, pin, vector, xy
from rounded_mechanisms import KINDS, advised_tolerance, moves_alike, rounded, special

import freecad_kinetics as fk
from freecad_kinetics.core.inner import linkage_of

STEPS = [1e-4, 1e-5, 1e-6, 2.54e-5]
each_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)


def typed(name):
    return fk.load(ROOT / "tests" / "answers" / "typed" / f"{name}.toml")


def kinds_of(result):
    return {finding.kind for finding in result.findings}


def outcome(mechanism):
    try:
        result = fk.analyze(mechanism)
    except fk.InputError as error:
        return None, [error.finding]
    return result, result.findings


@each_kind
def test_tolerance_equal_to_the_rounding_restores_the_motion(kind):
    for seed, step in enumerate(STEPS[:3]):
        exact = special(kind, seed)
        mechanism = rounded(exact, step, tolerance=step)
        result = fk.analyze(mechanism)
        assert moves_alike(result, fk.analyze(exact)) and "nearly_special" not in kinds_of(result)
        assert mechanism.points == rounded(exact, step).points
        for name, place in linkage_of(mechanism).scope.points.items():
            assert abs(place - complex(*mechanism.points[name])) < 1.5 * step


@each_kind
def test_with_no_tolerance_it_is_right_or_gives_advice_that_works(kind):
    for seed in (4, 7):
        exact, step = special(kind, seed), STEPS[seed % 4]
        result, findings = outcome(rounded(exact, step))
        if tolerance := advised_tolerance(findings):
            assert tolerance == pytest.approx(step)
            result = fk.analyze(rounded(exact, step, tolerance))
        assert moves_alike(result, fk.analyze(exact)) and not advised_tolerance(result.findings)


@each_kind
def test_exact_lengths_get_no_word(kind):
    exact = special(kind, 5)
    for mechanism in (exact, changed(exact, tolerance=1e-6)):
        assert not kinds_of(fk.analyze(mechanism)) & {"made_exact", "nearly_special"}


def test_parallelogram_lifts_its_weight_at_the_cranks_radius():
    result = fk.analyze(typed("parallelogram_rounded"))
    ok, angle = result.status == "ok", math.atan2(-17.85, -77.98) + result["O.position"]
    assert_close(result["head.rotation"], 0, floor=1e-8)
    assert_close(result["m.effort"][ok], 2 * 9.81 * 0.08 * np.cos(angle[ok]), tolerance=2e-4)
    (note,) = (finding for finding in result.findings if finding.kind == "made_exact")
    assert set(note.about) == {"ground", "low", "up", "head"} and "parallelogram" in note.text
    assert "0.0037 mm" in note.text  # each of four points takes a quarter of the 0.01 mm along x and along y


def test_scissors_keep_their_deck_level():
    for seed in range(3):
        result = fk.analyze(rounded(special(kinds.scissors, seed), 1e-4, 1e-4))
        assert_close(result["deck.rotation"], 0, floor=1e-9)


def test_what_stands_on_a_moved_place_follows_it():
    named = typed("parallelogram_rounded")
    push = fk.Force(name="push", link="head", at="B", magnitude=50.0, angle=1.0)
    joints = [pin(joint.name, *joint.links, named.points[joint.at]) for joint in named.joints]
    unnamed = changed(named, joints=joints, loads=[fk.Force(**vars(push) | {"at": named.points["B"]})])
    assert_same_results(fk.analyze(unnamed), fk.analyze(changed(named, loads=[push])), tolerance=1e-12)


def test_file_keeps_what_was_typed(tmp_path):
    fk.save(typed("parallelogram_rounded"), tmp_path / "saved.toml")
    assert fk.load(tmp_path / "saved.toml").points["B"] == pytest.approx((-0.1764, 0.26554), abs=1e-15)


@pytest.mark.parametrize(("miss", "tolerance"), [(1e-4, 0), (1e-4, 1e-5), (1e-5, 2e-6), (1e-3, 1e-4), (1e-7, 1e-8)])
def test_true_near_miss_does_not_cross(miss, tolerance):
    def swing(rocker):
        built = fk.four_bar(ground=0.25, crank=0.1, coupler=0.25, rocker=rocker, angle=1.0, positions=13)
        return fk.analyze(changed(built, travel=math.tau, tolerance=tolerance))

    assert_close(swing(0.1 + miss)["rocker.rotation"][-1], 0)
    assert swing(0.1 - miss).status[-1] == "unreachable"


@pytest.mark.parametrize("miss", [1e-5, -1e-5, 1e-4, -1e-7])
def test_rounded_lengths_are_advised_of_though_no_coordinate_is_round(miss):
    built = fk.four_bar(ground=0.25, crank=0.1, coupler=0.25, rocker=0.1 + miss, angle=1.0, positions=13)
    tolerance = advised_tolerance(fk.analyze(built).findings)
    assert tolerance == pytest.approx(abs(miss))
    result = fk.analyze(changed(built, tolerance=tolerance))
    assert_close(result["rocker.rotation"], np.linspace(0, math.tau, len(result["time"])))


def test_near_miss_that_the_motion_stays_clear_of_gets_no_word():
    lamp = changed(typed("parallelogram_no_tolerance"), travel=0.5)
    assert not fk.analyze(lamp).findings


def test_four_bars_in_whole_millimetres_are_left_alone():
    random, built = np.random.default_rng(0), fk.four_bar(ground=4, crank=1, coupler=3, rocker=3, positions=5)
    for _ in range(40):
        points = {name: tuple(random.integers(-150, 150, 2) / 1000) for name in "OABC"}
        assert not advised_tolerance(outcome(changed(built, points=points))[1])


def test_large_parallelogram_in_whole_millimetres_is_advised_of():
    points = {"O": (0, 0), "Q": (-0.984, 2.834), "A": (-0.780, -0.178), "B": (-1.764, 2.655)}
    large = changed(typed("parallelogram_no_tolerance"), points=points)
    assert advised_tolerance(fk.analyze(large).findings) == 1e-3
    assert_close(fk.analyze(changed(large, tolerance=1e-3))["head.rotation"], 0, floor=1e-8)


def test_rigid_by_rounding_is_advised_of_with_or_without_a_driver():
    cranks = typed("three_cranks_rounded")
    assert advised_tolerance(outcome(cranks)[1]) == 1e-5
    assert advised_tolerance(outcome(changed(cranks, drivers=()))[1]) == 1e-5
    effort = fk.analyze(changed(cranks, tolerance=1e-5))["hand.effort"]
    assert np.nanmax(np.abs(effort)) == pytest.approx(6 * 9.81 * 0.35, rel=1e-3)


def test_driver_that_is_truly_surplus_gets_no_tolerance():
    loop = typed("parallelogram_no_tolerance")
    result, findings = outcome(changed(loop, drivers=[*loop.drivers, fk.Driver(name="more", joint="Q", speed=1.0)]))
    assert result is None and findings[0].kind == "surplus_driver" and not findings[0].remedies


def test_rails_at_rounded_angles_are_made_parallel():
    rails = [
        fk.Slider(name=name, links=("ground", "car"), at=at, angle=math.radians(angle))
        for name, at, angle in (("near", (0, 0), 26.565), ("far", (0.1, 0.3), 206.57))
    ]
    car = fk.Mechanism(
        links=[bar("car", [(0, 0), (0.1, 0.3)], 3.0)],
        joints=rails,
        drivers=[fk.Driver(name="winch", joint="near", speed=1.0)],
        gravity=(0, -10),
        settings=fk.Settings(travel=1.0, positions=3),
    )
    result = fk.analyze(changed(car, tolerance=advised_tolerance(outcome(car)[1])))
    assert_close(result["winch.effort"], 30 / math.sqrt(5), tolerance=1e-4)


def test_straight_line_linkage_traces_a_straight_line():
    """Peaucellier's: a rhombus between two kites."""
    a = 0.05 + cmath.rect(0.05, 0.4)
    p = a * (0.15**2 - 0.08**2) / abs(a) ** 2
    half = 1j * a / abs(a) * math.sqrt(0.08**2 - abs(p - a) ** 2 / 4)
    places = {"O": 0.05 + 0j, "Q": 0j, "A": a, "P": p, "B": (a + p) / 2 + half, "C": (a + p) / 2 - half}
    names = ["OA", "QB", "QC", "AB", "AC", "BP", "CP"]
    joints = []
    for at in places:
        first, *others = ["ground"] * (at in "OQ") + [name for name in names if at in name]
        joints += [pin(at + "'" * count, first, other, at) for count, other in enumerate(others)]
    cell = fk.Mechanism(
        points={name: xy(place) for name, place in places.items()},
        links=[bar(name, name) for name in names],
        joints=joints,
        drivers=[fk.Driver(name="motor", joint="O", speed=-1.0)],
        settings=fk.Settings(travel=0.8, positions=9),
    )
    assert_close(vector(fk.analyze(rounded(cell, 1e-4, 1e-4)), "P").real, 0.161, floor=2e-4)


def test_tolerance_too_coarse_for_a_link_is_refused_with_one_that_works():
    small = fk.slider_crank(crank=0.003, rod=0.03)
    with pytest.raises(fk.InputError, match="too coarse for a link of 3 mm") as refused:
        changed(small, tolerance=1e-3)
    finer = float(re.search(r"such as (\S+) mm", str(refused.value))[1]) / 1000
    assert finer == 1e-4
    assert_same_results(fk.analyze(changed(small, tolerance=finer)), fk.analyze(small))


def test_length_is_swept_through_its_special_value():
    loop = changed(typed("parallelogram_rounded"), travel=math.tau, positions=37)
    turns = {}
    for more in (-1e-3, -2e-6, 0.0, 2e-6, 1e-3):
        varied = fk.vary(loop, {"links.up.length": math.hypot(0.07798, 0.01785) + more})
        assert all(isinstance(joint.at, str) for joint in varied.joints)
        turns[more] = fk.analyze(varied)["up.rotation"][-1] / math.tau
    assert list(turns.values()) == pytest.approx([math.nan, 1, 1, 1, 0], abs=1e-9, nan_ok=True)
