"""What a run writes into the document."""

import FreeCAD

import numpy as np
import pytest
from documents import PIN, WRIST, sketch_analysis, sketch_slider_crank, slider_crank, slider_crank_reference
from mechanisms import assert_close
from pushed_slider import texts

from freecad_kinetics import cad

Quantity = FreeCAD.Units.Quantity


def test_sheets_hold_the_figures_with_units_and_aliases():
    analysis, expected = slider_crank().analysis(), slider_crank_reference()
    cad.run(analysis)
    summary, table = analysis.Summary, analysis.Table
    assert summary.motor_effort_peak.getValueAs("Nm").Value == pytest.approx(np.abs(expected["motor.effort"]).max())
    assert summary.O_force_rms.getValueAs("N").Value == pytest.approx(np.sqrt(np.mean(expected["O.force"][1:] ** 2)))
    assert (summary.rod_mass.Value, summary.rod_inertia.Value) == pytest.approx((0.0785, 262.320833))
    assert [table.get(f"{column}2") for column in "ABCDE"] == [
        "row",
        "status",
        "motor position [°]",
        "time [ms]",
        "motor.effort [N·mm]",
    ]
    assert_close([table.get(f"E{row}") for row in range(3, 16)], 1000 * expected["motor.effort"])


def test_arrows_start_at_their_joints_and_share_one_scale():
    analysis, expected = slider_crank().analysis(), slider_crank_reference()
    cad.run(analysis)
    drawn = {obj.Label: obj for obj in analysis.Results.Group}
    scales = []
    for joint, at in (("O", 0j), ("A", PIN), ("guide", WRIST)):
        force = complex(expected[f"{joint}.fx"][0], expected[f"{joint}.fy"][0])
        tip = max((complex(v.X, v.Y) - at for v in drawn[f"{joint} arrow"].Shape.Vertexes), key=abs)
        scales.append(tip / force)
        assert drawn[f"{joint} label"].LabelText == [f"{joint} {abs(force):.4g} N"]
    assert_close(scales, [abs(scales[0])] * 3, 1e-6)
    assert drawn["motor arc"].Shape.isValid()
    assert not any(hasattr(obj, "Proxy") for obj in analysis.Results.Group)  # so they show without the addon


def test_users_text_stays_text():
    rig = slider_crank()
    names = {"A": "=1+1", "B": "5 mm", "guide": "007", "O": "Ünï 'q' \"d\"\t1/2"}
    for key, name in names.items():
        rig.joints[key].Label = name
    cad.run(analysis := rig.analysis(driven=names["O"]))
    assert set(names.values()) <= set(texts(analysis.Summary)) and "=1+1.force [N]" in texts(analysis.Table)


def test_rows_with_no_value_have_empty_cells():
    drawn, crank = sketch_slider_crank()
    driven = drawn.angle(crank, "angle")
    drawn.sketch.setDatum("rod", Quantity("55 mm"))
    cad.run(analysis := sketch_analysis(drawn, driven, travel="360 deg"))
    assert (analysis.Table.get("B4"), analysis.Table.getContents("E4")) == ("unreachable", "")


def test_the_summary_states_the_inputs():
    analysis = slider_crank().analysis()
    cad.add_friction(analysis, "guide", 0.25)
    cad.run(analysis)
    assert {"Inputs", "Friction in joint guide has μ = 0.25."} <= set(texts(analysis.Summary))
