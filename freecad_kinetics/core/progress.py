"""Lets whoever began a long job watch it and stop it, without each function on the way handing that down."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import TypeAlias

# Called with what is done and what is planned, or with 0 and 0 where that is not known. Returning False stops the work.
Progress: TypeAlias = Callable[[int, int], bool | None]

_watcher: ContextVar[Progress | None] = ContextVar("watcher", default=None)


class CancelledError(Exception):
    """The `progress` function of a long job returned False."""


@contextlib.contextmanager
def watched(progress: Progress | None) -> Iterator[None]:
    token = _watcher.set(progress)
    try:
        yield
    finally:
        _watcher.reset(token)


def is_watched() -> bool:
    return _watcher.get() is not None


def checkpoint(done: int = 0, planned: int = 0) -> None:
    """A place where the work can stop, by `CancelledError`."""
    if (progress := _watcher.get()) is not None:
        with watched(None):  # a progress bar lets other work run meanwhile
            if progress(done, planned) is False:
                raise CancelledError
