"""Hands a command on a document to FreeCAD, in a process of its own, whose chatter then stays out of our output."""

import contextlib
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TextIO

from ..core._errors import InputError
from .locate import environment, find

_HERE = Path(__file__).resolve().parent


def _command() -> tuple[list[str], dict[str, str]]:
    own_python = Path(sys.executable).name.lower().startswith("python")
    if (
        own_python
        and not os.environ.get("FREECAD_CMD")
        and ("FreeCAD" in sys.modules or importlib.util.find_spec("FreeCAD"))
    ):
        return [sys.executable], os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    found = find()
    if found is None:
        given = os.environ.get("FREECAD_CMD")
        fault = (
            f"FREECAD_CMD is '{given}', which is not FreeCAD 1.0 or later"
            if given
            else "No FreeCAD 1.0 or later was found"
        )
        raise InputError(
            f"{fault}, and a document needs it. "
            "Install it from freecad.org, then put freecadcmd on the path or set FREECAD_CMD to it."
        )
    return [found], environment()


def run_in_freecad(arguments: Sequence[str], out: TextIO, err: TextIO) -> int:
    command, env = _command()
    with tempfile.TemporaryDirectory(prefix="kinetics-") as name:
        folder = Path(name)
        job = {
            "package": str(_HERE.parent / "__init__.py"),
            "folder": os.getcwd(),
            "arguments": list(arguments),
            "terminal": err.isatty(),
        }
        (folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
        (folder / "err").touch()
        script = shutil.copy(_HERE / "worker.py", folder / "kinetics_worker.py")
        with (folder / "log").open("wb") as log, (folder / "err").open(encoding="utf-8", newline="") as messages:
            process = subprocess.Popen(
                [*command, str(script)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=env | {"KINETICS_JOB": name},
            )
            running = True
            while running:
                # Ctrl-C reaches FreeCAD too, which then reports what it had finished.
                with contextlib.suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
                    process.wait(0.1)
                running = process.poll() is None
                err.write(messages.read())
                err.flush()
        if (folder / "code").exists():
            out.write((folder / "out").read_text(encoding="utf-8"))
            return int((folder / "code").read_text(encoding="utf-8"))
        record = next(path for path in (folder / "crash", folder / "log") if path.exists())
        last = " ".join(record.read_text(encoding="utf-8", errors="replace").strip().splitlines()[-3:])[-400:]
    raise InputError(
        "FreeCAD stopped before it had finished: "
        f"{last}\nCheck that the file opens in FreeCAD, and that its Python has numpy, scipy and matplotlib."
    )
