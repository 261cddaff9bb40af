"""Runs pytest in FreeCAD's Python, which may have none: the first argument is a folder that does."""

import sys

sys.path.append(sys.argv[1])

import pytest

sys.exit(pytest.main(["--capture=sys", "-p", "no:faulthandler", *sys.argv[2:]]))
