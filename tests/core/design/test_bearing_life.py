"""Rating lives and bushes, against closed forms and published examples."""

import math
import re

import numpy as np
import pytest
from command_line import answer, run
from mechanisms import EXAMPLES, ROOT, arm, changed, pin

import freecad_kinetics as fk
from freecad_kinetics.formats.requests import Request, path_dimension
from freecad_kinetics.presentation.blocks import cell_text
from freecad_kinetics.presentation.design_blocks import life_blocks

HOUR, RPM, LBF = 3600, math.tau / 60, 4.4482216152605


def shaft(load, driver, settings=None, **keys):
    force = fk.Force(name="f", link="arm", at="O", angle=0, magnitude=load)
    return arm(driver=driver, loads=[force], joints=[pin("O", "ground", "arm", **keys)], **settings or {})


def rated(*arguments, **keys):
    return fk.bearing_loads(fk.analyze(shaft(*arguments, **keys)))["O"]


def kinds(load):
    return [finding.kind for finding in load.findings]


def rocking(amplitude):
    return {"motion": fk.Formula(f"{amplitude}*sin(2*pi*time)")}, {"duration": 1.0, "positions": 3601}


def test_rating_for_a_roller_bearing_as_in_shigley_problem_11_3():
    load = rated(10279.0, {"speed": 480 * RPM}, life=50000 * HOUR, rollers=True)
    assert load.required_rating == pytest.approx(91.1e3, abs=50)
    assert (load.rating_life, load.bush_pressure, kinds(load)) == (None, None, ["assumed_bearing"])


def test_life_of_a_ball_bearing_as_in_mott_problem_14_1():
    load = rated(1675 * LBF, {"speed": -100 * RPM}, rating=2350 * LBF)
    assert load.rating_revolutions == pytest.approx(2.76e6, abs=5e3)
    assert load.rating_life == pytest.approx(load.rating_revolutions / 100 * 60)
    assert kinds(load) == ["near_rating", "assumed_bearing"] and load.required_rating is None


@pytest.mark.parametrize(("rollers", "exponent"), [(False, 3), (True, 10 / 3)])
def test_load_counts_by_the_angle_turned_and_not_by_time(rollers, exponent):
    """In proportion to a rocking pin's angle, the mean of its power is that of a ramp. A cycle is 4 radians."""
    load = rated(fk.Formula("900*sin(2*pi*time)"), *rocking(1), rating=5000.0, rollers=rollers)
    equivalent = 900 / (exponent + 1) ** (1 / exponent)
    revolutions = 1e6 * (5000 / equivalent) ** exponent
    assert (load.equivalent_load, load.rating_revolutions, load.rating_life) == pytest.approx(
        (equivalent, revolutions, revolutions * math.tau / 4), rel=1e-5
    )
    assert kinds(load) == ["assumed_bearing"]


def test_required_rating_gives_just_the_life_and_less_is_warned_of():
    duty = (fk.Formula("900 + 500*sin(2*pi*time)"), *rocking(1))
    needed = rated(*duty, life=20000 * HOUR).required_rating
    enough, short = (rated(*duty, life=20000 * HOUR, rating=share * needed) for share in (1, 0.9))
    assert enough.rating_life == pytest.approx(20000 * HOUR) and kinds(enough) == ["assumed_bearing"]
    assert "14580 h, short of the 20000 h" in short.warnings[0]


def test_bush_whose_load_peaks_where_it_stands_still():
    load = rated(fk.Formula("900*sin(2*pi*time)"), *rocking(0.1), radius=0.01, width=0.03)
    pressure, speed = 900 / (0.02 * 0.03), 0.1 * math.tau * 0.01
    assert (load.bush_pressure, load.sliding_speed, load.peak_pv, load.mean_pv) == pytest.approx(
        (pressure, speed, pressure * speed / 2, pressure * speed / math.pi), rel=1e-5
    )
    assert kinds(load) == ["assumed_bearing"] and load.equivalent_load is None


def test_warnings_where_the_method_does_not_hold():
    still = rated(100.0, {}, rating=5000.0, life=HOUR)
    assert math.isnan(still.rating_life) and math.isnan(still.required_rating) and "does not turn" in still.warnings[0]
    small = rated(100.0, *rocking(math.radians(10)), rating=5000.0)
    assert kinds(small)[0] == "small_swing" and "only 20°" in small.warnings[0] and "36 or more" in small.warnings[0]
    assert kinds(rated(100.0, {"speed": 1.0}, {"travel": 3.0}, rating=5000.0))[0] == "part_cycle"
    assert "one position" in rated(100.0, {"speed": 1.0}, {"positions": 1}, rating=5000.0).warnings[0]
    assert "half of the rating needed" in rated(100.0, {"speed": 1.0}, life=10 * HOUR).warnings[0]
    assert "static" in rated(100.0, {"speed": 1.0}, {"mode": "static"}, rating=5000.0).warnings[0]


def test_unloaded_bearing_lasts_for_ever_and_a_plain_pin_says_nothing():
    idle, plain = rated(0.0, {"speed": 1.0}, rating=5000.0, life=HOUR), rated(5.0, {"speed": 1.0})
    assert (idle.rating_life, idle.required_rating, kinds(idle)) == (math.inf, 0, ["assumed_bearing"])
    assert (plain.rating_life, plain.equivalent_load, plain.findings) == (None, None, ())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"width": 0.01}, "width but no radius"),
        ({"rating": -1.0}, "rating"),
        ({"life": math.nan}, "life"),
        ({"rollers": "no", "life": 1.0}, "rollers"),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(fk.InputError, match=message):
        rated(1.0, {"speed": 1.0}, **keys)


def test_figures_of_a_sweep_and_their_warnings():
    mechanism = shaft(1000.0, {"speed": math.tau}, rating=1e4)
    found = fk.sweep(mechanism, {"joints.O.rating": [1500, 1e4]}, ["O.rating_life"])
    assert found["O.rating_life"] == pytest.approx([1.5**3 * 1e6, 1e9])
    assert ["more than half" in design.message for design in found.designs] == [True, False]
    with pytest.raises(fk.InputError, match="needs a pin 'O' with a bush's radius and width"):
        fk.sweep(mechanism, {"joints.O.rating": [1e4]}, ["O.peak_pv"])


@pytest.mark.parametrize(
    ("vary", "least", "limit", "best"),
    [
        ("joints.O.rating=3kN:30kN", "O.rating_revolutions", "O.rating_life>=60000 h", 6000),
        ("joints.O.width=5mm:50mm", "O.sliding_speed", "O.peak_pv=0.2 MPa*m/s", 1000 * math.tau / 2 / 0.2e6),
    ],
)
def test_limits_take_their_units(vary, least, limit, best):
    mechanism = shaft(1000.0, {"speed": math.tau}, rating=1e4, radius=0.01, width=0.01)
    request = Request([vary], lambda name: path_dimension(mechanism, name), [], least, [limit])
    optimum = request.run(mechanism, lambda: fk.analyze(mechanism))
    assert list(optimum.best.values.values()) == pytest.approx([best], rel=1e-3)


def test_a_pin_that_does_not_turn_meets_no_limit_on_its_life():
    mechanism = shaft(1000.0, {}, rating=1e4)
    limits = {"O.rating_life": (HOUR, None)}
    assert fk.optimize(mechanism, {"joints.O.rating": (5e3, 2e4)}, "O.force.peak", limits).best is None


def test_released_sample_through_the_command_line(tmp_path):
    sample = ROOT / "tests" / "released" / "format_1_bearings.toml"
    fk.save(fk.load(sample), tmp_path / "again.toml")
    found = answer("bearings", tmp_path / "again.toml")["bearings"]
    assert found["O"]["rating_life"] == pytest.approx(10 ** (10 / 3) * 1e5) and found["O"]["peak_pv"] is None
    assert found["O"]["required_rating"] == pytest.approx(1000 * 180**0.3)
    assert found["P"]["peak_pv"] == pytest.approx(2e6 * 0.2 * math.pi)
    for verb in ("bearings", "analyze"):
        text = run(verb, sample).stdout
        assert "59845 h" in text and "1.2566 MPa·m/s" in text and "ISO 281" in text


def test_report_of_the_example_has_the_lives_and_what_they_assume(tmp_path):
    result = fk.analyze(changed(fk.load(EXAMPLES / "pump.toml"), positions=37))
    assert np.isfinite(fk.bearing_loads(result)["O"].rating_life)
    fk.write_report(result, tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text("utf-8")
    assert "Rolling bearings" in text and "Bushes" in text and "ISO 281" in text


@pytest.mark.parametrize(("load", "twice", "thrice"), [(1000.01, "2000.1", "3000.1"), (1000.0, "2000", "3000")])
def test_a_rating_that_is_advised_is_enough(load, twice, thrice):
    turning, life = {"speed": math.tau}, 27e6  # turns, which need three times the load
    texts = " ".join(finding.text for finding in rated(load, turning, rating=1500, life=life).findings)
    assert re.findall(r"a rating of ([\d.]+) N", texts) == [twice, thrice]
    assert kinds(rated(load, turning, rating=float(twice))) == ["assumed_bearing"]
    assert kinds(rated(load, turning, rating=float(thrice), life=life)) == ["assumed_bearing"]
    rolling, _ = life_blocks(fk.analyze(shaft(load, turning, life=life)))
    assert cell_text(rolling.rows[0][-1]) == f"{thrice} N"
