"""Load cases on the command line. The arm's closed forms are those of tests/core/cases."""

import math

import pytest
from command_line import answer, assert_refused, run
from mechanisms import EXAMPLES, ROOT

import freecad_kinetics as fk

HOIST = ROOT / "tests" / "released" / "format_1_cases.toml"
WEIGHT = 7850 * 0.02 * 0.05 * 0.8 * 9.81
EMPTY, LOADED = WEIGHT * 0.4, WEIGHT * 0.4 + 400 * 0.8
JAMMED = 900 * 0.8 * math.sin(math.radians(80)) - LOADED * math.cos(math.radians(80))


def changed(tmp_path, more):
    (tmp_path / "m.toml").write_text(HOIST.read_text() + more)
    return tmp_path / "m.toml"


def kinds(data):
    return [finding["kind"] for finding in data["findings"]]


def test_json_compares_drivers_joints_and_bars():
    data = answer("analyze", HOIST, "--static", "--sections", 3)
    cases = data["cases"]
    assert (cases["shown"], cases["complete"]) == ("loaded", True)
    assert data["columns"]["motor.effort"][0] == pytest.approx(LOADED)
    peaks = {"empty": EMPTY, "loaded": LOADED, "jammed": JAMMED}
    for figure in (cases["peaks"]["motor.effort"], cases["internal"]["arm.M"]):
        assert figure["values"] == pytest.approx(peaks)
        assert (figure["worst"], figure["case"], figure["unit"]) == (pytest.approx(JAMMED), "jammed", "N*m")
    assert cases["peaks"]["O.force"]["worst"] == pytest.approx(math.hypot(900, 400 + WEIGHT))
    assert cases["internal"]["arm.compression"]["worst"] == pytest.approx(math.hypot(900, 400 + WEIGHT), rel=1e-5)
    axial = 900 * math.cos(math.radians(80)) + (400 + WEIGHT) * math.sin(math.radians(80))
    stress = JAMMED / (0.02 * 0.05**2 / 6) + axial / (0.02 * 0.05)
    assert cases["internal"]["arm.safety_factor"]["worst"] == pytest.approx(235e6 / stress)


def test_the_example_is_worst_where_its_snag_and_its_payload_add_up():
    done = run("analyze", EXAMPLES / "hoist_cases.toml")
    assert f"{math.hypot(LOADED, 900 * 0.8):.5g} N·m  jammed" in done.stdout and "Warnings" not in done.stdout


def test_a_cylinders_worst_push_and_pull_are_in_different_cases(tmp_path):
    ram = fk.Mechanism(
        links=[fk.Link(name="block", points=((1, 0),))],
        joints=[
            fk.Slider(name="way", links=("ground", "block"), at=(1, 0), angle=0.0),
            fk.Cylinder(name="ram", links=("ground", "block"), at=((0, 0), (1, 0)), bore=0.05, rod=0.04),
        ],
        drivers=[fk.Driver(name="pump", joint="ram", speed=0.1)],
        loads=[fk.Force(name="work", link="block", at=(1, 0), magnitude=1000, angle=math.pi)],
        settings=fk.Settings(travel=0.1),
        cases=[fk.LoadCase(name="back", values={"loads.work.magnitude": -600})],
    )
    fk.save(ram, tmp_path / "ram.toml")
    peaks = answer("analyze", tmp_path / "ram.toml")["cases"]["peaks"]
    assert [(peaks[f"pump.{key}"]["worst"], peaks[f"pump.{key}"]["case"]) for key in ("push", "pull", "pressure")] == [
        (pytest.approx(1000), "as written"),
        (pytest.approx(600), "back"),
        (pytest.approx(600 / (math.pi / 4 * (0.05**2 - 0.04**2))), "back"),
    ]


def test_a_failed_case_counts_in_the_exit_code_and_is_marked_everywhere(tmp_path):
    path = changed(tmp_path, '\n[cases."<b>"]\nvalues = { "links.arm.mass" = "-1 kg" }\n')
    done = run("analyze", path, "--plot", tmp_path / "plot.svg")
    assert done.returncode == 1 and "leaves out '<b>', which was refused" in done.stderr
    assert "<b> (refused)" in done.stdout and "Worst (incomplete)" in done.stdout
    assert "(refused)" in (tmp_path / "plot.svg").read_text()
    cases = answer("analyze", path, code=1)["cases"]
    assert not cases["complete"] and cases["peaks"]["motor.effort"]["values"]["<b>"] is None
    assert run("report", path, "--output", tmp_path / "r.html").returncode == 1
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "&lt;b&gt; (refused)" in page and "<b>" not in page and "Bars in each load case" in page
    assert "cases" not in answer("analyze", path, "--case", "empty")


def test_design_answers_say_that_they_leave_the_cases_out():
    for verb in (["size"], ["bearings"], ["section", "--link", "arm"], ["sweep", "--vary", "links.arm.mass=1kg;2kg"]):
        data = answer(verb[0], HOIST, *verb[1:])
        assert data["warnings"][kinds(data).index("other_cases")].endswith('give --case "jammed".')
    data = answer("size", HOIST, "--case", "jammed")
    assert data["peak_effort"] == pytest.approx(JAMMED) and "other_cases" not in kinds(data)
    assert "in_case(mechanism, 'jammed')" in " ".join(fk.size_drive(fk.load(HOIST)).warnings)


def test_an_option_that_a_case_overrules_is_warned_of():
    assert "other_cases" in kinds(answer("analyze", HOIST, "--drive", "motor=5rpm", "--case", "jammed"))
    assert "other_cases" not in kinds(answer("analyze", HOIST, "--drive", "motor=5rpm", "--case", "empty"))
    assert_refused(run("analyze", HOIST, "--case", "jamed"), "Did you mean 'jammed'")


@pytest.mark.freecad
def test_a_document_keeps_the_cases_and_any_verb_works_on_one(tmp_path):
    document = tmp_path / "hoist.FCStd"
    assert run("analyze", HOIST, "--case", "empty", "--output", document).returncode == 0
    data = answer("analyze", document)
    assert data["cases"]["shown"] == "empty" and data["columns"]["motor.effort"][0] == pytest.approx(EMPTY)
    assert data["cases"]["peaks"]["motor.effort"]["worst"] == pytest.approx(JAMMED)
    swept = answer("sweep", document, "--case", "jammed", "--vary", "snag.Magnitude=0N;900N")["designs"]
    assert [design["figures"]["motor.effort.peak"] for design in swept] == pytest.approx([LOADED, JAMMED])
    assert run("export", document, "--output", tmp_path / "back.toml").returncode == 0
    cases = fk.analyze_cases(fk.load(tmp_path / "back.toml"))
    assert list(cases) == ["empty", "loaded", "jammed"] and cases.worst("motor.effort.peak")[0] == pytest.approx(JAMMED)


def test_varying_a_load_that_does_not_act_says_where_it_does(tmp_path):
    payload, snag = (("--static", "--vary", f"loads.{name}.magnitude=0N:1kN:2") for name in ("payload", "snag"))
    assert_refused(run("sweep", HOIST, "--case", "empty", *payload), "'empty' leaves 'payload' out. Leave out --case")
    peaks = [design["figures"]["motor.effort.peak"] for design in answer("sweep", HOIST, *payload)["designs"]]
    assert peaks == pytest.approx([EMPTY, EMPTY + 800])
    assert_refused(run("sweep", HOIST, *snag), 'acts only in .jammed.. For example, give --case "jammed"')
    assert len(answer("sweep", HOIST, "--case", "jammed", *snag)["designs"]) == 2
    both = changed(tmp_path, '\n[cases.odd]\nwithout = ["payload"]\nvalues = { "loads.payload.magnitude" = "1 N" }\n')
    assert_refused(run("analyze", both), "which the case leaves out")
