"""Writes a document with its analysis, sheets and arrows. Only importable inside FreeCAD."""

from collections.abc import Mapping
from pathlib import Path

import FreeCAD

from .. import cad
from ..cad.interface import Analysis, draw_cam_alone, face_results, latest, start_hidden_gui
from ..core.model.mechanism import Mechanism
from ..core.touching.surface import CamSurface


def save_with_results(analysis: Analysis, path: Path) -> None:
    """Of an analysis that has just run."""
    face_results(latest(analysis))
    cad.save_copy(analysis.Document, path)


def write_as_sketch(mechanism: Mechanism, title: str, path: Path, shown: Mapping[str, object]) -> None:
    start_hidden_gui()
    analysis = cad.import_mechanism(FreeCAD.newDocument("Mechanism"), mechanism, title)
    cad.edit(analysis, **shown)
    cad.run(analysis)  # not the file's own result: the document must hold what it will give when it is run again
    save_with_results(analysis, path)


def write_cam_alone(mechanism: Mechanism, surface: CamSurface, path: Path) -> None:
    start_hidden_gui()
    document = FreeCAD.newDocument("Cam")
    draw_cam_alone(document, mechanism, surface)
    document.recompute()
    cad.save_copy(document, path)
