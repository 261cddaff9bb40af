"""Free motion and rest, by the command."""

import math
import os
import re
import shlex
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from command_line import answer, assert_refused, run
from letting_go import G, block, pendulum, spring
from mechanisms import CASES, EXAMPLES, ROOT, pin

import freecad_kinetics as fk

UNDRIVEN = CASES / "hard" / "undriven.toml"


def saved(mechanism, folder):
    fk.save(mechanism, path := folder / "mechanism.toml")
    return path


def test_a_lid_is_let_go_with_a_speed_and_its_impacts_are_listed(tmp_path):
    path = saved(pendulum(math.pi / 3, joint={"limits": (-math.pi / 3, 1)}, mode="dynamic"), tmp_path)
    (impact,) = answer("analyze", path, "--free", "--duration", "1s", "--start-speed", "H=-2rad/s")["impacts"]
    speed = math.sqrt(2**2 + 3 * G * math.sin(math.pi / 3) / 0.5)
    assert (impact["joint"], impact["rebound"]) == ("H", 0) and 0 < impact["time"] < 1
    assert (impact["speed"], impact["impulse"]) == pytest.approx((speed, 4 * 0.5**2 / 3 * speed), rel=1e-6)


def test_the_offers_of_a_refusal_work_when_followed(tmp_path):
    path = saved(pendulum(mode="dynamic"), tmp_path)
    for text in (run("analyze", path, "--static").stderr, answer("inspect", path)["warnings"][0]):
        free, rest = re.search(r"Or let it go with (.*), or let it settle with (.*)\.$", text.strip()).groups()
    fallen = answer("analyze", path, "--static", *free.split())["columns"]
    assert min(fallen["H.velocity"]) == pytest.approx(-math.sqrt(3 * G / 0.5), rel=1e-3)
    hanging = answer("analyze", path, *rest.split())["columns"]
    assert hanging["frequency_1"] == pytest.approx([math.sqrt(1.5 * G / 0.5) / math.tau], rel=1e-5)
    assert answer("inspect", path, *free.split())["findings"] == []


def test_only_what_works_is_offered(tmp_path):
    assert_refused(run("analyze", UNDRIVEN), r"Or let it go with --free\.$")  # it has a travel, and no gravity
    assert set(answer("analyze", UNDRIVEN, "--free")["status"]) == {"ok"}
    assert_refused(run("analyze", saved(pendulum(mass=0, mode="dynamic"), tmp_path)), r'--drive "H=60rpm"\.$')


def test_the_remedies_of_a_missing_duration_and_inertia(tmp_path):
    arm = pendulum()
    wheel = fk.Link(name="wheel", points=("T",), mass=1)
    path = saved(replace(arm, links=[*arm.links, wheel], joints=[*arm.joints, pin("T", "lid", "wheel")]), tmp_path)
    options = []
    for expected in (["--duration", "1s"], ["--lock", "T"]):
        advice = re.search(r"For example, (?:add|give) (.*)\.$", run("analyze", path, *options).stderr.strip())[1]
        assert shlex.split(advice) == expected
        options += expected
    found = answer("analyze", path, *options)["columns"]
    assert found["H.acceleration"][0] == pytest.approx(-(4 * 0.25 + 0.5) * G / (4 * 0.5**2 / 3 + 0.5**2))
    assert [finding["kind"] for finding in answer("inspect", path)["findings"]] == ["massless_freedom"]


def test_a_driver_is_released():
    options = [EXAMPLES / "four_bar.toml", "--free", "--duration", "0.05s", "--start-speed", "O=300rpm"]
    found = answer("analyze", *options, "--release", "motor")["columns"]
    assert "motor.effort" not in found and found["O.velocity"][0] == pytest.approx(10 * math.pi)
    assert_refused(run("analyze", *options, "--release", "moter"), "no saved driver.*'motor'")
    assert_refused(run("analyze", *options, "--start-speed", "O=3mm/s"), "--start-speed O")


def test_a_saved_duration_outlasts_a_new_driver():
    found = answer("analyze", EXAMPLES / "falling_lid.toml", "--drive", "H=-10deg/s")
    assert found["columns"]["time"][-1] == 1.5


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_long_run_shows_progress_and_ends_on_ctrl_c(tmp_path):
    path = saved(block(loads=[spring(1e8, free_length=0.9)], duration=1000), tmp_path)
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "freecad_kinetics", "analyze", path, "--csv", tmp_path / "rows.csv"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509 - background jobs ignore it
    ) as process:
        os.close(theirs)
        shown = os.read(ours, 200)
        process.send_signal(signal.SIGINT)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    os.close(ours)
    assert b"Working" in shown and list(tmp_path.iterdir()) == [path]


def test_a_limit_on_a_frequency(tmp_path):
    options = ["--vary", "links.block.mass=1kg:9kg", "--minimize", "frequency_1.min", "--limit", "frequency_1.min>=1Hz"]
    best = answer("optimize", saved(block(loads=[spring(200)], mode="rest"), tmp_path), *options)["best"]
    assert best["values"]["links.block.mass"] == pytest.approx(200 / math.tau**2, rel=1e-3)


@pytest.mark.freecad
def test_a_document_is_released_and_let_go(tmp_path):
    driven = replace(pendulum(mode="dynamic", positions=5), drivers=[fk.Driver(name="motor", joint="H", speed=1.0)])
    document = tmp_path / "lid.FCStd"
    assert run("analyze", saved(driven, tmp_path), "--output", document).returncode == 0
    options = [document, "--release", "motor", "--start-speed", "H=-2rad/s", "--duration", "0.1s"]
    assert_refused(run("analyze", *options), "Add --free")
    found = answer("analyze", *options, "--free")["columns"]
    assert (found["H.velocity"][0], found["H.acceleration"][0]) == pytest.approx((-2, -1.5 * G / 0.5))


def test_a_program_watches_and_cancels_a_run():
    calls = []
    assert fk.analyze(pendulum(duration=1), progress=lambda *both: calls.append(both))["time"][-1] == 1
    assert calls and all(0 <= done <= planned for done, planned in calls)
    with pytest.raises(fk.CancelledError):
        fk.analyze(pendulum(duration=1), progress=lambda *_: False)
