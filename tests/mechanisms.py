"""Mechanisms and checks that tests share."""

import cmath
import dataclasses
from pathlib import Path

import numpy as np
import pytest

import freecad_kinetics as fk

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "examples"
DOCUMENTS = ROOT.parent / "shared" / "documents"
PUBLIC_DOCUMENTS = sorted(path.relative_to(DOCUMENTS).as_posix() for path in DOCUMENTS.rglob("*.FCStd")) or ["none"]
GRAVITY = (0.0, -9.81)


def case(name):
    return fk.load(CASES / f"{name}.toml")


def require_real_documents():
    if not DOCUMENTS.is_dir():
        pytest.skip("other people's documents are not part of the project")


def real_document(name):
    require_real_documents()
    return sorted((DOCUMENTS / name).glob("*.FCStd"), key=lambda path: "example" not in path.name)[0]


def xy(point):
    return (point.real, point.imag)


def pin(name, first, second, at=None, **values):
    return fk.Pin(name=name, links=(first, second), at=name if at is None else at, **values)


def bar(name, ends, mass=0.0, **values):
    return fk.Link(name=name, points=tuple(ends), mass=mass, **values)


def changed(mechanism, **values):
    """With other fields, its own or those of its settings."""
    settings = {key: values.pop(key) for key in ("positions", "duration", "travel", "mode", "speeds") if key in values}
    return dataclasses.replace(mechanism, settings=dataclasses.replace(mechanism.settings, **settings), **values)


def arm(length=1.0, mass=0.0, angle=0.0, link=None, driver=None, **values):
    """One bar from O to T, on a driven pin."""
    mechanism = fk.Mechanism(
        points={"O": (0, 0), "T": xy(cmath.rect(length, angle))},
        links=[bar("arm", "OT", mass, **(link or {}))],
        joints=[pin("O", "ground", "arm")],
        drivers=[fk.Driver(name="motor", joint="O", **({"speed": 1.0} if driver is None else driver))],
    )
    return changed(mechanism, **values)


def vector(result, owner, prefix=""):
    return result[f"{owner}.{prefix}x"] + 1j * result[f"{owner}.{prefix}y"]


def assert_close(actual, expected, tolerance=1e-9, floor=1e-9):
    """Within a share of the largest expected magnitude."""
    expected = np.asarray(expected)
    assert np.isfinite(expected).all()
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max() + floor)


def assert_same_results(actual, expected, tolerance=1e-8):
    assert list(actual.status) == list(expected.status)
    for name in expected._columns:
        known = np.isfinite(expected[name])
        if known.any() and name != "power_residual":
            assert_close(actual[name][known], expected[name][known], tolerance, floor=1e-7)
