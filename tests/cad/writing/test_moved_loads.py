"""Importing load cases that set points, against the statics of one level arm."""

from dataclasses import replace

import FreeCAD

import pytest
from mechanisms import ROOT

import freecad_kinetics as fk
from freecad_kinetics import cad

HOIST = fk.load(ROOT / "tests" / "released" / "format_1_cases.toml")
EMPTY = 7850 * 0.02 * 0.05 * 0.8 * 9.81 * 0.4


def imported(values, loads=None):
    loads = loads or [replace(HOIST.loads[0], at="P")]
    points = {**HOIST.points, "P": (0.6, 0.0), "S": (0.6, 0.5)}
    mechanism = replace(HOIST, points=points, loads=loads, cases=[fk.LoadCase(name="near", values=values)])
    return cad.import_mechanism(FreeCAD.newDocument(), mechanism)


def first_torques(analysis):
    cad.run(analysis)
    cases = fk.analyze_cases(cad.mechanism(analysis))
    return [cases[name]["motor.effort"][0] for name in ("as written", "near")]


@pytest.mark.parametrize("path", ["points.P.x", "loads.payload.at.x"])
def test_a_moved_force_becomes_a_second_one_with_its_other_values(path):
    analysis = imported({path: 0.2, "loads.payload.magnitude": 500, "gravity.magnitude": 2 * 9.81})
    assert first_torques(analysis) == pytest.approx([EMPTY + 400 * 0.6, 2 * EMPTY + 500 * 0.2])
    case = analysis.Document.getObjectsByLabel("near")[0]
    assert [item.Label for item in (*case.Without, *case.Also)] == ["payload", "payload (near)"]
    assert len(case.Values) == 1


def test_a_moved_anchor_becomes_a_second_spring():
    spring = fk.Spring(name="lift", links=("ground", "arm"), at=("S", "P"), stiffness=1000, free_length=0.1)
    torques = first_torques(imported({"points.S.y": 0.3}, [spring]))
    assert torques == pytest.approx([EMPTY - 400 * 0.6, EMPTY - 200 * 0.6])


def test_a_point_of_the_linkage_is_refused_by_name():
    with pytest.raises(fk.InputError, match=r"'near' sets 'points.T.x'.*Remove that value"):
        cad.run(imported({"points.T.x": 1.0, "points.P.x": 0.2}))


def test_a_load_at_the_end_of_a_bar_follows_its_length():
    analysis = imported({"links.arm.length": 1.6}, HOIST.loads)
    assert first_torques(analysis) == pytest.approx([EMPTY + 400 * 0.8, 4 * EMPTY + 400 * 1.6])
