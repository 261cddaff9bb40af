"""Sketches that were drawn from a mechanism file, or as an example."""

import math

import FreeCAD

import numpy as np
import pytest
from documents import (
    solved,
)
from mechanisms import CASES, EXAMPLES, ROOT, assert_close, assert_same_results, case

import freecad_kinetics as fk
from freecad_kinetics import cad
from freecad_kinetics.cad import examples

FILES = [
    *sorted(CASES.glob("*.toml")),
    CASES / "hard/third_crank.toml",
    EXAMPLES / "engine.toml",
    EXAMPLES / "four_bar.toml",
    ROOT / "tests/released/format_1.toml",
]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_imported_file_gives_the_same_results(path):
    analysis = cad.import_mechanism(FreeCAD.newDocument(), fk.load(path))
    analysis.Document.recompute()
    assert analysis.Source.isValid()
    assert_same_results(cad.run(analysis), fk.analyze(fk.load(path)))


def test_imported_sketch_can_be_dimensioned_anew():
    analysis = cad.import_mechanism(FreeCAD.newDocument(), case("quick_return"))
    analysis.Source.setDatum("crank", FreeCAD.Units.Quantity("100 mm"))
    cad.edit(analysis, positions=3601)
    analysis.Document.recompute()
    assert np.ptp(solved(analysis)["lever.rotation"]) == pytest.approx(2 * math.asin(1 / 3), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "reference"), [("SixBar", "six_bar"), ("Shaper", "quick_return"), ("JansenLeg", "jansen_leg")]
)
def test_examples_move_as_the_reference_cases(name, reference):
    analysis, expected = examples.EXAMPLES[name](), fk.analyze(case(reference))
    cad.edit(analysis, positions=13)
    result, link = cad.run(analysis), {"SixBar": "output", "Shaper": "tie", "JansenLeg": "foot"}[name]
    assert_close(result[f"{link}.rotation"], expected[f"{link}.rotation"], 1e-7)
