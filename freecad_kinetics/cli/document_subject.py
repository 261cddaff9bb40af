"""A FreeCAD document as the subject of a command. Only importable inside FreeCAD."""

import argparse
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path

import FreeCAD

from .. import cad
from ..cad.interface import (
    MM,
    Analysis,
    Document,
    DriverItem,
    KineticsObject,
    Reading,
    Roster,
    Variable,
    answers_of,
    choose_analysis,
    designs,
    draw_cam_of,
    is_driver,
    is_load_case,
    is_sketch,
    items,
    items_of,
    joint_reference,
    left_over_masses,
    outlines_of,
    reference,
    require_driver,
    require_holdable,
    run_model,
    source_of,
    subject_of,
    suggest_drivers,
    surface_of,
    title_of,
    understand,
)
from ..core.beams.internal import InternalForces
from ..core.design.driver_choice import Suggestion
from ..core.design.sweep import Builder
from ..core.errors import InputError, choices, in_context, refusal
from ..core.findings import Finding
from ..core.laws.drivers import Driver
from ..core.results.result import Result
from ..core.touching.surface import CamSurface
from ..formats.requests import needs_beams
from ..formats.units import Dimension
from ..presentation.answers import Answer
from ..presentation.plots.outlines import Outlines
from .arguments import drives, gravity_direction, start_speeds
from .cases import about_lost_values, about_overruled_options, titled
from .corrections import joins, named_parts
from .overriding import about_replaced_drivers
from .subject import Subject
from .writing import save_with_results

_VERBS_WITH_BEAMS = ("report", "export", "section")
_LIKE_PROPERTIES = {
    "figure": "Figures",
    "minimize": "Minimize",
    "limit": "Limits",
    "counterweight": "Links",
    "link": "Link",
    "driver": "Driver",
}


def open_files() -> list[Path]:
    """The document, and those that it links to."""
    paths = [Path(document.FileName) for document in FreeCAD.listDocuments().values()]
    return [path for path in paths if path.is_file()]


class DocumentSubject(Subject):
    def __init__(self, options: argparse.Namespace) -> None:
        self._analysis = analysis = choose_analysis(
            _open(options), options.source, list(drives(options)), named_parts(options)
        )
        set_aside = _override(analysis, options)
        if _is_saved(options) and getattr(options, "advantage", None):
            cad.edit(analysis, ratios=list(dict.fromkeys([*analysis.Ratios, *options.advantage])))
        self._is_saved = _is_saved(options)
        figures = [*options.figure, options.minimize, *options.limit]
        self._needs_beams = options.verb in _VERBS_WITH_BEAMS or needs_beams(figures)
        self._model = model = understand(analysis, with_beams=True) if self._needs_beams else understand(analysis)
        _spell_in_full(options, Roster(model.reading, analysis, model.mechanism))
        findings = model.findings
        if options.verb == "export":  # it works out no internal forces, which is what those remarks are about
            findings = [finding for finding in findings if finding.kind != "no_beam"]
        set_aside = [each for each in set_aside if not each.about or options.case in (None, *each.about)]
        findings = [*findings, *set_aside, *about_overruled_options(model.written.cases, options)]
        is_whole = options.case is None
        own_case = None if options.verb == "export" else model.case  # that writes them all
        super().__init__(
            title=titled(f"{options.file.stem}: {subject_of(analysis)}", options.case or own_case),
            mechanism=model.mechanism if is_whole else replace(model.mechanism, cases=()),
            findings=findings,
            held=model.held,
            mass_sources=model.sources,
            parts=_parts(model.reading),
            plane=_plane(model.reading),
            parameters=model.suggestions,
            evidence={read.joint.name: read.evidence for read in model.reading.joints if read.evidence},
            welds=[([member.label for member in weld.members], weld.evidence) for weld in model.reading.welds],
            left_over=left_over_masses(analysis, model.reading),
            datum=model.datum,
            written=model.written if is_whole else None,
            case=model.case,
            differences=model.differences,
        )

    def require_driver(self) -> None:
        require_driver(self._model, source_of(self._analysis))

    def suggest_drivers(self) -> list[Suggestion]:
        return suggest_drivers(self._model)

    def typed_drive(self, driver: Driver, speed: float) -> tuple[str, float]:
        for text, (joint, slopes) in self._model.reading.controls.items():
            if joint == driver.joint:
                return text, speed / slopes[text] + 0.0 if list(slopes) == [text] else speed
        return driver.joint or driver.name, speed

    def analyze(self, with_internal: bool) -> tuple[Result, InternalForces | None]:
        if not self._is_saved:
            return super().analyze(with_internal)
        run = run_model(self._analysis, self._model)
        return run.result, run.stage.internal if with_internal else None

    def worth_saying(self, findings: Iterable[Finding]) -> list[Finding]:
        return self._model.worth_saying(findings)

    def answers(self) -> list[Answer]:
        return answers_of(self._analysis, self._model)

    def outlines(self) -> Outlines:
        return outlines_of(self._model.reading)

    def dimension(self, name: str) -> Dimension:
        return Variable(self._analysis.Document, name).dimension

    def designs(self, names: Iterable[str]) -> AbstractContextManager[Builder]:
        return designs(self._analysis, names, self._needs_beams)

    def write_design(self, values: Mapping[str, float], path: Path) -> None:
        cad.accept_design(self._analysis, values)
        cad.run(self._analysis)
        save_with_results(self._analysis, path)

    def cam_surface(self, name: str) -> CamSurface:
        return surface_of(self._model, name)

    def write_cam(self, surface: CamSurface, path: Path) -> None:
        sketch = draw_cam_of(self._analysis, self._model, surface)
        sketch.Document.recompute([sketch, *sketch.InListRecursive])
        cad.save_copy(sketch.Document, path)

    def write_document(self, path: Path) -> None:
        save_with_results(self._analysis, path)


def _spell_in_full(options: argparse.Namespace, roster: Roster) -> None:
    """The core knows no short names. Each option is written as the property beside it is."""
    for option, prop in _LIKE_PROPERTIES.items():
        if isinstance(typed := getattr(options, option, None), str):
            setattr(options, option, roster.typed(prop, typed))
        elif typed:
            setattr(options, option, [roster.typed(prop, text) for text in typed])
    if getattr(options, "spring", None):
        ends = (end.rpartition(":") for end in options.spring)
        options.spring = [roster.typed("Link", link) + colon + point for link, colon, point in ends]


def _is_saved(options: argparse.Namespace) -> bool:
    return options.output is not None and options.output.suffix.lower() == ".fcstd"


def _open(options: argparse.Namespace) -> Document:
    major = int(FreeCAD.Version()[0])
    if major < 1:
        raise refusal(
            "missing_freecad",
            "This Python's FreeCAD is older than 1.0. Set FREECAD_CMD to the freecadcmd of a newer one.",
        )
    document: Document = cad.open_document(options.file, to_save=_is_saved(options))
    if _is_saved(options):
        require_holdable(document)
    return document


def _parts(reading: Reading) -> dict[str, list[str]]:
    by_link = {"ground": reading.ground} | {link.name: link.members for link in reading.links}
    return {link: [member.label for member in members] for link, members in by_link.items()}


def _plane(reading: Reading) -> dict[str, list[float]]:
    vectors = reading.plane._asdict() | {"origin": reading.plane.origin * MM}
    return {name: (vector.round(12) + 0.0).tolist() for name, vector in vectors.items()}  # + 0.0 turns -0.0 into 0.0


def _correct(analysis: Analysis, options: argparse.Namespace) -> None:
    if options.part:
        cad.edit(analysis, parts=[*analysis.Parts, *options.part])
    if options.weigh_shapes:
        cad.edit(analysis, weigh_shapes=True)
    if options.find_cams:
        cad.edit(analysis, find_cams=True)
    for part in dict.fromkeys(options.ground):
        cad.add_ground(analysis, part, label=f"Ground {part}")
    for part in dict.fromkeys(options.leave_out):
        cad.add_leave_out(analysis, part, label=f"Leave out {part}")
    for first, second, kind, keywords in joins(options):
        cad.add_join(analysis, first, second, kind, label=f"Join {first} and {second}", **keywords)


def _override(analysis: Analysis, options: argparse.Namespace) -> list[Finding]:
    """Returns what there is to say of the saved drivers that were replaced."""
    _correct(analysis, options)
    if options.gravity is not None:  # first, as it has a say in the plane, and so in the joints that can be named
        cad.edit(analysis, gravity=gravity_direction(options))
    locked = [*analysis.Locked, *analysis.Held, *options.lock]
    cad.edit(analysis, locked=list(dict.fromkeys(locked)))
    set_aside = _release(analysis, options.release)
    set_aside += _set_drivers(analysis, drives(options), options.travel is None and options.duration is None)
    settings = {
        "case": options.case,
        "density": options.density,
        "tolerance": options.tolerance,
        "positions": options.positions,
        "mode": options.mode,
        "show_positions": options.show_positions,
        "modelled_position": options.modelled_position,
    }
    if options.modelled_position and not options.show_positions and analysis.ShowPositions == "travel":
        settings["show_positions"] = "real"
    if options.travel is not None or options.duration is not None:
        settings |= {"travel": options.travel or 0.0, "duration": options.duration or 0.0}
    if options.row is not None and _is_saved(options):
        settings["row"] = options.row
    if options.sections:
        settings["internal_forces"] = True
    cad.edit(analysis, **{key: value for key, value in settings.items() if value is not None})
    if speeds := start_speeds(options):
        _set_start_speeds(analysis, speeds)
    if options.density is not None and not analysis.Density.Value:
        raise InputError("--density is zero. Give a density above zero, such as 2700kg/m^3.")
    return set_aside


def _set_start_speeds(analysis: Analysis, speeds: Mapping[str, str]) -> None:
    """The saved speeds of other joints stay."""
    lines = {line.rpartition("=")[0].strip(): line for line in analysis.Speeds if line.strip()}
    lines |= {joint: f"{joint} = {speed}" for joint, speed in speeds.items()}
    cad.edit(analysis, speeds=list({_full_name(analysis, joint): line for joint, line in lines.items()}.values()))


def _release(analysis: Analysis, names: Sequence[str]) -> list[Finding]:
    """Returns what there is to say of the load cases that had values for those drivers."""
    findings = []
    for name in dict.fromkeys(names):
        saved = items(analysis, "Driver", "Path")
        driver = next((item for item in saved if item.Label == name), None) or _saved_driver(analysis, name)
        if driver is None:
            known = choices(name, [item.Label for item in saved]) if saved else "The analysis has none of its own."
            raise InputError(f"--release is '{name}', which is no saved driver. {known}")
        findings += _drop_case_values(analysis, [driver])
        analysis.Document.removeObject(driver.Name)
    return findings


def _full_name(analysis: Analysis, name: str) -> str:
    try:
        return understand(analysis).reading.full_name(name)
    except InputError:  # the saved drivers may be what is wrong
        return name


def _saved_driver(analysis: Analysis, what: str) -> DriverItem | None:
    """The driver of that name, or else the one on the joint or parameter of that name."""
    saved = items_of(analysis, is_driver)
    for driver in saved:
        if what in (driver.Title, driver.Label):
            return driver
    if saved:
        picked = joint_reference(analysis, what, may_be_parameter=not analysis.Declared)
        for driver in saved:
            if reference(driver).target == picked.target and driver.Element == picked.name:
                return driver
        if is_sketch(picked.target) and (full := _full_name(analysis, what)) != what:
            return _saved_driver(analysis, full)
    return None


def _drop_case_values(analysis: Analysis, replaced: Sequence[KineticsObject]) -> list[Finding]:
    """What load cases set of the drivers that are about to be removed."""
    cases = [case for case in items_of(analysis, is_load_case) if case.Values]
    if not cases:
        return []
    try:
        model = understand(analysis, with_cases=False)
    except InputError:  # the saved drivers may be what is wrong
        return []
    saved = zip(items_of(analysis, is_driver), model.mechanism.drivers, strict=False)
    starts = tuple(f"drivers.{driver.name}." for item, driver in saved if item in replaced)
    roster, findings = Roster(model.reading, analysis, model.mechanism), []
    for case in cases:
        lines = [line.strip() for line in roster.lines(case, "Values")]
        if lost := [line for line in lines if line.startswith(starts)]:
            cad.edit(case, values=[line for line in lines if line not in lost])
            findings.append(about_lost_values(title_of(case), [line.rpartition("=")[0].strip() for line in lost]))
    return findings


def _set_drivers(analysis: Analysis, speeds: Mapping[str, str], keeps_travel: bool) -> list[Finding]:
    """If each names a saved driver, only speeds change. Otherwise they replace the saved drivers."""
    matches = {what: _saved_driver(analysis, what) for what in speeds}
    replaced = [driver for driver in items(analysis, "Driver", "Path") if driver not in matches.values()]
    findings = []
    if None in matches.values() and replaced:
        elsewhere = [
            driver.Label for driver in replaced if getattr(driver, "By", ()) or getattr(driver, "HasHandle", False)
        ]
        travel = "now counts on the new driver" if keeps_travel and analysis.Travel.Value else ""
        findings = [*_drop_case_values(analysis, replaced), *about_replaced_drivers(elsewhere, travel)]
        for driver in replaced:
            analysis.Document.removeObject(driver.Name)
    for what, speed in speeds.items():
        match = matches[what]
        try:
            if match is None:
                cad.add_driver(analysis, what, speed, label=f"Drive {what}")
            else:
                cad.edit(match, speed=speed, curve="")
        except InputError as error:
            raise in_context(error, f"--drive {what}={speed}") from None
    return findings
