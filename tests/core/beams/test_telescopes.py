"""Barrel and ram as one column."""

import math
from math import pi, tan

import pytest
from struts import Drawing, E, doubts, factor, root

import freecad_kinetics as fk
from freecad_kinetics.core.beams.sizing import size_links

TUBE, ROD = fk.Section(shape="tube", diameter=0.05, wall=0.005), fk.Section(shape="round", diameter=0.02)
TUBE_EI, ROD_EI = E * pi / 64 * (0.05**4 - 0.04**4), E * pi / 64 * 0.02**4


def cylinder(seed, piston=0.5, at=0.5, order=1, speed=0.0, barrel=TUBE, **values):
    """The barrel runs from 0 to 0.5 m, and the ram from `piston` to 1 m, where 1 N presses on it."""
    drawing = Drawing(seed)
    drawing.link("barrel", 0, 0.5j, section=barrel, **values)
    drawing.link("ram", 1j * piston, 1j, section=ROD)
    drawing.pin("ground", "barrel", 0)
    drawing.slider(*("barrel", "ram")[::order], 1j * at, speed=speed * order)
    drawing.slot("ground", "ram", 1j)
    drawing.push("ram", 1j)
    return drawing


def stepped(barrel, ram, barrel_ei=TUBE_EI, ram_ei=ROD_EI):
    def equation(load):
        stiff, weak = math.sqrt(load / barrel_ei), math.sqrt(load / ram_ei)
        return stiff / tan(stiff * barrel) + weak / tan(weak * ram)

    return root(equation, 1, pi**2 * min(ram_ei / ram**2, barrel_ei / barrel**2))


@pytest.mark.parametrize(("seed", "at", "order"), [(1, 0.5, 1), (2, 0.5, -1), (3, 0, 1), (4, 1, 1), (5, 1.4, -1)])
def test_stepped_column_wherever_the_slider_is(seed, at, order):
    bars = cylinder(seed, at=at, order=order).bars()
    assert [factor(bars, "barrel"), factor(bars, "ram")] == pytest.approx([stepped(0.5, 0.5)] * 2, rel=1e-5)
    assert [bar.extremes("N")[0].value for bar in bars.values()] == pytest.approx([-1, -1])
    assert not bars.findings


@pytest.mark.parametrize(("seed", "order"), [(1, 1), (2, -1)])
def test_ram_grows_with_the_stroke(seed, order):
    found = cylinder(seed, order=order, speed=0.1).factor("ram", duration=3.0)
    assert found == pytest.approx(stepped(0.5, 0.8), rel=1e-5)


@pytest.mark.parametrize(("seed", "at"), [(1, 0.0), (2, 0.3), (3, 1.0)])
def test_ram_bends_inside_a_rigid_barrel(seed, at):
    # Between the piston and the mouth it is a pinned span of 0.3 m. The barrel turns about its foot by θ, so the mouth
    # has the moment P·0.5·θ, which turns the ram there by a further M·(1 − kl·cot(kl))/(P·l).
    def equation(k):
        return 1 + 0.5 * k / tan(0.5 * k) - 0.5 * (1 - 0.3 * k / tan(0.3 * k)) / 0.3

    bars = cylinder(seed, piston=0.2, at=at, barrel=None).bars()
    assert factor(bars, "ram") == pytest.approx(root(equation, 1, 2 * pi) ** 2 * ROD_EI, rel=1e-5)
    assert [doubt.about for doubt in doubts(bars)] == [("ram", "barrel")]


def test_giving_the_barrel_a_modulus_lifts_the_doubt():
    assert doubts(cylinder(1, material=None).bars())
    assert not doubts(cylinder(1).bars())


def test_barrel_and_ram_that_are_sized_together_hold_together():
    drawing = cylinder(1)
    drawing.push("ram", 1j, -29_999j)
    for name in ("barrel", "ram"):
        drawing.change(name, material=fk.Material(density=7850, modulus=E, yield_strength=1e9))
    with pytest.raises(fk.InputError, match="one column with 'ram'"):
        fk.smallest_section(drawing.mechanism(), "barrel", 2)
    drawing.change("ram", section=fk.Section(shape="round", diameter=0.05))
    sections, _ = size_links(drawing.mechanism(), ["barrel", "ram"], 2, ROD)
    barrel, ram = (E * pi / 64 * section.diameter**4 for section in sections.values())
    assert stepped(0.5, 0.5, barrel, ram) == pytest.approx(60_000, rel=1e-5)


def test_barrel_that_is_no_bar_clamps_at_the_sliders_point():
    drawing = cylinder(1, barrel=None)
    drawing.change("barrel", bars=())
    bars = drawing.bars()
    assert factor(bars, "ram") == pytest.approx(stepped(0.5, 0.5, barrel_ei=1e12), rel=1e-5)
    assert [doubt.about for doubt in doubts(bars)] == [("ram", "barrel", "joint1")]
