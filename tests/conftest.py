"""tests/cad runs only inside FreeCAD, and tests/gui only inside its GUI. scripts/test runs them there."""

import os
import sys

import pytest

freecad = sys.modules.get("FreeCAD")
collect_ignore = ["cad"] * (freecad is None) + ["gui"] * (not getattr(freecad, "GuiUp", False))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    # Other people's documents cannot be in the repository, so a machine may lack them. Nothing else excuses a skip.
    if report.skipped and os.environ.get("CI") and "other people's documents" not in str(report.longrepr):
        report.outcome, report.longrepr = "failed", f"Nothing may be skipped in CI: {report.longrepr}"
    return report
