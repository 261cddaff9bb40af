"""What follows a varied point or length."""

import cmath
from dataclasses import replace

import pytest
from mechanisms import assert_close, case, changed

import freecad_kinetics as fk


def test_cylinder_turns_with_its_mount():
    boom = changed(case("boom"), positions=1, mode="static")
    result = fk.analyze(fk.vary(boom, {"points.K.x": 0.9}))
    (slider,) = (joint for joint in result.mechanism.joints if isinstance(joint, fk.Slider))
    eyes = [
        complex(*result.mechanism.points[joint.at])
        for joint in boom.joints
        if set(joint.links) & set(slider.links) and joint.name != slider.name
    ]
    assert cmath.rect(1, 2 * slider.angle) == pytest.approx(cmath.rect(1, 2 * cmath.phase(eyes[1] - eyes[0])))
    assert [finding.kind for finding in result.findings] == []


def test_torsion_spring_stays_relaxed_at_the_same_angle():
    spring = fk.TorsionSpring(name="coil", links=("ground", "rocker"), stiffness=10)
    sizes = {"ground": 0.4, "crank": 0.1, "rocker": 0.3, "positions": 1}
    short, long = (fk.four_bar(coupler=coupler, **sizes) for coupler in (0.35, 0.4))
    before, after = (cmath.phase(complex(*drawn.points["B"]) - 0.4) for drawn in (short, long))
    varied = fk.vary(replace(short, loads=[spring]), {"links.coupler.length": 0.4})
    assert_close(fk.analyze(varied)["coil.load"], 10 * (after - before))


def test_sweep_says_what_does_not_follow_a_length():
    pump = fk.slider_crank(crank=0.05, rod=0.2)
    (plain,) = fk.sweep(pump, {"links.rod.length": [0.25]}).designs
    crank, rod, piston = pump.links
    *pins, guide = pump.joints
    given = replace(
        pump, links=[crank, replace(rod, inertia=1), piston], joints=[*pins, replace(guide, limits=(-1, 0.01))]
    )
    (design,) = fk.sweep(given, {"links.rod.length": [0.25]}).designs
    assert not plain.message and "'rod' stays the same" in design.message and "of 'guide'" in design.message
