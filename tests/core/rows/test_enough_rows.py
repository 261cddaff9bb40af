"""Peaks and RMS values are within 0.5% of the true ones, or a warning gives positions with which they are."""

import math
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest
from mechanisms import GRAVITY, ROOT, arm, bar, case, changed, pin

import freecad_kinetics as fk
from freecad_kinetics.core.results.peaks import figure, figures

TYPED = ROOT / "tests" / "answers" / "typed"
# The greatest acceleration of each shape, for a unit travel in a unit time.
PEAKS = {"cycloidal": math.tau, "harmonic": math.pi**2 / 2, "polynomial": 10 / math.sqrt(3), "trapezoidal": 4.5}


def kinds(result):
    return [finding.kind for finding in result.findings]


def effort(result):
    summary = figure(result, "motor", "effort")
    return abs(summary.peak), summary.rms


def twisted(magnitude, **values):
    return arm(loads=[fk.Torque(name="twist", link="arm", magnitude=magnitude)], **values)


def worst_error(result, reference):
    shown = {(summary.owner, summary.quantity): summary for summary in figures(result)}
    true = [summary for summary in figures(reference) if abs(summary.peak) > 1e-6]
    return max(
        max(1 - abs(shown[key].peak / summary.peak), abs(1 - shown[key].rms / summary.rms))
        for summary in true
        if (key := (summary.owner, summary.quantity))
    )


def test_short_move_before_a_long_dwell():
    result = fk.analyze(fk.load(TYPED / "index_long_dwell.toml"))
    peak = math.tau * 2 * (math.pi / 2) / 0.15**2
    summary = figure(result, "servo", "effort")
    assert (abs(summary.peak), summary.rms) == pytest.approx((peak, peak * math.sqrt(0.15 / 2 / 120.15)), rel=0.005)
    assert result.findings == () and np.ptp(np.diff(result["time"])) < 1e-12


@pytest.mark.parametrize("seed", range(8))
def test_move_anywhere_among_dwells(seed):
    random = np.random.default_rng(seed)
    shape, travel, time = list(PEAKS)[seed % 4], random.uniform(0.1, 3), random.uniform(0.05, 0.3)
    before, after = (fk.Move(shape="dwell", duration=random.uniform(1, 20)) for _ in range(2))
    there, back = (fk.Move(shape=shape, travel=sign * travel, duration=time) for sign in (1, -1))
    mechanism = arm(mass=3, driver={"motion": fk.Moves([before, there, back, after])})
    assert effort(fk.analyze(mechanism))[0] == pytest.approx(PEAKS[shape] * travel / time**2, rel=0.005)
    assert kinds(fk.analyze(changed(mechanism, positions=101))) == ["missed_peak"]


def test_rows_that_fall_on_the_same_angle_of_every_turn():
    mechanism = arm(mass=2, angle=math.pi / 2, gravity=GRAVITY, travel=360 * math.tau)
    assert effort(fk.analyze(mechanism)) == pytest.approx((9.81, 9.81 / math.sqrt(2)), rel=0.005)
    (warning,) = fk.analyze(changed(mechanism, positions=361)).warnings
    assert "where finer steps find" in warning


@pytest.mark.parametrize("seed", range(6))
def test_narrow_pulse_of_a_load(seed):
    random = np.random.default_rng(seed)
    at, width = random.uniform(0.1, 6), 10 ** random.uniform(-3.2, -2)
    pulses = [
        (fk.Table((0, at, at, at + width, at + width, math.tau), (0, 0, 50, 50, 0, 0), of="O", repeat=True), width),
        (fk.Formula(f"50*exp(-((time - {at})/{width})^2)"), width * math.sqrt(math.pi / 2)),
        (fk.Formula(f"piecewise(position, 0, {at}, 50, {at + width}, 0)", of="O"), width),
    ]
    for pulse, squared_width in pulses:
        result = fk.analyze(twisted(pulse, travel=math.tau))
        assert effort(result) == pytest.approx((50, 50 * math.sqrt(squared_width / math.tau)), rel=0.005)
        assert result.findings == ()


def test_ripple_that_361_rows_would_never_see():
    assert effort(fk.analyze(twisted(fk.Formula("sin(360*position)", of="O")))) == pytest.approx(
        (1, math.sqrt(0.5)), rel=0.005
    )


def test_pulse_too_narrow_for_any_rows_is_given_in_the_warning():
    (warning,) = fk.analyze(twisted(fk.Formula("50*exp(-((time - 2.5)/1e-7)^2)"), travel=math.tau)).warnings
    true = re.search(r"finer steps find (\S+) N·m at 2.5 s", warning)[1]
    assert float(true) == pytest.approx(50, rel=0.001) and "shorter stretch" in warning


@pytest.mark.parametrize("seed", range(10))
def test_random_linkage_is_converged_or_warned_of_with_a_remedy_that_works(seed):
    random = np.random.default_rng(seed)
    common = {"angle": random.uniform(1, 1.4), "masses": (1, 2, 2), "speed": random.uniform(5, 50)}
    if seed % 2:
        mechanism = fk.slider_crank(crank=0.05, rod=random.uniform(0.0505, 0.07), friction=0.05, **common)
    else:
        mechanism = fk.four_bar(
            ground=0.4, crank=0.2, coupler=0.35, rocker=0.25 + 10 ** random.uniform(-3.3, -1), **common
        )
    mechanism = replace(mechanism, gravity=GRAVITY)
    reference = fk.analyze(changed(mechanism, positions=60_001))
    automatic = fk.analyze(mechanism)
    assert automatic.findings == () and worst_error(automatic, reference) < 0.005
    for positions in (13, 361):
        result = fk.analyze(changed(mechanism, positions=positions))
        for finding in result.findings:
            assert finding.kind == "missed_peak" and worst_error(result, reference) > 0.003
            result = fk.analyze(changed(mechanism, positions=finding.remedies[0].value))
        assert result.findings == () and worst_error(result, reference) < 0.005


@pytest.mark.parametrize("name", ["quick_return", "six_bar", "triad"])
def test_plain_turn_has_361_rows(name):
    assert len(fk.analyze(replace(case(name), settings=fk.Settings())).status) == 361


def test_forces_with_no_limit_at_a_change_point_are_not_chased():
    mechanism = fk.four_bar(ground=0.4, crank=0.1, coupler=0.4, rocker=0.1, angle=1.0, masses=(1, 1, 1))
    result = fk.analyze(replace(mechanism, gravity=GRAVITY))
    assert len(result.status) == 361 and kinds(result) == ["change_point"]


def test_friction_that_locks_between_rows_is_named():
    mechanism = changed(case("hard/self_locking"), positions=3)
    (finding,) = fk.analyze(mechanism).findings
    assert "Friction in 'guide' locks" in finding.text
    assert "locked" in fk.analyze(changed(mechanism, positions=finding.remedies[0].value)).status


def test_sweep_passes_the_doubt_on():
    (design,) = fk.sweep(case("jansen_leg"), {"drivers.motor.speed": [6.0]}).designs
    assert design.status == "ok" and "On 13 positions" in design.message


def test_chosen_361_stays_apart_from_automatic_in_files_and_other_processes(tmp_path):
    automatic = fk.load(TYPED / "index_long_dwell.toml")
    assert automatic.settings.positions == 361
    for mechanism, is_chosen in ((automatic, False), (changed(automatic, positions=361), True)):
        fk.save(pickle.loads(pickle.dumps(mechanism)), tmp_path / "saved.toml")
        assert (len(fk.analyze(fk.load(tmp_path / "saved.toml")).status) == 361) == is_chosen


def test_load_with_a_pole_between_the_rows_has_no_peak():
    (warning,) = fk.analyze(twisted(fk.Formula("1/ln(time/2.0123)"), travel=math.tau)).warnings
    assert "grows without bound near 2.0123 s" in warning


def test_table_that_covers_only_the_rows_still_gives_them():
    load = fk.Force(name="gas", link="piston", at="B", angle=0, magnitude=fk.Table((-0.17, 0), (5, 0), of="guide"))
    pump = replace(fk.slider_crank(crank=0.09, rod=0.3, positions=4), loads=[load])
    assert "could not be checked" in fk.analyze(pump).warnings[0]
    rounded = replace(load, magnitude=fk.Table((-0.17999, 0), (5, 0), of="guide"))
    assert fk.analyze(changed(pump, loads=[rounded], positions=361)).findings == ()


def test_three_cranks_that_lie_flat_between_rows_have_no_peak():
    mechanism = fk.Mechanism(
        links=[bar("rod", [(0.05, 0.08), (0.45, 0.08)], 2), *(bar(f"crank{x}", [(x, 0)]) for x in (0, 0.2, 0.4))],
        joints=[
            *(pin(f"main{x}", "ground", f"crank{x}", (x, 0)) for x in (0, 0.2, 0.4)),
            *(pin(f"end{x}", f"crank{x}", "rod", (x + 0.05, 0.08)) for x in (0, 0.2, 0.4)),
        ],
        drivers=[fk.Driver(name="motor", joint="main0", speed=3)],
        gravity=GRAVITY,
    )
    assert "grows without bound" in fk.analyze(mechanism).warnings[-1]
