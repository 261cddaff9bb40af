"""The command line on FreeCAD documents."""

import math
import shutil
import zipfile
from xml.etree import ElementTree

import pytest
from command_line import ASSEMBLY, answer, assert_refused, run
from mechanisms import ROOT, real_document

pytestmark = pytest.mark.freecad


def visibility(path):
    with zipfile.ZipFile(path) as archive:
        views = ElementTree.fromstring(archive.read("GuiDocument.xml")).iter("ViewProvider")
    return {
        view.get("name"): view.find("Properties/Property[@name='Visibility']/Bool").get("value") == "true"
        for view in views
    }


def test_output_shows_parts_and_arrows_and_runs_again_as_saved(tmp_path):
    source = shutil.copy(real_document("crank-slider"), tmp_path / "in.FCStd")
    before = source.read_bytes()
    first = answer(
        "analyze",
        source,
        "--drive",
        "Revolute=600rpm",
        "--positions",
        73,
        "--density",
        "7850kg/m^3",
        "--gravity",
        "-z",
        "--output",
        tmp_path / "out.FCStd",
    )
    assert max(map(abs, first["columns"]["Revolute.effort"])) == pytest.approx(0.035075, rel=1e-4)
    assert source.read_bytes() == before and sorted(path.name for path in tmp_path.iterdir()) == [
        "in.FCStd",
        "out.FCStd",
    ]
    shown = visibility(tmp_path / "out.FCStd")
    assert visibility(source).items() <= shown.items() and all(
        shown[name] for name in ("Crank", "Base", "Arrow", "Label")
    )
    assert answer("analyze", tmp_path / "out.FCStd")["columns"]["Revolute.effort"] == pytest.approx(
        first["columns"]["Revolute.effort"], abs=1e-12
    )
    slower = answer("analyze", tmp_path / "out.FCStd", "--drive", "Revolute=300rpm")
    assert max(slower["columns"]["Revolute.force"]) == pytest.approx(5.4906 / 4, rel=1e-4)


def test_document_saved_with_no_gui_reopens_visible(tmp_path):
    with zipfile.ZipFile(ASSEMBLY) as source, zipfile.ZipFile(tmp_path / "bare.FCStd", "w") as bare:
        for name in source.namelist()[: source.namelist().index("GuiDocument.xml")]:
            bare.writestr(name, source.read(name))
    assert run("analyze", "bare.FCStd", "--output", "out.FCStd", cwd=tmp_path).returncode == 0
    assert all(visibility(tmp_path / "out.FCStd")[name] for name in ("Assembly", "Crank", "Rod", "Arrow"))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("crank-slider", [], "no driver: .* Drive or lock one of"),
        ("crank-slider", ["--drive", "Revolute=6mm/s"], "units for a linear joint"),
        ("crank-slider", ["--drive", "Revolute=600"], "--drive Revolute=600: .*no unit"),
        ("crank-slider", ["--drive", "Revolute=600rpm", "--density", "-5kg/m^3"], "Density is negative"),
        ("sk-gripper", [], r'--drive "Sketch001.Constraints\[24\]='),
        ("delta", [], "out of the plane"),
    ],
)
def test_documents_that_are_refused(tmp_path, name, options, message):
    assert_refused(
        run(
            "analyze", real_document(name), *options, "--output", tmp_path / "out.FCStd", "--csv", tmp_path / "out.csv"
        ),
        message,
    )
    assert not list(tmp_path.iterdir())


def test_output_keeps_the_corrections(tmp_path):
    source = ASSEMBLY.with_name("format_1_solids.FCStd")
    options = ["--join", "Coupler", "Rocker", "none", "--lock", "Crank:Coupler", "--lock", "Frame:Rocker"]
    first = answer("analyze", source, *options, "--positions", 9, "--output", tmp_path / "out.FCStd")
    assert "Coupler_Rocker.force" not in first["columns"]
    assert first["columns"]["Coupler.omega"] == pytest.approx([4 * math.pi] * 9)
    again = answer("analyze", tmp_path / "out.FCStd")
    assert again["columns"]["motor.effort"] == pytest.approx(first["columns"]["motor.effort"], abs=1e-12)


def test_file_that_is_no_document(tmp_path):
    (tmp_path / "x.FCStd").write_text("hello")
    assert_refused(run("inspect", tmp_path / "x.FCStd"), "not a FreeCAD document")


def test_file_from_a_newer_freecad_is_not_written(tmp_path):
    with zipfile.ZipFile(ASSEMBLY) as source, zipfile.ZipFile(tmp_path / "newer.FCStd", "w") as newer:
        for name in source.namelist():
            newer.writestr(name, source.read(name).replace(b'ProgramVersion="1.0', b'ProgramVersion="99.1'))
    assert_refused(run("analyze", "newer.FCStd", "--output", "out.FCStd", cwd=tmp_path), "saved by FreeCAD 99.1.*--csv")
    assert run("analyze", "newer.FCStd", "--csv", "out.csv", cwd=tmp_path).returncode == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["newer.FCStd", "out.csv"]


def test_output_keeps_a_negative_limit_however_long_it_takes(tmp_path):
    """Long enough for the hidden GUI to show its first notification."""
    source = ROOT / "tests" / "answers" / "assemblies" / "negative_limit.FCStd"
    assert run("analyze", source, "--positions", 2000, "--output", tmp_path / "out.FCStd").returncode == 0
    assert answer("analyze", tmp_path / "out.FCStd")["columns"]["O.position"][-1] == pytest.approx(math.tau)


def test_the_report_of_a_document_shows_its_parts_in_the_chosen_units(tmp_path):
    assert run("report", ASSEMBLY, "--units", "us", "--output", tmp_path / "r.html").returncode == 0
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert '<use href="#parts0"' in page and "lbf·in</td>" in page and "N·m</td>" not in page
