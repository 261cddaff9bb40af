"""--advantage, and the report's mechanical advantage."""

import pytest
from command_line import answer, assert_refused, run
from mechanisms import EXAMPLES, ROOT

PRESS = EXAMPLES / "toggle_press.toml"
WITH_A_POINT = ROOT / "tests" / "released" / "format_1_ratios.FCStd"  # 100 mm from the crank's pivot


def test_ratios_are_added_on_request(tmp_path):
    data = answer("analyze", PRESS, "--advantage", "ram", "--advantage", "K", "--csv", tmp_path / "all.csv")
    assert data["columns"]["ram.advantage"][0] == pytest.approx(3**0.5 / 2)
    assert data["units"]["K.speed_ratio"] == "m/rad" and "K.ratio" in data["columns"] and "O.ratio" not in data["units"]
    assert "ram.ratio [m/rad]" in (tmp_path / "all.csv").read_text()


def test_the_summary_and_the_plot(tmp_path):
    done = run("analyze", PRESS, "--advantage", "ram", "--plot", tmp_path / "curves.svg")
    assert "-120 mm/rad" in done.stdout and "0.86603" in done.stdout
    assert "Advantage" in (tmp_path / "curves.svg").read_text("utf-8")
    assert_refused(run("analyze", PRESS, "--advantage", "rams"), "'rams' is no joint.*'ram'")


def test_an_infinite_figure_is_null():
    sample = EXAMPLES / "slider_crank.toml"
    data = answer("sweep", sample, "--vary", "links.rod.mass=1kg", "--figure", "guide.advantage.max")
    assert data["designs"][0]["figures"] == {"guide.advantage.max": None}


def test_the_report_has_the_advantage_and_the_dimensions(tmp_path):
    run("report", PRESS, "--output", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Mechanical advantage" in page and "0.86603" in page and "Point K is 120 mm from O" in page


@pytest.mark.freecad
def test_a_named_point_of_a_document(tmp_path):
    columns = answer("analyze", WITH_A_POINT, "--advantage", "A", "--output", tmp_path / "copy.FCStd")["columns"]
    assert columns["tip.path_advantage"][0] == pytest.approx(10) and "guide.ratio" in columns
    assert "A.ratio" in answer("analyze", tmp_path / "copy.FCStd")["columns"]
    assert run("report", WITH_A_POINT, "--output", tmp_path / "report.html").returncode == 0
    assert "point tip" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.freecad
def test_a_file_that_is_saved_as_a_document_keeps_them(tmp_path):
    answer("analyze", PRESS, "--advantage", "ram", "--output", tmp_path / "press.FCStd")
    assert answer("analyze", tmp_path / "press.FCStd")["columns"]["ram.advantage"][0] == pytest.approx(3**0.5 / 2)


def test_ratios_are_to_the_joint_whose_motion_is_given():
    shown = run("analyze", EXAMPLES / "hatch.toml", "--advantage", "T").stdout
    assert "Speed ratios to H\n" in shown and "800 mm/rad" in shown and "each unit of lift's effort" in shown
