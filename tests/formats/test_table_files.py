"""Tables, as spreadsheets save them."""

import math

import pytest
from mechanisms import CASES, assert_close

import freecad_kinetics as fk

SLIDER_CRANK = (CASES / "slider_crank_friction.toml").read_text()


def loaded(tmp_path, text, encoding="utf-8"):
    (tmp_path / "m.toml").write_bytes(text.encode(encoding))
    return fk.load(tmp_path / "m.toml")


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
