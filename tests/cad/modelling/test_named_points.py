"""Ratios of picked points, joints and springs in documents, against closed forms."""

import math
import re

import FreeCAD

import numpy as np
import pytest
from actuated import add_ram, hatch
from documents import ANGLE, CRANK, ROD, sketch_analysis, sketch_slider_crank, slider_crank
from mechanisms import ROOT, assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.interface import latest
from freecad_kinetics.presentation.unit_systems import NAMED, shown_in


def lid(kind="solids"):
    """Its tip is 0.8 m from the hinge."""
    analysis, hinge, _, _, handle = hatch(kind)
    cad.add_driver(analysis, hinge, "1 rad/s", title="motor")
    cad.edit(analysis, travel=1.0)
    return analysis, cad.add_named_point(analysis, handle, title="tip")


def run(analysis):
    result = cad.run(analysis)
    analysis.Document.recompute()
    assert analysis.Summary.isValid() and analysis.Table.isValid()
    return result


def table_of(analysis):
    """Each column by its heading."""
    sheet = analysis.Table
    letters = [cell[:-1] for cell in sheet.getUsedCells() if re.fullmatch("[A-Z]+2", cell)]
    rows = range(3, 3 + len(latest(analysis).result.status))
    return {sheet.get(f"{letter}2"): [getattr(sheet, f"{letter}{row}", None) for row in rows] for letter in letters}


def slide_ratio(angle):
    """Of the piston, in mm/rad."""
    return -CRANK * np.sin(angle) * (1 + CRANK * np.cos(angle) / np.sqrt(ROD**2 - (CRANK * np.sin(angle)) ** 2))


@pytest.mark.parametrize("kind", ["sketch", "assembly", "solids"])
def test_a_picked_point_has_its_ratios_in_both_sheets(kind):
    analysis, _ = lid(kind)
    assert_close(run(analysis)["tip.vy_ratio"], 0.8 * np.cos(np.linspace(0, 1, 5)))
    assert analysis.Summary.tip_speed_ratio_max.getValueAs("m/rad").Value == pytest.approx(0.8)
    assert analysis.Summary.tip_path_advantage_min.getValueAs("1/m").Value == pytest.approx(1.25)
    assert table_of(analysis)["tip.vx_ratio [mm/rad]"] == pytest.approx(-800 * np.sin(np.linspace(0, 1, 5)), abs=1e-6)


def test_a_point_beside_a_bar_changes_no_force_and_is_exported(tmp_path):
    drawn, crank = sketch_slider_crank()
    analysis = sketch_analysis(drawn, drawn.angle(crank, "turn"), auto_update=False, internal_forces=True)
    before = run(analysis)
    stress = analysis.Summary.crank_stress
    cad.add_named_point(analysis, "Line1.end", offset=(0, "80 mm", 0), on_link="crank", title="tip")
    after = run(analysis)
    assert all(np.array_equal(after[name], before[name]) for name in before)
    assert analysis.Summary.crank_stress == stress
    fk.save(cad.mechanism(analysis), tmp_path / "saved.toml")
    exported = fk.load(tmp_path / "saved.toml")
    for result in (after, fk.analyze(exported), cad.run(cad.import_mechanism(FreeCAD.newDocument(), exported))):
        assert result["tip.speed_ratio"] == pytest.approx(math.hypot(CRANK, 80) / 1000)


def test_a_joint_is_in_the_sheets_only_once_it_is_asked_for():
    rig = slider_crank()
    analysis = rig.analysis()
    run(analysis)
    assert "_ratios" not in vars(latest(analysis).result)  # not even their names were worked out
    plain = table_of(analysis)
    cad.edit(analysis, ratios=[rig.joints["guide"]])
    analysis.Document.recompute()
    analysis.Document.recompute()
    table, expected = table_of(analysis), slide_ratio(ANGLE + np.linspace(0, math.tau, 13))
    assert table.keys() - plain.keys() == {"guide.ratio [mm/rad]", "guide.advantage [N/(N·m)]"}
    assert table["guide.ratio [mm/rad]"] == pytest.approx(expected)
    summary = analysis.Summary
    assert summary.guide_ratio_min.getValueAs("mm/rad").Value == pytest.approx(expected.min())
    row = summary.getCellFromAlias("guide_advantage_min")[1:]
    assert summary.get(f"D{row}") == "∞"
    rig.joints["guide"].Label = "ram"
    run(analysis)
    assert analysis.Ratios == ["ram"] and summary.getCellFromAlias("guide_ratio_min")


@pytest.mark.parametrize("system", NAMED)
@pytest.mark.parametrize("by_ram", [False, True])
def test_cells_are_true_quantities_in_every_unit_system(system, by_ram):
    analysis, hinge, base, eye, _ = hatch("solids")
    add_ram(analysis, base, eye)
    cad.add_driver(analysis, *(("Ram", "1 mm/s") if by_ram else (hinge, "1 rad/s")))
    cad.edit(analysis, positions=1, ratios=[hinge, "Ram"])
    with shown_in(NAMED[system]):
        run(analysis)
    lever = 0.4 * 0.16 / math.hypot(0.34, 0.16)
    expected = {"Ram_ratio_min": (lever, "m/rad"), "Ram_advantage_min": (1 / lever, "1/m")}
    if by_ram:
        expected = {"ground_lid_ratio_min": (1 / lever, "rad/m"), "ground_lid_advantage_min": (lever, "m")}
    for alias, (value, unit) in expected.items():
        cell = analysis.Summary.get(alias)
        assert cell.Unit == FreeCAD.Units.Quantity(unit).Unit and cell.getValueAs(unit).Value == pytest.approx(value)
        shown = re.search(f'<Cell [^>]*alias="{alias}"[^>]*>', analysis.Summary.Content)[0]
        assert FreeCAD.Units.Quantity("1 " + re.search('displayUnit="(.*?)"', shown)[1]).Unit == cell.Unit


def test_a_spring_is_followed_and_may_be_left_out_of_a_case():
    analysis, hinge, base, eye, handle = hatch("solids")
    cad.add_driver(analysis, hinge, "1 rad/s")
    spring = cad.add_spring(analysis, base, eye, 100.0, label="Strut")
    cad.add_named_point(analysis, handle, title="tip")
    cad.add_point_mass(analysis, handle, 2.0, label="Snow")
    case = cad.add_load_case(analysis, "bare", without=[spring, "Snow"])
    cad.edit(analysis, positions=1, ratios=["Strut"])
    run(analysis)
    spring.Label = "Lifter"
    run(analysis)
    lever = 0.4 * 0.16 / math.hypot(0.34, 0.16)
    assert analysis.Summary.Strut_ratio_max.getValueAs("m/rad").Value == pytest.approx(lever)
    cad.edit(analysis, case=case)
    run(analysis)
    assert analysis.Ratios == ["Lifter"] and not analysis.Summary.getCellFromAlias("Strut_ratio_max")
    assert analysis.Summary.tip_speed_ratio_max.getValueAs("m/rad").Value == pytest.approx(0.8)


def test_a_sweep_and_the_aliases_follow_a_renamed_point_but_not_its_successor():
    analysis, point = lid()
    sizes = analysis.Document.addObject("App::VarSet", "Sizes")
    sizes.addProperty("App::PropertyLength", "Reach")
    point.setExpression("Offset.x", "Sizes.Reach")
    study = cad.add_study(analysis, ["Sizes.Reach = 0 mm : 200 mm : 2"], figures=["tip.path_advantage.min"])
    run(analysis)
    cad.edit(point, title="toe")
    run(analysis)
    designs = cad.run_study(study).designs
    assert [design.figures["toe.path_advantage.min"] for design in designs] == pytest.approx([1.25, 1.0])
    assert analysis.Summary.getCellFromAlias("tip_speed_ratio_max")
    picked = (point.Reference[0], point.Reference[1][0])
    for obj in (study, point):
        analysis.Document.removeObject(obj.Name)
    cad.add_named_point(analysis, picked, title="heel")
    run(analysis)
    assert analysis.Summary.getCellFromAlias("heel_speed_ratio_max")
    assert not analysis.Summary.getCellFromAlias("tip_speed_ratio_max")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"title": "lid"}, "is named 'lid', and so is a link. Give it another title"),
        ({"title": "motor"}, "and so is a driver"),
        ({"title": "tip"}, "and so is another point"),
        ({"title": " "}, "begins or ends with a space"),
        ({"at": "frame.Vertex1"}, "is at a point of the ground"),
        ({"at": "lid"}, "is on the whole of 'lid'"),
    ],
)
def test_a_bad_point_is_refused(values, message):
    analysis, _ = lid()
    cad.add_named_point(analysis, **{"at": "lid.Vertex1", "label": "Corner"} | values)
    with pytest.raises(fk.InputError, match=f"'Corner' .*{message}"):
        cad.run(analysis)


def test_an_unknown_name_is_refused():
    analysis, _ = lid()
    cad.edit(analysis, ratios=["tap"])
    with pytest.raises(fk.InputError, match=r"'Analysis': Ratios.*'tap' is no joint, spring or moving point.*tip"):
        cad.run(analysis)


def test_the_released_document_keeps_its_point_and_its_ratios():
    analysis = cad.open_document(ROOT / "tests" / "released" / "format_1_ratios.FCStd").Analysis
    run(analysis)
    assert analysis.Summary.tip_speed_ratio_max.getValueAs("mm/rad").Value == pytest.approx(math.hypot(CRANK, 80))
    assert table_of(analysis)["guide.ratio [mm/rad]"][0] == pytest.approx(slide_ratio(ANGLE))
