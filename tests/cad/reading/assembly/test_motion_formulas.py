"""The formulas of FreeCAD 1.1's motions, against closed forms and, from 1.1, against FreeCAD's own animation."""

import math
import re

import numpy as np
import pytest
from documents import solved, warnings_of
from mechanisms import assert_close
from simulations import ANIMATES, STEP, animated, carriage, crank, simulate

import freecad_kinetics as fk
from freecad_kinetics import cad


def line(slope, offset=0.0):
    return lambda t: (offset + slope * t, slope + 0 * t, 0 * t)


def ramp(t):
    return np.clip(2 * t, 1, 3), 2.0 * ((t >= 0.5) & (t < 1.5)), 0 * t


def area_under_ramp(t):
    return np.select([t < 0.5, t < 1.5], [t, t * t + 0.25], 3 * t - 2), *ramp(t)[:2]


def speed_up_and_stop(t):
    speed = np.interp(t, [0, 0.5, 1, 1.5], [0, 2, 2, 0])
    position = np.select([t < 0.5, t < 1, t < 1.5], [2 * t * t, 2 * t - 0.5, 2 - 2 * (1.5 - t) ** 2], 2)
    return position, speed, np.select([t < 0.5, t < 1, t < 1.5], [4, 0, -4], 0)


PLAYED = {
    "2*-3^2 + time": line(1, 18),
    "-3^2 + time": line(1, -9),
    "1+-3^2 + time": line(1, 10),
    "--3^2 + time": line(1, -9),
    "2^3^2/64 + time": line(1, 8),
    "time/-2^2": line(0.25),
    "8/2/2*time - 1 - 2": line(2, -3),
    "(5. + 1E+1 + 2d1 + 25e-1)*time": line(37.5),
    "(arctan(1) + arcsin(0.5) + abs(-pi))*time": line(17 / 12 * math.pi),
    "(time + 1)^-2": lambda t: ((t + 1) ** -2, -2 * (t + 1) ** -3, 6 * (t + 1) ** -4),
    "3*sin(2*time)": lambda t: (3 * np.sin(2 * t), 6 * np.cos(2 * t), -12 * np.sin(2 * t)),
    "rampstep(time, 0.5, 1, 1.5, 3)": ramp,
    "rampstep(2*time, 1, 1, 3, 3)": ramp,
    "piecewise(time, functions(1, 2*time, 3), transitions(0.5, 1.5))": ramp,
    "spline(time, 1, 0, 0, 0.5, 1, 1, 2, 1.5, 0)": lambda t: (
        np.interp(t % 1.5, [0, 1, 1.5], [0, 2, 0]),
        np.where(t % 1.5 < 1, 2, -4),
        0 * t,
    ),
    "integral(time, 2 + 3)": line(5),
    "integral(2*time, 2)": line(4),
    "integral(time, piecewise(time, functions(1, 2), transitions(-0.5)))": line(2, 0.5),
    "integral(time, rampstep(time, 0.5, 1, 1.5, 3))": area_under_ramp,
    "integral(time, rampstep(time, 0, 0, 0.5, 2) + rampstep(time, 1, 0, 1.5, -2))": speed_up_and_stop,
}
# FreeCAD 1.1 fails on these, though its own help offers exp and arctan.
NOT_PLAYED = {
    "2*exp(time/2)": lambda t: (2 * np.exp(t / 2), np.exp(t / 2), np.exp(t / 2) / 2),
    "arctan(time)": lambda t: (np.arctan(t), 1 / (1 + t * t), -2 * t / (1 + t * t) ** 2),
    ".5*PI*Time": line(math.pi / 2),
    "2*-time^2": lambda t: (-2 * t * t, -4 * t, -4 + 0 * t),
    "initialValue + time": line(1, 7),
    "spline(time, 3, 0, 0, 1, 2, 2, 4)": line(2),
    "integral(time, 3*(time - 1)^2/2)": lambda t: (((t - 1) ** 3 + 1) / 2, 1.5 * (t - 1) ** 2, 3 * (t - 1)),
    "integral(time, integral(time, -2))": lambda t: (-t * t, -2 * t, -2 + 0 * t),
    "integral(time, integral(time, piecewise(time, functions(0, 2, 0), transitions(0.5, 1.5))) + 1)": area_under_ramp,
}


@pytest.mark.parametrize("start", [0.0, 0.75])
@pytest.mark.parametrize("formula", PLAYED | NOT_PLAYED)
def test_formula(formula, start):
    rig = carriage(drawn=7.0)
    result = solved(simulate(rig, (rig.guide, "Linear", formula), rig.still, start=start))
    position, speed, acceleration = (PLAYED | NOT_PLAYED)[formula](np.arange(start, 2.1, STEP))
    assert_close(7 + 1000 * result["guide.position"], position)
    assert_close(1000 * result["guide.velocity"], speed)
    assert_close(result["guide.effort"], 7850e-6 * acceleration / 1000, floor=1e-14)
    if ANIMATES and formula in PLAYED:
        assert_close(7 + 1000 * result["guide.position"], animated(rig, rig.block)[0])


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("2,5*time", "from ',5\\*time' on.* decimal point"),
        ("2 time", "each product with"),
        ("(2*time", "ends too early"),
        ("2*", "ends too early"),
        ("2*-.5*time", "Write -0.5"),
        ("log(time)", "'ln' or 'log10'"),
        ("speed*time", "'speed' is not known"),
        ("1e999*time", "a number in it"),
        ("rampstep(time, 0, 1)", "five values"),
        ("piecewise(time, functions(1, 2, 3), transitions(1))", "one function more"),
        ("spline(time, 1, 0, 0, 1, 1)", "no value at 1.25 s"),
        ("spline(time, 2, 0, 0, 1, 1, 2, 0)", "Give 1, 3 or 5"),
        ("integral(time, sin(time))", r"not sin\(time\). Write the integral out"),
        ("integral(time, time/0)", "Write the integral out"),
        ("integral(time)", r"integral\(time, what"),
        pytest.param("(" * 900 + "time" + ")" * 900, "nested too deeply", id="deep"),
        pytest.param("1+" * 1000 + "time", "longer than 2000", id="long"),
    ],
)
def test_formula_that_cannot_be_used_is_named(formula, message):
    rig = crank()
    analysis = simulate(rig, (rig.hinge, "Angular", formula))
    assert re.search(f"The motion 'Motion' is not used.*{message}", warnings_of(analysis))
    with pytest.raises(fk.InputError, match=f"{message}.* no driver"):
        cad.run(analysis)
