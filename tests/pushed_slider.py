"""A sketched slider-crank that has been run, and what its sheets should say."""

import math

import pytest
from documents import sketch_analysis, sketch_slider_crank

from freecad_kinetics import cad


def texts(sheet):
    return [value for cell in sheet.getNonEmptyCells() if isinstance(value := sheet.get(cell), str)]


def pushed():
    """Static, and weightless: the greatest force in the rod is 100 N over the cosine of its steepest angle."""
    drawn, crank = sketch_slider_crank()
    analysis = sketch_analysis(drawn, drawn.angle(crank, "angle"), gravity="none", mode="static", positions=361)
    cad.add_force(analysis, "Line2.end", "100 N", angle=math.pi, label="push")
    analysis.Document.UndoMode = 1
    cad.run(analysis)
    return analysis


def rod_force(analysis):
    return analysis.Summary.A_force_peak.getValueAs("N").Value


def expected_rod_force(crank=60, rod=200):
    return pytest.approx(100 / math.sqrt(1 - (crank / rod) ** 2))
