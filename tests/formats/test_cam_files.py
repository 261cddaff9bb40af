"""Cams in mechanism files."""

import math

import numpy as np
import pytest
from mechanisms import EXAMPLES, ROOT, assert_close

import freecad_kinetics as fk
from freecad_kinetics.formats import units
from freecad_kinetics.formats.requests import path_dimension

SAMPLE = ROOT / "tests/released/format_1_cams.toml"
HEAD = """format = 1
length_unit = "mm"
points = { O = [0, 0], R = [0, 35] }
links = { cam = { points = ["O"] }, follower = { points = ["R"] } }
drivers = { motor = { joint = "O", speed = "1 rad/s" } }
[joints]
O = { type = "pin", links = ["ground", "cam"], at = "O" }
guide = { type = "slider", links = ["ground", "follower"], at = "R", angle = "90 deg" }
lobe = { type = "cam", links = ["cam", "follower"], at = "R", face = "0 deg", profile = """


def with_profile(folder, profile):
    (folder / "cam.toml").write_text(f"{HEAD}{profile} }}")
    return fk.load(folder / "cam.toml")


def test_the_released_sample_moves_as_its_profiles_say_and_is_saved_whole(tmp_path):
    mechanism = fk.load(SAMPLE)
    result = fk.analyze(mechanism)
    angle = result["O.position"]
    assert_close(result["A.position"], 0.01 * np.sin(angle))
    assert_close(result["B.position"][:7], 0.01 * (1 - np.cos(angle[:7])))
    assert result["B.acceleration"][7] == pytest.approx(-100 * 4 * 0.02 / math.pi**2)
    assert result["C.position"][[3, 9]] == pytest.approx([0.01, 0])
    assert_close(result["D.position"], 0, floor=2e-6)
    assert result["wheel.rotation"][-1] == pytest.approx(math.tau / 6)
    fk.save(mechanism, tmp_path / "again.toml")
    assert fk.load(tmp_path / "again.toml") == mechanism


@pytest.mark.parametrize(
    ("heading", "form", "scale", "profile"),
    [
        ("", "{:.3f},{:.3f}", 1, '"cam.csv"'),
        ("x [in];y [in]\n", "{:.5f};{:.5f}", 1 / 25.4, '{ points = "cam.csv" }'),
        ("n,X,Y\n", "7,{:.3f},{:.3f}", 1, '{ points = "cam.csv", columns = ["x", "y"] }'),
        ("# 5 points a minute\n#1,2\nY,X\n", "{1:.3f},{0:.3f}", 1, '"cam.csv"'),
        ("n,x [in],y [in]\n-,in,in\n", "7,{:.5f},{:.5f}", 1 / 25.4, '"cam.csv"'),
    ],
)
def test_points_in_a_csv_file(tmp_path, heading, form, scale, profile):
    angles = np.radians(np.arange(0, 360, 3))
    rows = (form.format(50 * scale * math.cos(angle), 35 * scale * math.sin(angle)) for angle in angles)
    (tmp_path / "cam.csv").write_text(heading + "\n".join(rows))
    result = fk.analyze(with_profile(tmp_path, profile))
    angle = result["O.position"]
    assert_close(result["R.y"], np.hypot(0.05 * np.sin(angle), 0.035 * np.cos(angle)), 0, floor=2e-6)


@pytest.mark.parametrize(
    ("profile", "message"),
    [
        ("{ radius = 5 }", "says nothing of its shape"),
        ('{ center = "O", points = [] }', "points is not a known key"),
        ('{ of = "O", lifts = "guide", moves = [{ shape = "dwell", over = "2 s" }] }', r"moves\[1\].over"),
        ('{ of = "P", lifts = "guide", moves = [{ shape = "dwell", over = "2 deg" }] }', "'P', which does not exist"),
        ("{ points = [[1, 2]] }", "from 2 to"),
        ('"polar.csv"', "which are x and y"),
    ],
)
def test_a_bad_profile_is_refused_by_its_key(tmp_path, profile, message):
    (tmp_path / "polar.csv").write_text("angle [deg],r [mm]\n0,35\n90,35\n180,35\n270,35\n")
    with pytest.raises(fk.InputError, match=message):
        with_profile(tmp_path, profile)


@pytest.mark.parametrize("row", ["#DIV/0!,35", "#N/A,#N/A", "#WERT!,35", "####,35"])
def test_a_point_that_is_a_spreadsheets_error_is_not_taken_for_a_comment(tmp_path, row):
    (tmp_path / "cam.csv").write_text(f"x,y\n50,0\n{row}\n-50,0\n0,-35\n")
    with pytest.raises(fk.InputError, match=r"line 3: '#.*' is not a number"):
        with_profile(tmp_path, '"cam.csv"')


def test_a_lift_can_be_swept():
    valve = fk.load(EXAMPLES / "valve_train.toml")
    moves = "joints.lobe.profile.moves"
    assert [path_dimension(valve, f"{moves}.1.{key}") for key in ("over", "travel")] == [units.ANGLE, units.LENGTH]
    lower = fk.vary(valve, {f"{moves}.1.travel": 0.006, f"{moves}.2.travel": -0.006})
    assert fk.analyze(lower)["stem.position"].max() == pytest.approx(0.006)


def test_a_fixed_cam_has_a_modulus_for_its_stress(tmp_path):
    mechanism = fk.load(SAMPLE.with_name("format_1_fixed_cam.toml"))
    force, curvature, modulus = 0.04 * 100**2, 1 / 0.01 - 1 / 0.05, 70e9 / (1 - 0.3**2)
    assert_close(
        fk.analyze(mechanism)["track.contact_stress"], math.sqrt(force / 0.005 * modulus * curvature / math.pi)
    )
    fk.save(mechanism, tmp_path / "again.toml")
    assert fk.load(tmp_path / "again.toml") == mechanism
