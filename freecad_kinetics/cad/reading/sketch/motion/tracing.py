"""From sketches and their drivers to bodies and contacts, moving them again where a first try shows the need."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .....core.equations.outward import depths
from .....core.errors import InputError, listing, refusal
from .....core.findings import Finding, Remedy
from ....host.types import Sketch
from ...linkage_found import Reference, left_out
from ..asked import Asked, element_of
from ..elements import Element, name_of, sketch_named
from ..families import family
from ..parameters import Parameter
from .bodies import Body, Figure
from .cams.lifting import lift_of, with_blocks_in_slots
from .contacts import Contact, find_contacts, without_helpers
from .counting import counted
from .lengths import lengths_to_keep
from .sampling import Samples, Trial, sample


class Joined(NamedTuple):
    """By the user, who joins a line to the ground with a weld when they ground it."""

    kind: str
    bodies: tuple[Body, Body]


@dataclass
class Traced:
    source: Sketch
    trial: Trial
    figure: Figure
    contacts: list[Contact]
    depth: dict[Body, int]  # of the ground, and of each body that is joined to it
    joined: list[Joined]
    findings: list[Finding]

    @property
    def links(self) -> list[Body]:
        return [body for body in self.figure.bodies[1:] if body in self.depth]

    def name(self, element: Element) -> str:
        sketch = sketch_named(self.source.Document, element.sketch)
        name = name_of(sketch, element.number)
        return name if sketch is self.source else f"{sketch.Label}_{name}"


def trace(source: Sketch, parameters: Sequence[Parameter], asked: Asked) -> Traced:
    related = family(source, parameters)
    wanted = [sketch for sketch in related if sketch is source or not asked.is_unwanted(sketch)]
    if asked.sketches:
        wanted = certain = list(
            dict.fromkeys([source, *(other for other in asked.sketches if not asked.is_unwanted(other))])
        )
    else:
        leading = [source, *(parameter.owner for parameter in parameters)]
        leading += [obj for leader in leading for obj in leader.OutListRecursive]
        certain = [sketch for sketch in wanted if sketch in leading]
    trial, samples = _first_samples(Trial(wanted, parameters, finds_cams=asked.finds_cams), certain)
    figure = Figure(samples, asked.unwanted_lines)
    if kept := lengths_to_keep(figure):
        trial = trial._replace(kept=kept)
        figure = Figure(sample(trial), asked.unwanted_lines)
    contacts = find_contacts(figure)
    if not any(contact.first is figure.ground and contact.kind != "parallel" for contact in contacts):
        grounded = _grounded(trial, figure, asked)
        if grounded is not trial:
            trial, figure = grounded, Figure(sample(grounded), asked.unwanted_lines)
            contacts = find_contacts(figure)
    lift = lift_of(figure, contacts, asked) if asked.finds_cams else trial.lift
    if lift.constraints:
        trial = trial._replace(lift=lift)
        figure = Figure(sample(trial), asked.unwanted_lines)
        contacts = find_contacts(figure)
    if (sketches := counted(figure.samples, certain, asked)) != trial.sketches:
        names = [sketch.Name for sketch in sketches]
        trial = trial._replace(sketches=sketches, kept=[kept for kept in trial.kept if kept.line.sketch in names])
        trial = trial._replace(lift=lift._replace(constraints=[each for each in lift.constraints if each[0] in names]))
        figure = Figure(sample(trial), asked.unwanted_lines)
        contacts = find_contacts(figure)
    traced = _joined_to_ground(source, trial, figure, without_helpers(figure, contacts), asked)
    traced.findings = [*_assumptions(traced), *_sketches_left_out(traced, related, wanted)]
    return traced


def with_all_lines(traced: Traced, asked: Asked) -> Traced:
    """As if the user had left none out."""
    if not traced.figure.unwanted_lines:
        return traced
    figure = Figure(traced.figure.samples)
    return _joined_to_ground(traced.source, traced.trial, figure, without_helpers(figure, find_contacts(figure)), asked)


def _first_samples(trial: Trial, certain: list[Sketch]) -> tuple[Trial, Samples]:
    """A further sketch that cannot follow the linkage does not stop it from being read."""
    try:
        return trial, sample(trial)
    except InputError:
        if len(certain) == len(trial.sketches):
            raise
    further = [sketch for sketch in trial.sketches if sketch not in certain]
    trial = trial._replace(sketches=certain)
    samples = sample(trial)
    for sketch in further:
        with contextlib.suppress(InputError):
            wider = trial._replace(sketches=[*trial.sketches, sketch])
            trial, samples = wider, sample(wider)
    return trial, samples


def _grounded(trial: Trial, figure: Figure, asked: Asked) -> Trial:
    """For a sketch that floats: by the line that the user grounded, or else by a level one."""
    drawn = [segment.element for body in figure.bodies[1:] for segment in body.segments if segment.drawn]
    for picked in asked.corrections.ground:
        if (element := _line_meant(picked.reference)) in drawn:
            return trial._replace(frame=element)
    if asked.corrections.ground or any(None in join.sides for join in asked.corrections.joins):
        return trial
    level = {
        elements[0] for constraint, elements in figure.constraints if constraint.Type in ("Horizontal", "Vertical")
    }
    held = next((line for line in drawn if line in level), None)
    return trial if held is None else trial._replace(held=held)


def _line_meant(reference: Reference | None) -> Element | None:
    element = element_of(reference)
    return None if element is None else element.whole


def _joined_to_ground(source: Sketch, trial: Trial, figure: Figure, contacts: list[Contact], asked: Asked) -> Traced:
    if len(figure.bodies) == 1:
        changed = listing(parameter.text for parameter in trial.parameters)
        what = f"Changing {changed} moves no line" if trial.parameters else "No line can move"
        raise refusal(
            "no_linkage",
            f"{what} of constant length in '{source.Label}'. "
            "Give each link a length, and drive the dimension that sets the position.",
            [source.Label],
        )
    owners = {line.element: body for body in reversed(figure.bodies) for line in body.lines}

    def body_of(reference: Reference | None) -> Body:
        line = _line_meant(reference)
        return figure.ground if line is None else owners.get(line, figure.ground)

    pairs = [contact.bodies for contact in contacts if contact.kind != "parallel"]
    given = [Joined(join.kind, (body_of(join.sides[0]), body_of(join.sides[1]))) for join in asked.corrections.joins]
    given += [Joined("weld", (figure.ground, body_of(picked.reference))) for picked in asked.corrections.ground]
    pairs += [join.bodies for join in given if join.kind != "none"]
    depth = depths(figure.ground, pairs)
    if len(depth) == 1:
        raise refusal(
            "not_grounded",
            f"Nothing grounds the linkage in '{source.Label}'. "
            "Constrain its fixed pivots to the origin, an axis or a position, or ground one of its lines.",
            [source.Label],
        )
    contacts = with_blocks_in_slots(figure, contacts, asked)
    joined = [contact for contact in contacts if contact.first in depth and contact.second in depth]
    return Traced(source, trial, figure, joined, depth, given, [])


def _assumptions(traced: Traced) -> list[Finding]:
    findings = []
    if traced.trial.held is not None:
        line = traced.name(traced.trial.held)
        text = f"Nothing fixes the sketch in place, so '{line}' is taken as the ground."
        findings.append(Finding("guessed_ground", text, [line]))
    if lines := [traced.name(kept.line) for kept in traced.trial.kept]:
        text = (
            f"Dimensioned only along x or y, and taken to keep the drawn length while turning: {listing(lines)}. "
            "For an end that slides, put it on a line instead."
        )
        findings.append(Finding("kept_length", text, lines))
    return findings


def _sketches_left_out(traced: Traced, related: list[Sketch], wanted: list[Sketch]) -> list[Finding]:
    labels = [sketch.Label for sketch in related if sketch not in wanted]
    labels += [traced.name(line) for line in sorted(traced.figure.unwanted) if line.number >= 0]
    findings = left_out("switched_off", labels, "as you asked")
    if labels := [sketch.Label for sketch in wanted if sketch not in traced.trial.sketches]:
        text = (
            f"Left out, as following the linkage without adding a link to it: {listing(labels)}. "
            "If one is part of the linkage, name the sketches that count."
        )
        # Naming any sketch leaves out all that are not named.
        counting = [sketch.Label for sketch in traced.trial.sketches if sketch is not traced.source]
        remedies = [Remedy("part", subject=label) for label in (*counting, labels[0])]
        findings.append(Finding("ignored_geometry", text, labels, remedies))
    return findings
