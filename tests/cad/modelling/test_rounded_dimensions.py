"""Documents whose dimensions are rounded."""

import cmath
import math

import FreeCAD

import numpy as np
import pytest
from documents import sketch_analysis, solved
from mechanisms import ROOT, assert_close, assert_same_results
from rounded_documents import rounded_cranks
from rounded_mechanisms import advised_tolerance

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad.examples.sketching import LinkageSketch


def assert_advice_keeps_it_parallel(analysis, findings, link):
    cad.edit(analysis, tolerance=advised_tolerance(findings))
    result = cad.run(analysis)
    assert_close(result[f"{link}.rotation"], 0, floor=1e-7)
    assert np.ptp(result["time"]) == pytest.approx(math.tau / 20)
    assert "made_exact" in [finding.kind for finding in result.findings]


def test_assembly_of_two_cranks():
    analysis = rounded_cranks(2).analysis()
    assert_advice_keeps_it_parallel(analysis, solved(analysis).findings, "head")


def test_assembly_of_three_cranks():
    analysis = rounded_cranks(3).analysis()
    with pytest.raises(fk.InputError) as refused:
        solved(analysis)
    assert_advice_keeps_it_parallel(analysis, [refused.value.finding], "head")


@pytest.mark.parametrize("length", [141.42, 141.43, 141.421])
@pytest.mark.parametrize("a", [cmath.rect(40, 2.0), cmath.rect(50, math.radians(10)), cmath.rect(50, -1.0)])
def test_sketch_with_a_diagonal_typed_to_two_decimals(length, a):
    drawn = LinkageSketch(FreeCAD.newDocument(), {"O": 0j, "A": a, "B": a + 100 + 100j, "C": 100 + 100j})
    crank = drawn.line("O", "A", "crank")
    drawn.line("A", "B", "coupler")
    drawn.line("C", "B", "rocker")
    drawn.ground("O", "C")
    driven = drawn.angle(crank, "angle")
    drawn.sketch.setDatum("coupler", FreeCAD.Units.Quantity(f"{length} mm"))
    analysis = sketch_analysis(drawn, driven)
    assert [type(joint) for joint in cad.mechanism(analysis).joints] == [fk.Pin] * 4
    assert_advice_keeps_it_parallel(analysis, solved(analysis).findings, "coupler")


def test_imported_file_keeps_its_tolerance_unless_the_analysis_has_one():
    mechanism = fk.load(ROOT / "tests" / "answers" / "typed" / "parallelogram_rounded.toml")
    analysis = cad.import_mechanism(FreeCAD.newDocument(), mechanism)
    analysis.Document.recompute()
    assert_same_results(cad.run(analysis), fk.analyze(mechanism), tolerance=1e-6)
    cad.edit(analysis, tolerance="0.001 mm")
    assert cad.mechanism(analysis).tolerance == pytest.approx(1e-6)
