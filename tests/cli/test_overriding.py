"""Options that are typed as on a data sheet, and options that set aside what a file says."""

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
