"""tests/cad runs only inside FreeCAD, and tests/gui only inside its GUI. scripts/test runs them there."""

import os
import sys

import pytest

freecad = sys.modules.get("FreeCAD")
collect_ignore = ["cad"] * (freecad is None) + ["gui"] * (not getattr(freecad, "GuiUp", False))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped in CI: {report.longrepr}"
    return report
