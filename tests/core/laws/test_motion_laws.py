"""Moves, formulas and tables as motions, against closed forms."""

import math

import numpy as np
import pytest
from mechanisms import arm, assert_close, case, changed

import freecad_kinetics as fk


@pytest.mark.parametrize(
    ("shape", "quarter", "top_speed", "top_acceleration"),
    [
        ("harmonic", (1 - math.sqrt(0.5)) / 2, math.pi / 2, math.pi**2 / 2),
        ("cycloidal", 0.25 - 1 / math.tau, 2.0, math.tau),
        ("polynomial", 53 / 512, 15 / 8, 10 / math.sqrt(3)),
        ("trapezoidal", 9 / 64, 1.5, 4.5),
    ],
)
def test_rise_dwell_return(shape, quarter, top_speed, top_acceleration):
    moves = [
        fk.Move(shape=shape, travel=3, duration=2),
        fk.Move(shape="dwell", duration=1),
        fk.Move(shape=shape, travel=-3, duration=2),
    ]
    result = fk.analyze(arm(mass=3, driver={"motion": fk.Moves(moves)}, positions=50_001))
    assert_close(result["O.position"][[0, 5000, 20_000, 25_000, 30_000, -1]], [0, 3 * quarter, 3, 3, 3, 0])
    assert_close(result["O.velocity"].max(), top_speed * 3 / 2)
    assert_close(result["motor.effort"].max(), top_acceleration * 3 / 4, 1e-7)  # the arm's inertia about its pin is 1
    assert_close(result["O.acceleration"][20_000:30_000], 0)


def test_repeated_moves_index_onward():
    step = fk.Moves([fk.Move(shape="cycloidal", travel=1, duration=1), fk.Move(shape="dwell", duration=1)], repeat=True)
    assert_close(
        fk.analyze(arm(driver={"motion": step}, duration=5, positions=11))["O.position"],
        [0, 0.5, 1, 1, 1, 1.5, 2, 2, 2, 2.5, 3],
    )


@pytest.mark.parametrize(
    ("text", "value", "rate", "acceleration"),
    [
        ("2*sin(3*time)", lambda t: 2 * np.sin(3 * t), lambda t: 6 * np.cos(3 * t), lambda t: -18 * np.sin(3 * t)),
        ("-time^2 + TIME**3/6", lambda t: t**3 / 6 - t**2, lambda t: t**2 / 2 - 2 * t, lambda t: t - 2),
        ("ln(1+time)/2", lambda t: np.log1p(t) / 2, lambda t: 0.5 / (1 + t), lambda t: -0.5 / (1 + t) ** 2),
        ("2^time", lambda t: 2**t, lambda t: math.log(2) * 2**t, lambda t: math.log(2) ** 2 * 2**t),
        ("atan(tan(time/2))*sqrt(4)", lambda t: t, lambda t: 1 + 0 * t, lambda t: 0 * t),
        (
            "asin(time/2)+acos(time/2)+cosh(time)^2-sinh(time)^2",
            lambda t: 1 + math.pi / 2 + 0 * t,
            lambda t: 0 * t,
            lambda t: 0 * t,
        ),
        (
            "tanh(time)*cosh(time)+exp(-time)/2+log10(10^time)",
            lambda t: np.exp(t) / 2 + t,
            lambda t: np.exp(t) / 2 + 1,
            lambda t: np.exp(t) / 2,
        ),
    ],
)
def test_formulas_have_exact_derivatives(text, value, rate, acceleration):
    result = fk.analyze(arm(driver={"motion": fk.Formula(text)}, duration=1.5, positions=7))
    for column, expected in (("position", value), ("velocity", rate), ("acceleration", acceleration)):
        assert_close(result[f"O.{column}"], expected(result["time"]), 1e-14, 1e-13)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').getcwd()", "only numbers"),
        ("time.real", "only numbers"),
        ("open(time)", "not a known function"),
        ("2 time", "write each product with"),
        ("1,5*time", "decimal point"),
        ("tme", "Did you mean 'time'"),
        ("log(time)", "'ln' or 'log10'"),
        ("position", "Name the joint"),
        ("time # + 1", "cannot be read"),
        ("1+" * 1001 + "1", "longer than"),
        ("-" * 900 + "1", "nested|cannot be read"),
    ],
)
def test_formulas_are_never_run(text, message):
    with pytest.raises(fk.InputError, match=message):
        fk.Formula(text)


@pytest.mark.parametrize("text", ["sqrt(time)", "1/(time-0.31)", "9^9^9", "abs(time-0.31)/(time-0.31)"])
def test_motion_that_is_not_smooth_is_refused(text):
    with pytest.raises(fk.InputError, match="Driver 'motor'"):
        fk.analyze(arm(driver={"motion": fk.Formula(text)}, duration=1.0, positions=3))


def test_fast_formula_jams_between_rows():
    driver = fk.Driver(name="motor", joint="O", motion=fk.Formula("1.5*sin(2000*pi*time)"))
    result = fk.analyze(changed(case("hard/jams"), drivers=[driver], travel=None, duration=0.509, positions=2))
    assert list(result.status) == ["ok", "unreachable"]


def test_table_of_a_cubic_is_exact():
    time = np.array([0, 0.3, 0.5, 1.1, 1.6, 2.0])
    result = fk.analyze(arm(driver={"motion": fk.Table(time, time**3)}, positions=9))
    assert_close(result["O.acceleration"], 6 * np.linspace(0, 2, 9))


def test_several_drivers_may_start_away_from_the_drawn_pose():
    chain = case("chain_open")
    offset = [
        fk.Driver(
            name=d.name,
            joint=d.joint,
            start=0.8 * d.speed + 0.32 * d.acceleration,
            speed=d.speed + 0.8 * d.acceleration,
            acceleration=d.acceleration,
        )
        for d in chain.drivers
    ]
    assert_close(
        fk.analyze(changed(chain, drivers=offset, positions=1))["shoulder.effort"],
        fk.analyze(changed(chain, positions=6))["shoulder.effort"][4],
    )
