"""Factors on buckling against closed forms, from Timoshenko and Gere's cases. Loads are 1 N unless said."""

import math
from dataclasses import replace
from math import pi, tan

import numpy as np
import pytest
from mechanisms import changed
from struts import DEEP, EI, EULER, ROUND, STEEL, WIDE, Drawing, E, doubts, factor, pinned, post, root

import freecad_kinetics as fk
from freecad_kinetics.core.beams.buckling.state import State

SEEDS = pytest.mark.parametrize("seed", [1, 2])
BOTH_WAYS = pytest.mark.parametrize("section", [WIDE, DEEP], ids=["in the plane", "out of it"])


def close(value, tolerance=1e-5):
    return pytest.approx(value, rel=tolerance)


@pytest.mark.parametrize("seed", [2, 3])
@BOTH_WAYS
def test_eulers_four_cases(seed, section):
    free = post(seed, section)
    free.push("post", 1j)
    assert free.factor("post") == close(EULER / 4)
    assert pinned(seed, section).factor("strut") == close(EULER)
    for top, expected in (("slot", root(lambda k: tan(k) - k, pi, 1.5 * pi) ** 2 * EI), ("slider", 4 * EULER)):
        clamped = Drawing(seed)
        clamped.link("strut", 0, 1j, section=section)
        clamped.slider("ground", "strut", 0, speed=0)
        getattr(clamped, top)("ground", "strut", 1j)
        clamped.push("strut", 1j)
        assert clamped.factor("strut") == close(expected)


@SEEDS
@BOTH_WAYS
def test_lugs_are_no_supports(seed, section):
    lugs = [(1j * x, 1j * x + 0.01) for x in (0.2, 0.21, 0.5)]
    bars = pinned(seed, section, bars=lugs).bars()
    strengths = [bar.strength() for bar in bars.values()]
    assert strengths.count(None) == 3
    assert [(one.buckling_factor, one.buckling_load) for one in strengths if one] == [close((EULER, EULER))] * 4
    assert not doubts(bars)


@SEEDS
@BOTH_WAYS
def test_overhang(seed, section):
    drawing = pinned(seed, section, guide=0.6j)
    k = root(lambda k: 1 / tan(0.6 * k) + 1 / tan(0.4 * k) - 1 / (0.6 * k), 1, pi)
    assert drawing.factor("strut") == close(k**2 * EI)


@SEEDS
@BOTH_WAYS
def test_guide_in_the_middle(seed, section):
    drawing = pinned(seed, section)
    drawing.slot("ground", "strut", 0.5j)
    assert drawing.factor("strut") == close(4 * EULER)


@SEEDS
def test_rod_holds_only_along_itself(seed):
    def braced(section, anchor):
        drawing = Drawing(seed)
        drawing.link("strut", 0, 1j, section=section)
        drawing.pin("ground", "strut", 0)
        drawing.slot("ground", "strut", 1j)
        drawing.link("rod", 0.5j, anchor)
        drawing.pin("rod", "strut", 0.5j)
        drawing.push("strut", 1j)
        return drawing

    for section, expected, doubted in ((WIDE, 4 * EULER, 0), (DEEP, EULER, 1)):
        drawing = braced(section, 1 + 0.5j)
        drawing.pin("ground", "rod", 1 + 0.5j)
        drawing.loads[0] = replace(drawing.loads[0], magnitude=500)
        bars = drawing.bars()
        assert (factor(bars, "strut"), len(doubts(bars))) == (close(expected / 500), doubted)
    # One that can swing with the strut holds nothing.
    drawing = braced(WIDE, 1 + 0.5j)
    drawing.link("swing", 1 + 0.5j, 1 + 2j)
    drawing.pin("rod", "swing", 1 + 0.5j)
    drawing.pin("ground", "swing", 1 + 2j)
    assert drawing.factor("strut") == close(EULER)


@SEEDS
@pytest.mark.parametrize("planes", [(1, 1e3), (1e3, 1)])
def test_stepped_column(seed, planes):
    slices = [
        (start, end, 1, 1e-3, 0, planes[0] * inertia, planes[1] * inertia, 0.01, 0.01)
        for start, end, inertia in ((0, 0.3, 9e-9), (0.3, 1, 1e-9))
    ]
    stiff, weak = (1 / math.sqrt(E * inertia) for inertia in (9e-9, 1e-9))
    k = root(lambda k: stiff / tan(0.3 * stiff * k) + weak / tan(0.7 * weak * k), 1, pi / (0.7 * weak))
    assert pinned(seed, fk.Profile(slices), mass=1.0).factor("strut") == close(k**2, 1e-4)


@SEEDS
@BOTH_WAYS
def test_post_under_its_own_weight(seed, section):
    assert post(seed, section, mass=1.0).factor("post", gravity=-1j) == close(7.8373 * EI)


@SEEDS
@BOTH_WAYS
def test_load_on_a_rigid_extension(seed, section):
    expected = root(lambda k: k * 0.5 * tan(k) - 1, 0, pi / 2) ** 2 * EI
    beyond = post(seed, section)
    beyond.push("post", 1.5j)
    assert beyond.factor("post") == close(expected)
    held = post(seed, section)
    held.link("top", 1j, 1.5j)
    held.pin("post", "top", 1j, speed=0)
    held.push("top", 1.5j)
    assert held.factor("post") == close(expected)


@SEEDS
def test_portal_frame_sways(seed):
    drawing = Drawing(seed)
    drawing.link("frame", 0, 1j, 1 + 1j, 1, section=WIDE)
    drawing.pin("ground", "frame", 1)
    drawing.pin("ground", "frame", 0)
    drawing.push("frame", 1j)
    drawing.push("frame", 1 + 1j)
    assert drawing.factor("frame") == close(root(lambda k: k * tan(k) - 6, 0, pi / 2) ** 2 * EI, 1e-4)


@SEEDS
@pytest.mark.parametrize("own", [1.0, 0.0])
def test_leaning_column(seed, own):
    drawing = post(seed, WIDE)
    drawing.link("tie", 1j, 1 + 1j)
    drawing.link("leaner", 1, 1 + 1j)
    drawing.pin("post", "tie", 1j)
    drawing.pin("tie", "leaner", 1 + 1j)
    drawing.pin("ground", "leaner", 1)
    drawing.push("leaner", 1 + 1j, -100j)
    drawing.push("post", 1j, -100j * own)
    expected = root(lambda k: tan(k) - 2 * k, 0.1, pi / 2) ** 2 if own else 3
    assert drawing.factor("post") == close(expected * EI / 100)


@BOTH_WAYS
def test_pushing_spring_leans_as_a_strut_does(section):
    drawing = post(section=section)
    drawing.loads.append(
        fk.Spring(name="gas", links=("ground", "post"), at=((0, 2), (0, 1)), stiffness=1e6, magnitude=-1)
    )
    assert drawing.factor("post") == close(root(lambda k: tan(k) - 2 * k, 0.1, pi / 2) ** 2 * EI)


@SEEDS
@BOTH_WAYS
def test_slender_neighbour_is_no_firm_clamp(seed, section):
    drawing = post(seed, section)
    drawing.link("top", 1j, 2j, section=section)
    drawing.pin("post", "top", 1j, speed=0)
    drawing.push("top", 2j, -10j)
    bars = drawing.bars()
    assert [factor(bars, "post"), factor(bars, "top")] == close([EULER / 160] * 2)
    assert not doubts(bars)
    drawing.change("post", section=None)
    drawing.push("top", 2j, -90j)
    bars = drawing.bars()
    assert factor(bars, "top") == close(EULER / 400)
    assert [doubt.about for doubt in doubts(bars)] == [("top", "post")]


def test_weak_link_does_not_lower_the_factor_of_another():
    drawing = pinned(section=ROUND)
    drawing.link("other", 1j, 3j, section=ROUND)
    drawing.pin("strut", "other", 1j)
    drawing.slot("ground", "other", 3j)
    drawing.push("other", 3j, -3j)
    bars = drawing.bars()
    assert [factor(bars, "strut"), factor(bars, "other")] == close([EULER / 4, EULER / 12])


def test_bar_in_tension_has_a_load_and_no_limit():
    strength = pinned(3, load=-1.0).bars()["strut"].strength()
    assert (strength.buckling_load, strength.buckling_factor) == (close(EULER), math.inf)
    strength = pinned(material=fk.Material(yield_strength=1e8)).bars()["strut"].strength()
    assert (strength.buckling_load, strength.buckling_factor) == (None, None)


def toggle(seed, section, load):
    """Two struts of 1 m, in line, with a rod of no section at their knee."""
    drawing, knee = Drawing(seed), 1j
    drawing.link("lower", 0, knee, section=section)
    drawing.link("upper", knee, 2j, section=section)
    drawing.link("rod", knee, 1 + 1j)
    drawing.pin("ground", "lower", 0)
    drawing.pin("lower", "upper", knee)
    drawing.pin("upper", "rod", knee)
    drawing.slot("ground", "upper", 2j)
    drawing.slot("ground", "rod", 1 + 1j, along=1, speed=0)
    drawing.push("upper", 2j, -1j * load)
    return drawing


@SEEDS
def test_knee_of_a_toggle_is_held_in_the_plane_only(seed):
    bars = toggle(seed, WIDE, 100).bars()
    assert factor(bars, "lower") == close(EULER / 100) and not doubts(bars)
    bars = toggle(seed, ROUND, 100).bars()
    assert [factor(bars, "lower"), factor(bars, "upper")] == close([EULER / 400] * 2)
    assert [set(doubt.about) for doubt in doubts(bars)] == [{"lower", "upper"}]
    assert not doubts(toggle(seed, ROUND, 1).bars())  # far from buckling either way


@SEEDS
def test_turning_guide_pulls_on_what_slides_in_it(seed):
    # A guided ram presses on a plate on top of the post. Its force tilts with the plate, through a fixed point.
    drawing = post(seed, WIDE)
    drawing.link("ram", 1j)
    drawing.slider("ground", "ram", 1j)
    drawing.slot("post", "ram", 1j, along=1)
    drawing.push("ram", 1j)
    # So M = P·(θ·(L − x) − w), and w(0) = w′(0) = 0 and w′(L) = θ give cos(kL) + kL·sin(kL) = 0.
    assert drawing.factor("post") == close(root(lambda k: math.cos(k) + k * math.sin(k), pi / 2, pi) ** 2 * EI)


@SEEDS
def test_deep_bar_in_bending_is_said_to_tip(seed):
    torsion = E / 2.6 * 0.08 * 0.004**3 * (1 / 3 - 0.21 * 0.05)
    drawing = post(seed, DEEP)
    drawing.push("post", 1j, 200)
    bars = drawing.bars()
    (doubt,) = doubts(bars)
    assert factor(bars, "post") == math.inf
    assert doubt.about == ("post",) and f"{4.013 * math.sqrt(EI * torsion) / 200:.3g}" in doubt.text
    drawing.change("post", section=replace(DEEP, width=0.02))
    assert not doubts(drawing.bars())


def test_strut_of_middling_length_is_given_johnsons_figure():
    area = ROUND.area
    bars = pinned(load=EULER / 2, material=replace(STEEL, yield_strength=EULER / area)).bars()
    (note,) = bars.findings
    assert (note.kind, note.about) == ("short_strut", ("strut",)) and "1.5 for" in note.text
    assert not pinned(load=EULER / 2, material=replace(STEEL, yield_strength=3 * EULER / area)).bars().findings


@pytest.mark.parametrize("seed", range(3))
def test_search_finds_the_worst_of_all_rows(seed):
    random = np.random.default_rng(seed)
    built = fk.four_bar(ground=0.4, crank=0.1, coupler=random.uniform(0.3, 0.4), rocker=0.3, angle=1.0, speed=1)
    sections = [fk.Section(shape="rectangle", width=w, height=h) for w, h in random.uniform(0.004, 0.008, (3, 2))]
    links = [replace(link, section=one, material=STEEL) for link, one in zip(built.links, sections, strict=True)]
    pulses = "-10 - 40*exp(-((time - {:.3f})/0.05)^2) - 38*exp(-((time - {:.3f})/0.05)^2)".format(
        *random.uniform(0, 6, 2)
    )
    load = fk.Torque(name="load", link="rocker", at="B", magnitude=fk.Formula(pulses))
    mechanism = changed(built, links=links, loads=[load], mode="static", positions=241)
    bars = fk.internal_forces(fk.analyze(mechanism))
    buckling = bars["crank"]._buckling
    every = buckling._usage(State(buckling.loaded, np.arange(241))).max(axis=(0, 1))
    assert [buckling.factors(link).least for link in (1, 2, 3)] == close(1 / every, 1e-3)


def test_smallest_section_of_a_post_with_a_short_arm():
    drawing = post(5, material=fk.Material(density=7850, modulus=E, yield_strength=1e10), bars=[(1j, 0.01 + 1j)])
    drawing.push("post", 1j, -600j)
    diameter = fk.smallest_section(drawing.mechanism(), "post", 2).diameter
    assert pi**2 * E * pi * diameter**4 / 64 / 4 == close(1200)


def test_lug_with_next_to_no_compression_has_its_own_margin():
    drawing = pinned(section=ROUND, bars=[(0.5j, 0.2 + 0.5j)])
    drawing.push("strut", 0.2 + 0.5j, -1e-6)
    factors = [bar.strength().buckling_factor for bar in drawing.bars().values()]
    assert factors[:2] == close([EULER] * 2) and factors[2] > 1e6


def test_mechanism_too_large_to_solve_whole_says_so():
    drawing = Drawing()
    for index in range(60):
        drawing.link(f"post{index}", index, index + 1j, section=ROUND)
        drawing.pin("ground", f"post{index}", index, speed=0)
        drawing.push(f"post{index}", index + 1j, -1j * (index + 1))
    bars = drawing.bars()
    assert factor(bars, "post9") == close(EULER / 40)
    assert len(doubts(bars)[0].about) == 60
