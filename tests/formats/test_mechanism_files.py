"""Mechanism files, units and tables, as people type and save them."""

import ast
import dataclasses
import math

import pytest
from mechanisms import CASES, EXAMPLES, ROOT, arm, assert_close, assert_same_results, case

import freecad_kinetics as fk
from freecad_kinetics.formats import units

SLIDER_CRANK = (CASES / "slider_crank_friction.toml").read_text()


def loaded(tmp_path, text, encoding="utf-8"):
    (tmp_path / "m.toml").write_bytes(text.encode(encoding))
    return fk.load(tmp_path / "m.toml")


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("30rpm", units.ANGULAR_SPEED, math.pi),
        ("30 RPM", units.ANGULAR_SPEED, math.pi),
        ("30 rev/min", units.ANGULAR_SPEED, math.pi),
        ("45°", units.ANGLE, math.pi / 4),
        ("−90 Deg", units.ANGLE, -math.pi / 2),
        *((f"2 {unit}", units.TORQUE, 2) for unit in ("N·m", "Nm", "N*m", "N m", "N.m", "N-m", "nm")),
        ("2 kNm", units.TORQUE, 2000),
        ("2 Nmm", units.TORQUE, 0.002),
        ("2 mNm", units.TORQUE, 0.002),
        ("1 ft-lb", units.TORQUE, 1.3558179483314),
        *((f"400 {unit}", units.INERTIA, 4e-4) for unit in ("kg*mm²", "kg·mm^2", "kgmm2", "kg mm**2")),
        ("9.81 m/s²", units.ACCELERATION, 9.81),
        ("9.81 m·s⁻²", units.ACCELERATION, 9.81),
        ("2 g", units.ACCELERATION, 19.6133),
        ("3 N/(mm/s)", units.DAMPING, 3000),
        ("20 lbf/in", units.STIFFNESS, 3502.5367049295),
        ("1 slug", units.MASS, 14.593902937206),
        ("0,9 kg", units.MASS, 0.9),
        ("0,900 kg", units.MASS, 0.9),
        ("1.200 kg", units.MASS, 1.2),
        ("1 200,5\xa0N", units.FORCE, 1200.5),
        ("1,200.5 N", units.FORCE, 1200.5),
        ("1e3 N", units.FORCE, 1000),
        ("7.85 g/cm³", units.DENSITY, 7850),
        ("235 N/mm²", units.STRESS, 235e6),
    ],
)
def test_units(text, dimension, value):
    assert units.quantity(text, dimension, "x") == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"1.8 kg"', '"-1.8 kg"', "Link 'rod': mass is negative"),
        ('"1.8 kg"', "1.8", "links.rod.mass is 1.8, with no unit"),
        ('"1.8 kg"', '"1.8 stone"', "links.rod.mass: the unit 'stone' is unknown"),
        ('"1.8 kg"', '"1.8 N"', "links.rod.mass: 'N' is not a unit of a mass"),
        ('"500 N"', '"1,500 N"', "could mean 1.5 or 1500"),
        ('"500 N"', '"500 mn"', "more than one way"),
        ('"3.14 rad/s"', '"3 1/s"', "drivers.motor.speed"),
        ('"3.14 rad/s"', '"3 mm/s"', "not a unit of an angular speed"),
        ("friction", "frction", "joints.guide.frction is not a known key. Did you mean 'friction'"),
        ("= 0.1", "= 0,1", "decimal point"),
        ("[90.0, 0.0]", "[90,5, 0,0]", "points.A .* decimal points"),
        ('"crank", "rod"', '"crank", "rdo"', "Joint 'A' names the link 'rdo'"),
        ('"slider"', '"ball"', "joints.guide.type is 'ball'"),
        ('"ground"', '"rod"', "No joint holds the mechanism to the ground"),
        ("format = 1", "format = 2", "update FreeCAD Kinetics"),
        ("format = 1", "", "format is missing"),
        ('"mm"', "“mm”", "curly quotes"),
        ("positions = 73", "positions = 7.5", "whole number"),
        ('"B"], mass = "0.4', '"B", "A", "O"], mass = "0.4', "Give its inertia"),
    ],
)
def test_bad_files_name_the_key(tmp_path, old, new, message):
    with pytest.raises(fk.InputError, match=message):
        loaded(tmp_path, SLIDER_CRANK.replace(old, new))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_line_ends_and_letter_case(tmp_path, encoding):
    text = SLIDER_CRANK.replace("\n", "\r\n").replace("360 deg", "360°")
    for word in ("type", '"pin"', "[links]", "mass", '"ground"', "kg"):
        text = text.replace(word, word.upper())
    assert loaded(tmp_path, text, encoding) == case("slider_crank_friction")


@pytest.mark.parametrize("typed", ['"73"', "73.0"])
def test_whole_numbers_however_they_are_typed(tmp_path, typed):
    text = SLIDER_CRANK.replace("positions = 73", f"positions = {typed}").replace("format = 1", 'format = "1"')
    assert typed in text and len(fk.analyze(loaded(tmp_path, text))["time"]) == 73


def with_table(tmp_path, table, keys="", encoding="utf-8"):
    (tmp_path / "t.csv").write_bytes(table.encode(encoding))
    return (
        loaded(tmp_path, SLIDER_CRANK.replace('"500 N"', f'{{ table = "t.csv", of = "O"{keys} }}')).loads[0].magnitude
    )


@pytest.mark.parametrize(
    ("table", "keys", "encoding"),
    [
        ("angle (deg),force (kN)\n0,1.5\n180,0.25\n", "", "utf-8"),
        ("Gas force, run 3\r\n\r\nangle [°];force [kN]\r\n0;1,5\r\n;\r\n180;0,25\r\n", "", "utf-16"),
        ("sep=;\nWinkel (°);Kraft (N);\n0;1.500,0;\n180;250;\n", "", "cp1252"),
        ('"0","1,5"\n"180","0,25"', ', units = ["deg", "kN"]', "utf-8-sig"),
        ("0\t1500\n180\t250\n", ', units = ["deg", "N"]', "utf-8"),
        ("# made by hand\n  0   1500\n180    250\n", ', units = ["deg", "N"]', "utf-8"),
        ("n,Force (N),Angle (deg)\n1,1500,0\n2,250,180\n", ', columns = ["angle", "force"]', "utf-8"),
        ("a (deg);f (kN)\n0;1,500\n180;0,250\n", "", "utf-8"),
        ("Force (N),Angle (deg)\n---,---\n1500,0\n250,180\n", "", "utf-8"),
        ("t (s),Force (N),note,Angle (deg)\n1,1500,start,0\n2,250,,180\n", "", "utf-8"),
        ("Run 3\nangle;force\n[deg];kN\n0;1,5\n180;0,25\n", "", "utf-8"),
        ("a (deg);f (N)\n0;1,500\n180;250\n", ', decimal = "."', "utf-8"),
    ],
)
def test_tables_as_spreadsheets_save_them(tmp_path, table, keys, encoding):
    read = with_table(tmp_path, table, keys, encoding)
    assert_close([*read.x, *read.y], [0, math.pi, 1500, 250])


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        ("a (deg);f (N)\n0;1.500\n180;250\n", "", "line 2: '1.500' could mean 1.5 or 1500"),
        ("a (deg),f (N)\n0,1,5\n180,2,5\n", "", "With decimal commas, put semicolons"),
        ("a (deg),f (N)\n0,n/a\n90,2\n180,3\n", "", "line 2: 'n/a' is not a number"),
        ("a (deg),f (N)\n0,1\n90,\n180,3\n", "", "line 3: a value is missing"),
        ("a (deg),f (N)\n90,1\n0,2\n", "", "Sort the rows"),
        ("a,f\n0,1\n90,2\n", "", "has no units"),
        ("r,N\n0,1\n90,2\n", "", "has no units"),
        ("a (deg),f (N),g (N)\n0,1,2\n90,2,3\n", "", "Name two in 'columns'"),
        ("n,a (deg),f (N)\n1,0,1\n2,90,5,2\n", ', columns = ["a", "f"]', "more values than headings, at line 3"),
        ("a (deg),f (kN)\n0,1\n90,2\n", ', units = ["deg", "N"]', "heading says 'kN'"),
    ],
)
def test_doubtful_tables_name_the_cause(tmp_path, table, keys, message):
    with pytest.raises(fk.InputError, match=message):
        with_table(tmp_path, table, keys)


@pytest.mark.parametrize("path", sorted([*CASES.glob("*.toml"), *EXAMPLES.glob("*.toml")]), ids=lambda path: path.stem)
def test_saved_files_give_the_same_results(tmp_path, path):
    fk.save(fk.load(path), tmp_path / "copy.toml")
    assert_same_results(fk.analyze(fk.load(tmp_path / "copy.toml")), fk.analyze(fk.load(path)), 1e-12)


def test_every_kind_of_entry_survives_saving(tmp_path):
    mechanism = fk.load(ROOT / "tests" / "released" / "format_1.toml")
    fk.save(mechanism, tmp_path / "copy.toml")
    assert_same_results(fk.analyze(fk.load(tmp_path / "copy.toml")), fk.analyze(mechanism), 1e-12)
    assert_close(fk.analyze(mechanism)["large wheel.rotation"][-1], -math.pi / 6)
    odd = dataclasses.replace(arm(), drivers=[fk.Driver(name='=a "b"\\ é\n', joint="O", speed=1.0)])
    fk.save(odd, tmp_path / "odd.toml")
    assert fk.load(tmp_path / "odd.toml").drivers == odd.drivers


def test_large_file_is_refused(tmp_path):
    with pytest.raises(fk.InputError, match="limit of 10 MB"):
        loaded(tmp_path, "#" * 10_000_001)


def test_imports_point_towards_the_core():
    layers = ["core", "formats", "plots", "report", "cad", "gui"]
    for path in (ROOT / "freecad_kinetics").rglob("*.py"):
        parts = path.relative_to(ROOT / "freecad_kinetics").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if parts[0] in layers else ():
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                assert layers.index(node.module.partition(".")[0]) <= layers.index(parts[0]), path
            elif isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
                outside = {
                    name.partition(".")[0]
                    for name in ([node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names])
                }
                banned = {"FreeCAD", "FreeCADGui", "Part"} if parts[0] not in ("cad", "gui") else set()
                banned |= {"PySide", "pivy"} if parts[0] != "gui" else set()
                banned |= {"os", "io", "pathlib", "matplotlib"} if parts[0] == "core" else set()
                assert not outside & banned, path
