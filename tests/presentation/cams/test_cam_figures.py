"""Cams in the summary, among the inputs, in load cases and in the list of peaks."""

import json
import math
from dataclasses import replace

import cams
import pytest
from mechanisms import EXAMPLES, ROOT

import freecad_kinetics as fk
from freecad_kinetics.presentation.blocks import as_text
from freecad_kinetics.presentation.cams.figures import cam_block, cam_figures
from freecad_kinetics.presentation.cases.figures import cases_as_json
from freecad_kinetics.presentation.cases.tables import case_blocks, compare
from freecad_kinetics.presentation.inputs import input_texts
from freecad_kinetics.presentation.peak_list import listed_peaks
from freecad_kinetics.presentation.summary import joint_block, peak_blocks
from freecad_kinetics.presentation.unit_systems import NAMED, shown_in

ECCENTRIC = fk.CamCircle(center=(0, 0.01))
SQUARE = cams.polygon(0.03 + 0.03j, -0.03 + 0.03j, -0.03 - 0.03j, 0.03 - 0.03j)


def figures(mechanism):
    return {figure.key: figure for figure in cam_figures(fk.analyze(mechanism))}


def test_a_flat_follower_on_an_eccentric():
    mechanism = cams.sliding(ECCENTRIC, 0.05, face=0, width=0.01, positions=13)
    inertia = cams.MASS * 0.01 * 20**2
    top, bottom = cams.PRELOAD - inertia, cams.PRELOAD - 0.02 * cams.STIFFNESS + inertia
    found = figures(mechanism)
    assert {key: figure.value for key, figure in found.items()} == pytest.approx(
        {
            "normal_force_max": top,
            "normal_force_min": bottom,
            "pressure_angle_max": 0,
            "convex_radius_min": 0.04,
            "contact_stress_max": math.sqrt(top * 210e9 / (2 * 0.91) / (math.pi * 0.01 * 0.04)),
            "face_width": 0.02,
        }
    )
    assert (found["normal_force_min"].row, found["face_width"].row, found["face_width"].last_row) == (6, 3, 9)
    with shown_in(NAMED["us"]):
        assert "0.78741 in" in as_text(peak_blocks(fk.analyze(mechanism)))  # rounded up


def test_a_roller_in_a_ring_has_only_a_concave_radius():
    found = figures(cams.sliding(ECCENTRIC, -0.03, radius=0.01, inside=True, preload=300, positions=13))
    assert found["concave_radius_min"].value == pytest.approx(0.05) and "convex_radius_min" not in found
    assert found["pressure_angle_max"].value == pytest.approx(math.asin(0.01 / 0.04))


def test_an_undercut_does_not_pass_for_a_hollow():
    found = figures(cams.sliding(cams.lift(over=40), 0.04, radius=0.02, speed=1))
    assert found["convex_radius_min"].value < 0 and found["convex_radius_min"].remark == "undercut"
    assert found["concave_radius_min"].value > 0.02


def test_a_follower_that_leaves_has_no_least_force_that_would_pass_for_a_margin():
    least = figures(cams.sliding(ECCENTRIC, 0.05, face=0, speed=250, positions=13))["normal_force_min"]
    assert (least.value, least.row, least.remark) == (0, 0, "the follower leaves")


def test_load_cases_are_compared_by_the_least_force_and_the_greatest_stress():
    cases = [fk.LoadCase(name="fast", values={"drivers.motor.speed": 250.0})]
    mechanism = replace(cams.sliding(ECCENTRIC, 0.05, face=0, width=0.01, positions=13), cases=cases)
    comparison = compare(mechanism, fk.analyze(mechanism))
    peaks = cases_as_json(comparison.cases, False)["peaks"]
    assert (peaks["lobe.normal_force_min"]["worst"], peaks["lobe.normal_force_min"]["case"]) == (0, "fast")
    assert peaks["lobe.contact_stress_max"]["worst"] == max(peaks["lobe.contact_stress_max"]["values"].values())
    assert case_blocks(comparison, False)[1].rows[-2][-2:] == ["fast", "0° (row 0)"]


def test_the_stress_at_a_corner_has_no_bound():
    cases = [fk.LoadCase(name="slow", values={"drivers.motor.speed": 1.0})]
    mechanism = replace(cams.sliding(SQUARE, 0.04, radius=0.01, width=0.01, speed=2, positions=25), cases=cases)
    result = fk.analyze(mechanism)
    assert as_text([cam_block(result)]).splitlines()[-1].split()[4:8] == ["∞", "45°", "(row", "3),"]
    json.dumps(cases_as_json(compare(mechanism, result).cases, False), allow_nan=False)


def test_each_contact_is_named_and_described():
    mechanism = fk.load(ROOT / "tests" / "released" / "format_1_cams.toml")
    kinds = [row[1] for row in joint_block(mechanism).rows[6:]]
    assert kinds == ["cam, yoke", "cam, roller in a groove", *["cam, pin in a groove"] * 2, "internal Geneva, 6 slots"]
    text = "\n".join(input_texts(fk.analyze(mechanism)))
    for words in ("circle of radius 40 mm", "harmonic 20 mm over 180°", "4 edges", "12 points", "6 internal slots"):
        assert words in text
    assert "Poisson's ratio taken as 0.3" in text and "roller's spin" in text and "μ = 0.1" in text


def test_the_list_of_peaks_has_the_cams_figures_and_no_joint_that_carries_nothing():
    titles = [peak.text.partition(":")[0] for peak in listed_peaks(fk.analyze(fk.load(EXAMPLES / "valve_train.toml")))]
    assert "stem force" not in titles and "lobe force" in titles
    assert titles[-2:] == ["lobe least convex radius", "lobe greatest contact stress"]
