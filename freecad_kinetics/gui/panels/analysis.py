"""The analysis panel: what was understood of the model, a driver to start with, and the settings."""

from collections.abc import Callable
from functools import partial

from ... import cad
from ...cad.interface import (
    UP_TO_DATE,
    Analysis,
    DocumentObject,
    Model,
    Resolver,
    face_results,
    is_assembly,
    is_bound,
    is_link_properties,
    items,
    items_of,
    known_findings,
    solve,
    suggest_drivers,
    understand,
)
from ...core.equations.mobility import mobility
from ...core.errors import InputError
from ...core.exact.suspicion import nearly_special
from ...core.findings import Finding
from ...core.inner import lead_is_rotary, linkage_of
from ...core.model.sections import SIZES
from ...formats import units
from ...presentation.summary import freedom_text
from .. import console as scripting
from ..common import plain_label, preferences, select_culprits, source_of, tr
from ..fields.form import Form
from ..fields.typed_numbers import read_amount
from ..notices import FindingList, Offer
from ..remedies import Change, change_for
from .mending import Mender
from .overview.driver_rows import DriverRows
from .overview.tree import AnalysisTree
from .panel import EditingPanel, open_panel


def _preferred_settings() -> dict[str, object]:
    """Only those that differ from an analysis's own defaults, which keeps the console's line short."""
    saved = preferences()
    usual = {"gravity": "-z", "positions": 0, "auto_update": True}
    chosen = {
        "gravity": saved.GetString("Gravity", "-z"),
        "positions": saved.GetInt("Positions", 0),
        "auto_update": saved.GetBool("AutoUpdate", True),
    }
    return {key: value for key, value in chosen.items() if value != usual[key]}


class AnalysisPanel(EditingPanel):
    def __init__(self, source: DocumentObject, analysis: Analysis | None = None) -> None:
        """With no analysis, it sets up a new one."""
        super().__init__(source.Document, analysis, tr("Analysis"), "Analysis")
        self.source = source
        self.model: Model | None = None
        self.summary, self.warnings = plain_label(), FindingList(self.offer)
        self.driver_rows = DriverRows(self.refresh_soon)
        self.drivers = self.driver_rows.new
        self._settings = _preferred_settings() if analysis is None else {}
        with self.trial():
            subject = self._subject()
            locked = [*(joint.Label for joint in subject.Locked), *subject.Held]
            has_sections = not is_assembly(source) and not subject.Declared
            sections = ["Section", *(size.capitalize() for size in SIZES)] if has_sections else []
            names = ["Gravity", "Density", *sections, "Tolerance", "Positions", "Mode", "InternalForces", "AutoUpdate"]
            self.span = Form(subject, ["Travel", "Duration"], self.refresh_soon)
            self.values = Form(subject, names, self.refresh_soon)
        self.tree = AnalysisTree(source, locked, self.refresh_soon)
        self.layout.addWidget(self.summary)
        self.layout.addLayout(self.driver_rows.layout)
        for widget in (self.span.widget, self.warnings, self.tree, self.values.widget):
            self.layout.addWidget(widget)
        self.refresh()

    def _subject(self) -> Analysis:
        """Within a trial, the analysis to try the edits on."""
        subject: Analysis = self.analysis or cad.new_analysis(self.source, **_preferred_settings())
        return subject

    def needed_objects(self) -> list[DocumentObject | None]:
        return [self.analysis, self.source, *self.driver_rows.existing]

    def offer(self, finding: Finding) -> Offer | None:
        change = change_for(finding, self.analysis)
        if change is None or (change.locks and self.tree.locked.issuperset(change.locks)):
            return None

        def fill_in() -> None:
            if open_panel() is self:
                self.forget_failure(finding)
                self.fill_in(change)

        return Offer(change.title, fill_in)

    def fill_in(self, change: Change) -> bool:
        fields = self.span.fields | self.values.fields
        for name, value in change.settings.items():
            fields[name].fill_in(value)
            if change.is_proposal:
                fields[name].focus()
                self.scroll_to(fields[name].widget)
        if change.locks:
            self.tree.lock(change.locks)
        for name, values in change.drivers.items():
            if (driver := self.document.getObject(name)) is not None:
                self.driver_rows.fill_in(driver, values)
        if change.joint_to_drive:
            self.driver_rows.propose(change.joint_to_drive)
        self.refresh()
        return True

    def _keywords(self) -> dict[str, object]:
        locks: dict[str, object] = {"locked": sorted(self.tree.locked)} if self.tree.locks_are_changed else {}
        return self._settings | locks | self.values.changes() | self.span.changes()

    def _try(self, analysis: Analysis) -> Model:
        cad.edit(analysis, **self._keywords())
        self.driver_rows.edit_existing(cad.edit)
        self._set_masses(analysis, cad.edit, cad.add_link_properties)
        self.model = model = understand(analysis)
        self.driver_rows.offer(suggest_drivers(model), first_moves=not items(analysis, "Driver"))
        # A travel is an angle or a length, as the first driver that moves is.
        kinds = [lead_is_rotary(model.mechanism), *(row.rotary for row in self.drivers if row.moves)]
        if known := [rotary for rotary in kinds if rotary is not None]:
            self.span.set_rotary(known[0])
        return model

    def refresh(self) -> None:
        problem = None
        with self.trial():
            try:
                analysis = self._subject()
                self._describe(analysis, self._try(analysis))
            except InputError as error:
                problem = error.finding
                self.overlay.clear()
                select_culprits(self.document, error)
        self.report(problem)
        if not self.tree.is_typing_a_mass():
            self.tree.fill(self.model, is_refused=problem is not None)

    def _describe(self, analysis: Analysis, model: Model) -> None:
        linkage = linkage_of(model.mechanism)
        state = mobility(linkage)
        normal = ", ".join(f"{round(part, 3) + 0.0:g}" for part in model.reading.plane.normal)
        freedoms = freedom_text(state._replace(drivable=[]), state.freedoms - model.held)
        self.summary.setText(f"{self.source.Label}: {freedoms}.\n" + tr("Plane normal: ({}).").format(normal))
        # The motion is not known yet, so any loop may come into line. A surplus driver's refusal has its own advice.
        doubt = None if state.surplus else nearly_special(linkage, linkage.scope.links, not state.freedoms)
        findings = [*known_findings(analysis, model), *linkage.findings]
        if doubt is not None and all(finding.kind != doubt.kind for finding in findings):
            findings.append(doubt)
        self.warnings.list_findings(findings)
        if not state.undriven:
            self.preview(analysis, model)

    def _set_masses(self, analysis: Analysis, edit: Callable[..., object], add: Callable[..., object]) -> None:
        for link, typed in self.tree.masses.items():
            assert self.model is not None
            what, resolver = tr("The mass of '{}'").format(link), Resolver(self.document, self.model.reading)
            mass = read_amount(typed.text, units.MASS, self.tree.mass_unit, what).text
            existing = [item for item in items_of(analysis, is_link_properties) if resolver.place(item).link == link]
            if not existing:
                add(analysis, typed.place, mass=mass)
            elif is_bound(existing[0], "Mass"):
                raise InputError(
                    tr("{} is set by an expression in '{}'. Empty this cell, and change that.").format(
                        what, existing[0].Label
                    )
                )
            else:
                edit(existing[0], mass=mass)

    def _apply(self) -> Analysis:
        keywords, analysis, edit = self._keywords(), self.analysis, partial(scripting.call, "cad.edit")
        if analysis is None:
            analysis = scripting.add_analysis("cad.new_analysis", self.source, **keywords)
        elif keywords:
            edit(analysis, **keywords)
        self.driver_rows.edit_existing(edit)
        self._set_masses(analysis, edit, partial(scripting.add_item, "cad.add_link_properties"))
        for row in self.drivers:
            scripting.add_item("cad.add_driver", analysis, row.choice.currentText(), row.speed.value())
        return analysis

    def accept(self) -> bool:
        self.tree.setCurrentItem(None)  # takes in a mass that is still being typed
        try:
            with self.trial():
                self._try(self._subject())
            with scripting.undo_step(self.title):
                analysis = self._apply()
                self.close()  # only now, so that a refusal leaves the fields as they were typed
                problem = scripting.run(analysis)
        except InputError as error:
            self.report(error.finding)
            return False
        if problem is not None:
            mender_of(analysis).complain(problem)
        elif self.analysis is None and analysis.Status == UP_TO_DATE:
            face_results(solve(analysis))
        return True


def _propose(analysis: Analysis, change: Change) -> None:
    panel = AnalysisPanel(source_of(analysis), analysis)
    panel.show()
    panel.fill_in(change)


def mender_of(analysis: Analysis) -> Mender:
    return Mender(analysis, _propose)
