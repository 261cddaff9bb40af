"""Sheets and arrows in the document: writing, updating, undoing, saving, and design studies."""

import io
import math
import re
import zipfile

import FreeCAD

import numpy as np
import pytest
from documents import (
    PIN,
    WRIST,
    V,
    box,
    close_all,
    pose,
    sketch_analysis,
    sketch_slider_crank,
    slider_crank,
    slider_crank_reference,
    solved,
    state_of,
)
from mechanisms import ROOT, assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad import examples
from freecad_kinetics.cli.dispatch import run_here

Quantity = FreeCAD.Units.Quantity


def texts(sheet):
    return [value for cell in sheet.getNonEmptyCells() if isinstance(value := sheet.get(cell), str)]


def pushed():
    """Static, and weightless: the greatest force in the rod is 100 N over the cosine of its steepest angle."""
    drawn, crank = sketch_slider_crank()
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"), gravity="none", mode="static", positions=361)
    cad.add_force(analysis, "Line2.end", "100 N", angle=math.pi, label="push")
    analysis.Document.UndoMode = 1
    cad.run(analysis)
    return analysis


def rod_force(analysis):
    return analysis.Summary.A_force_peak.getValueAs("N").Value


def expected_rod_force(crank=60, rod=200):
    return pytest.approx(100 / math.sqrt(1 - (crank / rod) ** 2))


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


def test_running_again_updates_in_place_as_one_undo_step():
    analysis = pushed()
    document, names = analysis.Document, [obj.Name for obj in analysis.Document.Objects]
    cad.edit(document.getObjectsByLabel("push")[0], magnitude="200 N")
    steps, table = document.UndoCount, analysis.Table.cells.Content
    cad.run(analysis)
    assert ([obj.Name for obj in document.Objects], document.UndoCount) == (names, steps + 1)
    assert rod_force(analysis) / 2 == expected_rod_force()
    document.undo()
    assert analysis.Table.cells.Content == table
    analysis.Summary.recompute()
    assert rod_force(analysis) == expected_rod_force()
    document.redo()
    analysis.Summary.recompute()
    assert rod_force(analysis) / 2 == expected_rod_force()


def test_recompute_updates_results_and_the_expressions_that_use_them():
    analysis = pushed()
    document = analysis.Document
    shaft = document.addObject("Part::Cylinder", "Shaft")
    shaft.setExpression("Radius", "Summary.A_force_peak / 10 N * 1 mm")
    cad.add_resistance(analysis, "guide", 0.0)
    cad.add_link_properties(analysis, "Line2.end", mass=0.0)  # one more joint, so rows move
    document.Sketch.setDatum("rod", Quantity("100 mm"))
    document.recompute()
    assert rod_force(analysis) == expected_rod_force(rod=100) and shaft.Radius.Value == pytest.approx(12.5)
    assert not [obj.Name for obj in document.Objects if "Touched" in obj.State or not obj.isValid()]


def test_with_automatic_update_off_results_are_marked():
    analysis = pushed()
    analysis.AutoUpdate = False
    analysis.Document.recompute()
    assert analysis.Status == "Up to date"
    analysis.Source.setDatum("rod", Quantity("100 mm"))
    analysis.Document.recompute()
    assert analysis.Summary.get("A2").startswith("OUT OF DATE") and analysis.Results.Label.endswith("(out of date)")
    assert not any(obj.Visibility for obj in analysis.Results.Group if obj.TypeId == "Part::Feature")
    cad.run(analysis)
    assert rod_force(analysis) == expected_rod_force(rod=100) and analysis.Results.Label == "Results"


@pytest.mark.parametrize(
    "damage",
    [
        lambda document: document.removeObject("Driver"),
        lambda document: document.Sketch.setExpression("Constraints.rod", "10 mm"),
    ],
)
def test_failed_run_never_leaves_old_numbers_looking_current(damage):
    analysis = pushed()
    damage(analysis.Document)
    analysis.Document.recompute()
    assert analysis.Status.startswith("Failed") and analysis.Table.get("A1").startswith("OUT OF DATE. Failed")


def test_result_fed_back_into_the_geometry_neither_loops_nor_drifts():
    analysis = pushed()
    analysis.Source.setExpression("Constraints.rod", "Summary.A_force_peak / 1 N * 1 mm")
    lengths = []
    for _ in range(4):
        analysis.Document.recompute()
        lengths.append(analysis.Source.getDatum("rod").Value)
    assert lengths == [expected_rod_force()] * 4 and "the model uses these results" in analysis.Status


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


def test_copy_gets_results_of_its_own():
    analysis = pushed()
    copy = analysis.Document.copyObject([analysis, *analysis.Group])[0]
    cad.edit(copy.Group[1], magnitude="300 N")
    cad.run(copy)
    assert copy.Summary is not analysis.Summary
    assert [rod_force(analysis), rod_force(copy) / 3] == [expected_rod_force()] * 2


def test_round_trip_through_a_freecad_without_the_addon(tmp_path):
    cad.save_copy(pushed().Document, tmp_path / "saved.FCStd")
    close_all()
    with zipfile.ZipFile(tmp_path / "saved.FCStd") as source, zipfile.ZipFile(tmp_path / "bare.FCStd", "w") as bare:
        for name in source.namelist():
            bare.writestr(name, source.read(name).replace(b'module="freecad_kinetics', b'module="not_installed'))
    document = FreeCAD.openDocument(str(tmp_path / "bare.FCStd"))
    assert not document.Analysis.Proxy and rod_force(document.Analysis) == expected_rod_force()
    document.Sketch.setDatum("rod", Quantity("100 mm"))
    document.recompute()
    cad.save_copy(document, tmp_path / "kept.FCStd")
    assert b'module="not_installed' in zipfile.ZipFile(tmp_path / "kept.FCStd").read(
        "Document.xml"
    )  # as for any other addon
    document.save()
    close_all()
    analysis = cad.open_document(tmp_path / "bare.FCStd").Analysis
    cad.run(analysis)
    assert rod_force(analysis) == expected_rod_force(rod=100) and analysis.Group[0].Speed.getValueAs(
        "rad/s"
    ).Value == pytest.approx(20)


@pytest.mark.parametrize("name", ["assembly", "sketch", "imported"])
def test_documents_of_format_1_open_whole(name):
    analysis = cad.open_document(ROOT / "tests" / "released" / f"format_1_{name}.FCStd").Analysis
    summary = analysis.Summary
    saved = {alias: summary.get(alias) for cell in summary.getNonEmptyCells() if (alias := summary.getAlias(cell))}
    cad.run(analysis)
    assert len(saved) > 20
    for alias, value in saved.items():
        assert float(summary.get(alias)) == pytest.approx(float(value), rel=1e-4, abs=1e-4), alias


def test_document_from_a_newer_version_is_refused():
    analysis = pushed()
    analysis.KineticsVersion = 99
    with pytest.raises(fk.InputError, match="newer FreeCAD Kinetics"):
        cad.run(analysis)


def linked_to_a_file(folder):
    parts = FreeCAD.newDocument("Parts")
    parts.addObject("Part::Feature", "Rod").Shape = box(200)
    parts.saveAs(str(folder / "parts.FCStd"))
    main = FreeCAD.newDocument("Main")
    main.saveAs(str(folder / "main.FCStd"))
    slider_crank(rod=lambda rig: rig.link("rod", parts.Rod, pose(PIN, WRIST)), document=main).analysis()
    main.save()
    close_all()
    return folder / "main.FCStd"


def test_copy_in_another_folder_keeps_its_links_to_other_files(tmp_path):
    (tmp_path / "else" / "where").mkdir(parents=True)
    cad.save_copy(cad.open_document(linked_to_a_file(tmp_path)), tmp_path / "else" / "where" / "out.FCStd")
    close_all()
    analysis = cad.open_document(tmp_path / "else" / "where" / "out.FCStd").Analysis
    assert_close(solved(analysis)["motor.effort"], slider_crank_reference()["motor.effort"])
    swept = cad.run_study(cad.add_study(analysis, ["Driver.Speed = 10 rad/s; 20 rad/s"], figures=["piston.vx.peak"]))
    assert_close(swept["piston.vx.peak"], np.abs(slider_crank_reference()["piston.vx"]).max() * np.array([0.5, 1]))


def test_a_linked_file_is_never_written(tmp_path):
    main, parts = linked_to_a_file(tmp_path), tmp_path / "parts.FCStd"
    before, said = parts.read_bytes(), io.StringIO()
    with pytest.raises(fk.InputError, match="links to"):
        cad.save_copy(cad.open_document(main), parts)
    assert run_here(["analyze", str(main), "--csv", str(parts)], said, said, terminal=False) == 2
    assert "needs. Choose another name" in said.getvalue()
    assert parts.read_bytes() == before


def test_missing_and_damaged_files_are_named(tmp_path):
    main = linked_to_a_file(tmp_path)
    (tmp_path / "cut.FCStd").write_bytes(main.read_bytes()[:3000])
    (tmp_path / "text.FCStd").write_text("hello")
    (tmp_path / "parts.FCStd").unlink()
    for name, message in (
        ("main", "links to 'parts.FCStd', which is missing"),
        ("cut", "cut.FCStd' is damaged"),
        ("text", "not a FreeCAD document"),
    ):
        with pytest.raises(fk.InputError, match=message):
            cad.open_document(tmp_path / f"{name}.FCStd")


def test_design_answers_reach_the_sheet():
    analysis = pushed()
    cad.add_drive_sizing(analysis, fluctuation=0.05)
    cad.add_counterweights(analysis, ["crank = 30 mm"])
    cad.add_link_properties(analysis, "rod", section="round", yield_strength="10 MPa", safety_factor=2)
    cad.edit(analysis, internal_forces=True)
    cad.run(analysis)
    summary = analysis.Summary
    assert summary.motor_energy_swing.getValueAs("J").Value == pytest.approx(12, rel=0.03)
    assert summary.rod_N_min.getValueAs("N").Value * -1 == expected_rod_force()
    assert math.pi / 4 * summary.rod_least_diameter.Value**2 * 5 == expected_rod_force()
    assert summary.crank_counterweight.Value > 0


def test_study_leaves_the_document_alone_until_a_design_is_accepted():
    analysis = pushed()
    document = analysis.Document
    sheet = document.addObject("Spreadsheet::Sheet", "Values")
    sheet.set("A1", "=60 mm")
    sheet.setAlias("A1", "throw")
    document.Sketch.setExpression("Constraints.crank", "Values.throw")
    document.recompute()
    study = cad.add_study(
        analysis,
        ["Values.throw = 40 mm; 100 mm", "Sketch.Constraints.rod = 90 mm : 250 mm : 2"],
        figures=["A.force.peak"],
    )
    before = state_of(document)[0][0]
    found = cad.run_study(study)
    assert state_of(document)[0][0] == before
    assert [design.status for design in found.designs] == ["ok", "ok", "jams", "ok"]
    assert list(found["A.force.peak"][[0, 1, 3]]) == [
        expected_rod_force(*sizes) for sizes in ((40, 90), (40, 250), (100, 250))
    ]
    document.recompute()
    assert "Sweep" in texts(analysis.Summary)
    steps = document.UndoCount
    cad.accept_design(analysis, found.designs[3].values)
    assert (document.UndoCount, rod_force(analysis)) == (steps + 1, expected_rod_force(100, 250))
    document.undo()
    document.recompute()
    assert rod_force(analysis) == expected_rod_force()


def test_optimising_a_sketch_and_sweeping_a_parts_length():
    best = cad.run_study(
        cad.add_study(
            pushed(),
            ["Sketch.Constraints.crank = 20 mm : 90 mm"],
            minimize="motor.effort.peak",
            limits=["guide.position.range >= 80 mm"],
        )
    ).best
    assert best.values["Sketch.Constraints.crank"] == pytest.approx(0.04, rel=1e-4)

    def crank(rig):
        part = rig.assembly.newObject("Part::Box", "crank")
        part.Length, part.Placement = 60, pose(0j, PIN)
        part.recompute()
        return part

    rig = slider_crank(crank=crank)
    tip = next(
        n
        for n, vertex in enumerate(rig.crank.Shape.Vertexes, 1)
        if vertex.Point.isEqual(V(PIN.real, PIN.imag, 0), 1e-6)
    )
    rig.joints["A"].Reference1, rig.joints["A"].Detach1 = rig.reference(f"crank.Vertex{tip}"), False
    found = cad.run_study(
        cad.add_study(
            rig.analysis(positions=721), ["crank.Length = 50 mm : 70 mm : 3"], figures=["guide.position.range"]
        )
    )
    assert_close(found["guide.position.range"], [0.1, 0.12, 0.14], 1e-4)


@pytest.mark.parametrize("name", examples.EXAMPLES)
def test_examples_run_cleanly(name):
    analysis = examples.EXAMPLES[name]()
    assert set(cad.run(analysis).status) == {"ok"} and not analysis.Warnings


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
