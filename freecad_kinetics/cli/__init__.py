"""The `freecad-kinetics` command: its verbs and options.

Uses: core, formats, presentation, launch, terminal; and inside FreeCAD, `cad` and `cad.interface`.
"""

import contextlib
import io
import os
import sys
from collections.abc import Sequence

from .dispatch import run as _run

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0 when done, 1 when some rows are locked or unreachable, and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console that cannot show ° or · must not stop the run
            stream.reconfigure(errors="replace")
    try:
        code = _run(sys.argv[1:] if arguments is None else arguments, sys.stdout, sys.stderr)
        sys.stdout.flush()
    except BrokenPipeError:  # such as into head
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return code
