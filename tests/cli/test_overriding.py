"""Options that are typed as on a data sheet, and options that set aside what a file says."""

import pytest
from command_line import answer, assert_refused, run
from mechanisms import EXAMPLES


def test_a_ratio_with_a_colon_and_an_efficiency_in_percent():
    sized = answer("size", EXAMPLES / "slider_crank.toml", "--ratio", "15:2", "--efficiency", "90%", "--fluctuation=2%")
    assert sized["motor"]["peak_effort"] == pytest.approx(abs(sized["peak_effort"]) / 7.5 / 0.9)
    assert sized["fluctuation"] == 0.02
    assert_refused(run("size", EXAMPLES / "slider_crank.toml", "--ratio", "7:0"), "such as 7.5")
    assert_refused(run("size", EXAMPLES / "slider_crank.toml", "--efficiency", "most"), "such as 0.9")
