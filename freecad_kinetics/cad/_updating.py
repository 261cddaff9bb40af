"""Keeps results in step with the model: after a recompute, runs again or marks them as out of date."""

import traceback
from typing import Any

import FreeCAD

from ..core._errors import InputError
from . import _running
from ._model import understand
from ._properties import kind_of
from ._recomputing import first_failure


class _Observer:
    """Work waits for the end of the recompute, when the model is whole and objects may be added."""

    def slotRecomputedDocument(self, document: Any) -> None:
        for analysis in () if document.Temporary else document.findObjects("App::DocumentObjectGroupPython"):
            if kind_of(analysis) != "Analysis" or _running.results_of(analysis) is None:
                continue
            # FreeCAD skips whatever depends on an object that failed, and leaves it waiting.
            if analysis.FullName in _recomputed or not all(obj.isValid() for obj in analysis.OutListRecursive):
                _recomputed.discard(analysis.FullName)
                refresh(analysis)

    def slotDeletedDocument(self, document: Any) -> None:
        _running.forget(document)


_recomputed: set[str] = set()
FreeCAD.addDocumentObserver(_Observer())


def after_recompute(analysis: Any) -> None:
    _recomputed.add(analysis.FullName)


def refresh(analysis: Any) -> None:
    try:
        if (failed := first_failure([*analysis.OutListRecursive, analysis])) is not None:
            raise InputError(f"'{failed.Label}' could not be recomputed. Mend it, and recompute again.")
        model = understand(analysis)
        if _running.fingerprint(analysis, model) == analysis.Fingerprint:
            return
        if _running.feeds_back(analysis):
            # Updating would change the model again at every recompute.
            _running.mark_outdated(
                analysis, "Out of date: the model uses these results, so they change only when you run the analysis."
            )
        elif not analysis.AutoUpdate:
            _running.mark_outdated(analysis, "Out of date: the model has changed. Run the analysis.")
        else:
            _running.write(analysis, _running.solve(analysis, model))
    except InputError as error:
        _running.mark_failed(analysis, error)
        FreeCAD.Console.PrintWarning(f"{analysis.Label}: {error}\n")
    except Exception as error:  # whatever went wrong, old numbers must not look current
        _running.mark_failed(analysis, error)
        FreeCAD.Console.PrintError(traceback.format_exc())
