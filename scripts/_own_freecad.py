"""Prints the developer's own FreeCAD as shell variables, or nothing. It is the search that the command line makes."""

import importlib
import os
import shlex
import sys
from pathlib import Path

PROJECT = Path(sys.argv[1])
sys.path.append(str(PROJECT / "freecad_kinetics" / "cli"))  # past the package itself, which needs numpy
locate = importlib.import_module("launch.locate")

for launcher in locate.candidates(with_cache=False):
    if fault := locate.fault_of(launcher):
        if os.environ.get("FREECAD_CMD"):
            sys.exit(locate.none_usable([(launcher, fault)]))
        print(f"Not used: '{' '.join(launcher.command)}' {fault}", file=sys.stderr)
        continue
    with_project = launcher.seeing([PROJECT])
    print(f"OWN_FREECAD={shlex.quote(shlex.join(launcher.command))}")
    print(f"OWN_VERSION={locate.version_of(launcher)}")
    print(f"OWN_SHARED={shlex.quote(str(launcher.shared_folder() or ''))}")
    print(f"OWN_CONSOLE=({shlex.join(with_project.command)})")
    print(f"OWN_GUI=({shlex.join(with_project.gui_command)})")
    break
