"""Makes each change by running a line in the Python console, so that users see it and macros replay it."""

import contextlib
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD

import FreeCADGui

from ..cad.interface import kind_of, mark_failed, mark_outdated, refresh, results_of, solve
from ..core.analysis import CancelledError
from ..core.errors import InputError
from .common import progress_bar, tr


class Code(str):
    """Text that goes into the line as it is."""


def source(value: Any) -> str:
    if hasattr(value, "TypeId") and hasattr(value, "Name"):
        return (
            f"App.getDocument({value.Document.Name!r}).getObject({value.Name!r})"
            if hasattr(value, "Document")
            else f"App.getDocument({value.Name!r})"
        )
    if isinstance(value, list | tuple):
        inner = ", ".join(map(source, value))
        return f"[{inner}]" if isinstance(value, list) else f"({inner},)" if len(value) == 1 else f"({inner})"
    return str(value) if isinstance(value, Code) else ascii(str(value) if isinstance(value, Path) else value)


def call(function: str, *arguments: Any, keep_as: str = "", **keywords: Any) -> Any:
    """Calls a function of freecad_kinetics. Returns its result if that is kept under a name."""
    import __main__  # noqa: PLC0415 - the console's namespace

    FreeCADGui.addModule("freecad_kinetics.cad")
    listed = ", ".join([*map(source, arguments), *(f"{key}={source(value)}" for key, value in keywords.items())])
    FreeCADGui.doCommand(f"{keep_as} = " * bool(keep_as) + f"freecad_kinetics.{function}({listed})")
    return getattr(__main__, keep_as, None)


def begin(name: str) -> None:
    """An undo step that outlasts the command that began it."""
    FreeCAD.closeActiveTransaction()
    FreeCAD.setActiveTransaction(name, True)


def end(keep: bool) -> None:
    FreeCAD.closeActiveTransaction(not keep)


@contextlib.contextmanager
def undo_step(name: str) -> Iterator[None]:
    begin(name)
    try:
        yield
    except BaseException:
        end(keep=False)
        raise
    end(keep=True)


# Not empty while the document holds edits that will be taken back.
trying: list[bool] = []


@contextlib.contextmanager
def trial(document: Any, name: str) -> Iterator[None]:
    """Whatever is done to the document within this is taken back."""
    untouched = [obj for obj in document.Objects if kind_of(obj) and "Touched" not in obj.State]
    undo_mode, document.UndoMode = document.UndoMode, 1  # also for those who have switched undo off
    begin(name)
    trying.append(True)
    try:
        yield
    finally:
        end(keep=False)
        trying.pop()
        document.UndoMode = undo_mode
        for obj in untouched:
            obj.purgeTouched()


def run(analysis: Any) -> InputError | None:
    """Run with a progress bar. Returns what is wrong, if anything; the results then show that they are out of date.

    It raises nothing, since that would undo the edit that the run follows.
    """
    try:
        with contextlib.suppress(InputError), progress_bar(tr("Analysing…")) as progress:
            solve(analysis, progress=progress)
        call("cad.run", analysis, keep_as="result")
    except CancelledError:
        mark_outdated(analysis, "Out of date: the run was cancelled.")
    except InputError as error:
        return error
    except Exception as error:
        FreeCAD.Console.PrintError(traceback.format_exc())
        mark_failed(analysis, error)
        return InputError(
            tr("'{}' failed to run, through a fault in Kinetics: {}. Your changes are kept.").format(
                analysis.Label, repr(error)
            )
        )
    return None


def check(analysis: Any) -> None:
    """Mark the results as out of date if the analysis has changed, without running it."""
    if results_of(analysis) is not None:
        refresh(analysis)
