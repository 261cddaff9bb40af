"""Opening and saving: without the addon, from other releases, and with links to other files."""

import io
import zipfile

import FreeCAD

import numpy as np
import pytest
from documents import PIN, WRIST, box, close_all, pose, slider_crank, slider_crank_reference, solved
from mechanisms import ROOT, assert_close
from pushed_slider import expected_rod_force, pushed, rod_force

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cli.dispatch import run_here

Quantity = FreeCAD.Units.Quantity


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


@pytest.mark.parametrize("name", ["assembly", "sketch", "imported", "solids"])
def test_documents_of_format_1_open_whole(name):
    analysis = cad.open_document(ROOT / "tests" / "released" / f"format_1_{name}.FCStd").Analysis
    summary = analysis.Summary
    saved = {alias: summary.get(alias) for cell in summary.getNonEmptyCells() if (alias := summary.getAlias(cell))}
    cad.run(analysis)
    assert len(saved) > 20
    for alias, value in saved.items():
        if "buckling" in alias:  # saved with each link on two pins, which overrated some
            assert 0 < float(summary.get(alias)) <= 1.01 * float(value), alias
        else:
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
