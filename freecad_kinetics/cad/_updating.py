"""Keeps results in step with the model: after a recompute, runs again or marks them as out of date."""

import traceback
from typing import Any

import FreeCAD

from ..core._errors import InputError
from . import _running
from ._model import understand


class _Observer:
    """Work waits for the end of the recompute, when the model is whole and objects may be added."""

    def __init__(self) -> None:
        self.waiting: dict[tuple[str, str], None] = {}
        self.paused = False

    def slotRecomputedDocument(self, document: Any) -> None:
        for key in [key for key in self.waiting if key[0] == document.Name]:
            del self.waiting[key]
            if (analysis := document.getObject(key[1])) is not None and not self.paused:
                refresh(analysis)

    def slotRecomputedObject(self, obj: Any) -> None:
        # FreeCAD skips whatever depends on an object that failed, so such an analysis would never hear of it.
        if not obj.isValid() and not obj.Document.Temporary:
            for user in obj.InListRecursive:
                if getattr(user, "KineticsType", "") == "Analysis":
                    after_recompute(user)

    def slotDeletedDocument(self, document: Any) -> None:
        _running.forget(document)


observer = _Observer()
FreeCAD.addDocumentObserver(observer)


def after_recompute(analysis: Any) -> None:
    if not analysis.Document.Temporary and _running.results_of(analysis) is not None:
        observer.waiting[analysis.Document.Name, analysis.Name] = None


def _feeds_back(analysis: Any) -> bool:
    sheets = [sheet for sheet in (analysis.Summary, analysis.Table) if sheet is not None]
    return any(analysis in sheet.InListRecursive for sheet in sheets)


def refresh(analysis: Any) -> None:
    try:
        model = understand(analysis)
        if _running.fingerprint(analysis, model) == analysis.Fingerprint:
            return
        if _feeds_back(analysis):
            # Updating would change the model again at every recompute.
            _running.mark_outdated(
                analysis, "Out of date: the model uses these results, so they change only when you run the analysis."
            )
        elif not analysis.AutoUpdate:
            _running.mark_outdated(analysis, "Out of date: the model has changed. Run the analysis.")
        else:
            _running.write(analysis, _running.solve(analysis, model))
            _recompute_readers(analysis)
    except InputError as error:
        _running.mark_outdated(analysis, f"Failed: {error}")
        FreeCAD.Console.PrintWarning(f"{analysis.Label}: {error}\n")
    except Exception as error:  # whatever went wrong, old numbers must not look current
        _running.mark_outdated(analysis, f"Failed: {error!r}")
        FreeCAD.Console.PrintError(traceback.format_exc())


def _recompute_readers(analysis: Any) -> None:
    """The user's sheets and expressions that use the results; the recompute that led here has already passed them."""
    readers = {obj.FullName for sheet in (analysis.Summary, analysis.Table) for obj in sheet.InListRecursive}
    for obj in reversed(analysis.Document.TopologicalSortedObjects):
        if obj.FullName in readers:
            obj.recompute()
