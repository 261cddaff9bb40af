"""Runs a command here, or in FreeCAD where it needs that, and turns bad input into a message."""

import argparse
import contextlib
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TextIO

from ..core.datum import measured_from
from ..core.errors import InputError
from ..core.findings import FAILURE, Finding, doubts_and_notes
from ..core.model.cases.load_case import about_other_cases
from ..core.wording import worded_for_programs
from ..formats.files import IMAGE_SUFFIXES, files_read, require_file, require_writable
from ..presentation.blocks import as_text
from ..presentation.names import with_short_names
from ..presentation.unit_systems import DEFAULT, NAMED, shown_in
from .advice import Typed, as_json, worded
from .arguments import parse
from .design_verbs import DESIGN_VERBS
from .file_subject import FileSubject
from .launch.delegate import run_in_freecad
from .subject import Subject
from .terminal.progress_line import progress_line
from .verbs import VERBS, Outcome

_SUFFIXES = {"analyze": ".fcstd", "report": ".html", "export": ".toml", "balance": ".toml"}
_CAM_SUFFIXES = (".csv", ".fcstd")
_STUDIES = ("sweep", "optimize")
# A refusal of one of these kinds may come from how the parts were read, which findings of the other kinds put right.
_OF_FREEDOMS = ("undriven", "surplus_driver", "overconstrained", "cannot_move")
_MENDING = ("unmeshed_teeth", "possible_joint", "surplus_joint", "doubtful_weld")


def _is_document(options: argparse.Namespace) -> bool:
    return str(options.file.suffix.lower()) == ".fcstd"


def _outputs(options: argparse.Namespace) -> list[Path]:
    return [path for path in (options.output, options.csv, options.plot) if path is not None]


def _check_files(options: argparse.Namespace) -> None:
    """Before any work, so that a bad name leaves every file as it was."""
    require_file(options.file)
    if options.file.suffix.lower() not in (".toml", ".fcstd"):
        raise InputError(
            f"'{options.file}' is neither a mechanism file nor a FreeCAD document. Give a .toml or an .FCStd file."
        )
    outputs = _outputs(options)
    for path in outputs:
        require_writable(path)
        is_named_twice = [other.resolve() for other in outputs].count(path.resolve()) > 1
        if is_named_twice or (path.exists() and path.samefile(options.file)):
            raise InputError(f"'{path}' is the input file, or is named for two outputs. Choose another name.")
    if options.plot is not None and options.plot.suffix.lower() not in IMAGE_SUFFIXES:
        raise InputError(f"--plot is '{options.plot}'. End its name in .png, .svg or .pdf.")
    wanted = _SUFFIXES.get(options.verb, options.file.suffix.lower())
    accepted = (".html", ".htm") if wanted == ".html" else (wanted,)
    suffix = options.output and options.output.suffix.lower()
    if options.cam is not None:
        if suffix not in _CAM_SUFFIXES:
            raise InputError(f"--output is '{options.output}'. For a cam, end its name in .csv or .FCStd.")
    elif options.verb == "export" and suffix in _CAM_SUFFIXES:
        raise InputError(f"--output is '{options.output}'. End its name in .toml, or name the cam to write with --cam.")
    elif options.output is not None and suffix not in accepted:
        raise InputError(f"--output is '{options.output}'. End its name in {wanted.replace('fcstd', 'FCStd')}.")


def _refuse(message: str, err: TextIO) -> int:
    print(f"freecad-kinetics: {message}", file=err)
    return 2


def _guarded(work: Callable[[], int], err: TextIO) -> int:
    try:
        return work()
    except InputError as error:
        return _refuse(worded(error.finding), err)
    except KeyboardInterrupt:
        return 130


def run(arguments: Sequence[str], out: TextIO, err: TextIO) -> int:
    def work() -> int:
        options = parse(arguments)
        _check_files(options)
        if _is_document(options) or (options.output is not None and options.output.suffix.lower() == ".fcstd"):
            return run_in_freecad(arguments, options.file, _outputs(options), out, err)
        return run_here(arguments, out, err, err.isatty())

    return _guarded(work, err)


def _open(options: argparse.Namespace) -> Subject:
    with files_read() as inputs:
        if _is_document(options):
            from .document_subject import DocumentSubject, open_files  # noqa: PLC0415 - only possible inside FreeCAD

            subject: Subject = DocumentSubject(options)
            inputs.extend(open_files())
        else:
            subject = FileSubject(options)
    for path in _outputs(options):
        if path.exists() and any(map(path.samefile, inputs)):
            raise InputError(f"'{path}' is a file that '{options.file}' needs. Choose another name.")
    if options.start_speed and subject.mechanism.settings.mode != "free":
        raise InputError("--start-speed is for a motion that is let go. Add --free, or leave it out.")
    return subject


def run_here(arguments: Sequence[str], out: TextIO, err: TextIO, terminal: bool) -> int:
    def progress(done: int, planned: int) -> None:
        if terminal:
            print(f"\r{done} of {planned} designs; Ctrl-C keeps those done ", end="\r", file=err, flush=True)

    def work() -> int:
        options = parse(arguments)
        options.progress = progress
        is_for_programs = options.json or (options.verb in _STUDIES and options.csv is not None)
        wording = worded_for_programs() if is_for_programs else contextlib.nullcontext()
        # Never FreeCAD's preference, so that scripts can rely on it.
        with shown_in(NAMED.get(options.units, DEFAULT)), wording:
            return carry_out(options)

    def carry_out(options: argparse.Namespace) -> int:
        subject, is_study = _open(options), options.verb in _STUDIES
        watching = progress_line(err) if terminal and not is_study else contextlib.nullcontext()
        try:
            if options.verb not in ("inspect", "export"):
                subject.require_driver()
            # Each design of a study has other dimensions, and so another real position.
            with measured_from(None if is_study else subject.datum), watching:
                outcome = (VERBS | DESIGN_VERBS)[options.verb](subject, options)
        except InputError as error:
            typed = Typed(subject, options)
            hints = [each for each in subject.findings if each.kind in _MENDING and error.finding.kind in _OF_FREEDOMS]
            return _refuse("\n".join(filter(None, [worded(error.finding, typed), _listed("Or", hints, typed)])), err)
        if options.verb in DESIGN_VERBS:
            outcome = outcome._replace(findings=[*outcome.findings, *about_other_cases(subject.mechanism.cases)])
        return _print(outcome, Typed(subject, options), out, err)

    return _guarded(work, err)


def _print(outcome: Outcome, typed: Typed, out: TextIO, err: TextIO) -> int:
    findings = typed.subject.worth_saying(dict.fromkeys([*typed.subject.findings, *outcome.findings]))
    if typed.options.json:
        print(json.dumps(outcome.data() | as_json(findings, typed), allow_nan=False), file=out)
    else:
        doubts, notes = doubts_and_notes(with_short_names(typed.subject.mechanism, each) for each in findings)
        parts = [
            f"{typed.subject.title}\n{outcome.headline}".strip(),
            _listed("Warnings", doubts, typed),
            as_text(outcome.blocks),
            _listed("Notes", notes, typed),
        ]
        print("\n\n".join(filter(None, parts)), file=out)
    if failures := [finding.text for finding in findings if finding.severity == FAILURE]:
        print(f"freecad-kinetics: {' '.join(failures)}", file=err)
        return 1
    return 0


def _listed(heading: str, findings: list[Finding], typed: Typed) -> str:
    return "\n".join([heading, *(f"  - {worded(finding, typed)}" for finding in findings)]) if findings else ""
