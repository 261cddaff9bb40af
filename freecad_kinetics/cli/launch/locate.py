"""Finds FreeCAD, and says why one cannot be used. The scripts import it before there is a numpy."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from glob import escape, glob
from pathlib import Path

from .packaging import CONSOLE_OPTIONS, FLATPAK_IDS, Launcher, launcher_of

SECONDS_TO_START = 120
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
    "/snap/bin/freecad.cmd",
    "/var/lib/snapd/snap/bin/freecad.cmd",
)
_APPIMAGE_NAME = "[Ff]ree[Cc][Aa][Dd]*.[Aa]pp[Ii]mage"
_APPIMAGE_FOLDERS = (
    *(f"~/{name}" for name in ("Applications", "AppImages", ".local/bin", "bin", "Desktop", "Downloads", "")),
    "/opt",
    "/opt/*",
)
_REPORT = (
    "import sys, importlib.util, FreeCAD; print('Running FreeCAD', *FreeCAD.Version()[:2], *sys.version_info[:2], "
    "importlib.util.find_spec('numpy') is not None, flush=True)"
)
_REPORTED = re.compile(r"Running FreeCAD (\d+) (\d+) (\d+) (\d+) (True|False)")


def environment() -> dict[str, str]:
    """For FreeCAD's own Python, which must not pick up the caller's."""
    kept = {key: value for key, value in os.environ.items() if key not in ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")}
    if sys.prefix != sys.base_prefix:
        kept["PATH"] = os.pathsep.join(
            part for part in kept.get("PATH", "").split(os.pathsep) if not part.startswith(sys.prefix)
        )
    return kept


def split_command(text: str, windows: bool = os.name == "nt") -> list[str]:
    """A program and its arguments. The path of a program that exists needs no quotes, whatever is in it."""
    ends = [len(text), *(gap.start() for gap in reversed(list(re.finditer(r"\s+", text))))]
    for end in ends:
        program = os.path.expanduser(text[:end])
        if os.path.isfile(program) or shutil.which(program) or (program.endswith(".app") and os.path.isdir(program)):
            return [program, *_words(text[end:], windows)]
    return _words(text, windows) or [text]


def _words(text: str, windows: bool) -> list[str]:
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if windows:
        lexer.escape, lexer.quotes = "", '"'
    try:
        return [os.path.expanduser(word) for word in lexer]
    except ValueError:  # an open quote, which the message about a missing program will show
        return [text.strip()]


def candidates(with_cache: bool = True) -> Iterator[Launcher]:
    """What may be FreeCAD, in the order in which to try it. With FREECAD_CMD, that alone."""
    if given := os.environ.get("FREECAD_CMD"):
        yield launcher_of(split_command(given))
        return
    seen = set()
    for launcher in map(launcher_of, _installed(with_cache)):
        if launcher not in seen:
            seen.add(launcher)
            yield launcher


def _installed(with_cache: bool) -> Iterator[list[str]]:
    yield from ([program] for name in _NAMES if (program := shutil.which(name)))
    for pattern in _USUAL_PLACES:
        yield from _newest_first([pattern])
    applications = _output(["flatpak", "list", "--app", "--columns=application"]) if shutil.which("flatpak") else ""
    yield from (["flatpak", "run", name] for name in FLATPAK_IDS if name in applications.split())
    folders = [*_APPIMAGE_FOLDERS, *map(escape, filter(os.path.isabs, os.get_exec_path()))]
    yield from _newest_first(os.path.join(folder, _APPIMAGE_NAME) for folder in folders)
    yield from ([program] for name in ("freecad", "FreeCAD") if (program := shutil.which(name)))
    cached = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "freecad-kinetics", "bin", "freecadcmd")
    if with_cache and cached.exists():  # where the project's scripts set one up
        yield [str(cached)]


def _newest_first(patterns: Iterable[str]) -> list[list[str]]:
    def version(path: str) -> tuple[list[int], str]:
        """Weekly builds have a date in place of one, and come last."""
        numbers = re.search(r"(?i)freecad[ _-]?(\d{1,2}(?:\.\d+)+)", path)
        return [int(number) for number in numbers[1].split(".")] if numbers else [], path

    paths = [path for pattern in patterns for path in glob(os.path.expanduser(os.path.expandvars(pattern)))]
    return [[path] for path in sorted(paths, key=version, reverse=True)]


def _output(command: Sequence[str]) -> str:
    """What a program printed, or why it did not run."""
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            timeout=SECONDS_TO_START,
            env=environment(),
            check=False,
            stdin=subprocess.DEVNULL,
        )
    except OSError as error:
        return str(error.strerror)
    except subprocess.TimeoutExpired:
        return f"no answer in {SECONDS_TO_START} s"
    return (done.stdout + done.stderr).decode(errors="replace")


def last_lines(output: str) -> str:
    return " ".join([line.strip() for line in output.splitlines() if line.strip()][-4:])[-400:]


def _probe(launcher: Launcher) -> str:
    """Not with --version, for which the GUI program needs a display."""
    console = [] if any(option in launcher.command for option in CONSOLE_OPTIONS) else ["--console"]
    return _output([*launcher.command, *console, _REPORT])


def version_of(launcher: Launcher) -> str:
    """Such as "1.1", or empty if it does not start."""
    report = _REPORTED.search(_probe(launcher))
    return f"{report[1]}.{report[2]}" if report else ""


def fault_of(launcher: Launcher) -> str | None:
    """Why it cannot be used, in words that follow its name. None if it can."""
    program = launcher.command[0]
    if not shutil.which(program):
        if os.path.isfile(program) and os.sep in program:
            return f"is not executable. Run: chmod +x {shlex.quote(program)}"
        return "is a folder, not a program." if os.path.isdir(program) else f"cannot run: there is no '{program}'."
    output = _probe(launcher)
    report = _REPORTED.search(output)
    version = report or re.search(r"FreeCAD (\d+)\.(\d+)", output)
    if version and int(version[1]) < 1:
        return f"is FreeCAD {version[1]}.{version[2]}, which is too old."
    if not report:
        said = last_lines(output) or "it printed nothing"
        return f"does not start as FreeCAD ({said}). {launcher.advice_on_starting()}".strip()
    if (int(report[3]), int(report[4])) < (3, 11):
        return f"has Python {report[3]}.{report[4]}, which is too old: Kinetics needs 3.11."
    return None if report[5] == "True" else "has no numpy. Install numpy, scipy and matplotlib for its Python."


def none_usable(faults: Sequence[tuple[Launcher, str]]) -> str:
    """The message for when nothing can be used, from each candidate and its fault."""
    if given := os.environ.get("FREECAD_CMD"):
        reasons = [f"FREECAD_CMD is '{given}', which {fault}" for _, fault in faults]
    else:
        reasons = [f"'{' '.join(launcher.command)}' {fault}" for launcher, fault in faults]
    return (
        f"{' '.join(reasons) or 'No FreeCAD was found.'} A document needs FreeCAD 1.0 or later. To use another, "
        "install it from freecad.org, and set FREECAD_CMD to its freecadcmd or its AppImage."
    )


def find() -> Launcher | None:
    return next((launcher for launcher in candidates() if fault_of(launcher) is None), None)
