"""A motor's curve, as data sheets give it."""

import math

import pytest
from mechanisms import EXAMPLES

import freecad_kinetics as fk


def motor(folder, rows, against=', against = "velocity"'):
    (folder / "motor.csv").write_text(rows, encoding="utf-8")
    load = f'motor = {{ type = "torque", link = "lid", magnitude = {{ table = "motor.csv", of = "H"{against} }} }}'
    text = (EXAMPLES / "falling_lid.toml").read_text(encoding="utf-8").replace("[loads]", f"[loads]\n{load}")
    (folder / "lid.toml").write_text(text, encoding="utf-8")
    return fk.load(folder / "lid.toml").loads[0].magnitude


@pytest.mark.parametrize(
    "rows",
    [
        "Torque (mNm),Speed (rpm),Current (A)\n0,1200,0.1\n6000,0,4\n",
        "n [1/min];M [Nm]\n0;6\n1200;0\n",
        "n [min-1];M [Ncm]\n0;600\n1200;0\n",
        "n [min⁻¹];M [Nm]\n0;6\n1200;0\n",
    ],
)
def test_data_sheets_are_read(tmp_path, rows):
    table = motor(tmp_path, rows)
    assert (*table.x, *table.y) == pytest.approx((0, 40 * math.pi, 6, 0))


def test_what_is_unclear_is_refused(tmp_path):
    with pytest.raises(fk.InputError, match='Add against = "velocity"'):
        motor(tmp_path, "n (rpm),M (N*m)\n0,6\n1200,0\n", against="")
    with pytest.raises(fk.InputError, match="'1/s' is unknown"):
        motor(tmp_path, "n (1/s),M (N*m)\n0,6\n20,0\n")
