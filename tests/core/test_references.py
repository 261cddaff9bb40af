"""The cases of an independent 50-digit solver, and the figures that the papers print."""

import json
import math

import numpy as np
import pytest
from mechanisms import CASES, assert_close, case, changed

import freecad_kinetics as fk
from freecad_kinetics.core.analysis import solve

NAMES = sorted(path.stem for path in CASES.glob("*.toml"))


def compare(actual, expected):
    rows = [row for row, value in enumerate(expected) if value is not None]
    assert len(actual) == len(expected)
    assert_close(actual[rows], [expected[row] for row in rows], tolerance=1e-8)


@pytest.mark.parametrize("whole", [False, True], ids=["by groups", "whole system"])
@pytest.mark.parametrize("name", NAMES)
def test_every_column_matches(name, whole):
    result = solve(case(name), whole)
    for column, values in json.loads((CASES / f"{name}.expected.json").read_text())["columns"].items():
        compare(result[column], values)
    assert set(result.status) == {"ok"}


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("scotch_yoke", "four_bar_dynamic")])
def test_internal_forces_match(name):
    internal = fk.internal_forces(fk.analyze(case(name)))
    expected = json.loads((CASES / f"{name}.expected.json").read_text())["internal"]
    assert expected
    for link, quantities in expected.items():
        for quantity, values in quantities.items():
            compare(internal[link].values(quantity, np.linspace(0, internal[link].length, 7)), values)


def test_phan_slider_crank():
    result = fk.analyze(case("slider_crank_friction"))
    angle = np.degrees(result["O.position"]).round()

    def peaks(column):
        return [angle[half][np.argmax(result[column][half])] for half in (slice(0, 36), slice(37, 72))]

    assert peaks("motor.effort") == [70, 290]
    assert peaks("O.force") == peaks("A.force") == peaks("B.force") == [90, 270]
    assert result["motor.effort"].max() == pytest.approx(53.32, abs=0.005)
    assert result["piston.ax"][3] == pytest.approx(-1.2517, abs=5e-5)
    assert result["piston.ax"][3] == pytest.approx(-1.2394, rel=0.011)


@pytest.mark.parametrize(
    ("name", "column", "printed", "exact"),
    [
        ("compressor_static", "motor.effort", -1.120, "-1.1184"),
        ("compressor_static", "B.force", 42.0, "41.974"),
        ("compressor_static", "guide.force", 12.70, "12.720"),
        ("four_bar_static", "motor.effort", -0.838, "-0.8520"),
        ("four_bar_dynamic", "motor.effort", -0.851, "-0.8524"),
        ("four_bar_dynamic", "A.force", 50.3, "50.58"),
        ("four_bar_dynamic", "B.force", 31.3, "31.30"),
        ("four_bar_dynamic", "C.force", 49.2, "49.16"),
    ],
)
def test_chapter_five(name, column, printed, exact):
    value = fk.analyze(case(name))[column][0]
    assert f"{value:.{len(exact.partition('.')[2])}f}" == exact
    assert value == pytest.approx(printed, rel=0.02)  # some were scaled from a drawing


def test_do_sanh_chains():
    omega, epsilon = 3.0, 2.0
    half_closed, closed = fk.analyze(case("chain_half_closed")), fk.analyze(case("chain_closed"))
    assert_close(half_closed["rod.alpha"], 0.2 * omega**2 / math.sqrt(0.96))
    assert_close(half_closed["piston.vx"], -0.4 * omega)
    for link, ratio in (("coupler", 8 / 3), ("rocker", 5 / 3)):
        assert_close(closed[f"{link}.omega"], ratio * omega)
        assert_close(closed[f"{link}.alpha"], ratio * epsilon - 20 * omega**2 / 9)


def test_builders_draw_the_reference_mechanisms():
    built = fk.slider_crank(crank=0.09, rod=0.18, masses=(0.9, 1.8, 0.4), friction=0.1, speed=3.14, positions=73)
    built = changed(built, loads=[fk.Resistance(name="work", joint="guide", magnitude=500)])
    compare(
        fk.analyze(built)["motor.effort"],
        json.loads((CASES / "slider_crank_friction.expected.json").read_text())["columns"]["motor.effort"],
    )
    four_bar = fk.four_bar(ground=0.07, crank=0.03, coupler=0.1, rocker=0.05, angle=math.radians(135))
    assert_close(four_bar.points["B"], case("four_bar_static").points["B"])
