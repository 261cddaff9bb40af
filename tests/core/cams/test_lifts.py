"""Cams that are made from the lift that they are to give."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from cams import MASS, PRELOAD, STIFFNESS, cycloidal, findings, lift, sliding, swinging
from mechanisms import assert_close, bar, changed, pin

import freecad_kinetics as fk


def assert_lifts(result, joint="guide", travel=0.02, angle=None, speed=20.0):
    expected = cycloidal(result["O.position"] if angle is None else angle, travel)
    for order, name in enumerate(("position", "velocity", "acceleration")):
        assert_close(result[f"{joint}.{name}"], expected[order] * speed**order, 1e-7)
    assert set(result.status) == {"ok"}


@pytest.mark.parametrize("offset", [0.0, 0.012, -0.012])
def test_a_sliding_roller_has_the_textbook_pressure_angle_and_curvature(offset):
    result = fk.analyze(sliding(lift(), 0.05, offset=offset, radius=0.01))
    assert_lifts(result)
    height, slope, bend = cycloidal(result["O.position"])
    height += 0.05
    assert_close(result["lobe.pressure_angle"], np.abs(np.arctan((slope - offset) / height)), 1e-8)
    curvature = (height * (height - bend) + (slope - offset) * (2 * slope - offset)) / np.hypot(
        height, slope - offset
    ) ** 3
    assert_close(1 / (result["lobe.curvature_radius"] + 0.01), curvature, 1e-7)
    assert_close(result["motor.effort"], (PRELOAD + STIFFNESS * (height - 0.05) + MASS * 400 * bend) * slope, 1e-7)
    assert result.whole_cycles and not result.findings


def test_a_flat_face_sees_the_lift_plus_its_second_derivative():
    result = fk.analyze(sliding(lift(), 0.05, face=0.0, offset=0.005))
    assert_lifts(result)
    height, slope, bend = cycloidal(result["O.position"])
    assert_close(result["lobe.curvature_radius"], 0.05 + height + bend, 1e-7)
    assert_close(result["lobe.position"], slope, 1e-8)


@pytest.mark.parametrize("follower", [{"radius": 0.01}, {"face": 0.0}, {"radius": 0.005, "groove": True}])
@pytest.mark.parametrize("way", [1, -1])
def test_a_swinging_follower_makes_its_moves_whichever_way_the_cam_turns(follower, way):
    result = fk.analyze(
        swinging(lift(travel=-0.1, lifts="P", way=way), 0.06j, 0.12 + 0.06j, speed=20.0 * way, **follower)
    )
    assert_lifts(result, "P", -0.1, way * result["O.position"])
    assert not result.findings


def test_driving_it_the_other_way_is_remarked_on():
    assert findings(fk.analyze(sliding(lift(), 0.05, speed=-20, radius=0.01)), "reversed_lift")


@pytest.mark.parametrize("shape", ["harmonic", "trapezoidal", "polynomial"])
@pytest.mark.parametrize("follower", [{"radius": 0.01}, {"face": 0.0}])
def test_a_jump_in_acceleration_stays_a_jump(shape, follower):
    mechanism = sliding(lift(shape, over=120), 0.06, **follower)
    moves = [
        fk.Move(shape=move.shape, travel=move.travel, duration=move.over / 20)
        for move in mechanism.joints[2].profile.moves
    ]
    driver = fk.Driver(name="ram", joint="guide", motion=fk.Moves(moves, repeat=True))
    expected = fk.analyze(replace(mechanism, links=mechanism.links[1:], joints=mechanism.joints[1:2], drivers=[driver]))
    assert_close(fk.analyze(mechanism)["guide.acceleration"], expected["guide.acceleration"], 1e-7)


def test_a_valve_behind_a_rocker_and_a_half_speed_gear():
    rocker = swinging(fk.CamCircle(center="O"), 0.06j, 0.1 + 0.06j, radius=0.01)
    doubled = [replace(move, over=2 * move.over) for move in lift(travel=0.01).moves]
    mechanism = replace(
        rocker,
        links=[
            *rocker.links,
            fk.Link(name="crank", points=[(0, -0.09)]),
            fk.Link(name="valve", points=[(0.18, 0.06)], mass=0.1),
        ],
        joints=[
            replace(rocker.joints[2], profile=fk.CamLift(of="C", lifts="stem", moves=doubled)),
            *rocker.joints[:2],
            pin("C", "ground", "crank", (0, -0.09)),
            fk.Gear(name="timing", links=("crank", "cam"), at=((0, -0.09), "O"), teeth=(20, 40)),
            fk.Slider(name="stem", links=("ground", "valve"), at=(0.18, 0.06), angle=-math.pi / 2),
            fk.Slot(name="tip", links=("valve", "arm"), at=(0.18, 0.06), angle=0.0),
        ],
        drivers=[fk.Driver(name="motor", joint="C", speed=40)],
    )
    result = fk.analyze(mechanism)
    assert result["C.position"][-1] == pytest.approx(2 * math.tau)
    assert_lifts(result, "stem", 0.01, result["C.position"] / 2)


def test_two_cams_that_share_a_table_each_give_their_lift():
    one = sliding(lift(), 0.05, radius=0.005, groove=True)
    mechanism = replace(
        one,
        links=[*one.links, fk.Link(name="table", points=[(0.08, 0)], mass=1)],
        joints=[
            *one.joints,
            fk.Slider(name="cross", links=("follower", "table"), at=(0.08, 0), angle=0.0),
            fk.Cam(
                name="second",
                links=("cam", "table"),
                at=(0.08, 0),
                groove=True,
                profile=lift(travel=0.01, lifts="cross"),
            ),
        ],
    )
    result = fk.analyze(mechanism)
    assert_lifts(result)
    assert_lifts(result, "cross", 0.01)


def test_a_cam_on_the_ground_lifts_a_follower_that_is_carried_round():
    moving = sliding(lift(), 0.05, radius=0.01, groove=True)
    joints = [
        moving.joints[0],
        replace(moving.joints[1], links=("cam", "follower")),
        replace(moving.joints[2], links=("ground", "follower")),
    ]
    result = fk.analyze(replace(moving, joints=joints, loads=()))
    assert_lifts(result)
    height, slope, bend = cycloidal(result["O.position"])
    assert_close(result["motor.effort"], MASS * 400 * slope * (0.05 + height + bend), 1e-7)


def test_a_sliding_cam_runs_from_end_to_end():
    profile = fk.CamLift(of="O", lifts="guide", moves=[fk.CamMove(shape="harmonic", travel=0.02, over=0.1)])
    plate = sliding(fk.CamCircle(center="O"), 0.05, radius=0.01)
    joints = [
        fk.Slider(name="O", links=("ground", "cam"), at="O", angle=0.0),
        plate.joints[1],
        replace(plate.joints[2], profile=profile),
    ]
    result = fk.analyze(replace(plate, joints=joints, drivers=[fk.Driver(name="motor", joint="O", speed=0.1)]))
    assert result["O.position"][[0, -1]] == pytest.approx([0, 0.1], abs=1e-9)
    assert_close(result["guide.acceleration"], 0.01 * math.pi**2 * np.cos(math.pi * result["O.position"] / 0.1), 1e-7)
    assert set(result.status) == {"ok"}


def test_moves_short_of_a_turn_end_in_a_dwell():
    result = fk.analyze(sliding(replace(lift(), moves=lift().moves[:3]), 0.05, radius=0.01))
    assert_lifts(result)
    assert "70°" in findings(result, "added_dwell")[0].text


@pytest.mark.parametrize(
    ("profile", "message"),
    [
        (replace(lift(), moves=[*lift().moves, lift().moves[1]]), "take 430°, and one turn of the cam is 360°"),
        (replace(lift(), moves=lift().moves[:2] * 2), "end 40 mm from where they start"),
        (lift(travel=-0.05), "would stop on the cam"),
        (lift(lifts="lobe"), "two other joints"),
        (lift(lifts="giude"), "Did you mean 'guide'"),
    ],
)
def test_a_lift_that_no_cam_gives_is_refused(profile, message):
    with pytest.raises(fk.InputError, match=message):
        sliding(profile, 0.05, radius=0.01)


def test_a_lift_out_of_the_linkages_reach_is_refused():
    rocker = swinging(fk.CamCircle(center="O"), 0.06j, 0.1 + 0.06j, radius=0.01)
    with pytest.raises(fk.InputError, match="out of reach"):
        replace(
            rocker,
            points={**rocker.points, "S": (0.0, 0.2)},
            links=[*rocker.links, bar("rod", "RS"), bar("ram", "S")],
            joints=[
                *rocker.joints[:2],
                replace(rocker.joints[2], profile=lift(travel=0.2)),
                pin("R", "arm", "rod"),
                pin("S", "rod", "ram"),
                fk.Slider(name="guide", links=("ground", "ram"), at="S", angle=math.pi / 2),
            ],
        )


def test_the_advice_on_an_undercut_works():
    def undercuts(height, **follower):
        return findings(fk.analyze(changed(sliding(lift(over=50), height, **follower), mode="static")), "undercut")

    (flat,) = undercuts(0.05, face=0.0)
    height, _, bend = cycloidal(np.linspace(0, 1, 100_001), over=50)
    farther = float(re.search(r"over ([\d.]+) ?mm", flat.text)[1]) / 1000
    assert farther == pytest.approx(-(0.05 + height + bend).min(), rel=0.02) and flat.severity == "failure"
    deepest = math.degrees((height + bend).argmin() / 100_000)
    assert float(re.search(r"met at ([\d.]+)°", flat.text)[1]) == pytest.approx(deepest, abs=1.5)
    assert not undercuts(0.05 + farther, face=0.0) and undercuts(0.05 + 0.97 * farther, face=0.0)
    for groove in (False, True):
        (roller,) = undercuts(0.05, radius=0.03, groove=groove)
        radius = float(re.search(r"under ([\d.]+) ?mm", roller.text)[1]) / 1000
        assert not undercuts(0.05, radius=radius, groove=groove) and undercuts(
            0.05, radius=1.02 * radius, groove=groove
        )


def test_the_least_radius_of_curvature_is_not_that_of_an_inflection():
    swept = fk.sweep(
        sliding(lift(over=60), 0.05, radius=0.01), {"joints.lobe.radius": [0.005]}, ["lobe.curvature_radius.least"]
    )
    height, slope, bend = cycloidal(np.radians(np.arange(360)), over=60)
    height += 0.05
    radius = np.hypot(height, slope) ** 3 / (height**2 + 2 * slope**2 - height * bend) - 0.005
    assert radius.min() < 0 and swept["lobe.curvature_radius.least"] == pytest.approx(np.abs(radius).min())
