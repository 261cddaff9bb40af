"""Bars that rounding has bent or parted."""

import cmath
import math

import numpy as np
import pytest
from mechanisms import GRAVITY, ROOT, assert_close, pin

import freecad_kinetics as fk
from freecad_kinetics.core.inner import linkage_of

STEEL_BAR = {
    "section": fk.Section(shape="rectangle", width=0.01, height=0.04),
    "material": fk.Material(density=7850.0),
}
PER_METRE = 7850 * 4e-4


def held(points, step=1e-12, tolerance=0.0, **link):
    """One link, held at its point O."""
    return fk.Mechanism(
        points={name: (round(z.real / step) * step, round(z.imag / step) * step) for name, z in points.items()},
        links=[fk.Link(name="arm", points=tuple(points), **link)],
        joints=[pin("O", "ground", "arm")],
        drivers=[fk.Driver(name="hold", joint="O")],
        gravity=GRAVITY,
        tolerance=tolerance,
    )


def kinds_of(answer):
    return {finding.kind for finding in answer.findings} - {"nothing_moves"}


def random_arms():
    random = np.random.default_rng(0)
    for step in (1e-3, 1e-4, 1e-5, 2.54e-5) * 5:
        span = cmath.rect(max(0.03, 100 * step) * 30 ** random.random(), random.uniform(0, math.tau))
        yield complex(*random.uniform(-1, 1, 2)), span, random.uniform(0.2, 0.8), step


def test_pins_in_line_but_for_rounding_are_one_bar():
    for origin, span, share, step in random_arms():
        arm = held({"M": origin + share * span, "O": origin, "T": origin + span}, step, **STEEL_BAR)
        assert linkage_of(arm).bodies[1].mass == pytest.approx(PER_METRE * abs(span), abs=PER_METRE * 1.5 * step)
        assert list(fk.internal_forces(fk.analyze(arm))) == ["arm"]


def test_lug_that_misses_its_bar_by_rounding_meets_it():
    for origin, span, share, step in random_arms():
        root = origin + share * span
        points = {"O": origin, "T": origin + span, "R": root, "L": root + 0.2j * span}
        forces = fk.internal_forces(fk.analyze(held(points, step, bars=(("R", "L"), ("O", "T")), **STEEL_BAR)))
        assert len(forces) == 3 and not kinds_of(forces) & {"no_beam", "assumed_mass_spread"}


def test_lug_that_stands_clear_does_not():
    points = {"O": 0j, "T": 1 + 0j, "R": 0.5 + 0.005j, "L": 0.5 + 0.1j}
    result = fk.analyze(held(points, bars=(("O", "T"), ("R", "L")), **STEEL_BAR))
    assert kinds_of(fk.internal_forces(result)) == {"no_beam"}


def test_points_in_line_with_a_mass_are_a_plain_bar():
    body = linkage_of(held({"O": 0j, "M": 0.1 + 0.0001j, "T": 0.6 + 0j}, mass=2.0)).bodies[1]
    assert_close([body.center, body.inertia], [0.3, 2 * 0.6**2 / 12])
    with pytest.raises(fk.InputError, match="Give its inertia"):
        held({"O": 0j, "M": 0.1 + 0.1j, "T": 0.6 + 0j}, mass=2.0)


@pytest.mark.parametrize(
    ("height", "tolerance", "lengths", "kinds"),
    [
        (0.0, 0.0, 1, set()),
        (0.0004, 0.0, 1, {"made_exact"}),
        (0.0024, 0.0, 2, {"assumed_bars"}),
        (0.0024, 0.002, 1, {"made_exact"}),
        (0.01, 0.0, 2, {"assumed_bars"}),
    ],
)
def test_slim_triangle_is_never_taken_either_way_in_silence(height, tolerance, lengths, kinds):
    arm = held({"O": 0j, "M": complex(0.4, height), "T": 1 + 0j}, tolerance=tolerance, **STEEL_BAR)
    assert linkage_of(arm).bodies[1].mass == pytest.approx(lengths * PER_METRE, rel=2e-3)
    assert kinds_of(fk.analyze(arm)) == kinds


def test_giving_the_bars_settles_a_slim_triangle():
    points = {"O": 0j, "M": 0.4 + 0.01j, "T": 1 + 0j}
    for bars, lengths in (((("O", "T"),), 1), ((("O", "M"), ("M", "T"), ("T", "O")), 2)):
        arm = held(points, bars=bars, **STEEL_BAR)
        assert linkage_of(arm).bodies[1].mass == pytest.approx(lengths * PER_METRE, rel=2e-3)
        assert not kinds_of(fk.analyze(arm))


def test_scissor_lift_carries_its_load_and_half_its_arms():
    result = fk.analyze(fk.load(ROOT / "tests" / "answers" / "typed" / "scissor_rounded_arm.toml"))
    assert result["ram.effort"][0] == pytest.approx((2000 + PER_METRE * 9.81) / math.tan(math.radians(20)), rel=1e-3)
