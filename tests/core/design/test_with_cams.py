"""Design answers for cams and Geneva drives."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cams import MASS, PRELOAD, STIFFNESS, edges, geneva, sliding
from mechanisms import pin

import freecad_kinetics as fk
from freecad_kinetics.core.design.driver_choice import choose_drivers

CIRCLE = fk.CamCircle(center=(0.01, 0))


def with_a_geared_table(built):
    mesh = fk.Gear(name="mesh", links=("table", "wheel"), at=((0.2, 0), "W"), teeth=(20, 40))
    axle = fk.Pin(name="axle", links=("ground", "table"), at=(0.2, 0))
    return replace(
        built, links=[*built.links, fk.Link(name="table", points=[(0.2, 0)])], joints=[axle, mesh, *built.joints]
    )


@pytest.mark.parametrize(
    ("built", "choices"),
    [
        (sliding(CIRCLE, 0.04, radius=0.01), ["O", "guide", "lobe"]),
        (sliding(CIRCLE, 0.04, face=0.0), ["O", "guide"]),
        (geneva(), ["O"]),
        (geneva(drawn=2.0), ["O"]),
        (with_a_geared_table(geneva()), ["O"]),
    ],
)
def test_each_driver_that_is_offered_works(built, choices):
    (suggestion,) = choose_drivers(replace(built, drivers=[]))
    assert list(suggestion.choices) == choices
    with pytest.raises(fk.InputError) as refused:
        fk.analyze(replace(built, drivers=[]))
    assert [joint.name for joint in built.joints if f"'{joint.name}'" in refused.value.finding.text] == choices
    for joint in choices:
        assert (fk.analyze(replace(built, drivers=[fk.Driver(name="motor", joint=joint)])).status == "ok").all()


def test_a_wedge_is_driven_and_not_its_follower_or_its_contact():
    wedge = fk.Mechanism(
        points={"P": (0.1, 0.02), "R": (0, 0)},
        links=[fk.Link(name="arm", points=["P", "R"]), fk.Link(name="wedge", points=[(0, -0.03)])],
        joints=[
            pin("P", "ground", "arm"),
            fk.Cam(name="ramp", links=("wedge", "arm"), at="R", profile=edges((0.05 + 0.01j, -0.05 - 0.01j))),
            fk.Slider(name="bed", links=("ground", "wedge"), at=(0, -0.03), angle=0),
        ],
    )
    assert [each.joint for each in choose_drivers(wedge)] == ["bed"]
    flap = fk.Pin(name="hinge", links=("arm", "flap"), at=(0.05, 0.05))
    both = replace(
        wedge, links=[*wedge.links, fk.Link(name="flap", points=[(0.05, 0.05)])], joints=[*wedge.joints, flap]
    )
    assert [each.joint for each in choose_drivers(both)] == ["bed", "hinge"]


def test_the_drive_of_an_eccentric():
    sizing = fk.size_drive(sliding(CIRCLE, 0.04, face=0.0), motor_inertia=1e-4)
    assert sizing.load_inertia == pytest.approx(MASS * 0.01**2)
    lift = np.linspace(-0.01, 0.01, 2001)
    energy = PRELOAD * lift + STIFFNESS * lift**2 / 2 + MASS * 20**2 * (0.01**2 - lift**2) / 2
    assert sizing.energy_swing == pytest.approx(np.ptp(energy), rel=1e-5)


def test_the_drive_of_a_geneva():
    sizing, reach = fk.size_drive(geneva(), motor_inertia=1e-4), math.sin(math.pi / 4)
    greatest = 0.01 * (reach / (1 - reach)) ** 2
    assert (sizing.load_inertia, sizing.energy_swing) == pytest.approx((greatest, greatest * 10**2 / 2), rel=1e-4)


def test_a_balancing_spring_leaves_the_follower_on_its_cam():
    built = replace(sliding(CIRCLE, 0.04, face=0.0), loads=[], gravity=(0, -10))
    found = fk.balance_gravity(built, ("ground", "follower"), ((0, -1), "R"))
    assert found.after["lobe.normal_force"] == pytest.approx(0.1 * MASS * 10, rel=1e-2)
    assert np.abs(found.after["motor.effort"]).max() == pytest.approx(0.1 * MASS * 10 * 0.01, rel=1e-3)
    assert [finding.kind for finding in found.after.findings] == ["kept_contact"]


@pytest.mark.parametrize("cam", [{"radius": 0.01, "friction": 0.1}, {"face": 0.0}])
def test_a_rounded_parallelogram_with_a_redundant_bar_follows_a_cam(cam):
    corners = {"A": 0.03 + 0.08j, "B": 0.06133 + 0.13174j, "C": 0.01004 + 0.11166j}
    points = {"O": 0j, "R": 0.05j, **corners, **{f"{at}0": corners[at] + 0.1 * np.exp(0.3j) for at in corners}}

    def analysed(bars, digits):
        built = fk.Mechanism(
            points={name: (round(at.real, digits), round(at.imag, digits)) for name, at in points.items()},
            links=[
                fk.Link(name="cam", points=["O"]),
                fk.Link(name="plate", points=["R", *bars], mass=2, center="A", inertia=0.01),
                *(fk.Link(name=f"bar {at}", points=[at, f"{at}0"]) for at in bars),
            ],
            joints=[
                pin("O", "ground", "cam"),
                fk.Cam(name="lobe", links=("cam", "plate"), at="R", profile=CIRCLE, **cam),
                *(pin(f"{at}0", "ground", f"bar {at}") for at in bars),
                *(pin(at, f"bar {at}", "plate") for at in bars),
            ],
            drivers=[fk.Driver(name="motor", joint="O", speed=5)],
            gravity=(0, -9.81),
            tolerance=10.0**-digits,
            settings=fk.Settings(positions=181),
        )
        return fk.analyze(built)

    exact, rounded = analysed("AB", 15), analysed("ABC", 4)
    assert rounded["plate.rotation"] == pytest.approx(0, abs=1e-12)
    # The bars' lengths and angles are known to a part in a thousand.
    assert rounded["lobe.force"] == pytest.approx(exact["lobe.force"], rel=1e-3)
