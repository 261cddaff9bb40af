"""What a smallest section or a figure of strength leaves out is said, or is not left out."""

import math
from dataclasses import replace

import pytest
from mechanisms import GRAVITY, ROOT, arm

import freecad_kinetics as fk
from freecad_kinetics.core.beams.sizing import size_links

STEEL = fk.Material(density=7850, modulus=200e9, yield_strength=250e6)
FLAT = fk.Section(shape="rectangle", width=0.01, height=0.03)


def kinds(mechanism, link):
    return {finding.kind for finding in size_links(mechanism, [link], 2).findings}


def test_strut_with_no_modulus_is_not_passed_as_safe():
    strut = fk.load(ROOT / "tests" / "answers" / "typed" / "buckle_lug.toml")
    crank, rod = strut.links
    unknown = replace(strut, links=[crank, replace(rod, material=replace(STEEL, modulus=None))])
    assert "no_modulus" in kinds(unknown, "rod") - kinds(strut, "rod")


@pytest.mark.parametrize(("mass", "is_payload"), [(50, True), (2.4, False)])
def test_payload_in_the_links_mass_is_not_dropped_in_silence(mass, is_payload):
    boom = arm(mass=mass, link={"section": FLAT, "material": STEEL}, gravity=GRAVITY)
    assert ("mass_replaced" in kinds(boom, "arm")) == is_payload


def test_stress_of_a_frame_takes_in_its_stubby_bar():
    bars = (("O", (0.05, 0)), ((0.05, 0), (0.05, 0.5)))
    link = fk.Link(name="arm", points=("O",), bars=bars, mass=0, section=FLAT, material=STEEL)
    load = fk.Force(name="push", link="arm", at=(0.05, 0.5), angle=1.5707963267948966, magnitude=3000)
    mechanism = replace(arm(loads=[load], positions=1), links=[link])
    (design,) = fk.sweep(mechanism, {"loads.push.magnitude": [3000.0]}, ["arm.stress"]).designs
    assert design.figures["arm.stress"] == pytest.approx(3000 * 0.05 / (0.01 * 0.03**2 / 6))


def test_thin_plate_that_is_too_stubby_for_stresses_is_still_checked_for_buckling():
    plate = fk.Link(
        name="plate", points=((0, 0), (0.1, 0)), section=replace(FLAT, width=0.001, height=0.04), material=STEEL
    )
    strut = fk.Mechanism(
        links=[plate],
        joints=[
            fk.Pin(name="foot", links=("ground", "plate"), at=(0, 0)),
            fk.Slot(name="head", links=("ground", "plate"), at=(0.1, 0), angle=0),
        ],
        loads=[fk.Force(name="push", link="plate", at=(0.1, 0), angle=0, magnitude=-2000)],
    )
    euler = math.pi**2 * 200e9 * 0.04 * 0.001**3 / 12 / 0.1**2
    assert any(f"{euler / 2000:.3g} for 'plate'" in text for text in fk.internal_forces(fk.analyze(strut)).warnings)


@pytest.mark.parametrize(("newtons", "said"), [(100, []), (200, ["yield"])])
def test_factor_below_one_is_warned_of(newtons, said):
    """A cantilever of 0.1 m, 10 by 6 mm, which yields under 141 N."""
    section, steel = fk.Section(shape="rectangle", width=0.01, height=0.006), fk.Material(yield_strength=235e6)
    mechanism = fk.Mechanism(
        links=[fk.Link(name="arm", points=((0, 0), (0.1, 0)), mass=0, section=section, material=steel)],
        joints=[fk.Pin(name="O", links=("ground", "arm"), at=(0, 0))],
        drivers=[fk.Driver(name="hold", joint="O")],
        loads=[fk.Force(name="push", link="arm", at=(0.1, 0), magnitude=newtons, angle=math.pi / 2)],
    )
    texts = [found.text for found in fk.internal_forces(fk.analyze(mechanism)).findings if found.kind == "overloaded"]
    assert texts == [
        f"A bar would {verb}, as its factor is below 1: 0.705 for 'arm'. Give it a larger section." for verb in said
    ]
