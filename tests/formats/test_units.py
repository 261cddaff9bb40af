"""Quantities with units, as people type them."""

import math

import pytest

from freecad_kinetics.formats import units


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("30rpm", units.ANGULAR_SPEED, math.pi),
        ("30 RPM", units.ANGULAR_SPEED, math.pi),
        ("30 rev/min", units.ANGULAR_SPEED, math.pi),
        ("45°", units.ANGLE, math.pi / 4),
        ("−90 Deg", units.ANGLE, -math.pi / 2),
        *((f"2 {unit}", units.TORQUE, 2) for unit in ("N·m", "Nm", "N*m", "N m", "N.m", "N-m", "nm")),
        ("2 kNm", units.TORQUE, 2000),
        ("2 Nmm", units.TORQUE, 0.002),
        ("2 mNm", units.TORQUE, 0.002),
        ("1 ft-lb", units.TORQUE, 1.3558179483314),
        *((f"400 {unit}", units.INERTIA, 4e-4) for unit in ("kg*mm²", "kg·mm^2", "kgmm2", "kg mm**2")),
        ("9.81 m/s²", units.ACCELERATION, 9.81),
        ("9.81 m·s⁻²", units.ACCELERATION, 9.81),
        ("2 g", units.ACCELERATION, 19.6133),
        ("3 N/(mm/s)", units.DAMPING, 3000),
        ("20 lbf/in", units.STIFFNESS, 3502.5367049295),
        ("1 slug", units.MASS, 14.593902937206),
        ("0,9 kg", units.MASS, 0.9),
        ("0,900 kg", units.MASS, 0.9),
        ("1.200 kg", units.MASS, 1.2),
        ("1 200,5\xa0N", units.FORCE, 1200.5),
        ("1,200.5 N", units.FORCE, 1200.5),
        ("1e3 N", units.FORCE, 1000),
        ("7.85 g/cm³", units.DENSITY, 7850),
        ("235 N/mm²", units.STRESS, 235e6),
    ],
)
def test_units(text, dimension, value):
    assert units.quantity(text, dimension, "x") == pytest.approx(value, rel=1e-12)
