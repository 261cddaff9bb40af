"""Which case is the worst, for every figure of a sweep."""

import math
from dataclasses import replace

import pytest
from mechanisms import EXAMPLES, ROOT, arm, pin

import freecad_kinetics as fk
from freecad_kinetics.core.design.bearing_life import PIN_FIGURES

RATING, LIFE, RADIUS, WIDTH, HEAVY = 5000.0, 3.6e6, 0.01, 0.02, 1000.0
HOIST = ROOT / "tests" / "released" / "format_1_cases.toml"
OWN_MOMENT = 7850 * 0.02 * 0.05 * 0.8 * 9.81 * 0.4
# At two turns a second.
OF_THE_HEAVY_CASE = {
    "rating_revolutions": 1e6 * (RATING / HEAVY) ** 3,
    "rating_life": 1e6 * (RATING / HEAVY) ** 3 / 2,
    "required_rating": HEAVY * (2 * LIFE / 1e6) ** (1 / 3),
    "bush_pressure": HEAVY / (2 * RADIUS * WIDTH),
    "sliding_speed": 2 * math.tau * RADIUS,
    "peak_pv": HEAVY * math.tau / WIDTH,
    "mean_pv": HEAVY * math.tau / WIDTH,
}


@pytest.mark.parametrize("figure", PIN_FIGURES)
def test_a_pin_is_worst_off_where_it_is_loaded_most_and_turns_fastest(figure):
    keys = {"rating": RATING, "life": LIFE} if "rating" in figure else {"radius": RADIUS, "width": WIDTH}
    force = fk.Force(name="f", link="arm", at="O", angle=0, magnitude=100)
    shaft = arm(driver={"speed": math.tau}, loads=[force], joints=[pin("O", "ground", "arm", **keys)])
    values = {"loads.f.magnitude": HEAVY, f"drivers.{shaft.drivers[0].name}.speed": 2 * math.tau}
    cases = [fk.LoadCase(name="heavy", values=values), fk.LoadCase(name="empty", without=["f"])]
    worst = fk.analyze_cases(replace(shaft, cases=cases)).worst(f"O.{figure}")
    assert worst == (pytest.approx(OF_THE_HEAVY_CASE[figure]), "heavy", True)


def test_least_is_the_smallest_magnitude_and_zero_where_the_sign_changes():
    hoist = fk.load(HOIST)
    assert fk.analyze_cases(hoist).worst("motor.effort.least") == (0, "jammed", True)
    upwards = replace(hoist, gravity=(0, 9.81), cases=hoist.cases[:2])  # so the effort is negative
    least = OWN_MOMENT * math.cos(math.radians(80))
    assert fk.analyze_cases(upwards).worst("motor.effort.least") == (pytest.approx(least), "empty", True)


@pytest.mark.parametrize("statistic", ["peak", "least", "rms", "mean", "min", "max"])
def test_less_advantage_is_worse(statistic):
    hoist = replace(fk.load(HOIST), cases=[fk.LoadCase(name="long", values={"points.T.x": 1.0})])
    assert fk.analyze_cases(hoist).worst(f"T.path_advantage.{statistic}") == (pytest.approx(1.0), "long", True)


def test_least_advantage_is_finite_though_there_is_a_toggle():
    cases = fk.analyze_cases(fk.load(EXAMPLES / "slider_crank.toml"))
    slider = next(joint.name for joint in cases["as written"].mechanism.joints if isinstance(joint, fk.Slider))
    assert cases.worst(f"{slider}.advantage.least").value == cases.worst(f"{slider}.advantage.min").value < math.inf
    assert cases.worst(f"{slider}.ratio.least").value == 0
