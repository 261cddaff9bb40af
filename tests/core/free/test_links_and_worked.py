"""Internal forces, buckling, sections and the worked solution, of what is let go."""

import math
from dataclasses import replace

import numpy as np
import pytest
from letting_go import G, block, four_bar, kinds, pendulum, push
from mechanisms import changed
from struts import STEEL

import freecad_kinetics as fk

ROUND = fk.Section(shape="round", diameter=0.01)
EULER = math.pi**2 * STEEL.modulus * math.pi * 0.01**4 / 64 / 0.5**2
WEIGHT = 4 * G
ON_STOP, STUCK = {"limits": (0, 1)}, {"friction": 2.0, "radius": 0.3}


def of_steel(mechanism, name, section=ROUND):
    links = [replace(link, section=section, material=STEEL) if link.name == name else link for link in mechanism.links]
    return replace(mechanism, links=links)


@pytest.mark.parametrize(("joint", "mode"), [(ON_STOP, "free"), (ON_STOP, "rest"), (STUCK, "free")])
def test_a_lid_that_is_held_is_a_cantilever(joint, mode):
    lid = fk.internal_forces(fk.analyze(pendulum(joint=joint, mode=mode, positions=1)))["lid"]
    assert np.abs(lid.values("M", [0, 0.25, 0.5])[0]) == pytest.approx([WEIGHT / 4, WEIGHT / 16, 0], abs=1e-6)


def test_a_falling_lid_bends_most_a_third_of_the_way_along():
    lid = fk.internal_forces(fk.analyze(pendulum(positions=1)))["lid"]
    assert np.abs(lid.values("M", [0, 0.5 / 3, 0.5])[0]) == pytest.approx([0, WEIGHT * 0.5 / 27, 0], abs=1e-9)


def in_plane(result, link):
    return fk.internal_forces(result)[link]._buckling.factors(result.mechanism._linkage.scope.links[link]).in_plane


@pytest.mark.parametrize("ends", ["HT", "TH"])
def test_a_sprung_post_buckles_as_if_held_and_says_so(ends):
    loads = [
        fk.Force(name="load", link="lid", at="T", magnitude=100.0, angle=-math.pi / 2),
        fk.TorsionSpring(name="spring", links=("ground", "lid"), stiffness=1e6),
    ]
    post = of_steel(pendulum(math.pi / 2, mass=0, loads=loads, mode="rest"), "lid")
    result = fk.analyze(replace(post, links=[replace(post.links[0], points=tuple(ends))]))
    assert in_plane(result, "lid") == pytest.approx(EULER / 4 / 100, rel=1e-4)
    assert any("taken as held where it is" in text for text in fk.internal_forces(result).warnings)


def test_a_rod_between_a_stop_and_a_load_is_eulers():
    linkage = of_steel(four_bar(0.3j, 0.5 + 0.3j, 0.5, mode="rest"), "rod")
    joints = [replace(joint, limits=(0, 1)) if joint.name == "Q" else joint for joint in linkage.joints]
    load = fk.Force(name="load", link="crank", at="A", magnitude=100.0, angle=0.0)
    result = fk.analyze(replace(linkage, joints=joints, loads=[load], gravity=(0, 0)))
    assert in_plane(result, "rod") == pytest.approx(EULER / 100, rel=1e-4)


def test_the_smallest_section_of_a_falling_bar():
    material = fk.Material(density=7850, yield_strength=250e6)
    lid = of_steel(pendulum(positions=1), "lid")
    lid = replace(lid, links=[replace(lid.links[0], material=material)])
    # M = ρ·A·g·L²/27 and W = A·d/8.
    diameter = 8 * material.density * G * 0.5**2 / 27 / (material.yield_strength / 100)
    assert fk.smallest_section(lid, "lid", 100).diameter == pytest.approx(diameter, rel=1e-6)
    slamming = changed(lid, joints=[replace(lid.joints[0], limits=(-0.1, 1))], positions=3, duration=0.2)
    with pytest.raises(fk.InputError, match="cannot be sized for a blow"):
        fk.smallest_section(slamming, "lid", 100)


def solved(mechanism, row=0):
    worked = fk.worked_solution(fk.analyze(mechanism), row)
    system = worked.system
    assert system.matrix @ system.solution == pytest.approx(system.right, abs=1e-6)
    return dict(zip(system.unknowns, system.solution, strict=True)), worked.shares


def test_the_worked_solution_of_a_falling_lid_has_an_equation_over():
    assert solved(pendulum(positions=1)) == (pytest.approx({"H.fx": 0, "H.fy": WEIGHT / 4}), ())
    assert solved(pendulum(mode="rest")) == (pytest.approx({"H.fx": 0, "H.fy": WEIGHT}), ())
    assert solved(pendulum(joint=STUCK, positions=1)) == (pytest.approx({"H.fx": 0, "H.fy": WEIGHT}), ())


@pytest.mark.parametrize("joint", [ON_STOP, ON_STOP | {"friction": 0.1, "radius": 0.01}])
def test_a_stop_is_an_unknown_of_the_worked_solution(joint):
    unknowns, shares = solved(pendulum(joint=joint, positions=1))
    assert unknowns == pytest.approx({"H.fx": 0, "H.fy": WEIGHT, "H.stop": WEIGHT / 4})
    assert (shares[0].kind, shares[0].forces["H"]) == ("weight", pytest.approx((0, WEIGHT)))


def test_worked_solutions_of_a_block_and_of_a_loop():
    unknowns, _ = solved(block(0.5, joint={"limits": (0, 1), "friction": 0.2}, positions=1))
    assert (unknowns["ramp.normal"], unknowns["ramp.stop"]) == pytest.approx(
        2 * G * np.array([np.cos(0.5), np.sin(0.5)])
    )
    brake = fk.Resistance(name="brake", joint="ramp", magnitude=10.0)
    assert solved(block(loads=[push(4.0), brake], positions=1))[0]["ramp.normal"] == pytest.approx(2 * G)
    swinging = four_bar(0.1j, 0.3 + 0.3j, 0.4, friction=0.1, duration=0.2, positions=3, speeds={"O": 5})
    assert solved(swinging, 2)[0]["B.fx"] == pytest.approx(fk.analyze(swinging)["B.fx"][2])


def test_a_stay_on_its_stop_is_no_idle_cylinder():
    lid = pendulum(mode="rest")
    stay = fk.Cylinder(name="stay", links=("ground", "lid"), at=((0.5, 1), "T"), limits=(-1, 0))
    lid = replace(lid, joints=[*lid.joints, stay])
    assert solved(lid)[0] == pytest.approx({"H.fx": 0, "H.fy": WEIGHT / 2, "stay.stop": -WEIGHT / 2})
    result = fk.analyze(lid)
    assert kinds(result) == []
    assert abs(fk.internal_forces(result)["lid"].values("M", [0.25])[0, 0]) == pytest.approx(WEIGHT * 0.5 / 8)
