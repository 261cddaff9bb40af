"""Runs inside FreeCAD's Python, as a copy in the job's folder.

It imports this package alone from where it is, and none of the caller's others. It must parse in a Python that is too
old for the package, and needs no environment variable, since a sandbox may drop those.
"""

from __future__ import annotations

import contextlib
import importlib
import importlib.util
import json
import os
import signal
import sys
import traceback
from pathlib import Path
from typing import Any


def _is_fit() -> bool:
    try:
        major = int(importlib.import_module("FreeCAD").Version()[0])
    except ImportError:
        return False
    return major >= 1 and tuple(sys.version_info) >= (3, 11) and importlib.util.find_spec("numpy") is not None


def _sees(file: dict[str, Any]) -> bool:
    """By opening it, since a Snap may list files that it cannot use."""
    path = Path(file["path"])
    try:
        if "marker" in file:
            (path.resolve().parent / file["marker"]).open("r+b").close()
            return True
        path.open("rb").close()
        return bool(path.stat().st_size == file["size"] and abs(path.stat().st_mtime - file["time"]) < 2)
    except OSError:
        return False


def _work(folder: Path, job: dict[str, Any]) -> int:
    for name in [name for name in sys.modules if name.partition(".")[0] == "freecad_kinetics"]:
        del sys.modules[name]  # a copy in a Mod folder may be another version
    spec = importlib.util.spec_from_file_location("freecad_kinetics", job["package"])
    assert spec is not None and spec.loader is not None
    sys.modules["freecad_kinetics"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with contextlib.ExitStack() as files:
        out = files.enter_context((folder / "out").open("w", encoding="utf-8"))
        err = files.enter_context((folder / "err").open("a", encoding="utf-8", buffering=1))
        code: int = importlib.import_module("freecad_kinetics.cli.dispatch").run_here(
            job["arguments"], out, err, job["terminal"]
        )
    return code


def _main(folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text(encoding="utf-8"))
    if not _is_fit() or not os.path.exists(job["package"]):
        return
    (folder / "started").touch()
    os.chdir(folder)
    with contextlib.suppress(OSError):  # only relative paths need it, and they are checked next
        os.chdir(job["folder"])
    unseen = [file["path"] for file in job["files"] if not _sees(file)]
    if unseen:
        (folder / "unseen").write_text(json.dumps(unseen), encoding="utf-8")
    else:
        (folder / "code").write_text(str(_work(folder, job)), encoding="utf-8")


if Path(__file__).name == "kinetics_worker.py":
    _FOLDER = Path(__file__).resolve().parent
    try:
        _main(_FOLDER)
    except BaseException:
        with contextlib.suppress(OSError):
            (_FOLDER / "crash").write_text(traceback.format_exc(), encoding="utf-8")
    os._exit(0)  # freecadcmd would run a failed script again, and its GUI can hang when it is torn down
