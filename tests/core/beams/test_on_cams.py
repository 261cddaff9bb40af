"""Bars that a cam loads, or that are the cam, against statics by hand."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from cams import edges, geneva
from mechanisms import pin
from scipy.optimize import brentq

import freecad_kinetics as fk

WIDTH, HEIGHT, MODULUS, LENGTH, LOAD = 0.02, 0.004, 210e9, 0.4, 100.0
BAR = {
    "section": fk.Section(shape="rectangle", width=WIDTH, height=HEIGHT),
    "material": fk.Material(modulus=MODULUS, yield_strength=300e6, density=7850),
}
RIGIDITY = MODULUS * WIDTH * HEIGHT**3 / 12
STATIC = fk.Settings(positions=37, mode="static")


def lever(height, **cam):
    """An arm from P along +x, over an eccentric, with a force across its far end."""
    return fk.Mechanism(
        points={"O": (0, 0), "E": (0.01, 0), "P": (-0.1, height), "R": (0.01, height), "T": (0.2, height)},
        links=[fk.Link(name="cam", points=["O"]), fk.Link(name="arm", points=["P", "T"], **BAR)],
        joints=[
            pin("O", "ground", "cam"),
            pin("P", "ground", "arm"),
            fk.Cam(name="lobe", links=("cam", "arm"), at="R", profile=fk.CamCircle(center="E"), **cam),
        ],
        drivers=[fk.Driver(name="motor", joint="O", speed=1)],
        loads=[fk.Force(name="F", link="arm", at="T", magnitude=LOAD, angle=-math.pi / 2, follows_link=True)],
        settings=STATIC,
    )


def hogging(x, support, length=0.3):
    """Of a bar on a pin and a support, with `LOAD` at its end."""
    support = np.reshape(support, (-1, 1))
    return -LOAD * np.where(x < support, (length - support) * x / support, length - x)


def test_a_roller_bends_and_stretches_a_rocker():
    result, x = fk.analyze(lever(0.04, radius=0.01)), np.array([0.05, 0.1, 0.2])
    bar, back = fk.internal_forces(result)["arm"], np.exp(-1j * result["arm.rotation"])
    assert bar.values("M", x) == pytest.approx(hogging(x, np.full(37, 0.11)))
    normal = 0.11 - (0.01 * np.exp(1j * result["O.position"]) - (-0.1 + 0.04j)) * back
    assert bar.values("N", [0.05])[:, 0] == pytest.approx(LOAD * 0.3 / 0.11 * normal.real / normal.imag, abs=1e-7)


@pytest.mark.parametrize("friction", [0.0, 0.2])
def test_a_contact_travels_along_a_flat_face(friction):
    result, x = fk.analyze(lever(0.03, face=0.0, friction=friction)), np.array([0.05, 0.095, 0.105, 0.2])
    touched = np.sqrt(np.abs(0.01 * np.exp(1j * result["O.position"]) - (-0.1 + 0.03j)) ** 2 - 0.03**2)
    bar = fk.internal_forces(result)["arm"]
    assert bar.values("M", x) == pytest.approx(hogging(x, touched))
    assert bar.values("N", [0.05])[:, 0] == pytest.approx(-friction * LOAD * 0.3 / touched, abs=1e-7)
    least, _ = bar.extremes("M")
    assert (least.value, least.x) == pytest.approx((-LOAD * (0.3 - touched.min()), touched.min()))


@pytest.mark.parametrize(("groove", "side"), [(True, 0.0), (False, -0.005)])
def test_a_bar_that_is_the_cam(groove, side):
    built = lever(0.04)
    points = {**built.points, "P": (-0.1, 0), "T": (0.2, 0)}
    track = edges((-0.05 + 1j * side, 0.15 + 1j * side))
    cam = fk.Cam(name="lobe", links=("arm", "cam"), at=(0.02, 2 * side), radius=0.005, profile=track, groove=groove)
    result, x = (
        fk.analyze(replace(built, points=points, joints=[*built.joints[:2], cam])),
        np.array([0.05, 0.09, 0.11, 0.2]),
    )
    center = complex(0.02, 2 * side) * np.exp(1j * result["O.position"]) + 0.1
    touched = np.sqrt(np.abs(center) ** 2 - (2 * side) ** 2)
    assert fk.internal_forces(result)["arm"].values("M", x) == pytest.approx(hogging(x, touched))


def test_the_smallest_section_under_a_flat_face():
    section = fk.smallest_section(lever(0.03, face=0.0), "arm", 2.0)
    moment = LOAD * (0.3 - math.sqrt((abs(0.1 - 0.03j) - 0.01) ** 2 - 0.03**2))
    assert 6 * moment / (section.width * section.height**2) == pytest.approx(150e6, rel=1e-3)


def strut(**cam):
    """It is clamped in a guide at its top, and pressed on the ground's cam at the origin."""
    return fk.Mechanism(
        points={"R": (0, 0), "T": (0, LENGTH)},
        links=[fk.Link(name="strut", points=["R", "T"], **BAR)],
        joints=[
            fk.Slider(name="guide", links=("ground", "strut"), at="T", angle=math.pi / 2),
            fk.Cam(name="lobe", links=("ground", "strut"), **{"at": "R"} | cam),
        ],
        loads=[fk.Force(name="F", link="strut", at="T", magnitude=LOAD, angle=-math.pi / 2)],
        settings=replace(STATIC, positions=1),
    )


def factors(mechanism, link):
    buckling = fk.internal_forces(fk.analyze(mechanism))[link]._buckling
    return buckling.factors(mechanism._linkage.scope.links[link])


@pytest.mark.parametrize("radius", [0.05, 0.5])
def test_a_strut_runs_off_a_round_cam(radius):
    """The force aims at a fixed pole beyond the free end: tan kL = kL·(1 + radius/L)."""
    root = brentq(lambda kl: math.tan(kl) - kl * (1 + radius / LENGTH), 1e-3, math.pi / 2 - 1e-9)
    built = strut(profile=fk.CamCircle(center=(0, -radius)), radius=0.01)
    assert factors(built, "strut").in_plane == pytest.approx(root**2 * RIGIDITY / LENGTH**2 / LOAD, rel=1e-3)


@pytest.mark.parametrize("drawn", [0.0, 0.02])
def test_a_strut_with_a_flat_foot_tilts_on_a_round_cam(drawn):
    """The force is square to the foot, and goes through the cam's centre: tan kL = −1/(k·(L + radius))."""
    built = strut(profile=fk.CamCircle(center=(0, -0.05)), face=0.0, at=(drawn, 0))
    root = brentq(lambda kl: math.tan(kl) + 1 / (kl * (1 + 0.05 / LENGTH)), 2.0, math.pi)
    assert factors(built, "strut").in_plane == pytest.approx(root**2 * RIGIDITY / LENGTH**2 / LOAD, rel=1e-3)


def test_a_cam_holds_nothing_out_of_the_plane_and_that_is_said():
    built = strut(profile=edges((-0.1 - 0.01j, 0.1 - 0.01j)), radius=0.01)
    narrow = replace(built.links[0], section=fk.Section(shape="rectangle", width=HEIGHT, height=WIDTH))
    built = replace(built, links=[narrow])
    assert factors(built, "strut").least == pytest.approx(math.pi**2 * RIGIDITY / (2 * LENGTH) ** 2 / LOAD, rel=1e-3)
    assert any(
        "slide freely out of the plane at 'lobe'" in text for text in fk.internal_forces(fk.analyze(built)).warnings
    )


def test_a_carriage_that_only_grooves_hold_is_a_plain_strut():
    tracks = {"R": edges((-0.1, 0.1)), "T": edges((0.3j, 0.5j))}
    built = replace(
        strut(profile=tracks["R"]),
        joints=[fk.Cam(name=at, links=("ground", "strut"), at=at, profile=tracks[at], groove=True) for at in "RT"],
        drivers=[fk.Driver(name="brake", joint="R")],
    )
    euler = math.pi**2 * RIGIDITY / LENGTH**2 / LOAD
    assert factors(built, "strut") == pytest.approx((euler, 25 * euler, 25 * euler), rel=1e-3)


def test_a_genevas_crank_is_loaded_as_by_a_slot():
    built = geneva(drawn=-0.6, loads=[fk.Torque(name="T", link="wheel", magnitude=5.0)])
    built = replace(built, links=[replace(built.links[0], **BAR), built.links[1]], settings=replace(STATIC, travel=1.2))
    angle = cmath.phase(complex(*built.points["P"]) - 0.1)
    slot = fk.Slot(name="index", links=("wheel", "crank"), at="P", angle=angle)
    own, same = (
        fk.internal_forces(fk.analyze(each))["crank"]
        for each in (built, replace(built, joints=[*built.joints[:2], slot]))
    )
    for quantity in "NQM":
        assert own.values(quantity, [0.01, 0.05]) == pytest.approx(same.values(quantity, [0.01, 0.05]), abs=1e-7)
    assert own._buckling.factors(1).in_plane == pytest.approx(same._buckling.factors(1).in_plane)
