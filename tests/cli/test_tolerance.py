"""The tolerance that a finding advises works as it is typed."""

import re

import pytest
from command_line import answer, assert_refused, run
from mechanisms import ROOT

TYPED = ROOT / "tests" / "answers" / "typed"


def advised(text):
    return re.search(r"For example, give (--tolerance \S+)\.$", text.strip())[1].split()


def test_refusal_of_a_file():
    refused = run("analyze", TYPED / "three_cranks_rounded.toml")
    assert refused.returncode == 2 and advised(refused.stderr) == ["--tolerance", "0.01mm"]
    data = answer("analyze", TYPED / "three_cranks_rounded.toml", *advised(refused.stderr))
    assert max(filter(None, data["columns"]["hand.effort"])) == pytest.approx(6 * 9.81 * 0.35, rel=1e-3)


def test_tolerance_needs_a_unit_and_a_sign():
    assert_refused(run("analyze", TYPED / "parallelogram_rounded.toml", "--tolerance", "0.01"), "--tolerance")
    assert_refused(run("analyze", TYPED / "parallelogram_rounded.toml", "--tolerance", "-1mm"), "negative")


@pytest.mark.freecad
def test_warning_of_a_document(tmp_path):
    document = tmp_path / "loop.FCStd"
    data = answer("analyze", TYPED / "parallelogram_no_tolerance.toml", "--output", document)
    warning = data["warnings"][[finding["kind"] for finding in data["findings"]].index("nearly_special")]
    mended = answer("analyze", document, *advised(warning))
    assert max(map(abs, mended["columns"]["head.rotation"])) < 1e-8
