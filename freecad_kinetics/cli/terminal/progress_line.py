"""One line on a terminal that says how far a long run has got."""

import contextlib
import time
from collections.abc import Iterator
from typing import TextIO

from ...core.progress import watched

_PATIENCE, _INTERVAL = 1.0, 0.2  # seconds before the first line, and between two
_WIDTH = 45


@contextlib.contextmanager
def progress_line(err: TextIO) -> Iterator[None]:
    """It is wiped at the end, however that comes."""
    due, is_shown = time.monotonic() + _PATIENCE, False

    def show(done: int, planned: int) -> None:
        nonlocal due, is_shown
        if time.monotonic() >= due:
            due, is_shown = time.monotonic() + _INTERVAL, True
            share = f": {done / planned:.0%} of this stage" if planned else ""
            print(f"\rWorking{share}; Ctrl-C stops".ljust(_WIDTH), end="\r", file=err, flush=True)

    try:
        with watched(show):
            yield
    finally:
        if is_shown:
            print("\r".ljust(_WIDTH), end="\r", file=err, flush=True)
