"""Cams on the command line."""

import csv
import re
import shlex
import zipfile
from dataclasses import replace

import cams
import numpy as np
import pytest
from command_line import ASSEMBLY, answer, assert_refused, run
from mechanisms import EXAMPLES

import freecad_kinetics as fk

VALVE_TRAIN = EXAMPLES / "valve_train.toml"


def saved(mechanism, folder):
    fk.save(mechanism, folder / "cam.toml")
    return folder / "cam.toml"


@pytest.mark.parametrize(
    ("follower", "units", "headings"),
    [
        ({"radius": 0.01}, "si", "angle [deg],lift [mm],x [mm],y [mm],roller x [mm],roller y [mm]"),
        ({"face": 0.0}, "us", "angle [deg],lift [in],x [in],y [in]"),
        (
            {"radius": 0.005, "groove": True},
            "mm",
            "angle [deg],lift [mm],x [mm],y [mm],left x [mm],left y [mm],right x [mm],right y [mm]",
        ),
    ],
)
def test_the_csv_of_a_cam_reads_back_as_its_profile(tmp_path, follower, units, headings):
    path = saved(cams.sliding(cams.lift(), 0.05, **follower), tmp_path)
    assert run("export", path, "--cam", "lobe", "--output", tmp_path / "cam.csv", "--units", units).returncode == 0
    first, *rows = csv.reader((tmp_path / "cam.csv").read_text().splitlines())
    assert ",".join(first) == headings and len(rows) == 721
    assert list(map(float, rows[110][:2])) == pytest.approx([55, 10 / 25.4 if units == "us" else 10], abs=1e-7)
    path.write_text(re.sub(r"profile = \{.*\] \}", 'profile = "cam.csv"', path.read_text()))
    mechanism = fk.load(path)
    assert isinstance(mechanism.joints[-1].profile, fk.CamPoints)
    result = fk.analyze(mechanism)
    height, _, bend = cams.cycloidal(result["O.position"])
    assert np.abs(result["guide.position"] - height).max() < 1e-7
    assert np.abs(result["guide.acceleration"] / 400 - bend).max() < 0.01 * bend.max()


@pytest.mark.freecad
def test_a_cam_is_written_as_a_sketch_from_a_file_and_from_a_document(tmp_path):
    def sketches(path):
        text = zipfile.ZipFile(path).read("Document.xml").decode()
        return text.count('<Object type="Sketcher::SketchObject"'), text.count('<Object type="PartDesign::Body"')

    assert run("export", VALVE_TRAIN, "--cam", "lobe", "--output", tmp_path / "lobe.FCStd").returncode == 0
    assert sketches(tmp_path / "lobe.FCStd") == (1, 1)
    document = tmp_path / "train.FCStd"
    assert run("analyze", VALVE_TRAIN, "--positions", 24, "--output", document).returncode == 0
    assert run("export", document, "--cam", "lobe", "--output", tmp_path / "again.FCStd").returncode == 0
    assert sketches(tmp_path / "again.FCStd") == sketches(document) == (2, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--cam", "lobe", "--output", "out.toml"], r"end its name in \.csv or \.FCStd"),
        (["--output", "out.csv"], "name the cam to write with --cam"),
        (["--cam", "lob", "--output", "out.csv"], "Did you mean 'lobe'"),
        (["--cam", "lobe", "--output", "out.csv"], "'lobe' is undercut, drawn at x = "),
    ],
)
def test_what_cannot_be_written_is_refused(tmp_path, options, message):
    path = saved(cams.sliding(cams.lift(over=40), 0.03, radius=0.02), tmp_path)
    assert_refused(run("export", path, *options, cwd=tmp_path), message)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.freecad
def test_a_join_cannot_be_a_cam():
    assert_refused(run("inspect", ASSEMBLY, "--join", "Crank", "Rod", "cam"), "Cam button, or with cad.add_cam")


@pytest.mark.parametrize("way", [1, -1])
def test_the_speed_that_is_advised_keeps_the_follower_on(tmp_path, way):
    mechanism = cams.sliding(cams.lift(way=way), 0.05, speed=300.0 * way, radius=0.01)
    path = saved(replace(mechanism, settings=fk.Settings(positions=13)), tmp_path)
    (warning,) = (text for text in answer("analyze", path, code=1)["warnings"] if "leaves" in text)
    advice = re.search(r'give (--drive "O=-?\d{3}0rpm")\.$', warning)[1]
    after = answer("analyze", path, *shlex.split(advice), "--positions", 2000)
    assert set(after["status"]) == {"ok"} and not after["warnings"]
    assert 0 < min(after["columns"]["lobe.normal_force"]) < 0.03 * max(after["columns"]["lobe.normal_force"])
