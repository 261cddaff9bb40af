"""A FreeCAD document as the subject of a command. Only importable inside FreeCAD."""

import argparse
import contextlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import FreeCAD

from .. import cad
from ..cad.interface import (
    Variable,
    answers_of,
    choose_analysis,
    designs,
    items,
    joint_reference,
    reference,
    require_driver,
    require_holdable,
    suggest_drivers,
    understand,
)
from ..core.design.driver_choice import Suggestion
from ..core.design.sweep import Builder
from ..core.errors import InputError
from ..core.model.drivers import Driver
from ..core.model.mechanism import Mechanism
from ..formats.requests import needs_beams
from ..formats.units import Dimension
from ..presentation.answers import Answer
from .file_subject import Subject, drives, gravity_direction
from .writing import write_analysis


def open_files() -> list[Path]:
    """The document, and those that it links to."""
    return [path for one in FreeCAD.listDocuments().values() if (path := Path(one.FileName)).is_file()]


class DocumentSubject(Subject):
    def _open(self, options: argparse.Namespace) -> Mechanism:
        if tuple(map(int, FreeCAD.Version()[:2])) < (1, 0):
            raise InputError(
                "This Python's FreeCAD is older than 1.0. Set FREECAD_CMD to the freecadcmd of a newer one."
            )
        saving = options.output is not None and options.output.suffix.lower() == ".fcstd"
        document = cad.open_document(options.file, to_save=saving)
        if saving:
            require_holdable(document)
        analysis = self._analysis = choose_analysis(document, options.source, [what for what, _ in drives(options)])
        _override(analysis, options)
        asked = [*getattr(options, "figure", ()), getattr(options, "minimize", ""), *getattr(options, "limit", ())]
        self._beams = options.verb in ("report", "export", "section") or needs_beams(asked) or None
        model = self._model = understand(analysis, self._beams)
        if options.verb == "export":  # its remarks on which parts are beams belong to internal forces
            model.findings = understand(analysis).findings
        self.title = f"{options.file.stem}: {analysis.Source.Label}"
        self.findings, self.sources, self.suggestions, self.held = (
            model.findings,
            model.sources,
            model.suggestions,
            model.held,
        )
        return model.mechanism

    def require_driver(self) -> None:
        require_driver(self._model, self._analysis.Source)

    def suggest_drivers(self) -> list[Suggestion]:
        return suggest_drivers(self._model)

    def typed_name(self, driver: Driver) -> str:
        controls = self._model.reading.controls
        return next((text for text, control in controls.items() if control.joint == driver.joint), driver.joint)

    def details(self) -> dict[str, Any]:
        reading = self._model.reading
        plane = {
            key: ((value * (1e-3 if key == "origin" else 1)).round(12) + 0.0).tolist()
            for key, value in reading.plane._asdict().items()
        }
        parts = {"ground": reading.ground} | {link.name: link.members for link in reading.links}
        return {
            "plane": plane,
            "parts": {name: [member.label for member in members] for name, members in parts.items()},
        }

    def answers(self) -> list[Answer]:
        return answers_of(self._analysis, self._model)

    def dimension(self, name: str) -> Dimension:
        return Variable(self._analysis.Document, name).dimension

    @contextlib.contextmanager
    def designs(self, names: Iterable[str]) -> Iterator[Mechanism | Builder]:
        with designs(self._analysis, names, bool(self._beams)) as build:
            yield build

    def write_design(self, values: Mapping[str, float], path: Path) -> None:
        cad.accept_design(self._analysis, values)
        self.write_document(path, None)

    def write_document(self, path: Path, row: int | None) -> None:
        write_analysis(self._analysis, path, row)


def _override(analysis: Any, options: argparse.Namespace) -> None:
    locked = [*analysis.Locked, *analysis.Held, *options.lock]
    cad.edit(analysis, locked=list(dict.fromkeys(locked)))
    _set_drivers(analysis, drives(options))
    settings = {
        "density": options.density,
        "gravity": gravity_direction(options),
        "positions": options.positions,
        "mode": "static" if options.static else None,
    }
    if options.travel is not None or options.duration is not None:
        settings |= {"travel": options.travel or 0.0, "duration": options.duration or 0.0}
    if options.sections:
        settings["internal_forces"] = True
    cad.edit(analysis, **{key: value for key, value in settings.items() if value is not None})
    if options.density is not None and not analysis.Density.Value:
        raise InputError("--density is zero. Give a density above zero, such as 2700kg/m^3.")


def _set_drivers(analysis: Any, wanted: list[tuple[str, str]]) -> None:
    """If each names a saved driver, only speeds change. Otherwise they replace the saved drivers."""
    saved = items(analysis, "Driver")

    def match(what: str) -> Any:
        for driver in saved:
            if what in (driver.Title, driver.Label):
                return driver
        if not saved:
            return None
        picked = joint_reference(analysis, what, may_be_parameter=not analysis.Declared)
        return next(
            (one for one in saved if (reference(one).target, one.Element) == (picked.target, picked.name)), None
        )

    matches = [match(what) for what, _ in wanted]
    for driver in saved if None in matches else ():
        if driver not in matches:
            analysis.Document.removeObject(driver.Name)
    for driver, (what, speed) in zip(matches, wanted, strict=True):
        try:
            if driver is None:
                cad.add_driver(analysis, what, speed, label=f"Drive {what}")
            else:
                cad.edit(driver, speed=speed, curve="")
        except InputError as error:
            raise InputError(
                f"--drive {what}={speed}: {str(error).partition(': ')[2] if ': Speed' in str(error) else error}"
            ) from None
