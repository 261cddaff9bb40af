"""Solids sliced into beams, against closed forms."""

import math

import numpy as np
import Part
import pytest
from documents import (
    ALONG_X,
    Rig,
    V,
    box,
    pose,
    solved,
)
from mechanisms import assert_close

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.modelling.model import understand


def spinning(shape, **driver):
    rig = Rig()
    rig.pin("O", rig.base, rig.part("arm", shape, pose(0j, 1 + 2j)), 0j)
    analysis = rig.analysis(speed=50.0, gravity="none", positions=1, internal_forces=True)
    cad.edit(analysis.Group[0], **driver)
    return analysis


def test_uniform_solid_agrees_with_the_formula():
    beam = fk.internal_forces(solved(spinning(box(400), acceleration=30.0)))["arm"]
    x, per_length = np.linspace(0, 0.4, 11), 7850 * 50e-6
    assert_close(beam.values("N", x)[0], per_length * 2500 * (0.16 - x**2) / 2)
    bending = -30 * per_length * (0.4**3 / 3 - 0.16 * x / 2 + x**3 / 6 + 0.01**2 / 12 * (0.4 - x))
    assert_close(beam.values("M", x)[0], bending)
    assert beam.strength().stress.value == pytest.approx(7850 * 2500 * 0.08 - bending[0] / (0.005 * 0.01**2 / 6))


def test_spinning_taper_agrees_with_its_closed_form():
    beam = fk.internal_forces(solved(spinning(Part.makeCone(20, 5, 400, V(), ALONG_X))))["arm"]
    radius = np.polynomial.Polynomial([0.02, -0.015 / 0.4])
    outward = (7850 * math.pi * 2500 * radius**2 * np.polynomial.Polynomial([0, 1])).integ()
    x = np.linspace(0, beam.length, 11)
    assert_close(beam.values("N", x)[0], outward(0.4) - outward(x), 5e-4)


def test_stubby_solid_gives_no_number():
    model = understand(spinning(box(20)))
    assert not fk.internal_forces(fk.analyze(model.mechanism))
    assert "No internal forces for 'arm': it is less than 3 times as long" in " ".join(map(str, model.findings))
