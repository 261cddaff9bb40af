"""Documents that other people made. Figures were computed independently from the saved geometry."""

import re
from pathlib import Path

import numpy as np
import pytest
from documents import EXCAVATOR, solved, state_of
from mechanisms import assert_same_results, real_document

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand
from freecad_kinetics.cad.sources import choose_analysis
from freecad_kinetics.core.equations.mobility import mobility

CYLINDERS = ("Slider", "Slider001", "Slider002")
# What drives each, and its moving links and freedoms.
DOCUMENTS = {
    "excavator": (dict.fromkeys(CYLINDERS, "0 mm/s"), 11, 3),
    "crank-slider": ({"Revolute": "600 rpm"}, 3, 1),
    "engine-sim": ({"CounterWeightRevolute": "600 rpm"}, 3, 1),
    "pms-slider": ({"Revolute": "10 rpm"}, 3, 1),
    "pms-rhombus": ({"Revolute001": "10 rpm"}, 5, 3),
    "pms-pinslot": ({"Revolute": "10 rpm"}, 2, 1),
    "pms-rack": ({"Revolute": "1 rad/s"}, 2, 1),
    "pms-gears": ({"Revolute001": "1 rad/s"}, 2, 1),
    "sk-jansen": ({"Variables.Angle_Handle": "60 rpm"}, 7, 1),
    "sk-jansen2": ({"Sketch.Constraints[38]": "60 rpm"}, 7, 1),
    "sk-slotted": ({"Variables.Angle_disk": "60 rpm"}, 2, 1),
    "sk-gripper": ({"Sketch001.Constraints[24]": "10 rpm"}, 5, 1),
}


def opened(name):
    return cad.open_document(
        next(Path(EXCAVATOR).rglob("AssemblyExample.FCStd")) if name == "excavator" else real_document(name)
    )


def set_up(name, drivers=None):
    drivers = DOCUMENTS[name][0] if drivers is None else drivers
    analysis = choose_analysis(opened(name), None, list(drivers))
    cad.edit(analysis, locked=["Revolute"] * (name == "excavator"), positions=73 * bool(drivers))
    for joint, speed in drivers.items():
        cad.add_driver(analysis, joint, speed)
    return analysis


@pytest.mark.parametrize("name", DOCUMENTS)
def test_links_and_freedoms_and_reading_changes_nothing(name):
    analysis = set_up(name)
    analysis.Document.UndoMode = 1
    before = state_of(analysis.Document)
    model = understand(analysis, with_beams=True)
    assert state_of(analysis.Document) == before
    assert (len(model.mechanism.links), mobility(model.mechanism._linkage).freedoms) == DOCUMENTS[name][1:]


@pytest.mark.parametrize("name", [name for name in DOCUMENTS if name != "pms-rhombus"])
def test_runs_and_exports_to_a_file_with_the_same_results(name, tmp_path):
    analysis = set_up(name)
    placements = [(obj, obj.Placement) for obj in analysis.Document.Objects if hasattr(obj, "Placement")]
    cad.edit(analysis, diagram="M")
    result = cad.run(analysis)
    assert set(result.status) == {"ok"} and all(obj.Placement == before for obj, before in placements)
    fk.save(result.mechanism, tmp_path / "m.toml")
    assert_same_results(fk.analyze(fk.load(tmp_path / "m.toml")), result)


def test_excavator():
    result = solved(set_up("excavator"))
    assert [abs(result[f"{name}.effort"][0]) for name in CYLINDERS] == pytest.approx([272.58, 93.286, 3.4624], rel=1e-4)
    assert result["Revolute001.force"][0] == pytest.approx(400.64, rel=1e-4)
    with pytest.raises(fk.InputError, match="joint 'Revolute' moves out of the plane.*Locked, 'Revolute'"):
        cad.mechanism(cad.new_analysis(opened("excavator").Assembly))


@pytest.mark.parametrize(
    ("name", "effort", "force"), [("crank-slider", 0.035075, 5.4906), ("engine-sim", 0.2111, 32.605)]
)
def test_peaks(name, effort, force):
    result = solved(set_up(name))
    peaks = [
        max(np.abs(result[column]).max() for column in result if column.endswith(kind))
        for kind in (".effort", ".force")
    ]
    assert peaks == pytest.approx([effort, force], rel=1e-4)


def test_engine_follows_its_own_motion():
    result = solved(set_up("engine-sim", {}))
    assert (len(result["time"]), result["time"][-1]) == (101, 1.0)
    assert np.abs(result["CounterWeightRevolute.velocity"]) == pytest.approx(4 * np.pi)
    assert np.abs(result["CounterWeightRevolute.effort"]).max() == pytest.approx(0.2111 / 25, rel=0.01)


def test_range_of_a_crank_that_only_swings():
    assert float(re.search(r"through ([\d.]+)°", solved(set_up("pms-slider")).warnings[0])[1]) == pytest.approx(
        182, abs=1
    )


def test_undriven_motions_are_named():
    with pytest.raises(fk.InputError, match="2 freedoms of 3 have no driver: .*'BobBody001'"):
        solved(set_up("pms-rhombus"))


def test_gears_and_rack_turn_as_in_freecad():
    assert solved(set_up("pms-gears"))["InvoluteGear20t.omega"] == pytest.approx(-0.75)
    assert solved(set_up("pms-rack"))["Rod701.vx"] == pytest.approx(0.03)


def test_spatial_robot_is_refused():
    with pytest.raises(fk.InputError, match="joints 'Revolute.*out of the plane"):
        cad.mechanism(cad.new_analysis(opened("delta").Assembly))


@pytest.mark.parametrize("name", [name for name in DOCUMENTS if name.startswith("sk-")])
def test_sketch_with_no_driver_suggests_the_right_one(name):
    model = understand(set_up(name, {}))
    assert model.suggestions[0] == next(iter(DOCUMENTS[name][0]))
    assert len(model.mechanism.links) == DOCUMENTS[name][1]
