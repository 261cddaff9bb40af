"""Runs inside FreeCAD's Python. It imports this package alone from where it is, and none of the caller's others."""

import contextlib
import importlib
import importlib.util
import json
import os
import signal
import sys
import traceback
from pathlib import Path


def _work(folder: Path) -> int:
    job = json.loads((folder / "job.json").read_text(encoding="utf-8"))
    for name in [name for name in sys.modules if name.partition(".")[0] == "freecad_kinetics"]:
        del sys.modules[name]  # a copy in a Mod folder may be another version
    spec = importlib.util.spec_from_file_location("freecad_kinetics", job["package"])
    assert spec is not None and spec.loader is not None
    sys.modules["freecad_kinetics"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    os.chdir(job["folder"])
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with (
        (folder / "out").open("w", encoding="utf-8") as out,
        (folder / "err").open("a", encoding="utf-8", buffering=1) as err,
    ):
        code: int = importlib.import_module("freecad_kinetics._commands._dispatch").run_here(
            job["arguments"], out, err, job["terminal"]
        )
    return code


def _main(folder: Path) -> None:
    try:
        (folder / "code").write_text(str(_work(folder)), encoding="utf-8")
    except BaseException:
        with contextlib.suppress(OSError):
            (folder / "crash").write_text(traceback.format_exc(), encoding="utf-8")
    os._exit(0)  # freecadcmd would run a failed script again, and its GUI can hang when it is torn down


if "KINETICS_JOB" in os.environ:
    _main(Path(os.environ.pop("KINETICS_JOB")))
