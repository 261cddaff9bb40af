"""Formulas that are made of pieces, against closed forms."""

import numpy as np
import pytest
from mechanisms import ROOT, arm, assert_close, assert_same_results, case, changed

import freecad_kinetics as fk


def moved(text, **settings):
    return fk.analyze(
        arm(mass=3.0, driver={"motion": fk.Formula(text)}, **{"duration": 2.0, "positions": 9} | settings)
    )


def natural_arch(t):
    """The natural cubic spline through (0, 0), (1, 1) and (2, 0)."""
    s, sign = 1 - abs(t - 1), np.where(t < 1, 1, -1)
    return 1.5 * s - s**3 / 2, sign * 1.5 * (1 - s * s), -3 * s


def periodic_wave(t):
    """The periodic cubic spline through 0, 1, 0, -1 and 0 at every quarter of a second is two such arches."""
    position, speed, acceleration = natural_arch(4 * t % 2)
    sign = np.where(t % 1 < 0.5, 1, -1)
    return sign * position, 4 * sign * speed, 16 * sign * acceleration


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("rampstep(time, 0.5, 1, 1.5, 3)", lambda t: (np.clip(2 * t, 1, 3), 2.0 * ((t >= 0.5) & (t < 1.5)), 0 * t)),
        ("rampstep(time^2, 0, 0, 1, 3)", lambda t: (np.minimum(3 * t * t, 3), 6 * t * (t < 1), 6.0 * (t < 1))),
        ("time*rampstep(2, 0, 0, 4, 6)", lambda t: (3 * t, 3 + 0 * t, 0 * t)),
        (
            "piecewise(time, time, 1, 2*sqrt(time) - 1, 9, ln(-1))",
            lambda t: np.where(t < 1, [t, 1 + 0 * t, 0 * t], [2 * t**0.5 - 1, t**-0.5, -0.5 * t**-1.5]),
        ),
        ("spline(time, 1, 0, 0, 1, 2, 2, 1)", lambda t: (np.minimum(2 * t, 3 - t), np.where(t < 1, 2, -1), 0 * t)),
        ("spline(time, 3, 0, 0, 1, 1, 2, 0)", natural_arch),
        ("spline(4*time, 3, 0, 0, 1, 1, 2, 0, 3, -1, 4, 0)", periodic_wave),
        ("spline(time^2, 5, 0, 0, 1, 1, 3, 9, 4, 16)", lambda t: (t**4, 4 * t**3, 12 * t * t)),
    ],
)
def test_values_and_derivatives(text, expected):
    result = moved(text, positions=17)
    with np.errstate(divide="ignore"):
        columns = expected(result["time"])
    for name, values in zip(("position", "velocity", "acceleration"), columns, strict=True):
        assert_close(result[f"O.{name}"], values, 1e-12, 1e-12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rampstep(time, 0, 0, 1)", "five values"),
        ("rampstep(time, 0, time, 1, 1)", "only the first value"),
        ("piecewise(time, 0, 1, 2, 3)", "a transition between each two"),
        ("spline(time, 2, 0, 0, 1, 1, 2, 0)", "Give 1, 3 or 5"),
        ("spline(time, 5, 0, 0, 2, 1)", "three or more"),
        ("spline(time, 3, 0, 0, 2, 1, 1, 0)", "Make their x rise"),
        ("spline(time, 3, 0, 0, 1, 1, 2)", "two points or more"),
        ("spline(time, 3, 0, 0, 1, 1)", "no finite position.* at 1.0"),
        ("spline(time, 1, 1, 0, 2, 1, 3, 2, 4, 0)", "no finite position.* at 0 s"),
        ("piecewise(sqrt(time - 1), 0, 1, 0)", "no finite position.* at 0 s"),
        ("rampstep(time, 0.6, 0, 0.6, 1)", "jumps.* near 0.6 s"),
        ("piecewise(time, 0, 0.6, 1, 0.6001, 0)", "jumps.* near 0.6 s"),
    ],
)
def test_refused(text, message):
    with pytest.raises(fk.InputError, match=message):
        moved(text)


def test_short_piece_jams_between_rows():
    pulse = fk.Formula("rampstep(time, 0.5, 0, 0.5001, 3) - rampstep(time, 0.5001, 0, 0.5002, 3)")
    driver = fk.Driver(name="motor", joint="O", motion=pulse)
    result = fk.analyze(changed(case("hard/jams"), drivers=[driver], travel=None, duration=1.0, positions=2))
    assert list(result.status) == ["ok", "unreachable"]


def test_released_sample(tmp_path):
    mechanism = fk.load(ROOT / "tests" / "released" / "format_1_pieces.toml")
    inertia, ramp, wave = np.array([[2, 2, 0, 0, 0], [0, 0, 2, 4, 4], [0, 11, 16, 11, 0]])
    assert_close(fk.analyze(mechanism)["motor.effort"], inertia - ramp - wave)
    fk.save(mechanism, tmp_path / "copy.toml")
    assert_same_results(fk.analyze(fk.load(tmp_path / "copy.toml")), fk.analyze(mechanism), 1e-12)
