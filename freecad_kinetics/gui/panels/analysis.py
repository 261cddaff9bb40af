"""The analysis panel: what was understood of the model, a driver to start with, and the settings."""

from collections.abc import Callable
from functools import partial

import FreeCADGui
import numpy as np
from PySide import QtWidgets

from ... import cad
from ...cad.interface import (
    UP_TO_DATE,
    Analysis,
    DocumentObject,
    Model,
    NotGroundedError,
    Resolver,
    face_results,
    is_assembly,
    is_bound,
    is_driver,
    is_link_properties,
    is_sketch,
    items,
    items_of,
    known_findings,
    left_over_masses,
    solve,
    subject_of,
    suggest_drivers,
    understand,
)
from ...core.equations.mobility import mobility
from ...core.errors import InputError
from ...core.exact.suspicion import nearly_special
from ...core.findings import Finding
from ...core.inner import is_moving, lead_driver, lead_is_rotary, linkage_of, motion_at
from ...core.model.sections import SIZES
from ...core.results.result import Result
from ...formats import units
from ...presentation.blocks import Value, cell_text
from ...presentation.summary import freedom_text
from .. import console as scripting
from ..common import plain_label, preferences, require_source, select_culprits, tr
from ..fields.form import Form
from ..fields.typed_numbers import read_amount
from ..notices import DOUBT, PROBLEM, FindingList, Offer
from ..remedies import Change, Correction, change_for
from ..view.marks import show_reading
from ..view.parts import tint_links
from .item_fields import last_result
from .mending import Mender
from .overview.corrections import CorrectionBar, PendingCorrections
from .overview.driver_rows import DriverRows
from .overview.freedoms import Freedoms, SpeedsField
from .overview.tree import AnalysisTree
from .panel import EditingPanel, open_panel

# They say how to get the freedoms right, which comes before all else.
_ABOUT_JOINTS = (
    "unmeshed_teeth",
    "possible_joint",
    "surplus_joint",
    "doubtful_weld",
    "possible_cam",
    "follower_driven",
)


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


def _setting_names(analysis: Analysis) -> list[str]:
    has_sections = is_sketch(analysis.Source) and not analysis.Declared
    sections = ["Section", *(size.capitalize() for size in SIZES), "WeighShapes"] if has_sections else []
    return ["Density", *sections, "Tolerance", "Positions", "InternalForces", "AutoUpdate"]


def _driving_lines(model: Model) -> list[str]:
    """The drivers that there are already have no fields in this panel."""
    simulated = [name for finding in model.findings if finding.kind == "own_simulation" for name in finding.about]
    lines, held = [], []
    for driver in model.mechanism.drivers:
        if not driver.joint and driver.motion is not None:
            lines.append(tr("{} moves a point of {}.").format(driver.name, model.reading.short_name(driver.link or "")))
            continue
        joint = model.reading.short_name(driver.joint or driver.name)
        if not is_moving(driver):
            held.append(joint)
            continue
        unit = "rad/s" if linkage_of(model.mechanism).pair(driver.joint or driver.name).rotary else "m/s"
        rate = driver.speed if driver.motion is None else motion_at(driver.motion, np.zeros(1)).rate
        speed = cell_text(Value(float(np.ravel(rate)[0]), unit), 4)
        is_steady = driver.motion is None and not driver.acceleration
        how = (tr("at {}") if is_steady else tr("at {} to begin with")).format(speed)
        text = tr("The document's own simulation drives {} {}.") if driver.name in simulated else tr("{} is driven {}.")
        lines.append(text.format(joint, how))
    return [*lines, tr("Held still: {}.").format(", ".join(held))] if held else lines


class AnalysisPanel(EditingPanel):
    def __init__(self, subject: Analysis | list[DocumentObject]) -> None:
        """To set up a new analysis, give its assembly, its sketches or its parts."""
        analysis, self._chosen = (None, subject) if isinstance(subject, list) else (subject, [require_source(subject)])
        first = self._chosen[0]
        super().__init__(first.Document, analysis, tr("Analysis"), "Analysis")
        self.source = first if is_assembly(first) or is_sketch(first) else None
        self.model: Model | None = None
        self._left_over: dict[str, float] = {}
        self._problem: Finding | None = None
        self.summary, self.proposals, self.warnings = plain_label(), FindingList(self.offer), FindingList(self.offer)
        self.driver_rows = DriverRows(self.refresh_soon)
        self.drivers = self.driver_rows.new
        self._settings = _preferred_settings() if analysis is None else {}
        if self.source is not None and len(self._chosen) > 1:
            self._settings["parts"] = self._chosen
        with self.trial():
            trying = self._subject()
            locked = [*(joint.Label for joint in trying.Locked), *trying.Held]
            names, own = (
                ["Mode", "Travel", "Duration", "Speeds", "Gravity"],
                SpeedsField(trying.Speeds, self.refresh_soon),
            )
            self.main_values = Form(trying, names, self.refresh_soon, own_fields={"Speeds": own})
            self.values = Form(trying, _setting_names(trying), self.refresh_soon)
        self.freedoms = Freedoms(self.driver_rows, self.main_values)
        self.corrections = PendingCorrections(analysis)
        self.bar = CorrectionBar(self.source or analysis or self._chosen, self._correct, self.notice.say)
        self.tree = AnalysisTree(self.source, locked, self.corrections, self.refresh_soon)
        self.tree.itemSelectionChanged.connect(self._show_chosen)
        for widget in (self.summary, self.proposals):
            self.layout.addWidget(widget)
        self.layout.addLayout(self.driver_rows.layout)
        for widget in (
            self.main_values.widget,
            self.bar,
            self.tree,
            self.tree.evidence,
            self.warnings,
            self.values.widget,
        ):
            self.layout.addWidget(widget)
        if analysis is None:
            FreeCADGui.Selection.clearSelection()  # its tint would hide the links' colours
        self.refresh()
        if analysis is not None and (result := last_result(analysis)) is not None:
            self._show_span_in_use(result)

    def _subject(self) -> Analysis:
        """Within a trial, the analysis to try the edits on."""
        subject: Analysis = self.analysis or cad.new_analysis(self.source or self._chosen, **self._settings)
        return subject

    def needed_objects(self) -> list[DocumentObject | None]:
        return [self.analysis, *self._chosen, *self.driver_rows.existing, *self.driver_rows.moved]

    def _show_span_in_use(self, result: Result) -> None:
        fields, lead = self.main_values.fields | self.values.fields, lead_driver(result.mechanism)
        fields["Positions"].show_in_use(len(result.status))
        fields["Duration"].show_in_use(float(result["time"][-1]))
        if lead is not None and np.isfinite(positions := result[f"{lead.joint or lead.name}.position"]).any():
            fields["Travel"].show_in_use(float(np.nanmax(positions) - np.nanmin(positions)))

    def _show_chosen(self) -> None:
        """FreeCAD cannot show a piece of a compound as selected."""
        if self.model is not None and self.overlay.stand_ins.shown.getNumChildren():
            tint_links(self.overlay, self.model.reading, self.tree.chosen_members())

    def _correct(self, corrections: list[Correction]) -> None:
        """One that is itself refused is not kept, unless a button can mend it."""
        self.fill_in(Change("", corrections=corrections))
        problem, labels = self._problem, tuple(made.label for made in corrections)
        if problem is not None and not problem.remedies and any(name.startswith(labels) for name in problem.about):
            self.corrections.take_back(corrections)
            self.refresh()
            self.notice.say(problem.text)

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
        fields = self.main_values.fields | self.values.fields
        for name, value in change.settings.items():
            fields[name].fill_in(value)
            if change.is_proposal:
                fields[name].focus()
                self.scroll_to(fields[name].widget)
        self.corrections.take(change)
        if change.corrections:
            FreeCADGui.Selection.clearSelection()  # so that the parts show their new colours
        if change.locks:
            self.tree.lock(change.locks)
        for name, values in change.drivers.items():
            if (driver := self.document.getObject(name)) is not None:
                self.driver_rows.fill_in(driver, values)
        for name, keywords in change.moved.items():
            if (driver := self.document.getObject(name)) is not None:
                self.driver_rows.moved[driver] = keywords
        if change.joint_to_drive:
            self.driver_rows.propose(change.joint_to_drive)
        self.refresh()
        return True

    def _keywords(self) -> dict[str, object]:
        return self._settings | self.values.changes() | self.main_values.changes()

    def _locks(self) -> dict[str, object]:
        """They are set after the corrections, which may have made their joints."""
        return {"locked": sorted(self.tree.locked)} if self.tree.locks_are_changed else {}

    def _try(self, analysis: Analysis) -> Model:
        self.freedoms.follow_choices(self.model)
        cad.edit(analysis, **self._keywords())
        self.corrections.try_on(analysis)
        cad.edit(analysis, **self._locks())
        self.driver_rows.edit_existing(cad.edit)
        self._set_masses(analysis, cad.edit, cad.add_link_properties)
        speeds = analysis.Speeds
        if self.driver_rows.to_delete:  # a joint that still has its driver would refuse its speed
            analysis.Speeds = []
        self.model = model = understand(analysis)
        self._left_over = left_over_masses(analysis, model.reading)
        self.driver_rows.offer(suggest_drivers(model), not items(analysis, "Driver", "Path"), model.reading.short_name)
        self.driver_rows.require_different_joints()
        if self.driver_rows.lets_go:
            self.driver_rows.list_kept(analysis, model)
        if self.driver_rows.to_delete:  # only now, since their freedoms have rows already
            # Deleting one could close this panel.
            analysis.Group = [item for item in analysis.Group if item.Name not in self.driver_rows.to_delete]
            analysis.Speeds = speeds
            self.model = model = understand(analysis)
        # A travel is an angle or a length, as the first driver that moves is.
        kinds = [lead_is_rotary(model.mechanism), *(row.rotary for row in self.drivers if row.moves)]
        if known := [rotary for rotary in kinds if rotary is not None]:
            self.main_values.set_rotary(known[0])
        self.freedoms.take_in(model, has_lead=bool(known))
        return model

    def refresh(self) -> None:
        problem = None
        with self.trial():
            try:
                analysis = self._subject()
                problem = self._describe(analysis, self._try(analysis))
            except InputError as error:
                problem = error.finding
                self._describe_refusal(error)
        if self._problem is not None and self._problem.about and problem is None:
            FreeCADGui.Selection.clearSelection()  # the culprits of what is now mended
        self._problem = problem
        self._place_notice()
        self.report(problem, DOUBT if problem and problem.kind == "not_grounded" else PROBLEM)
        if not self.tree.is_typing_a_mass():
            self.tree.fill(self.model, self._left_over, is_refused=problem is not None)

    def _place_notice(self) -> None:
        """Below the fields that are being typed in, so that they stay where they are. Otherwise at the top."""
        focused = self.form.focusWidget()
        first_fields = [self.main_values.widget, *(row.widget for row in self.drivers)]
        above = self.last_failure
        if isinstance(focused, QtWidgets.QLineEdit) and self.values.widget.isAncestorOf(focused):
            above = self.values.widget
        elif isinstance(focused, QtWidgets.QLineEdit) and any(each.isAncestorOf(focused) for each in first_fields):
            above = self.main_values.widget
        self.layout.removeWidget(self.notice)
        self.layout.insertWidget(self.layout.indexOf(above) + 1, self.notice)

    def _describe_refusal(self, error: InputError) -> None:
        self.overlay.clear()
        select_culprits(self.document, error)
        self.proposals.list_findings(error.ways[1:] if isinstance(error, NotGroundedError) else [])
        if error.finding.kind != "bad_input":  # more than a mistyped field, so what was found no longer holds
            self.overlay.clear_tints()
            self.summary.clear()
            self.warnings.list_findings([])
            if not self.tree.masses:
                self.model = None

    def _describe(self, analysis: Analysis, model: Model) -> Finding | None:
        """Returns what a run would refuse."""
        linkage = linkage_of(model.mechanism)
        state = mobility(linkage)
        normal = ", ".join(f"{round(part, 3) + 0.0:g}" for part in model.reading.plane.normal)
        freedoms = freedom_text(state._replace(drivable=[]), state.freedoms - model.held)
        lines = [f"{subject_of(analysis)}: {freedoms}.", *_driving_lines(model)]
        self.summary.setText("\n".join([*lines, tr("Plane normal: ({}).").format(normal)]))
        # The motion is not known yet, so any loop may come into line. A surplus driver's refusal has its own advice.
        doubt = None if state.surplus else nearly_special(linkage, linkage.scope.links, not state.freedoms)
        problem, of_motion = (None, []) if self.driver_rows.taken else self.try_motion(analysis, model)
        findings = [*known_findings(analysis, model), *of_motion, *linkage.findings]
        if doubt is not None and all(finding.kind != doubt.kind for finding in findings):
            findings.append(doubt)
        # With no weight, what is let go may not move at all.
        first = (*_ABOUT_JOINTS, "gravity_left_out") if self.driver_rows.free else _ABOUT_JOINTS
        self.proposals.list_findings((each for each in findings if each.kind in first), model.mechanism)
        self.warnings.list_findings((each for each in findings if each.kind not in first), model.mechanism)
        marks = show_reading(self.overlay, model)
        if not state.undriven or (self.freedoms.mode == "free" and not self.driver_rows.taken):
            self.preview(analysis, model, marks)  # the arrows have the joints' names
        return problem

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
            analysis = scripting.add_analysis("cad.new_analysis", self.source or self._chosen, **keywords)
        elif keywords:
            edit(analysis, **keywords)
        self.corrections.make(analysis)
        if locks := self._locks():
            edit(analysis, **locks)
        self.driver_rows.edit_existing(edit)
        self._set_masses(analysis, edit, partial(scripting.add_item, "cad.add_link_properties"))
        self.driver_rows.forget_deleted()
        for name in self.driver_rows.to_delete:
            scripting.delete(self.document, name)
        for row in self.driver_rows.taken:
            driver = scripting.add_item("cad.add_driver", analysis, row.driven, row.given_speed())
            assert is_driver(driver)
            driver.IsGuess = row.is_guess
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
            self._place_notice()
            self.report(error.finding)
            self.scroll_to(self.notice)
            return False
        if problem is not None:
            mender_of(analysis).complain(problem)
        elif self.analysis is None and analysis.Status == UP_TO_DATE:
            face_results(solve(analysis))
        return True


def _propose(analysis: Analysis, change: Change) -> None:
    panel = AnalysisPanel(analysis)
    panel.show()
    panel.fill_in(change)


def mender_of(analysis: Analysis) -> Mender:
    return Mender(analysis, _propose)
