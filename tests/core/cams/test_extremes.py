"""What a cam is judged by is true between the rows, or else a warning has the true value."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from cams import MASS, PRELOAD, STIFFNESS, findings, lift, measured, sliding

import freecad_kinetics as fk

ANGLES = np.radians(np.arange(0, 360, 2))
OVAL = measured(0.05 * np.cos(ANGLES) + 0.035j * np.sin(ANGLES))
DISC = fk.CamCircle(center=(0.01, 0))


def warning(mechanism):
    found = [each for each in findings(fk.analyze(mechanism), "missed_peak") if "miss the worst" in each.text]
    return found[0] if found else None


def told(mechanism, title):
    return float(re.search(rf"{title} is ([-\d.]+)", warning(mechanism).text).group(1))


def test_the_width_of_a_face_on_an_ellipse_and_the_positions_that_show_it():
    mechanism = sliding(OVAL, 0.035, positions=13, face=0.0)
    assert told(mechanism, "face needs") == pytest.approx(2 * (50 - 35), rel=1e-3)
    (remedy,) = warning(mechanism).remedies
    assert warning(replace(mechanism, settings=fk.Settings(positions=remedy.value))) is None


def test_the_least_radius_of_an_ellipse():
    assert told(sliding(OVAL, 0.035, positions=4, face=0.0), "convex radius") == pytest.approx(35**2 / 50, rel=2e-3)


def test_the_pressure_angle_and_the_least_force_on_an_eccentric():
    roller = sliding(fk.CamCircle(center=(0, 0.01)), 0.05, positions=4, radius=0.01)
    assert told(roller, "pressure angle") == pytest.approx(math.degrees(math.asin(10 / 40)), rel=1e-3)
    least = PRELOAD - 0.01 * abs(STIFFNESS - MASS * 20**2)
    flat = sliding(DISC, 0.03, positions=4, face=0.0, preload=PRELOAD + 200)
    assert told(flat, "least contact force") == pytest.approx(least + 200, rel=1e-3)


def test_enough_rows_have_no_warning():
    assert warning(sliding(lift(), 0.05, radius=0.01)) is None


def test_a_yoke_needs_a_constant_breadth():
    (finding,) = findings(fk.analyze(sliding(OVAL, 0.035, face=0.0, groove=True)), "doubtful_cam")
    assert "from 70 mm to 100 mm" in finding.text
    assert not findings(fk.analyze(sliding(DISC, 0.03, face=0.0, groove=True)), "doubtful_cam")
    assert not findings(fk.analyze(sliding(OVAL, 0.035, face=0.0)), "doubtful_cam")


def test_the_place_of_the_hardest_pull_has_few_digits():
    (finding,) = findings(fk.analyze(sliding(DISC, 0.03, speed=500.0, face=0.0)), "separated")
    assert " N at 90°." in finding.text
