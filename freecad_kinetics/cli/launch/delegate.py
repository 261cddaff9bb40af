"""Hands a command on a document to FreeCAD, in a process of its own, whose chatter then stays out of our output."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

from ...core.errors import InputError, listing, refusal
from .locate import SECONDS_TO_START, candidates, environment, fault_of, last_lines, none_usable
from .needed_files import needed_files
from .packaging import Launcher

_PACKAGE = Path(__file__).resolve().parents[2]


class _NotStartedError(Exception):
    """The worker never began its work."""


class _UnseenError(Exception):
    def __init__(self, paths: list[str]) -> None:
        self.paths = [Path(path) for path in paths]


class _UnusableError(Exception):
    """Says why, in words that follow the launcher's name."""


class _OwnPython(Launcher):
    """This very Python, where it can import FreeCAD."""


def _launchers() -> Iterator[Launcher]:
    own_python = Path(sys.executable).name.lower().startswith("python")
    if (
        own_python
        and not os.environ.get("FREECAD_CMD")
        and ("FreeCAD" in sys.modules or importlib.util.find_spec("FreeCAD"))
    ):
        yield _OwnPython((sys.executable,))
    yield from candidates()


def run_in_freecad(arguments: Sequence[str], source: Path, outputs: Sequence[Path], out: TextIO, err: TextIO) -> int:
    """In the first FreeCAD that starts, and that sees the file to read and the folders to write in."""
    faults = []
    with needed_files(source, outputs) as files:
        job = _Job(list(arguments), files, out, err)
        for launcher in _launchers():
            try:
                return job.run(launcher)
            except _UnusableError as fault:
                faults.append((launcher, str(fault)))
    raise refusal("missing_freecad", none_usable(faults))


@dataclass
class _Job:
    arguments: list[str]
    files: list[dict[str, Any]]
    out: TextIO
    err: TextIO

    def run(self, launcher: Launcher) -> int:
        try:
            return self._run_from_any_folder(launcher)
        except _UnseenError as unseen:
            paths = unseen.paths
        folders = {folder for path in paths for folder in (Path(os.path.abspath(path)).parent, path.resolve().parent)}
        if not all(path.is_absolute() for path in paths):
            folders.add(Path.cwd())
        if (wider := launcher.seeing(sorted(folders))) != launcher:
            try:
                return self._run_from_any_folder(wider)
            except _UnseenError as unseen:
                paths = unseen.paths
        raise _UnusableError(f"cannot reach {listing(map(os.path.abspath, paths))}. {launcher.advice_on_files()}")

    def _run_from_any_folder(self, launcher: Launcher) -> int:
        try:
            return self._run_from(launcher, launcher.shared_folder())
        except _NotStartedError:
            if isinstance(launcher, _OwnPython):
                raise _UnusableError("imports a FreeCAD that is older than 1.0, or that does not load.") from None
            if fault := fault_of(launcher):
                raise _UnusableError(fault) from None
        try:  # it starts, so it may be a script round a sandbox that we could not recognise
            return self._run_from(launcher, Path.home())
        except _NotStartedError as error:
            raise _UnusableError(
                f"starts, but does not run a script in '{Path.home()}' ({error}). Give it access to that folder."
            ) from None

    def _run_from(self, launcher: Launcher, shared: Path | None) -> int:
        """With the job's folder in `shared` if FreeCAD is in a sandbox, or else among the temporary files."""
        try:
            temporary = tempfile.TemporaryDirectory(prefix="kinetics-", dir=shared)
        except OSError as error:
            raise _NotStartedError(error.strerror) from None
        with temporary as name:
            folder = Path(name)
            # A sandbox may not see where we are installed, such as in /usr or in a hidden folder.
            package = _copy_package(folder) if shared else _PACKAGE
            job = {
                "package": str(package / "__init__.py"),
                "folder": os.getcwd(),
                "arguments": self.arguments,
                "files": self.files,
                "terminal": self.err.isatty(),
            }
            (folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
            script = shutil.copyfile(Path(__file__).with_name("worker.py"), folder / "kinetics_worker.py")
            self._follow(launcher, script)
            return self._outcome(folder)

    def _follow(self, launcher: Launcher, script: Path) -> None:
        """Runs the worker to its end, and passes its messages on as they come."""
        folder = script.parent
        own = isinstance(launcher, _OwnPython)
        env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)} if own else environment()
        (folder / "err").touch()
        with (folder / "log").open("wb") as log, (folder / "err").open(encoding="utf-8", newline="") as messages:
            try:
                process = subprocess.Popen(
                    [*launcher.command, str(script)], stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=env
                )
            except OSError as error:
                raise _NotStartedError(error.strerror) from None
            deadline, running, interrupted = time.monotonic() + SECONDS_TO_START, True, False
            while running:
                try:
                    process.wait(0.1)
                except subprocess.TimeoutExpired:
                    if (interrupted or time.monotonic() > deadline) and not (folder / "started").exists():
                        process.kill()
                except KeyboardInterrupt:  # it reaches FreeCAD too, which then reports what it had finished
                    interrupted = True
                running = process.poll() is None
                self.err.write(messages.read())
                self.err.flush()
        if interrupted and not (folder / "code").exists():
            raise KeyboardInterrupt

    def _outcome(self, folder: Path) -> int:
        if (folder / "code").exists():
            self.out.write((folder / "out").read_text(encoding="utf-8"))
            return int((folder / "code").read_text(encoding="utf-8"))
        if (folder / "unseen").exists():
            raise _UnseenError(json.loads((folder / "unseen").read_text(encoding="utf-8")))
        record = next(path for path in (folder / "crash", folder / "log") if path.exists())
        last = last_lines(record.read_text(encoding="utf-8", errors="replace"))
        if not (folder / "started").exists():
            raise _NotStartedError(last)
        raise InputError(
            "FreeCAD stopped before it had finished: "
            f"{last}\nCheck that the file opens in FreeCAD, and that its Python has numpy, scipy and matplotlib."
        )


def _copy_package(folder: Path) -> Path:
    """Without the permissions of the original, which may be read-only."""
    for module in _PACKAGE.rglob("*.py"):
        copy = folder / "package" / module.relative_to(_PACKAGE.parent)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(module, copy)
    return folder / "package" / _PACKAGE.name
