"""Warnings of a motion that jumps."""

import pytest
from mechanisms import arm

import freecad_kinetics as fk


def warnings_of(text, **settings):
    mechanism = arm(mass=3.0, driver={"motion": fk.Formula(text)}, **{"duration": 2.0, "positions": 41} | settings)
    return [finding.text for finding in fk.analyze(mechanism).findings if finding.kind == "jump"]


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("rampstep(time, 0.5, 1, 1.5, 3)", "speed of driver 'motor' jumps at 0.5 s, 1.5 s."),
        ("rampstep(time, 0, 0, 2, 3)", "speed of driver 'motor' jumps at 2 s."),
        ("abs(time - 0.31)", "speed of driver 'motor' jumps at 0.31 s."),
        ("min(time, 1.234) + 5*sin(9*time)", "speed of driver 'motor' jumps at 1.234 s."),
        ("2*time + sqrt((time - 0.31)^2)", "speed of driver 'motor' jumps at 0.31 s."),
        ("max(0, sin(10*time))", "speed of driver 'motor' jumps at 0.3142 s, 0.6283 s, 0.9425 s, 1.257 s and later."),
        ("piecewise(time, time, 0.7, time + 0.0001)", "position of driver 'motor' jumps at 0.7 s."),
    ],
)
def test_jump_is_named(text, start):
    (warning,) = warnings_of(text)
    assert warning.startswith(f"The {start}") and "unbounded" in warning
    assert warnings_of(text, mode="static") == []


@pytest.mark.parametrize(
    "text",
    [
        "3 + time",
        "20*time",
        "sin(30*time)",
        "abs(time)",
        "rampstep(time, 0, 0, 3, 1)",
        "piecewise(time, time^2, 1, 2*time - 1)",
        "piecewise(time, 500*time^2, 0.001, time - 0.0005)",
        "spline(time, 3, 0, 0, 0.2, 1, 0.5, 3, 0.7, 0)",
        "asin(time/3) + acos(time/3) + time",
    ],
)
def test_smooth_motion_has_no_warning(text):
    assert warnings_of(text) == []
