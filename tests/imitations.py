"""Launchers round the real FreeCAD, with the arguments and the view of files of an AppImage, a Flatpak and a Snap."""

import os
import shutil
import sys

from mechanisms import ROOT

_START = """#!{python}
import os, re, sys
arguments, home = sys.argv[1:], os.environ["HOME"]
os.environ["PATH"] = {path!r}

def freecad(*before):
    with open({log!r}, "a") as log:
        print(os.path.basename(sys.argv[0]), file=log)
    command = [*before, *{real!r}, *arguments]
    os.execvp(command[0], command)

def confined(*mounts):
    hidden = [word for folder in {hidden!r} for word in ("--tmpfs", folder)]
    own = [word for name in ("HOME", "PATH") for word in ("--setenv", name, os.environ[name])]
    variables = [] if {keeps_variables} else ["--clearenv", *own]
    freecad("bwrap", "--dev-bind", "/", "/", *hidden, *variables, *mounts)
"""
PLAIN = "freecad()"
APPIMAGE = """
if arguments[:1] == ["--appimage-extract-and-run"]:
    del arguments[0]
elif os.environ.get("NO_FUSE"):
    sys.exit("fuse: failed to open /dev/fuse\\nCannot mount AppImage, please check your FUSE setup.")
if arguments[:1] != ["freecadcmd"]:
    sys.exit("could not connect to display")
del arguments[0]
freecad()
"""
FLATPAK = """
verb = arguments.pop(0)
if verb == "list":
    print("org.gimp.GIMP\\norg.freecad.FreeCAD")
    sys.exit()
options = []
while arguments[0].startswith("--"):
    options.append(arguments.pop(0))
if (verb, arguments.pop(0)) != ("run", "org.freecad.FreeCAD"):
    sys.exit("error: not installed")
if "--command=FreeCADCmd" not in options:
    sys.exit("could not connect to display")
os.makedirs(home + "/.var/app/org.freecad.FreeCAD/cache", exist_ok=True)
granted = [option.partition("=")[2] for option in options if option.startswith("--filesystem=")]
if any(re.search(r"(?<!\\\\):", folder) for folder in granted):
    sys.exit("error: Unexpected filesystem suffix")
folders = [home, *(folder.replace("\\\\:", ":") for folder in granted if "reserved" not in folder)]
confined(*(word for folder in folders for word in ("--bind", folder, folder)))
"""
SNAP = """
if os.path.basename(sys.argv[0]) == "snap" and arguments.pop(0) == "run":
    sys.argv[0] = arguments.pop(0)
if os.path.basename(sys.argv[0]) != "freecad.cmd":
    sys.exit("could not connect to display")
os.makedirs(home + "/snap/freecad/common", exist_ok=True)
dotted = [entry.path for entry in os.scandir(home) if entry.name.startswith(".") and entry.is_dir()]
hiding = [word for folder in dotted for word in ("--tmpfs", folder)]
confined("--bind", home, home, *hiding, "--setenv", "SNAP_NAME", "freecad")
"""
UNKNOWN_SANDBOX = 'confined("--bind", home, home)'


class Machine:
    """A home and a folder of programs. A sandbox sees neither the rest of `root`, nor /tmp, nor the project."""

    def __init__(self, root, real):
        self.root, self._real, self._path = root, real, os.environ["PATH"]
        self.home, self.bin, self._log = root / "home", root / "bin", root / "started"
        self.home.mkdir()
        self.bin.mkdir()
        self._log.touch()

    def install(self, path, behaviour, patch="", keeps_variables=False):
        """`patch` is Python that FreeCAD runs as it starts, to pass for another version."""
        real = list(self._real)
        if patch:
            module = self.home / f"Patch{path.name}"
            module.mkdir()
            (module / "Init.py").write_text(f"import sys, FreeCAD\n{patch}\n")
            real += ["--module-path", str(module)]
        start = _START.format(
            python=sys.executable,
            path=self._path,
            log=str(self._log),
            real=real,
            hidden=["/tmp", str(self.root), str(ROOT)],
            keeps_variables=keeps_variables,
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(start + behaviour)
        path.chmod(0o755)
        return path

    def install_snap(self, patch=""):
        self.install(self.bin / "snap", SNAP, patch)
        for name in ("freecad", "freecad.cmd"):
            (self.bin / name).symlink_to("snap")

    def started(self):
        return self._log.read_text().splitlines()

    def copy(self, source, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        return shutil.copy(source, path)
