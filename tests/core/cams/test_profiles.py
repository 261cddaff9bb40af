"""Measured and drawn profiles: their rounding, corners and hollows, against plain geometry."""

import cmath
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from cams import edges, findings, measured, polygon, sliding, swinging, tangent_cam
from mechanisms import assert_close, changed, vector, xy
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import BSpline

import freecad_kinetics as fk
from freecad_kinetics.core.analysis import solve

ANGLES = np.radians(np.arange(0, 360, 2))
ELLIPSE = 0.05 * np.cos(ANGLES) + 0.035j * np.sin(ANGLES)


def resting_height(surface, angles, radius=None):
    """Of a roller's centre or a flat face over the axis, by lowering it on to dense points."""
    turned = surface * np.exp(1j * angles)[:, None]
    if radius is None:
        return turned.imag.max(axis=1)
    room = radius**2 - turned.real**2
    return np.where(room >= 0, turned.imag + np.sqrt(np.abs(room)), -1).max(axis=1)


def sides(*corners):
    return np.concatenate([np.linspace(a, b, 4000) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)])


def ellipse_acceleration(angle):
    square = (0.05 * np.sin(angle)) ** 2 + (0.035 * np.cos(angle)) ** 2
    change = 0.05**2 - 0.035**2
    return change * np.cos(2 * angle) / square**0.5 - (change * np.sin(2 * angle)) ** 2 / 4 / square**1.5


@pytest.mark.parametrize(
    ("points", "step", "error"),
    [
        (ELLIPSE, 1e-6, 0.005),
        (ELLIPSE[::-1], 1e-5, 0.02),
        (np.append(ELLIPSE, ELLIPSE[0]), 2.54e-6, 0.01),
        (ELLIPSE, None, 1e-4),
    ],
)
def test_rounding_does_not_show_in_the_acceleration(points, step, error):
    result = fk.analyze(sliding(measured(points, step), 0.035, speed=1, face=0.0))
    assert_close(result["guide.acceleration"], ellipse_acceleration(result["O.position"]), error)
    (note,) = result.findings
    assert (f"rounded to {step * 1000:g} mm" if step else "not rounded") in note.text and "a closed" in note.text


def test_scatter_beyond_the_last_digit_is_smoothed_too():
    noisy = ELLIPSE + 5e-6 * np.exp(1j * ANGLES) * np.random.default_rng(1).normal(size=len(ANGLES))
    result = fk.analyze(sliding(measured(noisy, 1e-7), 0.035, speed=1, face=0.0))
    assert_close(result["guide.acceleration"], ellipse_acceleration(result["O.position"]), 0.04)


def test_too_few_points_are_said_to_be():
    result = fk.analyze(sliding(measured([0.05, 0.05j, -0.05, -0.05j]), 0.05))
    assert findings(result, "odd_curve")


@pytest.mark.parametrize("shift", [0.0, 0.4])
def test_the_corners_of_a_measured_heart_cam_are_kept_and_named(shift):
    angles = np.radians(np.arange(-180, 180, 2) + 2 * shift)
    heart = (0.03 + 0.02 * np.abs(angles) / math.pi) * np.exp(1j * angles)
    result = fk.analyze(sliding(measured(heart, 1e-6), 0.04, speed=1))
    turned = np.abs((math.pi / 2 - result["O.position"] + math.pi) % math.tau - math.pi)
    assert_close(result["R.y"], 0.03 + 0.02 * turned / math.pi, 0, floor=3e-5)
    (corners,) = findings(result, "cam_corner")
    assert "x = 30" in corners.text or "x = 29.9" in corners.text


SQUARE = [0.03 + 0.03j, -0.03 + 0.03j, -0.03 - 0.03j, 0.03 - 0.03j]
NOTCHED = [*SQUARE, 0.03 - 0.004j, 0.02 - 0.008j, 0.02 + 0.008j, 0.03 + 0.004j]
STAR = [cmath.rect(0.05 if index % 2 == 0 else 0.036, math.pi / 2 + index * math.pi / 5) for index in range(10)]


@pytest.mark.parametrize(
    ("corners", "radius", "words"),
    [
        (SQUARE, 0.01, ["rides over a sharp corner"]),
        (SQUARE, None, ["rides over a sharp corner", "falls flat"]),
        (NOTCHED, 0.006, ["rides over a sharp corner", "bridges a hollow"]),
        (STAR, 0.008, ["rides over a sharp corner", "runs into a corner"]),
        (STAR, None, ["rides over a sharp corner", "bridges a hollow"]),
    ],
)
@pytest.mark.parametrize("way", [1, -1])
def test_a_follower_on_a_polygon_rests_where_it_would(corners, radius, words, way):
    height = resting_height(sides(*corners), np.zeros(1), radius)[0]
    follower = {"face": 0.0} if radius is None else {"radius": radius}
    result = fk.analyze(
        changed(sliding(polygon(*corners[::way]), height, speed=way, positions=181, **follower), mode="static")
    )
    assert_close(result["R.y"], resting_height(sides(*corners), result["O.position"], radius), 0, floor=1e-7)
    texts = [finding.text for finding in findings(result, "cam_corner")]
    assert len(texts) == len(words) and all(any(word in text for text in texts) for word in words)


def random_profile(seed, roughness):
    random = np.random.default_rng(seed)
    count = int(random.integers(7, 16))
    poles = 0.05 * (1 + roughness * random.uniform(-1, 1, count)) * np.exp(1j * np.arange(count) * math.tau / count)
    poles, knots = np.append(poles, poles[:3]), np.arange(count + 7.0)
    surface = BSpline(knots, poles, 3)(np.linspace(3, count + 3, 40_000))
    return fk.CamEdges(edges=[fk.Edge([xy(pole) for pole in poles], knots)]), surface


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("radius", [0.03, None])
def test_hollows_of_random_profiles_are_bridged(seed, radius):
    profile, surface = random_profile(seed, 0.3)
    follower = {"face": 0.0} if radius is None else {"radius": radius}
    result = fk.analyze(
        changed(
            sliding(profile, resting_height(surface, np.zeros(1), radius)[0], positions=91, **follower), mode="static"
        )
    )
    assert_close(result["R.y"], resting_height(surface, result["O.position"], radius), 0, floor=2e-8)


@pytest.mark.parametrize("seed", range(8))
def test_power_balances_on_random_profiles(seed):
    profile, surface = random_profile(seed, 0.04)
    radius = [0.01, None][seed % 2]
    follower = {"face": 0.0} if radius is None else {"radius": radius}
    at = 1j * resting_height(surface, np.zeros(1), radius)[0]
    mechanism = swinging(profile, at, 0.15 + 0.06j, positions=60_001, friction=0.1 * (seed > 3), **follower)
    result = fk.analyze(mechanism)
    assert set(result.status) == {"ok"}
    time, lost = result["time"], result["lobe.friction_power"] if seed > 3 else 0.0
    for value, rate in (("rotation", "omega"), ("omega", "alpha")):
        gained = cumulative_trapezoid(result[f"arm.{rate}"], time, initial=0)
        assert_close(gained, result[f"arm.{value}"] - result[f"arm.{value}"][0], 1e-5)
    stored = (
        result["kinetic_energy"] + result["potential_energy"] + mechanism.loads[0].magnitude * result["arm.rotation"]
    )
    assert_close(np.gradient(stored, time)[1:-1], (result["motor.power"] - lost)[1:-1], 1e-4)
    coarse = changed(mechanism, positions=21)
    assert_close(vector(solve(coarse, whole=True), "lobe", "f"), vector(result, "lobe", "f")[::3000], 1e-8)


@pytest.mark.parametrize("follower", [{"radius": 0.01}, {"radius": 0.0}])
@pytest.mark.parametrize("turn", [0.0, 0.3, 1.1])
def test_rounded_ends_of_tangent_edges_make_no_spike(follower, turn):
    exact = tangent_cam()[0]
    turned = [[complex(*point) * cmath.rect(1, -turn) for point in edge.points] for edge in exact.edges]
    rounded = [[complex(round(point.real, 5), round(point.imag, 5)) for point in run] for run in turned]
    results = [
        fk.analyze(changed(sliding(edges(*runs), 0.03 + follower["radius"], **follower), positions=3601))
        for runs in (turned, rounded)
    ]
    assert results[1]["lobe.force"].max() == pytest.approx(results[0]["lobe.force"].max(), rel=0.005)
    assert not findings(results[1], "cam_corner") and not any(
        "lobe" in missed.about for missed in findings(results[1], "missed_peak")
    )


def test_an_open_profile_ends_the_motion_and_says_where():
    sector = edges((0.04, cmath.rect(0.04, 1), -0.04))
    result = fk.analyze(changed(sliding(sector, 0.05, radius=0.01), travel=math.tau))
    assert list(np.flatnonzero(result.status == "ok")) == list(range(91))
    assert "end of its profile, drawn at x = 40 mm, y = 0 mm" in findings(result, "unreachable")[0].text


def test_a_corner_that_is_never_met_is_not_named():
    result = fk.analyze(changed(sliding(polygon(*SQUARE), 0.04, radius=0.01), travel=0.3))
    assert not findings(result, "cam_corner")


@pytest.mark.parametrize(
    "build",
    [
        lambda at, **cam: sliding(measured(ELLIPSE, 1e-6), at.imag, offset=at.real, **cam),
        lambda at, **cam: swinging(measured(ELLIPSE, 1e-6), at, 0.1 + 0.06j, **cam),
    ],
)
@pytest.mark.parametrize("follower", [{"radius": 0.01}, {"face": 0.0}, {}])
def test_a_follower_that_does_not_touch_is_told_where_to_go(build, follower):
    with pytest.raises(fk.InputError, match="off its profile") as refusal:
        build(0.01 + 0.05j, **follower)
    x, y = map(float, re.search(r"x = (\S+?) ?mm, y = (\S+?) ?mm", str(refusal.value)).groups())
    assert not findings(fk.analyze(build(complex(x, y) / 1000, **follower)), "made_exact")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"face": 0.0}, "flat face, which has no radius"),
        ({"radius": -1.0}, "radius is negative"),
        ({"radius": 0.06}, "leaves no cam"),
        ({"profile": "round"}, "Give a CamCircle"),
        ({"profile": edges((0, 0.01), (0.02, 0.03))}, "edge 2 is 10 mm from the end of the one before"),
        ({"profile": edges((0, 0.02, 0.01))}, "edge 1: its three points make no arc"),
        ({"profile": fk.CamEdges(edges=[fk.Edge([(0, 0), (1, 0), (1, 1)], [0, 1])])}, "knots do not fit"),
        ({"profile": measured([0.01, 0.01])}, "all at one place"),
    ],
)
def test_bad_cams_are_refused_by_name(values, message):
    good = sliding(fk.CamCircle(center="O"), 0.05, radius=0.01)
    with pytest.raises(fk.InputError, match=f"Joint 'lobe'.*{message}"):
        replace(good, joints=[*good.joints[:2], replace(good.joints[2], **values)])
