"""Run by FreeCAD for `in_freecad`: runs a Python file as a program, apart from FreeCAD's chatter."""

import contextlib
import faulthandler
import os
import sys
import traceback
from pathlib import Path

import FreeCAD

_MOST_SECONDS = 1800  # a dialog that nobody answers must not hang the run


def main() -> None:
    home = Path(os.environ["KINETICS_HOME"])
    sys.argv = os.environ["KINETICS_ARGUMENTS"].splitlines()
    sys.path.insert(0, str(Path(sys.argv[0]).resolve().parent))
    code: object = 0
    with (home / "output").open("w", encoding="utf-8", buffering=1) as output:
        faulthandler.enable(output)
        faulthandler.dump_traceback_later(
            int(os.environ.get("KINETICS_SECONDS", _MOST_SECONDS)), exit=True, file=output
        )
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            try:
                # Not runpy, which would replace the __main__ module that FreeCAD's console lives in.
                exec(
                    compile(Path(sys.argv[0]).read_bytes(), sys.argv[0], "exec"),
                    {"__name__": "__main__", "__file__": sys.argv[0]},
                )
            except SystemExit as stop:
                code = stop.code or 0
            except BaseException:
                traceback.print_exc()
                code = 1
    (home / "code").write_text(str(int(code) if isinstance(code, int) else 1))
    os._exit(0)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(500, main)
else:
    main()
