"""Load cases, against the statics of one arm that turns steadily."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from mechanisms import ROOT

import freecad_kinetics as fk

SAMPLE = ROOT / "tests" / "released" / "format_1_cases.toml"
G, LENGTH, MASS, PAYLOAD, SNAG = 9.81, 0.8, 7850 * 0.02 * 0.05 * 0.8, 400, 900
EMPTY = MASS * G * LENGTH / 2
LOADED = EMPTY + PAYLOAD * LENGTH


def with_cases(*cases):
    return replace(fk.load(SAMPLE), cases=cases)


def test_each_case_of_the_released_sample_has_its_closed_form():
    mechanism = fk.load(SAMPLE)
    cases = fk.analyze_cases(mechanism)
    assert cases.status == {"empty": "ok", "loaded": "ok", "jammed": "ok"}
    for name, moment, snag, rpm in (("empty", EMPTY, 0, 10), ("loaded", LOADED, 0, 10), ("jammed", LOADED, SNAG, 1)):
        angle = cases[name]["O.position"]
        effort = moment * np.cos(angle) - snag * LENGTH * np.sin(angle)
        assert cases[name]["motor.effort"] == pytest.approx(effort, abs=1e-9)
        assert cases[name]["O.velocity"] == pytest.approx(rpm * math.tau / 60)
    assert fk.analyze(mechanism)["motor.effort"] == pytest.approx(cases["loaded"]["motor.effort"])


def test_worst_is_the_greatest_peak_and_the_least_factor():
    cases, end = fk.analyze_cases(fk.load(SAMPLE)), math.radians(80)
    snagged = SNAG * LENGTH * math.sin(end) - LOADED * math.cos(end)
    assert cases.worst("motor.effort.peak") == (pytest.approx(snagged), "jammed", True)
    assert cases.worst("motor.effort.min") == (pytest.approx(-snagged), "jammed", True)
    assert cases.worst("motor.effort.max") == (pytest.approx(LOADED), "loaded", True)  # the first of two equals
    assert cases.worst("snag.load.peak")[:2] == (SNAG, "jammed")
    factor = cases.worst("arm.safety_factor")
    assert factor.case == "jammed" and factor.value == pytest.approx(235e6 / cases.worst("arm.stress").value)
    with pytest.raises(fk.InputError, match=r"Did you mean 'motor\.effort'"):
        cases.worst("moter.effort.peak")


def test_mechanism_as_written_is_never_lost_from_the_worst():
    cases = fk.analyze_cases(with_cases(fk.LoadCase(name="empty", without=["payload"])))
    assert list(cases) == ["as written", "empty"]
    assert cases.worst("motor.effort.peak") == (pytest.approx(LOADED), "as written", True)
    assert list(fk.analyze_cases(with_cases())) == ["as written"]


def test_a_load_is_replaced_by_name_and_values_come_last():
    heavy = replace(fk.load(SAMPLE).loads[0], at=(0.4, 0.0))
    case = fk.LoadCase(name="near", loads=[heavy], values={"loads.payload.magnitude": 1000, "links.arm.mass": 2})
    mechanism = fk.in_case(with_cases(case), "near")
    assert not mechanism.cases and fk.analyze(mechanism)["motor.effort"][0] == pytest.approx(1000 * 0.4 + 2 * G * 0.4)


def test_a_cases_load_moves_with_a_link_that_is_made_longer():
    linkage = fk.four_bar(ground=0.4, crank=0.1, coupler=0.35, rocker=0.3, masses=(1, 2, 2), speed=1)
    end = linkage.points[linkage.links[0].points[1]]
    weight = fk.Force(name="weight", link="crank", at=end, magnitude=10, angle=-math.pi / 2)
    longer = fk.vary(replace(linkage, cases=[fk.LoadCase(name="hung", loads=[weight])]), {"links.crank.length": 0.12})
    cases = fk.analyze_cases(longer)
    assert np.max(cases["hung"]["motor.effort"] - cases["as written"]["motor.effort"]) == pytest.approx(10 * 0.12)


def test_failed_cases_are_marked_and_make_the_worst_incomplete():
    stopped = replace(fk.load(SAMPLE).joints[0], limits=(-1.0, 1.5))
    far = fk.LoadCase(name="far", values={"analysis.travel": 2.0, "loads.payload.magnitude": 500})
    wrong = fk.LoadCase(name="wrong", values={"links.arm.mass": -1})
    cases = fk.analyze_cases(replace(with_cases(far, wrong), joints=[stopped]))
    assert cases.status == {"as written": "ok", "far": "jams", "wrong": "refused"}
    assert cases.worst("motor.effort.peak") == (pytest.approx(EMPTY + 500 * LENGTH), "far", False)
    failed = [finding for finding in cases.findings if finding.severity == "failure"]
    assert [(each.kind, each.about[0]) for each in failed] == [
        ("failed_case", "far"),
        ("failed_case", "wrong"),
        ("unreachable", "far"),
    ]
    assert failed[2].text.startswith("Load case 'far': ") and "wrong" in cases
    with pytest.raises(fk.InputError, match=r"Load case 'wrong': .*negative"):
        cases["wrong"]


def test_a_case_whose_crank_no_longer_turns_has_jammed():
    linkage = fk.four_bar(ground=0.4, crank=0.1, coupler=0.35, rocker=0.3, masses=(1, 2, 2), speed=1)
    long = fk.LoadCase(name="long", values={"links.crank.length": 0.3})  # 0.4 + 0.3 > 0.35 + 0.3
    assert fk.analyze_cases(replace(linkage, cases=[long])).status["long"] == "jams"
    rocking = replace(
        fk.vary(linkage, long.values), cases=[fk.LoadCase(name="light", values={"links.crank.mass": 0.5})]
    )
    assert "jams" not in fk.analyze_cases(rocking).status.values()


def test_friction_that_locks_one_case():
    # A block is pushed along by a link at 45°, which locks it once the coefficient is above 1.
    mechanism = fk.Mechanism(
        points={"A": (0, 1), "B": (1, 0)},
        links=[fk.Link(name=name, points=tuple(at)) for name, at in (("ram", "A"), ("rod", "AB"), ("block", "B"))],
        joints=[
            fk.Slider(name="down", links=("ground", "ram"), at="A", angle=-math.pi / 2),
            fk.Pin(name="A", links=("ram", "rod"), at="A"),
            fk.Pin(name="B", links=("rod", "block"), at="B"),
            fk.Slider(name="way", links=("ground", "block"), at="B", angle=0.0, friction=0.2),
        ],
        drivers=[fk.Driver(name="press", joint="down", speed=0.01)],
        loads=[fk.Resistance(name="work", joint="way", magnitude=100)],
        settings=fk.Settings(positions=3, travel=0.01),
        cases=[fk.LoadCase(name="dry", values={"joints.way.friction": 1.5})],
    )
    cases = fk.analyze_cases(mechanism)
    assert cases.status == {"as written": "ok", "dry": "locked"}
    assert cases.worst("press.effort.peak") == (pytest.approx(100 / (1 - 0.2)), "as written", False)


def test_cases_are_saved_pickled_and_hashed(tmp_path):
    odd = fk.LoadCase(name='2 "t" = é', values={"joints.O.friction": 0.1, "joints.O.radius": 0.01})
    mechanism = with_cases(*fk.load(SAMPLE).cases, odd)
    fk.save(mechanism, tmp_path / "copy.toml")
    assert fk.load(tmp_path / "copy.toml").cases == mechanism.cases
    assert hash(pickle.loads(pickle.dumps(mechanism))) == hash(mechanism)


def test_a_path_needs_no_quotes(tmp_path):
    (tmp_path / "m.toml").write_text(SAMPLE.read_text().replace('"drivers.motor.speed"', "drivers.motor.speed"))
    assert fk.load(tmp_path / "m.toml") == fk.load(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('["payload"]', '["paylod"]', "cases.empty: There is no load 'paylod'.*Did you mean 'payload'"),
        ('["payload"]', '"payload"', "cases.empty.without .* square brackets"),
        ("without", "with", "cases.empty.with is not a known key"),
        ('"1 rpm"', '"1 kg"', "cases.jammed: drivers.motor.speed"),
        ("drivers.motor.speed", "drivers.moter.speed", "cases.jammed: .*Did you mean 'motor'"),
        ('"900 N"', '"900 m"', "cases.jammed.loads.snag.magnitude"),
        ('snag = { type = "force", link = "arm"', 'snag = { type = "force", link = "leg"', "cases.jammed: Load 'snag'"),
        ("loaded = {}", '"as written" = {}', "stands for the mechanism itself"),
        ("loads.snag", 'without = ["payload"]\nloads.payload', "both leaves out and gives"),
    ],
)
def test_slips_in_a_file_are_refused(tmp_path, old, new, message):
    (tmp_path / "m.toml").write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(fk.InputError, match=message):
        fk.load(tmp_path / "m.toml")


def test_slips_in_python_are_refused():
    with pytest.raises(fk.InputError, match="Give a list of names"):
        fk.LoadCase(name="empty", without="payload")
    with pytest.raises(fk.InputError, match="Two load cases"):
        with_cases(fk.LoadCase(name="a"), fk.LoadCase(name="a"))
    with pytest.raises(fk.InputError, match="Did you mean 'empty'"):
        fk.in_case(fk.load(SAMPLE), "emty")


def test_design_answers_in_python_say_that_they_leave_the_cases_aside():
    mechanism, path = fk.load(SAMPLE), "loads.payload.magnitude"
    for design, count in ((mechanism, 1), (fk.in_case(mechanism, "jammed"), 0)):
        answers = (
            fk.sweep(design, {path: [100]}),
            fk.optimize(design, {path: (100, 200)}, "motor.effort.peak", budget=3),
            fk.bearing_loads(fk.analyze(design))["O"],
        )
        for answer in answers:
            assert sum("in_case(mechanism, 'jammed')" in warning for warning in answer.warnings) == count
    with pytest.warns(UserWarning, match="only for the mechanism as written"):
        fk.smallest_section(mechanism, "arm", 2)


def test_the_advice_on_leaving_out_gravity_works():
    with pytest.raises(fk.InputError, match=r'"gravity\.magnitude" = 0'):
        fk.in_case(with_cases(fk.LoadCase(name="afloat", without=["gravity"])), "afloat")
    afloat = fk.in_case(with_cases(fk.LoadCase(name="afloat", values={"gravity.magnitude": 0})), "afloat")
    assert fk.analyze(afloat)["motor.effort"][0] == pytest.approx(PAYLOAD * LENGTH)
