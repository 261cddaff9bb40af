"""Options that are typed as on a data sheet, and options that set aside what a file says."""

import math

import pytest
from command_line import answer, assert_refused, run
from mechanisms import EXAMPLES, ROOT


def test_a_ratio_with_a_colon_and_an_efficiency_in_percent():
    sized = answer("size", EXAMPLES / "slider_crank.toml", "--ratio", "15:2", "--efficiency", "90%", "--fluctuation=2%")
    assert sized["motor"]["peak_effort"] == pytest.approx(abs(sized["peak_effort"]) / 7.5 / 0.9)
    assert sized["fluctuation"] == 0.02
    assert_refused(run("size", EXAMPLES / "slider_crank.toml", "--ratio", "7:0"), "such as 7.5")
    assert_refused(run("size", EXAMPLES / "slider_crank.toml", "--efficiency", "most"), "such as 0.9")


def test_driving_another_joint_says_what_is_set_aside():
    assert not answer("analyze", EXAMPLES / "hatch.toml", "--drive", "H=5deg/s")["findings"]
    data = answer("analyze", EXAMPLES / "hatch.toml", "--drive", "ram=10mm/s")
    assert data["findings"][0]["kind"] == "replaced_drivers"
    assert "'lift'" in data["warnings"][0] and "travel is left out" in data["warnings"][0]


@pytest.mark.freecad
def test_replacing_a_path_in_a_document_says_so():
    document = ROOT / "tests/released/format_1_actuated.FCStd"
    data = answer(
        "analyze", document, "--source", "On path", "--drive", "O=60rpm", "--drive", "A=0rpm", "--positions", 3
    )
    assert "replaced_drivers" in [finding["kind"] for finding in data["findings"]]


def hatch_with_a_slow_case(tmp_path):
    case = '\n[cases.slow]\nvalues = { "drivers.lift.speed" = "1 deg/s", "analysis.travel" = "10 deg" }\n'
    (tmp_path / "m.toml").write_text((EXAMPLES / "hatch.toml").read_text() + case)
    return tmp_path / "m.toml"


def assert_moves_as_the_option_says(path, drive, column, speed):
    data = answer("analyze", path, "--drive", drive, "--case", "slow")
    assert data["columns"][column] == pytest.approx([speed] * len(data["status"]))
    said = " ".join(data["warnings"])
    assert "'slow' is analysed without its 'drivers.lift.speed'" in said and "keeps its own" not in said
    assert answer("analyze", path, "--drive", drive)["cases"]["complete"]
    return said


def test_a_case_loses_its_values_for_a_driver_that_is_replaced(tmp_path):
    path = hatch_with_a_slow_case(tmp_path)
    assert "'analysis.travel'" in assert_moves_as_the_option_says(path, "ram=10mm/s", "ram.velocity", 0.01)
    kept = answer("analyze", path, "--drive", "H=5deg/s", "--case", "slow")
    assert kept["columns"]["H.velocity"][0] == pytest.approx(math.radians(1))


@pytest.mark.freecad
def test_so_does_a_case_of_a_document(tmp_path):
    text = (EXAMPLES / "slider_crank.toml").read_text().replace("motor", "lift")
    (tmp_path / "m.toml").write_text(text + '\n[cases.slow]\nvalues = { "drivers.lift.speed" = "1 rpm" }\n')
    assert run("analyze", tmp_path / "m.toml", "--output", tmp_path / "m.FCStd").returncode == 0
    assert_moves_as_the_option_says(tmp_path / "m.FCStd", "A=60rpm", "A.velocity", math.tau)
