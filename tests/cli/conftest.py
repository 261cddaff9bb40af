from functools import cache

import pytest

from freecad_kinetics.cli.launch.locate import find


@cache
def _has_freecad():
    return find() is not None


def pytest_runtest_setup(item):
    if item.get_closest_marker("freecad") and not _has_freecad():
        pytest.skip("no FreeCAD 1.0 or later was found")
