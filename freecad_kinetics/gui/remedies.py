"""Turns a finding's remedies into one change of an analysis, with a title for its button."""

import contextlib
from dataclasses import dataclass, field
from typing import NamedTuple

from ..cad.interface import Analysis, KineticsObject, get, is_bound, items, keyword_of, understand
from ..core.errors import InputError, listing
from ..core.findings import Finding, Join, Remedy, turning
from ..formats import units
from ..formats.units import Dimension, unit_factor
from .common import tr
from .fields.typed_numbers import number_text
from .fields.unit_systems import offered_units

_LONGEST_NAMES = 28  # in letters: a longer button would widen the task view


class Correction(NamedTuple):
    """A call of `cad.add_ground`, `cad.add_join` or the like that is still to be made."""

    function: str
    arguments: tuple[object, ...]  # after the analysis
    keywords: dict[str, object]

    @property
    def label(self) -> str:
        return str(self.keywords["label"])


def correction_label(kind: str, names: list[str]) -> str:
    """`kind` is Ground, LeaveOut or the kind of a Join. `names` are those of its one or two parts."""
    patterns = {
        "Ground": tr("Ground {}"),
        "LeaveOut": tr("Leave out {}"),
        "auto": tr("Join {} and {}"),
        "weld": tr("Weld {} and {}"),
        "none": tr("No joint of {} and {}"),
    }
    return patterns.get(kind, tr(kind.capitalize()) + tr(" of {} and {}")).format(*names)


def correction(kind: str, picks: list[object], names: list[str], **keywords: object) -> Correction:
    """As for `correction_label`, with each part as the scripting interface takes it."""
    keywords["label"] = correction_label(kind, names)
    if len(picks) == 1:
        return Correction(f"add_{keyword_of(kind)}", tuple(picks), keywords)
    return Correction("add_join", (*picks, kind), keywords)


@dataclass
class Change:
    """Values are by the name of their property, and in SI."""

    title: str
    settings: dict[str, float | str] = field(default_factory=dict)
    locks: list[str] = field(default_factory=list)
    drivers: dict[str, dict[str, float]] = field(default_factory=dict)  # by the name of the driver's object
    corrections: list[Correction] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)  # to take into the analysis
    joint_to_drive: str = ""
    is_proposal: bool = False  # only the user knows the right value, so it is shown in the analysis panel
    moved: dict[str, dict[str, object]] = field(default_factory=dict)  # keywords, by the name of a driver's object


def change_for(finding: Finding, analysis: Analysis | None) -> Change | None:
    """None unless all of the remedies can be taken. `analysis` is None while a new one is being set up."""
    if finding.kind == "separated":  # its speed is a lower one, where any other is reversed
        return _slower(finding.remedies[0], analysis) if finding.remedies and analysis is not None else None
    if finding.kind == "follower_driven":
        return None if analysis is None else _driving_the_cam(finding.remedies, analysis)
    by_setting: dict[str, list[Remedy]] = {}
    for remedy in finding.remedies:
        by_setting.setdefault(remedy.setting, []).append(remedy)
    whole = Change("")
    for remedies in by_setting.values():
        part = _change_of_one_setting(remedies, analysis)
        if part is None:
            return None
        whole = _together(whole, part)
    if analysis is not None and any(is_bound(analysis, name) for name in whole.settings):
        return None
    return whole if finding.remedies else None


def _together(first: Change, second: Change) -> Change:
    return Change(
        ", ".join(filter(None, (first.title, second.title))),
        first.settings | second.settings,
        first.locks + second.locks,
        first.drivers | second.drivers,
        first.corrections + second.corrections,
        first.parts + second.parts,
        first.joint_to_drive or second.joint_to_drive,
        first.is_proposal or second.is_proposal,
    )


def _change_of_one_setting(remedies: list[Remedy], analysis: Analysis | None) -> Change | None:
    value, subjects = remedies[0].value, [remedy.subject for remedy in remedies]
    if isinstance(value, Join):
        return _change_of_joints(remedies, value.kind)
    match remedies[0].setting:
        case "ground" | "leave_out" as setting:
            kind = "Ground" if setting == "ground" else "LeaveOut"
            made = [correction(kind, [subject], [subject]) for subject in subjects]
            return Change(correction_label(kind, [_names(subjects, tr("{} parts"))]), corrections=made)
        case "part":
            return Change(tr("Add {}").format(_names(subjects, tr("{} parts"))), parts=subjects)
        case "weigh_shapes":
            return Change(tr("Weigh the shapes"), {"WeighShapes": True})
        case "find_cams":
            return Change(tr("Find the cams"), {"FindCams": True})
        case "case":
            return Change(tr("Work on {}").format(_names(subjects, "")), {"Case": subjects[0]})
        case "lock":
            return Change(tr("Lock {}").format(_names(subjects, tr("{} joints"))), locks=subjects)
        case "gravity":
            return Change(tr("Set gravity to {}").format(value), {"Gravity": value})
        case "travel":  # always a stroke, since a turn ends by itself
            return Change(tr("Use a travel of {}").format(_amount(float(value), units.LENGTH)), {"Travel": value})
        case "duration":
            title = tr("Use a duration of {}").format(_amount(float(value), units.TIME))
            return Change(title, {"Duration": value, "Travel": 0.0})
        case "tolerance":
            return Change(tr("Use a tolerance of {}").format(_amount(float(value), units.LENGTH)), {"Tolerance": value})
        case "positions":
            title = tr("Use 1 position") if value == 1 else tr("Use {} positions").format(int(value))
            return Change(title, {"Positions": int(value)})
        case "density":
            return Change(tr("Set a density…"), {"Density": value}, is_proposal=True)
        case "drive" if value:  # of a second mechanism, which the analysis panel has no row for
            label = tr("Drive {}").format(subjects[0])
            made = [Correction("add_driver", (subjects[0], value), {"label": label})]
            has_driver = analysis is not None and items(analysis, "Driver")
            return Change(tr("Drive that too"), corrections=made) if has_driver else None
        case "drive":
            return Change(tr("Add a driver…"), joint_to_drive=subjects[0], is_proposal=True)
        case "speed" | "stop" if analysis is not None:
            return _change_of_speeds(remedies, analysis)
    return None  # a source is chosen by selecting it


def _change_of_joints(remedies: list[Remedy], kind: str) -> Change:
    made = [
        correction(join.kind, [subject, join.other], [subject, join.other], **join.keywords)
        for _, join, subject in remedies
        if isinstance(join, Join)
    ]
    pair = [str(name) for name in made[0].arguments[:2]]
    titles = {
        "weld": tr("Weld {}").format(_names(pair, tr("them"))),
        "none": tr("Take it away"),
        "gear": tr("Mesh them"),
        "rack": tr("Mesh them"),
    }
    return Change(titles.get(kind) or tr("Add the {}").format(tr(kind)), corrections=made)


def _names(names: list[str], counted: str) -> str:
    text = listing(names)
    if len(text) <= _LONGEST_NAMES:
        return text
    return counted.format(len(names)) if len(names) > 1 else f"'{names[0][: _LONGEST_NAMES - 3]}…'"


def _amount(value: float, dimension: Dimension) -> str:
    unit = offered_units(dimension)[0]
    return f"{number_text(value / unit_factor(unit, dimension, ''), 4)} {unit}"


def _driver_items(analysis: Analysis) -> dict[str, KineticsObject]:
    """By their names in the results. Those of the document's own simulation come last, and have no item."""
    with contextlib.suppress(InputError):
        names = [driver.name for driver in understand(analysis).mechanism.drivers]
        return dict(zip(names, items(analysis, "Driver"), strict=False))
    return {}


def _driving_the_cam(remedies: tuple[Remedy, ...], analysis: Analysis) -> Change | None:
    (_, pin, label), *no_travel = remedies
    item = next((item for item in items(analysis, "Driver") if item.Label == label), None)
    if item is None or item.ExpressionEngine or is_bound(analysis, "Travel"):
        return None
    title = tr("Drive {} instead").format(_names([str(pin)], ""))
    return Change(title, {"Travel": 0.0} if no_travel else {}, moved={item.Name: turning(str(pin))})


def _slower(remedy: Remedy, analysis: Analysis) -> Change | None:
    item = _driver_items(analysis).get(remedy.subject)
    if item is None or get(item, "Curve").strip() or is_bound(item, "Speed"):
        return None
    mechanism = understand(analysis).mechanism
    driver = next(driver for driver in mechanism.drivers if driver.name == remedy.subject)
    if not (isinstance(remedy.value, float) and driver.speed):
        return None
    speed = get(item, "Speed") * abs(remedy.value / driver.speed)  # a sketch's dimension may not go as its joint
    shown = _amount(speed, units.ANGULAR_SPEED if get(item, "Rotary") else units.SPEED)
    title = tr("Slow {} to {}").format(_names([remedy.subject], ""), shown)
    return Change(title, drivers={item.Name: {"Speed": speed}})


def _change_of_speeds(remedies: list[Remedy], analysis: Analysis) -> Change | None:
    """A remedy stops a driver or reverses it. Its number is of the joint, which a sketch's dimension may oppose."""
    by_name, drivers = _driver_items(analysis), {}
    for remedy in remedies:
        item = by_name.get(remedy.subject)
        if item is None or get(item, "Curve").strip():
            return None
        values = {"Speed": -get(item, "Speed")} if remedy.value else {"Speed": 0.0, "Acceleration": 0.0}
        if any(is_bound(item, name) for name in values):
            return None
        drivers[item.Name] = values
    to_reverse = [remedy.subject for remedy in remedies if remedy.value]
    to_stop = [remedy.subject for remedy in remedies if not remedy.value]
    titles = [
        verb.format(_names(names, tr("{} drivers")))
        for verb, names in ((tr("Reverse {}"), to_reverse), (tr("Stop {}"), to_stop))
        if names
    ]
    return Change(", ".join(titles), drivers=drivers)
