"""A cam's figures in the sheets, and its contours and arrow among the shapes."""

import math

import pytest
from cammed import DISC, HEIGHT, ROLLER, THROW, analysis_of, assembly, round_face, with_cam, with_roller
from plain_solids import block, drilled

from freecad_kinetics import cad
from freecad_kinetics.cad.writing.arrows import drawings


def run(analysis):
    result = cad.run(analysis)
    analysis.Document.recompute()
    return result


def cells(sheet):
    return [sheet.getContents(address) for address in sheet.getUsedCells()]


def test_the_summary_has_aliases_and_the_force_starts_where_the_roller_touches():
    analysis = with_cam(assembly())
    result, summary = run(analysis), analysis.Document.Summary
    assert summary.lobe_convex_radius_min.Value == pytest.approx(DISC)
    assert summary.lobe_pressure_angle_max.Value == pytest.approx(math.degrees(math.asin(THROW / (DISC + ROLLER))))
    assert summary.lobe_contact_stress_max.getValueAs("Pa").Value == pytest.approx(result["lobe.contact_stress"].max())
    drawn = drawings(analysis.Results)
    assert drawn["contour lobe cam"].Shape.Length == pytest.approx(math.tau * DISC, rel=1e-3)
    start = next(label.BasePosition for key, label in drawn.items() if key.startswith("label joint lobe"))
    assert complex(start.x, start.y) == pytest.approx(THROW + (1j * HEIGHT - THROW) * DISC / (DISC + ROLLER))


def test_the_infinite_radius_and_stress_of_a_square_cam_are_no_numbers_in_the_sheets():
    rig = assembly(drilled(block(-30, 30, -30, 30, 0, 10), 0j), with_roller(30 + ROLLER))
    analysis = analysis_of(rig, positions=25)
    cad.add_cam(analysis, rig.cam, round_face(rig.follower, ROLLER), title="lobe")
    result, document = run(analysis), rig.document
    assert math.inf in result["lobe.curvature_radius"] and math.inf in result["lobe.contact_stress"]
    assert "'∞" in cells(document.Summary) and document.Summary.getCellFromAlias("lobe_contact_stress_max") is None
    assert "'lobe.curvature_radius [mm]" in cells(document.Table)
    assert not any(text.endswith("inf") for text in cells(document.Table))
