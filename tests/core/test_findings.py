"""Warnings and refusals as data."""

import copy
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest
from mechanisms import CASES, ROOT, arm, bar, changed

import freecad_kinetics as fk
from freecad_kinetics.core.findings import SEVERITY_OF_KIND, Finding, doubts_and_notes


def hard_case(name):
    return fk.load(CASES / "hard" / f"{name}.toml")


def refusal_of(mechanism):
    with pytest.raises(fk.InputError) as caught:
        fk.analyze(mechanism)
    return caught.value


def free_block():
    return fk.Mechanism(
        points={"A": (0, 0), "B": (0.1, 0)},
        links=[bar("block", "AB", 1.0)],
        joints=[fk.Slider(name="guide", links=("ground", "block"), at="A", angle=0)],
        drivers=[fk.Driver(name="ram", joint="guide", speed=0.1)],
    )


@pytest.mark.parametrize(
    ("name", "kind", "severity", "culprit"),
    [
        ("jams", "unreachable", "failure", "motor"),
        ("self_locking", "locked", "failure", "guide"),
        ("change_point_rows", "change_point", "doubt", "coupler"),
        ("change_point_rows", "singular", "doubt", "rocker"),
        ("third_crank", "indeterminate", "doubt", "A"),
    ],
)
def test_warning_has_a_kind_a_severity_and_names(name, kind, severity, culprit):
    result = fk.analyze(hard_case(name))
    finding = next(finding for finding in result.findings if finding.kind == kind)
    assert finding.severity == severity and culprit in finding.about
    assert result.warnings == tuple(map(str, result.findings))
    assert {type(warning) for warning in result.warnings} == {str}


def test_python_remedy_for_a_missing_driver_works():
    mechanism = hard_case("undriven")
    error = refusal_of(mechanism)
    assert (error.finding.kind, error.finding.severity) == ("undriven", "refusal") and "bob" in error.finding.about
    driver = eval(re.search(r"In Python: (Driver\(.*?\))", str(error))[1], vars(fk))
    assert set(fk.analyze(replace(mechanism, drivers=[*mechanism.drivers, driver])).status) == {"ok"}


@pytest.mark.parametrize(
    ("mechanism", "kind"),
    [(free_block(), "endless_stroke"), (arm(driver={"motion": fk.Formula("time^2")}), "needs_duration")],
)
def test_python_remedy_for_a_motion_with_no_end_works(mechanism, kind):
    error = refusal_of(mechanism)
    assert error.finding.kind == kind and "--" not in str(error)
    settings = eval(re.search(r"In Python: (Settings\(.*?\))", str(error))[1], vars(fk))
    assert set(fk.analyze(replace(mechanism, settings=settings)).status) == {"ok"}


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))])
def test_refusal_survives_the_way_to_another_process(duplicate):
    error = refusal_of(free_block())
    assert (duplicate(error).finding, str(duplicate(error))) == (error.finding, str(error))


def test_input_error_is_still_made_from_plain_text():
    error = fk.InputError("Wrong.")
    assert (str(error), error.args, error.finding.kind) == ("Wrong.", ("Wrong.",), "bad_input")
    with pytest.raises(ValueError, match="positions"):
        changed(arm(), positions=0)


def test_doubts_come_gravest_first_and_apart_from_notes():
    note, doubt, failure = (Finding(kind, "text") for kind in ("spinning", "assumed_steel", "locked"))
    assert doubts_and_notes([note, doubt, failure, doubt]) == ([failure, doubt], [note])


def test_manual_lists_every_kind_under_its_severity():
    sections = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8").split("\n## ")[1:]
    listed = {}
    for section in sections:
        severity = section.partition("\n")[0].lower().removesuffix("s")
        for first_cell in re.findall(r"^\| (`.*?) \|", section, re.MULTILINE):
            listed |= dict.fromkeys(re.findall(r"`(\w+)`", first_cell), severity)
    assert listed == SEVERITY_OF_KIND


def test_refusal_to_size_gives_the_failure_as_its_cause_and_not_a_doubt_before_it():
    # The rod is shorter than the crank, so the run is cut short, and friction locks it well before that.
    mechanism = fk.slider_crank(crank=0.1, rod=0.08, masses=(1, 1, 1), speed=1)
    joints = [replace(joint, friction=1.0) if isinstance(joint, fk.Slider) else joint for joint in mechanism.joints]
    mechanism = replace(mechanism, joints=joints)
    assert [finding.kind for finding in fk.analyze(mechanism).findings][:2] == ["cut_short", "locked"]
    with pytest.raises(fk.InputError, match="cannot be sized or balanced. Friction in"):
        fk.size_drive(mechanism)


@pytest.mark.parametrize("mechanism", [free_block(), arm()], ids=["slider", "pin"])
def test_joint_whose_limits_leave_no_room_cannot_move(mechanism):
    held = replace(mechanism, joints=[replace(mechanism.joints[0], limits=(0, 0))])
    error = refusal_of(held)
    assert error.finding.kind == "cannot_move" and "limit" in error.finding.text
    assert list(fk.analyze(changed(held, positions=1)).status) == ["ok"]


def test_public_classes_still_take_warnings_as_text():
    internal = fk.InternalForces({}, warnings=["Mine."])
    result = fk.Result(arm(), {}, {}, np.zeros(0, np.uint8), warnings=["Mine."], drivers=(), cut_short=False)
    assert internal.warnings == result.warnings == ("Mine.",)


@pytest.mark.parametrize(
    ("text", "kind"), [("format = 2", "newer_format"), ("format = [", "bad_file"), ("", "bad_file")]
)
def test_kind_of_a_file_that_is_not_ours_to_read(tmp_path, text, kind):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(fk.InputError) as caught:
        fk.load(tmp_path / "m.toml")
    assert caught.value.finding.kind == kind


def test_speed_is_no_remedy_for_a_driver_that_accelerates_into_a_stop():
    def blocked(**motion):
        block = free_block()
        return replace(
            block,
            links=[*block.links, bar("arm", "AB", 1.0)],
            joints=[replace(block.joints[0], limits=(-0.1, 0)), fk.Pin(name="A", links=("block", "arm"), at="A")],
            drivers=[fk.Driver(name="motor", joint="A", start=0.1), fk.Driver(name="ram", joint="guide", **motion)],
        )

    assert refusal_of(blocked(speed=0.1)).finding.remedies == (("speed", -0.1, "ram"),)
    finding = refusal_of(blocked(acceleration=0.1)).finding
    assert finding.remedies == (("stop", 0.0, "ram"),) and "Reverse that speed and its acceleration" in finding.text
    assert set(fk.analyze(blocked(acceleration=-0.1)).status) == {"ok"}
    assert set(fk.analyze(blocked(speed=0, acceleration=0)).status) == {"ok"}


@pytest.mark.parametrize("positions", [13, 361])
@pytest.mark.parametrize("longer", [2e-6, 5e-6, 2e-5, 1e-4])
def test_peak_near_a_singular_pose_is_in_the_rows_or_warned_of(longer, positions):
    """A parallelogram with one side too long, whose links nearly line up half-way between two whole degrees."""

    def peak(result):
        return max(result[f"{joint.name}.force"].max() for joint in mechanism.joints)

    lengths = {"ground": 0.4, "crank": 0.1, "coupler": 0.4, "rocker": 0.1 + longer}
    mechanism = fk.four_bar(**lengths, masses=(1, 1, 1), speed=6)
    mechanism = replace(mechanism, drivers=[replace(mechanism.drivers[0], start=np.radians(0.5))])
    result = fk.analyze(changed(mechanism, positions=positions))
    for finding in result.findings:
        if finding.kind == "missed_peak":
            result = fk.analyze(changed(mechanism, positions=finding.remedies[0].value))
    assert [finding.kind for finding in result.findings] == ["nearly_special"]
    assert peak(result) == pytest.approx(peak(fk.analyze(changed(mechanism, positions=72001))), rel=0.005)
