"""The scripting interface, its guide and the examples."""

import re

import pytest
from documents import slider_crank
from mechanisms import ROOT

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad import examples
from freecad_kinetics.cad.modelling import joint_names


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda analysis: cad.add_link_properties(analysis, "rod", mass="-2 kg"), "Mass is negative"),
        (lambda analysis: cad.add_driver(analysis, "A", "3 furlongs"), "unknown"),
        (lambda analysis: cad.add_driver(analysis, "Gide", 1.0), "Did you mean 'guide'"),
        (lambda analysis: cad.add_force(analysis, "pistn", 1.0), "Did you mean 'piston'"),
        (lambda analysis: cad.edit(analysis, positions=5, gravity="down"), "Gravity is 'down'"),
        (lambda analysis: cad.edit(analysis.Group[0], speed="2 mm/s", start="1 kg"), "Start"),
        (lambda analysis: cad.edit(analysis, densty=5), "Did you mean 'density'"),
    ],
)
def test_refused_edit_changes_nothing(attempt, message):
    analysis = slider_crank().analysis()
    before = len(analysis.Document.Objects), cad.mechanism(analysis)
    with pytest.raises(fk.InputError, match=message):
        attempt(analysis)
    assert (len(analysis.Document.Objects), cad.mechanism(analysis)) == before


def test_speed_in_the_wrong_kind_of_unit_is_refused():
    with pytest.raises(fk.InputError, match="units for a linear joint, but 'O' turns"):
        cad.mechanism(slider_crank().analysis(speed="5 mm/s"))


@pytest.mark.parametrize("name", examples.EXAMPLES)
def test_examples_run_cleanly(name):
    analysis = examples.EXAMPLES[name]()
    result = cad.run(analysis)
    expected = ["from_shapes", "loose_parts"] if analysis.Parts else []  # notes, which plain solids always get
    expected += ["from_shapes" for item in analysis.Group if item.Name.startswith("Cam")]  # as each cam does
    expected += ["impact"] * (analysis.Mode == "free")
    assert set(result.status) == {"ok"} and [finding.kind for finding in result.findings] == expected


def test_script_in_the_docs_runs(tmp_path, monkeypatch):
    (tmp_path / "demo-output").mkdir()
    cad.save_copy(examples.slider_crank().Document, tmp_path / "demo-output" / "slider-crank.FCStd")
    monkeypatch.chdir(tmp_path)
    script = "\n".join(
        re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "scripting.md").read_text(encoding="utf-8"), re.DOTALL)
    )
    # A hidden GUI, once started, would stay for all the tests after this one.
    exec(script.replace("to_save=True", "to_save=False"), names := {})
    assert names["analysis"].Status == "Up to date" and (tmp_path / "sized.FCStd").is_file()


def test_refusal_is_first_about_the_item_at_fault():
    analysis = slider_crank().analysis()
    friction = cad.add_friction(analysis, "A", 0.1, label="Drag")
    with pytest.raises(fk.InputError, match="no radius") as caught:
        cad.mechanism(analysis)
    assert caught.value.culprit is friction and caught.value.finding.about == ("Drag", "A")


def test_adding_a_driver_reads_the_assembly_once(monkeypatch):
    analysis, readings, read = slider_crank().analysis(driven=None), [], joint_names.read
    monkeypatch.setattr(joint_names, "read", lambda analysis: readings.append(analysis) or read(analysis))
    assert not cad.add_driver(analysis, "guide", 0.1).Rotary
    assert len(readings) == 1


def test_a_spring_with_both_ends_on_one_link_is_named_by_its_label():
    analysis = slider_crank().analysis()
    cad.add_gravity_spring(analysis, "rod.Vertex1", "rod.Vertex8", label="Lifter")
    with pytest.raises(fk.InputError, match="'Lifter' has both its ends on 'rod'"):
        cad.run(analysis)
