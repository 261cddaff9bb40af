"""How the command line shows findings."""

import re

import pytest
from command_line import ASSEMBLY, answer, run
from mechanisms import CASES, EXAMPLES


def test_json_has_a_kind_beside_each_warning():
    data = answer("analyze", CASES / "hard" / "self_locking.toml", "--gravity", "z", code=1)
    kinds = dict(zip([finding["kind"] for finding in data["findings"]], data["warnings"], strict=True))
    assert "weight is left out" in kinds["gravity_left_out"] and "Friction in 'guide'" in kinds["locked"]
    assert {"kind": "locked", "severity": "failure", "about": ["guide"]} in data["findings"]


@pytest.mark.parametrize("verb", ["inspect", "analyze", "size", "bearings"])
def test_every_json_has_findings(verb):
    data = answer(verb, EXAMPLES / "slider_crank.toml", "--gravity", "z")
    assert data["findings"][0]["kind"] == "gravity_left_out" and len(data["findings"]) == len(data["warnings"])


def test_warnings_come_before_the_numbers_and_notes_after():
    text = run("size", EXAMPLES / "boom.toml", "--gravity", "z", "--fluctuation", 0.02).stdout
    places = [text.index(words) for words in ("Warnings\n", "weight is left out", "RMS", "Notes\n", "No flywheel")]
    assert places == sorted(places)


@pytest.mark.freecad
def test_remedy_is_an_option_that_works():
    def warnings_by_kind(*options):
        data = answer("analyze", ASSEMBLY, *options)
        return dict(zip([finding["kind"] for finding in data["findings"]], data["warnings"], strict=True))

    warning = warnings_by_kind("--gravity", "-z")["gravity_left_out"]
    options = re.fullmatch(r".* For example, give (.*)\.", warning)[1].split()
    assert options[0] == "--gravity" and "gravity_left_out" not in warnings_by_kind(*options)
