"""Whatever `inspect` or a refusal offers is accepted when it is typed as shown, and leads on."""

import math
import re
import shlex

import FreeCAD

import pytest
from documents import ALONG_X, ALONG_Y, Rig, box, command, frame, pendulum, saved, slider_crank
from mechanisms import DOCUMENTS, PUBLIC_DOCUMENTS, ROOT, require_real_documents

from freecad_kinetics.cad.examples.sketching import LinkageSketch
from freecad_kinetics.cli.advice import Typed, worded
from freecad_kinetics.cli.arguments import parse
from freecad_kinetics.cli.document_subject import DocumentSubject
from freecad_kinetics.core.findings import Finding, Remedy

ANSWERS = sorted((ROOT / "tests" / "answers" / "assemblies").glob("*.FCStd"))
OFFERED = re.compile(r"""--(?:drive|lock|source|travel|duration|positions)[ =](?:"[^"]*"|(?:'[^']*'|"'")+|[\d.]+\w*)""")


def options_in(text):
    text = re.sub(r"Or let it go with --free --duration \w+", "", text)  # that is another way, and no more to add
    return [word for option in OFFERED.findall(text) for word in shlex.split(option)]


def followed(path, *options):
    """Analyses, and adds what each refusal offers, until there is a result or no more advice."""
    options, seen = list(options), set()
    while True:
        code, data, said = command("analyze", path, "--positions", 5, *options)
        if code != 2 or not options_in(said):
            return code, data, said, options
        assert said not in seen, f"{options} led back to: {said}"
        seen.add(said)
        options += options_in(said)


def assert_advice_leads_to_a_result(path):
    code, data, said, options = followed(path)
    if code == 2:
        assert not options, f"{options} led to: {said}"
        return
    assert "ok" in data["status"], said
    # Now each other choice that `inspect` offers.
    pairs = list(zip(options[::2], options[1::2], strict=True))
    needed = [word for flag, value in pairs if flag in ("--lock", "--source") for word in (flag, value)]
    inspected = command("inspect", path, *needed)[1]
    kinds = {joint["name"]: joint["type"] for joint in inspected["joints"]}
    if inspected["drivers"] or all(kind == "pin" for kind in kinds.values()):
        return
    for name in inspected["drivable"]:
        if name not in kinds:
            continue
        speed = "10mm/s" if kinds[name] in ("slider", "slot", "rack", "parallel") else "10rpm"
        for choice in (["--drive", f"{name}={speed}"], ["--lock", name]):
            code, _, said, options = followed(path, *needed, *choice)
            assert code != 2, f"{options} led to: {said}"


@pytest.mark.parametrize("name", PUBLIC_DOCUMENTS)
def test_on_other_peoples_documents(name):
    require_real_documents()
    assert_advice_leads_to_a_result(DOCUMENTS / name)


@pytest.mark.parametrize("path", ANSWERS, ids=lambda path: path.stem)
def test_on_small_assemblies(path):
    assert followed(path)[0] == 0
    assert_advice_leads_to_a_result(path)


@pytest.mark.parametrize("locked", [["Tie"], ["Tie end"], ["Tie", "Tie end"]])
def test_either_end_of_a_rod_can_be_locked(locked):
    code, data, said, _ = followed(ANSWERS[0].with_name("rod_end.FCStd"), *(f"--lock={name}" for name in locked))
    assert code == 0 and all(set(data["columns"][f"{name}.position"]) == {0} for name in locked), said


def test_locking_the_only_joint_gives_what_holds_it(tmp_path):
    _, data, said = command("analyze", saved(pendulum(), tmp_path), "--lock", "O", "--gravity", "-y")
    assert data["columns"]["O.effort"] == pytest.approx([7850 * 5e-6 * 9.80665 * 0.05]) and "Nothing moves" in said


@pytest.mark.parametrize("label", ["-x", "a=b", 'the "big" one', "it's $5", " pin ", "Ünï"])
def test_odd_labels_are_offered_as_they_must_be_typed(label, tmp_path):
    rig = pendulum()
    rig.pivot.Label = label
    code, data, said, _ = followed(saved(rig, tmp_path))
    assert code == 0 and data["columns"][f"{label}.velocity"][0] == pytest.approx(6.2831853), said


def test_long_lists_are_complete(tmp_path):
    rig = slider_crank()
    for index in range(14):
        at = complex(20 * index, -60)
        rig.joint_at("Revolute", f"hinge{index}", rig.base, rig.part("flap", box(9), frame(at)), frame(at, ALONG_Y))
    for index in range(15):
        rig.pin(f"pin{index}", rig.base, rig.bar("bar", 90j + 20 * index, 99j + 20 * index), 90j + 20 * index)
    path = saved(rig, tmp_path)
    locks = options_in(command("inspect", path)[2])
    assert locks[1::2] == [f"hinge{index}" for index in range(14)]
    said = command("inspect", path, *locks)[2]
    assert all(f"'pin{index}'" in said for index in range(15)) and len(options_in(said)) == 2 * 16


def test_joints_with_one_label_are_told_apart(tmp_path):
    rig, preferences = Rig(), FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document")
    preferences.SetBool("DuplicateLabels", True)
    try:
        for at in (0j, 50j, 100j):
            rig.pin("pin", rig.base, rig.bar("bar", at, at + 30), at)
        for at in (-50j, -90j):
            rig.joint_at("Revolute", "hinge", rig.base, rig.part("flap", box(9), frame(at)), frame(at, ALONG_X))
        code, data, said, _ = followed(saved(rig, tmp_path))
    finally:
        preferences.RemBool("DuplicateLabels")
    assert code == 0 and sum(name.endswith(".effort") for name in data["columns"]) == 3, said


def test_direction_of_gravity_that_is_offered_is_in_the_plane(tmp_path):
    path = saved(pendulum(), tmp_path)
    offered = re.search(r"--gravity (\S\w)", command("inspect", path)[2])[1]
    assert command("analyze", path, "--lock", "O", "--gravity", offered)[1]["columns"]["O.effort"][0] > 0.019


def test_a_speed_is_advised_as_that_of_the_dimension_which_drives(tmp_path):
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": 30 + 30j})
    crank = drawn.line("O", "A")
    drawn.ground("O")
    drawn.constrain("Angle", crank, -1, -math.pi / 4, name="back")  # it grows as the crank turns clockwise
    drawn.sketch.Document.recompute()
    drawn.sketch.Document.saveAs(str(path := tmp_path / "crank.FCStd"))
    FreeCAD.closeDocument(drawn.sketch.Document.Name)
    options = parse(["analyze", str(path), "--drive", "Sketch.Constraints.back=60rpm"])
    subject = DocumentSubject(options)
    (driver,) = subject.mechanism.drivers
    assert driver.speed == pytest.approx(-math.tau)
    finding = Finding("separated", "", remedies=[Remedy("speed", driver.speed / 2, driver.name)])
    assert options_in(worded(finding, Typed(subject, options))) == ["--drive", "Sketch.Constraints.back=30rpm"]
