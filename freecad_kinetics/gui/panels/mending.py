"""What a remedy's button does outside the analysis panel: it changes the document, or opens that panel."""

from collections.abc import Callable
from functools import partial

import FreeCAD

import FreeCADGui

from ...cad.interface import UP_TO_DATE, Analysis, face_results, keyword_of, results_of, solve
from ...core.errors import InputError
from ...core.findings import Finding
from .. import console as scripting
from ..common import tr
from ..notices import Offer, complain
from ..remedies import Change, change_for
from .panel import EditingPanel, open_panel


class Mender:
    def __init__(self, analysis: Analysis, propose: Callable[[Analysis, Change], None]) -> None:
        """`propose` opens the analysis panel with a change filled in."""
        self._analysis, self._propose = analysis, propose
        self._document_name, self._name = analysis.Document.Name, analysis.Name

    def offer(self, finding: Finding, with_proposals: bool = True) -> Offer | None:
        change = change_for(finding, self._analysis)
        if change is None or (change.is_proposal and not with_proposals):
            return None
        return self._offer_of(change)

    def complain(self, error: InputError) -> None:
        complain(error, self.offer(error.finding))

    def _offer_of(self, change: Change) -> Offer:
        return Offer(change.title, partial(self._mend, change))

    def _is_gone(self) -> bool:
        """A message can stay up for longer than its analysis lives."""
        document = FreeCAD.listDocuments().get(self._document_name)
        return document is None or document.getObject(self._name) is not self._analysis

    def _mend(self, change: Change) -> None:
        if self._is_gone():
            complain(InputError(tr("That analysis is no longer there.")))
            return
        panel = open_panel()
        own_panel = panel if panel is not None and panel.analysis is self._analysis else None
        if own_panel is not None and own_panel.fill_in(change):
            return
        if change.is_proposal and own_panel is not None and not isinstance(own_panel, EditingPanel):
            own_panel.close()  # nothing was typed there that could be lost
        if FreeCADGui.Control.activeDialog() and (change.is_proposal or own_panel is None):
            complain(InputError(tr("Finish or cancel the open task first.")), self._offer_of(change))
            return
        try:
            if change.is_proposal:
                self._propose(self._analysis, change)
            else:
                self._make_and_run(change)
        except InputError as error:
            self.complain(error)

    def _make_and_run(self, change: Change) -> None:
        analysis, panel = self._analysis, open_panel()
        had_results = results_of(analysis) is not None
        if panel is not None:
            panel.timer.stop()  # a progress bar would let it start a trial within this undo step
        with scripting.undo_step(change.title):
            self._make(change)
            problem = scripting.run(analysis)
        if panel is not None:
            panel.take_in_mending()
        if problem is not None and not isinstance(panel, EditingPanel):  # which shows it itself
            self.complain(problem)
        elif panel is None and not had_results and analysis.Status == UP_TO_DATE:
            face_results(solve(analysis))

    def _make(self, change: Change) -> None:
        analysis = self._analysis
        keywords: dict[str, object] = {keyword_of(name): value for name, value in change.settings.items()}
        if keywords.get("travel"):
            keywords["travel"] = f"{keywords['travel']} m"  # the unit tells a stroke from a turn
        if change.locks:
            keywords["locked"] = [*analysis.Locked, *analysis.Held, *change.locks]
        if change.parts:
            keywords["parts"] = [*analysis.Parts, *change.parts]
        if keywords:
            scripting.call("cad.edit", analysis, **keywords)
        for function, arguments, given in change.corrections:
            scripting.add_item(f"cad.{function}", analysis, *arguments, **given)
        edits = {name: {keyword_of(key): own[key] for key in own} for name, own in change.drivers.items()}
        for name, values in (edits | change.moved).items():
            driver = analysis.Document.getObject(name)
            if driver is None:
                raise InputError(tr("That driver is no longer there."))
            scripting.call("cad.edit", driver, **values)
