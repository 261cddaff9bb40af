"""Factors on buckling of real solids and sketches, against closed forms."""

import math
from dataclasses import replace

import Part
import pytest
from documents import ALONG_X, ROD, Rig, V, frame, pendulum, sketch_analysis, sketch_slider_crank, slider_crank
from struts import E, factor, root

import freecad_kinetics as fk
from freecad_kinetics import cad

RAM_EI = E * math.pi / 64 * 0.01**4


def cylinder(at, order):
    """A barrel from 0 to 500 mm, far stiffer than its ram from 200 to 1000 mm, which pushes a guided block."""
    rig = Rig()
    tube = Part.makeCylinder(40, 500, V(), ALONG_X).cut(Part.makeCylinder(10, 490, V(10, 0, 0), ALONG_X))
    barrel, ram = rig.part("barrel", tube), rig.part("ram", Part.makeCylinder(5, 800, V(200, 0, 0), ALONG_X))
    block = rig.part("block", Part.makeBox(20, 20, 20, V(990, -10, -10)))
    rig.pin("K", rig.base, barrel, 0j)
    rig.pin("R", ram, block, 1000 + 0j)
    rig.joint_at("Slider", "stroke", *(barrel, ram)[::order], frame(at + 0j, ALONG_X))
    rig.joint_at("Slider", "guide", rig.base, block, frame(1000 + 0j, ALONG_X))
    return rig.analysis("stroke", "1 mm/s", gravity="none", positions=1, internal_forces=True, modulus=E)


def pressed(analysis, link):
    mechanism = cad.mechanism(analysis)
    (block,) = (other for other in mechanism.links if other.name == link)
    push = fk.Force(name="push", link=link, at=block.center, magnitude=100, angle=math.pi)
    return fk.internal_forces(fk.analyze(replace(mechanism, loads=[push])))


@pytest.mark.parametrize(("at", "order"), [(0, 1), (200, 1), (500, -1), (1000, 1), (1000, -1), (-300, 1)])
def test_cylinder_is_one_column_wherever_its_slider_is(at, order):
    def equation(k):  # as in the core's test of a ram inside a rigid barrel
        return 1 + 0.5 * k / math.tan(0.5 * k) - 0.5 * (1 - 0.3 * k / math.tan(0.3 * k)) / 0.3

    bars = pressed(cylinder(at, order), "block")
    expected = root(equation, 1, 2 * math.pi) ** 2 * RAM_EI / 100
    assert [factor(bars, "barrel"), factor(bars, "ram")] == pytest.approx([expected] * 2, rel=0.01)
    assert bars["ram"].strength().stress.value == pytest.approx(-100 / (math.pi * 25e-6), rel=0.01)


def test_rod_is_a_pinned_strut_in_an_assembly_and_in_a_sketch():
    drawn, _ = sketch_slider_crank()
    settings = {"gravity": "none", "mode": "static", "internal_forces": True, "modulus": E}
    sketched = sketch_analysis(drawn, "O", section="rectangle", width=0.005, height=0.01, **settings)
    for analysis in (slider_crank().analysis(**settings), sketched):
        mechanism = cad.mechanism(analysis)
        (rod,) = (link for link in mechanism.links if link.name == "rod")
        wrist = max(rod.points, key=lambda point: mechanism.points.get(point, point)[0])
        push = fk.Force(name="push", link="rod", at=wrist, magnitude=100, angle=math.pi)
        strength = fk.internal_forces(fk.analyze(replace(mechanism, loads=[push])))["rod"].strength()
        assert strength.buckling_load == pytest.approx(math.pi**2 * E * 0.01 * 0.005**3 / 12 / (ROD / 1e3) ** 2, 1e-3)


def test_safety_factor_needs_no_internal_forces_turned_on():
    rig = pendulum()
    analysis = rig.analysis(speed="0 rpm", positions=1)
    steel = {"density": 7850, "yield_strength": "235 MPa"}
    cad.add_link_properties(analysis, rig.arm, section="round", diameter="8 mm", safety_factor=2, **steel)
    cad.add_force(analysis, rig.arm, "100 N", angle="-90 deg")
    cad.run(analysis)
    # A cantilever with its load at 50 mm; its own weight adds under 0.2%.
    assert analysis.Summary.arm_least_diameter.Value == pytest.approx(
        (32 * 5000 * 2 / (math.pi * 235)) ** (1 / 3), rel=0.002
    )
