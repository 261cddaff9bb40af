"""Finds FreeCAD 1.0 or later. It needs only the standard library, so the scripts run it as a file."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from glob import glob
from pathlib import Path

_NAMES = ("freecadcmd", "FreeCADCmd", "freecad.cmd")
_USUAL_PLACES = (
    "/Applications/FreeCAD*.app/Contents/Resources/bin/freecadcmd",
    "~/Applications/FreeCAD*.app/Contents/Resources/bin/freecadcmd",
    "$ProgramFiles/FreeCAD*/bin/FreeCADCmd.exe",
    "$LOCALAPPDATA/Programs/FreeCAD*/bin/FreeCADCmd.exe",
    "/opt/[Ff]ree[Cc][Aa][Dd]*/bin/freecadcmd",
    "/opt/[Ff]ree[Cc][Aa][Dd]*/usr/bin/freecadcmd",
    "/usr/lib/freecad*/bin/freecadcmd*",
    "/usr/lib*/freecad/bin/FreeCADCmd",
)


def environment() -> dict[str, str]:
    """For FreeCAD's own Python, which must not pick up the caller's."""
    found = {key: value for key, value in os.environ.items() if key not in ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")}
    if sys.prefix != sys.base_prefix:
        found["PATH"] = os.pathsep.join(
            part for part in found.get("PATH", "").split(os.pathsep) if not part.startswith(sys.prefix)
        )
    return found


def version(command: str) -> tuple[int, ...]:
    """Empty if it is not FreeCAD."""
    try:
        said = subprocess.run(
            [command, "--version"],
            capture_output=True,
            timeout=60,
            env=environment(),
            check=False,
            stdin=subprocess.DEVNULL,
        )
    except (OSError, subprocess.TimeoutExpired):
        return ()
    found = re.search(rb"FreeCAD (\d+)\.(\d+)", said.stdout + said.stderr)
    return tuple(map(int, found.groups())) if found else ()


def _candidates(with_cache: bool) -> Iterator[str]:
    if given := os.environ.get("FREECAD_CMD"):
        yield given
        return
    yield from filter(None, map(shutil.which, _NAMES))
    for pattern in _USUAL_PLACES:
        yield from sorted(glob(os.path.expanduser(os.path.expandvars(pattern))), reverse=True)
    if with_cache:  # where the project's scripts set one up
        yield str(
            Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "freecad-kinetics", "bin", "freecadcmd")
        )


def find(with_cache: bool = True) -> str | None:
    return next((command for command in _candidates(with_cache) if version(command) >= (1, 0)), None)


if __name__ == "__main__":
    if (installed := find(with_cache=False)) is None:
        sys.exit(1)
    print(installed)
