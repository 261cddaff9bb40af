"""A follower that leaves its cam. On an eccentric, a flat face is pressed by F + (k − m·ω²)·e·sin θ."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from cams import MASS, PRELOAD, STIFFNESS, findings, lift, sliding, swinging
from mechanisms import GRAVITY, changed

import freecad_kinetics as fk

E = 0.01
CRITICAL = math.sqrt((PRELOAD / E + STIFFNESS) / MASS)


def eccentric(speed, **values):
    return sliding(fk.CamCircle(center=(E, 0)), 0.04, speed=speed, face=0.0, **values)


def number(pattern, finding):
    return float(re.search(pattern.replace("#", r"([\d.]+)"), finding.text)[1])


def test_rows_that_would_pull_have_motion_but_no_forces():
    result = fk.analyze(eccentric(210))
    force = PRELOAD + (STIFFNESS - MASS * 210**2) * E * np.sin(result["O.position"])
    assert ((result.status == "separated") == (force < 0)).all()
    assert (np.isnan(result["motor.effort"]) == (force < 0)).all() and np.isfinite(result["guide.acceleration"]).all()
    (finding,) = findings(result, "separated")
    assert number("passes # rad/s", finding) == pytest.approx(CRITICAL, rel=5e-4)
    assert number("push with # N", finding) == pytest.approx(-force.min(), rel=5e-3)
    assert not findings(fk.analyze(eccentric(finding.remedies[0].value)), "separated")


def test_it_is_found_between_the_rows():
    result = fk.analyze(eccentric(1.0001 * CRITICAL, positions=4))
    assert set(result.status) == {"ok"} and "between two rows" in findings(result, "separated")[0].text
    assert not findings(fk.analyze(eccentric(0.9999 * CRITICAL, positions=4)), "separated")


def test_a_groove_pulls():
    assert set(fk.analyze(eccentric(210, groove=True)).status) == {"ok"}


@pytest.mark.parametrize(
    "mechanism",
    [
        sliding(lift("harmonic"), 0.05, speed=200, radius=0.01, friction=0.1, guide={"friction": 0.15, "length": 0.04}),
        swinging(lift(travel=-0.2, lifts="P"), 0.06j, 0.12 + 0.06j, speed=250, radius=0.01),
    ],
)
def test_the_preload_is_enough_and_no_more(mechanism):
    (finding,) = findings(fk.analyze(mechanism), "separated")
    (spring,) = mechanism.loads
    for share, leaves in ((1.0, False), (0.98, True)):
        more = share * math.copysign(number("with # N(?:·m)? more", finding), spring.magnitude)
        stronger = replace(mechanism, loads=[replace(spring, magnitude=spring.magnitude + more)])
        assert bool(findings(fk.analyze(stronger), "separated")) == leaves


def test_under_its_own_weight_it_leaves_where_the_cam_falls_faster_than_g():
    (finding,) = findings(fk.analyze(replace(eccentric(60), loads=(), gravity=GRAVITY)), "separated")
    assert number("passes # rad/s", finding) == pytest.approx(math.sqrt(9.81 / E), rel=5e-4)
    assert number("on with # N", finding) == pytest.approx(MASS * (E * 60**2 - 9.81), rel=0.01)


def test_a_load_that_pulls_it_off_is_no_matter_of_speed():
    (finding,) = findings(fk.analyze(eccentric(1, preload=-100)), "separated")
    assert "however slowly" in finding.text and "sign of its load" in finding.text and not finding.remedies


def test_a_follower_with_no_load_at_all_stays():
    result = fk.analyze(changed(sliding(lift(), 0.05, radius=0.01), loads=(), mode="static"))
    assert set(result.status) == {"ok"} and not findings(result, "separated")


def test_sweeps_cases_and_sizing_know_of_it():
    swept = fk.sweep(eccentric(100), {"drivers.motor.speed": [190, 195]}, ["lobe.force.min"])
    assert [design.status for design in swept.designs] == ["ok", "separated"]
    assert swept["lobe.force.min"][0] == pytest.approx(PRELOAD + (STIFFNESS - MASS * 190**2) * E)
    cases = fk.analyze_cases(
        replace(eccentric(100), cases=[fk.LoadCase(name="fast", values={"drivers.motor.speed": 210})])
    )
    assert cases.status["fast"] == "separated" and not cases.worst("lobe.force.peak").complete
    with pytest.raises(fk.InputError, match="follower leaves"):
        fk.size_drive(eccentric(210))


def test_where_the_follower_drives_it_is_the_cam_that_has_to_be_pressed():
    plain = changed(eccentric(1), drivers=[fk.Driver(name="ram", joint="guide", speed=0.01)], travel=0.005)
    turning = fk.Torque(name="turning", link="cam", magnitude=-0.1)
    (finding,) = findings(fk.analyze(replace(plain, loads=[turning])), "separated")
    assert "follower drives the cam" in finding.text and "press 'cam'" in finding.text
