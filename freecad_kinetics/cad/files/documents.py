"""Opens documents without losing anything of the user's."""

import os
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import cast
from xml.etree import ElementTree

import FreeCAD

from ...core.errors import InputError, refusal
from ...formats.files import require_file
from ..host.types import Document, Scripted, Viewed
from ..host.versions import RUNNING, ascii_name, clamped_values, describe, open_archive, saved_file
from ..objects.lifecycle import repair
from .ascii_copy import MODEL, VIEW, write_ascii_copies
from .hidden_gui import start_hidden_gui


def _not_a_document(path: Path) -> InputError:
    return refusal("bad_file", f"'{path}' is not a FreeCAD document. Give an .FCStd file that FreeCAD saved.")


def _read_archive(path: Path) -> ElementTree.Element:
    require_file(path)
    try:
        with open_archive(path) as archive:
            if MODEL not in archive.namelist():
                raise _not_a_document(path)
            if (broken := archive.testzip()) is not None:
                raise zipfile.BadZipFile(f"{broken} is corrupt")
            model = ElementTree.fromstring(archive.read(MODEL))
            if missing := {name for part in model.iter("Part") if (name := part.get("file"))} - set(archive.namelist()):
                raise zipfile.BadZipFile(f"{min(missing)} is missing")
            return model
    except (
        zipfile.BadZipFile,
        zlib.error,
        ElementTree.ParseError,
        EOFError,
        UnicodeDecodeError,
        NotImplementedError,
        RuntimeError,
    ) as error:
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                raise _not_a_document(path) from None
        raise refusal(
            "bad_file", f"'{path}' is damaged ({error}). Use its backup (.FCBak), or save it again from FreeCAD."
        ) from None


def _with_linked_files(path: Path) -> dict[Path, ElementTree.Element]:
    """The Document.xml of a file, and after it those of all that it links to."""
    models = {path.resolve(): _read_archive(path)}
    queue = [path]
    for file in queue:
        for name in dict.fromkeys(link.get("file", "") for link in models[file.resolve()].iter("XLink")):
            linked = (file.resolve().parent / name).resolve()
            if not name or linked in models:
                continue
            if not linked.is_file():
                raise refusal(
                    "bad_file",
                    f"'{file}' links to '{name}', which is missing. "
                    f"Put it back at '{linked}', or mend the link in FreeCAD.",
                )
            models[linked] = _read_archive(linked)
            queue.append(linked)
    return models


def open_document(path: str | os.PathLike[str], *, to_save: bool = False) -> Document:
    """Open a document after checking that it, and every file that it links to, is whole.

    In a script with no GUI, pass `to_save` if it will be saved. That starts a hidden GUI, without which
    every shape would reopen hidden.
    """
    file = Path(path)
    models = _with_linked_files(file)
    already_open = list(FreeCAD.listDocuments().values())
    if to_save:
        start_hidden_gui()
    try:
        document = _open(models)
    except (OSError, RuntimeError) as error:
        raise refusal(
            "bad_file", f"FreeCAD cannot open '{file}': {error}. Check that it opens in FreeCAD itself."
        ) from None
    for opened in FreeCAD.listDocuments().values():
        model = models.get(Path(opened.FileName).resolve())
        if opened not in already_open and model is not None:
            _restore_clamped_values(opened)
            _restore_visibility(opened, model)
    repair(document)
    return document


def _open(models: dict[Path, ElementTree.Element]) -> Document:
    file = next(iter(models))
    if RUNNING >= (1, 1) or not any(describe(model).names_outside_ascii for model in models.values()):
        return cast(Document, FreeCAD.openDocument(str(file)))
    document: Document
    for document in FreeCAD.listDocuments().values():
        if Path(document.FileName).resolve() == file:
            return document
    with tempfile.TemporaryDirectory() as folder:
        copies = write_ascii_copies(models, Path(folder).resolve())
        document = FreeCAD.openDocument(str(copies[file]))
        originals = {copy: path for path, copy in copies.items()}
        for opened in FreeCAD.listDocuments().values():
            if (original := originals.get(Path(opened.FileName).resolve())) is not None:
                label = opened.Label
                opened.FileName, opened.Label = str(original), label  # tables of loads are looked for beside it
    return document


def _restore_clamped_values(document: Document) -> None:
    """Or the next recompute would move the parts to fit the clamped ones."""
    for object_name, name in saved_file(document).out_of_range:
        joint = document.getObject(object_name)
        if joint is not None and not name.startswith("Angle") and name in (values := clamped_values(joint)):
            scripted = cast(Scripted, joint)
            proxy, scripted.Proxy = scripted.Proxy, None  # which would run the solver
            setattr(joint, name, values[name])
            scripted.Proxy = proxy


def _restore_visibility(document: Document, model: ElementTree.Element) -> None:
    """A GUI hides every shape of a file that was saved without one."""
    with open_archive(document.FileName) as archive:
        has_views = VIEW in archive.namelist()
    if has_views or not FreeCAD.GuiUp:
        return
    for saved in model.iterfind("ObjectData/Object"):
        name, flag = saved.get("name", ""), saved.find("Properties/Property[@name='Visibility']/Bool")
        obj = document.getObject(name) or document.getObject(ascii_name(name))
        if obj is not None and flag is not None:
            cast(Viewed, obj).ViewObject.Visibility = flag.get("value") == "true"
