"""The columns of points, shaking forces and transmission angles."""

import numpy as np
from mechanisms import assert_close, case, vector

import freecad_kinetics as fk


def test_points_shaking_and_transmission_angle():
    result = fk.analyze(fk.four_bar(ground=4, crank=1, coupler=3.5, rocker=3, masses=(2, 1, 1), speed=5))
    tip = np.exp(1j * result["O.position"])
    for prefix, factor in (("", 1), ("v", 5j), ("a", -25)):
        assert_close(vector(result, "A", prefix), factor * tip)
    assert_close(np.cos(result["B.transmission_angle"]), np.abs(3.5**2 + 9 - np.abs(tip - 4) ** 2) / 21)
    assert_close(result["shaking_fx"] + 1j * result["shaking_fy"], -vector(result, "O", "f") - vector(result, "C", "f"))
    assert_close(result["shaking_moment"], -result["motor.effort"] - 4 * result["C.fy"])
    assert "ram.S.x" in fk.analyze(case("boom")) and "S.x" not in fk.analyze(case("boom"))
