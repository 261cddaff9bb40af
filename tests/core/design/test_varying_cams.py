"""Cams whose followers, lifts and links are varied."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from cams import PRELOAD, STIFFNESS, cycloidal, edges, geneva, lift, measured, sliding, swinging
from mechanisms import EXAMPLES, pin, xy

import freecad_kinetics as fk

CENTER, RADIUS = 0.01j, 0.03
ARCS = edges((-0.02j, 0.03 + 0.01j, 0.04j), (0.04j, -0.03 + 0.01j, -0.02j))
POINTS = measured(CENTER + RADIUS * np.exp(1j * np.radians(np.arange(0, 360, 2))), 1e-6)
CIRCLE = fk.CamCircle(center=xy(CENTER))


@pytest.mark.parametrize("profile", [ARCS, POINTS])
@pytest.mark.parametrize(
    ("radius", "x", "y"), [(0.02, 0.0, 0.05), (0.0, 0.0, 0.05), (0.01, 0.015, 0.05), (0.01, 0.0, 0.02)]
)
def test_a_changed_roller_comes_to_touch(profile, radius, x, y):
    values = {"joints.lobe.radius": radius, "points.R.x": x, "points.R.y": y}
    varied = fk.vary(sliding(profile, 0.05, radius=0.01), values)
    assert varied.points["R"] == pytest.approx((x, 0.01 + math.sqrt((RADIUS + radius) ** 2 - x**2)), abs=2e-6)
    assert (varied.joints[2].at, varied.joints[2].profile) == ("R", profile)
    assert varied._linkage.pair("lobe").contact.normal.imag > 0


def test_a_roller_in_a_ring_stays_inside_as_a_knife_edge():
    varied = fk.vary(sliding(ARCS, 0.03, radius=0.01), {"joints.lobe.radius": 0.0})
    assert (varied.points["R"][1], varied._linkage.pair("lobe").contact.normal) == pytest.approx((0.04, -1j))


def test_a_tilted_face_comes_to_touch():
    varied = fk.vary(sliding(ARCS, 0.04, face=0.0), {"joints.lobe.face": 0.2})
    assert varied.points["R"] == pytest.approx((0, 0.01 + RADIUS / math.cos(0.2)))


def test_a_larger_roller_presses_its_spring_and_the_sweep_says_so():
    built = sliding(ARCS, 0.05, radius=0.01)
    found = fk.sweep(built, {"joints.lobe.radius": [0.01, 0.014]}, ["spring.load.peak"])
    assert found["spring.load.peak"] == pytest.approx([PRELOAD, PRELOAD + STIFFNESS * 0.004])
    assert "moved to touch" in found.designs[1].message


def test_a_lift_that_is_made_again_is_no_warning():
    built = fk.load(EXAMPLES / "valve_train.toml")
    cam = next(joint for joint in built.joints if isinstance(getattr(joint, "profile", None), fk.CamLift))
    found = fk.sweep(built, {f"joints.{cam.name}.radius": [0.9 * cam.radius]})
    assert [(design.status, design.message) for design in found.designs] == [("ok", "")]


def test_the_mean_power_of_a_cam_without_friction_is_plainly_zero():
    duty = fk.size_drive(fk.load(EXAMPLES / "valve_train.toml")).joint
    assert duty.peak_power > 1 and (duty.mean_power, duty.mean_effort) == (0, 0)


@pytest.mark.parametrize(("key", "value"), [("face", math.inf), ("radius", "3"), ("radius", -1.0)])
def test_a_tip_that_is_no_size_is_refused(key, value):
    with pytest.raises(fk.InputError, match=f"'lobe': {key} is"):
        fk.vary(sliding(ARCS, 0.04), {f"joints.lobe.{key}": value})


def test_a_follower_that_cannot_reach_is_refused():
    with pytest.raises(fk.InputError, match="cannot come to touch"):
        fk.vary(sliding(ARCS, 0.05, radius=0.01), {"points.R.x": 0.05})


@pytest.mark.parametrize("profile", [ARCS, CIRCLE])
@pytest.mark.parametrize("cam", [{"radius": 0.01}, {"face": 0.0}])
def test_a_longer_arm_stays_on_its_cam(profile, cam):
    at = 0.05j if "radius" in cam else 0.04j
    varied = fk.vary(swinging(profile, at, 0.1 + 0.06j, **cam), {"links.arm.length": 0.12})
    tip, face = complex(*varied.points["R"]), varied.joints[2].face
    assert abs(tip - (0.1 + 0.06j)) == pytest.approx(0.12)
    if face is None:
        assert abs(tip - CENTER) == pytest.approx(RADIUS + 0.01)
    else:
        assert ((tip - CENTER) / cmath.rect(1, face)).imag == pytest.approx(RADIUS)
        assert face == pytest.approx(cmath.phase((tip - (0.1 + 0.06j)) / (at - (0.1 + 0.06j))))


@pytest.mark.parametrize("profile", [ARCS, POINTS, CIRCLE])
def test_a_profile_goes_with_its_link(profile):
    """The cam is the rocker of a four-bar, which turns as the coupler grows."""
    built = sliding(profile, 0.05, radius=0.01)
    built = replace(
        built,
        points={**built.points, "A": (0.1, 0), "B": (0.1, -0.1), "C": (0.12, -0.1)},
        links=[*built.links, fk.Link(name="rod", points=["A", "B"]), fk.Link(name="crank", points=["C", "B"])],
        joints=[*built.joints, pin("A", "cam", "rod"), pin("B", "rod", "crank"), pin("C", "ground", "crank")],
        drivers=[fk.Driver(name="motor", joint="C", speed=1)],
    )
    varied = fk.vary(built, {"links.rod.length": 0.13})
    center = CENTER * complex(*varied.points["A"]) / 0.1
    assert abs(center - CENTER) > 0.002
    assert abs(complex(*varied.points["R"]) - center) == pytest.approx(RADIUS + 0.01, abs=2e-6)
    assert {finding.kind for finding in fk.analyze(varied).findings} <= {"smoothed_profile"}


def with_throw(built):
    return replace(built, links=[fk.Link(name="cam", points=["O", xy(CENTER)]), built.links[1]])


def test_an_eccentrics_throw_is_its_length():
    varied = fk.vary(with_throw(sliding(CIRCLE, 0.04, face=0.0)), {"links.cam.length": 0.008})
    result = fk.analyze(varied)
    assert (np.ptp(result["guide.position"]), result["lobe.curvature_radius"][0]) == pytest.approx((0.016, RADIUS))


def test_what_cannot_be_stretched_is_refused():
    with pytest.raises(fk.InputError, match="both sides of the second point of 'cam'"):
        fk.vary(with_throw(sliding(ARCS, 0.04, face=0.0)), {"links.cam.length": 0.008})
    with pytest.raises(fk.InputError, match="would not enter its slots"):
        fk.vary(geneva(), {"links.crank.length": 0.08})


def test_a_bar_beyond_a_geneva_changes_its_length():
    built = geneva(drawn=0.3)
    built = replace(built, links=[built.links[0], fk.Link(name="wheel", points=["W", (0.11, 0)])])
    varied = fk.vary(built, {"links.wheel.length": 0.02})
    assert (*varied.points["P"], *varied.links[1].points[1]) == pytest.approx((*built.points["P"], 0.12, 0))


def test_a_lift_is_made_again_for_a_longer_arm():
    built = swinging(lift(lifts="P", travel=-0.2), 0.05j, 0.1 + 0.05j, radius=0.01)
    varied = fk.vary(built, {"links.arm.length": 0.11})
    result = fk.analyze(varied)
    assert varied.points["R"] == pytest.approx((-0.01, 0.05))
    assert result["P.position"] == pytest.approx(cycloidal(result["O.position"], -0.2)[0], abs=1e-8)


def test_a_lift_still_comes_back():
    moves = "joints.lobe.profile.moves"
    built = sliding(lift(), 0.05, radius=0.01)
    result = fk.analyze(fk.vary(built, {f"{moves}.0.travel": 0.012}))
    assert result["guide.position"] == pytest.approx(cycloidal(result["O.position"], 0.012)[0], abs=1e-9)
    for over, expected in ((130, [130, 70, 110, 50]), (180, [180, 70, 110])):
        varied = fk.vary(built, {f"{moves}.0.over": math.radians(over)})
        assert [math.degrees(move.over) for move in varied.joints[2].profile.moves] == pytest.approx(expected)
    with pytest.raises(fk.InputError, match="add up to zero"):
        fk.vary(built, {f"{moves}.0.travel": 0.012, f"{moves}.2.travel": -0.01})
