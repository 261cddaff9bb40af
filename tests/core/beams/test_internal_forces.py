"""Internal forces and stresses against closed forms."""

import math

import numpy as np
import pytest
from mechanisms import GRAVITY, arm, assert_close, bar, case, changed, pin

import freecad_kinetics as fk

STEEL = fk.Material(density=7850, modulus=210e9, yield_strength=235e6)
FLAT = fk.Section(shape="rectangle", width=0.005, height=0.02)


def bars(mechanism):
    return fk.internal_forces(fk.analyze(mechanism))


def test_accelerating_bar_has_a_triangular_load():
    beam = bars(arm(length=2, mass=6, driver={"speed": 5.0, "acceleration": 4.0}, positions=1))["arm"]
    x = np.linspace(0, 2, 9)
    expected = {"qx": 75 * x, "qy": -12 * x, "N": 37.5 * (4 - x**2), "Q": 6 * (4 - x**2), "M": -32 + 24 * x - 2 * x**3}
    for quantity, values in expected.items():
        assert_close(beam.values(quantity, x)[0], values)


def test_extremes_are_true_ones_between_sections():
    # A coupler loaded by its own inertia alone, triangularly: the greatest moment is at 1/√3 from the still end.
    engine = fk.slider_crank(crank=1, rod=1000, angle=math.pi / 2, masses=(0, 1, 0), speed=1, positions=1)
    greatest = max(bars(engine)["rod"].extremes("M"), key=lambda extreme: abs(extreme.value))
    assert greatest.x / 1000 == pytest.approx(1 - 3**-0.5, abs=1e-5)
    assert abs(greatest.value) == pytest.approx(1000 / (9 * 3**0.5), rel=1e-5)


@pytest.mark.parametrize("name", ["six_bar", "quick_return", "jansen_leg"])
def test_extremes_bound_a_fine_sampling(name):
    for beam in bars(case(name)).values():
        for quantity in ("N", "Q", "M", "qx", "qy"):
            sampled, (least, greatest) = (
                beam.values(quantity, np.linspace(0, beam.length, 4001)),
                beam.extremes(quantity),
            )
            assert least.value - 1e-9 <= sampled.min() and sampled.max() <= greatest.value + 1e-9
            assert_close([least.value, greatest.value], [sampled.min(), sampled.max()], 1e-3)


def test_jumps_at_a_force_and_a_couple():
    loads = [
        fk.Force(name="f", link="arm", at=(0.3, 0), magnitude=10, angle=-math.pi / 2),
        fk.Torque(name="t", link="arm", at=(0.7, 0), magnitude=2),
    ]
    beam = bars(arm(loads=loads, positions=1))["arm"]
    assert_close(beam.values("Q", [0, 0.29, 0.31])[0], [10, 10, 0])
    assert_close(beam.values("M", [0, 0.5, 0.69, 0.71])[0], [-1, 2, 2, 0])


def test_slider_moving_along_a_beam():
    crane = fk.Mechanism(
        points={"O": (0, 0), "T": (4, 0), "S": (1, 0)},
        links=[bar("beam", "OT"), bar("trolley", "S", 10)],
        joints=[
            pin("O", "ground", "beam"),
            fk.Slot(name="T", links=("ground", "beam"), at="T", angle=0),
            fk.Slider(name="rail", links=("beam", "trolley"), at="S", angle=0),
        ],
        drivers=[fk.Driver(name="winch", joint="rail", speed=1.0)],
        gravity=(0, -10),
        settings=fk.Settings(travel=2.0, positions=5),
    )
    beam, at = bars(crane)["beam"], np.linspace(1, 3, 5)[:, None]
    x = np.array([0.4, 1.7, 2.9, 3.6])
    assert_close(beam.values("M", x), np.where(x < at, 25 * (4 - at) * x, 25 * at * (4 - x)))
    greatest = beam.extremes("M")[1]
    assert (greatest.value, greatest.x, greatest.row) == (pytest.approx(100), pytest.approx(2), 2)


def test_bell_crank_passes_its_moment_round_the_corner():
    bent = bar("arm", ["O", "T", (1, 0.5)], 3.0, bars=[("O", "T"), ("T", (1, 0.5))])
    frame = bars(
        arm(
            links=[bent],
            loads=[fk.Force(name="f", link="arm", at=(1, 0.5), magnitude=8, angle=0)],
            gravity=(0, -10),
            positions=1,
            mode="static",
        )
    )
    assert_close(frame["arm/2"].values("M", [0, 0.25, 0.5])[0], [-4, -2, 0])
    assert_close(frame["arm/2"].values("N", [0, 0.5])[0], [-10, 0])
    assert_close(frame["arm/1"].values("M", [0, 1])[0], [-4 - 10 - 10, -4])
    assert not frame.warnings


def test_closed_square_frame_by_stiffness():
    # Pulled apart at the middles of two opposite sides: 3PL/16 there, and PL/16 the other way at the corners.
    corners = [(0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5)]
    frame = bars(
        arm(
            links=[bar("arm", corners)],
            loads=[fk.Force(name="f", link="arm", at="T", magnitude=16, angle=0)],
            positions=1,
        )
    )
    loaded, side = frame["arm/2"].values("M", [0, 0.5, 1])[0], frame["arm/1"].values("M", [0, 1])[0]
    assert_close(loaded * np.sign(loaded[1]), [-1, 3, -1])
    assert_close(np.abs(side), 1)
    assert_close(frame["arm/1"].values("N", [0.5]), 8)
    assert "indeterminate" in frame.warnings[0]


@pytest.mark.parametrize(
    ("center", "inertia"), [((0.3, 0), 0.1), ((0.5, 0), 0.9), ((0.5, 0), 0), ((-0.2, 0), 0.05), ((0.8, 0.1), 0.05)]
)
def test_bar_that_is_not_uniform_is_still_in_equilibrium(center, inertia):
    values = {
        "mass": 2,
        "link": {"center": center, "inertia": inertia},
        "driver": {"speed": 3.0, "acceleration": 5.0},
        "gravity": GRAVITY,
    }
    outward = arm(**values)
    inward = changed(outward, links=[bar("arm", "TO", 2, center=center, inertia=inertia)])
    x = np.array([0.11, 0.43, 0.93])
    assert_close(bars(outward)["arm"].values("M", x), -bars(inward)["arm"].values("M", 1 - x))
    assert "assumed" in bars(outward).warnings[0]


@pytest.mark.parametrize(
    ("section", "area", "inertia", "least"),
    [
        (FLAT, 1e-4, 0.005 * 0.02**3 / 12, 0.02 * 0.005**3 / 12),
        (fk.Section(shape="round", diameter=0.02), math.pi * 1e-4, math.pi * 1e-8 / 4, math.pi * 1e-8 / 4),
        (
            fk.Section(shape="tube", diameter=0.02, wall=0.005),
            math.pi * 0.75e-4,
            math.pi * 1e-8 * 15 / 64,
            math.pi * 1e-8 * 15 / 64,
        ),
        (fk.Section(shape="I", width=0.01, height=0.02, flange=0.002, web=0.001), 56e-6, 3594.6667e-12, 334.6667e-12),
    ],
)
def test_stress_and_margins_of_a_cantilever(section, area, inertia, least):
    push = fk.Force(name="f", link="arm", at="T", magnitude=50, angle=math.atan2(-3, -4))
    strength = bars(arm(link={"section": section, "material": STEEL}, loads=[push], positions=1))["arm"].strength()
    stress = 40 / area + 30 * 0.01 / inertia
    assert (strength.stress.value, strength.stress.x) == (pytest.approx(-stress, rel=1e-6), 0)
    assert strength.safety_factor == pytest.approx(235e6 / stress, rel=1e-6)
    assert strength.buckling_factor == pytest.approx(math.pi**2 * 210e9 * least / 4 / 40, rel=1e-6)


def test_pinned_rod_buckles_at_eulers_load_and_a_stubby_one_gives_no_number():
    built = case("compressor_static")
    rod = bars(changed(built, links=[built.links[0], bar("rod", "AB", section=FLAT, material=STEEL), built.links[2]]))[
        "rod"
    ]
    assert rod.strength().buckling_load == pytest.approx(math.pi**2 * 210e9 * 0.02 * 0.005**3 / 12 / 0.07**2)
    stubby = bars(arm(length=0.05, link={"section": FLAT}))
    assert stubby["arm"].strength() is None and "stubby" in stubby.warnings[0]


def test_smallest_section_includes_its_own_weight():
    link = {
        "section": fk.Section(shape="round", diameter=0.05),
        "material": fk.Material(density=7850, yield_strength=235e6),
    }
    beam = arm(
        length=2,
        mass=None,
        link=link,
        loads=[fk.Force(name="f", link="arm", at="T", magnitude=20, angle=-math.pi / 2)],
        gravity=GRAVITY,
        positions=1,
        mode="static",
    )
    diameter = fk.smallest_section(beam, "arm", 3).diameter
    moment = 40 + 7850 * 9.81 * math.pi / 4 * diameter**2 * 2
    assert 32 * moment / (math.pi * diameter**3) == pytest.approx(235e6 / 3, rel=1e-7)
    with pytest.raises(fk.InputError, match="No round section"):
        fk.smallest_section(beam, "arm", 3000)
