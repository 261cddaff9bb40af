"""Small assemblies with the habits of other people's, as a command reads them from their files."""

import math
import shlex

import pytest
from documents import command
from mechanisms import ROOT, real_document

ANSWERS = ROOT / "tests" / "answers" / "assemblies"
LEVEL_BAR = 7850 * 1e-5 * 9.80665 * 0.05


def peak(data, ending):
    return max(abs(value) for name, column in data["columns"].items() if name.endswith(ending) for value in column)


@pytest.mark.parametrize(
    ("name", "options", "effort", "word"),
    [
        ("hidden_body", "--drive Pivot=10rpm", LEVEL_BAR, "'Skeleton' in 'Arm'"),
        ("origin_plane_hinge", "--drive Pivot=10rpm", LEVEL_BAR, ""),
        ("origin_plane_distance", "--drive Pivot=10rpm --gravity -y", LEVEL_BAR, ""),
        ("twisted_slider", "--drive Guide=10mm/s --travel 10mm", LEVEL_BAR / 0.05, "taken as saved: 'Guide'"),
        ("stale_fixed", "--drive Pivot=10rpm", 4 * LEVEL_BAR, "taken as saved: 'Glue'"),
        ("cyrillic_names", "--drive Pivot=10rpm", LEVEL_BAR, ""),
        ("spinner", "--drive Outer=10rpm", LEVEL_BAR, "held to 'ground'"),
        ("spinner", "--drive Outer=10rpm --drive Inner=-3rpm", LEVEL_BAR, ""),
    ],
)
def test_peak_effort(name, options, effort, word):
    code, data, said = command("analyze", ANSWERS / f"{name}.FCStd", "--static", *shlex.split(options))
    assert code == 0 and word in said, said
    assert peak(data, ".effort") == pytest.approx(effort)


def test_both_ends_of_a_rod_can_be_driven():
    drives = ["--drive", "Tie=10rpm", "--drive", "Tie end=20rpm"]
    assert command("analyze", ANSWERS / "rod_end.FCStd", *drives)[1]["columns"]["Bob.omega"][0] == pytest.approx(
        math.pi
    )


def test_driver_that_starts_on_a_stop_is_refused_with_a_remedy():
    drives = ["--drive", "Right=10mm/s", "--drive", "Left=10mm/s"]
    code, _, said = command("analyze", ANSWERS / "two_at_limit.FCStd", *drives)
    assert code == 2 and 'give --drive "Left=-10mm/s"' in said
    data = command("analyze", ANSWERS / "two_at_limit.FCStd", *drives, "--drive", "Left=-10mm/s")[1]
    assert [data["columns"][f"{name}.position"][-1] for name in ("Right", "Left")] == pytest.approx([0.008, -0.008])


def test_negative_limit_lets_the_crank_turn():
    assert peak(command("analyze", ANSWERS / "negative_limit.FCStd")[1], "O.position") == pytest.approx(math.tau)


def test_hidden_skeletons_of_a_real_robot():
    options = "--static --positions 1 --lock Revolute --lock Revolute002 --drive Revolute001=10rpm"
    _, data, said = command(
        "analyze",
        real_document("arm3").with_name("3axis_robot.FCStd"),
        *options.split(),
        "--drive",
        "Revolute003=10rpm",
    )
    assert peak(data, "Revolute001.effort") == pytest.approx(0.0095216, rel=0.01) and "'arm1-skel' in 'arm1'" in said


def test_russian_names_across_real_files():
    data = command("inspect", real_document("antenna-stepper").with_name("stepper-assembly.FCStd"))[1]
    assert sum(link["mass"] for link in data["links"]) == pytest.approx(0.083852, rel=1e-4)
