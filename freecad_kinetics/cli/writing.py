"""Writes a document with its analysis, sheets and arrows. Only importable inside FreeCAD."""

from pathlib import Path
from typing import Any

import FreeCAD

from .. import cad
from ..cad.interface import face_results, latest, start_hidden_gui
from ..core.model.mechanism import Mechanism


def write_analysis(analysis: Any, path: Path, row: int | None) -> None:
    if row is not None:
        cad.edit(analysis, row=row)
    cad.run(analysis)
    face_results(latest(analysis))
    cad.save_copy(analysis.Document, path)


def write_as_sketch(mechanism: Mechanism, title: str, path: Path, row: int | None) -> None:
    start_hidden_gui()
    write_analysis(cad.import_mechanism(FreeCAD.newDocument("Mechanism"), mechanism, title), path, row)
