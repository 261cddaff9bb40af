"""The addon as a FreeCAD that has just started sees it."""

import os
import subprocess

import pytest
from mechanisms import ROOT

from freecad_kinetics.cli.launch.locate import environment, find

pytestmark = pytest.mark.freecad


def output_of(script, folder):
    (folder / "check.py").write_text(f"import os, sys, FreeCAD\n{script}\nsys.stdout.flush()\nos._exit(0)\n")
    command = [*find().seeing([ROOT, folder]).command, "--module-path", ROOT, folder / "check.py"]
    env = environment() | {"FREECAD_USER_HOME": os.fspath(folder)}
    done = subprocess.run(command, capture_output=True, text=True, env=env, stdin=subprocess.DEVNULL, check=False)
    return done.stdout + done.stderr


def test_metadata_has_what_the_addon_index_asks_for(tmp_path):
    script = f"""
metadata = FreeCAD.Metadata({str(ROOT / "package.xml")!r})
print("Python", metadata.PythonMin, sorted(url["type"] for url in metadata.Urls), metadata.supportsCurrentFreeCAD())
"""
    assert "Python 3.11.0 ['readme', 'repository'] True" in output_of(script, tmp_path)


@pytest.mark.parametrize(("python", "loads"), [((3, 10, 12, "final", 0), False), (None, True)])
def test_workbench_says_when_python_is_too_old(tmp_path, python, loads):
    script = f"""
os.environ["QT_QPA_PLATFORM"] = "offscreen"
from collections import namedtuple
from PySide import QtWidgets  # first, since it crashes in a Python that misstates its version
sys.version_info = namedtuple("Version", "major minor micro releaselevel serial")(*{python} or sys.version_info)
import FreeCADGui
FreeCADGui.showMainWindow()
FreeCADGui.activateWorkbench("KineticsWorkbench")
print("Loaded:", "freecad_kinetics" in sys.modules, file=sys.__stdout__, flush=True)
"""
    output = output_of(script, tmp_path)
    assert f"Loaded: {loads}" in output and "Traceback" not in output
    assert ("needs Python 3.11 or later, and this FreeCAD has Python 3.10" in output) != loads
